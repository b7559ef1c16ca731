"""Flow through the soil to parallel drains, after Hooghoudt. Lengths are in metres."""

from __future__ import annotations

import numpy as np
from scipy.optimize import brentq

from .numerics.arrays import Numbers

SPACING_RANGE = (1.0, 2000.0)


def equivalent_depth(barrier_depth: Numbers, spacing: Numbers, radius: Numbers) -> Numbers:
    """Hooghoudt's equivalent depth d, by the series of van der Molen and Wesseling (1991).

    d = (πL/8)/(ln(L/πr) + F(x)) with x = 2πD/L, where D is the depth of the impermeable layer
    under the drains, L their spacing and r their entry radius. It never exceeds D.

    >>> round(float(equivalent_depth(2.0, 50.0, 0.1)), 3)
    1.683
    """
    x = np.maximum(2 * np.pi * barrier_depth / spacing, 1e-12)
    wide = np.clip(x, 0.5, 8.0)
    series = sum(4 / (n * np.expm1(2 * n * wide)) for n in range(1, 24, 2))
    shape = np.where(x > 0.5, series, np.pi**2 / (4 * x) + np.log(x / (2 * np.pi)))
    resistance = np.maximum(np.log(spacing / (np.pi * radius)) + shape, 1e-12)
    return np.minimum(np.pi * spacing / 8 / resistance, barrier_depth)


def filtration_resistance(
    spacing: Numbers, head: Numbers, barrier_depth: Numbers, radius: Numbers
) -> Numbers:
    """Φ = L/(8d + 4z₀), so that a metre of drain takes k·z/Φ. `head` is z₀.

    >>> float(filtration_resistance(20.0, 0.5, 0.0, 0.04))
    10.0
    """
    reach = 8 * equivalent_depth(barrier_depth, spacing, radius) + 4 * np.maximum(head, 0)
    return spacing / np.maximum(reach, 1e-9)


def drain_spacing(
    rate: float, head: float, k_above: float, k_below: float, barrier_depth: float, radius: float
) -> float:
    """The spacing L that solves Hooghoudt's q·L² = 8·k_below·d·h + 4·k_above·h².

    The rate q and the conductivities above and below drain level share any one unit. h is the
    water table's height over the drains, midway between them. NaN outside `SPACING_RANGE`.

    >>> round(drain_spacing(0.001, 1.0, 0.14, 0.14, 4.8, 0.1), 1)
    64.0
    """

    def surplus(spacing: float) -> float:
        depth = float(equivalent_depth(barrier_depth, spacing, radius))
        return 8 * k_below * depth * head + 4 * k_above * head**2 - rate * spacing**2

    narrow, wide = SPACING_RANGE
    if not surplus(narrow) >= 0 >= surplus(wide):
        return float("nan")
    return float(brentq(surplus, narrow, wide, xtol=1e-9))
