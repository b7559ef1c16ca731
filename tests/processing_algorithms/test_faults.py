"""A fault in a feature is explained there; a fault in the run stops it with the cure."""

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsProcessingException, QgsVectorLayer

from subdrain.processing_algorithms.reading import features
from support.boundaries import rectangle
from support.layers import line, point, run
from support.networks import random_lines

IN_FEATURE = {
    "no geometry": ({"wkt": None}, "no geometry"),
    "empty geometry": ({"wkt": "LINESTRING EMPTY"}, "no geometry"),
    "zero length": ({"wkt": line((150, 50), (150, 50))}, "no length"),
    "stray vertex": ({"wkt": "LINESTRING (500150 5700050, 0 0)"}, "stray vertex"),
    "off the raster": ({"wkt": line((900, 50), (900, 150))}, "off the DEM"),
    "half off the raster": ({"wkt": line((150, 50), (150, 400))}, "off the DEM"),
    "unreadable": ({"d": "wide"}, '"wide" in the field d is not a number'),
    "zero": ({"d": 0.0}, "0 mm is not possible"),
    "negative": ({"k": -1.0}, "-1 m/day is not possible"),
    "infinite": ({"k": float("inf")}, "not a number"),
    "not yes or no": ({"holes": "maybe"}, "neither yes nor no"),
    "duplicate": ({"wkt": line((20, 0), (20, 200))}, "lies on another drain"),
    "partial duplicate": ({"wkt": line((20, 50), (20, 150))}, "lies on another drain"),
}


@pytest.mark.parametrize("fault", IN_FEATURE)
def test_a_faulty_feature_is_explained_and_the_rest_is_solved(field, fault):
    change, reason = IN_FEATURE[fault]
    for row in field.rows:
        row.update(k=0.8, holes="yes")
    field.rows.append(
        {**field.rows[1], "name": "bad", "wkt": line((150, 150), (150, 50)), **change}
    )
    result = field.run(K_FIELD="k", PERFORATED_FIELD="holes")
    bad = result.named("bad")
    assert (bad["sd_status"], bad["sd_q_ls"], bad["sd_dn"]) == ("skipped", None, None)
    assert reason in bad["sd_notes"]
    assert result.column("sd_q_ls")[:7] == approx(field.flows, rel=0.01)
    assert (result["NETWORKS"], result["FLAGGED"]) == (1, 1)


def test_those_downstream_of_lost_flow_say_so(field):
    field.rows[3]["d"] = -1.0
    result = field.run()
    assert result["TOTAL_FLOW"] == approx(field.flows[0] - field.flows[3], rel=0.01)
    assert "upstream was skipped" in result.named("main")["sd_notes"]


@pytest.mark.parametrize("change", [{"d": -1.0}, {"down": None}, {"down": 0.0}])
def test_a_faulty_main_passes_its_laterals_water_on(field, change):
    inverts = field.with_inverts()
    field.rows[0].update(change)
    result = field.run(**inverts)
    assert result.named("main")["sd_status"] == "skipped"
    assert "passed through" in result.named("main")["sd_notes"]
    assert "through a skipped drain" in result.named("L1")["sd_notes"]
    assert result["TOTAL_FLOW"] == approx(sum(field.flows[1:]), rel=0.01)


def test_swapped_rasters_are_warned_of(field):
    result = field.run(DEM=field.parameters["GROUNDWATER"], GROUNDWATER=field.parameters["DEM"])
    assert "right way round" in result.log.warnings[0]


def test_a_solid_pipe_needs_no_soil(field):
    field.rows[0].update(k=0.0, holes=0)
    field.rows[1].update(k=0.8)
    assert field.run(K_FIELD="k", PERFORATED_FIELD="holes").named("main")["sd_qin_ls"] == 0


def test_a_loop_is_opened_at_its_far_point(field):
    field.rows.append({"name": "ring", "d": 80.0, "wkt": line((20, 200), (40, 200))})
    result = field.run()
    notes = " ".join(filter(None, result.column("sd_notes")))
    assert "A loop is opened at 500040.0, 5700200.0" in notes
    assert sum(result.column("sd_qin_ls")) == approx(result["TOTAL_FLOW"])


def test_a_near_miss_is_a_warning_with_its_place(field):
    field.rows[1]["wkt"] = line((20, 200), (20, 2))
    result = field.run()
    assert result["NETWORKS"] == 2
    assert "end at 500020.0, 5700002.0 is 2.00 m" in result.log.warnings[0]


def test_a_flow_too_large_for_the_catalogue_gets_no_size(field):
    main = field.run(K=4000).named("main")
    assert main["sd_dn"] is None
    assert "No catalogue size" in main["sd_notes"]


def scaled_diameters(field, factor):
    return {"INPUT": field.vector([row | {"d": row["d"] * factor} for row in field.rows])}


def depths_as_inverts(field):
    inverts = field.with_inverts()
    return inverts | {"INPUT": field.vector([row | {"up": 1.1, "down": 1.2} for row in field.rows])}


IN_RUN = {
    r"\(DEM\): .*no data under any drain.*covers": lambda f: {
        "DEM": f.raster(f.ground, bounds=(900, 0, 990, 90))
    },
    r"\(GROUNDWATER\): .*no data under any": lambda f: {
        "GROUNDWATER": f.raster(lambda x, y: np.nan)
    },
    r"\(GROUNDWATER\): .*look like depths.*GROUNDWATER_KIND": lambda f: {
        "GROUNDWATER": f.raster(lambda x, y: 0.4)
    },
    r"\(GROUNDWATER\): .*look like elevations.*GROUNDWATER_KIND": lambda f: {"GROUNDWATER_KIND": 1},
    r"\(GROUNDWATER\): .*GROUNDWATER_SCALE": lambda f: {
        "GROUNDWATER": f.raster(lambda x, y: -40),
        "GROUNDWATER_KIND": 1,
    },
    r"\(GROUNDWATER\): No water.*GROUNDWATER_DEPTH": lambda f: {"GROUNDWATER": None},
    r"\(GROUNDWATER_DEPTH\): .*not an elevation": lambda f: {"GROUNDWATER_DEPTH": 99.6},
    r"\(DEPTH\): .*not an elevation": lambda f: {"DEPTH": 98.9},
    r"\(DEPTH_FIELD\): .*not an elevation": lambda f: {"DEPTH_FIELD": "d"},
    r"\(INVERT_START_FIELD\): .*must be elevations.*DEPTH_FIELD": depths_as_inverts,
    r"\(INVERT_START_FIELD\): .*Choose both": lambda f: {"INVERT_SOURCE": 1},
    r"\(INVERT_SOURCE\): .*would not be used": lambda f: {"INVERT_START_FIELD": "d"},
    r"\(INVERT_SOURCE\): .*no Z": lambda f: {"INVERT_SOURCE": 2},
    r"\(INVERT_SOURCE\): .*all zero": lambda f: {
        "INVERT_SOURCE": 2,
        "INPUT": f.vector([{"d": 80, "wkt": line((9, 9, 0), (0, 0, 0))}]),
    },
    r"\(DIAMETER_FIELD\): .*0.08 mm.*DIAMETER_UNIT": lambda f: scaled_diameters(f, 1e-3),
    r"\(DIAMETER_FIELD\): .*inches.*DIAMETER_UNIT": lambda f: scaled_diameters(f, 1 / 25.4),
    r"\(DIAMETER_FIELD\): .*80000 mm.*DIAMETER_UNIT": lambda f: {"DIAMETER_UNIT": 2},
    r"\(DIAMETER\): .*DIAMETER_UNIT": lambda f: {"DIAMETER": 12},
    r"\(DIAMETER_FIELD\): .*no numbers": lambda f: {"DIAMETER_FIELD": "name"},
    r"\(K_FIELD\): .*no field.*name, d": lambda f: {"K_FIELD": "absent"},
    r"\(K\): .*not possible": lambda f: {"K": 0},
    r"\(ROUGHNESS\): .*0.005 to 0.2": lambda f: {"ROUGHNESS": 3},
    r"\(V_MIN\): .*V_MAX": lambda f: {"V_MIN": 2},
    r"\(DEM\): .*Choose a DEM": lambda f: {"DEM": None},
    r"\(SPACING\): .*Give the spacing": lambda f: {"PHI": None, "INPUT": f.vector(f.rows[:2])},
    r"\(OUTLETS\): .*within 10 m": lambda f: {"OUTLETS": f.vector([{"wkt": point(900, 900)}])},
    r"\(INPUT\): .*no lines": lambda f: {"INPUT": f.vector([{"d": 80, "wkt": point(0, 0)}])},
    r"\(INPUT\): .*no features": lambda f: {"INPUT": f.vector([])},
    r"\(INPUT\): .*in degrees.*Assign": lambda f: {
        "INPUT": f.vector(suffix=".geojson", declared=False)
    },
    r"\(REPORT\): .*would overwrite the DEM": lambda f: {"REPORT": f.parameters["DEM"]},
    r"\(REACHES\): Subdrain cannot write": lambda f: {
        "REACHES": f.parameters["DEM"] + "/reaches.gpkg"
    },
}


@pytest.mark.parametrize("message", IN_RUN)
def test_a_faulty_run_stops_with_the_cure_and_writes_nothing(field, message):
    output = field.path(".gpkg")
    with pytest.raises(QgsProcessingException, match=f"^[^:]+ {message}"):
        field.run(OUTPUT=str(output), **IN_RUN[message](field))
    assert not output.exists()


def test_the_input_is_never_overwritten(field):
    path = field.vector()
    with pytest.raises(
        QgsProcessingException, match=r"\(OUTPUT\): .*would overwrite Drains \(INPUT\)"
    ):
        field.run(INPUT=path, OUTPUT=path)


@pytest.mark.parametrize("limit", ["MAXIMUM_FEATURES", "MAXIMUM_VERTICES"])
def test_input_past_the_limits_is_refused(field, monkeypatch, limit):
    monkeypatch.setattr(features, limit, 6)
    with pytest.raises(QgsProcessingException, match="too large.*Split it"):
        field.run()


def damaged(rng):
    rows = []
    for top, foot in np.array(random_lines(rng, 10, 90)):
        foot = foot + rng.uniform(-0.3, 0.3, 2)
        cuts = np.sort([0, *rng.random(rng.integers(3)), 1])
        for a, b in zip(cuts, cuts[1:]):
            ends = [top + a * (foot - top), top + b * (foot - top)][:: rng.choice([1, -1])]
            rows += [{"wkt": line(*ends)} for _ in range(1 + (rng.random() < 0.1))]
        if rng.random() < 0.2:
            rows.append({"wkt": line(top, top + rng.uniform(-30, 30, 2), (rng.uniform(5, 75), 0))})
    rows += [{"wkt": None}, {"wkt": line((5, 5), (5, 5))}]
    for number, row in enumerate(rows):
        row["id"] = number
        for name, value in (("d", 80.0), ("k", 1.0), ("depth", 1.1)):
            row[name] = (
                value if rng.random() > 0.06 else [None, np.nan, np.inf, -1.0][rng.integers(4)]
            )
    return [rows[i] for i in rng.permutation(len(rows))]


@pytest.mark.parametrize("seed", range(25))
def test_damaged_layouts_lose_no_feature_and_no_water(field, seed):
    rng = np.random.default_rng(seed)
    rows = damaged(rng)
    dem = field.raster(
        lambda x, y: field.ground(x, y) + 0.3 * np.sin(x / 50 + y / 70), bounds=(-99, -99, 300, 200)
    )
    values = {
        "INPUT": field.vector(rows),
        "DEM": dem,
        "GROUNDWATER": None,
        "GROUNDWATER_DEPTH": 0.5,
        "K_FIELD": "k",
        "DEPTH_FIELD": "depth",
        "DIRECTION": int(seed % 5 == 0),
        "METHOD": int(seed % 4 == 0),
        "FRICTION": seed % 3,
    }
    result = field.run(REACHES="memory:", **values)
    assert result.column("id") == [row["id"] for row in rows]
    assert "unsolved" not in result.column("sd_status")
    assert all(row["sd_notes"] for row in result.rows() if row["sd_status"] != "ok")
    for output in ("OUTPUT", "REACHES"):
        gathered = sum(filter(None, result.column("sd_qin_ls", output)))
        assert gathered == approx(result["TOTAL_FLOW"], rel=1e-9)
    for algorithm in ("checklayout", "grade", "size", "taper"):
        other = field.run(algorithm, SECTIONS="memory:", STATIONS="memory:", **values)
        assert set(other.column("id")) == set(range(len(rows)))


@pytest.mark.parametrize(
    ("algorithm", "name"),
    [
        *(("assess", name) for name in ("OUTLETS", "DITCHES", "INLETS")),
        *(("layoutfield", name) for name in ("DITCHES", "MAINS", "AVOID")),
        ("watertable", "FIELDS"),
    ],
)
def test_an_optional_layer_that_is_empty_is_harmless_or_named(field, algorithm, name):
    kind = {"OUTLETS": "Point", "INLETS": "Point", "FIELDS": "Polygon"}.get(name, "LineString")
    values = rectangle(field.folder / "land") if algorithm == "layoutfield" else field.values()
    values[name] = QgsVectorLayer(f"{kind}?crs=EPSG:32635", "empty", "memory")
    try:
        assert run(algorithm, values, WATER_DEPTH=str(field.path(".tif")))["TOTAL_FLOW"] > 0
    except QgsProcessingException as error:
        assert f" ({name}): " in str(error).partition(".")[0]
