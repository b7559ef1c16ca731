"""A design as a machine lays it: named runs, each stationed from its lower end."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from ..drains import EXACT
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, firsts
from ..numerics.profiles import Profile
from ..topology import forest
from ..topology.site import Site

ROLES = ("main", "submain", "lateral")
_GENTLE = np.cos(np.radians(44))  # a main bends by less, and a lateral joins at more
_SAME = 1e-3  # m
_BREAK, _BEND = 2e-5, np.radians(1)  # smaller changes of grade and course get no stake


@dataclass(frozen=True)
class StakedRun:
    """Its vertices from the lower end up. `line` is the site's line from each vertex to the next.

    Where the invert steps, two vertices share a station. `into` is the run that it joins, or −1,
    and `entries` are the runs that join it, each with its station.
    """

    name: str
    role: str
    station: Floats
    xy: Floats
    invert: Floats
    line: Ints
    into: int
    entries: list[tuple[int, float]]

    def stakes(self, step: float, kind: Ints) -> Stakes:
        """Every `step`, and wherever course, grade or `kind` of pipe changes, or another joins."""
        leg = np.flatnonzero(np.diff(self.station) > _SAME)
        length = np.diff(self.station)[leg]
        grade, vector = np.diff(self.invert)[leg] / length, np.diff(self.xy, axis=0)[leg] @ (1, 1j)
        changes = (np.abs(np.diff(grade)) > _BREAK) | (np.diff(kind[self.line[leg]]) != 0)
        changes |= (np.abs(np.angle(vector[1:] / vector[:-1])) > _BEND) | (np.diff(leg) > 1)
        marked = np.append(self.station[[0, -1]], self.station[leg[1:][changes]])
        marked = np.sort(np.append(marked, [station for _, station in self.entries]))
        marked = marked[np.append(True, np.diff(marked) > 10 * _SAME)]
        regular = np.arange(0, self.station[-1], step)
        is_apart = np.abs(regular[:, None] - marked).min(axis=1) > 100 * _SAME
        station = np.sort(np.append(marked, regular[is_apart]))

        on = np.clip(np.searchsorted(self.station[leg], station + _SAME) - 1, 0, len(leg) - 1)
        ahead = station - self.station[leg[on]]
        xy = self.xy[leg[on]] @ (1, 1j) + vector[on] * ahead / length[on]
        invert = self.invert[leg[on]] + grade[on] * ahead
        return Stakes(
            station, np.column_stack([xy.real, xy.imag]), invert, grade[on], self.line[leg[on]]
        )


@dataclass(frozen=True)
class Stakes:
    """`grade` and `line` are those of the pipe that goes on up from each."""

    station: Floats
    xy: Floats
    invert: Floats
    grade: Floats
    line: Ints


def _continues(site: Site, name: Ints) -> Bools:
    """The reaches that are laid in one go with their parent. `name` is −1 for a line with none."""
    tree = site.tree
    leads, cosine = tree.bends(site.drains.lines)
    own, parents = name[tree.line], name[tree.line[tree.parent]]
    is_alone = np.bincount(tree.parent + 1, minlength=len(tree) + 1)[tree.parent + 1] == 1
    by_shape = leads & ((cosine > _GENTLE) | is_alone & ~site.mains[tree.line[tree.parent]])
    goes_on = np.where((own < 0) & (parents < 0), by_shape, own == parents)
    live = ~site.skipped[tree.line]
    child = np.flatnonzero(goes_on & (tree.parent >= 0) & live & live[tree.parent])
    return np.isin(np.arange(len(tree)), child[best_in_group(tree.parent[child], -cosine[child])])


def _as_designed(site: Site) -> Profile:
    """A design's own inverts, which the site has smoothed by up to a millimetre."""
    given = site.drains.invert
    if given is None:
        return site.invert
    return site.invert.replaced((site.drains.z_tolerance <= EXACT) & ~site.fitted, given)


def find_runs(site: Site, given_names: list[str]) -> list[StakedRun]:
    """Mains, submains and laterals. Those without a name get M1, S1, L1 and so on."""
    tree = site.tree
    number = {name: index for index, name in enumerate(dict.fromkeys(given_names))}
    below = np.where(
        _continues(site, np.array([number[n] if n else -1 for n in given_names])), tree.parent, -1
    )
    lowest, begin = forest.roots(below), forest.downstream(below, tree.length) - tree.length
    live = ~site.skipped[tree.line]
    foot = np.flatnonzero((below < 0) & live)
    joins = (tree.parent[foot] >= 0) & live[tree.parent[foot]]
    receives = np.isin(foot, lowest[tree.parent[foot[joins]]])
    role = np.where(receives, np.where(joins, 1, 0), 2)
    to_outlet = forest.downstream(tree.parent, tree.length) - tree.length
    digits = [re.sub(r"\D", "", given_names[line])[:9] for line in tree.line[foot]]
    numbered = np.array([int(text or 10**9) for text in digits])
    order = np.lexsort((to_outlet[foot].round(3), tree.network[foot], numbered, role))
    foot, joins, role = foot[order], joins[order], role[order]
    run_of = np.full(len(tree), -1)
    run_of[foot] = np.arange(len(foot))
    run_of = run_of[lowest]

    into = np.where(joins, run_of[tree.parent[foot]], -1)
    entries: list[list[tuple[int, float]]] = [[] for _ in foot]
    for run in np.flatnonzero(joins).tolist():
        parent = tree.parent[foot[run]]
        entries[into[run]].append((run, float(begin[parent] + tree.length[parent])))
    names = _names([given_names[line] for line in tree.line[foot]], role)

    reach = np.flatnonzero(run_of >= 0)
    reach = reach[np.lexsort((begin[reach], run_of[reach]))]
    cut = site.drains.lines.cut(
        tree.line[reach], tree.lower[reach], tree.upper[reach], _as_designed(site)
    )
    owner = reach[cut.heights.line]
    station = begin[owner] + cut.heights.chainage
    repeats = (
        (np.diff(station) < _SAME)
        & (np.abs(np.diff(cut.z)) < _SAME / 2)
        & (np.diff(run_of[owner]) == 0)
    )
    repeats &= np.hypot(*np.diff(cut.xy, axis=0).T) < _SAME
    vertex = np.flatnonzero(~np.append(repeats, False))
    return [
        StakedRun(
            names[run],
            ROLES[role[run]],
            station[own],
            cut.xy[own],
            cut.z[own],
            tree.line[owner[own]],
            int(into[run]),
            entries[run],
        )
        for run, own in enumerate(
            np.split(vertex, np.flatnonzero(firsts(run_of[owner[vertex]]))[1:])
        )
    ]


def _names(given: list[str], role: Ints) -> list[str]:
    """Each its own, even if a line was copied with its name."""
    taken, used, counts, names = set(given), set[str](), Counter[str](), []
    for name, letter in zip(given, np.array(list("MSL"))[role].tolist()):
        if not name or name in used:
            while (name := f"{letter}{counts[letter] + 1}") in taken:
                counts[letter] += 1
            taken.add(name)
        used.add(name)
        names.append(name)
    return names
