"""The wet areas of subdrain:watertable, and what is to blame for them."""

import re
from collections import Counter

import numpy as np
import pytest
from pytest import approx

from support.boundaries import polygon
from support.layers import WEST, line, point
from support.plots import Plot, comb, parallel

pytestmark = pytest.mark.usefixtures("provider")


@pytest.mark.parametrize(
    ("blame", "main", "change"),
    [
        ("pipe", 44, {}),
        ("pipe", 200, {"DEPTH": 0.5}),
        ("outlet", 200, {"OUTLET_LEVEL": 100}),
        ("spacing", 200, {"K": 0.15}),
        ("soil", 200, {"K": 0.01}),
    ],
)
def test_what_is_to_blame(tmp_path, blame, main, change):
    result = comb(tmp_path, main).run(**change)
    assert result.rows("WET_AREAS")[0]["sd_blame"] == blame
    assert (result.named("d0")["sd_status"] == "overloaded") == (main == 44)


def test_a_sag_wets_the_land(tmp_path):
    plot = comb(tmp_path, ground=lambda x, y: 100)
    for row in plot.rows[1:]:
        row["wkt"] = (
            row["wkt"]
            .replace("LINESTRING ", "LINESTRING Z")
            .replace(",", " 98.95,")
            .replace(")", " 98.8)")
        )
    wet = []
    for sill in (98.72, 99.6):
        plot.rows[0]["wkt"] = line((150, 10, 98.8), (9, 10, 98.72), (5, 10, sill), (0, 10, 98.7))
        wet.append(plot.run(INVERT_SOURCE=2, Z_TOLERANCE=0, K=2))
    assert wet[0]["WET_AREA"] == 0
    assert wet[1].rows("WET_AREAS")[0]["sd_blame"] == "pipe"


def area_by(result, field="sd_blame"):
    """The wet hectares for each value of a field."""
    areas = Counter()
    for row in result.rows("WET_AREAS"):
        areas[row[field] or None] += row["sd_ha"]
    return areas


def test_a_small_main_comes_before_a_wide_spacing(tmp_path):
    """Twice the drains would only load the main more, and a wider one is not enough."""
    result = comb(tmp_path, 55).run(K=0.25)
    assert area_by(result)["pipe"] > 0.5 * result["WET_AREA"]
    assert area_by(result, "sd_blame2")["spacing"] > 0.5 * result["WET_AREA"]
    assert comb(tmp_path, 200).run(K=0.25)["WET_AREA"] > 0.3 * result["WET_AREA"]


def test_one_cure_that_is_enough_has_no_second(tmp_path):
    assert list(area_by(comb(tmp_path, 44).run(K=2), "sd_blame2")) == [None]


def test_a_patch_is_split_where_its_causes_differ(tmp_path):
    """The western drains stand in a flooded ditch, and the eastern ones are missing."""
    plot = parallel(tmp_path, OUTLET_LEVEL=99.9, K=2)
    del plot.rows[3:]
    plot.values["DITCHES"] = plot.vector([{"wkt": line((123, -10), (123, 130))}])
    result = plot.run(DITCH_LEVEL=98.8, K=0.3, OUTLET_LEVEL=99.9)
    x_of = {
        row["sd_blame"]: row["geometry"].centroid().asPoint().x() - WEST
        for row in reversed(result.rows("WET_AREAS"))
    }
    assert x_of["outlet"] < 45 and x_of["spacing"] > 70
    assert sum(area_by(result).values()) == approx(result["WET_AREA"])


def test_no_drains_are_advised_where_no_pipe_can_go(tmp_path):
    """East of x = 100 the land lies 0.5 m over the ditch, which leaves a pipe no cover."""
    plot = Plot(tmp_path, (200, 100), [], lambda x, y: np.interp(x, [90, 110], [100, 99]), K=0.3)
    ditch = plot.vector([{"wkt": line((-3, -10), (-3, 110))}])
    result = plot.run(DITCHES=ditch, DITCH_LEVEL=98.5)
    for row in result.rows("WET_AREAS"):
        box = row["geometry"].boundingBox()
        if row["sd_blame"] == "spacing":
            assert box.xMaximum() - WEST < 112
        else:
            assert row["sd_blame"] == "outlet" and "No pipe can lie" in row["sd_notes"]
            assert box.xMinimum() - WEST > 92
    assert area_by(result)["outlet"] == approx(0.95, abs=0.1)


def test_a_barrier_over_the_target_depth_is_the_soils_fault(tmp_path):
    assert list(area_by(comb(tmp_path).run(SOIL_DEPTH=0.4))) == ["soil"]


@pytest.mark.parametrize("shift", [0, 1, 2, 3])
def test_a_wet_strip_has_the_width_of_its_parabola_on_any_grid(tmp_path, shift):
    """Between ideal drains, H² = D² + R·x·(L − x)/k. Only the middle 6 m pass the target."""
    plot = parallel(tmp_path, K=0.5, SOIL_DEPTH=3, ENTRY_RADIUS=1)
    corners = [(0, 0), (120, 0), (120, 120), (0, 120)]
    far_speck = [(-20 + shift, -18), (-15, -18), (-15, -17.9)]  # This moves the grid.
    fields = plot.vector([{"wkt": polygon(corners)}, {"wkt": polygon(far_speck)}])
    target = 3 - np.sqrt(2**2 + 0.007 * 7 * 13 / 0.5)
    wet = plot.run(FIELDS=fields, TARGET_DEPTH=target)["WET_AREA"]
    assert wet == approx(6 * 6 * 120 / 1e4, rel=0.15)


def test_noise_in_the_dem_leaves_no_swarm_of_specks(tmp_path):
    rng = np.random.default_rng(0)
    plot = comb(tmp_path, ground=lambda x, y: 100 + 0.003 * (x + y) + rng.normal(0, 0.05, x.shape))
    result = plot.run(K=0.38, INVERT_SOURCE=3)
    parts = [
        part for row in result.rows("WET_AREAS") for part in row["geometry"].asGeometryCollection()
    ]
    assert 0 < len(result.rows("WET_AREAS")) < 12
    assert min(part.area() for part in parts) >= 15


@pytest.mark.parametrize("k", [0.1, 0.3])
def test_the_spacing_that_is_advised_dries_the_land(tmp_path, k):
    def laid_at(spacing):
        ideal = {"DEPTH": 1.1, "OUTLET_LEVEL": None, "DIAMETER": 80, "ENTRY_RADIUS": 0.04}
        plot = parallel(tmp_path, spacing, ground=lambda x, y: 100 + 0.003 * y, K=k, **ideal)
        return plot.run()

    (wet,) = laid_at(30).rows("WET_AREAS")
    advised = float(re.search(r"([\d.]+) m", wet["sd_notes"])[1])
    assert laid_at(advised)["WET_AREA"] < 0.05 * (6 * advised) ** 2 / 1e4
    assert laid_at(1.15 * advised)["WET_AREA"] > 0.2 * (6 * advised) ** 2 / 1e4


@pytest.mark.parametrize("soil_depth", [0.6, 0.7])
def test_drains_under_a_high_barrier_are_not_called_too_shallow(tmp_path, soil_depth):
    assert list(area_by(comb(tmp_path).run(SOIL_DEPTH=soil_depth))) == ["soil"]


def test_a_high_outlet_is_not_its_own_second_cause(tmp_path):
    largest = comb(tmp_path).run(OUTLET_LEVEL=100.2, K=0.25).rows("WET_AREAS")[0]
    assert (largest["sd_blame"], largest["sd_blame2"]) == ("outlet", "spacing")


def test_a_field_without_drains_is_judged_by_its_outlet(tmp_path):
    plot = Plot(tmp_path, (100, 100), [])
    outlet = plot.vector([{"wkt": point(0, 0)}])
    for way in ({}, {"OUTLETS": outlet}):
        assert list(area_by(plot.run(OUTLET_LEVEL=98, **way))) == ["spacing"]
        assert list(area_by(plot.run(OUTLET_LEVEL=99.6, **way))) == ["outlet"]
