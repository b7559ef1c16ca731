"""Loads the checkout as the package `subdrain`, whatever its folder is called."""

import importlib.util
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

if "subdrain" not in sys.modules:
    spec = importlib.util.spec_from_file_location("subdrain", ROOT / "__init__.py")
    sys.modules["subdrain"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["subdrain"])
