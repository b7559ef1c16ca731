"""From values at the nodes to one row of results for each feature or reach."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np

from ..arrays import (
    Bools,
    Floats,
    Ints,
    best_in_group,
    chunks,
    group_any,
    group_max,
    group_min,
    group_sum,
)
from ..constants import LEVEL_SLOPE
from ..findings import Status
from ..inclined import slope_case
from ..section import full_area, wetted
from ..sediment import carrying_velocity
from ..tapered import highest_velocity
from .model import NO_FLOW, Model
from .published import Stretches
from .solver import Solution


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


class Flow:
    """A solution, with what follows from it at each node and for each segment."""

    def __init__(self, model: Model, solution: Solution) -> None:
        self.model, self.solution = model, solution
        cells, pipes, settings = model.cells, model.pipes, model.site.settings
        bottom = cells.bottom
        self.fill, self.velocity = np.empty((2, len(cells)))
        for span in chunks(len(cells)):
            diameter, moving = pipes.diameter[span], solution.flow[span] > NO_FLOW
            # The factor keeps a level at the crown from rounding to just under it.
            fill = np.clip(
                (solution.level[span] - pipes.invert[span]) / diameter * (1 + 1e-9), 0, 1
            )
            self.fill[span] = np.where(moving | (fill > 1e-3), fill, 0)
            area = full_area(diameter) * wetted(fill)[0]
            self.velocity[span] = np.where(moving, solution.flow[span] / area, 0)

        self.least_velocity = np.full(len(bottom), settings.least_velocity)
        if settings.grain:
            pipe = pipes.roughness[bottom], pipes.diameter[bottom]
            self.least_velocity = carrying_velocity(
                settings.law, *pipe, settings.grain, settings.solids
            )
        self.peak = cells.most(self.velocity)
        self.rises = pipes.slope[bottom] <= -LEVEL_SLOPE
        self.too_narrow = model.optimal_diameter > pipes.diameter[bottom] * (1 + 1e-9)
        self.cover = model.site.least_cover(cells.segments)
        self.silting_length = cells.total(self._slow_lengths())

    def _slow_lengths(self) -> Floats:
        """How much of each cell is too slow, taking velocity as linear about the cell's middle."""
        cells = self.model.cells
        change = np.abs(np.diff(self.velocity, prepend=0))
        change[cells.bottom + 1] *= 2
        change += 1e-12
        slow = cells.each(self.least_velocity)
        slow -= self.velocity
        slow /= change
        slow += 0.5
        return np.multiply(np.clip(slow, 0, 1, out=slow), cells.link, out=slow)


def exits(flow: Flow, row: Ints) -> tuple[Ints, Bools]:
    """Of each row that has segments, the one by which most water leaves; and all that leave."""
    model = flow.model
    segments, bottom = model.cells.segments, model.cells.bottom
    leaves = (segments.parent < 0) | (row[segments.parent] != row)
    end = np.flatnonzero(leaves)
    outflow, design = flow.solution.flow[bottom[end]], model.design_flow[bottom[end]]
    skipped = model.site.skipped[segments.line[end]]
    return end[best_in_group(row[end], skipped, -outflow, -design, -segments.length[end])], leaves


def _status(flow: Flow, row: Ints, count: int, live: Bools) -> Ints:
    model = flow.model
    segments, settings = model.cells.segments, model.site.settings

    def somewhere(mask: Bools) -> Bools:
        return group_any(row, mask & live, count)

    status = np.zeros(count, int)
    for verdict, mask in (
        (Status.SILTING, ~somewhere(flow.peak >= flow.least_velocity)),
        (Status.FAST, somewhere(flow.peak > settings.most_velocity)),
        (Status.ADVERSE, somewhere(flow.rises)),
        (Status.OVERLOADED, somewhere(flow.too_narrow)),
        (Status.DRY, ~somewhere(flow.solution.flow[model.cells.bottom] > NO_FLOW)),
        (Status.UNSOLVED, somewhere(~flow.solution.settled[segments.network])),
        (Status.SKIPPED, ~somewhere(live)),
    ):
        status[mask] = verdict
    return status


def summarise(flow: Flow, row: Ints, count: int, stretches: Stretches, stretch: Ints) -> Results:
    """Results for `count` rows. `row` and `stretch` say which each segment belongs to."""
    model, solution = flow.model, flow.solution
    cells, site = model.cells, model.site
    live = ~site.skipped[cells.segments.line]
    status = _status(flow, row, count, live)
    end = np.zeros(count, int)
    last = exits(flow, row)[0]
    end[row[last]] = last
    node, part, line = cells.bottom[end], stretch[end], cells.segments.line[end]

    def total(values: Floats) -> Floats:
        return group_sum(row[live], values[live], count)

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
        inflow=total(cells.total(solution.inflow)),
        design_flow=design,
        fill=flow.fill[node],
        level=np.maximum(model.pipes.invert[node], solution.level[node]),
        silting_length=np.where(status == Status.DRY, np.nan, total(flow.silting_length)),
        cleansing_diameter=np.sqrt(
            4 * np.where(design > NO_FLOW, design, np.nan) / (np.pi * least)
        ),
        highest_velocity=highest_velocity(stretches.zeta[part], np.where(head > 0, head, np.nan)),
        head=head,
        resistance=model.intake.resistance[line],
        zeta=stretches.zeta[part],
        a=stretches.a[part],
        b=stretches.b[part],
        length=total(cells.segments.length),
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
