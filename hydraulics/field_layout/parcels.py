"""Which fields are laid out together, and which outlets, ditches and mains each may use."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from shapely.geometry import LineString, Polygon
from shapely.ops import nearest_points

from ..drains import Ditches
from ..numerics import shapes
from ..numerics.arrays import Floats, Ints
from ..numerics.shapes import Shape
from ..topology import forest
from .inputs import KeptMain, LayoutInputs

_AS_NEAR = 30.0  # m: a way out that is this much farther than the nearest serves too
FARTHEST = 1000.0  # m from a field to its outlet


@dataclass(frozen=True)
class Parcel:
    """Fields that share their pipes. `bounds` is the land that these may cross."""

    fields: Ints
    area: Shape
    spacing: float
    bounds: Shape
    outlets: Ints
    ditches: list[tuple[Floats, float]]  # vertices, and the water level or NaN
    mains: list[KeptMain]


def ditch_lines(ditches: Ditches | None) -> list[Shape]:
    """Return the ditches as shapely lines."""
    if ditches is None:
        return []
    lines = ditches.lines
    return [LineString(xy) for xy in np.split(lines.xy, lines.start[1:-1])]


def distances(some: list[Shape], others: list[Shape]) -> Floats:
    """Return the distance (m) between each pair of shapes, with a row for each of `some`.

    A pair whose boxes are more than FARTHEST apart gets the distance between those boxes.
    """
    boxes, other_boxes = (
        np.array([shape.bounds for shape in group]).reshape(-1, 4) for group in (some, others)
    )
    gaps = np.maximum(
        boxes[:, None, :2] - other_boxes[:, 2:], other_boxes[:, :2] - boxes[:, None, 2:]
    )
    distance = np.linalg.norm(np.maximum(gaps, 0), axis=2)
    for one, other in zip(*np.nonzero(distance <= FARTHEST)):
        distance[one, other] = some[one].distance(others[other])
    return distance


def _joined(fields: list[Shape], ways: list[Shape], distance: Floats, is_main: Floats) -> Ints:
    """A field goes with those that lie on its way out, and with those that share a kept main."""
    group, between = np.arange(len(fields)), distances(fields, fields)
    for own, field in enumerate(fields):
        nearest = distance[own].argmin()
        shares = (distance[:, is_main & (distance[own] <= _AS_NEAR)] <= _AS_NEAR).any(axis=1)
        shares |= is_main[nearest] & (distance.argmin(axis=1) == nearest)
        if 1 < distance[own, nearest] <= FARTHEST:
            way = LineString([end.coords[0] for end in nearest_points(field, ways[nearest])])
            for other in np.flatnonzero(between[own] < distance[own, nearest]):
                shares[other] |= way.buffer(5).intersection(fields[other]).area > 1
        group[np.isin(group, group[shares])] = group[own]
    return group


def _without_overlaps(fields: list[Shape]) -> list[Shape]:
    """Land that is in two fields belongs to the first."""
    touches, kept = distances(fields, fields) == 0, []
    for own, field in enumerate(fields):
        earlier = shapes.union([fields[other] for other in np.flatnonzero(touches[own, :own])])
        kept.append(shapes.polygons_of(field.difference(earlier)))
    return kept


def find_parcels(brief: LayoutInputs) -> list[Parcel]:
    fields = _without_overlaps(brief.fields)
    number = np.flatnonzero([field.area > 1 for field in fields])
    fields, ditches = [fields[row] for row in number], ditch_lines(brief.ditches)
    root = forest.roots(np.array([main.parent for main in brief.mains], int))
    systems = [
        shapes.union([shapes.line(brief.mains[m].vertices) for m in np.flatnonzero(root == r)])
        for r in np.unique(root)
    ]
    ways = [*map(shapes.point, brief.outlets), *ditches, *systems]
    first_ditch, first_main = len(brief.outlets), len(brief.outlets) + len(ditches)
    distance, is_main = distances(fields, ways), np.arange(len(ways)) >= first_main
    group, parcels = _joined(fields, ways, distance, is_main), []
    owner = group[distance.argmin(axis=0)]
    for chosen in dict.fromkeys(group.tolist()):
        own = group == chosen
        area = shapes.without_hair_gaps([fields[i] for i in np.flatnonzero(own)])
        away = distance[own].min(axis=0)
        # An outlet point was put there for its nearest fields. A ditch only happens to be there.
        is_point = np.arange(len(ways)) < first_ditch
        serves = np.where(is_point, away <= distance.min(axis=0) + _AS_NEAR, False)
        serves |= away <= away.min() + _AS_NEAR
        serves = np.where(is_main, owner == chosen, serves & (away <= FARTHEST))
        near = area.buffer(min(away.min(), FARTHEST) + 2 * _AS_NEAR)
        reached = [
            ways[w].intersection(near) if first_ditch <= w < first_main else ways[w]
            for w in np.flatnonzero(serves)
        ]
        banks = [
            (shapes.vertices_of(part), float(brief.ditches.level[w - first_ditch]))
            for w, way in zip(np.flatnonzero(serves), reached)
            if brief.ditches and first_ditch <= w < first_main
            for part in shapes.parts(way, "LineString")
        ]
        others = [field for field, mine in zip(fields, own) if not mine]
        kept = np.isin(root, np.unique(root)[serves[first_main:]])
        parcels.append(
            Parcel(
                number[own],
                area,
                float(brief.spacing[number[own]].min()),
                _bounds(area, reached, others),
                np.flatnonzero(serves[:first_ditch]),
                banks,
                _renumbered(brief.mains, kept),
            )
        )
    return parcels


def _bounds(area: Shape, ways: list[Shape], others: list[Shape]) -> Shape:
    """All land between the fields and their ways out, but for their holes and other fields."""
    hull = shapes.union([area.convex_hull, *(way.convex_hull for way in ways)]).convex_hull
    hull = hull.buffer(3, **shapes.MITRE)
    holes = [Polygon(ring) for part in shapes.parts(area, "Polygon") for ring in part.interiors]
    barred = shapes.union(holes + [other for other in others if other.intersects(hull)])
    # An outlet on the boundary between two fields must be within reach of both.
    barred = barred.buffer(-0.5, **shapes.MITRE).difference(area)
    return shapes.polygons_of(hull.difference(barred))


def _renumbered(mains: list[KeptMain], kept: Floats) -> list[KeptMain]:
    number = np.append(np.cumsum(kept) - 1, -1)
    return [
        KeptMain(main.vertices, int(number[main.parent]), main.lowest)
        for main, is_kept in zip(mains, kept)
        if is_kept
    ]
