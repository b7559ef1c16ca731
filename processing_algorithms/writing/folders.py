"""The hidden folder in which a draft is made, and the step by which its files take their places.

One file is renamed. A Shapefile is several, which must change together: each becomes a link
through `current` to the old one, `current` is turned to the new ones in one step, and then the
links become files again. Wherever a kill comes, the names show one whole set.
"""

from __future__ import annotations

import os
import platform
import re
import shutil
import time
import zlib
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from ..runtime.compat.systems import has_ended, is_windows
from .exchange import exchange, take_back

PREFIX = ".subdrain-"
_MACHINE = f"{zlib.crc32(platform.node().encode()):08x}"
_HELD = "held"  # open while the folder is in use
_ABANDONED = 7 * 86400  # s: the age from which another machine's folder is nobody's


class DraftFolder:
    """It lies beside the destination, as a rename cannot cross disks. Drafts go into `new`."""

    def __init__(self, home: Path) -> None:
        home.mkdir(parents=True, exist_ok=True)
        clear_abandoned(home)
        # Not mkdtemp, whose files stay private to their owner on Windows.
        self.home, self._path = (
            home,
            home / f"{PREFIX}{_MACHINE}-{os.getpid()}-{os.urandom(4).hex()}",
        )
        self.new = self._path / "new"
        self._held: BinaryIO | None = None
        try:
            self.new.mkdir(parents=True)
            self._held = (self._path / _HELD).open("wb")
        except OSError:
            self.remove()
            raise

    def check_room(self) -> None:
        """Raise if the disk is full or a file is at its limit: not every writer would have said."""
        for file in [
            *(file for file in self.new.rglob("*") if file.is_file()),
            self._path / "probe",
        ]:
            with file.open("ab", buffering=0) as stream:
                size = stream.tell()
                try:
                    stream.write(bytes(1))
                    stream.write(bytes(8192))
                finally:
                    stream.truncate(size)
                os.fsync(stream.fileno())

    def publish(self, names: list[str], outdated: list[str], in_place: bool = False) -> None:
        """Put these files of `new` in place, the main one last, and remove the `outdated` ones.

        PermissionError says that one is open, unless `in_place` lets it be written over.
        """
        for name in names:
            with suppress(OSError):
                shutil.copymode(self.home / name, self.new / name)
        is_a_set = len(names + outdated) > 1 and (self.home / names[-1]).exists()
        with suppress(PermissionError):
            if not is_a_set:
                return self._rename(names, outdated)
            if not is_windows() and self._link(names + outdated):
                self._point(self._path / "current", Path("new"))
                return _settle(self._path)
        _settle(self._path)
        left = [name for name in names if (self.new / name).exists()]
        return exchange(self._path, left, outdated, in_place)

    def _rename(self, names: list[str], outdated: list[str]) -> None:
        for name in names:
            if (self.home / name).is_dir():
                (self.home / name).rename(self._path / f"folder-{name}")
            (self.new / name).replace(self.home / name)
        for name in outdated:
            (self.home / name).unlink(missing_ok=True)

    def _link(self, names: list[str]) -> bool:
        """Make each name a link to its old file. False where the disk has no links."""
        try:
            (self._path / "old").mkdir()
            for name in (name for name in names if (self.home / name).exists()):
                os.link(self.home / name, self._path / "old" / name)
            (self._path / "current").symlink_to("old", target_is_directory=True)
        except OSError:
            return False
        for name in names:
            self._point(self.home / name, Path(self._path.name) / "current" / name)
        return True

    def _point(self, link: Path, to: Path) -> None:
        (self._path / "link").symlink_to(to)
        (self._path / "link").replace(link)

    def remove(self) -> None:
        if self._held:
            self._held.close()
        _remove(self._path)


def _settle(folder: Path) -> None:
    """Turn the links through `current` into the files that they show, and put a folder back."""
    for moved in folder.glob("folder-*"):
        if not (home := folder.parent / moved.name.removeprefix("folder-")).exists():
            moved.rename(home)
    if (folder / "current").is_symlink():
        for name in {file.name for side in ("old", "new") for file in (folder / side).glob("*")}:
            link, shown = folder.parent / name, folder / "current" / name
            if link.is_symlink() and link.readlink().parts[0] == folder.name:
                shown.replace(link) if shown.exists() else link.unlink()


def _remove(folder: Path) -> None:
    with suppress(OSError):
        _settle(folder)
        take_back(folder)
        shutil.rmtree(folder, ignore_errors=True)


def clear_abandoned(home: Path) -> None:
    """Tidy up after runs that were killed."""
    for folder in home.glob(f"{PREFIX}*"):
        found = re.fullmatch(rf"{PREFIX}(\w+)-(\d+)-\w+", folder.name)
        with suppress(OSError):
            is_old = time.time() - folder.stat().st_mtime > _ABANDONED
            if found and (
                is_old or found[1] == _MACHINE and has_ended(int(found[2]), folder / _HELD)
            ):
                _remove(folder)
