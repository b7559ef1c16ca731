"""The layouts that are worth trying on a parcel."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from shapely.geometry import Polygon

from ..numerics import shapes
from ..numerics.arrays import Floats, Numbers
from .collectors import Collector, Collectors
from .growing import RowPattern
from .inputs import Pattern
from .land import Land
from .rows import Block

_HERRINGBONE_ANGLE = np.radians(50)
_MOST_EDGES, _MOST_SPINES, _MOST_SPINE_EXITS = 2, 2, 8
_ALIKE = 6.0  # degrees between two bearings of which one will do


def direction_of(bearing: float) -> complex:
    return complex(np.exp(1j * np.radians(90 - bearing)))


def _bearing_of(vectors: Numbers) -> Numbers:
    return 90 - np.degrees(np.angle(vectors))


def _edge_bearings(land: Land) -> list[float]:
    """Along and square to the longest sides, and to the ditches."""
    rings = [part.exterior.simplify(1.0) for part in shapes.parts(land.parcel.area, "Polygon")]
    rings += [part.simplify(1.0) for part in shapes.parts(land.ditches, "LineString")]
    sides = np.concatenate([np.diff(shapes.vertices_of(ring)) for ring in rings])
    found: list[float] = []
    for bearing in _bearing_of(sides[np.argsort(-np.abs(sides).round(3), kind="stable")])[:50] % 90:
        if all(abs((bearing - other + 45) % 90 - 45) > 2 for other in found):
            found.append(float(bearing))
    return [bearing + turn for bearing in found[:_MOST_EDGES] for turn in (0, 90)]


def _bearings(land: Land) -> list[float]:
    if land.rules.bearing is not None:
        return [land.rules.bearing % 180]
    edges = _edge_bearings(land)
    others = (edges[0] + 15 * np.arange(1, 12)) % 180
    return edges + [
        b for b in others if np.abs((b - np.array(edges) + 90) % 180 - 90).min() > _ALIKE
    ]


def _spine_courses(land: Land, outlet: complex) -> list[Floats]:
    """Straight from an outlet, or from there to the near end of one of the field's axes."""
    area, bearing = land.parcel.area, land.rules.bearing
    middle, far = shapes.vertices_of(area.centroid)[0], land.parcel.bounds.length
    bearings = _edge_bearings(land) if bearing is None else [bearing]
    courses = (
        []
        if bearing is not None
        else [np.array([outlet, outlet + far * np.exp(1j * np.angle(middle - outlet))])]
    )
    for direction in map(direction_of, bearings):
        direction *= np.copysign(1, ((middle - outlet) / direction).real)
        courses.append(outlet + np.array([0, far * direction]))
        aside = ((middle - outlet) / direction).imag
        if abs(aside) > 2 * land.spacing:
            corner = outlet + direction * (0.7 * land.spacing + 1j * aside)
            courses.append(np.array([outlet, corner, corner + far * direction]))
    return courses


def _spines(land: Land) -> list[Collector]:
    """Mains from the exits: first those that run longest through the field, and near its middle."""
    exits, found = land.exits, []
    on_ditch = np.flatnonzero(exits.outlet < 0)
    few = on_ditch[len(on_ditch) // 6 :: len(on_ditch) // 3 + 1]
    inner = land.drainable.buffer(-0.4 * land.spacing)
    middle = shapes.vertices_of(land.parcel.area.centroid)[0]
    for at in np.append(np.flatnonzero(exits.outlet >= 0), few)[:_MOST_SPINE_EXITS].tolist():
        for course in _spine_courses(land, exits.xy[at]):
            spine = replace(Collector.along(land, course, exits.lowest[at]), exit=at)
            is_open, _, in_ditch = land.zones(spine.xy)
            barred = spine.chainage[(~is_open | in_ditch) & (spine.chainage > 5)]
            length = min(spine.possible_length(land, exits.bank[at]), barred.min(initial=1e9) - 2)
            lead = abs(course[-2] - course[0])
            if length > lead + 2 * land.spacing:
                spine = spine.up_to(length)
                inside = shapes.line(spine.vertices[-2:]).intersection(inner).length
                aside = (
                    (middle - course[-2]) / np.exp(1j * np.angle(course[-1] - course[-2]))
                ).imag
                found += [(inside - 2 * abs(aside) - lead, spine)] * (inside > 2 * land.spacing)
    found.sort(key=lambda pair: -pair[0])
    return [spine for _, spine in found if land.allows(spine.vertices)][:_MOST_SPINES]


def _herringbone(land: Land, spine: Floats, collectors: Collectors) -> RowPattern:
    """Two blocks whose laterals mirror each other about a main."""
    direction, blocks = complex(np.exp(1j * np.angle(spine[-1] - spine[0]))), []
    for side in (1, -1):
        corners = spine[0] + 1e5 * direction * np.array([-1, 1, 1 + side * 1j, -1 + side * 1j])
        half = shapes.polygons_of(
            land.parcel.area.intersection(Polygon(shapes.as_columns(corners)))
        )
        if half.area > land.spacing**2:
            blocks.append(Block(half, direction * np.exp(1j * side * _HERRINGBONE_ANGLE)))
    return RowPattern(
        Pattern.HERRINGBONE, float(_bearing_of(direction) % 180), tuple(blocks), collectors
    )


def sketches(land: Land) -> list[RowPattern]:
    rules, kept, found = land.rules, Collectors.kept_in(land), []
    if rules.pattern != Pattern.HERRINGBONE:
        edges, singly = _edge_bearings(land), bool(land.parcel.ditches)
        for bearing in _bearings(land):
            blocks = (Block(land.parcel.area, direction_of(bearing)),)
            is_square = bearing in edges or rules.bearing is not None
            is_between = not is_square and round(bearing - edges[0]) % 30 != 0
            found.append(
                RowPattern(Pattern.PARALLEL, bearing, blocks, kept, singly, is_square, is_between)
            )
    is_free = rules.pattern == Pattern.CHEAPEST and rules.bearing is None
    if rules.pattern == Pattern.HERRINGBONE or is_free:
        if kept.each:
            found.append(_herringbone(land, max(kept.each, key=lambda c: c.length).vertices, kept))
        else:
            found += [_herringbone(land, s.vertices[-2:], Collectors((s,))) for s in _spines(land)]
    return [sketch for sketch in found if sketch.blocks]


def variants(sketch: RowPattern) -> list[RowPattern]:
    """Of a good sketch: with its rows shifted to either side, and with mains for single drains."""
    if sketch.pattern != Pattern.PARALLEL:
        return []
    shifted = [replace(sketch, blocks=(replace(sketch.blocks[0], shift=s),)) for s in (-1, 1)]
    return shifted + [replace(sketch, singly=False)] * sketch.singly
