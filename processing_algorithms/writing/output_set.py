"""Publishing all the drafts of a run together.

A design and its bill of materials must be of the same run. So the drafts are published in three
steps. First every output is locked, and if one cannot be, all stay as they were. Then a journal is
written (journal.py). Only then is each output replaced. If that is interrupted, the next run that
writes to one of their folders finishes it.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from qgis.core import QgsVectorLayer

from ..parameters.inputs import Inputs
from ..reading.datasets import Dataset, on_disk
from ..runtime.databases import is_database
from ..runtime.messages import InputError, tr
from .drafts import WRITE_ERRORS, Draft, reason_of
from .folders import abandoned_folders, clear_abandoned, is_abandoned, repair
from .guard import Guard, file_identity
from .journal import Entry, has_journal, read_journal, remove_journal, write_journals
from .targets import cannot_write


class Drafts:
    """All the drafts of one run. None is published until every one has been written.

    Attributes:
        guard: The register of the files and tables that the run reads and writes.
    """

    def __init__(self, inputs: Inputs) -> None:
        """Begin with no drafts, and with the run's inputs guarded."""
        self._inputs = inputs
        self.guard = Guard(inputs)
        # For each file, the id of the first output that is written to it, and its draft.
        self._by_file: dict[object, tuple[str, Draft]] = {}

    @contextmanager
    def writing(self, parameter_name: str, file: Path) -> Iterator[Draft]:
        """Give a `with` block the draft of a file. Outputs that are tables of one file share it.

        Raises:
            InputError: The block failed to write, or the disk is full when it ends.
        """
        with _blaming(parameter_name, file):
            identity = file_identity(file)
            if identity not in self._by_file:
                self._by_file[identity] = (parameter_name, Draft(file))
            _, draft = self._by_file[identity]
            yield draft
            draft.check_room()

    def publish(self) -> None:
        """Replace the outputs with their drafts.

        Raises:
            InputError: A draft would overwrite an input, or an output could not be replaced.
        """
        outputs = list(self._by_file.values())
        # Only the finished drafts show for certain which side-car files their formats have.
        for parameter_name, draft in outputs:
            names = draft.changed_names() + draft.outdated_names()
            sidecars = [draft.file.with_name(name) for name in names if name != draft.file.name]
            self.guard.claim(parameter_name, [Dataset(file) for file in sidecars])

        entries = []
        for parameter_name, draft in outputs:
            is_open = bool(self._loaded_spellings(draft.file)) or self._is_also_used(draft.file)
            with _blaming(parameter_name, draft.file):
                if len(outputs) > 1:  # A single output needs no journal.
                    entries.append(draft.journal_entry())
                draft.lock(is_open)

        # A transaction needs room on the disk and a rename does not, so it is likelier to fail.
        outputs.sort(key=lambda output: not output[1].needs_transaction)
        self._replace_outputs(outputs, entries)
        for _, draft in outputs:
            self._refresh_layers(draft.file)

    def _replace_outputs(self, outputs: list[tuple[str, Draft]], entries: list[Entry]) -> None:
        """Publish locked drafts under a journal, which is kept only if the set is left mixed."""
        replaced: list[Path] = []
        try:
            for parameter_name, draft in outputs:
                with _blaming(parameter_name, draft.file, replaced):
                    if not replaced:
                        write_journals(entries)
                    draft.publish()
                replaced.append(draft.file)
        finally:
            if len(replaced) in (0, len(outputs)):
                for entry in entries:
                    with suppress(OSError):
                        remove_journal(entry.folder)

    def finish_interrupted(self, parameter_name: str, folder: Path) -> None:
        """Finish every set of outputs that an earlier run left half replaced in a folder.

        Args:
            parameter_name: The id of this run's output that goes to the folder.
            folder: The folder, which need not exist.

        Raises:
            InputError: An input of this run was replaced, so that it must be read again.
        """
        for hidden_folder in abandoned_folders(folder):
            entries = read_journal(hidden_folder)
            folders = [entry.folder for entry in entries]
            read_files = {
                entry.file for entry in entries if self.guard.user_of(Dataset(entry.file))
            }
            replaced: list[Path] = []
            is_complete = True
            if all(has_journal(other) and is_abandoned(other) for other in folders):
                replaced, is_complete = self._finish_set(entries)
            if is_complete:
                _remove_abandoned(folders)

            stale_inputs = read_files.intersection(replaced)
            if stale_inputs:
                text = tr(
                    'The input "{path}" has just been replaced, to finish a run that was '
                    "interrupted. Load it again, and repeat this run.",
                    path=min(stale_inputs),
                )
                raise InputError(parameter_name, text)

    def _finish_set(self, entries: list[Entry]) -> tuple[list[Path], bool]:
        """Publish the drafts of those outputs that are still as they were before their run.

        Returns:
            The files that were replaced, and whether nothing is left to try again.
        """
        log = self._inputs.log
        replaced = []
        is_complete = True
        for entry in entries:
            try:
                repair(entry.folder)
                if entry.is_still_old():
                    if self._publish_left_draft(entry):
                        replaced.append(entry.file)
                elif entry.differs_from_its_draft():
                    text = tr(
                        'An earlier run was interrupted, and "{path}" may not match its other '
                        "outputs. It has been changed since, so it is left as it is. Repeat that "
                        "run.",
                        path=entry.file,
                    )
                    log.warn(text)
            except WRITE_ERRORS as error:
                is_complete = False
                text = tr(
                    'An earlier run was interrupted, and "{path}" is older than its other '
                    "outputs. It cannot be replaced now ({reason}). Close it, and repeat that run.",
                    path=entry.file,
                    reason=reason_of(error).rstrip("."),
                )
                log.warn(text)
        if replaced:
            text = tr(
                "An earlier run was interrupted while it replaced its outputs. These have now "
                "been replaced too: {paths}.",
                paths=_quoted(replaced),
            )
            log.inform(text)
        return replaced, is_complete

    def _publish_left_draft(self, entry: Entry) -> bool:
        """Publish a draft that an earlier run has left, and return whether there was one."""
        draft = Draft.left_behind(entry)
        try:
            if not draft.changed_names():
                return False
            draft.publish(is_open=bool(self._loaded_spellings(entry.file)))
        finally:
            draft.discard()
        self._refresh_layers(entry.file)
        return True

    def _is_also_used(self, file: Path) -> bool:
        """Return whether the run has another use for this file, such as reading a table of it."""
        writers = [parameter_name for parameter_name, _ in self._by_file.values()]
        return bool(self.guard.user_of(Dataset(file), apart_from=writers))

    def _loaded_spellings(self, file: Path) -> set[str]:
        """Return this file's path as each of the layers that have it open spells it."""
        paths = {source.split("|")[0] for source in self._inputs.layers.loaded}
        return {path for path in paths if on_disk(path) == file}

    def _refresh_layers(self, file: Path) -> None:
        """Make QGIS read the tables of an open database again, or it could not load a new one."""
        for path in self._loaded_spellings(file):
            if is_database(Path(path)):
                layer = QgsVectorLayer(path, "", "ogr")
                if layer.isValid():
                    layer.dataProvider().reloadData()

    def discard(self) -> None:
        """Release the locks, and remove the hidden folders that no later run will need."""
        for _, draft in self._by_file.values():
            draft.discard()


def _remove_abandoned(hidden_folders: list[Path]) -> None:
    """Remove the hidden folders of a set that needs no finishing, unless they are in use."""
    for hidden_folder in filter(is_abandoned, hidden_folders):
        with suppress(OSError):
            remove_journal(hidden_folder)
        clear_abandoned(hidden_folder.parent)


@contextmanager
def _blaming(parameter_name: str, file: Path, replaced: list[Path] | None = None) -> Iterator[None]:
    """Turn a failure to write within a `with` block into an InputError that names the output.

    `replaced` are the run's outputs that have been replaced already, of which the user is told.
    """
    try:
        yield
    except WRITE_ERRORS as error:
        consequence = ""
        if replaced:
            consequence = tr(
                "These outputs have been replaced already: {paths}. The next run that writes to "
                "one of the folders will replace the others.",
                paths=_quoted(replaced),
            )
        raise cannot_write(parameter_name, file, reason_of(error), consequence) from None


def _quoted(files: list[Path]) -> str:
    """Return paths as a list for a message."""
    return ", ".join(f'"{file}"' for file in files)
