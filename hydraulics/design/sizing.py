"""Catalogue pipes for a whole site, proved by assessing the result as a user would."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..catalogue import Catalogue
from ..drains import Survey
from ..friction import full_gradient
from ..network.assessment import Assessment, NetworkTotals
from ..network.inflow import find_inflow
from ..network.model import NO_FLOW, NetworkModel, build_model
from ..numerics.arrays import Bools, Floats, Ints, firsts, group_max, group_sum
from ..numerics.progress import Progress, no_progress
from ..topology.site import Site, build_site
from .cheapest import cheapest_sizes

CUT_EVERY = 5.0  # m: a size can change at least this often
_MOST_ROUNDS = 30


@dataclass(frozen=True)
class SizedPipes:
    """Pieces of one size, which are the lines of `assessment`. `line` is what each was cut from.

    `size` is the catalogue's length where no size will do; the largest is assessed there.
    """

    site: Site
    line: Ints
    upper: Floats
    lower: Floats
    size: Ints
    assessment: Assessment

    @cached_property
    def networks(self) -> NetworkTotals:
        """The networks, with the design flow that they are sized for: that at a free outfall."""
        flow = self.assessment.at_outlets(self.assessment.model.at_free_outfall().design_flow)
        return replace(self.assessment.networks, design_flow=flow)


@dataclass(frozen=True)
class Bill:
    """One row for each size that is used."""

    size: Ints
    length: Floats
    cost: Floats
    junctions: Ints
    reducers: Ints
    end_caps: Ints
    outlets: Ints


def _cases(model: NetworkModel) -> list[NetworkModel]:
    """A ditch is not always high, so pipes must also carry what comes at a free outfall."""
    free = model.at_free_outfall()
    return [model] if free is model else [model, free]


class _Demand:
    """What each cell of a site must carry, and on what gradient."""

    def __init__(self, site: Site, one_size: Ints | None) -> None:
        tree, segments = site.tree, site.segments
        goes_on = tree.bends(site.drains.lines)[0]
        if one_size is not None:  # or else the main's shortest run would reach up into a lateral
            goes_on &= one_size == one_size[tree.parent]
        leads = segments.continuing(goes_on)
        model = build_model(site, find_inflow(site), longest_cell=CUT_EVERY, leads=leads)
        cells = model.cells
        node = np.flatnonzero(cells.link > 0)
        number = cells.numbered(node)
        self.site, self.parent, self.length = site, number[node - 1], cells.link[node]
        self.level, self.line = cells.each(cells.level)[node], cells.line[node]
        self.run = cells.each(tree.run[cells.segments.reach])[node]
        self.group = None if one_size is None else cells.each(one_size[cells.segments.reach])[node]
        self.network = cells.each(cells.segments.network)[node]
        self.upper, self.lower = cells.chainage[node], cells.chainage[node - 1]
        self.cases = [
            (
                cells.at_nodes(case.design_flow, case.design_inflow)[node - 1]
                * ~site.skipped[self.line],
                cells.each(case.sizing_gradient)[node],
            )
            for case in _cases(model)
        ]

    def load(self, diameter: Floats | float, roughness: Floats | float) -> Floats:
        """The gradient that each cell's flow needs in this pipe, over the gradient that it has."""
        roughness = np.where(np.isnan(roughness), self.site.drains.roughness[self.line], roughness)
        law = self.site.settings.law
        loads = [
            full_gradient(law, roughness, diameter, np.maximum(flow, NO_FLOW)) / gradient
            for flow, gradient in self.cases
        ]
        return np.max(loads, axis=0)

    def raise_by(self, factor: Floats) -> None:
        for flow, _ in self.cases:
            flow[:] = np.where(factor > 1, np.maximum(flow * factor, 1e3 * NO_FLOW), flow)

    def choose(self, catalogue: Catalogue, shortest: float) -> Ints:
        fits = [self.load(*pipe) <= 1 for pipe in zip(catalogue.diameter, catalogue.roughness)]
        fits = [self._most_in_group(~fit) == 0 for fit in fits]
        fits.append(np.ones(len(self.line), bool))
        price = np.append(catalogue.cost, 100 * catalogue.cost.max() + 1)
        price = price * (1 + 1e-7 * np.arange(len(price)))  # of two equal prices, the smaller pipe
        size = cheapest_sizes(self.parent, self.level, self.length, price, np.array(fits), shortest)
        return self._most_in_group(size)

    def _most_in_group(self, values: Ints) -> Ints:
        if self.group is None:
            return values
        most = group_max(self.group + 1, values.astype(float), self.group.max() + 2)
        return np.where(self.group < 0, values, most[self.group + 1]).astype(int)

    def pieces(self, size: Ints) -> tuple[Ints, Ints, Ints]:
        """Each cell's piece, and each piece's top and bottom cell; pieces go line by line."""
        downstream = np.sign(self.lower - self.upper) * self.upper
        order = np.lexsort((downstream, self.run))
        fresh = firsts(self.run[order], np.where(self.site.skipped[self.line], 0, size)[order])
        piece = np.empty(len(order), int)
        piece[order] = np.cumsum(fresh) - 1
        return piece, order[fresh], order[np.roll(fresh, -1)]


def size_pipes(
    site: Site,
    survey: Survey,
    catalogue: Catalogue,
    shortest: float,
    progress: Progress = no_progress,
    one_size: Ints | None = None,
) -> SizedPipes:
    """The cheapest pipes that carry the design flow. Reaches that share a number from 0 up in
    `one_size` share a size.

    The flow itself depends a little on the answer: on the entry radius, and on where lines are
    cut. So it starts from the smallest pipe throughout, and the demand is then raised wherever
    the cut lines turn out too narrow.
    """
    drains = replace(site.drains, diameter=np.full(len(site.drains), catalogue.diameter[0]))
    demand = _Demand(replace(site, drains=drains), one_size)
    for attempt in range(_MOST_ROUNDS):
        progress(0.7 * (1 - 0.7**attempt))
        size = demand.choose(catalogue, shortest)
        piece, top, bottom = demand.pieces(size)
        line, laid = demand.line[top], np.minimum(size[top], len(catalogue) - 1)
        lines = drains.lines.cut(line, demand.upper[top], demand.lower[bottom], site.invert)
        roughness = catalogue.roughness[laid]
        cut = replace(
            drains.recut(line, lines, demand.network[top]),
            diameter=catalogue.diameter[laid],
            roughness=np.where(np.isnan(roughness), site.drains.roughness[line], roughness),
            faulty=site.skipped[line],
        )
        # Pieces that share a trench are no copies of each other.
        proof = build_site(cut, survey(cut), site.settings, keep_duplicates=True)
        excess = _excess(proof)
        short = (excess > 1) & (size[top] < len(catalogue))
        if not short.any():
            break
        load = group_max(piece, demand.load(cut.diameter[piece], cut.roughness[piece]), len(line))
        demand.raise_by(np.where(short, 1.002 * np.sqrt(excess / load), 1)[piece])
    assessment = Assessment(proof, lambda done: progress(0.7 + 0.3 * done))
    return SizedPipes(site, line, demand.upper[top], demand.lower[bottom], size[top], assessment)


def _excess(site: Site) -> Floats:
    """For each line: the gradient that its design flow needs, over the gradient that it has."""
    model = build_model(site, find_inflow(site))
    node, line = model.cells.bottom, model.cells.segments.line
    pipe = site.settings.law, model.pipes.roughness[node], model.pipes.diameter[node]
    ratios = [
        full_gradient(*pipe, np.maximum(case.design_flow[node], NO_FLOW)) / case.sizing_gradient
        for case in _cases(model)
    ]
    ratio = np.max(ratios, axis=0)
    return np.where(site.skipped, 0, group_max(line, ratio, len(site.drains), 0.0))


def bill_of(sized: SizedPipes, catalogue: Catalogue) -> Bill:
    """Lengths and fittings. A junction or a reducer counts for the size that it leads into."""
    site, count = sized.assessment.site, len(catalogue) + 1
    tree = site.tree
    size, live = sized.size[tree.line], ~site.skipped[tree.line]
    feeders = np.bincount(tree.parent + 1, minlength=len(tree) + 1)[1:]
    steps: Bools = tree.bends(site.drains.lines)[0] & live & (size != size[tree.parent])
    reducers = np.bincount(tree.parent[steps], minlength=len(tree))

    def total(values: Floats) -> Floats:
        return group_sum(size[live], values[live], count)

    length = total(tree.length)
    used = np.flatnonzero(length > 0)
    fittings = (np.maximum(feeders - 1, 0), reducers, feeders == 0, tree.parent < 0)
    cost = length * np.append(catalogue.price, np.nan)
    return Bill(used, length[used], cost[used], *(total(n)[used].astype(int) for n in fittings))


def saving(sized: SizedPipes, catalogue: Catalogue) -> float:
    """The share of cost saved against one size, its largest, for the whole of each input line."""
    site = sized.assessment.site
    live = ~site.skipped & (sized.size < len(catalogue))
    line, size, length = sized.line[live], sized.size[live], site.drains.lines.length[live]
    largest = group_max(line, size.astype(float), len(sized.site.drains))[line].astype(int)
    whole = float(catalogue.cost[largest] @ length)
    return 1 - float(catalogue.cost[size] @ length) / whole if whole else 0.0
