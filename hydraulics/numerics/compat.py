"""What differs between the versions of numpy and scipy that QGIS ships, and between systems.

The main difference is in linear programming. scipy has the HiGHS solver from version 1.6, but QGIS
for macOS ships scipy 1.5. There an older interior-point solver is used, which needs some help.
"""

from __future__ import annotations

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

_SCIPY_VERSION = tuple(int(part) for part in scipy.__version__.split(".")[:2])
HAS_HIGHS = _SCIPY_VERSION >= (1, 6)

# The keyword by which scipy's iterative solvers take their relative tolerance.
RELATIVE_TOLERANCE = "rtol" if "rtol" in inspect.signature(bicgstab).parameters else "tol"

# The older solver can break down just short of the answer, and then succeed with the costs in
# another unit. These pairs of a unit of cost and a tolerance are tried in turn.
_ATTEMPTS = ((1e5, 1e-9), (1e6, 1e-9), (1e4, 1e-9), (1e5, 1e-8), (1e3, 1e-8))
_MAXIMUM_ITERATIONS = 100  # in each attempt
_CONSTRAINT_TOLERANCE = 1e-7  # an answer must meet every constraint to within this
_TIE_BREAKING_SHARE = 1e-3  # each cost is raised by up to this share, so that no two are equal
# All threads share Python's warning filters, so only one at a time may change them.
_WARNING_FILTERS_LOCK = threading.Lock()

# Bytes. It is just under 32 MiB, the largest block that makes glibc raise its thresholds.
_LARGE_BLOCK = 32_000_000


class OldSolverError(ArithmeticError):
    """A linear program needs the HiGHS solver, which this version of scipy lacks."""


def solve_linear_program(cost: Floats, **limits: Any) -> Floats:
    """Return the values of the variables that minimise the cost of a sparse linear program.

    Args:
        cost: The cost of one unit of each variable.
        **limits: The constraints and the bounds, as `scipy.optimize.linprog` takes them.

    Raises:
        ArithmeticError: If HiGHS finds no solution.
        OldSolverError: If scipy lacks HiGHS, and its older solver finds no solution.
    """
    if not HAS_HIGHS:
        return _solve_by_interior_point(cost, limits)
    answer = linprog(cost, **limits, method="highs")
    if not answer.success:
        raise ArithmeticError(answer.message)
    return np.asarray(answer.x)


def _solve_by_interior_point(cost: Floats, limits: dict[str, Any]) -> Floats:
    """Solve a linear program with the solver that scipy had before HiGHS."""
    # This solver blends solutions of equal cost, which would spread one grade break over many
    # points. Slightly uneven costs prevent that, and the fixed seed keeps the result repeatable.
    cost = cost * (1 + _TIE_BREAKING_SHARE * np.random.default_rng(0).random(len(cost)))
    for cost_unit, tolerance in _ATTEMPTS:
        options = {
            "sparse": True,
            "presolve": False,
            "tol": tolerance,
            "maxiter": _MAXIMUM_ITERATIONS,
        }
        with _WARNING_FILTERS_LOCK, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # After this warning the solver would go on by least squares, which takes minutes.
            warnings.filterwarnings("error", ".*'sym_pos':False failed", OptimizeWarning)
            try:
                answer = linprog(
                    cost / cost_unit, **limits, method="interior-point", options=options
                )
            except OptimizeWarning:
                continue
        if answer.success:
            violations = np.append(-answer.slack, np.abs(answer.con))
            if violations.max() < _CONSTRAINT_TOLERANCE:
                return np.asarray(answer.x)
    raise OldSolverError


@contextmanager
def save_solver_memory() -> Iterator[None]:
    """Encourage the C library to reuse the memory of freed arrays. Wrap a large run in this.

    On Linux, glibc gives each large freed block back to the system, so a run spends much of its
    time waiting for fresh memory. Once it has seen a larger block freed, it keeps the smaller ones
    for reuse: see mallopt(3). So this allocates one large block, and frees it without touching it.
    glibc does the same after any array of that size, and there is nothing to undo on leaving.
    """
    np.empty(_LARGE_BLOCK, np.uint8)
    yield
