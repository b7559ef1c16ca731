"""Finds the holes and spikes in a raster that it does not declare as missing data.

Many DEMs mark missing cells with a fill value such as 0 or −99 without saying so, and surveys
leave spikes. Taken for ground, either would give a drain an absurd grade.

The raster is read in rectangular windows, and each window is examined as follows:

1. A cliff is a step between neighbouring cells that is above a minimum height, and several times
   the window's median step. Steep slopes are therefore not treated as missing data.
2. The cliffs cut the window into patches of connected cells.
3. A patch is land if it has more than a few cells and its values vary, as real ground does. If
   no patch passes that test, the largest is taken as land.
4. A patch of one value that lies a few metres under the land at its edge is water. The makers of
   a DEM flatten canals and lakes in this way. A value of 0 or −1 is too common a filler for that.
5. Any other patch that borders a cliff is missing data. It is a hole if it is several cells of
   one value, and otherwise a spike.

The value of a hole is remembered as a fill value, so that it is recognised in later windows. A
window that lies wholly within a hole has no cliff, and can only be recognised by its value.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ...hydraulics.numerics.arrays import Bools, Floats, Ints, group_any

_MAX_SPIKE_CELLS = 9
_CLIFF_IN_MEDIAN_STEPS = 6  # A cliff is more than this many times the window's median step.
_MAX_OFFSET_FROM_LAND = 20.0  # m. A level window this far above or below all land is a hole.
_MAX_QUAY_HEIGHT = 6.0  # m. Flattened water lies at most this far under the land at its edge.
_FILLERS_NEAR_SEA_LEVEL = (0.0, -1.0, -9.0)


def value_range(values: Floats) -> tuple[float, float]:
    """Return the minimum and the maximum of an array, ignoring NaN. Both are NaN if all is NaN."""
    # Unlike np.nanmin and np.nanmax, these give no warning for an array that is all NaN.
    return np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)


class HoleFinder:
    """Examines the windows of one raster, and remembers what it has found in them.

    Attributes:
        fill_values: The values that have been found to stand for missing data (m).
        has_spikes: Whether any spike has been found.
    """

    def __init__(self, minimum_cliff: float, may_show_water: bool = False) -> None:
        """Start a search in which only steps over `minimum_cliff` (m) can be cliffs.

        `may_show_water` says that the raster holds levels, so that it can have flattened water.
        """
        self._may_show_water = may_show_water
        self.fill_values: set[float] = set()
        self.has_spikes = False
        self._minimum_cliff = minimum_cliff
        self._level_window_values: set[float] = set()  # Each was the only value in a window.
        self._lowest_land = np.inf
        self._highest_land = -np.inf

    def find_holes(self, values: Floats) -> Bools | None:
        """Find the undeclared holes and spikes in one window.

        Args:
            values: The cells (m), of shape (rows, columns). Holes that are already known are NaN.

        Returns:
            A mask of the same shape that is true in holes and spikes, or None if there is nothing
            to mask.
        """
        is_hole = None
        if self.fill_values:
            is_hole = np.isin(values, list(self.fill_values))
            values = np.where(is_hole, np.nan, values)

        minimum, maximum = value_range(values)
        if minimum == maximum:
            self._level_window_values.add(float(minimum))
        elif maximum - minimum > self._minimum_cliff:
            is_cut_off = self._find_cut_off_patches(values)
            if is_cut_off is not None:
                is_hole = is_cut_off if is_hole is None else is_hole | is_cut_off
                minimum, maximum = value_range(np.where(is_cut_off, np.nan, values))

        if minimum < maximum:
            self._lowest_land = min(self._lowest_land, minimum)
            self._highest_land = max(self._highest_land, maximum)
        return is_hole

    def review(self) -> bool:
        """Judge the windows that held only one value, in the light of all that has been read.

        Returns:
            Whether any of them lay in a hole but passed for land, so that it must be read again.
        """
        if self._lowest_land < self._highest_land:
            lower_limit = self._lowest_land - _MAX_OFFSET_FROM_LAND
            upper_limit = self._highest_land + _MAX_OFFSET_FROM_LAND
            for value in self._level_window_values:
                if not lower_limit < value < upper_limit:
                    self.fill_values.add(value)
        missed_values = self._level_window_values & self.fill_values
        self._level_window_values = set()
        return bool(missed_values)

    def _find_cut_off_patches(self, values: Floats) -> Bools | None:
        """Return a mask of the cells that cliffs cut off from the land, or None if there are none.

        This also records any fill values and spikes among them.
        """
        # These are the steps to the next row and to the next column. Every window with some
        # relief passes through here, so the absolute values are taken in place.
        step_down = values[1:] - values[:-1]
        step_across = values[:, 1:] - values[:, :-1]
        np.abs(step_down, out=step_down)
        np.abs(step_across, out=step_across)
        minimum_cliff = self._minimum_cliff
        if not ((step_down > minimum_cliff).any() or (step_across > minimum_cliff).any()):
            return None

        steps = np.append(step_down, step_across)
        steps = np.append(steps[~np.isnan(steps)], 0)  # The 0 keeps the array from being empty.
        cliff = max(minimum_cliff, _CLIFF_IN_MEDIAN_STEPS * np.median(steps))

        is_known = np.isfinite(values)
        joined_down = step_down <= cliff
        joined_across = step_across <= cliff
        patch = _label_patches(is_known, joined_down, joined_across)
        patch_count = patch.max() + 1

        # These arrays have one entry for each patch.
        cell_count = np.bincount(patch[is_known], minlength=patch_count)
        slopes_down = joined_down & (step_down > 0)
        slopes_across = joined_across & (step_across > 0)
        varies = _patches_beside(patch, patch_count, slopes_down, slopes_across)
        borders_cliff = _patches_beside(patch, patch_count, step_down > cliff, step_across > cliff)
        is_land = varies & (cell_count > _MAX_SPIKE_CELLS)
        if not is_land.any():
            is_land[cell_count.argmax()] = True
        is_level = ~varies & (cell_count > 1)
        is_kept = is_land
        if self._may_show_water:
            is_kept = is_land | (is_level & _lies_under_a_quay(values, patch, is_land))

        # These have one entry for each cell.
        is_cut_off = (borders_cliff & ~is_kept)[patch] & is_known
        is_filled = is_cut_off & is_level[patch]
        # A value that the land has too is that of a terrace or a lake, and is not a fill value.
        is_also_land = np.isin(values, values[is_filled]) & is_kept[patch] & is_known
        self.fill_values.update(np.setdiff1d(values[is_filled], values[is_also_land]).tolist())
        self.has_spikes |= bool((is_cut_off & ~is_filled).any())
        return is_cut_off if is_cut_off.any() else None


def _lies_under_a_quay(values: Floats, patch: Ints, is_land: Bools) -> Bools:
    """Return, for each patch, whether land beside it is higher by no more than a quay is."""
    land = np.where(is_land[patch] & np.isfinite(values), values, np.inf)
    quay_height = ndimage.minimum_filter(land, size=3) - values
    is_by_quay = (quay_height > 0) & (quay_height <= _MAX_QUAY_HEIGHT)
    is_by_quay &= ~np.isin(values, _FILLERS_NEAR_SEA_LEVEL)
    return group_any(patch.ravel(), is_by_quay.ravel(), len(is_land))


def _label_patches(is_known: Bools, joined_down: Bools, joined_across: Bools) -> Ints:
    """Return the number of each cell's patch, counted from 1. Cells without data get 0.

    `joined_down` and `joined_across` say whether a cell is joined to the one in the next row and
    in the next column. scipy joins all cells that touch, so the cells are spread over a grid of
    twice the size, in which the joints lie between them.
    """
    rows, columns = is_known.shape
    grid = np.zeros((2 * rows - 1, 2 * columns - 1), bool)
    grid[::2, ::2] = is_known
    grid[1::2, ::2] = joined_down
    grid[::2, 1::2] = joined_across
    labels, _ = ndimage.label(grid)
    return labels[::2, ::2]


def _patches_beside(
    patch: Ints, patch_count: int, marked_down: Bools, marked_across: Bools
) -> Bools:
    """Return, for each patch, whether it has a cell on either side of a marked step."""
    sides = (
        (patch[1:], marked_down),
        (patch[:-1], marked_down),
        (patch[:, 1:], marked_across),
        (patch[:, :-1], marked_across),
    )
    is_beside = np.zeros(patch_count, bool)
    for side_patch, is_marked in sides:
        is_beside |= group_any(side_patch.ravel(), is_marked.ravel(), patch_count)
    return is_beside
