"""Replacing a set of files, or an open file, one by one and with a backup.

This is for Windows and for disks without links, where neither a rename nor links.py can make the
change in one step (folders.py compares the ways). The old files are copied first. After a failure
they are put back at once. After a kill they are put back by the next run that writes to their
folder, and until then the set may be a mixture of old and new files.

The hidden folder beside the output records how far an exchange has come:

    new/         the drafts
    copying/     the backup, while it is incomplete and the output is untouched
    before/      the complete backup, while the output is being changed
    added-NAME   a marker for each file that did not exist before
    spent/       the backup, once it is no longer needed
"""

from __future__ import annotations

import filecmp
import os
import shutil
from pathlib import Path

_ADDED = "added-"


def exchange_files(
    hidden_folder: Path, names: list[str], outdated: list[str], in_place: bool
) -> None:
    """Replace the output's files with their drafts, and put the old ones back if that fails.

    Args:
        hidden_folder: The folder beside the output whose subfolder `new` holds the drafts.
        names: The names of the drafts to publish, with the main file last.
        outdated: The names of the old output's files that are to be removed.
        in_place: Whether a file that is open on Windows may be written over.
    """
    output_folder = hidden_folder.parent
    _back_up(hidden_folder, names, outdated)
    try:
        for name in outdated:
            (output_folder / name).unlink(missing_ok=True)
        for name in names:
            _replace(output_folder / name, hidden_folder / "new" / name, hidden_folder, in_place)
    except OSError:
        undo_exchange(hidden_folder)
        raise
    (hidden_folder / "before").rename(hidden_folder / "spent")


def _back_up(hidden_folder: Path, names: list[str], outdated: list[str]) -> None:
    """Copy the old files into `before`, and mark the names that have no old file."""
    output_folder = hidden_folder.parent
    backup = hidden_folder / "copying"
    backup.mkdir()
    for name in names + outdated:
        if (output_folder / name).exists():
            _copy(output_folder / name, backup / name)
    for name in names:
        if not (output_folder / name).exists():
            (hidden_folder / f"{_ADDED}{name}").touch()
    backup.rename(hidden_folder / "before")


def undo_exchange(hidden_folder: Path) -> None:
    """Put the old files back if an exchange did not finish, unless they have been edited since."""
    output_folder = hidden_folder.parent
    backup = hidden_folder / "before"
    if not backup.is_dir():
        return
    added = [marker.name.removeprefix(_ADDED) for marker in hidden_folder.glob(f"{_ADDED}*")]
    backed_up = [file.name for file in backup.iterdir()]
    is_safe_to_undo = all(
        _is_as_the_exchange_left_it(
            output_folder / name, old=backup / name, new=hidden_folder / "new" / name
        )
        for name in backed_up + added
    )
    if is_safe_to_undo:
        for name in backed_up:
            if not has_same_contents(backup / name, output_folder / name):
                _replace(output_folder / name, backup / name, hidden_folder, in_place=True)
        for name in added:
            (output_folder / name).unlink(missing_ok=True)
    backup.rename(hidden_folder / "spent")


def has_same_contents(file: Path, other: Path) -> bool:
    """Return whether `other` exists and holds the same bytes as `file`."""
    filecmp.clear_cache()  # The cache goes by size and time, which a quick change can leave alike.
    return other.is_file() and filecmp.cmp(file, other, shallow=False)


def _is_as_the_exchange_left_it(file: Path, old: Path, new: Path) -> bool:
    """Return whether a file is missing, old, new, or the start of the new over the old."""
    contents = _contents_of(file)
    old_contents = _contents_of(old)
    new_contents = _contents_of(new)
    if contents in (b"", new_contents):
        return True
    overwritten_length = len(os.path.commonprefix([contents, new_contents]))
    return contents[overwritten_length:] == old_contents[overwritten_length:]


def _contents_of(file: Path) -> bytes:
    """Return a file's bytes, or no bytes if it does not exist."""
    return file.read_bytes() if file.exists() else b""


def _replace(file: Path, source: Path, hidden_folder: Path, in_place: bool) -> None:
    """Replace `file` with a copy of `source`, which is kept so that an undo can compare them."""
    copy = hidden_folder / "moving"
    _copy(source, copy)
    try:
        copy.replace(file)
    except PermissionError:  # Windows lets an open file be written, but not replaced.
        if not in_place:
            raise
        _copy(source, file, mode="r+b")


def _copy(source: Path, destination: Path, mode: str = "wb") -> None:
    """Copy a file and flush it to the disk. The mode "r+b" writes over an existing file."""
    with source.open("rb") as reader, destination.open(mode) as writer:
        shutil.copyfileobj(reader, writer)
        writer.truncate()
        os.fsync(writer.fileno())
