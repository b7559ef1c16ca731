"""Drain flow from a measured water table, against the measured flow.

The argument is a CSV of the Southeast Research Farm's plots, with the columns date, drain_mm_PLOT
and wt_depth_m_PLOT. See docs/trust.md for its source.
"""

from __future__ import annotations

import csv
import sys
from pathlib import Path
from typing import Any

import numpy as np
import rivals
from scipy.optimize import minimize

PLOTS = {"S1": (0.76, 12.19), "S2": (1.22, 18.29), "S5": (1.22, 18.29), "S6": (0.76, 12.19)}
BARRIER, RADIUS, USUAL_K, JUDGED_FROM = 3.0, 0.05, 0.38, "2011-07"


def flow(depth: Any, drain_depth: float, spacing: float, k: float, datum: float) -> Any:
    """In mm/day, by the law with which Subdrain's drains take water."""
    from subdrain.hydraulics.soil import filtration_resistance

    head = np.maximum(drain_depth - depth + datum, 0)
    resistance = filtration_resistance(spacing, head, BARRIER - drain_depth, RADIUS)
    return 1000 * k * head / resistance / spacing


def scores(modelled: Any, measured: Any) -> str:
    efficiency = 1 - np.mean((modelled - measured) ** 2) / np.var(measured)
    return f"{efficiency:.2f}, {modelled.sum() / measured.sum():.2f}"


def compare(rows: list[dict[str, str]], plot: str) -> None:
    columns = f"wt_depth_m_{plot}", f"drain_mm_{plot}"
    rows = [row for row in rows if all(row[column] for column in columns)]
    depth, measured = (np.array([float(row[column]) for row in rows]) for column in columns)
    late = np.array([row["date"] >= JUDGED_FROM for row in rows])

    def misfit(values: Any) -> float:
        modelled = flow(depth[~late], *PLOTS[plot], np.exp(values[0]), values[1])
        return float(np.sum((modelled - measured[~late]) ** 2))

    if not measured[late].any():
        print(f"{plot}: no flow on its {late.sum()} days from {JUDGED_FROM}")
        return
    log_k, datum = minimize(misfit, [np.log(USUAL_K), 0.1], method="Nelder-Mead").x
    plain, fitted = (
        scores(flow(depth[late], *PLOTS[plot], *values), measured[late])
        for values in ((USUAL_K, 0.0), (np.exp(log_k), datum))
    )
    print(
        f"{plot}: {late.sum()} days; {plain}; k {np.exp(log_k):.2f}, datum {datum:+.2f}: {fitted}"
    )


if __name__ == "__main__":
    rivals.start()
    table = list(csv.DictReader(Path(sys.argv[1]).read_text("utf-8").splitlines()))
    for name in PLOTS:
        compare(table, name)
