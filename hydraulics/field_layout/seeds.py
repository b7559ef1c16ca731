"""The nodes at which a new collector can begin to cross the rows, and how it gets to each."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np
from scipy.spatial import cKDTree

from ..numerics import shapes
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, take
from .collectors import STEP, Collectors
from .land import DITCH_WIDTH
from .laterals import CLEARANCE, Starts, runs_from
from .rows import Rows

# Prices are in metres of row that must be drained in return.
MAIN_PRICE = 0.8  # of a metre
OUTSIDE_PRICE = 3.0  # of a metre outside the fields
_ROW_PRICE = 0.4  # of a metre along a row, where it takes a lateral's place
BRANCH_PRICE, _OUTLET_PRICE, BEND_PRICE = 2.0, 2.5, 3.0  # in spacings
HEIGHT_PRICE = 300.0  # of each metre by which the invert must lie over the floor


@dataclass(frozen=True)
class MainStarts:
    """Each goes from `origin`, by way of `corner`, to its node. Either may be that node itself.

    The origin is an `exit`, or else on a `collector` at a chainage.
    """

    node: Ints
    price: Floats
    lowest: Floats
    origin: Floats
    corner: Floats
    exit: Ints
    collector: Ints
    chainage: Floats
    is_lead: Bools  # it comes straight from an exit, and may end at its node

    @classmethod
    def joined(cls, *groups: MainStarts) -> MainStarts:
        return cls(*(np.concatenate([getattr(g, f.name) for g in groups]) for f in fields(cls)))


def leads(rows: Rows, kept: Collectors) -> MainStarts:
    """Straight pipes to the nodes near the exits and the kept mains, from the nearest of those."""
    land, exits = rows.land, rows.land.exits
    collector, chainage, lowest = kept.at_stations(np.arange(kept.start[-1]))
    origin = np.concatenate([exits.xy, *(one.xy for one in kept.each)])
    node = np.flatnonzero(rows.is_open & ~rows.in_ditch)
    if not len(origin) or not len(node):
        return take(on_collectors(rows, kept, np.full(rows.xy.shape, np.inf), node), slice(0))
    distance, source = cKDTree(shapes.as_columns(origin)).query(
        shapes.as_columns(rows.xy.take(node))
    )

    is_exit, inside = source < len(exits.xy), rows.in_field.take(node)
    to_field = np.full(len(origin), np.inf)
    first = np.flatnonzero(inside)[best_in_group(source[inside], distance[inside])]
    to_field[source[first]] = distance[first]
    is_near = distance <= np.where(inside, to_field[source], 0) + 2 * rows.spacing
    is_near &= distance >= np.where(is_exit, 3 * STEP, CLEARANCE * rows.spacing)
    node, distance, source, is_exit = (v[is_near] for v in (node, distance, source, is_exit))

    none = np.full(len(exits.xy), -1)
    start, bank = np.append(exits.lowest, lowest)[source], np.append(exits.bank, 0 * lowest)[source]
    end = rows.xy.take(node)
    share = np.linspace(0, 1, int(np.clip(distance.max(initial=0) / 2, 2, 100)))
    xy, along = (
        origin[source, None] + (end - origin[source])[:, None] * share,
        distance[:, None] * share,
    )
    (floor, roof), (is_open, in_field, in_ditch) = land.window(xy), land.zones(xy)
    invert = land.lowest_inverts(floor, along, start[:, None])
    is_fine = (invert + land.main_width <= roof) | (along < bank[:, None])
    is_fine &= is_open & ~in_ditch | (along < 2 * DITCH_WIDTH)
    price = distance * np.where(in_field, 1.5 * MAIN_PRICE, OUTSIDE_PRICE).mean(axis=1)
    seeds = MainStarts(
        node,
        price + rows.spacing * np.where(is_exit, _OUTLET_PRICE, BRANCH_PRICE + BEND_PRICE / 2),
        invert[:, -1],
        origin[source],
        end,
        np.where(is_exit, source, -1),
        np.append(none, collector)[source],
        np.append(none, chainage)[source],
        np.ones(len(node), bool),
    )
    return take(seeds, is_fine.all(axis=1) & (distance > bank))


def still_clear(seeds: MainStarts, rows: Rows, collectors: Collectors, near: Floats) -> MainStarts:
    """The leads that keep away from the collectors that have been laid since."""
    seeds = take(seeds, near.take(seeds.node) >= CLEARANCE * rows.spacing)
    lead = (seeds.corner - seeds.origin)[:, None] * np.array([0.3, 0.65])
    apart = collectors.nearest(seeds.origin[:, None] + lead, rows.spacing)[0]
    return take(seeds, (apart >= np.minimum(0.6 * np.abs(lead), rows.spacing / 2)).all(axis=1))


def on_collectors(rows: Rows, collectors: Collectors, near: Floats, station: Ints) -> MainStarts:
    """The nodes that a collector passes. `station` is each node's nearest one."""
    node = np.flatnonzero(near <= 0.51 * STEP)
    collector, chainage, lowest = collectors.at_stations(station.take(node))
    origin = np.array(
        [
            collectors.each[c].xy[s - collectors.start[c]]
            for c, s in zip(collector, station.take(node))
        ],
        complex,
    )
    price = np.full(len(node), (BRANCH_PRICE + BEND_PRICE / 3) * rows.spacing)
    none = np.full(len(node), -1)
    seeds = MainStarts(node, price, lowest, origin, origin, none, collector, chainage, none > 0)
    return take(seeds, chainage > 3 * STEP)


def along_rows(rows: Rows, starts: Starts, lead: MainStarts, near: Floats) -> MainStarts:
    """Pipes that go along a row first: from where it meets a collector or a ditch, or a lead."""
    row, column = np.divmod(lead.node, len(rows.along))
    at_outlet = np.flatnonzero(np.append(rows.land.exits.outlet, -1)[lead.exit] >= 0)
    # A lead bends gently into its row, so it makes for a node that lies ahead.
    turns = []
    for way in (-1, 1):
        ahead = way * ((lead.corner - lead.origin) / rows.direction).real >= -1e-6
        usable = at_outlet[ahead[at_outlet]]
        group = lead.exit[usable] * len(rows.across) + row[usable]
        turns.append(
            usable[
                best_in_group(group, lead.price[usable] + 20 * ~rows.wanted.take(lead.node[usable]))
            ]
        )
    turn, way_of = np.concatenate(turns), np.repeat([-1, 1], [len(t) for t in turns])
    led = take(lead, turn)
    after = Starts(
        row[turn], rows.along[column[turn]], way_of, led.lowest, 0.0 * turn, *[0 * turn - 1] * 3
    )
    here = rows.points(starts.along, rows.across[starts.row])
    fixed = np.where(starts.exit < 0, BRANCH_PRICE, _OUTLET_PRICE) * rows.spacing
    own = (starts.row, fixed, starts.lowest, here, here, starts.exit, starts.collector)
    first = MainStarts.joined(MainStarts(*own, starts.chainage, fixed < 0), led)

    starts = Starts.joined(starts, after)
    runs = runs_from(rows, starts, near, rows.land.main_width, len(rows.along))
    node = starts.row[:, None] * len(rows.along) + runs.column
    by_metre = np.where(
        rows.wanted, _ROW_PRICE, np.where(rows.in_field, 1.5 * MAIN_PRICE, OUTSIDE_PRICE)
    )
    price = np.cumsum(by_metre.take(node), axis=1) * rows.step + BEND_PRICE / 2 * rows.spacing
    start, index = np.nonzero(
        runs.is_possible & (runs.distance >= np.maximum(rows.spacing, starts.bank[:, None]))
    )
    return replace(
        take(first, start),
        node=node[start, index],
        price=first.price[start] + price[start, index],
        lowest=runs.lowest[start, index],
        is_lead=start < 0,
    )
