"""Writing results onto the input layer itself: all or nothing."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import QgsFeatureRequest, QgsField, QgsVectorDataProvider, QgsVectorLayer

from ..compat import is_empty, new_field
from ..messages import CancelledError, InputError, tr
from ..parameters.inputs import Inputs
from ..results.fields import Field, Table
from ..styles.attributes import describe_fields


def check_writable(layer: Any) -> None:
    able = QgsVectorDataProvider.Capability
    needed = (able.AddAttributes, able.ChangeAttributeValues)
    if not (
        isinstance(layer, QgsVectorLayer)
        and not layer.readOnly()
        and all(layer.dataProvider().capabilities() & ability for ability in needed)
    ):
        raise _failure(tr("the layer is read-only"))


def _failure(reason: str) -> InputError:
    text = tr(
        "the results cannot be written back: {reason}. The layer is unchanged. "
        'Use "Assess a drainage network", which writes a new layer.',
        reason=reason.rstrip("."),
    )
    return InputError("INPUT", text)


def _holds(existing: Any, field: Field) -> bool:
    """Whether a field of the layer can take these values without loss."""
    wanted = field.define().type()
    return bool(existing.type() == wanted or field.kind is int and existing.isNumeric())


def _fitted(cells: list[Any], width: int) -> list[Any]:
    """Text cut to a field's width in bytes, as a Shapefile needs."""
    return [
        cell.encode()[: width - 3].decode(errors="ignore") + "..."
        if cell and 3 < width < len(cell.encode())
        else cell
        for cell in cells
    ]


def _edit(inputs: Inputs, layer: Any, ids: list[int], table: Table) -> dict[str, list[Any]]:
    """Make the changes in the layer's edit buffer, and return the cells by field name."""
    columns = {}
    for field, values in table.items():
        index = layer.fields().lookupField(field.name)
        if index >= 0 and not _holds(layer.fields().at(index), field):
            if not layer.deleteAttribute(index):
                raise _failure(tr("the field {field} was refused", field=field.name))
            index = -1
        # Without its alias, which would make the commit take the saved field for another.
        definition = new_field(field.name, field.kind) if index < 0 else layer.fields().at(index)
        if index < 0 and field.kind is str and "Shapefile" in layer.storageType():
            definition.setLength(254)
        if index < 0 and not layer.addAttribute(definition):
            raise _failure(tr("the field {field} was refused", field=field.name))
        cells = field.cells(values)
        columns[field.name] = _fitted(cells, definition.length()) if field.kind is str else cells
    indexes = [layer.fields().lookupField(name) for name in columns]
    for done, (feature, row) in enumerate(zip(ids, zip(*columns.values()))):
        if done % 200 == 0:
            inputs.tick(0.8 + 0.2 * done / len(ids))
        old = layer.getFeature(feature).attributes()
        changes = {i: new for i, new in zip(indexes, row) if not _same(old[i], new, 0)}
        if changes and not layer.changeAttributeValues(
            feature, changes, {i: old[i] for i in changes}
        ):
            raise _failure(tr("a feature was refused"))
    inputs.tick(1)
    return columns


def _same(stored: Any, wanted: Any, tolerance: float) -> bool:
    if is_empty(stored) or is_empty(wanted):
        return is_empty(stored) and is_empty(wanted)
    if isinstance(wanted, str):  # a legacy code page may lack some of its letters
        return bool(stored == wanted or tolerance and not wanted.isascii())
    return math.isclose(stored, wanted, rel_tol=tolerance, abs_tol=tolerance)


def _stored(layer: Any, names: list[str]) -> tuple[list[Any], dict[int, list[Any]]]:
    """Those of these fields that the data source has, and their cells by feature id."""
    provider = layer.dataProvider()
    indexes = [i for name in names if (i := provider.fields().lookupField(name)) >= 0]
    request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry)
    rows = ((f.id(), f.attributes()) for f in provider.getFeatures(request)) if indexes else ()
    cells = {feature: [row[i] for i in indexes] for feature, row in rows}
    return [QgsField(provider.fields().at(i)) for i in indexes], cells


def _restore(layer: Any, names: list[str], fields: list[Any], cells: dict[int, list[Any]]) -> None:
    """Undo a commit that got part of the way: QGIS saves new fields before their values."""
    provider, before = (
        layer.dataProvider(),
        {field.name().lower(): field.type() for field in fields},
    )
    added = [
        index
        for index, field in enumerate(provider.fields())
        if field.name().lower() in names and before.get(field.name().lower()) != field.type()
    ]
    if added:
        provider.deleteAttributes(added)
    provider.addAttributes([f for f in fields if provider.fields().lookupField(f.name()) < 0])
    indexes = [provider.fields().lookupField(field.name()) for field in fields]
    now = _stored(layer, names)[1]
    provider.changeAttributeValues(
        {key: dict(zip(indexes, row)) for key, row in cells.items() if now.get(key) != row}
    )
    layer.updateFields()


def write_back(inputs: Inputs, layer: Any, ids: list[int], table: Table) -> None:
    """One undo step on a layer that is being edited; otherwise saved, and read back to be sure."""
    saves, names = not layer.isEditable(), [field.name for field in table]
    before = _stored(layer, names) if saves else ([], {})
    if saves and not layer.startEditing():
        raise _failure(tr("the layer is read-only"))
    layer.beginEditCommand(tr("Subdrain results"))
    try:
        columns = _edit(inputs, layer, ids, table)
    except (InputError, CancelledError, MemoryError):
        layer.destroyEditCommand()
        if saves:
            layer.rollBack()
        raise
    layer.endEditCommand()
    if saves:
        problem = (
            "" if layer.commitChanges() else " ".join(" ".join(layer.commitErrors()).split())[:300]
        )
        fields, stored = _stored(layer, names)
        if not problem and not (
            len(fields) == len(names)
            and all(
                _same(cell, wanted, 1e-3)
                for feature, row in zip(ids, zip(*columns.values()))
                for cell, wanted in zip(stored.get(feature, row), row)
            )
        ):
            problem = tr("the data source did not keep the values")
        if problem:
            layer.rollBack()
            _restore(layer, names, *before)
            raise _failure(problem)
    describe_fields(layer)
    layer.triggerRepaint()
