"""Reading numbers as people type them, in a parameter, an attribute field or a table.

People write decimal commas, group their thousands, and add units: "0,8", "1 200", "58 mm", 4".
All of Subdrain reads numbers with these functions, so a text means the same wherever it stands.
"""

from __future__ import annotations

import math
import re
from numbers import Real
from typing import Any

from ..runtime.messages import InputError, tr
from .kinds import Choice, Unit

FOOT = 0.3048  # m
INCH = 0.0254  # m
US_GALLON = 3.785411784e-3  # m³

# A number as Python writes it, such as -1.5 or 2e-3.
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
# A number whose thousands may be grouped, such as 1 200 or 1,200,000.5.
_GROUPED = re.compile(
    r"[+-]?\d{1,3}(?P<separator>[\s'’.,])\d{3}"
    r"(?P<more_groups>(?:(?P=separator)\d{3})*)(?P<decimals>[.,]\d*)?"
)
# A number that may have a diameter sign before it and a unit after it, such as Ø 58 mm.
_WITH_UNIT = re.compile(r"(?P<sign>[øØ⌀∅Фф]|[dD] ?=)? ?(?P<number>.*?[\d.,]) ?(?P<symbol>\D*)")
# The ways of writing "per" and "cubic" in a unit, such as "m d-1", "cm per hour" or "m3/h".
_NEGATIVE_POWER = re.compile(r"(?<=[^\W\d])[ ·*.]([^\W\d]+)(?:\^?[-−]1|⁻¹)$")
_PER = re.compile(r" ?/ ?| per | на ")
_CUBED = re.compile(r"(?<=[^\W\d])\^?3(?=[ /·*.])")
# Those who write these units group their thousands with a comma, as in 1,200 gpm.
_US_SYMBOLS = ("ft", "foot", "feet", "'", "′", "gpm", "gal", "cfs")
_US_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
# The name of a nominal size, such as DN 80.
_NOMINAL = re.compile(r"(?:dn|nd|nw|ду|дн)[ -]?(\d+)", re.IGNORECASE)

# The symbols of lengths, with their sizes in metres.
_LENGTHS = {
    **dict.fromkeys(("mm", "мм"), 1e-3),
    **dict.fromkeys(("cm", "см"), 1e-2),
    **dict.fromkeys(("m", "м"), 1.0),
    **dict.fromkeys(("in", "inch", "inches", '"', "″", "”", "''"), INCH),
    **dict.fromkeys(("ft", "foot", "feet", "'", "′"), FOOT),
}
# The symbols of the further lengths in which water moves, and of times and volumes.
_SMALL_LENGTHS = dict.fromkeys(("μm", "um", "мкм", "micrometre", "micrometer", "micron"), 1e-6)
_TIMES = {
    **dict.fromkeys(("s", "sec", "second", "с"), 1.0),
    **dict.fromkeys(("min", "minute", "хв"), 60.0),
    **dict.fromkeys(("h", "hr", "hour", "год"), 3600.0),
    **dict.fromkeys(("d", "day", "добу", "доба", "доб"), 86400.0),
}
_VOLUMES = {
    **dict.fromkeys(("l", "л"), 1e-3),
    **dict.fromkeys(("m³", "м³"), 1.0),
    "ft³": FOOT**3,
    "gal": US_GALLON,
}


def _per_time(amounts: dict[str, float]) -> dict[str, float]:
    """Return every symbol for one of these amounts in a unit of time, with its size in SI units."""
    return {
        f"{amount}/{time}": size / seconds
        for amount, size in amounts.items()
        for time, seconds in _TIMES.items()
    }


# For each unit, the symbols that may follow a number, with their sizes in SI units.
_SYMBOLS = {
    **dict.fromkeys((Unit.METRE, Unit.HEIGHT, Unit.MILLIMETRE, Unit.DIAMETER), _LENGTHS),
    Unit.SLOPE: {"m/m": 1.0, "ft/ft": 1.0, "%": 1e-2, "‰": 1e-3},
    Unit.DEGREE: {"°": 1.0},
    Unit.PERCENT: {"%": 1e-2},
    Unit.SPEED: _per_time(_LENGTHS) | {"fps": FOOT},
    Unit.FLOW: _per_time(_VOLUMES) | {"cfs": FOOT**3, "gpm": US_GALLON / 60, "lps": 1e-3},
    **dict.fromkeys((Unit.CONDUCTIVITY, Unit.RATE), _per_time(_LENGTHS | _SMALL_LENGTHS)),
}


def parse_number(value: Any) -> float:
    """Return a value as a finite number, or NaN if it is not one.

    A single comma is a decimal comma, so "0,8" is 0.8. Thousands may be grouped where that is
    unambiguous, as in "1 200" and "1,200.5".
    """
    if isinstance(value, str):
        text = value.strip().replace("\N{MINUS SIGN}", "-")
        text = _without_grouping(text).replace(",", ".")
        value = float(text) if _PLAIN.fullmatch(text) else math.nan
    if isinstance(value, bool) or not isinstance(value, Real):
        return math.nan
    return float(value) if math.isfinite(value) else math.nan


def _without_grouping(text: str) -> str:
    """Return a number's text without separators of thousands, or empty text if it is malformed."""
    grouped = _GROUPED.fullmatch(text)
    if not grouped:
        return text
    separator = grouped["separator"]
    decimals = grouped["decimals"] or ""
    if separator in ".," and not grouped["more_groups"] and not decimals:
        return text  # The only point or comma, as in 1,200, is the decimal mark.
    if decimals.startswith(separator):
        return ""  # One sign cannot both group the thousands and mark the decimals.
    return text.replace(separator, "")


def parse_quantity(value: Any, unit: Unit, size: float) -> float:
    """Return a value in SI units, or NaN if it cannot be read.

    Args:
        value: A number, or a text that may state its own unit, such as "58 mm".
        unit: The kind of quantity that is expected. A unit of another kind is not read.
        size: The size in SI of the unit of a bare number.
    """
    number = parse_number(value)
    if not math.isnan(number) or not isinstance(value, str):
        return number * size
    found = _WITH_UNIT.fullmatch(_with_plain_unit(value))
    if not found:
        return math.nan
    if found["sign"] and unit not in (Unit.DIAMETER, Unit.MILLIMETRE):
        return math.nan
    symbol = found["symbol"].casefold().rstrip(".")
    if symbol:
        size = _SYMBOLS.get(unit, {}).get(symbol, math.nan)
    digits = found["number"]
    if symbol.startswith(_US_SYMBOLS) and _US_THOUSANDS.fullmatch(digits):
        digits = digits.replace(",", "")
    return parse_number(digits) * size


def _with_plain_unit(text: str) -> str:
    """Return a text with single spaces, and with its unit spelled as in "m³/h"."""
    text = " ".join(text.split())
    text = _CUBED.sub("³", text)
    text = _NEGATIVE_POWER.sub(r"/\1", text)
    return _PER.sub("/", text)


def nominal_size(value: Any) -> str:
    """Return the number in a nominal size such as "DN 80", or empty text for any other value."""
    found = _NOMINAL.fullmatch(value.strip()) if isinstance(value, str) else None
    return found[1] if found else ""


def why_unreadable(value: Any) -> str:
    """Return the sentences that tell the user why a value could not be read as a number."""
    shown = " ".join(str(value).split())[:60]
    if nominal_size(value):
        return tr('"{value}" is a nominal size. Give the inner diameter.', value=shown)
    return tr('"{value}" is not a number. Correct it.', value=shown)


def parse_choice(parameter: Choice, value: Any) -> int:
    """Return the number of an option that is given by its number or its label.

    The label may be in English or in the user's language.

    Raises:
        InputError: If the value is none of the options.
    """
    number = parse_number(value)
    label = str(value).strip().casefold()
    for index, option in enumerate(parameter.options):
        if number == index or label in (option.casefold(), tr(option).casefold()):
            return index
    options = ", ".join(f"{index} ({tr(option)})" for index, option in enumerate(parameter.options))
    text = tr('"{value}" is not a choice. Give one of: {options}.', value=value, options=options)
    raise InputError(parameter.name, text)
