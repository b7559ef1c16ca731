"""Explains a survey or a map of polygons that is given where a raster is needed.

QGIS reports such a file as "not found", which sends the user looking for the wrong fault.
"""

from __future__ import annotations

from pathlib import Path

from ..parameters import shared
from ..parameters.inputs import Inputs
from ..parameters.kinds import Raster
from ..runtime.messages import InputError, tr

# QGIS does not open these files of points as vector layers.
_POINT_SUFFIXES = (".las", ".laz", ".xyz", ".txt", ".pts", ".xml")


def vector_in_place_of_raster(inputs: Inputs) -> InputError | None:
    """Return the error for the first raster parameter that holds features, if any does.

    This opens layers, so it must be called on the main thread.
    """
    for parameter in inputs.declared.values():
        if not isinstance(parameter, Raster) or not inputs.given(parameter):
            continue
        if not _holds_features(inputs, parameter):
            continue
        if parameter.name == shared.K_RASTER.name:
            text = tr(
                "This layer holds points, lines or polygons, but a raster is needed. Make one "
                'with QGIS\'s "Rasterize (vector to raster)", or give soil polygons as SOILS.'
            )
        else:
            text = tr(
                "This layer holds points, contours or other features, but a raster is needed. "
                'Make one from their heights with QGIS\'s "TIN interpolation", with cells of 1 to '
                "5 m, and choose the result here."
            )
        return InputError(parameter.name, text)
    return None


def _holds_features(inputs: Inputs, parameter: Raster) -> bool:
    """Return whether a parameter's value is no raster, but a vector layer or a file of points."""
    arguments = (inputs.values, parameter.name, inputs.context)
    if inputs.algorithm.parameterAsRasterLayer(*arguments) is not None:
        return False
    if inputs.algorithm.parameterAsVectorLayer(*arguments) is not None:
        return True
    path = Path(inputs.text(parameter))
    return path.suffix.lower() in _POINT_SUFFIXES and path.is_file()
