"""The panel at work: it follows the project's layers, and shows what the calculator answers."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from html import escape
from typing import Any

from qgis.core import Qgis, QgsPointXY, QgsProject, QgsVectorLayer
from qgis.gui import QgsMapToolEmitPoint, QgsVertexMarker
from qgis.PyQt.QtCore import Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QDesktopServices

from ...processing_algorithms.runtime.manual import manual_url
from ...processing_algorithms.runtime.messages import tr
from . import outlet_tool
from .calculator import Answer, Calculator
from .choices import Choices
from .overlay import Overlay
from .panel import Panel
from .steps import Steps

_PAUSE = 20  # ms in which further edits join one run
_CLICK = 14  # pixels from a click to what it means
_EDITS = ("layerModified", "afterRollBack", "afterCommitChanges", "subsetStringChanged")
_CHANGES = ("dataChanged", "crsChanged")


def open_manual() -> None:
    QDesktopServices.openUrl(QUrl(manual_url()))


class Workbench:
    def __init__(self, iface: Any) -> None:
        self.iface, self._project, self._canvas = iface, QgsProject.instance(), iface.mapCanvas()
        self.panel, self.calculator = Panel(iface.mainWindow()), Calculator()
        self.choices, self.overlay = Choices(self._project), Overlay(self._project)
        self.steps = Steps(lambda: self.choices, self.choices_changed)
        self.tool, self._marker = QgsMapToolEmitPoint(self._canvas), QgsVertexMarker(self._canvas)
        self.answer: Answer | None = None
        self.is_current = self._is_losing_an_input = False
        self._section_of: int | None = None
        self._watched: list[tuple[Any, Callable[..., None]]] = []
        self._timer = QTimer()
        self._timer.setSingleShot(True)
        self._marker.setPenWidth(3)
        self._marker.hide()
        self._links = self._connections()
        for signal, slot in self._links:
            signal.connect(slot)
        iface.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, self.panel)
        self._project_changed()

    def _connections(self) -> list[tuple[Any, Callable[..., Any]]]:
        panel, project = self.panel, self._project
        links: list[tuple[Any, Callable[..., Any]]] = [
            (panel.form.chosen, self._choose),
            (panel.recalculate.clicked, self.recalculate),
            (panel.live.toggled, self._catch_up),
            (panel.visibilityChanged, self._catch_up),
            (panel.help.clicked, lambda: open_manual()),
            (panel.problems.itemClicked, self._go_to),
            (self._timer.timeout, self.recalculate),
            (self.calculator.answered, self._show),
            (self.tool.canvasClicked, self._set_outlet),
            (project.cleared, self._project_changed),
            (self.iface.projectRead, self._project_changed),
            (project.layersWillBeRemoved, self._before_removal),
            (project.layersRemoved, self._after_removal),
        ]
        links += [(button.clicked, partial(self._open, key)) for key, button in panel.steps.items()]
        return links + ([(panel.section.pointed, self._mark)] if panel.section else [])

    def close(self) -> None:
        self._timer.stop()
        self.calculator.close()
        self.steps.forget()
        self._watch([])
        for signal, slot in self._links:
            signal.disconnect(slot)
        self.overlay.fade()
        self._canvas.unsetMapTool(self.tool)
        self._canvas.scene().removeItem(self._marker)
        self.iface.removeDockWidget(self.panel)
        self.panel.deleteLater()

    def _open(self, step: str, *_signalled: object) -> None:
        self.steps.open(step)

    def _project_changed(self) -> None:
        self.calculator.cancel()
        self.steps.forget()
        self.choices, self.answer = Choices(self._project), None
        self.panel.show_answer("", [])
        self._follow_selection()
        if self.choices.outlets:
            outlet_tool.own_layer(self._project, self.choices)
        self._refresh()

    def _before_removal(self, ids: list[Any]) -> None:
        if any(value in ids for value in self.choices.values.values() if isinstance(value, str)):
            self.calculator.cancel()
            self._watch([])
            self._is_losing_an_input = True

    def _after_removal(self, _ids: list[str]) -> None:
        if self._is_losing_an_input:
            self._is_losing_an_input = False
            self._refresh()

    def _choose(self, name: str, value: Any) -> None:
        layer = self._project.mapLayer(value) if name == "INPUT" and value else None
        if layer is None or not self.choices.adopt(layer):
            self.choices.set(name, value)
        self.choices_changed()

    def use(self, layer: Any) -> None:
        """Work on these drains."""
        if layer is not self.choices.layer("INPUT") and not self.overlay.owns(layer):
            self._choose("INPUT", layer.id())

    def choices_changed(self) -> None:
        self.choices.save()
        self._refresh()

    def _refresh(self) -> None:
        own = [layer for layer in self._project.mapLayers().values() if self.overlay.owns(layer)]
        self.panel.form.display(self.choices, own)
        self._watch([v for v in self.choices.parameters().values() if hasattr(v, "dataChanged")])
        self._outdate()

    def _watch(self, layers: list[Any]) -> None:
        for signal, slot in self._watched:
            with suppress(RuntimeError, TypeError):  # its layer is gone
                signal.disconnect(slot)
        self._watched = [
            (getattr(layer, name), self._outdate)
            for layer in layers
            for name in _CHANGES + _EDITS * isinstance(layer, QgsVectorLayer)
        ]
        if layers and (drains := self.choices.layer("INPUT")) is not None:
            self._watched += [(drains.selectionChanged, self._follow_selection)]
        for signal, slot in self._watched:
            signal.connect(slot)

    def _outdate(self, *_signalled: object) -> None:
        self.calculator.cancel()
        if self.is_current:
            self.overlay.fade()
            if self.panel.section:
                self.panel.section.fade(True)
        self.is_current = False
        has_drains = self.choices.layer("INPUT") is not None
        self.panel.show_state(
            tr("Out of date.") if has_drains else tr("Choose the drains, or lay out a field.")
        )
        self._catch_up()

    def _catch_up(self, *_signalled: object) -> None:
        if self.panel.live.isChecked() and self.panel.isVisible() and not self.is_current:
            self._timer.start(_PAUSE)

    def recalculate(self, *_signalled: object) -> None:
        self._timer.stop()
        if "INPUT" in (parameters := self.choices.parameters()):
            self.panel.show_state(tr("Calculating…"))
            self.calculator.start(parameters)

    def _show(self, answer: Answer) -> None:
        if answer.outcome is None or answer.rows is None:
            self.panel.show_state(answer.error)
            return
        self.answer, self.is_current = answer, True
        self.overlay.show(answer.rows)
        self.panel.form.display(self.choices, [self.overlay.layer(role) for role in answer.rows])
        flagged = tr("Need attention: {count}.", count=answer.outcome.totals()["FLAGGED"])
        if answer.outcome.defects:
            flagged += " " + answer.outcome.defects.verdict()
        headline = answer.outcome.layout.log.as_shown(answer.outcome.summary()[0])
        self.panel.show_answer(f"{headline} {flagged}", answer.items)
        self._follow_selection()

    def _follow_selection(self, *_signalled: object) -> None:
        answer, drains = self.answer, self.choices.layer("INPUT")
        chosen = set(drains.selectedFeatureIds()) if drains is not None else set()
        rows = [row for row, own in enumerate(answer.ids) if own in chosen] if answer else []
        self.overlay.select(rows)
        if self.panel.section:
            shown = answer.ids[rows[0]] if answer and rows else None
            if shown is not None or self._section_of is not None:
                self.panel.section.show_drain(
                    answer and answer.outcome, rows[0] if rows else None, shown == self._section_of
                )
                self.panel.section.fade(not self.is_current)
            self._section_of = shown

    def _go_to(self, entry: Any) -> None:
        answer, drains = self.answer, self.choices.layer("INPUT")
        if answer is None or drains is None:
            return
        item = answer.items[self.panel.problems.row(entry)]
        if item.row is not None:
            drains.selectByIds([answer.ids[item.row]])
        if item.place is not None and not item.place.isNull():
            box = self._canvas.mapSettings().layerExtentToOutputExtent(
                drains, item.place.boundingBox()
            )
            if max(box.width(), box.height()):
                box.scale(1.5)
                self._canvas.setExtent(
                    box
                    if min(box.width(), box.height())
                    else box.buffered(max(box.width(), box.height()) / 20)
                )
            else:
                self._canvas.setCenter(box.center())
                self._canvas.zoomScale(min(self._canvas.scale(), 1500))
            self._canvas.refresh()
            self._canvas.flashGeometries([item.place], drains.crs())

    def _mark(self, xy: Any) -> None:
        drains = self.choices.layer("INPUT")
        self._marker.setVisible(xy is not None and drains is not None)
        if self._marker.isVisible():
            self._marker.setCenter(
                self._canvas.mapSettings().layerToMapCoordinates(drains, QgsPointXY(*xy))
            )

    def _set_outlet(self, point: Any, _button: Any) -> None:
        drains, settings = self.choices.layer("INPUT"), self._canvas.mapSettings()
        if self.answer is None or self.answer.outcome is None or drains is None:
            problem = tr("Choose the drains and recalculate first.")
        else:
            aside = QgsPointXY(point.x() + _CLICK * settings.mapUnitsPerPixel(), point.y())
            click, aside = (settings.mapToLayerCoordinates(drains, xy) for xy in (point, aside))
            problem = outlet_tool.set_outlet(
                self._project, self.choices, self.answer.outcome, click, click.distance(aside)
            )
        if problem:
            self.iface.messageBar().pushMessage(
                "Subdrain", escape(problem), Qgis.MessageLevel.Info, 5
            )
        else:
            self.choices_changed()
