"""Steady flow through the soil to parallel drains, after Hooghoudt.

Drains lie a spacing L apart, over a level impermeable layer (the *barrier*) at the depth D below
them. Under a steady drainage rate q, the water table stands h above the drains midway between them:

    q·L² = 8·k_below·d·h + 4·k_above·h²

The first term is the flow below drain level, and the second the flow above it, each with its own
conductivity k. The *equivalent depth* d is less than D. It allows for the head that is lost where
the flow converges on a drain.

`drain_spacing` solves this equation for L. `filtration_resistance` turns it into the law that the
papers and the network solver use for the inflow to a metre of drain.
"""

from __future__ import annotations

import numpy as np
from scipy.optimize import brentq

from .numerics.arrays import Numbers

SPACING_RANGE = (1.0, 2000.0)  # m: the spacings among which `drain_spacing` searches

# The series for F(x) converges slowly for a small x, so up to this value a closed form is used.
_SERIES_ABOVE = 0.5
_MAXIMUM_SERIES_X = 8.0  # F is negligible from here on, and a large x would overflow the terms
_SERIES_TERMS = range(1, 24, 2)  # n = 1, 3, … 23

# These floors prevent a division by zero.
_MINIMUM_X = 1e-12
_MINIMUM_DENOMINATOR = 1e-12
_MINIMUM_FLOW_DEPTH = 1e-9  # m


def equivalent_depth(barrier_depth: Numbers, spacing: Numbers, radius: Numbers) -> Numbers:
    """Return Hooghoudt's equivalent depth, by the series of van der Molen and Wesseling (1991).

        d = (πL/8)/(ln(L/πr) + F(x)),   with x = 2πD/L

        F(x) = Σ 4/(n·(exp(2nx) − 1)) over n = 1, 3, 5, …   if x > 0.5
        F(x) = π²/(4x) + ln(x/2π)                           otherwise

    It is the thickness of a layer in which purely horizontal flow would lose as much head as the
    real flow does, which has to converge on the drains. Each argument is a number or an array.

    Args:
        barrier_depth: The depth D of the impermeable layer under the drains, in m. It is 0 for
            drains that lie on that layer, and must not be negative.
        spacing: The distance L between the drains, in m. It must be positive.
        radius: The drains' entry radius r, in m: that of the pipe, or its effective radius with the
            envelope. It must be positive, and small beside the spacing.

    Returns:
        The equivalent depth d, in m. It never exceeds D.

    Example:
        >>> round(float(equivalent_depth(2.0, 50.0, 0.1)), 3)
        1.683
    """
    x = np.maximum(2 * np.pi * barrier_depth / spacing, _MINIMUM_X)
    series_x = np.clip(x, _SERIES_ABOVE, _MAXIMUM_SERIES_X)
    series = sum(4 / (n * np.expm1(2 * n * series_x)) for n in _SERIES_TERMS)
    closed_form = np.pi**2 / (4 * x) + np.log(x / (2 * np.pi))
    f_of_x = np.where(x > _SERIES_ABOVE, series, closed_form)
    denominator = np.maximum(np.log(spacing / (np.pi * radius)) + f_of_x, _MINIMUM_DENOMINATOR)
    return np.minimum(np.pi * spacing / 8 / denominator, barrier_depth)


def filtration_resistance(
    spacing: Numbers, head: Numbers, barrier_depth: Numbers, radius: Numbers
) -> Numbers:
    """Return the filtration resistance Φ of a drain, from Hooghoudt's equation.

    Papers 1 and 2 let a metre of drain take k·z/Φ under the head z (their eq. 2), and take Φ as
    given. In a soil of one conductivity k, Hooghoudt's equation gives k·z·(8d + 4z)/L, where d is
    the `equivalent_depth`. The two agree at the head z₀ if

        Φ = L/(8d + 4z₀)

    Each argument is a number or an array.

    Args:
        spacing: The distance L between the drains, in m. It must be positive.
        head: The height z₀ of the water table over the drains, midway between them, in m. A
            negative head counts as zero.
        barrier_depth: The depth of the impermeable layer under the drains, in m: 0 or more.
        radius: The drains' entry radius, in m. It must be positive.

    Returns:
        The filtration resistance Φ, which has no unit.

    Example:
        For drains that lie on the barrier, d is zero, so Φ = 20/(4 × 0.5).

        >>> float(filtration_resistance(20.0, 0.5, 0.0, 0.04))
        10.0
    """
    flow_depth = 8 * equivalent_depth(barrier_depth, spacing, radius) + 4 * np.maximum(head, 0)
    return spacing / np.maximum(flow_depth, _MINIMUM_FLOW_DEPTH)


def drain_spacing(
    rate: float, head: float, k_above: float, k_below: float, barrier_depth: float, radius: float
) -> float:
    """Return the drain spacing L that solves Hooghoudt's equation.

        q·L² = 8·k_below·d·h + 4·k_above·h²

    The `equivalent_depth` d itself depends on L, so the root is found numerically. The equation
    holds for steady flow to parallel drains over a level impermeable layer.

    Args:
        rate: The drainage rate q, which must be positive. It may be in m/s or in any other unit,
            provided that both conductivities are in the same one.
        head: The height h of the water table over the drains, midway between them, in m.
        k_above: The soil's conductivity above drain level.
        k_below: The soil's conductivity below drain level.
        barrier_depth: The depth of the impermeable layer under the drains, in m: 0 or more.
        radius: The drains' entry radius, in m. It must be positive.

    Returns:
        The spacing, in m. It is NaN if it would lie outside `SPACING_RANGE`, 1 to 2000 m.

    Example:
        Drain 1 mm/day under a head of 1 m, with k = 0.14 m/day and the barrier 4.8 m down.

        >>> round(drain_spacing(0.001, 1.0, 0.14, 0.14, 4.8, 0.1), 1)
        64.0

        On the barrier itself, the equation reduces to L = 2h·√(k/q).

        >>> round(drain_spacing(0.01, 0.5, 1.0, 1.0, 0.0, 0.05), 1)
        10.0
    """

    def spare_capacity(spacing: float) -> float:
        depth = float(equivalent_depth(barrier_depth, spacing, radius))
        return 8 * k_below * depth * head + 4 * k_above * head**2 - rate * spacing**2

    narrowest, widest = SPACING_RANGE
    is_in_range = spare_capacity(narrowest) >= 0 and spare_capacity(widest) <= 0
    if not is_in_range:
        return float("nan")
    return float(brentq(spare_capacity, narrowest, widest, xtol=1e-9))
