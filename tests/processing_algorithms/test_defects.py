"""Each kind of defect is found with its place and its size, and marks all that is handed on."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import ogr
from pytest import approx
from qgis.core import QgsProcessingContext, QgsRenderContext, QgsVectorLayer

from subdrain.plugin.desktop.findings import items_of
from subdrain.processing_algorithms.assess import Assess, assessed
from subdrain.processing_algorithms.parameters.inputs import Inputs
from subdrain.processing_algorithms.styles.choice import apply_style
from support.designs import PlaneDesign, defects_in, metres_in
from support.editing import editable, saved, split
from support.land import flat_ground, ridge, trench
from support.layers import FlatField, Log, line, point, write_vector


@pytest.fixture
def design(provider, tmp_path):
    return PlaneDesign(tmp_path)


def cut_main(design):
    """Delete the main from x = 125 to 105, where the lateral L5 enters at x = 115."""
    piece = next(row for row in design.named("main") if row["xyz"][0, 0] > 125 > row["xyz"][-1, 0])
    design.delete(piece)
    x = piece["xyz"][[0, -1], 0]
    upper, lower = (split(piece, (x[0] - cut) / (x[0] - x[1])) for cut in (125, 105))
    design.rows += [upper[0], lower[1]]


def test_a_fresh_design_has_no_defects(design):
    assert design.result.log.warnings == design.defects() == []
    assert design.run("stakeout")["FLAGGED"] == 0


def test_a_cut_in_the_main_leaves_loose_ends_and_no_new_outlets(design):
    cut_main(design)
    lateral, main = design.defects()
    assert lateral.startswith('Defect in "L5": It ends at 500115.0, 5700000.0, where there is no')
    assert main.startswith('Defect in "main": It ends at 500125.0, 5700000.0')
    assert "Join it to a pipe" in main


def test_a_cut_beside_a_drawn_ditch_is_no_outlet_either(design):
    cut_main(design)
    beside = design.field.vector([{"wkt": line((-3, 200), (-3, -3), (250, -3))}])
    for step in ("assess", "design"):
        result = design.run(step, DITCHES=beside, DITCH_LEVEL=98.5)
        assert len([text for text in defects_in(result) if "It ends at" in text]) == 2


def test_a_main_that_is_cut_short_has_lost_its_outlet(design):
    last = design.last_piece
    design.delete(last)
    design.rows.append(split(last, 0.8)[0])
    (message,) = design.defects()
    assert "where there is no pipe and no outlet" in message


def test_a_lateral_that_runs_on_past_the_top_of_its_main_has_a_loose_end(design):
    lateral = design.named("L10")[0]
    lateral["xyz"] = np.vstack([lateral["xyz"], lateral["xyz"][-1] - (0, 3, 0.003)])
    (message,) = design.defects()
    assert "It ends at 500215.0, 5699997.0" in message


def test_a_loose_end_becomes_an_outlet_when_it_is_marked_and_designed(design):
    design.named("L5")[0]["xyz"][-1, 1] = 30
    marked = design.field.vector([{"wkt": point(115, 30)}])
    again = design.run("design", OUTLETS=marked, OUTLET_INVERT=98)
    assert (again["NETWORKS"], again.log.warnings) == (2, [])
    assert design.field.run("stakeout", again, RUNS="memory:")["FLAGGED"] == 0


def test_a_pipe_in_the_air(provider, tmp_path):
    polder = PlaneDesign(tmp_path, lambda x, y: -4.4 + 0.002 * (x + y), DITCH_LEVEL=-5.9)
    lateral = polder.named("L5")[0]
    lateral["xyz"] = np.vstack([(115, 200, 0), lateral["xyz"]])
    (message,) = polder.defects()
    assert "above the ground at 500115.0, 5700200.0" in message
    assert metres_in(message) == approx(
        lateral["sd_d_mm"] / 1000 - polder.ground(115, 200), abs=0.01
    )


@pytest.mark.parametrize(("depth", "words"), [(0.5, "of cover"), (2.3, "too deep")])
def test_too_little_cover_and_too_much_depth(design, depth, words):
    lateral = design.named("L5")[0]
    lateral["xyz"][0, 2] = design.ground(115, 180) - depth
    (message,) = [text for text in design.defects() if words in text]
    breach = max(0.7 + lateral["sd_d_mm"] / 1000 - depth, depth - 1.8)
    assert metres_in(message) == approx(breach, abs=0.01)
    assert "500115.0, 5700180.0" in message


def test_an_invert_that_rises(design):
    xyz = design.named("L5")[0]["xyz"]
    design.named("L5")[0]["xyz"] = np.array([xyz[0], (115, 90, xyz[-1, 2] - 0.07), xyz[-1]])
    (message,) = design.defects()
    assert "rises 0.07 m along the flow, up to 500115.0, 5700000.0" in message


def test_a_lateral_that_is_pasted_under_its_main(design):
    lateral = design.named("L1")[0]
    design.rows.append(lateral | {"name": "pasted", "xyz": lateral["xyz"] + (150, 0, 0)})
    main = np.vstack([row["xyz"] for row in design.named("main")])
    main = main[np.argsort(main[:, 0])]
    (message,) = design.defects()
    assert message.startswith('Defect in "pasted": It enters')
    step = np.interp(185, main[:, 0], main[:, 2]) - lateral["xyz"][-1, 2]
    assert metres_in(message) == approx(step, abs=0.01)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({}, "0.20 m under water"),
        ({"DITCH_LEVEL": None, "OUTLET_INVERT": 98.6}, "0.30 m below its lowest allowed invert"),
    ],
)
def test_an_outlet_that_was_lowered(provider, tmp_path, given, words):
    design = PlaneDesign(tmp_path, **given)
    design.last_piece["xyz"][-1, 2] = 98.3
    (message,) = design.defects()
    assert f"The outlet at 500000.0, 5700000.0 is {words}" in message


def test_an_outlet_under_the_bed_that_the_dem_shows(provider, tmp_path):
    def ground(x, y):
        return 100 + 0.002 * (x + y) - trench(x, 0, 1.4)

    design = PlaneDesign(tmp_path, ground, DITCHES=None, DITCH_LEVEL=None)
    assert design.defects() == []
    design.last_piece["xyz"][-1, 2] = 98.4
    (message,) = design.defects()
    assert "0.20 m below the bed of the ditch" in message


def test_a_marked_outlet_is_drowned_when_its_ditch_is_given_a_higher_level(provider, tmp_path):
    marked = write_vector(tmp_path / "outlet.gpkg", [{"wkt": point(0, 0)}])
    design = PlaneDesign(tmp_path, OUTLETS=marked)
    (message,) = design.defects(DITCHES=design.ditch, DITCH_LEVEL=99.2)
    assert metres_in(message) == approx(99.2 - design.last_piece["xyz"][-1, 2], abs=0.01)


def test_pipes_that_cross_at_one_level_collide(design):
    design.named("L5")[0]["xyz"][0, 0] += 30
    (message,) = design.defects()
    assert "runs into another pipe that crosses it at 500135.0, 5700120.0" in message


def test_an_assessment_without_a_dem_does_not_clear_a_breach(design):
    design.named("L5")[0]["xyz"][0, 2] += 2
    design.rows = editable(design.run("assess")["OUTPUT"])
    blind = design.run("assess", DEM=None)
    assert [cell for cell in blind.column("sd_defect") if cell] == ["not_checked"]
    assert any("are not checked" in text for text in blind.log.lines)


def test_a_pipe_that_was_made_too_narrow_is_not_staked_in_silence(design):
    design.last_piece["sd_dn"] = "65"
    (warning,) = design.run("stakeout").log.warnings
    assert 'such as "main", are too narrow' in warning


def test_a_flood_is_a_state_to_assess_and_no_defect(design):
    assert defects_in(design.run("assess", OUTLET_LEVEL=99.5)) == []
    assert "under water" in defects_in(design.run("assess", DITCH_LEVEL=99.5))[0]


def test_a_road_cut_is_no_defect(provider, tmp_path):
    design = PlaneDesign(tmp_path, lambda x, y: 100 + 0.002 * (x + y) + ridge(x, 18, 1.2, 9))
    assert max(row["sd_cut_m"] for row in design.rows) > 2.2
    assert design.result.log.warnings == design.defects() == []


def test_a_design_that_cannot_keep_its_cover_has_the_same_defects_in_every_step(provider, tmp_path):
    design = PlaneDesign(tmp_path, DITCH_LEVEL=99.3)
    assert defects_in(design.result) == design.defects() != []


def test_a_design_is_checked_against_its_own_limits(provider, tmp_path):
    design = PlaneDesign(tmp_path, DEPTH=0.6, MIN_COVER=0.4)
    assert design.defects() == []
    assert defects_in(design.run("stakeout", MIN_COVER=0.7))
    assert max(design.run("design", DEPTH=0.6).column("sd_cover_m")) < 0.7


def test_a_line_that_was_added_or_has_left_the_dem(design):
    design.rows.append({"name": "new", "xyz": np.array([(25, 100, 0), (25, 0, 0)])})
    design.named("L5")[0]["xyz"][0, 1] = 400
    added, unchecked = defects_in(design.run("assess"))
    assert added.startswith('Defect in "new"') and "has not been designed" in added
    assert unchecked.startswith('Defect in "L5"') and "cannot be checked" in unchecked


def test_levels_that_were_designed_elsewhere_are_checked_before_they_are_staked(design):
    design.rows = [{"name": row["name"], "xyz": row["xyz"]} for row in design.rows]
    given = {"INVERT_SOURCE": 2, "DIAMETER": 100}
    assert design.run("stakeout", **given)["FLAGGED"] == 0
    design.named("L5")[0]["xyz"][0, 2] += 0.8
    assert design.run("stakeout", **given)["FLAGGED"] == 1


@pytest.mark.parametrize("seed", range(6))
def test_fresh_designs_on_noisy_ground_pass_wherever_their_lines_are_split(
    provider, tmp_path, seed
):
    field = FlatField(tmp_path, flat_ground(seed, 0.003, 0.05, ditch=0, road=18, hollows=0))
    fresh = field.run("design", DEPTH=0.8, OUTLETS=field.vector([{"wkt": point(0, 0)}]))
    rows = [piece for row in editable(fresh["OUTPUT"]) for piece in split(row, 0.37)]
    staked = field.run("stakeout", INPUT=saved(field, rows), RUNS="memory:")
    assert fresh.log.warnings == staked.log.warnings == []


def test_defects_are_flagged_and_decide_the_verdict_of_the_reports(design):
    sound = design.run("assess")
    design.named("L5")[0]["xyz"][0, 2] += 0.8
    for step in ("assess", "watertable"):
        result = design.run(step, REPORT=str(design.field.path(".html")))
        page = Path(result["REPORT"]).read_text("utf-8")
        assert page.partition('<p class="verdict')[2].startswith(' bad">NOT FOR CONSTRUCTION')
        assert "Nothing needs attention" not in page and page.count("Defect in") == 1
        assert [cell for cell in result.column("sd_defect") if cell] == ["low_cover"]
    assert design.run("assess")["FLAGGED"] == sound["FLAGGED"] + 1


@pytest.mark.parametrize("is_faulty", [False, True])
def test_every_file_of_a_faulty_design_is_marked(design, is_faulty):
    if is_faulty:
        cut_main(design)
    suffixes = {
        "DXF": ".dxf",
        "KML": ".kml",
        "POINTS": ".csv",
        "SHEET": ".html",
        "RUNS": ".geojson",
    }
    files = {name: str(design.field.path(suffix)) for name, suffix in suffixes.items()}
    assert design.run("stakeout", **files)["FLAGGED"] == 2 * is_faulty
    files["INP"] = design.run("export", OUTPUT=str(design.field.path(".inp")))["OUTPUT"]
    for path in files.values():
        text = Path(path).read_text("latin-1").replace("\\~", " ")
        assert ("NOT FOR CONSTRUCTION" in text) == is_faulty, path
    drawing = ogr.Open(files["DXF"])
    labels = [feature.GetGeometryRef().GetX() for feature in drawing.GetLayer() if feature["Text"]]
    assert labels == [500115, 500125] * is_faulty


def test_the_map_and_the_problems_show_the_defects(design):
    cut_main(design)
    problems = design.run("checklayout", PROBLEMS="memory:").column("sd_problem", "PROBLEMS")
    assert problems == ["loose_end"] * 2
    layer = QgsVectorLayer(design.run("assess", OUTPUT=str(design.field.path(".gpkg")))["OUTPUT"])
    apply_style(layer)
    context, renderer = QgsRenderContext(), layer.renderer()
    renderer.startRender(context, layer.fields())
    red = []
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        if renderer.symbolForFeature(feature, context).color().name() == "#ff0000":
            red.append(feature["name"])
    renderer.stopRender(context)
    assert sorted(red) == ["L5", "main"]


def test_the_panel_lists_each_defect_once_and_first(design):

    cut_main(design)
    drains = saved(design.field, design.rows)
    values = {"INPUT": drains, "DEM": design.field.dem, "DRAINAGE_RATE": 10}
    outcome = assessed(Inputs(Assess().create(), values, QgsProcessingContext(), Log()))
    outcome.log()
    items = items_of(outcome)
    assert [item.text for item in items if "Defect in" in item.text] == design.defects()
    assert [item.place.asPoint().x() for item in items[:2]] == [500115, 500125]


def test_a_pipe_needs_no_cover_where_it_comes_out_at_a_ditch_without_data(provider, tmp_path):
    def ground(x, y):
        return np.where(x < 1, 99.2, 100 + 0.002 * (x + y)) + np.where(x < 0, np.nan, 0)

    design = PlaneDesign(tmp_path, ground, DITCH_LEVEL=98.9)
    assert defects_in(design.result) == design.defects() == []
