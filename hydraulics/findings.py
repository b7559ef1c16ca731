"""What the core notices, as data. Wording it is the caller's job."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import Enum, IntEnum, auto

import numpy as np

from .numerics.arrays import Floats, Ints, Numbers


class Status(IntEnum):
    """The verdict on a drain. The numbers never change, so they do not say which is worse."""

    OK = 0
    SILTING = 1
    FAST = 2
    ADVERSE = 3
    OVERLOADED = 4
    DRY = 5
    UNSOLVED = 6
    SKIPPED = 7
    SHALLOW = 8  # grading
    DEEP = 9
    UNREACHABLE = 10  # tapering: the velocity asked for
    AIR = 11  # flushing
    BACKWATER = 12


# The verdicts of an assessment, from the best to the one that overrules all others.
ASSESSED = (
    Status.OK,
    Status.SILTING,
    Status.FAST,
    Status.ADVERSE,
    Status.BACKWATER,
    Status.OVERLOADED,
    Status.DRY,
    Status.UNSOLVED,
    Status.SKIPPED,
)


class Kind(Enum):
    """A kind of finding, in the order of telling. Comments name the value that goes with it."""

    DUPLICATE = auto()  # how far it lies from the other
    ODD_INVERT = auto()
    OFF_GROUND = auto()
    OFF_WATER = auto()
    OFF_SOIL = auto()
    BRIDGED = auto()
    UNSOLVED = auto()
    FLOW_LOST = auto()
    LEFT_OUT = auto()
    THROUGH_SKIPPED = auto()
    NO_SIZE = auto()  # the optimal diameter
    OVERLOADED = auto()  # the optimal diameter
    BACKWATER = auto()  # the row of the pipe that holds the water back
    ADVERSE = auto()  # the rise
    FAST = auto()  # the highest velocity
    SILTING = auto()  # the least velocity that keeps it clean
    UNCLEAN = auto()  # the length that is not kept clean
    CLEAN_GRADE = auto()  # the least grade that keeps this pipe clean
    SLOW_BUT_CLEAN = auto()  # the least velocity
    SHORT_OF_DESIGN = auto()  # its flow, as a share of the design flow
    DRY = auto()
    BACKED_UP = auto()
    SOLID = auto()
    UNREACHABLE = auto()  # the highest velocity
    TOP_DRY = auto()  # the length that is wet
    TOP_IDLE = auto()
    FED = auto()
    LONGEST_PART = auto()  # how many parts there are
    AIR = auto()  # how far the drop passes the line
    NO_SCOUR = auto()  # the velocity that scours
    FLOODED = auto()  # water level over the ground
    TOO_SHALLOW = auto()  # by how much
    TOO_DEEP = auto()  # by how much
    UNDER_BANK = auto()
    OUTLET_HELD = auto()  # the lowest invert that it may have
    OUTLET_IN_DOUBT = auto()  # the runner-up, as a line end
    UPHILL = auto()  # the share of the network's length
    OUTLET_NOT_LOWEST = auto()  # how much lower another free end lies
    LOOP = auto()
    DIVIDE = auto()
    FORK = auto()
    NEAR_MISS = auto()  # the gap
    CROSSING = auto()
    REVERSED = auto()
    SAG = auto()  # its depth
    NARROWS = auto()  # the diameter downstream
    BELOW_MAIN = auto()  # by how much
    LOW_COVER = auto()  # the cover
    ROUGH_SIZE = auto()  # the catalogue size's roughness
    INLET = auto()  # its flow
    INLET_LOST = auto()  # its flow
    PONDED = auto()  # water table over the ground
    SEVERAL_ENDS = auto()  # how many
    GAP_FILLED = auto()
    MEDIAN_SPACING = auto()  # the median
    MAIN_SPACING = auto()  # the median
    WIDE_SPACING = auto()  # the spacing


@dataclass(frozen=True)
class Finding:
    """One kind of finding on several lines, each with a value and a chainage (or NaN)."""

    kind: Kind
    line: Ints
    value: Floats
    chainage: Floats


class Findings:
    """A collection of findings, which iterates in the order of `Kind`."""

    def __init__(self, *others: Findings) -> None:
        self._found: list[Finding] = [finding for other in others for finding in other]

    def add(
        self, kind: Kind, line: Ints, value: Numbers = np.nan, chainage: Numbers = np.nan
    ) -> None:
        """Record `kind` on these line numbers."""
        if len(line):
            value, chainage = (np.broadcast_to(v, len(line)) for v in (value, chainage))
            self._found.append(Finding(kind, line, value, chainage))

    def add_where(
        self,
        kind: Kind,
        mask: Floats,
        line: Ints | None = None,
        value: Numbers = np.nan,
        chainage: Numbers = np.nan,
    ) -> None:
        """Record `kind` where `mask` holds. Without `line`, the mask runs over the lines."""
        index = np.flatnonzero(mask)
        value, chainage = (np.broadcast_to(v, len(mask))[index] for v in (value, chainage))
        self.add(kind, index if line is None else line[index], value, chainage)

    def only(self, kinds: Collection[Kind]) -> Findings:
        """The findings of these kinds."""
        kept = Findings()
        kept._found = [found for found in self._found if found.kind in kinds]
        return kept

    def on(self, lines: Ints) -> Findings:
        """The findings on these lines."""
        kept = Findings()
        for found in self._found:
            chosen = np.isin(found.line, lines)
            kept.add_where(found.kind, chosen, found.line, found.value, found.chainage)
        return kept

    def without(self, kinds: Collection[Kind]) -> Findings:
        """The findings of all other kinds."""
        return self.only(set(Kind) - set(kinds))

    def lines(self, kind: Kind) -> Ints:
        """The lines that have this kind of finding."""
        found = [finding.line for finding in self._found if finding.kind == kind]
        return np.unique(np.concatenate(found)) if found else np.zeros(0, int)

    def __iter__(self) -> Iterator[Finding]:
        return iter(sorted(self._found, key=lambda finding: finding.kind.value))


class SpacingUnknownError(ValueError):
    """Perforated drains need a spacing, but none is given and none can be measured."""
