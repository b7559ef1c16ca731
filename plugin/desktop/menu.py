"""The menu and the toolbar. The panel is made when it is first needed."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsApplication, QgsProject, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtWidgets import QAction

from ...processing_algorithms.runtime.messages import tr
from . import example
from .workbench import Workbench, open_manual

MENU = "&Subdrain"


class Desktop:
    def __init__(self, iface: Any, icon: Any) -> None:
        self._iface = iface
        self.bench: Workbench | None = None
        self._toolbar = iface.addToolBar("Subdrain")
        self._toolbar.setObjectName("SubdrainToolbar")
        self._actions: list[Any] = []
        theme = QgsApplication.getThemeIcon
        self._add(tr("Show the panel"), icon, self._show, in_toolbar=True)
        self._add(
            tr("Recalculate"), theme("/mActionRefresh.svg"), self._recalculate, in_toolbar=True
        )
        self._outlet_action = self._add(
            tr("Set an outlet"),
            theme("/mActionCapturePoint.svg"),
            self._pick_outlet,
            in_toolbar=True,
        )
        self._outlet_action.setCheckable(True)
        self._add(tr("Long section from the selected drain"), icon, self._section)
        self._add(
            tr("Load the example farm"),
            icon,
            lambda: example.show(self._show(), example.load_example()),
        )
        self._add(tr("Lay out the example farm"), icon, self._lay_out_example)
        self._add(tr("Manual"), theme("/mActionHelpContents.svg"), open_manual)
        iface.projectRead.connect(self._resume)

    def _add(
        self, text: str, icon: Any, run: Callable[[], object], in_toolbar: bool = False
    ) -> Any:
        action = QAction(icon, text, self._iface.mainWindow())
        action.triggered.connect(lambda _checked: run())
        self._iface.addPluginToMenu(MENU, action)
        if in_toolbar:
            self._toolbar.addAction(action)
        self._actions.append(action)
        return action

    def _show(self) -> Workbench:
        if self.bench is None:
            self.bench = Workbench(self._iface)
            self.bench.tool.setAction(self._outlet_action)
        self.bench.panel.setUserVisible(True)
        return self.bench

    def _resume(self) -> None:
        """A project that was saved with the panel at work brings it back."""
        if QgsProject.instance().readEntry("subdrain", "choices")[0]:
            self._show()

    def _recalculate(self) -> None:
        self._show().recalculate()

    def _pick_outlet(self) -> None:
        self._iface.mapCanvas().setMapTool(self._show().tool)
        self._outlet_action.setChecked(True)

    def _section(self) -> None:
        bench, layer = self._show(), self._iface.activeLayer()
        if (
            isinstance(layer, QgsVectorLayer)
            and layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry
        ):
            bench.use(layer)

    def _lay_out_example(self) -> None:
        bench = self._show()
        example.show(bench, example.load_boundary())
        bench.steps.open("layoutfield")

    def close(self) -> None:
        self._iface.projectRead.disconnect(self._resume)
        if self.bench is not None:
            self.bench.close()
        for action in self._actions:
            self._iface.removePluginMenu(MENU, action)
            action.deleteLater()
        self._toolbar.deleteLater()
