"""The order in which flagged drains should be fixed, for the report and the panel."""

from __future__ import annotations

import numpy as np

from ...hydraulics.findings import ASSESSED, Status
from ...hydraulics.network.results import Results
from ...hydraulics.numerics.arrays import Ints


def severity(status: Ints) -> Ints:
    """Return a rank for each `Status` of an assessment. A higher rank is more urgent to fix.

    The order is that in which one status overrules another in sd_status, with one exception.
    "Dry" overrules "overloaded" there, but a dry drain is the least urgent of the flagged ones.
    """
    rank = np.zeros(len(Status), int)
    # The ranks go up in twos, which leaves room for "dry" just above "OK".
    rank[list(ASSESSED)] = 2 * np.arange(len(ASSESSED))
    rank[Status.DRY] = 1
    return rank[status]


def worst_first(results: Results) -> Ints:
    """Return the rows that are not OK, with the most urgent first.

    Rows with the same status are ordered by the ratio of the optimal to the installed diameter.
    """
    undersizing = np.nan_to_num(results.optimal_diameter / results.diameter)
    order = np.lexsort((-undersizing, -severity(results.status)))  # The last key sorts first.
    flagged_count = int((results.status != Status.OK).sum())
    return order[:flagged_count]
