"""Fingerprints, by which a batch tells whether a job's earlier result is still up to date.

A fingerprint is one hash of everything that a result depends on: Subdrain's version, the job's
parameter values, and the contents of the files that it reads. It is stored in the result. A second
run skips a job whose fingerprint is unchanged.

What QGIS changes merely by opening a file is left out of the hash. An input that cannot be watched,
such as a database, adds a random value, so that its job is always run.
"""

from __future__ import annotations

import hashlib
import json
import re
import secrets
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..reading.datasets import Dataset
from ..reading.signatures import signature_of
from ..runtime.version import VERSION

# These are the elements of a raster's .aux.xml file that affect its values or its position.
_GEOREFERENCE = re.compile(r"<(SRS|GeoTransform|NoDataValue|Scale|Offset|UnitType)\b[^>]*>([^<]*)")


class Fingerprints:
    """Makes the fingerprints of a batch's jobs. Each file is read once, however many use it."""

    def __init__(self) -> None:
        """Begin with no file read."""
        self._signatures: dict[Path | str, str] = {}

    def of(self, values: dict[str, Any], datasets_read: dict[str, list[Dataset]]) -> str:
        """Return a job's fingerprint, in hexadecimal digits.

        Args:
            values: The job's parameter values, by id.
            datasets_read: For each parameter that is a layer or a file, what lies behind it.
        """
        signatures = [self._signatures_of_input(datasets) for datasets in datasets_read.values()]
        description = json.dumps([VERSION, values, signatures], sort_keys=True)
        return hashlib.sha256(description.encode()).hexdigest()

    def _signatures_of_input(self, datasets: list[Dataset]) -> list[str]:
        """Return the sorted signatures of one input's files, or a random one if it has none."""
        if not datasets:
            return [secrets.token_hex()]
        signatures = [self._signature(dataset.place) for dataset in datasets]
        return sorted(signature for signature in signatures if signature)

    def _signature(self, place: Path | str) -> str:
        """Return a file's signature, or a random one for a database or an unreadable file."""
        if place not in self._signatures:
            signature = secrets.token_hex()
            if isinstance(place, Path):
                with suppress(OSError):
                    signature = _signature_of_path(place)
            self._signatures[place] = signature
        return self._signatures[place]


def _signature_of_path(path: Path) -> str:
    """Return a text that changes when the data in a file or a folder do. It may be empty."""
    if path.name.endswith(".aux.xml"):  # QGIS also keeps statistics in it, which do not matter.
        elements = _GEOREFERENCE.findall(path.read_text(errors="replace"))
        return "".join(str(element) for element in elements)
    return signature_of(path)
