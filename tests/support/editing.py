"""Edits that a planner makes to a finished design, and a judge of whether they harm it.

The judge uses the lines and the DEM alone, and none of Subdrain's code. A design is a list of rows.
Each has its attributes, and its vertices in local coordinates as an array (n, 3) under "xyz".
"""

import numpy as np
from osgeo import gdal
from scipy.ndimage import map_coordinates
from shapely.geometry import LineString, Point

from support.layers import SOUTH, WEST, line, rows_of

SIZES = {"65": 58.0, "80": 71.5, "100": 91.0, "160": 144.0, "200": 182.0}
SNAP, COVER, DEPTH = 0.5, 0.7, 1.8


def editable(path):
    rows = rows_of(path)
    for row in rows:
        geometry = row.pop("geometry")  # Its vertices are only valid while it is alive.
        vertices = [(v.x() - WEST, v.y() - SOUTH, v.z()) for v in geometry.vertices()]
        row["xyz"] = np.array(vertices)
        row.pop("fid", None)
    return rows


def saved(field, rows, suffix=".gpkg"):
    written = [row | {"wkt": line(*row["xyz"].tolist())} for row in rows]
    return field.vector([{k: v for k, v in row.items() if k != "xyz"} for row in written], suffix)


def chainages(xyz):
    return np.append(0, np.cumsum(np.hypot(*np.diff(xyz[:, :2], axis=0).T)))


def at(xyz, chainage):
    return np.column_stack([np.interp(chainage, chainages(xyz), column) for column in xyz.T])


def split(row, share):
    along = chainages(row["xyz"])
    cut = share * along[-1]
    middle = at(row["xyz"], [cut])
    upper = np.vstack([row["xyz"][along < cut - 0.01], middle])
    lower = np.vstack([middle, row["xyz"][along > cut + 0.01]])
    return [row | {"xyz": upper}, row | {"xyz": lower}]


def random_edit(rng, rows, kind):
    """Return the rows with one of them edited. Half of the edits are to the main."""
    mains = [number for number, row in enumerate(rows) if row["name"] == "main"]
    number = rng.choice(mains) if mains and rng.random() < 0.5 else rng.integers(len(rows))
    row = rows[number]
    xyz = row["xyz"].copy()
    shift = [rng.choice([-1, 1]) * rng.choice([0.1, 4, 9]), rng.choice([0, 0, -4, 6]), 0]
    size = rng.choice(list(SIZES))
    if kind == "z":
        xyz[rng.integers(len(xyz)), 2] += rng.choice([-1.2, -0.3, -0.003, 0.003, 0.4, 2])
    new_rows = {
        "delete": [],
        "move": [row | {"xyz": xyz + shift}],
        "reverse": [row | {"xyz": xyz[::-1]}],
        "split": split(row, rng.uniform(0.1, 0.9)),
        "paste": [row, row | {"xyz": xyz + [rng.choice([-9, -5, 5, 9]), rng.choice([0, 0, 5]), 0]}],
        "z": [row | {"xyz": xyz}],
        "size": [row | [{"sd_dn": str(size)}, {"sd_d_mm": SIZES[size]}][rng.integers(2)]],
    }[kind]
    return rows[:number] + new_rows + rows[number + 1 :]


class Judge:
    """Says whether an edited design is "harmful", "harmless", or too close to a limit to tell.

    The outlet is at (0, 0). No cover is needed west of `bank`, in the side of the ditch.
    """

    def __init__(self, dem, original, water_level, bank):
        raster = gdal.Open(dem)
        self.west, self.cell, _, self.north, _, _ = raster.GetGeoTransform()
        data = raster.ReadRaster(buf_type=gdal.GDT_Float64)
        self.ground = np.frombuffer(data).reshape(raster.RasterYSize, -1)
        self.original, self.water_level, self.bank = original, water_level, bank
        self.designed = {row["sd_sized"]: (row["sd_dn"], row["sd_d_mm"]) for row in original}

    def verdict(self, rows):
        plans = [LineString(row["xyz"][:, :2]) for row in rows]
        if any(lies_along(one, other) for one in plans for other in plans if one is not other):
            return "unclear"
        ways = self.ways_out(rows, plans)
        if len(ways) < len(rows):
            return "harmful"
        if any(crosses(one, other) for one in plans for other in plans if one is not other):
            return "unclear"
        # Each excess comes with the margin beyond which it is certainly harm.
        excesses = [
            each for number, way in ways.items() for each in self.excesses(rows[number], *way)
        ]
        if any(excess > margin for excess, margin in excesses):
            return "harmful"
        return "harmless" if all(excess < 0.004 for excess, _ in excesses) else "unclear"

    def ways_out(self, rows, plans):
        """Return each connected line's vertices down the flow, and the level that it must clear."""
        ways = {}
        for number, row in enumerate(rows):
            for xyz in (row["xyz"], row["xyz"][::-1]):
                if np.hypot(*xyz[-1, :2]) < SNAP:
                    ways[number] = (xyz, self.water_level)
        waiting = list(ways)
        while waiting:
            main = waiting.pop(0)
            for number in set(range(len(rows))) - set(ways):
                for xyz in (rows[number]["xyz"], rows[number]["xyz"][::-1]):
                    end = Point(xyz[-1, :2])
                    if plans[main].distance(end) <= SNAP:
                        entry = at(rows[main]["xyz"], [plans[main].project(end)])[0, 2]
                        ways[number] = (xyz, entry)
                        waiting.append(number)
        return ways

    def excesses(self, row, xyz, level_ahead):
        yield np.maximum(np.diff(xyz[:, 2]), 0).sum(), 0.02
        yield level_ahead - xyz[-1, 2], 0.04
        name, diameter = self.designed[row["sd_sized"]]
        if row["sd_dn"] != name and row["sd_d_mm"] != diameter:
            yield float(SIZES[row["sd_dn"]] != row["sd_d_mm"]), 0.5
        used = SIZES[row["sd_dn"]] if row["sd_dn"] != name else row["sd_d_mm"]
        if used <= diameter and self.is_as_designed(xyz):
            return
        x, y, z = at(xyz, np.arange(0, chainages(xyz)[-1], 0.5)).T
        place = [
            (self.north - SOUTH - y) / self.cell - 0.5,
            (x + WEST - self.west) / self.cell - 0.5,
        ]
        depth = (map_coordinates(self.ground, place, order=1) - z)[x > self.bank]
        yield COVER - (depth.min(initial=9) - used / 1000), 0.15
        yield depth.max(initial=0) - DEPTH, 0.15

    def is_as_designed(self, xyz):
        for row in self.original:
            plan = LineString(row["xyz"][:, :2])
            nearest = at(row["xyz"], [plan.project(Point(vertex[:2])) for vertex in xyz])
            if np.abs(nearest - xyz).max() < 1e-4:
                return True
        return False


def lies_along(one, other):
    """A line that is pasted onto another is neither a copy nor a pipe of its own."""
    return one.intersection(other.buffer(SNAP)).length > 4 * SNAP


def crosses(one, other):
    """Whether two lines cross away from their ends. Their levels decide if that does harm."""
    ends = one.boundary.union(other.boundary)
    return one.crosses(other) and one.intersection(other).distance(ends) > SNAP
