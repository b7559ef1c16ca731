"""The whole assessment, from the drains and the terrain to the results.

`assess` is the public entry point. It joins the lines into a `Site`: a tree that drains to its
outlets, with a level for every invert. `Assessment` then cuts the site into short cells, solves for
the steady flow, and reports on it in three ways:

- by *feature*, which is a row of the user's layer,
- by *reach*, which is a stretch of one line between junctions, and
- by *network*, which is all the pipes that drain to one outlet.
"""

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

# The shares of the progress bar that are done after these steps.
_PROGRESS_AFTER_MODEL = 0.25
_PROGRESS_AFTER_SOLVER = 0.9


@dataclass(frozen=True)
class AssessedRows:
    """The results for each feature or for each reach.

    Attributes:
        results: The figures and the status of each row.
        verdicts: The verdicts behind each status, and which segments make up each row.
    """

    results: Results
    verdicts: Verdicts


@dataclass(frozen=True)
class NetworkTotals:
    """The totals of each network. Each array is in the order of `site.tree.outlets`.

    Attributes:
        flow: The outflow, in m³/s, or NaN if the solver did not converge.
        design_flow: The outflow if no pipe held water back, in m³/s.
        level: The water level in the pipe at the outlet, in m, or NaN if it is unknown.
        length: The length of all pipes, in m.
        area: The area of the land that the network serves, in m².
        inlet_flow: The flow that inlets bring, in m³/s.
    """

    flow: Floats
    design_flow: Floats
    level: Floats
    length: Floats
    area: Floats
    inlet_flow: Floats

    @property
    def rate(self) -> Floats:
        """The design flow over the area, in m/s, or NaN where no area is known."""
        return self.design_flow / np.where(self.area > 0, self.area, np.nan)


class Assessment:
    """A solved site. Making one runs the solver.

    Args:
        site: The drains, joined into a tree and given their levels.
        progress: Receives the share of the work that is done. It may raise to cancel.
        model: A model of that site to solve. By default it is built here.

    Attributes:
        site: The site.
        model: The site cut into cells, with its design flows.
        flow: The flow by the method that the settings ask for, and what follows from it.
        network_solution: The network solver's solution. It is found under the published method too,
            so that the two can be compared.
    """

    def __init__(
        self, site: Site, progress: Progress = no_progress, model: NetworkModel | None = None
    ) -> None:
        self.site = site
        self.model: NetworkModel = model or build_model(site, find_inflow(site))
        progress(_PROGRESS_AFTER_MODEL)
        self.network_solution = solve(
            self.model.cells,
            self.model.pipes,
            site.settings.law,
            progress=stage(progress, _PROGRESS_AFTER_MODEL, _PROGRESS_AFTER_SOLVER),
            meanwhile=[self._find_what_needs_no_solution()],
        )
        solution = self.network_solution
        if site.settings.method == Method.PUBLISHED:
            solution = solve_published(self.model, self._runs)
        self.flow = SolvedFlow(self.model, solution)

    def _find_what_needs_no_solution(self) -> BackgroundTask:
        """Do the work that a second thread can do while the solver runs.

        Reading a cached property of the model computes it, and keeps it for later.
        """
        yield
        _ = self.model.design_flow
        yield
        _ = self.model.optimal_diameter
        yield
        _ = self.model.cover
        # A run is a stretch of one line that water follows without a break.
        self._runs: Stretches = describe(self.model, self.site.tree.run)

    def mark_unsolved(self, networks: Ints) -> None:
        """Mark these networks as unsolved, because the inflow that they were given is not reliable.

        Call it before asking for any results.
        """
        self.flow.solution.converged[networks] = False

    def features(self, count: int) -> AssessedRows:
        """Return the results for each of `count` features. One that has no line is skipped."""
        segments = self.model.cells.segments
        feature = self.site.drains.feature[segments.line]
        run = self.site.tree.run[segments.reach]
        verdicts = Verdicts(self.flow, feature, count)
        results = summarise(self.flow, verdicts, self._runs, run)
        return AssessedRows(results=results, verdicts=verdicts)

    @cached_property
    def reaches(self) -> AssessedRows:
        """The results for each reach, in the order of `site.tree`."""
        reach = self.model.cells.segments.reach
        count = len(self.site.tree)
        stretches = describe(self.model, np.arange(count))
        verdicts = Verdicts(self.flow, reach, count)
        results = summarise(self.flow, verdicts, stretches, reach)
        return AssessedRows(results=results, verdicts=verdicts)

    @cached_property
    def line_findings(self) -> Findings:
        """The findings about the input and the layout, by line."""
        return Findings(
            self.site.findings,
            level_problems(self.site),
            skipped_neighbours(self.site),
            self.model.intake.findings,
        )

    def row_findings(self, rows: AssessedRows, catalogue: Catalogue) -> Findings:
        """Return the findings about the flow, by row, with the sizes of `catalogue` in mind."""
        return flow_remarks(self.flow, rows.verdicts, rows.results, catalogue)

    def outflow(self, solution: Solution) -> Floats:
        """Return each network's outflow in a solution, in m³/s, or NaN if it did not converge."""
        return np.where(solution.converged, self.at_outlets(solution.flow), np.nan)

    def at_outlets(self, flow: Floats) -> Floats:
        """Take the flow in each node's link downstream, and return each network's outflow."""
        cells = self.model.cells
        is_at_outlet = cells.segments.parent < 0
        network = cells.segments.network[is_at_outlet]
        return group_sum(network, flow[cells.bottom[is_at_outlet]], len(self.site.outlet_level))

    @cached_property
    def networks(self) -> NetworkTotals:
        """The totals of each network."""
        tree = self.site.tree
        count = len(self.site.outlet_level)
        land = self.model.intake.land
        inlets = self.model.intake.inlets
        reach_area = np.abs(land.at(tree.line, tree.upper) - land.at(tree.line, tree.lower))
        return NetworkTotals(
            flow=self.outflow(self.flow.solution),
            design_flow=self.at_outlets(self.model.design_flow),
            level=self._levels_at_outlets(),
            length=group_sum(tree.network, tree.length, count),
            area=group_sum(tree.network, reach_area, count),
            inlet_flow=group_sum(self.site.line_network[inlets.line], inlets.flow, count),
        )

    def _levels_at_outlets(self) -> Floats:
        """Return the highest water level in the assessed pipes that end at each outlet, or NaN."""
        cells = self.model.cells
        solution = self.flow.solution
        chosen = (cells.segments.parent < 0) & ~self.site.skipped[cells.segments.line]
        level = group_max(
            cells.segments.network[chosen],
            solution.level[cells.bottom[chosen]],
            len(self.site.outlet_level),
        )
        return np.where(solution.converged, level, np.nan)


def assess(drains: Drains, terrain: Terrain, settings: Settings | None = None) -> Results:
    """Find the steady flow in networks of drains, and judge each drain.

    The lines are joined where they touch, and each network is directed towards its outlet. Then the
    equations of inflow and of motion are solved together over each whole network. They are eqs. 1
    and 2 of paper 1, A. Kravchuk, O. Kravchuk and O. Voznyi (2024), extended to part-full pipes:

        dQ/dx = k·max(H − P, 0)/Φ,   dP/dx = −(Q/K)²

    Q is the flow, H the level of the water table, and P the water level in the pipe. k is the
    soil's conductivity, Φ the filtration resistance, and K the conveyance at the water's depth.
    With `settings.rate`, the inflow is instead that rate times the land that each drain serves.

    Momentum, the losses at junctions and leakage out of the pipes are left out. The drains do not
    lower the water table, so the result is the flow while the water table stands as given.

    Args:
        drains: The lines with their pipes and soil, from `Drains.of`.
        terrain: The ground and the water table along those lines, from `Terrain.of`.
        settings: The friction law, the outlets and the limits. The default is `Settings()`.

    Returns:
        One row of results for each drain, in the order of `drains`. If several lines share a number
        in `drains.feature`, they share that row. A network that does not converge raises no error:
        its drains get the status `UNSOLVED`.

    Raises:
        ValueError: If there is neither a water table nor a drainage rate, or if drains have neither
            inverts nor a ground level, or if a spacing is needed and cannot be measured.

    Example:
        A drain of 100 m at a spacing of 20 m serves 2000 m². At 10.8 mm a day that is 0.25 l/s.

        >>> drains = Drains.of([[(0, 0, 9.2), (100, 0, 9.0)]], spacing=20)
        >>> results = assess(drains, Terrain(), Settings(rate=0.0108 / 86400))
        >>> round(float(results.flow[0]) * 1000, 3)
        0.25
    """
    site = build_site(drains, terrain, settings or Settings())
    feature_count = int(drains.feature.max()) + 1
    return Assessment(site).features(feature_count).results
