"""Closed hollows in subdrain:watertable, against closed forms and MODFLOW 6."""

import numpy as np
import pytest
from pytest import approx

from support.boundaries import polygon
from support.layers import line, point
from support.plots import RASTERS, Plot, balance

pytestmark = pytest.mark.usefixtures("provider")


def dish(depth, radius=40, x0=100, y0=100):
    """Ground at 100 m with a conical hollow, from whose rim the land falls away."""

    def ground(x, y):
        r = np.hypot(x - x0, y - y0)
        return np.where(r < radius, 100 - depth * (1 - r / radius), 100 - 0.005 * (r - radius))

    return ground


def bowl_with_drains(folder, **values):
    """The bowl of benchmarks/water_checks.py."""
    plot = Plot(folder, (200, 200), [], lambda x, y: 100 + 0.01 * np.hypot(x - 100, y - 100))
    plot.rows = [{"wkt": line((x, 150, 98.6), (x, 50, 98.6))} for x in (69.5, 89.5, 110.5, 130.5)]
    plot.values |= {"INVERT_SOURCE": 2, "DIRECTION": 1, "DIAMETER": 300, "OUTLET_LEVEL": 99}
    plot.values |= {"ENTRY_RADIUS": 0.05, "SOIL_DEPTH": 3, "K": 0.5, **values}
    return plot


def test_a_hollow_in_tight_soil_fills_and_spills_all_its_rain(tmp_path):
    result = Plot(tmp_path, (200, 200), [], dish(0.6), K=0.001).run()
    (hollow,) = result.rows("HOLLOWS")
    circle = np.pi * 40**2 / 1e4
    assert hollow["sd_deep_m"] == approx(0.6, abs=0.06)
    assert hollow["sd_pond_m"] == approx(hollow["sd_deep_m"], abs=0.015)
    assert hollow["sd_ha"] == approx(circle, rel=0.05)
    assert np.sqrt(1e4 * hollow["sd_cat_ha"] / np.pi) == approx(40, abs=4)  # one cell
    assert hollow["sd_drained"] == 0
    (text,) = (line for line in result.log.lines if line.startswith("Closed hollows collect"))
    spill = float(text.split("Of that, ")[1].split()[0])
    assert spill == approx(1e4 * hollow["sd_cat_ha"] * 7 / 86400, rel=0.02)
    assert result["RUNOFF"] == approx(200**2 * 7 / 86400, rel=1e-3)
    assert any("closed hollow" in note for note in result.column("sd_notes", "WET_AREAS"))


def test_a_dip_under_15_cm_is_no_hollow(tmp_path):
    assert Plot(tmp_path, (200, 200), [], dish(0.12)).run().rows("HOLLOWS") == []


def test_a_pond_feeds_the_drains_as_in_modflow(tmp_path):
    """In three dimensions, MODFLOW 6 has the pond at 100.355 m."""
    plot = bowl_with_drains(tmp_path)
    result = plot.run(*RASTERS)
    assert (result["RUNOFF"], result["TOTAL_FLOW"]) == approx((0, 200**2 * 7 / 86400), rel=1e-3)
    assert plot.at(result["MIDWAY"], [(100, 100)]) == approx([100.355], abs=0.1)
    assert plot.at(result["WATER_DEPTH"], [(100, 100)]) == [0]
    assert result.column("sd_drained", "HOLLOWS") == [1]


def test_a_surface_inlet_empties_a_pond(tmp_path):
    plot = bowl_with_drains(tmp_path)
    inlet = plot.vector([{"wkt": point(100, 100)}])
    plot.rows.append({"wkt": line((100, 100, 98.6), (100, 50, 98.6))})
    ponded = plot.run()
    emptied = plot.run(INLETS=inlet, INLET_FLOW=20)
    assert (
        emptied.column("sd_pond_m", "HOLLOWS")[0] < 0.05 < ponded.column("sd_pond_m", "HOLLOWS")[0]
    )
    rain, drains, runoff, *_ = balance(emptied)
    assert (drains, runoff) == approx((rain, 0), rel=1e-3)


def test_a_hollow_passes_its_spill_to_the_next(tmp_path):
    """Two troughs lie on one slope. The lower one is drained well enough to take all the rain."""
    steps = ([-20, 0, 30, 50, 80, 120, 140], [101.5, 101.3, 100.6, 100.9, 100, 101.2, 101.5])

    def ground(x, y):
        return np.interp(x, *steps) + 0.02 * np.abs(y - 50)

    plot = Plot(tmp_path, (120, 100), [], ground, K=0.05)
    undrained = plot.run()
    assert len(undrained.rows("HOLLOWS")) == 2
    plot.rows = [{"wkt": line((80, 50, 98.9), (80, 20, 98.8))}]
    inlet = {"INLETS": plot.vector([{"wkt": point(80, 50)}]), "INLET_FLOW": 5}
    result = plot.run(INVERT_SOURCE=2, DIRECTION=1, SPACING=20, DIAMETER=200, **inlet)
    upper, lower = sorted(result.rows("HOLLOWS"), key=lambda row: row["sd_drained"])
    assert upper["sd_pond_m"] == approx(0.3, abs=0.08)
    assert lower["sd_pond_m"] < 0.05
    assert result["RUNOFF"] < 0.1 * undrained["RUNOFF"]


def test_an_inlet_takes_no_water_uphill(tmp_path):
    plot = bowl_with_drains(tmp_path, K=0.02, OUTLET_LEVEL=100.4)
    plot.rows.append({"wkt": line((100, 100, 98.6), (100, 50, 98.6))})
    result = plot.run("MIDWAY", INLETS=plot.vector([{"wkt": point(100, 100)}]), INLET_FLOW=5)
    assert plot.at(result["MIDWAY"], [(100, 100)]) == approx([100.4], abs=0.02)
    assert any("INLET_FLOW" in line and "from ponds" in line for line in result.log.lines)


def test_a_track_through_a_hollow_does_not_drain_it(tmp_path):
    plot = Plot(tmp_path, (200, 200), [], dish(0.6), K=0.001)
    halves = [[(x, 0), (x + 94, 0), (x + 94, 200), (x, 200)] for x in (0, 106)]
    result = plot.run(FIELDS=plot.vector([{"wkt": polygon(half)} for half in halves]))
    assert result.column("sd_pond_m", "HOLLOWS") == approx([0.48, 0.48], abs=0.07)
    assert sum(result.column("sd_ha", "HOLLOWS")) < 1.05 * np.pi * 40**2 / 1e4


def test_a_hollow_on_the_neighbours_land_is_not_the_fields(tmp_path):
    plot = Plot(tmp_path, (100, 200), [], dish(0.9, radius=25, x0=118))
    assert plot.run().rows("HOLLOWS") == []
