"""A layout judged by its geometry and the DEM alone, with none of the project's code."""

import heapq
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from matplotlib.path import Path
from osgeo import gdal, ogr
from scipy.ndimage import map_coordinates
from scipy.spatial import cKDTree
from shapely import wkt
from shapely.geometry import LineString, MultiPoint, Point
from shapely.ops import unary_union

from support.layers import rows_of

GRADE, COVER, DEPTH = 0.001, 0.7, 1.8
BANK = 8  # m from a ditch's line, in which no cover is wanted


def shapes_in(path):
    source = ogr.Open(path) if path else None
    rows = source.GetLayer(0) if path else ()
    return [wkt.loads(row.geometry().ExportToWkt()) for row in rows if row.geometry()]


def ground_of(path):
    raster = gdal.Open(path)
    cells, (west, dx, _, north, _, dy) = (
        raster.ReadRaster(buf_type=gdal.GDT_Float64),
        raster.GetGeoTransform(),
    )
    cells = np.frombuffer(cells).reshape(raster.RasterYSize, -1)
    cells = np.where(cells == raster.GetRasterBand(1).GetNoDataValue(), np.nan, cells)
    return lambda xy: map_coordinates(
        cells,
        [(xy[:, 1] - north) / dy - 0.5, (xy[:, 0] - west) / dx - 0.5],
        order=1,
        mode="nearest",
    )


def vertices(row):
    return np.array([(v.x(), v.y(), v.z()) for v in row["geometry"].vertices()])


def every_metre(xyz):
    along = np.append(0, np.cumsum(np.hypot(*np.diff(xyz[:, :2], axis=0).T)))
    places = np.linspace(0, along[-1], int(along[-1]) + 2)
    return np.column_stack([np.interp(places, along, column) for column in xyz.T])


@dataclass
class Verdict:
    served: float  # of the field
    served_soundly: float  # by pipe that keeps cover and depth within 5 cm, down to its outlet
    of_the_bound: float  # the share of the land that any pipe could reach
    pipe: float  # against served area over spacing
    within_limits: float  # of the length
    minimum_grade: float
    crossings: int
    perforated_outside: float
    cost: float  # as the layouts' reports count it, in metres of the smallest pipe


class Judge:
    def __init__(self, values):
        self.values, self.spacing = values, values["SPACING"]
        self.ground, self.field = ground_of(values["DEM"]), unary_union(shapes_in(values["FIELDS"]))
        self.ditches = shapes_in(values.get("DITCHES"))
        self.exits = [np.array(shape.coords)[:, :2] for shape in shapes_in(values.get("OUTLETS"))]
        self.exits += [every_metre(np.array(ditch.coords)) for ditch in self.ditches]
        west, south, east, north = (
            unary_union([self.field, *map(MultiPoint, self.exits)]).buffer(4).bounds
        )
        x, y = np.meshgrid(np.arange(west + 0.3, east, 2.7), np.arange(south + 0.3, north, 2.7))
        self.shape, self.cells = x.shape, np.column_stack([x.ravel(), y.ravel()])
        # Land is counted at one random place in each cell, as a grid would miss thin strips.
        self.places = self.cells + np.random.default_rng(0).uniform(-1.35, 1.35, self.cells.shape)
        self.inside = np.zeros(len(self.cells), bool)
        for part in getattr(self.field, "geoms", [self.field]):
            for ring in (part.exterior, *part.interiors):
                self.inside ^= Path(np.array(ring.coords)).contains_points(self.places)
        self._to_field = min(self.field.distance(Point(xy)) for xy in np.concatenate(self.exits))
        self.reached = self._bound() & self.inside

    def _bound(self):
        """Spread the lowest feasible invert from the outlets, in order of level."""
        ground, width = self.ground(self.cells), self.shape[1]
        away = cKDTree(np.concatenate(self.exits)).query(self.cells)[0]
        start = self.values.get("DITCH_LEVEL", -np.inf) + 0.15
        roof = np.where(away < BANK * bool(self.ditches), np.inf, ground - COVER - 0.05).tolist()
        floor, passable = (
            (ground - DEPTH).tolist(),
            (self.inside | (away < 12 + self._to_field)).tolist(),
        )
        heap = sorted(
            (max(start, floor[c]), c)
            for c in np.flatnonzero((away < 3) & np.isfinite(ground)).tolist()
        )
        steps = [
            (a * width + b, GRADE * 2.7 * np.hypot(a, b)) for a in (-1, 0, 1) for b in (-1, 0, 1)
        ]
        done = set()
        while heap:
            level, cell = heapq.heappop(heap)
            if cell not in done and level <= roof[cell]:
                done.add(cell)
                for step, rise in steps:
                    other = cell + step
                    if 0 <= other < len(floor) and passable[other] and other not in done:
                        heapq.heappush(heap, (max(level + rise, floor[other]), other))
        return np.isin(np.arange(len(floor)), list(done))

    def __call__(self, layer):
        rows = [row for row in rows_of(layer) if row["sd_d_mm"]]
        corners = [vertices(row) for row in rows]
        points = [every_metre(xyz) for xyz in corners]
        own = np.repeat(np.arange(len(rows)), [len(p) for p in points])
        xyz, lines = np.concatenate(points), [LineString(c[:, :2]) for c in corners]
        diameter, perforated = (
            np.array([row[name] for row in rows]) for name in ("sd_d_mm", "sd_perf")
        )
        depth = self.ground(xyz) - xyz[:, 2]
        lacking = COVER + diameter[own] / 1000 - depth
        if self.ditches:
            lacking *= cKDTree(np.concatenate(self.exits)).query(xyz[:, :2])[0] > BANK
        breach = np.maximum(lacking, depth - DEPTH)

        def near(chosen):
            index = cKDTree(xyz[chosen & (perforated[own] == 1), :2])
            return self.inside & (
                index.query(self.places, distance_upper_bound=99)[0] <= 0.75 * self.spacing
            )

        served, length = near(own >= 0), np.array([line.length for line in lines])
        share, roomy = served.sum() / self.inside.sum(), self.field.buffer(0.05)
        legs = np.concatenate([np.diff(c, axis=0) for c in corners])
        legs = legs[np.hypot(*legs[:, :2].T) > 0.05]
        cores = [
            LineString(every_metre(c[:, :2])[1:-1]) if m > 3 else None
            for c, m in zip(corners, length)
        ]
        cores = [(core, core.bounds) for core in cores if core]
        outlets = len({row["sd_net"] for row in rows})
        ends = cKDTree([c[-1, :2] for c in corners])
        tops = (ends.query([c[0, :2] for c in corners])[0] > 0.01).sum()
        return Verdict(
            share,
            near(_drains_freely(xyz, own, breach < 0.05)).sum() / self.inside.sum(),
            (served & self.reached).sum() / self.reached.sum(),
            length.sum() / (share * self.field.area / self.spacing),
            (breach <= 0.01).mean(),
            (-legs[:, 2] / np.hypot(*legs[:, :2].T)).min(),
            sum(
                _overlap(a, b) and one.intersects(other)
                for (one, a), (other, b) in combinations(cores, 2)
            ),
            sum(line.difference(roomy).length for line, holes in zip(lines, perforated) if holes),
            length @ (1 + diameter / 44) + 6 * (tops - outlets) + 30 * outlets,
        )


def _drains_freely(xyz, own, is_sound):
    """The points from which every point down to the outlet is sound. Lines are drawn downstream."""
    below, last = np.arange(len(own)) + 1, np.flatnonzero(np.diff(own, append=-1))
    for end, near in zip(last, cKDTree(xyz[:, :2]).query_ball_point(xyz[last, :2], 0.6)):
        below[end] = next(
            (other for other in near if own[other] != own[end] and other not in last), end
        )
    for _ in range(14):
        is_sound, below = is_sound & is_sound[below], below[below]
    return is_sound


def _overlap(one, other):
    return one[0] <= other[2] and other[0] <= one[2] and one[1] <= other[3] and other[1] <= one[3]
