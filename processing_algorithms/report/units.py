"""Lengths and diameters as the reader has them: in HEIGHT_UNIT and DIAMETER_UNIT."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ..parameters.description import DIAMETER_SIZES, HEIGHT_SIZES, ChosenUnits
from ..parameters.kinds import Unit
from ..results.fields import ResultField
from ..runtime.messages import decimals, tr, translatable

_LENGTHS = (translatable("m"), translatable("ft"))
_DIAMETERS = (translatable("mm"), translatable("cm"), translatable("m"), translatable("in"))
_MORE_DECIMALS = (0, 1, 3, 1)  # that a diameter needs in each unit
_SLIMMEST = 10  # mm: anything less is a grain, and no pipe


class Units:
    """`length` and `diameter` are the sizes of the two units in metres."""

    def __init__(self, chosen: ChosenUnits) -> None:
        height, diameter = chosen.height_option, chosen.diameter_option
        self.length, self.length_symbol = HEIGHT_SIZES[height], tr(_LENGTHS[height])
        self.diameter, self.diameter_symbol = DIAMETER_SIZES[diameter], tr(_DIAMETERS[diameter])
        self._more_decimals = _MORE_DECIMALS[diameter]

    def along(self, label: str) -> str:
        """The label of a length or a level."""
        return f"{label} ({self.length_symbol})"

    def across(self, label: str) -> str:
        """The label of a diameter."""
        return f"{label} ({self.diameter_symbol})"

    def alias(self, field: ResultField) -> str:
        if field.unit == Unit.MILLIMETRE:
            return self.across(tr(field.label))
        return self.along(tr(field.label)) if field.unit == Unit.METRE else field.alias

    def text(self, field: ResultField, value: Any) -> str:
        """One SI value of a field."""
        if field.unit not in (Unit.METRE, Unit.MILLIMETRE) or not np.isfinite(value):
            return field.text(value)
        if field.unit == Unit.METRE:
            return f"{value / self.length + 0:.{field.decimals}f}"
        return f"{value / self.diameter:.{max(field.decimals, self._more_decimals)}f}"

    def sentence(self, text: str) -> str:
        """A note or a message, which is metric, with its lengths and diameters converted."""
        metre, millimetre = Unit.METRE.symbol, Unit.MILLIMETRE.symbol

        def converted(found: re.Match[str]) -> str:
            if found["number"] is None:  # what stands in quotes is the user's
                return found[0]
            value, places = float(found["number"].replace(",", ".")), len(found["places"] or "")
            if found["unit"] == metre and self.length != 1:
                return f"{decimals(f'{value / self.length:.{places}f}')} {self.length_symbol}"
            if found["unit"] == millimetre and self._more_decimals and value >= _SLIMMEST:
                width = f"{value / 1000 / self.diameter:.{self._more_decimals}f}"
                return f"{decimals(width)} {self.diameter_symbol}"
            return found[0]

        number = r"(?<![\w.,])(?P<number>\d+([.,](?P<places>\d+))?)"
        quantity = rf"{number} (?P<unit>{millimetre}|{metre})(?![\w/²])"
        return re.sub(rf'"[^"]*"|«[^»]*»|{quantity}', converted, text)
