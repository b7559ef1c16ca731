"""Soil that belongs to the land: SOIL_DEPTH and SOILS, in every algorithm that takes K.

Expected values come from Hooghoudt's equation as it is written here, or from a run that describes
the same soil with K and BARRIER_DEPTH.
"""

import math
import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsProcessingException, QgsProject, QgsVectorLayer

from subdrain.hydraulics import Drains, Settings, Terrain
from subdrain.hydraulics.network.assessment import Assessment
from subdrain.hydraulics.network.sections import rating_curves
from subdrain.hydraulics.topology.site import build_site
from subdrain.plugin.desktop.choices import Choices
from subdrain.processing_algorithms.assess import Assess
from subdrain.processing_algorithms.layout_field import LayoutField
from subdrain.processing_algorithms.spacing import Spacing
from support.layers import (
    Field,
    batch,
    coordinates,
    line,
    rows_of,
    run,
    write_raster,
    write_vector,
)

FOOT = 0.3048
EVERYWHERE = (-50, -50, 250, 250)
BOTH_FIELDS = {"SOILS_K_FIELD": "k", "SOILS_DEPTH_FIELD": "depth"}


def ring(west, south, east, north):
    corners = [(west, south), (east, south), (east, north), (west, north), (west, south)]
    return coordinates(corners)


def box(*sides, **cells):
    return {"wkt": f"POLYGON (({ring(*sides)}))", **cells}


def equivalent_depth(barrier, spacing, radius=0.04):
    """The series of van der Molen and Wesseling (1991), summed until it has converged."""
    if barrier <= 0:
        return 0
    x = 2 * math.pi * barrier / spacing
    series = sum(4 * math.exp(-2 * n * x) / n / -math.expm1(-2 * n * x) for n in range(1, 4001, 2))
    return math.pi * spacing / 8 / (math.log(spacing / math.pi / radius) + series)


def hooghoudt(k, head, barrier, spacing):
    """The rate in mm/day, for k in m/day."""
    return 1000 * k * head * (8 * equivalent_depth(barrier, spacing) + 4 * head) / spacing**2


def said(lines, *words):
    return [text for text in lines if all(word in text for word in words)]


def report_inputs(result):
    return Path(result["REPORT"]).read_text("utf-8").partition("<h2>Inputs")[2]


def test_every_algorithm_that_takes_k_takes_the_soil_of_the_land(provider):
    wanted = {"SOIL_DEPTH", "SOIL_DEPTH_FIELD", "SOILS", *BOTH_FIELDS}
    takers = [one for one in provider.algorithms() if one.parameterDefinition("K")]
    assert len(takers) >= 10
    for algorithm in takers:
        assert wanted <= {one.name() for one in algorithm.parameterDefinitions()}, algorithm.name()
        for name in BOTH_FIELDS:
            assert algorithm.parameterDefinition(name).parentLayerParameterName() == "SOILS"


@pytest.fixture
def land(provider, tmp_path):
    """The reference network, 1.1 m under a plane, with Φ from Hooghoudt's equation."""
    field = Field(tmp_path)
    del field.parameters["PHI"], field.parameters["K"]
    return field


def ground(x, y):
    return 100 + 0.004 * y


@pytest.fixture
def drain(land):
    """One drain of 200 m, 1.1 m deep and 20 m from its neighbours, with 0.6 m of head."""
    land.rows = [{"name": "drain", "wkt": line((50, 200), (50, 0))}]
    land.parameters = {"DEM": land.raster(ground), "GROUNDWATER_DEPTH": 0.5, "SPACING": 20}
    land.parameters |= {"K": 0.02, "DIAMETER": 80, "DIRECTION": 1}
    return land


def flows(result):
    return result.column("sd_q_ls")


def phi(result):
    return result.column("sd_phi")[0]


# Networks.


@pytest.mark.parametrize(
    "algorithm, columns",
    [
        ("assess", ["sd_q_ls", "sd_phi"]),
        ("size", ["sd_q_ls", "sd_d_mm"]),
        ("design", ["sd_q_ls", "sd_d_mm"]),
        ("taper", ["sd_q_ls", "sd_phi"]),
    ],
)
def test_the_same_soil_gives_the_same_result_however_it_is_given(land, algorithm, columns):
    if algorithm == "design":  # Its laterals must stay 1.1 m deep for the soils to be the same.
        land.rows = land.rows[1:]
        land.parameters["SPACING"] = 20
    soils = land.vector([box(*EVERYWHERE, k=0.3, depth=1.7)])
    for row in land.rows:
        row["soil"] = 1.7
    expected = land.run(algorithm, K=0.3, BARRIER_DEPTH=0.6)
    assert flows(land.run(algorithm, K=0.3)) != approx(flows(expected), rel=0.05)
    for given in (
        {"K": 0.3, "SOIL_DEPTH": 1.7},
        {"K": 0.3, "SOIL_DEPTH_FIELD": "soil"},
        {"SOILS": soils, **BOTH_FIELDS},
    ):
        result = land.run(algorithm, **given)
        for column in columns:
            assert result.column(column) == approx(expected.column(column), rel=1e-3)
        assert result.log.warnings == expected.log.warnings


def test_writing_back_takes_the_soil_map(land):
    expected = land.run(K=0.3, BARRIER_DEPTH=0.6)
    layer = QgsVectorLayer(land.vector())
    soils = land.vector([box(*EVERYWHERE, k=0.3, depth=1.7)])
    land.run("assessinplace", INPUT=layer, SOILS=soils, **BOTH_FIELDS)
    assert [row["sd_q_ls"] for row in rows_of(layer)] == approx(flows(expected), rel=1e-3)


def test_an_export_takes_the_soil_map(land):
    def seepage(**soil):
        path = land.path(".inp")
        land.run("export", OUTPUT=str(path), **soil)
        rows = [row.split() for row in path.read_text("utf-8").splitlines()]
        return [float(row[5]) for row in rows if len(row) > 5 and row[0].startswith("SEEP")]

    expected = seepage(K=0.3, BARRIER_DEPTH=0.6)
    soils = land.vector([box(*EVERYWHERE, k=0.3, depth=1.7)])
    assert expected and seepage(K=0.3) != approx(expected, rel=0.05)
    assert seepage(SOILS=soils, **BOTH_FIELDS) == approx(expected, rel=1e-3)


def test_a_batch_varies_the_soil(land):
    soils = land.vector([box(*EVERYWHERE, k=0.3, depth=1.7)])
    table = "name,SOIL_DEPTH,SOILS_DEPTH_FIELD\nnumber,4.1,\nmap,,depth\n"
    result = batch(land, table, INPUT=land.vector(), SOILS=soils, SOILS_K_FIELD="k")
    assert len(result.rows("SUMMARY")) == 2
    for name, barrier in (("number", 3), ("map", 0.6)):
        rows = rows_of(land.folder / "out" / f"{name}.gpkg")
        expected = flows(land.run(K=0.3, BARRIER_DEPTH=barrier))
        assert [row["sd_q_ls"] for row in rows] == approx(expected, rel=1e-3)


def test_a_jobs_own_soil_overrides_the_dialogs_map_and_soil_depth(land):
    soils = land.vector([box(*EVERYWHERE, k=0.3, depth=1.7)])
    other = land.vector([box(*EVERYWHERE, k=0.2, depth=2.1)])
    jobs = {  # the cells K, SOIL_DEPTH, BARRIER_DEPTH and SOILS, and the soil that they mean
        "dialog": (",,,", 0.3, 0.6),
        "k": ("0.1,,,", 0.1, 0.6),
        "depth": (",4.1,,", 0.3, 3),
        "barrier": (",,0.2,", 0.3, 0.2),
        "both": ("0.1,4.1,,", 0.1, 3),
        "map": (f"0.1,,,{other}", 0.2, 1),
    }
    table = "name,K,SOIL_DEPTH,BARRIER_DEPTH,SOILS\n"
    table += "".join(f"{name},{cells}\n" for name, (cells, _, _) in jobs.items())
    batch(land, table, INPUT=land.vector(), SOILS=soils, SOIL_DEPTH=9, **BOTH_FIELDS)
    for name, (_, k, barrier) in jobs.items():
        rows = rows_of(land.folder / "out" / f"{name}.gpkg")
        expected = flows(land.run(K=k, BARRIER_DEPTH=barrier))
        assert [row["sd_q_ls"] for row in rows] == approx(expected, rel=1e-3), name


def test_a_job_runs_again_when_its_soil_map_has_changed(land):
    drains = land.vector()
    soils = land.path(".geojson")
    for k in (0.3, 0.1):
        soils.unlink(missing_ok=True)
        write_vector(soils, [box(*EVERYWHERE, k=k)])
        batch(land, "name,SOILS_K_FIELD\njob,k\n", INPUT=drains, SOILS=str(soils))
        rows = rows_of(land.folder / "out" / "job.gpkg")
        assert [row["sd_q_ls"] for row in rows] == approx(flows(land.run(K=k)), rel=1e-3)


def test_a_job_in_feet_may_state_the_unit_of_its_barrier_depth(drain):
    feet = {"HEIGHT_UNIT": 1, "DEM": drain.raster(lambda x, y: ground(x, y) / FOOT)}
    table = "name,BARRIER_DEPTH\nbare,2.5\nstated,2.5 ft\n"
    result = batch(drain, table, INPUT=drain.vector(), **feet, GROUNDWATER_DEPTH=0.5 / FOOT)
    bare, stated = (row["message"] or "" for row in result.rows("SUMMARY"))
    assert "2.5 metres" in bare and "BARRIER_DEPTH" not in stated
    (row,) = rows_of(drain.folder / "out" / "stated.gpkg")
    expected = 20 / (8 * equivalent_depth(2.5 * FOOT, 20) + 4 * 0.6)
    assert row["sd_phi"] == approx(expected, rel=1e-3)


def test_a_job_in_feet_does_not_read_the_dialogs_soil_map_in_feet(land):
    dem = land.raster(lambda x, y: land.ground(x, y) / FOOT)
    water = land.raster(lambda x, y: land.water(x, y) / FOOT)
    table = f"name,HEIGHT_UNIT,DEM,GROUNDWATER\nmetres,,,\nfeet,1,{dem},{water}\n"
    soils = land.vector([box(*EVERYWHERE, k=0.3, depth=1.7)])
    result = batch(land, table, INPUT=land.vector(), SOILS=soils, **BOTH_FIELDS)
    assert said(map(str, result.rows("SUMMARY")), "different unit", "SOILS_DEPTH_FIELD")
    assert not (land.folder / "out" / "feet.gpkg").exists()


@pytest.mark.parametrize("depth, barrier", [(1.1, 0.9), (1.4, 0.6), (2.0, 0)])
def test_a_deeper_drain_lies_nearer_to_the_barrier(drain, depth, barrier):
    expected = 20 / (8 * equivalent_depth(barrier, 20) + 4 * (depth - 0.5))
    assert phi(drain.run(SOIL_DEPTH=2, DEPTH=depth)) == approx(expected, rel=1e-3)


def test_a_drain_under_the_barrier_acts_as_if_it_lay_on_it(drain):
    result = drain.run(SOIL_DEPTH=0.9, K=0.2)
    # The water in the pipe takes up a little of the head, which Hooghoudt leaves out.
    ideal = hooghoudt(0.2, 0.4, 0, 20) * 20 * 200 / 86400
    assert 0.96 * ideal < flows(result)[0] < ideal
    assert 0.2 * 0.6 / phi(result) == approx(hooghoudt(0.2, 0.4, 0, 20) * 20 / 1000, rel=1e-3)
    assert "0.20 m under the impermeable layer" in result.column("sd_notes")[0]


@pytest.mark.parametrize("level, head", [(99.0, 0.4), (99.1, 0.4), (99.3, 0.2)])
def test_a_ditch_holds_a_drain_under_the_barrier_back_only_from_above_it(drain, level, head):
    """The invert is at 98.9 m, the barrier at 99.1 m, and the water table at 99.5 m."""
    result = drain.run(DEM=drain.raster(lambda x, y: 100), SOIL_DEPTH=0.9, OUTLET_LEVEL=level)
    resistance = 20 / (4 * 0.4)
    assert flows(result) == approx([1000 * 200 * 0.02 * head / resistance / 86400], rel=1e-3)


def test_the_rating_curve_of_a_drain_under_the_barrier_is_flat_below_it():
    drains = Drains.of(
        [[(0, 200), (0, 0)]], diameter=0.08, conductivity=0.02 / 86400, spacing=20, soil_depth=0.9
    )
    terrain = Terrain.of(drains, ground=lambda x, y: 100, water=lambda x, y: 99.5)
    site = build_site(drains, terrain, Settings(as_drawn=True, outlet_level=99.3))
    assessment = Assessment(site)
    (levels,), (outflows,) = rating_curves(assessment, np.array([0]), 16)
    flow_per_head = 200 * 0.02 / 86400 * 4 * 0.4 / 20
    expected = flow_per_head * np.clip(99.5 - levels, 0, 0.4)
    is_drowned = levels > 98.99
    assert outflows[is_drowned] == approx(expected[is_drowned], rel=1e-3, abs=1e-10)
    assert assessment.model.at_free_outfall().design_inflow.sum() == approx(flow_per_head * 0.4)


def test_a_drain_takes_nothing_from_a_water_table_under_the_barrier(drain):
    result = drain.run(SOIL_DEPTH=0.4)
    assert flows(result) == [0]
    assert result.column("sd_status") == ["dry"]
    assert "under the impermeable layer" in result.column("sd_notes")[0]


def test_the_soil_changes_along_a_drain(drain):
    """The upper half lies in tight, shallow soil, and the lower in open, deep soil."""
    upper = box(0, 97.5, 100, 250, k=0.05, depth=1.1)
    lower = box(0, -50, 100, 97.5, k=0.2, depth=4.1)
    result = drain.run(SOILS=drain.vector([upper, lower]), **BOTH_FIELDS, K=None)
    rate = (102.5 * hooghoudt(0.05, 0.6, 0, 20) + 97.5 * hooghoudt(0.2, 0.6, 3, 20)) / 200
    mean_k = (102.5 * 0.05 + 97.5 * 0.2) / 200
    assert mean_k * 0.6 / phi(result) == approx(rate * 20 / 1000, rel=1e-3)
    ideal = rate * 20 * 200 / 86400
    assert 0.95 * ideal < flows(result)[0] < ideal
    assert not result.log.warnings


def test_the_barrier_does_not_rise_under_a_road(drain):
    water = {
        "GROUNDWATER_DEPTH": None,
        "GROUNDWATER": drain.raster(lambda x, y: ground(x, y) - 0.5),
    }
    dem = drain.raster(lambda x, y: ground(x, y) + 1.2 * (abs(y - 100) < 5), cell=1)
    expected = drain.run(DEM=dem, BARRIER_DEPTH=0.4, **water)
    assert phi(drain.run(DEM=dem, SOIL_DEPTH=1.5, **water)) == approx(phi(expected), rel=1e-3)


def test_own_field_then_soil_map_then_raster_then_number(drain):
    drain.rows = [{"name": str(x), "wkt": line((x, 200), (x, 0))} for x in (10, 50, 90)]
    drain.rows[0] |= {"own_k": 0.01, "own_depth": 1.5}
    soil = {"K_FIELD": "own_k", "SOIL_DEPTH_FIELD": "own_depth", **BOTH_FIELDS}
    soil["SOILS"] = drain.vector([box(0, -50, 70, 250, k=0.04, depth=2.1)])
    raster = drain.raster(lambda x, y: 0.08)

    def alone(k, barrier):
        return flows(drain.run(K=k, BARRIER_DEPTH=barrier))[0]

    first_two = [alone(0.01, 0.4), alone(0.04, 1)]
    result = drain.run(**soil, K_RASTER=raster, SOIL_DEPTH=4.1)
    assert flows(result) == approx([*first_two, alone(0.08, 3)], abs=1e-3)
    result = drain.run(**soil, K=0.03, BARRIER_DEPTH=0.2)
    assert flows(result) == approx([*first_two, alone(0.03, 0.2)], abs=1e-3)
    assert not said(result.log.warnings, "SOIL")
    assert said(result.log.lines, "SOILS_K_FIELD", "50.0%", "0.03 m/day")


def test_soil_depths_are_in_the_height_unit_and_conductivities_in_their_own(drain):
    expected = drain.run(K=0.24, BARRIER_DEPTH=6 * FOOT - 1.1)
    feet = {"HEIGHT_UNIT": 1, "DEM": drain.raster(lambda x, y: ground(x, y) / FOOT)}
    feet["GROUNDWATER_DEPTH"] = 0.5 / FOOT
    soils = drain.vector([box(*EVERYWHERE, k=10.0, depth=6.0)], epsg=4326)
    for soil in ({"K": 0.24, "SOIL_DEPTH": 6}, {"SOILS": soils, "K_UNIT": 2, **BOTH_FIELDS}):
        result = drain.run(**feet, **soil)
        assert flows(result) == approx(flows(expected), rel=2e-3)
        assert not said(result.log.warnings, "BARRIER_DEPTH") + said(result.log.warnings, "K_UNIT")


@pytest.mark.parametrize("algorithm", ["assess", "watertable"])
@pytest.mark.parametrize("barrier, count", [(1.97, 1), ("1.97 m", 0), (0, 0), (None, 0)])
def test_a_barrier_depth_beside_heights_in_feet_is_said_to_be_metres(
    drain, algorithm, barrier, count
):
    dem = drain.raster(lambda x, y: ground(x, y) / FOOT)
    result = drain.run(algorithm, DEM=dem, HEIGHT_UNIT=1, K=0.6, BARRIER_DEPTH=barrier)
    assert len(said(result.log.warnings, "BARRIER_DEPTH", "1.97 metres")) == count
    assert len(said(result.log.warnings, "BARRIER_DEPTH")) == count


def test_a_soil_depth_replaces_a_barrier_depth_with_a_warning(drain):
    result = drain.run(SOIL_DEPTH=1.7, BARRIER_DEPTH=5)
    assert phi(result) == approx(phi(drain.run(BARRIER_DEPTH=0.6)), rel=1e-3)
    assert said(result.log.warnings, "BARRIER_DEPTH", "is not used")
    assert not drain.run(SOIL_DEPTH=1.7, BARRIER_DEPTH=2).log.warnings  # The dialog fills in 2.


def test_without_a_dem_the_drain_depth_places_the_barrier(land):
    known = land.with_inverts() | {"DEM": None, "K": 0.3}
    result = land.run(**known, SOIL_DEPTH=2, DEPTH=1.4)
    assert flows(result) == approx(flows(land.run(**known, BARRIER_DEPTH=0.6)), rel=1e-3)
    assert not said(result.log.warnings, "no DEM")
    assert said(land.run(**known, SOIL_DEPTH=2).log.warnings, "no DEM", "1.1 m")
    assert not said(land.run(**known, SOIL_DEPTH=2, PHI=2).log.warnings, "no DEM")


def test_a_drain_off_the_dem_has_no_ground_to_measure_the_soil_from(drain):
    drain.rows = [{"name": str(x), "wkt": line((x, 200, 99.7), (x, 0, 98.9))} for x in (10, 150)]
    values = {"INVERT_SOURCE": 2, "DEM": drain.raster(ground, bounds=(-20, -20, 80, 220))}
    values |= {"GROUNDWATER": drain.raster(lambda x, y: ground(x, y) - 0.5)}
    values |= {"GROUNDWATER_DEPTH": None}
    assert "skipped" not in drain.run(**values).column("sd_status")
    assert drain.run(**values, SOIL_DEPTH=2).column("sd_status").count("skipped") == 1


def test_a_report_lists_the_soil_inputs_that_play_a_part(drain):
    soils = drain.vector([box(*EVERYWHERE, k=0.3, depth=1.7)])
    listed = report_inputs(drain.run(SOILS=soils, **BOTH_FIELDS, REPORT=str(drain.path(".html"))))
    assert "Soil map" in listed and "Soil depth in the soil map" in listed
    assert "0.02 m/day" not in listed and "impermeable layer" not in listed
    listed = report_inputs(drain.run(SOIL_DEPTH=1.7, REPORT=str(drain.path(".html"))))
    assert "1.7 m" in listed and "impermeable layer" not in listed


@pytest.mark.parametrize("algorithm", ["assess", "size", "design"])
def test_the_panel_takes_the_soil_from_a_result_and_hands_it_on(drain, algorithm):
    soils = drain.vector([box(*EVERYWHERE, k=0.3, depth=1.7)])
    output = str(drain.path(".gpkg"))
    drain.run(algorithm, SOILS=soils, **BOTH_FIELDS, SOIL_DEPTH=3, OUTPUT=output)
    project = QgsProject()
    choices = Choices(project)
    assert choices.adopt(project.addMapLayer(QgsVectorLayer(output)))
    for step in (Assess, LayoutField, Spacing):
        values = choices.for_dialog(step)
        assert values["SOILS"].source() == soils
        assert values.items() >= {"SOIL_DEPTH": 3, **BOTH_FIELDS}.items()
    assert "Soil depth in the soil map: depth" in choices.others()

    project.removeMapLayer(choices.layer("SOILS"))
    assert not {"SOILS", *BOTH_FIELDS} & set(choices.parameters())


# The soil map.


def test_a_default_conductivity_is_a_warning_only_where_the_map_leaves_it_in_use(drain):
    def with_map(north):
        return drain.run(SOILS=drain.vector([box(0, -50, 99, north, k=0.1)]), SOILS_K_FIELD="k")

    del drain.parameters["K"]
    log = with_map(250).log
    assert not log.warnings and not said(log.lines, "1 m/day")
    assert said(with_map(102).log.warnings, "gives no value", "48.8%", "1 m/day")


def test_a_map_that_lies_elsewhere_is_a_warning(drain):
    result = drain.run(SOILS=drain.vector([box(500, 0, 600, 99, k=3.0)]), SOILS_K_FIELD="k")
    assert flows(result) == flows(drain.run())
    assert said(result.log.warnings, "plays no part", "CRS")


def test_the_smaller_of_two_overlapping_polygons_decides(drain):
    rows = [box(40, -10, 60, 210, k=0.1, name="patch"), box(*EVERYWHERE, k=3.0, name="rest")]
    for order in (rows, rows[::-1]):
        result = drain.run(SOILS=drain.vector(order), SOILS_K_FIELD="k")
        assert flows(result) == flows(drain.run(K=0.1))
        assert said(result.log.warnings, "overlap", '"patch"')


@pytest.mark.parametrize("gap", [0, 0.3])
def test_a_drain_on_the_edge_between_polygons_is_covered(drain, gap):
    rows = [box(0, 0, 50 - gap, 200, k=0.1), box(50 + gap, 0, 100, 200, k=0.1)]
    result = drain.run(SOILS=drain.vector(rows), SOILS_K_FIELD="k", K=None)
    assert flows(result) == flows(drain.run(K=0.1))
    assert not result.log.warnings


def test_a_drain_that_ends_at_the_corners_of_the_map_is_covered(drain):
    for sides in ((0, 0, 50, 200), (50, 0, 100, 200)):
        result = drain.run(SOILS=drain.vector([box(*sides, k=0.1)]), SOILS_K_FIELD="k", K=None)
        assert flows(result) == flows(drain.run(K=0.1))
        assert not result.log.warnings


def test_a_hole_and_an_empty_cell_give_no_value(drain):
    holed = {"wkt": f"POLYGON (({ring(*EVERYWHERE)}), ({ring(40, -10, 60, 210)}))", "k": 3.0}
    for rows in ([holed], [box(*EVERYWHERE, k=None), box(500, 0, 600, 99, k=3.0)]):
        assert flows(drain.run(SOILS=drain.vector(rows), SOILS_K_FIELD="k")) == flows(drain.run())


def test_closed_lines_are_a_soil_map_too(drain):
    soils = drain.vector([{"wkt": f"LINESTRING ({ring(*EVERYWHERE)})", "k": 0.1}])
    assert flows(drain.run(SOILS=soils, SOILS_K_FIELD="k")) == flows(drain.run(K=0.1))


@pytest.mark.parametrize("cell", ["-9999", "loam"])
def test_a_faulty_cell_stops_the_run_only_under_the_drains(drain, cell):
    def with_fault(under_drain, elsewhere):
        rows = [box(*EVERYWHERE, k=under_drain, name="A"), box(500, 0, 600, 99, k=elsewhere)]
        return drain.run(SOILS=drain.vector(rows), SOILS_K_FIELD="k")

    assert flows(with_fault("0.1", cell)) == flows(drain.run(K=0.1))
    with pytest.raises(QgsProcessingException, match=r"SOILS_K_FIELD.*Correct the feature A"):
        with_fault(cell, "0.1")


def test_depths_in_centimetres_are_a_warning(drain):
    soils = drain.vector([box(*EVERYWHERE, depth=150.0)])
    assert said(drain.run(SOILS=soils, SOILS_DEPTH_FIELD="depth").log.warnings, "centimetres")


@pytest.mark.parametrize("algorithm", ["assess", "spacing"])
def test_the_map_and_its_field_are_chosen_together(drain, algorithm):
    soils = drain.vector([box(*EVERYWHERE, k=0.1)])
    given = {"INPUT": soils} if algorithm == "spacing" else {}
    with pytest.raises(QgsProcessingException, match="No field of this layer is chosen"):
        drain.run(algorithm, SOILS=soils, **given)
    with pytest.raises(QgsProcessingException, match="Choose that layer too"):
        drain.run(algorithm, SOILS_K_FIELD="k", **given)


# Spacings and layouts. Drains are 1.1 m deep, and remove 7 mm/day with the water 0.5 m down.

DESIGN = {"DRAINAGE_RATE": 7, "DEPTH": 1.1, "GROUNDWATER_DEPTH": 0.5, "ENTRY_RADIUS": 0.04}


def space(land, rows=None, **values):
    return run("spacing", DESIGN | values, INPUT=land.vector(rows or [box(0, 0, 200, 100)]))


def spacings(result):
    return result.column("sd_space_m")


@pytest.mark.parametrize("depth, head, barrier", [(3, 0.6, 1.9), (1.1, 0.6, 0), (0.9, 0.4, 0)])
def test_a_spacing_gives_the_rate_in_soil_of_any_depth(land, depth, head, barrier):
    soils = land.vector([box(*EVERYWHERE, k=2.0, depth=float(depth))])
    for soil in ({"K": 2, "SOIL_DEPTH": depth}, {"SOILS": soils, **BOTH_FIELDS}):
        result = space(land, **soil)
        (spacing,) = spacings(result)
        assert hooghoudt(2, head, barrier, spacing) == approx(7, rel=2e-3)
        assert phi(result) == approx(2 * 0.6 / (0.007 * spacing), rel=2e-3)
        assert bool(result.column("sd_notes")[0]) == (depth < 1.1)
        assert not result.log.warnings


def test_no_spacing_drains_soil_that_ends_above_the_water_table(land):
    with pytest.raises(QgsProcessingException, match="no deeper than the design water table"):
        space(land, SOIL_DEPTH=0.5)


def test_a_polygon_on_two_soils_removes_the_rate_on_average_with_a_warning(land):
    rows = [box(-9, -9, 50, 109, k=0.2, depth=1.0), box(50, -9, 209, 109, k=1.0, depth=5.0)]
    result = space(land, SOILS=land.vector(rows), **BOTH_FIELDS)
    (spacing,) = spacings(result)
    rate = 0.25 * hooghoudt(0.2, 0.5, 0, spacing) + 0.75 * hooghoudt(1, 0.6, 3.9, spacing)
    assert rate == approx(7, rel=2e-3)
    assert said(result.log.warnings, "too wide for 25%")


def test_similar_soils_under_a_polygon_are_no_warning(land):
    rows = [box(-9, -9, 100, 109, k=0.8), box(100, -9, 209, 109, k=1.2)]
    result = space(land, SOILS=land.vector(rows), SOILS_K_FIELD="k", SOIL_DEPTH=2.1)
    (spacing,) = spacings(result)
    assert hooghoudt(1, 0.6, 1, spacing) == approx(7, rel=1e-9)
    assert not result.log.warnings


def test_a_polygons_own_fields_come_before_the_map_the_raster_and_the_number(land):
    rows = [box(0, y, 100, y + 30) for y in (0, 40, 80, 120)]
    rows[0] |= {"own_k": 0.3, "own_depth": 1.5, "barrier": 9.0}
    rows[1] |= {"barrier": 0.7}
    result = space(
        land,
        rows,
        K_FIELD="own_k",
        SOIL_DEPTH_FIELD="own_depth",
        BARRIER_DEPTH_FIELD="barrier",
        SOILS=land.vector([box(-9, -9, 109, 115, k=0.6, depth=2.1)]),
        K_RASTER=land.raster(lambda x, y: 0.9),
        SOIL_DEPTH=4.1,
        **BOTH_FIELDS,
    )
    soils = [(0.3, 0.4), (0.6, 0.7), (0.6, 1), (0.9, 3)]
    rates = [hooghoudt(k, 0.6, under, wide) for (k, under), wide in zip(soils, spacings(result))]
    assert rates == approx([7] * 4, rel=2e-3)
    assert not result.log.warnings


def test_a_polygon_that_gets_no_soil_is_skipped(land):
    rows = [box(0, 0, 100, 100), box(900, 0, 999, 100), {"name": "nowhere"}]
    soils = land.vector([box(*EVERYWHERE, k=0.6)])
    result = space(land, rows, SOILS=soils, SOILS_K_FIELD="k", K_RASTER=land.raster(lambda x, y: 1))
    assert spacings(result) == [*spacings(space(land, K=0.6)), None, None]
    assert "raster has no usable value" in result.column("sd_notes")[1]
    assert "no area" in result.column("sd_notes")[2]


def test_a_spacing_says_that_barrier_depths_are_metres(land):
    feet = {"HEIGHT_UNIT": 1, "DEPTH": 4, "GROUNDWATER_DEPTH": 1.5}
    assert said(space(land, **feet, BARRIER_DEPTH=6).log.warnings, "BARRIER_DEPTH", "6 metres")
    for cell, count in (("6", 1), ("6 ft", 0)):
        result = space(land, [box(0, 0, 99, 99, under=cell)], **feet, BARRIER_DEPTH_FIELD="under")
        assert len(said(result.log.warnings, "BARRIER_DEPTH_FIELD")) == count


def test_a_field_is_laid_out_for_its_soil(provider, tmp_path):
    def lay_out(**soil):
        result = run("layoutfield", values | soil)
        (text,) = said(result.log.lines, "Hooghoudt")
        assert not result.log.warnings
        return float(re.search(r"([\d.]+) m", text)[1]), len(result.rows())

    outlet = {"wkt": f"POINT ({coordinates([(0, 0)])})"}
    values = DESIGN | {
        "FIELDS": write_vector(tmp_path / "field.gpkg", [box(0, 0, 150, 100, soil=1.7)]),
        "DEM": write_raster(tmp_path / "dem.tif", lambda x, y: 100 + 0.004 * (x + y), cell=2),
        "OUTLETS": write_vector(tmp_path / "outlet.gpkg", [outlet]),
    }
    soils = write_vector(tmp_path / "soils.gpkg", [box(*EVERYWHERE, k=0.5, depth=1.7)])
    expected = lay_out(K=0.5, BARRIER_DEPTH=0.6)
    rates = [hooghoudt(0.5, 0.6, 0.6, spacing) for spacing in expected[0] + np.array([0, 0.1])]
    assert rates[0] >= 7 > rates[1]
    assert lay_out(SOILS=soils, **BOTH_FIELDS) == expected
    assert lay_out(K=0.5, SOIL_DEPTH_FIELD="soil") == expected
