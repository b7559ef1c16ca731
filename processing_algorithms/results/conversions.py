"""Factors from the core's SI units to those of messages, reports and exported files."""

from __future__ import annotations

from typing import Any

LITRES_PER_M3 = 1000
MM_PER_M = 1000


def without_negative_zero(value: Any) -> Any:
    """Return a number or an array with −0.0 replaced by 0.0, so that it prints without a sign."""
    return value + 0.0  # In floating point, −0.0 + 0.0 is 0.0, and nothing else changes.
