"""subdrain:watertable, against closed forms and MODFLOW 6."""

import json
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import QgsProcessingException

from subdrain.hydraulics.groundwater import newton
from subdrain.hydraulics.soil import equivalent_depth
from support.boundaries import polygon
from support.layers import SOUTH, WEST, Log, line, run, write_vector
from support.networks import plane
from support.plots import RASTERS, Plot, cells, comb, parallel

pytestmark = pytest.mark.usefixtures("provider")
MODFLOW = json.loads((Path(__file__).parents[1] / "data" / "water.json").read_text())


def crest_depth(plot, result, spacing=20):
    """The least depth along the middle of the field, at the cells' own centres."""
    raster = gdal.Open(result["WATER_DEPTH"])
    west, dx, _, north, _, dy = raster.GetGeoTransform()
    depth = np.frombuffer(raster.ReadRaster(buf_type=gdal.GDT_Float64)).reshape(
        raster.RasterYSize, -1
    )
    row, column = np.indices(depth.shape) + 0.5
    local = (west - WEST + dx * column + 1j * (north - SOUTH + dy * row)) * np.exp(
        1j * np.radians(plot.bearing)
    )
    return depth[np.abs(local - 3 * spacing * (1 + 1j)) < 1.3 * spacing].min()


@pytest.mark.parametrize("bearing", [0, 17, 45])
@pytest.mark.parametrize(("barrier", "k"), [(0.05, 2.0), (0.5, 1.0), (2, 0.5), (10, 0.5)])
def test_the_crest_is_hooghoudts(tmp_path, bearing, barrier, k):
    plot = parallel(tmp_path, bearing=bearing, K=k, BARRIER_DEPTH=barrier, ENTRY_RADIUS=0.05)
    d = equivalent_depth(barrier, 20, 0.05) + 0.4
    crest = np.roots([4 * k, 8 * k * d, -0.007 * 20**2]).max()
    assert 1 - crest_depth(plot, plot.run()) == approx(crest, rel=0.03)


@pytest.mark.parametrize("barrier", [0.05, 2])
def test_the_spacing_that_is_advised_gives_its_depth(tmp_path, barrier):
    soil = {"K": 0.7, "BARRIER_DEPTH": barrier, "DEPTH": 1.2, "ENTRY_RADIUS": 0.05}
    any_land = write_vector(tmp_path / "soil.gpkg", [{"wkt": polygon([(0, 0), (9, 0), (9, 9)])}])
    (spacing,) = run("spacing", {"INPUT": any_land, "GROUNDWATER_DEPTH": 0.6, **soil}).column(
        "sd_space_m"
    )
    plot = parallel(tmp_path, spacing, **soil, DIAMETER=1000, OUTLET_LEVEL=None)
    result = plot.run(INVERT_SOURCE=3, MIN_COVER=0, MIN_GRADE=1e-4)
    in_the_pipe = 1.0 * max(result.column("sd_fill")) + 0.01
    assert 0.6 - in_the_pipe - 0.018 < crest_depth(plot, result, spacing) < 0.6 + 0.018


@pytest.mark.parametrize("name", MODFLOW)
def test_against_modflow(tmp_path, name):
    case, expected = MODFLOW[name], MODFLOW[name]["expected"]
    given = {
        "K": "k",
        "RECHARGE": "rate",
        "DEPTH": "depth",
        "BARRIER_DEPTH": "barrier",
        "OUTLET_LEVEL": "level",
        "POROSITY": "porosity",
        "TARGET_DEPTH": "target",
    }
    ideal = {"ENTRY_RADIUS": 1, "DIAMETER": 300, "DIRECTION": 1, "SPACING": 20}
    plot = Plot(tmp_path, case["size"], case["drains"], plane(*case["ground"]), **ideal)
    result = plot.run(*RASTERS, **{parameter: case[key] for parameter, key in given.items()})
    assert result.column("sd_q_ls") == approx(expected["q_ls"], rel=0.03)
    assert result["RUNOFF"] == approx(expected["runoff_ls"], rel=0.03)
    assert result["WET_AREA"] == approx(expected["wet_ha"], abs=0.1)  # half a cell all round
    assert plot.at(result["WATER_DEPTH"], case["probes"]) == approx(expected["depth_m"], abs=0.03)
    for days, theirs in zip(plot.at(result["DAYS"], case["probes"]), expected["days"]):
        assert days == approx(theirs, rel=0.1, abs=0.2) if theirs and theirs < 30 else days > 30
    assert sum(row["geometry"].area() for row in result.rows("WET_AREAS")) == approx(
        1e4 * result["WET_AREA"]
    )
    assert set(result.column("sd_blame", "WET_AREAS")) == {"spacing"}


@pytest.mark.parametrize("target", [0.04, 0.07, 0.09])
def test_a_small_head_falls_as_glover_and_dumm_say(tmp_path, target):
    plot = parallel(
        tmp_path, OUTLET_LEVEL=99.9, K=0.2, BARRIER_DEPTH=1.6, ENTRY_RADIUS=1, RECHARGE=0.1
    )
    (days,) = plot.at(plot.run("DAYS", TARGET_DEPTH=target)["DAYS"], [(60, 60)])
    reaction, n = np.pi**2 * 0.2 * 2.95 / (0.05 * 20**2), np.arange(1, 40, 2)[:, None]
    time = np.linspace(0.01, 30, 3000)
    head = 0.1 * 4 / np.pi * ((-1) ** (n // 2) / n * np.exp(-(n**2) * reaction * time)).sum(axis=0)
    assert days == approx(np.interp(target, 0.1 - head, time), rel=0.05)


def test_an_assessment_agrees_on_midway_and_warns_of_troughs(tmp_path):
    plot = comb(tmp_path)
    result = plot.run(*RASTERS)
    assert not result.log.warnings
    assert (result["RUNOFF"], result["TOTAL_FLOW"]) == approx((0, 160**2 * 7 / 86400), rel=1e-3)
    same = {"INPUT": plot.vector(plot.rows), **plot.values}
    again = run("assess", same, GROUNDWATER=result["MIDWAY"])
    assert again["TOTAL_FLOW"] == approx(result["TOTAL_FLOW"], rel=0.05)
    assert not again.log.warnings
    dipping = run("assess", same, GROUNDWATER=result["WATER_DEPTH"], GROUNDWATER_KIND=1)
    assert any("MIDWAY" in warning for warning in dipping.log.warnings)


def test_between_two_ditches_or_given_edges_the_water_table_is_dupuits(tmp_path):
    """H² = H₀² + R·x·(L − x)/k over the barrier. The drain lies too high to take any."""
    plot = Plot(
        tmp_path,
        (60, 600),
        [[(30, 310), (30, 290)]],
        DEPTH=0.1,
        BARRIER_DEPTH=3.9,
        SPACING=20,
        RECHARGE=3,
    )
    x = np.array([12, 20, 32])
    expected = 4 - np.sqrt(2**2 + 0.003 * x * (60 - x))
    ditches = plot.vector([{"wkt": line((side, -5), (side, 605))} for side in (0, 60)])
    for held in (
        {"DITCHES": ditches, "DITCH_LEVEL": 98},
        {"GROUNDWATER": plot.raster(lambda x, y: 98)},
    ):
        result = plot.run(**held)
        assert plot.at(result["WATER_DEPTH"], [(at, 300) for at in x]) == approx(expected, abs=0.01)


def between_ditches(folder, apart, **values):
    plot = Plot(folder, (apart, 200), [], K=1, DITCH_LEVEL=98.5, **values)
    plot.values["DITCHES"] = plot.vector([{"wkt": line((x, -10), (x, 210))} for x in (0, apart)])
    return plot


@pytest.mark.parametrize(
    ("apart", "width", "barrier", "crest"),
    [(60, 2, 10, 0.493), (40, 0.6, 3, 0.51), (100, 4, 20, 0.77)],
)
def test_ditches_have_the_resistance_of_a_modflow_section(tmp_path, apart, width, barrier, crest):
    plot = between_ditches(tmp_path, apart, DITCH_WIDTH=width, SOIL_DEPTH=1.5 + barrier)
    result = plot.run()
    assert 1.5 - plot.at(result["WATER_DEPTH"], [(apart / 2, 100)]) == approx([crest], rel=0.12)
    assert not result.log.warnings


def test_a_ditch_has_the_same_width_from_a_number_a_field_or_its_polygon(tmp_path):
    plot = between_ditches(tmp_path, 60, SOIL_DEPTH=12)
    lines = plot.vector([{"wkt": line((x, -10), (x, 210)), "w": 6.0} for x in (0, 60)])
    water = plot.vector(
        [{"wkt": polygon([(x, -400), (x + 6, -400), (x + 6, 600), (x, 600)])} for x in (-6, 60)]
    )
    ways = (
        {"DITCH_WIDTH": 6},
        {"DITCHES": lines, "DITCH_WIDTH_FIELD": "w"},
        {"DITCHES": water},
        {},
    )
    wide, by_field, drawn, usual = (
        plot.at(plot.run(**way)["WATER_DEPTH"], [(30, 100)])[0] for way in ways
    )
    assert (by_field, drawn) == approx((wide, wide), abs=0.005)
    # By Ernst, each half of the field loses R·L·ln(6/2)/(πk) more at the narrower ditch.
    assert wide - usual == approx(0.007 * 60 * np.log(3) / np.pi, rel=0.1)


@pytest.mark.parametrize("edge", [1, 0.9, 0, -1])
def test_a_ditch_counts_once_however_it_is_drawn(tmp_path, edge):
    """The banks are at x = ±1, and the field's edge lies on one of them or in the water."""
    plot = between_ditches(tmp_path, 60, SOIL_DEPTH=11.5)
    banks = [[(x - 1, -99), (x + 1, -99), (x + 1, 299), (x - 1, 299)] for x in (0, 60)]
    twice = [line((x, -10 - x / 7), (x, 210)) for x in (0, 60, 0.2, 59.8)]
    field = [(edge, 0), (60 - edge, 0), (60 - edge, 200), (edge, 200)]
    for ditches in ([polygon(ring) for ring in banks], twice):
        result = plot.run(
            FIELDS=plot.vector([{"wkt": polygon(field)}]),
            DITCHES=plot.vector([{"wkt": wkt} for wkt in ditches]),
        )
        assert 1.5 - plot.at(result["WATER_DEPTH"], [(30, 100)]) == approx([0.493], rel=0.12)


def test_a_soil_boundary_is_as_in_a_modflow_section(tmp_path):
    plot = Plot(tmp_path, (60, 200), [], GROUNDWATER_DEPTH=1.5)
    soils = [
        {"wkt": polygon([(west, -10), (east, -10), (east, 210), (west, 210)]), "k": k, "z": depth}
        for west, east, k, depth in ((-10, 22, 0.5, 3.0), (22, 70, 2.0, 6.0))
    ]
    result = plot.run(SOILS=plot.vector(soils), SOILS_K_FIELD="k", SOILS_DEPTH_FIELD="z")
    depth = plot.at(result["WATER_DEPTH"], [(x, 100) for x in (8, 12, 16, 28, 40, 52)])
    assert depth == approx([0.809, 0.678, 0.646, 0.831, 0.985, 1.247], abs=0.03)
    assert not result.log.warnings


@pytest.mark.parametrize(("soil_depth", "drain_depth"), [(1.4, 1.4), (1.0, 1.4), (1.0, 2.5)])
def test_drains_on_or_under_the_barrier_leave_an_ellipse(tmp_path, soil_depth, drain_depth):
    """The crest stands L/2·√(R/k) over the barrier, however far under it the drains lie."""
    plot = parallel(tmp_path, SOIL_DEPTH=soil_depth, DEPTH=drain_depth, OUTLET_LEVEL=None)
    result = plot.run(DIAMETER=1000, INVERT_SOURCE=3, MIN_COVER=0, MAX_DEPTH=3, MIN_GRADE=1e-4)
    assert soil_depth - crest_depth(plot, result) == approx(10 * np.sqrt(0.007), rel=0.03)


def test_a_field_without_drains_has_a_water_table_and_a_report(tmp_path):
    plot = Plot(tmp_path, (100, 200), [], DITCH_LEVEL=99, K=1, SOIL_DEPTH=2)
    plot.values["DITCHES"] = plot.vector([{"wkt": line((0, -10), (0, 210))}])
    result = plot.run(*RASTERS, REPORT=str(tmp_path / "report.html"))
    # By Dupuit, the ditch drains a strip that is √(k·(2² − 1²)/R) wide. The rest runs off.
    strip = np.sqrt(3 / 0.007)
    assert result["RUNOFF"] == approx((100 - strip) * 200 * 7 / 86400, rel=0.02)
    assert (result["TOTAL_FLOW"], result["NETWORKS"], result["FLAGGED"]) == (0, 0, 0)
    assert "without drains" in Path(result["REPORT"]).read_text("utf-8")
    assert not result.log.warnings
    with pytest.raises(QgsProcessingException, match=r"\(INPUT\): There is no land to map"):
        plot.run(FIELDS=None)


def test_conductivity_from_a_number_a_field_or_a_raster(tmp_path):
    plot = parallel(tmp_path)
    tight, open_ = (plot.at(plot.run(K=k)["WATER_DEPTH"], [(20, 60)])[0] for k in (0.4, 1.6))
    for number, row in enumerate(plot.rows):
        row["k"] = 0.4 if number < 3 else 1.6
    for source in (
        {"K_FIELD": "k"},
        {"K_RASTER": plot.raster(lambda x, y: np.where(x < 60, 0.4, 1.6))},
    ):
        assert plot.at(plot.run(**source)["WATER_DEPTH"], [(20, 60), (100, 60)]) == approx(
            [tight, open_], abs=0.01
        )


def test_separate_fields_the_default_land_feet_and_degrees(tmp_path):
    plot = parallel(tmp_path, FIELDS=None)
    del plot.rows[2:4]
    result = plot.run()
    assert result["TOTAL_FLOW"] == approx(2 * 40 * 140 * 7 / 86400, rel=1e-3)
    assert np.isnan(plot.at(result["WATER_DEPTH"], [(60, 60)])).all()
    feet = {"DEM": plot.raster(lambda x, y: 100 / 0.3048), "DEPTH": "1.4 m", "OUTLET_LEVEL": "99 m"}
    other = plot.run(INPUT=plot.vector(plot.rows, epsg=4326), HEIGHT_UNIT=1, **feet)
    assert other["TOTAL_FLOW"] == approx(result["TOTAL_FLOW"], rel=0.02)
    assert 0.3048 * cells(other["WATER_DEPTH"]).mean() == approx(
        cells(result["WATER_DEPTH"]).mean(), abs=0.02
    )


def test_a_field_that_does_not_settle_is_never_passed_off(tmp_path, monkeypatch):
    monkeypatch.setattr(newton, "MAXIMUM_STEPS", 1)
    with pytest.raises(QgsProcessingException, match="did not converge"):
        comb(tmp_path).run()


def test_refusals_and_cancelling(tmp_path):
    plot = comb(tmp_path)
    with pytest.raises(
        QgsProcessingException, match=r"^[^:]+ \(CELL\): There would be too many cells of 0.1 m"
    ):
        plot.run(CELL=0.1)
    with pytest.raises(QgsProcessingException, match=r"^[^:]+ \(MIDWAY\): .*overwrite the DEM"):
        plot.run(MIDWAY=plot.values["DEM"])
    with pytest.raises(
        QgsProcessingException,
        match=r"^[^:]+ \(DAYS\): This raster cannot be written in that format",
    ):
        plot.run(DAYS=str(tmp_path / "days.png"))
    values = {"INPUT": plot.vector(plot.rows), "DAYS": str(tmp_path / "days.tif"), **plot.values}
    run("watertable", values, Log(cancel_at=30))
    assert not (tmp_path / "days.tif").exists()


def test_the_report_leads_with_the_verdict(tmp_path):
    result = comb(tmp_path, 44).run(REPORT=str(tmp_path / "report.html"))
    text = Path(result["REPORT"]).read_text("utf-8")
    assert f"{result['WET_AREA']:.2f} of 2.56 ha are wet" in text[: text.index("<h2>")]
    assert all(
        word in text
        for word in ("<td>Half</td>", "<td>Twice</td>", "<td>Pipe</td>", "Section across")
    )
    assert "<td>Without drains</td>" in text and "without the drains and with them" in text
