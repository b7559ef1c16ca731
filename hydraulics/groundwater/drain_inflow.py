"""The water that perforated pipe takes from the soil.

A plain line sink on a grid gives too low a water table between the drains. So each point of a drain
takes what Hooghoudt's equation gives for a metre of it,

    q = k·(8·d·m + 4·m²)/L,

where L is the spacing, d the equivalent depth, and m the height of the *crest* midway between two
drains over the water in the pipe. The point finds m from what it reads of the cells around it,
which is the *potential* ψ = thickness²/2:

    ψ − D²/2 = κ·(8·d·m + 4·m²)/L + (D − d)·m

Here D is the height of the pipe's water over the barrier. The first term is the loss across the
kink κ that interpolation hides (see `interpolation`). The second is the loss where the flow
converges on the pipe. A drain under the barrier acts as if it lay on it, and nothing leaks out.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Floats, Numbers, Points
from .grid import Grid
from .interpolation import LineWeights, line_weights

_MINIMUM_DEPTH = 1e-3  # m. This floor on D and d prevents a division by zero.
# Water that drops freely into a pipe does not depend on the level there. It is still given this
# share of its usual response, because the pipe solver needs a law with some slope.
_FREE_DROP_RESPONSE = 1e-3


@dataclass(frozen=True)
class DrainInflow:
    """The inflow at each point of the drains.

    Where a point is dry, the derivatives are those with which it would begin to take water.

    Attributes:
        flow: The inflow (m³/s).
        by_potential: Its derivative by the potential ψ (m/s).
        by_level: How much it falls for each metre by which the water in the pipe rises (m²/s).
        crest: The level of the water table midway to the next drain (m), if the point is wet.
        excess_level: How far the water in the pipe stands above that in the soil (m), or 0.
    """

    flow: Floats
    by_potential: Floats
    by_level: Floats
    crest: Floats
    excess_level: Floats


@dataclass(frozen=True)
class DrainPoints:
    """The points that stand for the perforated pipe. Each array has one value for each point.

    Attributes:
        ties: The ties to the cells.
        xy: The place of the point.
        heading: The direction of its drain, as a complex number of size 1.
        length: The length of pipe that it stands for (m).
        spacing: The drain spacing L (m).
        conductivity: The soil's conductivity k (m/s). It is 0 off the grid.
        base: The level of the barrier (m).
        radial_depth: The height of the drain over the barrier less its equivalent depth (m), which
            is D − d at any level of the water.
        lowest_level: The level (m) from which water drops freely into the pipe.
    """

    ties: LineWeights
    xy: Points
    heading: Points
    length: Floats
    spacing: Floats
    conductivity: Floats
    base: Floats
    radial_depth: Floats
    lowest_level: Floats

    @classmethod
    def none(cls, grid: Grid) -> DrainPoints:
        """Return the points of a field without drains."""
        no_places = np.zeros(0, complex)
        no_values = np.zeros(0)
        return cls(
            ties=line_weights(grid, no_places, no_places),
            xy=no_places,
            heading=no_places,
            length=no_values,
            spacing=no_values,
            conductivity=no_values,
            base=no_values,
            radial_depth=no_values,
            lowest_level=no_values,
        )

    def __len__(self) -> int:
        return len(self.length)

    def inflow(self, potential: Floats, pipe_level: Floats, wet_share: Numbers) -> DrainInflow:
        """Return the inflow at each point.

        Args:
            potential: The potential ψ that each point reads from its cells (m²).
            pipe_level: The level of the water in the pipe at each point (m).
            wet_share: The share of each point's soil that has not run dry.
        """
        soil_depth = np.sqrt(2 * potential)  # of the water over the barrier
        outflow_depth = np.maximum(pipe_level, self.lowest_level) - self.base
        depth = np.maximum(np.minimum(outflow_depth, soil_depth), _MINIMUM_DEPTH)  # D
        equivalent_depth = np.maximum(depth - self.radial_depth, _MINIMUM_DEPTH)  # d
        spare_potential = np.where(outflow_depth < soil_depth, potential - depth**2 / 2, 0)
        spare_potential = np.maximum(spare_potential, 0)

        # The equation for m is a quadratic. This form of its root loses no precision.
        kink_share = self.ties.kink / self.spacing
        linear_term = 8 * kink_share * equivalent_depth + self.radial_depth
        root = np.sqrt(linear_term**2 + 16 * kink_share * spare_potential)
        crest_height = 2 * spare_potential / (linear_term + root)

        scale = 8 * self.conductivity * self.length * wet_share / self.spacing
        by_potential = scale * (equivalent_depth + crest_height) / root
        by_level = scale * equivalent_depth * (equivalent_depth + crest_height + self.radial_depth)
        by_level /= root
        drops_freely = np.minimum(pipe_level, self.base + soil_depth) < self.lowest_level
        by_level[drops_freely] *= _FREE_DROP_RESPONSE
        return DrainInflow(
            flow=scale * crest_height * (equivalent_depth + crest_height / 2),
            by_potential=by_potential,
            by_level=by_level,
            crest=self.base + depth + crest_height,
            excess_level=np.maximum(outflow_depth - soil_depth, 0),
        )
