"""Friction, section, soil and sediment against closed forms and published values."""

import doctest
import importlib
import pkgutil

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from subdrain import hydraulics
from subdrain.hydraulics import Friction, catalogue, friction, section, sediment, soil
from subdrain.hydraulics.conveyance import part_full

MODULES = [m.name for m in pkgutil.walk_packages(hydraulics.__path__, "subdrain.hydraulics.")]


def test_docstring_examples_hold():
    runs = [doctest.testmod(importlib.import_module(name)) for name in MODULES]
    assert sum(run.failed for run in runs) == 0
    assert sum(run.attempted for run in runs) > 15


@pytest.mark.parametrize("reynolds", [4e3, 1e4, 1e5, 1e7])
@pytest.mark.parametrize("rough", [0, 1e-4, 0.05])
def test_colebrook_solves_its_equation(reynolds, rough):
    root = brentq(lambda x: x + 2 * np.log10(rough / 3.7 + 2.51 * x / reynolds), 1, 30)
    assert friction.colebrook(reynolds, rough) == approx(root**-2, rel=1e-9)


def test_colebrook_is_laminar_below_2000_and_continuous():
    assert friction.colebrook(1000, 0.01) == approx(0.064)
    factor = friction.colebrook(np.linspace(1900, 4100, 2201), 0.01)
    assert np.abs(np.diff(factor)).max() < 2e-5


@pytest.mark.parametrize(
    "speed, percent", [(0.1524, [0.10, 0.07, 0.05, 0.04]), (0.42672, [0.81, 0.55, 0.41, 0.32])]
)
def test_minimum_grades_of_the_us_extension_tables(speed, percent):
    diameter = np.array([3, 4, 5, 6]) * 0.0254
    flow = speed * section.full_area(diameter)
    grade = friction.full_gradient(Friction.MANNING, 0.015, diameter, flow)
    assert 100 * grade == approx(percent, abs=0.01)


@pytest.mark.parametrize("law", Friction)
def test_required_diameter_undoes_the_gradient(law):
    diameter, flow = np.array([0.02, 0.05, 0.3]), np.array([1e-5, 1e-3, 0.1])
    gradient = friction.full_gradient(law, law.usual_roughness, diameter, flow)
    assert friction.required_diameter(law, law.usual_roughness, flow, gradient) == approx(diameter)


def test_part_full_section_matches_the_circle():
    area, radius = section.wetted(np.array([0.25, 0.8, 1.0]))
    assert area == approx([0.1955, 0.8576, 1], abs=1e-4)  # Chow's table of circular sections
    assert radius == approx([0.1466 / 0.25, 0.3042 / 0.25, 1], abs=3e-4)


@pytest.mark.parametrize("law", Friction)
def test_half_the_full_flow_runs_half_full_and_depth_is_monotone(law):
    count = 400
    pipes = part_full(law, np.full(count, law.usual_roughness), np.full(count, 0.1))
    slope = pipes.full(np.full(count, 0.004))
    flow = np.linspace(0.00001, 0.004, count)
    fill = pipes.normal_fill(flow, pipes.full(flow), slope)
    assert np.interp(0.002, flow, fill) == approx(0.5, abs=1e-4)
    assert (np.diff(fill) > 0).all()


@pytest.mark.parametrize(
    "barrier, spacing, depth", [(2, 50, 1.683), (3, 30, 1.905), (5, 75, 3.402), (10, 250, 7.394)]
)
def test_equivalent_depth(barrier, spacing, depth):
    assert soil.equivalent_depth(barrier, spacing, 0.1) == approx(depth, abs=6e-4)


@pytest.mark.parametrize("radius, spacing", [(0.1, 64.0), (0.61, 72.2)])
def test_spacing_of_ilri_16(radius, spacing):
    assert soil.drain_spacing(0.001, 1, 0.14, 0.14, 4.8, radius) == approx(spacing, abs=0.05)


def test_fine_grains_settle_by_stokes_law():
    stokes = 1.65 * 9.81 * 1e-5**2 / (18 * 1.3e-6)
    assert sediment.settling_velocity(1e-5) == approx(stokes, rel=0.01)


def test_non_silting_velocity_takes_the_cube_root():
    assert sediment.non_silting_velocity(0.1, 0.01, 0.03, 0.01) == approx(0.279, abs=5e-4)


def test_catalogues_give_the_next_size_or_none():
    european, american = catalogue.built_in(0), catalogue.built_in(1)
    sizes = european.next_size(np.array([0.044, 0.0441, 0.09, 5.0, np.nan]))
    assert european.names(sizes).tolist() == ["50", "65", "100", None, None]
    assert (american.diameter / 0.0254).round(6).tolist()[:5] == [4, 5, 6, 8, 10]
    assert american.roughness[[3, 4, 5, 6]].tolist() == [0.015, 0.017, 0.017, 0.020]
