"""Finds the values that stand for missing data in a conductivity raster that does not say so.

Soil maps mark water, roads and unmapped land with codes such as 0, 255 or 999. A few such cells
would dominate the mean of a field. Unlike the ground, real conductivity jumps from cell to cell, so
a filler cannot be recognised by its edge. It is recognised by its value, in one of three ways:

- It is 0, which no soil has.
- It is one of the usual codes, and well above every ordinary value that has been read.
- It is that of gravel, and a hundred times every ordinary value.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.constants import SECONDS_PER_DAY
from ...hydraulics.numerics.arrays import Bools, Floats

# The codes as they are stored, whatever the raster's unit.
_CODES = np.array([99, 99.9, 99.99, 127, 254, 255, 888, 999, 999.9, 999.99, 9999, 32767, 65535])
_CODE_DECIMALS = 3  # Rounding to these undoes the error of single precision.
_MIN_CERTAIN_CODE = 254  # Such a code is a filler even if there is nothing to compare it with.
_CODE_RATIO = 2  # A code is a filler if it is this many times the highest ordinary value.
_GRAVEL = 50 / SECONDS_PER_DAY  # m/s
_GRAVEL_RATIO = 100


class FillerFinder:
    """Examines the windows of one conductivity raster, in the manner of `holes.HoleFinder`.

    Attributes:
        fill_values: The values that have been found to stand for missing data (m/s).
        has_spikes: Always false, as a single cell of another soil is no fault.
    """

    def __init__(self, unit: float) -> None:
        """Start a search in a raster whose unit has this size (m/s)."""
        self.fill_values: set[float] = set()
        self.has_spikes = False
        self._unit = unit
        self._suspects = np.zeros(0)
        self._highest_ordinary = 0.0

    def find_holes(self, values: Floats) -> Bools | None:
        """Take note of a window's values (m/s), and return which are known fillers, if any."""
        distinct = np.unique(values[np.isfinite(values)])
        is_suspect = (distinct == 0) | (distinct >= _GRAVEL) | self._is_code(distinct)
        self._suspects = np.union1d(self._suspects, distinct[is_suspect])
        self._highest_ordinary = distinct[~is_suspect].max(initial=self._highest_ordinary)
        return np.isin(values, list(self.fill_values)) if self.fill_values else None

    def review(self) -> bool:
        """Judge the suspect values by all that has been read, and return whether any is new."""
        suspects = self._suspects
        self._suspects = np.zeros(0)
        is_code = self._is_code(suspects)
        if self._highest_ordinary > 0:
            ratio = suspects / self._highest_ordinary
            is_filler = (suspects == 0) | (ratio >= np.where(is_code, _CODE_RATIO, _GRAVEL_RATIO))
        else:
            is_filler = is_code & (suspects / self._unit >= _MIN_CERTAIN_CODE)
        new_fillers = set(suspects[is_filler].tolist()) - self.fill_values
        self.fill_values |= new_fillers
        return bool(new_fillers)

    def _is_code(self, values: Floats) -> Bools:
        """Return which values (m/s) are stored as one of the usual codes.

        A low code such as 99 is an ordinary soil in a small unit, so it must also be like gravel.
        """
        stored = np.round(values / self._unit, _CODE_DECIMALS)
        return np.isin(stored, _CODES) & ((stored >= _MIN_CERTAIN_CODE) | (values >= _GRAVEL))
