"""The colours of the water-table rasters: its depth, its level, and the days that it takes to fall.

Each raster is drawn in a few classes. Wet land and land that is slow to drain are dark. Every
function here takes a QgsRasterLayer with one band.
"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsColorRampShader, QgsRasterShader, QgsSingleBandPseudoColorRenderer
from qgis.PyQt.QtGui import QColor

from ...hydraulics.constants import MAXIMUM_RECESSION_DAYS
from ..runtime.messages import decimals, tr

# The classes of depth are bounded at these multiples of the target depth. Wet land is blue.
DEPTH_CLASS_BOUNDS = (0.1, 0.5, 1.0, 1.3, 1.7)
WET_TO_DRY_COLOURS = ("#08306b", "#2171b5", "#6baed6", "#f6e8c3", "#dfc27d", "#bf812d")

# The raster holds 60 for "60 days or more". A class includes its upper bound, so the last bound
# lies just under 60, to give those cells a class of their own. The legend still says 60.
_JUST_UNDER_60_DAYS = MAXIMUM_RECESSION_DAYS - 0.01
_DAY_CLASS_BOUNDS = (1, 2, 3, 5, 10, 30, _JUST_UNDER_60_DAYS)
_LIGHT_TO_DARK_COLOURS = (
    "#ffffd9",
    "#edf8b1",
    "#c7e9b4",
    "#7fcdbb",
    "#41b6c4",
    "#1d91c0",
    "#225ea8",
    "#081d58",
)
_OPACITY = 0.85


def style_depth(layer: Any, target: float, unit: str) -> None:
    """Colour the depth of the water table blue where it is less than the target, else brown.

    Args:
        layer: The raster of depths.
        target: The target depth, in the raster's unit.
        unit: The symbol of that unit, for the legend.
    """
    bounds = [multiple * target for multiple in DEPTH_CLASS_BOUNDS]
    _apply_classes(layer, bounds, WET_TO_DRY_COLOURS, unit)


def style_days(layer: Any) -> None:
    """Colour the days that the water table takes to reach the target depth, darker for longer."""
    _apply_classes(layer, list(_DAY_CLASS_BOUNDS), _LIGHT_TO_DARK_COLOURS, tr("days"))


def style_levels(layer: Any, lowest: float, highest: float, unit: str) -> None:
    """Colour the level of the water table in equal classes, darker for lower levels.

    Args:
        layer: The raster of levels.
        lowest: Its lowest level, in its own unit.
        highest: Its highest level.
        unit: The symbol of that unit, for the legend.
    """
    class_count = len(_LIGHT_TO_DARK_COLOURS)
    bounds = [lowest + (highest - lowest) * step / class_count for step in range(1, class_count)]
    _apply_classes(layer, bounds, _LIGHT_TO_DARK_COLOURS[::-1], unit)


def _apply_classes(layer: Any, bounds: list[float], colours: tuple[str, ...], unit: str) -> None:
    """Draw a raster in classes. There is one more colour than bounds, as both ends are open."""
    upper_bounds = [*bounds, float("inf")]
    items = []
    for bound, colour, label in zip(upper_bounds, colours, _class_labels(bounds)):
        legend_text = f"{decimals(label)} {unit}"
        items.append(QgsColorRampShader.ColorRampItem(bound, QColor(colour), legend_text))

    ramp = QgsColorRampShader()
    ramp.setColorRampType(QgsColorRampShader.Type.Discrete)
    ramp.setColorRampItemList(items)
    shader = QgsRasterShader()
    shader.setRasterShaderFunction(ramp)
    band = 1
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), band, shader)
    renderer.setOpacity(_OPACITY)
    layer.setRenderer(renderer)


def _class_labels(bounds: list[float]) -> list[str]:
    """Return a label for each class, such as "< 1", "1 – 2" and "≥ 2" for the bounds 1 and 2."""
    texts = ["60" if bound == _JUST_UNDER_60_DAYS else f"{round(bound, 2):g}" for bound in bounds]
    between = [f"{lower} – {upper}" for lower, upper in zip(texts, texts[1:])]
    return [f"< {texts[0]}", *between, f"≥ {texts[-1]}"]
