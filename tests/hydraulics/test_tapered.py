"""Paper 2: the constant-velocity drain."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from subdrain.hydraulics import Friction, tapered, tapered_drain

INTAKE = 10 / 86400 / 2


@pytest.mark.parametrize(
    "asked, speed, end, flow, top, eq13",
    [(None, 0.3877, 206.80, 13.021, 0, 206.80), (0.3, 0.3, 255.89, 15.429, 0.6531, 123.85)],
)
def test_reference_table(asked, speed, end, flow, top, eq13):
    drain = tapered_drain(300, INTAKE, 1, 0.03, velocity=asked)
    found = (drain.velocity, 1000 * drain.end_diameter, 1000 * drain.flow, drain.top_head)
    assert found == approx((speed, end, flow, top), rel=2e-4)
    assert 1000 * tapered.final_diameter(0.03, 300, drain.velocity, 1) == approx(eq13, rel=1e-4)


def test_the_highest_velocity_is_the_papers_closed_form():
    drain = tapered_drain(300, INTAKE, 1, 0.03)
    zeta, position = 0.03 * 300 / drain.end_diameter, np.array([0.1, 0.5, 1])
    assert drain.velocity**5 == approx(4 * 9.81**2 * INTAKE / (3 * np.pi * 0.03**2 * 300))
    assert tapered.highest_velocity(zeta, 1) == approx(drain.velocity)
    share = tapered.relative_diameter(zeta, drain.velocity / np.sqrt(9.81), position)
    assert drain.distance_at(share * drain.end_diameter) == approx(300 * position)


@pytest.mark.parametrize("slope", [0, 0.002, 0.02, -0.001])
@pytest.mark.parametrize("share", [0.4, 0.95, 0.999])
def test_closed_form_agrees_with_integrating_eqs_2_and_3(slope, share):
    speed = share * tapered_drain(300, INTAKE, 1, 0.03, water_slope=slope).velocity
    drain = tapered_drain(300, INTAKE, 1, 0.03, water_slope=slope, velocity=speed)

    def change(_x, state):
        flow, head = state
        diameter = np.sqrt(4 * abs(flow) / (np.pi * speed))
        return INTAKE * head, 0.03 * speed**2 / (2 * 9.81 * diameter) - slope

    start = [INTAKE * drain.top_head * 1e-9, drain.top_head]
    flow, head = solve_ivp(change, (1e-9, 300), start, rtol=1e-10, atol=1e-18).y[:, -1]
    assert (flow, head) == approx((drain.flow, 1), rel=1e-3)


def test_under_mannings_law_the_narrow_top_costs_its_true_head():
    drain = tapered_drain(300, INTAKE, 1, 0.015, law=Friction.MANNING)
    at_end = 8 * 9.81 * 0.015**2 / (drain.end_diameter / 4) ** (1 / 3)
    assert drain.factor == approx(1.5 * at_end, rel=0.02)  # the mean of D^−⅓ from 0 to D


def test_a_velocity_that_cannot_be_held_gives_the_highest():
    assert tapered_drain(300, INTAKE, 1, 0.03, velocity=2).velocity == approx(0.3877, abs=1e-4)


@pytest.mark.parametrize("law", Friction)
def test_extreme_drains_are_solved(law):
    rng = np.random.default_rng(0)
    for _ in range(15):
        length, intake, head = 10 ** rng.uniform([-1, -11, -4], [4, -2, 1])
        slope = max(rng.choice([-1, 1]) * 10 ** rng.uniform(-5, -1), -0.99 * head / length)
        drain = tapered_drain(
            length, intake, head, law.usual_roughness, law=law, water_slope=slope, velocity=0.1
        )
        assert drain.distance_at(drain.end_diameter) == approx(length, rel=1e-5)


def test_no_head_is_refused():
    with pytest.raises(ValueError, match="must be positive"):
        tapered_drain(300, INTAKE, 0, 0.03)
    with pytest.raises(ValueError, match="shorten the drain"):
        tapered_drain(300, INTAKE, 1, 0.03, water_slope=-0.004)
