"""subdrain:spacing, subdrain:grade and subdrain:size, and the model that chains them."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import QgsProcessingException, QgsProcessingModelAlgorithm
from scipy.interpolate import RegularGridInterpolator

from support.layers import Log, coordinates, line, rows_of, run
from support.outside import ROOT

SQUARE = f"POLYGON (({coordinates([(0, 0), (99, 0), (99, 99), (0, 0)])}))"
ILRI = {"DRAINAGE_RATE": 1, "K": 0.14, "DEPTH": 2, "GROUNDWATER_DEPTH": 1, "BARRIER_DEPTH": 4.8}


@pytest.mark.parametrize("radius, spacing", [(0.1, 64.0), (0.61, 72.2)])
def test_spacing_of_ilri_16_delivers_its_rate(field, radius, spacing):
    soil = run("spacing", ILRI, INPUT=field.vector([{"wkt": SQUARE}]), ENTRY_RADIUS=radius).rows()[
        0
    ]
    assert soil["sd_space_m"] == approx(spacing, rel=0.005)
    field.rows = [{"wkt": line((n * spacing, 200), (n * spacing, 0))} for n in range(3)]
    result = field.run(
        PHI=None,
        DIAMETER_FIELD=None,
        GROUNDWATER=None,
        ENTRY_RADIUS=radius,
        **ILRI | {"DRAINAGE_RATE": None},
    )
    assert result["TOTAL_FLOW"] * 86400 / (600 * spacing) == approx(1, rel=0.1)
    assert result.column("sd_phi") == approx([soil["sd_phi"]] * 3, rel=0.005)


def test_two_layers_a_raster_and_a_faulty_polygon(field):
    rows = [{"wkt": SQUARE, "below": 1.0}, {"wkt": SQUARE, "below": -1.0}]
    values = ILRI | {"K": 9, "K_RASTER": field.raster(lambda x, y: 0.5), "K_BELOW_FIELD": "below"}
    good, bad = run("spacing", values, INPUT=field.vector(rows)).rows()
    assert 0.001 * good["sd_space_m"] ** 2 == approx(8 * 1.0 * good["sd_deq_m"] + 4 * 0.5)
    assert (bad["sd_status"], bad["sd_space_m"]) == ("skipped", None)
    with pytest.raises(QgsProcessingException, match=r"\(GROUNDWATER_DEPTH\): .*above the drains"):
        run("spacing", ILRI, INPUT=field.vector(rows), GROUNDWATER_DEPTH=2.5)


def vertices(row):
    return np.array([(v.x(), v.y(), v.z()) for v in row["geometry"].vertices()])


def test_graded_inverts_on_the_example_meet_the_limits_or_are_marked(farm):
    raster = gdal.Open(farm["DEM"])
    west, cell, _, north, _, _ = raster.GetGeoTransform()
    heights = np.frombuffer(raster.ReadRaster(), "f4").reshape(raster.RasterYSize, -1)
    centres = [cell * (np.arange(n) + 0.5) for n in heights.shape]
    ground = RegularGridInterpolator(centres, heights.astype(float))
    result = run("grade", farm, STATIONS="memory:", MAX_DEPTH=1.3)
    assert {"ok"} < set(result.column("sd_status"))
    for row in result.rows():
        points = vertices(row)
        along = np.append(0, np.cumsum(np.hypot(*np.diff(points[:, :2], axis=0).T)))
        x, y, z = (np.interp(np.arange(0, along[-1]), along, column) for column in points.T)
        depth = ground((north - y, x - west)) - z
        breach = max(0.7 + row["d_mm"] / 1000 - depth.min(), depth.max() - 1.3, 0)
        assert -np.diff(z).max() > 0.001 - 1e-6
        assert row["sd_over_m"] == approx(breach, abs=0.02)
        assert (row["sd_status"] == "ok") == (row["sd_over_m"] == 0)
    for stake in result.rows("STATIONS"):
        x, y = stake["geometry"].asPoint()
        assert stake["sd_invert"] + stake["sd_cut_m"] == approx(
            ground((north - y, x - west)), abs=0.01
        )


def test_a_plane_in_feet_gets_one_straight_grade_at_depth(field):
    dem = field.raster(lambda x, y: field.ground(x, y) / 0.3048)
    field.rows[1]["wkt"] = line((20, 0), (20, 200))
    result = field.run("grade", DEM=dem, HEIGHT_UNIT=1, STATIONS="memory:")
    assert result.column("sd_breaks") == [0] * 7
    assert vertices(result.named("L1"))[:, 2] * 0.3048 == approx([99.76, 98.96], abs=1e-3)
    assert result.column("sd_cut_m", "STATIONS") == approx([1.1] * (7 + 6 * 9), abs=1e-3)


def test_limits_that_leave_no_room_are_refused(field):
    with pytest.raises(QgsProcessingException, match=r"\(MAX_DEPTH\): .*MIN_COVER"):
        field.run("grade", MAX_DEPTH=0.7)


@pytest.mark.parametrize(
    "water", [{}, {"DRAINAGE_RATE": 12}, {"FRICTION": 1}, {"CATALOGUE": 1, "K_FIELD": None, "K": 9}]
)
def test_a_sized_network_assessed_from_its_own_output_has_nothing_overloaded(farm, tmp_path, water):
    sized = run("size", farm | water, OUTPUT=str(tmp_path / "sized.gpkg"), BILL="memory:")
    own = {
        "INPUT": sized["OUTPUT"],
        "INVERT_SOURCE": 2,
        "DIAMETER_FIELD": "sd_d_mm",
        "ROUGHNESS_FIELD": "sd_rough",
    }
    again = run("assess", farm | water | own)
    assert "overloaded" not in again.column("sd_status")
    assert again.column("sd_q_ls") == approx(sized.column("sd_q_ls"), rel=1e-4, abs=1e-6)
    assert len(sized.rows()) > 44
    assert sum(sized.column("sd_len_m", "BILL")) == approx(sum(sized.column("sd_len_m")))


def test_prices_decide_and_the_smallest_size_holds(field):
    catalogue = field.path(".csv")
    catalogue.write_text("name;inner_mm;price\n=small;58;5\nbargain;91;1,5\n=big;200;9\n")
    bill = str(field.path(".csv"))
    result = field.run("size", CATALOGUE_FILE=str(catalogue), BILL=bill)
    assert {row["sd_dn"] for row in result.rows() if row["name"] != "main"} == {"bargain"}
    assert [row["sd_dn"] for row in rows_of(bill)] == ["bargain", "'=big"]
    assert min(field.run("size", MIN_DIAMETER=100).column("sd_d_mm")) == 115


def test_a_flow_too_large_for_the_catalogue_gets_no_size(field):
    catalogue = field.path(".csv")
    catalogue.write_text("name,inner_mm\nonly,91\n")
    result = field.run("size", CATALOGUE_FILE=str(catalogue))
    (row,) = (row for row in result.rows() if row["sd_dn"] is None)
    assert (row["sd_d_mm"], row["sd_status"]) == (None, "overloaded")
    assert "No catalogue size" in row["sd_notes"]


def test_the_example_model_designs_the_farm(farm):
    import processing

    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(ROOT / "examples" / "design.model3"))
    values = {name: farm[name] for name in ("INPUT", "DEM", "GROUNDWATER")} | {"K_FIELD": "k"}
    outputs = {
        p.name(): str(Path(farm["DEM"]).with_name(f"{i}.gpkg"))
        for i, p in enumerate(model.destinationParameterDefinitions())
    }
    results = processing.run(model, values | outputs, feedback=Log())
    (design,) = (path for name, path in results.items() if name.lower().endswith("design"))
    assert {row["sd_status"] for row in rows_of(design)} <= {"ok", "silting", "dry"}
