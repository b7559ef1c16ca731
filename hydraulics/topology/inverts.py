"""Estimating the inverts of drains of which only the depth is known.

A pipe is laid on a straight grade, and does not follow every bump of the ground. So a straight
grade is fitted to the ground along each line, and the caller lowers it by the drain's depth. If
each line were fitted by itself, the grades would not meet at the junctions, and a lateral could
seem to enter under its main. All lines are therefore fitted together.

The unknowns are the corrections c to each line's own fit, one at either end. Changing a line of
length L by c₁ and c₂ adds L·(c₁² + c₁c₂ + c₂²)/3 to the integral of its squared distance from the
ground. Summed over the lines, that is cᵀMc, where M has a block L/6·[[2, 1], [1, 2]] for each line.
The steps that remain at the junctions are e − Jc, where e holds the steps between the separate
fits, and J interpolates the corrections at the junctions. With a large stiffness K on those steps,
the least-squares solution is

    (M + JᵀKJ)·c = JᵀKe

and c is subtracted from the separate fits.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import csc_matrix, csr_matrix, diags, kron
from scipy.sparse.linalg import splu

from ..numerics.arrays import Bools, Floats, group_min, take
from ..numerics.profiles import Profile
from . import forest, line_ends
from .tree import Links, Tree

_STIFFNESS = 1e7  # of a junction, relative to the pull of the ground along the longer of its lines
_NEGLIGIBLE_STEP = 1e-9  # m


def fit_joined_grades(ground: Profile, separate_fit: Floats, tree: Tree, included: Bools) -> Floats:
    """Fit straight grades to the ground along all lines, so that they meet at the junctions.

    Where a junction has a gap, the two grades differ by as much as the ground does across it.

    Args:
        ground: The ground along the lines.
        separate_fit: The end levels (m) of each line's own fit, with shape (lines, 2).
        tree: The tree, whose links are the junctions.
        included: Whether each line takes part. Other lines keep their own fit, and affect no other.

    Returns:
        The levels at both ends of each line (m), with shape (lines, 2).
    """
    links = take(tree.links, included[tree.links.line] & included[tree.links.into_line])
    junction_matrix, step = _junction_equations(ground, separate_fit, links)
    if np.abs(step).max(initial=0) < _NEGLIGIBLE_STEP:
        return separate_fit
    length = ground.length
    stiffness = _STIFFNESS * np.maximum(length[links.line], length[links.into_line])
    ground_matrix = kron(diags(length / 6), [[2, 1], [1, 2]])
    system = ground_matrix + junction_matrix.T @ diags(stiffness) @ junction_matrix
    right_side = junction_matrix.T @ (stiffness * step)
    correction = _solve_from_the_top(system.tocsc(), right_side, tree)
    return separate_fit - correction.reshape(-1, 2)


def _junction_equations(
    ground: Profile, end_levels: Floats, links: Links
) -> tuple[csr_matrix, Floats]:
    """Return J, with a row for each link and a column for each line end, and the steps e."""
    link_count = len(links.line)
    columns = []
    weights = []
    step = np.zeros(link_count)
    for sign, line, chainage in (
        (1, links.line, links.chainage),
        (-1, links.into_line, links.into_chainage),
    ):
        share = chainage / ground.length[line]
        columns += [line_ends.end_of(line, last=False), line_ends.end_of(line, last=True)]
        weights += [sign * (1 - share), sign * share]
        fitted_level = end_levels[line, 0] * (1 - share) + end_levels[line, 1] * share
        step += sign * (fitted_level - ground.at(line, chainage))
    rows = np.tile(np.arange(link_count), len(columns))
    matrix = csr_matrix(
        (np.concatenate(weights), (rows, np.concatenate(columns))),
        shape=(link_count, end_levels.size),
    )
    return matrix, step


def _solve_from_the_top(system: csc_matrix, right_side: Floats, tree: Tree) -> Floats:
    """Solve the system, eliminating the lines from the top of the tree down.

    That order keeps the factors sparse, so the solver is told neither to reorder nor to pivot.
    """
    line_count = len(right_side) // 2
    reaches_to_outlet = forest.downstream(tree.parent, np.ones(len(tree)))
    reaches_from_line = group_min(tree.line, reaches_to_outlet, line_count)
    order = np.argsort(-np.repeat(reaches_from_line, 2), kind="stable")
    factors = splu(
        system[order][:, order],
        permc_spec="NATURAL",
        diag_pivot_thresh=0,
        relax=1,
        panel_size=1,
        options={"SymmetricMode": True},
    )
    solution = np.empty(len(right_side))
    solution[order] = factors.solve(right_side[order])
    return solution
