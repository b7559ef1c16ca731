"""Numbers are read in the units that people use, and shown in those that they choose."""

import math
import re
from pathlib import Path

import numpy as np
import pytest
from osgeo import ogr
from pytest import approx
from qgis.core import QgsProcessingParameterDefinition

from subdrain.processing_algorithms.parameters.description import ChosenUnits
from subdrain.processing_algorithms.parameters.display import Units
from subdrain.processing_algorithms.parameters.kinds import Unit
from subdrain.processing_algorithms.parameters.numbers import parse_quantity
from support.layers import write_vector


@pytest.mark.parametrize(
    ("text", "metres_a_day"),
    [
        ("5.8 \N{MICRO SIGN}m/s", 0.50112),
        ("5,8 \N{GREEK SMALL LETTER MU}m/s", 0.50112),
        ("5.8um/sec", 0.50112),
        ("2 cm/h", 0.48),
        ("2 cm / hr", 0.48),
        ("0.6 in/h", 0.36576),
        ("0.6 inches per hour", 0.36576),
        ("1e-5 m/s", 0.864),
        ("1e-5 m s-1", 0.864),
        ("50 cm·d⁻¹", 0.5),
        ("2 ft/day", 0.6096),
        ("0,4 м/добу", 0.4),
    ],
)
def test_conductivity_after_a_number(text, metres_a_day):
    assert 86400 * parse_quantity(text, Unit.CONDUCTIVITY, 1) == approx(metres_a_day)


@pytest.mark.parametrize(
    ("text", "litres"),
    [
        ("36 m³/h", 10),
        ("36 m3/h", 10),
        ("36m^3/hr", 10),
        ("0.01 m3 s-1", 10),
        ("1 cfs", 28.316847),
        ("100 GPM", 6.309020),
        ("90 l/min", 1.5),
        ("1,200 gpm", 75.70824),
        ("1,200 l/s", 1.2),
    ],
)
def test_flow_after_a_number(text, litres):
    assert 1000 * parse_quantity(text, Unit.FLOW, 1) == approx(litres)


@pytest.mark.parametrize("text", ["3 l/s", "3 m", "3/8", "3 m/s2", "3 m3/h"])
def test_a_unit_of_another_kind_is_not_read_as_conductivity(text):
    assert math.isnan(parse_quantity(text, Unit.CONDUCTIVITY, 1))


@pytest.mark.parametrize(
    ("option", "cell"), [(0, 0.8), (1, 80.0), (2, 800 / 24), (3, 9.259259), (4, 1.312336)]
)
def test_the_unit_of_conductivity_applies_to_a_field(field, option, cell):
    expected = field.run(K=0.8)["TOTAL_FLOW"]
    for row in field.rows:
        row["soil"] = str(cell)
    field.rows[1]["soil"] = "0.8 m/day"
    field.rows[2]["soil"] = None
    result = field.run(K=0.8, K_FIELD="soil", K_UNIT=option)
    assert (result["TOTAL_FLOW"], result.log.warnings) == (approx(expected, rel=1e-5), [])


def test_the_unit_of_conductivity_leaves_a_typed_number_alone_and_says_so(field):
    result = field.run(K=0.8, K_UNIT=3)
    assert result["TOTAL_FLOW"] == approx(field.run(K=0.8)["TOTAL_FLOW"])
    assert "is read as 0.8 m/day" in result.log.warnings[0]


@pytest.mark.parametrize(
    ("metric", "customary"),
    [
        ("It lacks 0.30 m of cover.", "It lacks 0.98 ft of cover."),
        ("It needs 152 mm, with grains of 0.2 mm.", "It needs 6.0 in, with grains of 0.2 mm."),
        ("At 25.4 mm/day, 1.00 of 4.05 ha are wet.", "At 1.000 in/day, 2.47 of 10.01 ac are wet."),
        ("It takes 28.32 l/s at 0.61 m/s.", "It takes 1.000 cfs at 2.00 ft/s."),
        ('The drain "12 m" is 5 m² wide.', 'The drain "12 m" is 5 m² wide.'),
    ],
)
def test_messages_in_us_customary_units(qgis_app, metric, customary):
    assert Units(ChosenUnits(0, 0, 2)).convert_sentence(metric) == customary


def visible(path):
    body = Path(path).read_text("utf-8").partition("<body>")[2]
    return re.sub("<.*?>", " ", body)


METRIC_UNIT = r"[\d(] ?(mm?|ha|l/s|m/s|mm/day)\b(?!/m)"  # A grade in m/m is a ratio.


@pytest.mark.parametrize("step", ["design", "assess", "watertable", "taper"])
def test_us_customary_units_change_what_is_shown_and_nothing_else(flat, step):
    values = {"DRAINAGE_RATE": None, "GROUNDWATER_DEPTH": 0.4, "DEPTH": 1.2, "K": 0.5}
    metric = flat.run(step, **values)
    result = flat.run(step, DISPLAY_UNITS=2, REPORT=str(flat.path(".html")), **values)
    for column in ("sd_q_ls", "sd_notes"):
        assert result.column(column) == metric.column(column)
    log = " ".join(line for line in result.log.lines + result.log.warnings if "Results" not in line)
    assert not re.findall(METRIC_UNIT, log + visible(result["REPORT"]))


def test_a_sheet_in_us_customary_units_has_stations_every_100_feet(flat):
    files = {"SHEET": str(flat.path(".html")), "POINTS": str(flat.path(".csv"))}
    flat.run("stakeout", flat.run("design"), DISPLAY_UNITS=2, **files)
    # A lateral is 180 m long, which is 590.6 ft.
    stations = re.findall(r"L1 (\d+\+[\d.]+)", Path(files["POINTS"]).read_text("utf-8"))
    assert {f"{hundreds}+00.0" for hundreds in range(6)} < set(stations)
    assert stations[-1] == "5+90.6" and "5+90.6" in visible(files["SHEET"])
    assert not re.findall(METRIC_UNIT, visible(files["SHEET"]))


def test_metric_sheets_from_heights_in_feet(flat):
    flat.dem = flat.raster(lambda x, y: (100 + 0.004 * x + 0.003 * y) / 0.3048)
    design = flat.run("design", HEIGHT_UNIT=1)
    sheet = str(flat.path(".html"))
    flat.run("stakeout", design, HEIGHT_UNIT=1, DISPLAY_UNITS=1, SHEET=sheet)
    assert "Invert (m)" in visible(sheet) and "(ft)" not in visible(sheet)


def drawn_lines(path):
    drawing = ogr.Open(path)
    return [np.array(feature.GetGeometryRef().GetPoints()) for feature in drawing.GetLayer()]


@pytest.mark.parametrize(
    ("heights", "grid", "unit", "code"),
    [(0, "m", 1, 6), (1, "m", 1, 6), (0, "ft", 0.3048, 2), (1, "us-ft", 1200 / 3937, 21)],
)
def test_a_drawing_has_one_unit_and_names_it(flat, heights, grid, unit, code):
    flat.dem = flat.raster(lambda x, y: (100 + 0.004 * x + 0.003 * y) / (1, 0.3048)[heights])
    design = flat.run("design", HEIGHT_UNIT=heights)
    files = {"DXF": str(flat.path(".dxf")), "POINTS": str(flat.path(".csv"))}
    target = f"PROJ:+proj=utm +zone=35 +datum=WGS84 +units={grid}"
    staked = flat.run("stakeout", design, HEIGHT_UNIT=heights, TARGET_CRS=target, **files)
    lowest = min(xyz[:, 2].min() for xyz in drawn_lines(files["DXF"]))
    assert lowest * unit == approx(min(design.column("sd_inv_dn")), abs=1e-3)
    assert re.search(rf"INSUNITS\s+70\s+{code}\s", Path(files["DXF"]).read_text("latin-1"))
    is_mixed = (grid == "m") == bool(heights)
    assert any("point list" in text for text in staked.log.warnings) == is_mixed


def test_stakes_are_true_to_scale_or_say_that_they_are_not(flat):
    design = flat.run(
        "design",
        INPUT=write_vector(flat.path(".gpkg"), flat.rows, epsg=3857),
        OUTPUT=str(flat.path(".gpkg")),
    )
    staked = flat.run("stakeout", design, DXF=str(flat.path(".dxf")))
    drawn = sum(
        np.hypot(*np.diff(xyz[:, :2], axis=0).T).sum() for xyz in drawn_lines(staked["DXF"])
    )
    assert drawn == approx(215 + 10 * 180, rel=1e-3)
    assert "EPSG:32635" in staked.log.warnings[0]
    forced = flat.run("stakeout", design, TARGET_CRS="EPSG:3857", RUNS="memory:")
    assert "not true to scale" in forced.log.warnings[0]


def test_every_parameter_with_a_default_is_optional(provider):
    optional = QgsProcessingParameterDefinition.Flag.FlagOptional
    for algorithm in provider.algorithms():
        for parameter in algorithm.parameterDefinitions():
            if parameter.defaultValue() is not None and not parameter.isDestination():
                assert parameter.flags() & optional, (algorithm.id(), parameter.name())
