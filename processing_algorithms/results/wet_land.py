"""The wet areas and the closed hollows, as tables and geometries."""

from __future__ import annotations

import math

from qgis.core import QgsWkbTypes

from ...hydraulics.groundwater.causes import Cause
from ...hydraulics.groundwater.hollow_list import Hollow
from ...hydraulics.groundwater.wet_areas import WetArea
from ...hydraulics.numerics.shapes import Shape
from ..reading.plane import Plane
from ..reading.polygons import polygon_geometry
from ..runtime.messages import tr, translatable
from . import fields
from .shapes import Shapes

# In these texts, {spacing} is the drain spacing that Hooghoudt's equation asks for.
_CAUSE_TEXTS = {
    Cause.PIPE_FULL: translatable(
        "The pipes are under pressure. Use larger pipes, or remove a sag."
    ),
    Cause.PIPE_SHALLOW: translatable("The drains lie too shallow for the target depth here."),
    Cause.OUTLET_HIGH: translatable("The water at the outlet or in the ditch stands too high."),
    Cause.OUTLET_OUT_OF_REACH: translatable(
        "No pipe can lie deep enough here and still fall to an outlet. This land needs a lower "
        "outlet, a deeper main or a pump."
    ),
    Cause.SOIL_SHALLOW: translatable(
        "The impermeable layer lies too high for any drain to give the target depth."
    ),
    Cause.SOIL_TIGHT: translatable(
        "The soil is poorly permeable: it would need drains {spacing:.1f} m apart."
    ),
    Cause.SPACING_GAP: translatable("No drain is near enough. Add drains here."),
    Cause.SPACING_WIDE: translatable(
        "The drains lie too far apart: this soil needs a spacing of {spacing:.1f} m."
    ),
    Cause.SPACING_LOCAL: translatable(
        "The spacing suits this soil, but this place lies beyond the last drains, or gets water "
        "from other land. Add a drain here, or make one longer."
    ),
}


def wet_table(areas: list[WetArea]) -> fields.Table:
    """Return a row for each wet area, with its causes and what to do about them."""
    second_causes = [wet.second_cause for wet in areas]
    return {
        fields.PATCH_AREA: [wet.area for wet in areas],
        fields.MINIMUM_WATER_DEPTH: [wet.minimum_depth for wet in areas],
        fields.BLAME: [wet.cause.blame for wet in areas],
        fields.SECOND_BLAME: [None if own == Cause.NONE else own.blame for own in second_causes],
        fields.NOTES: [_advice(wet) for wet in areas],
    }


def _advice(wet: WetArea) -> str:
    """Return the sentences that say why an area is wet, and what would cure it."""
    spacing = math.floor(10 * wet.needed_spacing) / 10  # Rounding up would leave the crest wet.
    sentences = [tr(_CAUSE_TEXTS[wet.cause], spacing=spacing)]
    if wet.second_cause != Cause.NONE:
        sentences.append(tr("That cure alone is not enough."))
        sentences.append(tr(_CAUSE_TEXTS[wet.second_cause], spacing=spacing))
    if wet.is_ponded:
        sentences.append(tr("Runoff also collects here, and stands in a closed hollow."))
    if not wet.is_certain:
        sentences.append(tr("One of the cures could not be solved, so this cause is uncertain."))
    return " ".join(sentences)


def hollow_table(hollows: list[Hollow]) -> fields.Table:
    """Return a row for each closed hollow."""
    return {
        fields.PATCH_AREA: [hollow.shape.area for hollow in hollows],
        fields.HOLLOW_DEPTH: [hollow.depth for hollow in hollows],
        fields.CATCHMENT_AREA: [hollow.catchment_area for hollow in hollows],
        fields.IS_DRAINED: [int(hollow.is_drained) for hollow in hollows],
        fields.POND_DEPTH: [hollow.pond_depth for hollow in hollows],
    }


def multipolygons(plane: Plane, polygons: list[Shape]) -> Shapes:
    """Return one geometry on the map for each of these shapes in the plane."""
    geometries = [polygon_geometry(plane, shape) for shape in polygons]
    for geometry in geometries:
        geometry.convertToMultiType()
    return Shapes(wkb_type=QgsWkbTypes.Type.MultiPolygon, geometries=geometries)
