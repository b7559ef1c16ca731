"""Reads the outlets and the limits that a design has stored in its layer.

From format 3 on, every row of a design holds the outlet of its network, with that outlet's levels,
and the limits that the row was graded to. The outlet's coordinates come with the id of their CRS,
so they stay true when the layer is saved in another one.

Rows of an older format hold only the number of their network. Their outlets are worked out from
that number and from the lines, and their limits are those of the run.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...hydraulics.basis import DesignBasis, DesignOutlets, OutletSource
from ...hydraulics.numerics.arrays import Bools, Floats, take
from ...hydraulics.topology.joins import TOUCH
from ...hydraulics.topology.remembered import infer_outlets
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Number
from ..runtime.messages import tr
from .design import StoredDesign, stored_cells, stored_numbers, warn_of_override
from .features import Features
from .geometry import Drawing

OUTLET_SOURCE_FIELD = "sd_out_by"  # It holds the name of an `OutletSource`, in lower case.
OUTLET_X_FIELD = "sd_out_x"
OUTLET_Y_FIELD = "sd_out_y"
OUTLET_CRS_FIELD = "sd_out_crs"
OUTLET_LEVEL_FIELD = "sd_out_lev"
OUTLET_INVERT_FIELD = "sd_out_inv"
DEFECT_FIELD = "sd_defect"
LIMIT_FIELDS = {
    shared.DEPTH: "sd_lim_aim",
    shared.MIN_GRADE: "sd_lim_grd",
    shared.MIN_COVER: "sd_lim_cov",
    shared.MAX_DEPTH: "sd_lim_dep",
    shared.FREEBOARD: "sd_lim_frb",
}

_NEEDS_GROUND = re.compile("low_cover|too_deep|above_ground|not_checked")  # words in sd_defect
_CRS_ID = re.compile(r"[A-Z]+:\w+")
_NOT_STORED = -1  # This stands for the outlet's source in a row of an older format.
_SAME_LIMIT = 1e-6  # m, or m/m


@dataclass(frozen=True)
class StoredBasis:
    """The outlets and the limits that a layer holds. Each array has a value for each feature.

    Attributes:
        outlets: The outlet that each feature was designed to drain to, in the run's plane.
        limits: The values of each of the parameters in LIMIT_FIELDS, in SI units, or NaN.
    """

    outlets: DesignOutlets
    limits: dict[Number, Floats]

    @classmethod
    def none(cls, count: int) -> StoredBasis:
        """Return the basis of `count` features that have not been designed."""
        limits = {parameter: np.full(count, np.nan) for parameter in LIMIT_FIELDS}
        return cls(outlets=DesignOutlets.none(count), limits=limits)


def read_stored_basis(
    features: Features, drawing: Drawing, design: StoredDesign, snap: float
) -> StoredBasis:
    """Return the outlets and the limits of a layer's design, in any format.

    Args:
        features: The layer's features.
        drawing: Their lines.
        design: What else the layer has stored.
        snap: The snapping distance (m).
    """
    if not design.exists:
        return StoredBasis.none(len(features))
    source_by_name = {source.name.lower(): int(source) for source in OutletSource}
    cells = stored_cells(features, OUTLET_SOURCE_FIELD)
    source = np.array([source_by_name.get(str(cell or "").lower(), _NOT_STORED) for cell in cells])
    outlets = DesignOutlets(
        source=source,
        xy=_stored_places(features, drawing),
        water_level=_possible_values(features, OUTLET_LEVEL_FIELD, shared.OUTLET_LEVEL),
        lowest_invert=_possible_values(features, OUTLET_INVERT_FIELD, shared.OUTLET_INVERT),
    )
    is_designed = np.isfinite(design.network)
    is_older = is_designed & (source == _NOT_STORED)
    if is_older.any():
        outlets = outlets.replaced(is_older, _inferred_outlets(features, drawing, design, snap))
    has_outlet = (
        is_designed & (outlets.source > OutletSource.NONE) & np.isfinite(outlets.xy).all(axis=1)
    )
    return StoredBasis(
        outlets=DesignOutlets.none(len(features)).replaced(has_outlet, outlets),
        limits={
            parameter: _possible_values(features, name, parameter)
            for parameter, name in LIMIT_FIELDS.items()
        },
    )


def basis_of_run(
    inputs: Inputs,
    features: Features,
    drawing: Drawing,
    design: StoredDesign,
    stored: StoredBasis,
    keeps_inverts: bool,
) -> DesignBasis:
    """Return what this run checks each line against, and make it use the design's limits.

    A limit or a level that the user gives takes the place of the stored one.

    Args:
        inputs: The run's parameters. The stored limits are added to them.
        features: The layer's features.
        drawing: Their lines.
        design: The design that the layer holds.
        stored: Its outlets and limits.
        keeps_inverts: Whether the run takes its inverts from the layer, and does not set its own.
    """
    feature = drawing.feature
    limits = {}
    for parameter, values in stored.limits.items():
        if inputs.given(parameter):
            _warn_of_other_limit(inputs, parameter, values, keeps_inverts)
            limits[parameter] = np.full(len(feature), inputs.number(parameter))
        else:
            usual = _adopt_usual_limit(inputs, parameter, values)
            # A layer that was merged from several designs is checked against the limits of each.
            limits[parameter] = np.where(keeps_inverts & np.isfinite(values), values, usual)[
                feature
            ]
    outlets = take(stored.outlets, feature)
    if inputs.given(shared.DITCH_LEVEL) and not inputs.given(shared.DITCHES):
        level = np.full(len(feature), inputs.number(shared.DITCH_LEVEL))
        outlets = replace(outlets, water_level=level)
    if inputs.given(shared.OUTLET_INVERT) and not inputs.column_of(shared.OUTLET_INVERT):
        invert = np.full(len(feature), inputs.number(shared.OUTLET_INVERT))
        outlets = replace(outlets, lowest_invert=invert)
    return DesignBasis(
        outlets=outlets,
        knows_outlets=bool(np.isfinite(design.network).any()),
        knows_inverts=design.has_inverts and keeps_inverts,
        minimum_cover=limits[shared.MIN_COVER],
        maximum_depth=limits[shared.MAX_DEPTH],
        is_reversed=_reversed_lines(features, drawing, design),
        has_unclear_size=design.has_unclear_size[feature],
        was_breached=_earlier_breaches(features)[feature],
    )


def _adopt_usual_limit(inputs: Inputs, parameter: Number, stored: Floats) -> float:
    """Make the commonest of the stored values the run's own, and return it, or else the default."""
    values, counts = np.unique(stored[np.isfinite(stored)], return_counts=True)
    if not len(values):
        return inputs.number(parameter)
    usual = float(values[counts.argmax()])
    inputs.imply(parameter, usual / inputs.size_of(parameter.unit))
    return usual


def _warn_of_other_limit(
    inputs: Inputs, parameter: Number, stored: Floats, keeps_inverts: bool
) -> None:
    """Warn if a given limit differs from the stored ones where the user may not have meant it."""
    given = inputs.number(parameter)
    if not (np.abs(stored - given) > _SAME_LIMIT).any():
        return
    if keeps_inverts and parameter in (shared.MIN_COVER, shared.MAX_DEPTH):
        warn_of_override(inputs, parameter)
    # The dialog passes this default even if the user has not thought about it.
    if not keeps_inverts and parameter == shared.MIN_GRADE and given == parameter.default:
        text = tr(
            "MIN_GRADE is {given:g}, but the design was graded to {designed:g}. Give that value "
            "to keep it.",
            given=given,
            designed=float(np.nanmedian(stored)),
        )
        inputs.log.warn(text)


def _earlier_breaches(features: Features) -> Bools:
    """Return whether each feature's sd_defect holds a defect that only the ground can clear."""
    if features.fields.lookupField(DEFECT_FIELD) < 0:
        return np.zeros(len(features), bool)
    cells = stored_cells(features, DEFECT_FIELD)
    return np.array([bool(_NEEDS_GROUND.search(str(cell))) for cell in cells], bool)


def _possible_values(features: Features, name: str, parameter: Number) -> Floats:
    """Return a field's numbers, with NaN for those that the parameter could not have."""
    values = stored_numbers(features, name)
    return np.where((values >= parameter.low) & (values <= parameter.high), values, np.nan)


def _stored_places(features: Features, drawing: Drawing) -> Floats:
    """Return each feature's outlet in the plane, with shape (features, 2), or NaN."""
    x = stored_numbers(features, OUTLET_X_FIELD)
    y = stored_numbers(features, OUTLET_Y_FIELD)
    xy = np.column_stack([x, y])
    crs_ids = np.array([str(cell or "") for cell in stored_cells(features, OUTLET_CRS_FIELD)])
    has_place = np.isfinite(x + y)
    for crs_id in np.unique(crs_ids[has_place]).tolist():
        rows = has_place & (crs_ids == crs_id)
        is_other_crs = _CRS_ID.fullmatch(crs_id) and crs_id != features.crs.authid()
        crs = QgsCoordinateReferenceSystem(crs_id) if is_other_crs else None
        xy[rows] = drawing.plane.enter(xy[rows], crs)
    return xy


def _reversed_lines(features: Features, drawing: Drawing, design: StoredDesign) -> Bools:
    """Return whether each line has been reversed, which shows in a Z that falls the wrong way."""
    if not design.has_inverts:
        return np.zeros(len(drawing.lines), bool)
    designed_fall = stored_numbers(features, "sd_inv_up") - stored_numbers(features, "sd_inv_dn")
    was_adverse = designed_fall < 0  # Sizing keeps inverts that rise.
    first_z, last_z = drawing.lines.heights.ends().T
    return (np.isfinite(design.z_unit) & ~was_adverse)[drawing.feature] & (first_z < last_z)


def _inferred_outlets(
    features: Features, drawing: Drawing, design: StoredDesign, snap: float
) -> DesignOutlets:
    """Return each feature's outlet as its lines and its network's number show it."""
    feature = drawing.feature
    xy = np.full((len(features), 2), np.nan)
    xy[feature] = infer_outlets(
        drawing.lines,
        design.network[feature],
        _reversed_lines(features, drawing, design),
        stored_numbers(features, "sd_inv_dn")[feature],
        max(snap, TOUCH),
    )
    source = np.full(len(features), int(OutletSource.FOUND))
    return replace(DesignOutlets.none(len(features)), source=source, xy=xy)
