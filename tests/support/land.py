"""Synthetic flat fields, seeded: noisy ground with a ditch and a road, and the drains in it.

The true outlet is at (0, 0), and the field lies to its east.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter, map_coordinates

from subdrain.hydraulics import Drains, Settings, Terrain
from subdrain.hydraulics.findings import Kind
from subdrain.hydraulics.topology.problems import outlet_problems
from subdrain.hydraulics.topology.site import build_site

PATTERNS = ("comb", "herringbone", "branching")


def trench(x, middle, depth):
    """A ditch along y, with a bed 1.5 m wide and sides of 2 in 3."""
    return np.clip(depth - (np.abs(x - middle) - 0.75) / 1.5, 0, depth)


def ridge(x, middle, height, crest):
    return np.clip(height - (np.abs(x - middle) - crest / 2) / 2.5, 0, height)


def repeating(grid, row, column):
    """Bilinear in a grid that repeats for ever. scipy 1.5 has no such mode."""
    place = [row % grid.shape[0], column % grid.shape[1]]
    return map_coordinates(np.pad(grid, (0, 1), "wrap"), place, order=1)


def flat_ground(seed, fall=None, swell=None, ditch=None, road=None, hollows=2):
    """A function of x and y. `ditch` and `road` are the x of their middles."""
    rng = np.random.default_rng(seed)
    drawn = rng.uniform(0, 0.002), rng.uniform(0.05, 0.15)
    fall, swell = (own if given is None else given for own, given in zip(drawn, (fall, swell)))
    bearing, length = rng.uniform(-1, 1), 10 * 10 ** rng.random()
    swells = gaussian_filter(rng.normal(size=(200, 200)), length / 10, mode="wrap")
    swells, grain = swells / swells.std(), rng.normal(0, 0.03, (127, 131))
    pits = [
        (*rng.uniform((40, -100), (250, 200)), rng.uniform(15, 35), rng.uniform(0.2, 0.5))
        for _ in range(hollows)
    ]
    depth = rng.uniform(1.3, 2.0)

    def ground(x, y):
        z = 100 + fall * (x * np.cos(bearing) + y * np.sin(bearing))
        z = z + swell * repeating(swells, x / 5, y / 5)
        z = z + repeating(grain, x, y)
        for east, north, radius, deep in pits:
            z = z - deep * np.exp(-((x - east) ** 2 + (y - north) ** 2) / radius**2)
        if ditch is not None:
            z = z - trench(x, ditch, depth) + ridge(x, ditch + 8, 0.5, 2)
        return z if road is None else z + ridge(x, road, 1.2, 9)

    return ground


def comb(laterals=10, spacing=20, length=180, first=35):
    """Named lines, drawn downstream: a main along y = 0, and laterals from the north."""
    xs = first + spacing * np.arange(laterals)
    lines = {"main": [(xs[-1], 0), (0, 0)]}
    return lines | {f"L{n}": [(x, length), (x, 0)] for n, x in enumerate(xs, 1)}


@dataclass
class Sketch:
    """Lines drawn downstream. `rank` is 0 for laterals, 1 for submains and 2 for the main."""

    lines: list
    rank: list

    def add(self, rank, points, in_pieces=False):
        points = [np.array(point, float) for point in points]
        for pair in zip(points, points[1:]) if in_pieces else [points]:
            self.lines.append(list(pair))
            self.rank.append(rank)


def sketch(rng, pattern):
    """The main may be whole or in pieces, and may run on past its last branch."""
    drawn, in_pieces = Sketch([], []), rng.random() < 0.5
    spacing, length, first = rng.uniform(10, 25), rng.uniform(60, 200), rng.uniform(30, 50)
    sides = (1, -1) if pattern == "herringbone" or rng.random() < 0.3 else (1,)
    if pattern == "branching":
        length = rng.uniform(50, 90)
        xs = first + (length + spacing) * np.arange(rng.integers(2, 5))
        for x, side in ((x, side) for x in xs for side in sides):
            ys = side * spacing * np.arange(rng.integers(3, 9), 0, -1)
            drawn.add(1, [*((x, y) for y in ys), (x, 0)], in_pieces)
            for y in ys:
                drawn.add(0, [(x + length, y), (x, y)])
    else:
        angle = np.radians(
            rng.uniform(40, 65) if pattern == "herringbone" else rng.uniform(80, 100)
        )
        xs = first + spacing / np.sin(angle) * np.arange(rng.integers(4, 15))
        for x, side in ((x, side) for x in xs for side in sides):
            own = length * rng.uniform(0.85, 1)
            drawn.add(0, [(x + own * np.cos(angle), side * own * np.sin(angle)), (x, 0)])
    stub = [xs[-1] + rng.uniform(5, 20)] if rng.random() < 0.25 else []
    drawn.add(2, [(x, 0) for x in (*stub, *xs[::-1], 0)], in_pieces)
    return drawn


def as_site(polylines, ground, settings=None, **values):
    drains = Drains.of(polylines, **values)
    terrain = replace(Terrain.of(drains, ground=ground), ground_at=lambda xy: ground(*xy.T))
    return build_site(drains, terrain, settings or Settings(), water_needed=False)


def guess_outlet(seed):
    """On a random field: whether the outlet is right, and whether there is a warning about it."""
    rng = np.random.default_rng([seed, 1])
    drawn = sketch(rng, PATTERNS[seed % 3])
    ditch = rng.choice([0.0, -rng.uniform(3, 10)]) if rng.random() < 0.5 else None
    ground = flat_ground(seed, ditch=ditch, road=18 if rng.random() < 0.4 else None)
    backwards = rng.choice([0, 0.5, 0.5, 1])
    lines = [points[:: -1 if rng.random() < backwards else 1] for points in drawn.lines]
    values = {}
    if rng.random() < 0.4:
        nearness = np.array([np.hypot(*points[-1]) for points in drawn.lines])
        values["diameter"] = np.choose(
            drawn.rank, [0.072, 0.115, np.where(nearness < 80, 0.182, 0.144)]
        )
    if rng.random() < 0.3:
        values["perforated"] = np.array(drawn.rank) < 2
    site = as_site(lines, ground, **values)
    doubts = [*site.findings.only([Kind.OUTLET_IN_DOUBT]), *outlet_problems(site)]
    return bool(np.hypot(*site.tree.outlets.xy.T).max() < 1), bool(doubts)
