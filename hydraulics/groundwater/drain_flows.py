"""Assesses the drains for the water that the soil gives them.

The fields have found the inflow at each point of the drains. Here it is handed to the network
solver as a fixed supply, so that the drains get the same results as in any other assessment.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..network.assessment import Assessment
from ..network.inflow import find_inflow
from ..network.model import NetworkModel, build_model
from ..numerics.arrays import Floats, Ints
from ..numerics.profiles import Profile
from ..topology.site import Site
from .water_table import WaterTable

_END_MARGIN = 1e-6  # m. A point stays this far from the ends of its line.


def assess_with(site: Site, tables: list[WaterTable]) -> Assessment:
    """Assess all the drains of a site under the water tables of its fields.

    A drain's water table is the level midway to the next drain. Its design flow is what it would
    take if no pipe were under pressure. The networks of a field that did not converge are marked
    as unsolved.
    """
    solved = [table for table in tables if table.has_converged]
    places = [table.field.aquifer.pipework.places for table in solved]
    line = np.concatenate([own.line for own in places])
    chainage = np.concatenate([own.chainage for own in places])
    length = np.concatenate([own.length for own in places])

    midway = np.concatenate([_midway_at_points(table) for table in solved])
    water = _along_lines(site, line, chainage, midway, at_ends=np.nan).fill_gaps(np.inf)[0]
    # A line that lies in no field stands in soil that is dry down to its invert.
    water = water.with_value(np.where(np.isnan(water.value), site.invert.along(water), water.value))
    site = replace(site, terrain=replace(site.terrain, water=water))
    model = build_model(site, find_inflow(site))

    end = chainage + length / 2
    inflow = np.concatenate([table.state.pipe_flow.inflow.flow for table in solved])
    ample_inflow = np.concatenate(
        [table.with_ample_pipes.pipe_flow.inflow.flow for table in solved]
    )
    supply = _supply_at_nodes(model, line, end, inflow)
    pipes = replace(model.pipes, intake=np.zeros(len(supply)), supply=supply)
    model = replace(model, pipes=pipes, unhindered=_supply_at_nodes(model, line, end, ample_inflow))

    assessment = Assessment(site, model=model)
    for table in tables:
        drains = table.field.drains
        if drains and not (table.has_converged and table.with_ample_pipes.has_converged):
            assessment.mark_unsolved(np.unique(drains.model.pipes.network))
    return assessment


def _midway_at_points(table: WaterTable) -> Floats:
    """Return the midway level (m) at each point of a field's drains, or NaN off its grid."""
    ties = table.field.aquifer.pipework.points.ties
    return np.where(ties.is_on_grid, ties.at_points(table.midway), np.nan)


def _supply_at_nodes(model: NetworkModel, line: Ints, end: Floats, inflow: Floats) -> Floats:
    """Return each node's supply (m³/s), with the inflow of pieces of pipe that end at `end` (m)."""
    pieces = _along_lines(model.site, line, end, inflow, at_ends=0.0)
    running_total = pieces.with_value(np.cumsum(pieces.value))
    return model.pipes.supply + model.cells.within_share(running_total)


def _along_lines(
    site: Site, line: Ints, chainage: Floats, values: Floats, at_ends: float
) -> Profile:
    """Return a profile through values at some points, with `at_ends` at both ends of every line."""
    length = site.drains.lines.length
    every_line = np.arange(len(length))
    chainage = np.clip(chainage, _END_MARGIN, length[line] - _END_MARGIN)
    end_values = np.full(len(length), at_ends)
    return Profile.gathered(
        len(length),
        np.concatenate([every_line, line, every_line]),
        np.concatenate([np.zeros(len(length)), chainage, length]),
        np.concatenate([end_values, values, end_values]),
    )
