"""The algorithm subdrain:layoutfield, which designs a whole system from a field's boundary.

The core first plans where the pipes go. They are then treated as if the user had drawn them, and
are graded, sized and written by the same steps as in subdrain:design.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..hydraulics.findings import Findings, Kind
from ..hydraulics.numerics.progress import Progress, stage
from .algorithm import Algorithm
from .design import finished, write_design
from .parameters import designing, field_layout, shared
from .parameters.groups import folded, with_fields_of, with_variants, without_fields
from .parameters.inputs import Inputs
from .parameters.kinds import POLYGONS, Sink, with_column
from .results.finished import FinishedOutcome
from .results.outcome import TOTALS
from .runtime.compat.libraries import SHAPELY, require
from .runtime.messages import translatable
from .writing.sinks import write_table

if TYPE_CHECKING:
    from ..hydraulics.field_layout.inputs import Rules
    from ..hydraulics.field_layout.planner import Plan
    from .reading.field_layout import LayoutRequest

_MAXIMUM_NEW_PLANS = 3

UNDRAINED = Sink(
    "UNDRAINED",
    "Undrained land",
    "These polygons show the land that is more than 0.75 spacings from perforated pipe, and say "
    "why.",
    basic=True,
    geometry=POLYGONS,
)


_OUTFALLS = with_variants(
    shared.OUTFALLS,
    field_layout.OUTLETS,
    field_layout.DITCHES,
    replace(shared.DITCH_LEVEL, basic=True),
)


class LayoutField(Algorithm):
    """Lays out, grades and sizes the drains of one or more fields."""

    key = "layoutfield"
    title = translatable("Lay out a field")
    section = "design"
    page = "layouts"
    about = (
        translatable(
            "This makes a finished design from a field's boundary, the DEM, and outlets or "
            "ditches. It tries many layouts of straight laterals, and takes the cheapest of those "
            "that serve the most land. It then grades and sizes that layout."
        ),
        translatable(
            "Land that cannot be drained within the limits is marked, with the reason. The report "
            "compares the layouts."
        ),
    )
    declared = (
        field_layout.FIELDS,
        designing.DEM,
        *_OUTFALLS,
        *with_column(field_layout.SPACING, "FIELDS"),
        field_layout.RATE,
        field_layout.PATTERN,
        field_layout.BEARING,
        field_layout.MAX_LATERAL,
        field_layout.MAINS,
        field_layout.AVOID,
        field_layout.CLEARANCE,
        shared.DEPTH,
        *shared.LIMITS,
        *shared.TAILWATER,
        *with_fields_of(shared.SOIL, field_layout.FIELDS),
        replace(field_layout.WATER_DEPTH, basic=False),
        *shared.UNITS,
        *shared.CRITERIA,
        *folded(designing.SIZING),
        *without_fields(shared.PIPE_WALL),
        designing.STATION_STEP,
        *designing.DESIGN_OUTPUTS,
        UNDRAINED,
    )
    numbers = {**TOTALS, "SERVED": translatable("Land served, %")}
    holds_features = False

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        # The imports below need shapely, and most algorithms must work without it.
        require(SHAPELY, field_layout.FIELDS.name)
        from .reading.field_layout import read_layout_request
        from .results.plans import log_plans, served_share, undrained_table

        request = read_layout_request(inputs)
        plans, outcome = _sound_design(request)
        log_plans(request, plans)
        outcome.log()

        def preface(page: Any) -> None:
            from .report.layouts import describe_choice

            describe_choice(page, request, plans)

        outputs = write_design(outcome, _to_assess_again(inputs), preface)
        table, polygons = undrained_table(request, plans)
        outputs |= write_table(inputs, UNDRAINED, table, polygons, request.features.crs)
        return outputs | {"SERVED": 100 * served_share(plans)}


def _sound_design(request: LayoutRequest) -> tuple[list[Plan], FinishedOutcome]:
    """Plan and finish the pipes, so that the design passes its check wherever that is possible.

    Pipes first keep their maximum depth under every road and bank. If that leaves land undrained,
    the fields are planned again with cuts through the banks. That plan is taken if it serves more
    land and passes the check.
    """
    from ..hydraulics.field_layout.inputs import Dem
    from ..hydraulics.field_layout.planner import plan_fields
    from .reading.field_checks import check_fields
    from .reading.field_layout import read_parcels
    from .results.plans import is_held_back_by_bank, log_new_plan, refuse_empty_plans, serves_more

    log = request.log
    brief = request.brief
    parcels = read_parcels(request)
    dem = request.rasters.dem
    middle = np.array(brief.fields[0].representative_point().coords[0])
    # The planner holds a point (x, y) as the complex number x + iy.
    a_cell_centre = complex(*dem.cell_centre(middle))
    ground = Dem(dem.sample, dem.cell_size(middle), a_cell_centre)
    check_fields(request, ground.cell)

    def plan_with(rules: Rules, progress: Progress) -> list[Plan]:
        return plan_fields(replace(brief, rules=rules), parcels, ground, progress)

    plans = plan_with(brief.rules, log.stage(0.02, 0.55))
    dem.warn_of_undeclared_holes()
    chosen = None
    if any(is_held_back_by_bank(plan) for plan in plans):
        digging = replace(brief.rules, digs_through_banks=True)
        dug_plans = plan_with(digging, log.stage(0.55, 0.55))
        if serves_more(dug_plans, plans):
            dug = _with_room_for_mains(request, dug_plans, digging, plan_with)
            is_better = not dug.outcome.defects and serves_more(dug.plans, plans)
            if is_better or not any(plan.pipes for plan in plans):
                chosen = dug
    if chosen is None:
        refuse_empty_plans(request, plans)
        chosen = _with_room_for_mains(request, plans, brief.rules, plan_with)
    log_new_plan(log, chosen.first_plans, chosen.plans, chosen.missing_room)
    return chosen.plans, chosen.outcome


class _FinishedPlans(NamedTuple):
    """Plans with their finished pipes, and the first plans, whose mains lacked some room (m)."""

    plans: list[Plan]
    outcome: FinishedOutcome
    first_plans: list[Plan]
    missing_room: float


def _with_room_for_mains(
    request: LayoutRequest,
    plans: list[Plan],
    rules: Rules,
    plan_with: Callable[[Rules, Progress], list[Plan]],
) -> _FinishedPlans:
    """Finish plans that were made by these rules, or else new ones if the mains lack room.

    Mains are routed before their sizes and grades are known, so a finished main can miss its cover
    or its depth by a little. The fields are then planned again with that much more room for mains.
    """
    log = request.log
    outcome = _finished_plans(request, plans, rules, log.stage(0.55, 0.7))
    first = _FinishedPlans(plans, outcome, plans, _missing_room(outcome.defects.findings))
    for _ in range(_MAXIMUM_NEW_PLANS):
        missing_room = _missing_room(outcome.defects.findings)
        if not missing_room:
            break
        rules = replace(rules, main_allowance=rules.main_allowance + missing_room)
        new_plans = plan_with(rules, log.stage(0.7, 0.7))
        if not any(plan.pipes for plan in new_plans):
            break
        outcome = _finished_plans(request, new_plans, rules, log.stage(0.7, 0.7))
        if not outcome.defects:
            return first._replace(plans=new_plans, outcome=outcome)
    return first


def _missing_room(defects: Findings) -> float:
    """Return the worst lack of cover plus the worst excess of depth (m), or 0 if there is none."""
    breaches = defects.only([Kind.TOO_SHALLOW, Kind.TOO_DEEP])
    return sum(float(breach.value.max()) for breach in breaches)


def _finished_plans(
    request: LayoutRequest, plans: list[Plan], rules: Rules, progress: Progress
) -> FinishedOutcome:
    """Grade and size the planned pipes to the user's own limits."""
    from .reading.planned_pipes import as_planned, layout_of

    layout = layout_of(request, plans)
    site = as_planned(layout.site(progress=stage(progress, 0, 0)), rules.digs_through_banks)
    return finished(layout, site, progress)


def _to_assess_again(inputs: Inputs) -> dict[str, Any]:
    """Return those of the run's values with which its design can be assessed later."""
    wanted = {parameter.name for parameter in shared.ASSESSMENT}
    # Here these describe the fields. In an assessment they would mean something else.
    wanted -= {"K_FIELD", "SOIL_DEPTH_FIELD", "SPACING_FIELD", "GROUNDWATER_DEPTH"}
    if not inputs.column_of(shared.OUTLET_LEVEL):
        # The design knows its outlets, and a point that was not used may lie near a lateral.
        wanted -= {"OUTLETS", "OUTLET_INVERT_FIELD"}
    return {name: value for name, value in inputs.plain_values().items() if name in wanted}
