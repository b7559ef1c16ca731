"""Writing a copy of the input layer with results, beginning before the results are known.

Most of the time that it takes to write a GeoPackage goes into its spatial index, which needs no
results. So a second thread writes the features, with empty result fields, while the solver works.
Afterwards the results are put into their columns with one SQL statement.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from itertools import takewhile
from typing import Any

import numpy as np

from ...hydraulics.numerics.threads import may_use_second_thread, wait_for
from ..parameters.inputs import Inputs
from ..parameters.kinds import Sink
from ..reading.features import Features
from ..results.fields import ResultField, Table
from .geometry_types import unify_geometries
from .layers import (
    SPARE_KEY_COLUMN,
    LayerContents,
    OpenSink,
    WrittenLayer,
    destination_in_draft,
    finish_draft,
    missing_rows_error,
    target_for_draft,
)
from .long_texts import wide_enough
from .sinks import can_be_a_key, without_fields, write_copy
from .targets import Target
from .triggers import quoted, without_triggers


class EarlyCopy:
    """A copy of the input layer that is written while the results are computed.

    Use it in a `with` statement, and call `finish` inside that. The writing begins early only if
    the output is a whole GeoPackage and the run may use a second thread. Otherwise `finish` does
    all of the work.
    """

    def __init__(
        self, inputs: Inputs, parameter: Sink, features: Features, fields: list[ResultField]
    ) -> None:
        """Begin to write the features, if that is possible yet.

        Args:
            inputs: The run.
            parameter: The output to write.
            features: The input layer's features.
            fields: The result fields that will be given to `finish`.
        """
        self._inputs = inputs
        self._parameter = parameter
        self._features = features
        self._result_fields = fields
        self._thread = ThreadPoolExecutor(max_workers=1)
        self._is_wanted = True
        # The input's fields that are kept (in lower case), and their cells for each feature.
        self._kept_names: list[str] = []
        self._kept_rows: list[list[Any]] = []
        self._geopackage: Target | None = None
        self._writing: Future[WrittenLayer] | None = None

        target = target_for_draft(inputs, parameter)
        if target and target.driver == "GPKG" and not target.table:
            self._geopackage = target
            if may_use_second_thread():
                self._writing = self._begin_writing(target)

    def __enter__(self) -> EarlyCopy:
        """Return the copy itself."""
        return self

    def __exit__(self, *_error: object) -> None:
        """Stop the second thread if it is still writing, and wait until it has ended."""
        self._is_wanted = False
        self._thread.shutdown()

    def finish(self, table: Table, remembered: dict[str, Any]) -> dict[str, str]:
        """Write the results, and complete the layer.

        Args:
            table: The result fields that were announced, each with one value in SI units for each
                input feature.
            remembered: The parameter values that assess this layer again, for the long section.

        Returns:
            The algorithm's output, {parameter id: source}. It is empty if the layer is not wanted.
        """
        inputs = self._inputs
        parameter = self._parameter
        if self._geopackage is None:
            return write_copy(inputs, parameter, self._features, table, remembered=remembered)

        writing = self._writing or self._begin_writing(self._geopackage)
        wait_for(writing, inputs.log.stop_if_cancelled)
        with inputs.drafts.writing(parameter.name, self._geopackage.file):
            written = writing.result()
            self._store_results(written.source.split("|")[0], table)
        return finish_draft(inputs, parameter, self._geopackage, written, remembered)

    def _begin_writing(self, target: Target) -> Future[WrittenLayer]:
        """Make the empty layer on this thread, and have the second thread fill it."""
        inputs = self._inputs
        parameter = self._parameter
        with inputs.drafts.writing(parameter.name, target.file) as draft:
            destination = destination_in_draft(draft, target, inputs.values[parameter.name])
        sink = OpenSink(inputs, parameter, destination, self._prepare_contents(), driver="GPKG")
        return self._thread.submit(sink.fill)

    def _prepare_contents(self) -> LayerContents:
        """Return the input's features with the result fields added, which QGIS leaves empty."""
        features = self._features
        fid_can_be_key = can_be_a_key(features.attributes, features.fields.lookupField("fid"))
        dropped_names = {field.name for field in self._result_fields} | {SPARE_KEY_COLUMN}
        kept_fields, self._kept_rows = without_fields(
            dropped_names, list(features.fields), features.attributes
        )
        kept_fields = wide_enough(kept_fields, self._kept_rows)
        self._kept_names = [field.name().lower() for field in kept_fields]

        # Setting attributes is slow, so it is done only if they differ from those that were read.
        if len(kept_fields) < len(features.fields) or features.is_recoded:
            for feature, attributes in zip(features.features, self._kept_rows):
                feature.setAttributes(attributes)
        return LayerContents(
            fields=kept_fields + [field.define() for field in self._result_fields],
            features=takewhile(lambda _: self._is_wanted, features.features),
            wkb_type=unify_geometries(features),
            crs=features.crs,
            fid_can_be_key=fid_can_be_key,
        )

    def _store_results(self, path: str, results: Table) -> None:
        """Fill the empty result columns of the GeoPackage at `path`."""
        number_fields = [field for field in results if field.kind is not str]
        text_fields = [field for field in results if field.kind is str]
        with closing(sqlite3.connect(path)) as database, database:
            database.execute("PRAGMA journal_mode = OFF")  # A draft that fails is thrown away.
            table, key_column = _table_and_key_column(database)
            statement = _update_statement(table, key_column, number_fields + text_fields)
            rows = _update_rows(results, number_fields, text_fields, self._keys(key_column))
            with without_triggers(database):
                updated_count = database.executemany(statement, rows).rowcount
            if updated_count != len(self._kept_rows):
                raise missing_rows_error(updated_count, len(self._kept_rows))

    def _keys(self, key_column: str) -> Sequence[Any]:
        """Return each row's key: its cell in the user's field of that name, or else its number."""
        if key_column.lower() not in self._kept_names:
            return range(1, len(self._kept_rows) + 1)
        column = self._kept_names.index(key_column.lower())
        return [row[column] for row in self._kept_rows]


def _table_and_key_column(database: sqlite3.Connection) -> tuple[str, str]:
    """Return the names of a GeoPackage's only table and of its key, or "" if it has no table."""
    names = database.execute(
        "SELECT table_name, name FROM gpkg_contents, pragma_table_info(table_name) WHERE pk"
    ).fetchone()
    return names or ("", "")


def _update_statement(table: str, key_column: str, fields: list[ResultField]) -> str:
    """Return the SQL that sets these fields in the row that has a given key."""
    assignments = ", ".join(f"{quoted(field.name)} = ?" for field in fields)
    return f"UPDATE {quoted(table)} SET {assignments} WHERE {quoted(key_column)} = ?"  # nosec B608


def _update_rows(
    results: Table,
    number_fields: list[ResultField],
    text_fields: list[ResultField],
    keys: Sequence[Any],
) -> Iterator[list[Any]]:
    """Yield each row's numbers, then its texts, and then its key.

    All numbers go as floats from one array, which is fast. SQLite stores NaN as NULL, and a whole
    number as an integer if its column asks for that.
    """
    number_rows = np.column_stack([field.numbers(results[field]) for field in number_fields])
    text_columns = [results[field] for field in text_fields]
    for numbers, texts_and_key in zip(number_rows, zip(*text_columns, keys)):
        yield [*numbers.tolist(), *texts_and_key]
