"""The whole assessment, from drains and terrain to results."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..catalogue import Catalogue
from ..drains import Drains, Method, Settings, Terrain
from ..findings import Findings
from ..numerics.arrays import Floats, Ints, group_max, group_sum
from ..numerics.progress import Progress, no_progress, stage
from ..numerics.threads import BackgroundTask
from ..topology.problems import level_problems
from ..topology.site import Site, build_site
from .flow import SolvedFlow
from .inflow import find_inflow
from .model import NetworkModel, build_model
from .published import Stretches, describe, solve_published
from .remarks import flow_remarks, skipped_neighbours
from .results import Results, summarise
from .solver import Solution, solve
from .verdicts import Verdicts


@dataclass(frozen=True)
class AssessedRows:
    """Results, and the verdicts behind their status."""

    results: Results
    verdicts: Verdicts


@dataclass(frozen=True)
class NetworkTotals:
    """One row a network, as in `tree.outlets`. Flow and level are NaN where it did not settle."""

    flow: Floats
    design_flow: Floats
    level: Floats
    length: Floats
    area: Floats
    inlet_flow: Floats

    @property
    def rate(self) -> Floats:
        """The design flow over the drained area; NaN where no area is known."""
        return self.design_flow / np.where(self.area > 0, self.area, np.nan)


class Assessment:
    """A solved site. `network_solution` is the solver's, whichever method gave `flow`."""

    def __init__(
        self, site: Site, progress: Progress = no_progress, model: NetworkModel | None = None
    ) -> None:
        self.site = site
        self.model: NetworkModel = model or build_model(site, find_inflow(site))
        progress(0.25)
        model, law = self.model, site.settings.law
        self.network_solution = solve(
            model.cells, model.pipes, law, stage(progress, 0.25, 0.9), [self._what_needs_no_flow()]
        )
        published = site.settings.method == Method.PUBLISHED
        solution = solve_published(model, self._runs) if published else self.network_solution
        self.flow = SolvedFlow(model, solution)

    def _what_needs_no_flow(self) -> BackgroundTask:
        """These are kept once found, and a second thread can find them while the solver works."""
        for name in ("design_flow", "optimal_diameter", "cover"):
            yield
            getattr(self.model, name)
        self._runs: Stretches = describe(self.model, self.site.tree.run)

    def unsettle(self, networks: Ints) -> None:
        """Give no flows for these networks, as what feeds them is not known."""
        self.flow.solution.settled[networks] = False

    def features(self, count: int) -> AssessedRows:
        """Results for each of `count` features. Those without a line are skipped."""
        segments, site = self.model.cells.segments, self.site
        row = site.drains.feature[segments.line]
        run = site.tree.run[segments.reach]
        verdicts = Verdicts(self.flow, row, count)
        return AssessedRows(summarise(self.flow, verdicts, self._runs, run), verdicts)

    @cached_property
    def reaches(self) -> AssessedRows:
        """Results for each reach of the tree."""
        reach, count = self.model.cells.segments.reach, len(self.site.tree)
        stretches = describe(self.model, np.arange(count))
        verdicts = Verdicts(self.flow, reach, count)
        return AssessedRows(summarise(self.flow, verdicts, stretches, reach), verdicts)

    @cached_property
    def line_findings(self) -> Findings:
        """Findings about the layout, by line."""
        site = self.site
        return Findings(
            site.findings,
            level_problems(site),
            skipped_neighbours(site),
            self.model.intake.findings,
        )

    def row_findings(self, rows: AssessedRows, catalogue: Catalogue) -> Findings:
        """Findings about the flow, by row."""
        return flow_remarks(self.flow, rows.verdicts, rows.results, catalogue)

    def outflow(self, solution: Solution) -> Floats:
        """What leaves each network; NaN where it did not settle."""
        return np.where(solution.settled, self.at_outlets(solution.flow), np.nan)

    def at_outlets(self, flow: Floats) -> Floats:
        """A flow in the nodes' links, for each network at its outlet."""
        cells = self.model.cells
        last = cells.segments.parent < 0
        count = len(self.site.outlet_level)
        return group_sum(cells.segments.network[last], flow[cells.bottom[last]], count)

    @cached_property
    def networks(self) -> NetworkTotals:
        tree, cells, solution = self.site.tree, self.model.cells, self.flow.solution
        count = len(self.site.outlet_level)
        last = (cells.segments.parent < 0) & ~self.site.skipped[cells.segments.line]
        level = group_max(cells.segments.network[last], solution.level[cells.bottom[last]], count)
        land, inlets = self.model.intake.land, self.model.intake.inlets
        area = np.abs(land.at(tree.line, tree.upper) - land.at(tree.line, tree.lower))
        return NetworkTotals(
            self.outflow(solution),
            self.at_outlets(self.model.design_flow),
            np.where(solution.settled, level, np.nan),
            group_sum(tree.network, tree.length, count),
            group_sum(tree.network, area, count),
            group_sum(self.site.line_network[inlets.line], inlets.flow, count),
        )


def assess(drains: Drains, terrain: Terrain, settings: Settings | None = None) -> Results:
    """Solve a drainage network, and return one row of results for each drain.

    >>> drains = Drains.of([[(0, 0, 9.2), (100, 0, 9.0)]], spacing=20)
    >>> results = assess(drains, Terrain(), Settings(rate=0.0108 / 86400))
    >>> round(float(results.flow[0]) * 1000, 3)  # 10.8 mm a day on 2000 m², in l/s
    0.25
    """
    solved = Assessment(build_site(drains, terrain, settings or Settings()))
    return solved.features(int(drains.feature.max()) + 1).results
