"""The basis of a design: what it must remember so that it can be checked after an edit.

The lines of a design show where its pipes lie, but not where they were meant to discharge, or how
much cover they were meant to have. So every line of a design also carries the outlet of its
network and the limits that it was graded to. Because each line has its own copy, the memory
survives when lines are deleted, split or pasted.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from .numerics.arrays import Bools, Floats, Ints, take


class OutletSource(IntEnum):
    """What shows that a place is an outlet. A higher number is a better reason.

    Attributes:
        NONE: Nothing does, so a pipe that ends there has a loose end.
        FOUND: The outlet was guessed, or follows from the direction of drawing.
        DITCH: The pipe ends at a ditch, which the user has drawn or the DEM shows.
        POINT: The user has marked it with an outlet point.
    """

    NONE = 0
    FOUND = 1
    DITCH = 2
    POINT = 3


@dataclass(frozen=True)
class DesignOutlets:
    """Outlets as a design remembers them, with one row for each line or for each network.

    Attributes:
        source: The `OutletSource` of each outlet. Where it is NONE, the other values are NaN.
        xy: The outlet's coordinates (m), with shape (rows, 2).
        water_level: The usual level of the water outside it (m), or NaN if that is not known.
        lowest_invert: The lowest invert that the user allows there (m), or NaN for no limit.
    """

    source: Ints
    xy: Floats
    water_level: Floats
    lowest_invert: Floats

    @classmethod
    def none(cls, count: int) -> DesignOutlets:
        """Return `count` rows that have no outlet."""
        return cls(
            source=np.full(count, int(OutletSource.NONE)),
            xy=np.full((count, 2), np.nan),
            water_level=np.full(count, np.nan),
            lowest_invert=np.full(count, np.nan),
        )

    def replaced(self, rows: Bools, other: DesignOutlets) -> DesignOutlets:
        """Return these outlets, but with those of `other` in the rows that the mask marks."""
        return DesignOutlets(
            source=np.where(rows, other.source, self.source),
            xy=np.where(rows[:, None], other.xy, self.xy),
            water_level=np.where(rows, other.water_level, self.water_level),
            lowest_invert=np.where(rows, other.lowest_invert, self.lowest_invert),
        )


@dataclass(frozen=True)
class DesignBasis:
    """What the lines are checked against. Each array has one value for each line.

    Attributes:
        outlets: The outlet that each line was designed to drain to.
        knows_outlets: Whether the outlets have been decided. If so, a network that ends anywhere
            else has a loose end.
        knows_inverts: Whether the inverts have been decided, and must keep the limits.
        minimum_cover: The minimum depth of soil over the pipe's crown (m).
        maximum_depth: The maximum depth from the ground to the invert (m).
        is_reversed: Whether an edit has reversed the line, so that it is now drawn upstream.
        has_unclear_size: Whether the line should have a size, but has none or two different ones.
        was_breached: Whether an earlier check has found the line too shallow or too deep, or could
            not tell. Such a line cannot pass a check that has no ground.
    """

    outlets: DesignOutlets
    knows_outlets: bool
    knows_inverts: bool
    minimum_cover: Floats
    maximum_depth: Floats
    is_reversed: Bools
    has_unclear_size: Bools
    was_breached: Bools

    @classmethod
    def undecided(cls, count: int, minimum_cover: float, maximum_depth: float) -> DesignBasis:
        """Return the basis of `count` lines that are still to be designed to these limits (m)."""
        return cls(
            outlets=DesignOutlets.none(count),
            knows_outlets=False,
            knows_inverts=False,
            minimum_cover=np.full(count, minimum_cover),
            maximum_depth=np.full(count, maximum_depth),
            is_reversed=np.zeros(count, bool),
            has_unclear_size=np.zeros(count, bool),
            was_breached=np.zeros(count, bool),
        )

    def for_pieces(self, line: Ints, outlets: DesignOutlets) -> DesignBasis:
        """Return the basis of the pieces that a design has cut from these lines and sized.

        Args:
            line: The line that each piece was cut from. The pieces are drawn downstream.
            outlets: The outlet of each piece.
        """
        return replace(
            take(self, line),
            outlets=outlets,
            knows_outlets=True,
            knows_inverts=True,
            is_reversed=np.zeros(len(line), bool),
            has_unclear_size=np.zeros(len(line), bool),
        )
