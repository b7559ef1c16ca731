"""Places the impermeable layer (the *barrier*) under drains whose soil depth is known.

A soil depth is measured from the ground, so the barrier follows the land and not the pipe. Its
depth under a drain then changes along the drain, and so does Hooghoudt's resistance Φ.

A drain at or under the barrier acts as if it lay on it. No water reaches it from below, and only
the part of the water table that stands above the barrier drives water to it.
"""

from __future__ import annotations

import numpy as np

from ..findings import Findings, Kind
from ..numerics.arrays import Bools, Floats
from ..numerics.profiles import Profile
from ..soil import filtration_resistance
from ..topology.site import Site

_NOTED_BURIAL = 0.1  # m. A drain that lies less far under the barrier gets no note.
_MINIMUM_HEAD = 1e-9  # m. This floor prevents a division by zero.


def barrier_under_drains(site: Site, stations: Profile) -> Profile:
    """Return the barrier's depth under the invert (m) at the stations. It is negative if above.

    The soil depth is the line's own, or else the terrain's. It is measured from the level of the
    field, which leaves out roads, banks and ditches. If the ground is not known, it is taken to lie
    the drain's `depth` above the invert. Without a soil depth, `Settings.barrier_depth` applies.
    """
    soil_depth = site.drains.soil_depth[stations.line]
    if site.terrain.soil_depth is not None:
        mapped = site.terrain.soil_depth.along(stations)
        soil_depth = np.where(np.isnan(soil_depth), mapped, soil_depth)

    drain_depth = site.drains.depth[stations.line]
    if site.field is not None:
        measured = site.field.along(stations) - site.invert.along(stations)
        drain_depth = np.where(np.isnan(measured), drain_depth, measured)

    depth = np.where(np.isnan(soil_depth), site.settings.barrier_depth, soil_depth - drain_depth)
    return stations.with_value(depth)


def conductance_over_barrier(
    site: Site, water: Profile, spacing: Floats, chosen: Bools, findings: Findings
) -> tuple[Profile, Profile]:
    """Find Hooghoudt's 1/Φ along the lines, and note the drains that lie under the barrier.

    Args:
        site: The site.
        water: The level of the water table along each line, in m.
        spacing: The drain spacing of each line, in m.
        chosen: Whether each line's Φ is wanted.
        findings: The findings to add to.

    Returns:
        The value of 1/Φ, and the depth of the invert under the barrier (m), which is 0 or more.
        Along the lines that are not chosen, they are NaN and 0.
    """
    stations = water if site.terrain.soil_depth is None else site.terrain.soil_depth
    barrier = barrier_under_drains(site, stations)
    is_chosen = chosen[stations.line]
    burial = barrier.with_value(np.where(is_chosen, np.maximum(-barrier.value, 0), 0))
    deepest = np.maximum.reduceat(burial.value, stations.start[:-1])
    findings.add_where(Kind.UNDER_BARRIER, deepest > _NOTED_BURIAL, value=deepest)

    mean_head = (water.fit() - site.invert.fit() - burial.fit()).mean(axis=1)
    line = stations.line[is_chosen]
    radius = site.settings.entry_radius or site.drains.diameter[line] / 2
    resistance = np.full(len(is_chosen), np.nan)
    resistance[is_chosen] = filtration_resistance(
        spacing[line], mean_head[line], np.maximum(barrier.value[is_chosen], 0), radius
    )
    return stations.with_value(1 / resistance), burial


def driving_share(water: Floats, pipe_level: Floats, barrier_level: Floats) -> Floats:
    """Return the share of the head over a pipe's water that lies above the barrier.

    The solver measures the head from the water in the pipe, but the part of it that lies under the
    barrier drives no water. The three arguments are levels, in m.
    """
    head = np.maximum(water - pipe_level, _MINIMUM_HEAD)
    idle_head = np.maximum(barrier_level - pipe_level, 0)
    return 1 - np.minimum(idle_head / head, 1)
