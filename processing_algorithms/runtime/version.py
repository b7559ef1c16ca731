"""The plugin's folder (ROOT) and its version (VERSION), which is read from metadata.txt."""

from configparser import ConfigParser
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def _read_version() -> str:
    """Return the version that the plugin's metadata gives."""
    metadata = ConfigParser(interpolation=None)
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]


VERSION = _read_version()
