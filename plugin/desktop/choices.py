"""What the user has chosen once, and how it fills in each dialog.

Format 1 is JSON in the project's entry subdrain/choices: `format`, and `values` by parameter, in
which a layer is its id. `outlets` are the points that were set on the map, in the drains' CRS.
"""

from __future__ import annotations

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer

from ...processing_algorithms.parameters import kinds
from ...processing_algorithms.parameters import shared as p
from ...processing_algorithms.parameters.designing import FIELDS
from ...processing_algorithms.reading.datasets import on_disk
from ...processing_algorithms.runtime.credentials import values_without_secrets, without_secrets
from ...processing_algorithms.runtime.messages import decimals, tr
from ...processing_algorithms.styles.loading import REMEMBERED

WATER = (p.DRAINAGE_RATE.name, p.GROUNDWATER_DEPTH.name, p.GROUNDWATER.name)
KEPT: dict[str, kinds.Parameter] = {one.name: one for one in (*p.ASSESSMENT, FIELDS)}
# A design knows these, and would warn if they were given again.
_DESIGNED = ("DIAMETER", "ROUGHNESS", "INVERT_", "Z_TOLERANCE", "PERFORATED", "DIRECTION")
_ENTRY = "subdrain", "choices"


def is_layer(name: str) -> bool:
    return isinstance(KEPT[name], (kinds.Source, kinds.Raster))


def _means_the_same(algorithm: Any, parameter: kinds.Parameter) -> bool:
    """The water table's own GROUNDWATER is at the edge, and a layout's fields are its polygons'."""
    if parameter.name not in KEPT:
        return False
    if parameter.name.startswith("GROUNDWATER"):
        return algorithm.key not in ("watertable", "layoutfield")
    return getattr(parameter, "parent", None) == getattr(KEPT[parameter.name], "parent", None)


class Choices:
    def __init__(self, project: QgsProject) -> None:
        self._project = project
        self.values: dict[str, Any] = {}
        self.outlets: list[list[float]] = []
        with suppress(ValueError, KeyError, TypeError):
            stored = json.loads(project.readEntry(*_ENTRY)[0])
            self.values = {name: v for name, v in stored["values"].items() if name in KEPT}
            self.outlets = stored["outlets"]
        if not self.water:
            self.values[p.DRAINAGE_RATE.name] = 7.0

    def save(self) -> None:
        values = values_without_secrets(self.values)
        text = json.dumps({"format": 1, "values": values, "outlets": self.outlets})
        if text != self._project.readEntry(*_ENTRY)[0]:
            self._project.writeEntry(*_ENTRY, text)

    @property
    def water(self) -> str:
        """The parameter that gives the water."""
        return next((name for name in WATER if name in self.values), "")

    def layer(self, name: str) -> Any:
        return self._project.mapLayer(str(self.values.get(name) or ""))

    def set(self, name: str, value: Any) -> None:
        """None drops it. A way to give the water takes the others' place."""
        for other in WATER if name in WATER and value is not None else ():
            self.values.pop(other, None)
        if value is None:
            self.values.pop(name, None)
        else:
            self.values[name] = value

    def forget_what_a_design_knows(self) -> None:
        for name in [n for n in self.values if n.startswith(_DESIGNED) and n != "DIAMETER_UNIT"]:
            del self.values[name]

    def parameters(self) -> dict[str, Any]:
        """With layers for their ids, and without the fields of layers that are gone."""
        found = {n: self.layer(n) if is_layer(n) else v for n, v in self.values.items()}
        found = {name: value for name, value in found.items() if value is not None}
        return {n: v for n, v in found.items() if getattr(KEPT[n], "parent", n) in found}

    def for_dialog(self, algorithm: Any) -> dict[str, Any]:
        known = self.parameters()
        values = {
            one.name: known[one.name]
            for one in algorithm.declared
            if one.name in known and _means_the_same(algorithm, one)
        }
        if algorithm.key == "watertable" and p.DRAINAGE_RATE.name in known:
            values["RECHARGE"] = known[p.DRAINAGE_RATE.name]
        return values

    def learn(self, algorithm: Any, plain: dict[str, Any]) -> None:
        """Take over what a dialog ran with. `plain` are its `Inputs.plain_values`."""
        shared = [one for one in algorithm.declared if _means_the_same(algorithm, one)]
        for parameter in sorted(
            shared, key=lambda one: one.name in WATER and -WATER.index(one.name)
        ):
            if parameter.name in plain or not parameter.required:
                self._take(parameter, plain.get(parameter.name), Path())
        if not self.water:
            self.values[p.DRAINAGE_RATE.name] = 7.0

    def adopt(self, layer: Any) -> bool:
        """Take a result as the drains, with what it was made from. False if it is no result."""
        try:
            remembered = dict(json.loads(layer.customProperty(REMEMBERED)))
        except (TypeError, ValueError):
            return False
        self.values = {name: v for name, v in self.values.items() if name == FIELDS.name}
        beside = Path(layer.source().split("|")[0]).parent
        for name in sorted(remembered, key=lambda name: name in WATER and -WATER.index(name)):
            if name in KEPT and name != p.INPUT.name:
                self._take(KEPT[name], remembered[name], beside)
        self.values[p.INPUT.name] = layer.id()
        return True

    def _take(self, parameter: kinds.Parameter, value: Any, beside: Path) -> None:
        usual = getattr(parameter, "preset", getattr(parameter, "default", None))
        if value is not None and is_layer(parameter.name):
            layer = self._in_project(parameter, str(value), beside)
            value = layer.id() if layer else None
        is_usual = value == usual and not getattr(parameter, "unit", kinds.Unit.NONE).switchable
        self.set(parameter.name, None if is_usual or value == "" else value)

    def _in_project(self, parameter: kinds.Parameter, source: str, beside: Path) -> Any:
        """The layer of this id or source. A file is loaded, if need be from beside the result."""
        moved = str(beside / source.replace("\\", "/").rpartition("/")[2])
        kind = QgsRasterLayer if isinstance(parameter, kinds.Raster) else QgsVectorLayer
        for place in (source, moved):
            if (layer := self._loaded_layer(place)) is not None:
                return layer
            if on_disk(place.split("|")[0]) and (layer := kind(place, parameter.caption)).isValid():
                root = self._project.layerTreeRoot()
                root.addLayer(self._project.addMapLayer(layer, False)).setItemVisibilityChecked(
                    False
                )
                return layer
        return None

    def _loaded_layer(self, reference: str) -> Any:
        """Return the project's layer of this id or source, or None if there is none.

        A stored source has no password or token. If several different sources are alike without
        theirs, none is chosen, because it could be the wrong one.
        """
        layers = self._project.mapLayers().values()
        for layer in layers:
            if reference in (layer.id(), layer.source()):
                return layer
        public = without_secrets(reference)
        alike = [layer for layer in layers if without_secrets(layer.source()) == public]
        is_clear = len({layer.source() for layer in alike}) == 1
        return alike[0] if is_clear else None

    def others(self) -> list[str]:
        """In words, those that the panel has no place for."""
        shown = {p.INPUT.name, p.DEM.name, p.OUTLETS.name, p.DITCHES.name, FIELDS.name, *WATER}
        texts = []
        for name, value in self.parameters().items():
            parameter = KEPT[name]
            if isinstance(parameter, kinds.Choice):
                value = tr(parameter.options[int(value)])
            elif isinstance(parameter, kinds.Number):
                value = decimals(f"{value:g}") + f" {parameter.unit.symbol}" * (
                    not parameter.unit.switchable
                )
            texts += [
                f"{parameter.caption}: {value.name() if is_layer(name) else value}".strip()
            ] * (name not in shown)
        return texts
