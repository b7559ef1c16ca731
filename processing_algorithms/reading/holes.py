"""Holes and spikes that a raster does not declare, known by standing out from their neighbours."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ...hydraulics.numerics.arrays import Bools, Floats, group_any

_MOST_SPIKE_CELLS = 9
_ROUGHNESS_TIMES = 6  # a cliff is this many times the window's usual step
_FAR_FROM_LAND = 20.0  # m


class HoleFinder:
    """Looks at the windows of one raster, in metres, and remembers the fillers that it has met.

    Cliffs cut a window into patches. Real land varies within its patch, however steep it is.
    So a patch that is all one value is a filler, and one of a few cells is a spike.
    """

    def __init__(self, least_cliff: float) -> None:
        self._least_cliff = least_cliff
        self.fillers: set[float] = set()
        self.has_spikes = False
        self._flat: set[float] = set()  # the values of windows that held nothing else
        self._land = [np.inf, -np.inf]

    def holes(self, values: Floats) -> Bools | None:
        """The cells that are no data; None if there are none. NaN is known to be a hole."""
        hole = np.isin(values, list(self.fillers)) if self.fillers else None
        if hole is not None:
            values = np.where(hole, np.nan, values)
        least, most = np.fmin.reduce(values, None), np.fmax.reduce(values, None)
        if least == most:
            self._flat.add(float(least))
        elif most - least > self._least_cliff and (odd := self._odd_patches(values)) is not None:
            hole = odd if hole is None else hole | odd
            values = np.where(odd, np.nan, values)
            least, most = np.fmin.reduce(values, None), np.fmax.reduce(values, None)
        if least < most:
            self._land = [min(self._land[0], least), max(self._land[1], most)]
        return hole

    def learnt_too_late(self) -> bool:
        """Whether a window that lay wholly in a hole passed for land, and should be read again."""
        low, high = self._land
        if low < high:
            self.fillers |= {
                v for v in self._flat if not low - _FAR_FROM_LAND < v < high + _FAR_FROM_LAND
            }
        missed, self._flat = self._flat & self.fillers, set()
        return bool(missed)

    def _odd_patches(self, values: Floats) -> Bools | None:
        down, across = values[1:] - values[:-1], values[:, 1:] - values[:, :-1]
        down, across = np.abs(down, out=down), np.abs(across, out=across)
        if not ((down > self._least_cliff).any() or (across > self._least_cliff).any()):
            return None
        steps = np.append(down, across)
        steps = np.append(steps[steps <= np.inf], 0)
        cliff = max(self._least_cliff, _ROUGHNESS_TIMES * np.median(steps))
        known = np.isfinite(values)
        patch = _patches(known, down <= cliff, across <= cliff)
        count = patch.max() + 1

        def has(step_down: Bools, step_across: Bools) -> Bools:
            sides = (
                (patch[1:], step_down),
                (patch[:-1], step_down),
                (patch[:, 1:], step_across),
                (patch[:, :-1], step_across),
            )
            return np.any(
                [group_any(cells.ravel(), step.ravel(), count) for cells, step in sides], axis=0
            )

        size = np.bincount(patch[known], minlength=count)
        varies = has((down > 0) & (down <= cliff), (across > 0) & (across <= cliff))
        is_land = varies & (size > _MOST_SPIKE_CELLS)
        if not is_land.any():
            is_land[size.argmax()] = True
        odd = (has(down > cliff, across > cliff) & ~is_land)[patch] & known
        is_filler = odd & (~varies & (size > 1))[patch]
        # A value that the land has too is a terrace or a lake, and no filler.
        shared = np.isin(values, values[is_filler]) & is_land[patch] & known
        self.fillers |= set(np.setdiff1d(values[is_filler], values[shared]).tolist())
        self.has_spikes |= bool((odd & ~is_filler).any())
        return odd if odd.any() else None


def _patches(known: Bools, joined_down: Bools, joined_across: Bools) -> Floats:
    """Labels the cells that are joined, on a grid that has the joints between its cells."""
    grid = np.zeros((2 * known.shape[0] - 1, 2 * known.shape[1] - 1), bool)
    grid[::2, ::2], grid[1::2, ::2], grid[::2, 1::2] = known, joined_down, joined_across
    return ndimage.label(grid)[0][::2, ::2]
