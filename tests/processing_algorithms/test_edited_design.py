"""An edited design keeps its outlets and has one size for each pipe, and designing mends it."""

import shutil

import numpy as np
import pytest
from osgeo import gdal
from pytest import approx

from support.designs import PlaneDesign, defects_in
from support.editing import editable, saved, split
from support.layers import line, point, run
from support.outside import ROOT


@pytest.fixture
def design(provider, tmp_path):
    return PlaneDesign(tmp_path)


def outlets_of(result):
    points = [row["geometry"].asPoint() for row in result.rows("OUTLET_POINTS")]
    return [(round(each.x() - 500_000, 1), round(each.y() - 5_700_000, 1)) for each in points]


@pytest.mark.parametrize("step", ["assess", "size", "design"])
def test_reversing_lines_changes_nothing(design, step):
    before = design.run(step, DITCHES=design.ditch, DITCH_LEVEL=98.5)
    for row in (design.last_piece, *design.named("L3")):
        row["xyz"] = row["xyz"][::-1]
    after = design.run(step, DITCHES=design.ditch, DITCH_LEVEL=98.5, OUTLET_POINTS="memory:")
    assert (outlets_of(after), after.log.warnings) == ([(0, 0)], [])
    assert sorted(after.column("sd_q_ls")) == approx(sorted(before.column("sd_q_ls")))


@pytest.mark.parametrize("suffix", [".gpkg", ".shp"])
@pytest.mark.parametrize(
    ("given", "invert"), [({"DITCH_LEVEL": 98.9}, 99.05), ({"OUTLET_INVERT": 99.1}, 99.1)]
)
def test_designing_again_keeps_the_outlets_level(provider, tmp_path, suffix, given, invert):
    design = PlaneDesign(tmp_path, **given)
    for step in ("assess", "checklayout", "size", "grade", "design"):
        design.rows = editable(design.run(step, suffix)["OUTPUT"])
    assert design.last_piece["xyz"][-1, 2] == approx(invert, abs=1e-3)


def test_designing_again_keeps_the_depth_and_the_catalogue(provider, tmp_path):
    design = PlaneDesign(tmp_path, DEPTH=1.3, CATALOGUE=1)
    again = design.run("design")
    for column in ("sd_dn", "sd_cut_m"):
        assert again.column(column) == approx(design.result.column(column), abs=0.02)
    assert again.log.warnings == []
    assert "another catalogue" in design.run("design", CATALOGUE=0).log.warnings[0]


def test_an_outlet_that_moves_far_loses_its_level_with_a_warning(design):
    marked = design.field.vector([{"wkt": point(215, 0)}])
    assert any(
        "does not keep" in text for text in design.run("design", OUTLETS=marked).log.warnings
    )


def test_an_outlet_that_an_assessment_has_accepted_is_known_to_the_next_step(design):
    design.last_piece["xyz"][-1, 0] = -3
    assert design.run("stakeout")["FLAGGED"] == 1
    assessed = design.run("assess", DITCHES=design.ditch, DITCH_LEVEL=98.5)
    assert defects_in(assessed) == defects_in(design.field.run("stakeout", assessed)) == []


def test_a_design_whose_diameters_were_deleted_still_has_its_sizes(design):
    design.rows = [
        {name: cell for name, cell in row.items() if name != "sd_d_mm"} for row in design.rows
    ]
    assert design.run("assess").column("sd_d_mm") == design.result.column("sd_d_mm")


def test_a_flood_that_was_sized_for_is_not_remembered(design):
    assert set(design.run("size", OUTLET_LEVEL=99.4).column("sd_out_lev")) == {98.5}


@pytest.mark.parametrize("crs", ["EPSG:4326", "+proj=tmerc +lon_0=26.5 +datum=WGS84 +units=ft"])
def test_the_outlet_is_known_in_another_crs(design, crs):
    moved = str(design.field.path(".gpkg"))
    gdal.VectorTranslate(moved, saved(design.field, design.rows), dstSRS=crs)
    again = design.field.run("design", INPUT=moved, OUTPUT=str(design.field.path(".gpkg")))
    back = str(design.field.path(".gpkg"))
    gdal.VectorTranslate(back, again["OUTPUT"], dstSRS="EPSG:32635")
    assert defects_in(again) == defects_in(design.field.run("assess", INPUT=back)) == []
    assert set(again.column("sd_out_lev")) == {98.5}


def test_designed_systems_that_touch_keep_their_own_water(design):
    upper = [row | {"xyz": row["xyz"] + (0, 180, 0.36)} for row in design.named("main")]
    design.rows += [row | {"sd_out_y": row["sd_out_y"] + 180, "sd_net": 2} for row in upper]
    result = design.run("assess", OUTLET_POINTS="memory:")
    assert result.column("sd_q_ls", "OUTLET_POINTS") == approx([design.result["TOTAL_FLOW"], 0])
    assert defects_in(result) == []


def sizes_of_lateral(design, **values):
    """Return the lateral's size as assessed, having checked that it is staked so."""
    assessed = design.run("assess", **values).named("L5")
    runs = design.run("stakeout", **values).rows("RUNS")
    assert [row["sd_dn"] for row in runs if row["sd_source"] == "L5"] == [assessed["sd_dn"]]
    return assessed["sd_dn"], assessed["sd_d_mm"]


@pytest.mark.parametrize(
    ("edit", "size"),
    [
        ({"sd_d_mm": 144.0}, ("160", 144)),
        ({"sd_dn": "160"}, ("160", 144)),
        ({"sd_dn": "DN 160"}, ("160", 144)),
        ({"sd_dn": "160", "sd_d_mm": 144.0}, ("160", 144)),
        ({"sd_dn": "160", "sd_d_mm": None}, ("160", 144)),
        ({"sd_dn": None, "sd_d_mm": 144.0}, ("160", 144)),
        ({"sd_d_mm": 160.0}, ("ID 160", 160)),
        ({"sd_dn": "PVC 110", "sd_d_mm": 103.6}, ("PVC 110", 103.6)),
    ],
)
def test_the_field_that_was_edited_wins(design, edit, size):
    design.named("L5")[0].update(edit)
    assert sizes_of_lateral(design) == size
    assert design.defects() == []


@pytest.mark.parametrize("edit", [{"sd_dn": "wide"}, {"sd_dn": "160", "sd_d_mm": 91.0}])
def test_a_size_that_cannot_be_decided_stays_a_defect(design, edit):
    design.named("L5")[0].update(edit)
    for step in ("assess", "grade"):
        design.rows = editable(design.run(step)["OUTPUT"])
        (message,) = design.defects()
        assert message.startswith('Defect in "L5"') and "is unclear" in message


def test_a_second_edit_of_the_other_field_wins_in_turn(design):
    design.named("L5")[0]["sd_dn"] = "160"
    design.rows = editable(design.run("assess")["OUTPUT"])
    design.named("L5")[0]["sd_d_mm"] = 91.0
    assert sizes_of_lateral(design) == ("100", 91)


def test_a_size_is_looked_up_in_the_designs_own_catalogue(provider, tmp_path):
    design = PlaneDesign(tmp_path, CATALOGUE=1)
    design.named("L5")[0]["sd_d_mm"] = 15 * 25.4
    name, _ = sizes_of_lateral(design)
    assert name.startswith("15")
    assert design.run("assess").named("L5")["sd_rough"] == 0.020


def test_a_given_diameter_is_also_the_size_that_is_staked(design):
    assert sizes_of_lateral(design, DIAMETER=144) == ("160", 144)


@pytest.mark.parametrize("shift", [-6, -1.5, 1.5, 6, 25])
def test_designing_leads_the_laterals_to_a_main_that_was_moved(design, shift):
    for row in design.named("main"):
        row["xyz"] = row["xyz"] + (0, shift, 0)
    design.last_piece["xyz"] = np.vstack(
        [design.last_piece["xyz"][:-1], (20, shift, 99), (0, 0, 98.9)]
    )
    mended = design.run("design")
    assert (mended["NETWORKS"], mended.log.warnings) == (1, [])
    for row in editable(mended["OUTPUT"]):
        if row["name"] != "main":
            assert row["xyz"][-1, :2] == approx((row["xyz"][0, 0], shift), abs=1e-3)
            done = "trimmed" if shift > 0 else "extended"
            assert f"It was {done} by {abs(shift):.1f} m" in row["sd_notes"]
    assert design.field.run("stakeout", mended, RUNS="memory:")["FLAGGED"] == 0


def test_what_cannot_be_mended_stays_a_defect(design):
    design.named("L5")[0]["xyz"][-1, 1] = 30
    again = design.run("design", PROBLEMS="memory:")
    assert again.column("sd_problem", "PROBLEMS") == ["loose_end"]
    assert defects_in(design.field.run("stakeout", again)) == defects_in(again) != []


@pytest.mark.parametrize("end", [2, -2, -7])
def test_a_drawn_lateral_that_misses_its_main_is_not_given_an_outlet_in_the_soil(design, end):
    design.field.rows[5]["wkt"] = line((115, 180), (115, end))
    fresh = design.field.run("design", OUTLETS=design.field.vector([{"wkt": point(0, 0)}]))
    assert (fresh["NETWORKS"], fresh.log.warnings) == (1, [])


@pytest.fixture
def older(field):
    """Runs a step on a result of an earlier release. They are synthetic, on the plane of `dem`."""
    folder = shutil.copytree(ROOT / "tests" / "data", field.folder / "stored")
    dem = field.raster(lambda x, y: 100 + 0.003 * x + 0.0005 * y)

    def step(algorithm, drains, **values):
        path = str(folder / drains) if isinstance(drains, str) else saved(field, drains)
        return run(algorithm, {"INPUT": path, "DEM": dem, "DRAINAGE_RATE": 10} | values)

    step.rows = lambda name: editable(folder / name)
    return step


@pytest.mark.parametrize(
    "name",
    [
        "format_1/sized.gpkg",
        "format_1/graded.shp",
        "format_2/designed.geojson",
        "format_2/designed.shp",
        "format_2/graded.geojson",
    ],
)
def test_designs_of_formats_1_and_2_assess_and_stake_out(older, name):
    rows = older.rows(name)
    assessed, staked = older("assess", name), older("stakeout", name, RUNS="memory:")
    assert defects_in(assessed) == [] and staked["FLAGGED"] == 0
    for column in {"sd_inv_up", "sd_inv_dn", "sd_net", "sd_d_mm", "sd_q_ls"} & set(rows[0]):
        assert assessed.column(column) == approx([row[column] for row in rows], rel=1e-3)
    assert sum(staked.column("sd_len_m", "RUNS")) == approx(sum(row["sd_len_m"] for row in rows))


def test_a_repaired_layer_of_format_2_is_designed_to_its_own_outlets(older):
    result = older("design", "format_2/repaired.geojson", OUTLET_POINTS="memory:")
    assert (outlets_of(result), result.log.warnings) == ([(0, 0), (160, 20)], [])


def test_in_format_2_a_network_that_has_fallen_apart_has_a_loose_end(older):
    rows = older.rows("format_2/designed.geojson")
    rows[0] = split(rows[0], 0.9)[0]
    for _ in range(2):  # An assessment renumbers the networks, but the sign is not lost.
        assessed = older("assess", rows)
        assert ["It ends at 500094.0" in text for text in defects_in(assessed)] == [True]
        rows = editable(assessed["OUTPUT"])


def test_in_format_2_a_reversed_piece_changes_nothing(older):
    rows = [row | {"xyz": row["xyz"][::-1]} for row in older.rows("format_2/designed.geojson")]
    result = older("assess", rows, OUTLET_POINTS="memory:")
    assert (outlets_of(result), result.log.warnings) == ([(0, 0), (160, 20)], [])


def test_in_format_2_two_sizes_that_disagree_are_a_defect(older):
    rows = older.rows("format_2/designed.geojson")
    rows[-1]["sd_dn"] = "160"
    (message,) = defects_in(older("stakeout", rows))
    assert "is unclear" in message
