"""The part of the panel in which the drains, the DEM, the water and the outlets are chosen."""

from __future__ import annotations

from functools import partial
from html import escape
from typing import Any

from qgis.core import QgsMapLayerProxyModel
from qgis.gui import QgsMapLayerComboBox
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QLabel,
    QSizePolicy,
    QStackedWidget,
    QWidget,
)

from ...processing_algorithms.parameters import shared as p
from ...processing_algorithms.runtime.messages import tr
from .choices import WATER, Choices

_FILTERS = QgsMapLayerProxyModel.Filter
_LAYERS = (
    (p.INPUT, _FILTERS.LineLayer),
    (p.DEM, _FILTERS.RasterLayer),
    (p.GROUNDWATER, _FILTERS.RasterLayer),
    (p.OUTLETS, _FILTERS.PointLayer),
    (p.DITCHES, _FILTERS.LineLayer | _FILTERS.PolygonLayer),
)
_NUMBERS = ((p.DRAINAGE_RATE, 7.0), (p.GROUNDWATER_DEPTH, 0.5))


class InputsForm(QWidget):
    chosen = pyqtSignal(str, object)  # a parameter's name, and a layer's id, a number or None

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, Any] = {}
        for parameter, kind in _LAYERS:
            box = self.boxes[parameter.name] = QgsMapLayerComboBox()
            box.setFilters(kind)
            box.setAllowEmptyLayer(True)
            box.setCurrentIndex(0)
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.setMinimumContentsLength(10)
            # Only the user's own choice counts: a box also moves on when its layer is removed.
            box.activated.connect(partial(self._tell, parameter.name))
        for number, usual in _NUMBERS:
            box = self.boxes[number.name] = QDoubleSpinBox()
            box.setRange(number.low, number.high)
            box.setSingleStep(usual / 7 if usual > 1 else 0.1)
            box.setValue(usual)
            box.setKeyboardTracking(False)
            box.valueChanged.connect(partial(self._tell, number.name))

        self.water_kind, self._water = QComboBox(), QStackedWidget()
        self.water_kind.addItems([tr("Rate"), tr("Water depth"), tr("Water table")])
        self.water_kind.activated.connect(lambda index: self._tell(WATER[index]))
        self._water.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        for name in WATER:
            self._water.addWidget(self.boxes[name])
        self.others = QLabel()
        self.others.setTextFormat(Qt.TextFormat.PlainText)
        self.others.setWordWrap(True)
        self.others.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.others.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(3)
        for parameter, _ in _LAYERS:
            if parameter == p.GROUNDWATER:
                form.addRow(self.water_kind, self._water)
            else:
                form.addRow(parameter.caption, self.boxes[parameter.name])
        form.addRow(self.others)

    def _tell(self, name: str, *_signalled: object) -> None:
        box = self.boxes[name]
        if isinstance(box, QDoubleSpinBox):
            self.chosen.emit(name, box.value())
        elif (layer := box.currentLayer()) is not None:
            self.chosen.emit(name, layer.id())
        else:  # a water table that is still to be chosen stays the way to give the water
            self.chosen.emit(name, "" if name in WATER else None)

    def display(self, choices: Choices, hidden: list[Any]) -> None:
        self.blockSignals(True)
        for parameter, _ in _LAYERS:
            box = self.boxes[parameter.name]
            box.setExceptedLayerList(hidden)
            box.setLayer(choices.layer(parameter.name))
        for number, _ in _NUMBERS:
            box = self.boxes[number.name]
            box.setValue(choices.values.get(number.name, box.value()))
            in_feet = number.unit.switchable and choices.values.get(p.HEIGHT_UNIT.name) == 1
            box.setSuffix(f" {tr('ft') if in_feet else number.unit.symbol}")
        for widget in (self.water_kind, self._water):
            widget.setCurrentIndex(WATER.index(choices.water or WATER[0]))
        others = "; ".join(choices.others())
        self.others.setText(
            others or tr("All else is at its default. A step's dialog can change that.")
        )
        self.others.setToolTip(escape(others))
        self.blockSignals(False)
