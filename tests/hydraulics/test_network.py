"""The network solver against other solvers, closed forms and its own conservation laws."""

import numpy as np
import pytest
from pytest import approx

from subdrain.hydraulics import (
    Drains,
    Friction,
    Method,
    Settings,
    Status,
    Terrain,
    assess,
    inclined,
)
from subdrain.hydraulics.network import solver
from support.networks import DAY, KINDS, REFERENCE, Network, plane, random_network, reference


@pytest.mark.parametrize("name", REFERENCE)
def test_reference_networks(name):
    results, expected = reference(name).results(), list(REFERENCE[name]["expected"].values())
    assert 1000 * results.flow == approx([e["q_ls"] for e in expected], rel=0.01, abs=1e-4)
    assert results.velocity == approx([e["v_ms"] for e in expected], rel=0.03, abs=1e-4)
    assert results.level == approx([e["head_dn"] for e in expected], abs=0.005)


@pytest.mark.parametrize("a, b", [(5, 0), (5, 10), (2, 1), (2, -1), (0.3, 0), (0.05, 0)])
def test_a_drowned_pipe_is_paper_1s_exact_solution(a, b):
    length, diameter, head, zeta = 300, 0.09, 0.8, 100
    intake = np.pi * diameter**2 / 4 / (2 * a * length) * np.sqrt(9.81 / head)
    values = {"diameter": diameter, "roughness": 0.03, "conductivity": intake, "resistance": 1}
    water = plane(10 + head, b * head / (2 * length * a), 0)
    pipe = Network([[(length, 0, 5), (0, 0, 4)]], values, None, water)
    results = pipe.results(law=Friction.FIXED, outlet_level=10)
    exact = inclined.exact_drain(a, zeta, b).velocity[-1] * np.sqrt(9.81 * head)
    assert results.velocity[0] == approx(exact, rel=0.005)


@pytest.mark.parametrize("diameter, flow", [(0.08, 0.0015), (0.1, 0.003), (0.15, 0.006)])
def test_fao_capacity_of_a_level_smooth_pipe(diameter, flow):
    """Q = 89·D^2.714·s^0.571 rests on λ = 0.40·Re^−0.25; one λ stands for that along the pipe."""
    length = 300
    reynolds = 4 * flow / (np.pi * diameter * 1.3e-6)
    factor = 0.40 * reynolds**-0.25 * 3 / 2.75  # ∫x^1.75 against ∫x²
    values = {"diameter": diameter, "roughness": factor, "spacing": 20}
    pipe = Network([[(length, 0, 0), (0, 0, 0)]], values, None, None)
    solved = pipe.solve(law=Friction.FIXED, rate=flow / length / 20, outlet_level=1, as_drawn=True)
    gradient = (solved.flow.solution.level.max() - 1) / length
    assert flow == approx(89 * diameter**2.714 * gradient**0.571, rel=0.02)


@pytest.mark.parametrize("law", Friction)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(4))
def test_random_trees(seed, kind, law):
    network = random_network(seed, kind)
    results = network.results(law=law)
    assert not np.isin(results.status, (Status.UNSOLVED, Status.SKIPPED)).any()
    assert results.flow[0] == approx(results.inflow.sum(), rel=1e-9)

    rng = np.random.default_rng(seed)
    order, flip = rng.permutation(12), rng.random(12) < 0.5
    other = network.rearranged(order, flip).results(law=law)
    assert other.flow == approx(results.flow[order], rel=1e-5, abs=1e-10)
    assert other.optimal_diameter == approx(results.optimal_diameter[order], rel=1e-5, nan_ok=True)
    assert other.against_drawing.tolist() == flip[order].tolist()

    levels = (98.5, 99.0, 99.3, 99.6, 100.5)
    flows = np.array([network.results(law=law, outlet_level=level).flow[0] for level in levels])
    assert (np.diff(flows) <= 1e-6 * flows[0]).all()


@pytest.mark.parametrize("law", Friction)
def test_a_trickle_in_a_barely_falling_pipe_settles_at_the_outlets_crown(law):
    drains = Drains.of([[(900, 0, 10.008), (0, 0, 10)]], diameter=0.3, spacing=20)
    results = assess(drains, Terrain(), Settings(rate=1e-10, law=law))
    assert (results.status[0], results.level[0]) == (Status.SILTING, approx(10.3))


def test_a_network_that_does_not_settle_is_flagged_and_gets_no_flow(monkeypatch):
    monkeypatch.setattr(solver, "MAXIMUM_STEPS", 1)
    results = reference("overloaded").results()
    assert (results.status == Status.UNSOLVED).all()
    assert np.isnan(results.flow).all()


def one_drain(fall=0.4, **settings):
    """200 m of 80 mm pipe with the water table 0.6 m over its invert."""
    values = {"resistance": 2.0, "conductivity": settings.pop("k", 1) / DAY}
    water = plane(10.6, fall / 200, 0)
    return Network([[(200, 0, 10 + fall), (0, 0, 10)]], values, None, water).results(**settings)


def manning_diameter(flow, gradient):
    return (flow * 0.015 * 4 ** (5 / 3) / (np.pi * np.sqrt(gradient))) ** 0.375


@pytest.mark.parametrize("fall, gradient", [(0.4, 0.002), (0, 0.25 * 0.6 / 200)])
def test_diameters_by_hand(fall, gradient):
    results, design = one_drain(fall), 1 / DAY * 0.6 / 2 * 200
    assert results.design_flow[0] == approx(design)
    assert results.optimal_diameter[0] == approx(manning_diameter(design, gradient))
    assert results.cleansing_diameter[0] == approx(np.sqrt(4 * design / (np.pi * 0.15)))


def test_published_method_by_hand():
    results = one_drain(method=Method.PUBLISHED)
    head, area = 0.6 - 0.08, np.pi * 0.04**2
    zeta = 8 * 9.81 * 0.015**2 / 0.02 ** (1 / 3) * 200 / 0.08
    a = area * 2 * DAY / 400 * np.sqrt(9.81 / head)
    limit = (3 / (2 * a * zeta)) ** (1 / 3)
    speed = limit * (1 - (1 + 1 / (4 * a * limit)) ** -2) * np.sqrt(9.81 * head)
    assert (results.head[0], results.zeta[0], results.a[0]) == approx((head, zeta, a))
    assert (results.velocity[0], results.flow[0]) == approx((speed, speed * area))
    assert results.highest_velocity[0] == approx(np.sqrt(2 * 9.81 * head / (3 * zeta)))


@pytest.mark.parametrize(
    "changes, status",
    [
        ({}, Status.OK),
        ({"k": 0.01}, Status.OK),  # 0.22 m/s full-bore on its grade
        ({"k": 0.01, "fall": 0.1}, Status.SILTING),
        ({"fall": 40, "k": 8}, Status.FAST),
        ({"fall": -0.05, "k": 0.2, "as_drawn": True}, Status.ADVERSE),
        ({"k": 10}, Status.OVERLOADED),
        ({"outlet_level": 12}, Status.DRY),
    ],
)
def test_status(changes, status):
    assert one_drain(**changes).status[0] == status


def test_silting_length_of_a_full_pipe_under_a_fixed_rate():
    drains = Drains.of([[(200, 0, 0), (0, 0, 0)]], spacing=20)
    results = assess(drains, Terrain(), Settings(rate=3e-7, outlet_level=1, as_drawn=True))
    assert results.silting_length[0] == approx(0.15 * np.pi * 0.04**2 / (3e-7 * 20), rel=1e-3)


def test_impossible_drains_are_refused():
    with pytest.raises(ValueError, match="diameter must be positive"):
        Drains.of([[(0, 0), (1, 0)]], diameter=0)
