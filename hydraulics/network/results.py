"""The results of an assessment: one row of figures for each feature, or for each reach.

The solver gives values at nodes a few metres apart. A row takes most of its figures from the node
at its lower end. The others are sums or extremes along it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from ..findings import Status
from ..inclined import slope_case
from ..numerics.arrays import Bools, Floats, Ints
from ..tapered import highest_velocity
from .flow import SolvedFlow
from .model import NO_FLOW
from .published import Stretches
from .verdicts import Verdicts

# The results that have no meaning unless the solver has converged.
_NEED_A_SOLUTION = ("flow", "velocity", "inflow", "fill", "level", "silting_length")


@dataclass(frozen=True)
class Results:
    """What `assess` finds. Each attribute is an array with one value for each drain, in SI units.

    Values hold at the drain's lower end, unless they are described otherwise. If water leaves a
    drain at several ends, they hold for the end with the largest flow. NaN means that a value does
    not apply. A skipped drain has only its status. An unsolved one lacks `flow`, `velocity`,
    `inflow`, `fill`, `level` and `silting_length`.

    Attributes:
        status: The verdict, as the number of a `Status`.
        flow: The flow, in m³/s.
        velocity: The mean velocity over the wetted section, in m/s.
        optimal_diameter: The smallest inner diameter that carries the design flow full-bore, in m.
            It is the largest that is needed anywhere along the drain.
        slope: The mean fall i of the invert along the flow, in m/m.
        water_slope: The fall Ī of the water table along the flow, by least squares, in m/m.
        slope_case: The case of paper 1, from 1 to 6, by the signs of i and Ī. The numbers 0, 7 and
            8 are for the pairs that the paper leaves out.
        inflow: The drain's own inflow along its length, with that of its inlets, in m³/s.
        design_flow: The flow Q₀ that would arrive if no pipe held water back, in m³/s.
        fill: The depth of the water over the diameter, from 0 to 1.
        level: The water level in the pipe, in m. Under pressure it lies above the crown.
        silting_length: The length in which the water is slower than the minimum velocity, in m.
        cleansing_diameter: The largest diameter in which the design flow keeps the minimum velocity
            full-bore, √(4Q₀/(π·V_min)), in m.
        highest_velocity: The highest constant velocity √(2g·z_k/(3ζ)) of paper 2's eq. 12, in m/s.
        head: The height z_k of the water table over the crown, or over the outlet's level if that
            is higher, in m.
        resistance: The filtration resistance Φ.
        zeta: The friction number ζ = λl/D of paper 1.
        a: The drain number A of paper 1. See `exact_drain`.
        b: The slope number B of paper 1.
        length: The drain's length, in m.
        spacing: The drain spacing, as given or measured, in m.
        cover: The minimum depth of soil over the crown along the drain, in m.
        invert_up: The level of the invert at the upper end, in m.
        invert_down: The level of the invert at the lower end, in m.
        diameter: The installed inner diameter, in m.
        network: The number of the drain's network, from 1, by outlet from west to east.
        against_drawing: 1 if the water flows against the direction of drawing, and otherwise 0.
    """

    status: Ints
    flow: Floats
    velocity: Floats
    optimal_diameter: Floats
    slope: Floats
    water_slope: Floats
    slope_case: Floats
    inflow: Floats
    design_flow: Floats
    fill: Floats
    level: Floats
    silting_length: Floats
    cleansing_diameter: Floats
    highest_velocity: Floats
    head: Floats
    resistance: Floats
    zeta: Floats
    a: Floats
    b: Floats
    length: Floats
    spacing: Floats
    cover: Floats
    invert_up: Floats
    invert_down: Floats
    diameter: Floats
    network: Floats
    against_drawing: Floats


def summarise(
    flow: SolvedFlow, verdicts: Verdicts, stretches: Stretches, stretch_of_segment: Ints
) -> Results:
    """Gather the results for each row of `verdicts`.

    Args:
        flow: The solved flow.
        verdicts: The rows, with their status and their totals.
        stretches: The papers' numbers for stretches of the lines. A row takes those of the stretch
            by which most of its water leaves.
        stretch_of_segment: The stretch that each of the model's segments belongs to.
    """
    model = flow.model
    site = model.site
    status = verdicts.status

    # Where most of each row's water leaves it.
    segment = verdicts.main_exit
    node = model.cells.bottom[segment]
    line = model.cells.segments.line[segment]
    stretch = stretch_of_segment[segment]

    design_flow = model.design_flow[node]
    slope = stretches.slope[stretch]
    water_slope = stretches.water_slope[stretch]
    head = stretches.head[stretch]
    zeta = stretches.zeta[stretch]
    results = Results(
        status=status,
        flow=flow.solution.flow[node],
        velocity=flow.velocity[node],
        optimal_diameter=verdicts.maximum(model.optimal_diameter),
        slope=slope,
        water_slope=water_slope,
        slope_case=np.where(np.isnan(water_slope), np.nan, slope_case(slope, water_slope)),
        inflow=verdicts.inflow,
        design_flow=design_flow,
        fill=flow.fill[node],
        level=np.maximum(model.pipes.invert[node], flow.solution.level[node]),
        silting_length=np.where(status == Status.DRY, np.nan, verdicts.total(flow.slow_length)),
        cleansing_diameter=_cleansing_diameter(design_flow, flow.minimum_velocity[segment]),
        highest_velocity=highest_velocity(zeta, np.where(head > 0, head, np.nan)),
        head=head,
        resistance=model.intake.resistance[line],
        zeta=zeta,
        a=stretches.a[stretch],
        b=stretches.b[stretch],
        length=verdicts.length,
        spacing=model.intake.spacing[line],
        cover=verdicts.minimum(model.cover),
        invert_up=stretches.invert_up[stretch],
        invert_down=stretches.invert_down[stretch],
        diameter=site.drains.diameter[line],
        network=site.network_number[stretches.network[stretch]].astype(float),
        against_drawing=(stretches.upper > stretches.lower)[stretch].astype(float),
    )
    all_but_status = [field.name for field in fields(Results) if field.name != "status"]
    results = _blanked(results, status == Status.SKIPPED, all_but_status)
    return _blanked(results, status == Status.UNSOLVED, _NEED_A_SOLUTION)


def _cleansing_diameter(design_flow: Floats, minimum_velocity: Floats) -> Floats:
    """Return √(4Q₀/(π·V_min)), in m. It is NaN without a design flow or a minimum velocity."""
    flow = np.where(design_flow > NO_FLOW, design_flow, np.nan)
    velocity = np.where(minimum_velocity > 0, minimum_velocity, np.nan)
    return np.sqrt(4 * flow / (np.pi * velocity))


def _blanked(results: Results, rows: Bools, names: Sequence[str]) -> Results:
    """Return the results with NaN for the named attributes, in the rows that the mask marks."""
    if not rows.any():
        return results
    blanked = {name: np.where(rows, np.nan, getattr(results, name)) for name in names}
    return replace(results, **blanked)
