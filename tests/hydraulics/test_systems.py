"""Systems that touch, and mains with an outlet at each end, on synthetic land."""

import numpy as np
import pytest
from pytest import approx

from subdrain.hydraulics.findings import Kind
from support.land import trench
from support.layouts import site_of

WEST_DITCH = [(0, -500), (0, 500)]
EAST_DITCH = [(300, -500), (300, 500)]
XS = range(30, 251, 20)


def level(x, y):
    return 100 + 0 * x


def plane(x, y):
    """The land falls to the north, against the laterals of the southern system."""
    return 100 + 0.001 * x - 0.001 * y


def comb(y, tip_y, xs=XS, in_pieces=False, own_tips=None):
    """A main along `y` that ends at x = 0, and its laterals. `own_tips` moves the tips of some."""
    stations = [*xs[::-1], 0] if in_pieces else [xs[-1], 0]
    main = [[(upper, y), (lower, y)] for upper, lower in zip(stations, stations[1:])]
    return main + [[(x, (own_tips or {}).get(x, tip_y)), (x, y)] for x in xs]


def systems(touch, in_pieces=False, x=130):
    """Systems from south to north, each of which touches the next at this x."""
    south = comb(0, 110, XS, in_pieces, {x: 120})
    if touch == "main":
        return [south, comb(120, 220, range(40, 261, 20), in_pieces)]
    if touch == "junction":
        return [south, comb(120, 220, XS, in_pieces)]
    if touch == "tip":
        return [south, comb(220, 120, XS, in_pieces)]
    if touch == "lateral":  # the northern main runs north and then west, with laterals to its west
        corners = [(280, 120), (280, 140), (280, 160), (280, 180), (280, 200), (0, 200)]
        main = [list(pair) for pair in zip(corners, corners[1:])] if in_pieces else [corners]
        return [south, main + [[(20, y), (280, y)] for y in (120, 140, 160, 180)]]
    return [south, comb(120, 230, XS, in_pieces, {x: 240}), comb(240, 340, XS, in_pieces)]


def drawn(parts, direction):
    lines = [points for part in parts for points in part]
    rng = np.random.default_rng(0)
    return [points[:: -1 if rng.random() < direction else 1] for points in lines]


def length_of(lines):
    return sum(np.hypot(*np.diff(points, axis=0).T).sum() for points in lines)


def drained_lengths(site):
    return np.bincount(site.tree.network, site.tree.length).tolist()


def outlets(site):
    return site.tree.outlets.xy.round().tolist()


def doubts(site):
    return [found.kind for found in site.findings.only([Kind.OUTLET_IN_DOUBT, Kind.SYSTEMS_TOUCH])]


TOUCHES = ["main", "junction", "tip", "lateral", "three"]


@pytest.mark.parametrize("shown_by", ["drawn ditch", "DEM", "points"])
@pytest.mark.parametrize("in_pieces", [False, True])
@pytest.mark.parametrize("touch", TOUCHES)
def test_systems_that_touch_each_carry_their_own_water(touch, in_pieces, shown_by):
    for x, direction in ((130, 0), (30, 1), (250, 0.5)):
        parts = systems(touch, in_pieces, x)
        ends = [list(point) for part in parts for line in part for point in line if point[0] == 0]
        site = site_of(
            drawn(parts, direction),
            lambda x, y: plane(x, y) - trench(x, 0, 1.5 * (shown_by == "DEM")),
            ditches=[WEST_DITCH] if shown_by == "drawn ditch" else [],
            outlets=ends if shown_by == "points" else (),
        )
        assert outlets(site) == ends
        assert drained_lengths(site) == approx([length_of(part) for part in parts])
        assert doubts(site) == []


@pytest.mark.parametrize("points", [(), [(0, 0)]])
@pytest.mark.parametrize("in_pieces", [False, True])
@pytest.mark.parametrize("touch", TOUCHES)
def test_systems_that_touch_are_warned_of_if_nothing_shows_both_outlets(touch, in_pieces, points):
    site = site_of(drawn(systems(touch, in_pieces), 0.5), plane, outlets=points)
    (found,) = site.findings.only([Kind.SYSTEMS_TOUCH])
    places = site.drains.lines.point_at(found.line, found.chainage).round().tolist()
    assert places == ([[130, 120], [130, 240]] if touch == "three" else [[130, 120]])


@pytest.mark.parametrize("fall", [1, -1])
def test_a_lateral_with_siblings_at_both_ends_drains_to_the_lower(fall):
    south = comb(0, 110, own_tips={130: 120})
    north = comb(120, 10, range(40, 261, 20))
    site = site_of(south + north, lambda x, y: 100 + fall * 0.002 * y, [WEST_DITCH])
    moved = 0 if fall > 0 else 120
    assert drained_lengths(site) == approx([length_of(south) - moved, length_of(north) + moved])


def test_a_wider_pipe_among_the_laterals_is_a_main_and_no_fault():
    south, north = systems("main")
    diameter = [0.15 if points[0] == (130, 120) else 0.08 for points in south + north]
    site = site_of(south + north, plane, outlets=[(0, 0)], diameter=diameter)
    assert doubts(site) == []


@pytest.mark.parametrize("in_dem", [False, True])
@pytest.mark.parametrize("main_reaches_ditch", [False, True])
def test_tips_along_a_boundary_ditch_are_no_outlets(main_reaches_ditch, in_dem):
    def ground(x, y):
        ditches = np.maximum(trench(y, 111, 1.5), trench(x, 0, 1.5) * main_reaches_ditch)
        return 100 + 0.001 * x - ditches * in_dem

    ditches = [[(-9, 111), (300, 111)], WEST_DITCH][: 1 + main_reaches_ditch]
    site = site_of(comb(0, 110), ground, [] if in_dem else ditches)
    assert (outlets(site), doubts(site)) == ([[0, 0]], [])


def test_one_tip_in_a_ditch_puts_the_outlet_pipe_in_doubt_without_replacing_it():
    site = site_of(comb(0, 110, own_tips={130: 125}), level, [[(0, 126), (300, 126)]])
    assert (outlets(site), doubts(site)) == ([[0, 0]], [Kind.OUTLET_IN_DOUBT])


def between_ditches(in_pieces=False):
    return [*comb(0, 110, in_pieces=in_pieces), [(300, 0), (250, 0)]]


def test_a_top_end_that_rises_towards_a_ditch_is_no_outlet():
    site = site_of(between_ditches(), lambda x, y: 100 + 0.002 * x, [WEST_DITCH, EAST_DITCH])
    assert (outlets(site), doubts(site)) == ([[0, 0]], [])


@pytest.mark.parametrize("shown_by", ["drawn ditch", "DEM", "points"])
@pytest.mark.parametrize("in_pieces", [False, True])
@pytest.mark.parametrize("high_point", [80, 220, None])
def test_a_main_with_two_outlets_divides_at_its_high_point(high_point, in_pieces, shown_by):
    def ground(x, y):
        ditches = (trench(x, 0, 1.5) + trench(x, 300, 1.5)) * (shown_by == "DEM")
        return (100 - 0.003 * np.abs(x - high_point) if high_point else level(x, y)) - ditches

    site = site_of(
        drawn([between_ditches(in_pieces)], 0.5),
        ground,
        ditches=[WEST_DITCH, EAST_DITCH] if shown_by == "drawn ditch" else [],
        outlets=[(0, 0), (300, 0)] if shown_by == "points" else (),
    )
    assert (outlets(site), doubts(site)) == ([[0, 0], [300, 0]], [])
    (found,) = site.findings.only([Kind.DIVIDE])
    places = site.drains.lines.point_at(found.line, found.chainage)
    assert places[:, 0] == approx(high_point or 150, abs=2)


def test_surveyed_inverts_show_the_high_point_under_level_ground():
    main = [(0, 0, 98.7), (83, 0, 99), (300, 0, 98.5)]
    site = site_of([main], level, outlets=[(0, 0), (300, 0)])
    assert drained_lengths(site) == approx([83, 217], abs=0.01)


def test_a_main_over_a_high_point_is_in_doubt_without_ditches():
    site = site_of(between_ditches(), lambda x, y: 100 - 0.003 * np.abs(x - 220))
    assert doubts(site) == [Kind.OUTLET_IN_DOUBT]
