"""The velocities at which quartz grains settle in a pipe, and at which they are moved again.

There are two thresholds. Above the *non-silting* velocity, the water keeps the silt that it carries
in suspension; that is the criterion for drains. Above the *scouring* velocity, it moves grains that
already lie on the bottom; that is the criterion for flushing.

In the equations, d is the grain's diameter, R its submerged relative density, ν the viscosity of
water at 10 °C, and λ Darcy's friction factor. The functions take numbers or arrays, in SI units.
"""

from __future__ import annotations

import numpy as np

from .constants import GRAIN_DENSITY, GRAVITY, VISCOSITY, WATER_DENSITY
from .friction import Friction, darcy_factor
from .numerics.arrays import Numbers

# R = (ρ_grain − ρ_water)/ρ_water, which is 1.65 for quartz.
SUBMERGED_RELATIVE_DENSITY = GRAIN_DENSITY / WATER_DENSITY - 1

_VELOCITY_ITERATIONS = 40  # under Colebrook–White, where λ depends on the velocity that is sought


def settling_velocity(grain: Numbers) -> Numbers:
    """Return the velocity at which a natural quartz grain sinks in still water at 10 °C.

        w = R·g·d²/(18ν + √(0.75·R·g·d³)),   with R = 1.65 and ν = 1.3e-6 m²/s

    This is the formula of Ferguson and Church (2004). It blends Stokes' law, which holds for fine
    grains, with a constant drag coefficient, which holds for coarse ones. It is for separate
    grains, and not for clay that forms flocs.

    Args:
        grain: The sieve diameter d, in m, as a number or an array. It must not be negative.

    Returns:
        The settling velocity w, in m/s.

    Example:
        Sand of 1 mm sinks at 12 cm/s. For silt of 0.01 mm, Stokes' law gives 6.9e-5 m/s.

        >>> round(float(settling_velocity(0.001)), 3)
        0.121
        >>> round(float(settling_velocity(1e-5)), 6)
        6.9e-05
    """
    reduced_gravity = SUBMERGED_RELATIVE_DENSITY * GRAVITY
    drag = 18 * VISCOSITY + np.sqrt(0.75 * reduced_gravity * grain**3)
    return reduced_gravity * grain**2 / drag


def non_silting_velocity(
    diameter: Numbers, settling: Numbers, factor: Numbers, excess_density: Numbers
) -> Numbers:
    """Return the minimum mean velocity at which a full pipe keeps its silt in suspension.

        V_cr = 1.88·∛(g·D·w·Δ/λ)

    This is the empirical eq. 10 of O. Kravchuk and O. Kravchuk (2025), on tapered drains. The paper
    shows a square root, but only a cube root gives m/s. It states no range of validity, and no
    second source is known, so treat the result as a guide.

    Each argument is a positive number, or an array of them.

    Args:
        diameter: The pipe's inner diameter D, in m.
        settling: The grains' settling velocity w, in m/s. See `settling_velocity`.
        factor: Darcy's friction factor λ for clean water.
        excess_density: Δ = (ρ_pulp − ρ_water)/ρ_water, where the pulp is the silty water. For
            quartz it is 1.65 times the share of the volume that is grains.

    Returns:
        The non-silting velocity V_cr, in m/s.

    Example:
        >>> round(float(non_silting_velocity(0.1, 0.01, 0.03, 0.01)), 3)
        0.279
    """
    return 1.88 * np.cbrt(GRAVITY * diameter * settling * excess_density / factor)


def carrying_velocity(
    law: Friction, roughness: Numbers, diameter: Numbers, grain: float, solids: float
) -> Numbers:
    """Return the non-silting velocity of a pipe, in m/s, with λ taken at that very velocity.

    Args:
        law: The friction law.
        roughness: The roughness that this law takes: Manning's n, k_s in m, or λ.
        diameter: The inner diameter, in m.
        grain: The grains' diameter, in m.
        solids: The share of the silty water's volume that is grains.
    """
    settling = settling_velocity(grain)
    excess_density = solids * SUBMERGED_RELATIVE_DENSITY
    velocity = np.ones_like(diameter, dtype=float)
    iterations = _VELOCITY_ITERATIONS if law == Friction.COLEBROOK else 1
    for _ in range(iterations):
        factor = darcy_factor(law, roughness, diameter, velocity)
        velocity = non_silting_velocity(diameter, settling, factor, excess_density)
    return velocity


def scouring_velocity(grain: Numbers, factor: Numbers) -> Numbers:
    """Return the mean velocity, in m/s, at which loose grains on the bottom begin to move.

    They move when the wall shear λρV²/8 reaches Shields' threshold θ·R·ρ·g·d. The Shields number θ
    comes from Soulsby and Whitehouse's (1997) fit to his curve:

        θ = 0.30/(1 + 1.2·D*) + 0.055·(1 − exp(−0.02·D*)),   with D* = d·∛(R·g/ν²)

    Args:
        grain: The grains' diameter d, in m.
        factor: Darcy's friction factor λ.

    Example:
        >>> round(float(scouring_velocity(0.002, 0.023)), 2)
        0.65
    """
    grain_number = grain * np.cbrt(SUBMERGED_RELATIVE_DENSITY * GRAVITY / VISCOSITY**2)  # D*
    shields = 0.30 / (1 + 1.2 * grain_number) + 0.055 * (1 - np.exp(-0.02 * grain_number))
    return np.sqrt(8 * shields * SUBMERGED_RELATIVE_DENSITY * GRAVITY * grain / factor)
