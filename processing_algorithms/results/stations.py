"""A design checked against the ground: its stations, and its breaches."""

from __future__ import annotations

import numpy as np

from ...hydraulics.design.staking import Stations
from ...hydraulics.findings import Status
from ...hydraulics.numerics.arrays import Ints
from ...hydraulics.numerics.lines import Lines
from ..reading.plane import Plane
from ..runtime.log import RunLog
from ..runtime.messages import tr
from . import fields as f
from .shapes import Shapes, point_shapes
from .wording import status_words


def station_table(
    plane: Plane, lines: Lines, at: Stations, labels: list[str]
) -> tuple[f.Table, Shapes]:
    table = {
        f.LINE: at.run + 1,
        f.SOURCE: np.array(labels, object)[at.run],
        f.CHAINAGE: at.chainage,
        f.GROUND: at.ground,
        f.INVERT: at.invert,
        f.CUT: at.ground - at.invert,
        f.GRADE: at.grade,
        f.STATUS: status_words(at.status),
        f.BREACH: np.maximum(at.shallow, at.deep),
    }
    return table, point_shapes(plane, lines.point_at(at.run, at.chainage))


def warn_of_breaches(log: RunLog, status: Ints) -> None:
    if count := int((status != Status.OK).sum()):
        text = tr(
            "Drains that cannot keep MIN_COVER or MAX_DEPTH: {count}. sd_notes says where.",
            count=count,
        )
        log.warn(text)
