"""The best of many layouts, for each parcel."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..numerics import shapes
from ..numerics.arrays import Floats
from ..numerics.progress import Progress, no_progress, stage
from ..numerics.shapes import Shape
from .collectors import Collectors
from .estimates import Estimate, Estimator
from .growing import Effort, RowPattern, checked_closely, grow
from .inputs import Dem, LayoutInputs
from .land import Land
from .laterals import Laterals
from .parcels import Parcel
from .pipes import Pipe, pipes_of
from .sketches import sketches, variants
from .undrained import Reason, undrained

EQUAL_LAND = 0.003  # of the parcel: layouts that differ by less serve the same land
# Between costs that are nearly equal, laterals are better across a slope and square to the field.
_DOWNHILL_PREMIUM, _ASKEW_PREMIUM = 0.02, 0.03
_MOST_LACKING = 0.005  # of all pipe, that may lack cover
_VARIED, _COMPLETED = 2, 3  # of the best candidates
_ROUGHLY = [Effort(least_share=0.04)]
_IN_FULL = [Effort(), Effort(land_worth=3)]  # once the mains are there, corners are worth more pipe
_MANY_COLLECTORS = 3


@dataclass(frozen=True)
class Candidate:
    sketch: RowPattern
    collectors: Collectors
    laterals: list[Laterals]
    estimate: Estimate
    is_complete: bool = False  # only such a one is checked closely enough to be chosen

    @property
    def rank(self) -> float:
        askew = _ASKEW_PREMIUM * (not self.sketch.is_square)
        return self.estimate.cost * (1 + askew + _DOWNHILL_PREMIUM * self.estimate.runs_downhill)

    @property
    def is_sound(self) -> bool:
        return self.estimate.lacks_cover <= _MOST_LACKING * self.estimate.length


@dataclass(frozen=True)
class Plan:
    """One parcel's pipes, the land that they leave, and its candidates, the chosen one first."""

    parcel: Parcel
    pipes: list[Pipe]
    undrained: list[tuple[Shape, Reason]]
    candidates: list[Candidate]
    has_banks: bool = False  # whether a road or a bank stands on the land that pipes may cross


def _ranked(candidates: list[Candidate], area: float) -> list[Candidate]:
    """By land served within the limits, and then by cost."""
    left, order = list(candidates), []
    while left:
        usable = [one for one in left if one.is_complete] or left
        usable = [one for one in usable if one.is_sound] or usable
        most = max(one.estimate.served for one in usable)
        equal = [one for one in usable if one.estimate.served >= most - EQUAL_LAND * area]
        order.append(min(equal, key=lambda one: one.rank))
        left = [one for one in left if one is not order[-1]]
    return order


def _compare(land: Land, progress: Progress) -> list[Candidate]:
    """Try all sketches, vary the best, and complete the best of all and of the square ones."""
    estimate, area = Estimator(land), land.parcel.area.area

    def tried(some: list[RowPattern], part: Progress) -> list[Candidate]:
        found = []
        for done, sketch in enumerate(some):
            collectors, laterals = grow(land, sketch, _ROUGHLY, stage(part, done / len(some), 1))
            found.append(Candidate(sketch, collectors, laterals, estimate(collectors, laterals)))
        return [one for one in found if one.estimate.length]

    def completed(one: Candidate) -> Candidate:
        begun = replace(one.sketch, collectors=one.collectors)
        collectors = grow(land, begun, _IN_FULL, stage(progress, 0.9, 0.9))[0]
        collectors, laterals = checked_closely(land, one.sketch, collectors)
        return Candidate(one.sketch, collectors, laterals, estimate(collectors, laterals), True)

    every = sketches(land)
    found = _ranked(
        tried([one for one in every if not one.is_between], stage(progress, 0, 0.5)), area
    )
    # Where each layout takes long to find, only the best bearings' neighbours are tried.
    is_quick = not found or len(found[0].collectors.each) < _MANY_COLLECTORS
    best = np.array([one.sketch.bearing for one in found[:_VARIED]])
    between = [
        one
        for one in every
        if one.is_between and (is_quick or np.abs((one.bearing - best + 90) % 180 - 90).min() < 20)
    ]
    found = _ranked(found + tried(between, stage(progress, 0.5, 0.75)), area)
    more = [sketch for one in found[:_VARIED] for sketch in variants(one.sketch)]
    found = _ranked(found + tried(more, stage(progress, 0.75, 0.9)), area)
    square = {one.sketch.bearing: one for one in reversed(found) if one.sketch.is_square}
    finalists = (
        found[:_COMPLETED]
        + sorted(square.values(), key=lambda one: -one.estimate.served)[:_COMPLETED]
    )
    return _ranked(
        [completed(one) if any(one is f for f in finalists) else one for one in found], area
    )


def _candidates(land: Land, progress: Progress) -> list[Candidate]:
    """Mains are routed before they are sized. If the best lack cover, all get more room."""
    area, widest = (
        land.parcel.area.area,
        land.rules.width_for(land.parcel.area.area) + land.rules.main_allowance,
    )
    found = _compare(land, stage(progress, 0, 0.8))
    if found and land.main_width < widest:
        most = max(found, key=lambda one: one.estimate.served)
        if not most.is_sound and (
            not found[0].is_sound
            or most.estimate.served > found[0].estimate.served + 4 * EQUAL_LAND * area
        ):
            land.main_width = widest
            found = _ranked(found + _compare(land, stage(progress, 0.8, 1)), area)
    return found


def _taken(plans: list[Plan], parcel: Parcel, outlets: Floats) -> Shape:
    """The land that earlier parcels' pipes cross. Several may come to one outlet."""
    lines = [
        shapes.line(vertices)
        for plan in plans
        if plan.parcel.bounds.intersects(parcel.bounds)
        for pipe in plan.pipes
        for vertices, is_perforated in pipe.pieces
        if not is_perforated
    ]
    shared = [shapes.point(place).buffer(8) for place in outlets[parcel.outlets]]
    shared += [shapes.line(vertices).buffer(4) for vertices, _ in parcel.ditches]
    return shapes.union([line.buffer(3) for line in lines]).difference(shapes.union(shared))


def plan_fields(
    brief: LayoutInputs,
    parcels: list[Parcel],
    dem: Dem,
    progress: Progress = no_progress,
) -> list[Plan]:
    """Lay out the parcels one after another."""
    plans: list[Plan] = []
    done = np.append(0, np.cumsum([parcel.area.area for parcel in parcels]))
    for number, parcel in enumerate(parcels):
        part = stage(progress, done[number] / done[-1], done[number + 1] / done[-1])
        part(0)
        land = Land(parcel, brief, dem, _taken(plans, parcel, brief.outlets))
        has_way_out = len(land.exits.xy) or parcel.mains
        candidates, pipes = _candidates(land, part) if has_way_out else [], []
        if candidates:
            pipes = pipes_of(land, brief.fields, candidates[0].collectors, candidates[0].laterals)
        plans.append(Plan(parcel, pipes, undrained(land, pipes), candidates, land.has_banks))
    return plans
