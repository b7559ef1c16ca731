"""The journal by which the next run finishes a set of outputs that was only partly replaced.

No system replaces several files, perhaps on several disks, in one step. So once all of a run's
drafts are complete and its locks are taken, it puts the same journal into each draft's hidden
folder. It then publishes the drafts, and removes the journals. If a later run finds an abandoned
folder with a journal, there are two cases:

- Every folder of the set has its journal. The publishing was interrupted, and is finished.
- Some folder has none. The publishing had not begun or was complete, and the drafts are removed.

The journal is JSON. In format 1 its keys are `format` and `outputs`, which is a list of objects
with the attributes of `Entry`. There, `folder` is relative to the folder that holds the journal.
"""

from __future__ import annotations

import json
import os
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from ..reading.signatures import signature_of
from ..runtime.databases import JOURNAL_SUFFIXES

JOURNAL_NAME = "journal.json"
_FORMAT = 1


@dataclass(frozen=True)
class Entry:
    """One output of a set. It is stored, so these names must not change.

    Attributes:
        folder: The hidden folder that holds its draft.
        name: The name of its main file.
        is_raster: Whether it is a raster.
        is_copy: Whether its draft began as a copy of the old output.
        old_signatures: The signature of each old file that is to be replaced, by name.
    """

    folder: Path
    name: str
    is_raster: bool
    is_copy: bool
    old_signatures: dict[str, str]

    @property
    def file(self) -> Path:
        """The output's main file."""
        return self.folder.parent / self.name

    def is_still_old(self) -> bool:
        """Return whether the output has been neither replaced nor edited since it was recorded."""
        return signatures_of(self.file, list(self.old_signatures)) == self.old_signatures

    def differs_from_its_draft(self) -> bool:
        """Return whether the draft is still there, and holds other data than the output."""
        draft = self.folder / "new" / self.name
        names = [file.name for file in draft.parent.glob("*") if file.is_file()]
        names = [name for name in names if not name.endswith(JOURNAL_SUFFIXES)]
        return draft.exists() and signatures_of(draft, names) != signatures_of(self.file, names)


def signatures_of(main_file: Path, names: list[str]) -> dict[str, str]:
    """Return the signatures of an output's files by name. Without its main file it has none."""
    if not main_file.exists():
        return {}
    files = [main_file.with_name(name) for name in {*names, main_file.name}]
    return {file.name: signature_of(file) for file in files if file.exists()}


def write_journals(entries: list[Entry]) -> None:
    """Put the journal of a set into the hidden folder of each of its outputs."""
    for holder in entries:
        outputs = [
            asdict(entry) | {"folder": _relative_path(entry.folder, holder.folder)}
            for entry in entries
        ]
        unfinished = holder.folder / f"{JOURNAL_NAME}.part"
        with unfinished.open("w", encoding="utf-8") as stream:
            json.dump({"format": _FORMAT, "outputs": outputs}, stream)
            stream.flush()
            os.fsync(stream.fileno())
        unfinished.replace(holder.folder / JOURNAL_NAME)


def read_journal(hidden_folder: Path) -> list[Entry]:
    """Return the outputs in a folder's journal, or none if this version cannot read it."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        journal = json.loads((hidden_folder / JOURNAL_NAME).read_text(encoding="utf-8"))
        if journal["format"] == _FORMAT:
            return [
                Entry(**output | {"folder": (hidden_folder / output["folder"]).resolve()})
                for output in journal["outputs"]
            ]
    return []


def has_journal(hidden_folder: Path) -> bool:
    """Return whether a hidden folder holds a journal, so that its draft may still be needed."""
    return (hidden_folder / JOURNAL_NAME).exists()


def remove_journal(hidden_folder: Path) -> None:
    """Remove a hidden folder's journal, if it has one."""
    (hidden_folder / JOURNAL_NAME).unlink(missing_ok=True)


def _relative_path(path: Path, start: Path) -> str:
    """Return a path that stays true if both folders are moved together, if there is one."""
    try:
        return Path(os.path.relpath(path, start)).as_posix()
    except ValueError:  # On Windows, they are on different drives.
        return str(path)
