"""The layout redrawn as the tree has it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..lines import Lines
from .site import Site


def joined_reaches(site: Site) -> Lines:
    """Every reach drawn downstream, and ending exactly where the next one begins."""
    tree = site.tree
    lines = site.drains.lines.cut(tree.line, tree.upper, tree.lower)
    xy, child = lines.xy.copy(), np.flatnonzero(tree.parent >= 0)
    xy[lines.start[child + 1] - 1] = xy[lines.start[tree.parent[child]]]
    return replace(lines, xy=xy)
