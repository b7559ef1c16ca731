"""subdrain:layoutfield"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from .algorithm import Algorithm
from .design import finished, write_design
from .parameters import designing as d
from .parameters import field_layout as q
from .parameters import shared as p
from .parameters.inputs import Inputs
from .parameters.kinds import POLYGONS, Sink, with_column
from .results.outcome import TOTALS
from .runtime.compat.libraries import SHAPELY, require
from .runtime.messages import translatable
from .writing.sinks import write_table

UNDRAINED = Sink(
    "UNDRAINED",
    "Undrained land",
    "What is farther than 0.75 spacings from perforated pipe, with the reason.",
    basic=True,
    geometry=POLYGONS,
)


class LayoutField(Algorithm):
    key = "layoutfield"
    title = translatable("Lay out a field")
    section = "design"
    page = "layouts"
    about = (
        translatable(
            "From a field's boundary, the DEM, and outlets or ditches, to a finished design. It "
            "tries many layouts of straight laterals, and takes the cheapest of those that serve "
            "the most land. That one is graded and sized."
        ),
        translatable(
            "Land that cannot be drained within the limits is marked, with the reason. The report "
            "compares the layouts."
        ),
    )
    declared = (
        q.FIELDS,
        d.DEM,
        q.OUTLETS,
        q.DITCHES,
        *with_column(replace(p.DITCH_LEVEL, basic=True), "DITCHES"),
        *with_column(q.SPACING, "FIELDS"),
        q.RATE,
        q.PATTERN,
        q.BEARING,
        q.MAX_LATERAL,
        q.MAINS,
        q.AVOID,
        q.CLEARANCE,
        p.DEPTH,
        *p.LIMITS,
        *p.TAILWATER,
        *with_column(p.K, "FIELDS"),
        p.K_RASTER,
        replace(q.WATER_DEPTH, basic=False),
        p.BARRIER_DEPTH,
        p.ENTRY_RADIUS,
        *p.UNITS,
        p.CATALOGUE,
        p.CATALOGUE_FILE,
        replace(d.MIN_DIAMETER, basic=False),
        replace(d.MIN_RUN, basic=False),
        p.FRICTION,
        p.ROUGHNESS,
        *p.VELOCITIES,
        p.HEAD_SHARE,
        d.STATION_STEP,
        *d.DESIGN_OUTPUTS,
        UNDRAINED,
    )
    numbers = {**TOTALS, "SERVED": translatable("Land served, %")}
    holds_features = False

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        require(SHAPELY, q.FIELDS.name)  # the imports below need it, and other algorithms do not
        from ..hydraulics.field_layout.inputs import Dem
        from ..hydraulics.field_layout.planner import plan_fields
        from .reading.field_layout import read_layout_request, read_parcels
        from .reading.planned_pipes import as_planned, layout_of
        from .results import plans as planned

        task = read_layout_request(inputs)
        dem, parcels = task.rasters.dem, read_parcels(task)
        middle = np.array(task.brief.fields[0].representative_point().coords[0])
        ground = Dem(dem.sample, dem.cell_size(middle), complex(*dem.cell_centre(middle)))
        plans = plan_fields(task.brief, parcels, ground, inputs.log.stage(0.02, 0.55))
        dem.warn_of_undeclared_holes()
        planned.refuse_empty_plans(plans)
        layout = layout_of(task, plans)
        site = as_planned(layout.site(progress=inputs.log.stage(0.55, 0.55)))
        outcome = finished(layout, site, inputs.log.stage(0.55, 0.7))
        planned.log_plans(task, plans)
        outcome.log()

        def preface(page: Any) -> None:
            from .report.layouts import describe_choice

            describe_choice(page, task, plans)

        outputs = write_design(outcome, _to_assess_again(inputs), preface)
        table = planned.undrained_table(task, plans)
        outputs |= write_table(inputs, UNDRAINED, *table, task.features.crs)
        return outputs | {"SERVED": 100 * planned.served_share(plans)}


def _to_assess_again(inputs: Inputs) -> dict[str, Any]:
    """The design knows its outlets. Its spacing and its soil are no fields of the same names."""
    known = {parameter.name for parameter in p.ASSESSMENT}
    known -= {"K_FIELD", "SPACING_FIELD", "GROUNDWATER_DEPTH"}
    if not inputs.column_of(p.OUTLET_LEVEL):  # a point that was not used may lie near a lateral
        known -= {"OUTLETS", "OUTLET_INVERT_FIELD"}
    return {name: value for name, value in inputs.plain_values().items() if name in known}
