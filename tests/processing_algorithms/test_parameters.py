"""How parameters are shared between algorithms, and how messages name them."""

import importlib
import importlib.util
import re
import shutil
import sys
from pathlib import Path

import pytest
from qgis.core import QgsProcessingException

from subdrain.processing_algorithms.parameters import shared
from subdrain.processing_algorithms.parameters.groups import without
from subdrain.processing_algorithms.parameters.kinds import Number
from subdrain.processing_algorithms.results.fields import ResultField
from subdrain.processing_algorithms.runtime.log import with_labels, without_ids
from support.outside import ROOT

GROUPS = [name for name, value in vars(shared).items() if isinstance(value, tuple)]
LABELS = {"SNAP": "Snapping distance", "K": "Soil conductivity", "DEM": "Ground elevation"}


@pytest.fixture(scope="module")
def trial(qgis_app, tmp_path_factory):
    """A copy of the plugin in which every group has one more parameter, named after the group."""
    folder = tmp_path_factory.mktemp("trial")
    for part in ("hydraulics", "processing_algorithms"):
        shutil.copytree(ROOT / part, folder / part)
    for file in ("__init__.py", "metadata.txt"):
        shutil.copy(ROOT / file, folder)
    source = folder / "processing_algorithms" / "parameters" / "shared.py"
    longer = r'\1 = (Number("NEW_IN_\1", "New", "It is new."),) + '
    source.write_text(re.sub(rf"(?m)^({'|'.join(GROUPS)}) = ", longer, source.read_text()))
    spec = importlib.util.spec_from_file_location("trial", folder / "__init__.py")
    sys.modules["trial"] = importlib.util.module_from_spec(spec)
    return importlib.import_module("trial.processing_algorithms.registry").ALGORITHMS


@pytest.mark.parametrize("group", GROUPS)
def test_a_new_parameter_reaches_every_algorithm_that_uses_its_group(trial, group):
    members = {parameter.name for parameter in getattr(shared, group)}
    users = 0
    for algorithm in trial:
        declared = [parameter.name for parameter in algorithm.declared]
        assert len(set(declared)) == len(declared)
        has_new = f"NEW_IN_{group}" in declared
        assert has_new or not members <= set(declared), algorithm.key
        users += has_new
    assert users >= 4


def test_the_soil_reaches_layouts_spacings_and_the_water_table(trial):
    keys = {a.key for a in trial if "NEW_IN_SOIL" in {parameter.name for parameter in a.declared}}
    assert keys >= {"assess", "batch", "design", "layoutfield", "spacing", "taper", "watertable"}


def test_leaving_out_a_parameter_that_a_group_lacks_is_an_error():
    with pytest.raises(ValueError, match="SNAP"):
        without(shared.SOIL, shared.SNAP)


@pytest.mark.parametrize(
    "written, shown",
    [
        ("Increase SNAP.", "Increase Snapping distance (SNAP)."),
        ("K: Lower K.", "Soil conductivity (K): Lower Soil conductivity."),
        ("DEM: The DEM has holes.", "Ground elevation (DEM): The DEM has holes."),
        ('The drain "K" is in C:\\K\\a.shp, as CSV.', 'The drain "K" is in C:\\K\\a.shp, as CSV.'),
    ],
)
def test_a_message_names_a_parameter_once(written, shown):
    assert with_labels(written, LABELS.get) == shown
    assert with_labels(shown, LABELS.get) == shown


def test_a_paper_keeps_the_label_and_the_users_text_but_no_id():
    text = 'Increase Snapping distance (SNAP) for "main (K)" in the file (CSV).'
    plain = 'Increase Snapping distance for "main (K)" in the file (CSV).'
    assert without_ids(text, LABELS) == plain


def test_an_error_opens_with_the_label_and_the_id(field):
    with pytest.raises(QgsProcessingException, match=r"^Snapping distance \(SNAP\): 99 m is not"):
        field.run(SNAP=99)


def test_a_mistyped_setting_or_a_long_field_name_is_refused_when_it_is_declared():
    with pytest.raises(ValueError, match="Settings.frost"):
        Number("FROST", "Frost depth", "It is a depth.", setting="frost")
    with pytest.raises(ValueError, match="too long"):
        ResultField("sd_frost_depth", "Frost depth")


def test_an_impossible_grade_is_named_as_the_cause(flat):
    with pytest.raises(QgsProcessingException, match=r"^Minimum grade \(MIN_GRADE\)"):
        flat.run("design", MIN_GRADE=0.08)


def test_a_report_lists_only_the_inputs_that_play_a_part(flat):
    result = flat.run("assess", flat.run("design"), REPORT=str(flat.path(".html")))
    inputs = Path(result["REPORT"]).read_text("utf-8").partition("<h2>Inputs")[2]
    assert "Drainage rate" in inputs
    assert not [word for word in ("80 mm", "sd_d_mm", "Soil conductivity") if word in inputs]
