"""A site as the solver sees it, with its design flows and optimal diameters.

`build_model` cuts the drains into short *cells* between *nodes*, and looks up the pipe and the soil
at every node. A *segment* is a stretch of one line on a single grade, between junctions.

The model also holds what can be known without solving for the water levels:

- The *design flow* Q₀ is what would arrive if no pipe held water back. It is the inflow when the
  water in every pipe stands at its invert, or at the outlet's level where that is higher.
- The *optimal diameter* is the smallest that carries Q₀ full-bore on the gradient max(i, s).

Here i is the pipe's slope, and s is the *spare gradient*: the friction gradient that a network can
afford by spending a share of its head, the height of the water table over the pipes.

    s = head_share × (mean head over the wet, perforated pipe) / (longest way to the outlet)

Thanks to s, level and adverse pipes have an optimal diameter too.
"""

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
from .barrier import driving_share
from .cells import CELL, Cells
from .inflow import Inflow
from .inlets import inlet_flow_at_nodes
from .solver import Pipes

NO_FLOW = 1e-12  # m³/s: a flow of this much or less counts as none
MAXIMUM_SPARE_GRADIENT = 0.001  # m/m: the maximum spare gradient that a new pipe may count on

_MINIMUM_CELL = 0.25  # m
# m. The maximum cell below a junction. The backwater in a main sets the depth, and so the velocity,
# at the mouth of each lateral, so it needs shorter cells.
_CELL_BELOW_JUNCTION = 3.4
_CELLS_PER_ACTIVE_LENGTH = 10
_TYPICAL_FLOW_PER_DIAMETER_SQUARED = 0.2  # m/s: a full pipe then runs at about 0.25 m/s

# A pipe of unknown size or level is *bridged*: it is replaced by one so wide and so deep that the
# water passes without losing head.
_BRIDGE_DIAMETER = 3.0  # m
_BRIDGE_DEPTH = 2 * _BRIDGE_DIAMETER  # m under the lowest invert that is known
_ABOVE_ALL_LAND = 1e4  # m: stands in for that invert if none is known

# These floors prevent a division by zero.
_MINIMUM_WET_LENGTH = 1e-9  # m
_MINIMUM_INTAKE = 1e-20  # m/s


@dataclass(frozen=True)
class NetworkModel:
    """Some whole networks of a site, ready to be solved. Make it with `build_model`.

    Values for each segment are in the order of `cells.segments`.

    Attributes:
        site: The drains, joined into a tree and given their levels.
        intake: How readily each line takes water.
        cells: The nodes, and how they are connected.
        pipes: The pipe and the soil at each node.
        unhindered: The design inflow at each node, in m³/s, if another model has already found it.
    """

    site: Site
    intake: Inflow
    cells: Cells
    pipes: Pipes
    unhindered: Floats | None = None

    @cached_property
    def ground(self) -> Floats:
        """The level of the ground at each node, in m, or NaN where it is unknown."""
        ground = self.site.terrain.ground
        if ground is None:
            return np.full(len(self.cells), np.nan)
        return self.cells.sample(ground)

    @cached_property
    def covering(self) -> Floats:
        """The same as `ground`, but with the ditch's bank at each outlet filled in."""
        covering = self.site.covering
        if covering is None or covering is self.site.terrain.ground:
            return self.ground
        return self.cells.sample(covering)

    @cached_property
    def cover(self) -> Floats:
        """The minimum depth of soil over each segment's crown, in m, or NaN without ground."""
        return self.site.minimum_cover(self.cells.segments)

    def _unhindered_head(self, water_table: Floats) -> Floats:
        """Return the head at each node, in m, if no pipe held water back. It is never negative."""
        # One array is reused, as there may be millions of nodes.
        pipe_level = np.maximum(self.pipes.invert, self.pipes.outlet_level)
        head = np.subtract(water_table, pipe_level, out=pipe_level)
        return np.fmax(head, 0, out=head)

    @cached_property
    def design_inflow(self) -> Floats:
        """The inflow at each node if no pipe held water back, in m³/s."""
        if self.unhindered is not None:
            return self.unhindered
        # This is head × intake + supply, computed in place.
        inflow = self._unhindered_head(self.pipes.water)
        inflow *= self.pipes.intake
        inflow += self.pipes.supply
        return inflow

    @cached_property
    def design_flow(self) -> Floats:
        """The design flow Q₀ in each node's link downstream, in m³/s."""
        return self.cells.accumulate_flow(self.design_inflow)

    @cached_property
    def design_gradient(self) -> Floats:
        """The gradient max(i, s) that gives each segment's optimal diameter, in m/m."""
        return self._slope_or_at_least(self._spare_gradient)

    @cached_property
    def sizing_gradient(self) -> Floats:
        """The gradient max(i, min(s, 0.001)) on which each segment is sized, in m/m.

        As the standards have it, a new pipe may count on little more than its own grade.
        """
        return self._slope_or_at_least(np.minimum(self._spare_gradient, MAXIMUM_SPARE_GRADIENT))

    def _slope_or_at_least(self, minimum: Floats) -> Floats:
        """Return each segment's slope, raised to `minimum`. The result is always positive."""
        slope = self.pipes.slope[self.cells.bottom]
        return np.maximum(np.maximum(slope, minimum), LEVEL_SLOPE)

    def at_free_outfall(self) -> NetworkModel:
        """Return this model with a free outfall for all of its `pipes`. `site` stays as it is."""
        if np.isinf(self.site.outlet_level).all():
            return self
        free_pipes = self.pipes_at(np.full(len(self.cells), -np.inf))
        return replace(self, pipes=free_pipes)

    def pipes_at(self, outlet_level: Floats) -> Pipes:
        """Return the `pipes` at another outlet level, which is given for each node, in m."""
        pipes = replace(self.pipes, outlet_level=outlet_level)
        if self.intake.burial is None:
            return pipes
        _, intake = _soil_at_nodes(self.site, self.intake, self.cells, pipes.invert, outlet_level)
        return replace(pipes, intake=intake)

    @cached_property
    def _spare_gradient(self) -> Floats:
        """The spare gradient s of each segment's network, in m/m."""
        cells = self.cells
        segments = cells.segments
        network = segments.network
        network_count = len(self.site.outlet_level)

        head = self._unhindered_head(self._highest_water_table())
        is_wet = cells.each(self.intake.takes[segments.line]) & (head > 0)
        wet_length = np.where(is_wet, cells.node_length, 0.0)
        weighted_head = np.multiply(wet_length, head, out=head)  # in place, to save a large array
        total_length = group_sum(network, cells.total(wet_length), network_count)
        total_head = group_sum(network, cells.total(weighted_head), network_count)
        mean_head = total_head / np.maximum(total_length, _MINIMUM_WET_LENGTH)

        distance_to_outlet = forest.downstream(segments.parent, segments.length)
        longest_way = group_max(network, distance_to_outlet, network_count)
        return (self.site.settings.head_share * mean_head / longest_way)[network]

    def _highest_water_table(self) -> Floats:
        """Return the level at each node, in m, up to which the spare gradient counts the head."""
        if not self.site.settings.rate:
            return self.pipes.water
        # With a drainage rate no water table is known, but it must stay under the ground.
        assumed_ground = self.pipes.invert + self.site.drains.depth[self.cells.line]
        return np.where(np.isnan(self.ground), assumed_ground, self.ground)

    @cached_property
    def optimal_diameter(self) -> Floats:
        """The optimal diameter of each segment, in m, or NaN if it has no design flow."""
        return self.diameter_for(self.pipes.roughness[self.cells.bottom])

    def diameter_for(self, roughness: Floats) -> Floats:
        """Return each segment's optimal diameter, in m, if the segments had this roughness."""
        flow = self.design_flow[self.cells.bottom]
        diameter = required_diameter(
            self.site.settings.law, roughness, np.maximum(flow, NO_FLOW), self.design_gradient
        )
        return np.where(flow > NO_FLOW, diameter, np.nan)


def build_model(
    site: Site,
    intake: Inflow,
    segments: Segments | None = None,
    longest_cell: float = CELL,
    leads: Bools | None = None,
) -> NetworkModel:
    """Cut a site's drains into cells, and look up the pipe and the soil at every node.

    Args:
        site: The drains, joined into a tree and given their levels.
        intake: How readily each line takes water, from `find_inflow`.
        segments: The segments of some whole networks. By default they are all of the site's.
        longest_cell: The maximum length of a cell, in m. A value over 10 m has no effect.
        leads: Whether each segment is the one that the solver follows upstream at its junction. By
            default that is the largest branch. It decides the order of the nodes.
    """
    if segments is None:
        segments = site.segments
    cells = Cells(segments, _cell_lengths(site, intake, segments, longest_cell), leads)
    segments = cells.segments  # in the solver's order

    upper_invert, lower_invert, diameter = _bridged_geometry(site, segments)
    invert = cells.interpolate(upper_invert, lower_invert)
    outlet_level = cells.each_read_only(site.outlet_level[segments.network])
    water, node_intake = _soil_at_nodes(site, intake, cells, invert, outlet_level)
    pipes = Pipes(
        network=cells.each(segments.network.astype(np.int32)),
        link=cells.link,
        invert=invert,
        slope=cells.each((upper_invert - lower_invert) / segments.length),
        diameter=cells.each_read_only(diameter),
        roughness=cells.each_read_only(site.drains.roughness[segments.line]),
        water=water,
        intake=node_intake,
        supply=_supply_at_nodes(site, intake, cells),
        outlet_level=outlet_level,
    )
    return NetworkModel(site=site, intake=intake, cells=cells, pipes=pipes)


def _cell_lengths(site: Site, inflow: Inflow, segments: Segments, longest_cell: float) -> Floats:
    """Return the maximum length of each segment's cells, in m."""
    by_line = _active_lengths(site, inflow) / _CELLS_PER_ACTIVE_LENGTH
    by_line = np.clip(by_line, _MINIMUM_CELL, CELL)
    length = np.minimum(by_line, longest_cell)[segments.line]
    child_count = np.bincount(segments.parent[segments.parent >= 0], minlength=len(segments))
    is_below_junction = child_count > 1
    return np.where(is_below_junction, np.minimum(length, _CELL_BELOW_JUNCTION), length)


def _active_lengths(site: Site, inflow: Inflow) -> Floats:
    """Return for each line the length, in m, over which it could take in all that it can carry.

    A narrow drain in permeable soil takes nearly all its water close to its lower end, so it needs
    short cells. Under a head of 1 m, a metre of drain takes c = k/Φ, and an endless level drain of
    conveyance K carries ∛(1.5·c·K²). The active length is the ratio of the two.
    """
    drains = site.drains
    intake_per_metre = np.nan_to_num(inflow.conductivity / inflow.resistance) + _MINIMUM_INTAKE
    diameter = np.nan_to_num(drains.diameter, nan=1.0)  # any wide pipe will do for an unknown one
    typical_flow = _TYPICAL_FLOW_PER_DIAMETER_SQUARED * diameter**2
    gradient = full_gradient(site.settings.law, drains.roughness, diameter, typical_flow)
    conveyance_squared = typical_flow**2 / gradient
    return np.cbrt(1.5 * intake_per_metre * conveyance_squared) / intake_per_metre


def _bridged_geometry(site: Site, segments: Segments) -> tuple[Floats, Floats, Floats]:
    """Return each segment's upper invert, lower invert and diameter, with unknown pipes bridged."""
    upper, lower = segments.levels(site.invert)
    diameter = site.drains.diameter[segments.line]
    is_unknown = np.isnan(upper + lower + diameter)
    lowest_invert = np.min(np.minimum(upper, lower), initial=_ABOVE_ALL_LAND, where=~is_unknown)
    bridge_invert = lowest_invert - _BRIDGE_DEPTH
    return (
        np.where(is_unknown, bridge_invert, upper),
        np.where(is_unknown, bridge_invert, lower),
        np.where(is_unknown, _BRIDGE_DIAMETER, diameter),
    )


def _soil_at_nodes(
    site: Site, inflow: Inflow, cells: Cells, invert: Floats, outlet_level: Floats
) -> tuple[Floats, Floats]:
    """Return the water table (m) at each node, and its inflow for each metre of head (m²/s).

    Where the water table is unknown or is not used, it is put at the invert, so it gives no head.
    The outlet's water level (m) tells how far it fills a drain that lies under the barrier.
    """
    terrain = site.terrain
    if site.settings.rate or terrain.water is None:
        return invert, np.zeros(len(cells))
    water = cells.sample(terrain.water)
    np.copyto(water, invert, where=np.isnan(water))

    line = cells.segments.line
    intake = cells.each((inflow.conductivity / inflow.resistance)[line])
    if terrain.conductivity is not None:
        # A line without a conductivity of its own follows the map from node to node.
        mapped = np.maximum(terrain.conductivity.at(cells.line, cells.chainage), 0)
        has_own = cells.each(np.isfinite(site.drains.conductivity[line]))
        intake = np.where(has_own, intake, mapped / cells.each(inflow.resistance[line]))
    if inflow.conductance is not None:
        # The barrier follows the land, so each node's own Φ replaces the mean of its line.
        conductance = inflow.conductance.at(cells.line, cells.chainage)
        intake *= conductance * cells.each(inflow.resistance[line])
    if inflow.burial is not None:
        barrier_level = invert + inflow.burial.at(cells.line, cells.chainage)
        intake *= driving_share(water, np.maximum(invert, outlet_level), barrier_level)
    intake *= cells.node_length
    intake[np.isnan(intake)] = 0  # solid and skipped pipes
    return water, intake


def _supply_at_nodes(site: Site, inflow: Inflow, cells: Cells) -> Floats:
    """Return the fixed inflow at each node, in m³/s, from the drainage rate and the inlets."""
    if site.settings.rate:
        supply = site.settings.rate * cells.within_share(inflow.land)
    else:
        supply = np.zeros(len(cells))
    if len(inflow.inlets.flow):
        supply += inlet_flow_at_nodes(inflow.inlets, cells)
    return supply
