"""What differs between Linux, Windows and macOS. The command loads this before it has QGIS."""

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

APPLICATIONS = Path("/Applications")
_IN_A_BUNDLE = ("bin/python3", "python")  # under Contents/MacOS: in older bundles, and in newer
_LAUNCHERS = ("python-qgis-ltr.bat", "python-qgis.bat")


def is_windows() -> bool:
    return sys.platform == "win32"


def is_macos() -> bool:
    return sys.platform == "darwin"


def local_encoding() -> str:
    """That in which SWMM's and EPANET's windows read a file: on Windows, the ANSI code page."""
    return "mbcs" if is_windows() else "utf-8"


def _files(candidates: Iterable[Path | str | None]) -> list[str]:
    return list(dict.fromkeys(str(path) for path in candidates if path and Path(path).is_file()))


def own_pythons() -> list[str]:
    """Pythons that may be the one inside this QGIS, where `sys.executable` can be QGIS itself."""
    name = "python{}.{}".format(*sys.version_info[:2])
    own, prefix = Path(sys.executable or "."), Path(sys.exec_prefix)
    found = [own] if own.name.lower().startswith("python") else []
    found += [own.parent / place for place in _IN_A_BUNDLE if is_macos()]
    found += [prefix / "bin" / name, prefix / "python.exe"]
    found += [
        Path(folder or "") / name for folder in (sysconfig.get_config_var("BINDIR"), "/usr/bin")
    ]
    return _files(found)


def installed_pythons() -> list[str]:
    """Pythons that may have QGIS, for a process that has not. Newer releases come first."""
    found: list[Path | str | None] = ["/usr/bin/python3"]
    if is_windows():
        programs = Path(os.environ.get("PROGRAMFILES", r"C:\Program Files"))
        homes = [Path(os.environ.get("OSGEO4W_ROOT", r"C:\OSGeo4W"))]
        homes += sorted(programs.glob("QGIS*"), reverse=True)
        folders = [*map(Path, os.get_exec_path()), *(home / "bin" for home in homes)]
        return _files(folder / name for folder in folders for name in _LAUNCHERS)
    if is_macos():
        bundles = sorted(APPLICATIONS.glob("QGIS*.app/Contents/MacOS"), reverse=True)
        found = [bundle / place for bundle in bundles for place in _IN_A_BUNDLE]
    return _files([*found, shutil.which("python3")])


def become(command: list[str]) -> NoReturn:
    """Go on as this command. On Windows `os.execv` would neither quote it nor wait for it."""
    if not is_windows():
        os.execv(command[0], command)  # nosec B606
    signal.signal(signal.SIGINT, lambda *_: None)  # the console tells the command itself
    sys.exit(subprocess.run(command).returncode)  # nosec B603


def has_ended(process: int, held_open: Path) -> bool:
    """Whether a process of this machine, which keeps that file open while it lives, is gone."""
    try:
        if is_windows():  # where `os.kill` would end it, and where an open file cannot be removed
            held_open.unlink()
            return True
        os.kill(process, 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return _is_a_zombie(process)


def _is_a_zombie(process: int) -> bool:
    """Linux lists a dead process until its parent asks after it. In a container, none may ask."""
    try:
        return b"\nState:\tZ" in Path(f"/proc/{process}/status").read_bytes()
    except OSError:
        return False
