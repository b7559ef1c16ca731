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
closing any handle of that file would drop them. transactions.py changes such a file.

A run that is killed leaves its hidden folder behind. The folder's name says which machine and
process made it, so that a later run can tell that it is abandoned, repair the output and remove it.
A folder that holds a journal is kept until output_set.py has finished its set of outputs.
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
from .journal import has_journal
from .links import replace_links_with_files, switch_through_links

_PREFIX = ".subdrain-"
_FOLDER_NAME = re.compile(rf"{_PREFIX}(?P<machine>\w+)-(?P<process>\d+)-\w+")
_THIS_MACHINE = f"{zlib.crc32(platform.node().encode()):08x}"
_HELD_FILE = "held"  # It is kept open while the folder is in use.
_GIVEN_UP_FILE = "given-up"  # It marks a folder that a living process has left to a later run.
# These are what links.py and exchange.py leave behind, and would stumble over on a second attempt.
_LEFT_BY_AN_ATTEMPT = ("current", "link", "old", "copying", "spent", "added-*", "folder-*")
_MOVED_ASIDE = "folder-"  # The prefix of an old output that is a folder, such as a .gdb.
_ABANDONED_AGE = 7 * 86400  # s. Another machine's process cannot be asked whether it still runs.
_PROBE_SIZE = 8192  # bytes: more than one block of a usual disk


class DraftFolder:
    """A hidden folder for drafts. It lies beside the output, as a rename cannot cross disks.

    Attributes:
        output_folder: The folder in which the drafts will be published.
        path: The hidden folder itself.
        new: The folder into which the drafts are to be written.
    """

    def __init__(self, output_folder: Path, left_behind: Path | None = None) -> None:
        """Make the hidden folder, after tidying away any that killed runs have left there.

        Args:
            output_folder: The folder in which the drafts will be published.
            left_behind: An earlier run's hidden folder, to take over in place of a new one.
        """
        self.output_folder = output_folder
        # tempfile.mkdtemp is not used, because on Windows its files stay private to their owner.
        name = f"{_PREFIX}{_THIS_MACHINE}-{os.getpid()}-{os.urandom(4).hex()}"
        self.path = left_behind or output_folder / name
        self.new = self.path / "new"
        self._held_file: BinaryIO | None = None
        if left_behind:
            _forget_earlier_attempt(left_behind)
            return
        output_folder.mkdir(parents=True, exist_ok=True)
        clear_abandoned(output_folder)
        try:
            self.new.mkdir(parents=True)
            self._held_file = (self.path / _HELD_FILE).open("wb")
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
        for file in [*drafts, self.path / "probe"]:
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
            if not is_windows() and switch_through_links(self.path, names + outdated):
                return

        # There are no links here, or a file is open.
        _restore_moved_folders(self.path)
        replace_links_with_files(self.path)
        unpublished = [name for name in names if (self.new / name).exists()]
        exchange_files(self.path, unpublished, outdated, in_place)

    def _publish_by_renaming(self, names: list[str], outdated: list[str]) -> None:
        """Rename each draft into its place, and remove the outdated files."""
        for name in names:
            destination = self.output_folder / name
            if destination.is_dir():  # A rename cannot replace a folder that holds files.
                destination.rename(self.path / f"{_MOVED_ASIDE}{name}")
            (self.new / name).replace(destination)
        for name in outdated:
            (self.output_folder / name).unlink(missing_ok=True)

    def remove(self) -> None:
        """Remove the hidden folder, with any unpublished drafts, unless it holds a journal."""
        if self._held_file:
            self._held_file.close()
        if has_journal(self.path):
            with suppress(OSError):
                (self.path / _GIVEN_UP_FILE).touch()
        _repair_and_remove(self.path)


def clear_abandoned(output_folder: Path) -> None:
    """Repair the outputs of runs that were killed in this folder, and remove their drafts."""
    for hidden_folder in abandoned_folders(output_folder):
        _repair_and_remove(hidden_folder)


def abandoned_folders(output_folder: Path) -> list[Path]:
    """Return the hidden folders in a folder that no run is using any more."""
    with suppress(OSError):
        return list(filter(is_abandoned, output_folder.glob(f"{_PREFIX}*")))
    return []


def is_abandoned(hidden_folder: Path) -> bool:
    """Return whether this is a folder of drafts that is given up, very old, or of a dead run."""
    owner = _FOLDER_NAME.fullmatch(hidden_folder.name)
    if owner is None:
        return False
    given_up_file = hidden_folder / _GIVEN_UP_FILE
    with suppress(OSError):
        if given_up_file.exists():
            return True
        is_very_old = time.time() - hidden_folder.stat().st_mtime > _ABANDONED_AGE
        is_ours = owner["machine"] == _THIS_MACHINE
        held_file = hidden_folder / _HELD_FILE
        if is_very_old or (is_ours and has_ended(int(owner["process"]), held_file)):
            # Asking can change the folder's time and remove its held file, so the answer is kept.
            if has_journal(hidden_folder):
                given_up_file.touch()
            return True
    return False


def repair(hidden_folder: Path) -> None:
    """Finish or undo the interrupted publishing of one output, so that it is wholly old or new."""
    _restore_moved_folders(hidden_folder)
    replace_links_with_files(hidden_folder)
    undo_exchange(hidden_folder)


def _repair_and_remove(hidden_folder: Path) -> None:
    """Repair an output. If that worked, remove its hidden folder, unless that holds a journal."""
    with suppress(OSError):
        repair(hidden_folder)
        if not has_journal(hidden_folder):
            shutil.rmtree(hidden_folder, ignore_errors=True)


def _forget_earlier_attempt(hidden_folder: Path) -> None:
    """Remove what an attempt to publish has left in a hidden folder that has been repaired."""
    for pattern in _LEFT_BY_AN_ATTEMPT:
        for path in hidden_folder.iterdir():
            if not path.match(pattern):
                continue
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path)
            else:
                path.unlink()


def _restore_moved_folders(hidden_folder: Path) -> None:
    """Put back an old output that was moved aside, if the new one never arrived."""
    for moved in hidden_folder.glob(f"{_MOVED_ASIDE}*"):
        original_place = hidden_folder.parent / moved.name.removeprefix(_MOVED_ASIDE)
        if not original_place.exists():
            moved.rename(original_place)
