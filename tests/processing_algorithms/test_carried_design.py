"""A design carries itself from step to step, and from the first stored format."""

import shutil

import pytest
from pytest import approx
from qgis.core import QgsFeature, QgsGeometry, QgsVectorLayer

from support.layers import line, point, rows_of, run
from support.outside import ROOT

DESIGN = ("sd_d_mm", "sd_dn", "sd_rough", "sd_perf", "sd_inv_up", "sd_inv_dn", "sd_q_ls")


def design_of(rows, names=DESIGN):
    return [row[name] for row in rows for name in names]


def sized(flat, suffix=".gpkg", **changes):
    graded = flat.run("grade", PERFORATED_FIELD="holes", OUTPUT=str(flat.path(suffix)))
    return flat.run("size", graded, OUTPUT=str(flat.path(suffix)), **changes)


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".geojson"])
@pytest.mark.parametrize("pipes", [{"ROUGHNESS": 0.011}, {"FRICTION": 1}, {"CATALOGUE": 1}])
def test_an_assessment_with_the_defaults_is_that_of_the_design(flat, suffix, pipes):
    design = sized(flat, suffix, **pipes)
    again = flat.run("assess", design, DIAMETER_UNIT=3)
    assert design_of(again.rows()) == approx(design_of(design.rows()), rel=1e-4)
    assert again.column("sd_status") == design.column("sd_status")
    assert again["TOTAL_FLOW"] == approx(10 * 10 * 180 * 20 / 86400, rel=1e-3)
    assert again.log.warnings == []
    assert "direction, inverts, diameters, roughness, perforation" in again.log.lines[0]


def test_an_outlet_that_was_given_once_is_kept(flat):
    repaired = flat.run("checklayout", OUTLETS=flat.vector([{"wkt": point(215, 180)}]))
    lowest = min(flat.run("grade", repaired).rows(), key=lambda row: row["sd_inv_dn"])
    assert lowest["name"] == "L10"


def test_writing_back_keeps_the_design_even_of_a_skipped_drain(flat):
    design = sized(flat)
    before = design.rows()
    short = flat.raster(lambda x, y: 99.8 + 1e9 * (y > 60) * (x < 45))
    flat.run("assessinplace", design, DRAINAGE_RATE=None, GROUNDWATER=short)
    after = rows_of(design["OUTPUT"])
    assert "skipped" in [row["sd_status"] for row in after]
    kept = ("sd_d_mm", "sd_dn", "sd_rough", "sd_perf", "sd_design")
    assert design_of(after, kept) == design_of(before, kept)


@pytest.mark.parametrize(
    "given",
    [
        {"DIAMETER": 150},
        {"ROUGHNESS": 0.02},
        {"FRICTION": 2},
        {"INVERT_SOURCE": 0},
        {"PERFORATED_FIELD": "sd_net"},
    ],
)
def test_a_parameter_wins_with_a_warning(flat, given):
    design = sized(flat)
    result = flat.run("assess", design, **given)
    assert any(f"({next(iter(given))}) overrides" in text for text in result.log.warnings)
    assert result.column("sd_head_m") != approx(design.column("sd_head_m"), abs=1e-3)


def test_outlets_turn_a_design_round_with_a_warning(flat):
    result = flat.run("assess", sized(flat), OUTLETS=flat.vector([{"wkt": point(215, 180)}]))
    assert result.log.warnings[0].startswith("Outlets (OUTLETS) overrides")


def test_edits_are_used_and_do_not_turn_the_design(flat):
    design = sized(flat)
    layer = QgsVectorLayer(design["OUTPUT"])
    layer.startEditing()
    added, first = QgsFeature(layer.fields()), next(layer.getFeatures("name = 'L3'"))
    added.setGeometry(QgsGeometry.fromWkt(line((15, 0, 0), (15, 180, 0))))
    layer.addFeature(added)
    layer.changeAttributeValue(first.id(), layer.fields().indexOf("sd_d_mm"), 91.0)
    layer.commitChanges()
    result = flat.run("assess", INPUT=layer)
    assert (result["NETWORKS"], result["TOTAL_FLOW"]) == (
        1,
        approx(1.1 * design["TOTAL_FLOW"], rel=0.01),
    )
    assert result.column("sd_reverse") == [0] * (layer.featureCount() - 1) + [1]
    assert (result.named("L3")["sd_d_mm"], result.named("L3")["sd_dn"]) == (91, "100")
    assert (result.rows()[-1]["sd_d_mm"], result.rows()[-1]["sd_design"]) == (None, None)
    assert "without designed inverts: 1" in result.log.warnings[0]


@pytest.mark.parametrize("step", ["checklayout", "grade"])
def test_redrawing_keeps_the_sizes_and_drops_the_flows(flat, step):
    design = sized(flat)
    redrawn = flat.run(step, design)
    assert not {"sd_q_ls", "sd_qin_ls", "sd_dopt_mm"} & set(redrawn.rows()[0])
    assert set(redrawn.column("sd_dn")) == set(design.column("sd_dn"))
    assert flat.run("assess", redrawn)["TOTAL_FLOW"] == approx(design["TOTAL_FLOW"], rel=1e-3)


def test_a_duplicate_stays_out_of_the_design(flat):
    flat.rows.append(flat.rows[1] | {"name": "copy"})
    design = sized(flat)
    again = flat.run("assess", design)
    assert [row["name"] for row in again.rows() if row["sd_status"] == "skipped"] == ["copy"]
    assert again["TOTAL_FLOW"] == approx(design["TOTAL_FLOW"], rel=1e-6)


@pytest.fixture
def stored(field):
    """Assesses a result of the first release. They are synthetic, on the plane of `dem`."""
    folder = shutil.copytree(ROOT / "tests" / "data" / "format_1", field.folder / "stored")
    dem = field.raster(lambda x, y: 100 + 0.003 * x + 0.0005 * y)

    def assess(name, **changes):
        result = run(
            "assess", {"INPUT": str(folder / name), "DEM": dem, "DRAINAGE_RATE": 10} | changes
        )
        return rows_of(folder / name), result

    return assess


@pytest.mark.parametrize("name", ["sized.gpkg", "sized_in_feet_by_colebrook.geojson"])
def test_a_sized_layer_of_format_1_carries_all_that_it_has(stored, name):
    rows, result = stored(name, DEM=None)
    kept = (
        "name",
        "sd_d_mm",
        "sd_dn",
        "sd_rough",
        "sd_inv_up",
        "sd_inv_dn",
        "sd_q_ls",
        "sd_head_m",
    )
    assert design_of(result.rows(), kept) == approx(design_of(rows, kept), rel=1e-3)
    assert result.log.warnings == []


def test_other_layers_of_format_1_open_and_assess(stored):
    rows, graded = stored("graded.shp")
    assert graded.column("sd_inv_up") == approx([row["sd_inv_up"] for row in rows], abs=1e-4)
    rows, assessed = stored("assessed.geojson", PERFORATED_FIELD="holes", DIAMETER=100)
    assert assessed.column("sd_q_ls") == approx([row["sd_q_ls"] for row in rows], rel=1e-6)
    assert set(rows[0]) == set(assessed.rows()[0])
    assert "design: direction." in stored("repaired.geojson")[1].log.lines[0]
