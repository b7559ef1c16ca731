"""Running one job, and the record that its result keeps of itself."""

from __future__ import annotations

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import QgsProcessingException, QgsProcessingFeedback
from qgis.PyQt.QtCore import Qt

from ...hydraulics.numerics.threads import on_one_core
from ..assess import Assess
from ..reading.datasets import open_dataset, quiet_gdal
from ..results.outcome import TOTALS
from ..runtime.headless import run_algorithm
from ..runtime.messages import CancelledError, tr
from ..writing.drafts import FAILURES, Draft, reason_of
from ..writing.targets import cannot_write
from .jobs import Job
from .shared_inputs import opened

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


def stored_record(path: Path) -> Record | None:
    """The record in a result; an empty one in a file that holds more or other; None if no file."""
    dataset = open_dataset(path) if path.exists() else None
    if dataset is None:
        return None
    with suppress(TypeError, ValueError, KeyError):
        stored = json.loads(dataset.GetMetadataItem(RECORD_KEY))
        tables = {dataset.GetLayer(i).GetName() for i in range(dataset.GetLayerCount())}
        if len(tables - {"layer_styles"}) == 1:
            return Record(stored["message"], stored["totals"], stored["fingerprint"])
    return Record()


def _keep_record(result: Path, record: Record) -> None:
    dataset = open_dataset(result, gdal.OF_VECTOR | gdal.OF_UPDATE)
    with quiet_gdal(), suppress(RuntimeError, AttributeError):
        dataset.SetMetadataItem(RECORD_KEY, json.dumps({"format": 1, **asdict(record)}))
    del dataset
    if stored_record(result) != record:
        raise OSError(tr("the file is not whole"))


def run_job(job: Job, feedback: Any = None) -> Record:
    """Assess one job. Whatever goes wrong is in the record, and leaves no file."""
    result, listener, draft = Path(job.result), _Listener(), None
    if feedback is not None:
        feedback.canceled.connect(listener.cancel, Qt.ConnectionType.DirectConnection)
    try:
        draft = Draft(result)
        values = {name: opened(value) for name, value in job.values.items()}
        with on_one_core():  # so that WORKERS says how much of a shared machine a batch takes
            outputs = run_algorithm(Assess(), values | {"OUTPUT": str(draft.path)}, listener)
        if not outputs:
            raise CancelledError
        totals = {name: outputs[name] for name in TOTALS}
        record = Record(" ".join(listener.warnings), totals, job.fingerprint)
        _keep_record(draft.path, record)
        draft.check_room()
        draft.publish()
    except QgsProcessingException as error:
        return Record(str(error).strip().replace(str(draft and draft.path), str(result)))
    except FAILURES as error:
        return Record(str(cannot_write("OUTPUT_FOLDER", result, reason_of(error))))
    finally:
        if draft:
            draft.discard()
    return record
