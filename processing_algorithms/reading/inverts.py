"""Decides where a run's inverts come from, and reads those that the layer itself gives.

The invert is the level of the inside bottom of a pipe. A layer can give it in two fields, one for
each end of a feature, or as the Z of every vertex. Otherwise the core works it out from the DEM.

A missing invert is often stored as 0, or as a code such as −9999. Such a value is not taken for
a level: the feature is skipped with a note.
"""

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
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Column, Unit
from ..runtime.messages import InputError, tr
from .design import StoredDesign
from .features import Features
from .geometry import Drawing
from .values import read_cells

# The options of INVERT_SOURCE.
FROM_DEM = 0  # Each feature has one straight grade, at the drain depth under the ground.
FROM_FIELDS = 1
FROM_Z = 2
LAID_TO_GRADE = 3  # The drains are graded under the ground as a design would grade them.
AUTOMATIC = 4

_FAR_FROM_ZERO = 10.0  # m. Among inverts that are this far from zero, a 0 is a missing value.


def invert_source(inputs: Inputs, design: StoredDesign) -> int:
    """Return where this run's inverts come from, as an option of INVERT_SOURCE.

    "Automatic" means the invert fields if both are chosen, or else the layer's design if it has
    inverts, or else the DEM. AUTOMATIC is returned only when the design's inverts are used.

    Raises:
        InputError: If an invert field is chosen but would be ignored.
    """
    if shared.INVERT_SOURCE.name not in inputs.declared:
        return FROM_DEM
    source = inputs.choice(shared.INVERT_SOURCE)
    has_start_field = inputs.given(shared.INVERT_START_FIELD)
    has_end_field = inputs.given(shared.INVERT_END_FIELD)
    if source == AUTOMATIC and has_start_field and has_end_field:
        source = FROM_FIELDS
    if (has_start_field or has_end_field) and source not in (FROM_FIELDS, FROM_Z):
        text = tr('Invert fields are chosen but would not be used. Choose "Fields" to use them.')
        raise InputError(shared.INVERT_SOURCE.name, text)
    if design.has_inverts and source not in (FROM_Z, AUTOMATIC):
        inputs.log.warn(
            tr('INVERT_SOURCE overrides the designed inverts. Set it to "Automatic" to keep them.')
        )
    if source == AUTOMATIC and not design.has_inverts:
        return FROM_DEM
    return source


def read_inverts(
    features: Features, inputs: Inputs, drawing: Drawing, design: StoredDesign, source: int
) -> Profile | None:
    """Read the inverts that the layer gives.

    A feature with a missing invert is skipped. The exception is a line that was added to a
    design, which is left to lie at the drain depth under the DEM.

    Args:
        features: The layer's features, which receive the notes.
        inputs: The run's parameters.
        drawing: The features' lines.
        design: The design that the layer holds.
        source: Where the inverts come from, as `invert_source` returns it.

    Returns:
        The invert along each line (m), which is NaN all along a feature that lacks one. The
        result is None if the inverts come from the DEM.

    Raises:
        InputError: If the fields or the Z values that `source` calls for are not there.
    """
    if source in (FROM_DEM, LAID_TO_GRADE):
        return None
    if source == FROM_FIELDS:
        profile = _inverts_from_fields(features, inputs, drawing)
    else:
        profile = _inverts_from_z(inputs, drawing, design)
    if source == FROM_Z and not np.nan_to_num(profile.value).any():
        text = tr(
            "The lines have no Z, or it is all zero. Take inverts from the DEM or from fields."
        )
        raise InputError(shared.INVERT_SOURCE.name, text)

    feature_count = len(features)
    point_feature = drawing.feature[profile.line]
    level = _without_missing_values(profile.value, point_feature, feature_count)
    is_missing = group_any(point_feature, np.isnan(level), feature_count)
    if source != FROM_FIELDS:
        # A feature whose Z is 0 throughout was drawn without heights.
        is_missing |= ~group_any(point_feature, level != 0, feature_count)

    is_faulty = is_missing & ~features.notes.skipped
    if source == AUTOMATIC and inputs.given(shared.DEM):
        has_z = group_any(point_feature, np.nan_to_num(profile.value) != 0, feature_count)
        is_added = is_faulty & (np.isnan(design.z_unit) | ~has_z)
        _note_added_lines(features, inputs, is_added)
        is_faulty &= ~is_added
    text = tr("An invert is missing, or is not a possible elevation.")
    features.notes.skip(np.flatnonzero(is_faulty), text)
    return profile.with_value(np.where(is_missing[point_feature], np.nan, level))


def _without_missing_values(level: Floats, point_feature: Ints, feature_count: int) -> Floats:
    """Return the levels (m), with NaN for those that stand for a missing value.

    Those are the levels that no land has, and the zeros in a layer whose other levels are far
    from zero. A 0 is kept if another level of the same feature is near zero.
    """
    is_possible = (level > shared.OUTLET_LEVEL.low) & (level < shared.OUTLET_LEVEL.high)
    level = np.where(is_possible, level, np.nan)
    is_zero = level == 0
    distance_from_zero = np.abs(np.where(is_zero, np.nan, level))
    known_distances = distance_from_zero[np.isfinite(distance_from_zero)]
    if len(known_distances) and np.median(known_distances) > _FAR_FROM_ZERO:
        is_near_zero = group_min(point_feature, distance_from_zero, feature_count) < _FAR_FROM_ZERO
        level[is_zero & ~is_near_zero[point_feature]] = np.nan
    return level


def _note_added_lines(features: Features, inputs: Inputs, is_added: Bools) -> None:
    """Tell the user which features were added to a design and have no inverts yet."""
    if not is_added.any():
        return
    text = tr("It has no designed inverts, so it lies at the drain depth under the DEM.")
    features.notes.add(np.flatnonzero(is_added), text)
    text = tr(
        "Drains without designed inverts: {count}. Grade the layer again to design them too.",
        count=int(is_added.sum()),
    )
    inputs.log.warn(text)


def _inverts_from_z(inputs: Inputs, drawing: Drawing, design: StoredDesign) -> Profile:
    """Return vertex Z in metres. A design records its own unit; other Z is in HEIGHT_UNIT."""
    heights = drawing.lines.heights
    run_unit = inputs.size_of(Unit.HEIGHT)
    if not design.has_inverts:
        return heights.with_value(heights.value * run_unit)

    design_unit = float(np.nanmedian(design.z_unit))
    has_raster = inputs.given(shared.DEM) or inputs.given(shared.GROUNDWATER)
    if design_unit != run_unit and has_raster:
        inputs.log.warn(tr("The design was made in another height unit. Check HEIGHT_UNIT."))
    line_unit = np.nan_to_num(design.z_unit, nan=design_unit)[drawing.feature]
    return heights.with_value(heights.value * line_unit[heights.line])


def _inverts_from_fields(features: Features, inputs: Inputs, drawing: Drawing) -> Profile:
    """Return one straight grade from each feature's first vertex to its last, across its parts."""
    start_invert = _read_invert_field(features, inputs, shared.INVERT_START_FIELD)
    end_invert = _read_invert_field(features, inputs, shared.INVERT_END_FIELD)
    text = tr("Its parts do not follow each other, so two inverts cannot describe it. Split it.")
    features.notes.skip(np.flatnonzero(~drawing.parts_in_order), text)

    # From here on, the arrays have one entry for each line.
    feature = drawing.feature
    start_invert = np.where(drawing.parts_in_order, start_invert, np.nan)[feature]
    end_invert = np.where(drawing.parts_in_order, end_invert, np.nan)[feature]
    length = drawing.lines.length
    feature_length = group_sum(feature, length, len(features))[feature]

    # Add up the lines that come before each one, and subtract those of earlier features.
    length_before = np.cumsum(length) - length
    length_before -= np.maximum.accumulate(np.where(firsts(feature), length_before, 0))

    def invert_at(distance: Floats) -> Floats:
        """Interpolate the invert at a distance (m) from the first vertex of the feature."""
        share = distance / feature_length
        return start_invert * (1 - share) + end_invert * share

    return Profile.straight(length, invert_at(length_before), invert_at(length_before + length))


def _read_invert_field(features: Features, inputs: Inputs, column: Column) -> Floats:
    """Return each feature's invert (m) from one of the two fields, or NaN where it has none."""
    if not inputs.given(column):
        text = tr("The inverts are to come from two fields. Choose both fields.")
        raise InputError(column.name, text)
    invert, _ = read_cells(features, inputs, column, Unit.HEIGHT)
    return invert
