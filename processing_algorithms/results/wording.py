"""The sentences that describe the core's findings, and the labels of its statuses.

The core reports what it notices as data. A `Finding` is one kind of observation on a number of
lines, each with a value and a chainage (the distance in metres from the line's first vertex).
This module turns findings into sentences in the user's language, for sd_notes and the log.

Notes are read in an attribute table, where nothing expands a parameter's id. So a note gives the
label with the id in brackets, exactly as the log would: "Snapping distance (SNAP)". Notes must
also be short, because a Shapefile cuts all the notes of a row off at 254 bytes.
"""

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
from .conversions import LITRES_PER_M3, MM_PER_M

_CHAINAGE_TOLERANCE = 1e-3  # m: a finding where two pieces meet is noted on both of them

# A text can use these placeholders:
#   {value}   the finding's value, in SI units
#   {mm}      the value in millimetres, if it is a diameter
#   {litres}  the value in l/s, if it is a flow
#   {name}    the name of the row that the value refers to
#   {other}   the map coordinates of the line end that the value refers to
#   {place}   the map coordinates of the finding itself
_FINDING_TEXTS = {
    Kind.DUPLICATE: translatable("It lies on another drain. Delete one of them."),
    Kind.ODD_INVERT: translatable(
        "An invert is many metres from the ground or from nearby inverts. Correct it."
    ),
    Kind.LEFT_OUT: translatable(
        "Unselected or filtered-out drains join upstream, so the flow here is too low."
    ),
    Kind.OFF_GROUND: translatable(
        "Too much of the drain is off the DEM, or on cells without data."
    ),
    Kind.OFF_WATER: translatable(
        "Too much of the drain is off the water-table raster, or on cells without data."
    ),
    Kind.OFF_SOIL: translatable(
        "Too much of the drain is off the conductivity raster, or on cells without data."
    ),
    Kind.BRIDGED: translatable("Water from upstream is still passed through this drain."),
    Kind.UNSOLVED: translatable(
        "The solver did not converge on this network, so no flow is given."
    ),
    Kind.FLOW_LOST: translatable("A drain upstream was skipped, so the flow here is too low."),
    Kind.THROUGH_SKIPPED: translatable(
        "It drains through a skipped drain, which may hold water back."
    ),
    Kind.LOOSE_END: translatable("It ends at {place}, where there is no pipe and no outlet."),
    Kind.NOT_DESIGNED: translatable("The line at {place} was added, and has not been designed."),
    Kind.NOT_CHECKED: translatable(
        "The line at {place} cannot be checked: its invert, its diameter or the ground is unknown."
    ),
    Kind.UNCLEAR_SIZE: translatable(
        "The size of the pipe at {place} is unclear: sd_dn is empty or unknown, or does not agree "
        "with sd_d_mm."
    ),
    Kind.RISES: translatable("Its invert rises {value:.2f} m along the flow, up to {place}."),
    Kind.COLLIDES: translatable("It runs into another pipe that crosses it at {place}."),
    Kind.ABOVE_GROUND: translatable("Its crown is {value:.2f} m above the ground at {place}."),
    Kind.OUTLET_DROWNED: translatable("The outlet at {place} is {value:.2f} m under water."),
    Kind.OUTLET_TOO_LOW: translatable(
        "The outlet at {place} is {value:.2f} m below its lowest allowed invert."
    ),
    Kind.OUTLET_BURIED: translatable(
        "The outlet at {place} is {value:.2f} m below the bed of the ditch."
    ),
    Kind.NO_SIZE: translatable(
        "No catalogue size is large enough: the design flow needs {mm:.0f} mm."
    ),
    Kind.OVERLOADED: translatable("The pipe is too narrow: the design flow needs {mm:.0f} mm."),
    Kind.ADVERSE: translatable("The invert rises {value:.2f} m along the flow."),
    Kind.FAST: translatable(
        "The water reaches {value:.2f} m/s, which is above the maximum velocity."
    ),
    Kind.SILTING: translatable(
        "The flow is slower than the non-silting velocity of {value:.2f} m/s."
    ),
    Kind.DRY: translatable(
        "No water flows: the water table is not above the pipe or the outlet level."
    ),
    Kind.BACKED_UP: translatable("No water flows: water backs up from downstream."),
    Kind.SOLID: translatable("A solid pipe collects no water, so it is not tapered."),
    Kind.UNREACHABLE: translatable(
        "The requested velocity cannot be held. The design uses the highest possible, {value:.3f} "
        "m/s."
    ),
    Kind.TOP_DRY: translatable(
        "Only the lowest {value:.0f} m are below the water table. Shorten the drain."
    ),
    Kind.TOP_IDLE: translatable(
        "At the highest possible velocity the top end has no head, and drains nothing."
    ),
    Kind.FED: translatable(
        "The taper is too narrow for the drains that join it, as it ignores their flow. Size this "
        "pipe instead."
    ),
    Kind.LONGEST_PART: translatable("Only the longest of its {value:.0f} parts is designed."),
    Kind.AIR: translatable(
        "The water in the column drops {value:.2f} m below the line, which lets air in."
    ),
    Kind.NO_SCOUR: translatable("The sediment does not move: scouring needs {value:.2f} m/s."),
    Kind.FLOODED: translatable("The pressure head in the pipe is {value:.2f} m above the ground."),
    Kind.TOO_SHALLOW: translatable("It lacks {value:.2f} m of cover at {place}."),
    Kind.TOO_DEEP: translatable("It lies {value:.2f} m too deep at {place}."),
    Kind.UPHILL: translatable(
        "{value:.0%} of the network runs uphill to the outlet at {place}. Check this outlet, or "
        "set Outlets (OUTLETS)."
    ),
    Kind.OUTLET_IN_DOUBT: translatable(
        "The outlet at {place} is uncertain: it could also be at {other}. Set Outlets (OUTLETS) or "
        "Ditches (DITCHES)."
    ),
    Kind.SYSTEMS_TOUCH: translatable(
        "All the water of a main passes through the tip of a lateral at {place}. If two systems "
        "only touch there, give each its outlet: set Outlets (OUTLETS) or Ditches (DITCHES)."
    ),
    Kind.UNDER_BANK: translatable("The deep cut is only where the drain crosses a road or a bank."),
    Kind.OUTLET_HELD: translatable(
        "The outlet may lie no lower than {value:.2f} m, which reduces the cover."
    ),
    Kind.OUTLET_NOT_LOWEST: translatable(
        "Another free end lies {value:.2f} m lower than the outlet at {place}."
    ),
    Kind.LOOP: translatable("A loop is opened at {place}."),
    Kind.DIVIDE: translatable("The water divides between two outlets at {place}."),
    Kind.FORK: translatable(
        "The lines fork at {place}. All water is sent along the shortest route."
    ),
    Kind.NEAR_MISS: translatable(
        "The end at {place} is {value:.2f} m from another network. Join it, or increase Snapping "
        "distance (SNAP)."
    ),
    Kind.CROSSING: translatable("It crosses a line at {place} without joining it."),
    Kind.REVERSED: translatable("It was drawn against the flow."),
    Kind.SAG: translatable("Water stands {value:.2f} m deep in a sag at {place}."),
    Kind.NARROWS: translatable("It flows into a narrower pipe ({mm:.0f} mm) at {place}."),
    Kind.BELOW_MAIN: translatable("It enters {value:.2f} m below the next pipe at {place}."),
    Kind.LOW_COVER: translatable("It has only {value:.2f} m of cover."),
    Kind.ROUGH_SIZE: translatable(
        "The suggested catalogue size is rougher ({value:g}) than assumed, so it is too small."
    ),
    Kind.BACKWATER: translatable(
        "The pipe is wide enough, but backwater from {name} keeps it full."
    ),
    Kind.UNCLEAN: translatable("Silt can settle along {value:.0f} m of the drain."),
    Kind.CLEAN_GRADE: translatable("This size stays clean on a grade of {value:.2%}."),
    Kind.SLOW_BUT_CLEAN: translatable(
        "The flow is slower than {value:.2f} m/s in places, but at least 90% of the length is kept "
        "clean."
    ),
    Kind.SHORT_OF_DESIGN: translatable(
        "It carries only {value:.0%} of its design flow, as the water level in the pipes reduces "
        "the inflow."
    ),
    Kind.INLET: translatable("An inlet brings {litres:.3g} l/s at {place}."),
    Kind.INLET_LOST: translatable(
        "The inlet at {place} is on a skipped drain, so its {litres:.3g} l/s are left out."
    ),
    Kind.MAIN_SPACING: translatable(
        "It is a main, so the laterals' median spacing of {value:.1f} m is used."
    ),
    Kind.WIDE_SPACING: translatable("Its spacing is measured as {value:.0f} m."),
    Kind.PONDED: translatable("The water table is {value:.2f} m above the ground."),
    Kind.SEVERAL_ENDS: translatable(
        "Water leaves it at {value:.0f} ends. The values are for the largest outflow."
    ),
    Kind.UNDER_BARRIER: translatable(
        "It lies up to {value:.2f} m under the impermeable layer, and acts as if it lay on it."
    ),
    Kind.GAP_FILLED: translatable("A short gap in a raster is bridged."),
    Kind.MEDIAN_SPACING: translatable(
        "It has no parallel neighbour, so the median spacing of {value:.1f} m is used."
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
    """Return the value of sd_status for each `Status`. These are the same in every language."""
    words = np.array([member.name.lower() for member in Status], object)
    return words[status].tolist()


class Wording:
    """Turns findings into sentences, and adds them to the notes of a result's rows."""

    def __init__(
        self,
        plane: Plane | None = None,
        lines: Lines | None = None,
        label: Callable[[int], str] = str,
    ) -> None:
        """Keep what is needed to name the places and the drains that findings refer to.

        Args:
            plane: The plane that the lines are in.
            lines: The lines that the findings are on. Without them and the plane, a sentence
                leaves its place empty.
            label: A function that returns the name of a row.
        """
        self._plane = plane
        self._lines = lines
        self._label = label

    def sentences(self, finding: Finding, limit: int | None = None) -> list[str]:
        """Return a sentence for each line of a finding, or for only the first `limit` lines."""
        text = tr(_FINDING_TEXTS[finding.kind])
        values = finding.value[:limit]
        if finding.kind == Kind.DUPLICATE:
            return _duplicate_sentences(text, values)
        if not re.search("{(place|name|other)", text):
            return _sentences_by_value(text, values)

        fill = _filler(text)
        places = self._places(text, finding, limit)
        references = self._references(text, values)
        return [
            fill(
                value=value,
                mm=MM_PER_M * value,
                litres=LITRES_PER_M3 * value,
                place=place,
                name=reference,
                other=reference,
            )
            for value, place, reference in zip(values.tolist(), places, references)
        ]

    def _places(self, text: str, finding: Finding, limit: int | None) -> list[str]:
        """Return the {place} of each sentence, or empty texts if none is needed or known."""
        line = finding.line[:limit]
        if "{place}" in text and self._plane and self._lines:
            return self._plane.places(self._lines.point_at(line, finding.chainage[:limit]))
        return [""] * len(line)

    def _references(self, text: str, values: Floats) -> list[str]:
        """Return the {other} or {name} of each sentence, or empty texts if the text has neither."""
        if "{other}" in text and self._plane and self._lines:
            return self._plane.places(self._lines.end_points()[values.astype(int)])
        if "{name}" in text:
            label = cache(self._label)  # Many findings refer to the same few rows.
            return [label(int(value)) for value in values.tolist()]
        return [""] * len(values)

    def note(self, notes: Notes, findings: Findings, line_row: Ints | None = None) -> None:
        """Add a sentence for each finding to the notes of its row.

        Args:
            notes: The notes to add to.
            findings: The findings, by line.
            line_row: The row of each line. By default, a line's row has the line's own number.
        """
        for finding in findings:
            rows = finding.line if line_row is None else line_row[finding.line]
            notes.add_each(rows.tolist(), self.sentences(finding))

    def note_pieces(
        self, notes: Notes, findings: Findings, line: Ints, upper: Floats, lower: Floats
    ) -> None:
        """Add findings on whole lines to the notes of the pieces that were cut from those lines.

        A finding that has a chainage goes to the piece that contains it. A finding without one
        goes to every piece of its line.

        Args:
            notes: The notes to add to, with a row for each piece.
            findings: The findings, by line.
            line: The line that each piece was cut from.
            upper: The chainage of each piece's upper end on that line, in metres.
            lower: The chainage of each piece's lower end, in metres.
        """
        pieces_by_line = np.argsort(line, kind="stable")
        sorted_line = line[pieces_by_line]
        piece_start = np.minimum(upper, lower) - _CHAINAGE_TOLERANCE
        piece_end = np.maximum(upper, lower) + _CHAINAGE_TOLERANCE
        for finding in findings:
            # Pair each entry of the finding with every piece of that entry's line.
            first = np.searchsorted(sorted_line, finding.line, side="left")
            after_last = np.searchsorted(sorted_line, finding.line, side="right")
            entry, offset = spread(after_last - first)
            piece = pieces_by_line[first[entry] + offset]

            # A chainage of NaN is outside no piece, because every comparison with NaN is false.
            chainage = finding.chainage[entry]
            is_outside = (chainage < piece_start[piece]) | (chainage > piece_end[piece])
            sentences = np.array(self.sentences(finding), object)
            notes.add_each(piece[~is_outside].tolist(), sentences[entry[~is_outside]])


def _filler(text: str) -> Callable[..., str]:
    """Return a function that fills in a translated text with the language's decimal mark.

    The language is looked up once here, because doing so for every sentence is slow.
    """
    return partial(filled, text) if writes_commas() else text.format


def _sentences_by_value(text: str, values: Floats) -> list[str]:
    """Fill in a text that depends only on the value. For speed, equal values share a sentence."""
    fill = _filler(text)
    distinct_values, distinct_index = np.unique(values, return_inverse=True)
    distinct_sentences = [
        fill(value=value, mm=MM_PER_M * value, litres=LITRES_PER_M3 * value)
        for value in distinct_values.tolist()
    ]
    return [distinct_sentences[index] for index in distinct_index.tolist()]


def _duplicate_sentences(text: str, gaps: Floats) -> list[str]:
    """Return a sentence for each duplicate, given its distance in metres from the other drain.

    A drain that lies farther away than the usual snapping distance is no real copy. It was taken
    for one because the snapping distance is too large, so it gets different advice.
    """
    beside_text = tr(
        "It lies {value:.1f} m from another drain, and was taken for a copy. Reduce Snapping "
        "distance (SNAP)."
    )
    return [filled(beside_text, value=gap) if gap > USUAL_SNAP else text for gap in gaps.tolist()]
