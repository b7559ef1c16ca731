"""Backwater and silting, the rate that a sizing implies, and inlets."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsProcessingException

from support.engines import epanet_outflow, swmm_outflow
from support.layers import Field, line, point, run


def test_laterals_behind_a_narrow_main_have_backwater_and_name_it(field):
    field.rows[0]["d"] = 65.0
    result = field.run()
    held = [row for row in result.rows()[1:] if row["sd_qin_ls"] < 0.8 * row["sd_q0_ls"]]
    assert result.named("main")["sd_status"] == "overloaded"
    assert [row["sd_status"] for row in held] == ["backwater"] * 6
    assert all("backwater from main keeps it full" in row["sd_notes"] for row in held)


def test_pressure_that_reaches_the_ground_is_backwater(field):
    field.rows[0]["d"] = 65.0
    row = field.run(DRAINAGE_RATE=15).named("L6")
    assert (row["sd_status"], "above the ground" in row["sd_notes"]) == ("backwater", True)


@pytest.mark.parametrize("level", [99.3, 99.7, 100.0])
def test_a_high_ditch_alone_is_no_backwater(field, level):
    result = field.run(OUTLET_LEVEL=level)
    assert "backwater" not in result.column("sd_status")
    assert all(row["sd_notes"] for row in result.rows() if row["sd_q_ls"] < 0.8 * row["sd_q0_ls"])


def lateral(field, *levels, **changes):
    drain = field.vector([{"wkt": line(*((x, 0, z) for x, z in levels))}])
    values = {
        "INPUT": drain,
        "INVERT_SOURCE": 2,
        "DIAMETER": 101.6,
        "SPACING": 15,
        "DRAINAGE_RATE": 5,
    }
    return run("assess", values | changes).rows()[0]


@pytest.mark.parametrize("grade, status", [(0.0008, "ok"), (0.0006, "silting")])
def test_four_inch_pipe_is_clean_from_the_grade_of_the_extension_tables(field, grade, status):
    row = lateral(field, (200, 99 + 200 * grade), (0, 99))
    assert (row["sd_status"], row["sd_silt_m"]) == (status, approx(200))
    assert ("kept clean" if status == "ok" else "grade of 0.07%") in row["sd_notes"]


def test_a_good_grade_does_not_clean_a_pipe_under_backwater(field):
    assert lateral(field, (200, 99.4), (0, 99), OUTLET_LEVEL=99.2)["sd_status"] == "silting"


@pytest.mark.parametrize("level_part, status", [(15, "ok"), (25, "silting"), (190, "silting")])
def test_over_a_tenth_that_is_not_kept_clean_is_silting(field, level_part, status):
    assert lateral(field, (200, 100), (200 - level_part, 100), (0, 99))["sd_status"] == status


def test_a_tapered_line_with_tributaries_is_not_ok(field):
    result = field.run("taper")
    assert result.named("main")["sd_status"] == "overloaded"
    assert "drains that join it" in result.named("main")["sd_notes"]


def test_pipes_are_sized_on_their_laid_grade(flat):
    dem = flat.raster(lambda x, y: 100 + 0.001 * (x + y))
    flat.rows = [flat.rows[0] | {"wkt": line((55, 0), (0, 0))}, *flat.rows[1:3]]
    for row in flat.run("size", DEM=dem, DRAINAGE_RATE=25).rows():
        width = row["sd_d_mm"] / 1000
        assert (
            row["sd_q0_ls"]
            <= 1000 * np.pi / 4 ** (5 / 3) * width ** (8 / 3) * 0.001**0.5 / 0.015 * 1.002
        )


def test_a_higher_ditch_never_gives_smaller_pipes(field):
    runs = [field.run("size", OUTLET_LEVEL=level) for level in (None, 99.2, 99.7, 100.2, 101)]
    free, *others = (np.dot(r.column("sd_d_mm"), r.column("sd_len_m")) for r in runs)
    assert min(others) >= free - 1e-6
    assert "overloaded" not in field.run(INPUT=runs[3]["OUTPUT"], DIAMETER_FIELD=None).column(
        "sd_status"
    )


@pytest.mark.parametrize("k, warned", [(0.8, False), (0.05, True), (4, True)])
def test_sizing_states_the_rate_that_it_implies(field, k, warned):
    field.rows[0]["holes"] = 0
    result = field.run(
        "size",
        K=k,
        PHI=2,
        PERFORATED_FIELD="holes",
        OUTLET_POINTS="memory:",
        REPORT=str(field.path(".html")),
    )
    rate = 1000 * k * 0.7 / 2 / 20
    assert result.column("sd_rate", "OUTLET_POINTS") == approx([rate], rel=1e-3)
    for text in (" ".join(result.log.lines), Path(result["REPORT"]).read_text()):
        assert f"sized for {rate:.1f} mm/day over 2.40 ha" in text
    assert any("practice is 3 to 30" in text for text in result.log.warnings) == warned


def test_cover_that_a_larger_pipe_loses_is_a_warning(field):
    graded = field.run("grade", DEPTH=0.8, DIAMETER_FIELD=None)
    warnings = field.run("size", INPUT=graded["OUTPUT"], K=2).log.warnings
    assert warnings[0].startswith('Defect in "main": It lacks 0.0') and "MIN_COVER" in warnings[-1]
    assert field.run("size").log.warnings == []


def inlet(field, x=61, y=100, flow=3.0):
    return {
        "INLETS": field.vector([{"wkt": point(x, y), "q": flow}], epsg=4326),
        "INLET_FLOW_FIELD": "q",
        "DRAINAGE_RATE": 5,
        "GROUNDWATER": None,
    }


@pytest.mark.parametrize("method", [0, 1])
def test_an_inlet_adds_its_flow_from_its_place_down(field, method):
    dry, wet = (field.run(METHOD=method, **inlet(field, flow=flow)) for flow in (0.0, 3.0))
    assert np.subtract(wet.column("sd_q_ls"), dry.column("sd_q_ls")) == approx(
        [3, 0, 0, 3, 0, 0, 0], abs=1e-9
    )
    assert "An inlet brings 3 l/s at 500060.0, 5700100.0" in wet.named("L3")["sd_notes"]


def test_sizing_widens_the_pipe_below_an_inlet_only(field):
    result = field.run("size", REPORT=str(field.path(".html")), **inlet(field))
    pieces = [(row["sd_dn"], row["sd_len_m"]) for row in result.rows() if row["name"] == "L3"]
    assert pieces == [("50", approx(100, abs=5.1)), ("125", approx(100, abs=5.1))]
    assert "inlets bring 3.000 l/s" in Path(result["REPORT"]).read_text()
    assert result.log.warnings == []


@pytest.mark.parametrize("form, outflow", enumerate([swmm_outflow, epanet_outflow]))
def test_both_exports_have_the_inlets(provider, tmp_path, form, outflow):
    field = Field(tmp_path, "drowned")
    result = field.run(
        "export", FORMAT=form, OUTPUT=str(field.path(".inp")), **inlet(field, flow=1.0)
    )
    assert outflow(result["OUTPUT"]) == approx(1 + 5 * 25600 / 86400, rel=0.005)


def test_inlets_that_cannot_be_used_are_not_dropped_in_silence(field):
    with pytest.raises(QgsProcessingException, match=r"\(INLET_FLOW\): .*has no flow"):
        field.run(**inlet(field, flow=None))
    with pytest.raises(QgsProcessingException, match=r"\(INLETS\): .*within 10 m"):
        field.run(**inlet(field, y=-15))
    field.rows[3]["d"] = -1.0
    assert "3 l/s are left out" in field.run(**inlet(field)).log.warnings[0]


def test_a_wide_measured_spacing_is_warned_of(field):
    field.rows = [field.rows[1], field.rows[5]]
    assert "give Drain spacing (SPACING)" in field.run(PHI=None).log.warnings[0]
