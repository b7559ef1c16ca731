"""The one reader of numbers, whether they come from a parameter, a field or a table."""

from __future__ import annotations

import math
import re
from numbers import Real
from typing import Any

from ..runtime.messages import InputError, tr
from .kinds import Choice, Unit

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?\d{1,3}([\s'’.,])\d{3}(\1\d{3})*([.,]\d*)?")
_WITH_UNIT = re.compile(r"(?P<sign>[øØ⌀∅Фф]|[dD] ?=)? ?(?P<number>.*?[\d.,]) ?(?P<symbol>\D*)")
_NOMINAL = re.compile(r"(?:dn|nd|nw|ду|дн)[ -]?(\d+)", re.IGNORECASE)
FOOT, INCH = 0.3048, 0.0254
_LENGTHS = {
    **dict.fromkeys(("mm", "мм"), 1e-3),
    **dict.fromkeys(("cm", "см"), 1e-2),
    **dict.fromkeys(("m", "м"), 1.0),
    **dict.fromkeys(("in", "inch", "inches", '"', "″", "”", "''"), INCH),
    **dict.fromkeys(("ft", "foot", "feet", "'", "′"), FOOT),
}
_SYMBOLS = {  # what may follow a number of each unit, and its size in SI
    **dict.fromkeys((Unit.METRE, Unit.HEIGHT, Unit.MILLIMETRE, Unit.DIAMETER), _LENGTHS),
    Unit.SLOPE: {"m/m": 1.0, "%": 1e-2, "‰": 1e-3},
    Unit.DEGREE: {"°": 1.0},
    Unit.PERCENT: {"%": 1e-2},
    Unit.SPEED: {"m/s": 1.0, "м/с": 1.0, "ft/s": FOOT},
    Unit.FLOW: {"l/s": 1e-3, "л/с": 1e-3},
    **dict.fromkeys(
        (Unit.CONDUCTIVITY, Unit.RATE),
        {
            f"{length}/{day}": size / 86400
            for length, size in _LENGTHS.items()
            for day in ("d", "day", "добу")
        },
    ),
}


def parse_number(value: Any) -> float:
    """A finite number, or NaN. A lone comma is a decimal comma: `0,8`, `1 200`, `1,200.5`."""
    if isinstance(value, str):
        text = value.strip().replace("\u2212", "-")
        if (grouped := _GROUPED.fullmatch(text)) and (
            grouped[1] not in ".," or grouped[2] or grouped[3]
        ):
            text = "" if (grouped[3] or "").startswith(grouped[1]) else text.replace(grouped[1], "")
        text = text.replace(",", ".")
        value = float(text) if _PLAIN.fullmatch(text) else math.nan
    if isinstance(value, bool) or not isinstance(value, Real):
        return math.nan
    return float(value) if math.isfinite(value) else math.nan


def parse_quantity(value: Any, unit: Unit, size: float) -> float:
    """In SI, or NaN. `58 mm` and `4"` bring their own unit; a bare number's has this `size`."""
    number = parse_number(value)
    if not (math.isnan(number) and isinstance(value, str)):
        return number * size
    found = _WITH_UNIT.fullmatch(" ".join(value.split()))
    if not found or found["sign"] and unit not in (Unit.DIAMETER, Unit.MILLIMETRE):
        return math.nan
    if symbol := found["symbol"].casefold().rstrip("."):
        size = _SYMBOLS.get(unit, {}).get(symbol, math.nan)
    return parse_number(found["number"]) * size


def nominal_size(value: Any) -> str:
    """The number in a name such as DN 80; empty if it is no such name."""
    found = _NOMINAL.fullmatch(value.strip()) if isinstance(value, str) else None
    return found[1] if found else ""


def why_unreadable(value: Any) -> str:
    shown = " ".join(str(value).split())[:60]
    if nominal_size(value):
        return tr('"{value}" is a nominal size. Give the inner diameter.', value=shown)
    return tr('"{value}" is not a number. Correct it.', value=shown)


def parse_choice(parameter: Choice, value: Any) -> int:
    """A choice is its number or its label."""
    number, text = parse_number(value), str(value).strip().casefold()
    for index, option in enumerate(parameter.options):
        if number == index or text in (option.casefold(), tr(option).casefold()):
            return index
    options = ", ".join(f"{index} ({tr(option)})" for index, option in enumerate(parameter.options))
    text = tr('"{value}" is not a choice. Give one of: {options}.', value=value, options=options)
    raise InputError(parameter.name, text)
