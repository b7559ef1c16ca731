"""The styling of a result at the moment when Processing loads it into the project.

An algorithm ends before its outputs are loaded as layers. So it leaves a post-processor with the
Processing context, which QGIS calls with the new layer.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any

from qgis.core import QgsProcessingLayerPostProcessorInterface

from ..runtime.credentials import values_without_secrets
from .choice import apply_style

# The custom property in which a result layer keeps the parameters that it was made with.
REMEMBERED = "subdrain/parameters"

_post_processors: list[Any] = []  # Python must hold a post-processor until QGIS has used it.


def remember(layer: Any, parameters: dict[str, Any]) -> None:
    """Store parameter values on a layer as JSON, so that the panel can assess it again."""
    layer.setCustomProperty(REMEMBERED, json.dumps(values_without_secrets(parameters)))


class _Styler(QgsProcessingLayerPostProcessorInterface):
    """Stores the parameters on a layer that has just been loaded, and styles it."""

    def __init__(self, parameters: dict[str, Any] | None, style: Callable[[Any], None]) -> None:
        super().__init__()
        self._parameters = parameters
        self._style = style

    def postProcessLayer(self, layer: Any, _context: Any, _feedback: Any) -> None:
        """Finish the layer. QGIS calls this once it has loaded it."""
        # The parameters go first, because each named style keeps its own copy of the properties.
        if self._parameters is not None:
            remember(layer, self._parameters)
        self._style(layer)


def style_when_loaded(
    context: Any,
    destination: str,
    parameters: dict[str, Any] | None,
    style: Callable[[Any], None] = apply_style,
) -> None:
    """Arrange for an output to be styled, if Processing is going to load it.

    Args:
        context: The run's QgsProcessingContext.
        destination: The path or layer id by which the context knows the output.
        parameters: The parameter values to store on the layer, or None to store none.
        style: A function that styles the loaded layer.
    """
    if context.willLoadLayerOnCompletion(destination):
        styler = _Styler(parameters, style)
        _post_processors.append(styler)
        context.layerToLoadOnCompletionDetails(destination).setPostProcessor(styler)
