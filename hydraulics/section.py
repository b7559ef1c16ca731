"""The cross-section of a circular pipe that runs full or part-full.

The *fill* of a pipe is the depth of its water over its diameter: 0 when empty, and 1 when full.
"""

from __future__ import annotations

import numpy as np

from .numerics.arrays import Numbers

# An empty pipe is given this fill, so that its hydraulic radius is not 0/0.
_MINIMUM_FILL = 1e-30
# Radians. Below this, θ − sin θ loses its digits by cancellation, so its series is used.
_SMALL_ANGLE = 0.01


def full_area(diameter: Numbers) -> Numbers:
    """Return the cross-section Ω = πD²/4, in m², of a pipe whose inner diameter is D (m)."""
    return np.pi / 4 * diameter**2


def wetted(fill: Numbers) -> tuple[Numbers, Numbers]:
    """Return the wetted area and the hydraulic radius, each as a share of its full-bore value.

    The water surface subtends the angle θ = 4·asin(√fill) at the pipe's centre. The two shares are
    then (θ − sin θ)/2π and (θ − sin θ)/θ.

    Args:
        fill: The depth over the diameter, as a number or an array. It is clipped to 0 to 1.

    Example:
        A half-full pipe has half the area of a full one, and the same hydraulic radius.

        >>> [round(float(share), 6) for share in wetted(0.5)]
        [0.5, 1.0]
    """
    angle = 4 * np.arcsin(np.sqrt(np.clip(fill, _MINIMUM_FILL, 1.0)))
    square = angle * angle
    series = angle * square / 6 * (1 - square / 20)
    angle_less_sine = np.where(angle < _SMALL_ANGLE, series, angle - np.sin(angle))
    return angle_less_sine / (2 * np.pi), angle_less_sine / angle
