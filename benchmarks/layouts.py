"""Synthetic districts for the benchmarks."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr, osr
from shapely.affinity import translate
from shapely.geometry import box

WEST, SOUTH, EPSG = 480_000, 5_700_000, 32635
Drain = tuple[float, list[tuple[float, float]]]  # diameter in mm, and vertices


def comb(
    x: float, y: float, laterals: int, main: float = 200, length: float = 200
) -> Iterator[Drain]:
    """A main that runs west to (x, y), with laterals from the north every 20 m."""
    yield main, [(x + 20 * (laterals + 1), y), (x, y)]
    for number in range(1, laterals + 1):
        yield 80, [(x + 20 * number, y + length), (x + 20 * number, y)]


def fields(drains: int) -> Iterator[Drain]:
    """Separate fields, each of a 1 km main and 49 laterals of 200 m."""
    across = int(np.ceil(np.sqrt(drains / 50 / 4)))
    for number in range(drains // 50):
        yield from comb(1050 * (number % across), 250 * (number // across), 49)


def one_network(drains: int, grows: bool = True) -> Iterator[Drain]:
    """The same fields, joined by a collector down each column and a trunk along the south.

    If the pipes do not grow with the district, 50,000 drains choke those that carry 5,000.
    """
    yield from fields(drains)
    across = int(np.ceil(np.sqrt(drains / 50 / 4)))
    top = 250 * ((drains // 50 - 1) // across)
    growth = (drains / 5000) ** (3 / 8) if grows else 1
    for column in range(across):
        yield 800 * growth, [(1050 * column, top), (1050 * column, -20)]
    yield 2000 * growth, [(1050 * (across - 1), -20), (-20, -20)]


def choked_network(drains: int) -> Iterator[Drain]:
    return one_network(drains, grows=False)


def chain(drains: int) -> Iterator[Drain]:
    """One pipe in pieces of 2 m, winding uphill in rows 20 m apart."""
    row, step = np.divmod(np.arange(drains + 1), 510)
    along = 2.0 * np.minimum(step, 500)
    x, y = np.where(row % 2, 1000 - along, along), 20 * row + 2.0 * np.maximum(step - 500, 0)
    points = list(zip(x.tolist(), y.tolist()))
    return ((400, [upper, lower]) for lower, upper in zip(points, points[1:]))


def logged(fields_count: int) -> Iterator[Drain]:
    """Fields as a GPS logs them: a fix every half metre, with 5 cm of jitter and a halt."""
    rng = np.random.default_rng(1)
    for diameter, (top, bottom) in fields(50 * fields_count):
        share = np.linspace(0, 1, int(2 * np.hypot(*np.subtract(top, bottom))))
        share = np.sort(np.append(share, np.full(40, 0.3)))[:, None]
        fixes = top + share * np.subtract(bottom, top)
        yield diameter, (fixes + rng.normal(0, 0.05, fixes.shape)).tolist()


def pasted(copies: int) -> Iterator[Drain]:
    """One field, pasted onto itself this many times."""
    for _ in range(copies):
        yield from comb(0, 0, 49)


def rolling(x: Any, y: Any) -> Any:
    return 100 + 0.003 * x + 0.004 * y + 0.15 * np.sin(x / 90) * np.sin(y / 70)


def write_raster(path: Path, surface: Any, low: Any, high: Any, cell: float = 10) -> str:
    x, y = np.meshgrid(np.arange(low[0], high[0], cell), np.arange(high[1], low[1], -cell))
    raster = gdal.GetDriverByName("GTiff").Create(
        str(path), *x.shape[::-1], 1, gdal.GDT_Float32, ["TILED=YES"]
    )
    raster.SetSpatialRef(crs())
    raster.SetGeoTransform(
        (WEST + low[0] - cell / 2, cell, 0, SOUTH + high[1] + cell / 2, 0, -cell)
    )
    raster.WriteRaster(0, 0, *x.shape[::-1], (surface(x, y) + 0 * x).astype("f4").tobytes())
    return str(path)


def crs() -> Any:
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(EPSG)
    return reference


def write_drains(path: Path, drains: Iterable[Drain]) -> str:
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = source.CreateLayer("drains", crs(), ogr.wkbLineString)
    layer.CreateField(ogr.FieldDefn("d_mm", ogr.OFTReal))
    layer.StartTransaction()
    for diameter, points in drains:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetField(0, diameter)
        wkb = (
            struct.pack("<BII", 1, 2, len(points))
            + np.add(points, (WEST, SOUTH), dtype="<f8").tobytes()
        )
        feature.SetGeometry(ogr.CreateGeometryFromWkb(wkb))
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return str(path)


def write_shapes(path: Path, shapes: list[Any], **columns: list[float]) -> str:
    """Write shapely geometries, whose coordinates start at the site's corner, and their numbers."""
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = source.CreateLayer(path.stem, crs())
    for name in columns:
        layer.CreateField(ogr.FieldDefn(name, ogr.OFTReal))
    for row, shape in enumerate(shapes):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(translate(shape, WEST, SOUTH).wkt))
        for name, values in columns.items():
            feature[name] = values[row]
        layer.CreateFeature(feature)
    return str(path)


def write_boxes(path: Path, boxes: list[tuple[float, ...]], **columns: list[float]) -> str:
    """Write rectangles, each given by its west, south, east and north, and their numbers."""
    return write_shapes(path, [box(*sides) for sides in boxes], **columns)


def write_site(
    folder: Path, drains: Iterable[Drain], ground: Any = rolling, water: Any = None
) -> dict[str, Any]:
    """Files for these drains, and the parameters that assess them."""
    folder.mkdir(parents=True)
    listed = list(drains)
    points = np.concatenate([points for _, points in listed])
    low, high = points.min(axis=0) - 20, points.max(axis=0) + 30
    return {
        "INPUT": write_drains(folder / "drains.gpkg", listed),
        "DEM": write_raster(folder / "dem.tif", ground, low, high),
        "GROUNDWATER": write_raster(
            folder / "water.tif", water or (lambda x, y: ground(x, y) - 0.5), low, high
        ),
        "DIAMETER_FIELD": "d_mm",
        "K": 0.5,
        "OUTPUT": str(folder / "out.gpkg"),
    }


def bounds(low: float, high: float) -> tuple[float, ...]:
    return WEST + low, SOUTH + low, WEST + high, SOUTH + high


def wiggle(vertices: int) -> Any:
    """A line of 1 km with this many vertices."""
    x = np.linspace(0, 1000, vertices)
    return np.column_stack([x, np.sin(x)])
