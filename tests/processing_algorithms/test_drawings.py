"""One network, drawn and saved in every way that planners do, gives one result."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProject, QgsVectorLayer

from support.layers import coordinates, line, multiline, rows_of, write_raster, write_vector
from support.outside import call

FOOT = 0.3048


def check(field, result):
    assert [result.named(name)["sd_q_ls"] for name in field.case["expected"]] == approx(
        field.flows, rel=0.01
    )
    assert result["NETWORKS"] == 1
    assert result.named("L3")["sd_len_m"] == approx(200, rel=0.003)


REDRAWN = {
    "reversed": lambda x: line((x, 0), (x, 200)),
    "short": lambda x: line((x, 200), (x, 0.45)),
    "overshooting": lambda x: line((x, 200), (x, -0.45)),
    "repeated vertices": lambda x: line((x, 200), (x, 200), (x, 90), (x, 90), (x, 0), (x, 0)),
    "zero Z": lambda x: line((x, 200, 0), (x, 0, 0)),
    "M": lambda x: f"LINESTRING M ({coordinates([(x, 200, 7), (x, 0, 9)])})",
    "ZM": lambda x: f"LINESTRING ZM ({coordinates([(x, 200, 1, 7), (x, 0, 2, 9)])})",
    "multipart": lambda x: multiline([(x, 200), (x, 80)], [(x, 80), (x, 0)]),
    "scrambled parts": lambda x: multiline(
        [(x, 50), (x, 0)], [(x, 120), (x, 200)], [(x, 50), (x, 120)]
    ),
    "parts with a gap": lambda x: multiline([(x, 200), (x, 80.2)], [(x, 80), (x, 0)]),
    "curved": lambda x: f"CIRCULARSTRING ({coordinates([(x, 200), (x + 0.3, 100), (x, 0)])})",
}


@pytest.mark.parametrize("way", REDRAWN)
def test_laterals_drawn_differently(field, way):
    for number, row in enumerate(field.rows[1:], 1):
        row["wkt"] = REDRAWN[way](20 * number)
    result = field.run(INPUT=field.vector(field.rows[::-1]))
    check(field, result)
    assert result.column("name") == [row["name"] for row in field.rows[::-1]]


def test_a_main_in_pieces(field):
    field.rows[0]["wkt"] = line((0, 0), (20, 0))
    cuts = (20, 47, 47.3, 80, 140)
    field.rows += [
        {"name": "piece", "d": 160.0, "wkt": line((b, 0), (a, 0))} for a, b in zip(cuts, cuts[1:])
    ]
    check(field, field.run())


def test_lines_that_merely_cross_are_not_joined(field):
    field.rows.append({"name": "across", "d": 80.0, "wkt": line((170, 100), (-10, 100))})
    result = field.run()
    assert result["NETWORKS"] == 2
    assert result.column("sd_q_ls")[:7] == approx(field.flows, rel=0.01)


@pytest.mark.parametrize("epsg", [4326, 3857, 3035, 32634, 28405])
def test_any_crs_gives_ground_metres(field, epsg):
    check(field, field.run(INPUT=field.vector(epsg=epsg)))


def test_a_grid_in_feet(field):
    feet = field.path(".gpkg")
    gdal.VectorTranslate(
        str(feet), field.vector(), dstSRS="+proj=utm +zone=35 +datum=WGS84 +units=ft"
    )
    check(field, field.run(INPUT=str(feet)))


def test_each_raster_in_its_own_crs(field):
    rasters = {
        "DEM": field.raster(field.ground, epsg=4326),
        "GROUNDWATER": field.raster(field.water, epsg=3857),
    }
    check(field, field.run(**rasters))


def test_feet_and_inches_keep_the_meaning_of_defaults(field):
    field.rows[0]["inches"] = 160 / 25.4
    rasters = {
        "DEM": field.raster(lambda x, y: field.ground(x, y) / FOOT),
        "GROUNDWATER": field.raster(lambda x, y: field.water(x, y) / FOOT),
    }
    result = field.run(HEIGHT_UNIT=1, DIAMETER_UNIT=3, DIAMETER_FIELD="inches", **rasters)
    check(field, result)
    assert result.named("main")["sd_inv_dn"] == approx(98.9, abs=1e-3)
    assert "empty, so 80 mm is used" in result.named("L1")["sd_notes"]
    check(field, field.run(HEIGHT_UNIT=1, DEPTH=1.1 / FOOT, **rasters))


@pytest.mark.parametrize("suffix", [".shp", ".geojson", ".kml"])
def test_file_formats_in_and_out(field, suffix):
    folder = field.folder / "поле é & co"
    folder.mkdir()
    column = "Description" if suffix == ".kml" else "d"
    for row in field.rows:
        row[column] = str(row.pop("d"))
    path = write_vector(folder / f"дренаж{suffix}", field.rows, 4326)
    result = field.run(INPUT=path, DIAMETER_FIELD=column, OUTPUT=str(folder / f"результат{suffix}"))
    assert result["TOTAL_FLOW"] == approx(field.flows[0], rel=0.01)
    assert len(result.rows()) == 7


def test_dxf_takes_the_crs_of_the_dem(field):
    result = field.run(INPUT=field.vector(suffix=".dxf"), DIAMETER_FIELD=None)
    assert result["TOTAL_FLOW"] == approx(3.3757, rel=0.01)  # the reference with an 80 mm main
    assert "no CRS" in result.log.warnings[0]
    assert result["OUTPUT"].crs().authid() == "EPSG:32635"


@pytest.mark.parametrize("named", [True, False])
def test_a_cp1251_shapefile_with_numbers_as_text(field, named):
    for row, text in zip(field.rows, ["160,0", " 80 ", "80.", "8e1", "+80", "80,00", "80\u00a0"]):
        row.update(d=text, k="0,8", holes="Так")
    field.rows.append(
        {"name": "глуха", "d": "1 200", "holes": "НІ", "wkt": line((160, 0), (140, 0))}
    )
    source, path = field.vector(), str(field.path(".shp"))
    call("ogr2ogr", "-lco", "ENCODING=CP1251", path, source)
    assert "Так".encode("cp1251") in Path(path).with_suffix(".dbf").read_bytes()
    if not named:
        Path(path).with_suffix(".cpg").unlink()
    result = field.run(INPUT=path, K=3, K_FIELD="k", PERFORATED_FIELD="holes")
    check(field, result)
    assert (result.rows()[-1]["sd_d_mm"], result.rows()[-1]["sd_qin_ls"]) == (1200, 0)
    assert result.rows()[-1]["name"] == "глуха"


def test_selection_and_filter(field):
    field.rows.append({"name": "extra", "d": 80.0, "wkt": line((130, 100), (130, 0))})
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(field.vector()))
    layer.selectByExpression("name <> 'extra'")
    check(field, field.run(INPUT=QgsProcessingFeatureSourceDefinition(layer.id(), True)))
    layer.setSubsetString("name <> 'extra'")
    check(field, field.run(INPUT=layer))
    QgsProject.instance().removeMapLayer(layer)


@pytest.mark.parametrize("value", [1, 1.5, "a"])
def test_a_repeated_fid_is_kept(field, value):
    for row in field.rows:
        row["fid"] = value
    result = field.run(INPUT=field.vector(suffix=".shp"), OUTPUT=str(field.path(".gpkg")))
    again = field.run(INPUT=result["OUTPUT"], REACHES=str(field.path(".gpkg")))
    check(field, again)
    assert [row["fid"] for row in rows_of(again["REACHES"])] == [value] * 13


def holed(surface, filler):
    return lambda x, y: np.where((abs(x - 60) < 6) & (abs(y - 100) < 9), filler, surface(x, y))


@pytest.mark.parametrize(
    "filler, band",
    [(-5, {"nodata": -5}), (np.nan, {}), (-9999, {}), (-3.4e38, {}), (0, {}), (-32768, {})],
)
def test_short_holes_are_bridged_with_a_note(field, filler, band):
    result = field.run(DEM=field.raster(holed(field.ground, filler), **band))
    check(field, result)
    assert result.named("L3")["sd_notes"] == "A short gap in a raster is bridged."


def test_scaled_integers_and_coarse_cells_right_up_to_the_edge(field):
    dem = field.raster(
        lambda x, y: np.round((field.ground(x, y) - 100) * 1e4),
        bounds=(0, 0, 140, 200),
        cell=20,
        kind=gdal.GDT_Int16,
        scale=1e-4,
        offset=100,
    )
    result = field.run(DEM=dem)
    check(field, result)
    assert result.column("sd_i") == approx([0.003] + [0.004] * 6, rel=1e-3)


def test_land_at_sea_level_keeps_its_zeros(field):
    field.rows = field.rows[:1]
    dem = field.raster(lambda x, y: np.where(x < 100, 0.0, 0.01 * (x - 100)))
    result = field.run(DEM=dem, GROUNDWATER=None, GROUNDWATER_DEPTH=0.4)
    assert "gap" not in (result.rows()[0]["sd_notes"] or "")
    assert result.rows()[0]["sd_inv_dn"] == approx(-1.1, abs=0.1)


def test_a_huge_mosaic_is_read_only_under_the_drains(field):
    far = 199_800
    tiles = [
        write_raster(
            field.path(".tif"),
            lambda x, y, s=s: field.ground(x - s, y - s),
            (s - 20, s - 20, s + 180, s + 220),
        )
        for s in (0, far)
    ]
    mosaic = str(field.path(".vrt"))
    assert gdal.BuildVRT(mosaic, tiles).RasterXSize == 40_000
    field.rows += [
        {
            "name": "far",
            "d": float(d["d_mm"]),
            "wkt": line(np.add(d["from"], far), np.add(d["to"], far)),
        }
        for d in field.case["drains"]
    ]
    result = field.run(DEM=mosaic, GROUNDWATER=None, GROUNDWATER_DEPTH=0.4)
    assert result.column("sd_q_ls") == approx(field.flows * 2, rel=0.01)
