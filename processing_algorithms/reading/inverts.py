"""Inverts that the layer itself gives: in two fields, or as vertex Z."""

from __future__ import annotations

import numpy as np

from ...hydraulics.arrays import firsts, group_any, group_min, group_sum
from ...hydraulics.profile import Profile
from ..messages import InputError, tr
from ..parameters import shared as p
from ..parameters.inputs import Inputs
from ..parameters.kinds import Unit
from .features import Features
from .geometry import Drawing
from .values import read_cells

FROM_DEM, FROM_FIELDS, FROM_Z = range(3)
_MISSING_ZERO = 10.0  # m: beside inverts this far from zero, a zero is a missing value


def read_inverts(features: Features, inputs: Inputs, drawing: Drawing) -> Profile | None:
    """The inverts in metres, NaN along a faulty feature; None if they come from the DEM."""
    source = inputs.choice(p.INVERT_SOURCE)
    if source == FROM_DEM:
        if inputs.given(p.INVERT_START_FIELD) or inputs.given(p.INVERT_END_FIELD):
            text = tr(
                'invert fields are chosen but would not be used. Set INVERT_SOURCE to "Fields".'
            )
            raise InputError(p.INVERT_SOURCE.name, text)
        return None
    profile = (
        _from_fields(features, inputs, drawing) if source == FROM_FIELDS else drawing.lines.heights
    )
    level = profile.value * inputs.size_of(Unit.HEIGHT)
    if source == FROM_Z and not np.nan_to_num(level).any():
        text = tr(
            "the lines have no Z, or it is all zero. Take inverts from the DEM or from fields."
        )
        raise InputError(p.INVERT_SOURCE.name, text)

    owner, count = drawing.feature[profile.line], len(features)
    level[~((level > p.OUTLET_LEVEL.low) & (level < p.OUTLET_LEVEL.high))] = np.nan
    known = np.abs(level[np.isfinite(level) & (level != 0)])
    if len(known) and np.median(known) > _MISSING_ZERO:
        nearest = group_min(owner, np.abs(np.where(level == 0, np.nan, level)), count)
        level[(level == 0) & ~(nearest < _MISSING_ZERO)[owner]] = np.nan
    missing = group_any(owner, np.isnan(level), count)
    if source == FROM_Z:
        missing |= ~group_any(owner, level != 0, count)
    text = tr("An invert is missing, or is not a possible elevation.")
    features.notes.skip(np.flatnonzero(missing & ~features.notes.skipped), text)
    return profile.with_value(np.where(missing[owner], np.nan, level))


def _from_fields(features: Features, inputs: Inputs, drawing: Drawing) -> Profile:
    """One grade from each feature's first vertex to its last, over all its parts."""
    ends = []
    for column in (p.INVERT_START_FIELD, p.INVERT_END_FIELD):
        if not inputs.given(column):
            raise InputError(column.name, tr("inverts come from fields. Choose both fields."))
        ends.append(read_cells(features, inputs, column)[0])
    text = tr("Its parts do not follow each other, so two inverts cannot describe it. Split it.")
    features.notes.skip(np.flatnonzero(~drawing.in_order), text)
    feature, length = drawing.feature, drawing.lines.length
    first, last = (np.where(drawing.in_order, end, np.nan)[feature] for end in ends)
    before = np.cumsum(length) - length
    before -= np.maximum.accumulate(np.where(firsts(feature), before, 0))
    whole = group_sum(feature, length, len(features))[feature]
    shares = before / whole, (before + length) / whole
    return Profile.straight(length, *(first * (1 - share) + last * share for share in shares))
