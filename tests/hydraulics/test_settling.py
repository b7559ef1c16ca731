"""Networks that are hard for Newton's method settle, on flows that obey the soil's law."""

import numpy as np
import pytest
from pytest import approx

from support.networks import DAY, Network, random_network


def winding_pipe(seed):
    """Kilometres of one narrow pipe that winds up and down a rolling slope, in pieces of 10 m."""
    rng = np.random.default_rng(seed)
    row, step = np.divmod(np.arange(1501), 102)
    along = 10.0 * np.minimum(step, 100)
    x, y = np.where(row % 2, 1000 - along, along), 20 * row + 10.0 * np.maximum(step - 100, 0)
    points = np.column_stack([x, y])
    east, north, roll, down = rng.uniform(0, (0.006, 0.01, 0.5, 0.9))

    def ground(x, y):
        return 100 + east * x + north * y + roll * np.sin(x / 90) * np.sin(y / 70)

    values = {
        "diameter": rng.choice([0.044, 0.058, 0.2]),
        "conductivity": 10 ** rng.uniform(-1, 2.5) / DAY,
        "resistance": 2.0,
        "depth": 1.1,
    }
    lines = np.stack([points[1:], points[:-1]], axis=1).tolist()
    return Network(lines, values, ground, lambda x, y: ground(x, y) - down, {"outlets": points[:1]})


def tree_in_gravel(seed):
    network = random_network(seed, "dry")
    network.values["conductivity"] *= 300
    return network


def check_settles(network):
    flow = network.solve().flow
    solution, pipes = flow.solution, flow.model.pipes
    assert solution.converged.all()
    let_in = pipes.intake * np.maximum(pipes.water - solution.level, 0)
    assert solution.inflow == approx(let_in, abs=1e-3 * let_in.sum())


@pytest.mark.parametrize("seed", [*range(12), 127, 219, 220])
def test_a_long_choked_pipe_over_hills(seed):
    check_settles(winding_pipe(seed))


@pytest.mark.parametrize("seed", [*range(10), 140, 156])
def test_drains_at_the_edge_of_the_water_in_very_open_soil(seed):
    check_settles(tree_in_gravel(seed))
