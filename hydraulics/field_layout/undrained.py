"""The land that a layout leaves, and why."""

from __future__ import annotations

from enum import Enum, auto

import numpy as np

from ..design.reach import lowest_reachable_inverts
from ..numerics import shapes
from ..numerics.shapes import Shape
from .collectors import Collectors
from .inputs import SERVED_WITHIN
from .land import Land
from .pipes import Pipe

_SMALLEST = 1.0  # m²


class Reason(Enum):
    AVOIDED = auto()
    NO_GROUND = auto()
    NO_OUTLET = auto()
    TOO_LOW = auto()
    NO_ROUTE = auto()
    TOO_SMALL = auto()


class _Bound:
    """The land that any pipe could reach, however it wound."""

    def __init__(self, land: Land) -> None:
        self._cell = cell = max(land.spacing / 4, 2.0)
        west, south, east, north = land.parcel.bounds.buffer(2 * cell).bounds
        self.x, self.y = np.arange(west, east, cell), np.arange(south, north, cell)
        xy = (self.x + 1j * self.y[:, None]).ravel()
        floor, roof = land.window(xy)
        self.is_known = (roof > floor).reshape(len(self.y), -1)
        is_open = shapes.mask(land.open, self.x, self.y).ravel()
        roof = np.where(is_open, roof - land.lateral_width, -np.inf)
        start = np.full(len(xy), np.inf)
        exits, kept = land.exits, Collectors.kept_in(land).each
        sources = [
            *zip(exits.xy, exits.lowest, exits.bank),
            *((c.xy[0], c.lowest[0], 5) for c in kept),
        ]
        for place, lowest, bank in sources:
            reach = int(bank // cell) + 2
            row, column = (
                np.clip(round(v / cell) + np.arange(-reach, reach + 1), 0, len(axis) - 1)
                for v, axis in ((place.imag - south, self.y), (place.real - west, self.x))
            )
            near = (row[:, None] * len(self.x) + column).ravel()
            start[near] = np.minimum(start[near], np.maximum(lowest, floor[near]))
        start, floor, roof = (values.reshape(len(self.y), -1) for values in (start, floor, roof))
        rise = land.rules.limits.minimum_grade * cell
        self.is_reached = np.isfinite(lowest_reachable_inverts(start, floor, roof, rise))

    def reason(self, patch: Shape, spacing: float) -> Reason:
        west, south, east, north = patch.buffer(self._cell).bounds
        rows, columns = (self.y >= south) & (self.y <= north), (self.x >= west) & (self.x <= east)
        inside = shapes.mask(patch.buffer(self._cell), self.x[columns], self.y[rows])
        known, reached = (
            v[np.ix_(rows, columns)][inside].mean() for v in (self.is_known, self.is_reached)
        )
        if known < 0.5:
            return Reason.NO_GROUND
        if reached < 0.6 * known and patch.area > spacing**2 / 4:
            return Reason.TOO_LOW
        is_small = patch.area < 2 * spacing**2 or patch.buffer(-spacing / 3).is_empty
        return Reason.TOO_SMALL if is_small else Reason.NO_ROUTE


def _wide_and_narrow(patch: Shape, half_width: float) -> tuple[list[Shape], list[Shape]]:
    """A strip along the boundary does not share the reason of a hollow that it touches."""
    core = patch.buffer(-half_width).buffer(2 * half_width, **shapes.MITRE)
    wide, narrow = patch.intersection(core), patch.difference(core)
    return shapes.parts(wide, "Polygon"), shapes.parts(narrow, "Polygon")


def undrained(land: Land, pipes: list[Pipe]) -> list[tuple[Shape, Reason]]:
    """The parcel's land that is not near perforated pipe, in patches."""
    strips = [
        shapes.line(vertices).buffer(SERVED_WITHIN * land.spacing, 8)
        for pipe in pipes
        for vertices, is_perforated in pipe.pieces
        if is_perforated
    ]
    left = shapes.polygons_of(land.parcel.area.difference(shapes.union(strips)))
    found = [
        (part, Reason.AVOIDED) for part in shapes.parts(left.intersection(land.avoided), "Polygon")
    ]
    rest = [
        part
        for part in shapes.parts(left.difference(land.avoided), "Polygon")
        if part.area > _SMALLEST
    ]
    if not len(land.exits.xy) and not land.parcel.mains:
        found += [(part, Reason.NO_OUTLET) for part in rest]
    elif rest:
        bound = _Bound(land)
        for part in rest:
            wide, slivers = _wide_and_narrow(part, land.spacing / 5)
            found += [(patch, bound.reason(patch, land.spacing)) for patch in wide]
            found += [(sliver, Reason.TOO_SMALL) for sliver in slivers]
    return [(part, reason) for part, reason in found if part.area > _SMALLEST]
