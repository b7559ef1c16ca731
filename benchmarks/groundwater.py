"""The water table and the days to drain, against MODFLOW 6 on the same grid.

The field is 800 by 500 m and level. Its drains are ideal, 20 m apart but for some gaps.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import layouts
import modflow
import numpy as np
from comparing import judge, seconds, side_by_side, timed
from scipy.ndimage import gaussian_filter
from shapely.geometry import Point

CASES = json.loads((Path(__file__).parents[1] / "tests" / "data" / "water.json").read_text())
WIDTH, HEIGHT, CELL, GROUND, LEVEL, K = 800, 500, 4, 100, 99, 0.6


def _drains(west: float = 0) -> Iterator[layouts.Drain]:
    for x in range(10, WIDTH, 20):
        if x % 200 not in (70, 90):
            yield 1000, [(west + x, HEIGHT - 50 * (x % 200 > 140)), (west + x, 0)]


def _ours(folder: Path, count: int) -> dict[str, Any]:
    wests = [(WIDTH + 100) * n for n in range(count)]
    site = layouts.write_site(
        folder, [d for west in wests for d in _drains(west)], lambda x, y: GROUND
    )
    fields = layouts.write_boxes(folder / "fields.gpkg", [(w, 0, w + WIDTH, HEIGHT) for w in wests])
    ideal = {
        "ENTRY_RADIUS": 1,
        "DEPTH": 2.1,
        "BARRIER_DEPTH": 0.9,
        "OUTLET_LEVEL": LEVEL,
        "DIRECTION": 1,
    }
    rasters = {name: str(folder / f"{name}.tif") for name in ("WATER_DEPTH", "DAYS")}
    return site | ideal | rasters | {"GROUNDWATER": None, "K": K, "SPACING": 20, "FIELDS": fields}


def _meets_the_cases(folder: Path, steps: Any) -> bool:
    """Whether MODFLOW, on 1 m cells, gives the days of the tests' cases as closely as they ask."""
    for case in CASES.values():
        fall = modflow.ground_of(case, 1) - modflow.solve(folder / "case", case, 1, steps)[1]
        for (x, y), truth in zip(case["probes"], case["expected"]["days"]):
            own = np.append(0, fall[:, y - 1 : y + 1, x - 1 : x + 1].mean(axis=(1, 2)))
            days = np.interp(
                case["target"], np.maximum.accumulate(own), np.append(0, np.cumsum(steps))
            )
            if truth and truth < 30 and abs(days - truth) > max(0.1 * truth, 0.2):
                return False
    return True


def _fewest_steps(folder: Path) -> Any:
    """For 60 days, growing by any of a few factors."""
    for count in range(12, 200, 2):
        for growth in (1.1, 1.15, 1.2, 1.3):
            steps = growth ** np.arange(count)
            if _meets_the_cases(folder, 60 * steps / steps.sum()):
                return 60 * steps / steps.sum()
    raise RuntimeError("MODFLOW does not meet its own cases")


def _rough(x: Any, y: Any) -> Any:
    """A gentle slope with bumps and hollows of about 0.1 m, on cells of 2 m."""
    bumps = gaussian_filter(np.random.default_rng(0).normal(size=x.shape), 3, mode="wrap")
    return GROUND + 0.002 * (x + y) + 0.12 * bumps / bumps.std()


def _rough_field(folder: Path, hectares: float) -> dict[str, Any]:
    """Lay out one square field on rough ground, and return the parameters for its water table."""
    folder.mkdir()
    side = 100 * np.sqrt(hectares)
    land = {
        "DEM": layouts.write_raster(folder / "dem.tif", _rough, (-40, -40), (side + 40,) * 2, 2),
        "FIELDS": layouts.write_boxes(folder / "field.gpkg", [(0, 0, side, side)]),
        "K": 0.4,
    }
    drains = str(folder / "drains.gpkg")
    outlet = layouts.write_shapes(folder / "outlet.gpkg", [Point(0, 0)])
    pattern = {"OUTLETS": outlet, "SPACING": 18, "PATTERN": 1, "BEARING": 0, "OUTPUT": drains}
    timed("subdrain:layoutfield", land | pattern)
    rasters = {name: str(folder / f"{name}.tif") for name in ("WATER_DEPTH", "DAYS")}
    layers = {name: str(folder / f"{name}.gpkg") for name in ("WET_AREAS", "HOLLOWS", "OUTPUT")}
    return land | rasters | layers | {"INPUT": drains}


def one_large_field(folder: Path) -> None:
    """Compare one field of 250 ha with one of 25 ha, with all the maps and layers."""
    small, large = side_by_side(
        ("subdrain:watertable", _rough_field(folder / "small", 25)),
        ("subdrain:watertable", _rough_field(folder / "large", 250)),
        repeats=3,
    )
    ratio = large["seconds"] / small["seconds"]
    judge("one field ten times as large, water table", ratio, seconds(large, small), most=12)
    judge("one field of 250 ha, peak memory in GB", large["peak"] / 1024, most=1.5)


def water_table(folder: Path) -> None:
    field = CASES["gap"] | {"size": (WIDTH, HEIGHT), "drains": [ends for _, ends in _drains()]}
    steps = _fewest_steps(folder)
    heads = modflow.solve(folder / "fall", field, CELL, steps)[1]
    needed = steps[: int((heads.max(axis=(1, 2)) > GROUND - field["target"]).sum()) + 1]
    one, ten = _ours(folder / "one", 1), _ours(folder / "ten", 10)
    small, large = side_by_side(
        ("subdrain:watertable", one), ("subdrain:watertable", ten), repeats=3
    )

    rounds = [
        (
            sum(modflow.solve(folder / "timed", field, CELL, own)[0] for own in ((), needed)),
            timed("subdrain:watertable", one)["seconds"],
        )
        for _ in range(15)
    ]
    theirs, ours = (median(column) for column in zip(*rounds))
    detail = f"{ours:.2f} s against {theirs:.2f} s in {len(needed)} of {len(steps)} steps"
    judge("the whole algorithm, times as fast as MODFLOW 6", theirs / ours, detail, least=2)
    judge("40 ha of water table, peak memory in GB", small["peak"] / 1024, most=1.5)
    judge(
        "ten times the fields, water table",
        large["seconds"] / small["seconds"],
        seconds(large, small),
        12,
    )
