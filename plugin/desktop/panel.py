"""The dock panel's widgets. `workbench.py` makes them work."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor, QIcon, QPixmap
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from ...processing_algorithms.runtime.compat.libraries import MATPLOTLIB, problem_with
from ...processing_algorithms.runtime.messages import tr, translatable
from .findings import Item
from .inputs_form import InputsForm

STEPS = {
    "layoutfield": translatable("1. Lay out"),
    "checklayout": translatable("or check"),
    "design": translatable("2. Design"),
    "assess": translatable("3. Assess"),
    "watertable": translatable("4. Water table"),
    "report": translatable("5. Report"),
    "stakeout": translatable("6. Stake out"),
}


def _swatch(colour: str) -> Any:
    pixels = QPixmap(12, 12)
    pixels.fill(QColor(colour))
    return QIcon(pixels)


class Panel(QgsDockWidget):
    """From left to right: the inputs, what is wrong, and the long section, under a row of steps."""

    def __init__(self, parent: Any) -> None:
        super().__init__("Subdrain", parent)
        self.setObjectName("SubdrainPanel")
        self.form, self.problems, self.totals = InputsForm(), QListWidget(), QLabel()
        self.steps = {key: QPushButton(tr(label)) for key, label in STEPS.items()}
        self.recalculate, self.live = QPushButton(tr("Recalculate")), QCheckBox(tr("Live"))
        self.help = QPushButton(tr("Help"))
        self.live.setChecked(True)
        self.live.setToolTip(tr("Recalculate after every edit of the drains."))
        self.totals.setWordWrap(True)
        self.totals.setTextFormat(Qt.TextFormat.RichText)
        self.totals.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.problems.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.section: Any = None
        self._no_plot = problem_with(MATPLOTLIB)
        if not self._no_plot:
            from .section import SectionView

            self.section = SectionView()
        self._summary = ""
        self.setWidget(self._arranged())

    def _arranged(self) -> Any:
        bar, middle, splitter, whole = QHBoxLayout(), QWidget(), QSplitter(), QWidget()
        for button in self.steps.values():
            button.setMinimumWidth(48)  # so that the panel fits a small screen
            button.setToolTip(button.text())
            bar.addWidget(button)
        bar.addStretch()
        for widget in (self.live, self.recalculate, self.help):
            bar.addWidget(widget)
        column = QVBoxLayout(middle)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.totals)
        column.addWidget(self.problems, 1)
        no_plot = QLabel(self._no_plot)
        no_plot.setWordWrap(True)
        for stretch, widget in enumerate((self.form, middle, self.section or no_plot)):
            splitter.addWidget(widget)
            splitter.setStretchFactor(stretch, stretch)
        splitter.setSizes([290, 380, 600])
        column = QVBoxLayout(whole)
        column.setContentsMargins(4, 2, 4, 4)
        column.addLayout(bar)
        column.addWidget(splitter, 1)
        return whole

    def show_answer(self, summary: str, items: list[Item]) -> None:
        self._summary = summary
        self.problems.clear()
        swatches = {colour: _swatch(colour) for colour in {item.colour for item in items}}
        for item in items:
            entry = QListWidgetItem(swatches[item.colour], item.text)
            entry.setToolTip(f"<p>{escape(item.text)}</p>")
            self.problems.addItem(entry)
        self.show_state("")

    def show_state(self, doubt: str) -> None:
        """`doubt` says why what is shown is out of date, if it is."""
        summary = escape(self._summary)
        struck = f'<b>{escape(doubt)}</b> <s style="color: gray">{summary}</s>'
        self.totals.setText(struck if doubt else f"<b>{summary}</b>")
        self.problems.setEnabled(not doubt)
