"""What differs between the versions of numpy and scipy that QGIS ships, and between systems."""

from __future__ import annotations

import importlib
import inspect
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import scipy
from scipy.optimize import OptimizeWarning, linprog
from scipy.sparse.linalg import bicgstab

from .arrays import Floats

HAS_HIGHS = tuple(map(int, scipy.__version__.split(".")[:2])) >= (1, 6)
RELATIVE_TOLERANCE = "rtol" if "rtol" in inspect.signature(bicgstab).parameters else "tol"

# The older solver can break down just short of the answer, and then succeeds in other units.
_ATTEMPTS = ((1e5, 1e-9), (1e6, 1e-9), (1e4, 1e-9), (1e5, 1e-8), (1e3, 1e-8))  # unit, tolerance
_FEASIBLE = 1e-7
_FILTERS = threading.Lock()  # those for warnings are shared by all threads


class OldSolverError(ArithmeticError):
    """A linear program that needs HiGHS, which this scipy lacks."""


def solve_linear_program(cost: Floats, **limits: Any) -> Floats:
    """The solution of a sparse linear program. `limits` are as `linprog` takes them."""
    if not HAS_HIGHS:
        return _by_interior_point(cost, limits)
    answer = linprog(cost, **limits, method="highs")
    if not answer.success:
        raise ArithmeticError(answer.message)
    return np.asarray(answer.x)


def _by_interior_point(cost: Floats, limits: dict[str, Any]) -> Floats:
    # It would blend solutions of equal cost, and so spread one grade break over many knots.
    cost = cost * (1 + 1e-3 * np.random.default_rng(0).random(len(cost)))
    for unit, tolerance in _ATTEMPTS:
        options = {"sparse": True, "presolve": False, "tol": tolerance, "maxiter": 100}
        with _FILTERS, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # After this warning it would go on by least squares, for minutes.
            warnings.filterwarnings("error", ".*'sym_pos':False failed", OptimizeWarning)
            try:
                answer = linprog(cost / unit, **limits, method="interior-point", options=options)
            except OptimizeWarning:
                continue
        if answer.success and np.append(-answer.slack, np.abs(answer.con)).max() < _FEASIBLE:
            return np.asarray(answer.x)
    raise OldSolverError


@contextmanager
def thrifty_memory() -> Iterator[None]:
    """On Linux, a large run otherwise spends a third of its time waiting for fresh memory."""
    # glibc gives each freed block back, unless it has seen a larger one freed: see mallopt(3).
    np.empty(32_000_000, np.uint8)
    # numpy asks for huge pages, which a virtual machine is slow to supply for arrays used once.
    core = importlib.import_module("numpy._core" if np.__version__ >= "2" else "numpy.core")
    use_huge_pages = getattr(core.multiarray, "_set_madvise_hugepage", bool)
    before = use_huge_pages(False)
    try:
        yield
    finally:
        use_huge_pages(before)
