"""Fields, ditches, points, mains and obstacles as other programs write them.

Each untidy input is compared with its clean twin, or with a closed form.
"""

from pathlib import Path

import numpy as np
import pytest
from osgeo import ogr, osr
from pytest import approx
from qgis.core import QgsFeature, QgsGeometry, QgsProcessingException, QgsVectorLayer
from shapely.affinity import translate
from shapely.geometry import (
    GeometryCollection,
    LineString,
    MultiLineString,
    MultiPolygon,
    Point,
    Polygon,
    box,
)
from shapely.ops import unary_union

from subdrain.processing_algorithms.reading.outlines import land_inside, land_inside_line
from support.boundaries import local
from support.judging import vertices
from support.layers import DRIVERS, SOUTH, UTM, WEST, crs, run, write_raster

pytestmark = pytest.mark.usefixtures("provider")

FIELD = box(0, 0, 160, 90)
DITCH = LineString([(-8, -30), (-8, 120)])
MAIN = LineString([(150, 5), (-8, 5)])
CABLE = LineString([(80, 20), (80, 70)])
COMB = [MAIN] + [LineString([(x, 85), (x, 5)]) for x in range(10, 151, 20)]
L_CORNERS = [(160, 40), (80, 40), (80, 90), (0, 90), (0, 0), (160, 0)]


def ground(x, y):
    ditch = np.clip((3.7 - np.abs(x + 8)) / 1.5, 0, 1.8)
    return 100 + 0.004 * x + 0.003 * y - ditch


def driven(line, step, noise, halt=0):
    """Return a fix at every step along a line. Half way, the machine stands for `halt` fixes."""
    along = np.linspace(0, line.length, int(line.length / step) + 1)
    along = np.sort(np.append(along, np.full(halt, line.length / 2)))
    fixes = np.array([line.interpolate(distance).coords[0] for distance in along])
    fixes[1:-1] += np.random.default_rng(3).normal(0, noise, (len(fixes) - 2, 2))
    return fixes


class Site:
    """A synthetic field that falls to a ditch on its west side."""

    def __init__(self, folder):
        self.folder = folder
        self.dem = write_raster(folder / "dem.tif", ground, (-40, -40, 220, 140), cell=1)
        self.values = {"DEM": self.dem, "DITCHES": self.layer(DITCH), "DRAINAGE_RATE": 7}

    def path(self, suffix):
        return self.folder / f"file{len(list(self.folder.iterdir()))}{suffix}"

    def layer(self, *shapes, suffix=".gpkg", epsg=UTM, declared=True):
        """Write shapes in local metres to a file, each with its own type of geometry."""
        path = self.path(suffix)
        geometries = [ogr.CreateGeometryFromWkt(translate(s, WEST, SOUTH).wkt) for s in shapes]
        kinds = {geometry.GetGeometryType() for geometry in geometries}
        kind = kinds.pop() if len(kinds) == 1 else ogr.wkbUnknown
        source = ogr.GetDriverByName(DRIVERS[suffix]).CreateDataSource(str(path))
        layer = source.CreateLayer("x", crs(epsg) if declared and suffix != ".dxf" else None, kind)
        for geometry in geometries:
            geometry.Transform(osr.CoordinateTransformation(crs(UTM), crs(epsg)))
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetGeometry(geometry)
            layer.CreateFeature(feature)
        return str(path)

    def lay_out(self, **changes):
        values = {"FIELDS": self.layer(FIELD), "SPACING": 15, "BEARING": 0}
        return run("layoutfield", self.values | values | changes)

    def design(self, **changes):
        return run("design", self.values | {"INPUT": self.layer(*COMB)} | changes)

    def water_table(self, **changes):
        values = {"FIELDS": self.layer(FIELD), "K": 0.3, "DITCH_LEVEL": 98.6}
        values |= {"INPUT": self.design()["OUTPUT"], "WATER_DEPTH": str(self.path(".tif"))}
        return run("watertable", self.values | values | changes)


@pytest.fixture
def site(tmp_path):
    return Site(tmp_path)


def pipes(result):
    return local(unary_union([LineString(vertices(row)[:, :2]) for row in result.rows()]))


def warnings_on(result, name):
    return [text for text in result.log.warnings if f"({name})" in text]


def assert_same_layout(result, clean):
    assert result["NETWORKS"] == clean["NETWORKS"]
    assert result["SERVED"] == approx(clean["SERVED"], abs=0.5)
    assert pipes(result).length == approx(pipes(clean).length, rel=0.01)


# The CRS


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"suffix": ".shp", "epsg": 4326}, "longitude and latitude"),
        ({"suffix": ".dxf"}, "that of DEM"),
        ({"suffix": ".geojson"}, "that of DEM"),
    ],
)
def test_an_obstacle_without_a_crs_is_avoided(site, options, words):
    result = site.lay_out(AVOID=site.layer(CABLE, declared=False, **options))
    assert pipes(result).distance(CABLE) >= 5
    assert [words in text for text in warnings_on(result, "AVOID")] == [True]


def test_a_drawing_takes_the_crs_of_whichever_layer_fits(site):
    result = site.lay_out(
        DITCHES=site.layer(DITCH, epsg=3857), AVOID=site.layer(CABLE, suffix=".dxf", epsg=3857)
    )
    assert pipes(result).distance(CABLE) >= 5
    assert "that of Ditches" in warnings_on(result, "AVOID")[0]


def test_a_drawing_beside_a_boundary_in_degrees(site):
    field = site.layer(FIELD, suffix=".kml", epsg=4326)
    result = site.lay_out(FIELDS=field, DITCHES=site.layer(DITCH, suffix=".dxf"))
    assert result["SERVED"] == approx(site.lay_out(FIELDS=field)["SERVED"])


def test_fields_and_drains_in_degrees_without_a_crs(site):
    bare = {"suffix": ".shp", "epsg": 4326, "declared": False}
    assert site.lay_out(FIELDS=site.layer(FIELD, **bare))["SERVED"] > 97
    flow = site.design(INPUT=site.layer(*COMB, **bare))["TOTAL_FLOW"]
    assert flow == approx(site.design()["TOTAL_FLOW"], rel=0.005)


@pytest.mark.parametrize("name", ["AVOID", "DITCHES", "MAINS", "OUTLETS"])
def test_a_layer_that_no_crs_fits_is_refused(site, name):
    shape = Point(-8, 5) if name == "OUTLETS" else CABLE
    with pytest.raises(QgsProcessingException, match=rf"\({name}\): .*nowhere near"):
        site.lay_out(**{name: site.layer(shape, suffix=".dxf", epsg=3857)})


@pytest.mark.parametrize("name", ["AVOID", "OUTLETS"])
def test_a_layer_that_lies_far_away_gets_a_warning(site, name):
    result = site.lay_out(**{name: site.layer(Point(30_160, 50))})
    assert ["30.0 km" in text for text in warnings_on(result, name)] == [True]


def test_a_regional_layer_brings_no_warning(site):
    far = translate(DITCH, 9000)
    result = site.lay_out(
        DITCHES=site.layer(DITCH, far, Point(9000, 0)), AVOID=site.layer(CABLE, far)
    )
    assert not result.log.warnings
    assert sum("1 of 2 features are over 1 km" in text for text in result.log.lines) == 2


def test_an_empty_layer_of_obstacles_gets_a_warning(site):
    result = site.lay_out(AVOID=QgsVectorLayer(f"LineString?crs=EPSG:{UTM}", "none", "memory"))
    assert "no features" in warnings_on(result, "AVOID")[0]


# Obstacles


def test_a_collection_keeps_its_crs(site):
    both = GeometryCollection([CABLE, Point(120, 50)])
    result = site.lay_out(AVOID=site.layer(both, epsg=3857))
    assert min(pipes(result).distance(part) for part in both.geoms) >= 5
    assert not result.log.warnings


def test_specks_and_noisy_logs_are_avoided(site):
    log = LineString(driven(CABLE, 0.05, 0.1))
    speck = LineString([(120, 50), (120, 50)])
    flat = Polygon([(30, 60), (40, 60), (35, 60)])
    laid = pipes(site.lay_out(AVOID=site.layer(log, speck, flat)))
    assert min(laid.distance(thing) for thing in (log, Point(120, 50), flat.exterior)) >= 5


def test_a_curved_obstacle_is_avoided(site):
    layer = QgsVectorLayer(f"CircularString?crs=EPSG:{UTM}", "arc", "memory")
    corners = ", ".join(f"{WEST + x} {SOUTH + y}" for x, y in [(70, 50), (80, 60), (90, 50)])
    feature = QgsFeature()
    feature.setGeometry(QgsGeometry.fromWkt(f"CIRCULARSTRING ({corners})"))
    layer.dataProvider().addFeatures([feature])
    assert pipes(site.lay_out(AVOID=layer)).distance(Point(87.07, 57.07)) >= 5


# Boundaries

STRIPS = [box(40 * strip + 0.2 * bool(strip), 0, 40 * strip + 40, 90) for strip in range(4)]
SIDES = [[(0, 0), (160, 0)], [(160, 0.1), (160, 90)], [(0, 90), (160, 90)], [(0, 90), (0, 0)]]
BOUNDARIES = {
    "driven past its start": [
        Polygon([*FIELD.exterior.coords[:-1], (159, 0), (159, 89), (50, 89)])
    ],
    "noisy, with a halt": [Polygon(driven(FIELD.exterior, 0.3, 0.15, halt=200))],
    "a closed line": [LineString(FIELD.exterior)],
    "a track that stops short": [LineString(driven(FIELD.exterior, 1, 0.05)[:-8])],
    "four separate lines": [LineString(side) for side in SIDES],
    "a collection": [GeometryCollection([FIELD, Point(5, 5)])],
    "with a speck": [MultiPolygon([FIELD, box(200, 0, 200.3, 0.3)])],
    "strips a hair apart": STRIPS,
    "one feature of such strips": [MultiPolygon(STRIPS)],
}


@pytest.mark.parametrize("kind", BOUNDARIES)
def test_a_boundary_is_laid_out_as_its_clean_twin(site, kind):
    result = site.lay_out(FIELDS=site.layer(*BOUNDARIES[kind]))
    assert_same_layout(result, site.lay_out())
    assert not result.log.warnings


@pytest.mark.parametrize("kind", ["driven past its start", "a closed line", "strips a hair apart"])
def test_the_water_table_takes_the_same_boundaries(site, kind):
    result = site.water_table(FIELDS=site.layer(*BOUNDARIES[kind]))
    assert result["TOTAL_FLOW"] == approx(site.water_table()["TOTAL_FLOW"], rel=0.01)


def test_driving_past_an_inner_corner_adds_no_land():
    track = np.array([*L_CORNERS, (160, 39.5), (79.5, 39.5), (79.5, 80)], float)
    area = Polygon(L_CORNERS).area
    assert land_inside(np.vstack([track, track[:1]])).area == approx(area, rel=0.005)
    assert land_inside_line(track).area == approx(area, rel=0.005)


def test_the_edges_of_a_noisy_track_run_through_its_fixes():
    """A line through n fixes of noise σ is off by about 2σ/√n at its ends, here 0.1 m."""
    land = land_inside(driven(FIELD.exterior, 1, 0.5))
    assert land.symmetric_difference(FIELD).area < 0.1 * FIELD.length


def test_the_drive_to_the_field_is_no_part_of_it():
    track = driven(LineString([(200, -30), *FIELD.exterior.coords]), 1, 0.05)
    assert land_inside_line(track).area == approx(FIELD.area, rel=0.01)


def test_a_figure_of_eight_keeps_both_halves():
    ring = np.array([(0, 0), (100, 100), (100, 0), (0, 100), (0, 0)], float)
    assert land_inside(ring).area == approx(5000)


def test_a_closed_line_inside_another_is_a_hole(site):
    yard = box(60, 30, 100, 60)
    result = site.lay_out(FIELDS=site.layer(MultiLineString([FIELD.exterior, yard.exterior])))
    assert_same_layout(result, site.lay_out(FIELDS=site.layer(FIELD.difference(yard))))
    separate = site.lay_out(FIELDS=site.layer(FIELD.boundary, yard.boundary))
    assert "holes" in warnings_on(separate, "FIELDS")[0]


def test_features_that_are_no_fields_are_reported(site):
    layer = site.layer(FIELD, CABLE, Point(9, 9))
    assert len(site.lay_out(FIELDS=layer).log.warnings) == 2
    open_line, point = warnings_on(site.water_table(FIELDS=layer), "FIELDS")
    assert "encloses no land" in open_line
    assert "no area" in point


def test_each_part_of_a_farm_finds_its_own_ditch(site):
    def ridge(x, y):
        return 101.5 - 0.008 * np.abs(x - 200) + 0.002 * y

    parts = [box(0, 0, 150, 60), box(250, 0, 400, 60)]
    values = {
        "DEM": write_raster(site.path(".tif"), ridge, (-40, -40, 560, 160), cell=2),
        "DITCHES": site.layer(DITCH, translate(DITCH, 538)),
        "DITCH_LEVEL": 97,
    }
    result = site.lay_out(FIELDS=site.layer(MultiPolygon(parts)), **values)
    assert_same_layout(result, site.lay_out(FIELDS=site.layer(*parts), **values))


@pytest.mark.parametrize("options", [{"suffix": ".dxf"}, {"suffix": ".geojson", "epsg": 4326}])
def test_the_soil_is_read_inside_a_closed_line(site, options):
    soil = write_raster(site.path(".tif"), lambda x, y: 0.2 + 0.005 * x, (-40, -40, 220, 140))
    outline = site.layer(FIELD.boundary, **options)
    spacing = run("spacing", {"INPUT": outline, "K_RASTER": soil}).column("sd_space_m")
    expected = run("spacing", {"INPUT": site.layer(FIELD), "K": 0.6}).column("sd_space_m")
    assert spacing == approx(expected, rel=1e-3)
    assert site.lay_out(FIELDS=outline, SPACING=None, K_RASTER=soil)["SERVED"] > 80


# Ditches and mains


def test_a_ditch_may_be_a_polygon_of_water(site):
    result = site.lay_out(DITCHES=site.layer(DITCH.buffer(1.5)))
    assert_same_layout(result, site.lay_out())
    assert not result.log.warnings


def test_a_polygon_among_ditch_lines_takes_water(site):
    inner = LineString([(80, 20), (80, 80)])
    result = site.water_table(DITCHES=site.layer(DITCH, inner.buffer(0.5)))
    clean = site.water_table(DITCHES=site.layer(DITCH, inner))
    assert result["TOTAL_FLOW"] == approx(clean["TOTAL_FLOW"], rel=0.03)


def test_a_ditch_that_only_drains_the_land_is_used(site):
    beside = site.water_table(DITCHES=site.layer(LineString([(165, 30), (165, 90)])))
    assert not any("not used" in text for text in warnings_on(beside, "DITCHES"))
    away = site.water_table(DITCHES=site.layer(LineString([(200, 30), (200, 90)])))
    assert any("not used" in text for text in warnings_on(away, "DITCHES"))


def test_no_pipe_is_laid_in_a_pond(site):
    pond = box(60, 30, 120, 80)
    result = site.lay_out(DITCHES=site.layer(DITCH, pond), DITCH_LEVEL=98.6)
    assert not pipes(result).intersects(pond.buffer(-1))


def test_a_boundary_is_not_taken_for_water(site):
    with pytest.raises(QgsProcessingException, match=r"\(DITCHES\): The layer has no lines"):
        site.design(DITCHES=site.layer(FIELD))
    result = site.lay_out(DITCHES=site.layer(DITCH, FIELD))
    assert "covers the site" in warnings_on(result, "DITCHES")[0]


def test_a_stray_speck_is_no_ditch(site):
    result = site.lay_out(DITCHES=site.layer(DITCH, LineString([(80, 45), (80.2, 45)])))
    assert_same_layout(result, site.lay_out())
    assert "joins nothing" in warnings_on(result, "DITCHES")[0]


@pytest.mark.parametrize(("name", "line"), [("MAINS", MAIN), ("DITCHES", DITCH)])
def test_a_line_from_a_gps_log(site, name, line):
    result = site.lay_out(**{name: site.layer(LineString(driven(line, 1, 0.03, halt=300)))})
    assert_same_layout(result, site.lay_out(**{name: site.layer(line)}))


# Points


def test_the_symbol_and_the_label_of_an_inlet_bring_no_water(site):
    spot = Point(70, 40)
    drawing = site.layer(spot, spot.buffer(1).boundary, suffix=".dxf")
    label = (
        f"0\nTEXT\n100\nAcDbEntity\n100\nAcDbText\n10\n{WEST + 72}\n20\n{SOUTH + 41}\n1\nInlet\n"
    )
    start, entities = Path(drawing).read_text().split("ENTITIES\n")
    Path(drawing).write_text(f"{start}ENTITIES\n{label}{entities}")
    result = site.design(INLETS=drawing, INLET_FLOW=3)
    assert result["TOTAL_FLOW"] == approx(site.design()["TOTAL_FLOW"] + 3)
    assert sum("left out" in text for text in warnings_on(result, "INLETS")) == 2


def test_a_table_of_coordinates_is_refused_by_name(site):
    table = site.path(".csv")
    table.write_text("name,lat,lon\noutfall,51.45,27.0\n")
    with pytest.raises(QgsProcessingException, match=r"\(OUTLETS\): .*table of coordinates"):
        site.lay_out(DITCHES=None, OUTLETS=str(table))


def test_an_empty_layer_of_outlets_is_no_way_out(site):
    empty = QgsVectorLayer(f"Point?crs=EPSG:{UTM}", "none", "memory")
    with pytest.raises(QgsProcessingException, match=r"\(OUTLETS\): There are no features"):
        site.lay_out(DITCHES=None, OUTLETS=empty)


def laid_out(tmp_path, fields, **more):
    site = Site(tmp_path)
    given = {name: site.layer(shape) for name, shape in more.items()}
    return run("layoutfield", site.values, FIELDS=site.layer(*fields), SPACING=20, **given)


@pytest.mark.parametrize(
    "lines",
    [
        [[(0, 0), (160, 0), (160, 90)], [(158, 90), (0, 90), (0, 2)]],
        [box(0, 0, 80, 90).exterior.coords, [(80, 0), (160, 0), (160, 90), (80, 90)]],
    ],
)
def test_logs_that_miss_each_other_and_parcels_that_share_an_edge(tmp_path, lines):
    result = laid_out(tmp_path, [LineString(line) for line in lines])
    assert result["TOTAL_FLOW"] == approx(laid_out(tmp_path, [FIELD])["TOTAL_FLOW"], rel=0.03)
    assert not result.log.warnings


def test_a_closed_line_inside_a_polygon_is_not_passed_over(tmp_path):
    result = laid_out(tmp_path, [FIELD, LineString(box(60, 30, 90, 60).exterior)])
    assert "also part of a larger field" in result.log.warnings[0]


def test_a_building_that_is_drawn_as_a_closed_line_is_avoided_as_a_whole(tmp_path):
    building = box(60, 25, 100, 65)
    as_line, as_area = (
        laid_out(tmp_path, [FIELD], AVOID=shape)
        for shape in (LineString(building.exterior), building)
    )
    assert as_line["SERVED"] == approx(as_area["SERVED"])
    assert len(as_line.log.warnings) == len(as_area.log.warnings)
