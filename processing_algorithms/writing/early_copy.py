"""A copy of the input with results, which is begun before the results are known.

Most of the time that a GeoPackage takes goes into its spatial index, which needs no results. So a
second thread writes the features while the solver works, and the results fill their columns after.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from itertools import takewhile
from typing import Any

import numpy as np

from ...hydraulics.numerics.threads import may_use_second_thread, wait_for
from ..parameters.inputs import Inputs
from ..parameters.kinds import Sink
from ..reading.features import Features
from ..results.fields import ResultField, Table
from ..runtime.messages import tr
from .layers import SPARE_KEY, Contents, Filled, OpenSink, drafted_target, finish_draft, place_in
from .sinks import can_be_a_key, without_fields, write_copy
from .targets import Target


class EarlyCopy:
    """Use it in a `with`. It begins early only for a whole GeoPackage, and with a core to spare."""

    def __init__(
        self, inputs: Inputs, parameter: Sink, features: Features, fields: list[ResultField]
    ) -> None:
        self._inputs, self._parameter, self._features = inputs, parameter, features
        self._fields, self._thread, self._is_wanted = fields, ThreadPoolExecutor(1), True
        target = drafted_target(inputs, parameter)
        self._target = target if target and target.driver == "GPKG" and not target.table else None
        self._filling = (
            self._begin(self._target) if self._target and may_use_second_thread() else None
        )

    def _begin(self, target: Target) -> Future[Filled]:
        inputs, parameter = self._inputs, self._parameter
        with inputs.drafts.writing(parameter.name, target.file) as draft:
            place = place_in(draft, target, inputs.values[parameter.name])
        sink = OpenSink(inputs, parameter, place, self._contents(self._fields), "GPKG")
        return self._thread.submit(sink.fill)

    def _contents(self, fields: list[ResultField]) -> Contents:
        """QGIS leaves empty the fields for which a feature has no cells."""
        features, replaced = self._features, {field.name for field in fields} | {SPARE_KEY}
        key_fits = can_be_a_key(features.attributes, features.fields.lookupField("fid"))
        own, self._cells = without_fields(replaced, list(features.fields), features.attributes)
        self._names = [field.name().lower() for field in own]
        if len(own) < len(features.fields) or features.is_recoded:
            for feature, cells in zip(features.features, self._cells):
                feature.setAttributes(cells)
        rows = takewhile(lambda _: self._is_wanted, features.features)
        definitions = own + [field.define() for field in fields]
        return Contents(definitions, rows, features.wkb_type, features.crs, key_fits)

    def __enter__(self) -> EarlyCopy:
        return self

    def __exit__(self, *_error: object) -> None:
        self._is_wanted = False
        self._thread.shutdown()

    def finish(self, table: Table, remembered: dict[str, Any]) -> dict[str, str]:
        """Write the results, which have the fields that were announced. Returns the output."""
        inputs, parameter = self._inputs, self._parameter
        if self._target is None:
            return write_copy(inputs, parameter, self._features, table, remembered=remembered)
        filling = self._filling or self._begin(self._target)
        wait_for(filling, inputs.log.stop_if_cancelled)
        with inputs.drafts.writing(parameter.name, self._target.file):
            filled = filling.result()
            self._fill_in(filled.name.split("|")[0], table)
        return finish_draft(inputs, parameter, self._target, filled, remembered)

    def _fill_in(self, path: str, results: Table) -> None:
        fields = sorted(results, key=lambda field: field.kind is str)
        with closing(sqlite3.connect(path)) as database, database:
            database.execute("PRAGMA journal_mode = OFF")  # a draft that fails is thrown away
            table, key = database.execute(
                "SELECT table_name, name FROM gpkg_contents, pragma_table_info(table_name) WHERE pk"
            ).fetchone() or ("", "")
            changes = ", ".join(f"{_quoted(field.name)} = ?" for field in fields)
            update = f"UPDATE {_quoted(table)} SET {changes} WHERE {_quoted(key)} = ?"  # nosec B608
            with _without_triggers(database):
                done = database.executemany(update, _rows(results, self._keys(key)))
            if done.rowcount != len(self._cells):
                raise OSError(tr("the file is not whole"))

    def _keys(self, name: str) -> Any:
        """Each row's key: the user's own field of that name, or else its number."""
        if name.lower() not in self._names:
            return range(1, len(self._cells) + 1)
        index = self._names.index(name.lower())
        return [cells[index] for cells in self._cells]


@contextmanager
def _without_triggers(database: sqlite3.Connection) -> Iterator[None]:
    """They watch geometries and keys, which do not change. They are slow, and need GDAL."""
    query = "SELECT name, sql FROM sqlite_master WHERE type = 'trigger'"
    triggers = database.execute(query).fetchall()
    database.execute("BEGIN")
    for name, _ in triggers:
        database.execute(f"DROP TRIGGER {_quoted(name)}")
    yield
    for _, definition in triggers:
        database.execute(definition)


def _rows(results: Table, keys: Any) -> Iterator[list[Any]]:
    """Numbers, texts and key. SQLite stores NaN as NULL, and a whole number as its column asks."""
    numeric = [field.numbers(values) for field, values in results.items() if field.kind is not str]
    texts = [values for field, values in results.items() if field.kind is str]
    for numbers, others in zip(np.column_stack(numeric), zip(*texts, keys)):
        yield [*numbers.tolist(), *others]


def _quoted(name: str) -> str:
    return '"{}"'.format(name.replace('"', '""'))
