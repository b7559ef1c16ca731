"""Changing several files, or an open one, where neither a rename nor links can do it in one step.

That is so on Windows, and on disks without links. The old files are copied first. After a failure
they are put back at once, and after a kill by the next run that writes to their folder.
"""

from __future__ import annotations

import filecmp
import os
import shutil
from pathlib import Path


def exchange(folder: Path, names: list[str], outdated: list[str], in_place: bool) -> None:
    """Put these files of `folder/new` beside it. With `in_place`, an open one is written over."""
    home, copies = folder.parent, folder / "copying"
    copies.mkdir()
    for name in (name for name in names + outdated if (home / name).exists()):
        _copy(home / name, copies / name)
    for name in (name for name in names if not (home / name).exists()):
        (folder / f"added-{name}").touch()
    copies.rename(folder / "before")
    try:
        for name in outdated:
            (home / name).unlink(missing_ok=True)
        for name in names:
            _put(folder / "new" / name, home / name, folder, in_place)
    except OSError:
        take_back(folder)
        raise
    (folder / "before").rename(folder / "spent")


def take_back(folder: Path) -> None:
    """Undo an exchange that did not end, unless someone has changed its files since."""
    home, before = folder.parent, folder / "before"
    if not before.is_dir():
        return
    added = [file.name.removeprefix("added-") for file in folder.glob("added-*")]
    kept = [file.name for file in before.iterdir()]
    if all(_is_ours(home / name, before / name, folder / "new" / name) for name in kept + added):
        for name in kept:
            if not is_same(before / name, home / name):
                _put(before / name, home / name, folder, in_place=True)
        for name in added:
            (home / name).unlink(missing_ok=True)
    before.rename(folder / "spent")


def is_same(one: Path, other: Path) -> bool:
    filecmp.clear_cache()  # it goes by size and time, which a quick change can leave alike
    return other.is_file() and filecmp.cmp(one, other, shallow=False)


def _is_ours(file: Path, old: Path, new: Path) -> bool:
    """Whether it is gone, old, new, or the start of the new one over the rest of the old."""
    now, before, after = (path.read_bytes() if path.exists() else b"" for path in (file, old, new))
    written = len(os.path.commonprefix([now, after]))
    return now in (b"", after) or now[written:] == before[written:]


def _put(source: Path, file: Path, folder: Path, in_place: bool) -> None:
    _copy(source, folder / "moving")
    try:
        (folder / "moving").replace(file)
    except PermissionError:  # Windows lets an open file be written, but not replaced
        if not in_place:
            raise
        _copy(source, file, "r+b")


def _copy(source: Path, file: Path, mode: str = "wb") -> None:
    with source.open("rb") as reader, file.open(mode) as writer:
        shutil.copyfileobj(reader, writer)
        writer.truncate()
        os.fsync(writer.fileno())
