"""One inclined collecting drain that runs full, under a sloping water table.

This is paper 1: A. Kravchuk, O. Kravchuk and O. Voznyi (2024), "Operational features of inclined
collecting drainage pipelines in the presence of groundwater level slope". Equation numbers are the
paper's.

The drain has the length l, the diameter D, the cross-section Ω and the friction factor λ. A metre
of it takes c·z from the soil. Here c = k/Φ is the conductivity over the filtration resistance, and
the *head* z is the height of the water table over the water level in the pipe. At the lower end the
head is z_k. Friction raises the water level upstream, so that the upper part takes less water.

The functions use the paper's dimensionless variables (eq. 3):

    V̄ = V/√(g·z_k)   the velocity
    z̄ = z/z_k        the head
    x̄ = (x/l)/(2A)   the distance from the top, which is 1/(2A) at the lower end

`position` is x/l, from 0 at the top to 1 at the lower end. Three numbers describe the drain:

    `a`      A = Ω/(2cl)·√(g/z_k)   is large if the soil limits the flow, and small if the pipe does
    `zeta`   ζ = λl/D               is the pipe's resistance
    `b`      B = 2lAI/z_k           is the effect of the slopes

I = Ī − i is the fall per metre of the water table, less that of the invert. Both are positive along
the flow. The equations of inflow and of motion (eqs. 5 and 6) are then

    dV̄/dx̄ = z̄,   dz̄/dx̄ = ζA·V̄² − B

`exact_drain` integrates them numerically. The other functions are the paper's closed-form
approximation, which starts from an endless drain whose head dies away upstream. Of each ∓ in the
paper they take the upper sign, with I signed. They accept numbers or arrays.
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

# The slope cases. In the three columns the water table rises, is level, and falls along the flow.
_SLOPE_CASES = np.array(
    [
        [8, 4, 2],  # the invert rises
        [6, 0, 5],  # the invert is level
        [7, 3, 1],  # the invert falls
    ]
)

_NEWTON_STEPS = 8  # enough for `cubic_root`, which starts within a factor of 2 of the root
_TINY = 1e-300  # prevents a division by zero
_EXACT_POINTS = 101  # at which `exact_drain` gives its solution
_BRACKET_MARGIN = 1e-9  # keeps the end velocity strictly inside the range that is searched


def slope_case(pipe_slope: Numbers, water_slope: Numbers) -> Ints:
    """Return the number of the paper's case for each pair of slopes.

    The paper's cases are 1 to 6. The numbers 0, 7 and 8 are for the pairs that it leaves out. A
    slope under `LEVEL_SLOPE` counts as level.

    Args:
        pipe_slope: The fall i of the invert along the flow, in m/m.
        water_slope: The fall Ī of the water table along the flow, in m/m.

    Example:
        >>> int(slope_case(0.002, 0.0))
        3
    """
    return _SLOPE_CASES[_slope_class(pipe_slope), _slope_class(water_slope)]


def _slope_class(slope: Numbers) -> Ints:
    """Return 0 for a slope that rises along the flow, 1 for a level one, and 2 for a fall."""
    falls = np.greater_equal(slope, LEVEL_SLOPE).astype(int)
    rises = np.less_equal(slope, -LEVEL_SLOPE).astype(int)
    return 1 + falls - rises


def drain_numbers(
    length: Numbers, diameter: Numbers, intake: Numbers, head: Numbers, slope_gap: Numbers
) -> tuple[Numbers, Numbers]:
    """Return a drain's numbers A = Ω/(2cl)·√(g/z_k) and B = 2lAI/z_k.

    Args:
        length: The length l, in m.
        diameter: The inner diameter, in m.
        intake: c = k/Φ, the inflow per metre of drain and per metre of head, in m/s.
        head: The head z_k at the lower end, in m. It must be positive.
        slope_gap: I = Ī − i, the water table's fall less the invert's, in m/m.
    """
    a = full_area(diameter) / (2 * intake * length) * np.sqrt(GRAVITY / head)
    b = 2 * length * a * slope_gap / head
    return a, b


def cubic_root(cubic: Numbers, linear: Numbers, constant: Numbers) -> Numbers:
    """Return the one positive root v of cubic·v³ − linear·v = constant.

    Eqs. 9 to 11 have this form in the velocity. `cubic` and `constant` must be positive, and
    `linear` may have either sign.
    """
    # Start from an upper bound that is within a factor of 2 of the root. If `linear` is negative,
    # the linear term alone gives a second bound, which may be the closer one.
    root = np.cbrt(constant / cubic) + np.sqrt(np.maximum(linear, 0) / cubic)
    linear_bound = constant / np.maximum(-linear, _TINY)
    root = np.where(linear < 0, np.minimum(root, linear_bound), root)
    for _ in range(_NEWTON_STEPS):
        root = (2 * cubic * root**3 + constant) / (3 * cubic * root**2 - linear)
    return root


def limit_velocity(a: Numbers, zeta: Numbers, b: Numbers) -> Numbers:
    """Return the relative velocity V̄∞ at the lower end of an endless drain.

    It is the positive root of eq. 11 of paper 1, A. Kravchuk, O. Kravchuk and O. Voznyi (2024):

        (2Aζ/3)·V̄∞³ − 2B·V̄∞ = 1

    "Endless" means so long that no head is left at the top. Each argument is a number or an array,
    and has no unit. `exact_drain` explains the symbols.

    Args:
        a: The drain number A = ΩΦ/(2kl)·√(g/z_k). It must be positive.
        zeta: The friction number ζ = λl/D. It must be positive.
        b: The slope number B = 2lA·(Ī − i)/z_k, of either sign.

    Returns:
        V̄∞. Multiply it by √(g·z_k) for the velocity in m/s.

    Example:
        >>> round(float(limit_velocity(5, 100, 10)), 6)
        0.266908

        With B = 0 the root is ∛(3/(2Aζ)), as in eq. 12. Here that is ∛0.001.

        >>> round(float(limit_velocity(15, 100, 0)), 6)
        0.1
    """
    return cubic_root(2 * a * zeta / 3, 2 * b, 1.0)


def fictitious_a(zeta: Numbers, limit: Numbers) -> Numbers:
    """Return the A of the fictitious drain, 3/(2ζ·V̄∞³) (eq. 12).

    The fictitious drain is endless and has B = 0, but has the same ζ (`zeta`) and the same V̄∞
    (`limit`) as the inclined one.
    """
    return 3 / (2 * zeta * limit**3)


def head_along(a: Numbers, limit: Numbers, position: Numbers) -> Numbers:
    """Return the relative head z̄ = (1 + (1 − x/l)/(4A·V̄∞))⁻³ along the drain (eq. 13).

    Args:
        a: The drain number A.
        limit: V̄∞, from `limit_velocity`.
        position: x/l, from 0 to 1. At 0 the result is the head at the top (eq. 14).
    """
    return (1 + (1 - position) / (4 * a * limit)) ** -3.0


def velocity_along(a: Numbers, limit: Numbers, position: Numbers) -> Numbers:
    """Return the relative velocity V̄ = V̄∞·(z̄^⅔ − z̄_top^⅔) along the drain (eq. 15).

    The heads come from `head_along`, which takes the same arguments.
    """
    head = head_along(a, limit, position)
    top_head = head_along(a, limit, 0)
    return limit * (head ** (2 / 3) - top_head ** (2 / 3))


def end_velocity(a: Numbers, zeta: Numbers, b: Numbers) -> Numbers:
    """Return the relative velocity at a drain's lower end, by the published closed form.

    This is eq. 16 of paper 1, A. Kravchuk, O. Kravchuk and O. Voznyi (2024):

        V̄ = V̄∞·(1 − 1/(1 + 1/(4A·V̄∞))²)

    V̄∞ comes from `limit_velocity`. The result is close to that of `exact_drain` only for a small A
    with B near zero, which is a long drain whose friction limits its flow. Otherwise it can be 39%
    too low, which is the unsafe side for sizing. At a small A and a large B it is too high.

    Each argument is a number or an array, and has no unit. `exact_drain` explains the symbols.

    Args:
        a: The drain number A = ΩΦ/(2kl)·√(g/z_k). It must be positive.
        zeta: The friction number ζ = λl/D. It must be positive.
        b: The slope number B = 2lA·(Ī − i)/z_k, of either sign.

    Returns:
        V̄. Multiply it by √(g·z_k) for the velocity in m/s, and then by Ω for the flow in m³/s.

    Example:
        For this drain the exact solution is 0.090151.

        >>> round(float(end_velocity(5, 100, 0)), 6)
        0.064699
    """
    return velocity_along(a, limit_velocity(a, zeta, b), 1.0)


def fictitious_head(a_fictitious: Numbers, zeta: Numbers, velocity: Numbers) -> Numbers:
    """Return the head z̄ = √(2ζA·V̄³/3) at which the fictitious drain has a velocity (eq. 17).

    Args:
        a_fictitious: The A of the fictitious drain, from `fictitious_a`.
        zeta: The friction number ζ.
        velocity: The relative velocity V̄ in the fictitious drain.
    """
    return np.sqrt(2 * zeta * a_fictitious / 3 * velocity**3)


def matching_velocity(a: Numbers, zeta: Numbers, b: Numbers, fictitious: Numbers) -> Numbers:
    """Return the inclined drain's V̄ where it has the same head as the fictitious one (eq. 18).

    Args:
        a: The inclined drain's A.
        zeta: Its ζ.
        b: Its B.
        fictitious: The relative velocity V̄ that the fictitious drain has under that head.
    """
    a_fictitious = fictitious_a(zeta, limit_velocity(a, zeta, b))
    head = fictitious_head(a_fictitious, zeta, fictitious)
    return cubic_root(2 * a * zeta / 3, 2 * b, head**2)


def distance_at_velocity(a: Numbers, limit: Numbers, velocity: Numbers) -> Numbers:
    """Return the relative distance x̄ at which eq. 15 gives the relative `velocity` V̄ (eq. 19).

    `a` is the drain number A, and `limit` is V̄∞ from `limit_velocity`.
    """
    head_to_two_thirds = velocity / limit + head_along(a, limit, 0) ** (2 / 3)
    return 1 / (2 * a) - 2 * limit * (head_to_two_thirds**-0.5 - 1)


def distance_at_head(a: Numbers, limit: Numbers, head: Numbers) -> Numbers:
    """Return the relative distance x̄ at which eq. 13 gives the relative `head` z̄ (eq. 20).

    `a` is the drain number A, and `limit` is V̄∞ from `limit_velocity`. The paper misprints the
    first term, 1/(2A), as 1/A.
    """
    return 1 / (2 * a) - 2 * limit * (1 / np.cbrt(head) - 1)


@dataclass(frozen=True)
class ExactDrain:
    """The exact solution for one drain, at evenly spaced points from its top to its lower end.

    Attributes:
        position: x/l at each point, from 0 to 1.
        velocity: The relative velocity V̄ = V/√(g·z_k) at each point.
        head: The relative head z̄ = z/z_k at each point.
    """

    position: Floats
    velocity: Floats
    head: Floats


def exact_drain(
    a: float, zeta: float, b: float, *, momentum: bool = False, transit: float = 0.0
) -> ExactDrain:
    """Solve the equations of one full, inclined drain without approximation.

    These are eqs. 4 to 6 of paper 1, A. Kravchuk, O. Kravchuk and O. Voznyi (2024):

        dV̄/dx̄ = z̄,   dz̄/dx̄ = ζA·V̄² − B,   with V̄ = `transit` at the top and z̄ = 1 at the end

    The head z is the height of the water table over the water level in the pipe, and is z_k at the
    lower end. The relative head is z̄ = z/z_k, and the relative velocity is V̄ = V/√(g·z_k). The
    relative distance x̄ runs from 0 at the top to 1/(2A). Where z̄ is negative, the drain takes no
    water in, and loses none.

    Args:
        a: The drain number A = ΩΦ/(2kl)·√(g/z_k), which must be positive. Ω is the pipe's
            cross-section (m²), Φ the filtration resistance, k the soil's conductivity (m/s) and l
            the drain's length (m).
        zeta: The friction number ζ = λl/D, which must not be negative. λ is Darcy's friction
            factor, and D the inner diameter (m).
        b: The slope number B = 2lA·(Ī − i)/z_k, of either sign. Ī and i are the falls per metre of
            the water table and of the invert, along the flow. In a drowned pipe the invert does not
            act, so take i as 0.
        momentum: Whether to add eq. 4's term 2V̄·dV̄/dx̄ to dz̄/dx̄. It is the head that is spent on
            accelerating the inflow, which the paper neglects.
        transit: The relative velocity V̄ of a flow that enters at the top: 0 or more.

    Returns:
        The arrays `position` (x/l), `velocity` (V̄) and `head` (z̄), at 101 evenly spaced points
        from the top to the lower end.

    Raises:
        ValueError: If an argument is outside its range, or is not finite.

    Example:
        >>> round(float(exact_drain(5, 100, 0).velocity[-1]), 6)
        0.090151

        Without friction or slope, the head is 1 everywhere, so V̄ reaches 1/(2A).

        >>> round(float(exact_drain(5, 0, 0).velocity[-1]), 6)
        0.1
    """
    is_in_range = a > 0 and zeta >= 0 and transit >= 0
    if not (is_in_range and np.isfinite([a, zeta, b, transit]).all()):
        raise ValueError("A must be positive, ζ and the transit not negative, and all finite")
    end_distance = 1 / (2 * a)

    def derivatives(_distance: float, state: Floats) -> list[float]:
        """Return dV̄/dx̄ and dz̄/dx̄ for the state (V̄, z̄)."""
        velocity = state[0]
        inflow = max(state[1], 0.0)
        head_change = zeta * a * velocity * abs(velocity) - b
        if momentum:
            head_change += 2 * velocity * inflow
        return [inflow, head_change]

    def far_too_slow(_distance: float, state: Floats) -> float:
        """Cross zero where V̄ falls 1 below the transit, which ends a hopeless trial early."""
        return float(state[0] - transit + 1.0)

    far_too_slow.terminal = True  # type: ignore[attr-defined]

    def integrate_upstream(velocity_at_end: float) -> Any:
        """Integrate from the lower end. That is stable, where starting at the top would blow up."""
        return solve_ivp(
            derivatives,
            (end_distance, 0),
            [velocity_at_end, 1.0],
            method="DOP853",
            rtol=1e-11,
            atol=1e-13,
            dense_output=True,
            events=far_too_slow,
        )

    def excess_at_top(velocity_at_end: float) -> float:
        velocity_at_top = integrate_upstream(velocity_at_end).y[0, -1]
        return velocity_at_top - transit

    # Search for the end velocity that leaves just the transit at the top. Friction only lowers the
    # head upstream, so the maximum head, and with it the maximum velocity, follows from B alone.
    maximum_head = 1 + max(b, 0) * end_distance
    maximum_velocity = transit + end_distance * maximum_head + _BRACKET_MARGIN
    solution = integrate_upstream(brentq(excess_at_top, transit, maximum_velocity, xtol=1e-14))

    position = np.linspace(0, 1, _EXACT_POINTS)
    velocity, head = solution.sol(position * end_distance)
    return ExactDrain(position=position, velocity=velocity, head=head)
