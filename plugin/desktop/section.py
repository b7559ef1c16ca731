"""The menu entry that draws a long section from the selected drain down to its outlet."""

from __future__ import annotations

import importlib.util
import json
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    Qgis,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QPixmap
from qgis.PyQt.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QLabel,
    QVBoxLayout,
)

from ...hydraulics.findings import SpacingUnknownError
from ...hydraulics.network.assessment import Assessment
from ...hydraulics.network.sections import farthest_segments, long_section
from ...processing_algorithms.assess import Assess
from ...processing_algorithms.messages import tr
from ...processing_algorithms.parameters.inputs import Inputs
from ...processing_algorithms.reading.catalogues import read_catalogue
from ...processing_algorithms.reading.layout import read_layout
from ...processing_algorithms.results.outcome import Outcome
from ...processing_algorithms.styles.loading import REMEMBERED


def draw_section(layer: Any) -> bytes:
    """A PNG of the section. The layer is assessed afresh, so that it shows any edits since."""
    if not (isinstance(layer, QgsVectorLayer) and layer.customProperty(REMEMBERED)):
        raise QgsProcessingException(
            tr("Assess the drains first, and make the result the active layer.")
        )
    if layer.selectedFeatureCount() != 1:
        raise QgsProcessingException(tr("Select one drain."))
    if importlib.util.find_spec("matplotlib") is None:
        raise QgsProcessingException(tr("Plots need matplotlib. Install python3-matplotlib."))
    from ...processing_algorithms.report.drawings import section_figure
    from ...processing_algorithms.report.plots import picture

    context, values = QgsProcessingContext(), json.loads(layer.customProperty(REMEMBERED))
    context.setProject(QgsProject.instance())
    inputs = Inputs(Assess().create(), values | {"INPUT": layer}, context, QgsProcessingFeedback())
    layout = read_layout(inputs)
    outcome = Outcome(layout, Assessment(layout.site()), read_catalogue(inputs))
    ids = [feature.id() for feature in outcome.layout.features.features]
    row, assessment = ids.index(layer.selectedFeatureIds()[0]), outcome.assessment
    own = outcome.rows.verdicts.row == row
    if not own.any() or np.isnan(outcome.results.length[row]):
        raise QgsProcessingException(
            tr("This drain was skipped. {reason}", reason=" ".join(outcome.notes.of(row)))
        )
    top = farthest_segments(assessment, own.astype(int))[-1]
    return picture(section_figure(outcome, long_section(assessment, top)), "png", dpi=105)


def show_section(iface: Any) -> Any:
    """Show the section in a window, or say what is needed for one."""
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        image = draw_section(iface.activeLayer())
    except (QgsProcessingException, SpacingUnknownError) as error:
        iface.messageBar().pushMessage(
            "Subdrain", escape(str(error)), Qgis.MessageLevel.Warning, 10
        )
        return None
    finally:
        QApplication.restoreOverrideCursor()
    dialog, label, pixels = QDialog(iface.mainWindow()), QLabel(), QPixmap()
    pixels.loadFromData(image)
    label.setPixmap(pixels)

    def save() -> None:
        path = QFileDialog.getSaveFileName(dialog, "", "", "PNG (*.png)")[0]
        if path and not pixels.save(str(Path(path).with_suffix(".png"))):
            iface.messageBar().pushWarning("Subdrain", tr("The picture could not be saved there."))

    kinds = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(kinds.Save | kinds.Close)
    buttons.accepted.connect(save)
    buttons.rejected.connect(dialog.close)
    column = QVBoxLayout(dialog)
    column.addWidget(label)
    column.addWidget(buttons)
    dialog.setWindowTitle(tr("Long section"))
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.show()
    return dialog
