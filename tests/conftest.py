"""Loads the checkout as the package `subdrain`, whatever its folder is called."""

import importlib.util
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]

if "subdrain" not in sys.modules:
    spec = importlib.util.spec_from_file_location("subdrain", ROOT / "__init__.py")
    sys.modules["subdrain"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["subdrain"])


@pytest.fixture(scope="session")
def provider(qgis_app, qgis_processing):
    from subdrain.plugin.provider import SubdrainProvider

    subdrain = SubdrainProvider()
    qgis_app.processingRegistry().addProvider(subdrain)
    return subdrain


@pytest.fixture
def field(provider, tmp_path):
    """The reference network "free" as files, ready to be varied."""
    from support.layers import Field

    return Field(tmp_path)


@pytest.fixture
def flat(provider, tmp_path):
    """A synthetic flat field with LiDAR's noise, whose main ends in a ditch."""
    from support.land import flat_ground
    from support.layers import FlatField

    return FlatField(tmp_path, flat_ground(1, fall=0.001, swell=0.06, ditch=0, hollows=0))


@pytest.fixture
def farm(provider, tmp_path):
    """The parameters that assess a copy of the example farm."""
    folder = shutil.copytree(ROOT / "examples" / "farm", tmp_path / "farm")
    files = {"INPUT": "drains.geojson", "DEM": "dem.tif", "GROUNDWATER": "groundwater.tif"}
    paths = {name: str(folder / file) for name, file in files.items()}
    return paths | {"DIAMETER_FIELD": "d_mm", "K_FIELD": "k"}


@pytest.fixture(scope="session")
def profile(tmp_path_factory):
    """An empty QGIS profile with the plugin's ZIP unpacked in it."""
    from support.outside import install_zip

    return install_zip(tmp_path_factory.mktemp("profile"))
