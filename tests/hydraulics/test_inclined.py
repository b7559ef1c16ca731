"""Paper 1: the published closed form and the exact solution."""

import numpy as np
import pytest
from pytest import approx

from subdrain.hydraulics import inclined

TABLE = [  # A, ζ, B, V̄∞, V̄ by eq. 16, exact V̄, exact z̄ at the top; computed independently
    (5, 100, 0, 0.144225, 0.064699, 0.090151, 0.86935),
    (5, 100, 10, 0.266908, 0.077578, 0.127480, 1.69087),
    (2, 100, 1, 0.221161, 0.130885, 0.183832, 0.73439),
    (2, 100, -1, 0.170363, 0.113685, 0.155910, 0.42763),
    (0.3, 100, 0, 0.368403, 0.333781, 0.367628, 0.07938),
    (0.05, 100, 0, 0.669433, 0.660100, 0.669428, 0.00454),
]


@pytest.mark.parametrize("a, zeta, b, limit, published, exact, top", TABLE)
def test_reference_table(a, zeta, b, limit, published, exact, top):
    drain = inclined.exact_drain(a, zeta, b)
    assert inclined.limit_velocity(a, zeta, b) == approx(limit, abs=1e-5)
    assert inclined.end_velocity(a, zeta, b) == approx(published, abs=1e-5)
    assert (drain.velocity[-1], drain.head[0]) == approx((exact, top), abs=1e-5)


def test_eqs_19_and_20_undo_eqs_15_and_13():
    a, limit, position = 2.0, 0.22, np.linspace(0, 1, 5)
    velocity, head = (f(a, limit, position) for f in (inclined.velocity_along, inclined.head_along))
    assert inclined.distance_at_velocity(a, limit, velocity) == approx(position / (2 * a))
    assert inclined.distance_at_head(a, limit, head) == approx(position / (2 * a))


def test_the_fictitious_drain_shares_the_limit_velocity():
    limit = inclined.limit_velocity(2, 100, 1)
    fictitious = inclined.fictitious_a(100, limit)
    assert inclined.limit_velocity(fictitious, 100, 0) == approx(limit)
    assert inclined.fictitious_head(fictitious, 100, limit) == approx(1)
    assert inclined.matching_velocity(2, 100, 1, limit) == approx(limit)


def test_momentum_without_friction_keeps_head_minus_velocity_squared():
    drain = inclined.exact_drain(1, 0, 0, momentum=True)
    assert drain.head - drain.velocity**2 == approx(drain.head[0])


def test_transit_flow_obeys_the_first_integral():
    a, zeta, b, transit = 2, 100, 1, 0.05
    drain = inclined.exact_drain(a, zeta, b, transit=transit)
    v = drain.velocity
    assert v[0] == approx(transit)
    gain = 2 * a * zeta / 3 * (v**3 - transit**3) - 2 * b * (v - transit)
    assert drain.head**2 - drain.head[0] ** 2 == approx(gain, abs=1e-7)


def test_slope_cases():
    signs = np.array([1e-3, 9e-6, -1e-3])
    cases = inclined.slope_case(signs[:, None], signs[None, :])
    assert cases.tolist() == [[1, 3, 7], [5, 0, 6], [2, 4, 8]]


def test_impossible_numbers_are_refused():
    with pytest.raises(ValueError, match="A must be positive"):
        inclined.exact_drain(0, 100, 0)
