"""Removing the noise from surveyed inverts.

A machine's log or a survey gives an invert every few metres, with an error of a centimetre or two.
On a grade of 0.2%, that error is larger than the fall from one point to the next. Taken as it
stands, such a pipe would seem to run uphill again and again, and to be full of sags.

This module recovers the straight grades that were really laid, and keeps only the grade breaks that
the data prove:

1. `estimate_noise` finds the standard deviation of each line's errors from the inverts themselves.
2. `remove_noise` joins noisy lines that carry straight on into *chains*, so that a main which was
   logged in pieces is treated as one pipe. `grade_fit.py` then fits grades to each chain.

Lines without noise are merely simplified, to within a small tolerance.
"""

from __future__ import annotations

import numpy as np

from ..numerics.arrays import Bools, Floats, Ints, group_any, group_median
from ..numerics.lines import Lines
from ..numerics.profiles import Profile
from . import forest
from .grade_fit import fit_grades
from .tree import Tree

DEFAULT_TOLERANCE = 0.01  # m: smaller wiggles are dropped, unless a line has its own tolerance
_DETECTABLE_NOISE = DEFAULT_TOLERANCE / 10  # m: a line with less is taken to be clean
_NOISE_WORTH_FITTING = DEFAULT_TOLERANCE / 5  # m: with less, simplifying the line is enough
_MAXIMUM_NOISE = 0.06  # m: more than this between neighbours is the pipe's own shape
_MINIMUM_WIGGLES = 6  # an estimate of the noise must rest on at least this many
_POOLED_WEIGHT = 30  # the estimate for the whole survey counts as this many of a line's own wiggles
_MEDIAN_TO_DEVIATION = 1.4826  # a normal error's standard deviation over its median absolute value
# With even spacing, a wiggle is a fourth difference of the inverts, with 70 times the variance of
# the noise. It is made of second differences that were each scaled down from 6 times that variance.
_WIGGLE_DEVIATION = np.sqrt(70 / 6)
_DEVIATIONS_IN_TOLERANCE = 3  # a given tolerance is at least this many standard deviations
_MAXIMUM_STEP_IN_CHAIN = 5  # standard deviations: a larger step between two lines is a real drop
_GAP_IN_CHAIN = 1e-3  # m between the lines of a chain, so that no two points coincide


def estimate_noise(invert: Profile) -> Floats:
    """Estimate the noise in each line's inverts.

    A vertex's offset from the chord between its two neighbours shows noise, but also the curve of a
    pipe that follows the ground. A curve gives neighbouring vertices nearly the same offset. So the
    second difference of the offsets, called a *wiggle* here, shows the noise alone.

    Args:
        invert: The given inverts along the lines (m).

    Returns:
        The standard deviation of each line's noise (m). It is 0 for a clean line, and where there
        are too few vertices to tell.
    """
    line_count = len(invert.length)
    offset_line, offset = _offsets_from_chords(invert)
    inner = np.flatnonzero(offset_line[2:] == offset_line[:-2]) + 1
    wiggle = np.abs(np.diff(offset, 2)[inner - 1]) / _WIGGLE_DEVIATION
    wiggle_line = offset_line[inner]

    own_noise = _MEDIAN_TO_DEVIATION * group_median(wiggle_line, wiggle, line_count)
    noise_and_curve = _MEDIAN_TO_DEVIATION * group_median(offset_line, np.abs(offset), line_count)
    shows_noise = (own_noise > _DETECTABLE_NOISE) & (own_noise > noise_and_curve / 3)
    is_evidence = np.isfinite(wiggle) & shows_noise[wiggle_line]
    if is_evidence.sum() < _MINIMUM_WIGGLES:
        return np.zeros(line_count)

    # One survey has one noise, so a line with few vertices leans on the other noisy lines.
    pooled_noise = _pooled_noise(wiggle[is_evidence], offset[inner][is_evidence])
    wiggle_count = np.bincount(wiggle_line, minlength=line_count)
    weighted_sum = wiggle_count * np.nan_to_num(own_noise) + _POOLED_WEIGHT * pooled_noise
    noise = weighted_sum / (wiggle_count + _POOLED_WEIGHT)

    # A line with too few vertices to judge is noisy if they are spaced like those of noisy lines.
    vertex_spacing = invert.length / (np.diff(invert.start) - 1)
    is_logged_alike = vertex_spacing < 2 * np.median(vertex_spacing[wiggle_line[is_evidence]])
    looks_noisy = group_any(wiggle_line, is_evidence, line_count) & (own_noise > pooled_noise / 5)
    is_noisy = np.where(wiggle_count >= _MINIMUM_WIGGLES, looks_noisy, is_logged_alike)
    return np.where(is_noisy, np.minimum(noise, _MAXIMUM_NOISE), 0)


def _offsets_from_chords(invert: Profile) -> tuple[Ints, Floats]:
    """Return the line of each inner vertex, and its height above the chord of its neighbours.

    The heights are scaled so that, on a straight grade, they have the deviation of the noise.
    """
    chainage = invert.chainage
    level = invert.value
    vertex = np.flatnonzero(invert.line[2:] == invert.line[:-2]) + 1
    before = vertex - 1
    after = vertex + 1
    share = (chainage[vertex] - chainage[before]) / (chainage[after] - chainage[before])
    offset = level[vertex] - (1 - share) * level[before] - share * level[after]
    offset /= np.sqrt(1 + share**2 + (1 - share) ** 2)
    return invert.line[vertex], offset


def _pooled_noise(wiggle: Floats, offset: Floats) -> float:
    """Estimate the standard deviation (m) of a whole survey, from the vertices of its noisy lines.

    The estimate errs on the high side, the more so the fewer vertices there are, because too low an
    estimate would turn noise into grade breaks.
    """
    median_wiggle = np.median(wiggle)
    median = np.clip(np.median(np.abs(offset)), median_wiggle, 1.5 * median_wiggle)
    safety_factor = 1 + 2 / np.sqrt(len(wiggle))
    return float(median * (_MEDIAN_TO_DEVIATION * safety_factor))


def remove_noise(
    invert: Profile, tolerance: Floats, noise: Floats, tree: Tree, lines: Lines
) -> Profile:
    """Reduce the inverts to straight grades between their true grade breaks.

    Args:
        invert: The given inverts along the lines (m).
        tolerance: For each line, the size of the wiggles to ignore (m), or NaN to let the noise
            decide.
        noise: The standard deviation of each line's noise (m), from `estimate_noise`.
        tree: The tree, which shows which lines continue each other.
        lines: All lines.

    Returns:
        The inverts, with points only at the ends of lines and at grade breaks.
    """
    noise = np.fmin(noise, tolerance / _DEVIATIONS_IN_TOLERANCE)
    tolerance = np.nan_to_num(tolerance, nan=DEFAULT_TOLERANCE)
    simplified = invert.simplified(tolerance)
    is_noisy = (noise > _NOISE_WORTH_FITTING) & np.isfinite(invert.ends()).all(axis=1)
    if not is_noisy.any():
        return simplified

    # Sort the points of the noisy lines along their chains, from the downstream end up.
    chain, start_distance, direction = _find_chains(invert, noise, is_noisy, tree, lines)
    point = np.flatnonzero(is_noisy[invert.line])
    line = invert.line[point]
    distance = start_distance[line] + direction[line] * invert.chainage[point]
    order = np.lexsort((distance, chain[line]))
    point = point[order]
    line = line[order]

    is_kept = np.zeros(len(invert.value), bool)
    level = invert.value.copy()
    is_kept[point], level[point] = fit_grades(
        chain[line], distance[order], invert.value[point], noise[line], tolerance[line]
    )
    is_kept[invert.start[:-1]] = True  # every line keeps its first point and its last
    is_kept[invert.start[1:] - 1] = True
    return simplified.replaced(is_noisy, invert.with_value(level).only(is_kept))


def _find_chains(
    invert: Profile, noise: Floats, is_noisy: Bools, tree: Tree, lines: Lines
) -> tuple[Ints, Floats, Floats]:
    """Join noisy lines that carry straight on without a drop, as they are one pipe.

    Returns:
        For each line: its chain, the distance of its first vertex from the chain's downstream end
        (m), and a direction, which is 1 if its chainage grows upstream and −1 otherwise.
    """
    # These arrays are by run, which is a stretch of a line that flows one way.
    bottom_reach, upper, lower = tree.stretches(tree.run)
    line = tree.line[bottom_reach]
    next_reach = tree.parent[bottom_reach]
    next_line = tree.line[next_reach]
    enters_at_top = tree.upper[next_reach] == upper[tree.run[next_reach]]
    step = np.abs(invert.at(line, lower) - invert.at(next_line, tree.upper[next_reach]))
    has_one_run = np.bincount(line, minlength=len(lines)) == 1
    can_be_chained = has_one_run & is_noisy
    continues = (
        tree.carries_straight_on(lines)[bottom_reach]
        & enters_at_top
        & (step < _MAXIMUM_STEP_IN_CHAIN * noise[line])
        & can_be_chained[line]
        & can_be_chained[next_line]
    )

    next_in_chain = np.full(len(lines), -1)
    next_in_chain[line[continues]] = next_line[continues]
    direction = np.ones(len(lines))
    direction[line] = np.sign(upper - lower)
    length_with_gap = invert.length + _GAP_IN_CHAIN
    lower_end_distance = forest.downstream(next_in_chain, length_with_gap) - length_with_gap
    start_distance = lower_end_distance + np.where(direction < 0, invert.length, 0)
    return forest.roots(next_in_chain), start_distance, direction
