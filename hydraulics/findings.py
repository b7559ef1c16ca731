"""What the calculations notice about the drains, kept as data.

Each drain gets one `Status`, which is the verdict on it. It may also get any number of *findings*,
such as a sag or too little cover. A finding is a `Kind`, a line, and perhaps a value and a chainage
(the distance along the line from its first vertex). The caller puts findings into words, in the
user's language.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import Enum, IntEnum, auto

import numpy as np

from .numerics.arrays import Bools, Floats, Ints, Numbers


class Status(IntEnum):
    """The verdict on a drain.

    The numbers never change between releases, so they do not say which verdict is worse. If several
    verdicts apply in an assessment, the drain gets the first of SKIPPED, UNSOLVED, DRY, OVERLOADED,
    BACKWATER, ADVERSE, FAST and SILTING.

    Attributes:
        OK: No other verdict applies.
        SILTING: More than a tenth of the drain's length is not kept clean. In flushing, the peak
            velocity does not move the sediment.
        FAST: The water exceeds the maximum velocity somewhere.
        ADVERSE: The invert rises along the flow.
        OVERLOADED: The pipe is narrower than its optimal diameter.
        DRY: No water flows in the drain, and no pipe downstream is to blame.
        UNSOLVED: The solver did not converge on the drain's network, so no flow is given.
        SKIPPED: The drain's input is faulty, so it has no results.
        SHALLOW: In grading, the drain has less than the minimum cover.
        DEEP: In grading, the drain lies below the maximum depth.
        UNREACHABLE: In tapering, the velocity that was asked for cannot be held.
        AIR: In flushing, the column drops so far that air enters the line.
        BACKWATER: The pipe is wide enough, but one downstream holds it full. It takes under 80% of
            its design inflow, or its pressure reaches the ground.

    Example:
        `Results.status` holds the numbers.

        >>> Status(4).name
        'OVERLOADED'
    """

    OK = 0
    SILTING = 1
    FAST = 2
    ADVERSE = 3
    OVERLOADED = 4
    DRY = 5
    UNSOLVED = 6
    SKIPPED = 7
    SHALLOW = 8
    DEEP = 9
    UNREACHABLE = 10
    AIR = 11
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
    """A kind of finding. Findings are reported in the order of this list.

    Each comment says what was found. The part in brackets is the value that goes with it.
    """

    # Faults in the input, and what follows from them.
    DUPLICATE = auto()  # It lies on another drain (the distance between the two, m).
    ODD_INVERT = auto()  # Its invert is many metres from the ground, or from those around it.
    OFF_GROUND = auto()  # The ground's level is unknown along too much of it.
    OFF_WATER = auto()  # The water table is unknown along too much of it.
    OFF_SOIL = auto()  # The soil's conductivity is unknown along too much of it.
    BRIDGED = auto()  # It is skipped, but water from upstream is passed through it.
    UNSOLVED = auto()  # The solver did not converge on its network.
    FLOW_LOST = auto()  # A drain upstream is skipped, so its flow is too low.
    LEFT_OUT = auto()  # Drains that are not in the selection join upstream, so its flow is too low.
    THROUGH_SKIPPED = auto()  # It drains through a skipped drain.

    # Defects of a design. TOO_SHALLOW, TOO_DEEP and BELOW_MAIN, further down, can be defects too.
    LOOSE_END = auto()  # It ends where there is neither a pipe nor an outlet.
    NOT_DESIGNED = auto()  # It was added to the design, and has no inverts.
    NOT_CHECKED = auto()  # Its invert, its diameter or the ground over it is not known.
    UNCLEAR_SIZE = auto()  # It has no size, or two different ones.
    RISES = auto()  # Its designed invert rises along the flow (the rise, m).
    COLLIDES = auto()  # It crosses another pipe at the same level.
    ABOVE_GROUND = auto()  # Its crown lies above the ground (by how much, m).
    OUTLET_DROWNED = auto()  # Its outlet lies under the water outside (by how much, m).
    OUTLET_TOO_LOW = auto()  # Its outlet lies under the lowest invert allowed (by how much, m).
    OUTLET_BURIED = auto()  # Its outlet lies under the bed of its ditch (by how much, m).

    # The flow.
    NO_SIZE = auto()  # No catalogue size is wide enough (the optimal diameter, m).
    OVERLOADED = auto()  # It is too narrow (the optimal diameter, m).
    BACKWATER = auto()  # A pipe downstream holds it full (that pipe's row of results).
    ADVERSE = auto()  # Its invert rises along the flow (the rise, m).
    FAST = auto()  # Its water is too fast (the highest velocity, m/s).
    SILTING = auto()  # It silts up (the minimum velocity that keeps it clean, m/s).
    UNCLEAN = auto()  # Silt can settle in it (the length that is not kept clean, m).
    CLEAN_GRADE = auto()  # It is too flat (the minimum grade that keeps this pipe clean, m/m).
    SLOW_BUT_CLEAN = auto()  # It is slow at this flow, but kept clean (the minimum velocity, m/s).
    SHORT_OF_DESIGN = auto()  # It carries well under its design flow (the share that it carries).
    DRY = auto()  # No water flows, as the water table is not above the pipe or the outlet's level.
    BACKED_UP = auto()  # No water flows, as water backs up from downstream.

    # Tapering.
    SOLID = auto()  # It is a solid pipe, and so is not tapered.
    UNREACHABLE = auto()  # The velocity that was asked for is too high (the highest velocity, m/s).
    TOP_DRY = auto()  # Its top lies above the water table (the length that is wet, m).
    TOP_IDLE = auto()  # At the highest velocity its top has no head, and drains nothing.
    FED = auto()  # Other drains join it, and their water is not counted.
    LONGEST_PART = auto()  # Only its longest part is designed (the number of parts).

    # Flushing.
    AIR = auto()  # The column drops below the line (by how much, m).
    NO_SCOUR = auto()  # The sediment does not move (the velocity that scours, m/s).

    # Pressure and depth.
    FLOODED = auto()  # The water level in the pipe is above the ground (by how much, m).
    TOO_SHALLOW = auto()  # Grading leaves it short of cover (by how much, m).
    TOO_DEEP = auto()  # Grading lays it too deep (by how much, m).
    UNDER_BANK = auto()  # The excess depth is a local cut through a road or a bank.
    OUTLET_HELD = auto()  # The outlet's level costs cover (the lowest invert it may have, m).

    # The layout.
    OUTLET_IN_DOUBT = auto()  # The outlet is a close call (the runner-up, as a line end's number).
    SYSTEMS_TOUCH = auto()  # All the water of a main passes through this tip of a lateral.
    UPHILL = auto()  # The network runs uphill to its outlet (the share of its length that does).
    OUTLET_NOT_LOWEST = auto()  # Another free end lies lower than the outlet (by how much, m).
    LOOP = auto()  # A loop is opened here.
    DIVIDE = auto()  # The water divides here between two outlets.
    FORK = auto()  # The lines fork here, and all water takes the shortest way.
    NEAR_MISS = auto()  # Its end just misses another network (the gap, m).
    CROSSING = auto()  # It crosses a line without joining it.
    REVERSED = auto()  # It was drawn against the flow.
    SAG = auto()  # Water stands in a sag (the sag's depth, m).
    NARROWS = auto()  # It flows into a narrower pipe (that pipe's diameter, m).
    BELOW_MAIN = auto()  # It enters below the next pipe (by how much, m).
    LOW_COVER = auto()  # It has less than the minimum cover (the cover, m).

    # Other remarks.
    ROUGH_SIZE = auto()  # The next catalogue size is too rough to be enough (its roughness).
    INLET = auto()  # An inlet feeds it (the inlet's flow, m³/s).
    INLET_LOST = auto()  # It is skipped, so an inlet on it is left out (the inlet's flow, m³/s).
    PONDED = auto()  # The water table is above the ground (by how much, m).
    SEVERAL_ENDS = auto()  # Water leaves it at several ends (their number).
    UNDER_BARRIER = auto()  # It lies under the impermeable layer (by how much at most, m).
    GAP_FILLED = auto()  # A short gap in a raster is bridged.
    MEDIAN_SPACING = auto()  # It has no parallel neighbour (the median spacing that is used, m).
    MAIN_SPACING = auto()  # It is a main (the laterals' median spacing that is used, m).
    WIDE_SPACING = auto()  # Its measured spacing is suspiciously wide (the spacing, m).


@dataclass(frozen=True)
class Finding:
    """One kind of finding, at any number of places. Each array has one value for each place.

    Attributes:
        kind: What was found.
        line: The number of the line. For findings about the flow, it is the row of results.
        value: The value that `Kind` describes, or NaN if there is none.
        chainage: The distance along the line, in m, or NaN if the finding concerns all of it.
    """

    kind: Kind
    line: Ints
    value: Floats
    chainage: Floats


class Findings:
    """A collection of `Finding`s. Iterating over it gives them in the order of `Kind`.

    Args:
        *others: Collections whose findings this one starts with.
    """

    def __init__(self, *others: Findings) -> None:
        self._findings: list[Finding] = []
        for other in others:
            self._findings.extend(other)

    def add(
        self, kind: Kind, line: Ints, value: Numbers = np.nan, chainage: Numbers = np.nan
    ) -> None:
        """Record a finding on some lines.

        Args:
            kind: What was found.
            line: The numbers of the lines. If there are none, nothing is recorded.
            value: The value that goes with it: one for all, or one for each entry of `line`.
            chainage: Its place along the line, in m: one for all, or one for each entry of `line`.
        """
        if not len(line):
            return
        finding = Finding(
            kind=kind,
            line=line,
            value=np.broadcast_to(value, len(line)),
            chainage=np.broadcast_to(chainage, len(line)),
        )
        self._findings.append(finding)

    def add_where(
        self,
        kind: Kind,
        mask: Bools,
        line: Ints | None = None,
        value: Numbers = np.nan,
        chainage: Numbers = np.nan,
    ) -> None:
        """Record a finding at those of some places where a condition holds.

        Args:
            kind: What was found.
            mask: Whether it was found, for each place.
            line: The line of each place. By default the places are the lines themselves, in order.
            value: The value that goes with it: one for all, or one for each place.
            chainage: The distance along the line, in m: one for all, or one for each place.
        """
        index = np.flatnonzero(mask)
        self.add(
            kind,
            line=index if line is None else line[index],
            value=np.broadcast_to(value, len(mask))[index],
            chainage=np.broadcast_to(chainage, len(mask))[index],
        )

    def only(self, kinds: Collection[Kind]) -> Findings:
        """Return the findings of these kinds."""
        kept = Findings()
        kept._findings = [finding for finding in self._findings if finding.kind in kinds]
        return kept

    def on(self, lines: Ints) -> Findings:
        """Return the findings on the lines that have these numbers."""
        kept = Findings()
        for finding in self._findings:
            is_chosen = np.isin(finding.line, lines)
            kept.add_where(finding.kind, is_chosen, finding.line, finding.value, finding.chainage)
        return kept

    def without(self, kinds: Collection[Kind]) -> Findings:
        """Return the findings of all kinds but these."""
        return self.only(set(Kind) - set(kinds))

    def without_on(self, kinds: Collection[Kind], lines: Ints) -> Findings:
        """Return all findings but those of these kinds on the lines that have these numbers."""
        kept = self.without(kinds)
        for finding in self.only(kinds):
            is_kept = ~np.isin(finding.line, lines)
            kept.add_where(finding.kind, is_kept, finding.line, finding.value, finding.chainage)
        return kept

    def lines(self, kind: Kind) -> Ints:
        """Return the numbers of the lines that have this kind of finding, in order, each once."""
        found = [finding.line for finding in self._findings if finding.kind == kind]
        return np.unique(np.concatenate(found)) if found else np.zeros(0, int)

    def count(self) -> int:
        """Return the number of places at which anything was found."""
        return sum(len(finding.line) for finding in self._findings)

    def __iter__(self) -> Iterator[Finding]:
        return iter(sorted(self._findings, key=lambda finding: finding.kind.value))


class SpacingUnknownError(ValueError):
    """Perforated drains need a spacing, but none is given and none can be measured."""
