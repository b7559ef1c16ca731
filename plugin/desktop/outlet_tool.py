"""Setting a network's outlet by a click on the map."""

from __future__ import annotations

from typing import Any

import numpy as np
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerUtils,
    QgsWkbTypes,
)

from ...hydraulics.topology.nearby import REACH
from ...processing_algorithms.parameters.shared import OUTLETS
from ...processing_algorithms.results.outcome import Outcome
from ...processing_algorithms.runtime.messages import tr
from ...processing_algorithms.styles.markings import outlets
from .choices import Choices

_OWN = "subdrain/outlets"


def own_layer(project: QgsProject, choices: Choices) -> Any:
    """The points that were set on the map. The project keeps them, and this layer shows them."""
    layer = next((one for one in project.mapLayers().values() if one.customProperty(_OWN)), None)
    if layer is None:
        layer = QgsVectorLayer("Point?crs=EPSG:4326", tr("Outlets set on the map"), "memory")
        layer.setCustomProperty(_OWN, 1)
        layer.setCustomProperty("skipMemoryLayersCheck", 1)
        layer.setReadOnly(True)
        layer.setRenderer(outlets())
        project.layerTreeRoot().insertLayer(0, project.addMapLayer(layer, False))
    if (drains := choices.layer("INPUT")) is not None:
        layer.setCrs(drains.crs())
    features = [QgsFeature() for _ in choices.outlets]
    for feature, xy in zip(features, choices.outlets):
        feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*xy)))
    layer.dataProvider().truncate()
    layer.dataProvider().addFeatures(features)
    layer.triggerRepaint()
    return layer


def set_outlet(
    project: QgsProject, choices: Choices, outcome: Outcome, click: Any, reach: float
) -> str:
    """Make the free end that is nearest to a click its network's outlet, or say why not.

    `click` is in the drains' CRS, and `reach` is how far from it an end may be, in the same units.
    """
    site, plane = outcome.site, outcome.layout.plane
    ends = plane.leave(site.drains.lines.end_points()[site.tree.free_ends])
    distance = np.hypot(*(ends - (click.x(), click.y())).T)
    if not len(ends) or distance.min() > reach:
        return tr("Click on a free end of a drain.")
    end, layer = ends[distance.argmin()].tolist(), choices.layer(OUTLETS.name)
    network = site.line_network[site.tree.free_ends[distance.argmin()] // 2]

    def is_in_network(xy: Any, crs: Any) -> bool:
        hits = site.pieces.within(plane.enter(np.array([xy], float), crs), REACH)
        return (
            bool(len(hits.line)) and site.line_network[hits.line[hits.distance.argmin()]] == network
        )

    if layer is None or layer.customProperty(_OWN):
        choices.outlets = [xy for xy in choices.outlets if not is_in_network(xy, None)] + [end]
        choices.set(OUTLETS.name, own_layer(project, choices).id())
        return ""
    if not (layer.isEditable() or layer.startEditing()):
        return tr("The layer of outlets is read-only. Choose another, or none.")
    place = QgsGeometry.fromPointXY(
        QgsPointXY(*plane.leave(plane.enter(np.array([end])), layer.crs())[0])
    )
    if QgsWkbTypes.isMultiType(layer.wkbType()):
        place.convertToMultiType()
    drawn = [
        (row.id(), row.geometry().vertexAt(0)) for row in layer.getFeatures() if row.hasGeometry()
    ]
    earlier = [own for own, at in drawn if is_in_network((at.x(), at.y()), layer.crs())]
    layer.beginEditCommand(tr("Set an outlet"))
    if earlier:  # moved, so that it keeps its level and its other attributes
        layer.changeGeometry(earlier[0], place)
    else:
        layer.addFeature(QgsVectorLayerUtils.createFeature(layer, place))
    layer.endEditCommand()
    layer.triggerRepaint()
    return ""
