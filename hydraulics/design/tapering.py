"""Designing each line of a site as a tapered drain, and building it from catalogue pipe.

In a drain of one size, the upper part carries little water, runs slowly and silts up. Paper 2
(O. Kravchuk and O. Kravchuk, 2025, doi:10.32347/gbdmm.2025.106.0101) widens the pipe downstream so
that the velocity is the same all along it. `hydraulics/tapered.py` solves that for one drain.

`taper` applies it to a site. It takes each drain alone and running full, so water from lines that
join the drain is not counted. The drain's length, its soil, the slope of the water table and the
head at its lower end come from the site. If a feature has several *runs*, which are stretches of
line that flow one way, only the longest is designed.

A pipe that widens smoothly cannot be bought. `catalogue_steps` therefore installs, at every place,
the next catalogue size up from the ideal diameter. It then solves that stepped pipe, to show its
real velocities.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..catalogue import Catalogue
from ..drains import Drains, Settings, Terrain
from ..findings import Findings, Kind, Status
from ..network.assessment import assess
from ..network.inflow import Inflow, find_inflow
from ..network.model import build_model
from ..network.published import Stretches, describe
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, group_any, group_sum, take
from ..numerics.profiles import Profile
from ..numerics.progress import Progress, no_progress
from ..section import full_area
from ..sediment import carrying_velocity
from ..tapered import WET_SHARE, TaperedDrain, tapered_drain
from ..topology.site import Site

_MINIMUM_HEAD = 1e-6  # m: a drain with less head at its lower end is dry
_MINIMUM_STEP = 1.0  # m: a size that would last for less is left out
_MINIMUM_LAST_STEP = 0.01  # m that are always left for the last size
_MODEL_SPACING = 100  # m between the stepped drains when they are solved, so that they do not join


@dataclass(frozen=True)
class TaperedLines:
    """The tapered designs, with one row for each feature that has a line.

    Attributes:
        site: The site.
        intake: The soil's conductivity and filtration resistance, by line of the site.
        runs: The run that was designed for each row, with its head and its slopes.
        designs: The design of each row, or None if the drain is solid, skipped or dry, even if only
            at its top.
        status: The verdict on each row, as a `Status`.
        least_velocity: The minimum velocity (m/s) that keeps each row's drain clean.
        findings: The findings, by line of the site.
    """

    site: Site
    intake: Inflow
    runs: Stretches
    designs: list[TaperedDrain | None]
    status: Ints
    least_velocity: Floats
    findings: Findings

    @property
    def length(self) -> Floats:
        """The length of each row's run (m)."""
        return np.abs(self.runs.lower - self.runs.upper)

    def column(self, name: str) -> Floats:
        """Return the named attribute of each row's design, or NaN where there is no design."""
        return _column(self.designs, name)


@dataclass(frozen=True)
class TaperSections:
    """The steps of catalogue pipe, from the top of each drain down. Arrays are by step.

    Attributes:
        row: The row of `TaperedLines` that the step belongs to.
        begin: The distance of its upstream end from the top of the drain (m).
        end: The distance of its downstream end from the top of the drain (m).
        size: Its index into the catalogue, or the catalogue's length if no size is large enough.
        diameter: Its inner diameter (m). Without a size, that is the design's end diameter.
        flow: The flow at its downstream end (m³/s).
        top_velocity: The velocity at its upstream end (m/s).
        velocity: The velocity at its downstream end (m/s).
        saving: For each row, and not for each step: the share of the cost that is saved against
            laying the whole drain in its last size, or NaN.
    """

    row: Ints
    begin: Floats
    end: Floats
    size: Ints
    diameter: Floats
    flow: Floats
    top_velocity: Floats
    velocity: Floats
    saving: Floats


def taper(site: Site, velocity: float | None, progress: Progress = no_progress) -> TaperedLines:
    """Design each drain of a site by itself, as a tapered drain.

    Args:
        site: The site, whose water table must be known.
        velocity: The velocity to hold (m/s). A drain is designed for the highest velocity that it
            can hold if that is less, or if this is None.
        progress: A function that receives the share of the work that is done.

    Returns:
        The designs, with their verdicts and findings.
    """
    drains = site.drains
    settings = site.settings
    inflow = find_inflow(site)
    all_runs = describe(build_model(site, inflow), site.tree.run)
    runs, runs_in_feature = _longest_runs(site, all_runs)
    line = runs.line
    length = np.abs(runs.lower - runs.upper)

    # The inflow per metre of pipe and per metre of head is the paper's c = k/Φ.
    inflow_per_head = (inflow.conductivity / inflow.resistance)[line]
    takes_water = inflow.takes[line]
    has_inflow = takes_water & (runs.head > _MINIMUM_HEAD) & (inflow_per_head > 0)
    # A water table that falls towards the top of the drain may use up all of the head on the way.
    is_dry_at_top = has_inflow & (-runs.water_slope * length >= WET_SHARE * runs.head)
    wet_length = runs.head / np.where(is_dry_at_top, -runs.water_slope, np.nan)
    is_designed = has_inflow & ~is_dry_at_top

    designs: list[TaperedDrain | None] = [None] * len(line)
    for row in np.flatnonzero(is_designed):
        progress(row / len(line))
        designs[row] = tapered_drain(
            length=length[row],
            intake=inflow_per_head[row],
            head=runs.head[row],
            roughness=drains.roughness[line[row]],
            law=settings.law,
            water_slope=runs.water_slope[row],
            velocity=velocity,
        )
    held_velocity = _column(designs, "velocity")
    highest_velocity = _column(designs, "highest_velocity")
    minimum_velocity = _minimum_velocity(site, line, _column(designs, "end_diameter"))

    # Each rule gives a status, a finding, where it applies, and the finding's value. A later rule
    # overrules the status of an earlier one.
    is_skipped = site.skipped[line]
    rules = (
        (Status.SILTING, Kind.SILTING, held_velocity < minimum_velocity, minimum_velocity),
        (Status.FAST, Kind.FAST, held_velocity > settings.most_velocity, held_velocity),
        (
            Status.UNREACHABLE,
            Kind.UNREACHABLE,
            highest_velocity < (velocity or 0),
            highest_velocity,
        ),
        (Status.OVERLOADED, Kind.FED, is_designed & _receives_other_lines(site)[line], np.nan),
        (Status.DRY, Kind.DRY, takes_water & ~has_inflow, np.nan),
        (Status.DRY, Kind.TOP_DRY, is_dry_at_top, wet_length),
        (Status.SKIPPED, Kind.SOLID, ~takes_water & ~is_skipped, np.nan),
    )
    status = np.full(len(line), Status.OK, int)
    findings = Findings(site.findings, inflow.findings)
    for verdict, kind, applies, value in rules:
        status[applies] = verdict
        findings.add_where(kind, applies, line, value)
    status[is_skipped] = Status.SKIPPED
    # At the highest velocity no head is left at the top, so the top end drains nothing.
    findings.add_where(Kind.TOP_IDLE, held_velocity >= highest_velocity, line)
    has_other_runs = is_designed & (runs_in_feature > 1)
    findings.add_where(Kind.LONGEST_PART, has_other_runs, line, runs_in_feature)
    return TaperedLines(
        site=site,
        intake=inflow,
        runs=runs,
        designs=designs,
        status=status,
        least_velocity=minimum_velocity,
        findings=findings,
    )


def _column(designs: list[TaperedDrain | None], name: str) -> Floats:
    """Return the named attribute of each design, or NaN where there is none."""
    return np.array([getattr(design, name, np.nan) for design in designs], float)


def _longest_runs(site: Site, runs: Stretches) -> tuple[Stretches, Ints]:
    """Return each feature's longest run, if possible one that is not skipped, and its run count."""
    feature = site.drains.feature[runs.line]
    length = np.abs(runs.lower - runs.upper)
    longest = best_in_group(feature, site.skipped[runs.line], -length)
    return take(runs, longest), np.bincount(feature)[feature[longest]]


def _minimum_velocity(site: Site, line: Ints, end_diameter: Floats) -> Floats:
    """Return the given minimum velocity (m/s), or with a grain size that of paper 2's eq. 10."""
    settings = site.settings
    velocity = np.full(len(line), settings.least_velocity)
    if settings.grain:
        roughness = site.drains.roughness[line]
        velocity[:] = carrying_velocity(
            settings.law, roughness, end_diameter, settings.grain, settings.solids
        )
    return velocity


def _receives_other_lines(site: Site) -> Bools:
    """Return whether each line receives the water of another run."""
    tree = site.tree
    child = np.flatnonzero(tree.parent >= 0)
    parent = tree.parent[child]
    return group_any(tree.line[parent], tree.run[child] != tree.run[parent], len(site.drains))


def catalogue_steps(tapered: TaperedLines, catalogue: Catalogue) -> TaperSections:
    """Build each tapered drain from catalogue sizes, and solve that stepped pipe.

    Args:
        tapered: The tapered designs.
        catalogue: The sizes to choose from.

    Returns:
        The steps of all drains that have a design.
    """
    steps = []
    for row_number, (design, length) in enumerate(zip(tapered.designs, tapered.length)):
        if design is not None:
            steps += [(row_number, *step) for step in _steps_of_drain(design, length, catalogue)]
    row, begin, end, size, diameter = np.array(steps).reshape(-1, 5).T
    row = row.astype(int)
    size = size.astype(int)

    flow, own_inflow = _solve_steps(tapered, row, begin, end, diameter)
    area = full_area(diameter)

    row_count = len(tapered.designs)
    price = np.append(catalogue.cost, np.nan)[size]
    stepped_cost = group_sum(row, price * (end - begin), row_count)
    cost_in_one_size = np.full(row_count, np.nan)
    cost_in_one_size[row] = price * tapered.length[row]  # each row's last step is assigned last
    return TaperSections(
        row=row,
        begin=begin,
        end=end,
        size=size,
        diameter=diameter,
        flow=flow,
        top_velocity=np.maximum(flow - own_inflow, 0) / area,
        velocity=flow / area,
        saving=1 - stepped_cost / np.where(cost_in_one_size > 0, cost_in_one_size, np.nan),
    )


def _steps_of_drain(
    design: TaperedDrain, length: float, catalogue: Catalogue
) -> Iterator[tuple[float, float, int, float]]:
    """Yield the beginning (m), end (m), size and diameter (m) of each step, from the top down."""
    last_size = int(catalogue.next_size(design.end_diameter))
    diameters = np.append(catalogue.diameter, design.end_diameter)
    begin = 0.0
    # A size lasts until the ideal diameter has grown as wide as it.
    for size, outgrown_at in enumerate(design.distance_at(diameters[:last_size])):
        if outgrown_at - begin >= _MINIMUM_STEP:
            end = min(outgrown_at, length - _MINIMUM_LAST_STEP)
            yield begin, end, size, diameters[size]
            begin = end
    yield begin, length, last_size, diameters[last_size]


def _solve_steps(
    tapered: TaperedLines, row: Ints, begin: Floats, end: Floats, diameter: Floats
) -> tuple[Floats, Floats]:
    """Return the flow and the own inflow (m³/s) of each step, under the design's assumptions.

    The network solver is given a made-up site, on which each drain is a straight and level pipe.
    The pipes lie well under an outlet level of 0, so they run full, and the level of the water
    table equals the head that the design assumes.
    """
    if not len(row):
        return np.zeros(0), np.zeros(0)
    runs = tapered.runs
    site = tapered.site
    invert = -1 - diameter.max()  # the highest crown is 1 m under water
    polylines = [
        [(x_begin, y, invert), (x_end, y, invert)]
        for x_begin, x_end, y in zip(begin, end, _MODEL_SPACING * row)
    ]
    # With a resistance of 1, the conductivity stands for c = k/Φ, and the spacing plays no part.
    drains = Drains.of(
        polylines,
        diameter=diameter,
        roughness=site.drains.roughness[runs.line[row]],
        conductivity=tapered.column("intake")[row],
        resistance=1.0,
        spacing=1.0,
    )

    def water_level(from_top: Floats) -> Floats:
        return runs.head[row] + runs.water_slope[row] * (tapered.length[row] - from_top)

    water = Profile.straight(drains.lines.length, water_level(begin), water_level(end))
    settings = Settings(law=site.settings.law, as_drawn=True, snap=0.0, outlet_level=0.0)
    results = assess(drains, Terrain(water=water), settings)
    return results.flow, results.inflow
