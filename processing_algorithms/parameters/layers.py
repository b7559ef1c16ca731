"""Snapshots of a run's input layers, which can be read on any thread.

A project's layers belong to QGIS's main thread, where the user can edit or remove them while an
algorithm runs in the background. So a run takes what it needs of each layer before it starts, on
the main thread. A snapshot stays as the layer was at that moment.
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

# Joins and virtual layers are followed this many levels deep, as they can refer to each other.
_MAXIMUM_NESTING = 5


def _origins(layer: Any, depth: int = 0) -> list[tuple[str, str]]:
    """Return the (provider, source) of a layer, and of each layer that it joins or queries."""
    provider = layer.providerType()
    joins = layer.vectorJoins() if hasattr(layer, "vectorJoins") else []
    related = [join.joinLayer() for join in joins]
    found = []
    if provider == "virtual":
        definition = QgsVirtualLayerDefinition.fromUrl(QUrl.fromEncoded(layer.source().encode()))
        embedded = [source for source in definition.sourceLayers() if not source.isReferenced()]
        found = [(source.provider(), source.source()) for source in embedded]
        dependencies = layer.dataProvider().dependencies()
        related += [QgsProject.instance().mapLayer(used.layerId()) for used in dependencies]
    elif provider != "memory":
        found = [(provider, layer.source())]
    if depth < _MAXIMUM_NESTING:
        for other in related:
            if other:
                found += _origins(other, depth + 1)
    return found


class LayerSnapshot:
    """What a run knows of any input layer.

    Attributes:
        name: The layer's name in the project.
        provider: The name of its QGIS data provider, such as "ogr" or "memory".
        source: The text from which the provider opens it.
        reference: The text by which another run can find the layer.
        origins: The (provider, source) of everything that it reads. No output may replace these.
        crs: Its coordinate reference system in the project.
        has_own_crs: Whether that is also the one in its file, and not one that the user assigned.
    """

    def __init__(self, layer: Any) -> None:
        self.name: str = layer.name()
        self.provider: str = layer.providerType()
        self.source: str = layer.source()
        self.reference: str = layer.id() if self.provider == "memory" else self.source
        self.origins = _origins(layer)
        self.crs = layer.crs()
        if not layer.isSpatial():  # QGIS 3.22 says this of geometry collections, and drops the CRS.
            self.crs = layer.dataProvider().crs()
        self.has_own_crs: bool = self.crs == layer.dataProvider().crs()


class RasterSnapshot(LayerSnapshot):
    """A raster layer, of which only the first band is used.

    Attributes:
        cells: A copy of the layer's data provider, from which the cells are read.
        holes: The ranges of values that the user has declared as no data in the layer's properties.
        uses_own_holes: False if the user has switched off the no-data value of the file.
        cell_size: The width and the height of a cell, in the units of the raster's CRS.
    """

    def __init__(self, layer: Any) -> None:
        super().__init__(layer)
        provider = layer.dataProvider()
        self.cells = provider.clone()
        self.holes = provider.userNoDataValues(1)
        self.uses_own_holes: bool = provider.useSourceNoDataValue(
            1
        ) or not provider.sourceHasNoDataValue(1)
        self.cell_size = (layer.rasterUnitsPerPixelX(), layer.rasterUnitsPerPixelY())


class VectorSnapshot(LayerSnapshot):
    """The features of a vector layer that the run was asked to use.

    Attributes:
        fields: The layer's attribute fields.
        wkb_type: Its type of geometry.
        count: The number of features that were asked for.
        layer_count: The number of features that the layer shows.
        storage: The name of its file format.
        is_modified: Whether it has unsaved edits.
        encoding: The code page in which its text is read.
        has_own_fields: Whether all fields are in its file, and none is joined or calculated.
        is_cut: Whether the run takes only a part of it, by selection, limit or expression.
        is_filtered: Whether the layer itself has a filter, which hides some features.
        unfiltered: A source of all its features, whatever is selected or filtered.
    """

    def __init__(self, layer: Any, source: Any, asked: Any) -> None:
        """`source` is Processing's feature source, and `asked` the raw value of the parameter."""
        super().__init__(layer)
        self.fields = layer.fields()
        self.wkb_type = layer.wkbType()
        self.count = source.featureCount()
        self.layer_count = layer.featureCount()
        self.storage = layer.storageType()
        self.is_modified = layer.isModified()
        self.encoding = layer.dataProvider().encoding()
        self.has_own_fields = all(
            self.fields.fieldOrigin(index) == QgsFields.FieldOrigin.OriginProvider
            for index in range(len(self.fields))
        )
        self._selection = source if getattr(asked, "selectedFeaturesOnly", False) else None
        self._limit = getattr(asked, "featureLimit", -1)
        self._expression = getattr(asked, "filterExpression", "")
        self.is_cut = bool(self._selection is not None or self._limit >= 0 or self._expression)
        self.is_filtered = bool(layer.subsetString())
        self._shown = QgsVectorLayerFeatureSource(layer)
        self.unfiltered = self._shown
        if self.is_filtered:
            self._clone = layer.clone()  # It must live as long as the source that is made of it.
            self._clone.setSubsetString("")
            self.unfiltered = QgsVectorLayerFeatureSource(self._clone)

    def features(self) -> Iterator[Any]:
        """Return the features that were asked for.

        QGIS is told not to check their geometry. A faulty one is explained in that feature's notes
        later, and must not stop the run.
        """
        request = QgsFeatureRequest()
        if self._selection is not None:  # QGIS has copied the selection already.
            unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
            return iter(self._selection.getFeatures(request, unchecked))
        if self._expression:
            request.setFilterExpression(self._expression)
        return iter(self._shown.getFeatures(request.setLimit(self._limit)))


def vector_layer(algorithm: Any, name: str, value: Any, context: Any) -> Any:
    """Return the whole QgsVectorLayer behind a parameter's value, or None if there is none.

    The value may stand for the layer's selected features. Call this on the main thread only.
    """
    whole = value.source if isinstance(value, QgsProcessingFeatureSourceDefinition) else value
    return algorithm.parameterAsVectorLayer({name: whole}, name, context)


class Layers:
    """The snapshots of all of a run's input layers. One that cannot be opened is left out.

    Attributes:
        vectors: The vector layers, by parameter id.
        rasters: The raster layers, by parameter id.
        project_file: The path of the open project, or empty text.
        loaded: The sources of all layers that QGIS has open, whether the run reads them or not.
    """

    def __init__(
        self, algorithm: Any, given: Sequence[Parameter], values: dict[str, Any], context: Any
    ) -> None:
        """`given` are the layer parameters that have a value, and `values` the raw values."""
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
        """Return the snapshot for a parameter id, or None if there is none."""
        return self.vectors.get(name) or self.rasters.get(name)

    def move_to(self, thread: Any) -> None:
        """Hand the rasters' providers to a QThread, or to no thread if `thread` is None.

        Qt lets a thread give up its own objects, and take those that have no thread. So the main
        thread calls this with None, and the run's thread then calls it with itself.
        """
        for raster in self.rasters.values():
            raster.cells.moveToThread(thread)

    def release(self) -> None:
        """Close the layers' files now, and not whenever Python next collects its garbage."""
        self.vectors.clear()
        self.rasters.clear()
