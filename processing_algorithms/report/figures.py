"""The figures of an assessment: the plan, the long sections and the rating curves.

A long section follows the water from the top of one drain down to its outlet. A rating curve gives
a network's outflow against the water level in the ditch. The panel draws its long section with the
same `draw_levels` as the report.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection

from ...hydraulics.findings import Status
from ...hydraulics.network.sections import LongSection
from ...hydraulics.numerics.arrays import Floats, Ints
from ..parameters.display import Units
from ..results import fields
from ..results.outcome import Outcome
from ..results.wording import STATUS_LABELS
from ..runtime.messages import tr
from ..styles.renderers import COLOURS, STATUS_DASHES
from .plots import (
    BLUE,
    BROWN,
    GREEN,
    GREY,
    MAX_VECTOR_LINES,
    ORANGE,
    SKY_BLUE,
    legend_on_the_right,
    new_figure,
    safe_title,
)

_MAX_SECTION_POINTS = 4000  # A long section with more points is thinned out.
_CROWDED_PLAN = 500  # A plan with more drains than this draws them half as wide.
_LEGEND_MARGIN = 1.9  # inches
_HEADROOM = 1.1  # An axis reaches this much higher than its largest value.

# matplotlib's line style for each of the QGIS line styles that the result layer uses.
_LINE_STYLES = {"solid": "-", "dash": "--", "dash dot": "-.", "dot": ":"}


def plan_figure(outcome: Outcome, networks: Ints) -> Any:
    """Return a map of all drains, with colour for their status and width for their flow.

    Args:
        outcome: The assessment.
        networks: The indices of the networks whose outlets are marked and numbered.
    """
    site = outcome.site
    lines = site.drains.lines
    units = Units(outcome.layout.units)
    south_west = lines.xy.min(axis=0)

    def to_map(xy: Floats) -> Floats:
        """Return points as distances from the south-west corner, in the reader's unit."""
        return (xy - south_west) / units.length

    # The figure is shaped like the site, within limits. Adding 1 m keeps the width above zero.
    site_width, site_height = np.ptp(lines.xy, axis=0) + 1
    figure_height = float(np.clip(7.5 * site_height / site_width + 1, 3, 8))  # inches
    figure, (axis,) = new_figure(1, height=figure_height, right_margin=_LEGEND_MARGIN)
    _draw_drains(axis, outcome, np.split(to_map(lines.xy), lines.start[1:-1]))

    outlet_xy = to_map(site.tree.outlets.xy[networks])
    axis.plot(*outlet_xy.T, "kv", label=tr("Outlet"))
    inlets = outcome.assessment.model.intake.inlets
    if len(inlets.flow):
        inlet_xy = to_map(lines.point_at(inlets.line, inlets.chainage))
        axis.plot(*inlet_xy.T, "o", color="black", markerfacecolor="white", label=tr("Inlet"))
    for number, point in zip(site.network_number[networks], outlet_xy):
        axis.annotate(str(number), point, (5, -11), textcoords="offset points", weight="bold")

    axis.set_aspect("equal", "datalim")
    axis.autoscale_view()
    axis.set(xlabel=units.along(tr("East")), ylabel=units.along(tr("North")))
    legend_on_the_right(axis)
    return figure


def _draw_drains(axis: Any, outcome: Outcome, paths: list[Floats]) -> None:
    """Draw the drains of each status as one collection. `paths` has the vertices of each line."""
    line_row = outcome.site.drains.feature
    line_status = outcome.results.status[line_row]
    flow = np.nan_to_num(outcome.results.flow[line_row])
    relative_flow = flow / max(flow.max(), 1e-12)  # All drains may be dry.
    widths = 0.9 + 2.6 * np.sqrt(relative_flow)  # points
    if len(paths) > _CROWDED_PLAN:
        widths = widths / 2

    for status in map(Status, np.unique(line_status)):
        chosen = np.flatnonzero(line_status == status)
        style = {
            "color": COLOURS[status],
            "linestyle": _LINE_STYLES[STATUS_DASHES.get(status, "solid")],
        }
        chosen_paths = [paths[line] for line in chosen]
        collection = LineCollection(chosen_paths, linewidths=widths[chosen], **style)
        collection.set_rasterized(len(paths) > MAX_VECTOR_LINES)
        axis.add_collection(collection)
        # This empty line is only there for the legend.
        axis.plot([], [], label=tr(STATUS_LABELS[status]), linewidth=2, **style)


def section_title(outcome: Outcome, section: LongSection) -> str:
    """Return a title for a long section, which names the drain at its top."""
    top_row = int(outcome.site.drains.feature[section.line[0]])
    return safe_title(tr("From {name} to the outlet", name=outcome.label(top_row)))


def draw_levels(axis: Any, units: Units, section: LongSection) -> Ints:
    """Draw the ground, the water table, the pipe and its water level along a long section.

    Args:
        axis: The matplotlib Axes to draw on.
        units: The reader's units, which both axes are in.
        section: The levels in metres. A level that is known nowhere is left out.

    Returns:
        The indices of the section's points that were drawn, as a very long one is thinned out.
    """
    last_point = len(section.distance) - 1
    shown = np.unique(np.linspace(0, last_point, _MAX_SECTION_POINTS).astype(int))
    distance = section.distance[shown] / units.length
    invert = section.invert[shown] / units.length
    crown = section.crown[shown] / units.length
    axis.fill_between(distance, invert, crown, color="#dddddd")

    curves = (
        (section.ground, tr("Ground"), BROWN, "-", 1.1),
        (section.water, tr("Water table"), SKY_BLUE, "--", 1.1),
        (section.crown, tr("Crown"), GREY, "-", 1.1),
        (section.invert, tr("Invert"), "black", "-", 1.1),
        (section.level, tr("Water level in the pipe"), BLUE, "-", 1.8),
    )
    for levels, label, colour, line_style, width in curves:
        if np.isfinite(levels).any():
            elevation = levels[shown] / units.length
            axis.plot(distance, elevation, line_style, color=colour, label=label, linewidth=width)
    axis.set_ylabel(units.along(tr("Elevation")))
    return shown


def section_figures(outcome: Outcome, sections: list[LongSection]) -> Iterator[Any]:
    """Yield a figure for each long section, with the flow and the velocity under the levels.

    The same figure is redrawn every time, because making one takes as long as drawing it. So the
    caller must save each figure before it asks for the next.
    """
    units = Units(outcome.layout.units)
    settings = outcome.site.settings
    minimum_velocity = settings.least_velocity
    figure, axes = _empty_section_figure(units)
    level_axis, flow_axis, velocity_axis = axes

    for section in sections:
        for axis in axes:
            _remove_curves(axis)
        shown = draw_levels(level_axis, units, section)
        level_axis.set_title(section_title(outcome, section), loc="left", y=1.0)
        level_axis.legend(fontsize="small", loc="upper right")

        distance = section.distance[shown] / units.length
        flow_axis.plot(distance, section.flow[shown] / units.flow, color=GREEN)
        velocity_axis.plot(distance, section.velocity[shown] / units.speed, color=ORANGE)
        # With a grain size, the non-silting velocity differs from pipe to pipe.
        if not settings.grain:
            label = tr("Minimum velocity")
            velocity_axis.axhline(
                minimum_velocity / units.speed, color=GREY, linestyle=":", label=label
            )
            velocity_axis.legend(fontsize="small", loc="upper left")

        # The initial values give the axes a height even if the section is dry.
        top_flow = np.nanmax(section.flow, initial=1e-6)
        top_velocity = np.nanmax(section.velocity, initial=minimum_velocity + 1e-3)
        flow_axis.set_ylim(0, _HEADROOM * top_flow / units.flow)
        velocity_axis.set_ylim(0, _HEADROOM * top_velocity / units.speed)
        yield figure


def _empty_section_figure(units: Units) -> tuple[Any, list[Any]]:
    """Return a figure with labelled Axes for the levels, the flow and the velocity."""
    figure, axes = new_figure(3, height=5.6, sharex=True, gridspec_kw={"height_ratios": [3, 1, 1]})
    level_axis, flow_axis, velocity_axis = axes
    # The two lower Axes are short, so the unit goes on a line of its own.
    flow_axis.set_ylabel(units.field_label(fields.FLOW).replace(" (", "\n("))
    velocity_axis.set_ylabel(units.field_label(fields.VELOCITY).replace(" (", "\n("))
    velocity_axis.set_xlabel(units.along(tr("Distance")))
    level_axis.locator_params("y", nbins=5)
    flow_axis.locator_params("y", nbins=2)
    velocity_axis.locator_params("y", nbins=2)
    velocity_axis.locator_params("x", nbins=6)
    return figure, axes


def _remove_curves(axis: Any) -> None:
    """Remove what was plotted on an Axes, and keep its labels and tick settings."""
    for artist in [*axis.lines, *axis.collections]:
        artist.remove()
    axis.relim()


def rating_figure(outcome: Outcome, networks: Ints, levels: Floats, flows: Floats) -> Any:
    """Return a figure of outflow against the ditch's level, with the assessed state marked.

    Args:
        outcome: The assessment.
        networks: The indices of the networks to show, with shape (n,).
        levels: Water levels at each outlet in metres, with shape (n, m). The first level of each
            network is its outlet's invert.
        flows: The outflow at each of those levels in m³/s, with shape (n, m).
    """
    site = outcome.site
    units = Units(outcome.layout.units)
    figure, (axis,) = new_figure(1, height=3.2, right_margin=_LEGEND_MARGIN)
    for network, level, flow in zip(networks, levels, flows):
        name = tr("Network {number}", number=site.network_number[network])
        submergence = level - level[0]
        axis.plot(submergence / units.length, flow / units.flow, label=name)

    assessed_submergence = np.maximum(site.outlet_level[networks] - levels[:, 0], 0)
    assessed_flow = outcome.networks.flow[networks] / units.flow
    axis.plot(assessed_submergence / units.length, assessed_flow, "ko", label=tr("As assessed"))
    axis.set(
        xlabel=units.along(tr("Water level above the outlet's invert")),
        ylabel=units.field_label(fields.FLOW),
        ylim=(0, None),
    )
    legend_on_the_right(axis, fontsize="small")
    return figure
