"""The best of many layouts, for each parcel."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..drains import Tick, no_tick, stage
from . import shapes
from .brief import Brief, Shape
from .collectors import STEP, Collectors
from .estimates import Estimate, Estimator
from .growing import Grower, Sketch, grow, with_laterals
from .land import Land
from .parcels import Parcel
from .pipes import Pipe, pipes_of
from .rows import Rows
from .sketches import sketches, variants
from .undrained import Reason, undrained

EQUAL_LAND = 0.005  # of the parcel: layouts that differ by less serve the same land
# Between costs that are nearly equal, laterals are better across a slope and square to the field.
_DOWNHILL_PREMIUM, _ASKEW_PREMIUM = 0.02, 0.03
_MOST_LACKING = 0.005  # of all pipe, that may lack cover
_REFINED = 2  # how many of the best are varied


@dataclass(frozen=True)
class Candidate:
    sketch: Sketch
    collectors: Collectors
    estimate: Estimate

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


def _ranked(candidates: list[Candidate], area: float) -> list[Candidate]:
    """By land served within the limits, and then by cost."""
    left, order = list(candidates), []
    while left:
        usable = [one for one in left if one.is_sound] or left
        most = max(one.estimate.served for one in usable)
        equal = [one for one in usable if one.estimate.served >= most - EQUAL_LAND * area]
        order.append(min(equal, key=lambda one: one.rank))
        left = [one for one in left if one is not order[-1]]
    return order


def _compare(land: Land, tick: Tick) -> list[Candidate]:
    estimate = Estimator(land)

    def tried(some: list[Sketch], progress: Tick) -> list[Candidate]:
        found = []
        for done, sketch in enumerate(some):
            collectors, laterals = grow(land, sketch, stage(progress, done / len(some), 1))
            found.append(Candidate(sketch, collectors, estimate(collectors, laterals)))
        return [one for one in found if one.estimate.length]

    found = _ranked(tried(sketches(land), stage(tick, 0, 0.8)), land.parcel.area.area)
    more = [sketch for one in found[:_REFINED] for sketch in variants(one.sketch)]
    return _ranked(found + tried(more, stage(tick, 0.8, 1)), land.parcel.area.area)


def _candidates(land: Land, tick: Tick) -> list[Candidate]:
    """Mains are routed before they are sized. If the best lack cover, all get more room."""
    area, widest = land.parcel.area.area, land.rules.width_for(land.parcel.area.area)
    found = _compare(land, stage(tick, 0, 0.8))
    if found and land.main_width < widest:
        most = max(found, key=lambda one: one.estimate.served)
        if not most.is_sound and (
            not found[0].is_sound
            or most.estimate.served > found[0].estimate.served + 4 * EQUAL_LAND * area
        ):
            land.main_width = widest
            found = _ranked(found + _compare(land, stage(tick, 0.8, 1)), area)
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
    brief: Brief,
    parcels: list[Parcel],
    dem: Callable[[Floats], Floats],
    cell: float,
    tick: Tick = no_tick,
) -> list[Plan]:
    """Lay out every field. `dem` gives the ground at points (x, y), from cells `cell` m wide."""
    plans: list[Plan] = []
    done = np.append(0, np.cumsum([parcel.area.area for parcel in parcels]))
    for number, parcel in enumerate(parcels):
        progress = stage(tick, done[number] / done[-1], done[number + 1] / done[-1])
        progress(0)
        land = Land(parcel, brief, dem, cell, _taken(plans, parcel, brief.outlets))
        has_way_out = len(land.exits.xy) or parcel.mains
        candidates, pipes = _candidates(land, progress) if has_way_out else [], []
        if candidates:  # once more, with the ground at every metre
            best = candidates[0]
            growers = [Grower(Rows(land, b, STEP), best.sketch.singly) for b in best.sketch.blocks]
            pipes = pipes_of(land, brief.fields, *with_laterals(best.collectors, growers))
        plans.append(Plan(parcel, pipes, undrained(land, pipes), candidates))
    return plans
