"""Runs one algorithm in a fresh process, and prints its time and memory as JSON.

Arguments: the algorithm's id, and its parameters as JSON. QGIS's start and imports are not timed.
"""

from __future__ import annotations

import importlib.util
import json
import sys
import time
from pathlib import Path
from typing import Any


def start() -> None:
    """Load the checkout as `subdrain`, and start QGIS with both providers."""
    spec: Any = importlib.util.spec_from_file_location(
        "subdrain", Path(__file__).parents[1] / "__init__.py"
    )
    sys.modules["subdrain"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["subdrain"])
    from qgis.analysis import QgsNativeAlgorithms
    from qgis.core import QgsApplication

    from subdrain.plugin.provider import SubdrainProvider
    from subdrain.processing_algorithms.runtime.headless import start_qgis

    start_qgis("en")
    for name in (
        "reading.field_layout",
        "reading.planned_pipes",
        "reading.water_request",
        "results.plans",
        "results.water",
        "results.wet_land",
        "writing.rasters",
    ):
        importlib.import_module(f"subdrain.processing_algorithms.{name}")  # they wait for a run
    _providers.extend([QgsNativeAlgorithms(), SubdrainProvider()])
    for provider in _providers:
        QgsApplication.processingRegistry().addProvider(provider)


_providers: list[Any] = []


def run(algorithm: str, values: dict[str, Any]) -> dict[str, Any]:
    from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingFeedback

    from subdrain.processing_algorithms.runtime.headless import run_algorithm

    def megabytes() -> float:
        status = Path("/proc/self/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024

    idle, begin = megabytes(), time.perf_counter()
    try:
        outputs = run_algorithm(
            QgsApplication.processingRegistry().algorithmById(algorithm),
            values,
            QgsProcessingFeedback(),
        )
    except QgsProcessingException as error:
        outputs = {"error": str(error)}
    return {
        "seconds": time.perf_counter() - begin,
        "peak": megabytes(),
        "added": megabytes() - idle,
        **outputs,
    }


if __name__ == "__main__":
    start()
    print(json.dumps(run(sys.argv[1], json.loads(sys.argv[2]))), flush=True)
    sys.modules["subdrain.processing_algorithms.runtime.headless"].leave(0)
