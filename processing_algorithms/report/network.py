"""The report of an assessment, a sizing or a complete design.

It opens with the verdict and the drains to fix. A plan follows, then a long section and a rating
curve for each of the worst networks, and then the bill of quantities.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...hydraulics.drains import Method
from ...hydraulics.findings import Status
from ...hydraulics.network.sections import farthest_segments, long_section, rating_curves
from ...hydraulics.numerics.arrays import Ints, group_max, group_sum
from ..parameters.description import RunDescription
from ..results import fields
from ..results.defects import WITHOUT_GROUND
from ..results.log import assumption_sentence
from ..results.outcome import Outcome
from ..results.ranking import severity, worst_first
from ..runtime.log import RunLog
from ..runtime.messages import tr
from .figures import plan_figure, rating_figure, section_figures
from .page import Page

_MAX_NETWORKS = 8
_MAX_DRAINS_TO_FIX = 40
_DIAMETER_DECIMALS = 4  # Diameters in metres share a row of the bill if they agree to 0.1 mm.
_FIELDS_OF_DRAINS_TO_FIX = (
    fields.STATUS,
    fields.NETWORK,
    fields.FLOW,
    fields.DIAMETER,
    fields.OPTIMAL_DIAMETER,
    fields.NOTES,
)


def network_report(
    run: RunDescription,
    outcome: Outcome,
    bill: fields.Table | None = None,
    preface: Callable[[Page], None] | None = None,
) -> str:
    """Return the report as HTML.

    Args:
        run: The run's units, inputs and log.
        outcome: The assessed drains.
        bill: The bill of quantities of a sizing. Without one, the report lists the installed
            length of each diameter.
        preface: A function that adds a section of its own after the summary.
    """
    page = Page(tr("Drainage report: {name}", name=outcome.layout.features.name), run)
    page.condemn(outcome.defects)
    if (outcome.results.status != Status.OK).any() or not outcome.defects:
        page.verdict(outcome.results.status)
    for line in outcome.summary():
        page.paragraph(line)
    add_assumptions(page, outcome)
    if preface:
        preface(page)
    add_drains_to_fix(page, outcome)

    all_networks = _networks_worst_first(outcome)
    networks = all_networks[:_MAX_NETWORKS]
    page.heading(tr("Plan"))
    caption = tr("Colour shows the status, and width the flow.")
    page.figure(plan_figure(outcome, networks), caption)
    if len(all_networks) > len(networks):
        text = tr(
            "The {shown} worst networks follow. {count} more are left out.",
            shown=len(networks),
            count=len(all_networks) - len(networks),
        )
        page.paragraph(text)
    _add_networks(page, outcome, networks, run.log)

    page.heading(tr("Bill of quantities"))
    page.result_table(bill or _length_by_diameter(outcome))
    if bill and np.isfinite(bill[fields.COST]).all():
        page.paragraph(tr("The pipe costs {cost:.2f} in all.", cost=bill[fields.COST].sum()))
    return page.finish(_method(outcome))


def add_assumptions(page: Page, outcome: Outcome) -> None:
    """Add a paragraph on the defaults that stand in for the real drains and soil, if any do."""
    sentences = [assumption_sentence(each) for each in outcome.layout.assumptions()]
    if outcome.defects.lacks_ground:
        sentences.append(tr(WITHOUT_GROUND))
    if sentences:
        page.paragraph(" ".join(sentences))


def add_drains_to_fix(page: Page, outcome: Outcome) -> None:
    """Add a table of the drains that are not OK, with the most urgent first, if there are any."""
    flagged = worst_first(outcome.results)
    if not len(flagged):
        return
    page.heading(tr("What to fix, worst first"))
    table = outcome.table()
    columns = {field: table[field] for field in _FIELDS_OF_DRAINS_TO_FIX}
    rows = flagged[:_MAX_DRAINS_TO_FIX].tolist()
    page.result_table(columns, rows, [outcome.label(row) for row in rows])
    page.mention_omitted(len(flagged) - _MAX_DRAINS_TO_FIX)


def _networks_worst_first(outcome: Outcome) -> Ints:
    """Return the networks, ordered by their worst status and then by their flagged length.

    Networks in which every drain was skipped are left out.
    """
    site = outcome.site
    tree = site.tree
    network_count = len(site.outlet_level)
    reach_status = outcome.results.status[site.drains.feature[tree.line]]
    worst_severity = group_max(tree.network, severity(reach_status).astype(float), network_count)
    flagged_reach_length = np.where(reach_status != Status.OK, tree.length, 0.0)
    flagged_length = group_sum(tree.network, flagged_reach_length, network_count)
    order = np.lexsort((-flagged_length, -worst_severity))  # The last key sorts first.
    return order[site.live_networks[order]]


def _add_networks(page: Page, outcome: Outcome, networks: Ints, log: RunLog) -> None:
    """Add the totals and a long section of each network, and one figure of their rating curves."""
    assessment = outcome.assessment
    top_segments = farthest_segments(assessment, assessment.model.cells.segments.network)
    levels, flows = rating_curves(assessment, networks, progress=log.stage(0.7, 0.75))
    totals = {
        fields.FLOW: outcome.networks.flow,
        fields.DESIGN_FLOW: outcome.networks.design_flow,
        fields.LENGTH: outcome.networks.length,
        fields.AREA: outcome.networks.area,
        fields.RATE: outcome.networks.rate,
    }

    sections = [long_section(assessment, top_segments[network]) for network in networks]
    for network, figure in zip(networks, section_figures(outcome, sections)):
        log.progress(0.75)  # This also lets the user cancel.
        page.heading(tr("Network {number}", number=outcome.site.network_number[network]))
        page.result_table(totals, [network])
        page.figure(figure, tr("Long section of the longest path."))

    has_curve = np.isfinite(levels).all(axis=1)
    if has_curve.any():
        figure = rating_figure(outcome, networks[has_curve], levels[has_curve], flows[has_curve])
        page.figure(figure, tr("Rating curve: the outflow at each level of the ditch."))


def _length_by_diameter(outcome: Outcome) -> fields.Table:
    """Return a row for each installed diameter, with the total length of that pipe."""
    results = outcome.results
    is_known = np.isfinite(results.diameter)
    rounded = results.diameter[is_known].round(_DIAMETER_DECIMALS)
    diameters, diameter_index = np.unique(rounded, return_inverse=True)
    lengths = group_sum(diameter_index, results.length[is_known], len(diameters))
    return {fields.DIAMETER: diameters, fields.LENGTH: lengths}


def _method(outcome: Outcome) -> list[str]:
    """Return the sentences that describe the method and the assumptions of this run."""
    settings = outcome.site.settings
    if settings.method == Method.PUBLISHED:
        flow = tr(
            "Each drain's inflow is from the closed form of Kravchuk, Kravchuk and Voznyi "
            "(2024), which can give much too little flow."
        )
    else:
        flow = tr(
            "Flow and water level are solved together over each whole network, part-full or under "
            "pressure."
        )
    if settings.rate:
        inflow = tr(
            "Inflow is the drainage rate times the area that each drain serves. No land is "
            "counted twice."
        )
        steady = tr("The flow is steady.")
    else:
        inflow = tr(
            "Inflow per metre is k·z/Φ, where z is the head of the water table over the water in "
            "the pipe. Unless given, Φ is from Hooghoudt's equation."
        )
        steady = tr(
            "The flow is steady, and the water table is taken as given: the drains do not lower it."
        )
    return [
        flow,
        inflow,
        tr(
            "The optimal diameter is the smallest that carries, full-bore, the flow that would "
            "arrive if no pipe held water back."
        ),
        steady,
        tr("Nothing leaks out of a pipe. Momentum and junction losses are left out."),
    ]
