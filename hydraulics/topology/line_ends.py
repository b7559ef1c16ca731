"""How the ends of lines are numbered.

Line j has two ends. End 2j is its first vertex, and end 2j + 1 is its last, in the direction of
drawing. An array with one value for each line end is therefore an array of shape (lines, 2) that
has been flattened.
"""

from __future__ import annotations

from ..numerics.arrays import Bools, Ints

# m of line over which its direction is measured at an end or a junction, so that a small kink in
# the drawing does not decide it.
HEADING_LENGTH = 10.0


def line_of(end: Ints) -> Ints:
    """Return the line that each end belongs to."""
    return end // 2


def is_last(end: Ints) -> Bools:
    """Return whether each end is the last vertex of its line, and not the first."""
    return end % 2 == 1


def end_of(line: Ints, last: Bools | bool) -> Ints:
    """Return the last end of each line where `last` is true, and its first end elsewhere."""
    return 2 * line + last


def opposite(end: Ints) -> Ints:
    """Return the other end of the same line."""
    return end ^ 1
