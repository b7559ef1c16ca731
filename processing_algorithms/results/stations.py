"""The check of graded drains against the ground, as a layer of stations.

A station is a point on a graded line at which the ground, the invert and the cut are given.
A breach is the amount by which the pipe lacks cover there, or lies below the maximum depth.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.design.staking import Stations
from ...hydraulics.numerics.lines import Lines
from ..reading.plane import Plane
from . import fields
from .shapes import Shapes, point_shapes
from .wording import status_words


def station_table(
    plane: Plane, lines: Lines, stations: Stations, labels: list[str]
) -> tuple[fields.Table, Shapes]:
    """Return a row and a point for each station.

    Args:
        plane: The plane that the lines are in.
        lines: The graded lines, drawn in the direction of flow.
        stations: The stations. Their `run` is an index into `lines`.
        labels: The name of the input feature of each line.
    """
    table = {
        fields.LINE: stations.run + 1,  # The layer numbers its lines from 1.
        fields.SOURCE: np.array(labels, object)[stations.run],
        fields.CHAINAGE: stations.chainage,
        fields.GROUND: stations.ground,
        fields.INVERT: stations.invert,
        fields.CUT: stations.ground - stations.invert,
        fields.GRADE: stations.grade,
        fields.STATUS: status_words(stations.status),
        fields.BREACH: np.maximum(stations.shallow, stations.deep),
    }
    return table, point_shapes(plane, lines.point_at(stations.run, stations.chainage))
