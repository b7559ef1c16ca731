"""The three friction laws, for a pipe that runs full.

Roughness is Manning's n (s/m^⅓), the sand roughness k_s (m), or Darcy's λ, as the law asks.
"""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from .constants import GRAVITY, VISCOSITY
from .numerics.arrays import Numbers
from .section import full_area

LAMINAR_BELOW = 2000.0
TURBULENT_ABOVE = 4000.0


class Friction(IntEnum):
    """A friction law."""

    MANNING = 0
    COLEBROOK = 1
    FIXED = 2

    @property
    def usual_roughness(self) -> float:
        """n and k_s of corrugated plastic drain pipe, and λ of a smooth-walled one."""
        return (0.015, 0.003, 0.03)[self]


def colebrook(reynolds: Numbers, relative_roughness: Numbers) -> Numbers:
    """Darcy's λ from 1/√λ = −2·log₁₀(k_s/3.7D + 2.51/(Re·√λ)).

    It is 64/Re below Re 2000, and runs linearly from there to Colebrook's value at Re 4000.

    >>> round(float(colebrook(1e5, 1e-4)), 5)
    0.01851
    """
    reynolds = np.maximum(reynolds, 1e-30)
    rough = np.minimum(relative_roughness, 0.5) / 3.7
    turbulent = np.maximum(reynolds, TURBULENT_ABOVE)
    viscous = 2.51 / turbulent
    root = -2 * np.log10(rough + 7 * viscous)
    for _ in range(3):  # Newton's method; three steps reach rounding error
        inner = rough + viscous * root
        root = root - (root + 2 * np.log10(inner)) / (1 + 2 / np.log(10) * viscous / inner)
    share = np.clip((reynolds - LAMINAR_BELOW) / (TURBULENT_ABOVE - LAMINAR_BELOW), 0, 1)
    return (1 - share) * 64 / np.minimum(reynolds, LAMINAR_BELOW) + share / root**2


def darcy_factor(law: Friction, roughness: Numbers, diameter: Numbers, speed: Numbers) -> Numbers:
    """Darcy's λ at a hydraulic diameter (m) and a speed (m/s). Manning's is 8gn²/∛(D/4).

    >>> round(float(darcy_factor(Friction.MANNING, 0.015, 0.1, 1.0)), 4)
    0.0604
    """
    if law == Friction.MANNING:
        return 8 * GRAVITY * roughness**2 / np.cbrt(diameter / 4)
    if law == Friction.COLEBROOK:
        return colebrook(speed * diameter / VISCOSITY, roughness / diameter)
    return roughness * np.ones_like(diameter, dtype=float)


def full_gradient(law: Friction, roughness: Numbers, diameter: Numbers, flow: Numbers) -> Numbers:
    """Head lost per metre, λV²/(2gD), by a flow in m³/s."""
    speed = flow / full_area(diameter)
    return darcy_factor(law, roughness, diameter, speed) * speed**2 / (2 * GRAVITY * diameter)


def required_diameter(
    law: Friction, roughness: Numbers, flow: Numbers, gradient: Numbers
) -> Numbers:
    """The diameter, m, that just carries a positive flow (m³/s) full-bore on a gradient.

    >>> round(float(required_diameter(Friction.MANNING, 0.015, 0.001, 0.001)), 4)
    0.0878
    """
    size = 8 * flow**2 / (np.pi**2 * GRAVITY * gradient)  # D⁵/λ
    if law == Friction.MANNING:
        return (size * darcy_factor(law, roughness, 1.0, 1.0)) ** (3 / 16)
    diameter = (0.03 * size) ** 0.2
    for _ in range(40 if law == Friction.COLEBROOK else 1):  # the fifth root makes it contract
        factor = darcy_factor(law, roughness, diameter, flow / full_area(diameter))
        diameter = (factor * size) ** 0.2
    return diameter
