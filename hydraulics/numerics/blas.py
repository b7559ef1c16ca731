"""Keeps OpenBLAS, which does the arithmetic of scipy's iterative solvers, on one thread.

OpenBLAS shares out any sum of more than 10,000 numbers among all the cores, and its threads then
spin while they wait for the next. For such short sums that gains nothing. It doubles the processor
time of a water table, and makes it several times slower if another program is busy too. Neither
numpy nor scipy offers a switch, so the library's own is used. With any other BLAS, nothing is done.
"""

from __future__ import annotations

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock
from typing import Any

from scipy.linalg import cython_blas

_lock = Lock()
# The number of threads that each run in progress found. The first is the one to restore.
_found_counts: list[int] = []


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Use one thread inside the `with` block. The last such block to end restores the number."""
    library = _openblas()
    if library is None:
        yield
        return
    with _lock:
        _found_counts.append(library.openblas_get_num_threads())
        library.openblas_set_num_threads(1)
    try:
        yield
    finally:
        with _lock:
            library.openblas_set_num_threads(_found_counts.pop())


def _openblas() -> Any:
    """Return the library that scipy uses if that is OpenBLAS, or else None."""
    try:
        # A function is sought in this module of scipy's, and in the libraries that it has loaded.
        library = ctypes.CDLL(cython_blas.__file__)
    except OSError:
        return None
    return library if hasattr(library, "openblas_set_num_threads") else None
