"""The choice of a style for a result layer.

A layer does not record which algorithm made it, so its kind is recognised by a result field that
is typical of that kind. The order of the tests matters, as some layers have several such fields.
"""

from __future__ import annotations

from typing import Any

from ..results import fields
from . import markings
from .attributes import describe_fields, has_fields, map_tip, order_columns
from .labels import label_lines
from .renderers import category_renderer, style_drains

_SPACING_OPACITY = 0.55  # The map under the soil polygons stays visible.


def apply_style(layer: Any, with_named_styles: bool = True) -> None:
    """Style a result layer's attribute table, map tips and symbols.

    Args:
        layer: A QgsVectorLayer with result fields.
        with_named_styles: Whether assessed drains also get styles by velocity, filling and size.
    """
    describe_fields(layer)
    order_columns(layer)
    if not layer.isSpatial():
        return
    layer.setMapTipTemplate(map_tip(layer))

    if has_fields(layer, fields.PROBLEM):  # the problems of a layout
        layer.setRenderer(markings.problem_renderer(layer))
    elif has_fields(layer, fields.TOP_VELOCITY):  # the sections of tapered drains
        layer.setRenderer(category_renderer(layer, fields.SIZE))
    elif has_fields(layer, fields.REASON):  # undrained land
        layer.setRenderer(markings.hatch_renderer(layer, fields.REASON, markings.UNDRAINED_STYLES))
    elif has_fields(layer, fields.BLAME):  # wet areas
        layer.setRenderer(markings.hatch_renderer(layer, fields.BLAME, markings.WET_CAUSE_STYLES))
    elif has_fields(layer, fields.HOLLOW_DEPTH, fields.IS_DRAINED):  # closed hollows
        layer.setRenderer(markings.hollows_renderer(layer))
    elif has_fields(layer, fields.EQUIVALENT_DEPTH):  # soils with their drain spacing
        layer.setRenderer(markings.spacing_renderer(layer))
        layer.setOpacity(_SPACING_OPACITY)
    elif has_fields(layer, fields.STATUS):  # drains, intake lines and stations
        style_drains(layer, with_named_styles)
    elif has_fields(layer, fields.RECEIVING_RUN):  # staked runs
        layer.setRenderer(category_renderer(layer, fields.ROLE))
        label_lines(layer, f'"{fields.NAME.name}"')
    elif has_fields(layer, fields.GUESSED):  # outlets
        layer.setRenderer(markings.outlets())
    layer.triggerRepaint()
