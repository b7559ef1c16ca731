"""The choice of the CRS in which a design is staked out.

Stakes are set with a tape or an instrument, so a metre on the grid must be a metre on the ground.
National grids and UTM keep that to about 0.1%. Degrees have no length at all, and Web Mercator
stretches everything by half at 48° of latitude. Drains in such a CRS are staked in their UTM zone.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from osgeo import osr
from qgis.core import QgsCoordinateReferenceSystem

from ..reading.layout import Layout
from ..runtime.messages import InputError, tr

WGS84 = "EPSG:4326"

# The EPSG codes of UTM zone 1, which starts at 180° west. The other zones follow eastwards.
_FIRST_NORTHERN_ZONE = 32601
_FIRST_SOUTHERN_ZONE = 32701
_ZONE_WIDTH = 6  # degrees of longitude

_MAXIMUM_DISTORTION = 0.003  # This allows for a UTM zone that is used some way beyond its edge.
_PROBE_LENGTH = 100.0  # m
_PROBE_DIRECTIONS = np.exp(1j * np.radians([0, 45, 90, 135]))


def grid_for(layout: Layout, requested_crs: Any) -> Any:
    """Return the projected CRS in which to stake out the drains.

    Args:
        layout: The design's layer.
        requested_crs: The CRS that the user chose, or None to use the layer's own. If that is in
            degrees or is not true to scale, the UTM zone is used, with a warning.

    Raises:
        InputError: If the chosen CRS is in degrees, or the layer has no CRS to transform from.
    """
    layer_crs = layout.features.crs
    if requested_crs is not None:
        _check_requested_grid(layout, requested_crs)
        return requested_crs
    if not layout.plane.is_on_globe:
        return layer_crs

    if layer_crs.isGeographic():
        reason = tr("The drains are in degrees.")
    elif _distortion(layout, layer_crs) > _MAXIMUM_DISTORTION:
        share = _distortion(layout, layer_crs)
        reason = tr("The CRS of the drains distorts lengths by {share:.1%}.", share=share)
    else:
        return layer_crs
    zone = _utm_zone(layout)
    cure = tr(
        "They are staked out in {crs}. Set TARGET_CRS to the projected CRS that is used on site.",
        crs=zone,
    )
    layout.log.warn(f"{reason} {cure}")
    return QgsCoordinateReferenceSystem(zone)


def grid_unit(crs: Any) -> float:
    """Return the size in metres of the unit of a projected CRS, or 1 if there is no CRS.

    GDAL is asked, because QGIS does not tell the US survey foot from the international one.
    """
    if not crs.isValid():
        return 1.0
    reference = osr.SpatialReference()
    reference.ImportFromWkt(crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED))
    return float(reference.GetLinearUnits())


def _check_requested_grid(layout: Layout, crs: Any) -> None:
    """Refuse a CRS that cannot be staked in, and warn of one that is not true to scale here."""
    if crs.isGeographic():
        text = tr("Stakes cannot be set in degrees. Choose a projected CRS.")
        raise InputError("TARGET_CRS", text)
    if not layout.features.crs.isValid():
        text = tr("The drains have no CRS. Assign a CRS to their layer first.")
        raise InputError("TARGET_CRS", text)
    share = _distortion(layout, crs)
    if share > _MAXIMUM_DISTORTION:
        text = tr(
            "TARGET_CRS distorts lengths by {share:.1%} here, so the files are not true to scale, "
            "and nor are the grades in them. Choose a local grid, such as {crs}.",
            share=share,
            crs=_utm_zone(layout),
        )
        layout.log.warn(text)


def _distortion(layout: Layout, crs: Any) -> float:
    """Return the largest share by which a grid misstates a length at the drains, or NaN."""
    origin = layout.drains.lines.xy[:1]
    offsets = _PROBE_LENGTH * np.column_stack([_PROBE_DIRECTIONS.real, _PROBE_DIRECTIONS.imag])
    on_grid = layout.plane.leave(origin + offsets, crs) - layout.plane.leave(origin, crs)
    grid_length = np.hypot(on_grid[:, 0], on_grid[:, 1]) * grid_unit(crs)
    ground_length = _PROBE_LENGTH * layout.plane.scale(origin)
    return float(np.abs(grid_length / ground_length - 1).max())


def _utm_zone(layout: Layout) -> str:
    """Return the EPSG id of the UTM zone that holds the first vertex of the drains."""
    first_vertex = layout.drains.lines.xy[:1]
    longitude, latitude = layout.plane.leave(first_vertex, QgsCoordinateReferenceSystem(WGS84))[0]
    first_zone = _FIRST_NORTHERN_ZONE if latitude >= 0 else _FIRST_SOUTHERN_ZONE
    zones_to_the_east = int((longitude + 180) % 360 // _ZONE_WIDTH)
    return f"EPSG:{first_zone + zones_to_the_east}"
