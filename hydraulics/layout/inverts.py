"""Inverts for drains of which only the depth is known."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_matrix, diags, kron
from scipy.sparse.linalg import splu

from ..arrays import Bools, Floats, group_min, take
from ..profile import Profile
from . import forest
from .tree import Tree

_STIFFNESS = 1e7  # of a junction, against the pull of the ground along the longer of its lines


def fit_ground(ground: Profile, separate: Floats, tree: Tree, trusted: Bools) -> Floats:
    """Least-squares straight grades along all lines, continuous at junctions, as two columns.

    `separate` is each line's own fit, which is corrected by the least that closes the junctions.
    Across a gap the grades differ by as much as the ground does. Lines that are not `trusted`
    keep their own fit and pull on no other.
    """
    links = take(tree.links, trusted[tree.links.line] & trusted[tree.links.into_line])
    length, row = ground.length, np.arange(len(links.line))
    columns, weights = [], []
    misfit = np.zeros(len(row))
    for sign, line, chainage in (
        (1, links.line, links.chainage),
        (-1, links.into_line, links.into_chainage),
    ):
        share = chainage / length[line]
        columns += [2 * line, 2 * line + 1]
        weights += [sign * (1 - share), sign * share]
        fitted = separate[line, 0] * (1 - share) + separate[line, 1] * share
        misfit += sign * (fitted - ground.at(line, chainage))
    if np.abs(misfit).max(initial=0) < 1e-9:
        return separate
    entries = (np.concatenate(weights), (np.tile(row, 4), np.concatenate(columns)))
    closure = csr_matrix(entries, (len(row), separate.size))
    stiffness = _STIFFNESS * np.maximum(length[links.line], length[links.into_line])
    pull = kron(diags(length / 6), [[2, 1], [1, 2]])
    system = (pull + closure.T @ diags(stiffness) @ closure).tocsc()
    # Eliminating the lines from the top of the tree down keeps the factors as sparse as the matrix.
    depth = group_min(tree.line, forest.downstream(tree.parent, np.ones(len(tree))), len(length))
    order = np.argsort(-np.repeat(depth, 2), kind="stable")
    options = {
        "diag_pivot_thresh": 0,
        "relax": 1,
        "panel_size": 1,
        "options": {"SymmetricMode": True},
    }
    factors = splu(system[order][:, order], "NATURAL", **options)
    correction = np.empty(separate.size)
    correction[order] = factors.solve((closure.T @ (stiffness * misfit))[order])
    return separate - correction.reshape(-1, 2)
