"""The drain that widens so that its water keeps one velocity. SI units.

Paper 2: O. Kravchuk and O. Kravchuk (2025), doi:10.32347/gbdmm.2025.106.0101. With c = k/Φ, its
eqs. 2–3 are dz/dx = λV²/(2gD) − Ī and V·d(πD²/4)/dx = c·z. They integrate to

    z² = z_n² + a·D − b·D²,   a = λπV³/(2gc),   b = πVĪ/(2c)

and the length is the integral of πVD/(2cz) over D. Eqs. 7–13 are the limit z_n = 0 with Ī = 0.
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

WET_SHARE = 0.999  # of z_k, that a water table which falls upstream may use up
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(48)
# Integrating over t, with D = t²·D_end, removes the square root at the top of the drain.
_SHARE, _WEIGHT = ((_POINTS + 1) / 2) ** 2, _WEIGHTS * (_POINTS + 1) / 2


def relative_diameter(zeta: Numbers, velocity: Numbers, position: Numbers) -> Numbers:
    """Eqs. 7–8: D/D_end = (1.5·ζ·V̄²·x/l)^⅔, where `velocity` is V̄ = V/√(g·z_k)."""
    return (1.5 * zeta * velocity**2 * position) ** (2 / 3)


def relative_highest_velocity(zeta: Numbers) -> Numbers:
    """Eqs. 9 and 11: V̄ = √(2/3ζ), at which eq. 8 reaches the end diameter at the end."""
    return np.sqrt(2 / (3 * zeta))


def highest_velocity(zeta: Numbers, head: Numbers) -> Numbers:
    """Eq. 12: V = √(2g·z_k/3ζ), m/s."""
    return relative_highest_velocity(zeta) * np.sqrt(GRAVITY * head)


def final_diameter(factor: Numbers, length: Numbers, velocity: Numbers, head: Numbers) -> Numbers:
    """Eq. 13: D = 3λlV²/(2g·z_k). It is the true end diameter only at the highest velocity.

    >>> round(1000 * final_diameter(0.03, 300, 0.3, 1), 2)
    123.85
    """
    return 3 * factor * length * velocity**2 / (2 * GRAVITY * head)


@dataclass(frozen=True)
class TaperedDrain:
    """A balanced design. `factor` is its λ, and `intake` its c = k/Φ."""

    velocity: float
    highest_velocity: float
    end_diameter: float
    top_head: float
    factor: float
    intake: float
    water_slope: float

    @property
    def flow(self) -> float:
        """At the lower end, m³/s."""
        return self.velocity * full_area(self.end_diameter)

    def head_at(self, diameter: Numbers) -> Numbers:
        """z where the drain has this diameter."""
        friction = self.factor * self.velocity**2 / GRAVITY - self.water_slope * diameter
        gain = np.pi * self.velocity / (2 * self.intake) * diameter * friction
        return np.sqrt(np.maximum(self.top_head**2 + gain, 1e-30))

    def distance_at(self, diameter: Numbers) -> Floats:
        """How far from its top the drain has this diameter."""
        along = np.multiply.outer(diameter, _SHARE)
        mean = (along / self.head_at(along)) @ _WEIGHT
        return np.pi * self.velocity / (2 * self.intake) * diameter * mean


def _fit_length(length: float, design: Callable[[float], TaperedDrain]) -> TaperedDrain:
    """The design, among those for each end diameter, that has this length."""

    def misfit(log_diameter: float) -> float:
        diameter = float(np.exp(log_diameter))
        return float(np.log(design(diameter).distance_at(diameter) / length))

    return design(float(np.exp(brentq(misfit, -30, 15, xtol=1e-12))))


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
    """The drain that holds `velocity`, or the highest that soil and head allow if that is less.

    `intake` is c = k/Φ in m/s, and `head` is z_k. The paper has one λ for the whole drain; under
    a law where λ changes with the diameter, its mean over the diameters serves.

    >>> drain = tapered_drain(300, 5 / 86400, 1, 0.03)
    >>> round(drain.velocity, 4), round(1000 * drain.end_diameter, 2)
    (0.3877, 206.8)
    """
    given = [length, intake, head, roughness, 1.0 if velocity is None else velocity]
    if not (np.isfinite([*given, water_slope]).all() and min(given) > 0):
        raise ValueError("length, intake, head, roughness and velocity must be positive and finite")

    if -water_slope * length >= WET_SHARE * head:
        raise ValueError("the water table dips under the water in the pipe: shorten the drain")

    def mean_factor(diameter: float, speed: float) -> float:
        # Under a millimetre a pipe is a figure of speech, and laminar λ would have no mean.
        widths = np.maximum(diameter * _SHARE, min(1e-3, diameter))
        return float(darcy_factor(law, roughness, widths, speed) @ _WEIGHT)

    def fastest(diameter: float) -> TaperedDrain:
        speed, scale = 0.5, np.pi * diameter / (2 * intake)
        for _ in range(12 if law == Friction.COLEBROOK else 1):
            factor = mean_factor(diameter, speed)
            speed = float(
                cubic_root(scale * factor / GRAVITY, scale * water_slope * diameter, head**2)
            )
        return TaperedDrain(speed, speed, diameter, 0.0, factor, intake, water_slope)

    limit = _fit_length(length, fastest)
    if velocity is None or velocity >= limit.velocity:
        return limit
    speed = velocity

    def slower(diameter: float) -> TaperedDrain:
        factor = mean_factor(diameter, speed)
        friction = factor * speed**2 / GRAVITY - water_slope * diameter
        top = np.sqrt(max(head**2 - np.pi * speed / (2 * intake) * diameter * friction, 0))
        return TaperedDrain(
            speed, limit.velocity, diameter, float(top), factor, intake, water_slope
        )

    return _fit_length(length, slower)
