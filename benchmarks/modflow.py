"""Runs MODFLOW 6, on any packages or on a case in the form of tests/data/water.json."""

from __future__ import annotations

import os
import subprocess
import time
from pathlib import Path
from typing import Any

import numpy as np

_SOLVER = {
    "NONLINEAR": "OUTER_DVCLOSE 1e-3\nOUTER_MAXIMUM 500",
    "LINEAR": "INNER_MAXIMUM 100\nINNER_DVCLOSE 1e-3\nINNER_RCLOSE 0.1\n"
    "LINEAR_ACCELERATION BICGSTAB",
}


def ground_of(case: dict[str, Any], cell: float) -> Any:
    x, y = np.meshgrid(*(np.arange(cell / 2, side, cell) for side in case["size"]))
    return case["ground"][0] + case["ground"][1] * x + case["ground"][2] * y


def arrays(**values: Any) -> dict[str, str]:
    def text(value: Any) -> str:
        if not np.ptp(value):
            return f"CONSTANT {np.max(value)}"
        return "INTERNAL\n" + "\n".join(
            " ".join(map(str, row)) for row in np.reshape(value, (-1, np.shape(value)[-1])).tolist()
        )

    return {"GRIDDATA": "\n".join(f"{name}\n{text(value)}" for name, value in values.items())}


def _sinks(case: dict[str, Any], cell: float, has_runoff: bool) -> list[str]:
    """The drains' cells, and the surface wherever water may come out of it."""
    ground = ground_of(case, cell)
    level = ground if has_runoff else np.full(ground.shape, np.nan)
    for ends in case["drains"]:
        places = np.linspace(ends[0], ends[1], 2000)[1:-1] // cell
        level[tuple(places.astype(int).T[::-1])] = case["level"]
    return [f"1 {r + 1} {c + 1} {level[r, c]} 1000" for r, c in zip(*np.nonzero(level > 0))]


def solve(folder: Path, case: dict[str, Any], cell: float, steps: Any = ()) -> tuple[float, Any]:
    """Its seconds, and its heads after each of these steps (days); without any, the steady ones."""
    ground = ground_of(case, cell)
    sinks, (rows, columns) = _sinks(case, cell, not len(steps) or np.ptp(ground) > 0), ground.shape
    base = ground - case["depth"] - case["barrier"]
    packages = {
        "dis": {"DIMENSIONS": f"NLAY 1\nNROW {rows}\nNCOL {columns}"}
        | arrays(DELR=cell, DELC=cell, TOP=ground + 1, BOTM=base),
        "ic": arrays(STRT=ground),
        "npf": arrays(ICELLTYPE=1, K=case["k"]),
        "drn": {"DIMENSIONS": f"MAXBOUND {len(sinks)}", "PERIOD 1": "\n".join(sinks)},
        "oc": {"OPTIONS": "HEAD FILEOUT heads", "PERIOD 1": "SAVE HEAD ALL"},
    }
    if len(steps):
        packages["sto"] = arrays(ICONVERT=1, SS=0, SY=case["porosity"]) | {"PERIOD 1": "TRANSIENT"}
    else:
        rain = f"RECHARGE\nCONSTANT {case['rate'] / 1000}"
        packages["rch"] = {"OPTIONS": "READASARRAYS", "PERIOD 1": rain}
    return run(folder, packages, ground.shape, steps)


def run(
    folder: Path,
    packages: dict[str, Any],
    shape: tuple[int, ...],
    steps: Any = (),
    solver: dict[str, str] = _SOLVER,
) -> tuple[float, Any]:
    """Write and run a model, and return its seconds and each layer's heads after each step.

    Args:
        folder: Where the files go.
        packages: The text of each block, by the name of its package and its own name.
        shape: The numbers of rows and columns.
        steps: The time steps in days, or none for a steady state.
        solver: The blocks of the solver's file.
    """
    folder.mkdir(exist_ok=True)
    period = f"{sum(steps)} {len(steps)} {steps[1] / steps[0]}" if len(steps) else "1 1 1"
    files = packages | {
        "model": {"OPTIONS": "NEWTON", "PACKAGES": "\n".join(f"{p}6 {p}" for p in packages)},
        "tdis": {"DIMENSIONS": "NPER 1", "PERIODDATA": period},
        "ims": solver,
        "mfsim.nam": {
            "TIMING": "TDIS6 tdis",
            "MODELS": "GWF6 model field",
            "EXCHANGES": "",
            "SOLUTIONGROUP 1": "IMS6 ims field",
        },
    }
    for name, blocks in files.items():
        parts = ({"OPTIONS": ""} | blocks).items()
        (folder / name).write_text(
            "".join(f"BEGIN {k}\n{v}\nEND {k.split()[0]}\n" for k, v in parts)
        )
    begin = time.perf_counter()
    process = subprocess.run([os.environ["SUBDRAIN_MF6"]], cwd=folder, capture_output=True)
    seconds = time.perf_counter() - begin
    if process.returncode:
        raise RuntimeError(process.stdout.decode()[-600:])
    record = np.dtype([("header", "V52"), ("head", "f8", shape)])
    return seconds, np.fromfile(folder / "heads", record)["head"]
