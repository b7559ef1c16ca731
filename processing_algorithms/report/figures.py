"""The plan, the long section and the rating curve of an assessment."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection

from ...hydraulics.findings import Status
from ...hydraulics.network.sections import LongSection
from ...hydraulics.numerics.arrays import Floats, Ints
from ..results import fields as f
from ..results.outcome import Outcome
from ..results.wording import STATUS_LABELS
from ..runtime.messages import tr
from ..styles.renderers import COLOURS, DASHES
from .plots import BLUE, BROWN, GREEN, GREY, ORANGE, SKY, literal, new_figure
from .units import Units

_MOST_VECTORS = 3000  # more lines than this are drawn as pixels, to keep the file small
_MOST_POINTS = 4000
_STYLES = {"dash": "--", "dash dot": "-.", "dot": ":"}


def plan(outcome: Outcome, networks: Ints) -> Any:
    """All drains by status, with the outlets of these networks numbered."""
    site, results = outcome.site, outcome.results
    lines, row = site.drains.lines, site.drains.feature
    units, corner = Units(outcome.layout.units), lines.xy.min(axis=0)

    def placed(xy: Floats) -> Floats:
        return (xy - corner) / units.length

    width, height = np.ptp(lines.xy, axis=0) + 1
    figure, (axis,) = new_figure(
        1, height=float(np.clip(7.5 * height / width + 1, 3, 8)), right=1.9
    )
    paths, flow = np.split(placed(lines.xy), lines.start[1:-1]), np.nan_to_num(results.flow[row])
    widths = (0.9 + 2.6 * np.sqrt(flow / max(flow.max(), 1e-12))) / (1 + (len(lines) > 500))
    for status in np.unique(results.status[row]):
        chosen, verdict = np.flatnonzero(results.status[row] == status), Status(status)
        look = {"color": COLOURS[verdict], "linestyle": _STYLES.get(DASHES.get(verdict, ""), "-")}
        group = LineCollection([paths[i] for i in chosen], linewidths=widths[chosen], **look)
        group.set_rasterized(len(lines) > _MOST_VECTORS)
        axis.add_collection(group)
        axis.plot([], [], label=tr(STATUS_LABELS[verdict]), linewidth=2, **look)
    outlets = placed(site.tree.outlets.xy[networks])
    axis.plot(*outlets.T, "kv", label=tr("Outlet"))
    if len((inlets := outcome.assessment.model.intake.inlets).flow):
        entries = placed(lines.point_at(inlets.line, inlets.chainage))
        axis.plot(*entries.T, "o", color="black", markerfacecolor="white", label=tr("Inlet"))
    for number, point in zip(site.network_number[networks], outlets):
        axis.annotate(str(number), point, (5, -11), textcoords="offset points", weight="bold")
    axis.set_aspect("equal", "datalim")
    axis.autoscale_view()
    axis.set(xlabel=units.along(tr("East")), ylabel=units.along(tr("North")))
    axis.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure


def section_title(outcome: Outcome, section: LongSection) -> str:
    top = outcome.label(int(outcome.site.drains.feature[section.line[0]]))
    return literal(tr("From {name} to the outlet", name=top))


def draw_levels(axis: Any, units: Units, section: LongSection) -> Ints:
    """The ground, the pipe and the water. Returns which of the section's points are drawn."""
    shown = np.unique(np.linspace(0, len(section.distance) - 1, _MOST_POINTS).astype(int))
    x, invert, crown = (
        values[shown] / units.length for values in (section.distance, section.invert, section.crown)
    )
    axis.fill_between(x, invert, crown, color="#dddddd")
    for values, label, colour, style in (
        (section.ground, tr("Ground"), BROWN, "-"),
        (section.water, tr("Water table"), SKY, "--"),
        (section.crown, tr("Crown"), GREY, "-"),
        (section.invert, tr("Invert"), "black", "-"),
        (section.level, tr("Water level in the pipe"), BLUE, "-"),
    ):
        if np.isfinite(values).any():
            look = {"color": colour, "label": label, "linewidth": 1.8 if colour == BLUE else 1.1}
            axis.plot(x, values[shown] / units.length, style, **look)
    axis.set_ylabel(units.along(tr("Elevation")))
    return shown


def section_figures(outcome: Outcome, sections: list[LongSection]) -> Iterator[Any]:
    """Levels from the top of each path to its outlet, with flow and velocity beneath.

    It is the same figure every time, as making one takes as long as drawing it.
    """
    figure, (levels, flow, speed) = new_figure(
        3, height=5.6, sharex=True, gridspec_kw={"height_ratios": [3, 1, 1]}
    )
    units, settings = Units(outcome.layout.units), outcome.site.settings
    flow.set_ylabel(f.FLOW.alias.replace(" (", "\n("))
    speed.set(ylabel=f.VELOCITY.alias.replace(" (", "\n("), xlabel=units.along(tr("Distance")))
    for axis, ticks in ((levels, 5), (flow, 2), (speed, 2)):
        axis.locator_params("y", nbins=ticks)
    speed.locator_params("x", nbins=6)
    for section in sections:
        for axis in (levels, flow, speed):
            for drawn in [*axis.lines, *axis.collections]:
                drawn.remove()
            axis.relim()
        shown = draw_levels(levels, units, section)
        x, least = section.distance[shown] / units.length, settings.least_velocity
        levels.set_title(section_title(outcome, section), loc="left", y=1.0)
        levels.legend(fontsize="small", loc="upper right")
        flow.plot(x, 1000 * section.flow[shown], color=GREEN)
        speed.plot(x, section.velocity[shown], color=ORANGE)
        if not settings.grain:
            speed.axhline(least, color=GREY, linestyle=":", label=tr("Least velocity"))
            speed.legend(fontsize="small", loc="upper left")
        flow.set_ylim(0, 1100 * np.nanmax(section.flow, initial=1e-6))
        speed.set_ylim(0, 1.1 * np.nanmax(section.velocity, initial=least + 1e-3))
        yield figure


def rating_figure(outcome: Outcome, networks: Ints, levels: Floats, flows: Floats) -> Any:
    """Each network's outflow against its ditch's level, with the assessed state marked."""
    figure, (axis,) = new_figure(1, height=3.2, right=1.9)
    site, units = outcome.site, Units(outcome.layout.units)
    for network, level, flow in zip(networks, levels, flows):
        name = tr("Network {number}", number=site.network_number[network])
        axis.plot((level - level[0]) / units.length, 1000 * flow, label=name)
    given = np.maximum(site.outlet_level[networks] - levels[:, 0], 0) / units.length
    axis.plot(given, 1000 * outcome.networks.flow[networks], "ko", label=tr("As assessed"))
    label = units.along(tr("Water over the outlet's invert"))
    axis.set(xlabel=label, ylabel=f.FLOW.alias, ylim=(0, None))
    axis.legend(fontsize="small", loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return figure
