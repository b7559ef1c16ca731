"""A point for each problem of a layout."""

from __future__ import annotations

import numpy as np

from ...hydraulics.findings import Findings, Kind
from ..reading.layout import Layout
from . import fields as f
from .shapes import Shapes, point_shapes
from .wording import Wording

FAULTY = "faulty"
PROBLEM_WORDS = {
    Kind.ODD_INVERT: FAULTY,
    Kind.OFF_GROUND: "off_raster",
    Kind.DUPLICATE: "duplicate",
    Kind.NEAR_MISS: "near_miss",
    Kind.UPHILL: "outlet",
    Kind.OUTLET_IN_DOUBT: "outlet",
    Kind.OUTLET_NOT_LOWEST: "outlet",
    Kind.LOOP: "loop",
    Kind.DIVIDE: "divide",
    Kind.FORK: "fork",
    Kind.CROSSING: "crossing",
    Kind.SAG: "sag",
    Kind.NARROWS: "narrowing",
    Kind.BELOW_MAIN: "below_main",
    Kind.TOO_DEEP: "too_deep",
    Kind.TOO_SHALLOW: "low_cover",
    Kind.LOW_COVER: "low_cover",
    Kind.REVERSED: "reversed",
}


def problem_points(layout: Layout, findings: Findings) -> tuple[f.Table, Shapes]:
    features, drains = layout.features, layout.drains
    wording = Wording(layout.plane, drains.lines)
    middle = np.full((len(features), 2), np.nan)
    middle[drains.feature] = drains.lines.point_at(np.arange(len(drains)), drains.lines.length / 2)
    source = np.flatnonzero(features.notes.skipped).tolist()
    words, places = [FAULTY] * len(source), [middle[source]]
    texts = [" ".join(features.notes.of(row)) for row in source]
    for kind, word in PROBLEM_WORDS.items():
        for found in (found for found in findings if found.kind == kind):
            chainage = np.where(
                np.isnan(found.chainage), drains.lines.length[found.line] / 2, found.chainage
            )
            places.append(drains.lines.point_at(found.line, chainage))
            source += drains.feature[found.line].tolist()
            words += [word] * len(found.line)
            texts += wording.sentences(found)
    table = {f.PROBLEM: words, f.SOURCE: [features.label(row) for row in source], f.NOTES: texts}
    return table, point_shapes(layout.plane, np.concatenate(places))
