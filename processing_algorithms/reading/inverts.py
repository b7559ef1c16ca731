"""Inverts that the layer itself gives: in two fields, or as vertex Z."""

from __future__ import annotations

import numpy as np

from ...hydraulics.numerics.arrays import (
    Bools,
    Floats,
    Ints,
    firsts,
    group_any,
    group_min,
    group_sum,
)
from ...hydraulics.numerics.profiles import Profile
from ..parameters import shared as p
from ..parameters.inputs import Inputs
from ..parameters.kinds import Unit
from ..runtime.messages import InputError, tr
from .design import StoredDesign
from .features import Features
from .geometry import Drawing
from .values import read_cells

FROM_DEM, FROM_FIELDS, FROM_Z, LAID_TO_GRADE, AUTOMATIC = range(5)
_MISSING_ZERO = 10.0  # m: beside inverts this far from zero, a zero is a missing value


def invert_source(inputs: Inputs, design: StoredDesign) -> int:
    """Where this run's inverts come from. It is AUTOMATIC only if they are the design's."""
    if p.INVERT_SOURCE.name not in inputs.declared:
        return FROM_DEM
    source = inputs.choice(p.INVERT_SOURCE)
    fields = [inputs.given(column) for column in (p.INVERT_START_FIELD, p.INVERT_END_FIELD)]
    if source == AUTOMATIC and all(fields):
        source = FROM_FIELDS
    if any(fields) and source not in (FROM_FIELDS, FROM_Z):
        text = tr('invert fields are chosen but would not be used. Set INVERT_SOURCE to "Fields".')
        raise InputError(p.INVERT_SOURCE.name, text)
    if design.has_inverts and source not in (FROM_Z, AUTOMATIC):
        inputs.log.warn(
            tr('INVERT_SOURCE overrides the designed inverts. Set it to "Automatic" to keep them.')
        )
    return FROM_DEM if source == AUTOMATIC and not design.has_inverts else source


def read_inverts(
    features: Features, inputs: Inputs, drawing: Drawing, design: StoredDesign, source: int
) -> Profile | None:
    """The inverts in metres, NaN along a feature that has none; None if they come from the DEM."""
    if source in (FROM_DEM, LAID_TO_GRADE):
        return None
    if source == FROM_FIELDS:
        profile = _from_fields(features, inputs, drawing)
    else:
        profile = _from_z(inputs, drawing, design)
    if source == FROM_Z and not np.nan_to_num(profile.value).any():
        text = tr(
            "the lines have no Z, or it is all zero. Take inverts from the DEM or from fields."
        )
        raise InputError(p.INVERT_SOURCE.name, text)

    owner, count = drawing.feature[profile.line], len(features)
    level = _possible_levels(profile.value, owner, count)
    missing = group_any(owner, np.isnan(level), count)
    if source != FROM_FIELDS:
        missing |= ~group_any(owner, level != 0, count)
    faulty = missing & ~features.notes.skipped
    if source == AUTOMATIC and inputs.given(p.DEM):
        has_no_z = ~group_any(owner, np.nan_to_num(profile.value) != 0, count)
        added = faulty & (np.isnan(design.z_unit) | has_no_z)
        _note_added_lines(features, inputs, added)
        faulty &= ~added
    text = tr("An invert is missing, or is not a possible elevation.")
    features.notes.skip(np.flatnonzero(faulty), text)
    return profile.with_value(np.where(missing[owner], np.nan, level))


def _possible_levels(level: Floats, owner: Ints, count: int) -> Floats:
    """The levels, with NaN for those that stand for a missing value."""
    level = np.where((level > p.OUTLET_LEVEL.low) & (level < p.OUTLET_LEVEL.high), level, np.nan)
    known = np.abs(level[np.isfinite(level) & (level != 0)])
    if len(known) and np.median(known) > _MISSING_ZERO:
        nearest = group_min(owner, np.abs(np.where(level == 0, np.nan, level)), count)
        level[(level == 0) & ~(nearest < _MISSING_ZERO)[owner]] = np.nan
    return level


def _note_added_lines(features: Features, inputs: Inputs, added: Bools) -> None:
    if added.any():
        text = tr("It has no designed inverts, so it lies at the drain depth under the DEM.")
        features.notes.add(np.flatnonzero(added), text)
        text = tr(
            "Drains without designed inverts: {count}. Grade the layer again to design them too.",
            count=int(added.sum()),
        )
        inputs.log.warn(text)


def _from_z(inputs: Inputs, drawing: Drawing, design: StoredDesign) -> Profile:
    """Z in metres. A design knows the unit of its own."""
    heights, unit = drawing.lines.heights, inputs.size_of(Unit.HEIGHT)
    if not design.has_inverts:
        return heights.with_value(heights.value * unit)
    usual = float(np.nanmedian(design.z_unit))
    if usual != unit and (inputs.given(p.DEM) or inputs.given(p.GROUNDWATER)):
        inputs.log.warn(tr("The design was made in another height unit. Check HEIGHT_UNIT."))
    own = np.nan_to_num(design.z_unit, nan=usual)[drawing.feature]
    return heights.with_value(heights.value * own[heights.line])


def _from_fields(features: Features, inputs: Inputs, drawing: Drawing) -> Profile:
    """One grade from each feature's first vertex to its last, over all its parts."""
    ends = []
    for column in (p.INVERT_START_FIELD, p.INVERT_END_FIELD):
        if not inputs.given(column):
            raise InputError(column.name, tr("inverts come from fields. Choose both fields."))
        ends.append(read_cells(features, inputs, column, Unit.HEIGHT)[0])
    text = tr("Its parts do not follow each other, so two inverts cannot describe it. Split it.")
    features.notes.skip(np.flatnonzero(~drawing.in_order), text)
    feature, length = drawing.feature, drawing.lines.length
    first, last = (np.where(drawing.in_order, end, np.nan)[feature] for end in ends)
    before = np.cumsum(length) - length
    before -= np.maximum.accumulate(np.where(firsts(feature), before, 0))
    whole = group_sum(feature, length, len(features))[feature]
    shares = before / whole, (before + length) / whole
    return Profile.straight(length, *(first * (1 - share) + last * share for share in shares))
