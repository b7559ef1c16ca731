"""The water balance of every pond, and how it responds to a change of level.

A pond's *surplus* is the runoff of its catchment, less what it offers to the soil, stores and
spills. The cells under a pond respond to it in one of two ways. A saturated cell is *carried*: it
rises and falls with the pond. Any other is *soaking*: it takes all that the pond offers.
"""

from __future__ import annotations

import numpy as np

from ..numerics.arrays import Floats, group_any, group_sum
from .equations import CellBalances, Sources
from .ponds import Ponds

_LEAST_RESPONSE = 1e-6  # of a sill's conductance. This gives a pond in tight soil a finite rise.
_KEPT_DEPTH = 0.5  # the share of its depth that a pond on saturated soil keeps in any step
_BISECTIONS = 10
_TINY = 1e-12  # prevents a division by zero


class PondBalances:
    """The balance of each pond at some levels.

    Attributes:
        ponds: The ponds.
        level: Their levels (m).
        overflow: What leaves them over sills and into inlets.
        surplus: The surplus of each pond (m³/s).
        spare: The same before anything overflows.
        lowest_level: The level (m) under which no pond should fall in one step. Its soil would
            cease to be saturated on the way, which the present response knows nothing of.
    """

    def __init__(self, ponds: Ponds, sources: Sources, level: Floats, cells: CellBalances) -> None:
        """Add up the flows, for the ponds at these levels (m)."""
        self.ponds = ponds
        self.level = level
        self.overflow = ponds.overflow(level)
        self._cells = cells
        runoff = ponds.sum_over_catchment(cells.surplus * cells.is_saturated)
        offer = ponds.sum_over_bed(ponds.offer(level))
        stored = sources.pond_storage * ponds.volume(level)
        self.spare = sources.pond_supply + runoff - offer - stored
        self.surplus = self.spare - self.overflow.loss

        is_covered = ponds.depth(level) >= 0
        is_saturated = cells.is_saturated[ponds.bed_cell]
        self._carried_cell = ponds.bed_cell[is_covered & is_saturated]
        self._carried_pond = ponds.bed_pond[is_covered & is_saturated]
        self._is_shore = ~is_covered & ~is_saturated
        self._bed_intake = np.where(is_covered & ~is_saturated, ponds.bed_intake, 0)
        self._storage = sources.pond_storage * ponds.surface_area(level)
        is_shedding = cells.is_saturated[ponds.catchment_cell]
        self._shedding_cell = ponds.catchment_cell[is_shedding]
        self._shedding_pond = ponds.catchment_pond[is_shedding]

        carries_cells = group_any(ponds.bed_pond, is_covered & is_saturated, len(ponds))
        self.lowest_level = ponds.floor + _KEPT_DEPTH * (level - ponds.floor) * carries_cells

    def extra_losses(self, cell_rise: Floats, pond_rise: Floats) -> tuple[Floats, Floats]:
        """Return how much more the cells and the ponds would lose (m³/s) if both rose so (m).

        The saturated cells do not rise by themselves, so their `cell_rise` must be 0. The overflow
        is left out.
        """
        ponds = self.ponds
        rise = cell_rise.copy()
        rise[self._carried_cell] = pond_rise[self._carried_pond]
        cell_loss = self._cells.extra_loss(rise)
        lost_runoff = group_sum(self._shedding_pond, cell_loss[self._shedding_cell], len(ponds))
        soaked_in = self._bed_intake * pond_rise[ponds.bed_pond]
        cell_loss[ponds.bed_cell] -= soaked_in
        return cell_loss, self._storage * pond_rise + ponds.sum_over_bed(soaked_in) + lost_runoff

    def prepare_step(self) -> tuple[Floats, Floats]:
        """Let the ponds find their levels while the water table around them stands still.

        A rising pond spreads over its shore, which soaks up water. From here on, `extra_losses`
        takes that into account.

        Returns:
            Those levels (m), and how much less each pond has spare for a metre of rise (m²/s).
        """
        ponds = self.ponds
        loss = self.extra_losses(np.zeros(len(self._cells.surplus)), np.ones(len(ponds)))[1]
        response = np.maximum(loss, _LEAST_RESPONSE * ponds.sill_conductance)
        level = ponds.balanced_levels(self.level, self.spare, response)
        shore_intake = self._shore_intake(np.maximum(level - self.level, 0), response)
        if shore_intake.any():
            self._bed_intake = self._bed_intake + shore_intake
            response = response + ponds.sum_over_bed(shore_intake)
            level = ponds.balanced_levels(self.level, self.spare, response)
        return np.maximum(level, self.lowest_level), response

    def rise_of_shore(self, pond_rise: Floats) -> Floats:
        """Return how much farther each cell rises (m) on what is offered beyond `extra_losses`."""
        ponds = self.ponds
        expected = self._bed_intake * pond_rise[ponds.bed_pond]
        unexpected = np.maximum(ponds.offer(self.level + pond_rise) - expected, 0) * self._is_shore
        rise = np.zeros(len(self._cells.surplus))
        rise[ponds.bed_cell] = unexpected / self._cells.self_response[ponds.bed_cell]
        return rise

    def _shore_intake(self, free_rise: Floats, response: Floats) -> Floats:
        """Return what each bed cell on the shore takes for a metre of its pond's rise (m²/s).

        Without the shore, the ponds would have this response (m²/s), and rise by `free_rise` (m).
        """
        ponds = self.ponds
        cells = self._cells
        height = -ponds.depth(self.level)  # of each bed cell over its pond
        shore = np.flatnonzero(self._is_shore & (height < free_rise[ponds.bed_pond]))
        intake = np.zeros(len(height))
        if not len(shore):
            return intake
        pond = ponds.bed_pond[shore]
        cell = ponds.bed_cell[shore]

        def taken_after(rise: Floats) -> Floats:
            """Return what each shore cell takes (m³/s): its offer, or what would saturate it."""
            depth = np.maximum(rise[pond] - height[shore], 0)
            room = cells.ceiling[cell] + depth - cells.thickness[cell]
            # Its neighbours would rise with it, so it takes only about half of its own response.
            to_saturate = cells.self_response[cell] * room / 2
            return np.minimum(ponds.bed_intake[shore] * depth, to_saturate)

        # Bisect for the rise at which the shore takes just what the rest of `free_rise` would.
        low = np.zeros(len(ponds))
        high = free_rise
        for _ in range(_BISECTIONS):
            rise = (low + high) / 2
            taken = group_sum(pond, taken_after(rise), len(ponds))
            is_too_high = taken > response * (free_rise - rise)
            low = np.where(is_too_high, low, rise)
            high = np.where(is_too_high, rise, high)
        intake[shore] = taken_after(high) / np.maximum(high[pond], _TINY)
        return intake
