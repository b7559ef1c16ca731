"""All of the source, QGIS's side too, against the Python and the libraries that run this test.

It needs no QGIS, so `.ci/old-libraries` can run it on the oldest ones that QGIS ships.
"""

import ast
import importlib
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[1]
LIBRARIES = ("numpy", "scipy", "shapely", "matplotlib")
FOLDERS = ("hydraulics", "processing_algorithms", "plugin")


def nodes_in(folder):
    return [
        node
        for file in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text("utf-8"), file))
    ]


@pytest.mark.parametrize("folder", FOLDERS)
def test_every_name_taken_from_a_library_exists(folder):
    nodes = nodes_in(folder)
    used = {
        node.attr
        for node in nodes
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "np"
    }
    assert used
    assert not {name for name in used if not hasattr(np, name)}
    for node in nodes:
        if (
            isinstance(node, ast.ImportFrom)
            and not node.level
            and node.module.startswith(LIBRARIES)
        ):
            module = __import__(node.module, fromlist=[alias.name for alias in node.names])
            assert all(hasattr(module, alias.name) for alias in node.names), ast.dump(node)


def test_the_dependency_check_knows_every_submodule_that_is_used():
    checked = (ROOT / "processing_algorithms" / "runtime" / "compat" / "libraries.py").read_text()
    for node in (node for folder in FOLDERS for node in nodes_in(folder)):
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith(LIBRARIES):
            parts = [node.module.partition(".")[2]] if "." in node.module else []
            assert all(f'"{part}"' in checked for part in parts or [a.name for a in node.names])


def test_every_module_of_the_core_loads():
    for file in (ROOT / "hydraulics").rglob("[!_]*.py"):
        name = ".".join(("subdrain", *file.relative_to(ROOT).with_suffix("").parts))
        assert importlib.import_module(name).__doc__
