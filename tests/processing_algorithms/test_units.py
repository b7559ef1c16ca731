"""Numbers are read in the units that people use, and shown in those that they choose."""

import math

import pytest
from pytest import approx

from subdrain.processing_algorithms.parameters.kinds import Unit
from subdrain.processing_algorithms.parameters.numbers import parse_quantity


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
    ],
)
def test_flow_after_a_number(text, litres):
    assert 1000 * parse_quantity(text, Unit.FLOW, 1) == approx(litres)


@pytest.mark.parametrize("text", ["3 l/s", "3 m", "3/8", "3 m/s2", "3 m3/h"])
def test_a_unit_of_another_kind_is_not_read_as_conductivity(text):
    assert math.isnan(parse_quantity(text, Unit.CONDUCTIVITY, 1))
