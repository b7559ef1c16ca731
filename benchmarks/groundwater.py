"""The water table and the days to drain, against MODFLOW 6 on the same grid.

The field is 800 by 500 m and level. Its drains are ideal, 20 m apart but for some gaps.
"""

from __future__ import annotations

import os
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import layouts
import numpy as np
from comparing import judge, seconds, side_by_side
from osgeo import gdal, ogr

WIDTH, HEIGHT, CELL, DAYS = 800, 500, 4, 30
GROUND, BASE, LEVEL, K, RECHARGE, POROSITY, TARGET = 100, 97, 99, 0.6, 0.007, 0.05, 0.5
PROBES = np.array([(20, 60), (60, 60), (80, 60), (120, 100), (160, 30), (170, 480)]) + (200, 0)


def _drains(west: float = 0) -> Iterator[layouts.Drain]:
    for x in range(10, WIDTH, 20):
        if x % 200 not in (70, 90):
            yield 1000, [(west + x, HEIGHT - 50 * (x % 200 > 140)), (west + x, 0)]


def _ours(folder: Path, count: int) -> dict[str, Any]:
    wests = [(WIDTH + 100) * n for n in range(count)]
    site = layouts.write_site(
        folder, [d for west in wests for d in _drains(west)], lambda x, y: GROUND
    )
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(folder / "fields.gpkg"))
    layer = source.CreateLayer("fields", layouts.crs())
    for west in wests:
        ring = np.array([(0, 0), (WIDTH, 0), (WIDTH, HEIGHT), (0, HEIGHT), (0, 0)]) + (
            layouts.WEST + west,
            layouts.SOUTH,
        )
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(
            ogr.CreateGeometryFromWkt(f"POLYGON (({','.join(f'{x} {y}' for x, y in ring)}))")
        )
        layer.CreateFeature(feature)
    ideal = {
        "ENTRY_RADIUS": 1,
        "DEPTH": 2.1,
        "BARRIER_DEPTH": 0.9,
        "OUTLET_LEVEL": LEVEL,
        "DIRECTION": 1,
    }
    rasters = {name: str(folder / f"{name}.tif") for name in ("WATER_DEPTH", "DAYS")}
    return (
        site
        | ideal
        | rasters
        | {"GROUNDWATER": None, "K": K, "SPACING": 20, "FIELDS": str(folder / "fields.gpkg")}
    )


def _modflow(folder: Path, steps: int, growth: float) -> tuple[float, Any]:
    """Its seconds, and its heads at every step. With no steps, the steady state."""
    folder.mkdir(exist_ok=True)
    rows, columns = HEIGHT // CELL, WIDTH // CELL
    sinks = [
        f"1 {row + 1} {int(x // CELL) + 1} {LEVEL} 1000"
        for _, ((x, top), _) in _drains()
        for row in range(int(top // CELL))
    ]
    if not steps:  # the surface takes what is left over
        sinks += [f"1 {r + 1} {c + 1} {GROUND} 1000" for r in range(rows) for c in range(columns)]

    def grid(**values: float) -> dict[str, str]:
        return {"GRIDDATA": "\n".join(f"{name}\nCONSTANT {v}" for name, v in values.items())}

    packages = {
        "dis": {"DIMENSIONS": f"NLAY 1\nNROW {rows}\nNCOL {columns}"}
        | grid(DELR=CELL, DELC=CELL, TOP=GROUND + 1, BOTM=BASE),
        "ic": grid(STRT=GROUND),
        "npf": grid(ICELLTYPE=1, K=K),
        "drn": {"DIMENSIONS": f"MAXBOUND {len(sinks)}", "PERIOD 1": "\n".join(sinks)},
        "oc": {"OPTIONS": "HEAD FILEOUT heads", "PERIOD 1": "SAVE HEAD ALL"},
    }
    if steps:
        packages["sto"] = grid(ICONVERT=1, SS=0, SY=POROSITY) | {"PERIOD 1": "TRANSIENT"}
    else:
        packages["rch"] = {"OPTIONS": "READASARRAYS", "PERIOD 1": f"RECHARGE\nCONSTANT {RECHARGE}"}
    files = packages | {
        "model": {
            "OPTIONS": "NEWTON",
            "PACKAGES": "\n".join(f"{name}6 {name}" for name in packages),
        },
        "tdis": {"DIMENSIONS": "NPER 1", "PERIODDATA": f"{DAYS} {max(steps, 1)} {growth}"},
        "ims": {
            "NONLINEAR": "OUTER_DVCLOSE 1e-3\nOUTER_MAXIMUM 200",
            "LINEAR": "INNER_MAXIMUM 100\nINNER_DVCLOSE 1e-3\nINNER_RCLOSE 0.1\nLINEAR_ACCELERATION BICGSTAB",
        },
        "mfsim.nam": {
            "TIMING": "TDIS6 tdis",
            "MODELS": "GWF6 model field",
            "EXCHANGES": "",
            "SOLUTIONGROUP 1": "IMS6 ims field",
        },
    }
    for name, blocks in files.items():
        text = "".join(
            f"BEGIN {key}\n{body}\nEND {key.split()[0]}\n"
            for key, body in ({"OPTIONS": ""} | blocks).items()
        )
        (folder / name).write_text(text)
    begin = time.perf_counter()
    subprocess.run([os.environ["SUBDRAIN_MF6"]], cwd=folder, check=True, capture_output=True)
    taken = time.perf_counter() - begin
    record = np.dtype(
        [("step", "2i4"), ("time", "2f8"), ("text", "S28"), ("head", "f8", (rows, columns))]
    )
    return taken, np.fromfile(folder / "heads", record)


def _days_at_probes(results: Any) -> Any:
    times, (x, y) = np.append(0, results["time"][:, 1]), (PROBES // CELL).T
    heads = (results["head"][:, y, x] + results["head"][:, y, (PROBES[:, 0] - 1) // CELL]) / 2
    return np.array([np.interp(TARGET, np.append(0, GROUND - own), times) for own in heads.T])


def _agree(days: Any, truth: Any) -> bool:
    return bool((np.abs(days - truth) <= np.maximum(0.1 * truth, 0.2)).all())


def water_table(folder: Path) -> None:
    truth = _days_at_probes(_modflow(folder / "fine", 300, 1.02)[1])
    steps, growth = next(
        (steps, growth)
        for steps in range(6, 100, 2)
        for growth in (1.1, 1.2, 1.3, 1.5)
        if _agree(_days_at_probes(_modflow(folder / "few", steps, growth)[1]), truth)
    )
    theirs = median(
        _modflow(folder / "steady", 0, 1)[0] + _modflow(folder / "few", steps, growth)[0]
        for _ in range(3)
    )
    one, ten = _ours(folder / "one", 1), _ours(folder / "ten", 10)
    small, large = side_by_side(
        ("subdrain:watertable", one), ("subdrain:watertable", ten), repeats=3
    )

    raster = gdal.Open(one["DAYS"])
    days = np.frombuffer(raster.ReadRaster(), "f4").reshape(raster.RasterYSize, -1)[::-1]
    days = (days[tuple((PROBES // CELL).T[::-1])] + days[tuple(((PROBES + 2) // CELL).T[::-1])]) / 2
    detail = (
        f"{small['seconds']:.2f} s against {theirs:.2f} s in {steps} steps; days {days.round(2)} "
        f"against {truth.round(2)} in 300"
    )
    judge("times as fast as MODFLOW 6", theirs / small["seconds"], detail, least=2)
    judge("40 ha of water table, peak memory in GB", small["peak"] / 1024, most=1.5)
    judge(
        "ten times the fields, water table",
        large["seconds"] / small["seconds"],
        seconds(large, small),
        12,
    )
