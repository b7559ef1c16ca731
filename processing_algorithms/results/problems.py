"""The layer of problems, which has a point wherever a layout needs the user's attention."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...hydraulics.findings import Findings, Kind
from ...hydraulics.numerics.arrays import Floats
from ..reading.layout import Layout
from . import fields
from .defects import Defect
from .shapes import Shapes, point_shapes
from .wording import Wording

_FAULTY = "faulty"

# The value of sd_problem for each kind of finding that gets a point, in the order of the layer.
# These values are released, and are the same in every language.
_PROBLEM_WORDS = {
    Kind.ODD_INVERT: _FAULTY,
    Kind.OFF_GROUND: "off_raster",
    Kind.DUPLICATE: "duplicate",
    Kind.NEAR_MISS: "near_miss",
    Kind.UPHILL: "outlet",
    Kind.OUTLET_IN_DOUBT: "outlet",
    Kind.SYSTEMS_TOUCH: "outlet",
    Kind.OUTLET_NOT_LOWEST: "outlet",
    Kind.LOOP: "loop",
    Kind.DIVIDE: "divide",
    Kind.FORK: "fork",
    Kind.CROSSING: "crossing",
    Kind.SAG: "sag",
    Kind.NARROWS: "narrowing",
    Kind.BELOW_MAIN: "below_main",
    Kind.LOW_COVER: "low_cover",
    Kind.REVERSED: "reversed",
}


def problem_points(
    layout: Layout, findings: Findings, defects: Sequence[Defect] = ()
) -> tuple[fields.Table, Shapes]:
    """Return a row and a point for each problem of a layout.

    The defects of a design come first, and then the features that were skipped as faulty. A problem
    that has no particular place is put at the middle of its line, and one on a feature without a
    line has no geometry.

    Args:
        layout: The input layer.
        findings: The findings on its lines. Kinds that are not problems are ignored.
        defects: The defects of its design.
    """
    features = layout.features
    drains = layout.drains
    wording = Wording(layout.plane, drains.lines)

    source = np.flatnonzero(features.notes.skipped).tolist()
    words = [_FAULTY] * len(source)
    notes = [" ".join(features.notes.of(row)) for row in source]
    points = [_feature_midpoints(layout)[source]]

    for kind, word in _PROBLEM_WORDS.items():
        for finding in findings.only([kind]):
            halfway = drains.lines.length[finding.line] / 2
            chainage = np.where(np.isnan(finding.chainage), halfway, finding.chainage)
            source += drains.feature[finding.line].tolist()
            words += [word] * len(finding.line)
            notes += wording.sentences(finding)
            points.append(drains.lines.point_at(finding.line, chainage))

    table = {
        fields.PROBLEM: [defect.word for defect in defects] + words,
        fields.SOURCE: [defect.name for defect in defects] + list(map(features.label, source)),
        fields.NOTES: [defect.description for defect in defects] + notes,
    }
    points.insert(0, np.array([defect.xy for defect in defects]).reshape(-1, 2))
    return table, point_shapes(layout.plane, np.concatenate(points))


def _feature_midpoints(layout: Layout) -> Floats:
    """Return the middle of a line of each feature, with shape (n, 2), or NaN if it has no line."""
    drains = layout.drains
    midpoints = np.full((len(layout.features), 2), np.nan)
    every_line = np.arange(len(drains))
    midpoints[drains.feature] = drains.lines.point_at(every_line, drains.lines.length / 2)
    return midpoints
