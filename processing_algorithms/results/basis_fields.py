"""The fields in which a design remembers its outlets and its limits.

They are written here, and read in `reading/stored_basis.py`.
"""

from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...hydraulics.basis import DesignOutlets, OutletSource
from ...hydraulics.numerics.arrays import Bools, Floats
from ..parameters.kinds import Number
from ..reading.plane import Plane
from . import fields

# The fields that `outlet_columns` fills, in its order.
OUTLET_FIELDS = (
    fields.OUTLET_SOURCE,
    fields.OUTLET_X,
    fields.OUTLET_Y,
    fields.OUTLET_CRS,
    fields.OUTLET_WATER_LEVEL,
    fields.OUTLET_LOWEST_INVERT,
)

_WGS84 = "EPSG:4326"


def outlet_columns(plane: Plane, outlets: DesignOutlets, is_designed: Bools) -> fields.Table:
    """Return the fields that hold each row's outlet.

    Args:
        plane: The plane that the outlets are in.
        outlets: The outlet of each row.
        is_designed: Whether each row belongs to the design. The others get empty cells.
    """
    has_outlet = is_designed & (outlets.source != OutletSource.NONE)
    xy = np.full((len(has_outlet), 2), np.nan)
    xy[has_outlet], crs_id = _in_named_crs(plane, outlets.xy[has_outlet])
    sources = np.array([source.name.lower() for source in OutletSource], object)[outlets.source]
    sources[~is_designed] = None
    return {
        fields.OUTLET_SOURCE: sources.tolist(),
        fields.OUTLET_X: xy[:, 0],
        fields.OUTLET_Y: xy[:, 1],
        fields.OUTLET_CRS: [crs_id if has else None for has in has_outlet.tolist()],
        fields.OUTLET_WATER_LEVEL: np.where(has_outlet, outlets.water_level, np.nan),
        fields.OUTLET_LOWEST_INVERT: np.where(has_outlet, outlets.lowest_invert, np.nan),
    }


def limit_columns(limits: dict[Number, Floats]) -> fields.Table:
    """Return the fields that hold each row's limits, given their values in SI by parameter."""
    return {fields.LIMITS[parameter]: values for parameter, values in limits.items()}


def _in_named_crs(plane: Plane, xy: Floats) -> tuple[Floats, str | None]:
    """Return points of the plane in a CRS that any computer knows, and the id of that CRS.

    It is the layer's own CRS if that has a public id. If the layer has no place on the globe, the
    points are in its own coordinates, and there is no id.
    """
    crs_id = plane.crs.authid()
    if crs_id and not crs_id.startswith("USER:"):
        return plane.leave(xy), crs_id
    if plane.is_on_globe:
        return plane.leave(xy, QgsCoordinateReferenceSystem(_WGS84)), _WGS84
    return plane.leave(xy), None
