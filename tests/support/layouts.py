"""Synthetic flat fields, seeded, with layouts whose outlet is not simply the end of one main.

The ground is that of `land.py`. It falls by 0 to 0.2% towards the true outlets, which is often less
than its swells. Every layout is tried without a ditch, with ditches that only the DEM shows, and
with ditches that are also drawn.
"""

from dataclasses import dataclass, field, replace
from typing import Callable

import numpy as np

from subdrain.hydraulics import Drains, Settings, Terrain
from subdrain.hydraulics.drains import Ditches
from subdrain.hydraulics.findings import Kind
from subdrain.hydraulics.numerics.lines import Lines
from subdrain.hydraulics.topology.problems import outlet_problems
from subdrain.hydraulics.topology.site import build_site
from support.land import Sketch, flat_ground, ridge, trench

DITCHES = ("none", "in the DEM", "drawn")
LATERAL, MAIN = 0, 2


@dataclass
class Layout:
    """Lines drawn downstream, and their true outlets.

    `uphill` gives the distance (m) up the field's fall at any x and y. Each of `banks` is the x of
    some outlets, and the side on which their ditch would lie: −1 is west, and 1 is east. A ditch
    lies 3 to 9 m beyond its outlets, or right at them unless the main `runs_beside` it.
    """

    drawn: Sketch
    outlets: list
    uphill: Callable = lambda x, y: x
    banks: list = field(default_factory=lambda: [(0, -1)])
    runs_beside: bool = False


def site_of(polylines, ground, ditches=(), outlets=(), **values):
    """The site of some lines. `ditches` holds the lines of drawn ditches."""
    drains = Drains.of(polylines, **values)
    terrain = replace(Terrain.of(drains, ground=ground), ground_at=lambda xy: ground(*xy.T))
    if len(ditches):
        terrain = replace(
            terrain, ditches=Ditches(Lines.of(ditches), np.full(len(ditches), np.nan))
        )
    return build_site(drains, terrain, Settings(outlets=outlets), water_needed=False)


def _stub(rng):
    """One main in four runs on for 5 to 20 m past its top lateral."""
    return rng.uniform(5, 20) if rng.random() < 0.25 else 0


class _Style:
    """How the laterals of one field are laid, and whether its mains are drawn in pieces."""

    def __init__(self, rng, sides=None):
        self.rng = rng
        self.in_pieces = rng.random() < 0.5
        self.length = rng.uniform(60, 200)
        is_herringbone = rng.random() < 0.4
        self.angle = np.radians(rng.uniform(40, 65) if is_herringbone else rng.uniform(80, 90))
        self.step = rng.uniform(10, 25) / np.sin(self.angle)
        self.sides = sides or ((1, -1) if is_herringbone or rng.random() < 0.3 else (1,))

    def add_main(self, drawn, outlet, upstream, first, count, stub):
        """Add a main that leaves `outlet` along the unit vector `upstream`. Return its top."""
        outlet = np.array(outlet, float)
        upstream = np.array(upstream, float)
        across = np.abs(upstream[::-1])
        distances = first + self.step * np.arange(count)
        for distance in distances:
            foot = outlet + distance * upstream
            for side in self.sides:
                heading = np.cos(self.angle) * upstream + side * np.sin(self.angle) * across
                tip = foot + self.length * self.rng.uniform(0.85, 1) * heading
                drawn.add(LATERAL, [tip, foot])
        stations = np.unique([0, *distances, distances[-1] + stub])[::-1]
        drawn.add(MAIN, [outlet + distance * upstream for distance in stations], self.in_pieces)
        return stations[0]


def corner(rng):
    """The main and its lowest lateral end together at the outlet."""
    drawn = Sketch([], [])
    _Style(rng).add_main(drawn, (0, 0), (1, 0), 0, rng.integers(4, 15), _stub(rng))
    return Layout(drawn, [(0, 0)])


def _join_halves(drawn, one, other):
    """Make one line of two whole mains that end at the same point."""
    drawn.lines[one] = drawn.lines[one] + drawn.lines.pop(other)[::-1][1:]
    drawn.rank.pop(other)


def _tee(rng, pipe):
    drawn = Sketch([], [])
    style = _Style(rng, sides=(1,))
    mains = []
    for way in (1, -1):
        style.add_main(drawn, (pipe, 0), (0, way), style.step / 2, rng.integers(3, 9), _stub(rng))
        mains.append(len(drawn.lines) - 1)
    if not style.in_pieces:
        _join_halves(drawn, *mains)
    if pipe:
        drawn.add(MAIN, [(pipe, 0), (0, 0)])
    return Layout(drawn, [(0, 0)], uphill=lambda x, y: x + np.abs(y), runs_beside=not pipe)


def tee_with_a_pipe(rng):
    """The main flows from both sides to an outlet pipe of 5 to 30 m at its middle."""
    return _tee(rng, rng.uniform(5, 30))


def tee_to_a_point(rng):
    """The main flows from both sides to a point at its middle."""
    return _tee(rng, 0)


def two_outlets(rng):
    """The main falls both ways from a high point, to an outlet at each end."""
    drawn = Sketch([], [])
    style = _Style(rng)
    tails = rng.uniform(30, 50, 2)
    counts = rng.integers(3, 9, 2)
    west, east = tails + style.step * (counts - 0.5)
    mains = []
    for outlet, way, tail, count in zip((0, west + east), (1, -1), tails, counts):
        style.add_main(drawn, (outlet, 0), (way, 0), tail, count, style.step / 2)
        mains.append(len(drawn.lines) - 1)
    if not style.in_pieces:
        for main in mains:
            drawn.lines[main] = drawn.lines[main][::-1]
        _join_halves(drawn, *mains)
    return Layout(
        drawn,
        [(0, 0), (west + east, 0)],
        uphill=lambda x, y: -np.abs(x - west),
        banks=[(0, -1), (west + east, 1)],
    )


def single_drains(rng):
    """Each drain runs to the edge of the field by itself."""
    drawn = Sketch([], [])
    length = rng.uniform(60, 200)
    ys = rng.uniform(10, 25) * np.arange(rng.integers(4, 15))
    for y in ys:
        drawn.add(LATERAL, [(length * rng.uniform(0.85, 1), y), (0, y)])
    return Layout(drawn, [(0, y) for y in ys])


def touching_systems(rng):
    """Two or three combs lie side by side, and one lateral of each touches the next comb."""
    drawn = Sketch([], [])
    in_pieces = rng.random() < 0.5
    spacing = rng.uniform(10, 25)
    length = rng.uniform(60, 200)
    touch = rng.choice(["main", "tip", "lateral"])
    count = rng.integers(2, 4) if touch == "main" else 2
    xs = rng.uniform(30, 50) + spacing * np.arange(rng.integers(4, 15))
    gap = rng.uniform(5, 15)
    pitch = (length if touch == "main" else 2 * length) + gap
    for system in range(count):
        y = system * pitch
        way = 1 if touch == "main" or system == 0 else -1
        tips = np.column_stack([xs, np.full(len(xs), y + way * length)])
        toucher = rng.integers(len(xs))
        if system < count - 1:
            tips[toucher, 1] += gap
        if system < count - 1 and touch == "lateral":
            tips[toucher, 1] += gap
        feet = xs
        if system == 1 and touch == "lateral":  # these laterals slant across the other's tip
            lean = 0.4 * spacing
            feet = xs + lean
            tips[:, 0] = feet - lean * length / (length - gap)
        for x, tip in zip(feet, tips):
            drawn.add(LATERAL, [tip, (x, y)])
        stations = np.unique([0, *feet, feet[-1] + _stub(rng)])[::-1]
        drawn.add(MAIN, [(x, y) for x in stations], in_pieces)
    return Layout(drawn, [(0, system * pitch) for system in range(count)])


LAYOUTS = (corner, tee_with_a_pipe, tee_to_a_point, two_outlets, single_drains, touching_systems)


def field_of(layout, ditches, seed):
    """The site of a random field with this kind of layout and of ditches, and its true outlets."""
    rng = np.random.default_rng([seed, 2, LAYOUTS.index(layout)])
    plan = layout(rng)
    fall = rng.uniform(0, 0.002)
    rough = flat_ground(seed, fall=0)
    depth = rng.uniform(1.3, 2.0)
    middles = []
    for x, side in plan.banks:
        beyond = rng.uniform(3, 9)
        is_at_outlet = rng.random() < 0.5 and not plan.runs_beside
        middles.append((x if is_at_outlet else x + side * beyond, side))

    def ground(x, y):
        level = rough(x, y) + fall * plan.uphill(x, y)
        for middle, side in middles if ditches != "none" else []:
            level = level - trench(x, middle, depth) + ridge(x, middle - side * 8, 0.5, 2)
        return level

    backwards = rng.choice([0, 0.5, 0.5, 1])
    lines = [points[:: -1 if rng.random() < backwards else 1] for points in plan.drawn.lines]
    is_main = np.array(plan.drawn.rank) == MAIN
    values = {}
    if rng.random() < 0.4:
        ends = np.array([[points[0], points[-1]] for points in plan.drawn.lines])
        nearness = np.linalg.norm(ends[:, :, None] - plan.outlets, axis=3).min(axis=(1, 2))
        values["diameter"] = np.where(is_main, np.where(nearness < 80, 0.182, 0.144), 0.072)
    if rng.random() < 0.3:
        values["perforated"] = ~is_main
    drawn_ditches = [[(x, -1000), (x, 1000)] for x, _ in middles if ditches == "drawn"]
    return site_of(lines, ground, drawn_ditches, **values), np.array(plan.outlets, float)


def judge(layout, ditches, seed):
    """On a random field: whether each guess is right, and whether there is a warning about it.

    A field is one guess, which is right if it finds all outlets and no others. But each single
    drain is a guess of its own, and only a warning on that very drain counts.
    """
    site, outlets = field_of(layout, ditches, seed)
    doubts = [
        *site.findings.only([Kind.OUTLET_IN_DOUBT, Kind.SYSTEMS_TOUCH]),
        *outlet_problems(site),
    ]
    is_match = np.linalg.norm(site.tree.outlets.xy[:, None] - outlets, axis=2) < 1
    if layout is single_drains:
        warned = {line for doubt in doubts for line in doubt.line}
        return [(right, line in warned) for line, right in enumerate(is_match.any(axis=0))]
    return [(is_match.any(axis=0).all() and is_match.any(axis=1).all(), bool(doubts))]
