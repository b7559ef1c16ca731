"""Graded inverts, checked against the ground's own formula at every metre."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from subdrain.hydraulics import Status
from subdrain.hydraulics.design.grading import Limits, grade
from subdrain.hydraulics.design.staking import check
from subdrain.hydraulics.topology.site import build_site
from support.networks import Network, plane, random_network, reference


def design(network, limits=None):
    limits = limits or Limits()
    site = build_site(*network.inputs(), water_needed=False)
    graded = grade(site, limits)
    return site, graded, check(site, graded, limits, 25.0)


def one_line(ground, length=300):
    return Network([[(length, 0), (0, 0)]], {}, ground, None, {"as_drawn": True})


def test_a_plane_with_enough_fall_gets_one_straight_grade_at_depth():
    network = reference("free")
    _, graded, checked = design(network)
    assert checked.breaks.tolist() == [0] * 7
    assert graded.lines.z == approx(network.ground(*graded.lines.xy.T) - 1.1, abs=1e-6)


@pytest.mark.parametrize("kind", ["free", "level", "adverse"])
@pytest.mark.parametrize("seed", range(6))
def test_limits_are_met_or_marked_on_rolling_ground(seed, kind):
    network = random_network(seed, kind)
    site, graded, checked = design(network)
    lines = graded.lines
    for run, line in enumerate(graded.line):
        along = np.append(np.arange(0, lines.length[run] - 0.5), lines.length[run])
        which = np.full(len(along), run)
        invert = lines.heights.at(which, along)
        depth = network.ground(*lines.point_at(which, along).T) - invert
        breach = max(0.7 + site.drains.diameter[line] - depth.min(), depth.max() - 1.8, 0)
        assert (-np.diff(invert) / np.diff(along)).min() > 0.001 - 1e-6
        assert checked.breach[run] == approx(breach, abs=0.012)
        assert checked.status[run] != Status.OK or breach < 0.02
    for run, point in enumerate(lines.end_points()[1::2][1:], 1):
        hits = site.pieces.within(point[None], 1e-6)
        main = hits.line != run
        under = lines.heights.at(hits.line[main], hits.chainage[main])
        assert lines.heights.ends()[run, 1] >= under.max() - 1e-4


def test_level_ground_too_long_for_its_grade_is_violated_as_little_as_can_be():
    _, graded, checked = design(one_line(plane(100, 0, 0), 1500))
    assert np.diff(graded.invert.ends()[0]) == approx(-1.5)
    worst = sum(found.value[0] for found in checked.findings)
    assert worst == approx(1.5 - (1.8 - 0.7 - 0.08), abs=0.011)


def test_a_narrow_ditch_is_passed_under_where_that_is_just_possible():
    def ground(x, y):
        return 100 + 0.004 * x - 0.98 * np.clip(1 - np.abs(x - 150) / 4, 0, 1)

    _, graded, checked = design(one_line(ground))
    assert checked.status.tolist() == [Status.OK]
    assert graded.invert.at(np.zeros(1, int), 150.0) <= ground(150, 0) - 0.78 + 0.01


def test_a_high_outlet_is_kept_and_the_lack_of_cover_is_staked():
    _, graded, checked = design(one_line(plane(100, 0.005, 0)), Limits(outlet_invert=99.5))
    stations = checked.stations
    assert graded.invert.ends()[0, 1] == approx(99.5)
    assert (checked.status[0], checked.breach[0]) == (Status.SHALLOW, approx(0.28))
    assert (stations.chainage[-1], stations.shallow[-1]) == approx((300, 0.28))


def test_a_main_in_pieces_is_graded_as_one_pipe():
    whole = one_line(lambda x, y: 100 + 0.002 * x + 0.2 * np.sin(x / 40))
    pieces = replace(whole, lines=[[(300, 0), (170, 0)], [(170, 0), (0, 0)]])
    one, (upper, lower) = design(whole)[1].invert, design(pieces)[1].invert.ends()
    assert upper[1] == approx(lower[0])
    assert [upper[0], lower[1]] == approx(one.ends()[0], abs=0.06)
