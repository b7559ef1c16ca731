"""Paper 3: the swing of the vacuum column."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from subdrain.hydraulics import IntakeLine, flush, flushing

LOSSLESS = {"factor": 0, "local_loss": 0, "air_diameter": 1e3}


@pytest.mark.parametrize(
    "length, peak, drop", [(50, 1.510, 2.292), (100, 1.220, 3.032), (200, 0.940, 3.604)]
)
def test_reference_table_and_the_papers_fixed_steps(length, peak, drop):
    line = IntakeLine(length=length, local_loss=2.7)
    swing, stepped = flush(line), flush(line, step=flushing.PAPER_STEP)
    assert (swing.peak_velocity, swing.deepest_drop) == approx((peak, drop), rel=1e-3)
    assert (stepped.peak_velocity, stepped.deepest_drop) == approx((peak, drop), rel=0.01)


def test_default_fittings_give_the_papers_result():
    swing = flush(IntakeLine(length=50))
    assert (swing.peak_velocity, swing.deepest_drop) == approx((1.5, 2.2), rel=0.065)


@pytest.mark.parametrize("column", [0.6, 0.8])
def test_without_losses_the_swing_keeps_its_energy(column):
    line = IntakeLine(length=50, column_diameter=column, submergence=8, **LOSSLESS)
    swing, ratio = flush(line), (0.6 / column) ** 2
    moving = (50 + ratio * (swing.level + 8)) * swing.velocity**2 / 2
    assert moving + 9.81 * swing.level**2 / (2 * ratio) == approx(9.81 * 25 / (2 * ratio), rel=1e-6)


def test_period_of_a_long_line():
    half = flushing.first_swing(IntakeLine(length=1000, lift=1, **LOSSLESS))[2]
    assert 2 * half == approx(2 * np.pi * np.sqrt(1002 / 9.81), rel=1e-5)


def test_the_swing_dies_away():
    swing = flush(IntakeLine(length=50))
    assert np.abs(swing.level[-300:]).max() < 0.5 * swing.deepest_drop


def test_least_lift_reaches_the_velocity_or_is_impossible():
    line = IntakeLine(length=50, local_loss=2.7)
    assert flushing.minimum_lift(replace(line, lift=1), 1.510) == approx(5, rel=2e-3)
    assert np.isnan(flushing.minimum_lift(line, 5))


def test_a_pinhole_air_tube_lets_the_column_sink_at_its_terminal_velocity():
    peak = flushing.first_swing(IntakeLine(length=50, air_diameter=0.003))[0]
    assert peak == approx(np.sqrt(2 * 9.81 * 5 / (1.293e-3 * 200**4)), rel=0.01)


def test_recommended_column():
    columns = [flushing.recommended_column(d) / d for d in (0.25, 0.3, 0.7, 0.8)]
    assert columns == approx([1, 1.1, 1.1, 1.2])


def test_a_lift_that_no_vacuum_holds_is_refused():
    with pytest.raises(ValueError, match="no vacuum"):
        IntakeLine(length=50, lift=10.5)
