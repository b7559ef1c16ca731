"""Reads the land of fields and soil polygons as shapely shapes in the plane, in ground metres.

Land may be drawn as polygons, as closed lines, or as separate lines that enclose it between them.
`outlines.py` cleans each outline. Most algorithms work without shapely, so this module is imported
only when it is needed.
"""

from __future__ import annotations

from copy import copy
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsGeometry
from shapely.geometry import LineString, MultiPolygon, Polygon

from ...hydraulics.numerics import shapes
from ...hydraulics.numerics.arrays import Floats
from ...hydraulics.numerics.shapes import Shape
from ..runtime.messages import InputError, tr
from .features import Features
from .outlines import faces_between, land_inside_line, land_of_polygon
from .plane import Plane
from .vectors import VectorInput

MIN_FIELD_AREA = 1  # m². A polygon of this size or less counts as having no area.

_MAX_DITCH_WIDTH = 5.0  # m. Water that is wider than this is not a part of a field.
_MIN_SHARED_EDGE = 1  # m. A line that follows a face's edge for longer is a part of that edge.


def no_polygons(parameter: str) -> InputError:
    """Return the error for a layer that encloses no land, given its parameter's id."""
    text = tr("The layer has no polygons and no closed lines. Choose a layer of boundaries.")
    return InputError(parameter, text)


def read_land(layer: VectorInput) -> list[Shape]:
    """Return the land of each feature. A feature that has none is left out, with an empty shape.

    Raises:
        InputError: If no feature has any land.
    """
    drawn = [[land_of_polygon(rings) for rings in figure.polygons] for figure in layer.figures]
    enclosed, boundary_rows = _land_inside_lines(layer)
    _add_enclosed_land(layer, drawn, enclosed)
    land = [_merged(pieces) for pieces in drawn]

    rows_with_land = {row for row, own in enumerate(land) if not own.is_empty}
    if not rows_with_land:
        raise no_polygons(layer.name)
    used = rows_with_land | boundary_rows
    unused = [row for row in range(len(land)) if row not in used]
    open_lines = [row for row in unused if layer.figures[row].lines]
    layer.leave_out(open_lines, tr("It is a line that encloses no land. Close it, or delete it."))
    layer.leave_out(unused, tr("It has no area."))
    return land


def _add_enclosed_land(
    layer: VectorInput, drawn: list[list[Shape]], enclosed: list[tuple[int, Shape]]
) -> None:
    """Add the land inside lines to that of each row, and warn of any that lies in other land.

    Such a line may be a yard to leave out, or a part of the field. It is not taken for a hole.
    """
    for row, piece in enclosed:
        drawn[row].append(piece)
    pieces = [piece for own in drawn for piece in own if not piece.is_empty] if enclosed else []
    boxes = np.array([piece.bounds for piece in pieces]).reshape(-1, 4)
    inner_rows = []
    for row, inner in enclosed:
        middle = inner.representative_point()
        xy = np.array(middle.coords[0])
        is_near = (boxes[:, :2] <= xy).all(axis=1) & (boxes[:, 2:] >= xy).all(axis=1)
        around = (pieces[index] for index in np.flatnonzero(is_near))
        if any(outer.area > 2 * inner.area and outer.contains(middle) for outer in around):
            inner_rows.append(row)
    if inner_rows:
        text = tr(
            "{layer}: The land inside some closed lines ({names}) is also part of a larger field, "
            "and is used. If it is a yard or a pond, cut it out of that field.",
            layer=layer.name,
            names=layer.names(inner_rows),
        )
        layer.inputs.log.warn(text)


def without_open_water(land: list[Shape], water: list[list[Floats]]) -> list[Shape]:
    """Return each piece of land without the ponds and the wide channels in it.

    `water` has the rings of each polygon of water. A narrow one stays a part of the land, as a
    ditch does that is drawn as a line.
    """
    polygons = [land_of_polygon(rings) for rings in water]
    middles = [polygon.buffer(-_MAX_DITCH_WIDTH / 2, **shapes.MITRE) for polygon in polygons]
    wide = shapes.union([middle.buffer(_MAX_DITCH_WIDTH / 2, **shapes.MITRE) for middle in middles])
    if wide.is_empty:
        return land
    remaining = [_merged([own.difference(wide)]) for own in land]
    return [own if rest.is_empty else rest for own, rest in zip(land, remaining)]


def with_land(features: Features, plane: Plane, land: list[Shape]) -> Features:
    """Return the features with this land as their geometry. They share their notes."""
    result = copy(features)
    result.features = [QgsFeature(feature) for feature in features.features]
    for feature, own in zip(result.features, land):
        feature.setGeometry(QgsGeometry() if own.is_empty else polygon_geometry(plane, own))
    return result


def polygon_geometry(plane: Plane, polygon: Shape) -> Any:
    """Return a polygon of the plane, or several, as a QgsGeometry in the layer's CRS."""
    moved = []
    for part in shapes.parts(polygon, "Polygon"):
        rings = [plane.leave(np.array(ring.coords)) for ring in (part.exterior, *part.interiors)]
        moved.append(Polygon(rings[0], rings[1:]))
    geometry = QgsGeometry()
    geometry.fromWkb((moved[0] if len(moved) == 1 else MultiPolygon(moved)).wkb)
    return geometry


def _merged(pieces: list[Shape]) -> Shape:
    """Return the pieces of one feature as one shape, without its specks."""
    whole = pieces[0] if len(pieces) == 1 else shapes.union(pieces)
    kept = [part for part in shapes.parts(whole, "Polygon") if part.area > MIN_FIELD_AREA]
    return kept[0] if len(kept) == 1 else shapes.union(kept)


def _land_inside_lines(layer: VectorInput) -> tuple[list[tuple[int, Shape]], set[int]]:
    """Return the land that the layer's lines enclose, and the rows whose lines bound it.

    Each piece of land comes with the row that it belongs to.
    """
    pieces = []
    open_lines: list[tuple[int, Floats]] = []
    for row, figure in enumerate(layer.figures):
        for line in figure.lines:
            inside = land_inside_line(line)
            if inside.area > MIN_FIELD_AREA:
                pieces.append((row, inside))
            else:
                open_lines.append((row, line))
    boundary_rows = {row for row, _ in pieces}

    tracks = [(row, LineString(line)) for row, line in open_lines]
    boxes = np.array([track.bounds for _, track in tracks])
    for face in faces_between([line for _, line in open_lines], [piece for _, piece in pieces]):
        edge = face.exterior.buffer(shapes.HAIR_GAP)
        is_near = (boxes[:, :2] <= edge.bounds[2:]) & (boxes[:, 2:] >= edge.bounds[:2])
        near = [tracks[index] for index in np.flatnonzero(is_near.all(axis=1))]
        shared = [(track.intersection(edge).length, row) for row, track in near]
        if max(shared, default=(0, 0))[0] <= _MIN_SHARED_EDGE:
            continue  # It is only a gap between closed lines.
        boundary_rows.update(row for length, row in shared if length > _MIN_SHARED_EDGE)
        _, longest_row = max(shared)
        pieces.append((longest_row, Polygon(face.exterior)))
    return _with_islands_cut_out(layer, pieces), boundary_rows


def _with_islands_cut_out(
    layer: VectorInput, pieces: list[tuple[int, Shape]]
) -> list[tuple[int, Shape]]:
    """Make a hole of each closed line inside another, as a line cannot have holes of its own.

    A line inside such a hole is land again. The user is warned if the hole is another feature.
    """
    around = _pieces_around([piece for _, piece in pieces])
    land = {index: piece for index, (_, piece) in enumerate(pieces) if len(around[index]) % 2 == 0}
    island_rows = []
    for index, (row, island) in enumerate(pieces):
        if index in land:
            continue
        for outer in set(around[index]).intersection(land):
            land[outer] = land[outer].difference(island)
        if all(pieces[outer][0] != row for outer in around[index]):
            island_rows.append(row)
    if island_rows:
        text = tr(
            "{layer}: Closed lines that lie inside another are taken as holes in the field "
            "({names}). If they are fields, give them as polygons.",
            layer=layer.name,
            names=layer.names(island_rows),
        )
        layer.inputs.log.warn(text)
    return [(pieces[index][0], piece) for index, piece in land.items()]


def _pieces_around(pieces: list[Shape]) -> list[list[int]]:
    """Return, for each piece of land, the indices of those that surround it on all sides."""
    boxes = np.array([piece.bounds for piece in pieces]).reshape(-1, 4)
    around = []
    for inner, box in zip(pieces, boxes):
        has_wider_box = (boxes[:, :2] < box[:2]).all(axis=1) & (boxes[:, 2:] > box[2:]).all(axis=1)
        candidates = np.flatnonzero(has_wider_box).tolist()
        around.append([index for index in candidates if _surrounds(pieces[index], inner)])
    return around


def _surrounds(outer: Shape, inner: Shape) -> bool:
    """Return whether one piece of land lies inside another, and keeps clear of its edge."""
    return bool(outer.contains(inner) and outer.boundary.distance(inner) > shapes.HAIR_GAP)
