"""What differs between Linux, Windows and macOS: finding Python, and handling processes.

The `subdrain` command imports this module before it has found QGIS, so it must not import QGIS.
"""

from __future__ import annotations

import os
import shutil
import signal
import subprocess  # nosec B404: it starts our own code, with no shell
import sys
import sysconfig
from collections.abc import Iterable
from pathlib import Path
from typing import NoReturn

_MACOS_APPLICATIONS = Path("/Applications")
# Where Python lies under Contents/MacOS: first in older QGIS bundles, and then in newer ones.
_PYTHONS_IN_BUNDLE = ("bin/python3", "python")
# The batch files that set up QGIS's environment on Windows, and then start its Python.
_WINDOWS_LAUNCHERS = ("python-qgis-ltr.bat", "python-qgis.bat")


def is_windows() -> bool:
    """Return whether this is Windows."""
    return sys.platform == "win32"


def is_macos() -> bool:
    """Return whether this is macOS."""
    return sys.platform == "darwin"


def local_encoding() -> str:
    """Return the encoding in which SWMM and EPANET read files: on Windows, the ANSI code page."""
    return "mbcs" if is_windows() else "utf-8"


def own_pythons() -> list[str]:
    """Return the paths of programs that may be the running QGIS's Python, the likeliest first.

    `sys.executable` is not enough, because in the desktop it can be QGIS itself.
    """
    versioned_name = "python{}.{}".format(*sys.version_info[:2])
    executable = Path(sys.executable or ".")
    prefix = Path(sys.exec_prefix)
    candidates = []
    if executable.name.lower().startswith("python"):
        candidates.append(executable)
    if is_macos():
        candidates += [executable.parent / python for python in _PYTHONS_IN_BUNDLE]
    candidates += [
        prefix / "bin" / versioned_name,
        prefix / "python.exe",
        Path(sysconfig.get_config_var("BINDIR") or "") / versioned_name,
        Path("/usr/bin") / versioned_name,
    ]
    return _existing_files(candidates)


def installed_pythons() -> list[str]:
    """Return the paths of Pythons that may be able to import QGIS, for a process that cannot.

    Where several releases of QGIS are installed side by side, the newer ones come first.
    """
    if is_windows():
        return _existing_files(_windows_launchers())
    if is_macos():
        bundles = sorted(_MACOS_APPLICATIONS.glob("QGIS*.app/Contents/MacOS"), reverse=True)
        candidates = [bundle / python for bundle in bundles for python in _PYTHONS_IN_BUNDLE]
    else:
        candidates = [Path("/usr/bin/python3")]
    return _existing_files([*candidates, shutil.which("python3")])


def _windows_launchers() -> list[Path]:
    """Return where QGIS's Python launcher may be: on the PATH, in OSGeo4W, or in Program Files."""
    program_files = Path(os.environ.get("PROGRAMFILES", r"C:\Program Files"))
    installations = [Path(os.environ.get("OSGEO4W_ROOT", r"C:\OSGeo4W"))]
    installations += sorted(program_files.glob("QGIS*"), reverse=True)
    folders = [Path(folder) for folder in os.get_exec_path()]
    folders += [installation / "bin" for installation in installations]
    return [folder / launcher for folder in folders for launcher in _WINDOWS_LAUNCHERS]


def _existing_files(candidates: Iterable[Path | str | None]) -> list[str]:
    """Return those candidates that are files, in order and without repeats."""
    files = [str(path) for path in candidates if path and Path(path).is_file()]
    return list(dict.fromkeys(files))


def replace_process(command: list[str]) -> NoReturn:
    """Run a command in the place of this process, which ends with the command's exit code."""
    if not is_windows():
        os.execv(command[0], command)  # nosec B606
    # On Windows, os.execv would neither quote the arguments nor wait for the command.
    # Ctrl-C is ignored here, as the console sends it to the command too.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.run(command).returncode)  # nosec B603


def has_ended(process_id: int, held_file: Path) -> bool:
    """Return whether a process on this machine has ended.

    Args:
        process_id: The id of the process.
        held_file: A file that the process keeps open while it lives. On Windows it is removed if
            the process has ended.
    """
    try:
        # On Windows, os.kill would end the process. But there an open file cannot be removed.
        if is_windows():
            held_file.unlink()
            return True
        os.kill(process_id, 0)  # Signal 0 only asks whether the process exists.
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return _is_a_zombie(process_id)


def _is_a_zombie(process_id: int) -> bool:
    """Return whether a process is dead, though Linux still lists it.

    It stays listed until its parent asks for its exit code. In a container, nothing may ever ask.
    """
    try:
        return b"\nState:\tZ" in Path(f"/proc/{process_id}/status").read_bytes()
    except OSError:
        return False
