"""Numbers in the units that the user has chosen to read.

Result fields are always metric, and so are messages as the code writes them. Reports, sheets, the
log and the panel convert them for the reader, as DISPLAY_UNITS says. By default they only show
lengths and levels in HEIGHT_UNIT, and diameters in DIAMETER_UNIT. In US customary units they also
show acres, inches a day, cubic feet a second and feet a second, and stations such as 1+00.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from ..runtime.messages import decimals, tr, translatable
from .description import AS_INPUT, US_CUSTOMARY, ChosenUnits
from .kinds import Unit
from .numbers import FOOT, INCH

_ACRE = 43560 * FOOT**2  # m²
_FEET_PER_STATION = 100
_SHORT_LENGTH = 3  # m: whole feet would be too coarse for a shorter length
_MIN_PIPE_DIAMETER = 10  # mm: a smaller size in a message is that of a grain, and stays in mm

_QUOTED = r'"[^"]*"|«[^»]*»'  # What stands in quotes is the user's own text.
_NUMBER = r"\d+(?:[.,]\d+)?"  # with a decimal point or comma
_FIRST_OF_TWO = rf"(?:(?P<first>{_NUMBER})(?P<link> (?:to|of|до|з|із) ))?"  # as in "3 to 30 mm/day"
_END_OF_UNIT = r"(?![\w/²³])"  # This keeps "m" from matching the start of "m/s", "m²" or a word.


@dataclass(frozen=True)
class _Shown:
    """A unit in which a quantity is shown.

    Attributes:
        size: Its size in SI units.
        symbol: Its symbol, in English.
        more_decimals: How many more decimals a number needs than in the metric unit.
    """

    size: float
    symbol: str
    more_decimals: int = 0


_FEET = _Shown(FOOT, translatable("ft"))
_INCHES = _Shown(INCH, translatable("in"), 1)
# These follow the order of the options of HEIGHT_UNIT and DIAMETER_UNIT.
_LENGTHS = (_Shown(1.0, translatable("m")), _FEET)
_DIAMETERS = (
    _Shown(1e-3, translatable("mm")),
    _Shown(1e-2, translatable("cm"), 1),
    _Shown(1.0, translatable("m"), 3),
    _INCHES,
)
_US_CUSTOMARY = {
    Unit.METRE: _FEET,
    Unit.MILLIMETRE: _INCHES,
    Unit.AREA: _Shown(_ACRE, translatable("ac")),
    Unit.RATE: _Shown(INCH / 86400, translatable("in/day"), 2),
    Unit.CONDUCTIVITY: _Shown(INCH / 3600, translatable("in/h"), 1),
    Unit.FLOW: _Shown(FOOT**3, translatable("cfs"), 1),
    Unit.SPEED: _Shown(FOOT, translatable("ft/s")),
}


class Quantity(Protocol):
    """What is needed of a result field to show its values."""

    @property
    def label(self) -> str: ...

    @property
    def unit(self) -> Unit: ...

    @property
    def decimals(self) -> int: ...

    def text(self, value: Any) -> str: ...


class Units:
    """Converts and labels numbers for the reader.

    Attributes:
        length: The size in metres of the unit of lengths and levels.
        length_symbol: Its symbol, in the user's language.
        diameter: The size in metres of the unit of diameters.
        diameter_symbol: Its symbol, in the user's language.
        flow: The size in m³/s of the unit of flows.
        speed: The size in m/s of the unit of velocities.
        is_us_customary: Whether all quantities are shown in US customary units.
    """

    def __init__(self, chosen: ChosenUnits) -> None:
        """Look up the sizes and symbols of the chosen units."""
        self.is_us_customary = chosen.display_option == US_CUSTOMARY
        self._shown: dict[Unit, _Shown] = {}
        if self.is_us_customary:
            self._shown = _US_CUSTOMARY
        elif chosen.display_option == AS_INPUT:
            self._shown[Unit.METRE] = _LENGTHS[chosen.height_option]
            self._shown[Unit.MILLIMETRE] = _DIAMETERS[chosen.diameter_option]
        self.length = self.size_of(Unit.METRE)
        self.length_symbol = self.symbol_of(Unit.METRE)
        self.diameter = self.size_of(Unit.MILLIMETRE)
        self.diameter_symbol = self.symbol_of(Unit.MILLIMETRE)
        self.flow = self.size_of(Unit.FLOW)
        self.speed = self.size_of(Unit.SPEED)

    def size_of(self, unit: Unit) -> float:
        """Return the size in SI of the unit that is shown in place of a metric one."""
        return self._shown[unit].size if unit in self._shown else unit.size

    def symbol_of(self, unit: Unit) -> str:
        """Return the translated symbol of the unit that is shown in place of a metric one."""
        return tr(self._shown[unit].symbol) if unit in self._shown else unit.symbol

    def label(self, label: str, unit: Unit) -> str:
        """Return a label with the unit that is shown in place of a metric one, if there is any."""
        symbol = self.symbol_of(unit)
        return f"{label} ({symbol})" if symbol else label

    def along(self, label: str) -> str:
        """Return the label of a length or a level with its unit, such as "Distance (ft)"."""
        return self.label(label, Unit.METRE)

    def diameter_label(self, label: str) -> str:
        """Return the label of a diameter with its unit, such as "Diameter (in)"."""
        return self.label(label, Unit.MILLIMETRE)

    def field_label(self, field: Quantity) -> str:
        """Return the translated label of a result field, with the unit that `text` uses."""
        return self.label(tr(field.label), field.unit)

    def text(self, field: Quantity, value: Any) -> str:
        """Return one SI value of a result field in the reader's unit, without the symbol."""
        if self.size_of(field.unit) == field.unit.size or not np.isfinite(value):
            return field.text(value)
        return self._number(value, field.unit, field.decimals)

    def station(self, metres: float) -> str:
        """Return a distance along a run. In US customary units, 150 ft is written as 1+50.0."""
        distance = round(metres / self.length, 1)
        if not self.is_us_customary:
            return f"{distance:.1f}"
        hundreds, feet = divmod(distance, _FEET_PER_STATION)
        return f"{hundreds:.0f}+{feet:04.1f}"

    def convert_sentence(self, text: str) -> str:
        """Return a metric note or message with its quantities in the reader's units.

        A number followed by "m" is taken for a length, and one followed by "mm" for a diameter.
        Text in quotes is left as it is.
        """
        unit_by_symbol = {
            unit.symbol: unit for unit in self._shown if self.size_of(unit) != unit.size
        }
        if not unit_by_symbol:
            return text

        def converted(match: re.Match[str]) -> str:
            is_quoted = match["symbol"] is None
            return (
                match[0]
                if is_quoted
                else self._convert_quantity(match, unit_by_symbol[match["symbol"]])
            )

        symbols = "|".join(map(re.escape, unit_by_symbol))
        quantity = rf"(?<![\w.,]){_FIRST_OF_TWO}(?P<number>{_NUMBER}) (?P<symbol>{symbols})"
        return re.sub(f"{_QUOTED}|{quantity}{_END_OF_UNIT}", converted, text)

    def _convert_quantity(self, match: re.Match[str], unit: Unit) -> str:
        """Return the replacement for one quantity that `convert_sentence` has found."""

        def value_of(number: str) -> float:
            return float(number.replace(",", "."))

        def converted(number: str) -> str:
            decimal_count = len(number.replace(",", ".").partition(".")[2])
            if unit == Unit.METRE and value_of(number) < _SHORT_LENGTH:
                decimal_count = max(decimal_count, 1)
            return decimals(self._number(value_of(number) * unit.size, unit, decimal_count))

        if unit == Unit.MILLIMETRE and value_of(match["number"]) < _MIN_PIPE_DIAMETER:
            return match[0]
        first = converted(match["first"]) + match["link"] if match["first"] else ""
        return f"{first}{converted(match['number'])} {self.symbol_of(unit)}"

    def _number(self, value: float, unit: Unit, metric_decimals: int) -> str:
        """Return an SI value in the shown unit, about as precisely as the metric unit gives it."""
        shown = self._shown[unit]
        decimal_count = metric_decimals + shown.more_decimals
        if unit == Unit.MILLIMETRE:  # A tenth of a millimetre means nothing in a larger unit.
            decimal_count = max(metric_decimals, shown.more_decimals)
        number = round(value / shown.size, decimal_count) or 0.0  # This avoids "-0.00".
        return f"{number:.{decimal_count}f}"
