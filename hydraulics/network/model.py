"""A site as the solver sees it: cells, with pipe and soil at every node, and their design flow."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..constants import LEVEL_SLOPE
from ..friction import full_gradient, required_diameter
from ..numerics.arrays import Bools, Floats, group_max, group_sum
from ..topology import forest
from ..topology.segments import Segments
from ..topology.site import Site
from . import inlets
from .cells import CELL, Cells
from .inflow import Inflow
from .solver import Pipes

NO_FLOW = 1e-12  # m³/s
MOST_SPARE_GRADIENT = 0.001
_SHORTEST_CELL = 0.25  # m
_MAIN_CELL = 3.4  # m
_BRIDGE_WIDTH = 3.0  # m: a pipe of unknown size or level is one so wide and deep that it loses none


@dataclass(frozen=True)
class NetworkModel:
    """Some whole networks of a site. Its segments are `cells.segments`."""

    site: Site
    intake: Inflow
    cells: Cells
    pipes: Pipes
    unhindered: Floats | None = None  # the design inflow, where another model has found it

    @cached_property
    def ground(self) -> Floats:
        """The ground at each node; NaN where it is not known."""
        ground, cells = self.site.terrain.ground, self.cells
        return ground.at_key(cells.key(ground)) if ground else np.full(len(cells), np.nan)

    @cached_property
    def covering(self) -> Floats:
        """The same, but with the bank at each outlet filled in."""
        covering = self.site.covering
        if covering is None or covering is self.site.terrain.ground:
            return self.ground
        return covering.at_key(self.cells.key(covering))

    @cached_property
    def cover(self) -> Floats:
        """The least depth of soil over each segment's crown; NaN without ground."""
        return self.site.least_cover(self.cells.segments)

    def _free_head(self, top: Floats) -> Floats:
        """How far this level lies over the water in the pipes, if none held any back; or 0."""
        head = np.maximum(self.pipes.invert, self.pipes.outlet_level)
        np.subtract(top, head, out=head)
        return np.fmax(head, 0, out=head)

    @cached_property
    def design_inflow(self) -> Floats:
        pipes = self.pipes
        if self.unhindered is not None:
            return self.unhindered
        inflow = self._free_head(pipes.water)
        inflow *= pipes.intake
        inflow += pipes.supply
        return inflow

    @cached_property
    def design_flow(self) -> Floats:
        """Q₀ in each node's link down."""
        return self.cells.gather(self.design_inflow)

    @cached_property
    def design_gradient(self) -> Floats:
        """max(i, s) for each segment."""
        return self._at_least(self._spare_gradient)

    @cached_property
    def sizing_gradient(self) -> Floats:
        """As the standards have it, a new pipe counts on little more than its laid grade."""
        return self._at_least(np.minimum(self._spare_gradient, MOST_SPARE_GRADIENT))

    def _at_least(self, spare: Floats) -> Floats:
        return np.maximum(np.maximum(self.pipes.slope[self.cells.bottom], spare), LEVEL_SLOPE)

    def at_free_outfall(self) -> NetworkModel:
        if np.isinf(self.site.outlet_level).all():
            return self
        return replace(
            self, pipes=replace(self.pipes, outlet_level=np.full(len(self.cells), -np.inf))
        )

    @cached_property
    def _spare_gradient(self) -> Floats:
        """s for each segment, which spends a share of the network's head on friction."""
        cells, segments, site = self.cells, self.cells.segments, self.site
        top = self.pipes.water
        if site.settings.rate:  # no water table is known, but it must stay under the ground
            buried = self.pipes.invert + site.drains.depth[cells.line]
            top = np.where(np.isnan(self.ground), buried, self.ground)
        head = self._free_head(top)
        wet = cells.share * (cells.each(self.intake.takes[segments.line]) & (head > 0))
        network, count = segments.network, len(site.outlet_level)
        length = group_sum(network, cells.total(wet), count)
        mean = group_sum(network, cells.total(np.multiply(wet, head, out=head)), count)
        mean /= np.maximum(length, 1e-9)
        longest = group_max(network, forest.downstream(segments.parent, segments.length), count)
        return (site.settings.head_share * mean / longest)[network]

    @cached_property
    def optimal_diameter(self) -> Floats:
        """For each segment, the smallest diameter that carries Q₀ full-bore; NaN without flow."""
        return self.diameter_for(self.pipes.roughness[self.cells.bottom])

    def diameter_for(self, roughness: Floats) -> Floats:
        """The optimal diameter of each segment at another roughness."""
        flow = self.design_flow[self.cells.bottom]
        law, some = self.site.settings.law, np.maximum(flow, NO_FLOW)
        diameter = required_diameter(law, roughness, some, self.design_gradient)
        return np.where(flow > NO_FLOW, diameter, np.nan)


def _cell_lengths(site: Site, intake: Inflow) -> Floats:
    """10 m, or a tenth of the length over which a thirsty, narrow drain takes all its water."""
    drains = site.drains
    per_head = np.nan_to_num(intake.conductivity / intake.resistance) + 1e-20
    diameter = np.nan_to_num(drains.diameter, nan=1.0)
    flow = 0.2 * diameter**2
    conveyance_squared = flow**2 / full_gradient(
        site.settings.law, drains.roughness, diameter, flow
    )
    active = np.cbrt(1.5 * per_head * conveyance_squared) / per_head
    return np.clip(active / 10, _SHORTEST_CELL, CELL)


def build_model(
    site: Site,
    intake: Inflow,
    segments: Segments | None = None,
    longest_cell: float = CELL,
    leads: Bools | None = None,
) -> NetworkModel:
    """Cut the site's segments, or some of its networks, into cells."""
    drains, terrain = site.drains, site.terrain
    segments = site.segments if segments is None else segments
    cell = np.minimum(_cell_lengths(site, intake), longest_cell)[segments.line]
    # The backwater in a main sets the depth, and so the velocity, at the mouth of each lateral.
    under_junction = np.bincount(segments.parent + 1, minlength=len(segments) + 1)[1:] > 1
    cells = Cells(segments, np.where(under_junction, np.minimum(cell, _MAIN_CELL), cell), leads)
    segments, line = cells.segments, cells.segments.line

    upper, lower = segments.levels(site.invert)
    unknown = np.isnan(upper + lower + drains.diameter[line])
    deep = np.min(np.minimum(upper, lower), initial=1e4, where=~unknown) - 2 * _BRIDGE_WIDTH
    upper, lower = (np.where(unknown, deep, level) for level in (upper, lower))
    invert = cells.between(upper, lower)

    water, none = invert, np.zeros(len(cells))
    per_head: Floats = none
    supply: Floats = none
    if site.settings.rate:
        supply = site.settings.rate * cells.within_share(intake.land)
    elif terrain.water is not None:
        water = terrain.water.at_key(cells.key(terrain.water))
        np.copyto(water, invert, where=np.isnan(water))
        per_head = cells.each((intake.conductivity / intake.resistance)[line])
        if terrain.conductivity is not None:
            mapped = np.maximum(terrain.conductivity.at(cells.line, cells.chainage), 0)
            own = cells.each(np.isfinite(drains.conductivity[line]))
            per_head = np.where(own, per_head, mapped / cells.each(intake.resistance[line]))
        per_head *= cells.share
        per_head[np.isnan(per_head)] = 0

    if len(intake.inlets.flow):
        supply = supply + inlets.at_nodes(intake.inlets, cells)

    pipes = Pipes(
        network=cells.each(segments.network.astype(np.int32)),
        link=cells.link,
        invert=invert,
        slope=cells.each((upper - lower) / segments.length),
        diameter=cells.each_to_read(np.where(unknown, _BRIDGE_WIDTH, drains.diameter[line])),
        roughness=cells.each_to_read(drains.roughness[line]),
        water=water,
        intake=per_head,
        supply=supply,
        outlet_level=cells.each_to_read(site.outlet_level[segments.network]),
    )
    return NetworkModel(site, intake, cells, pipes)
