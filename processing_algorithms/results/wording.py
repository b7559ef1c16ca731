"""The core's findings in words."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache, partial

import numpy as np

from ...hydraulics.constants import USUAL_SNAP
from ...hydraulics.findings import Finding, Findings, Kind, Status
from ...hydraulics.numerics.arrays import Floats, Ints, spread
from ...hydraulics.numerics.lines import Lines
from ..reading.notes import Notes
from ..reading.plane import Plane
from ..runtime.messages import filled, tr, translatable, writes_commas

# In a text, {value} is the finding's value in SI, and {mm} and {litres} a thousand times that. If
# the value is a row, {name} is its name; if it is a line end, {other} is its place.
TEXTS = {
    Kind.DUPLICATE: translatable("It lies on another drain. Delete one of them."),
    Kind.ODD_INVERT: translatable(
        "An invert is many metres from the ground, or from those around it. Correct it."
    ),
    Kind.LEFT_OUT: translatable(
        "Drains that are not selected, or are filtered out, join upstream: the flow here is "
        "too low."
    ),
    Kind.OFF_GROUND: translatable("Too much of it is off the DEM, or on cells without data."),
    Kind.OFF_WATER: translatable(
        "Too much of it is off the water-table raster, or on cells without data."
    ),
    Kind.OFF_SOIL: translatable(
        "Too much of it is off the conductivity raster, or on cells without data."
    ),
    Kind.BRIDGED: translatable("Water from upstream is passed through it."),
    Kind.UNSOLVED: translatable("The solver did not settle on this network, so no flow is given."),
    Kind.FLOW_LOST: translatable("A drain upstream was skipped, so the flow here is too low."),
    Kind.THROUGH_SKIPPED: translatable(
        "It drains through a skipped drain, which may hold water back."
    ),
    Kind.NO_SIZE: translatable("No catalogue size is large enough: it needs {mm:.0f} mm."),
    Kind.OVERLOADED: translatable("Too narrow: the design flow needs {mm:.0f} mm."),
    Kind.ADVERSE: translatable("The invert rises {value:.2f} m along the flow."),
    Kind.FAST: translatable("The water reaches {value:.2f} m/s, over the greatest velocity."),
    Kind.SILTING: translatable("It falls short of the non-silting velocity of {value:.2f} m/s."),
    Kind.DRY: translatable(
        "No water flows: the water table is not above the pipe or the outlet level."
    ),
    Kind.BACKED_UP: translatable("No water flows: water backs up from downstream."),
    Kind.SOLID: translatable("A solid pipe takes no water, so it is not tapered."),
    Kind.UNREACHABLE: translatable(
        "The velocity asked for cannot be held. It is designed at the highest, {value:.3f} m/s."
    ),
    Kind.TOP_DRY: translatable(
        "Only its lowest {value:.0f} m are under the water table. Shorten it."
    ),
    Kind.TOP_IDLE: translatable(
        "At the highest velocity the top end has no head, and drains nothing."
    ),
    Kind.FED: translatable(
        "It is too narrow for the drains that join it, whose water is not counted. Size it instead."
    ),
    Kind.LONGEST_PART: translatable("Only the longest of its {value:.0f} parts is designed."),
    Kind.AIR: translatable("The column drops {value:.2f} m below the line, which lets air in."),
    Kind.NO_SCOUR: translatable("The sediment stays: it needs {value:.2f} m/s."),
    Kind.FLOODED: translatable("The pressure in the pipe stands {value:.2f} m above the ground."),
    Kind.TOO_SHALLOW: translatable("It lacks {value:.2f} m of cover at {place}."),
    Kind.TOO_DEEP: translatable("It lies {value:.2f} m too deep at {place}."),
    Kind.UPHILL: translatable(
        "{value:.0%} of the network runs uphill to the outlet at {place}. Check it, or set OUTLETS."
    ),
    Kind.OUTLET_IN_DOUBT: translatable(
        "The outlet at {place} is a close call: it could also be at {other}. Set OUTLETS or "
        "DITCHES to say which."
    ),
    Kind.UNDER_BANK: translatable("That is a local cut through a road or a bank."),
    Kind.OUTLET_HELD: translatable(
        "Its outlet may lie no lower than {value:.2f} m, which costs cover."
    ),
    Kind.OUTLET_NOT_LOWEST: translatable(
        "Another free end lies {value:.2f} m lower than the outlet at {place}."
    ),
    Kind.LOOP: translatable("A loop is opened at {place}."),
    Kind.DIVIDE: translatable("The water divides between two outlets at {place}."),
    Kind.FORK: translatable("The lines fork at {place}. All water takes the shortest way."),
    Kind.NEAR_MISS: translatable(
        "Near miss: the end at {place} is {value:.2f} m from another network. Join it, or raise "
        "SNAP."
    ),
    Kind.CROSSING: translatable("It crosses a line at {place} without joining it."),
    Kind.REVERSED: translatable("It was drawn against the flow."),
    Kind.SAG: translatable("Water stands {value:.2f} m deep in a sag at {place}."),
    Kind.NARROWS: translatable("It flows into a narrower pipe ({mm:.0f} mm) at {place}."),
    Kind.BELOW_MAIN: translatable("It enters {value:.2f} m below the next pipe at {place}."),
    Kind.LOW_COVER: translatable("It has only {value:.2f} m of cover."),
    Kind.ROUGH_SIZE: translatable(
        "That catalogue size is rougher ({value:g}) than assumed, and too small."
    ),
    Kind.BACKWATER: translatable("It is wide enough, but {name} downstream holds it full."),
    Kind.UNCLEAN: translatable("Silt can settle over {value:.0f} m of it."),
    Kind.CLEAN_GRADE: translatable("This size stays clean on a grade of {value:.2%}."),
    Kind.SLOW_BUT_CLEAN: translatable(
        "It is partly under {value:.2f} m/s at this flow, but nine tenths or more are kept clean."
    ),
    Kind.SHORT_OF_DESIGN: translatable(
        "It carries {value:.0%} of its design flow, as water in the pipes takes up the head."
    ),
    Kind.INLET: translatable("An inlet brings {litres:.3g} l/s at {place}."),
    Kind.INLET_LOST: translatable(
        "The inlet at {place} is on a skipped drain, so its {litres:.3g} l/s are left out."
    ),
    Kind.MAIN_SPACING: translatable(
        "It is a main, so the laterals' median spacing of {value:.1f} m serves."
    ),
    Kind.WIDE_SPACING: translatable("Its spacing is measured as {value:.0f} m."),
    Kind.PONDED: translatable("The water table is {value:.2f} m above the ground."),
    Kind.SEVERAL_ENDS: translatable(
        "Water leaves it at {value:.0f} ends. Values are for the largest."
    ),
    Kind.GAP_FILLED: translatable("A short gap in a raster is bridged."),
    Kind.MEDIAN_SPACING: translatable(
        "It has no parallel neighbour, so the median spacing of {value:.1f} m serves."
    ),
}

STATUS_LABELS = {
    Status.OK: translatable("OK"),
    Status.SILTING: translatable("Silting"),
    Status.FAST: translatable("Too fast"),
    Status.ADVERSE: translatable("Adverse grade"),
    Status.BACKWATER: translatable("Backwater"),
    Status.OVERLOADED: translatable("Overloaded"),
    Status.DRY: translatable("Dry"),
    Status.UNSOLVED: translatable("Unsolved"),
    Status.SKIPPED: translatable("Skipped"),
    Status.SHALLOW: translatable("Too shallow"),
    Status.DEEP: translatable("Too deep"),
    Status.UNREACHABLE: translatable("Velocity not held"),
    Status.AIR: translatable("Air gets in"),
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
