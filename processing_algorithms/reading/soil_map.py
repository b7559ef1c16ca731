"""Reads the polygons of SOILS, and looks up their conductivity and their depth at any points.

The polygons need not match the fields, cover them, or fit each other. Each quantity is looked up
by itself, by these rules:

- A polygon whose cell is empty does not count, so the run's next source gives the value there.
- Where polygons overlap, the smallest decides, as it is usually a patch that was drawn on top.
- A point in a sliver between polygons takes the lower of the values on its two sides.
- A faulty cell stops the run, but only if the soil of its polygon is needed.
"""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass

import numpy as np

from ...hydraulics.numerics.arrays import Bools, Floats, Ints
from ...hydraulics.numerics.regions import Region, SortedPoints, outline_area
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Number
from ..runtime.compat.libraries import SHAPELY, require
from ..runtime.messages import InputError, tr
from .barrier import read_soil_depths
from .notes import Notes
from .plane import Plane
from .values import read_values
from .vectors import VectorInput, no_features_text, read_vector

_NO_ROW = -1
_SLIVER_WIDTH = 2.0  # m. A gap or an overlap that is narrower than this is a flaw of the drawing.
_EDGE_TOLERANCE = 0.05  # m. A point that is this near a polygon lies on its edge.
_COMPASS = np.array([(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)])  # in opposite pairs


@dataclass(frozen=True)
class Overlap:
    """Points that lie well inside several polygons with different values.

    Attributes:
        is_inside: Whether each of the points that were asked about is one of them.
        names: The names of some of those polygons, for a message.
    """

    is_inside: Bools
    names: str


class SoilValues:
    """One quantity of the soil map: its conductivity (m/s) or its depth (m).

    Attributes:
        field_parameter: The id of the parameter that chooses its field.
    """

    def __init__(self, layer: VectorInput, regions: list[Region], number: Number) -> None:
        """Read the field of `number` for the features of a layer, which have these regions.

        Raises:
            InputError: If the field does not exist, or has no usable value.
        """
        self.field_parameter = f"{number.name}_FIELD"
        self._layer = layer
        features = copy(layer.features)
        features.notes = Notes(len(features))  # A fault in one field leaves the other usable.
        if not len(features):
            values = np.zeros(0)
        elif number == shared.SOILS_DEPTH:
            values = read_soil_depths(features, layer.inputs, number)
        else:
            values = read_values(features, layer.inputs, number, fallback=np.nan)
        self._notes = features.notes
        # The extra entries at the end are those of _NO_ROW.
        self._values = np.append(values, np.nan)
        self._is_faulty = np.append(features.notes.skipped, False)

        rows = np.flatnonzero(np.isfinite(values) | features.notes.skipped).tolist()
        polygons = [(row, polygon) for row in rows for polygon in regions[row]]
        area = [round(outline_area([polygon])) for _, polygon in polygons]
        value = [values[row] for row, _ in polygons]
        # A later polygon covers an earlier one. So the smallest comes last, and then the lowest.
        self._polygons = [polygons[index] for index in np.lexsort((value, area))[::-1]]
        corners = [np.concatenate(polygon) for _, polygon in self._polygons]
        self._low_corner = np.reshape([xy.min(axis=0) for xy in corners], (-1, 2))
        self._high_corner = np.reshape([xy.max(axis=0) for xy in corners], (-1, 2))

    def at(self, xy: Floats) -> Floats:
        """Return the value in SI units at points of shape (n, 2), or NaN where there is none."""
        rows, _ = self._rows_at(xy)
        self._bridge_slivers(xy, rows)
        return self._values[rows]

    def inspect(self, xy: Floats) -> tuple[Bools, Overlap]:
        """Return which of the points whose soil is needed have a value, and which have several.

        Raises:
            InputError: If one of the points, of shape (n, 2), lies in a polygon with a faulty cell.
        """
        rows, rival_rows = self._rows_at(xy)
        self._bridge_slivers(xy, rows)
        faulty_rows = rows[self._is_faulty[rows]]
        if len(faulty_rows):
            row = int(faulty_rows.min())
            text = tr(
                "Correct the feature {name}: {reason}",
                name=self._layer.features.label(row),
                reason=self._notes.of(row)[-1],
            )
            raise InputError(self.field_parameter, text)

        disputed = np.flatnonzero(rival_rows != _NO_ROW)
        for direction in _COMPASS:
            _, rivals_nearby = self._rows_at(xy[disputed] + direction * _SLIVER_WIDTH / 2)
            disputed = disputed[rivals_nearby != _NO_ROW]
        is_disputed = np.zeros(len(xy), bool)
        is_disputed[disputed] = True
        names = self._layer.names(np.union1d(rows[disputed], rival_rows[disputed]).tolist())
        return rows != _NO_ROW, Overlap(is_inside=is_disputed, names=names)

    def _rows_at(self, xy: Floats) -> tuple[Ints, Ints]:
        """Return the row that decides at each point, and a row with another value that it covers.

        Either is _NO_ROW if there is none.
        """
        rows = np.full(len(xy), _NO_ROW)
        rival_rows = np.full(len(xy), _NO_ROW)
        if not len(xy):
            return rows, rival_rows
        points = SortedPoints(xy)
        is_near = (self._low_corner <= np.fmax.reduce(xy)).all(axis=1)
        is_near &= (self._high_corner >= np.fmin.reduce(xy)).all(axis=1)
        for index in np.flatnonzero(is_near):
            row, polygon = self._polygons[index]
            inside = points.inside(polygon)
            earlier = rows[inside]
            differs = (earlier != _NO_ROW) & (self._values[earlier] != self._values[row])
            rival_rows[inside[differs]] = earlier[differs]
            rows[inside] = row
        return rows, rival_rows

    def _bridge_slivers(self, xy: Floats, rows: Ints) -> None:
        """Fill in the rows of the points that lie between two polygons, or on the edge of one."""
        bare = np.flatnonzero(rows == _NO_ROW)
        around = self._rows_around(xy[bare], _SLIVER_WIDTH)
        has_polygon = around != _NO_ROW
        is_between = (has_polygon[0] & has_polygon[1]) | (has_polygon[2] & has_polygon[3])
        rows[bare[is_between]] = self._lowest(around[:, is_between])

        near_edge = bare[has_polygon.any(axis=0) & ~is_between]
        rows[near_edge] = self._lowest(self._rows_around(xy[near_edge], _EDGE_TOLERANCE))

    def _rows_around(self, xy: Floats, distance: float) -> Ints:
        """Return the rows at a distance (m) east, west, north and south, with the shape (4, n).

        Each place is tried a little to its left and to its right. Otherwise a point at a corner
        of the map would look only along the edges, and find nothing.
        """
        around = []
        for direction in _COMPASS:
            ahead = xy + distance * direction
            aside = _EDGE_TOLERANCE * direction[::-1]
            rows, _ = self._rows_at(ahead + aside)
            is_bare = rows == _NO_ROW
            rows[is_bare], _ = self._rows_at(ahead[is_bare] - aside)
            around.append(rows)
        return np.array(around)

    def _lowest(self, rows: Ints) -> Ints:
        """Return the row with the lowest value in each column of `rows`, or else _NO_ROW."""
        choice = np.nan_to_num(self._values[rows], nan=np.inf).argmin(axis=0)
        return rows[choice, np.arange(rows.shape[1])]


@dataclass(frozen=True)
class SoilMap:
    """The layer SOILS. A quantity is None if the run does not take it from that layer.

    Attributes:
        conductivity: The conductivity of the polygons, in m/s.
        depth: Their depth from the ground to the impermeable layer, in m.
    """

    conductivity: SoilValues | None = None
    depth: SoilValues | None = None


def read_soil_map(inputs: Inputs, plane: Plane) -> SoilMap:
    """Read SOILS into the plane of a run. The map is empty if the run does not give that layer.

    Raises:
        InputError: If the layer has no polygons, if a field is unusable, or if the layer and its
            fields are not chosen together.
    """
    check_soil_fields(inputs)
    if not inputs.given(shared.SOILS):
        return SoilMap()
    layer = read_vector(inputs, shared.SOILS, plane)
    if not layer.figures:
        inputs.log.warn(no_features_text(shared.SOILS))
    regions = read_regions(layer)
    layer.report()

    def values_of(number: Number) -> SoilValues | None:
        return SoilValues(layer, regions, number) if inputs.column_of(number) else None

    return SoilMap(conductivity=values_of(shared.SOILS_K), depth=values_of(shared.SOILS_DEPTH))


def check_soil_fields(inputs: Inputs) -> None:
    """Raise an InputError if SOILS is given without a field, or one of its fields without it."""
    column = inputs.column_of(shared.SOILS_K) or inputs.column_of(shared.SOILS_DEPTH)
    if column is None and inputs.given(shared.SOILS):
        text = tr("No field of this layer is chosen. Choose SOILS_K_FIELD or SOILS_DEPTH_FIELD.")
        raise InputError(shared.SOILS.name, text)
    if column is not None and not inputs.given(shared.SOILS):
        text = tr("This is a field of {layer}. Choose that layer too.", layer=shared.SOILS.name)
        raise InputError(column.name, text)


def read_regions(layer: VectorInput) -> list[Region]:
    """Return the land of each feature. A feature that has none is left out.

    Polygons are used as they were drawn. Only a layer with lines needs shapely, which finds the
    land that they enclose.

    Raises:
        InputError: If the layer has features, but none of them has any land.
    """
    if any(figure.lines for figure in layer.figures):
        require(SHAPELY, layer.name)
        from ...hydraulics.numerics import shapes
        from .polygons import read_land

        regions = []
        for land in read_land(layer):
            polygons = shapes.parts(land, "Polygon")
            rings = [(polygon.exterior, *polygon.interiors) for polygon in polygons]
            regions.append([[np.array(ring.coords) for ring in own] for own in rings])
        return regions

    regions = [figure.polygons for figure in layer.figures]
    if regions and not any(regions):
        text = tr("The layer has no polygons and no closed lines. Choose a layer of boundaries.")
        raise InputError(layer.name, text)
    layer.keep_only([row for row, region in enumerate(regions) if region], tr("It has no area."))
    return regions
