"""subdrain:assess on clean input."""

import numpy as np
import pytest
from pytest import approx

from support.layers import SOUTH, WEST, Field, Log, line, point, run
from support.networks import REFERENCE


@pytest.mark.parametrize("name", REFERENCE)
def test_reference_networks(provider, tmp_path, name):
    field = Field(tmp_path, name)
    result, expected = field.run(), field.case["expected"].values()
    assert result.column("sd_q_ls") == approx(field.flows, rel=0.01)
    assert result.column("sd_v_ms") == approx([e["v_ms"] for e in expected], rel=0.03)
    assert result.column("sd_fill") == approx([e["fill"] for e in expected], abs=0.02)
    assert result["TOTAL_FLOW"] == approx(field.case["outflow_ls"]["swmm"], rel=0.01)
    assert result["NETWORKS"] == 1


def test_every_field_of_a_lateral_by_hand(field):
    row, design = field.run().named("L6"), 0.8 / 86400 * 0.7 / 1.6 * 200
    optimal = (design * 0.015 * 4 ** (5 / 3) / (np.pi * np.sqrt(0.004))) ** 0.375
    expected = {
        "sd_i": 0.004,
        "sd_i_gw": 0.004,
        "sd_case": 1,
        "sd_q0_ls": 1000 * design,
        "sd_dopt_mm": 1000 * optimal,
        "sd_dvel_mm": 1000 * np.sqrt(4 * design / np.pi / 0.15),
        "sd_z_m": 0.62,
        "sd_phi": 1.6,
        "sd_len_m": 200,
        "sd_space_m": 20,
        "sd_cover_m": 1.02,
        "sd_inv_up": 100.06,
        "sd_inv_dn": 99.26,
        "sd_net": 1,
        "sd_reverse": 0,
        "sd_d_mm": 80,
    }
    assert {name: row[name] for name in expected} == approx(expected, rel=1e-3)
    assert (row["sd_status"], row["sd_dn"], row["sd_notes"]) == ("ok", "80", None)
    assert field.run(CATALOGUE=1).named("L6")["sd_dn"] == "4 in"


def test_a_clean_run_warns_of_nothing_and_a_scratch_layer_has_aliases(field):
    result = field.run(REACHES=str(field.path(".shp")), OUTLET_POINTS=str(field.path(".gpkg")))
    assert result.log.warnings == []
    assert result["OUTPUT"].fields().field("sd_q_ls").alias() == "Flow (l/s)"


def test_all_invert_sources_agree(field):
    by_fields = field.with_inverts()
    for source in (by_fields, {"INVERT_SOURCE": 2}):
        assert field.run(DEM=None, **source).column("sd_q_ls") == approx(field.flows, rel=0.01)


def test_all_water_table_sources_agree(field):
    sources = (
        {"GROUNDWATER": field.raster(lambda x, y: 0.4), "GROUNDWATER_KIND": 1},
        {
            "GROUNDWATER": field.raster(lambda x, y: -40),
            "GROUNDWATER_KIND": 1,
            "GROUNDWATER_SCALE": -0.01,
        },
        {"GROUNDWATER": None, "GROUNDWATER_DEPTH": 0.4},
        {"K": 5, "K_RASTER": field.raster(lambda x, y: 0.8)},
    )
    for source in sources:
        assert field.run(**source).column("sd_q_ls") == approx(field.flows, rel=0.01)


def test_a_drainage_rate_gives_rate_times_area(field):
    field.rows[0]["holes"] = "no"
    result = field.run(DRAINAGE_RATE=8.64, PERFORATED_FIELD="holes", OUTLET_POINTS="memory:")
    assert result["TOTAL_FLOW"] == approx(1e-4 * 6 * 200 * 20)
    assert result.column("sd_area_ha", "OUTLET_POINTS") == approx([2.4])
    assert "Water table (GROUNDWATER) is not used" in result.log.warnings[0]


def test_resistance_comes_from_hooghoudt_and_the_measured_spacing(field):
    result = field.run(PHI=None, BARRIER_DEPTH=0)
    assert result.column("sd_phi") == approx([20 / (4 * 0.7)] * 7, rel=1e-3)
    assert "median spacing of 20.0 m" in result.named("main")["sd_notes"]


def test_the_published_method_logs_both_totals(field):
    result = field.run(METHOD=1)
    flows, own = result.column("sd_q_ls"), result.column("sd_qin_ls")
    assert flows[0] == approx(sum(own))
    assert result["TOTAL_FLOW"] < 0.85 * field.flows[0]
    assert any("network method gives 5.1" in text for text in result.log.lines)


def test_reaches_are_drawn_downstream_and_add_up(field):
    field.rows[0]["wkt"] = line((0, 0), (140, 0))
    result = field.run(REACHES="memory:", OUTLET_POINTS="memory:")
    mains = [row for row in result.rows("REACHES") if row["name"] == "main"]
    assert [row["sd_len_m"] for row in mains] == approx([20] * 7)
    assert all(np.diff([v.x() for v in row["geometry"].vertices()]) < 0 for row in mains)
    assert sum(result.column("sd_qin_ls", "REACHES")) == approx(result["TOTAL_FLOW"])
    (outlet,) = result.rows("OUTLET_POINTS")
    assert tuple(outlet["geometry"].asPoint()) == approx((WEST, SOUTH), abs=1e-6)
    assert (outlet["sd_q_ls"], outlet["sd_len_m"]) == approx((result["TOTAL_FLOW"], 1340))
    assert result.named("main")["sd_reverse"] == 1
    assert "guessed to be at 500000.0, 5700000.0" in result.log.lines[0]


def test_an_outlet_point_brings_its_own_level_in_its_own_crs(provider, tmp_path):
    field = Field(tmp_path, "drowned")
    field.rows[0]["wkt"] = line((0, 0), (140, 0))
    outlets = field.vector([{"wkt": point(-1, 1), "level": "99,2"}], epsg=4326)
    result = field.run(OUTLETS=outlets, OUTLET_LEVEL=None, OUTLET_LEVEL_FIELD="level", DIRECTION=1)
    assert result.column("sd_q_ls") == approx(field.flows, rel=0.01)


def test_an_outlet_at_the_top_is_obeyed_with_a_warning(field):
    result = field.run(OUTLETS=field.vector([{"wkt": point(120, 200)}]))
    assert result.named("L6")["sd_reverse"] == 1
    assert any("lower than the outlet" in text for text in result.log.warnings)


def test_a_guessed_outlet_with_much_uphill_is_warned_of(field):
    valley = field.raster(lambda x, y: 100 + 0.02 * x - 0.001 * y)
    result = field.run(DEM=valley, GROUNDWATER=None, GROUNDWATER_DEPTH=0.4)
    assert any("runs uphill to the outlet at 500000.0" in text for text in result.log.warnings)


def test_grain_size_sets_the_least_velocity(field):
    fine, coarse = (field.run(GRAIN_SIZE=size, SOLIDS=1).named("L6") for size in (0.01, 1))
    settling, factor = 0.1214, 8 * 9.81 * 0.015**2 / 0.02 ** (1 / 3)
    least = 1.88 * (9.81 * 0.08 * settling * 0.0165 / factor) ** (1 / 3)
    assert (fine["sd_status"], coarse["sd_status"]) == ("ok", "silting")
    assert f"{least:.2f} m/s" in coarse["sd_notes"]


def test_a_second_run_replaces_only_its_own_fields(field):
    field.rows[0].update(SD_Q_LS="old", sd_mine=3)
    first = field.run()
    second = field.run(INPUT=first["OUTPUT"], K=0.4)
    assert second["OUTPUT"].fields().names() == first["OUTPUT"].fields().names()
    assert second.named("main")["sd_mine"] == 3
    assert "SD_Q_LS" not in second.rows()[0]
    assert second.named("main")["sd_q_ls"] < 0.6 * first.named("main")["sd_q_ls"]


def test_cancel_writes_nothing(field):
    output = field.path(".gpkg")
    assert field.run(log=Log(cancel_at=30), OUTPUT=str(output)).outputs == {}
    assert not output.exists()


def test_the_example_has_every_common_verdict(farm):
    result = run("assess", farm)
    assert set(result.column("sd_status")) == {
        "ok",
        "overloaded",
        "backwater",
        "silting",
        "adverse",
        "dry",
    }
    assert result["NETWORKS"] == 3
    assert result["FLAGGED"] == sum(status != "ok" for status in result.column("sd_status"))
