"""Lengths, levels and diameters in the units that the user has chosen.

Result fields and messages are always metric. Reports and long sections are read by people who
may work in feet and inches, so they show lengths and levels in HEIGHT_UNIT, and diameters in
DIAMETER_UNIT. All other quantities stay metric.
"""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ..parameters.description import DIAMETER_SIZES, HEIGHT_SIZES, ChosenUnits
from ..parameters.kinds import Unit
from ..results.conversions import MM_PER_M, without_negative_zero
from ..results.fields import ResultField
from ..runtime.messages import decimals, tr, translatable

# These follow the order of the options of HEIGHT_UNIT and DIAMETER_UNIT.
_LENGTH_SYMBOLS = (translatable("m"), translatable("ft"))
_DIAMETER_SYMBOLS = (translatable("mm"), translatable("cm"), translatable("m"), translatable("in"))
_DIAMETER_DECIMALS = (0, 1, 3, 1)  # The fewest decimals that a diameter needs in each unit.

_MIN_PIPE_DIAMETER = 10  # mm: a smaller size in a message is that of a grain, and stays in mm

_QUOTED = r'"[^"]*"|«[^»]*»'  # What stands in quotes is the user's own text.
_NUMBER = r"(?<![\w.,])(?P<number>\d+([.,](?P<fraction>\d+))?)"  # with a decimal point or comma
_END_OF_UNIT = r"(?![\w/²])"  # This keeps "m" from matching the start of "m/s", "m²" or a word.


class Units:
    """Converts and labels lengths and diameters for the reader.

    Attributes:
        length: The size in metres of the unit of lengths and levels.
        length_symbol: Its symbol, in the user's language.
        diameter: The size in metres of the unit of diameters.
        diameter_symbol: Its symbol, in the user's language.
    """

    def __init__(self, chosen: ChosenUnits) -> None:
        """Look up the sizes and symbols of the chosen units."""
        self.length = HEIGHT_SIZES[chosen.height_option]
        self.length_symbol = tr(_LENGTH_SYMBOLS[chosen.height_option])
        self.diameter = DIAMETER_SIZES[chosen.diameter_option]
        self.diameter_symbol = tr(_DIAMETER_SYMBOLS[chosen.diameter_option])
        self._diameter_decimals = _DIAMETER_DECIMALS[chosen.diameter_option]

    def along(self, label: str) -> str:
        """Return the label of a length or a level with its unit, such as "Distance (ft)"."""
        return f"{label} ({self.length_symbol})"

    def diameter_label(self, label: str) -> str:
        """Return the label of a diameter with its unit, such as "Diameter (in)"."""
        return f"{label} ({self.diameter_symbol})"

    def field_label(self, field: ResultField) -> str:
        """Return the translated label of a result field, with the unit that `text` uses."""
        if field.unit == Unit.MILLIMETRE:
            return self.diameter_label(tr(field.label))
        if field.unit == Unit.METRE:
            return self.along(tr(field.label))
        return field.alias

    def text(self, field: ResultField, value: Any) -> str:
        """Return one SI value of a result field in the reader's unit, without the symbol."""
        if field.unit not in (Unit.METRE, Unit.MILLIMETRE) or not np.isfinite(value):
            return field.text(value)
        if field.unit == Unit.METRE:
            length = without_negative_zero(value / self.length)
            return f"{length:.{field.decimals}f}"
        decimal_count = max(field.decimals, self._diameter_decimals)
        return f"{value / self.diameter:.{decimal_count}f}"

    def convert_sentence(self, text: str) -> str:
        """Return a metric note or message with its lengths and diameters in the reader's units.

        A number followed by "m" is taken for a length, and one followed by "mm" for a diameter.
        Text in quotes is left as it is.
        """
        units = f"{Unit.MILLIMETRE.symbol}|{Unit.METRE.symbol}"
        quantity = f"{_NUMBER} (?P<unit>{units}){_END_OF_UNIT}"
        return re.sub(f"{_QUOTED}|{quantity}", self._convert_quantity, text)

    def _convert_quantity(self, match: re.Match[str]) -> str:
        """Return the replacement for one match of `convert_sentence`."""
        is_quoted = match["number"] is None
        if is_quoted:
            return match[0]
        value = float(match["number"].replace(",", "."))

        if match["unit"] == Unit.METRE.symbol and self.length != Unit.METRE.size:
            decimal_count = len(match["fraction"] or "")
            length = f"{value / self.length:.{decimal_count}f}"
            return f"{decimals(length)} {self.length_symbol}"

        is_diameter = match["unit"] == Unit.MILLIMETRE.symbol and value >= _MIN_PIPE_DIAMETER
        if is_diameter and self.diameter != Unit.MILLIMETRE.size:
            diameter = f"{value / MM_PER_M / self.diameter:.{self._diameter_decimals}f}"
            return f"{decimals(diameter)} {self.diameter_symbol}"
        return match[0]
