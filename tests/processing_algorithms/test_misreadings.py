"""Ordinary input is read as it is meant, or a message names the real cause."""

import numpy as np
import pytest
from osgeo import gdal, osr
from pytest import approx
from qgis.core import (
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsProperty,
    QgsVectorLayer,
)

from support.layers import line

FOOT = 0.3048


def is_right(field, result, rel=0.01):
    return result.column("sd_q_ls")[:7] == approx(field.flows, rel=rel)


@pytest.mark.parametrize(
    "given",
    [
        {"K": "0,8"},
        {"K": "80 cm/day"},
        {"DEPTH": "110 cm", "FRICTION": "manning"},
        {"K": QgsProperty.fromExpression("'0,' || 8")},
        {"PHI": np.float32(1.6), "SPACING": np.int64(20)},
    ],
)
def test_parameters_are_read_as_people_write_them(field, given):
    assert is_right(field, field.run(**given))


@pytest.mark.parametrize(
    "given, message",
    [
        (
            {"GROUNDWATER_DEPTH": "half"},
            r'\(GROUNDWATER_DEPTH\): "half" is not a number',
        ),
        ({"K": "0.8 l/s"}, r"\(K\): .*not a number"),
        ({"K": QgsProperty.fromExpression('"d" / 100')}, r"\(K\): .*K_FIELD"),
        ({"K": QgsProperty.fromField("d")}, r"\(K\): .*K_FIELD"),
        ({"K": QgsProperty.fromExpression("1 +")}, r"\(K\): .*gives no value"),
        ({"DIAMETER": "DN80"}, r"\(DIAMETER\): .*nominal"),
        ({"HEIGHT_UNIT": "yards"}, r"\(HEIGHT_UNIT\): .*not a choice"),
        ({"METHOD": 7}, r"\(METHOD\): .*not a choice"),
    ],
)
def test_what_cannot_be_read_is_never_zero_or_a_default(field, given, message):
    with pytest.raises(QgsProcessingException, match=f"^[^:]+ {message}"):
        field.run(**given)


def test_diameters_with_their_units_and_nominal_sizes(field):
    for row, text in zip(field.rows, ["Ø160", "58 mm", '4"', "7,2cm", "DN 80", "DN58", "80 kg"]):
        row["d"] = text
    result = field.run()
    assert result.column("sd_d_mm") == approx([160, 58, 101.6, 72, 71.5, None, None])
    assert "not in the catalogue" in result.rows()[5]["sd_notes"]


def changed(path, change):
    raster = gdal.Open(path, gdal.GA_Update)
    change(raster, raster.GetRasterBand(1))
    return path


def patch(x, y):
    return (abs(x - 60) < 6) & (abs(y - 100) < 9)


@pytest.mark.parametrize("alpha", [False, True])
def test_masks_and_alpha_bands_hide_cells(field, alpha):
    depth = field.raster(lambda x, y: np.where(patch(x, y), 0, 0.4))
    shown = (255 * (gdal.Open(depth).ReadAsArray() > 0)).astype("u1")
    if alpha:
        gdal.Warp(warped := str(field.path(".tif")), depth, dstAlpha=True)
        depth = warped
        changed(depth, lambda raster, _: raster.GetRasterBand(2).WriteArray(shown))
    else:
        changed(
            depth,
            lambda raster, band: (
                raster.CreateMaskBand(gdal.GMF_PER_DATASET),
                band.GetMaskBand().WriteArray(shown),
            ),
        )
    result = field.run(GROUNDWATER=depth, GROUNDWATER_KIND=1)
    assert is_right(field, result)
    assert "gap" in result.named("L3")["sd_notes"]


def in_feet_by_its_crs(raster, _):
    crs = osr.SpatialReference()
    crs.SetFromUserInput("EPSG:32635+8228")
    raster.SetSpatialRef(crs)


@pytest.mark.parametrize(
    "declare, size",
    [
        (lambda _, band: band.SetUnitType("ft"), FOOT),
        (lambda _, band: band.SetUnitType("cm"), 0.01),
        (in_feet_by_its_crs, FOOT),
    ],
)
def test_a_declared_vertical_unit_is_used(field, declare, size):
    result = field.run(DEM=changed(field.raster(lambda x, y: field.ground(x, y) / size), declare))
    assert is_right(field, result)
    assert "HEIGHT_UNIT" in result.log.warnings[0]


def test_64_bit_integers(field):
    dem = field.raster(
        lambda x, y: np.round(field.ground(x, y) * 1e4), kind=gdal.GDT_Int64, scale=1e-4
    )
    result = field.run(DEM=dem)
    assert is_right(field, result)
    assert result.log.warnings == []


@pytest.mark.parametrize("filler, scale", [(-99, 1), (-1, 1), (999, 1), (88.88, 1), (-9999, 1e-3)])
def test_any_filler_is_known_by_its_neighbours(field, filler, scale):
    dem = field.raster(
        lambda x, y: np.where(patch(x, y), filler, field.ground(x, y) / scale), scale=scale
    )
    result = field.run(DEM=dem)
    assert is_right(field, result)
    assert "taken as no data" in result.log.warnings[0]


def test_a_spike_is_bridged(field):
    result = field.run(
        DEM=field.raster(lambda x, y: field.ground(x, y) + 12 * (np.hypot(x - 62, y - 102) < 2))
    )
    assert result.named("L3")["sd_i"] == approx(0.004, rel=0.01)


def test_a_hole_that_fills_whole_windows_is_no_land(field):
    field.rows.append({"name": "far", "d": 80.0, "wkt": line((700, 100), (700, 0))})
    dem = field.raster(
        lambda x, y: np.where(x > 300, -99, field.ground(x, y)), bounds=(-20, -20, 800, 220), cell=1
    )
    assert (
        field.run(DEM=dem, GROUNDWATER=None, GROUNDWATER_DEPTH=0.4).named("far")["sd_status"]
        == "skipped"
    )


@pytest.mark.parametrize(
    "ground",
    [
        lambda x, y: 900 + 0.2 * x + 0.35 * y + 3 * np.sin(x / 9) * np.sin(y / 13),
        lambda x, y: 100 + 0.003 * (x + y) + 4.0 * (y // 50),  # terraces
        lambda x, y: 9999 * FOOT + 0.003 * (x + y),
    ],
)
def test_real_steep_land_passes_without_a_word(field, ground):
    result = field.run(DEM=field.raster(ground), GROUNDWATER=None, GROUNDWATER_DEPTH=0.4)
    assert result.log.warnings == []
    assert not any("gap" in (text or "") for text in result.column("sd_notes"))


def said(field, dem):
    try:
        return " ".join(field.run(DEM=dem, GROUNDWATER=None, GROUNDWATER_DEPTH=0.4).log.warnings)
    except QgsProcessingException as error:
        return str(error)


def test_pictures_whole_metres_and_centimetres_are_named(field):
    gdal.Translate(
        picture := str(field.path(".tif")),
        field.parameters["DEM"],
        bandList=[1, 1, 1],
        outputType=gdal.GDT_Byte,
    )
    assert "picture" in said(field, picture)
    assert "whole numbers" in said(field, field.raster(lambda x, y: field.ground(x, y).round()))
    for below, rounded in ((0, False), (55, False), (92, True)):

        def centimetres(x, y, below=below, rounded=rounded):
            return (100 * (field.ground(x, y) - below)).round(0 if rounded else 3)

        assert "centimetres" in said(field, field.raster(centimetres))


@pytest.mark.parametrize("dem", [True, False])
@pytest.mark.parametrize("change", [{"down": -99.0}, {"up": 999.0}, {"up": 9.98, "down": 9.9}])
def test_one_absurd_invert_skips_its_drain(field, change, dem):
    inverts = field.with_inverts()
    field.rows[2].update(change)
    result = field.run(**inverts, **({} if dem else {"DEM": None}))
    assert result.column("sd_status") == ["ok", "ok", "skipped", "ok", "ok", "ok", "ok"]
    assert "many metres" in result.rows()[2]["sd_notes"]


@pytest.mark.parametrize("step, noise", [(0.1, 0.02), (1, 0.02), (3, 0.3)])
def test_gps_logs_add_no_length_spacing_or_problems(field, step, noise):
    rng = np.random.default_rng(0)
    for row, x in zip(field.rows[1:], range(20, 121, 20)):
        y = np.sort([*np.linspace(200, 0, round(200 / step) + 1), *[77] * 300])[::-1]
        fixes = np.column_stack([0 * y + x, y, field.ground(x, y) - 1.1])
        fixes[1:-1] += rng.normal(0, (noise, noise, 0.02), (len(y) - 2, 3))
        row["wkt"] = line(*fixes.tolist())
    field.rows[0]["wkt"] = line((140, 0, 99.32), (0, 0, 98.9))
    result = field.run(INVERT_SOURCE=2)
    assert is_right(field, result, 0.02)
    assert result.column("sd_len_m")[1:] == approx([200] * 6, rel=0.002)
    assert result.column("sd_space_m") == approx([20] * 7, rel=0.02)
    assert field.run("checklayout", INVERT_SOURCE=2)["FLAGGED"] == 0


def test_a_dense_clean_curve_keeps_its_length(field):
    turn = np.linspace(0, np.pi / 2, 200)
    field.rows = [{"d": 80.0, "wkt": line(*zip(10 * np.sin(turn), 10 - 10 * np.cos(turn)))}]
    assert field.run().column("sd_len_m") == approx([5 * np.pi], rel=1e-5)


def test_of_many_pasted_lines_one_stays(field):
    rng = np.random.default_rng(0)
    field.rows += [
        {"d": 72.0, "wkt": line(*[(20 + dx, 200), (20 + dx, 0)][::way])}
        for dx in rng.normal(0, 0.03, 300)
        for way in (1, -1)
    ]
    result = field.run()
    assert is_right(field, result)
    assert set(result.column("sd_status")[7:]) == {"skipped"}


def test_advice_names_snap_when_that_is_the_cause(field):
    result = field.run(SNAP=20)
    assert result.log.warnings[0].startswith("Snapping distance (SNAP): ")
    assert all(
        "Snapping distance (SNAP)" in row["sd_notes"]
        for row in result.rows()
        if row["sd_status"] == "skipped"
    )


@pytest.mark.parametrize("by_filter", [False, True])
def test_a_selection_or_filter_that_cuts_a_network_is_warned_of(field, by_filter):
    field.rows.append({"name": "apart", "d": 80.0, "wkt": line((160, 200), (160, 50))})
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(field.vector()))

    def without(name):
        (layer.setSubsetString if by_filter else layer.selectByExpression)(f"name <> '{name}'")
        return field.run(
            INPUT=layer if by_filter else QgsProcessingFeatureSourceDefinition(layer.id(), True)
        )

    assert without("apart").log.warnings == []
    cut = without("L2")
    assert "cuts a network, as at 500040.0, 5700000.0" in cut.log.warnings[0]
    assert "too low" in cut.named("main")["sd_notes"]
    QgsProject.instance().removeMapLayer(layer)
