"""From a boundary to staked runs in the core alone, judged by the geometry and the ground."""

from itertools import combinations

import numpy as np
import pytest
from shapely.affinity import rotate
from shapely.geometry import LineString, Polygon, box
from shapely.ops import unary_union

from subdrain.hydraulics import Drains, Friction, Settings, Status, Terrain, catalogue
from subdrain.hydraulics.design.finishing import finish
from subdrain.hydraulics.design.grading import Limits
from subdrain.hydraulics.design.runs import find_runs
from subdrain.hydraulics.field_layout.inputs import Dem, LayoutInputs, Rules
from subdrain.hydraulics.field_layout.parcels import find_parcels
from subdrain.hydraulics.field_layout.planner import plan_fields
from subdrain.hydraulics.numerics import shapes
from subdrain.hydraulics.topology.site import build_site
from support.networks import DAY, plane

RULES = Rules(Limits(), catalogue.built_in(0), Friction.MANNING, 0.015, 0.007 / DAY)
OUTLET, SPACING = np.zeros((1, 2)), 18.0


def planned(field, ground, avoided=None):
    around = np.array([0j]), np.array([-np.inf]), None, avoided or Polygon(), []
    brief = LayoutInputs([field], np.array([SPACING]), *around, RULES)
    (plan,) = plan_fields(brief, find_parcels(brief), Dem(lambda xy: ground(*xy.T), 2.0, 1 + 1j))
    return plan


def lines_of(plan):
    return [shapes.line(vertices) for pipe in plan.pipes for vertices, _ in pipe.pieces]


def served(plan, field):
    wet = [shapes.line(line) for pipe in plan.pipes for line, holes in pipe.pieces if holes]
    return unary_union([line.buffer(0.75 * SPACING) for line in wet]).intersection(field).area


def rolling(x, y):
    return 100 + 0.004 * x + 0.003 * y + 0.25 * np.sin(x / 45) * np.sin(y / 35)


@pytest.mark.parametrize("bearing", [0, 33])
def test_a_rectangle_is_served_by_little_pipe(bearing):
    field = rotate(box(0, 0, 400, 200), bearing, (0, 0))
    plan = planned(field, plane(100, 0.002, 0.004))
    assert served(plan, field) >= 0.97 * field.area
    assert sum(line.length for line in lines_of(plan)) <= 1.15 * field.area / SPACING


def test_pipes_keep_out_of_holes_and_obstacles_and_do_not_cross():
    hole, obstacle = box(90, 60, 130, 100), box(200, 20, 220, 50)
    field = box(0, 0, 300, 180).difference(hole)
    plan = planned(field, rolling, obstacle)
    lines = lines_of(plan)
    assert served(plan, field) >= 0.9 * field.area
    assert not unary_union(lines).intersects(obstacle.buffer(-0.1))
    for one, other in combinations(lines, 2):
        ends = unary_union([one.boundary, other.boundary]).buffer(0.01)
        assert one.intersection(other).difference(ends).is_empty


def test_a_finished_layout_keeps_grade_cover_and_depth():
    pieces = [
        piece for pipe in planned(box(0, 0, 300, 180), rolling).pipes for piece in pipe.pieces
    ]
    drains = Drains.of(
        [shapes.as_columns(vertices) for vertices, _ in pieces],
        perforated=[holes for _, holes in pieces],
        spacing=SPACING,
    )

    def survey(some):
        return Terrain.of(some, ground=rolling)

    site = build_site(drains, survey(drains), Settings(rate=RULES.rate, outlets=OUTLET))
    assessment = finish(site, survey, RULES.limits, RULES.catalogue, 30, 25).sized.assessment
    laid = assessment.site
    status = assessment.features(len(laid.drains)).results.status
    assert not np.isin(status, [Status.OVERLOADED, Status.ADVERSE]).any()
    runs = find_runs(laid, [""] * len(laid.drains))
    assert sum(LineString(run.xy).length for run in runs) == pytest.approx(
        drains.lines.length.sum()
    )
    for run in runs:
        assert (np.diff(run.invert) >= 0.001 * np.diff(run.station) - 1e-4).all()
        depth = rolling(*run.xy.T) - run.invert
        assert depth.max() <= 1.8 + 0.01
        assert (depth[1:] - laid.drains.diameter[run.line[: len(depth) - 1]]).min() >= 0.7 - 0.01
