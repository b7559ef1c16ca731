"""The benchmarks. Each ratio comes from runs that alternate, and is judged against its limit."""

from __future__ import annotations

import csv
import json
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import groundwater
import layouts
import numpy as np
import planning
import rivals
import water_checks
from comparing import judge, missed, seconds, side_by_side, timed
from osgeo import gdal, ogr


def district(folder: Path) -> None:
    site = layouts.write_site(folder / "district", layouts.fields(50_000))
    copy = {
        "INPUT": site["INPUT"],
        "FIELD_NAME": "x",
        "FORMULA": "d_mm * 2",
        "OUTPUT": site["OUTPUT"],
    }
    ours, theirs = side_by_side(("subdrain:assess", site), ("native:fieldcalculator", copy))
    judge(
        "50,000 drains, against the field calculator",
        ours["seconds"] / theirs["seconds"],
        seconds(ours, theirs),
        4,
    )
    judge("50,000 drains, peak memory in GB", ours["peak"] / 1024, most=1.5)


def scaling(folder: Path) -> None:
    for shape in (layouts.fields, layouts.one_network, layouts.chain, layouts.choked_network):
        name = shape.__name__
        sites = [layouts.write_site(folder / f"{name}{n}", shape(n)) for n in (50_000, 5_000)]
        large, small = side_by_side(*(("subdrain:assess", site) for site in sites))
        if shape == layouts.choked_network:  # the large one is a harder problem, not just larger
            print(f"       {name}: {seconds(large, small)}")
            continue
        judge(
            f"ten times the drains, time, {name}",
            large["seconds"] / small["seconds"],
            seconds(large, small),
            12,
        )
        memory = f"{large['added']:.0f} MB against {small['added']:.0f} MB"
        judge(
            f"ten times the drains, added memory, {name}",
            large["added"] / small["added"],
            memory,
            12,
        )


def design(folder: Path) -> None:
    def rougher(x: Any, y: Any) -> Any:
        return layouts.rolling(x, y) + 0.4 * np.sin(x / 41) * np.sin(y / 53)

    for name, shape, ground in (
        ("fields", layouts.fields, layouts.rolling),
        ("one network on rough ground", layouts.one_network, rougher),
    ):
        site = layouts.write_site(folder / name, shape(5_000), ground)
        assess, *others = side_by_side(
            *((f"subdrain:{key}", site) for key in ("assess", "grade", "size")), repeats=3
        )
        for key, other in zip(("grading", "sizing"), others):
            judge(
                f"{key} 5,000 drains, against assessing, {name}",
                other["seconds"] / assess["seconds"],
                seconds(other, assess),
                30,
            )


def untidy(folder: Path) -> None:
    for shape, usual in ((layouts.logged, 2), (layouts.pasted, 20)):
        name = shape.__name__
        sites = [layouts.write_site(folder / f"{name}{n}", shape(n)) for n in (10 * usual, usual)]
        large, small = side_by_side(*(("subdrain:assess", site) for site in sites), repeats=3)
        ratio = large["seconds"] / small["seconds"]
        judge(f"ten times the {name} lines, time", ratio, seconds(large, small), 12)


def write_back(folder: Path) -> None:
    site = layouts.write_site(folder / "back", layouts.fields(20_000))
    for suffix in (".gpkg", ".shp"):
        rounds = []
        for number in range(3):  # each on a fresh copy, which has no result fields yet
            own, new = (str(folder / f"{name}{number}{suffix}") for name in ("own", "new"))
            gdal.VectorTranslate(own, site["INPUT"])
            fresh = timed("subdrain:assess", site | {"INPUT": own, "OUTPUT": new})
            back = timed("subdrain:assessinplace", site | {"INPUT": own})
            rounds.append((back["seconds"] / fresh["seconds"] * ("error" not in back), back, fresh))
        ratio, back, fresh = sorted(rounds, key=lambda round_: round_[0])[1]
        what = f"writing back 20,000 drains to {suffix}, against a new layer"
        judge(what, ratio or 1e9, seconds(back, fresh), 3)


def desktop(folder: Path) -> None:
    from support.outside import in_the_desktop, install_zip

    site = layouts.write_site(folder / "desk", layouts.fields(500))
    report = site | {"REPORT": str(folder / "report.html")}
    slow, quick = side_by_side(("subdrain:assess", report), ("subdrain:assess", site))
    ratio = slow["seconds"] / quick["seconds"]
    judge("a report on 500 drains, against a run without", ratio, seconds(slow, quick), 12)

    script = Path(__file__).resolve().with_name("in_the_desktop.py")
    seen = in_the_desktop(
        install_zip(folder / "profile"), script, folder, SUBDRAIN_SITE=json.dumps(site)
    )
    if isinstance(seen, str):
        raise RuntimeError(seen)
    detail = "{live:.3f} s against {plain:.3f} s; the longest pause is {longest_wait:.3f} s"
    judge("following an edit of 500 drains", seen["live"] / seen["plain"], detail.format(**seen), 3)


def engines(folder: Path) -> None:
    for name, (ours, theirs, gap), least in (
        ("EPANET", rivals.epanet(folder), 1),
        ("SWMM", rivals.swmm(folder), 500),
    ):
        detail = f"{1000 * ours:.1f} ms against {theirs:.3g} s; outflows differ by {gap:+.2%}"
        judge(f"times as fast as {name}", theirs / ours, detail, least=least)


def workers(folder: Path) -> None:
    site = layouts.write_site(folder / "batch", layouts.fields(2_500))
    (folder / "jobs.csv").write_text(
        "name,K\n" + "".join(f"job{n},{0.2 + n / 400}\n" for n in range(240))
    )
    results, summaries = [], []
    for count in (1, 2):
        outputs = {
            "OUTPUT_FOLDER": str(folder / f"out{count}"),
            "SUMMARY": str(folder / f"summary{count}.csv"),
        }
        results.append(
            timed(
                "subdrain:batch",
                site | outputs | {"JOBS": str(folder / "jobs.csv"), "WORKERS": count},
            )
        )
        summaries.append(list(csv.DictReader(Path(outputs["SUMMARY"]).read_text().splitlines())))
    judge(
        "two workers against one",
        results[0]["seconds"] / results[1]["seconds"],
        seconds(*results),
        least=1.6,
    )
    judge(
        "jobs that differ or fail",
        sum(a != b or a["status"] != "ok" for a, b in zip(*summaries)),
        most=0,
    )


def limits(folder: Path) -> None:
    far = 398_900
    sites = [
        layouts.write_site(
            folder / f"corner{x}", layouts.comb(x, x, 49), lambda x, y: 100 + 0.003 * (y - y.min())
        )
        for x in (0, far)
    ]
    mosaic = str(folder / "mosaic.vrt")
    gdal.BuildVRT(
        mosaic, [site["DEM"] for site in sites], outputBounds=layouts.bounds(-25, 399_975)
    ).FlushCache()
    drains = layouts.write_drains(
        folder / "corners.gpkg", [*layouts.comb(0, 0, 49), *layouts.comb(far, far, 49)]
    )
    result = timed(
        "subdrain:assess",
        sites[0] | {"INPUT": drains, "DEM": mosaic, "GROUNDWATER": None, "GROUNDWATER_DEPTH": 0.5},
    )
    judge(
        "a DEM of 40,000 by 40,000 cells, peak memory in MB",
        result["peak"],
        f"{result['NETWORKS']} networks",
        500,
    )

    many = folder / "many.gpkg"
    layouts.write_drains(many, layouts.comb(0, 0, 0))
    database = ogr.Open(str(many), 1)
    database.ExecuteSQL("SELECT DisableSpatialIndex('drains', 'geom')")
    database.ExecuteSQL(
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 2000000) "
        "INSERT INTO drains (geom, d_mm) SELECT geom, d_mm FROM drains, n WHERE fid = 1"
    )
    del database
    dense = layouts.write_drains(folder / "dense.gpkg", [(80, layouts.wiggle(100_000))] * 501)
    for what, path in (("2,000,001 lines", str(many)), ("50.1 million vertices", dense)):
        result = timed("subdrain:assess", sites[0] | {"INPUT": path})
        judge(
            f"seconds to refuse {what}",
            result["seconds"] if "too large" in result["error"] else 1e9,
            most=10,
        )


PARTS: dict[str, Callable[[Path], None]] = {
    part.__name__: part
    for part in (
        district,
        scaling,
        design,
        untidy,
        write_back,
        desktop,
        engines,
        workers,
        limits,
        rivals.agreement,
        planning.laying_out,
        planning.combs,
        groundwater.water_table,
        groundwater.one_large_field,
        water_checks.water_checks,
    )
}

if __name__ == "__main__":
    for chosen in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            PARTS[chosen](Path(scratch))
    sys.stdout.flush()
    os._exit(bool(missed))  # QGIS can crash while Python unloads it
