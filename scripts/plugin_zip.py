"""Builds the plugin's ZIP from the last commit, and checks it by the rules of QGIS's plugin site.

The ZIP installs without the publisher's address and URLs. The site needs all four.
"""

from __future__ import annotations

import argparse
import configparser
import io
import json
import os
import re
import runpy
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

ROOT = Path(__file__).resolve().parents[1]
METADATA = "subdrain/metadata.txt"
MAXIMUM_BYTES = 25_000_000
REQUIRED = ("name", "description", "about", "version", "qgisMinimumVersion", "author")
_URL = r"https?://[^\s/]+\.[^\s/]+(/\S*)?"
PUBLISHER = {
    "email": r"[^@\s]+@[^@\s]+\.\w+",
    "repository": _URL,
    "tracker": _URL,
    "homepage": _URL,
}


def built(publisher: dict[str, str]) -> bytes:
    """The last commit, less what `.gitattributes` leaves out, with these lines of metadata."""
    command = ["git", "-C", str(ROOT), "archive", "--format=zip", "--prefix=subdrain/", "HEAD"]
    commit = zipfile.ZipFile(io.BytesIO(subprocess.check_output(command)))
    lines = "".join(f"{key}={value.replace('%', '%%')}\n" for key, value in publisher.items())
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for entry in commit.infolist():
            more = lines.encode() if entry.filename == METADATA else b""
            archive.writestr(entry, commit.read(entry) + more)
    return data.getvalue()


def metadata_of(archive: zipfile.ZipFile) -> configparser.SectionProxy:
    parser = configparser.ConfigParser()
    parser.read_string(archive.read(METADATA).decode())
    return parser["general"]


def faults_of(data: bytes, for_the_site: bool) -> Iterator[str]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    names, metadata = archive.namelist(), metadata_of(archive)
    if len(data) > MAXIMUM_BYTES:
        yield "The ZIP is over 25 MB."
    for needed in ("__init__.py", "LICENSE", metadata.get("icon", "LICENSE")):
        if f"subdrain/{needed}" not in names:
            yield f"{needed} is missing."
    for name in names:
        parts = PurePosixPath(name).parts
        if name.endswith(".pyc") or any(re.match(r"\.|__(MACOSX|pycache__)", p) for p in parts):
            yield f"{name} is hidden or generated. Leave it out in .gitattributes."
    for key in REQUIRED:
        if not metadata.get(key):
            yield f"metadata.txt lacks {key}."
    if for_the_site:
        for key, form in PUBLISHER.items():
            if not re.fullmatch(form, metadata.get(key, "")):
                yield f"The site needs a valid --{key}."
        yield from _bandits_findings(archive)


def missing_translations(data: bytes) -> Iterator[str]:
    """Yield a fault for each text in the ZIP that the last commit does not translate."""
    tool = runpy.run_path(str(ROOT / "scripts" / "translations.py"))
    archive = zipfile.ZipFile(io.BytesIO(data))
    folders = tuple(f"subdrain/{folder}/" for folder in tool["TRANSLATED_FOLDERS"])
    files = [name for name in archive.namelist() if name.startswith(folders)]
    texts = tool["texts_in"](archive.read(name).decode() for name in files if name.endswith(".py"))
    for file in sorted((ROOT / "i18n").glob("*.ts")):
        command = ["git", "-C", str(ROOT), "show", f"HEAD:i18n/{file.name}"]
        known = tool["translations"](subprocess.check_output(command))
        for text in texts:
            if text not in known:
                yield f'{file.name} has no translation of "{text}". Add it, or use --draft.'


def _python_with_bandit() -> str:
    """That of the tests if it is there, and else a new one."""
    own = ROOT / "build" / "bandit"
    for folder in (Path(os.environ.get("SUBDRAIN_VENV", ROOT / ".venv")), own):
        if (folder / "bin" / "bandit").exists():
            return str(folder / "bin" / "python")
    subprocess.run([sys.executable, "-m", "venv", own], check=True)
    subprocess.run([own / "bin" / "python", "-m", "pip", "install", "-qq", "bandit"], check=True)
    return str(own / "bin" / "python")


def _bandits_findings(archive: zipfile.ZipFile) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        archive.extractall(folder)
        command = [_python_with_bandit(), "-m", "bandit", "-q", "-r", "-f", "json", "subdrain"]
        report = subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout
    for finding in json.loads(report)["results"]:
        yield "Bandit, in {filename}:{line_number}: {issue_text}".format(**finding)


def main() -> None:
    parser = argparse.ArgumentParser("scripts/package", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "dist")
    for key in PUBLISHER:
        parser.add_argument(f"--{key}", metavar="ADDRESS" if key == "email" else "URL")
    parser.add_argument("--draft", action="store_true", help="allow missing translations")
    options = vars(parser.parse_args())
    publisher = {key: " ".join(options[key].split()) for key in PUBLISHER if options[key]}
    data = built(publisher)
    faults = list(faults_of(data, for_the_site=bool(publisher)))
    if not options["draft"]:
        faults += missing_translations(data)
    if faults:
        sys.exit("\n".join(faults))
    version = metadata_of(zipfile.ZipFile(io.BytesIO(data)))["version"]
    options["folder"].mkdir(parents=True, exist_ok=True)
    (path := options["folder"].resolve() / f"subdrain-{version}.zip").write_bytes(data)
    if not publisher:
        flags = ", ".join(f"--{key}" for key in PUBLISHER)
        print(
            f"It can be installed. To upload it to the plugin site, give {flags}.", file=sys.stderr
        )
    print(path)


if __name__ == "__main__":
    main()
