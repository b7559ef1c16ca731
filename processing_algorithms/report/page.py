"""The page builder of every report. All text is escaped here, and nowhere else."""

from __future__ import annotations

import base64
from collections.abc import Collection, Iterable, Sequence
from html import escape
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from ...hydraulics.findings import Status
from ..parameters.description import RunDescription, UsedValue
from ..results import fields as f
from ..results.wording import STATUS_LABELS
from ..runtime.log import without_ids
from ..runtime.messages import decimals, language, tr
from ..runtime.version import VERSION
from .units import Units


class Page:
    """One self-contained HTML file."""

    def __init__(self, title: str, run: RunDescription) -> None:
        self._run, self.units = run, Units(run.units)
        self._title = escape(title)
        self._body = [f"<h1>{self._title}</h1>"]
        self._top = 1  # where the warnings go: under the title and the verdict

    def heading(self, text: str) -> None:
        self._body.append(f"<h2>{escape(text)}</h2>")

    def paragraph(self, text: str) -> None:
        self._body.append(f"<p>{escape(self._sentence(text))}</p>")

    def items(self, texts: Iterable[str]) -> None:
        if items := "".join(f"<li>{escape(self._sentence(text))}</li>" for text in texts):
            self._body.append(f"<ul>{items}</ul>")

    def verdict(self, status: Any) -> None:
        """How many rows need attention, and why."""
        counts = np.bincount(status, minlength=len(Status))
        flagged = len(status) - counts[Status.OK]
        text = tr("Nothing needs attention.")
        if flagged:
            kinds = [
                f"{tr(STATUS_LABELS[s]).lower()}: {counts[s]}"
                for s in reversed(Status)
                if s and counts[s]
            ]
            text = tr("{flagged} of {count} need attention", flagged=flagged, count=len(status))
            text += f" ({', '.join(kinds)})."
        self.banner(text, is_bad=bool(flagged))

    def banner(self, text: str, is_bad: bool) -> None:
        text = escape(self._sentence(text))
        self._body.append(f'<p class="verdict{" bad" * is_bad}">{text}</p>')
        self._top = len(self._body)

    def table(
        self,
        header: Sequence[str],
        rows: Iterable[Sequence[str]],
        numeric: Collection[int] = (),
        notes: Iterable[str | None] = (),
    ) -> None:
        """A row's note goes under it, across the table."""

        def line(tag: str, cells: Sequence[str]) -> str:
            kinds = (' class="number"' * (i in numeric) for i in range(len(cells)))
            cells = [
                decimals(c) if i in numeric and tag == "td" else c for i, c in enumerate(cells)
            ]
            return "".join(f"<{tag}{kind}>{escape(c)}</{tag}>" for c, kind in zip(cells, kinds))

        body = []
        for row, note in zip_longest(rows, notes):
            note = escape(self._sentence(note or ""))
            under = f'<tr><td class="note" colspan="{len(header)}">{note}</td></tr>'
            body.append(f"<tbody><tr>{line('td', row or ())}</tr>{under if note else ''}</tbody>\n")
        head = f"<thead><tr>{line('th', header)}</tr></thead>"
        self._body.append(f"<table>{head}{''.join(body)}</table>")

    def fields(
        self, table: f.Table, rows: Iterable[int] | None = None, labels: Sequence[str] = ()
    ) -> None:
        """Some rows of a result table, each after its label if there are labels."""

        def cell(field: f.ResultField, row: int) -> str:
            value = table[field][row]
            if field == f.STATUS:
                return tr(STATUS_LABELS[Status[value.upper()]])
            return self.units.text(field, value)

        chosen = list(range(len(next(iter(table.values())))) if rows is None else rows)
        columns = [field for field in table if field != f.NOTES]
        cells = [[cell(field, row) for field in columns] for row in chosen]
        header = [self.units.alias(field) for field in columns]
        numeric = [i + bool(labels) for i, field in enumerate(columns) if field.kind is not str]
        if labels:
            header = [tr("Name"), *header]
            cells = [[label, *row] for label, row in zip(labels, cells)]
        notes = [table[f.NOTES][row] for row in chosen] if f.NOTES in table else []
        self.table(header, cells, numeric, notes)

    def left_out(self, count: int) -> None:
        if count > 0:
            self.paragraph(
                tr(
                    "{count} more are left out of this report. The result layer has them all.",
                    count=count,
                )
            )

    def figure(self, figure: Any, caption: str) -> None:
        from .plots import picture  # a page without figures needs no matplotlib

        data, text = base64.b64encode(picture(figure, "svg")).decode(), escape(caption)
        image = f'<img alt="{text}" src="data:image/svg+xml;base64,{data}">'
        self._body.append(f"<figure>{image}<figcaption>{text}</figcaption></figure>")

    def finish(self, method: Iterable[str]) -> str:
        """Add the warnings, inputs, method and version, and return the HTML."""
        if self._run.log.warnings:
            self._body, rest = self._body[: self._top], self._body[self._top :]
            self._body.append(f'<div class="warnings"><b>{escape(tr("Warnings"))}</b>')
            self.items(self._run.log.warnings)
            self._body += ["</div>", *rest]
        self.heading(tr("Inputs"))
        rows = [(used.label, self._value(used)) for used in self._run.values]
        self.table((tr("Input"), tr("Value")), rows)
        self.heading(tr("Method and assumptions"))
        self.items(method)
        self.paragraph(tr("Made with Subdrain {version}.", version=VERSION))
        style = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
        head = f'<meta charset="utf-8"><title>{self._title}</title><style>{style}</style>'
        body = "\n".join(self._body)
        html = f"<head>{head}</head><body>\n{body}\n</body>"
        return f'<!DOCTYPE html>\n<html lang="{language()}">{html}</html>\n'

    def _sentence(self, text: str) -> str:
        """Return a message in the reader's units, and with labels in place of parameter ids."""
        labelled = self._run.log.with_labels(text)
        return self.units.sentence(without_ids(labelled, self._run.parameter_ids))

    def _value(self, used: UsedValue) -> str:
        if used.metres is None:
            return self.units.sentence(used.text) if used.is_number else used.text
        length = f"{used.metres / self.units.length:.6g}"
        return f"{decimals(length)} {self.units.length_symbol}"
