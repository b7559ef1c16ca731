"""One inclined collecting drain under a sloping water table.

Paper 1: A. Kravchuk, O. Kravchuk and O. Voznyi (2024). Everything here is in its dimensionless
terms (eq. 3): velocity V̄ = V/√(g·z_k), head z̄ = z/z_k, and a distance x̄ that runs from 0 at the
top to 1/(2A) at the end. `a`, `zeta` and `b` are its A, ζ and B. `position` is x/l.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from .constants import GRAVITY, LEVEL_SLOPE
from .numerics.arrays import Floats, Ints, Numbers
from .section import full_area

_CASES = np.array([[8, 4, 2], [6, 0, 5], [7, 3, 1]])


def slope_case(pipe_slope: Numbers, water_slope: Numbers) -> Ints:
    """The paper's cases 1 to 6 by the signs of i and Ī, and 0, 7 and 8 for those it leaves out.

    >>> int(slope_case(0.002, 0.0))
    3
    """
    row, column = (
        1 + np.greater_equal(slope, LEVEL_SLOPE).astype(int) - np.less_equal(slope, -LEVEL_SLOPE)
        for slope in (pipe_slope, water_slope)
    )
    return _CASES[row, column]


def drain_numbers(
    length: Numbers, diameter: Numbers, intake: Numbers, head: Numbers, slope_gap: Numbers
) -> tuple[Numbers, Numbers]:
    """A = Ω/(2cl)·√(g/z_k) and B = 2lAI/z_k, from SI values; `intake` is c = k/Φ, I = Ī − i."""
    a = full_area(diameter) / (2 * intake * length) * np.sqrt(GRAVITY / head)
    return a, 2 * length * a * slope_gap / head


def cubic_root(cubic: Numbers, linear: Numbers, constant: Numbers) -> Numbers:
    """The one positive root of cubic·v³ − linear·v = constant, for positive `cubic`, `constant`."""
    root = np.cbrt(constant / cubic) + np.sqrt(np.maximum(linear, 0) / cubic)
    root = np.where(linear < 0, np.minimum(root, constant / np.maximum(-linear, 1e-300)), root)
    for _ in range(8):  # Newton's method, from an upper bound within a factor of 2
        root = (2 * cubic * root**3 + constant) / (3 * cubic * root**2 - linear)
    return root


def limit_velocity(a: Numbers, zeta: Numbers, b: Numbers) -> Numbers:
    """Eq. 11: V̄∞, at the end of an endless drain, from (2Aζ/3)·V̄³ − 2B·V̄ = 1.

    >>> round(float(limit_velocity(5, 100, 10)), 6)
    0.266908
    """
    return cubic_root(2 * a * zeta / 3, 2 * b, 1.0)


def fictitious_a(zeta: Numbers, limit: Numbers) -> Numbers:
    """Eq. 12: the A of the level drain that has the same V̄∞ as the inclined one."""
    return 3 / (2 * zeta * limit**3)


def head_along(a: Numbers, limit: Numbers, position: Numbers) -> Numbers:
    """Eq. 13: z̄ along the drain. At position 0 it is eq. 14."""
    return (1 + (1 - position) / (4 * a * limit)) ** -3.0


def velocity_along(a: Numbers, limit: Numbers, position: Numbers) -> Numbers:
    """Eq. 15: V̄ along the drain."""
    return limit * (head_along(a, limit, position) ** (2 / 3) - head_along(a, limit, 0) ** (2 / 3))


def end_velocity(a: Numbers, zeta: Numbers, b: Numbers) -> Numbers:
    """Eq. 16: V̄ at the end. Close to `exact_drain` only for small A; otherwise too low.

    >>> round(float(end_velocity(5, 100, 0)), 6)
    0.064699
    """
    return velocity_along(a, limit_velocity(a, zeta, b), 1.0)


def fictitious_head(a_fictitious: Numbers, zeta: Numbers, velocity: Numbers) -> Numbers:
    """Eq. 17: z̄ where the fictitious drain runs at V̄."""
    return np.sqrt(2 * zeta * a_fictitious / 3 * velocity**3)


def matching_velocity(a: Numbers, zeta: Numbers, b: Numbers, fictitious: Numbers) -> Numbers:
    """Eq. 18: V̄ of the inclined drain under the head at which the fictitious one has this V̄."""
    head = fictitious_head(fictitious_a(zeta, limit_velocity(a, zeta, b)), zeta, fictitious)
    return cubic_root(2 * a * zeta / 3, 2 * b, head**2)


def distance_at_velocity(a: Numbers, limit: Numbers, velocity: Numbers) -> Numbers:
    """Eq. 19: the x̄ at which eq. 15 gives this V̄."""
    share = velocity / limit + head_along(a, limit, 0) ** (2 / 3)
    return 1 / (2 * a) - 2 * limit * (share**-0.5 - 1)


def distance_at_head(a: Numbers, limit: Numbers, head: Numbers) -> Numbers:
    """Eq. 20: the x̄ at which eq. 13 gives this z̄. The paper prints 1/A for 1/(2A)."""
    return 1 / (2 * a) - 2 * limit * (1 / np.cbrt(head) - 1)


@dataclass(frozen=True)
class ExactDrain:
    """V̄ and z̄ at evenly spaced positions, from the top to the end."""

    position: Floats
    velocity: Floats
    head: Floats


def exact_drain(
    a: float, zeta: float, b: float, *, momentum: bool = False, transit: float = 0.0
) -> ExactDrain:
    """Eqs. 4–6 without approximation: dV̄/dx̄ = z̄ and dz̄/dx̄ = ζA·V̄² − B, with z̄ = 1 at the end.

    `momentum` adds eq. 4's term 2V̄·dV̄/dx̄, and `transit` is the V̄ that enters at the top.
    Where z̄ would be negative the drain takes nothing in, and loses nothing.

    >>> round(float(exact_drain(5, 100, 0).velocity[-1]), 6)
    0.090151
    """
    if not (a > 0 and zeta >= 0 and transit >= 0 and np.isfinite([a, zeta, b, transit]).all()):
        raise ValueError("A must be positive, ζ and the transit not negative, and all finite")
    end = 1 / (2 * a)

    def change(_x: float, state: Floats) -> list[float]:
        velocity, intake = state[0], max(state[1], 0.0)
        return [intake, zeta * a * velocity * abs(velocity) - b + 2 * momentum * velocity * intake]

    def emptied(_x: float, state: Floats) -> float:
        return float(state[0] - transit + 1.0)

    emptied.terminal = True  # type: ignore[attr-defined]

    def upstream(velocity: float) -> Any:
        """Shooting from the end is stable where shooting from the top would blow up."""
        options = {"rtol": 1e-11, "atol": 1e-13, "dense_output": True, "events": emptied}
        return solve_ivp(change, (end, 0), [velocity, 1.0], "DOP853", **options)

    most = transit + end * (1 + max(b, 0) * end) + 1e-9
    run = upstream(brentq(lambda v: upstream(v).y[0, -1] - transit, transit, most, xtol=1e-14))
    position = np.linspace(0, 1, 101)
    velocity, head = run.sol(position * end)
    return ExactDrain(position, velocity, head)
