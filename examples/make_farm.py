"""Writes the synthetic example farm into examples/farm. Run it with the Python that has QGIS."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, osr

FOLDER = Path(__file__).with_name("farm")
EPSG, WEST, SOUTH = 32635, 500_000, 5_700_000
WIDTH, HEIGHT, CELL = 900, 480, 10
DITCH = [(5, 150), (5, 14), (640, 14)]  # the three drawn mains end within 10 m of it


def ground(x: Any, y: Any) -> Any:
    """Rolling land that falls to a ditch in the south-west, with a knoll and a wet hollow."""
    roll = 0.06 * np.sin(x / 60) * np.sin(y / 75)
    knoll = 1.5 * np.exp(-((x - 850) ** 2 + (y - 330) ** 2) / 120**2)
    hollow = 0.75 * np.exp(-((x - 470) ** 2) / 28**2 - (y - 250) ** 2 / 70**2)
    return 150 + 0.0022 * x + 0.0035 * y + roll + knoll - hollow


def water_table(x: Any, y: Any) -> Any:
    """It slopes less than the land, and so lies deeper uphill."""
    return np.minimum(149.72 + 0.0019 * x + 0.0029 * y, ground(x, y) - 0.05)


def drains() -> list[tuple[dict[str, Any], Any]]:
    """Three networks: one with too narrow a main, a herringbone, and one up the knoll."""
    found: list[tuple[str, float, float, Any]] = [
        ("West main, lower", 115, 0.6, [(130, 40), (10, 40)]),
        ("West main, upper", 91, 0.6, [(250, 40), (130, 40)]),
        ("Middle main", 144, 0.4, [(390, 400), (390, 20)]),
        ("East main", 91, 0.25, [(850, 260), (850, 200), (640, 200), (600, 20)]),
    ]
    for n, x in enumerate(range(50, 251, 20), 1):
        points = [(x, 360), (x, 40)]
        found.append((f"West {n}", 71.5, 0.6, points[::-1] if n in (4, 9) else points))
    for n, y in enumerate(range(70, 371, 30), 1):
        found.append((f"Middle left {n}", 58, 0.4, [(320, y + 100), (390, y)]))
        found.append((f"Middle right {n}", 58, 0.4, [(475, y + 40), (390.3, y)]))
    for n, x in enumerate(range(660, 821, 32), 1):
        found.append((f"East {n}", 71.5, 0.25, [(x, 340), (x, 200)]))
    found.append(("East 7", 58, 0.25, [(850, 330), (850, 260)]))
    return [({"name": name, "d_mm": d, "k": k}, points) for name, d, k, points in found]


def write_vector(name: str, kind: str, rows: list[tuple[dict[str, Any], Any]]) -> None:
    features = []
    for properties, points in rows:
        placed = [[WEST + x, SOUTH + y] for x, y in points]
        geometry = {"type": kind, "coordinates": [placed] if kind == "Polygon" else placed}
        features.append(
            json.dumps({"type": "Feature", "properties": properties, "geometry": geometry})
        )
    crs = json.dumps({"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{EPSG}"}})
    body = ",\n".join(features)
    (FOLDER / name).write_text(
        f'{{"type": "FeatureCollection", "crs": {crs}, "features": [\n{body}\n]}}\n'
    )


def write_raster(name: str, surface: Any) -> None:
    x, y = np.meshgrid(np.arange(CELL / 2, WIDTH, CELL), np.arange(HEIGHT - CELL / 2, 0, -CELL))
    options = ["COMPRESS=DEFLATE", "PREDICTOR=3"]
    raster = gdal.GetDriverByName("GTiff").Create(
        str(FOLDER / name), *x.shape[::-1], 1, gdal.GDT_Float32, options
    )
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(EPSG)
    raster.SetSpatialRef(crs)
    raster.SetGeoTransform((WEST, CELL, 0, SOUTH + HEIGHT, 0, -CELL))
    raster.WriteRaster(0, 0, *x.shape[::-1], surface(x, y).astype("f4").tobytes())


def main() -> None:
    gdal.UseExceptions()
    FOLDER.mkdir(exist_ok=True)
    write_raster("dem.tif", ground)
    write_raster("groundwater.tif", water_table)
    write_vector("drains.geojson", "LineString", drains())
    soils = (("Sandy loam", 0.6, 0, 270), ("Loam", 0.4, 270, 560), ("Clay loam", 0.25, 560, WIDTH))
    strips = [
        ({"name": n, "k": k}, [(a, 0), (b, 0), (b, HEIGHT), (a, HEIGHT), (a, 0)])
        for n, k, a, b in soils
    ]
    write_vector("soils.geojson", "Polygon", strips)
    boundary = [(20, 20), (880, 20), (880, 380), (620, 380), (560, 450), (20, 450), (20, 20)]
    write_vector("boundary.geojson", "Polygon", [({"name": "Example farm"}, boundary)])
    write_vector("ditch.geojson", "LineString", [({"name": "Ditch", "level": 148.4}, DITCH)])
    intakes = [
        ({"name": f"Intake of {n} m"}, [(x, 0), (x, -n)])
        for x, n in ((100, 15), (200, 25), (300, 35))
    ]
    write_vector("intakes.geojson", "LineString", intakes)


if __name__ == "__main__":
    main()
