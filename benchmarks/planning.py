"""Laying out fields: how the layouts compare with plain combs, and how long they take.

Run by itself, it compares the fields whose parameters are in the JSON files that it is given.
"""

from __future__ import annotations

import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import rivals
import timed
from comparing import judge, seconds, side_by_side
from osgeo import ogr
from shapely.affinity import rotate
from shapely.geometry import LineString, Point

sys.path.append(str(Path(__file__).parents[1] / "tests"))  # for its fields and its judge
SEEDS = 3
EQUAL_LAND = 0.005


def _comb(field: Any, outlet: Any, ditch: Any, spacing: float, angle: float) -> Iterator[Any]:
    """Rows at this angle: into the ditch, or else into a straight main from the outlet."""
    centre = ditch.centroid if ditch else outlet
    area = rotate(field, -angle, centre)
    west, south, east, north = area.bounds
    inner, x = area.buffer(-0.49 * spacing, join_style=2), centre.x
    x += 0 if ditch else np.copysign(spacing / 2, area.centroid.x - x)
    main = rotate(ditch, -angle, centre) if ditch else LineString([(x, south - 1), (x, north + 1)])
    joints = []
    for y in np.arange(south + spacing / 2, north, spacing):
        row = LineString([(west - 50, y), (east + 50, y)])
        joint, inside = row.intersection(main), row.intersection(inner)
        if joint.geom_type != "Point" or inside.is_empty:
            continue
        for end, is_beyond in ((inside.bounds[0], -1), (inside.bounds[2], 1)):
            length = min(is_beyond * (end - joint.x), 300)
            if length > spacing:
                joints.append(y)
                yield rotate(
                    LineString([(joint.x + is_beyond * length, y), (joint.x, y)]), angle, centre
                )
    if not ditch and joints:
        yield rotate(LineString([(x, centre.y), centre]), angle, centre)
        for y in (min(joints), max(joints)):
            if (y - centre.y) * (1 if y == max(joints) else -1) > 1:
                yield rotate(LineString([(x, y), (x, centre.y)]), angle, centre)


def _write(path: Path, shapes: list[Any], like: str) -> str:
    model, source = ogr.Open(like), ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = source.CreateLayer("lines", model.GetLayer(0).GetSpatialRef())
    for shape in shapes:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkb(shape.wkb))
        layer.CreateFeature(feature)
    return str(path)


def compare(name: str, values: dict[str, Any], folder: Path) -> None:
    """Against 12 combs from each outlet, by the land that is served within the limits."""
    rivals.start()
    from support.judging import Judge

    referee, combs = Judge(values), []
    ours = referee(
        timed.run("subdrain:layoutfield", values | {"OUTPUT": str(folder / "ours.gpkg")})["OUTPUT"]
    )
    ditch = referee.ditches[0] if referee.ditches else None
    for number, outlet in enumerate([None] if ditch else [Point(xy[0]) for xy in referee.exits]):
        for angle in range(0, 180, 15):
            lines = list(_comb(referee.field, outlet, ditch, referee.spacing, angle))
            paths = [folder / f"{what}{number}-{angle}.gpkg" for what in ("comb", "outlet", "out")]
            comb = values | {"DRAINAGE_RATE": 7, "OUTPUT": str(paths[2])}
            comb |= {"INPUT": _write(paths[0], lines, values["FIELDS"])}
            comb |= {} if ditch else {"OUTLETS": _write(paths[1], [outlet], values["FIELDS"])}
            if lines and "error" not in (result := timed.run("subdrain:design", comb)):
                combs.append(referee(result["OUTPUT"]))
    most = max(comb.served_soundly for comb in combs)
    best = min((c for c in combs if c.served_soundly >= most - EQUAL_LAND), key=lambda c: c.cost)
    gain = ours.served_soundly - best.served_soundly
    cost = (ours.cost / ours.served_soundly) / (best.cost / best.served_soundly)
    wins = gain > 0 or gain >= -EQUAL_LAND and cost <= 1
    is_sound = not ours.crossings and ours.within_limits >= 0.98 and ours.pipe <= 1.35
    detail = (
        f"served {ours.served:.1%}, pipe {ours.pipe:.2f}, within limits {ours.within_limits:.2%}; "
        f"best comb {best.served_soundly:.1%}; cost a hectare against it {cost:.3f}"
    )
    judge(
        f"{name}, % of the bound", 100 * ours.of_the_bound * (wins and is_sound), detail, least=90
    )


def combs(folder: Path) -> None:
    rivals.start()
    from support import boundaries

    compare("rectangle", boundaries.rectangle(folder / "rectangle", 20), folder / "rectangle")
    for kind in boundaries.KINDS:
        for seed in range(SEEDS):
            own = folder / f"{kind}{seed}"
            compare(f"{kind} field {seed}", boundaries.seeded(own, kind, seed), own)


def _fields(folder: Path, count: int) -> dict[str, Any]:
    """Rolling fields of 25 ha in a row, each with its outlet."""
    rivals.start()
    from support import boundaries, layers

    ring, relief = (
        np.array([(0, 0), (625, 0), (625, 400), (0, 400)]),
        boundaries.waves(np.random.default_rng(1), 0.4, 220),
    )
    values = boundaries.files(
        folder,
        [[(0, 0), (700 * count, 400)]],
        lambda x, y: 100 + 0.004 * y + 0.003 * np.abs((x + 35) % 700 - 35) + relief(x % 700, y),
        [(700 * n, 0) for n in range(count)],
    )
    rows = [{"wkt": boundaries.polygon((ring + (700 * n, 0)).tolist())} for n in range(count)]
    fields = layers.write_vector(folder / "all.gpkg", rows)
    return values | {"FIELDS": fields, "OUTPUT": str(folder / "design.gpkg")}


def laying_out(folder: Path) -> None:
    one, ten = _fields(folder / "one", 1), _fields(folder / "ten", 10)
    again = {
        "INPUT": one["OUTPUT"],
        "DEM": one["DEM"],
        "DRAINAGE_RATE": 7,
        "OUTPUT": str(folder / "a.gpkg"),
    }
    small, assessed, large = side_by_side(
        ("subdrain:layoutfield", one),
        ("subdrain:assess", again),
        ("subdrain:layoutfield", ten),
        repeats=3,
    )
    ratio = small["seconds"] / assessed["seconds"]
    judge("laying out 25 ha, against assessing it", ratio, seconds(small, assessed), 100)
    judge(
        "ten times the fields to lay out",
        large["seconds"] / small["seconds"],
        seconds(large, small),
        12,
    )


if __name__ == "__main__":
    for file in map(Path, sys.argv[1:]):
        with tempfile.TemporaryDirectory() as scratch:
            compare(file.stem, json.loads(file.read_text("utf-8")), Path(scratch))
