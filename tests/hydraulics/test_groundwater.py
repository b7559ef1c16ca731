"""The water table in the core alone, against Hooghoudt, Glover and Dumm, and its own balance."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from shapely.geometry import box

from subdrain.hydraulics import Drains, Settings, Terrain
from subdrain.hydraulics.drains import Ditches
from subdrain.hydraulics.groundwater.causes import Cause
from subdrain.hydraulics.groundwater.conditions import Conditions
from subdrain.hydraulics.groundwater.drain_flows import assess_with
from subdrain.hydraulics.groundwater.fields import build_field
from subdrain.hydraulics.groundwater.hollow_list import list_hollows
from subdrain.hydraulics.groundwater.land import Drainage, land_around, separate
from subdrain.hydraulics.groundwater.water_table import WaterTable
from subdrain.hydraulics.groundwater.wet_areas import wet_areas
from subdrain.hydraulics.soil import equivalent_depth
from subdrain.hydraulics.topology.site import build_site
from support.land import comb
from support.networks import DAY, plane

LEVEL = plane(100, 0, 0)
PARALLEL = [[(x, 120), (x, 0)] for x in range(10, 120, 20)]


def solved(drains, ground, settings, land=None, mm_a_day=7.0, target=0.5):
    site = build_site(drains, Terrain.of(drains, ground=ground), settings, water_needed=False)
    drainage, k = Drainage.of(site), drains.conductivity[0]
    maps = lambda xy: ground(*xy.T), lambda xy: np.full(len(xy), k)
    land = land or land_around(drainage)
    conditions = Conditions(land, 4.0, mm_a_day / 1000 / DAY, 0.05, target, *maps)
    conditions = replace(conditions, barrier_depth=settings.barrier_depth)
    (field,) = separate(land, drainage)
    return site, WaterTable(build_field(field, drainage, conditions), conditions)


def between_full_drains(k, level, barrier, radius, **conditions):
    drains = Drains.of(PARALLEL, diameter=0.3, depth=1.4, conductivity=k / DAY, spacing=20)
    settings = Settings(
        as_drawn=True, outlet_level=level, barrier_depth=barrier, entry_radius=radius
    )
    return solved(drains, LEVEL, settings, box(0, 0, 120, 120), **conditions)[1]


@pytest.mark.parametrize(("barrier", "k"), [(0.5, 1.0), (10, 0.5)])
def test_the_crest_is_hooghoudts(barrier, k):
    table = between_full_drains(k, 99, barrier, 0.05)
    d = equivalent_depth(barrier, 20, 0.05) + 0.4
    crest = np.roots([4 * k, 8 * k * d, -0.007 * 20**2]).max()
    assert table.level.max() - 99 == approx(crest, rel=0.03)


def test_a_small_head_falls_as_glover_and_dumm_say():
    table = between_full_drains(0.2, 99.9, 1.6, 1.0, mm_a_day=0.1, target=0.06)
    reaction = np.pi**2 * 0.2 * 2.95 / (0.05 * 20**2)
    days = np.log(4 / np.pi * 0.1 / 0.04) / reaction
    assert table.recession().time.max() / DAY == approx(days, rel=0.05)


def test_a_choked_main_leaves_wet_land_and_the_water_balances():
    drains = Drains.of(list(comb().values()), diameter=0.044)
    site, table = solved(drains, plane(100, 0.002, 0.003), Settings(as_drawn=True))
    balance = table.balance
    assert table.has_converged
    assert balance.drains + balance.runoff == approx(balance.recharge, rel=1e-3)
    assert assess_with(site, [table]).networks.flow.sum() == approx(balance.drains, rel=1e-3)
    assert max(wet_areas(table), key=lambda wet: wet.area).cause == Cause.PIPE_FULL
    assert (table.midway >= table.level).all()


def test_a_pothole_beside_a_ditch_ponds_without_drains():
    def ground(xy):
        radius = np.hypot(xy[:, 0] - 80, xy[:, 1] - 60)
        return 100 - 1.2 * np.maximum(1 - radius / 30, 0) - 0.002 * np.maximum(radius - 30, 0)

    def conductivity(xy):
        return np.full(len(xy), 0.1 / DAY)

    ditch_lines = Drains.of([[(-2, -10), (-2, 130)]] * 2).lines
    conditions = Conditions(box(0, 0, 120, 120), 4.0, 0.007 / DAY, 0.05, 0.5, ground, conductivity)
    conditions = replace(conditions, ditches=Ditches(ditch_lines, level=np.full(2, 98.5)))
    (field,) = separate(conditions.land, None)
    table = WaterTable(build_field(field, None, conditions), conditions)
    (hollow,) = list_hollows(table)
    assert hollow.pond_depth == approx(1.2, abs=0.12)  # The cells miss the tip of the cone.
    assert table.balance.ditches + table.balance.runoff == approx(0.007 / DAY * 120**2, rel=1e-3)
    areas = wet_areas(table)
    assert sum(wet.area for wet in areas) == approx(table.wet_land.area)
    assert {wet.cause for wet in areas} == {Cause.SPACING_GAP, Cause.OUTLET_OUT_OF_REACH}
    assert np.isfinite(table.recession().time).all()
