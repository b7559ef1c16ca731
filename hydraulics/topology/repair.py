"""The layout redrawn as the tree has it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..numerics.lines import SAME_POINT, Lines
from .site import Site

_MOST_PASSES = 20


def joined_reaches(site: Site) -> Lines:
    """Every reach drawn downstream, and ending exactly where the next one begins."""
    tree = site.tree
    lines = site.drains.lines.cut(tree.line, tree.upper, tree.lower)
    xy, child = lines.xy.copy(), np.flatnonzero(tree.parent >= 0)
    xy[lines.start[child + 1] - 1] = xy[lines.start[tree.parent[child]]]
    return replace(lines, xy=xy)


def with_gaps_closed(site: Site) -> Lines | None:
    """The same lines, with each end moved onto the pipe that it joins; None if all are on it."""
    tree, drawn = site.tree, site.drains.lines
    at_last = tree.lower >= drawn.length[tree.line] - SAME_POINT
    child = np.flatnonzero((tree.parent >= 0) & (at_last | (tree.lower <= SAME_POINT)))
    vertex = drawn.start[tree.line[child] + at_last[child]] - at_last[child]
    inner = vertex + np.where(at_last[child], -1, 1)
    into = tree.line[tree.parent[child]]
    share, lines = tree.upper[tree.parent[child]] / drawn.length[into], drawn
    for _ in range(_MOST_PASSES):  # moving a main's end moves the places where others join it
        junction = lines.point_at(into, share * lines.length[into])
        moves = np.hypot(*(junction - lines.xy[vertex]).T) > SAME_POINT
        moves &= np.hypot(*(junction - lines.xy[inner]).T) > 100 * SAME_POINT
        if not moves.any():
            break
        xy = lines.xy.copy()
        xy[vertex[moves]] = junction[moves]
        lines = replace(lines, xy=xy)
    return None if lines is drawn else lines
