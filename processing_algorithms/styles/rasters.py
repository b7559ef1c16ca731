"""Colours of the water table's rasters. Wet land is dark."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsColorRampShader, QgsRasterShader, QgsSingleBandPseudoColorRenderer
from qgis.PyQt.QtGui import QColor

from ..runtime.messages import decimals, tr

WET_TO_DRY = ("#08306b", "#2171b5", "#6baed6", "#f6e8c3", "#dfc27d", "#bf812d")
DEPTH_STEPS = (0.1, 0.5, 1.0, 1.3, 1.7)  # of the target depth
DAY_STEPS = (1, 2, 3, 5, 10, 30, 59.99)
_DAY_COLOURS = (
    "#ffffd9",
    "#edf8b1",
    "#c7e9b4",
    "#7fcdbb",
    "#41b6c4",
    "#1d91c0",
    "#225ea8",
    "#081d58",
)


def _in_classes(layer: Any, bounds: list[float], colours: tuple[str, ...], unit: str) -> None:
    texts = [f"{round(bound, 2) if bound != DAY_STEPS[-1] else 60:g}" for bound in bounds]
    labels = [f"< {texts[0]}", *map(" – ".join, zip(texts, texts[1:])), f"≥ {texts[-1]}"]
    ramp, shader = QgsColorRampShader(), QgsRasterShader()
    ramp.setColorRampType(QgsColorRampShader.Type.Discrete)
    ramp.setColorRampItemList(
        [
            QgsColorRampShader.ColorRampItem(bound, QColor(colour), f"{decimals(label)} {unit}")
            for bound, colour, label in zip([*bounds, float("inf")], colours, labels)
        ]
    )
    shader.setRasterShaderFunction(ramp)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shader)
    renderer.setOpacity(0.85)
    layer.setRenderer(renderer)


def style_depth(layer: Any, target: float, unit: str) -> None:
    _in_classes(layer, [step * target for step in DEPTH_STEPS], WET_TO_DRY, unit)


def style_days(layer: Any) -> None:
    _in_classes(layer, list(DAY_STEPS), _DAY_COLOURS, tr("days"))


def style_levels(layer: Any, lowest: float, highest: float, unit: str) -> None:
    count = len(_DAY_COLOURS)
    bounds = [lowest + (highest - lowest) * step / count for step in range(1, count)]
    _in_classes(layer, bounds, _DAY_COLOURS[::-1], unit)
