"""Defines the plane that the hydraulic core works in, whose unit is a true metre on the ground.

Lengths and grades must be right whatever the layer's coordinate reference system (CRS) is. A
layer may be in degrees, in feet, or in Web Mercator, which stretches lengths by half at 48° N.

The distortion of a projected CRS is measured by taking short steps on its grid, and comparing them
with the distances between the same points on the WGS 84 ellipsoid. If it is under 0.1%, the grid
itself is the plane, after conversion to metres. Otherwise, and for a CRS in degrees, the plane is
a stereographic projection centred on the layer.

That projection keeps angles, and enlarges lengths only slightly. At a distance r from its centre,

    ground length / length in the plane = 1 / (1 + r² / (2·R)²),

where R is the radius of the Earth. Each line carries this scale with it.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsUnitTypes,
)

from ...hydraulics.numerics.arrays import Floats
from ..parameters.inputs import Inputs
from ..runtime.messages import InputError, tr
from .line_wkb import line_from_points, points_of_line

# A coordinate of this size or more is not a place on any map.
MAX_LAYER_COORDINATE = 1e10  # This is in the unit of the layer's CRS.
MAX_PLANE_COORDINATE = 1e8  # m

# The WGS 84 ellipsoid.
_EARTH_RADIUS = 6378137.0  # m, at the equator
_FLATTENING = 1 / 298.257223563

_NEGLIGIBLE_DISTORTION = 1e-3  # A grid that distorts lengths by less is used as it is.
_SUSPICIOUS_DISTORTION = 0.02  # More suggests that the layer has been given the wrong CRS.
_SAMPLE_POINTS = 64  # The distortion and the centre are found from this many points.
_TEST_STEP_LENGTH = 10  # m
_TEST_STEPS = ((10, 0), (0, 10), (6, 8), (-8, 6))  # m. These have that length, in four directions.

_BATCH_POINTS = 200_000  # This many points are transformed in one call.
_MAX_FAILED_BATCHES = 5000  # After this many failures, batches are given up rather than halved.


def transform(xy: Floats, source: Any, target: Any, context: Any) -> Floats:
    """Transform points from one CRS to another.

    Args:
        xy: The points, of shape (n, 2).
        source: The CRS that they are in.
        target: The CRS that they are wanted in.
        context: The QgsProcessingContext, which holds the project's datum transformations.

    Returns:
        The transformed points, with NaN for those that have no place in the target. If the two
        systems are the same, or either is invalid, `xy` itself is returned.
    """
    if source == target or not (source.isValid() and target.isValid()):
        return xy
    operation = QgsCoordinateTransform(source, target, context.transformContext())
    result = np.full(xy.shape, np.nan)
    finite = np.flatnonzero(np.isfinite(xy).all(axis=1))
    starts = range(0, len(finite), _BATCH_POINTS)
    batches = [finite[start : start + _BATCH_POINTS] for start in starts]
    failure_count = 0
    while batches:
        # Passing the points to QGIS as one line is much faster than passing them one by one.
        batch = batches.pop()
        geometry = line_from_points(xy[batch])
        try:
            geometry.transform(operation)
            result[batch] = points_of_line(geometry)
        except QgsCsException:
            # One bad point fails its whole batch, so halve the batch until that point is alone.
            failure_count += 1
            if len(batch) > 1 and failure_count < _MAX_FAILED_BATCHES:
                batches += np.array_split(batch, 2)
    return np.where(np.isfinite(result), result, np.nan)


class Plane:
    """Converts points between the CRS of a layer and the plane, which is in ground metres.

    All methods take points as arrays of shape (n, 2).

    Attributes:
        crs: The CRS of the layer. If it is invalid, the coordinates are taken as metres.
    """

    def __init__(self, crs: Any, xy: Floats, inputs: Inputs, parameter: str = "INPUT") -> None:
        """Choose the plane for a layer.

        Args:
            crs: The CRS of the layer.
            xy: Points of the layer, in that CRS.
            inputs: The run's parameters.
            parameter: The id of the layer's parameter, for error messages.

        Raises:
            InputError: If the CRS is in degrees but the coordinates cannot be.
        """
        self.crs = crs
        self._context = inputs.context
        self._sample = xy[np.linspace(0, len(xy) - 1, _SAMPLE_POINTS).astype(int)]
        self._extremes = xy[np.append(xy.argmin(axis=0), xy.argmax(axis=0))]
        self._metres_per_unit = 1.0
        self._local_crs: Any = None  # This stays None if the layer's own grid is the plane.
        if crs.isValid():
            metres = QgsUnitTypes.DistanceUnit.DistanceMeters
            self._metres_per_unit = QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), metres)
            _check_degrees(crs, self._sample, parameter)
            self._local_crs = self._choose_local_crs(self._sample, inputs)

    @cached_property
    def site_points(self) -> Floats:
        """Some points of the layer, in the plane. They include its outermost ones."""
        xy = self.enter(np.vstack([self._sample, self._extremes]))
        return xy[np.isfinite(xy).all(axis=1)]

    @property
    def site_box(self) -> tuple[Floats, Floats]:
        """The lower left and the upper right corner of the box around the layer, in the plane."""
        xy = self.site_points
        return xy.min(axis=0, initial=np.inf), xy.max(axis=0, initial=-np.inf)

    @property
    def grid_crs(self) -> Any:
        """The CRS whose axes are those of the plane."""
        return self.crs if self._local_crs is None else self._local_crs

    @property
    def grid_unit(self) -> float:
        """The size of the unit of `grid_crs`, in metres."""
        return float(self._metres_per_unit) if self._local_crs is None else 1.0

    @property
    def is_on_globe(self) -> bool:
        """Whether the layer's CRS can be transformed to longitude and latitude."""
        wgs84 = QgsCoordinateReferenceSystem("EPSG:4326")
        context = self._context.transformContext()
        return bool(QgsCoordinateTransform(self.crs, wgs84, context).isValid())

    def enter(self, xy: Floats, crs: Any = None) -> Floats:
        """Convert points into the plane from `crs`, which is the layer's by default.

        A point that cannot be transformed becomes NaN.
        """
        xy = transform(xy, crs or self.crs, self.crs, self._context)
        if self._local_crs is None:
            return xy * self._metres_per_unit
        return transform(xy, self.crs, self._local_crs, self._context)

    def leave(self, xy: Floats, crs: Any = None) -> Floats:
        """Convert points from the plane into `crs`, which is the layer's by default.

        If there is nothing to convert, the result is `xy` itself and not a copy.
        """
        if self._local_crs is not None:
            xy = transform(xy, self._local_crs, self.crs, self._context)
        elif self._metres_per_unit != 1:
            xy = xy / self._metres_per_unit
        return transform(xy, self.crs, crs or self.crs, self._context)

    def scale(self, xy: Floats) -> Floats:
        """Return the ground metres per metre of the plane, at each of these points of the plane."""
        if self._local_crs is None:
            return np.ones(len(xy))
        distance_squared = (xy**2).sum(axis=1)
        return 1 / (1 + distance_squared / (2 * _EARTH_RADIUS) ** 2)

    def places(self, xy: Floats) -> list[str]:
        """Return points of the plane as "x, y" in the layer's CRS, for use in messages."""
        decimals = 6 if self.crs.isGeographic() else 1  # Either is about 10 cm.
        return [f"{x:.{decimals}f}, {y:.{decimals}f}" for x, y in self.leave(xy).tolist()]

    def _choose_local_crs(self, sample: Floats, inputs: Inputs) -> Any:
        """Return a projection centred on the sample points, or None to use the layer's own grid."""
        crs = self.crs
        wgs84 = QgsCoordinateReferenceSystem("EPSG:4326")
        if not self.is_on_globe:
            return None  # It is a local engineering grid, which has no place on the globe.
        degrees = transform(sample, crs, wgs84, self._context)
        is_on_globe = np.isfinite(degrees).all(axis=1)
        if not is_on_globe.any():
            return None
        degrees = degrees[is_on_globe]
        if crs.isGeographic():
            return _stereographic_crs(degrees)

        distortion = self._maximum_distortion(sample[is_on_globe], degrees, wgs84)
        # Mercator is expected to distort, but transverse Mercator ("tmerc") is not.
        is_mercator = "merc" in crs.projectionAcronym().replace("tmerc", "")
        if distortion > _SUSPICIOUS_DISTORTION and not is_mercator:
            text = tr(
                "The site lies where {crs} distorts lengths by {share:.0%}. Lengths are "
                "corrected; check that the layer's CRS is right.",
                crs=crs.authid(),
                share=distortion,
            )
            inputs.log.warn(text)
        if distortion < _NEGLIGIBLE_DISTORTION:
            return None
        return _stereographic_crs(degrees)

    def _maximum_distortion(self, xy: Floats, degrees: Floats, wgs84: Any) -> float:
        """Return the maximum relative error of a length on the layer's grid, at these points.

        `xy` and `degrees` are the same points, in the layer's CRS and in `wgs84`.
        """
        errors = [np.zeros(1)]  # This gives 0 if no step can be transformed.
        for step in np.array(_TEST_STEPS) / self._metres_per_unit:
            step_end = transform(xy + step, self.crs, wgs84, self._context)
            true_length = np.linalg.norm(_geocentric(step_end) - _geocentric(degrees), axis=1)
            errors.append(np.abs(true_length / _TEST_STEP_LENGTH - 1))
        return float(np.nanmax(np.concatenate(errors)))


def can_be_degrees(xy: Floats) -> bool:
    """Return whether most of these points, of shape (n, 2), can be longitudes and latitudes."""
    is_possible = (np.abs(xy) <= (360, 90)).all(axis=1)
    return bool(is_possible.mean() >= 0.5)


def _check_degrees(crs: Any, xy: Floats, parameter: str) -> None:
    """Refuse a geographic CRS for points that cannot be longitudes and latitudes."""
    if crs.isGeographic() and not can_be_degrees(xy):
        text = tr(
            "The layer's CRS is in degrees, but its coordinates are not. "
            "Assign the right CRS to the layer."
        )
        raise InputError(parameter, text)


def _stereographic_crs(degrees: Floats) -> Any:
    """Return a stereographic projection that is centred on these longitudes and latitudes."""
    # The median is taken in space, so that it also holds across the 180° meridian.
    x, y, z = np.median(_geocentric(degrees), axis=0)
    latitude = np.degrees(np.arctan2(z, np.hypot(x, y)))
    longitude = np.degrees(np.arctan2(y, x))
    definition = f"+proj=stere +lat_0={latitude:.2f} +lon_0={longitude:.2f} +ellps=WGS84 +units=m"
    return QgsCoordinateReferenceSystem.fromProj(definition)


def _geocentric(degrees: Floats) -> Floats:
    """Return the x, y and z (m) from the Earth's centre of longitudes and latitudes on WGS 84."""
    longitude, latitude = np.radians(degrees).T
    eccentricity_squared = _FLATTENING * (2 - _FLATTENING)
    normal_radius = _EARTH_RADIUS / np.sqrt(1 - eccentricity_squared * np.sin(latitude) ** 2)
    distance_from_axis = normal_radius * np.cos(latitude)
    x = distance_from_axis * np.cos(longitude)
    y = distance_from_axis * np.sin(longitude)
    z = normal_radius * (1 - eccentricity_squared) * np.sin(latitude)
    return np.column_stack([x, y, z])
