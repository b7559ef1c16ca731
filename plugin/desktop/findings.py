"""What is wrong with the drains, worst first, each with its place."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from ...hydraulics.findings import Kind, Status
from ...processing_algorithms.results import fields as f
from ...processing_algorithms.results.outcome import Outcome
from ...processing_algorithms.results.problems import problem_points
from ...processing_algorithms.results.ranking import worst_first
from ...processing_algorithms.results.shapes import point_shapes
from ...processing_algorithms.results.wording import STATUS_LABELS
from ...processing_algorithms.runtime.messages import tr
from ...processing_algorithms.styles.renderers import COLOURS

MAXIMUM_ITEMS = 300
_WARNING = "#d7191c"
_MISJOINED = (
    Kind.NEAR_MISS,
    Kind.OUTLET_IN_DOUBT,
    Kind.SYSTEMS_TOUCH,
    Kind.UPHILL,
    Kind.OUTLET_NOT_LOWEST,
    Kind.LOOP,
)
_MISLAID = (Kind.SAG, Kind.NARROWS, Kind.BELOW_MAIN, Kind.DIVIDE, Kind.FORK)


@dataclass(frozen=True)
class Item:
    """`place` is a geometry in the drains' CRS, and `row` the drain to select."""

    text: str
    colour: str
    place: Any = None
    row: int | None = None


def _at_points(outcome: Outcome, kinds: tuple[Kind, ...]) -> list[Item]:
    table, points = problem_points(outcome.layout, outcome.findings.only(kinds))
    return [
        Item(f"{source}: {note}", _WARNING, point)
        for word, source, note, point in zip(
            table[f.PROBLEM], table[f.SOURCE], table[f.NOTES], points.geometries
        )
        if word != "faulty"
    ]


def _defect_items(outcome: Outcome) -> list[Item]:
    """Return an item for each defect of a design, which leads to its place and its drain."""
    items = []
    for defect in outcome.defects.listed(MAXIMUM_ITEMS):
        point = point_shapes(outcome.layout.plane, defect.xy[None]).geometries[0]
        row = int(outcome.site.drains.feature[defect.line])
        items.append(Item(defect.message, _WARNING, point, row))
    return items


def items_of(outcome: Outcome) -> list[Item]:
    """Return the defects, then what casts doubt on the whole result, and then the other faults."""
    misjoined, features = _at_points(outcome, _MISJOINED), outcome.layout.features
    told = [item.text.partition(": ")[2] for item in misjoined[:MAXIMUM_ITEMS]]
    told = [outcome.layout.log.as_shown(text) for text in told + outcome.defects.warnings()]
    warnings = [w for w in outcome.layout.log.warnings if not any(map(w.startswith, told))]
    grave, slight = list[Item](), list[Item]()
    for row in worst_first(outcome.results)[:MAXIMUM_ITEMS].tolist():
        status = Status(outcome.results.status[row])
        verdict = tr(STATUS_LABELS[status]).lower()
        text = f"{features.label(row)}: {verdict}. {' '.join(outcome.notes.of(row))}"
        item = Item(text, COLOURS[status], features.features[row].geometry(), row)
        (slight if status in (Status.SILTING, Status.DRY) else grave).append(item)
    general = [Item(warning, _WARNING) for warning in warnings]
    mislaid = _at_points(outcome, _MISLAID)
    items = (_defect_items(outcome) + misjoined + general + grave + mislaid + slight)[
        :MAXIMUM_ITEMS
    ]
    return [replace(item, text=outcome.layout.log.as_shown(item.text)) for item in items]
