"""Reference networks and seeded random ones, as plain data."""

import json
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from subdrain.hydraulics import Drains, Settings, Terrain
from subdrain.hydraulics.network.assessment import Assessment
from subdrain.hydraulics.topology.site import build_site

DAY = 86400
# Expected values from an independent solver, and outflows from SWMM and EPANET.
REFERENCE = json.loads((Path(__file__).parents[1] / "data" / "networks.json").read_text())
KINDS = ("free", "level", "adverse", "choked", "dry", "drowned")


def plane(c, gx, gy):
    return lambda x, y: c + gx * x + gy * y


@dataclass
class Network:
    """Polylines drawn downstream to an outlet at (0, 0), with their values in SI units."""

    lines: list
    values: dict
    ground: object
    water: object
    settings: dict = field(default_factory=dict)

    def inputs(self, **settings):
        drains = Drains.of(self.lines, **self.values)
        terrain = Terrain.of(drains, ground=self.ground, water=self.water)
        return drains, terrain, Settings(**{**self.settings, **settings})

    def solve(self, **settings):
        return Assessment(build_site(*self.inputs(**settings)))

    def results(self, **settings):
        return self.solve(**settings).features(len(self.lines)).results

    def rearranged(self, order, flip):
        lines = [self.lines[i][:: -1 if flip[i] else 1] for i in order]
        values = {k: np.asarray(v)[order] if np.ndim(v) else v for k, v in self.values.items()}
        return replace(self, lines=lines, values=values)


def reference(name):
    case = REFERENCE[name]
    values = {
        "diameter": [drain["d_mm"] / 1000 for drain in case["drains"]],
        "roughness": case["n"],
        "conductivity": case["k"] / DAY,
        "resistance": case["phi"],
        "depth": case["depth"],
    }
    settings = {"outlet_level": case["outlet_level"]} if "outlet_level" in case else {}
    lines = [[drain["from"], drain["to"]] for drain in case["drains"]]
    return Network(lines, values, plane(*case["ground"]), plane(*case["water"]), settings)


def random_lines(rng, count, longest=150):
    """A tree that grows away from (0, 0). No end comes near a line that it does not join."""
    lines = [np.array([[rng.uniform(80, 200), 0], [0, 0]])]

    def distance(point, line):
        along = line[1] - line[0]
        share = np.clip((point - line[0]) @ along / (along @ along), 0, 1)
        return np.hypot(*(line[0] + share * along - point))

    while len(lines) < count:
        index = rng.integers(len(lines))
        host = lines[index]
        foot = host[0] + rng.uniform(0.1, 0.9) * (host[1] - host[0])
        angle = rng.uniform(-0.2, 1.7)
        top = foot + rng.uniform(30, longest) * np.array([np.cos(angle), np.sin(angle)])
        new = np.array([top, foot])
        others = [line for i, line in enumerate(lines) if i != index]
        gaps = [distance(top, line) for line in lines] + [distance(foot, line) for line in others]
        gaps += [distance(end, new) for line in lines for end in line]
        if min(gaps) > 4:
            lines.append(new)
    return [line.tolist() for line in lines]


def random_network(seed, kind, count=12):
    rng = np.random.default_rng(seed)
    lines = random_lines(rng, count)
    fall = {"level": 0.0, "adverse": -0.001}.get(kind, rng.uniform(0.002, 0.02))
    roll = 0.0 if kind == "level" else rng.uniform(0, 0.5)

    def ground(x, y):
        return 100 + fall * (x + y) + roll * np.sin(x / 70) * np.sin(y / 55)

    def water(x, y):
        return ground(x, y) - (0.4 if kind != "dry" else 1.0 + 0.6 * np.sin(x / 40 + y / 60))

    values = {
        "diameter": rng.choice([0.03, 0.044] if kind == "choked" else [0.058, 0.091, 0.144], count),
        "conductivity": rng.uniform(0.2, 20 if kind == "choked" else 2, count) / DAY,
        "resistance": rng.uniform(1, 4, count),
        "depth": rng.uniform(1.0, 1.2, count),
        "perforated": np.append(True, rng.random(count - 1) > 0.15),
    }
    settings = {"outlets": np.zeros((1, 2))}
    if kind == "drowned":
        settings["outlet_level"] = 99.3
    return Network(lines, values, ground, water, settings)
