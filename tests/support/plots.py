"""Rectangular plots with drains, as files for subdrain:watertable."""

from itertools import count

import numpy as np
from osgeo import gdal

from support.boundaries import polygon, turn
from support.judging import ground_of
from support.layers import SOUTH, WEST, line, point, run, write_raster, write_vector

RASTERS = ("WATER_DEPTH", "MIDWAY", "DAYS")
_numbers = count()


class Plot:
    """A rectangle with drains, as files."""

    def __init__(self, folder, size, drains, ground=lambda x, y: 100, bearing=0, **values):
        self.folder, self.bearing, (width, height) = folder, bearing, size
        self.rows = [
            {"name": f"d{n}", "wkt": line(*turn(points, bearing))}
            for n, points in enumerate(drains)
        ]
        ring = turn([(0, 0), (width, 0), (width, height), (0, height)], bearing)
        self.bounds = (*(np.min(ring, axis=0) // 2 * 2 - 20), *(np.max(ring, axis=0) // 2 * 2 + 20))
        self.values = {
            "FIELDS": self.vector([{"wkt": polygon(ring)}]),
            "DEM": self.raster(ground),
            **values,
        }

    def path(self, suffix):
        return self.folder / f"plot{next(_numbers)}{suffix}"

    def vector(self, rows, **options):
        return write_vector(self.path(".gpkg"), rows, **options)

    def raster(self, surface):
        return write_raster(self.path(".tif"), surface, self.bounds, 2, gdal.GDT_Float64)

    def run(self, *rasters, **changes):
        files = {name: str(self.path(".tif")) for name in rasters or RASTERS[:1]}
        drains = {"INPUT": self.vector(self.rows)} if self.rows else {}
        areas = {"WET_AREAS": "memory:", "HOLLOWS": "memory:"}
        return run("watertable", drains | areas | files | self.values | changes)

    def at(self, raster, places):
        return ground_of(raster)(np.array(turn(places, self.bearing)) + (WEST, SOUTH))


def cells(path):
    raster = gdal.Open(path)
    values = np.frombuffer(raster.ReadRaster(buf_type=gdal.GDT_Float64))
    return values[values != -9999]


def parallel(folder, spacing=20, bearing=0, **values):
    """Wide, level drains that stand full at 99 m, with their inverts at 98.6 m."""
    drains = [[((n + 0.5) * spacing, 6 * spacing), ((n + 0.5) * spacing, 0)] for n in range(6)]
    ideal = {"DEPTH": 1.4, "OUTLET_LEVEL": 99, "DIAMETER": 300, "DIRECTION": 1, "SPACING": spacing}
    return Plot(folder, (6 * spacing, 6 * spacing), drains, bearing=bearing, **(ideal | values))


def comb(folder, main=200, ground=lambda x, y: 100 + 0.002 * x + 0.003 * y, **values):
    drains = [[(150, 10), (0, 10)], *([(x, 150), (x, 10)] for x in range(10, 151, 20))]
    plot = Plot(folder, (160, 160), drains, ground, DIAMETER_FIELD="d", K=0.8, **values)
    for number, row in enumerate(plot.rows):
        row["d"] = 80.0 if number else float(main)
    plot.values["OUTLETS"] = plot.vector([{"wkt": point(0, 10)}])
    return plot


def balance(result):
    """The recharge, drains, runoff, ditches and edge of the log, in l/s."""
    (text,) = (line for line in result.log.lines if line.startswith("Water balance"))
    return [float(word) for word in text.rstrip(".").split() if word[-1].isdigit()]
