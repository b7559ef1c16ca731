"""What the project promises: its layering, its released interface, and docs that are current."""

import ast
import doctest
import json
import re
import runpy

import pytest
from osgeo import gdal

from subdrain.processing_algorithms.batching.results import stored_record
from subdrain.processing_algorithms.results import fields
from subdrain.processing_algorithms.runtime.version import VERSION
from support.outside import ROOT

BARRED = {
    "hydraulics": {"qgis", "PyQt5", "osgeo", "matplotlib", "processing_algorithms", "plugin"},
    "processing_algorithms": {"plugin", "PyQt5"},
    "plugin": {"PyQt5"},
}


@pytest.mark.parametrize("layer", BARRED)
def test_imports_run_one_way(layer):
    nodes = [
        n for file in (ROOT / layer).rglob("*.py") for n in ast.walk(ast.parse(file.read_text()))
    ]
    names = [node.module or "" for node in nodes if isinstance(node, ast.ImportFrom)]
    names += [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    assert "numpy" in names
    assert not {name.split(".")[0] for name in names} & BARRED[layer]


ORDER = {  # within a layer, each folder imports only those before it
    "hydraulics": ("numerics", "topology", "network", "design", "field_layout", "groundwater"),
    "processing_algorithms": (
        "runtime",
        "parameters",
        "reading",
        "results",
        "styles",
        "writing",
        "exporting",
        "report",
        "batching",
    ),
}


@pytest.mark.parametrize("layer", ORDER)
def test_folders_import_only_those_before_them(layer):
    order = ORDER[layer]
    for rank, folder in enumerate(order):
        for file in (ROOT / layer / folder).glob("*.py"):
            used = set(re.findall(r"from \.\.(\w+)", file.read_text()))
            assert not used & set(order[rank + 1 :]), file


def test_the_cores_formulas_import_none_of_its_folders():
    for file in (ROOT / "hydraulics").glob("[!_]*.py"):
        assert not set(re.findall(r"from \.(\w+)", file.read_text())) & set(ORDER["hydraulics"][1:])


def test_the_released_interface_is_kept():
    """Lines may be added to the file, and never changed or removed."""
    interface = runpy.run_path(str(ROOT / "scripts" / "interface.py"))["interface"]()
    released = (ROOT / "tests" / "data" / "interface.txt").read_text("utf-8").splitlines()
    assert not set(released) - set(interface), "a released name is gone"
    assert not set(interface) - set(released), "run scripts/update"


@pytest.mark.parametrize("folder", ["results", "styles", "report", "exporting"])
def test_results_and_reports_are_not_given_the_runs_inputs(folder):
    for file in (ROOT / "processing_algorithms" / folder).glob("*.py"):
        nodes = list(ast.walk(ast.parse(file.read_text())))
        names = {getattr(node, "id", getattr(node, "attr", "")) for node in nodes}
        assert not names & {"Inputs", "inputs"}, file


def test_the_source_names_only_result_fields_that_exist():
    declared = {field.name for field in fields.ALL} | {"sd_fid", "sd_geom"}  # GeoPackage columns
    for folder in ("processing_algorithms", "plugin"):
        for file in (ROOT / folder).rglob("*.py"):
            assert set(re.findall(r"\bsd_[a-z]\w*", file.read_text())) <= declared, file


def test_a_result_field_with_a_mistyped_attribute_is_an_error():
    with pytest.raises(ValueError, match="Results.velocty"):
        fields.ResultField("sd_v2_ms", "Velocity", attribute="velocty")


def test_a_batch_record_of_format_1_opens(field):
    path, totals = field.path(".gpkg"), {"TOTAL_FLOW": 5.2, "NETWORKS": 1, "FLAGGED": 0}
    record = json.dumps({"format": 1, "message": "", "totals": totals, "fingerprint": "f"})
    gdal.VectorTranslate(str(path), field.vector(), options=["-mo", f"SUBDRAIN_JOB={record}"])
    assert stored_record(path).totals == totals


def test_field_names_fit_a_shapefile_and_are_declared_once():
    names = [field.name for field in fields.ALL]
    assert len(set(names)) == len(names)
    assert max(map(len, names)) <= 10


def test_the_package_has_the_plugins_version():
    assert f'version = "{VERSION}"' in (ROOT / "pyproject.toml").read_text()


def test_the_reference_is_current():
    page = runpy.run_path(str(ROOT / "scripts" / "reference.py"))["page"]()
    assert (ROOT / "docs" / "reference.md").read_text("utf-8") == page, "run scripts/update"


@pytest.mark.parametrize(
    "page",
    [
        *(p.name for p in sorted(ROOT.glob("*.md"))),
        *(f"docs/{p.name}" for p in sorted(ROOT.glob("docs/*.md"))),
    ],
)
def test_links_and_python_examples_in_the_docs_hold(page):
    text = (ROOT / page).read_text("utf-8")
    for target in re.findall(r"\]\(([^)#:]+)[)#]", text):
        assert ((ROOT / page).parent / target).exists(), target
    example = doctest.DocTestParser().get_doctest(text.replace("```", "\n"), {}, page, page, 0)
    assert doctest.DocTestRunner().run(example).failed == 0
