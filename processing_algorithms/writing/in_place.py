"""Writing results onto the input layer itself: all or nothing."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsField,
    QgsProviderRegistry,
    QgsVectorDataProvider,
    QgsVectorLayer,
)
from qgis.PyQt import sip

from ..parameters.inputs import Inputs
from ..parameters.numbers import parse_number
from ..reading.datasets import behind_source, on_disk
from ..results.fields import ResultField, Table
from ..runtime.compat.versions import is_empty, new_field
from ..runtime.messages import CancelledError, InputError, tr
from ..styles.attributes import describe_fields
from .drafts import FAILURES, Draft, reason_of

Rows = dict[int, list[Any]]  # cells by feature id
_BLOCK = 2000  # features between two looks at Cancel


def check_writable(layer: Any) -> None:
    able = QgsVectorDataProvider.Capability
    needed = (able.AddAttributes, able.ChangeAttributeValues)
    if not (
        isinstance(layer, QgsVectorLayer)
        and not layer.readOnly()
        and all(layer.dataProvider().capabilities() & ability for ability in needed)
    ):
        raise _failure(tr("the layer is read-only"))


def _failure(reason: str, is_unchanged: bool = True) -> InputError:
    state = (
        tr("The layer is unchanged.")
        if is_unchanged
        else tr("Some of its result fields have changed.")
    )
    text = tr(
        'the results cannot be written back: {reason}. {state} Use "Assess a drainage network", '
        "which writes a new layer.",
        reason=" ".join(reason.split())[:300].rstrip("."),
        state=state,
    )
    return InputError("INPUT", text)


def _holds(existing: Any, field: ResultField) -> bool:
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


def write_back(inputs: Inputs, layer: Any, ids: list[int], table: Table) -> None:
    """One undo step on a layer that is being edited; otherwise saved."""
    path = (
        QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path")
    )
    if layer.isEditable():
        _edit(inputs, layer, ids, table)
    elif path and (file := on_disk(path)):
        _save_by_draft(inputs, layer, path, file, ids, table)
    else:
        _save_or_restore(inputs, layer, ids, table)
    layer.updateFields()
    describe_fields(layer)
    layer.triggerRepaint()


def _field_changes(fields: Any, table: Table, storage: str) -> tuple[list[int], list[Any]]:
    """The old fields that cannot hold their values, last first, and the fields to add."""
    unfit, added = [], []
    for field in table:
        index = fields.lookupField(field.name)
        if index >= 0 and _holds(fields.at(index), field):
            continue
        unfit += [index] * (index >= 0)
        # Without its alias, which would make a commit take the saved field for another.
        added.append(new_field(field.name, field.kind))
        if field.kind is str and "Shapefile" in storage:
            added[-1].setLength(254)
    return sorted(unfit, reverse=True), added


def _new_cells(fields: Any, ids: list[int], table: Table) -> dict[int, dict[int, Any]]:
    """By feature id and field index."""
    columns = {}
    for field, values in table.items():
        index, cells = fields.lookupField(field.name), field.cells(values)
        if index < 0:
            raise OSError(tr("the field {field} was refused", field=field.name))
        columns[index] = _fitted(cells, fields.at(index).length()) if field.kind is str else cells
    return {feature: dict(zip(columns, row)) for feature, row in zip(ids, zip(*columns.values()))}


def _rows(source: Any) -> Rows:
    request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry)
    return {feature.id(): feature.attributes() for feature in source.getFeatures(request)}


def _edit(inputs: Inputs, layer: Any, ids: list[int], table: Table) -> None:
    layer.beginEditCommand(tr("Subdrain results"))
    try:
        unfit, added = _field_changes(layer.fields(), table, layer.storageType())
        if not (all(map(layer.deleteAttribute, unfit)) and all(map(layer.addAttribute, added))):
            raise OSError(tr("a field was refused"))
        old = _rows(layer)  # at once, as each look at a feature is slower with every edit
        for done, (feature, cells) in enumerate(_new_cells(layer.fields(), ids, table).items()):
            if done % _BLOCK == 0:
                inputs.log.progress(0.8 + 0.2 * done / len(ids))
            changes = {i: new for i, new in cells.items() if not _same(old[feature][i], new, 0)}
            before = {i: old[feature][i] for i in changes}
            if changes and not layer.changeAttributeValues(feature, changes, before):
                raise OSError(tr("a feature was refused"))
        inputs.log.progress(1)
    except (OSError, CancelledError, MemoryError) as error:
        layer.destroyEditCommand()
        raise _failure(str(error)) if isinstance(error, OSError) else error from None
    layer.endEditCommand()


def _store(provider: Any, ids: list[int], table: Table) -> dict[int, dict[int, Any]]:
    """Write straight to a data source. Returns the cells that it should now have."""
    unfit, added = _field_changes(provider.fields(), table, provider.storageType())
    provider.clearErrors()
    if (
        unfit
        and not provider.deleteAttributes(unfit)
        or added
        and not provider.addAttributes(added)
    ):
        raise OSError(" ".join(provider.errors()[:1]) or tr("a field was refused"))
    cells = _new_cells(provider.fields(), ids, table)
    if not provider.changeAttributeValues(cells):
        raise OSError(" ".join(provider.errors()[:1]) or tr("a feature was refused"))
    return cells


def _same(stored: Any, wanted: Any, tolerance: float) -> bool:
    if is_empty(stored) or is_empty(wanted):
        return is_empty(stored) and is_empty(wanted)
    if isinstance(stored, str) or isinstance(wanted, str):
        # A legacy code page may lack some letters, and a CSV keeps numbers as text.
        return bool(str(stored) == str(wanted) or tolerance and _nearly(str(stored), wanted))
    return math.isclose(stored, wanted, rel_tol=tolerance, abs_tol=tolerance)


def _nearly(stored: str, wanted: Any) -> bool:
    return (
        not wanted.isascii()
        if isinstance(wanted, str)
        else _same(parse_number(stored), wanted, 1e-3)
    )


def _verify(provider: Any, names: list[str], before: Rows, table: Table, ids: list[int]) -> None:
    """The results have arrived, and every cell of the user's own fields is as it was."""
    fields, after, ours = provider.fields(), _rows(provider), {field.name for field in table}
    own = [
        (i, fields.lookupField(name)) for i, name in enumerate(names) if name.lower() not in ours
    ]
    is_whole = after.keys() == before.keys() and all(new >= 0 for _, new in own)
    if not is_whole or any(
        row[old] != after[feature][new] and str(row[old]) != str(after[feature][new])
        for feature, row in before.items()
        for old, new in own
    ):
        raise OSError(tr("the data source did not keep your own values"))
    for feature, cells in _new_cells(fields, ids, table).items():
        row = after[feature]
        if not all(row[i] == cell or _same(row[i], cell, 1e-3) for i, cell in cells.items()):
            raise OSError(tr("the data source did not keep the values"))


@contextmanager
def _opened(layer: Any, path: str, copy: Path) -> Iterator[Any]:
    """The provider of a copy of the layer's file, which is closed afterwards."""
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    source = layer.source().replace(path, str(copy), 1)
    other = QgsVectorLayer(source, "draft", layer.providerType(), options)
    if source == layer.source() or not other.isValid():
        raise OSError(tr("the file is not whole"))
    try:
        other.setProviderEncoding(layer.dataProvider().encoding())
        other.setSubsetString("")  # a filter may be on a result field
        yield other.dataProvider()
    finally:
        other.dataProvider().reloadData()  # or QGIS would keep what it read through in a pool
        sip.delete(other)


def _save_by_draft(
    inputs: Inputs, layer: Any, path: str, file: Path, ids: list[int], table: Table
) -> None:
    provider, draft = layer.dataProvider(), None

    try:
        draft = Draft(file)
        files = [Path(held.place) for held in behind_source(layer.providerType(), layer.source())]
        draft.start_from([other for other in files if other.parent == file.parent])
        with _opened(layer, path, draft.path) as copy:
            names, before = copy.fields().names(), _rows(copy)
            inputs.log.progress(0.85)
            _store(copy, ids, table)
        draft.check_room()
        with _opened(layer, path, draft.path) as copy:
            _verify(copy, names, before, table, ids)
        inputs.log.progress(1)
        draft.publish(is_open=True)
    except FAILURES as error:
        raise _failure(reason_of(error)) from None
    finally:
        if draft:
            draft.discard()
    provider.reloadData()


def _save_or_restore(inputs: Inputs, layer: Any, ids: list[int], table: Table) -> None:
    """For memory and database servers, which take all the values in one transaction."""
    provider = layer.dataProvider()
    fields, before = [QgsField(field) for field in provider.fields()], _rows(provider)
    inputs.log.progress(1)
    try:
        _store(provider, ids, table)
        if not layer.subsetString():
            _verify(provider, [field.name() for field in fields], before, table, ids)
    except OSError as error:
        is_unchanged = _restore(provider, fields, before)
        layer.updateFields()
        raise _failure(str(error), is_unchanged) from None


def _restore(provider: Any, fields: list[Any], before: Rows) -> bool:
    """Take back the new fields and values, and say whether that worked."""
    types = {field.name(): field.type() for field in fields}
    provider.deleteAttributes(
        [i for i, f in enumerate(provider.fields()) if types.get(f.name()) != f.type()]
    )
    provider.addAttributes(
        [field for field in fields if provider.fields().indexOf(field.name()) < 0]
    )
    indexes = [provider.fields().indexOf(field.name()) for field in fields]

    def changed() -> dict[int, dict[int, Any]]:
        now = {feature: [row[i] for i in indexes] for feature, row in _rows(provider).items()}
        return {key: dict(zip(indexes, row)) for key, row in before.items() if now.get(key) != row}

    provider.changeAttributeValues(changed())
    return len(provider.fields()) == len(fields) and not changed()
