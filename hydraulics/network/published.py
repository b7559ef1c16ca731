"""Paper 1's closed form, applied to each drain of a network by itself."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .. import inclined
from ..constants import GRAVITY
from ..friction import Friction, darcy_factor
from ..numerics.arrays import Floats, Ints, group_sum
from ..section import full_area
from .model import NetworkModel
from .solver import Solution


@dataclass(frozen=True)
class Stretches:
    """Parts of lines, from chainage `upper` to `lower`, in the papers' terms. NaN if undefined."""

    line: Ints
    upper: Floats
    lower: Floats
    network: Ints
    invert_up: Floats
    invert_down: Floats
    slope: Floats  # i
    water_slope: Floats  # Ī
    head: Floats  # z_k
    zeta: Floats
    a: Floats
    b: Floats


def _water_slope(model: NetworkModel, stretch: Ints, count: int) -> Floats:
    """The least-squares rise of the water table per metre of chainage, for groups of segments."""
    cells, segments = model.cells, model.cells.segments
    middle, length = (segments.upper + segments.lower) / 2, segments.length
    # The sums over evenly spaced nodes, with half weights at the ends, that need no water level.
    spread = length**2 / 12 * (1 + 2 / cells.count**2)
    weighted = cells.share * model.pipes.water
    level = cells.total(weighted)
    moment = cells.total(np.multiply(weighted, cells.chainage, out=weighted))
    length, sum_x, sum_xx, sum_h, sum_xh = (
        group_sum(stretch, term, count)
        for term in (length, length * middle, length * (middle**2 + spread), level, moment)
    )
    length = np.maximum(length, 1e-12)
    return (sum_xh - sum_x * sum_h / length) / np.maximum(sum_xx - sum_x**2 / length, 1e-12)


def describe(model: NetworkModel, group: Ints) -> Stretches:
    """The papers' numbers for groups of consecutive reaches: `tree.run`, or each reach alone."""
    site, intake, law = model.site, model.intake, model.site.settings.law
    last, upper, lower = site.tree.stretches(group)
    line, network, length = site.tree.line[last], site.tree.network[last], np.abs(lower - upper)
    top, bottom = site.invert.at(line, upper), site.invert.at(line, lower)
    diameter, roughness = site.drains.diameter[line], site.drains.roughness[line]
    slope = (top - bottom) / length
    head = water_slope = np.full(len(line), np.nan)
    if site.terrain.water is not None and not site.settings.rate:
        level = site.terrain.water.at(line, lower)
        head = level - np.maximum(bottom + diameter, site.outlet_level[network])
        rise = _water_slope(model, group[model.cells.segments.reach], len(line))
        water_slope = np.where(np.isnan(level), np.nan, rise * np.sign(upper - lower))

    wet = np.where(head > 0, head, np.nan)
    per_head = (intake.conductivity / intake.resistance)[line]
    per_head = np.where(per_head > 0, per_head, np.nan)
    a, b = inclined.drain_numbers(length, diameter, per_head, wet, water_slope - slope)
    speed = np.full(len(line), 0.3)
    for _ in range(25 if law == Friction.COLEBROOK else 1):  # λ at the drain's own end velocity
        zeta = darcy_factor(law, roughness, diameter, speed) * length / diameter
        if law == Friction.COLEBROOK:
            speed = inclined.end_velocity(a, zeta, b) * np.sqrt(GRAVITY * wet)
    return Stretches(line, upper, lower, network, top, bottom, slope, water_slope, head, zeta, a, b)


def solve_published(model: NetworkModel, runs: Stretches) -> Solution:
    """Each run's own inflow by eq. 16, spread along it by eq. 15, and added up downstream."""
    cells, pipes, site = model.cells, model.pipes, model.site
    run = cells.each(site.tree.run[cells.segments.reach])
    limit = inclined.limit_velocity(runs.a, runs.zeta, runs.b)
    unit = full_area(site.drains.diameter[runs.line]) * np.sqrt(GRAVITY * np.maximum(runs.head, 0))
    length, travelled = (
        np.abs(runs.lower - runs.upper)[run],
        np.abs(cells.chainage - runs.upper[run]),
    )
    below = travelled + cells.link / 2
    gained = [
        inclined.velocity_along(runs.a[run], limit[run], np.clip(distance / length, 0, 1))
        for distance in (below, below - cells.share)
    ]
    inflow = np.nan_to_num((gained[0] - gained[1]) * unit[run]) + pipes.supply
    level = np.maximum(pipes.invert + pipes.diameter, pipes.outlet_level)
    return Solution(inflow, cells.gather(inflow), level, np.ones(len(site.outlet_level), bool))
