"""Outlets found from the evidence, on flat and noisy synthetic fields."""

import os

import numpy as np
import pytest

from subdrain.hydraulics.findings import Kind
from support.land import as_site, comb, flat_ground, guess_outlet, trench
from support.layouts import DITCHES, LAYOUTS, judge, tee_to_a_point

# The table in docs/outlets.md comes from other seeds, which this variable can name.
SEEDS = range(*map(int, os.environ.get("SUBDRAIN_SEEDS", "0:30").split(":")))


def test_on_200_flat_fields_outlets_are_right_or_warned_of():
    right, warned = np.array([guess_outlet(seed) for seed in range(200)]).T
    assert right.mean() >= 0.95
    assert warned[~right].all()
    assert warned[right].mean() < 0.25


@pytest.mark.parametrize("ditches", DITCHES)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_on_other_layouts_no_wrong_outlet_lacks_a_warning(layout, ditches):
    guesses = [guess for seed in SEEDS for guess in judge(layout, ditches, seed)]
    right, warned = np.array(guesses).T
    print(  # noqa: T201
        f"{layout.__name__}, ditches {ditches}: {right.sum()} of {len(right)} right, "
        f"{(~right & ~warned).sum()} wrong without a warning, {warned[right].sum()} right with one"
    )
    assert warned[~right].all()
    # No line ends at the middle of a whole main, so that outlet can only be warned of.
    if ditches != "none" and layout is not tee_to_a_point:
        assert right.mean() >= 0.9
        assert warned[right].mean() < 0.25


def level(x, y):
    return 100 + 0 * x


def outlet(lines, ground=level, **values):
    site = as_site(lines, ground, **values)
    in_doubt = len(site.findings.lines(Kind.OUTLET_IN_DOUBT)) > 0
    return site.tree.outlets.xy.round().tolist(), in_doubt


TWO_WAYS = [
    [(0, 0), (120, 0)],
    *([(x, 0), (x, 90)][:: 1 if x % 40 else -1] for x in range(20, 101, 20)),
]


def test_a_main_with_two_like_ends_on_level_ground_is_a_close_call():
    assert outlet(TWO_WAYS)[1]


@pytest.mark.parametrize("east", [True, False])
def test_each_kind_of_evidence_decides_alone(east):
    end, way = (120, 1) if east else (0, -1)
    clear = ([[end, 0]], False)
    halves = [[(0, 0), (50, 0)], [(50, 0), (120, 0)]][::way] + TWO_WAYS[1:]
    herringbone = [
        TWO_WAYS[0],
        *(
            [(x, 0), (x - way * 60, side * 60)][::side]
            for x in range(20, 101, 20)
            for side in (1, -1)
        ),
    ]
    assert outlet(halves, diameter=[0.1, 0.15] + [0.06] * 5) == clear
    assert outlet(halves, perforated=[True, False] + [True] * 5) == clear
    assert outlet(herringbone) == clear
    assert outlet(TWO_WAYS, lambda x, y: 100 - trench(x, end, 1.2)) == clear
    assert outlet(TWO_WAYS, lambda x, y: 100 - way * 0.002 * x) == clear


def test_a_habit_of_drawing_tips_the_balance_without_deciding():
    downstream = [[(0, 0), (120, 0)], *([(x, 90), (x, 0)] for x in range(20, 101, 20))]
    assert outlet(downstream) == ([[120, 0]], True)
    assert outlet([points[::-1] for points in downstream]) == ([[120, 0]], True)


def test_the_same_fall_is_clear_on_smooth_ground_and_not_on_rough():
    def fall(x, y):
        return 100 + 0.001 * x

    assert outlet(TWO_WAYS, fall) == ([[0, 0]], False)
    assert outlet(TWO_WAYS, lambda x, y: fall(x, y) + 0.15 * np.sin(y / 9))[1]


def test_a_deep_hollow_does_not_overrule_the_layout_in_silence():
    def hollow(x, y):
        return 100 - 4 * np.exp(-((x - 115) ** 2 + (y - 200) ** 2) / 70**2)

    place, in_doubt = outlet(list(comb().values()), hollow)
    assert in_doubt or place == [[0, 0]]


@pytest.mark.parametrize("seed", range(5))
def test_single_drains_flow_to_the_ditch_that_the_dem_shows(seed):
    lines = [[(120, y), (0, y)][:: 1 if y % 24 else -1] for y in range(0, 240, 12)]
    site = as_site(lines, flat_ground(seed, fall=0, swell=0.05, ditch=0, hollows=0))
    assert site.tree.outlets.xy[:, 0].tolist() == [0] * 20
    assert not len(site.findings.lines(Kind.OUTLET_IN_DOUBT))
