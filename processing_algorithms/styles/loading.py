"""Styling a result when Processing loads it into the project."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any

from qgis.core import QgsProcessingLayerPostProcessorInterface

from .choice import apply_style

REMEMBERED = "subdrain/parameters"
_waiting: list[Any] = []  # Python must hold a post-processor until QGIS has used it


def remember(layer: Any, parameters: dict[str, Any]) -> None:
    """Keep with the layer what it takes to assess it again."""
    layer.setCustomProperty(REMEMBERED, json.dumps(parameters))


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, remembered: dict[str, Any] | None, style: Callable[[Any], None]) -> None:
        super().__init__()
        self._remembered, self._style = remembered, style

    def postProcessLayer(self, layer: Any, _context: Any, _feedback: Any) -> None:
        if self._remembered is not None:  # first, as each named style has its own properties
            remember(layer, self._remembered)
        self._style(layer)


def style_when_loaded(
    context: Any,
    name: str,
    remembered: dict[str, Any] | None,
    style: Callable[[Any], None] = apply_style,
) -> None:
    if context.willLoadLayerOnCompletion(name):
        _waiting.append(_Styler(remembered, style))
        context.layerToLoadOnCompletionDetails(name).setPostProcessor(_waiting[-1])
