"""The lines on which a block's laterals can lie, as a lattice of nodes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..numerics import shapes
from ..numerics.arrays import Floats
from ..numerics.shapes import Shape
from .land import DITCH_WIDTH, Land

NODES_IN_A_SPACING = 8


@dataclass(frozen=True)
class Block:
    """Land whose laterals lie in one `direction`, a unit vector.

    The rows are centred on it at `shift` 0, and lie half a spacing from one side at −1 and 1.
    """

    area: Shape
    direction: complex
    shift: float = 0.0

    @property
    def bearing(self) -> float:
        return float(round(90 - np.degrees(np.angle(self.direction)), 6) % 180)


class Rows:
    """Arrays have a row for each value of `across`, and a column for each of `along`.

    `wanted` are the nodes that a lateral should pass: those half a spacing inside the block.
    """

    def __init__(self, land: Land, block: Block, step: float | None = None) -> None:
        self.land, self.block, self.direction = land, block, block.direction
        spacing = self.spacing = land.spacing
        self.step = step or spacing / NODES_IN_A_SPACING
        first, low, _, high = shapes.turned(block.area, self.direction).bounds
        spare = (high - low) - spacing * max(np.floor((high - low) / spacing + 0.02), 1)
        origin = complex(first + spacing / 2, low + (spacing + spare * (1 + block.shift)) / 2)
        bounds = shapes.turned(land.parcel.bounds, self.direction).bounds
        self.along = _axis(origin.real, self.step, bounds[0], bounds[2])
        self.across = _axis(origin.imag, spacing, bounds[1], bounds[3])
        self.xy = self.points(self.along, self.across[:, None])
        self.floor, self.roof = land.window(self.xy)
        self.is_open, self.in_field, self.in_ditch = land.zones(self.xy)

        inner = block.area.difference(land.ditches.buffer(DITCH_WIDTH / 5))
        inner = inner.buffer(-0.475 * spacing, **shapes.MITRE).intersection(land.open.buffer(-0.5))
        inner = shapes.mask(shapes.polygons_of(inner), self.along, self.across, self.direction)
        self.wanted = inner & (self.roof > self.floor) & ~self.in_ditch

    def points(self, along: Floats, across: Floats) -> Floats:
        return (along + 1j * across) * self.direction

    @cached_property
    def longest(self) -> int:
        """The most nodes that a lateral can pass."""
        return int(min(self.land.rules.longest_lateral / self.step + 1, len(self.along)))

    @property
    def shortest(self) -> float:
        """A lateral that is shorter than this is not worth its junction."""
        return min(1.2 * self.spacing, self.land.rules.longest_lateral / 2)


def _axis(through: float, step: float, low: float, high: float) -> Floats:
    return through + step * np.arange((low - through) // step, (high - through) // step + 2)
