"""subdrain:taper and subdrain:flush."""

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsProcessingException

from support.layers import line, run


def taper(field, **changes):
    """The reference drain: 300 m long, with the water table 1 m over its crown."""
    values = {
        "INPUT": field.vector([{"wkt": line((0, 0, 9), (300, 0, 9.3))}]),
        "INVERT_SOURCE": 2,
        "GROUNDWATER": field.raster(lambda x, y: 10.08, bounds=(-10, -10, 310, 10)),
        "K": 10,
        "PHI": 2,
        "FRICTION": 2,
        "ROUGHNESS": 0.03,
        "SECTIONS": "memory:",
    }
    return run("taper", values | changes)


@pytest.mark.parametrize(
    "asked, expected",
    [(None, (0.3877, 206.80, 13.021, 0, 206.80)), (0.3, (0.3, 255.89, 15.429, 0.6531, 123.85))],
)
def test_taper_reference_table(field, asked, expected):
    (row,) = taper(field, VELOCITY=asked).rows()
    names = ("sd_v_ms", "sd_dend_mm", "sd_q_ls", "sd_ztop_m", "sd_dfin_mm")
    assert [row[name] for name in names] == approx(expected, rel=0.005)
    assert (row["sd_vmax_ms"], row["sd_status"]) == (approx(0.3877, rel=0.005), "ok")
    assert ("drains nothing" in (row["sd_notes"] or "")) == (asked is None)


def test_sections_step_up_and_have_their_real_velocity(field):
    steps = taper(field, VELOCITY=0.3).rows("SECTIONS")
    length, width, flow = (
        np.array([s[name] for s in steps]) for name in ("sd_len_m", "sd_d_mm", "sd_q_ls")
    )
    assert width.tolist() == [44, 58, 71.5, 91, 115, 144, 182, 216, 271]
    assert length.sum() == approx(300)
    assert [s["sd_v_ms"] for s in steps] == approx(1000 * flow / (np.pi / 4 * width**2))
    assert (
        15.429 < flow[-1] < 1000 * 10 / 86400 / 2 * 300
    )  # wider than the ideal, yet with friction
    assert steps[0]["sd_saved"] == approx(100 * (1 - width @ length / (271 * 300)))


@pytest.mark.parametrize(
    "changes, status, note",
    [
        ({"VELOCITY": 0.5}, "unreachable", "cannot be held"),
        ({"VELOCITY": 0.1}, "silting", "non-silting velocity of 0.15"),
        ({"GRAIN_SIZE": 2}, "silting", "non-silting velocity"),
        ({"OUTLET_LEVEL": 11}, "dry", "No water flows"),
    ],
)
def test_taper_says_what_is_wrong(field, changes, status, note):
    (row,) = taper(field, **changes).rows()
    assert row["sd_status"] == status
    assert note in row["sd_notes"]


def flush(field, rows=None, **changes):
    rows = rows or [{"wkt": line((0, 0), (length, 0))} for length in (50, 100, 200)]
    return run("flush", {"INPUT": field.vector(rows), **changes})


def test_flush_reference_table(field):
    result = flush(field, COLUMN_DIAMETER=600, LOCAL_LOSS=2.7)
    assert result.column("sd_vpk_ms") == approx([1.510, 1.220, 0.940], rel=0.005)
    assert result.column("sd_drop_m") == approx([2.292, 3.032, 3.604], rel=0.005)
    assert result.column("sd_dcol_mm") == approx([660] * 3)
    assert result.column("sd_status") == ["air"] * 3


def test_the_least_lift_just_scours(field):
    least = flush(field).rows()[0]["sd_lift_m"]
    assert flush(field, LIFT=1.01 * least).rows()[0]["sd_status"] == "ok"
    assert flush(field, LIFT=0.99 * least).rows()[0]["sd_status"] == "silting"
    assert flush(field, GRAIN_SIZE=90).rows()[0]["sd_lift_m"] is None


def test_a_column_far_too_narrow_is_skipped(field):
    result = flush(
        field, COLUMN_DIAMETER=50, AIR_DIAMETER=600, SUBMERGENCE=0, REPORT=str(field.path(".html"))
    )
    assert result.rows()[0]["sd_status"] == "skipped"
    assert "Widen it" in result.rows()[0]["sd_notes"]


def test_impossible_lifts(field):
    with pytest.raises(QgsProcessingException, match=r"\(LIFT\): No vacuum"):
        flush(field, LIFT=11)
    rows = [{"wkt": line((0, 0), (50, 0)), "lift": lift} for lift in (5.0, 12.0, -1.0)] + [
        {"lift": 5.0}
    ]
    assert flush(field, rows, LIFT_FIELD="lift").column("sd_status") == ["air"] + ["skipped"] * 3
