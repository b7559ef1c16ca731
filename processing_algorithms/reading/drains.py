"""Reads the values of each drain: its diameter, roughness, perforation, depth and soil.

A value comes from a field of the layer if the user has chosen one, and otherwise from the number
in the dialog. If the layer holds a design, the design supplies what the user has not given. The
log says what was taken from the design, and warns of any parameter that overrides it.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.drains import EXACT, Drains
from ...hydraulics.numerics.arrays import Bools, Floats
from ...hydraulics.numerics.profiles import Profile
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..runtime.messages import tr
from .barrier import has_soil_depth, read_soil_depths
from .catalogues import read_catalogue
from .design import (
    DIAMETER_FIELD,
    ROUGHNESS_FIELD,
    StoredDesign,
    adopt_designed_pipes,
    warn_of_override,
)
from .features import Features
from .geometry import Drawing
from .inverts import AUTOMATIC, FROM_Z
from .settings import roughness_of
from .values import read_flags, read_values

_SAME_VALUE = 1e-3  # A value within this share of the designed one does not override it.


def read_drains(
    features: Features,
    inputs: Inputs,
    drawing: Drawing,
    design: StoredDesign,
    invert: Profile | None,
    invert_source: int,
) -> Drains:
    """Read the values of each line, and return them with the lines as the core takes them.

    Args:
        features: The layer's features. Those with a faulty value are skipped with a note.
        inputs: The run's parameters.
        drawing: The features' lines.
        design: The design that the layer holds.
        invert: The invert along each line (m), or None if it is to be found from the DEM.
        invert_source: Where the inverts come from, as one of the options in `inverts.py`.

    Raises:
        InputError: If a whole field is unusable, or every feature is faulty.
    """
    # These arrays have one entry for each feature.
    adopted = adopt_designed_pipes(design, inputs)
    perforated = _read_perforation(features, inputs, design)
    with features.notes.only_for(perforated):  # A solid pipe needs no soil values.
        conductivity, resistance, soil_depth = _read_soil(features, inputs)
        spacing = read_values(features, inputs, shared.SPACING)
    diameter, roughness = _read_pipes(features, inputs, design)
    # A line that was added to a design has no inverts, so the depth is needed in that case too.
    # Without a DEM, only the depth can tell where in the soil a drain lies.
    uses_soil_depth = has_soil_depth(inputs) and not inputs.given(shared.DRAINAGE_RATE)
    places_barrier = uses_soil_depth and not inputs.given(shared.DEM)
    if invert is None or invert_source == AUTOMATIC or places_barrier:
        depth = read_values(features, inputs, shared.DEPTH)
    else:
        depth = np.full(len(features), inputs.number(shared.DEPTH))
    if features.notes.skipped.all():
        raise features.notes.nothing_usable()

    # Designed inverts have no survey noise. NaN leaves it to the core to estimate the noise.
    is_designed_z = np.isfinite(design.z_unit) & (invert_source in (FROM_Z, AUTOMATIC))
    z_tolerance = np.where(is_designed_z, EXACT, np.nan)
    z_tolerance = np.fmax(z_tolerance, inputs.number(shared.Z_TOLERANCE))

    feature = drawing.feature
    drains = Drains(
        lines=drawing.lines,
        feature=feature,
        diameter=diameter[feature],
        roughness=roughness[feature],
        perforated=perforated[feature],
        conductivity=conductivity[feature],
        resistance=resistance[feature],
        spacing=spacing[feature],
        depth=depth[feature],
        invert=invert,
        faulty=features.notes.skipped[feature],
        z_tolerance=z_tolerance[feature],
        designed_network=design.network[feature],
        soil_depth=soil_depth[feature],
    )
    _log_use_of_design(inputs, design, invert_source, adopted)
    _warn_of_overridden_pipes(inputs, design, drains)
    return drains


def _read_pipes(features: Features, inputs: Inputs, design: StoredDesign) -> tuple[Floats, Floats]:
    """Return each feature's inner diameter (m) and its roughness, in SI units.

    If they come from a design's own fields, they follow any edit of the size's name.
    """
    is_designed = inputs.column_name(shared.DIAMETER) == DIAMETER_FIELD
    diameter = read_values(
        features,
        inputs,
        shared.DIAMETER,
        catalogue=lambda: read_catalogue(inputs),
        corrected=design.diameter if is_designed else None,
    )
    number = roughness_of(inputs)
    is_designed = inputs.column_name(number) == ROUGHNESS_FIELD
    corrected = design.roughness * number.unit.size if is_designed else None
    return diameter, read_values(features, inputs, number, corrected=corrected)


def _read_soil(features: Features, inputs: Inputs) -> tuple[Floats, Floats, Floats]:
    """Return each feature's conductivity (m/s), filtration resistance Φ and soil depth (m).

    NaN tells the core to take the conductivity or the depth from the land, or Φ from Hooghoudt's
    equation.
    """
    if inputs.given(shared.DRAINAGE_RATE):
        # A fixed rate takes the place of the soil, so a fault in a soil field skips nothing.
        conductivity = np.full(len(features), inputs.number(shared.K))
        resistance = np.full(len(features), inputs.number(shared.PHI))
        soil_depth = np.full(len(features), np.nan)
    else:
        is_mapped = inputs.given(shared.K_RASTER) or inputs.given(shared.SOILS_K_FIELD)
        fallback = np.nan if is_mapped else None
        conductivity = read_values(features, inputs, shared.K, fallback)
        resistance = read_values(features, inputs, shared.PHI)
        soil_depth = read_soil_depths(features, inputs, shared.SOIL_DEPTH)
    return conductivity, resistance, soil_depth


def _read_perforation(features: Features, inputs: Inputs, design: StoredDesign) -> Bools:
    """Return whether each feature is perforated, from the chosen field or else from the design."""
    designed = design.perforated != 0  # Where the design is silent (NaN), the pipe is perforated.
    if not inputs.given(shared.PERFORATED_FIELD):
        return designed
    given = read_flags(features, inputs, shared.PERFORATED_FIELD)
    # Before sizing, a design in which all pipe is perforated has merely used the default.
    is_decided = design.law is not None or not designed.all()
    contradicts_design = (given != designed) & np.isfinite(design.perforated)
    if is_decided and contradicts_design.any():
        warn_of_override(inputs, shared.PERFORATED_FIELD)
    return given


def _log_use_of_design(
    inputs: Inputs, design: StoredDesign, invert_source: int, adopted_pipe_values: list[str]
) -> None:
    """List in the log what the run takes from the layer's design."""
    taken = []
    if np.isfinite(design.network).any():
        taken.append(tr("direction"))
    if invert_source == AUTOMATIC:
        taken.append(tr("inverts"))
    taken += adopted_pipe_values
    if not inputs.given(shared.PERFORATED_FIELD) and np.isfinite(design.perforated).any():
        taken.append(tr("perforation"))
    if taken:
        inputs.log.inform(tr("Taken from the layer's design: {things}.", things=", ".join(taken)))


def _warn_of_overridden_pipes(inputs: Inputs, design: StoredDesign, drains: Drains) -> None:
    """Warn if the run's diameters or roughness differ from those that were designed."""
    if design.law is None or shared.DIAMETER.name not in inputs.declared:
        return
    if _any_differs(drains.diameter, design.diameter[drains.feature]):
        warn_of_override(inputs, shared.DIAMETER)
    if shared.FRICTION.name not in inputs.declared:
        return
    designed_roughness = design.roughness * roughness_of(inputs).unit.size
    if _any_differs(drains.roughness, designed_roughness[drains.feature]):
        is_same_law = inputs.choice(shared.FRICTION) == design.law
        warn_of_override(inputs, shared.ROUGHNESS if is_same_law else shared.FRICTION)


def _any_differs(used: Floats, designed: Floats) -> bool:
    """Return whether any value differs from the designed one. NaN never differs."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return bool((np.abs(used / designed - 1) > _SAME_VALUE).any())
