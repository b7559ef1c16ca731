"""A drain that widens downstream, so that its water keeps one velocity.

In a pipe of one size the upper part is slow, and silts up. Paper 2 avoids that by letting the
diameter D grow from zero at the top: O. Kravchuk and O. Kravchuk (2025), "Determination of the
optimal average fluid velocity in the sections of a variable-diameter collecting drainage pipeline",
doi:10.32347/gbdmm.2025.106.0101. Equation numbers are the paper's, and units are SI.

The drain runs full at the velocity V, with the friction factor λ. A metre of it takes c·z from the
soil. Here c = k/Φ is the conductivity over the filtration resistance, and the *head* z is the
height of the water table over the water level in the pipe. The head is z_n at the top, and z_k at
the lower end. If the water table falls by Ī per metre along the flow, eqs. 2 and 3 become

    V·d(πD²/4)/dx = c·z,   dz/dx = λV²/(2gD) − Ī

They integrate to

    z² = z_n² + a·D − b·D²,   a = λπV³/(2gc),   b = πVĪ/(2c)

and the drain's length is the integral of πVD/(2cz) over D. `tapered_drain` searches for the end
diameter at which that integral equals the given length.

A faster drain loses more head to friction, and has less left at its top. The *highest velocity* is
the one at which z_n is zero. The paper's eqs. 7 to 13 hold only in that limit, and with Ī = 0. They
use the friction number ζ = λl/D of a drain of length l, taken at the end diameter.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from .constants import GRAVITY
from .friction import Friction, darcy_factor
from .inclined import cubic_root
from .numerics.arrays import Floats, Numbers
from .section import full_area

# A water table that falls upstream may use up this share of z_k. Beyond it, the drain's top is dry.
WET_SHARE = 0.999

# The mean of f(D) from 0 to D_end is f(D_end·_DIAMETER_SHARES) @ _MEAN_WEIGHTS. That is Gauss's
# rule over t from 0 to 1, with D = t²·D_end, which removes the square root at the top of the drain.
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(48)  # for the range −1 to 1
_DIAMETER_SHARES = ((_GAUSS_POINTS + 1) / 2) ** 2
_MEAN_WEIGHTS = _GAUSS_WEIGHTS * (_GAUSS_POINTS + 1) / 2

# m. In the mean of λ, narrower parts count as this wide. No real pipe is narrower, and the laminar
# λ grows so fast towards D = 0 that it would have no mean.
_MINIMUM_FRICTION_DIAMETER = 1e-3
_MINIMUM_HEAD_SQUARED = 1e-30  # m²: keeps the head positive, as the length's integral divides by it
_LOG_DIAMETER_RANGE = (-30, 15)  # ln(D/1 m): a search range that is far wider than any real pipe
_FIRST_VELOCITY = 0.5  # m/s: the first guess of the highest velocity
_VELOCITY_ITERATIONS = 12  # under Colebrook–White, where λ depends on the velocity that is sought


def relative_diameter(zeta: Numbers, velocity: Numbers, position: Numbers) -> Numbers:
    """Return the diameter along the drain, as D/D_end = (1.5·ζ·V̄²·x/l)^⅔ (eqs. 7 and 8).

    Args:
        zeta: The friction number ζ = λl/D_end.
        velocity: The relative velocity V̄ = V/√(g·z_k).
        position: x/l, from 0 at the top to 1 at the lower end.
    """
    return (1.5 * zeta * velocity**2 * position) ** (2 / 3)


def relative_highest_velocity(zeta: Numbers) -> Numbers:
    """Return the relative highest velocity V̄ = √(2/(3ζ)) for a friction number (eqs. 9 and 11).

    At this velocity, eq. 8 reaches the end diameter just at the lower end.
    """
    return np.sqrt(2 / (3 * zeta))


def highest_velocity(zeta: Numbers, head: Numbers) -> Numbers:
    """Return the highest velocity V = √(2g·z_k/(3ζ)), in m/s (eq. 12).

    `zeta` is the friction number ζ = λl/D_end, and `head` is z_k in m.
    """
    return relative_highest_velocity(zeta) * np.sqrt(GRAVITY * head)


def final_diameter(factor: Numbers, length: Numbers, velocity: Numbers, head: Numbers) -> Numbers:
    """Return the paper's end diameter D = 3λlV²/(2g·z_k), in m (eq. 13).

    The equation ignores the water balance, so it gives the true end diameter only at the highest
    velocity. Use `tapered_drain` to design a drain.

    Args:
        factor: Darcy's friction factor λ.
        length: The drain's length l, in m.
        velocity: The velocity V, in m/s.
        head: The head z_k at the lower end, in m.

    Example:
        >>> round(1000 * final_diameter(0.03, 300, 0.3, 1), 2)
        123.85
    """
    return 3 * factor * length * velocity**2 / (2 * GRAVITY * head)


@dataclass(frozen=True)
class TaperedDrain:
    """A drain of constant velocity, whose flow balances its inflow. `tapered_drain` makes it.

    Its diameter grows from zero at the top to `end_diameter`. The *head* is the height of the water
    table over the water level in the pipe.

    Attributes:
        velocity: The velocity V all along the drain, in m/s.
        highest_velocity: The highest constant velocity that the soil and the head allow, in m/s.
        end_diameter: The inner diameter at the lower end, in m.
        top_head: The head z_n at the top, in m. It is zero at the highest velocity.
        factor: Darcy's friction factor λ, as a mean over the diameters.
        intake: c = k/Φ, the inflow per metre of drain and per metre of head, in m/s.
        water_slope: The fall Ī of the water table along the flow, in m/m.

    Example:
        At the lower end, the head and the distance are those that the drain was designed for.

        >>> drain = tapered_drain(300, 5 / 86400, 1.0, 0.03, velocity=0.3)
        >>> round(float(drain.head_at(drain.end_diameter)), 3)
        1.0
        >>> round(float(drain.distance_at(drain.end_diameter)), 1)
        300.0
    """

    velocity: float
    highest_velocity: float
    end_diameter: float
    top_head: float
    factor: float
    intake: float
    water_slope: float

    @property
    def flow(self) -> float:
        """The flow at the lower end, in m³/s."""
        return self.velocity * full_area(self.end_diameter)

    def head_at(self, diameter: Numbers) -> Numbers:
        """Return the head z, in m, at the place where the drain has a given diameter.

            z² = z_n² + πV/(2c)·D·(λV²/g − Ī·D)

        Args:
            diameter: The diameter D, in m, from 0 to `end_diameter`. It is a number or an array.
        """
        gain = _gain_in_head_squared(
            diameter, self.velocity, self.factor, self.intake, self.water_slope
        )
        return np.sqrt(np.maximum(self.top_head**2 + gain, _MINIMUM_HEAD_SQUARED))

    def distance_at(self, diameter: Numbers) -> Floats:
        """Return the distance from the top, in m, at which the drain has a given diameter.

        It is the integral of πVD/(2cz) over D, from zero to that diameter.

        Args:
            diameter: The diameter, in m, from 0 to `end_diameter`. It is a number or an array.
        """
        upstream_diameters = np.multiply.outer(diameter, _DIAMETER_SHARES)
        mean_ratio = (upstream_diameters / self.head_at(upstream_diameters)) @ _MEAN_WEIGHTS
        return np.pi * self.velocity / (2 * self.intake) * diameter * mean_ratio


def _gain_in_head_squared(
    diameter: Numbers, velocity: float, factor: float, intake: float, water_slope: float
) -> Numbers:
    """Return z² − z_n² = a·D − b·D², in m², at the place where the drain has this diameter."""
    friction_less_fall = factor * velocity**2 / GRAVITY - water_slope * diameter
    return np.pi * velocity / (2 * intake) * diameter * friction_less_fall


@dataclass(frozen=True)
class _DesignInputs:
    """The arguments of `tapered_drain` that all of its trial designs share."""

    intake: float
    head: float
    roughness: float
    law: Friction
    water_slope: float

    def mean_factor(self, end_diameter: float, velocity: float) -> float:
        """Return the mean of λ over the diameters from zero to `end_diameter`."""
        narrowest = min(_MINIMUM_FRICTION_DIAMETER, end_diameter)
        diameters = np.maximum(end_diameter * _DIAMETER_SHARES, narrowest)
        return float(darcy_factor(self.law, self.roughness, diameters, velocity) @ _MEAN_WEIGHTS)

    def fastest_drain(self, end_diameter: float) -> TaperedDrain:
        """Return the drain with this end diameter that has no head left at its top."""
        # With z_n = 0, the equation z_k² = a·D − b·D² is a cubic in the velocity.
        scale = np.pi * end_diameter / (2 * self.intake)
        linear = scale * self.water_slope * end_diameter
        velocity = _FIRST_VELOCITY
        iterations = _VELOCITY_ITERATIONS if self.law == Friction.COLEBROOK else 1
        for _ in range(iterations):
            factor = self.mean_factor(end_diameter, velocity)
            velocity = float(cubic_root(scale * factor / GRAVITY, linear, self.head**2))
        return TaperedDrain(
            velocity=velocity,
            highest_velocity=velocity,
            end_diameter=end_diameter,
            top_head=0.0,
            factor=factor,
            intake=self.intake,
            water_slope=self.water_slope,
        )

    def slower_drain(self, end_diameter: float, velocity: float, highest: float) -> TaperedDrain:
        """Return the drain with this end diameter and a velocity that is below the highest."""
        factor = self.mean_factor(end_diameter, velocity)
        gain = _gain_in_head_squared(end_diameter, velocity, factor, self.intake, self.water_slope)
        return TaperedDrain(
            velocity=velocity,
            highest_velocity=highest,
            end_diameter=end_diameter,
            top_head=float(np.sqrt(max(self.head**2 - gain, 0))),
            factor=factor,
            intake=self.intake,
            water_slope=self.water_slope,
        )


def _fit_length(length: float, design: Callable[[float], TaperedDrain]) -> TaperedDrain:
    """Return the drain that has this length, among those that `design` gives for end diameters."""

    def misfit(log_diameter: float) -> float:
        diameter = float(np.exp(log_diameter))
        return float(np.log(design(diameter).distance_at(diameter) / length))

    log_diameter = brentq(misfit, *_LOG_DIAMETER_RANGE, xtol=1e-12)
    return design(float(np.exp(log_diameter)))


def tapered_drain(
    length: float,
    intake: float,
    head: float,
    roughness: float,
    *,
    law: Friction = Friction.FIXED,
    water_slope: float = 0.0,
    velocity: float | None = None,
) -> TaperedDrain:
    """Design a drain that widens downstream, so that its water keeps one velocity.

    It solves eqs. 2 and 3 of paper 2, O. Kravchuk and O. Kravchuk (2025), with the slope of the
    water table added:

        V·d(πD²/4)/dx = c·z,   dz/dx = λV²/(2gD) − Ī

    The head z is the height of the water table over the water level in the pipe. The diameter D is
    zero at the top. The drain runs full, and no other drain feeds it.

    Args:
        length: The drain's length l, in m. It must be positive.
        intake: c = k/Φ, the soil's conductivity over the filtration resistance, in m/s. It must be
            positive.
        head: The head z_k at the lower end, in m. It must be positive.
        roughness: The roughness that `law` takes, which by default is λ. It must be positive.
        law: The friction law. The paper has one λ for the whole drain. Under a law in which λ
            changes with the diameter, its mean over the diameters is used.
        water_slope: The fall Ī of the water table along the flow, in m/m. It may be negative, as
            long as −Ī·l stays under 99.9% of `head`.
        velocity: The velocity V to hold, in m/s. It must be positive. If it is None, or more than
            the soil and the head allow, the drain is designed for the highest velocity.

    Returns:
        The drain. At the highest velocity it has no head at its top, which then drains nothing.

    Raises:
        ValueError: If an argument is not positive and finite where it must be, or if the water
            table dips under the water in the pipe before the top of the drain.

    Example:
        Under a level water table, the highest velocity obeys V⁵ = 4g²c·z_k³/(3πλ²l). The end
        diameter is then that of the paper's eq. 13.

        >>> drain = tapered_drain(300, 5 / 86400, 1, 0.03)
        >>> round(drain.velocity, 4), round(1000 * drain.end_diameter, 2)
        (0.3877, 206.8)

        A slower drain is wider, and has head left at its top.

        >>> drain = tapered_drain(300, 5 / 86400, 1, 0.03, velocity=0.3)
        >>> round(1000 * drain.end_diameter, 1), round(drain.top_head, 3)
        (255.9, 0.653)
    """
    must_be_positive = [length, intake, head, roughness]
    if velocity is not None:
        must_be_positive.append(velocity)
    if not (np.isfinite([*must_be_positive, water_slope]).all() and min(must_be_positive) > 0):
        raise ValueError("length, intake, head, roughness and velocity must be positive and finite")
    if -water_slope * length >= WET_SHARE * head:
        raise ValueError("the water table dips under the water in the pipe: shorten the drain")

    inputs = _DesignInputs(
        intake=intake, head=head, roughness=roughness, law=law, water_slope=water_slope
    )
    fastest = _fit_length(length, inputs.fastest_drain)
    if velocity is None or velocity >= fastest.velocity:
        return fastest
    return _fit_length(
        length, lambda end_diameter: inputs.slower_drain(end_diameter, velocity, fastest.velocity)
    )
