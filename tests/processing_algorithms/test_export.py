"""subdrain:export, with the files run in the real engines."""

import pytest
from pytest import approx
from qgis.core import QgsProcessingException

from support.engines import as_files, epanet_outflow, flooded, swmm_outflow
from support.layers import Field, run
from support.networks import KINDS, REFERENCE, random_network

HOSTILE = '"Л1"; $x$ <b>\n[PIPES]\r\n[END] ' + "я" * 2000


def export(field, form, **changes):
    return field.run("export", FORMAT=form, OUTPUT=str(field.path(".inp")), **changes)


@pytest.mark.parametrize("name", REFERENCE)
def test_swmm_on_the_reference_networks(provider, tmp_path, name):
    result = export(Field(tmp_path, name), 0)
    assert swmm_outflow(result["OUTPUT"]) == approx(result["TOTAL_FLOW"], rel=0.03)


@pytest.mark.parametrize("law", range(3))
def test_epanet_on_the_drowned_network_under_each_law(provider, tmp_path, law):
    result = export(Field(tmp_path, "drowned"), 1, FRICTION=law)
    assert epanet_outflow(result["OUTPUT"]) == approx(result["TOTAL_FLOW"], rel=0.005)
    assert not result.log.warnings


@pytest.mark.parametrize("seed, kind", [*enumerate(KINDS), (1, "adverse")])
def test_random_networks(provider, tmp_path, seed, kind):
    network = random_network(seed, kind, 8)
    for form, outflow, case, tolerance in (
        (0, swmm_outflow, network, 0.03),
        (1, epanet_outflow, flooded(network), 0.005),
    ):
        folder = tmp_path / str(form)
        folder.mkdir()
        result = run("export", as_files(case, folder), FORMAT=form, OUTPUT=str(folder / "net.inp"))
        assert outflow(result["OUTPUT"]) == approx(result["TOTAL_FLOW"], rel=tolerance)


@pytest.mark.parametrize("form, outflow", enumerate([swmm_outflow, epanet_outflow]))
def test_a_drainage_rate_and_hostile_names(provider, tmp_path, form, outflow):
    field = Field(tmp_path, "drowned")
    for row in field.rows:
        row["name"] = HOSTILE
    result = export(field, form, DRAINAGE_RATE=8.64)
    land = 1340 * 20 - 120 * 10  # the main shares half its strip with the laterals
    assert outflow(result["OUTPUT"]) == approx(1e-4 * land, rel=0.005)


def test_epanet_says_when_pipes_are_not_full(field):
    assert "EPANET is for full pipes only" in export(field, 1).log.warnings[0]


def test_a_faulty_main_cannot_be_exported_but_a_faulty_lateral_is_left_out(field):
    field.rows[1]["d"] = -1.0
    result = export(field, 0)
    assert swmm_outflow(result["OUTPUT"]) == approx(result["TOTAL_FLOW"], rel=0.03)
    field.rows[0]["d"] = -1.0
    with pytest.raises(QgsProcessingException, match="passes through the drain main"):
        export(field, 0)
