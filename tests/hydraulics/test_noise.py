"""Surveyed inverts: the noise goes, and the pipe's true shape stays."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from subdrain.hydraulics import Drains, Settings, Terrain
from subdrain.hydraulics.findings import Kind
from subdrain.hydraulics.topology.problems import level_problems
from subdrain.hydraulics.topology.site import build_site


def surveyed(true, noise, step=3, seed=0, cuts=(240, 0), tolerance=np.nan):
    """A line along x, in pieces between the cuts, with its outlet at 0."""
    rng, lines = np.random.default_rng(seed), []
    for top, foot in zip(cuts, cuts[1:]):
        x = np.linspace(top, foot, round((top - foot) / step) + 1)
        lines.append(np.column_stack([x, 0 * x, true(x) + rng.normal(0, noise, len(x))]))
    drains = replace(Drains.of(lines), z_tolerance=np.full(len(lines), tolerance))
    return build_site(drains, Terrain(), Settings(outlets=np.zeros((1, 2))), water_needed=False)


def grades(site):
    upper, lower = site.segments.levels(site.invert)
    return (upper - lower) / site.segments.length


def sags(site):
    return [depth for found in level_problems(site).only([Kind.SAG]) for depth in found.value]


def straight(x):
    return 99 + 0.002 * x


def sagging(x):
    return straight(x) - 0.15 * np.clip(1 - np.abs(x - 120) / 18, 0, 1)


@pytest.mark.parametrize("noise, step", [(0.005, 1), (0.025, 3), (0.02, 10)])
@pytest.mark.parametrize("seed", range(8))
def test_a_noisy_straight_grade_comes_back_straight(seed, noise, step):
    assert grades(surveyed(straight, noise, step, seed)) == approx([0.002], abs=2e-4)


@pytest.mark.parametrize("seed", range(8))
def test_a_main_that_is_logged_in_short_pieces_keeps_one_grade(seed):
    site = surveyed(straight, 0.025, seed=seed, cuts=range(240, -1, -20))
    assert grades(site) == approx([0.002] * 12, abs=2e-4)


@pytest.mark.parametrize("seed", range(8))
def test_a_true_sag_stays(seed):
    assert sags(surveyed(sagging, 0.02, seed=seed)) == approx([0.15 - 0.002 * 18], abs=0.05)


def test_the_breaks_of_a_sparse_clean_line_are_no_noise():
    def rolling(x):
        return straight(x) + 0.2 * np.sin(x / 30)

    site, x = surveyed(rolling, 0, step=20), np.arange(0.0, 241, 20)
    assert site.invert.at(np.zeros(len(x), int), 240 - x) == approx(rolling(x), abs=0.01)


def test_a_given_tolerance_decides():
    assert not sags(surveyed(sagging, 0.01, tolerance=0.25))
    assert len(grades(surveyed(straight, 0.02, tolerance=0.001))) > 50
