"""Geometry of a circular pipe that runs part-full. `fill` is depth over diameter."""

from __future__ import annotations

import numpy as np

from .numerics.arrays import Numbers


def full_area(diameter: Numbers) -> Numbers:
    """Cross-section Ω = πD²/4, m²."""
    return np.pi / 4 * diameter**2


def wetted(fill: Numbers) -> tuple[Numbers, Numbers]:
    """Wetted area and hydraulic radius, each as a share of its full-bore value.

    With the central angle θ = 4·asin(√fill), they are (θ − sin θ)/2π and (θ − sin θ)/θ.

    >>> [round(float(share), 6) for share in wetted(0.5)]
    [0.5, 1.0]
    """
    angle = 4 * np.arcsin(np.sqrt(np.clip(fill, 1e-30, 1.0)))
    # The series avoids the cancellation of θ − sin θ in a nearly empty pipe.
    square = angle * angle
    segment = np.where(angle < 0.01, angle * square / 6 * (1 - square / 20), angle - np.sin(angle))
    return segment / (2 * np.pi), segment / angle
