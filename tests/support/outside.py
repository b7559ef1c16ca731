"""The product as a user installs and starts it: outside the checkout, in processes of its own."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[2]
_scratch = TemporaryDirectory(prefix="subdrain-tests-")
SCRATCH = Path(_scratch.name)


def call(*command, check=True, **environment):
    """Run a program in a folder that is not the checkout, with the system's Python first."""
    base = {k: v for k, v in os.environ.items() if k != "PYTHONPATH" and "QGIS" not in k}
    base |= {"PATH": f"/usr/bin:{base['PATH']}", "XDG_RUNTIME_DIR": str(SCRATCH)}
    done = subprocess.run(
        list(map(str, command)),
        env=base | environment,
        cwd=SCRATCH,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=300,
    )
    assert done.returncode == 0 or not check, done.stdout + done.stderr
    return done


@cache
def repository():
    """A git repository of the working tree, so that what is tested need not be committed yet."""
    copy = SCRATCH / "some-checkout"
    ignored = shutil.ignore_patterns(
        ".git", ".venv", "build", "dist", "__pycache__", ".*_cache", ".qgis-settings"
    )
    shutil.copytree(ROOT, copy, ignore=ignored)
    git = ("git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for step in (("init", "-q"), ("add", "-A"), ("commit", "-qm", "Working tree")):
        call(*git, *step)
    return copy


def install_zip(folder):
    archive = call(repository() / "scripts" / "package", folder, "--draft").stdout.strip()
    zipfile.ZipFile(archive).extractall(folder / "profiles" / "default" / "python" / "plugins")
    qgis_process(folder, "plugins", "enable", "subdrain")
    return folder


def qgis_process(profile, *arguments, check=True, **environment):
    return call(
        "qgis_process.bin",
        *arguments,
        check=check,
        QGIS_CUSTOM_CONFIG_PATH=str(profile),
        **environment,
    )


def pairs(parameters):
    return [f"{name}={value}" for name, value in parameters.items() if value is not None]


@cache
def installed(source="git"):
    """The folder that pip installs into, from a git URL or from the wheel."""
    target, pip = SCRATCH / f"from-{source}", (sys.executable, "-m", "pip", "-q")
    options = ("--no-deps", "--no-build-isolation", "--no-index")
    package = f"git+{repository().as_uri()}"
    if source == "wheel":
        call(*pip, "wheel", *options, "-w", SCRATCH / "wheels", package)
        package = next((SCRATCH / "wheels").glob("*.whl"))
    call(*pip, "install", *options, "--target", target, package)
    return target


def subdrain(*arguments, source="git", check=True, **environment):
    target = installed(source)
    return call(
        target / "bin" / "subdrain", *arguments, check=check, PYTHONPATH=str(target), **environment
    )


def in_the_desktop(profile, script, folder, **environment):
    """What a script that uses `support.driving` returns, from the desktop on a virtual screen."""
    call(
        *("xvfb-run", "-a", "-s", "-screen 0 1400x1000x24", "qgis", "--nologo", "--noversioncheck"),
        *("--profiles-path", profile, "--code", script),
        QT_QPA_PLATFORM="xcb",
        SUBDRAIN_SEEN=str(folder / "seen.json"),
        SUBDRAIN_TESTS=str(ROOT / "tests"),
        **environment,
    )
    return json.loads((folder / "seen.json").read_text())
