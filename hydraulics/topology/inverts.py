"""Inverts for drains of which only the depth is known."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csc_matrix, csr_matrix, diags, kron
from scipy.sparse.linalg import splu

from ..numerics.arrays import Bools, Floats, group_min, take
from ..numerics.profiles import Profile
from . import forest
from .tree import Links, Tree

_STIFFNESS = 1e7  # of a junction, against the pull of the ground along the longer of its lines


def fit_ground(ground: Profile, separate: Floats, tree: Tree, trusted: Bools) -> Floats:
    """Least-squares straight grades along all lines, continuous at junctions, as two columns.

    `separate` is each line's own fit, which is corrected by the least that closes the junctions.
    Across a gap the grades differ by as much as the ground does. Lines that are not `trusted`
    keep their own fit and pull on no other.
    """
    links = take(tree.links, trusted[tree.links.line] & trusted[tree.links.into_line])
    closure, misfit = _junction_equations(ground, separate, links)
    if np.abs(misfit).max(initial=0) < 1e-9:
        return separate
    length = ground.length
    stiffness = _STIFFNESS * np.maximum(length[links.line], length[links.into_line])
    pull_of_ground = kron(diags(length / 6), [[2, 1], [1, 2]])
    system = pull_of_ground + closure.T @ diags(stiffness) @ closure
    correction = _solve_from_the_top(system.tocsc(), closure.T @ (stiffness * misfit), tree)
    return separate - correction.reshape(-1, 2)


def _junction_equations(ground: Profile, ends: Floats, links: Links) -> tuple[csr_matrix, Floats]:
    """How the step at each junction depends on the lines' end levels, and how wrong it is now."""
    row, columns, weights = np.arange(len(links.line)), [], []
    misfit = np.zeros(len(row))
    for sign, line, chainage in (
        (1, links.line, links.chainage),
        (-1, links.into_line, links.into_chainage),
    ):
        share = chainage / ground.length[line]
        columns += [2 * line, 2 * line + 1]
        weights += [sign * (1 - share), sign * share]
        fitted = ends[line, 0] * (1 - share) + ends[line, 1] * share
        misfit += sign * (fitted - ground.at(line, chainage))
    entries = (np.concatenate(weights), (np.tile(row, 4), np.concatenate(columns)))
    return csr_matrix(entries, (len(row), ends.size)), misfit


def _solve_from_the_top(system: csc_matrix, right_side: Floats, tree: Tree) -> Floats:
    """Eliminating the lines from the top of the tree down keeps the factors sparse."""
    reaches_to_outlet = forest.downstream(tree.parent, np.ones(len(tree)))
    height = group_min(tree.line, reaches_to_outlet, len(right_side) // 2)
    order = np.argsort(-np.repeat(height, 2), kind="stable")
    factors = splu(
        system[order][:, order],
        "NATURAL",
        diag_pivot_thresh=0,
        relax=1,
        panel_size=1,
        options={"SymmetricMode": True},
    )
    solution = np.empty(len(right_side))
    solution[order] = factors.solve(right_side[order])
    return solution
