"""What must hold of any water table, on seeded random land."""

import numpy as np
import pytest
from pytest import approx

from support.boundaries import polygon, turn, waves
from support.layers import line, point
from support.plots import RASTERS, balance, cells, comb

pytestmark = pytest.mark.usefixtures("provider")


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", ["rough", "steep", "dry", "choked", "drowned"])
def test_it_settles_balances_and_never_falls_with_more_water(tmp_path, kind, seed):
    rng = np.random.default_rng(seed)
    relief = waves(rng, {"rough": 0.5, "steep": 0.3}.get(kind, 0.05), 80)
    slope = rng.uniform(0.04, 0.12) if kind == "steep" else 0.002
    plot = comb(
        tmp_path,
        44 if kind == "choked" else 160,
        lambda x, y: 100 + slope * (x + y) + relief(x, y),
        bearing=rng.uniform(0, 90),
    )
    plot.values["OUTLETS"] = plot.vector([{"wkt": point(*turn([(0, 10)], plot.bearing)[0])}])
    ditch = plot.vector([{"wkt": line(*turn([(-3, -10), (-3, 170)], plot.bearing))}])
    level, recharge = (
        (99.8 if kind == "drowned" else 98.7),
        (0.2 if kind == "dry" else rng.uniform(5, 25)),
    )
    plot.values |= {
        "K": 10 ** rng.uniform(-1, 1),
        "BARRIER_DEPTH": rng.choice([0, 0.3, 3]).item(),
        "DITCHES": ditch,
        "DITCH_LEVEL": level,
        "RECHARGE": recharge,
    }
    plot.values |= {"GROUNDWATER_DEPTH": 1.3} if kind == "dry" else {}
    result = plot.run(*RASTERS)
    assert not any("converge" in warning for warning in result.log.warnings)
    rain, drains, *others = balance(result)
    assert result["TOTAL_FLOW"] + sum(others) == approx(rain, abs=1e-3 * max(rain, drains) + 0.002)
    depth = cells(result["WATER_DEPTH"])
    for more in ({"RECHARGE": 1.5 * recharge}, {"DITCH_LEVEL": level + 0.3}):
        assert (cells(plot.run(**more)["WATER_DEPTH"]) <= depth + 1e-3).all()


def pitted(rng):
    """Gentle ground with up to eight closed hollows, some of which lie in others."""
    relief = waves(rng, rng.uniform(0.02, 0.2), 60)
    slope = rng.uniform(0, 0.006)
    pits = rng.uniform((20, 20, 8, 0.25), (140, 140, 35, 1.2), (rng.integers(1, 9), 4))

    def ground(x, y):
        dips = sum(deep * np.exp(-((x - a) ** 2 + (y - b) ** 2) / r**2) for a, b, r, deep in pits)
        return 100 + slope * (x + y) + relief(x, y) - dips

    return ground


def hard_plot(folder, kind, seed):
    rng = np.random.default_rng([seed, HARD_KINDS.index(kind)])
    plot = comb(folder, rng.choice([55, 100, 200]), pitted(rng))
    ditches = [line((-3, -10), (-3, 170)), line((-10, 163), (100, 150), (170, 120))]
    plot.values |= {
        "K": 10 ** rng.uniform(-1.7, 1.3),
        "RECHARGE": 10 ** rng.uniform(-0.3, 1.5),
        "INVERT_SOURCE": rng.choice([0, 3]).item(),
        "SOIL_DEPTH": rng.uniform(1.5, 12),
    }
    if kind in ("ditches", "no drains") or rng.random() < 0.3:
        plot.values["DITCHES"] = plot.vector([{"wkt": wkt} for wkt in ditches])
        plot.values |= {"DITCH_LEVEL": rng.uniform(98.3, 99.7), "DITCH_WIDTH": rng.uniform(0.3, 4)}
    if kind == "no drains":
        plot.rows = []
        plot.values |= {"DIAMETER_FIELD": None, "SOIL_DEPTH": rng.uniform(0.6, 6)}
    if kind == "on the barrier":
        plot.values |= {"SOIL_DEPTH": None, "BARRIER_DEPTH": 0}
    if kind == "under the barrier":
        plot.values["SOIL_DEPTH"] = rng.uniform(0.3, 1.1)
    if kind == "a deep main":
        plot.values |= {"DEPTH_FIELD": "z", "INVERT_SOURCE": 0, "SOIL_DEPTH": rng.uniform(1, 1.6)}
        for number, row in enumerate(plot.rows):
            row["z"] = 1.1 if number else 2.6
    if kind == "soil boundaries":
        soils = [
            {
                "wkt": polygon([(x, 0), (x + 50, 0), (x + 70, 160), (x + 20, 160)]),
                "k": 10 ** rng.uniform(-2, 1.3),
                "deep": rng.uniform(0.5, 8),
            }
            for x in (0, 50, 100)
        ]
        plot.values |= {"SOILS_K_FIELD": "k", "SOILS_DEPTH_FIELD": "deep"}
        plot.values["SOILS"] = plot.vector(soils)
    return plot


HARD_KINDS = [
    "hollows",
    "ditches",
    "no drains",
    "on the barrier",
    "under the barrier",
    "a deep main",
    "soil boundaries",
]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", HARD_KINDS)
def test_hollows_ditches_and_barriers_converge_and_balance(tmp_path, kind, seed):
    result = hard_plot(tmp_path, kind, seed).run(*RASTERS)
    assert not any("converge" in warning for warning in result.log.warnings)
    rain, drains, *others = balance(result)
    rounding = 0.002
    assert result["TOTAL_FLOW"] + sum(others) == approx(
        rain, abs=1e-3 * max(rain, drains) + rounding
    )
    assert others[0] >= 0
    areas = result.rows("WET_AREAS")
    assert all(row["geometry"].isGeosValid() for row in areas + result.rows("HOLLOWS"))
    assert sum(row["geometry"].area() for row in areas) == approx(1e4 * result["WET_AREA"], abs=0.1)
    assert all(0 <= row["sd_pond_m"] < row["sd_deep_m"] + 0.03 for row in result.rows("HOLLOWS"))


@pytest.mark.parametrize("seed", [23, 24])
def test_a_pond_on_thin_and_open_soil_converges(tmp_path, seed):
    """Its shore can soak up hundreds of times the rain, so a small overshoot upsets everything."""
    result = hard_plot(tmp_path, "no drains", seed).run()
    rain, *losses = balance(result)
    assert sum(losses) == approx(rain, abs=0.002)
    assert max(result.column("sd_pond_m", "HOLLOWS")) > 0
