"""Says where SOILS gives no value or several, and which inputs of the soil play no part.

The land is represented by points. Each has a weight, which is the length of drain or the area that
it stands for. A weight of 0 marks a point that does not need the quantity, such as one on a solid
pipe or on a feature that has its own value.
"""

from __future__ import annotations

import numpy as np

from ...hydraulics.numerics.arrays import Floats
from ..parameters import shared
from ..parameters.inputs import Inputs
from ..runtime.messages import tr
from .barrier import is_chosen
from .plane import Plane
from .soil_map import SoilMap, SoilValues

# A part of the land is worth a warning if it reaches either of these.
_REAL_SHARE = 0.01
_REAL_WEIGHT = 1000.0  # m of drain, or m² of land


class SoilCoverage:
    """Checks the soil map against the land of one run. Its messages are given only once."""

    def __init__(self, inputs: Inputs, plane: Plane, soils: SoilMap) -> None:
        """Prepare to check `soils`, which lie in `plane`."""
        self._inputs = inputs
        self._plane = plane
        self._soils = soils
        self._has_reported = False

    def report(self, xy: Floats, conductivity_weight: Floats, depth_weight: Floats) -> None:
        """Log what SOILS leaves uncovered or disputed, or that it plays no part.

        Args:
            xy: The points, of shape (n, 2).
            conductivity_weight: The weight of each point that needs a conductivity, or else 0.
            depth_weight: The weight of each point that needs a soil depth, or else 0.

        Raises:
            InputError: If a point with a weight lies in a polygon that has a faulty cell.
        """
        for values, weight in (
            (self._soils.conductivity, conductivity_weight),
            (self._soils.depth, depth_weight),
        ):
            if values is not None:
                is_needed = weight > 0
                self._report_on(values, xy[is_needed], weight[is_needed])
        self._has_reported = True

    def _report_on(self, values: SoilValues, xy: Floats, weight: Floats) -> None:
        """Log the messages for one quantity, given the points that need it and their weights."""
        is_covered, overlap = values.inspect(xy)
        if self._has_reported:
            return
        log = self._inputs.log
        name = values.field_parameter
        if not len(xy):
            text = tr(
                "SOILS: {name} plays no part, because no feature needs a value from it. A "
                "feature's own value comes first.",
                name=name,
            )
            log.warn(text)
            self._inputs.set_aside(self._inputs.declared[name])
            return
        if _is_real_part(weight[overlap.is_inside], weight):
            text = tr(
                "SOILS: Polygons with different values of {name} overlap ({names}). The smallest "
                "polygon is used there. If that is wrong, remove the overlap.",
                name=name,
                names=overlap.names,
            )
            log.warn(text)
        if is_covered.all():
            self._report_full_cover(values)
            return

        instead, is_default = self._stand_in(values)
        if not is_covered.any():
            text = tr(
                "SOILS: No polygon with a value of {name} lies under the land, so it plays no "
                "part. Check the layer's CRS and that field.",
                name=name,
            )
            log.warn(f"{text} {instead}")
            return
        bare_xy = xy[~is_covered]
        text = tr(
            "SOILS gives no value of {name} for {share:.1%} of the land that needs one, such as "
            "at {place}.",
            name=name,
            share=weight[~is_covered].sum() / weight.sum(),
            place=self._plane.places(bare_xy[[len(bare_xy) // 2]])[0],
        )
        if is_default and _is_real_part(weight[~is_covered], weight):
            cure = tr("Extend the polygons, fill their empty cells, or give your own value.")
            log.warn(f"{text} {instead} {cure}")
        else:
            log.inform(f"{text} {instead}")

    def _report_full_cover(self, values: SoilValues) -> None:
        """Record which inputs are overridden by a quantity that SOILS gives everywhere."""
        inputs = self._inputs
        is_depth = values is self._soils.depth
        number = shared.SOIL_DEPTH if is_depth else shared.K
        inputs.set_aside(number)
        if is_chosen(inputs, number):
            inputs.log.inform(_not_used_text(number.name))
        if not is_depth and inputs.given(shared.K_RASTER):
            inputs.set_aside(shared.K_RASTER)
            inputs.log.inform(_not_used_text(shared.K_RASTER.name))

    def _stand_in(self, values: SoilValues) -> tuple[str, bool]:
        """Return a sentence on what is used where a quantity lacks, and whether it is a default."""
        inputs = self._inputs
        if values is self._soils.depth:
            number = shared.SOIL_DEPTH if inputs.given(shared.SOIL_DEPTH) else shared.BARRIER_DEPTH
        elif inputs.given(shared.K_RASTER):
            return tr("K_RASTER is used there."), False
        else:
            number = shared.K
        text = tr("{name} is used there: {value}.", name=number.name, value=inputs.shown(number))
        return text, not is_chosen(inputs, number)


def _not_used_text(name: str) -> str:
    """Return the message for a parameter that SOILS overrides everywhere, given its id."""
    return tr("SOILS covers all the land, so {name} is not used.", name=name)


def _is_real_part(part: Floats, whole: Floats) -> bool:
    """Return whether the weights of some points are a real part of those of all points."""
    return bool(np.sum(part) >= min(_REAL_SHARE * np.sum(whole), _REAL_WEIGHT))
