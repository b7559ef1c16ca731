"""A pytest plugin that loads before pytest-qgis, which starts Qt before any conftest is read."""

import os

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
