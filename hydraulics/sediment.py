"""When quartz grains settle in a pipe, and when they are moved again. SI units."""

from __future__ import annotations

import numpy as np

from .constants import GRAIN_DENSITY, GRAVITY, VISCOSITY, WATER_DENSITY
from .friction import Friction, darcy_factor
from .numerics.arrays import Numbers

SUBMERGED = GRAIN_DENSITY / WATER_DENSITY - 1


def settling_velocity(grain: Numbers) -> Numbers:
    """w = Rgd²/(18ν + √(0.75·Rgd³)) for natural grains of sieve diameter d.

    This is Ferguson and Church's (2004) blend of Stokes' law and a constant drag coefficient.

    >>> round(float(settling_velocity(0.001)), 3)
    0.121
    """
    weight = SUBMERGED * GRAVITY
    return weight * grain**2 / (18 * VISCOSITY + np.sqrt(0.75 * weight * grain**3))


def non_silting_velocity(
    diameter: Numbers, settling: Numbers, factor: Numbers, excess_density: Numbers
) -> Numbers:
    """Paper 2, eq. 10: V_cr = 1.88·∛(g·D·w·Δ/λ), with Δ = (ρ_pulp − ρ_water)/ρ_water.

    The paper shows a square root, but only a cube root gives m/s.

    >>> round(float(non_silting_velocity(0.1, 0.01, 0.03, 0.01)), 3)
    0.279
    """
    return 1.88 * np.cbrt(GRAVITY * diameter * settling * excess_density / factor)


def carrying_velocity(
    law: Friction, roughness: Numbers, diameter: Numbers, grain: float, solids: float
) -> Numbers:
    """Eq. 10 for a pipe, with λ taken at that velocity. `solids` is a share of the volume."""
    speed = np.ones_like(diameter, dtype=float)
    for _ in range(40 if law == Friction.COLEBROOK else 1):
        factor = darcy_factor(law, roughness, diameter, speed)
        speed = non_silting_velocity(diameter, settling_velocity(grain), factor, solids * SUBMERGED)
    return speed


def scouring_velocity(grain: Numbers, factor: Numbers) -> Numbers:
    """The mean velocity at which the wall shear λρV²/8 reaches Shields' threshold.

    The threshold is Soulsby and Whitehouse's (1997) fit to Shields' curve, for loose grains:
    θ = 0.30/(1 + 1.2·D*) + 0.055·(1 − exp(−0.02·D*)), with D* = d·∛(Rg/ν²).

    >>> round(float(scouring_velocity(0.002, 0.023)), 2)
    0.65
    """
    size = grain * np.cbrt(SUBMERGED * GRAVITY / VISCOSITY**2)
    shields = 0.30 / (1 + 1.2 * size) + 0.055 * (1 - np.exp(-0.02 * size))
    return np.sqrt(8 * shields * SUBMERGED * GRAVITY * grain / factor)
