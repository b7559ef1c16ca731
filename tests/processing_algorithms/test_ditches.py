"""Ditches, roads and outlets on flat, noisy ground."""

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsProcessingException

from support.land import flat_ground, ridge, trench
from support.layers import SOUTH, WEST, line, point


def outlet_of(result):
    (row,) = result.rows("OUTLET_POINTS")
    return tuple(np.subtract(tuple(row["geometry"].asPoint()), (WEST, SOUTH)).round())


def level_with_a_ditch(depth, middle=0):
    return lambda x, y: 100 + 0.002 * (x + y) - trench(x, middle, depth)


def test_the_defaults_design_a_flat_field_without_a_warning_about_it(flat):
    steps = [flat.run("checklayout")]
    for algorithm in ("grade", "size", "grade", "assess"):
        steps.append(flat.run(algorithm, steps[-1], OUTLET_POINTS="memory:"))
    assert outlet_of(steps[-1]) == (0, 0)
    assert set(steps[-1].column("sd_status")) <= {"ok", "silting"}
    assert min(steps[-1].column("sd_cover_m")) > 0.69
    assert [w for step in steps for w in step.log.warnings] == []


def test_a_close_call_names_the_cure_and_the_runner_up(flat):
    flat.rows[0]["wkt"] = line((0, 0), (240, 0))
    result = flat.run("assess", DEM=flat.raster(lambda x, y: 100), DIAMETER=250)
    (warning,) = result.log.warnings
    assert all(
        word in warning for word in ("OUTLETS", "500000.0, 5700000.0", "500240.0, 5700000.0")
    )


@pytest.mark.parametrize("direction", [0, 1])
def test_a_ditch_decides_the_outlet_and_its_level_unless_a_point_does(flat, direction):
    flat.rows[0]["wkt"] = line((240, 0), (0, 0))
    values = {
        "DITCHES": flat.vector([{"wkt": line((246, -30), (246, 30)), "level": "99,6"}]),
        "DITCH_LEVEL_FIELD": "level",
        "DIRECTION": direction,
        "OUTLET_POINTS": "memory:",
    }
    result = flat.run("assess", **values)
    assert outlet_of(result) == (240, 0)
    assert result.column("sd_head_m", "OUTLET_POINTS") == approx([99.6])
    assert result.column("sd_guessed", "OUTLET_POINTS") == [0]
    own_level = flat.run("assess", OUTLET_LEVEL=99.7, **values)
    assert own_level.column("sd_head_m", "OUTLET_POINTS") == approx([99.7])
    assert outlet_of(flat.run("assess", OUTLETS=flat.vector([{"wkt": point(0, 0)}]), **values)) == (
        0,
        0,
    )


def test_ditches_that_no_drain_reaches_are_warned_of(flat):
    far = flat.vector([{"wkt": line((-30, 0), (-30, 99))}])
    assert "No drain ends within 10 m" in flat.run("grade", DITCHES=far).log.warnings[0]


@pytest.mark.parametrize("middle", [0, 1, -6])
def test_an_outlet_comes_out_over_the_bed_and_wants_no_cover_in_the_bank(flat, middle):
    graded = flat.run("grade", DEM=(dem := flat.raster(level_with_a_ditch(1.1, middle))))
    assert graded.named("main")["sd_inv_dn"] == approx(100 - 1.1 + 0.15, abs=0.02)
    assert set(graded.column("sd_status")) == {"ok"}
    assert "cover" not in (
        flat.run("assess", graded, DEM=dem, DIAMETER=80).named("main")["sd_notes"] or ""
    )
    assert "low_cover" not in flat.run("checklayout", graded, DEM=dem, PROBLEMS="memory:").column(
        "sd_problem", "PROBLEMS"
    )


def test_an_outlet_comes_out_over_the_water_and_says_what_that_costs(flat):
    ditch = {
        "DITCHES": flat.vector([{"wkt": line((0, -30), (0, 30))}]),
        "DEM": flat.raster(level_with_a_ditch(1.8)),
    }
    assert flat.run("grade", DITCH_LEVEL=98.8, FREEBOARD=0.3, **ditch).named("main")[
        "sd_inv_dn"
    ] == approx(99.1)
    high = flat.run("grade", DITCH_LEVEL=99.4, **ditch).named("main")
    assert (high["sd_status"], high["sd_inv_dn"]) == ("shallow", approx(99.55))
    assert "no lower than 99.55 m" in high["sd_notes"]
    with pytest.raises(QgsProcessingException, match=r"\(DITCH_LEVEL\): .*not a depth"):
        flat.run("grade", DITCH_LEVEL=1.2, **ditch)


def test_a_ditch_with_neither_level_nor_bed_is_warned_of(flat):
    ditch = flat.vector([{"wkt": line((0, -30), (0, 30))}])
    result = flat.run("grade", DITCHES=ditch, DEM=flat.raster(level_with_a_ditch(0)))
    assert "Give Water level in the ditches (DITCH_LEVEL)" in result.log.warnings[0]


def test_each_outlet_has_its_own_lowest_invert(flat):
    flat.rows = [{"wkt": line((200, y), (20, y))} for y in (0, 100)]
    outlets = flat.vector([{"wkt": point(20, 0), "z": 99.1}, {"wkt": point(20, 100), "z": None}])
    result = flat.run(
        "grade",
        DEM=flat.raster(level_with_a_ditch(0)),
        OUTLETS=outlets,
        OUTLET_INVERT_FIELD="z",
        OUTLET_INVERT=99.3,
    )
    assert result.column("sd_inv_dn") == approx([99.1, 99.3])


@pytest.mark.parametrize("in_pieces", [False, True])
def test_a_road_is_a_local_deep_cut(flat, in_pieces):
    if in_pieces:
        flat.rows[0]["wkt"] = line((215, 0), (22, 0))
        flat.rows += [
            {"name": "road", "wkt": line((22, 0), (14, 0))},
            {"wkt": line((14, 0), (0, 0))},
        ]
    field = flat_ground(2, fall=0.002, swell=0.05, hollows=0)
    without, with_road = (
        flat.run("grade", DEM=flat.raster(lambda x, y, h=height: field(x, y) + ridge(x, 18, h, 9)))
        for height in (0, 1.3)
    )
    assert with_road.column("sd_inv_dn")[1:11] == approx(
        without.column("sd_inv_dn")[1:11], abs=0.03
    )
    cut = with_road.named("road" if in_pieces else "main")
    assert (cut["sd_status"], cut["sd_over_m"]) == ("deep", approx(1.1 + 1.3 - 1.8, abs=0.12))
    assert "road or a bank" in cut["sd_notes"]


def test_adverse_from_the_ground_alone_names_its_cure_which_lays_them_as_grade_does(flat):
    dem = flat.raster(lambda x, y: level_with_a_ditch(1.5)(x, 0) - 0.0005 * y)
    fitted = flat.run("assess", DEM=dem, DIAMETER=200)
    assert fitted.column("sd_status").count("adverse") == 10
    assert ["INVERT_SOURCE" in text for text in fitted.log.warnings][-1]
    flat.rows[1]["wkt"] = line((35, 0), (35, 180))
    laid = flat.run("assess", DEM=dem, DIAMETER=200, INVERT_SOURCE=3, OUTLET_LEVEL=99.6)
    graded = flat.run("grade", DEM=dem, DIAMETER=200)
    assert "adverse" not in laid.column("sd_status")
    assert laid.log.warnings == []
    for name in ("sd_inv_up", "sd_inv_dn"):
        assert laid.column(name) == approx(graded.column(name), abs=1e-4)


@pytest.mark.parametrize("gap", [0, 1])
@pytest.mark.parametrize("drawn", [False, True])
def test_drains_from_both_sides_of_a_ditch_do_not_join_in_it(flat, gap, drawn):
    flat.rows = [
        {"wkt": line(*[(100 + side * gap, y), (100 + side * 90, y)][::way])}
        for y, way in ((0, 1), (20, -1))
        for side in (1, -1)
    ]
    values = {"DEM": flat.raster(lambda x, y: 100 + 0.001 * x - trench(x, 100, 1.6 * (not drawn)))}
    if drawn:
        values |= {
            "DITCHES": flat.vector([{"wkt": line((100, -30), (100, 50))}]),
            "DITCH_LEVEL": 98.5,
        }
    graded = flat.run("grade", **values)
    result = flat.run("assess", graded, OUTLET_POINTS="memory:", **values)
    places = [row["geometry"].asPoint().x() - WEST for row in result.rows("OUTLET_POINTS")]
    assert places == approx([100] * 4, abs=1.01)
    assert graded.log.warnings + result.log.warnings == []


def outlet_flows(result):
    """The flow (l/s) of each outlet, by its place."""
    return {
        tuple(np.subtract(tuple(row["geometry"].asPoint()), (WEST, SOUTH)).round()): row["sd_q_ls"]
        for row in result.rows("OUTLET_POINTS")
    }


def two_combs_that_touch():
    lines = [[(210, 0), (0, 0)], [(200, 100), (0, 100)]]
    lines += [[(x, 100 if x == 130 else 90), (x, 0)] for x in range(30, 211, 20)]
    lines += [[(x, 190), (x, 100)] for x in range(40, 201, 20)]
    return [{"wkt": line(*points)} for points in lines]


def test_systems_that_touch_without_a_ditch_name_the_place_and_the_cure(flat):
    flat.rows = two_combs_that_touch()
    dem = flat.raster(level_with_a_ditch(0))
    result = flat.run("checklayout", DEM=dem, PROBLEMS="memory:")
    (warning,) = [text for text in result.log.warnings if "tip of a lateral" in text]
    assert all(word in warning for word in ("500130.0, 5700100.0", "OUTLETS", "DITCHES"))
    (problem,) = [row for row in result.rows("PROBLEMS") if "tip of a lateral" in row["sd_notes"]]
    assert problem["sd_problem"] == "outlet"


@pytest.mark.parametrize("step", ["checklayout", "design"])
@pytest.mark.parametrize("drawn", [False, True])
@pytest.mark.parametrize("touching", [False, True])
def test_both_outlets_and_their_water_survive_the_next_step(flat, touching, drawn, step):
    if touching:
        flat.rows = two_combs_that_touch()
    else:
        flat.rows[0]["wkt"] = line((240, 0), (0, 0))

    def ground(x, y):
        field = 100 + 0.003 * y + 0.003 * (x if touching else -np.abs(x - 85))
        return field - trench(x, 0, 1.8) - trench(x, 240, 1.8)

    values = {"DEM": flat.raster(ground), "SPACING": 20}
    if drawn:
        ditches = [{"wkt": line((x, -30), (x, 200))} for x in (0, 240)]
        values |= {"DITCHES": flat.vector(ditches), "DITCH_LEVEL": 97.9}
    # Each metre of drain takes 10 mm a day from a strip of 20 m. The first 10 m of each lateral
    # lie in the strip of its main.
    per_metre = 10 * 20 / 86400
    lengths = {(0, 0): 85 + 3 * 170, (240, 0): 155 + 7 * 170}
    if touching:
        lengths = {(0, 0): 210 + 9 * 80 + 90, (0, 100): 200 + 9 * 80}
    expected = approx({place: per_metre * length for place, length in lengths.items()}, rel=0.01)

    assert outlet_flows(flat.run("assess", OUTLET_POINTS="memory:", **values)) == expected
    after = flat.run("assess", flat.run(step, **values), OUTLET_POINTS="memory:", **values)
    assert outlet_flows(after) == expected
