"""The notes of each row of results."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ...hydraulics.numerics.arrays import Bools, Ints
from ..runtime.messages import InputError, tr


class Notes:
    """Sentences by row, and which rows a fault has skipped."""

    def __init__(self, count: int) -> None:
        self.skipped = np.zeros(count, bool)
        self._texts: dict[int, list[str]] = {}
        self._open = np.ones(count, bool)

    def add(self, rows: Any, text: str) -> None:
        rows = np.asarray(rows, int)
        rows = rows[self._open[rows]].tolist()
        self.add_each(rows, [text] * len(rows))

    def add_each(self, rows: Iterable[int], texts: Iterable[str]) -> None:
        for row, text in zip(rows, texts):
            own = self._texts.setdefault(row, [])
            if text not in own:
                own.append(text)

    def skip(self, rows: Any, reason: str) -> None:
        rows = np.asarray(rows, int)
        self.skipped[rows[self._open[rows]]] = True
        self.add(rows, reason)

    @contextmanager
    def only_for(self, rows: Bools) -> Iterator[None]:
        """Meanwhile, ignore what is said of other rows."""
        every, self._open = self._open, rows
        try:
            yield
        finally:
            self._open = every

    def of(self, row: int) -> list[str]:
        return self._texts.get(row, [])

    def take(self, source: Ints) -> Notes:
        """Notes for new rows, each starting with those of its source row."""
        other = Notes(len(source))
        other.skipped = self.skipped[source]
        noted = np.flatnonzero(np.isin(source, list(self._texts)))
        other._texts = {row: list(self._texts[source[row]]) for row in noted.tolist()}
        return other

    def column(self) -> list[str | None]:
        texts: list[str | None] = [None] * len(self.skipped)
        for row, own in self._texts.items():
            texts[row] = " ".join(own)
        return texts

    def nothing_usable(self) -> InputError:
        """The error of a run in which every feature is faulty."""
        text = tr(
            "no feature can be used. Correct them. The first: {reason}", reason=" ".join(self.of(0))
        )
        return InputError("INPUT", text)
