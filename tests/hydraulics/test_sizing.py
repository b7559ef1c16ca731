"""Pipe sizes against trying every combination, and against a second assessment."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from subdrain.hydraulics import Friction, Status, Terrain, catalogue
from subdrain.hydraulics.design.cheapest import cheapest_sizes
from subdrain.hydraulics.design.sizing import bill_of, size_pipes
from subdrain.hydraulics.numerics.arrays import take
from subdrain.hydraulics.topology.site import build_site
from support.networks import DAY, KINDS, Network, plane, random_network, reference

EUROPEAN = catalogue.built_in(0)
TREES = [  # parents and levels of cells in path order
    ([-1, 0, 1, 2, 3, 4, 5], [0] * 7),
    ([-1, 0, 1, 2, 1, 4, 2], [0, 0, 0, 0, 1, 1, 1]),
    ([-1, 0, -1, 0, 3, 4, 3], [0, 0, 0, 1, 1, 1, 2]),
]


def lawful(sizes, parent, level, length, fits, shortest):
    if not all(
        fits[s, c] and (p < 0 or s <= sizes[p]) for c, (s, p) in enumerate(zip(sizes, parent))
    ):
        return False
    heads = [c for c, p in enumerate(parent) if p < 0 or level[p] != level[c]]
    for begin, end in zip(heads, [*heads[1:], len(parent)]):
        groups = itertools.groupby(range(begin, end), key=sizes.__getitem__)
        runs = [length[list(cells)].sum() for _, cells in groups]
        if len(runs) > 1 and min(runs) < shortest:
            return False
    return True


@pytest.mark.parametrize("seed", range(24))
def test_the_choice_is_the_best_of_every_combination(seed):
    rng = np.random.default_rng(seed)
    parent, level = (np.array(v) for v in TREES[seed % 3])
    length, price = rng.uniform(3, 20, 7), rng.uniform(1, 2, 4) + np.arange(4) / 2
    fits = np.vstack([rng.random((3, 7)) < [[0.6], [0.8], [0.9]], np.ones(7, bool)])
    rules = (parent, level, length, fits, rng.choice([0, 15, 30]))
    every = itertools.product(range(4), repeat=7)
    best = min(price[list(sizes)] @ length for sizes in every if lawful(sizes, *rules))
    chosen = cheapest_sizes(parent, level, length, price, fits, rules[-1])
    assert lawful(chosen, *rules)
    assert price[chosen] @ length == approx(best)


def sized(network, sizes=EUROPEAN, shortest=20.0, **settings):
    drains, terrain, options = network.inputs(**settings)
    smallest = replace(drains, diameter=np.full(len(drains), sizes.diameter[0]))

    def survey(lines):
        return Terrain.of(lines, ground=network.ground, water=network.water)

    result = size_pipes(build_site(smallest, terrain, options), survey, sizes, shortest)
    return result, result.assessment.features(len(result.line)).results


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(4))
def test_nothing_is_overloaded_and_nothing_narrows(seed, kind):
    network = random_network(seed, kind)
    network.values.update(resistance=np.nan, spacing=15)
    sizes = replace(EUROPEAN, roughness=np.full(len(EUROPEAN), np.nan))
    result, results = sized(network, sizes, law=Friction(seed % 3))
    tree = result.assessment.site.tree
    size = result.size[tree.line]
    assert not (results.status == Status.OVERLOADED).any()
    assert (size <= size[tree.parent])[tree.parent >= 0].all()
    assert results.length.sum() == approx(result.site.drains.lines.length.sum())


def test_a_long_drain_steps_up_where_mannings_capacity_runs_out():
    network = Network([[(1000, 0), (0, 0)]], {"spacing": 20}, plane(100, 0.002, 0), None)
    result, results = sized(network, rate=0.01 / DAY)
    capacity = np.pi / 4 ** (5 / 3) * EUROPEAN.diameter[:3] ** (8 / 3) * np.sqrt(0.002) / 0.015
    assert result.size.tolist() == [0, 1, 2, 3, 4][: len(result.size)]
    assert np.cumsum(results.length)[:3] == approx(capacity / (0.2 / DAY) // 5 * 5)


def test_a_flow_too_large_for_the_catalogue_gets_no_size():
    result, results = sized(reference("free"), take(EUROPEAN, slice(0, 4)))
    assert (result.size == 4).any()
    assert ((results.status == Status.OVERLOADED) == (result.size == 4)).all()


def test_the_bill_counts_lengths_and_fittings():
    priced = replace(EUROPEAN, price=np.arange(1.0, len(EUROPEAN) + 1))
    result, results = sized(reference("free"), priced)
    bill = bill_of(result, priced)
    assert bill.length.sum() == approx(1340)
    assert bill.cost.sum() == approx((result.size + 1) @ results.length)
    assert (bill.junctions.sum(), bill.end_caps.sum(), bill.outlets.sum()) == (6, 7, 1)
    assert bill.reducers.sum() == len(result.line) - 7
