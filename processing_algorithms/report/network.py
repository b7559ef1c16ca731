"""The report of an assessment or a sizing."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...hydraulics.drains import Method
from ...hydraulics.network.sections import farthest_segments, long_section, rating_curves
from ...hydraulics.numerics.arrays import Ints, group_max, group_sum
from ..parameters.description import RunDescription
from ..results import fields as f
from ..results.outcome import Outcome
from ..results.ranking import gravity, worst_first
from ..runtime.messages import tr
from .figures import plan, rating_figure, section_figures
from .page import Page

MOST_NETWORKS = 8
MOST_DRAINS = 40
_TO_FIX = (f.STATUS, f.NETWORK, f.FLOW, f.DIAMETER, f.OPTIMAL, f.NOTES)


def _worst_networks(outcome: Outcome) -> Ints:
    """All live networks: by their worst verdict, then by how much pipe is flagged."""
    site = outcome.site
    tree, count = site.tree, len(site.outlet_level)
    status = outcome.results.status[site.drains.feature[tree.line]]
    worst = group_max(tree.network, gravity(status).astype(float), count)
    order = np.lexsort((-group_sum(tree.network, tree.length * (status > 0), count), -worst))
    return order[site.live_networks[order]]


def _laid(outcome: Outcome) -> f.Table:
    results = outcome.results
    known = np.isfinite(results.diameter)
    diameters, size = np.unique(results.diameter[known].round(4), return_inverse=True)
    return {f.DIAMETER: diameters, f.LENGTH: group_sum(size, results.length[known], len(diameters))}


def _method(outcome: Outcome) -> list[str]:
    settings = outcome.site.settings
    flow = tr(
        "Flow and water level are solved together over each whole network, part-full or under "
        "pressure."
    )
    if settings.method == Method.PUBLISHED:
        flow = tr(
            "Each drain's inflow is from the closed form of Kravchuk, Kravchuk and Voznyi "
            "(2024), which can give much too little flow."
        )
    inflow = tr(
        "Inflow per metre is k·z/Φ, where z is the head of the water table over the water in the "
        "pipe. Unless given, Φ is from Hooghoudt's equation."
    )
    return [
        flow,
        tr("Inflow is the drainage rate times the land that each drain serves, counted once.")
        if settings.rate
        else inflow,
        tr(
            "The optimal diameter is the smallest that carries, full-bore, the flow that would "
            "arrive if no pipe held water back."
        ),
        tr(
            "The flow is steady, and the water table is taken as given: the drains do not lower it."
        ),
        tr("Nothing leaks out of a pipe. Momentum and junction losses are left out."),
    ]


def what_to_fix(page: Page, outcome: Outcome) -> None:
    if len(flagged := worst_first(outcome.results)):
        page.heading(tr("What to fix, worst first"))
        table, rows = outcome.table(), flagged[:MOST_DRAINS].tolist()
        page.fields(
            {field: table[field] for field in _TO_FIX}, rows, [outcome.label(row) for row in rows]
        )
        page.left_out(len(flagged) - MOST_DRAINS)


def network_report(
    run: RunDescription,
    outcome: Outcome,
    bill: f.Table | None = None,
    preface: Callable[[Page], None] | None = None,
) -> str:
    """The verdict and what to fix, a plan, each network's section and rating, and the bill."""
    results, site = outcome.results, outcome.site
    page = Page(tr("Drainage report: {name}", name=outcome.layout.features.name), run)
    page.verdict(results.status)
    for line in outcome.summary():
        page.paragraph(line)
    if preface:
        preface(page)
    what_to_fix(page, outcome)

    every = _worst_networks(outcome)
    networks = every[:MOST_NETWORKS]
    page.heading(tr("Plan"))
    page.figure(plan(outcome, networks), tr("Colour shows the status, and width the flow."))
    if len(every) > len(networks):
        text = tr(
            "The {shown} worst networks follow. {count} more are left out.",
            shown=len(networks),
            count=len(every) - len(networks),
        )
        page.paragraph(text)

    assessment = outcome.assessment
    tops, totals = (
        farthest_segments(assessment, assessment.model.cells.segments.network),
        outcome.networks,
    )
    levels, flows = rating_curves(assessment, networks, progress=run.log.stage(0.7, 0.75))
    summary = {
        f.FLOW: totals.flow,
        f.DESIGN_FLOW: totals.design_flow,
        f.LENGTH: totals.length,
        f.AREA: totals.area,
        f.RATE: totals.rate,
    }
    sections = [long_section(assessment, tops[network]) for network in networks]
    for network, figure in zip(networks, section_figures(outcome, sections)):
        run.log.progress(0.75)
        page.heading(tr("Network {number}", number=site.network_number[network]))
        page.fields(summary, [network])
        page.figure(figure, tr("Long section of the longest path."))
    if (known := np.isfinite(levels).all(axis=1)).any():
        rating = rating_figure(outcome, networks[known], levels[known], flows[known])
        page.figure(rating, tr("Rating curve: the outflow at each level of the ditch."))

    page.heading(tr("Bill of quantities"))
    page.fields(bill or _laid(outcome))
    if bill and np.isfinite(bill[f.COST]).all():
        page.paragraph(tr("The pipe costs {cost:.2f} in all.", cost=bill[f.COST].sum()))
    return page.finish(_method(outcome))
