"""An assessment of existing drains says which defaults it rests on."""

from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("column", "value", "parameter"),
    [
        ("d_mm", 100, "DIAMETER_FIELD"),
        ("Pipe size", "DN100", "DIAMETER_FIELD"),
        ("Діаметр", "100,5", "DIAMETER_FIELD"),
        ("Ksat", 0.4, "K_FIELD"),
        ("k_m_day", 0.4, "K_FIELD"),
        ("depth_m", 1.3, "DEPTH_FIELD"),
        ("inv_up", 99.2, "INVERT_START_FIELD"),
    ],
)
def test_a_field_that_seems_to_hold_the_real_values_is_named(field, column, value, parameter):
    field.rows = [{"name": row["name"], "wkt": row["wkt"], column: value} for row in field.rows]
    diameter = None if parameter == "DIAMETER_FIELD" else 150
    (warning,) = field.run(DIAMETER_FIELD=None, DIAMETER=diameter, K=None).log.warnings
    assert "assumed" in warning and f'"{column}"' in warning and f"({parameter})" in warning


def test_defaults_are_stated_in_the_log_and_the_report(field):
    field.rows = [{"id": 7, "kind": 2, "size": "big", "wkt": row["wkt"]} for row in field.rows]
    result = field.run(DIAMETER_FIELD=None, K=None, REPORT=str(field.path(".html")))
    log = " ".join(result.log.lines + result.log.warnings)
    assert "seems to hold" not in log
    for text in (log, Path(result["REPORT"]).read_text("utf-8")):
        assert "diameter of 80 mm" in text
        assert "conductivity of 1 m/day" in text and "lie 1.1 m deep" in text


def test_values_that_are_given_or_play_no_part_are_not_called_assumed(field):
    result = field.run(**field.with_inverts(), K=None, GROUNDWATER=None, DRAINAGE_RATE=7)
    assert "assumed" not in " ".join(result.log.lines + result.log.warnings)
