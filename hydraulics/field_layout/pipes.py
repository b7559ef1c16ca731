"""A chosen layout as lines to be finished: drawn downstream, and solid outside the fields."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..numerics import shapes
from ..numerics.arrays import Floats
from ..numerics.shapes import Shape
from .collectors import Collectors
from .land import Land
from .laterals import Laterals

_SHORTEST_PIECE = 2.0  # m


class Role(Enum):
    MAIN = "M"
    SUBMAIN = "S"
    LATERAL = "L"


@dataclass(frozen=True)
class Pipe:
    """One run, in pieces that are perforated or solid. `outlet` says where it leaves the system:
    at one of the brief's outlets, or anywhere else if it is −1. It is None if it joins another."""

    role: Role
    pieces: list[tuple[Floats, bool]]
    spacing: float
    field: int
    outlet: int | None

    @property
    def mouth(self) -> complex:
        return complex(self.pieces[-1][0][-1])


def _pieces(vertices: Floats, area: Shape) -> list[tuple[Floats, bool]]:
    """Of a line that is drawn from its lower end up."""
    whole = shapes.line(vertices)
    corner = np.append(0, np.cumsum(np.abs(np.diff(vertices))))
    solid: list[list[float]] = []
    outside = shapes.parts(whole.difference(area), "LineString")
    ends = [
        sorted(whole.project(shapes.point(p)) for p in shapes.vertices_of(part)[[0, -1]])
        for part in outside
        if part.length > 0.01
    ]
    for begin, end in sorted(ends):
        begin, end = begin * (begin > _SHORTEST_PIECE), max(end, begin + _SHORTEST_PIECE)
        if solid and begin < solid[-1][1] + _SHORTEST_PIECE:
            begin = solid.pop()[0]
        solid.append([begin, end if end < corner[-1] - _SHORTEST_PIECE else corner[-1]])
    cuts, pieces = [0.0, *np.ravel(solid), corner[-1]], []
    for number, (begin, end) in enumerate(zip(cuts, cuts[1:])):
        if end > begin:
            places = [end, *corner[(corner > begin + 0.01) & (corner < end - 0.01)][::-1], begin]
            pieces.append((np.interp(places, corner, vertices), number % 2 == 0))
    return pieces[::-1]


def pipes_of(
    land: Land, fields: list[Shape], collectors: Collectors, blocks: list[Laterals]
) -> list[Pipe]:
    """The collectors, and then the laterals in the order in which they join those."""
    parcel = land.parcel

    def pipe(role: Role, vertices: Floats, is_joined: bool, exit_: int) -> Pipe:
        top = shapes.point(vertices[-1])
        field = min(parcel.fields.tolist(), key=lambda field: fields[field].distance(top))
        outlet = None if is_joined else int(np.append(land.exits.outlet, -1)[exit_])
        return Pipe(role, _pieces(vertices, parcel.area), parcel.spacing, field, outlet)

    found = [
        pipe(Role.MAIN if one.parent < 0 else Role.SUBMAIN, one.vertices, one.parent >= 0, one.exit)
        for one in collectors.each
    ]
    laterals = [
        (start, np.array(ends))
        for block in blocks
        for start, *ends in zip(
            zip(block.starts.collector, block.starts.way, block.starts.chainage, block.starts.exit),
            *block.ends(),
        )
    ]
    laterals.sort(key=lambda pair: pair[0])
    return found + [pipe(Role.LATERAL, ends, start[0] >= 0, start[3]) for start, ends in laterals]
