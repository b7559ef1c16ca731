"""Array types, and helpers that work on many small groups of values at once.

A layer may have 50,000 drains, which is too many to loop over in Python. So the values of all
drains share one flat array, in one of two ways:

- In a *ragged* array, rows of different lengths are stored end to end, such as the vertices of each
  line. `offsets` and `spread` give the indices for those.
- In a *grouped* array, a second array gives the number of each element's group, in any order. The
  functions named `group_…` return one value for each group.
"""

from __future__ import annotations

from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

# These names tell the reader what an array holds. They are not numpy.typing.NDArray, because the
# numpy of QGIS for macOS lacks it.
Floats = np.ndarray
Ints = np.ndarray
Bools = np.ndarray
# Points in plan as the complex numbers x + iy. A distance is then abs(a − b), and multiplying by a
# number of size 1 is a rotation.
Points = np.ndarray
Numbers = Any  # a float, or an array of them
Record = TypeVar("Record")  # any dataclass

CHUNK_SIZE = 32_000  # elements: few enough for a chain of operations to stay in the CPU's cache
_STEP_ALLOWANCE = 0.05  # of a step: a length may exceed a whole number of steps by this much


def offsets(counts: Ints) -> Ints:
    """Return where each row of a ragged array starts, followed by the total number of elements.

    >>> offsets(np.array([2, 3])).tolist()
    [0, 2, 5]
    """
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """Return each element's row, and its position in that row, for rows of these lengths.

    >>> row, position = spread(np.array([2, 3]))
    >>> row.tolist(), position.tolist()
    ([0, 0, 1, 1, 1], [0, 1, 0, 1, 2])
    """
    row = np.repeat(np.arange(len(counts)), counts)
    position = np.arange(len(row))
    position -= offsets(counts).take(row)
    return row, position


def chunks(size: int) -> list[slice]:
    """Return slices that cut an array of this size into chunks that fit the CPU's cache.

    A chain of operations on a large array is faster if it is done one chunk at a time.
    """
    return [slice(begin, begin + CHUNK_SIZE) for begin in range(0, size, CHUNK_SIZE)]


def steps(length: Floats, step: Numbers) -> Ints:
    """Return how many equal steps, no longer than about `step`, cover each length.

    The result is at least 1. A small excess is allowed, so that rounding noise never adds a step.
    """
    return np.maximum(np.ceil(length / step - _STEP_ALLOWANCE), 1).astype(np.int64)


def firsts(*keys: Ints) -> Bools:
    """Return True for the first element, and for each at which any key differs from the one before.

    >>> firsts(np.array([4, 4, 7, 7, 4])).tolist()
    [True, False, True, False, True]
    """
    is_first = np.zeros(len(keys[0]), bool)
    is_first[:1] = True  # a slice, as the keys may be empty
    for key in keys:
        is_first[1:] |= key[1:] != key[:-1]
    return is_first


def best_in_group(group: Ints, *keys: Floats) -> Ints:
    """Return the index of the element with the smallest key in each group.

    Args:
        group: The group of each element.
        *keys: Arrays with a value for each element. Later keys break the ties of earlier ones, and
            after that the first element wins. Negate a key to find its largest value.

    Returns:
        One index for each group that occurs, in the order of the groups' numbers.
    """
    order = np.lexsort((*reversed(keys), group))  # lexsort sorts by its last key first
    return order[firsts(group[order])]


def group_sum(group: Ints, values: Floats, size: int) -> Floats:
    """Return the sum of the values in each of `size` groups, or of more if `group` names more."""
    return np.bincount(group, weights=values, minlength=size).astype(float, copy=False)


def group_any(group: Ints, mask: Bools, size: int) -> Bools:
    """Return whether each of `size` groups has an element for which `mask` is true."""
    found = np.zeros(size, bool)
    found[group[mask]] = True
    return found


def group_max(group: Ints, values: Floats, size: int, empty: float = np.nan) -> Floats:
    """Return the maximum of the values in each of `size` groups, ignoring NaN.

    A group without values gets `empty`. Unless that is NaN, it is also a floor for all results.
    """
    result = np.full(size, empty)
    if len(group):
        order = np.argsort(group, kind="stable")
        group_start = np.flatnonzero(firsts(group[order]))
        maximum = np.fmax.reduceat(values[order], group_start)
        result[group[order[group_start]]] = np.fmax(maximum, empty)
    return result


def group_min(group: Ints, values: Floats, size: int, empty: float = np.nan) -> Floats:
    """Return the minimum of the values in each of `size` groups, ignoring NaN.

    A group without values gets `empty`. Unless that is NaN, it is also a cap on all results.
    """
    return -group_max(group, -values, size, -empty)


def group_median(group: Ints, values: Floats, size: int) -> Floats:
    """Return the median of the finite values in each of `size` groups, or NaN if it has none."""
    is_known = np.isfinite(values)
    group = group[is_known]
    values = values[is_known]
    # The NaN at the end keeps the indices of an empty group within the array.
    ordered = np.append(values[np.lexsort((values, group))], np.nan)
    count = np.bincount(group, minlength=size)
    group_start = offsets(count)[:-1]
    lower_middle = ordered[group_start + (count - 1) // 2]
    upper_middle = ordered[group_start + count // 2]
    return np.where(count > 0, (lower_middle + upper_middle) / 2, np.nan)


def row_quantile(rows: Floats, share: float) -> Floats:
    """Return a quantile of each row, ignoring NaN, as a column."""
    last_known = np.maximum(np.isfinite(rows).sum(axis=1) - 1, 0)
    index = (share * last_known).round().astype(int)
    return np.sort(rows, axis=1)[np.arange(len(rows)), index][:, None]


def pairs_in_groups(group: Ints) -> tuple[Ints, Ints]:
    """Return every pair of two different elements of one group, as two arrays of indices.

    Each pair occurs in both orders.
    """
    order = np.argsort(group, kind="stable")
    group_size = np.bincount(group)
    one, position = spread(group_size[group])
    other = order[offsets(group_size)[group[one]] + position]
    are_different = one != other
    return one[are_different], other[are_different]


def running_max(row: Ints, values: Floats) -> Floats:
    """Return the running maximum of the values within each row. `row` must not decrease.

    >>> running_max(np.array([0, 0, 1, 1]), np.array([5.0, 3.0, 1.0, 2.0])).tolist()
    [5.0, 5.0, 1.0, 2.0]
    """
    # numpy compares complex numbers by their real part first. That restarts the maximum at each
    # row, without the rounding error that adding an offset for each row would bring.
    keyed = np.empty(len(values), complex)
    keyed.real = row
    keyed.imag = values
    return np.maximum.accumulate(keyed).imag


def take(record: Record, index: Any) -> Record:
    """Return a copy of a dataclass in which each array is replaced by `array[index]`.

    `index` is an array of indices, a mask or a slice. Fields that are not arrays stay as they are.
    """
    selected = {}
    for field in fields(record):  # type: ignore[arg-type]
        value = getattr(record, field.name)
        if isinstance(value, np.ndarray):
            selected[field.name] = value[index]
    return replace(record, **selected)  # type: ignore[type-var]
