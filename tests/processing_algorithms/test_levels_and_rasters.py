"""Levels and rasters that do not fit each other. Each is compared with its sound twin.

The synthetic field has 2.4 ha that fall to a ditch 8 m west of it, whose bed is 1.8 m deep.
"""

import numpy as np
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import QgsProcessingException, QgsVectorLayer

from support.boundaries import polygon
from support.land import flat_ground, ridge, trench
from support.layers import FlatField, line, point, run, write_raster

FOOT = 0.3048
LEVEL = 98.6
BOUNDS = (-40, -40, 260, 220)


def plain(x, y):
    return 100 + 0.004 * x + 0.001 * y


def ground(x, y):
    return plain(x, y) - trench(x, -8, 1.8)


def rectangle(west, south, east, north):
    return {"wkt": polygon([(west, south), (east, south), (east, north), (west, north)])}


def declare(path, unit):
    raster = gdal.Open(path, gdal.GA_Update)
    raster.GetRasterBand(1).SetUnitType(unit)
    return path


class Farm(FlatField):
    """The field, its ditch and a comb of drains, as the inputs of any algorithm."""

    def __init__(self, folder):
        super().__init__(folder, ground)
        self.rows = [{"wkt": line((190, 5), (-8, 5))}]
        self.rows += [{"wkt": line((x, 115), (x, 5))} for x in range(30, 191, 20)]
        self.values = {
            "INPUT": self.vector(self.rows),
            "FIELDS": self.vector([rectangle(20, 0, 200, 120)]),
            "DITCHES": self.vector([{"wkt": line((-8, -30), (-8, 150))}]),
            "DEM": self.dem,
            "SPACING": 20,
            "BEARING": 0,
            "DRAINAGE_RATE": 7,
        }

    def run(self, algorithm, **changes):
        return run(algorithm, self.values | changes)

    def said(self, algorithm, **changes):
        """The run's refusal, or else its warnings."""
        try:
            return " ".join(self.run(algorithm, **changes).log.warnings)
        except QgsProcessingException as error:
            return str(error)

    def soil(self, surface):
        return write_raster(self.path(".tif"), surface, BOUNDS, cell=10)

    def spacing(self, **changes):
        return self.run("spacing", INPUT=self.values["FIELDS"], **changes)


@pytest.fixture
def land(provider, tmp_path):
    return Farm(tmp_path)


@pytest.mark.parametrize("algorithm", ["design", "layoutfield"])
def test_sound_input_gets_no_warning(land, algorithm):
    assert land.said(algorithm, DITCH_LEVEL=LEVEL) == ""


# Units


def test_metres_on_a_grid_in_feet_are_doubted_unless_they_are_declared(land):
    dem = write_raster(land.path(".tif"), plain, BOUNDS)
    in_feet = str(land.path(".tif"))
    gdal.Warp(in_feet, dem, dstSRS="+proj=utm +zone=35 +datum=WGS84 +units=us-ft")
    assert "(HEIGHT_UNIT)" in land.said("grade", DEM=in_feet, DITCHES=None)
    assert "HEIGHT_UNIT" not in land.said("grade", DEM=in_feet, DITCHES=None, HEIGHT_UNIT=1)
    assert "HEIGHT_UNIT" not in land.said("grade", DEM=declare(in_feet, "m"), DITCHES=None)


def test_feet_on_a_metric_grid_are_doubted_unless_they_are_declared(land):
    dem = land.raster(lambda x, y: ground(x, y) / FOOT)
    assert "DISPLAY_UNITS" in land.said("design", DEM=dem, HEIGHT_UNIT=1)
    assert land.said("design", DEM=declare(dem, "ft"), HEIGHT_UNIT=1) == ""


@pytest.mark.parametrize(
    ("unit", "metres_a_day"),
    [("µm/s", 0.0864), ("micrometers per second", 0.0864), ("cm d-1", 0.01), ("in/hr", 0.6096)],
)
def test_a_conductivity_raster_is_read_in_its_own_unit(land, unit, metres_a_day):
    soil = declare(land.soil(lambda x, y: 0.5 / metres_a_day), unit)
    result = land.spacing(K_RASTER=soil)
    assert result.column("sd_space_m") == approx(land.spacing(K=0.5).column("sd_space_m"))
    assert not result.log.warnings
    water = {"DRAINAGE_RATE": None, "GROUNDWATER_DEPTH": 0.5}
    flow = land.run("assess", K_RASTER=soil, **water)["TOTAL_FLOW"]
    assert flow == approx(land.run("assess", K=0.5, **water)["TOTAL_FLOW"], rel=1e-5)


def test_a_unit_that_is_not_known_is_named(land):
    soil = declare(land.soil(lambda x, y: 0.5), "log10(cm/day)")
    assert '"log10(cm/day)"' in land.spacing(K_RASTER=soil).log.warnings[0]


# Fillers and uneven soil


@pytest.mark.parametrize("filler", [0, 99, 255, 999, 1234, 9999, -1, -9999])
def test_fillers_do_not_set_the_spacing(land, filler):
    soil = land.soil(lambda x, y: np.where((x > 150) & (y > 100), filler, 0.5))
    result = land.spacing(K_RASTER=soil)
    assert result.column("sd_space_m") == approx(land.spacing(K=0.5).column("sd_space_m"))
    if 0 <= filler <= 5000:
        assert f"Cells that are {filler} are taken as no data" in result.log.warnings[0]


def test_fillers_give_no_flow(land):
    soil = land.soil(lambda x, y: np.where(np.abs(y - 60) < 10, 255, 0.5))
    water = {"DRAINAGE_RATE": None, "GROUNDWATER_DEPTH": 0.5}
    flow = land.run("assess", K_RASTER=soil, **water)["TOTAL_FLOW"]
    assert flow == approx(land.run("assess", K=0.5, **water)["TOTAL_FLOW"], rel=1e-5)


def test_a_lens_of_sand_counts_but_is_warned_of(land):
    result = land.spacing(K_RASTER=land.soil(lambda x, y: np.where(x > 180, 9.5, 0.5)))
    assert result.column("sd_space_m") == approx(land.spacing(K=1.5).column("sd_space_m"))
    assert "split the polygon by soil" in result.log.warnings[0]


def test_a_polygon_smaller_than_a_cell_gets_the_cells_that_it_covers(land):
    soil = land.soil(lambda x, y: np.where(x > 100, 0.75, 0.25))
    plots = land.vector([rectangle(98, 1, 102, 4), rectangle(101, 1, 101.01, 1.01)])
    expected = [land.spacing(K=k).column("sd_space_m")[0] for k in (0.5, 0.75)]
    assert land.run("spacing", INPUT=plots, K_RASTER=soil).column("sd_space_m") == approx(expected)


# Levels


@pytest.mark.parametrize("algorithm", ["layoutfield", "design", "assess", "watertable"])
@pytest.mark.parametrize(
    ("level", "words"),
    [(986, "above the ground"), (103, "above the ground"), (1.4, "not a depth"), (97.2, "bed")],
)
def test_a_wrong_ditch_level_is_named(land, algorithm, level, words):
    said = land.said(algorithm, DITCH_LEVEL=level)
    assert "(DITCH_LEVEL)" in said and "pump" not in said
    assert words in said or "above most of the land" in said


@pytest.mark.parametrize("algorithm", ["layoutfield", "design"])
@pytest.mark.parametrize("name", ["OUTLET_LEVEL", "OUTLET_INVERT"])
def test_one_slipped_digit_in_a_field_is_refused(land, algorithm, name):
    outlets = land.vector([{"wkt": point(-8, 5), "z": 9.86}, {"wkt": point(-8, 115), "z": LEVEL}])
    with pytest.raises(QgsProcessingException, match=rf"\({name}_FIELD\): .*not a depth"):
        land.run(algorithm, DITCHES=None, OUTLETS=outlets, **{f"{name}_FIELD": "z"})


def test_a_level_just_under_the_land_is_named_in_place_of_a_pump(land):
    said = land.said("layoutfield", DITCH_LEVEL=99.96)
    assert "(DITCH_LEVEL) leaves no room" in said and "pump" not in said


def test_one_level_for_a_falling_ditch_must_not_bury_the_upper_outlet(land):
    drains = land.vector([{"wkt": line((190, y), (-8, y))} for y in (0, 140)])
    dem = land.raster(lambda x, y: 100 + 0.004 * x + 0.01 * y - trench(x, -8, 1.2))
    assert "under the bed" in land.said("grade", INPUT=drains, DEM=dem, DITCH_LEVEL=98.9)


def test_a_flood_can_be_assessed(land):
    assert "OUTLET_LEVEL" not in land.said("assess", OUTLET_LEVEL=101)


@pytest.mark.parametrize(("shift", "words"), [(14, "15.1 m under"), (-2, "0.9 m above")])
def test_a_dem_of_another_datum_is_named_when_staking(land, shift, words):
    design = land.run("design", OUTPUT=str(land.path(".gpkg")))["OUTPUT"]
    dem = land.raster(lambda x, y: ground(x, y) + shift)
    said = land.said("stakeout", INPUT=design, DEM=dem, RUNS="memory:")
    assert words in said and "datum" in said


# What the DEM shows


@pytest.mark.parametrize("algorithm", ["layoutfield", "grade", "assess"])
@pytest.mark.parametrize(
    "raised",
    [
        lambda x, y: 0.6 * (x + 0.5 * y > 140),
        lambda x, y: 2.0 * ((x > 60) & (x < 150) & (y > 45)),
    ],
    ids=["seam", "crop"],
)
def test_a_step_in_the_dem_is_named(land, algorithm, raised):
    noisy = flat_ground(3, fall=0.002, swell=0.05, ditch=-8, hollows=0)
    assert "a step of" not in land.said(algorithm, DEM=land.raster(noisy))
    dem = land.raster(lambda x, y: noisy(x, y) + raised(x, y))
    assert land.said(algorithm, DEM=dem).count("a step of") == 1


def test_flattened_water_is_the_level_of_the_ditch(land):
    dem = land.raster(lambda x, y: np.where(x < -4, 97.5, plain(x, y)))
    assert land.said("design", DEM=dem) == ""


@pytest.mark.parametrize("algorithm", ["layoutfield", "grade"])
def test_water_without_data_asks_for_its_level(land, algorithm):
    dem = land.raster(lambda x, y: np.where(trench(x, -8, 1.8) > 0.9, np.nan, ground(x, y)))
    said = land.said(algorithm, DEM=dem)
    assert "no data on the water" in said and "pump" not in said
    assert land.said(algorithm, DEM=dem, DITCH_LEVEL=LEVEL) == ""


@pytest.mark.parametrize("as_layer", [False, True])
def test_a_survey_is_no_dem(land, as_layer):
    survey = land.vector([{"wkt": point(x, x), "z": 100.0} for x in range(9)])
    said = land.said("design", DEM=QgsVectorLayer(survey) if as_layer else survey)
    assert "(DEM)" in said and "TIN interpolation" in said


@pytest.mark.parametrize(("height", "noise"), [(1.2, 0), (2.0, 0), (1.2, 0.03)])
def test_a_layout_digs_through_a_road(land, height, noise):
    def with_road(x, y):
        grain = np.random.default_rng(1).normal(0, noise, np.shape(x))
        return ground(x, y) + ridge(x, 8, height, 6) + grain

    dem = land.raster(with_road)
    result = land.run("layoutfield", DEM=dem, OUTPUT=str(land.path(".gpkg")))
    assert result["SERVED"] == approx(land.run("layoutfield")["SERVED"], abs=2)
    assert not any(result.column("sd_defect"))
    assert land.run("stakeout", INPUT=result["OUTPUT"], DEM=dem, RUNS="memory:")["FLAGGED"] == 0


def test_a_soil_map_that_covers_little_of_the_field_is_named(land):
    holed = land.soil(lambda x, y: np.where(x > 110, -0.4, 0.8))
    cut_off = write_raster(land.path(".tif"), lambda x, y: 0.8, (-40, -40, 110, 220), cell=10)
    for soil in (holed, cut_off):
        assert "usable values under only 50%" in " ".join(land.spacing(K_RASTER=soil).log.warnings)


def test_99_cm_a_day_is_a_soil_and_no_filler(land):
    result = land.spacing(K_RASTER=land.soil(lambda x, y: np.where(x > 110, 99, 41)), K_UNIT=1)
    assert result.column("sd_space_m") == approx(land.spacing(K=0.7).column("sd_space_m"))


def test_a_crop_that_ends_at_a_bare_headland_is_named(land):
    dem = land.raster(lambda x, y: ground(x, y) + 0.9 * ((abs(x - 110) < 85) & (abs(y - 60) < 55)))
    assert "a step of" in land.said("layoutfield", DEM=dem)
