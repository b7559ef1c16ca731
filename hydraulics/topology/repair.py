"""Redrawing the lines so that they meet exactly where the tree joins them.

The tree joins lines across small gaps without moving them. A repaired layer, or a design that is to
be staked out, needs lines that really touch.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.lines import SAME_POINT, Lines
from .site import Site

_MAXIMUM_PASSES = 20
_MINIMUM_EDGE = 100 * SAME_POINT  # m: an end is not moved this close to its line's next vertex


def joined_reaches(site: Site) -> Lines:
    """Return one line for each reach, which is a stretch of pipe between junctions.

    Each line is drawn downstream, and ends exactly where the next one begins.
    """
    tree = site.tree
    lines = site.drains.lines.cut(tree.line, tree.upper, tree.lower)
    first_vertex = lines.start[:-1]
    last_vertex = lines.start[1:] - 1
    has_parent = tree.parent >= 0
    xy = lines.xy.copy()
    xy[last_vertex[has_parent]] = xy[first_vertex[tree.parent[has_parent]]]
    return replace(lines, xy=xy)


def with_gaps_closed(site: Site) -> Lines | None:
    """Move the downstream end of each line onto the pipe that it flows into.

    Returns:
        The site's lines with those ends moved, or None if no end had to move.
    """
    tree = site.tree
    drawn = site.drains.lines
    ends_at_first_vertex = tree.lower <= SAME_POINT
    ends_at_last_vertex = tree.lower >= drawn.length[tree.line] - SAME_POINT
    reach = np.flatnonzero((tree.parent >= 0) & (ends_at_first_vertex | ends_at_last_vertex))
    line = tree.line[reach]
    is_last = ends_at_last_vertex[reach]
    end_vertex = np.where(is_last, drawn.start[line + 1] - 1, drawn.start[line])
    next_vertex = np.where(is_last, end_vertex - 1, end_vertex + 1)

    parent = tree.parent[reach]
    into_line = tree.line[parent]
    share_along = tree.upper[parent] / drawn.length[into_line]

    # Moving the end of a main also moves the places where others join it, so this is repeated.
    lines = drawn
    for _ in range(_MAXIMUM_PASSES):
        junction = lines.point_at(into_line, share_along * lines.length[into_line])
        has_gap = _distance(junction, lines.xy[end_vertex]) > SAME_POINT
        has_room = _distance(junction, lines.xy[next_vertex]) > _MINIMUM_EDGE
        moves = has_gap & has_room
        if not moves.any():
            break
        xy = lines.xy.copy()
        xy[end_vertex[moves]] = junction[moves]
        lines = replace(lines, xy=xy)
    return None if lines is drawn else lines


def _distance(one: Floats, other: Floats) -> Floats:
    """Return the distances between two arrays of points with shape (points, 2)."""
    offset = one - other
    return np.hypot(offset[:, 0], offset[:, 1])
