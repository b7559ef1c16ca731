"""subdrain:checklayout."""

import pytest
from pytest import approx

from support.layers import SOUTH, WEST, line


def problems(field, **changes):
    rows = field.run("checklayout", PROBLEMS="memory:", **changes).rows("PROBLEMS")
    places = [tuple(row["geometry"].asPoint()) for row in rows]
    return [
        (row["sd_problem"], round(x - WEST), round(y - SOUTH)) for row, (x, y) in zip(rows, places)
    ]


def test_a_clean_layout_has_no_problems(field):
    assert problems(field) == []
    assert problems(field, DEM=None) == []


@pytest.mark.parametrize(
    "row, expected",
    [
        ({"wkt": line((130, 100), (130, 2))}, ("near_miss", 130, 2)),
        ({"wkt": line((130, 100), (110, 100))}, ("crossing", 120, 100)),
        ({"wkt": line((40, 200), (20, 200))}, ("loop", 40, 200)),
        ({"wkt": line((20, 200), (20, 0))}, ("duplicate", 20, 100)),
        ({"wkt": line((130, 0), (130, 100))}, ("reversed", 130, 50)),
        ({"wkt": line((130, 100), (130, 0)), "d": 200.0}, ("narrowing", 130, 0)),
        ({"wkt": line((130, 100), (130, 0)), "depth": 1.3}, ("below_main", 130, 0)),
        ({"wkt": line((130, 100), (130, 0)), "d": -1.0}, ("faulty", 130, 50)),
        ({"wkt": line((130, 400), (130, 0))}, ("off_raster", 130, 200)),
    ],
)
def test_each_problem_is_found_at_its_place(field, row, expected):
    field.rows.append({"name": "odd", "d": 80.0, "depth": 1.1, **row})
    assert expected in problems(field, DEPTH_FIELD="depth")


def test_sags_thin_cover_and_a_wrong_outlet(field):
    field.with_inverts()
    field.rows[1]["wkt"] = line(
        (20, 200, 99.76), (20, 150, 100.2), (20, 100, 99.0), (20, 50, 99.2), (20, 0, 98.96)
    )
    found = problems(field, INVERT_SOURCE=2)
    assert {("sag", 20, 100), ("low_cover", 20, 150)} <= set(found)
    field.rows[0]["wkt"] = line((0, 0, 98.9), (140, 0, 99.32))
    assert ("outlet", 140, 0) in problems(field, INVERT_SOURCE=2, DIRECTION=1)


def test_the_repaired_copy_flows_as_drawn_without_snapping(field):
    inverts = field.with_inverts()
    for number, row in enumerate(field.rows[1:], 1):
        row.update(wkt=line((20 * number, 0.3), (20 * number, 200)), up=row["down"], down=row["up"])
    field.rows.append({"name": "nowhere", "d": 80.0})
    repaired = field.run("checklayout", **inverts)
    assert repaired.column("sd_status") == ["ok"] * 13 + ["skipped"]
    result = field.run(INPUT=repaired["OUTPUT"], SNAP=0, DIRECTION=1, **inverts)
    assert (result["NETWORKS"], result["TOTAL_FLOW"]) == (1, approx(field.flows[0], rel=0.01))
    assert result.column("sd_i")[:13] == approx([0.003] * 7 + [0.004] * 6, rel=0.01)
