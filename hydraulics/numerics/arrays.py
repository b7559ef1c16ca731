"""Array types, and helpers for ragged arrays: many short rows stored end to end."""

from __future__ import annotations

from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

# Not numpy.typing.NDArray, which the numpy of QGIS for macOS lacks.
Floats = np.ndarray
Ints = np.ndarray
Bools = np.ndarray
Numbers = Any  # a float, or an array of them
Record = TypeVar("Record")
CHUNK = 32_000  # elements


def offsets(counts: Ints) -> Ints:
    """Where each row starts, and after the last one the total."""
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """For rows of these lengths: each element's row, and its position in that row."""
    row = np.repeat(np.arange(len(counts)), counts)
    index = np.arange(len(row))
    index -= offsets(counts).take(row)
    return row, index


def chunks(size: int) -> list[slice]:
    """Slices that are small enough for a chain of operations on them to stay in the CPU's cache."""
    return [slice(begin, begin + CHUNK) for begin in range(0, size, CHUNK)]


def steps(length: Floats, step: Numbers) -> Ints:
    """How many equal steps of about `step` cover each length. Rounding noise never adds one."""
    return np.maximum(np.ceil(length / step - 0.05), 1).astype(np.int64)


def firsts(*keys: Ints) -> Bools:
    """True where a run of equal keys begins."""
    first = np.zeros(len(keys[0]), bool)
    first[:1] = True
    for key in keys:
        first[1:] |= key[1:] != key[:-1]
    return first


def best_in_group(group: Ints, *keys: Floats) -> Ints:
    """The index of the smallest element of each group that occurs. Later keys break ties."""
    order = np.lexsort((*keys[::-1], group))
    return order[firsts(group[order])]


def group_sum(group: Ints, values: Floats, size: int) -> Floats:
    """The sum of each of `size` groups."""
    return np.bincount(group, values, size).astype(float, copy=False)


def group_any(group: Ints, mask: Bools, size: int) -> Bools:
    """Whether each of `size` groups has a true element."""
    found = np.zeros(size, bool)
    found[group[mask]] = True
    return found


def group_max(group: Ints, values: Floats, size: int, empty: float = np.nan) -> Floats:
    """The largest value of each group, ignoring NaN; `empty` where there is none."""
    result = np.full(size, empty)
    if len(group):
        order = np.argsort(group, kind="stable")
        begin = np.flatnonzero(firsts(group[order]))
        result[group[order[begin]]] = np.fmax(np.fmax.reduceat(values[order], begin), empty)
    return result


def group_min(group: Ints, values: Floats, size: int, empty: float = np.nan) -> Floats:
    """The smallest value of each group, ignoring NaN; `empty` where there is none."""
    return -group_max(group, -values, size, -empty)


def group_median(group: Ints, values: Floats, size: int) -> Floats:
    """The median of each group, ignoring NaN; NaN where there is none."""
    known = np.isfinite(values)
    group, values = group[known], values[known]
    ordered = np.append(values[np.lexsort((values, group))], np.nan)
    count = np.bincount(group, minlength=size)
    begin = offsets(count)[:-1]
    middle = (ordered[begin + (count - 1) // 2] + ordered[begin + count // 2]) / 2
    return np.where(count > 0, middle, np.nan)


def pairs_in_groups(group: Ints) -> tuple[Ints, Ints]:
    """Every ordered pair of two elements of one group."""
    order, size = np.argsort(group, kind="stable"), np.bincount(group)
    one, index = spread(size[group])
    other = order[offsets(size)[group[one]] + index]
    return one[one != other], other[one != other]


def running_max(row: Ints, values: Floats) -> Floats:
    """The running maximum within each row. `row` must not decrease.

    Complex numbers compare by their real part first, which restarts the maximum at each row
    without the rounding that adding an offset would bring.
    """
    keyed = np.empty(len(values), complex)
    keyed.real, keyed.imag = row, values
    return np.maximum.accumulate(keyed).imag


def take(record: Record, index: Any) -> Record:
    """A dataclass with each of its array fields indexed."""
    values = {f.name: getattr(record, f.name) for f in fields(record)}  # type: ignore[arg-type]
    arrays = {name: v[index] for name, v in values.items() if isinstance(v, np.ndarray)}
    return replace(record, **arrays)  # type: ignore[type-var]
