"""Redraws the papers' graphs from the core, into docs/images. Start it with scripts/pictures."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from subdrain.hydraulics import flushing, inclined, tapered

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "images"
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7")


def paper_1(left: Any, right: Any) -> None:
    for b, colour in zip((-1, 0, 1, 10), COLOURS):
        a = np.geomspace(0.05, 10, 30)
        exact = np.array([inclined.exact_drain(one, 100, b).velocity[-1] for one in a])
        left.semilogx(a, inclined.end_velocity(a, 100, b) / exact, color=colour, label=f"B = {b}")
    table = [(5, 0), (5, 10), (2, 1), (2, -1), (0.3, 0), (0.05, 0)]
    shares = [
        inclined.end_velocity(a, 100, b) / inclined.exact_drain(a, 100, b).velocity[-1]
        for a, b in table
    ]
    left.plot([a for a, _ in table], shares, "ko", label="The table")
    left.set(xlabel="A", ylabel="Flow by eq. 16, over the exact flow", title="ζ = 100")
    slopes = np.linspace(-2, 10, 25)
    for one, colour in zip((0.3, 2, 5), COLOURS):
        right.plot(slopes, inclined.end_velocity(one, 100, slopes), "--", color=colour)
        exact = np.array([inclined.exact_drain(one, 100, b).velocity[-1] for b in slopes])
        right.plot(slopes, exact, color=colour, label=f"A = {one}")
    right.set(xlabel="B", ylabel="Relative end velocity", title="Exact (solid) and eq. 16 (dashed)")


def paper_2(left: Any, right: Any) -> None:
    zeta = np.linspace(2, 200, 100)
    left.plot(zeta, tapered.relative_highest_velocity(zeta), color=COLOURS[0], label="Eq. 11")
    left.set(xlabel="ζ", ylabel="Relative highest velocity")
    for speed, colour in zip((None, 0.3, 0.2), COLOURS):
        drain = tapered.tapered_drain(300, 5 / 86400, 1, 0.03, velocity=speed)
        diameter = np.linspace(0, drain.end_diameter, 100)
        right.plot(
            drain.distance_at(diameter),
            1000 * diameter,
            color=colour,
            label=f"{drain.velocity:.3g} m/s",
        )
    right.set(xlabel="Distance from the top (m)", ylabel="Diameter (mm)")


def paper_3(swing: Any, by_diameter: Any, by_length: Any) -> None:
    run = flushing.flush(flushing.IntakeLine(length=50))
    diameters, lengths = np.linspace(0.2, 1.2, 21), np.linspace(20, 300, 29)
    wider = [
        flushing.IntakeLine(length=50, diameter=d, column_diameter=d, air_diameter=d / 10)
        for d in diameters
    ]
    longer = [flushing.IntakeLine(length=length) for length in lengths]
    for axis, x, columns, label in (
        (swing, run.time, (run.velocity, run.level), "Time (s)"),
        (
            by_diameter,
            diameters,
            np.transpose([flushing.first_swing(one) for one in wider]),
            "Diameter (m)",
        ),
        (
            by_length,
            lengths,
            np.transpose([flushing.first_swing(one) for one in longer]),
            "Length (m)",
        ),
    ):
        names = (
            ("V (m/s)", "Z (m)") if axis is swing else ("Peak velocity (m/s)", "Deepest drop (m)")
        )
        for values, name, colour in zip(columns, names, COLOURS):
            axis.plot(x, values, color=colour, label=name)
        axis.set(xlabel=label)


def main() -> None:
    drawings: tuple[tuple[Any, int], ...] = ((paper_1, 2), (paper_2, 2), (paper_3, 3))
    for draw, count in drawings:
        figure = Figure(figsize=(10, 3.6), layout="constrained")
        draw(*figure.subplots(1, count))
        for axis in figure.axes:
            axis.grid(color="#e6e6e6")
            axis.legend(fontsize="small")
        figure.savefig(FOLDER / f"{draw.__name__}.png", dpi=90, metadata={"Software": None})


if __name__ == "__main__":
    main()
