"""Collects the notes on each row of a layer, which end up in the result field `sd_notes`.

A fault in one feature does not stop a run. The feature is marked as skipped, and its note says
why. Other notes tell the user of an assumption or a finding, and skip nothing.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ...hydraulics.numerics.arrays import Bools, Ints
from ..runtime.messages import InputError, tr


class Notes:
    """The sentences that have been noted on each row. No row gets the same sentence twice.

    Attributes:
        skipped: For each row, whether a fault keeps it out of the calculation.
    """

    def __init__(self, count: int) -> None:
        """Start with `count` rows that have no notes."""
        self.skipped = np.zeros(count, bool)
        self._texts: dict[int, list[str]] = {}
        self._accepts_notes = np.ones(count, bool)

    def add(self, rows: Any, text: str) -> None:
        """Add the same note to each row in a list or an array of row numbers."""
        rows = np.asarray(rows, int)
        accepted_rows = rows[self._accepts_notes[rows]].tolist()
        self.add_each(accepted_rows, [text] * len(accepted_rows))

    def add_each(self, rows: Iterable[int], texts: Iterable[str]) -> None:
        """Add each text to the row in the same position. `only_for` does not restrict this."""
        for row, text in zip(rows, texts):
            row_texts = self._texts.setdefault(row, [])
            if text not in row_texts:
                row_texts.append(text)

    def skip(self, rows: Any, reason: str) -> None:
        """Mark each row in a list or an array of row numbers as skipped, and note the reason."""
        rows = np.asarray(rows, int)
        accepted_rows = rows[self._accepts_notes[rows]]
        self.skipped[accepted_rows] = True
        self.add(rows, reason)

    @contextmanager
    def only_for(self, mask: Bools) -> Iterator[None]:
        """Within a `with` block, make `add` and `skip` ignore the rows where this mask is false.

        This allows a whole field to be read when only some features need its values.
        """
        previous = self._accepts_notes
        self._accepts_notes = previous & mask
        try:
            yield
        finally:
            self._accepts_notes = previous

    def of(self, row: int) -> list[str]:
        """Return the notes on one row, in the order in which they were added."""
        return self._texts.get(row, [])

    def take(self, source: Ints) -> Notes:
        """Return the notes for a new table, such as one in which features are cut into pieces.

        Args:
            source: For each new row, the row of this table whose notes and status it starts with.
        """
        result = Notes(len(source))
        result.skipped = self.skipped[source]
        rows_with_notes = np.flatnonzero(np.isin(source, list(self._texts)))
        for row in rows_with_notes.tolist():
            result._texts[row] = list(self._texts[source[row]])
        return result

    def column(self) -> list[str | None]:
        """Return each row's notes joined into one text, or None for a row that has none."""
        cells: list[str | None] = [None] * len(self.skipped)
        for row, row_texts in self._texts.items():
            cells[row] = " ".join(row_texts)
        return cells

    def nothing_usable(self) -> InputError:
        """Return the error for a run in which every feature is faulty."""
        text = tr(
            "All features are faulty, and must be corrected. The first has this fault: {reason}",
            reason=" ".join(self.of(0)),
        )
        return InputError("INPUT", text)
