"""Paper 2's tapered drain for each line of a site, and its steps in catalogue pipe."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..catalogue import Catalogue
from ..drains import Drains, Settings, Terrain
from ..findings import Findings, Kind, Status
from ..network.assessment import assess
from ..network.inflow import Inflow, find_inflow
from ..network.model import build_model
from ..network.published import Stretches, describe
from ..numerics.arrays import Floats, Ints, best_in_group, group_any, group_sum, take
from ..numerics.profiles import Profile
from ..numerics.progress import Progress, no_progress
from ..section import full_area
from ..sediment import carrying_velocity
from ..tapered import WET_SHARE, TaperedDrain, tapered_drain
from ..topology.site import Site

_SHORTEST_STEP = 1.0  # m


@dataclass(frozen=True)
class TaperedLines:
    """One row for each feature that has a line: its longest run. Findings are by line."""

    site: Site
    intake: Inflow
    runs: Stretches
    designs: list[TaperedDrain | None]
    status: Ints
    least_velocity: Floats
    findings: Findings

    @property
    def length(self) -> Floats:
        return np.abs(self.runs.lower - self.runs.upper)

    def column(self, name: str) -> Floats:
        """One attribute of every design; NaN where there is none."""
        return np.array([getattr(design, name, np.nan) for design in self.designs], float)


@dataclass(frozen=True)
class TaperSections:
    """Stretches of one size, from `begin` to `end` metres below the top of their `row`'s drain."""

    row: Ints
    begin: Floats
    end: Floats
    size: Ints
    diameter: Floats
    flow: Floats
    top_velocity: Floats
    velocity: Floats
    saving: Floats  # for each row: the share of cost saved against its last size throughout


def taper(site: Site, velocity: float | None, progress: Progress = no_progress) -> TaperedLines:
    """Design each drain by itself, at `velocity` or at the highest that it can hold."""
    drains, settings, tree = site.drains, site.settings, site.tree
    intake = find_inflow(site)
    runs = describe(build_model(site, intake), tree.run)
    feature, findings = drains.feature[runs.line], Findings(site.findings, intake.findings)
    parts = np.bincount(feature)
    runs = take(
        runs, best_in_group(feature, site.skipped[runs.line], -abs(runs.lower - runs.upper))
    )
    line, length = runs.line, np.abs(runs.lower - runs.upper)
    per_head = (intake.conductivity / intake.resistance)[line]
    takes = intake.takes[line]
    dry = takes & ~((runs.head > 1e-6) & (per_head > 0))
    top_dry = takes & ~dry & (-runs.water_slope * length >= WET_SHARE * runs.head)
    wet = takes & ~dry & ~top_dry
    wet_length = runs.head / np.where(top_dry, -runs.water_slope, np.nan)

    designs: list[TaperedDrain | None] = [None] * len(line)
    for row in np.flatnonzero(wet):
        progress(row / len(line))
        designs[row] = tapered_drain(
            length[row],
            per_head[row],
            runs.head[row],
            drains.roughness[line[row]],
            law=settings.law,
            water_slope=runs.water_slope[row],
            velocity=velocity,
        )
    status, least = np.zeros(len(line), int), np.full(len(line), settings.least_velocity)
    result = TaperedLines(site, intake, runs, designs, status, least, findings)
    speed, highest = result.column("velocity"), result.column("highest_velocity")
    if settings.grain:
        pipe = drains.roughness[line], result.column("end_diameter")
        least[:] = carrying_velocity(settings.law, *pipe, settings.grain, settings.solids)

    child = np.flatnonzero(tree.parent >= 0)
    receives = tree.run[child] != tree.run[tree.parent[child]]
    fed = group_any(tree.line[tree.parent[child]], receives, len(drains))[line]
    for verdict, kind, mask, value in (
        (Status.SILTING, Kind.SILTING, speed < least, least),
        (Status.FAST, Kind.FAST, speed > settings.most_velocity, speed),
        (Status.UNREACHABLE, Kind.UNREACHABLE, highest < (velocity or 0), highest),
        (Status.OVERLOADED, Kind.FED, wet & fed, np.nan),
        (Status.DRY, Kind.DRY, dry, np.nan),
        (Status.DRY, Kind.TOP_DRY, top_dry, wet_length),
        (Status.SKIPPED, Kind.SOLID, ~takes & ~site.skipped[line], np.nan),
    ):
        status[mask] = verdict
        findings.add_where(kind, mask, line, value)
    status[site.skipped[line]] = Status.SKIPPED
    findings.add_where(Kind.TOP_IDLE, speed >= highest, line)
    several = parts[drains.feature[line]]
    findings.add_where(Kind.LONGEST_PART, wet & (several > 1), line, several)
    return result


def catalogue_steps(tapered: TaperedLines, catalogue: Catalogue) -> TaperSections:
    """Lay the next size up from the ideal diameter, and solve that stepped pipe.

    Past the catalogue's largest size, a step has no size and the design's end diameter.
    """
    cuts: list[tuple[int, float, float, int, float]] = []
    for row, (design, length) in enumerate(zip(tapered.designs, tapered.length)):
        if design is not None:
            last = int(catalogue.next_size(design.end_diameter))
            widths = np.append(catalogue.diameter, design.end_diameter)
            begin = 0.0
            for size, end in enumerate([*design.distance_at(widths[:last]), length]):
                if end - begin >= _SHORTEST_STEP or size == last:
                    end = length if size == last else min(end, length - 0.01)
                    cuts.append((row, begin, end, size, widths[size]))
                    begin = end
    table = np.array(cuts).reshape(-1, 5).T
    rows, sizes = table[0].astype(int), table[3].astype(int)
    flow, inflow = _solve_steps(tapered, rows, table[1], table[2], table[4])

    cost, count = np.append(catalogue.cost, np.nan)[sizes], len(tapered.designs)
    whole = np.full(count, np.nan)
    whole[rows] = cost * tapered.length[rows]
    saved = 1 - group_sum(rows, cost * (table[2] - table[1]), count) / np.where(
        whole > 0, whole, np.nan
    )
    area = full_area(table[4])
    top = np.maximum(flow - inflow, 0) / area
    return TaperSections(rows, table[1], table[2], sizes, table[4], flow, top, flow / area, saved)


def _solve_steps(
    tapered: TaperedLines, row: Ints, begin: Floats, end: Floats, diameter: Floats
) -> tuple[Floats, Floats]:
    """Each step's flow and own inflow, running full under the head that the design assumes."""
    if not len(row):
        return np.zeros(0), np.zeros(0)
    runs, site = tapered.runs, tapered.site
    deep = -1 - diameter.max()
    drains = Drains.of(
        [[(a, 100 * y, deep), (b, 100 * y, deep)] for a, b, y in zip(begin, end, row)],
        diameter=diameter,
        roughness=site.drains.roughness[runs.line[row]],
        conductivity=tapered.column("intake")[row],
        resistance=1.0,
        spacing=1.0,
    )
    levels = (
        runs.head[row] + runs.water_slope[row] * (tapered.length[row] - x) for x in (begin, end)
    )
    terrain = Terrain(water=Profile.straight(drains.lines.length, *levels))
    settings = replace(Settings(), law=site.settings.law, as_drawn=True, snap=0.0, outlet_level=0.0)
    results = assess(drains, terrain, settings)
    return results.flow, results.inflow
