"""The closed form of paper 1, applied to each drain of a network by itself.

The paper treats one full drain, through its numbers ζ, A and B (see `inclined`). `describe` finds
those numbers for the drains of a site. They are reported whichever method finds the flows.

`solve_published` is the paper's method on a network. It treats each *run* as one drain. A run is a
stretch of one line that water follows without a break, and is usually the whole line. Its head z_k
is the height of the water table at its lower end, over the higher of its crown and the outlet's
level. Its own inflow comes from eq. 16, and is zero if z_k is not positive. The flows are then
added up downstream. Every pipe is taken as full, and none holds back the water of another.
"""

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

# Under Colebrook–White, λ is taken at the drain's own end velocity, which in turn depends on λ.
_FIRST_VELOCITY = 0.3  # m/s
_VELOCITY_ITERATIONS = 25

_MINIMUM_DIVISOR = 1e-12  # for a stretch that has no nodes in the model


@dataclass(frozen=True)
class Stretches:
    """Parts of lines, described in the terms of paper 1.

    Each array has one value for each stretch, or NaN where that value is undefined.

    Attributes:
        line: The line that the stretch is part of.
        upper: The distance of its upper end along that line from the first vertex, in m.
        lower: The same for its lower end, in m.
        network: The network that it belongs to.
        invert_up: The level of the invert at the upper end, in m.
        invert_down: The level of the invert at the lower end, in m.
        slope: The mean fall i of the invert along the flow, in m/m.
        water_slope: The fall Ī of the water table along the flow, by least squares, in m/m.
        head: The head z_k at the lower end, in m. It is negative if the drain is dry there.
        zeta: The friction number ζ = λl/D.
        a: The drain number A = ΩΦ/(2kl)·√(g/z_k).
        b: The slope number B = 2lA·(Ī − i)/z_k.
    """

    line: Ints
    upper: Floats
    lower: Floats
    network: Ints
    invert_up: Floats
    invert_down: Floats
    slope: Floats
    water_slope: Floats
    head: Floats
    zeta: Floats
    a: Floats
    b: Floats


def describe(model: NetworkModel, group: Ints) -> Stretches:
    """Find the numbers of paper 1 for stretches of the site's lines.

    Args:
        model: The site, cut into cells.
        group: The number of the stretch that each reach (a part of a line between junctions)
            belongs to. A stretch consists of consecutive reaches of one line. Pass `tree.run` for
            the runs, or 0, 1, 2, … for each reach by itself.
    """
    site = model.site
    lowest_reach, upper, lower = site.tree.stretches(group)
    line = site.tree.line[lowest_reach]
    network = site.tree.network[lowest_reach]
    length = np.abs(lower - upper)
    diameter = site.drains.diameter[line]
    invert_up = site.invert.at(line, upper)
    invert_down = site.invert.at(line, lower)
    slope = (invert_up - invert_down) / length

    if site.terrain.water is None or site.settings.rate:
        head = np.full(len(line), np.nan)
        water_slope = np.full(len(line), np.nan)
    else:
        water_table = site.terrain.water.at(line, lower)
        head = water_table - np.maximum(invert_down + diameter, site.outlet_level[network])
        rise = _water_table_rise(model, group[model.cells.segments.reach], len(line))
        fall_along_flow = rise * np.sign(upper - lower)
        water_slope = np.where(np.isnan(water_table), np.nan, fall_along_flow)

    # A and B are undefined for a drain that takes no water.
    positive_head = np.where(head > 0, head, np.nan)
    intake = (model.intake.conductivity / model.intake.resistance)[line]
    intake = np.where(intake > 0, intake, np.nan)
    a, b = inclined.drain_numbers(length, diameter, intake, positive_head, water_slope - slope)

    law = site.settings.law
    roughness = site.drains.roughness[line]
    velocity = np.full(len(line), _FIRST_VELOCITY)
    zeta = darcy_factor(law, roughness, diameter, velocity) * length / diameter
    if law == Friction.COLEBROOK:
        for _ in range(1, _VELOCITY_ITERATIONS):
            velocity = inclined.end_velocity(a, zeta, b) * np.sqrt(GRAVITY * positive_head)
            zeta = darcy_factor(law, roughness, diameter, velocity) * length / diameter

    return Stretches(
        line=line,
        upper=upper,
        lower=lower,
        network=network,
        invert_up=invert_up,
        invert_down=invert_down,
        slope=slope,
        water_slope=water_slope,
        head=head,
        zeta=zeta,
        a=a,
        b=b,
    )


def _water_table_rise(model: NetworkModel, stretch_of_segment: Ints, count: int) -> Floats:
    """Return each stretch's least-squares rise of the water table, per metre of chainage.

    With the chainage x, the water table H, and each node weighted by the length w of pipe that it
    stands for, the rise is (ΣwxH − Σwx·ΣwH/Σw)/(Σwx² − (Σwx)²/Σw).
    """
    cells = model.cells
    segments = cells.segments

    def stretch_sum(by_segment: Floats) -> Floats:
        return group_sum(stretch_of_segment, by_segment, count)

    # A segment's nodes are evenly spaced, with half weights at its ends. So the sums that need no
    # water level have a closed form.
    middle = (segments.upper + segments.lower) / 2
    variance = segments.length**2 / 12 * (1 + 2 / cells.count**2)
    sum_w = np.maximum(stretch_sum(segments.length), _MINIMUM_DIVISOR)
    sum_wx = stretch_sum(segments.length * middle)
    sum_wxx = stretch_sum(segments.length * (middle**2 + variance))

    term = cells.node_length * model.pipes.water
    sum_wh = stretch_sum(cells.total(term))
    term *= cells.chainage  # in place, to save a large array
    sum_wxh = stretch_sum(cells.total(term))

    numerator = sum_wxh - sum_wx * sum_wh / sum_w
    denominator = sum_wxx - sum_wx**2 / sum_w
    return numerator / np.maximum(denominator, _MINIMUM_DIVISOR)


def solve_published(model: NetworkModel, runs: Stretches) -> Solution:
    """Find the flows by the closed form of paper 1.

    Each run's own inflow comes from eq. 16, and is spread along the run by eq. 15. Any fixed inflow
    is added to that, and the flows are added up downstream.

    Args:
        model: The site, cut into cells.
        runs: The runs of the site, from `describe`.

    Returns:
        A solution in which every network counts as converged. The water stands at the crown of each
        pipe, or at the outlet's level where that is higher.
    """
    cells = model.cells
    pipes = model.pipes
    site = model.site
    run = cells.each(site.tree.run[cells.segments.reach])  # of each node
    limit_velocity = inclined.limit_velocity(runs.a, runs.zeta, runs.b)
    run_length = np.abs(runs.lower - runs.upper)[run]

    def relative_velocity(distance_from_top: Floats) -> Floats:
        position = np.clip(distance_from_top / run_length, 0, 1)
        return inclined.velocity_along(runs.a[run], limit_velocity[run], position)

    # A node's inflow is what the flow gains over the pipe that the node stands for.
    lower_distance = np.abs(cells.chainage - runs.upper[run]) + cells.link / 2
    upper_distance = lower_distance - cells.node_length
    gain = relative_velocity(lower_distance) - relative_velocity(upper_distance)
    area = full_area(site.drains.diameter[runs.line])
    flow_scale = area * np.sqrt(GRAVITY * np.maximum(runs.head, 0))  # Q/V̄ = Ω·√(g·z_k)
    inflow = np.nan_to_num(gain * flow_scale[run]) + pipes.supply

    return Solution(
        inflow=inflow,
        flow=cells.accumulate_flow(inflow),
        level=np.maximum(pipes.invert + pipes.diameter, pipes.outlet_level),
        converged=np.ones(len(site.outlet_level), bool),
    )
