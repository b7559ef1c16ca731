"""The long section in the panel: from the selected drain down to its outlet."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from ...hydraulics.network.sections import LongSection, farthest_segments, long_section
from ...hydraulics.numerics.arrays import firsts
from ...processing_algorithms.parameters.display import Units
from ...processing_algorithms.report.figures import draw_levels, section_title
from ...processing_algorithms.report.plots import picture, prepare
from ...processing_algorithms.results import fields as f
from ...processing_algorithms.results.outcome import Outcome
from ...processing_algorithms.runtime.compat.versions import canvas_class
from ...processing_algorithms.runtime.messages import decimals, tr
from ...processing_algorithms.writing.drafts import Draft

_ZOOM = 0.8  # of the width, for a notch of the wheel
_LABEL_WIDTH = 60  # pixels that a stretch needs for its size and grade


class SectionView(QWidget):
    """The wheel zooms, dragging pans, and a double click shows all of it again."""

    pointed = pyqtSignal(object)  # a place (x, y) in the drains' CRS, or None

    def __init__(self) -> None:
        super().__init__()
        self.canvas = canvas_class()(Figure(figsize=(4, 1.5), dpi=90))
        self.canvas.setMinimumSize(260, 130)
        self.axis = self.canvas.figure.add_subplot()
        self.readout, self.save_button = QLabel(), QPushButton(tr("Save…"))
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.readout.setTextFormat(Qt.TextFormat.PlainText)
        self.save_button.clicked.connect(self._ask_where_to_save)
        foot, column = QHBoxLayout(), QVBoxLayout(self)
        foot.addWidget(self.readout, 1)
        foot.addWidget(self.save_button)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.canvas, 1)
        column.addLayout(foot)
        self._shown: tuple[Outcome, LongSection, Units] | None = None
        self._labels: list[Any] = []
        self._grabbed: float | None = None
        for event, handler in (
            ("motion_notify_event", self._move),
            ("scroll_event", self._zoom),
            ("button_press_event", self._press),
            ("figure_leave_event", lambda _event: self.pointed.emit(None)),
            ("resize_event", lambda _event: self._fit()),
        ):
            self.canvas.mpl_connect(event, handler)
        self.show_drain(None, None)

    def show_drain(self, outcome: Outcome | None, row: int | None, keep_view: bool = False) -> None:
        view = self.axis.get_xlim() if keep_view and self._shown else None
        self.axis.clear()
        self._shown, self._labels = None, []
        if outcome is None or row is None or np.isnan(outcome.results.length[row]):
            self.axis.set_axis_off()
            self.readout.setText(tr("Select a drain to see its long section."))
        else:
            top = farthest_segments(
                outcome.assessment, (outcome.rows.verdicts.row == row).astype(int)
            )[-1]
            section, units = long_section(outcome.assessment, top), Units(outcome.layout.units)
            self._shown = outcome, section, units
            prepare(self.axis)
            draw_levels(self.axis, units, section)
            self.axis.set_title(section_title(outcome, section), loc="left", size=9, y=1.0, pad=3)
            self.axis.set_xlabel(units.along(tr("Distance")), size=9, labelpad=1)
            self.axis.yaxis.label.set_size(9)
            self.axis.tick_params(labelsize=8)
            pipe = tr("Crown"), tr("Invert")
            lines = [line for line in self.axis.lines if line.get_label() not in pipe]
            self.axis.legend(
                handles=lines,
                fontsize=7,
                loc="upper right",
                ncol=3,
                frameon=False,
                borderpad=0,
                columnspacing=1,
            )
            self.readout.setText(tr("The wheel zooms, and a double click shows it all."))
            self._look_at(*(view or (0, np.inf)))
        self.save_button.setEnabled(self._shown is not None)
        self._fit()

    def fade(self, is_out_of_date: bool) -> None:
        self.axis.set_facecolor("#e4e4e4" if is_out_of_date else "white")
        self.canvas.draw_idle()

    def _fit(self) -> None:
        """Margins stay the same in pixels."""
        width, height = (
            max(side, 120) for side in self.canvas.figure.bbox.size * 90 / self.canvas.figure.dpi
        )
        self.canvas.figure.subplots_adjust(58 / width, 36 / height, 1 - 8 / width, 1 - 18 / height)
        self._label_pipes()
        self.canvas.draw_idle()

    def _look_at(self, low: float, high: float) -> None:
        if self._shown is None:
            return
        _, section, units = self._shown
        x = section.distance / units.length
        width = float(np.clip(high - low, min(5, x[-1]), x[-1]))
        low = float(np.clip(low, 0, x[-1] - width))
        near = slice(max(np.searchsorted(x, low) - 1, 0), np.searchsorted(x, low + width) + 1)
        levels = np.array(
            [section.ground, section.water, section.invert, section.level, section.crown]
        )[:, near]
        bottom, top = np.nanmin(levels) / units.length, np.nanmax(levels) / units.length
        self.axis.set(
            xlim=(low, low + width),
            ylim=(bottom - 0.3 * (top - bottom) - 0.05, top + 0.12 * (top - bottom) + 0.05),
        )

    def _label_pipes(self) -> None:
        """The size and the grade of each stretch that has room for them."""
        while self._labels:
            self._labels.pop().remove()
        if self._shown is None:
            return
        (_, section, units), (low, high) = self._shown, self.axis.get_xlim()
        x, diameter = section.distance / units.length, section.crown - section.invert
        begin = np.flatnonzero(firsts(diameter.round(4), section.slope.round(5)))
        edges = np.clip(x[np.append(begin, -1)], low, high)
        for stretch in np.flatnonzero(
            np.diff(edges) * self.axis.bbox.width / (high - low) > _LABEL_WIDTH
        ):
            node, middle = begin[stretch], edges[stretch : stretch + 2].mean()
            size = f"⌀{units.text(f.DIAMETER, diameter[node])} {units.diameter_symbol}"
            text = f"{size}\n{section.slope[node]:.2%}"
            place = middle, np.interp(middle, x, section.invert) / units.length
            self._labels.append(
                self.axis.annotate(
                    decimals(text),
                    place,
                    (0, -4),
                    textcoords="offset points",
                    ha="center",
                    va="top",
                    size=7.5,
                )
            )

    def _zoom(self, event: Any) -> None:
        if event.xdata is not None:
            limits = (
                event.xdata + (np.array(self.axis.get_xlim()) - event.xdata) * _ZOOM**event.step
            )
            self._look_at(*limits)
            self._fit()

    def _press(self, event: Any) -> None:
        self._grabbed = event.xdata
        if event.dblclick:
            self._look_at(0, np.inf)
            self._fit()

    def _move(self, event: Any) -> None:
        if event.xdata is None or self._shown is None:
            self.pointed.emit(None)
        elif event.button and self._grabbed is not None:
            self._look_at(*(np.array(self.axis.get_xlim()) + self._grabbed - event.xdata))
            self._fit()
        else:
            self._read_out(event.xdata * self._shown[2].length)

    def _read_out(self, distance: float) -> None:
        if self._shown is None:
            return
        outcome, section, units = self._shown

        def at(values: Any) -> float:
            return float(np.interp(distance, section.distance, values))

        levels = (
            (tr("Ground"), section.ground),
            (tr("Invert"), section.invert),
            (tr("Water level in the pipe"), section.level),
        )
        parts = [
            f"{name} {decimals(units.text(f.LEVEL, at(values)))} {units.length_symbol}"
            for name, values in levels
        ]
        self.readout.setText(
            "; ".join([*parts, f"{decimals(f.FLOW.text(at(section.flow)))} {f.FLOW.unit.symbol}"])
        )
        xy = outcome.site.drains.lines.point_at(section.line, section.chainage)
        self.pointed.emit(outcome.layout.plane.leave(np.array([[at(xy[:, 0]), at(xy[:, 1])]]))[0])

    def _ask_where_to_save(self) -> None:
        path, form = QFileDialog.getSaveFileName(self, "", "", "SVG (*.svg);;PDF (*.pdf)")
        if path:
            has_form = Path(path).suffix.lower() in (".svg", ".pdf")
            self.save(Path(path if has_form else f"{path}.{form[:3].lower() or 'svg'}"))

    def save(self, file: Path) -> None:
        draft = None
        try:
            draft = Draft(file)
            draft.path.write_bytes(picture(self.canvas.figure, file.suffix[1:].lower()))
            draft.check_room()
            draft.publish()
        except OSError:
            self.readout.setText(tr("The picture could not be saved there."))
        finally:
            if draft:
                draft.discard()
