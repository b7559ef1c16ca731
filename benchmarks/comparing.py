"""Runs that alternate, and their ratios judged against limits."""

from __future__ import annotations

import json
import subprocess
import sys
from pathlib import Path
from statistics import median
from typing import Any

REPEATS = 5
missed: list[str] = []


def timed(algorithm: str, values: dict[str, Any]) -> dict[str, Any]:
    command = [
        sys.executable,
        str(Path(__file__).with_name("timed.py")),
        algorithm,
        json.dumps(values),
    ]
    return dict(json.loads(subprocess.run(command, capture_output=True, check=True).stdout))


def side_by_side(
    *runs: tuple[str, dict[str, Any]], repeats: int = REPEATS
) -> list[dict[str, float]]:
    """The median time and memory of each run."""
    rounds = [[timed(*run) for run in runs] for _ in range(repeats)]
    if errors := [result["error"] for results in rounds for result in results if "error" in result]:
        raise RuntimeError(errors[0])
    if any(result.get("TOTAL_FLOW") == 0 for result in rounds[0]):
        raise RuntimeError("A run gave no flow, so its time says nothing.")
    return [
        {key: median(r[key] for r in column) for key in ("seconds", "peak", "added")}
        for column in zip(*rounds)
    ]


def judge(what: str, value: float, detail: str = "", most: float = 1e99, least: float = 0) -> None:
    limit = f"at least {least:g}" if least else f"at most {most:g}"
    holds = least <= value <= most
    print(f"{'ok    ' if holds else 'MISSED'} {what}: {value:.3g} ({limit}). {detail}", flush=True)
    if not holds:
        missed.append(what)


def seconds(*results: dict[str, float]) -> str:
    return " against ".join(f"{result['seconds']:.2f} s" for result in results)
