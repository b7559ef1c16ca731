"""Whether a given water table dips along the drains, as one does that the drains have lowered."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..numerics.arrays import Floats
from .model import NetworkModel

_MOST_LINES = 300
_PLACES = np.array([0.25, 0.4, 0.6, 0.75])  # along each
_USUAL_SPACING = 16.0  # m
_LEAST_DIP, _LEAST_SHARE = 0.04, 0.15  # m, and of the head beside the drain


def usual_dip(model: NetworkModel, water_at: Callable[[Floats], Floats]) -> float:
    """How far it lies lower at most drains than midway beside them; 0 if that is of no account."""
    site, line = model.site, np.flatnonzero(model.intake.takes)
    line = np.repeat(line[:: len(line) // _MOST_LINES + 1], len(_PLACES))
    if not len(line):
        return 0.0
    lines = site.drains.lines
    chainage = lines.length[line] * np.resize(_PLACES, len(line))
    half = np.nan_to_num(model.intake.spacing[line], nan=_USUAL_SPACING)[:, None] / 2
    aside = lines.heading(line, chainage, lines.length[line])[:, ::-1] * (-1, 1) * half
    xy = np.concatenate([lines.point_at(line, chainage) + side * aside for side in (0, -1, 1)])

    def dips(surface: Callable[[Floats], Floats]) -> tuple[Floats, Floats]:
        """Against the mean of both sides, which takes out any slope; and that mean."""
        middle, left, right = surface(xy).reshape(3, -1)
        return (left + right) / 2 - middle, (left + right) / 2

    dip, beside = dips(water_at)
    # A drain along a valley has not made that valley.
    if site.terrain.ground_at is not None and (dip > _LEAST_DIP).any():
        dip = np.fmin(dip, dip - dips(site.terrain.ground_at)[0])
    head = beside - site.invert.at(line, chainage)
    counts = np.isfinite(dip) & (head > 0)
    is_trough = dip[counts] > np.maximum(_LEAST_DIP, _LEAST_SHARE * head[counts])
    return float(np.median(dip[counts])) if counts.any() and is_trough.mean() > 0.5 else 0.0
