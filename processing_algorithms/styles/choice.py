"""Which style a result layer gets."""

from __future__ import annotations

from typing import Any

from ..results import fields as f
from . import markings
from .attributes import describe_fields, lead_with_the_verdict, map_tip, present
from .labels import label_lines
from .renderers import by_text, style_drains


def apply_style(layer: Any, with_others: bool = True) -> None:
    """Style a layer by the result fields that it has, and add other styles to choose from."""
    describe_fields(layer)
    lead_with_the_verdict(layer)
    if not layer.isSpatial():
        return
    layer.setMapTipTemplate(map_tip(layer))
    if present(layer, (f.PROBLEM,)):
        layer.setRenderer(markings.problems(layer))
    elif present(layer, (f.TOP_VELOCITY,)):
        layer.setRenderer(by_text(layer, f.SIZE))
    elif present(layer, (f.REASON,)):
        layer.setRenderer(markings.hatched(layer, f.REASON, markings.REASONS))
    elif present(layer, (f.BLAME,)):
        layer.setRenderer(markings.hatched(layer, f.BLAME, markings.BLAMES))
    elif present(layer, (f.EQUIVALENT_DEPTH,)):
        layer.setRenderer(markings.spacings(layer))
        layer.setOpacity(0.55)
    elif present(layer, (f.STATUS,)):
        style_drains(layer, with_others)
    elif present(layer, (f.INTO,)):
        layer.setRenderer(by_text(layer, f.ROLE))
        label_lines(layer, f'"{f.NAME.name}"')
    elif present(layer, (f.GUESSED,)):
        layer.setRenderer(markings.outlets())
    layer.triggerRepaint()
