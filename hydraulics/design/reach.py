"""Which land a pipe could reach by gravity, however it wound.

Starting from the outlets, the lowest possible invert spreads from cell to cell. With each step it
rises by the minimum grade, and it never lies deeper than the maximum depth:

    invert = max(invert before + grade × step, ground − maximum depth)

It stops where that invert would leave the pipe without its cover. So a hollow behind a ridge is out
of reach, even if it lies higher than the outlet.
"""

from __future__ import annotations

import numpy as np

from ..numerics.arrays import Floats, best_in_group
from ..numerics.progress import Progress, no_progress

_NEIGHBOURS = np.array([1, 1 + 1j, 1j, -1 + 1j, -1, -1 - 1j, -1j, 1 - 1j])  # column + i·row
_WORTHWHILE_GAIN = 1e-4  # m. An invert that falls by less is not spread again.


def lowest_reachable_inverts(
    start: Floats, floor: Floats, roof: Floats, rise: float, progress: Progress = no_progress
) -> Floats:
    """Return the lowest invert (m) at which a pipe can reach each cell, or infinity if none can.

    All arrays have the shape (rows, columns).

    Args:
        start: The lowest invert (m) in the cells from which a pipe may start, and else infinity.
        floor: The lowest invert (m) that the maximum depth allows in each cell.
        roof: The highest invert (m) that the cover allows, or −infinity where no pipe may lie.
        rise: The minimum grade times the side of a cell (m).
        progress: A function that may raise to cancel.
    """
    # A frame in which no pipe may lie keeps every step inside the arrays.
    roof = np.pad(roof, 1, constant_values=-np.inf)
    framed_shape = roof.shape
    roof = roof.ravel()
    floor = np.pad(floor, 1).ravel()
    lowest = np.maximum(np.pad(start, 1, constant_values=np.inf).ravel(), floor)
    lowest[~(lowest <= roof)] = np.inf

    step = (_NEIGHBOURS.real + framed_shape[1] * _NEIGHBOURS.imag).astype(np.int64)
    step_rise = rise * np.abs(_NEIGHBOURS)
    front = np.flatnonzero(np.isfinite(lowest))  # the cells whose invert has just fallen
    while len(front):
        progress(0)
        cell = (front[:, None] + step).ravel()
        invert = np.maximum((lowest[front, None] + step_rise).ravel(), floor[cell])
        better = np.flatnonzero((invert < lowest[cell] - _WORTHWHILE_GAIN) & (invert <= roof[cell]))
        best = better[best_in_group(cell[better], invert[better])]
        front = cell[best]
        lowest[front] = invert[best]
    return lowest.reshape(framed_shape)[1:-1, 1:-1]
