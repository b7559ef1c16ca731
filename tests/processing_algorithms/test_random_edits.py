"""Every harmful edit of a design is reported alike by every step, and no harmless edit is."""

from pathlib import Path

import numpy as np
import pytest

from support.designs import defects_in
from support.editing import Judge, editable, random_edit, saved
from support.land import comb, flat_ground
from support.layers import FlatField, line

KINDS = ("delete", "move", "reverse", "split", "paste", "z", "size")
WATER_LEVEL = 98.4


def rolling(x, y):
    return 100 + 0.003 * x + 0.002 * np.abs(y) + 0.12 * np.sin(x / 23) * np.sin(y / 31)


@pytest.fixture(scope="module")
def designs(provider, tmp_path_factory):
    """A comb on noisy ground with a ditch in the DEM, and a two-sided system on rolling ground."""
    noisy = flat_ground(1, fall=0.001, swell=0.06, ditch=0, hollows=0)
    made = []
    for ground, bank in ((noisy, 6), (rolling, -1)):
        field = FlatField(tmp_path_factory.mktemp("field"), ground)
        if ground is rolling:
            ends = [points[1] for name, points in comb().items() if name != "main"]
            field.rows += [
                {"name": f"S{x}", "holes": 1, "wkt": line((x + 15, -30), (x, y))} for x, y in ends
            ]
        ditch = field.vector([{"wkt": line((-1, -30), (-1, 200))}])
        design = field.run(
            "design", PERFORATED_FIELD="holes", DITCHES=ditch, DITCH_LEVEL=WATER_LEVEL
        )
        assert design.log.warnings == []
        rows = editable(design["OUTPUT"])
        made.append((field, rows, Judge(field.dem, rows, WATER_LEVEL, bank)))
    return made


def edited_design(designs, seed):
    """Return a field, its design after one to three edits, and a verdict that is not in doubt."""
    rng = np.random.default_rng(seed)
    field, original, judge = designs[seed % 2]
    while True:
        rows = original
        for kind in (*rng.choice(["reverse", "split"], rng.integers(3)), KINDS[seed % len(KINDS)]):
            rows = random_edit(rng, rows, kind)
        verdict = judge.verdict(rows)
        if verdict != "unclear":
            return field, rows, verdict


def test_the_seeds_give_both_verdicts(designs):
    verdicts = [edited_design(designs, seed)[2] for seed in range(42)]
    assert min(verdicts.count("harmful"), verdicts.count("harmless")) >= 10


@pytest.mark.parametrize("seed", range(42))
def test_every_step_reports_the_harmful_edits_and_no_others(designs, seed):
    field, rows, verdict = edited_design(designs, seed)
    drains = saved(field, rows, (".gpkg", ".shp", ".geojson")[seed % 3])
    sheet = field.path(".html")
    staked = field.run("stakeout", INPUT=drains, SHEET=str(sheet))
    is_harmful = verdict == "harmful"
    assert (staked["FLAGGED"] > 0) == is_harmful, staked.log.warnings
    assert ("NOT FOR CONSTRUCTION" in Path(sheet).read_text("utf-8")) == is_harmful
    if not is_harmful:
        assert [text for text in staked.log.warnings if "too narrow" not in text] == []

    steps = {
        "assess": {},
        "checklayout": {},
        "export": {"OUTPUT": str(field.path(".inp"))},
        "watertable": {"CELL": 10},
        "assessinplace": {},
    }
    for step, values in steps.items():
        assert defects_in(field.run(step, INPUT=drains, **values)) == defects_in(staked), step
    # Writing back has changed the layer, but must not have hidden anything.
    assert defects_in(field.run("stakeout", INPUT=drains)) == defects_in(staked)
