"""subdrain:design and subdrain:stakeout."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, osr
from pytest import approx
from qgis.core import QgsProcessingException
from shapely.geometry import LineString, Point

from support.judging import every_metre, ground_of, vertices
from support.layers import UTM, crs, line, run

FOOT = 0.3048


def by_name(result):
    named = {}
    for row in result.rows():
        named.setdefault(row["name"], []).append(row)
    return named


def level_on(rows, xy):
    """The invert and the diameter of the pipe that takes water at a point."""
    row = min(
        rows, key=lambda r: (round(LineString(vertices(r)).distance(Point(xy)), 3), -r["sd_d_mm"])
    )
    pipe = LineString(vertices(row))
    return (
        pipe.interpolate(pipe.project(Point(xy))).z,
        row["sd_d_mm"] / 1000,
        pipe.distance(Point(xy)),
    )


def test_cover_holds_over_the_chosen_pipes(flat):
    """The depth leaves just enough cover for the smallest pipe."""
    flat.dem = flat.raster(lambda x, y: 100 + 0.003 * x + 0.003 * y)
    shallow = {"DEPTH": 0.75, "DRAINAGE_RATE": 25, "PERFORATED_FIELD": "holes"}
    graded = flat.run("grade", DIAMETER=44, **shallow)
    assert any("MIN_COVER" in text for text in flat.run("size", graded, **shallow).log.warnings)
    result, ground = flat.run("design", **shallow), ground_of(flat.dem)
    assert not result.log.warnings
    for row in result.rows():
        xyz = every_metre(vertices(row))
        assert (ground(xyz) - xyz[:, 2] - row["sd_d_mm"] / 1000 > 0.69).all()
    assert not {"overloaded", "adverse"} & set(
        flat.run("assess", result, DRAINAGE_RATE=25).column("sd_status")
    )


def test_laterals_have_one_size_and_enter_over_the_centre(flat):
    pipes = by_name(flat.run("design", DRAINAGE_RATE=25))
    main = pipes.pop("main")
    assert len(main) > 1
    for (lateral,) in pipes.values():
        *xy, invert = vertices(lateral)[-1]
        level, diameter, _ = level_on(main, xy)
        assert invert >= level + diameter / 2 - 1e-4


def test_gaps_are_closed_and_nothing_is_lost(flat):
    flat.rows = [
        {"name": "main", "wkt": line((0, 0), (100, 0))},
        {"name": "short", "wkt": line((40, 0.4), (40, 90))},
        {"name": "long", "wkt": line((60, 90), (60, -0.3))},
        {"name": "copy", "wkt": line((60, 90), (60, -0.3))},
        {"name": "empty"},
    ]
    result = flat.run("design", PROBLEMS="memory:", STATIONS="memory:", BILL="memory:")
    pipes = by_name(result)
    assert set(pipes) == {row["name"] for row in flat.rows}
    for name in ("short", "long"):
        assert level_on(pipes["main"], vertices(pipes[name][0])[-1, :2])[2] < 1e-3
    assert sorted(result.column("sd_problem", "PROBLEMS")) == ["duplicate", "faulty"]
    assert sum(result.column("sd_len_m", "BILL")) == approx(280)
    assert min(result.column("sd_grade", "STATIONS")) >= 0.001 - 1e-6


def test_a_depth_that_cannot_be_kept_is_a_problem(flat):
    flat.dem = flat.raster(lambda x, y: 100 + 0.002 * x + 2.5 * np.exp(-(((y - 90) / 40) ** 2)))
    result = flat.run("design", PROBLEMS="memory:", DIRECTION=0)
    assert {"too_deep", "low_cover"} & set(result.column("sd_problem", "PROBLEMS"))
    assert max(result.column("sd_over_m")) > 0.3
    assert any("MAX_DEPTH" in warning for warning in result.log.warnings)


def stake(flat, design, **more):
    files = {
        name: str(flat.path(suffix))
        for name, suffix in (
            ("DXF", ".dxf"),
            ("KML", ".kml"),
            ("POINTS", ".csv"),
            ("SHEET", ".html"),
        )
    }
    return run(
        "stakeout", {"INPUT": design["OUTPUT"], "DEM": flat.dem, "RUNS": "memory:", **files, **more}
    )


def read_back(path, field):
    source = gdal.OpenEx(path)
    return [(row[field], np.array(row.geometry().GetPoints())) for row in source.GetLayer(0)]


def gap_to(design, xyz):
    """How far a point lies from the design's inverts, in three dimensions."""
    gaps = []
    for corners in map(vertices, design.rows()):
        origin, leg = corners[:-1], np.diff(corners, axis=0)
        share = np.clip(((xyz - origin) * leg).sum(axis=1) / (leg**2).sum(axis=1), 0, 1)
        gaps.append(np.linalg.norm(origin + share[:, None] * leg - xyz, axis=1).min())
    return min(gaps)


@pytest.mark.parametrize(("target", "shift"), [(UTM, 0), (32634, -61.25)])
def test_the_files_give_the_design_to_a_millimetre(flat, target, shift):
    design = flat.run("design", DRAINAGE_RATE=25)
    staked = stake(flat, design, TARGET_CRS=f"EPSG:{target}", HEIGHT_SHIFT=shift)
    assert not staked.log.warnings
    dxf, kml = read_back(staked["DXF"], "Layer"), read_back(staked["KML"], "Name")
    with Path(staked["POINTS"]).open(encoding="utf-8") as file:
        points = np.array(
            [
                [row[k] for k in ("easting", "northing", "elevation")]
                for row in csv.DictReader(file)
            ],
            float,
        )
    corners = np.concatenate([vertices(row) for row in design.rows()])
    for xyz, code in (
        (np.concatenate([v for _, v in dxf]), target),
        (np.concatenate([v for _, v in kml]), 4326),
        (points, target),
    ):
        xy = np.array(
            osr.CoordinateTransformation(crs(code), crs(UTM)).TransformPoints(xyz[:, :2].tolist())
        )
        xyz = np.column_stack([xy[:, :2], xyz[:, 2] - shift])
        assert max(gap_to(design, place) for place in xyz) < 1e-3
        assert max(np.linalg.norm(xyz - corner, axis=1).min() for corner in corners) < 1e-3
    assert {size for size, _ in dxf} == set(design.column("sd_dn"))
    assert [name for name, _ in kml] == ["M1", *(f"L{n}" for n in range(1, len(kml)))]


def test_runs_begin_at_their_lower_ends(flat):
    design = flat.run("design", DRAINAGE_RATE=25)
    main, *laterals = stake(flat, design).rows("RUNS")
    assert (main["sd_role"], main["sd_into"], main["sd_source"]) == ("main", None, "main")
    assert main["sd_len_m"] == approx(sum(row["sd_len_m"] for row in by_name(design)["main"]))
    assert {row["sd_into"] for row in laterals} == {"M1"}
    assert all((np.diff(vertices(row)[:, 2]) >= 0).all() for row in (main, *laterals))


def test_a_planner_in_feet_and_inches_reads_feet_and_inches(flat):
    flat.dem = flat.raster(lambda x, y: (100 + 0.004 * x + 0.003 * y) / FOOT)
    flat.rows[1]["name"] = "<b>=1"
    units, report = {"HEIGHT_UNIT": 1, "DIAMETER_UNIT": 3}, flat.path(".html")
    design = flat.run("design", CATALOGUE=1, DEPTH=4, REPORT=str(report), **units)
    staked = stake(flat, design, STATION_STEP="100 ft", **units)
    sheet = Path(staked["SHEET"]).read_text("utf-8")
    for text in (sheet, report.read_text("utf-8")):
        assert "(ft)" in text
        assert not re.search(r"\d m\b(?!/)|\(mm?\)|<b>=", re.sub(r'base64,[^"]+', "", text))
    assert "Inner diameter (in)" in report.read_text("utf-8")
    assert re.search(
        r">100\.0</td>(<td[^>]*>[\d.]+</td>){2}<td[^>]*>4\.\d\d</td><td[^>]*>0\.\d{3}<", sheet
    )
    assert vertices(staked.rows("RUNS")[0])[0, 2] == approx(min(design.column("sd_inv_dn")) / FOOT)


def test_only_a_design_can_be_staked(flat):
    with pytest.raises(QgsProcessingException, match="have no inverts"):
        stake(flat, {"OUTPUT": flat.vector(flat.rows)})
    with pytest.raises(
        QgsProcessingException, match=r"\(TARGET_CRS\): Stakes cannot be set in degrees"
    ):
        stake(flat, flat.run("design"), TARGET_CRS="EPSG:4326")
    assert "not sized" in stake(flat, flat.run("grade")).log.warnings[0]
