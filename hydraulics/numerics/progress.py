"""How a long calculation reports its progress, and how its caller stops it.

A calculation that may take a while accepts a `progress` function, and calls it now and then with
the share of the work that is done. To cancel the calculation, that function raises an exception.
"""

from __future__ import annotations

from collections.abc import Callable

# A function that receives the share of the work that is done, from 0 to 1.
Progress = Callable[[float], None]


def no_progress(_share: float) -> None:
    """Ignore the progress. This is the default for callers that show none."""


def stage(progress: Progress, begin: float, end: float) -> Progress:
    """Return a progress function for one stage of a longer calculation.

    The stage reports from 0 to 1, and `progress` receives that as `begin` to `end`.
    """
    return lambda share: progress(begin + (end - begin) * share)
