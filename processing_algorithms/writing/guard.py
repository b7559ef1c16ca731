"""The check that keeps an output from overwriting an input, the project or another output.

The guard keeps a register of the datasets (files, or tables in them) that a run uses. Any number of
inputs may share a dataset, but an output must have its datasets to itself. Files are compared by
their identity on the disk, so another spelling of the same path does not get past the guard.
"""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable
from pathlib import Path

from ..parameters import kinds
from ..parameters.inputs import Inputs
from ..reading.datasets import Dataset, behind_source, on_disk
from ..runtime.messages import InputError, tr


def file_identity(place: Path | str) -> object:
    """Return a key that is the same for every spelling of one file.

    It sees through links, `..`, and upper or lower case where the system ignores that.

    Args:
        place: A file's path, which need not exist; or the address of a database, as a string.
    """
    if isinstance(place, str):
        return place
    try:
        status = place.stat()
    except (OSError, ValueError):
        return os.path.normcase(os.path.realpath(place))
    if not status.st_ino:  # Some disks do not number their files.
        return os.path.normcase(place)
    return (status.st_dev, status.st_ino)


class Guard:
    """The register of the files and tables that a run uses, and of what uses each.

    A user is named as a message would name it: a parameter's id, or words such as "the project".
    """

    def __init__(self, inputs: Inputs) -> None:
        """Register everything that the run reads, and the project's file."""
        self._uses_by_file: dict[object, list[tuple[str, Dataset]]] = {}
        for name, parameter in inputs.declared.items():
            if not inputs.given(parameter):
                continue
            layer = inputs.layers.of(name)
            if layer:
                for provider, source in layer.origins:
                    self.register(name, behind_source(provider, source))
            elif isinstance(parameter, kinds.Path) and not parameter.folder:
                self._register_file(name, inputs.text(parameter))
        self._register_file(tr("the project"), inputs.layers.project_file)

    def _register_file(self, user: str, path: str) -> None:
        """Register a whole file, if it exists."""
        file = on_disk(path)
        if file:
            self.register(user, [Dataset(file)])

    def register(self, user: str, datasets: Iterable[Dataset]) -> None:
        """Record that these datasets are in use, so that no output can claim them."""
        for dataset in datasets:
            uses = self._uses_by_file.setdefault(file_identity(dataset.place), [])
            uses.append((user, dataset))

    def user_of(self, dataset: Dataset, apart_from: Collection[str] = ()) -> str:
        """Return the first user of any part of a dataset, or "" if it has none.

        Args:
            dataset: The file or tables to look up.
            apart_from: Users that do not count.
        """
        for user, used in self._uses_by_file.get(file_identity(dataset.place), ()):
            if _overlap(dataset, used) and user not in apart_from:
                return user
        return ""

    def claim(self, parameter_name: str, datasets: list[Dataset]) -> None:
        """Reserve these datasets for an output.

        Raises:
            InputError: Something else in the run uses one of them.
        """
        for dataset in datasets:
            other = self.user_of(dataset, apart_from=[parameter_name])
            if other == "DEM":  # Within a sentence, this is a word and gets no label.
                other = tr("the DEM")
            if other:
                text = tr("This output would overwrite {other}. Choose another place.", other=other)
                raise InputError(parameter_name, text)
        self.register(parameter_name, datasets)


def _overlap(one: Dataset, other: Dataset) -> bool:
    """Return whether two parts of one file share a table, or either is the whole file."""
    if one.tables is None or other.tables is None:
        return True
    return bool(one.tables & other.tables)
