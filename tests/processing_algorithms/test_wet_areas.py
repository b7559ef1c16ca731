"""The wet areas of subdrain:watertable, and what is to blame for them."""

import numpy as np
import pytest
from pytest import approx

from support.boundaries import polygon, turn, waves
from support.layers import SOUTH, WEST, line, point
from support.plots import RASTERS, Plot, balance, cells, comb, parallel

pytestmark = pytest.mark.usefixtures("provider")


@pytest.mark.parametrize(
    ("blame", "main", "change"),
    [
        ("pipe", 44, {}),
        ("pipe", 200, {"DEPTH": 0.5}),
        ("outlet", 200, {"OUTLET_LEVEL": 100}),
        ("spacing", 200, {"K": 0.15}),
        ("soil", 200, {"K": 0.01}),
    ],
)
def test_what_is_to_blame(tmp_path, blame, main, change):
    result = comb(tmp_path, main).run(**change)
    assert result.rows("WET_AREAS")[0]["sd_blame"] == blame
    assert (result.named("d0")["sd_status"] == "overloaded") == (main == 44)


def test_a_sag_wets_the_land(tmp_path):
    plot = comb(tmp_path, ground=lambda x, y: 100)
    for row in plot.rows[1:]:
        row["wkt"] = (
            row["wkt"]
            .replace("LINESTRING ", "LINESTRING Z")
            .replace(",", " 98.95,")
            .replace(")", " 98.8)")
        )
    wet = []
    for sill in (98.72, 99.6):
        plot.rows[0]["wkt"] = line((150, 10, 98.8), (9, 10, 98.72), (5, 10, sill), (0, 10, 98.7))
        wet.append(plot.run(INVERT_SOURCE=2, Z_TOLERANCE=0, K=2))
    assert wet[0]["WET_AREA"] == 0
    assert wet[1].rows("WET_AREAS")[0]["sd_blame"] == "pipe"
