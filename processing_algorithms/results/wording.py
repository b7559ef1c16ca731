"""The core's findings in words."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache, partial

import numpy as np

from ...hydraulics.arrays import Floats, Ints, spread
from ...hydraulics.constants import USUAL_SNAP
from ...hydraulics.findings import Finding, Findings, Kind, Status
from ...hydraulics.lines import Lines
from ..messages import filled, mark, tr, writes_commas
from ..reading.notes import Notes
from ..reading.plane import Plane

# In a text, {value} is the finding's value in SI, and {mm} and {litres} a thousand times that. If
# the value is a row, {name} is its name; if it is a line end, {other} is its place.
TEXTS = {
    Kind.DUPLICATE: mark("It lies on another drain. Delete one of them."),
    Kind.ODD_INVERT: mark(
        "An invert is many metres from the ground, or from those around it. Correct it."
    ),
    Kind.LEFT_OUT: mark(
        "Drains that are not selected, or are filtered out, join upstream: the flow here is "
        "too low."
    ),
    Kind.OFF_GROUND: mark("Too much of it is off the DEM, or on cells without data."),
    Kind.OFF_WATER: mark("Too much of it is off the water-table raster, or on cells without data."),
    Kind.OFF_SOIL: mark("Too much of it is off the conductivity raster, or on cells without data."),
    Kind.BRIDGED: mark("Water from upstream is passed through it."),
    Kind.UNSOLVED: mark("The solver did not settle on this network, so no flow is given."),
    Kind.FLOW_LOST: mark("A drain upstream was skipped, so the flow here is too low."),
    Kind.THROUGH_SKIPPED: mark("It drains through a skipped drain, which may hold water back."),
    Kind.NO_SIZE: mark("No catalogue size is large enough: it needs {mm:.0f} mm."),
    Kind.OVERLOADED: mark("Too narrow: the design flow needs {mm:.0f} mm."),
    Kind.ADVERSE: mark("The invert rises {value:.2f} m along the flow."),
    Kind.FAST: mark("The water reaches {value:.2f} m/s, over the greatest velocity."),
    Kind.SILTING: mark("It falls short of the non-silting velocity of {value:.2f} m/s."),
    Kind.DRY: mark("No water flows: the water table is not above the pipe or the outlet level."),
    Kind.BACKED_UP: mark("No water flows: water backs up from downstream."),
    Kind.SOLID: mark("A solid pipe takes no water, so it is not tapered."),
    Kind.UNREACHABLE: mark(
        "The velocity asked for cannot be held. It is designed at the highest, {value:.3f} m/s."
    ),
    Kind.TOP_DRY: mark("Only its lowest {value:.0f} m are under the water table. Shorten it."),
    Kind.TOP_IDLE: mark("At the highest velocity the top end has no head, and drains nothing."),
    Kind.FED: mark(
        "It is too narrow for the drains that join it, whose water is not counted. Size it instead."
    ),
    Kind.LONGEST_PART: mark("Only the longest of its {value:.0f} parts is designed."),
    Kind.AIR: mark("The column drops {value:.2f} m below the line, which lets air in."),
    Kind.NO_SCOUR: mark("The sediment stays: it needs {value:.2f} m/s."),
    Kind.FLOODED: mark("The pressure in the pipe stands {value:.2f} m above the ground."),
    Kind.TOO_SHALLOW: mark("It lacks {value:.2f} m of cover at {place}."),
    Kind.TOO_DEEP: mark("It lies {value:.2f} m too deep at {place}."),
    Kind.UPHILL: mark(
        "{value:.0%} of the network runs uphill to the outlet at {place}. Check it, or set OUTLETS."
    ),
    Kind.OUTLET_IN_DOUBT: mark(
        "The outlet at {place} is a close call: it could also be at {other}. Set OUTLETS or "
        "DITCHES to say which."
    ),
    Kind.UNDER_BANK: mark("That is a local cut through a road or a bank."),
    Kind.OUTLET_HELD: mark("Its outlet may lie no lower than {value:.2f} m, which costs cover."),
    Kind.OUTLET_NOT_LOWEST: mark(
        "Another free end lies {value:.2f} m lower than the outlet at {place}."
    ),
    Kind.LOOP: mark("A loop is opened at {place}."),
    Kind.DIVIDE: mark("The water divides between two outlets at {place}."),
    Kind.FORK: mark("The lines fork at {place}. All water takes the shortest way."),
    Kind.NEAR_MISS: mark(
        "Near miss: the end at {place} is {value:.2f} m from another network. Join it, or raise "
        "SNAP."
    ),
    Kind.CROSSING: mark("It crosses a line at {place} without joining it."),
    Kind.REVERSED: mark("It was drawn against the flow."),
    Kind.SAG: mark("Water stands {value:.2f} m deep in a sag at {place}."),
    Kind.NARROWS: mark("It flows into a narrower pipe ({mm:.0f} mm) at {place}."),
    Kind.BELOW_MAIN: mark("It enters {value:.2f} m below the next pipe at {place}."),
    Kind.LOW_COVER: mark("It has only {value:.2f} m of cover."),
    Kind.ROUGH_SIZE: mark(
        "That catalogue size is rougher ({value:g}) than assumed, and too small."
    ),
    Kind.BACKWATER: mark("It is wide enough, but {name} downstream holds it full."),
    Kind.UNCLEAN: mark("Silt can settle over {value:.0f} m of it."),
    Kind.CLEAN_GRADE: mark("This size stays clean on a grade of {value:.2%}."),
    Kind.SLOW_BUT_CLEAN: mark(
        "It is partly under {value:.2f} m/s at this flow, but nine tenths or more are kept clean."
    ),
    Kind.SHORT_OF_DESIGN: mark(
        "It carries {value:.0%} of its design flow, as water in the pipes takes up the head."
    ),
    Kind.INLET: mark("An inlet brings {litres:.3g} l/s at {place}."),
    Kind.INLET_LOST: mark(
        "The inlet at {place} is on a skipped drain, so its {litres:.3g} l/s are left out."
    ),
    Kind.MAIN_SPACING: mark(
        "It is a main, so the laterals' median spacing of {value:.1f} m serves."
    ),
    Kind.WIDE_SPACING: mark("Its spacing is measured as {value:.0f} m."),
    Kind.PONDED: mark("The water table is {value:.2f} m above the ground."),
    Kind.SEVERAL_ENDS: mark("Water leaves it at {value:.0f} ends. Values are for the largest."),
    Kind.GAP_FILLED: mark("A short gap in a raster is bridged."),
    Kind.MEDIAN_SPACING: mark(
        "It has no parallel neighbour, so the median spacing of {value:.1f} m serves."
    ),
}

STATUS_LABELS = {
    Status.OK: mark("OK"),
    Status.SILTING: mark("Silting"),
    Status.FAST: mark("Too fast"),
    Status.ADVERSE: mark("Adverse grade"),
    Status.BACKWATER: mark("Backwater"),
    Status.OVERLOADED: mark("Overloaded"),
    Status.DRY: mark("Dry"),
    Status.UNSOLVED: mark("Unsolved"),
    Status.SKIPPED: mark("Skipped"),
    Status.SHALLOW: mark("Too shallow"),
    Status.DEEP: mark("Too deep"),
    Status.UNREACHABLE: mark("Velocity not held"),
    Status.AIR: mark("Air gets in"),
}


def status_words(status: Ints) -> list[str]:
    """The values of sd_status, which are the same in every language."""
    return np.array([member.name.lower() for member in Status], object)[status].tolist()


class Wording:
    """Words findings. With a plane and lines it can say where they are."""

    def __init__(
        self,
        plane: Plane | None = None,
        lines: Lines | None = None,
        label: Callable[[int], str] = str,
    ) -> None:
        self._plane, self._lines, self._label = plane, lines, label

    def sentences(self, found: Finding, most: int | None = None) -> list[str]:
        text, values = tr(TEXTS[found.kind]), found.value[:most].tolist()
        fill = partial(filled, text) if writes_commas() else text.format  # asked once, for speed
        if found.kind != Kind.DUPLICATE and not re.search("{(place|name|other)", text):
            kinds, kind = np.unique(found.value[:most], return_inverse=True)
            worded = [fill(value=v, mm=1000 * v, litres=1000 * v) for v in kinds.tolist()]
            return [worded[index] for index in kind.tolist()]
        places = [""] * len(values)
        if "{place}" in text and self._plane and self._lines:
            places = self._plane.places(
                self._lines.point_at(found.line[:most], found.chainage[:most])
            )
        label = cache(self._label)
        named = [label(int(v)) for v in values] if "{name}" in text else places
        if "{other}" in text and self._plane and self._lines:
            named = self._plane.places(self._lines.end_points()[np.array(values, int)])
        if found.kind == Kind.DUPLICATE:
            beside = tr(
                "It lies {value:.1f} m from another drain, which SNAP takes for the same. "
                "Lower SNAP."
            )
            return [filled(beside, value=v) if v > USUAL_SNAP else text for v in values]
        return [
            fill(value=v, mm=1000 * v, litres=1000 * v, place=place, name=name, other=name)
            for v, place, name in zip(values, places, named)
        ]

    def note(self, notes: Notes, findings: Findings, row: Ints | None = None) -> None:
        """Add findings to the notes. `row` is each line's row, if that is not its own number."""
        for found in findings:
            rows = found.line if row is None else row[found.line]
            notes.add_each(rows.tolist(), self.sentences(found))

    def note_pieces(
        self, notes: Notes, findings: Findings, line: Ints, upper: Floats, lower: Floats
    ) -> None:
        """Add findings by line to the pieces of that line, or to the one at the finding's place."""
        order = np.argsort(line, kind="stable")
        low, high = np.minimum(upper, lower) - 1e-3, np.maximum(upper, lower) + 1e-3
        for found in findings:
            begin, end = np.searchsorted(line[order], [found.line, found.line + 1])
            which, index = spread(end - begin)
            piece, place = order[begin[which] + index], found.chainage[which]
            here = ~(place < low[piece]) & ~(place > high[piece])
            texts = np.array(self.sentences(found), object)
            notes.add_each(piece[here].tolist(), texts[which[here]])
