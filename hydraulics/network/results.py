"""From values at the nodes to one row of results for each feature or reach."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np

from ..findings import Status
from ..inclined import slope_case
from ..numerics.arrays import (
    Floats,
    Ints,
    group_max,
    group_min,
)
from ..tapered import highest_velocity
from .flow import SolvedFlow
from .model import NO_FLOW
from .published import Stretches
from .verdicts import Verdicts


@dataclass(frozen=True)
class Results:
    """One row a drain, in SI units, at its lower end unless said otherwise. NaN does not apply."""

    status: Ints  # a Status
    flow: Floats
    velocity: Floats
    optimal_diameter: Floats  # the largest needed anywhere along it
    slope: Floats  # i
    water_slope: Floats  # Ī
    slope_case: Floats
    inflow: Floats  # its own, along its length
    design_flow: Floats
    fill: Floats
    level: Floats
    silting_length: Floats
    cleansing_diameter: Floats
    highest_velocity: Floats  # paper 2, eq. 12
    head: Floats  # z_k
    resistance: Floats  # Φ
    zeta: Floats
    a: Floats
    b: Floats
    length: Floats
    spacing: Floats
    cover: Floats  # the least
    invert_up: Floats
    invert_down: Floats
    diameter: Floats
    network: Floats
    against_drawing: Floats  # 1 or 0


def summarise(flow: SolvedFlow, verdicts: Verdicts, stretches: Stretches, stretch: Ints) -> Results:
    """Results for the rows of `verdicts`. `stretch` says which one each segment belongs to."""
    model, solution = flow.model, flow.solution
    cells, site = model.cells, model.site
    row, live, end, status = verdicts.row, verdicts.live, verdicts.end, verdicts.status
    node, part, line, count = cells.bottom[end], stretch[end], cells.segments.line[end], len(end)

    design = model.design_flow[node]
    least = np.where(flow.least_velocity[end] > 0, flow.least_velocity[end], np.nan)
    slope, water_slope, head = (
        stretches.slope[part],
        stretches.water_slope[part],
        stretches.head[part],
    )
    results = Results(
        status=status,
        flow=solution.flow[node],
        velocity=flow.velocity[node],
        optimal_diameter=group_max(row[live], model.optimal_diameter[live], count),
        slope=slope,
        water_slope=water_slope,
        slope_case=np.where(np.isnan(water_slope), np.nan, slope_case(slope, water_slope)),
        inflow=verdicts.inflow,
        design_flow=design,
        fill=flow.fill[node],
        level=np.maximum(model.pipes.invert[node], solution.level[node]),
        silting_length=np.where(status == Status.DRY, np.nan, verdicts.total(flow.silting_length)),
        cleansing_diameter=np.sqrt(
            4 * np.where(design > NO_FLOW, design, np.nan) / (np.pi * least)
        ),
        highest_velocity=highest_velocity(stretches.zeta[part], np.where(head > 0, head, np.nan)),
        head=head,
        resistance=model.intake.resistance[line],
        zeta=stretches.zeta[part],
        a=stretches.a[part],
        b=stretches.b[part],
        length=verdicts.length,
        spacing=model.intake.spacing[line],
        cover=group_min(row[live], flow.cover[live], count),
        invert_up=stretches.invert_up[part],
        invert_down=stretches.invert_down[part],
        diameter=site.drains.diameter[line],
        network=site.network_number[stretches.network[part]].astype(float),
        against_drawing=(stretches.upper > stretches.lower)[part].astype(float),
    )
    every = [f.name for f in fields(Results) if f.name != "status"]
    solved = ["flow", "velocity", "inflow", "fill", "level", "silting_length"]
    for verdict, names in ((Status.SKIPPED, every), (Status.UNSOLVED, solved)):
        blank = status == verdict
        if blank.any():
            blanked = {name: np.where(blank, np.nan, getattr(results, name)) for name in names}
            results = replace(results, **blanked)
    return results
