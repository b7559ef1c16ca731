"""Running one job, and the record that its result keeps of itself."""

from __future__ import annotations

import json
import os
import shutil
import tempfile
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import QgsProcessingException, QgsProcessingFeedback
from qgis.PyQt.QtCore import Qt

from ..assess import Assess
from ..headless import run_algorithm
from ..messages import CancelledError, tr
from ..results.outcome import TOTALS
from ..writing.destinations import cannot_write
from .jobs import Job

PARTIAL = ".partial-"
RECORD_KEY = "SUBDRAIN_JOB"


@dataclass(frozen=True)
class Record:
    """How a job ended. One without totals has failed, and `message` says why."""

    message: str = ""
    totals: dict[str, Any] = field(default_factory=dict)
    fingerprint: str = ""


class _Listener(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__(False)
        self.warnings: list[str] = []

    def pushWarning(self, warning: str) -> None:
        self.warnings.append(warning)


def _open(path: Path, update: bool = False) -> Any:
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        return gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE * update)
    except RuntimeError:
        return None
    finally:
        gdal.PopErrorHandler()


def stored_record(path: Path) -> Record | None:
    """The record in a result; an empty one in another GeoPackage; None if there is no file."""
    dataset = _open(path) if path.exists() else None
    if dataset is None:
        return None
    with suppress(TypeError, ValueError, KeyError):
        stored = json.loads(dataset.GetMetadataItem(RECORD_KEY))
        return Record(stored["message"], stored["totals"], stored["fingerprint"])
    return Record()


def _publish(draft: Path, result: Path, record: Record) -> None:
    """Put the record into a finished result, and then the result in its place in one step."""
    dataset = _open(draft, update=True)
    with suppress(RuntimeError, AttributeError):
        dataset.SetMetadataItem(RECORD_KEY, json.dumps({"format": 1, **asdict(record)}))
    del dataset
    if stored_record(draft) != record:
        raise cannot_write("OUTPUT_FOLDER", result, tr("the file is not whole"))
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    for journal in ("-wal", "-shm"):  # an old result's journal would corrupt the new one
        Path(f"{result}{journal}").unlink(missing_ok=True)
    draft.replace(result)


def run_job(job: Job, feedback: Any = None) -> Record:
    """Assess one job. Whatever goes wrong is in the record, and leaves no file."""
    result, listener, scratch = Path(job.result), _Listener(), None
    if feedback is not None:
        feedback.canceled.connect(listener.cancel, Qt.ConnectionType.DirectConnection)
    try:
        scratch = tempfile.mkdtemp(prefix=PARTIAL, dir=result.parent)
        draft = Path(scratch) / result.name
        outputs = run_algorithm(Assess(), job.values | {"OUTPUT": str(draft)}, listener)
        if not outputs:
            raise CancelledError
        record = Record(
            " ".join(listener.warnings), {name: outputs[name] for name in TOTALS}, job.fingerprint
        )
        _publish(draft, result, record)
    except QgsProcessingException as error:
        return Record(str(error).strip().replace(f"{scratch}{os.sep}", f"{result.parent}{os.sep}"))
    except OSError as error:
        return Record(str(cannot_write("OUTPUT_FOLDER", result, error.strerror)))
    finally:
        if scratch:
            shutil.rmtree(scratch, ignore_errors=True)
    return record
