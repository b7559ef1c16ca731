"""Outlines of the positive part of a surface, and the land that a pipe can reach."""

import numpy as np
import pytest
from pytest import approx

from subdrain.hydraulics.design.reach import lowest_reachable_inverts
from subdrain.hydraulics.numerics.contours import outlines

X, Y = np.meshgrid(np.arange(-30, 30.5, 0.5), np.arange(-30, 30.5, 0.5))


def test_a_ring_has_its_area_and_a_small_hole_is_filled():
    radius = np.hypot(X, Y)
    ring = np.minimum(20 - radius, radius - 5)
    (polygon,) = outlines(ring, -30 - 30j, 0.5).polygons
    assert polygon.area == approx(np.pi * (20**2 - 5**2), rel=1e-3)
    (disc,) = outlines(ring, -30 - 30j, 0.5, minimum_area=100).polygons
    assert disc.area == approx(np.pi * 20**2, rel=1e-3)


@pytest.mark.parametrize("seed", range(5))
def test_the_outlines_of_noise_are_valid_and_apart(seed):
    noise = np.pad(np.random.default_rng(seed).normal(size=(15, 15)), 1, constant_values=-1)
    polygons = outlines(noise, 0j, 1.0).polygons
    assert all(polygon.is_valid for polygon in polygons)
    assert not any(
        one.intersects(other) for n, one in enumerate(polygons) for other in polygons[:n]
    )


def test_a_pipe_rises_at_its_grade_and_does_not_reach_behind_a_ridge():
    ground = np.array([[100, 100, 100, 101.5, 100, 100.0]])
    start = np.array([[98.5, *[np.inf] * 5]])
    lowest = lowest_reachable_inverts(start, ground - 1.8, ground - 0.8, rise=0.01)
    assert lowest[0] == approx([98.5, 98.51, 98.52, 99.7, np.inf, np.inf])
