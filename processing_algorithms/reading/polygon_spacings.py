"""Finds the drain spacing that suits the soil of each polygon, and says where it is in doubt."""

from __future__ import annotations

import numpy as np

from ...hydraulics.numerics.arrays import Bools, Floats, Numbers
from ...hydraulics.numerics.progress import Progress, no_progress
from ...hydraulics.soil_patches import SoilPatches
from ..parameters.inputs import Inputs
from ..parameters.kinds import Source
from ..runtime.messages import tr
from .features import Features
from .polygon_soils import read_polygon_soils

# A polygon gets a warning if this share of it, or more, drains at under that share of the rate.
_WET_SHARE_OF_AREA = 0.2
_WET_SHARE_OF_RATE = 2 / 3
_MAX_WARNINGS = 10
_ROUNDING = 1e-9  # m


def find_spacings(
    features: Features,
    inputs: Inputs,
    parameter: Source,
    is_needed: Bools,
    *,
    rate: Numbers,
    drain_depth: Numbers,
    water_depth: Numbers,
    radius: Numbers,
    k_below: Numbers = np.nan,
    progress: Progress = no_progress,
) -> tuple[Floats, SoilPatches]:
    """Read the soil of each polygon, and solve Hooghoudt's equation for it.

    Each of the numbers is one value for all features, or one for each.

    Args:
        features: The polygons. Those with a faulty soil are skipped with a note.
        inputs: The run's parameters.
        parameter: The parameter of their layer.
        is_needed: Whether each row needs a spacing.
        rate: The drainage rate, in m/s.
        drain_depth: The depth of the drains under the ground, in m.
        water_depth: The depth of the design water table under the ground, in m.
        radius: The drains' entry radius, in m.
        k_below: The conductivity under the drains (m/s), or NaN if it is the same as above them.
        progress: A function that receives the share of the work that is done.

    Returns:
        The spacing of each row (m), which is NaN if none is needed or none fits, and the soil.
    """
    notes = features.notes
    soils = read_polygon_soils(features, inputs, parameter, is_needed)

    def of_patches(values: Numbers) -> Floats:
        return np.broadcast_to(values, len(features))[soils.row]

    under_drains = soils.soil_depth - of_patches(drain_depth)
    under_drains = np.where(np.isnan(soils.soil_depth), soils.barrier_depth, under_drains)
    # A drain under the impermeable layer acts as if it lay on it.
    burial = np.maximum(-under_drains, 0)
    patches = SoilPatches(
        polygon=soils.row,
        share=soils.share,
        k_above=soils.conductivity,
        k_below=np.where(np.isnan(of_patches(k_below)), soils.conductivity, of_patches(k_below)),
        head=np.maximum(of_patches(drain_depth - water_depth) - burial, 0),
        barrier_depth=np.maximum(under_drains, 0),
        radius=of_patches(radius),
    )

    is_needed = is_needed & ~notes.skipped
    text = tr(
        "The soil is no deeper than the design water table, so no spacing can drain it. Check the "
        "soil depth, or reduce GROUNDWATER_DEPTH."
    )
    notes.skip(np.flatnonzero(is_needed & (patches.mean(patches.head) < _ROUNDING)), text)
    is_needed = is_needed & ~notes.skipped
    _note_burial(features, inputs, is_needed & (patches.mean(burial) > _ROUNDING))

    rates = np.broadcast_to(rate, len(features))
    spacing = patches.spacings(rates, is_needed, progress)
    is_wet = patches.rates(of_patches(spacing)) < _WET_SHARE_OF_RATE * of_patches(rates)
    _warn_of_wet_parts(features, inputs, patches.mean(is_wet))
    return spacing, patches


def _note_burial(features: Features, inputs: Inputs, is_buried: Bools) -> None:
    """Say which features have their drains under the impermeable layer, wholly or in part."""
    if not is_buried.any():
        return
    text = tr("Where the soil is shallower than the drains, they act as if they lay on its base.")
    features.notes.add(np.flatnonzero(is_buried), text)
    inputs.log.inform(text)


def _warn_of_wet_parts(features: Features, inputs: Inputs, wet_share: Floats) -> None:
    """Warn of the features whose spacing is much too wide for a real share of their area."""
    rows = np.flatnonzero(wet_share >= _WET_SHARE_OF_AREA).tolist()
    for position, row in enumerate(rows):
        text = tr(
            'SOILS: "{name}" lies on different soils. Its spacing suits their mean, but is too '
            "wide for {share:.0%} of it. Split the polygon by soil.",
            name=features.label(row),
            share=wet_share[row],
        )
        features.notes.add([row], tr("Its spacing is too wide for some of its soils."))
        if position < _MAX_WARNINGS:
            inputs.log.warn(text)
