"""The results on the map: layers of their own, so the drains' undo history is untouched."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFields,
    QgsGeometry,
    QgsMemoryProviderUtils,
    QgsProject,
    QgsWkbTypes,
)

from ...processing_algorithms.results import fields as f
from ...processing_algorithms.results.design import with_design
from ...processing_algorithms.results.outcome import Outcome
from ...processing_algorithms.runtime.messages import tr
from ...processing_algorithms.styles.choice import apply_style

_ROLE = "subdrain/overlay"
_OUT_OF_DATE = 0.3  # opacity
_LINES = QgsWkbTypes.GeometryType.LineGeometry


@dataclass(frozen=True)
class Table:
    fields: list[Any]
    features: list[Any]
    wkb_type: Any
    crs: Any


OverlayRows = dict[str, Table]  # by the role of each layer


def _table(table: f.Table, geometries: list[Any], wkb_type: Any, crs: Any) -> Table:
    features = []
    for geometry, *cells in zip(geometries, *(field.cells(v) for field, v in table.items())):
        features.append(feature := QgsFeature())
        feature.setGeometry(geometry)
        feature.setAttributes(cells)
    return Table([field.define() for field in table], features, wkb_type, crs)


def _lines_of(geometry: Any) -> Any:
    """Return only the lines of a geometry. A layer of lines would drop a row with anything else."""
    if geometry.type() == _LINES:
        return geometry
    lines = QgsGeometry(geometry)
    return lines if lines.convertGeometryCollectionToSubclass(_LINES) else QgsGeometry()


def rows_of(outcome: Outcome) -> OverlayRows:
    """Everything that can be done before the main thread takes over."""
    features, (outlets, points) = outcome.layout.features, outcome.outlets()
    table = {f.NAME: [features.label(row) for row in range(len(features))]} | with_design(outcome)
    lines = [_lines_of(feature.geometry()) for feature in features.features]
    is_line_layer = QgsWkbTypes.geometryType(features.wkb_type) == _LINES
    wkb_type = features.wkb_type if is_line_layer else QgsWkbTypes.Type.MultiLineString
    return {
        "drains": _table(table, lines, wkb_type, features.crs),
        "outlets": _table(outlets, points.geometries, points.wkb_type, features.crs),
    }


class Overlay:
    """Its layers are found by a mark, as the user or a saved project may remove or bring them."""

    def __init__(self, project: QgsProject) -> None:
        self._project, self._ids = project, list[int]()

    def layer(self, role: str = "drains") -> Any:
        layers = self._project.mapLayers().values()
        return next((one for one in layers if one.customProperty(_ROLE) == role), None)

    def show(self, rows: OverlayRows) -> None:
        for role, table in rows.items():
            layer = self.layer(role)
            names = [field.name() for field in table.fields]
            is_new = layer is None or not (
                layer.fields().names() == names
                and layer.crs() == table.crs
                and layer.wkbType() == table.wkb_type
            )
            layer = self._new_layer(role, table) if is_new else layer
            layer.dataProvider().truncate()
            added = layer.dataProvider().addFeatures(table.features)[1]
            layer.updateExtents()
            if role == "drains":
                self._ids = [feature.id() for feature in added]
            if is_new:
                apply_style(layer)
                if tr("Status") in layer.styleManager().styles():
                    layer.styleManager().setCurrentStyle(tr("Status"))
                self._project.layerTreeRoot().insertLayer(
                    0, self._project.addMapLayer(layer, False)
                )
        self.fade(False)

    def _new_layer(self, role: str, table: Table) -> Any:
        if (old := self.layer(role)) is not None:
            self._project.removeMapLayer(old)
        fields, name = (
            QgsFields(),
            tr("Subdrain: drains") if role == "drains" else tr("Subdrain: outlets"),
        )
        for field in table.fields:
            fields.append(field)
        layer = QgsMemoryProviderUtils.createMemoryLayer(name, fields, table.wkb_type, table.crs)
        layer.setCustomProperty(_ROLE, role)
        layer.setCustomProperty("skipMemoryLayersCheck", 1)  # nothing is lost with it
        layer.setReadOnly(True)
        return layer

    def fade(self, is_out_of_date: bool = True) -> None:
        for layer in [one for one in self._project.mapLayers().values() if self.owns(one)]:
            layer.setOpacity(_OUT_OF_DATE if is_out_of_date else 1.0)
            layer.triggerRepaint()

    def select(self, rows: list[int]) -> None:
        """It lies over the drains, and would hide their selection."""
        if (layer := self.layer()) is not None:
            layer.selectByIds([self._ids[row] for row in rows if row < len(self._ids)])

    def owns(self, layer: Any) -> bool:
        return bool(layer.customProperty(_ROLE))
