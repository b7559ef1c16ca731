"""Mains and submains, each with the lowest invert that it can have."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ..numerics import shapes
from ..numerics.arrays import Floats, Ints, offsets
from ..numerics.sampling import stations
from .land import Land

STEP = 1.0  # m between a collector's stations


@dataclass(frozen=True)
class Collector:
    """From its lower end up. It joins `parent` at the chainage `joins`, or leaves by `exit`."""

    vertices: Floats
    xy: Floats
    chainage: Floats
    lowest: Floats
    parent: int = -1
    joins: float = 0.0
    exit: int = -1
    is_kept: bool = False

    @classmethod
    def along(cls, land: Land, vertices: Floats, start: float) -> Collector:
        xy, chainage = stations(vertices, STEP)
        return cls(vertices, xy, chainage, land.lowest_inverts(land.window(xy)[0], chainage, start))

    @property
    def length(self) -> float:
        return float(self.chainage[-1])

    def possible_length(self, land: Land, bank: float = 0.0) -> float:
        """How far up it keeps its cover."""
        is_bare = self.lowest + land.main_width > land.window(self.xy)[1]
        bare = np.flatnonzero(is_bare & (self.chainage >= bank))
        return float(self.chainage[max(bare[0] - 1, 0)]) if len(bare) else self.length

    def up_to(self, length: float) -> Collector:
        corner = np.append(0, np.cumsum(np.abs(np.diff(self.vertices))))
        top, kept = np.interp(length, self.chainage, self.xy), self.chainage < length - 1e-6
        return replace(
            self,
            vertices=np.append(self.vertices[corner < length - 1e-6], top),
            xy=np.append(self.xy[kept], top),
            chainage=np.append(self.chainage[kept], length),
            lowest=np.append(self.lowest[kept], np.interp(length, self.chainage, self.lowest)),
        )

    def carried_on(self, more: Collector) -> Collector:
        return replace(
            self,
            vertices=np.append(self.vertices, more.vertices[1:]),
            xy=np.append(self.xy, more.xy[1:]),
            chainage=np.append(self.chainage, self.length + more.chainage[1:]),
            lowest=np.append(self.lowest, more.lowest[1:]),
        )


@dataclass(frozen=True)
class Collectors:
    """A parent comes before those that join it."""

    each: tuple[Collector, ...] = ()

    @classmethod
    def kept_in(cls, land: Land) -> Collectors:
        each: list[Collector] = []
        for main in land.parcel.mains:
            start, joins = main.lowest, 0.0
            if main.parent >= 0:
                parent = each[main.parent]
                station = np.abs(parent.xy - main.vertices[0]).argmin()
                start, joins = parent.lowest[station], parent.chainage[station]
            laid = Collector.along(land, main.vertices, start)
            each.append(replace(laid, parent=main.parent, joins=joins, is_kept=True))
        return cls(tuple(each))

    @cached_property
    def start(self) -> Ints:
        """Where each one's stations begin, when all are laid end to end."""
        return offsets(np.array([len(one.xy) for one in self.each], int))

    @cached_property
    def _index(self) -> cKDTree:
        xy = np.concatenate([one.xy for one in self.each])
        return cKDTree(shapes.as_columns(xy), balanced_tree=False, compact_nodes=False)

    def nearest(self, xy: Floats, within: float) -> tuple[Floats, Ints]:
        """Each point's distance to a station, or infinity; and the number of that station."""
        if not self.each:
            return np.full(xy.shape, np.inf), np.zeros(xy.shape, int)
        distance, station = self._index.query(shapes.as_columns(xy), distance_upper_bound=within)
        return distance.reshape(xy.shape), station.reshape(xy.shape)

    def at_stations(self, station: Ints) -> tuple[Ints, Floats, Floats]:
        """The collector, the chainage and the lowest invert."""
        chainage, lowest = (
            np.concatenate([np.zeros(0), *(getattr(one, name) for one in self.each)])[station]
            for name in ("chainage", "lowest")
        )
        return np.searchsorted(self.start, station, "right") - 1, chainage, lowest

    def with_one(self, new: Collector) -> Collectors:
        """One that starts at the top of another becomes a part of it."""
        parent = self.each[new.parent] if new.parent >= 0 else None
        if parent is None or parent.is_kept or new.joins < parent.length - 1e-3:
            return Collectors((*self.each, new))
        longer = parent.carried_on(new)
        return Collectors(tuple(longer if one is parent else one for one in self.each))

    def cut_back(self, used: Floats) -> Collectors:
        """Each as far as its length in `used`, or as another joins it. Those not used at all go."""
        used = np.where([one.is_kept for one in self.each], np.inf, used)
        for number, one in reversed(list(enumerate(self.each))):
            if used[number] > 0 and one.parent >= 0:
                used[one.parent] = max(used[one.parent], one.joins, 1e-2)
        number_now = np.append(np.cumsum(used > 0) - 1, -1)
        return Collectors(
            tuple(
                replace(one.up_to(min(length, one.length)), parent=int(number_now[one.parent]))
                for one, length in zip(self.each, used)
                if length > 0
            )
        )
