"""The plane that the core works in: true ground metres, whatever the layer's CRS."""

from __future__ import annotations

import struct
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsUnitTypes,
)

from ...hydraulics.numerics.arrays import Floats
from ..parameters.inputs import Inputs
from ..runtime.messages import InputError, tr

TRUE_ENOUGH = 1e-3  # a grid that distorts lengths less than this is used as it is
_RADIUS, _FLATTENING = 6378137.0, 1 / 298.257223563
_CHUNK = 200_000
_MOST_FAILURES = 5000


def transform(xy: Floats, source: Any, target: Any, context: Any) -> Floats:
    """Points in another CRS; NaN where there is no such place."""
    if source == target or not (source.isValid() and target.isValid()):
        return xy
    operation = QgsCoordinateTransform(source, target, context.transformContext())
    result = np.full(xy.shape, np.nan)
    finite = np.flatnonzero(np.isfinite(xy).all(axis=1))
    todo = [finite[begin : begin + _CHUNK] for begin in range(0, len(finite), _CHUNK)]
    failures = 0
    while todo:  # one bad point fails its whole batch, so halve the batch until it is found
        index, geometry = todo.pop(), QgsGeometry()
        geometry.fromWkb(struct.pack("<BII", 1, 2, len(index)) + xy[index].astype("<f8").tobytes())
        try:
            geometry.transform(operation)
            result[index] = np.frombuffer(geometry.asWkb().data(), "<f8", offset=9).reshape(-1, 2)
        except QgsCsException:
            failures += 1
            if len(index) > 1 and failures < _MOST_FAILURES:
                todo += np.array_split(index, 2)
    return np.where(np.isfinite(result), result, np.nan)


def _on_earth(degrees: Floats) -> Floats:
    """Geocentric coordinates of longitudes and latitudes."""
    longitude, latitude = np.radians(degrees).T
    squared = _FLATTENING * (2 - _FLATTENING)
    normal = _RADIUS / np.sqrt(1 - squared * np.sin(latitude) ** 2)
    across = normal * np.cos(latitude)
    height = normal * (1 - squared) * np.sin(latitude)
    return np.column_stack([across * np.cos(longitude), across * np.sin(longitude), height])


class Plane:
    """The layer's own grid in metres if that is true, else a stereographic plane around it."""

    def __init__(self, crs: Any, xy: Floats, inputs: Inputs, layer: str = "INPUT") -> None:
        self.crs, self._context = crs, inputs.context
        self._local: Any = None
        metres = QgsUnitTypes.DistanceUnit.DistanceMeters
        self._unit = (
            QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), metres) if crs.isValid() else 1.0
        )
        if not crs.isValid():
            return
        sample = xy[np.linspace(0, len(xy) - 1, 64).astype(int)]
        globe = QgsCoordinateReferenceSystem("EPSG:4326")
        if crs.isGeographic() and not (np.abs(np.median(sample, axis=0)) <= (360, 90)).all():
            text = tr(
                "the layer's CRS is in degrees, but its coordinates are not. "
                "Assign the right CRS to the layer."
            )
            raise InputError(layer, text)
        if not QgsCoordinateTransform(crs, globe, self._context.transformContext()).isValid():
            return  # a local engineering grid
        degrees = transform(sample, crs, globe, self._context)
        known = np.isfinite(degrees).all(axis=1)
        if not known.any() or not crs.isGeographic():
            distortion = self._distortion(sample[known], degrees[known], globe)
            if distortion > 0.02 and "merc" not in crs.projectionAcronym().replace("tmerc", ""):
                inputs.log.warn(
                    tr(
                        "The drains lie where {crs} distorts lengths by {share:.0%}. Lengths are "
                        "corrected; check that the layer's CRS is right.",
                        crs=crs.authid(),
                        share=distortion,
                    )
                )
            if distortion < TRUE_ENOUGH:
                return
        x, y, z = np.median(_on_earth(degrees[known]), axis=0)
        centre = np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)])
        definition = "+proj=stere +lat_0={:.2f} +lon_0={:.2f} +ellps=WGS84 +units=m".format(*centre)
        self._local = QgsCoordinateReferenceSystem.fromProj(definition)

    def _distortion(self, xy: Floats, degrees: Floats, globe: Any) -> float:
        """The largest relative error of a length in the grid, at these points."""
        errors = [np.zeros(1)]
        for step in np.array([(10, 0), (0, 10), (6, 8), (-8, 6)]) / self._unit:
            beside = transform(xy + step, self.crs, globe, self._context)
            true = np.linalg.norm(_on_earth(beside) - _on_earth(degrees), axis=1)
            errors.append(np.abs(true / 10 - 1))
        return float(np.nanmax(np.concatenate(errors)))

    @property
    def grid_crs(self) -> Any:
        """The CRS whose axes are the plane's."""
        return self._local or self.crs

    @property
    def grid_unit(self) -> float:
        """Its unit, in metres."""
        return 1.0 if self._local else float(self._unit)

    def enter(self, xy: Floats, crs: Any = None) -> Floats:
        """Points of the layer's CRS, or of another, in the plane."""
        xy = transform(xy, crs or self.crs, self.crs, self._context)
        return (
            transform(xy, self.crs, self._local, self._context) if self._local else xy * self._unit
        )

    def leave(self, xy: Floats, crs: Any = None) -> Floats:
        """Points of the plane in the layer's CRS, or in another."""
        if self._local:
            xy = transform(xy, self._local, self.crs, self._context)
        elif self._unit != 1:
            xy = xy / self._unit
        return transform(xy, self.crs, crs or self.crs, self._context)

    def scale(self, xy: Floats) -> Floats:
        """Ground metres per metre of the plane, at these points."""
        return 1 / (1 + bool(self._local) * (xy**2).sum(axis=1) / (2 * _RADIUS) ** 2)

    def places(self, xy: Floats) -> list[str]:
        """Points as the user can find them on the map."""
        digits = 6 if self.crs.isGeographic() else 1
        return [f"{x:.{digits}f}, {y:.{digits}f}" for x, y in self.leave(xy).tolist()]
