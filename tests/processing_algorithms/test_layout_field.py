"""Laying out fields, judged by the geometry of the result and the DEM."""

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsProcessingException
from shapely import wkt
from shapely.geometry import LineString, Point
from shapely.ops import unary_union

from subdrain.hydraulics.field_layout import planner
from subdrain.hydraulics.field_layout.inputs import Rules
from subdrain.processing_algorithms import layout_field
from support import boundaries
from support.boundaries import RECTANGLE, files, polygon, rectangle, seeded
from support.judging import Judge, shapes_in, vertices
from support.layers import SOUTH, WEST, FlatField, Log, coordinates, line, point, run, write_vector

pytestmark = pytest.mark.usefixtures("provider")
SMALL = [(0, 0), (200, 0), (200, 120), (0, 120)]


def plane(x, y):
    return 100 + 0.003 * x + 0.002 * y


def small(folder, ground=plane, outlets=((0, 0),), **more):
    return files(folder, [SMALL], ground, outlets, cell=2, **more)


def lay_out(values, **more):
    return run("layoutfield", values, UNDRAINED="memory:", OUTLET_POINTS="memory:", **more)


def drawn(result, role=None):
    rows = [row for row in result.rows() if role in (None, row["sd_role"])]
    return [LineString(vertices(row)[:, :2] - (WEST, SOUTH)) for row in rows]


def bearings(result):
    ends = np.array([np.diff(line.coords, axis=0)[0] for line in drawn(result, "lateral")])
    return np.degrees(np.arctan2(*ends.T)).round(3) % 180


def is_sound(values, result):
    verdict = Judge(values)(result["OUTPUT"])
    assert verdict.crossings == 0
    assert verdict.minimum_grade >= 0.001 * (1 - 1e-3)
    assert verdict.within_limits >= 0.98
    assert verdict.perforated_outside == 0
    assert verdict.pipe <= 1.35
    assert result["SERVED"] == approx(100 * verdict.served, abs=0.7)
    again = run("assess", {"INPUT": result["OUTPUT"], "DEM": values["DEM"], "DRAINAGE_RATE": 7})
    assert not {"overloaded", "adverse", "skipped"} & set(again.column("sd_status"))
    assert again["NETWORKS"] == result["NETWORKS"]
    return verdict


@pytest.mark.parametrize(("bearing", "spacing"), [(0, 20), (37, 18), (118, 15), (251, 30)])
def test_a_rectangle_on_a_plane(tmp_path, bearing, spacing):
    values = rectangle(tmp_path, bearing, SPACING=spacing)
    result = lay_out(values)
    verdict = is_sound(values, result)
    assert verdict.served >= 0.97
    assert verdict.pipe * verdict.served <= 1.15
    assert not result.log.warnings
    names = [row["sd_name"] for row in result.rows() if row["sd_role"] == "lateral"]
    assert len(set(names)) == len(names)  # so each has one size
    assert max(line.length for line in drawn(result, "lateral")) <= 300.001


@pytest.mark.parametrize("kind", boundaries.KINDS)
def test_seeded_fields(tmp_path, kind):
    values = seeded(tmp_path, kind, 0)
    result = lay_out(values)
    assert is_sound(values, result).of_the_bound >= 0.9
    left = sum(row["geometry"].area() for row in result.rows("UNDRAINED"))
    assert 100 * (1 - left / shapes_in(values["FIELDS"])[0].area) == approx(
        result["SERVED"], abs=0.01
    )
    assert min(line.length for line in drawn(result, "lateral")) >= values["SPACING"]


def test_the_same_input_gives_the_same_layout(tmp_path):
    values = small(tmp_path, lambda x, y: plane(x, y) + 0.3 * np.sin(x / 30) * np.sin(y / 25))
    one, other = ([row["geometry"].asWkt() for row in lay_out(values).rows()] for _ in range(2))
    assert one == other


def test_a_bearing_a_pattern_and_a_longest_lateral(tmp_path):
    values = small(tmp_path)
    assert set(bearings(lay_out(values, BEARING=30))) == {30}
    assert max(line.length for line in drawn(lay_out(values, MAX_LATERAL=70), "lateral")) <= 70.001
    values = rectangle(tmp_path / "larger")
    herringbone = lay_out(values, PATTERN=2, BEARING=90)
    assert set(bearings(herringbone)) == {40, 140}
    assert is_sound(values, herringbone).served > 0.9


def test_the_spacing_is_hooghoudts(tmp_path):
    """ILRI 16, example 8.1: 64 m."""
    values = rectangle(tmp_path, SPACING=None, K=0.14, BARRIER_DEPTH=4.8, ENTRY_RADIUS=0.1)
    result = lay_out(values, DRAINAGE_RATE=1, DEPTH=1.5, GROUNDWATER_DEPTH=0.5)
    assert np.nanmax(np.array(result.column("sd_space_m"), float)) == approx(64, abs=0.11)


def test_a_hollow_that_no_pipe_can_reach_is_left_with_its_reason(tmp_path):
    values = small(
        tmp_path, lambda x, y: plane(x, y) - 3 * np.exp(-((x - 120) ** 2 + (y - 60) ** 2) / 30**2)
    )
    result = lay_out(values)
    is_sound(values, result)
    largest = result.rows("UNDRAINED")[0]
    assert largest["sd_reason"] == "too_low"
    assert wkt.loads(largest["geometry"].asWkt()).contains(Point(WEST + 120, SOUTH + 60))
    assert any("stay undrained" in warning for warning in result.log.warnings)


def test_holes_and_things_to_avoid_are_kept_clear(tmp_path):
    yard = [(240, 70), (300, 70), (300, 130), (240, 130)]
    values = files(tmp_path, [RECTANGLE, yard], plane, [(0, 0)], cell=2)
    things = [
        {"wkt": point(100, 99)},
        {"wkt": line((150, 150), (170, 210))},
        {"wkt": polygon([(330, 10), (350, 10), (350, 40)])},
    ]
    values["AVOID"] = write_vector(tmp_path / "avoid.geojson", things)
    result = lay_out(values, CLEARANCE=8)
    assert is_sound(values, result).served > 0.9
    pipes = unary_union(drawn(result))
    for thing in shapes_in(values["AVOID"]):
        assert pipes.distance(boundaries.local(thing)) >= 8
    assert not pipes.intersects(boundaries.local(wkt.loads(polygon(yard))))


def test_only_solid_pipe_goes_to_an_outlet_outside_the_field(tmp_path):
    values = small(tmp_path, outlets=[(-90, -50)])
    result = lay_out(values)
    assert is_sound(values, result).served > 0.95
    assert sum(row["sd_len_m"] for row in result.rows() if not row["sd_perf"]) == approx(
        110, abs=15
    )
    assert result.rows("OUTLET_POINTS")[0]["geometry"].asPoint().x() == approx(WEST - 90)


def test_drains_come_out_over_the_ditch(tmp_path):
    def ground(x, y):
        return (
            100
            - 1.7 * np.clip(1.3 - np.abs(x + 6) / 3, 0, 1)
            + np.random.default_rng(1).normal(0, 0.02, np.shape(x))
        )

    ring = [(0, 0), (110, 0), (110, 240), (0, 240)]
    values = files(
        tmp_path, [ring], ground, ditch=[(-6, -20), (-6, 260)], DITCH_LEVEL=98.8, SPACING=12
    )
    result = lay_out(values)
    assert is_sound(values, result).served > 0.98
    outlets = [row["geometry"].asPoint().x() for row in result.rows("OUTLET_POINTS")]
    assert outlets == approx([WEST - 6] * result["NETWORKS"], abs=1e-3)
    assert min(result.column("sd_inv_dn")) >= 98.95 - 1e-6
    assert not result.log.warnings


def test_a_main_that_is_kept_stays_where_it_is(tmp_path):
    main = [(190, 70), (90, 50), (0, 60)]
    values = small(
        tmp_path,
        outlets=[(0, 60)],
        MAINS=write_vector(tmp_path / "m.gpkg", [{"wkt": line(*main[::-1])}]),
    )
    result = lay_out(values)
    assert is_sound(values, result).served > 0.95
    assert LineString(main).difference(unary_union(drawn(result, "main")).buffer(0.01)).is_empty
    assert result["NETWORKS"] == 1


def test_many_fields_with_their_own_spacings_and_one_behind_another(tmp_path):
    values = files(tmp_path, [[(0, 0), (620, 120)]], plane, [(0, 0), (420, 0)], cell=2)
    rows = [
        {"name": f"f{x}", "l": spacing, "wkt": polygon(np.add(SMALL, (x, 0)).tolist())}
        for x, spacing in ((0, 15), (210, 15), (420, 20))
    ]
    values["FIELDS"] = write_vector(tmp_path / "three.gpkg", [*rows, {"name": "none", "l": 9}])
    values["OUTLETS"] = write_vector(
        tmp_path / "two.gpkg", [{"wkt": point(0, 0)}, {"wkt": point(620, 0)}]
    )
    result = lay_out(values, SPACING_FIELD="l")
    assert result["SERVED"] > 95
    assert Judge(values)(result["OUTPUT"]).crossings == 0
    assert {15, 20} <= set(result.column("sd_space_m"))
    assert any("none is not laid out" in warning for warning in result.log.warnings)


def test_a_boundary_in_degrees_and_a_dem_in_feet(tmp_path):
    metric = lay_out(small(tmp_path / "m"), BEARING=0)
    values = small(tmp_path / "ft", lambda x, y: plane(x, y) / 0.3048, HEIGHT_UNIT=1, BEARING=0)
    values["FIELDS"] = write_vector(tmp_path / "degrees.gpkg", [{"wkt": polygon(SMALL)}], epsg=4326)
    result = lay_out(values)
    assert result["SERVED"] == approx(metric["SERVED"], abs=1)
    assert min(result.column("sd_inv_dn")) == approx(min(metric.column("sd_inv_dn")), abs=0.1)


def test_the_report_has_the_runners_up(tmp_path):
    lay_out(small(tmp_path), REPORT=str(tmp_path / "report.html"))
    text = (tmp_path / "report.html").read_text("utf-8")
    assert "Land served" in text
    assert text.count("<td>Parallel</td>") >= 4


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"OUTLETS": None}, r"\(OUTLETS\): The water needs a way out"),
        ({"OUTLET_INVERT": 105}, "No drain can be laid.*lower or nearer outlet"),
        ({"SPACING": None, "K": 1e-4}, "spacing outside"),
        ({"FIELDS": [{"wkt": polygon(np.multiply(SMALL, 40).tolist())}]}, "too much land"),
        ({"FIELDS": [{"wkt": line((0, 0), (9, 9))}]}, "no polygons"),
        (
            {"FIELDS": [{"wkt": polygon(np.add(SMALL, 5000).tolist())}]},
            r"\(DEM\): The raster has no data",
        ),
        ({"OUTLETS": [{"wkt": point(5000, 0)}]}, "no outlet or ditch within 1 km"),
    ],
)
def test_bad_input(tmp_path, change, words):
    change = {
        k: write_vector(tmp_path / "x.gpkg", v) if isinstance(v, list) else v
        for k, v in change.items()
    }
    with pytest.raises(QgsProcessingException, match=words):
        lay_out(small(tmp_path) | change)


def test_cancelling_writes_nothing(tmp_path):
    run("layoutfield", small(tmp_path), Log(cancel_at=10), OUTPUT=str(tmp_path / "out.gpkg"))
    assert not (tmp_path / "out.gpkg").exists()


def test_a_main_that_turns_out_too_wide_for_its_cover_is_planned_again(
    provider, tmp_path, monkeypatch
):
    """The planner is made to leave room for only a small pipe, on level land with a high outlet."""
    monkeypatch.setattr(Rules, "width_for", lambda rules, area: 0.06)
    monkeypatch.setattr(planner, "_MOST_LACKING", 1.0)
    field = FlatField(tmp_path, lambda x, y: 100 + 0 * x)
    boundary = field.vector(
        [{"wkt": f"POLYGON (({coordinates([(0, 0), (240, 0), (240, 60), (0, 60), (0, 0)])}))"}]
    )
    values = {
        "FIELDS": boundary,
        "DEM": field.dem,
        "SPACING": 15,
        "DRAINAGE_RATE": 200,
        "BEARING": 0,
    }
    values |= {"OUTLETS": field.vector([{"wkt": point(-30, 0)}]), "OUTLET_INVERT": 98.9}
    result = run("layoutfield", values)
    assert not any(result.column("sd_defect")) and min(result.column("sd_cover_m")) > 0.69
    assert any("Another layout would serve" in text for text in result.log.warnings)
    monkeypatch.setattr(layout_field, "_MAXIMUM_NEW_PLANS", 0)
    assert "low_cover" in run("layoutfield", values).column("sd_defect")
