"""A design as a machine lays it: named runs, each stationed from its downstream end.

A design's lines are cut wherever the size changes, or wherever they happened to be drawn in pieces.
A contractor thinks in whole pipes instead. A *staked run* is a pipe that is laid in one go, from
its outlet or junction upstream, and it may consist of several lines. A *station* is a distance
along such a run from its downstream end.

`find_runs` builds the runs from the *reaches* of the site's tree, which are the stretches of line
between junctions. Lines that have the same name form one run. Lines without names form one run if
they follow each other without a sharp bend. A run that no other run joins is a lateral. Any other
run is a submain if it joins a further run, and a main if it does not.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from ..drains import EXACT
from ..numerics.arrays import Bools, Floats, Ints, best_in_group, firsts
from ..numerics.profiles import Profile
from ..topology import forest
from ..topology.site import Site

# The roles of runs, in the order in which they are listed, and the letters of their names.
_ROLES = ("main", "submain", "lateral")
_ROLE_LETTERS = ("M", "S", "L")
_MAIN, _SUBMAIN, _LATERAL = range(len(_ROLES))

_GENTLE_BEND = np.cos(np.radians(44))  # a main bends by less than this, and a lateral joins at more
_SAME_PLACE = 1e-3  # m
_MINIMUM_GRADE_BREAK = 2e-5  # m/m: a smaller change of grade gets no stake
_MINIMUM_BEND = np.radians(1)  # a smaller change of course gets no stake
_MINIMUM_STAKE_GAP = 10 * _SAME_PLACE  # m: closer changes share one stake
_MINIMUM_REGULAR_GAP = 100 * _SAME_PLACE  # m: a regular stake this close to another is left out
_MAXIMUM_DIGITS = 9  # of the number in a name that are used for sorting


@dataclass(frozen=True)
class Stakes:
    """The stakes of one run, from its downstream end up. Arrays have one value for each stake.

    Attributes:
        station: The distance from the run's downstream end (m).
        xy: The coordinates, with shape (stakes, 2).
        invert: The invert level (m).
        grade: The grade of the pipe that goes on upstream from the stake (m/m).
        line: The site's line that this pipe belongs to.
    """

    station: Floats
    xy: Floats
    invert: Floats
    grade: Floats
    line: Ints


@dataclass(frozen=True)
class StakedRun:
    """A pipe that is laid in one go, with its vertices from the downstream end up.

    Where the invert steps, two vertices share a station.

    Attributes:
        name: Its name, such as "M1" or "L12".
        role: "main", "submain" or "lateral".
        station: The distance of each vertex from the downstream end (m).
        xy: The coordinates of each vertex, with shape (vertices, 2).
        invert: The invert level at each vertex (m).
        line: The site's line that leads from each vertex to the next.
        into: The index of the run that this run joins, or −1 if it joins none.
        entries: The index of each run that joins this run, with the station (m) where it does.
    """

    name: str
    role: str
    station: Floats
    xy: Floats
    invert: Floats
    line: Ints
    into: int
    entries: list[tuple[int, float]]

    def stakes(self, step: float, pipe_kind: Ints) -> Stakes:
        """Place the stakes along this run.

        There is a stake at every step, at both ends, at each junction, and wherever the course, the
        grade or the kind of pipe changes.

        Args:
            step: The distance between regular stakes (m).
            pipe_kind: For each line of the site, a number that is the same for the same pipe.
        """
        # A leg is the straight pipe from one vertex to the next, unless they share a station.
        # Points and vectors are complex numbers, x + iy.
        leg_vertex = np.flatnonzero(np.diff(self.station) > _SAME_PLACE)
        position = self.xy[:, 0] + 1j * self.xy[:, 1]
        leg_station = self.station[leg_vertex]
        leg_length = np.diff(self.station)[leg_vertex]
        leg_vector = np.diff(position)[leg_vertex]
        leg_grade = np.diff(self.invert)[leg_vertex] / leg_length

        grade_changes = np.abs(np.diff(leg_grade)) > _MINIMUM_GRADE_BREAK
        pipe_changes = np.diff(pipe_kind[self.line[leg_vertex]]) != 0
        course_changes = np.abs(np.angle(leg_vector[1:] / leg_vector[:-1])) > _MINIMUM_BEND
        invert_steps = np.diff(leg_vertex) > 1
        needs_stake = grade_changes | pipe_changes | course_changes | invert_steps
        station = self._stake_stations(leg_station[1:][needs_stake], step)

        leg = np.searchsorted(leg_station, station + _SAME_PLACE) - 1
        leg = np.clip(leg, 0, len(leg_vertex) - 1)
        vertex = leg_vertex[leg]
        along_leg = station - leg_station[leg]
        stake_position = position[vertex] + leg_vector[leg] * along_leg / leg_length[leg]
        return Stakes(
            station=station,
            xy=np.column_stack([stake_position.real, stake_position.imag]),
            invert=self.invert[vertex] + leg_grade[leg] * along_leg,
            grade=leg_grade[leg],
            line=self.line[vertex],
        )

    def _stake_stations(self, changes: Floats, step: float) -> Floats:
        """Return the sorted stations of these changes, the ends, the junctions and the steps."""
        ends = self.station[[0, -1]]
        junctions = [station for _, station in self.entries]
        required = np.sort(np.concatenate([ends, changes, junctions]))
        required = required[np.append(True, np.diff(required) > _MINIMUM_STAKE_GAP)]
        regular = np.arange(0, self.station[-1], step)
        distance_to_required = np.abs(regular[:, None] - required).min(axis=1)
        return np.sort(np.append(required, regular[distance_to_required > _MINIMUM_REGULAR_GAP]))


def find_runs(site: Site, given_names: list[str]) -> list[StakedRun]:
    """Join the lines of a design into runs. Skipped lines are left out.

    Args:
        site: The site of the design.
        given_names: The name of each line, or "" if it has none.

    Returns:
        The mains, then the submains, then the laterals. Runs without a name of their own are named
        M1, S1, L1 and so on.
    """
    tree = site.tree
    is_used = ~site.skipped[tree.line]
    next_in_run = np.where(_is_laid_with_parent(site, given_names), tree.parent, -1)
    first_reach_of_reach = forest.roots(next_in_run)
    lower_station = forest.downstream(next_in_run, tree.length) - tree.length

    # Each run is known by its first reach, which is the one at its downstream end.
    first_reach = np.flatnonzero((next_in_run < 0) & is_used)
    parent = tree.parent[first_reach]
    joins_run = (parent >= 0) & is_used[parent]
    receives_run = np.isin(first_reach, first_reach_of_reach[parent[joins_run]])
    role = np.select([~receives_run, joins_run], [_LATERAL, _SUBMAIN], default=_MAIN)

    order = _listing_order(site, given_names, first_reach, role)
    first_reach = first_reach[order]
    parent = parent[order]
    joins_run = joins_run[order]
    role = role[order]
    run_of_first_reach = np.full(len(tree), -1)
    run_of_first_reach[first_reach] = np.arange(len(first_reach))
    run_of_reach = run_of_first_reach[first_reach_of_reach]

    into = np.where(joins_run, run_of_reach[parent], -1)
    entry_station = lower_station[parent] + tree.length[parent]
    entries: list[list[tuple[int, float]]] = [[] for _ in first_reach]
    for run in np.flatnonzero(joins_run).tolist():
        entries[into[run]].append((run, float(entry_station[run])))
    names = _unique_names([given_names[line] for line in tree.line[first_reach]], role)

    reach, station, xy, invert = _run_vertices(site, run_of_reach, lower_station)
    run_starts = np.flatnonzero(firsts(run_of_reach[reach]))
    vertices_by_run = np.split(np.arange(len(reach)), run_starts[1:])
    return [
        StakedRun(
            name=names[run],
            role=_ROLES[role[run]],
            station=station[vertices],
            xy=xy[vertices],
            invert=invert[vertices],
            line=tree.line[reach[vertices]],
            into=int(into[run]),
            entries=entries[run],
        )
        for run, vertices in enumerate(vertices_by_run)
    ]


def _is_laid_with_parent(site: Site, given_names: list[str]) -> Bools:
    """Return whether each reach is laid in one go with the reach that it flows into."""
    tree = site.tree
    parent = tree.parent
    number_of_name = {name: number for number, name in enumerate(dict.fromkeys(given_names))}
    name = np.array([number_of_name[name] if name else -1 for name in given_names])[tree.line]

    # Without names, the straightest reach goes on if it bends gently. It may also bend sharply if
    # it is the only one, unless it enters the top of a main, as the last lateral does.
    is_straightest, cosine = tree.bends(site.drains.lines)
    is_only_inflow = forest.child_count(parent)[parent] == 1
    may_bend_sharply = is_only_inflow & ~site.mains[tree.line[parent]]
    goes_on_by_shape = is_straightest & ((cosine > _GENTLE_BEND) | may_bend_sharply)
    both_unnamed = (name < 0) & (name[parent] < 0)
    goes_on = np.where(both_unnamed, goes_on_by_shape, name == name[parent])

    # A run cannot branch, so of several reaches with the same name only the straightest goes on.
    is_used = ~site.skipped[tree.line]
    candidate = np.flatnonzero(goes_on & (parent >= 0) & is_used & is_used[parent])
    is_laid_with_parent = np.zeros(len(tree), bool)
    is_laid_with_parent[candidate[best_in_group(parent[candidate], -cosine[candidate])]] = True
    return is_laid_with_parent


def _listing_order(site: Site, given_names: list[str], first_reach: Ints, role: Ints) -> Ints:
    """Sort the runs by role, the number in their name, network, and distance from the outlet."""
    tree = site.tree
    number = np.array([_number_in_name(given_names[line]) for line in tree.line[first_reach]])
    distance = tree.distance_to_outlet()[first_reach].round(3)
    return np.lexsort((distance, tree.network[first_reach], number, role))


def _number_in_name(name: str) -> int:
    """Return the digits of a name as a number, or a larger number than any if it has none."""
    digits = re.sub(r"\D", "", name)[:_MAXIMUM_DIGITS]
    return int(digits) if digits else 10**_MAXIMUM_DIGITS


def _unique_names(given_names: list[str], roles: Ints) -> list[str]:
    """Give each run a name of its own, even if a line was copied together with its name."""
    reserved = set(given_names)
    next_number = dict.fromkeys(_ROLE_LETTERS, 1)
    names = []
    used: set[str] = set()
    for name, role in zip(given_names, roles.tolist()):
        if not name or name in used:
            letter = _ROLE_LETTERS[role]
            while f"{letter}{next_number[letter]}" in reserved:
                next_number[letter] += 1
            name = f"{letter}{next_number[letter]}"
            reserved.add(name)
        used.add(name)
        names.append(name)
    return names


def _run_vertices(
    site: Site, run_of_reach: Ints, lower_station: Floats
) -> tuple[Ints, Floats, Floats, Floats]:
    """Return the reach, station, coordinates and invert of every vertex, run by run, going up."""
    tree = site.tree
    reach = np.flatnonzero(run_of_reach >= 0)
    reach = reach[np.lexsort((lower_station[reach], run_of_reach[reach]))]
    lines = site.drains.lines.cut(
        tree.line[reach], tree.lower[reach], tree.upper[reach], _designed_inverts(site)
    )
    vertex_reach = reach[lines.heights.line]
    station = lower_station[vertex_reach] + lines.heights.chainage

    # The last vertex of a reach is dropped if the next reach of the run begins at the same point.
    step_x, step_y = np.diff(lines.xy, axis=0).T
    is_repeated_next = (
        (np.diff(run_of_reach[vertex_reach]) == 0)
        & (np.diff(station) < _SAME_PLACE)
        & (np.hypot(step_x, step_y) < _SAME_PLACE)
        & (np.abs(np.diff(lines.z)) < _SAME_PLACE / 2)
    )
    kept = np.flatnonzero(~np.append(is_repeated_next, False))
    return vertex_reach[kept], station[kept], lines.xy[kept], lines.z[kept]


def _designed_inverts(site: Site) -> Profile:
    """Return a design's own inverts, because the site's are smoothed by up to a millimetre."""
    given = site.drains.invert
    if given is None:
        return site.invert
    is_designed = (site.drains.z_tolerance <= EXACT) & ~site.fitted
    return site.invert.replaced(is_designed, given)
