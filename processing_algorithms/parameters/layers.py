"""What a run needs of its layers, taken on the thread that owns them.

A project's layers belong to QGIS's main thread, where the user can edit or remove them during a
run. What is taken here can be read on any thread, and stays as it was when the run began.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsFields,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayerFeatureSource,
    QgsVirtualLayerDefinition,
)
from qgis.PyQt.QtCore import QUrl

from .kinds import Parameter, Raster, Source


def _origins(layer: Any, depth: int = 0) -> list[tuple[str, str]]:
    """Its provider and source, and those of the layers that it is joined to or queries."""
    provider, found = layer.providerType(), []
    others = [join.joinLayer() for join in getattr(layer, "vectorJoins", list)()]
    if provider == "virtual":
        definition = QgsVirtualLayerDefinition.fromUrl(QUrl.fromEncoded(layer.source().encode()))
        embedded = [source for source in definition.sourceLayers() if not source.isReferenced()]
        found = [(source.provider(), source.source()) for source in embedded]
        project = QgsProject.instance()
        others += [project.mapLayer(used.layerId()) for used in layer.dataProvider().dependencies()]
    elif provider != "memory":
        found = [(provider, layer.source())]
    for other in filter(None, others) if depth < 5 else ():
        found += _origins(other, depth + 1)
    return found


class LayerSnapshot:
    """`reference` is the text by which another run can find the layer."""

    def __init__(self, layer: Any) -> None:
        self.name: str = layer.name()
        self.provider: str = layer.providerType()
        self.source: str = layer.source()
        self.reference: str = layer.id() if self.provider == "memory" else self.source
        self.origins, self.crs = _origins(layer), layer.crs()
        self.has_own_crs: bool = self.crs == layer.dataProvider().crs()


class RasterSnapshot(LayerSnapshot):
    """`holes` are the ranges that the user has declared as no data."""

    def __init__(self, layer: Any) -> None:
        super().__init__(layer)
        own = layer.dataProvider()
        self.cells, self.holes = own.clone(), own.userNoDataValues(1)
        self.uses_own_holes: bool = own.useSourceNoDataValue(1) or not own.sourceHasNoDataValue(1)
        self.cell_size = layer.rasterUnitsPerPixelX(), layer.rasterUnitsPerPixelY()


class VectorSnapshot(LayerSnapshot):
    """The features that were asked for, which may be a part of the layer: `is_cut` says so."""

    def __init__(self, layer: Any, source: Any, asked: Any) -> None:
        super().__init__(layer)
        self.fields, self.wkb_type, self.count = (
            layer.fields(),
            layer.wkbType(),
            source.featureCount(),
        )
        self.layer_count, self.storage = layer.featureCount(), layer.storageType()
        self.is_modified, self.encoding = layer.isModified(), layer.dataProvider().encoding()
        self.has_own_fields = all(
            self.fields.fieldOrigin(index) == QgsFields.FieldOrigin.OriginProvider
            for index in range(len(self.fields))
        )
        self._selection = source if getattr(asked, "selectedFeaturesOnly", False) else None
        self._limit = getattr(asked, "featureLimit", -1)
        self._expression = getattr(asked, "filterExpression", "")
        self.is_cut = bool(self._selection is not None or self._limit >= 0 or self._expression)
        self.is_filtered = bool(layer.subsetString())
        self._shown = self.unfiltered = QgsVectorLayerFeatureSource(layer)
        if self.is_filtered:
            self._clone = layer.clone()
            self._clone.setSubsetString("")
            self.unfiltered = QgsVectorLayerFeatureSource(self._clone)

    def features(self) -> Iterator[Any]:
        """With no check of their geometry, which is explained on its feature and stops no run."""
        request = QgsFeatureRequest()
        if self._selection is not None:  # QGIS has copied it already
            unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
            return iter(self._selection.getFeatures(request, unchecked))
        if self._expression:
            request.setFilterExpression(self._expression)
        return iter(self._shown.getFeatures(request.setLimit(self._limit)))


def vector_layer(algorithm: Any, name: str, value: Any, context: Any) -> Any:
    """The layer behind a value, which may stand for its selected features. Main thread only."""
    whole = value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value
    return algorithm.parameterAsVectorLayer({name: whole}, name, context)


class Layers:
    """The layers of these parameters, less any that cannot be opened; and what else is open."""

    def __init__(
        self, algorithm: Any, given: Sequence[Parameter], values: dict[str, Any], context: Any
    ) -> None:
        self.vectors: dict[str, VectorSnapshot] = {}
        self.rasters: dict[str, RasterSnapshot] = {}
        for parameter in given:
            name = parameter.name
            if isinstance(parameter, Source):
                layer = vector_layer(algorithm, name, values[name], context)
                source = algorithm.parameterAsSource(values, name, context)
                if layer is not None and source is not None:
                    self.vectors[name] = VectorSnapshot(layer, source, values[name])
            elif isinstance(parameter, Raster):
                layer = algorithm.parameterAsRasterLayer(values, name, context)
                if layer is not None and layer.dataProvider() is not None:
                    self.rasters[name] = RasterSnapshot(layer)
        project = context.project()
        self.project_file: str = project.fileName() if project is not None else ""
        stores = [store for store in (context.temporaryLayerStore(), project) if store is not None]
        self.loaded = {layer.source() for store in stores for layer in store.mapLayers().values()}

    def of(self, name: str) -> LayerSnapshot | None:
        return self.vectors.get(name) or self.rasters.get(name)

    def move_to(self, thread: Any) -> None:
        """Qt lets a thread give its objects up, to None, and take those that have no thread."""
        for raster in self.rasters.values():
            raster.cells.moveToThread(thread)

    def release(self) -> None:
        """Close their files now, and not whenever Python next collects its garbage."""
        self.vectors.clear()
        self.rasters.clear()
