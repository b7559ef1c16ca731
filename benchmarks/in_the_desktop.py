"""Runs inside the QGIS desktop: how soon the map follows an edit of the site in SUBDRAIN_SITE."""

from __future__ import annotations

import json
import os
import sys
import time
from statistics import median

from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QTimer

sys.path.append(os.environ["SUBDRAIN_TESTS"])
from support.driving import bench, choose, iface, pause, start, wait_until  # noqa: E402


def visit() -> dict[str, float]:
    import processing

    from subdrain.plugin.desktop import example

    site, project = json.loads(os.environ["SUBDRAIN_SITE"]), QgsProject.instance()
    for name, kind in (
        ("DEM", QgsRasterLayer),
        ("GROUNDWATER", QgsRasterLayer),
        ("INPUT", QgsVectorLayer),
    ):
        site[name] = project.addMapLayer(kind(site[name], name))
    del site["OUTPUT"]
    choose("Show the panel")
    example.show(bench(), site)
    drains, beats, clock = site["INPUT"], list[float](), QTimer()
    clock.timeout.connect(lambda: beats.append(time.perf_counter()))
    drains.startEditing()
    drains.selectByIds([2])
    rounds = []
    for turn in range(9):
        wait_until(lambda: bench().is_current)
        pause(1)
        begin = time.perf_counter()
        processing.run("subdrain:assess", site | {"OUTPUT": "memory:"})
        plain = time.perf_counter() - begin
        beats[:] = [begin := time.perf_counter()]
        clock.start(5)
        drains.changeAttributeValue(1, drains.fields().lookupField("d_mm"), 150.0 + turn)
        wait_until(lambda: bench().is_current)
        clock.stop()
        beats.append(time.perf_counter())
        rounds.append((plain, beats[-1] - begin, max(b - a for a, b in zip(beats, beats[1:]))))
    iface().mapCanvas().stopRendering()
    return dict(zip(("plain", "live", "longest_wait"), map(median, zip(*rounds))))


start(visit)
