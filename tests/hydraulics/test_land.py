"""Land counted once, and the spacing that is measured on the map."""

import numpy as np
import pytest
from pytest import approx
from shapely.geometry import Polygon
from shapely.ops import unary_union

from subdrain.hydraulics import Drains, Settings, Terrain, assess
from subdrain.hydraulics.numerics.lines import Lines
from subdrain.hydraulics.topology.areas import served_land
from support.land import comb
from support.networks import plane, random_lines


def results(lines, **values):
    drains = Drains.of(lines, **values)
    terrain = Terrain.of(drains, ground=plane(100, 0.003, 0.003))
    return assess(drains, terrain, Settings(rate=1e-7, as_drawn=True))


@pytest.mark.parametrize("seed", range(6))
def test_the_area_is_that_of_the_union_of_the_strips_by_geos(seed):
    rng = np.random.default_rng(seed)
    lines, spacing, strips = np.array(random_lines(rng, 15)), rng.uniform(8, 70, 15), []
    for (top, foot), width in zip(lines, spacing):
        side = (top - foot)[::-1] * (1, -1) / np.hypot(*(top - foot)) * width / 2
        corners = top + side, foot + side, foot - side, top - side
        strips.append(Polygon(corners))
    land = served_land(Lines.of(lines), spacing, np.arange(15) == 0)
    assert land.ends()[:, 1].sum() == approx(unary_union(strips).area, rel=0.005)


def test_laterals_keep_their_strips_and_the_main_gets_the_rest():
    inflow = results(list(comb().values())).inflow / 1e-7
    assert inflow[1:] == approx([180 * 20] * 10, rel=1e-3)
    assert inflow[0] == approx(215 * 20 - 190 * 10, rel=0.005)


def test_a_spacing_wider_than_the_drains_lie_adds_no_land_between_them():
    lines = [[(x, 100), (x, 0)] for x in range(0, 91, 10)]
    assert results(lines, spacing=25).inflow.sum() / 1e-7 == approx((90 + 25) * 100, rel=1e-3)


@pytest.mark.parametrize("gap", [35, 60, 95])
def test_a_gap_between_systems_is_no_spacing(gap):
    xs = [0, 20, 40, 40 + gap, 60 + gap]
    assert results([[(x, 100), (x, 0)] for x in xs]).spacing == approx([20] * 5)


def test_blocks_keep_their_own_spacings():
    xs = [0, 12, 24, 36, 48, 78, 108, 138]
    assert results([[(x, 100), (x, 0)] for x in xs]).spacing == approx([12] * 5 + [30] * 3)


@pytest.mark.parametrize("in_pieces", [False, True])
def test_the_distance_between_mains_is_no_spacing(in_pieces):
    xs, lines = [95, 75, 55, 35, 0], []
    for y in (0, 90):
        main = [(x, y) for x in xs]
        lines += [[(x, y + 80), (x, y)] for x in xs[:-1]]
        lines += list(zip(main, main[1:])) if in_pieces else [main]
    assert results(lines).spacing == approx([20] * len(lines))
