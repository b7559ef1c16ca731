"""Turns the outline of a field, as it was drawn or driven, into valid polygons.

A boundary that was driven has a fix every few decimetres, with noise and halts, and often goes on
past its start. It is cleaned in three steps:

1. GPS jitter is removed, and a dense outline is thinned, which keeps later geometry work fast.
2. If the track comes back to its start and then repeats itself, the repeat is cut off.
3. If it still crosses itself, it is cut into faces at the crossings. A face is land if the track
   winds around it, however often. The usual repair would make a hole of land that is circled twice.

All coordinates are in the plane, in metres, and a track is an array of the shape (vertices, 2).
"""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import LineString, Point, Polygon
from shapely.ops import polygonize

from ...hydraulics.numerics import shapes
from ...hydraulics.numerics.arrays import Floats
from ...hydraulics.numerics.lines import Lines
from ...hydraulics.numerics.shapes import Shape
from .jitter import without_jitter

THINNING_TOLERANCE = 0.05  # m. Thinning moves a line by no more than this.

_MIN_DENSE_VERTICES = 50  # A line with fewer vertices is used as it is.
_MAX_LOGGED_STEP = 6.0  # m. In a GPS log, most steps are shorter.
_TRACK_WIDTH = 5.0  # m. Two passes that are closer than this follow the same track.
_MIN_LAP_SIZE = 4 * _TRACK_WIDTH  # m. A track must get this far from its start before it returns.
_MAX_GAP = 30.0  # m. A line may stop this far short of its start, and still be a boundary.
_MAX_GAP_SHARE = 0.05  # The gap must also be less than this share of the line's length.
_MAX_APPROACH_SHARE = 0.25  # The drive to or from a field may be this share of the lap around it.
_MIN_FIXES_TO_FIT = 10  # A leg with fewer fixes has no reliable direction.
_CORNER_PULL = 0.02  # This is the weight of a corner's own fix, where each leg has the weight 1.
_MIN_LOOP_AREA = 1.0  # m². A smaller loop of a track is noise.


def thinned(track: Floats) -> Floats:
    """Return a dense line without the vertices that it does not need, and any other as it is."""
    if len(track) < _MIN_DENSE_VERTICES:
        return track
    simplified = LineString(track).simplify(THINNING_TOLERANCE, preserve_topology=False)
    return np.array(simplified.coords) if simplified.length else track


def land_of_polygon(rings: list[Floats]) -> Shape:
    """Return the land of a polygon whose first ring is the outer one. It may be empty."""
    land = land_inside(rings[0])
    for ring in rings[1:]:
        inner = land_inside(ring)
        # Some programs store a second piece of land as if it were a hole in the first.
        is_hole = land.intersects(inner) and not land.touches(inner)
        land = land.difference(inner) if is_hole else land.union(inner)
    return shapes.polygons_of(land) if len(rings) > 1 else land


def land_inside(ring: Floats) -> Shape:
    """Return the land that a ring goes around. It may be empty."""
    track = _smoothed(ring[:-1])
    if len(track) < 3:
        return Polygon()
    if Polygon(track).is_valid:
        return Polygon(track)
    lap = _first_lap(track)
    return _wound_land(track if lap is None else lap)


def land_inside_line(line: Floats) -> Shape:
    """Return the land that a line goes around, or an empty shape if it does not close."""
    gap = np.linalg.norm(line[-1] - line[0])
    if gap == 0:
        return land_inside(line)
    track = _smoothed(line)
    lap = _first_lap(track)
    if lap is not None:
        return _wound_land(lap)
    if gap <= min(_MAX_GAP, _MAX_GAP_SHARE * LineString(track).length):
        return _wound_land(track)
    for direction in (track, track[::-1]):
        lap = _first_lap(direction, _MAX_APPROACH_SHARE)
        if lap is not None:
            return _wound_land(lap)
    return Polygon()


def faces_between(lines: list[Floats], neighbours: list[Shape]) -> list[Shape]:
    """Return the pieces of land that open lines enclose, alone or with neighbouring land."""
    if not lines:
        return []
    tracks = [LineString(_smoothed(line)) for line in lines]
    ends = np.array([line[[0, -1]] for line in lines]).reshape(-1, 2)
    # Ends that were meant to meet may miss each other by a little. Two logs may miss by more, so
    # two ends that meet nothing else are linked if each is the other's nearest.
    tree = cKDTree(ends)
    pairs = tree.query_pairs(shapes.HAIR_GAP)
    distance, nearest = (column[:, 1] for column in tree.query(ends, 2))
    is_mutual = nearest[nearest] == np.arange(len(ends))
    is_gap = is_mutual & (distance > shapes.HAIR_GAP) & (distance <= _TRACK_WIDTH)
    pairs |= {(end, int(nearest[end])) for end in np.flatnonzero(is_gap).tolist()}
    links = [LineString(ends[list(pair)]) for pair in sorted(pairs)]
    edges = [land.boundary for land in neighbours]
    network = shapes.union(tracks + edges + [link for link in links if link.length])
    faces = polygonize(shapes.parts(network, "LineString"))
    taken = shapes.union(neighbours)
    large = [face for face in faces if face.area > _MIN_LOOP_AREA]
    return [face for face in large if not taken.contains(face.representative_point())]


def _smoothed(track: Floats) -> Floats:
    """Return a track without its GPS jitter, and thinned if it is dense."""
    if len(track) < _MIN_DENSE_VERTICES:
        return track
    steps = np.linalg.norm(np.diff(track, axis=0), axis=1)
    if np.median(steps) < _MAX_LOGGED_STEP:
        straightened = without_jitter(Lines.of([track])).xy
        if 2 < len(straightened) < len(track):
            track = _centred(straightened, track)
    return thinned(track)


def _centred(corners: Floats, track: Floats) -> Floats:
    """Move the corners of a straightened track so that each leg runs midway through its fixes.

    The corners are fixes themselves, and tend to be the noisiest, which would tilt the field's
    edges. A straight line is fitted to each leg, and each corner goes to where its two lines meet.
    """
    index = np.flatnonzero(np.isin(shapes.as_points(track), shapes.as_points(corners)))
    if len(index) != len(corners):
        return corners
    # Each leg asks its two corners to lie on its line. A weak pull holds each corner to its fix.
    stiffness = np.tile(_CORNER_PULL * np.eye(2), (len(corners), 1, 1))
    force = np.zeros((len(corners), 2))
    for leg in range(len(corners) - 1):
        fixes = track[index[leg] : index[leg + 1] + 1]
        if len(fixes) < _MIN_FIXES_TO_FIT:
            continue
        middle = fixes.mean(axis=0)
        _, axes = np.linalg.eigh(np.cov((fixes - middle).T))
        across = np.outer(axes[:, 0], axes[:, 0])  # This keeps the part that is across the line.
        for corner in (leg, leg + 1):
            stiffness[corner] += across
            force[corner] += across @ (middle - corners[corner])
    return corners + np.linalg.solve(stiffness, force[:, :, None])[:, :, 0]


def _first_lap(track: Floats, stray_share: float = 0.0) -> Floats | None:
    """Return a track up to where it is back at its start, if it only repeats itself after that.

    The rest of the track may leave the lap for `stray_share` of the lap's length.
    """
    start = Point(track[0])
    has_left = np.linalg.norm(track - track[0], axis=1) > _MIN_LAP_SIZE
    if not has_left.any():
        return None
    for vertex in range(int(has_left.argmax()), len(track) - 1):
        step = LineString(track[vertex : vertex + 2])
        if step.distance(start) > _TRACK_WIDTH:
            continue
        nearest = step.interpolate(step.project(start))
        lap = np.vstack([track[: vertex + 1], nearest.coords[0]])
        rest = LineString(np.vstack([nearest.coords[0], track[vertex + 1 :]]))
        ring = LineString(np.vstack([lap, lap[:1]]))
        stray_length = rest.difference(ring.buffer(_TRACK_WIDTH)).length if rest.length else 0
        if stray_length <= stray_share * ring.length:
            return lap
    return None


def _wound_land(track: Floats) -> Shape:
    """Return the land around which a track winds, once it is closed by a straight line."""
    ring = np.vstack([track, track[:1]])
    crossed = shapes.union([LineString(ring)])  # This cuts it wherever it crosses itself.
    faces = polygonize(shapes.parts(crossed, "LineString"))
    land = [face for face in faces if face.area < _MIN_LOOP_AREA or _winds_around(ring, face)]
    pieces = shapes.parts(shapes.union(land), "Polygon")
    return shapes.union([piece for piece in pieces if piece.area >= _MIN_LOOP_AREA])


def _winds_around(ring: Floats, face: Shape) -> bool:
    """Return whether a ring makes at least one whole turn, as seen from inside a face."""
    sight = shapes.as_points(ring) - shapes.vertices_of(face.representative_point())[0]
    total_turn = np.angle(sight[1:] / sight[:-1]).sum()
    return bool(abs(total_turn) > np.pi)
