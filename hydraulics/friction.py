"""Friction in a pipe that runs full.

The head that is lost per metre of pipe, the friction gradient S, follows Darcy and Weisbach:

    S = λ·V²/(2g·D)

V is the mean velocity and D the inner diameter. The three laws in `Friction` differ only in how
they find the friction factor λ, and so in what "roughness" means. For pipes that run part-full,
see `conveyance`.

The functions take numbers, or arrays that broadcast against each other.
"""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from .constants import GRAVITY, VISCOSITY
from .numerics.arrays import Numbers
from .section import full_area

# Reynolds numbers. Between the two, λ is blended so that it has no jump.
LAMINAR_BELOW = 2000.0
TURBULENT_ABOVE = 4000.0

_MINIMUM_REYNOLDS = 1e-30  # keeps 64/Re finite in still water
_MAXIMUM_RELATIVE_ROUGHNESS = 0.5  # of the diameter: at this height the roughness fills the pipe
_FIRST_INVERSE_ROOT = 7  # a first guess of 1/√λ, which is λ = 0.02
_NEWTON_STEPS = 3  # enough to solve Colebrook's equation to rounding error
_FIRST_FACTOR = 0.03  # a first guess of λ, for a pipe whose diameter is still unknown
_DIAMETER_ITERATIONS = 40  # under Colebrook–White, where λ depends on the diameter that is sought


class Friction(IntEnum):
    """A friction law. It decides how Darcy's λ is found, and what the roughness means.

    Attributes:
        MANNING: λ = 8g·n²/∛(D/4). The roughness is Manning's n, in s/m^⅓.
        COLEBROOK: The Colebrook–White equation for water at 10 °C, with laminar flow below a
            Reynolds number of 2000. The roughness is the sand roughness k_s, in m.
        FIXED: λ depends on neither the diameter nor the flow. The roughness is λ itself.

    Example:
        >>> Friction.MANNING.usual_roughness
        0.015
    """

    MANNING = 0
    COLEBROOK = 1
    FIXED = 2

    @property
    def usual_roughness(self) -> float:
        """The roughness that is used where none is given.

        The values of n and k_s are those of corrugated plastic drain pipe, and the value of λ is
        that of a smooth-walled one.
        """
        return {Friction.MANNING: 0.015, Friction.COLEBROOK: 0.003, Friction.FIXED: 0.03}[self]


def colebrook(reynolds: Numbers, relative_roughness: Numbers) -> Numbers:
    """Return Darcy's λ by the Colebrook–White equation, extended to laminar flow.

        1/√λ = −2·log₁₀(k_s/(3.7·D) + 2.51/(Re·√λ))

    Below Re 2000, λ is 64/Re. From there it runs linearly to Colebrook's value at Re 4000.

    Args:
        reynolds: The Reynolds number Re = V·D/ν.
        relative_roughness: The sand roughness over the diameter, k_s/D. It is capped at 0.5.

    Example:
        >>> round(float(colebrook(1e5, 1e-4)), 5)
        0.01851
    """
    reynolds = np.maximum(reynolds, _MINIMUM_REYNOLDS)
    rough_term = np.minimum(relative_roughness, _MAXIMUM_RELATIVE_ROUGHNESS) / 3.7
    viscous_term = 2.51 / np.maximum(reynolds, TURBULENT_ABOVE)

    # Newton's method, in which the unknown is 1/√λ.
    inverse_root = -2 * np.log10(rough_term + _FIRST_INVERSE_ROOT * viscous_term)
    for _ in range(_NEWTON_STEPS):
        argument = rough_term + viscous_term * inverse_root
        residual = inverse_root + 2 * np.log10(argument)
        derivative = 1 + 2 / np.log(10) * viscous_term / argument
        inverse_root = inverse_root - residual / derivative

    turbulent_share = np.clip((reynolds - LAMINAR_BELOW) / (TURBULENT_ABOVE - LAMINAR_BELOW), 0, 1)
    laminar_part = (1 - turbulent_share) * 64 / np.minimum(reynolds, LAMINAR_BELOW)
    return laminar_part + turbulent_share / inverse_root**2


def darcy_factor(law: Friction, roughness: Numbers, diameter: Numbers, speed: Numbers) -> Numbers:
    """Return Darcy's friction factor λ under any of the three laws.

    Args:
        law: The friction law.
        roughness: The roughness that this law takes: n, k_s or λ.
        diameter: The hydraulic diameter, in m. For a full pipe it is the inner diameter.
        speed: The mean velocity, in m/s. Only Colebrook–White uses it.

    Example:
        >>> round(float(darcy_factor(Friction.MANNING, 0.015, 0.1, 1.0)), 4)
        0.0604
    """
    if law == Friction.MANNING:
        return 8 * GRAVITY * roughness**2 / np.cbrt(diameter / 4)
    if law == Friction.COLEBROOK:
        return colebrook(speed * diameter / VISCOSITY, roughness / diameter)
    return roughness * np.ones_like(diameter, dtype=float)


def full_gradient(law: Friction, roughness: Numbers, diameter: Numbers, flow: Numbers) -> Numbers:
    """Return the friction gradient λV²/(2gD) of a full pipe, in metres of head per metre.

    Args:
        law: The friction law.
        roughness: The roughness that this law takes: n, k_s or λ.
        diameter: The inner diameter, in m.
        flow: The flow, in m³/s.
    """
    speed = flow / full_area(diameter)
    return darcy_factor(law, roughness, diameter, speed) * speed**2 / (2 * GRAVITY * diameter)


def required_diameter(
    law: Friction, roughness: Numbers, flow: Numbers, gradient: Numbers
) -> Numbers:
    """Return the inner diameter, in m, that just carries a flow full-bore on a gradient.

    It solves Darcy and Weisbach's equation in the form D⁵ = 8λQ²/(π²·g·S).

    Args:
        law: The friction law.
        roughness: The roughness that this law takes: n, k_s or λ.
        flow: The flow Q, in m³/s. It must be positive.
        gradient: The friction gradient S, in m/m. It must be positive.

    Example:
        >>> round(float(required_diameter(Friction.MANNING, 0.015, 0.001, 0.001)), 4)
        0.0878
    """
    fifth_power_per_factor = 8 * flow**2 / (np.pi**2 * GRAVITY * gradient)  # D⁵/λ
    if law == Friction.MANNING:
        # Manning's λ is its value at D = 1 m, divided by ∛D. That leaves an equation in D^(16/3).
        factor_at_one_metre = darcy_factor(law, roughness, 1.0, 1.0)
        return (fifth_power_per_factor * factor_at_one_metre) ** (3 / 16)

    # Plain iteration converges, because the fifth root shrinks any error in λ.
    diameter = (_FIRST_FACTOR * fifth_power_per_factor) ** (1 / 5)
    iterations = _DIAMETER_ITERATIONS if law == Friction.COLEBROOK else 1
    for _ in range(iterations):
        factor = darcy_factor(law, roughness, diameter, flow / full_area(diameter))
        diameter = (factor * fifth_power_per_factor) ** (1 / 5)
    return diameter
