"""Writing results back onto the input layer, so that either all of them arrive or none does.

How that is ensured depends on the layer:

- A layer in edit mode gets one edit command. It is left unsaved, and the user can undo it.
- A file is copied to a draft. The results are written to the draft and verified there, and the
  draft then replaces the file (see drafts.py).
- A layer in memory or on a database server has no file to copy. It is changed directly, and its
  old fields and values are restored if that fails.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from qgis.core import QgsField, QgsProviderRegistry, QgsVectorDataProvider, QgsVectorLayer
from qgis.PyQt import sip

from ..parameters.inputs import Inputs
from ..reading.datasets import behind_source, on_disk
from ..results.fields import Table
from ..runtime.credentials import without_secrets
from ..runtime.messages import CancelledError, InputError, as_sentence, tr
from ..styles.attributes import describe_fields
from .attribute_updates import (
    Cells,
    Rows,
    is_same_value,
    plan_field_changes,
    read_rows,
    result_cells,
    store_results,
    verify_results,
)
from .drafts import WRITE_ERRORS, Draft, reason_of

_FEATURES_PER_PROGRESS_STEP = 2000  # Cancel is noticed at each step.
_PROGRESS_WHEN_SOLVED = 0.8  # the share of the run that is done when the writing begins
_PROGRESS_WHEN_COPIED = 0.85
_MAX_REASON_LENGTH = 300  # characters. A provider's message can quote a whole SQL statement.


def check_writable(layer: Any) -> None:
    """Raise InputError unless this is a vector layer that takes new fields and values."""
    if isinstance(layer, QgsVectorLayer) and not layer.readOnly():
        capabilities = layer.dataProvider().capabilities()
        can_add_fields = capabilities & QgsVectorDataProvider.Capability.AddAttributes
        can_change_values = capabilities & QgsVectorDataProvider.Capability.ChangeAttributeValues
        if can_add_fields and can_change_values:
            return
    raise _write_back_error(tr("The layer is read-only."))


def write_back(inputs: Inputs, layer: Any, feature_ids: list[int], table: Table) -> None:
    """Write a table of results onto a layer. Call this only on QGIS's main thread.

    In edit mode this is one undo step, which is left unsaved. Otherwise the layer is saved.

    Args:
        inputs: The run.
        layer: The QgsVectorLayer to change.
        feature_ids: The id of the feature to which each row of the table belongs.
        table: The result fields, each with one value in SI units for each feature.

    Raises:
        InputError: The results could not be written. The message says if the layer is unchanged.
    """
    source_parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    path = source_parts.get("path")
    file = on_disk(path) if path else None
    if layer.isEditable():
        _write_as_edit_command(inputs, layer, feature_ids, table)
    elif file:
        _write_through_draft(inputs, layer, path, file, feature_ids, table)
    else:
        _write_directly(inputs, layer, feature_ids, table)
    layer.updateFields()
    describe_fields(layer)
    layer.triggerRepaint()


def _write_back_error(reason: str, is_unchanged: bool = True) -> InputError:
    """Return the error that tells the user why the writing failed, and what became of the layer."""
    if is_unchanged:
        state = tr("The layer is unchanged.")
    else:
        state = tr("Some of the layer's result fields have changed.")
    one_line = " ".join(without_secrets(reason).split())
    text = tr(
        'The results cannot be written back. {reason} {state} Use "Assess a drainage network", '
        "which writes a new layer.",
        reason=as_sentence(one_line[:_MAX_REASON_LENGTH]),
        state=state,
    )
    return InputError("INPUT", text)


def _write_as_edit_command(
    inputs: Inputs, layer: Any, feature_ids: list[int], table: Table
) -> None:
    """Write to a layer in edit mode as one undo step, which is dropped if anything fails."""
    layer.beginEditCommand(tr("Subdrain results"))
    try:
        _edit_fields(layer, table)
        _edit_cells(inputs, layer, feature_ids, table)
        _renew_unsaved_features(layer)
        inputs.log.progress(1)
    except OSError as error:
        layer.destroyEditCommand()
        raise _write_back_error(str(error)) from None
    except (CancelledError, MemoryError):
        layer.destroyEditCommand()
        raise
    layer.endEditCommand()


def _edit_fields(layer: Any, table: Table) -> None:
    """Give a layer in edit mode the result fields that it lacks or has with the wrong type."""
    to_delete, to_add = plan_field_changes(layer.fields(), table, layer.storageType())
    for index in to_delete:
        if not layer.deleteAttribute(index):
            raise OSError(tr("The data source refused a field."))
    for field in to_add:
        if not layer.addAttribute(field):
            raise OSError(tr("The data source refused a field."))


def _edit_cells(inputs: Inputs, layer: Any, feature_ids: list[int], table: Table) -> None:
    """Change those cells of a layer in edit mode that differ from the results."""
    # All rows are read first, because reading a feature gets slower with every edit.
    old_rows = read_rows(layer)
    cells_by_feature = result_cells(layer.fields(), feature_ids, table)
    for done_count, (feature_id, cells) in enumerate(cells_by_feature.items()):
        if done_count % _FEATURES_PER_PROGRESS_STEP == 0:
            share_done = done_count / len(feature_ids)
            inputs.log.progress(_PROGRESS_WHEN_SOLVED + (1 - _PROGRESS_WHEN_SOLVED) * share_done)
        old_row = old_rows[feature_id]
        new_values = {
            index: cell for index, cell in cells.items() if not is_same_value(old_row[index], cell)
        }
        old_values = {index: old_row[index] for index in new_values}
        if new_values and not layer.changeAttributeValues(feature_id, new_values, old_values):
            raise OSError(tr("The data source refused a feature."))


def _renew_unsaved_features(layer: Any) -> None:
    """Add again each unsaved feature that does not know of the layer's new fields.

    On saving, QGIS 3.22 keeps only the cells of those fields that the layer had when the feature
    was drawn. The feature would then lose its results without a word.
    """
    edits = layer.editBuffer()
    names = layer.fields().names()
    selected_ids = set(layer.selectedFeatureIds())
    # Unsaved features are numbered downwards, so this is the order in which they were drawn.
    for old_id, unsaved in sorted(edits.addedFeatures().items(), reverse=True):
        known_names = unsaved.fields().names()
        if not known_names or known_names == names:
            continue
        feature = layer.getFeature(old_id)
        if not (edits.deleteFeature(old_id) and edits.addFeature(feature)):
            raise OSError(tr("The data source refused a feature."))
        if old_id in selected_ids:
            layer.modifySelection([feature.id()], [old_id])


def _write_through_draft(
    inputs: Inputs, layer: Any, path: str, file: Path, feature_ids: list[int], table: Table
) -> None:
    """Write to a copy of the layer's file, verify the copy, and put it in the file's place.

    `path` is the file as the layer's source spells it, and `file` is where it really is.
    """
    draft = None
    try:
        draft = Draft(file)
        datasets = behind_source(layer.providerType(), layer.source())
        layer_files = [Path(dataset.place) for dataset in datasets]
        draft.start_from_copy([other for other in layer_files if other.parent == file.parent])
        with _provider_of_copy(layer, path, draft.path) as provider:
            old_names = provider.fields().names()
            old_rows = read_rows(provider)
            inputs.log.progress(_PROGRESS_WHEN_COPIED)
            store_results(provider, feature_ids, table)
        draft.check_room()

        # The copy is opened afresh, so that the check sees what is really on the disk.
        with _provider_of_copy(layer, path, draft.path) as provider:
            verify_results(provider, old_names, old_rows, feature_ids, table)
        inputs.log.progress(1)
        draft.publish(is_open=True)
    except WRITE_ERRORS as error:
        raise _write_back_error(reason_of(error)) from None
    finally:
        if draft:
            draft.discard()
    layer.dataProvider().reloadData()


@contextmanager
def _provider_of_copy(layer: Any, path: str, copy: Path) -> Iterator[Any]:
    """Open a copy of the layer's file as the layer itself is opened, for a `with` block."""
    options = QgsVectorLayer.LayerOptions(False)  # False: do not load a default style.
    options.skipCrsValidation = True
    source = layer.source().replace(path, str(copy), 1)
    copied_layer = QgsVectorLayer(source, "draft", layer.providerType(), options)
    if source == layer.source() or not copied_layer.isValid():
        raise OSError(tr("The working copy of the layer's file could not be opened."))
    try:
        copied_layer.setProviderEncoding(layer.dataProvider().encoding())
        copied_layer.setSubsetString("")  # The layer's filter may depend on a result field.
        yield copied_layer.dataProvider()
    finally:
        # Without the reload, QGIS would keep the file open in its pool of connections.
        copied_layer.dataProvider().reloadData()
        sip.delete(copied_layer)


def _write_directly(inputs: Inputs, layer: Any, feature_ids: list[int], table: Table) -> None:
    """Write to memory or a database server, which take all the values in one transaction."""
    provider = layer.dataProvider()
    old_fields = [QgsField(field) for field in provider.fields()]
    old_rows = read_rows(provider)
    inputs.log.progress(1)  # This is the last chance to cancel.
    try:
        store_results(provider, feature_ids, table)
        # A filter on a result field could show other features than before.
        if not layer.subsetString():
            old_names = [field.name() for field in old_fields]
            verify_results(provider, old_names, old_rows, feature_ids, table)
    except OSError as error:
        is_unchanged = _restore(provider, old_fields, old_rows)
        layer.updateFields()
        raise _write_back_error(str(error), is_unchanged) from None


def _restore(provider: Any, old_fields: list[Any], old_rows: Rows) -> bool:
    """Give a data source its old fields and values again, and return whether that worked."""
    old_types = {field.name(): field.type() for field in old_fields}
    added_indexes = [
        index
        for index, field in enumerate(provider.fields())
        if old_types.get(field.name()) != field.type()
    ]
    provider.deleteAttributes(added_indexes)
    lost_fields = [field for field in old_fields if provider.fields().indexOf(field.name()) < 0]
    provider.addAttributes(lost_fields)

    indexes = [provider.fields().indexOf(field.name()) for field in old_fields]
    provider.changeAttributeValues(_cells_to_restore(provider, indexes, old_rows))
    has_old_fields = len(provider.fields()) == len(old_fields)
    return has_old_fields and not _cells_to_restore(provider, indexes, old_rows)


def _cells_to_restore(provider: Any, indexes: list[int], old_rows: Rows) -> Cells:
    """Return the old cells of each feature that differs. `indexes` locates the old fields."""
    rows = read_rows(provider)
    cells = {}
    for feature_id, old_row in old_rows.items():
        row = rows.get(feature_id)
        if row is None or [row[index] for index in indexes] != old_row:
            cells[feature_id] = dict(zip(indexes, old_row))
    return cells
