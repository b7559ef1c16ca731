"""The hidden folder in which a draft is made, and how its files replace the old output.

A draft is the next state of an output. It is written into a hidden folder beside the output, and
takes the output's place only when it is complete. That last step is called publishing.

A single file is published by renaming it, which the operating system does in one step. A Shapefile
is a set of files that must change together, and no system renames several files in one step. There
are two ways to replace a set. Both are needed, because neither gives the guarantees of the other:

                                  links.py                   exchange.py
    After a kill, the set is      wholly old or wholly new   possibly mixed, and then repaired
                                                             by the next run in that folder
    A file that Windows has open  cannot be changed          can be written over
    It needs                      hard and symbolic links    room for a copy of the old set

Links are the safer way. A mixed Shapefile opens without complaint and shows wrong attributes, and
the user may well open it before Subdrain runs again. But Windows grants symbolic links only to
privileged users, and some disks (FAT, many network shares) have none. So links are used wherever
they work, and the exchange everywhere else.

Neither way is safe for a GeoPackage that QGIS has open. SQLite's locks belong to the old file, and
closing any handle of that file would drop them. drafts.py changes such a file by a transaction.

A run that is killed leaves its hidden folder behind. The folder's name says which machine and
process made it, so that a later run can tell that it is abandoned, repair the output and remove it.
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
from .exchange import exchange_files, undo_exchange
from .links import replace_links_with_files, switch_through_links

_PREFIX = ".subdrain-"
_FOLDER_NAME = re.compile(rf"{_PREFIX}(?P<machine>\w+)-(?P<process>\d+)-\w+")
_THIS_MACHINE = f"{zlib.crc32(platform.node().encode()):08x}"
_HELD_FILE = "held"  # It is kept open while the folder is in use.
_MOVED_ASIDE = "folder-"  # The prefix of an old output that is a folder, such as a .gdb.
_ABANDONED_AGE = 7 * 86400  # s. Another machine's process cannot be asked whether it still runs.
_PROBE_SIZE = 8192  # bytes: more than one block of a usual disk


class DraftFolder:
    """A hidden folder for drafts. It lies beside the output, as a rename cannot cross disks.

    Attributes:
        output_folder: The folder in which the drafts will be published.
        new: The folder into which the drafts are to be written.
    """

    def __init__(self, output_folder: Path) -> None:
        """Make the hidden folder, after tidying away any that killed runs have left there."""
        output_folder.mkdir(parents=True, exist_ok=True)
        clear_abandoned(output_folder)
        self.output_folder = output_folder
        # tempfile.mkdtemp is not used, because on Windows its files stay private to their owner.
        name = f"{_PREFIX}{_THIS_MACHINE}-{os.getpid()}-{os.urandom(4).hex()}"
        self._path = output_folder / name
        self.new = self._path / "new"
        self._held_file: BinaryIO | None = None
        try:
            self.new.mkdir(parents=True)
            self._held_file = (self._path / _HELD_FILE).open("wb")
        except OSError:
            self.remove()
            raise

    def check_room(self) -> None:
        """Check that every draft could still grow, and flush it to the disk.

        Some of GDAL's writers do not report a full disk. A file that can still grow cannot have
        been cut short for lack of room.

        Raises:
            OSError: The disk is full, or a file has reached the limit on its size.
        """
        drafts = [file for file in self.new.rglob("*") if file.is_file()]
        for file in [*drafts, self._path / "probe"]:
            with file.open("ab", buffering=0) as stream:
                size = stream.tell()
                try:
                    stream.write(bytes(1))
                    stream.write(bytes(_PROBE_SIZE))
                finally:
                    stream.truncate(size)
                os.fsync(stream.fileno())

    def publish(self, names: list[str], outdated: list[str], in_place: bool = False) -> None:
        """Replace the old output with the drafts.

        Args:
            names: The names of the files in `new` to publish, with the main file last.
            outdated: The names of the old output's files that are to be removed.
            in_place: Whether a file that is open on Windows may be written over.

        Raises:
            PermissionError: A file is open, and `in_place` does not allow writing over it.
        """
        for name in names:
            with suppress(OSError):
                shutil.copymode(self.output_folder / name, self.new / name)

        # If the main file does not exist yet, nobody can open the set until it arrives last.
        main_file = self.output_folder / names[-1]
        replaces_a_set = len(names) + len(outdated) > 1 and main_file.exists()
        with suppress(PermissionError):
            if not replaces_a_set:
                self._publish_by_renaming(names, outdated)
                return
            if not is_windows() and switch_through_links(self._path, names + outdated):
                return

        # There are no links here, or a file is open.
        _restore_moved_folders(self._path)
        replace_links_with_files(self._path)
        unpublished = [name for name in names if (self.new / name).exists()]
        exchange_files(self._path, unpublished, outdated, in_place)

    def _publish_by_renaming(self, names: list[str], outdated: list[str]) -> None:
        """Rename each draft into its place, and remove the outdated files."""
        for name in names:
            destination = self.output_folder / name
            if destination.is_dir():  # A rename cannot replace a folder that holds files.
                destination.rename(self._path / f"{_MOVED_ASIDE}{name}")
            (self.new / name).replace(destination)
        for name in outdated:
            (self.output_folder / name).unlink(missing_ok=True)

    def remove(self) -> None:
        """Remove the hidden folder, with any drafts that were not published."""
        if self._held_file:
            self._held_file.close()
        _repair_and_remove(self._path)


def clear_abandoned(output_folder: Path) -> None:
    """Repair the outputs of runs that were killed in this folder, and remove their drafts."""
    for hidden_folder in output_folder.glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if _is_abandoned(hidden_folder):
                _repair_and_remove(hidden_folder)


def _is_abandoned(hidden_folder: Path) -> bool:
    """Return whether this is a folder of drafts that is very old, or whose process has ended."""
    owner = _FOLDER_NAME.fullmatch(hidden_folder.name)
    if owner is None:
        return False
    if time.time() - hidden_folder.stat().st_mtime > _ABANDONED_AGE:
        return True
    if owner["machine"] != _THIS_MACHINE:
        return False
    return has_ended(int(owner["process"]), hidden_folder / _HELD_FILE)


def _repair_and_remove(hidden_folder: Path) -> None:
    """Finish or undo any interrupted publishing, and remove the folder only if that worked."""
    with suppress(OSError):
        _restore_moved_folders(hidden_folder)
        replace_links_with_files(hidden_folder)
        undo_exchange(hidden_folder)
        shutil.rmtree(hidden_folder, ignore_errors=True)


def _restore_moved_folders(hidden_folder: Path) -> None:
    """Put back an old output that was moved aside, if the new one never arrived."""
    for moved in hidden_folder.glob(f"{_MOVED_ASIDE}*"):
        original_place = hidden_folder.parent / moved.name.removeprefix(_MOVED_ASIDE)
        if not original_place.exists():
            moved.rename(original_place)
