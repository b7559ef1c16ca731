"""The builder of the HTML page that every report is written on.

A report makes a `Page`, adds headings, paragraphs, tables and figures in reading order, and calls
`finish`. The style sheet and the images are embedded, so the file needs nothing else.

All text is escaped here and nowhere else, so callers pass plain text. Sentences are also converted
to the reader's units, and name parameters by their labels rather than their ids.
"""

from __future__ import annotations

import base64
from collections.abc import Collection, Iterable, Sequence
from html import escape
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np

from ...hydraulics.findings import Status
from ...hydraulics.numerics.arrays import Ints
from ..parameters.description import RunDescription, UsedValue
from ..parameters.display import Units
from ..results import fields
from ..results.defects import Defects
from ..results.wording import STATUS_LABELS
from ..runtime.log import without_ids
from ..runtime.messages import decimals, language, tr
from ..runtime.version import VERSION

_MAXIMUM_DEFECTS_OF_A_KIND = 100


class Page:
    """One self-contained HTML file, which is built from the top down.

    Attributes:
        units: The units in which the page gives lengths and diameters.
    """

    def __init__(self, title: str, run: RunDescription) -> None:
        """Start a page with this title. `run` supplies the units, the inputs and the warnings."""
        self.units = Units(run.units)
        self._run = run
        self._title = escape(title)
        self._body = [f"<h1>{self._title}</h1>"]
        self._warnings_position = 1  # in `_body`: under the title, and under a banner if any
        self._told: set[str] = set()  # the warnings that the page shows in another place

    def condemn(self, defects: Defects) -> None:
        """Mark every printed page as not for construction, and list the defects, if any."""
        if not defects:
            return
        self.banner(defects.verdict(), is_bad=True)
        stamp = escape(defects.verdict())
        self._body.append(f'<div class="stamp" aria-hidden="true">{stamp}</div>')
        messages = [defect.message for defect in defects.listed(_MAXIMUM_DEFECTS_OF_A_KIND)]
        self._body.append(f'<div class="defects">{self._list_html(messages)}</div>')
        if len(defects) > len(messages):
            self.paragraph(
                tr("There are {count} more defects.", count=len(defects) - len(messages))
            )
        self._told |= {self._run.log.as_shown(text) for text in defects.warnings()}
        self._warnings_position = len(self._body)

    def heading(self, text: str) -> None:
        """Add the heading of a section."""
        self._body.append(f"<h2>{escape(text)}</h2>")

    def paragraph(self, text: str) -> None:
        """Add a paragraph."""
        self._body.append(f"<p>{self._sentence_html(text)}</p>")

    def bullet_list(self, texts: Iterable[str]) -> None:
        """Add a bulleted list, unless it would be empty."""
        html = self._list_html(texts)
        if html:
            self._body.append(html)

    def verdict(self, status: Ints) -> None:
        """Add a banner that says how many rows need attention and why, given each `Status`."""
        counts = np.bincount(status, minlength=len(Status))
        flagged = len(status) - counts[Status.OK]
        if not flagged:
            self.banner(tr("Nothing needs attention."), is_bad=False)
            return

        tallies = []
        for each in reversed(Status):
            if each != Status.OK and counts[each]:
                tallies.append(f"{tr(STATUS_LABELS[each]).lower()}: {counts[each]}")
        text = tr("{flagged} of {count} lines need attention", flagged=flagged, count=len(status))
        self.banner(f"{text} ({', '.join(tallies)}).", is_bad=True)

    def banner(self, text: str, is_bad: bool) -> None:
        """Add the report's conclusion in a coloured box. The run's warnings will follow it."""
        css_class = "verdict bad" if is_bad else "verdict"
        self._body.append(f'<p class="{css_class}">{self._sentence_html(text)}</p>')
        self._warnings_position = len(self._body)

    def table(
        self,
        header: Sequence[str],
        rows: Iterable[Sequence[str]],
        numeric_columns: Collection[int] = (),
        notes: Iterable[str | None] = (),
    ) -> None:
        """Add a table of texts.

        Args:
            header: The title of each column.
            rows: The cells of each row.
            numeric_columns: The indices of the columns that hold numbers. These are aligned to
                the right, and get the language's decimal mark.
            notes: A note for each row, or None. It goes under its row, across the whole table.
        """
        body = []
        for row, note in zip_longest(rows, notes):
            cells = [
                decimals(cell) if column in numeric_columns else cell
                for column, cell in enumerate(row or ())
            ]
            html = _row_html("td", cells, numeric_columns)
            if note:
                note_html = self._sentence_html(note)
                html += f'<tr><td class="note" colspan="{len(header)}">{note_html}</td></tr>'
            # Each row has a tbody of its own, so that a page break cannot part it from its note.
            body.append(f"<tbody>{html}</tbody>\n")
        head = _row_html("th", header, numeric_columns)
        self._body.append(f"<table><thead>{head}</thead>{''.join(body)}</table>")

    def result_table(
        self, table: fields.Table, rows: Iterable[int] | None = None, labels: Sequence[str] = ()
    ) -> None:
        """Add some rows of a result table, in the reader's units.

        Args:
            table: A column of SI values for each field. Notes go under their rows.
            rows: The rows to show, in order. By default, all are shown.
            labels: A name for each row that is shown, to go in a first column.
        """
        if rows is None:
            first_column = next(iter(table.values()))
            rows = range(len(first_column))
        rows = list(rows)
        columns = [field for field in table if field != fields.NOTES]

        header = [self.units.field_label(field) for field in columns]
        is_numeric = [field.kind is not str for field in columns]
        cells = []
        for row in rows:
            cells.append([self._cell_text(field, table[field][row]) for field in columns])
        if labels:
            header = [tr("Name"), *header]
            is_numeric = [False, *is_numeric]
            cells = [[label, *row_cells] for label, row_cells in zip(labels, cells)]

        notes = [table[fields.NOTES][row] for row in rows] if fields.NOTES in table else []
        self.table(header, cells, np.flatnonzero(is_numeric).tolist(), notes)

    def mention_omitted(self, count: int) -> None:
        """Say that `count` further items are not shown, unless `count` is zero or negative."""
        if count > 0:
            text = tr(
                "{count} more are left out of this report. The result layer has them all.",
                count=count,
            )
            self.paragraph(text)

    def figure(self, figure: Any, caption: str) -> None:
        """Add a matplotlib figure as an embedded SVG image, with a caption."""
        from .plots import picture  # A page without figures needs no matplotlib.

        data = base64.b64encode(picture(figure, "svg")).decode()
        caption_html = escape(caption)
        image = f'<img alt="{caption_html}" src="data:image/svg+xml;base64,{data}">'
        self._body.append(f"<figure>{image}<figcaption>{caption_html}</figcaption></figure>")

    def finish(self, method: Iterable[str]) -> str:
        """Add the run's warnings, its inputs, the method and the version, and return the HTML.

        Args:
            method: The sentences that describe the method and its assumptions.
        """
        self._insert_warnings()
        self.heading(tr("Inputs"))
        rows = [(used.label, self._input_text(used)) for used in self._run.values]
        self.table((tr("Input"), tr("Value")), rows)
        self.heading(tr("Method and assumptions"))
        self.bullet_list(method)
        self.paragraph(tr("Made with Subdrain {version}.", version=VERSION))

        style = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
        head = f'<meta charset="utf-8"><title>{self._title}</title><style>{style}</style>'
        body = "\n".join(self._body)
        html = f"<head>{head}</head><body>\n{body}\n</body>"
        return f'<!DOCTYPE html>\n<html lang="{language()}">{html}</html>\n'

    def _insert_warnings(self) -> None:
        """Insert a box with the run's warnings near the top of the page, if there are any."""
        warnings = [text for text in self._run.log.warnings if text not in self._told]
        if not warnings:
            return
        title = escape(tr("Warnings"))
        box = f'<div class="warnings"><b>{title}</b>\n{self._list_html(warnings)}\n</div>'
        self._body.insert(self._warnings_position, box)

    def _list_html(self, texts: Iterable[str]) -> str:
        """Return sentences as a bulleted list, or empty text if there are none."""
        items = "".join(f"<li>{self._sentence_html(text)}</li>" for text in texts)
        return f"<ul>{items}</ul>" if items else ""

    def _sentence_html(self, text: str) -> str:
        """Return a message as HTML, in the reader's units and with labels in place of ids."""
        labelled = self._run.log.with_labels(text)
        plain = without_ids(labelled, self._run.parameter_ids)
        return escape(self.units.convert_sentence(plain))

    def _cell_text(self, field: fields.ResultField, value: Any) -> str:
        """Return one value of a result table. A status word is replaced by its translated label."""
        if field == fields.STATUS:
            return tr(STATUS_LABELS[Status[value.upper()]])
        return self.units.text(field, value)

    def _input_text(self, used: UsedValue) -> str:
        """Return the value of a parameter, in the reader's units if it is a number."""
        if used.metres is not None:
            length = f"{used.metres / self.units.length:.6g}"
            return f"{decimals(length)} {self.units.length_symbol}"
        if used.is_number:
            return self.units.convert_sentence(used.text)
        return used.text


def _row_html(tag: str, cells: Sequence[str], numeric_columns: Collection[int]) -> str:
    """Return one row of a table. `tag` is "th" for the header, and "td" for the other rows."""
    parts = []
    for column, cell in enumerate(cells):
        attribute = ' class="number"' if column in numeric_columns else ""
        parts.append(f"<{tag}{attribute}>{escape(cell)}</{tag}>")
    return f"<tr>{''.join(parts)}</tr>"
