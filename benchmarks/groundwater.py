"""The water table and the days to drain, against MODFLOW 6 on the same grid.

The field is 800 by 500 m and level. Its drains are ideal, 20 m apart but for some gaps.
"""

from __future__ import annotations

import json
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import layouts
import modflow
import numpy as np
import rivals
from comparing import judge, seconds, side_by_side
from osgeo import ogr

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


def _core_seconds(values: dict[str, Any]) -> float:
    """From the joined drains and the open DEM to the steady state and the days."""
    rivals.start()
    from qgis.core import QgsProcessingContext, QgsProcessingFeedback

    from subdrain.hydraulics.groundwater.fields import build_field, separate, spacings
    from subdrain.hydraulics.groundwater.water_table import WaterTable
    from subdrain.processing_algorithms.parameters.inputs import Inputs
    from subdrain.processing_algorithms.reading.conditions import read_conditions
    from subdrain.processing_algorithms.reading.layout import read_layout
    from subdrain.processing_algorithms.water_table import FindWaterTable

    layout = read_layout(
        Inputs(FindWaterTable().create(), values, QgsProcessingContext(), QgsProcessingFeedback())
    )
    site = layout.site(water_needed=False)
    intake = spacings(site)
    conditions, begin = read_conditions(layout, site, intake), time.perf_counter()
    for land, networks in separate(conditions.land, site, intake):
        if field := build_field(land, networks, site, intake, conditions):
            WaterTable(field, conditions).recession()
    return time.perf_counter() - begin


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
            _core_seconds(one),
        )
        for _ in range(7)
    ]
    theirs, ours = (median(column) for column in zip(*rounds))
    detail = (
        f"{ours:.2f} s against {theirs:.2f} s in {len(needed)} of {len(steps)} steps; the whole "
        f"algorithm takes {small['seconds']:.2f} s"
    )
    judge("times as fast as MODFLOW 6", theirs / ours, detail, least=2)
    judge("40 ha of water table, peak memory in GB", small["peak"] / 1024, most=1.5)
    judge(
        "ten times the fields, water table",
        large["seconds"] / small["seconds"],
        seconds(large, small),
        12,
    )
