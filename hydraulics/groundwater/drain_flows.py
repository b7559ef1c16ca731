"""The drains' own results, for the water that the soil gives them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..network.assessment import Assessment
from ..network.inflow import find_inflow
from ..network.model import build_model
from ..numerics.arrays import Floats, Ints
from ..numerics.profiles import Profile
from ..topology.site import Site
from .water_table import WaterTable


def _along_lines(
    site: Site, line: Ints, chainage: Floats, values: Floats, first: Floats, last: Floats
) -> Profile:
    length = site.drains.lines.length
    every, chainage = np.arange(len(length)), np.clip(chainage, 1e-6, length[line] - 1e-6)
    return Profile.gathered(
        len(length),
        np.concatenate([every, line, every]),
        np.concatenate([0 * length, chainage, length]),
        np.concatenate([first, values, last]),
    )


def _running_total(site: Site, line: Ints, end: Floats, flow: Floats) -> Profile:
    none = np.zeros(len(site.drains))
    profile = _along_lines(site, line, end, flow, none, none)
    return profile.with_value(np.cumsum(profile.value))


def assess_with(site: Site, tables: list[WaterTable]) -> Assessment:
    """Their water table is the midway one, and their design flow is that into ample pipes."""
    settled = [table for table in tables if table.is_settled]
    pipeworks = [table.field.aquifer.pipework for table in settled]

    def joined(arrays: list[Floats]) -> Floats:
        return np.concatenate([np.zeros(0), *arrays])

    line = joined([one.places.line for one in pipeworks]).astype(int)
    chainage, length = (
        joined([getattr(one.places, name) for one in pipeworks]) for name in ("chainage", "length")
    )
    midway = joined(
        [
            np.where(one.points.taps.is_on_grid, one.points.taps.weights @ table.midway, np.nan)
            for one, table in zip(pipeworks, settled)
        ]
    )
    unknown = np.full(len(site.drains), np.nan)
    water = _along_lines(site, line, chainage, midway, unknown, unknown).fill_gaps(np.inf)[0]
    water = water.with_value(np.where(np.isnan(water.value), site.invert.along(water), water.value))
    site = replace(site, terrain=replace(site.terrain, water=water))
    model = build_model(site, find_inflow(site))

    def at_nodes(flows: list[Floats]) -> Floats:
        total = _running_total(site, line, chainage + length / 2, joined(flows))
        return model.pipes.supply + model.cells.within_share(total)

    supply = at_nodes([table.state.drained.taken.flow for table in settled])
    unhindered = at_nodes([table.with_ample_pipes.drained.taken.flow for table in settled])
    pipes = replace(model.pipes, intake=0 * supply, supply=supply)
    assessment = Assessment(site, model=replace(model, pipes=pipes, unhindered=unhindered))
    assessment.mark_unsolved(
        joined([t.field.networks for t in tables if not t.is_settled]).astype(int)
    )
    return assessment
