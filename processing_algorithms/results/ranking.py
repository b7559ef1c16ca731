"""Which drains to mend first."""

from __future__ import annotations

import numpy as np

from ...hydraulics.findings import ASSESSED, Status
from ...hydraulics.network.results import Results
from ...hydraulics.numerics.arrays import Ints


def gravity(status: Ints) -> Ints:
    """A dry drain outranks the rest in sd_status, but an overloaded one is the first to mend."""
    rank = np.zeros(len(Status), int)
    rank[list(ASSESSED)] = 2 * np.arange(len(ASSESSED))
    return np.where(status == Status.DRY, 1, rank[status])


def worst_first(results: Results) -> Ints:
    """The rows that are flagged."""
    shortfall = np.nan_to_num(results.optimal_diameter / results.diameter)
    return np.lexsort((-shortfall, -gravity(results.status)))[: int((results.status > 0).sum())]
