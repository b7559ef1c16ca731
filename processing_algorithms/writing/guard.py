"""The guard that keeps an output from replacing anything that the run reads, or another output."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from ..parameters import kinds
from ..parameters.inputs import Inputs
from ..reading.datasets import Dataset, behind_source, on_disk
from ..runtime.messages import InputError, tr


def identity(place: Path | str) -> object:
    """The same for every spelling of one file: links, `..`, and case where it does not count."""
    if isinstance(place, str):
        return place
    try:
        status = place.stat()
    except (OSError, ValueError):
        return os.path.normcase(os.path.realpath(place))
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(place)


class Guard:
    """Who holds which file or table. Readers can share one; a writer cannot."""

    def __init__(self, inputs: Inputs) -> None:
        self._held: dict[object, list[tuple[str, Dataset]]] = {}
        for name, parameter in inputs.declared.items():
            if not inputs.given(parameter):
                continue
            if layer := inputs.layers.of(name):
                for origin in layer.origins:
                    self.hold(name, behind_source(*origin))
            elif isinstance(parameter, kinds.Path) and not parameter.folder:
                self.hold(name, map(Dataset, filter(None, [on_disk(inputs.text(parameter))])))
        if file := on_disk(inputs.layers.project_file):
            self.hold(tr("the project"), [Dataset(file)])

    def hold(self, name: str, holdings: Iterable[Dataset]) -> None:
        for holding in holdings:
            self._held.setdefault(identity(holding.place), []).append((name, holding))

    def holder(self, wanted: Dataset, apart_from: Iterable[str] = ()) -> str:
        """Who else holds any of this; empty if nobody."""
        for name, held in self._held.get(identity(wanted.place), ()):
            shared = wanted.tables is None or held.tables is None or wanted.tables & held.tables
            if shared and name not in apart_from:
                return name
        return ""

    def claim(self, name: str, holdings: list[Dataset]) -> None:
        """Hold these for an output, or stop."""
        for holding in holdings:
            if other := self.holder(holding, [name]):
                text = tr(
                    "this is also {other}, which would be lost. Choose another place.", other=other
                )
                raise InputError(name, text)
        self.hold(name, holdings)
