"""Running one job of a batch, and keeping the record of how it ended.

A job's record is stored as JSON in the metadata of its result, which is a GeoPackage. Both are
written to a draft that then replaces the old result, so a result never has another run's record.
A later batch reads the record to see whether the result is up to date, and to fill in its summary.
"""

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
from ..runtime.credentials import without_secrets
from ..runtime.headless import run_algorithm
from ..runtime.messages import CancelledError, tr
from ..writing.drafts import WRITE_ERRORS, Draft, reason_of
from ..writing.targets import cannot_write
from .jobs import Job
from .shared_inputs import as_parameter_value

_METADATA_KEY = "SUBDRAIN_JOB"
_RECORD_FORMAT = 1


@dataclass(frozen=True)
class Record:
    """How a job ended. It is stored, and sent between machines, so these names must not change.

    Attributes:
        message: The job's warnings if it succeeded, or else the reason why it failed.
        totals: The assessment's numeric outputs by id, such as TOTAL_FLOW. A failed job has none.
        fingerprint: The hash of all that the result depends on. A failed job has none.
    """

    message: str = ""
    totals: dict[str, Any] = field(default_factory=dict)
    fingerprint: str = ""

    @property
    def succeeded(self) -> bool:
        """Whether the job has a result."""
        return bool(self.totals)


class _WarningCollector(QgsProcessingFeedback):
    """The feedback of one job, which keeps its warnings and shows nothing."""

    def __init__(self) -> None:
        super().__init__(False)  # False: do not copy the messages to QGIS's own log.
        self.warnings: list[str] = []

    def pushWarning(self, warning: str) -> None:
        """Keep a warning for the job's record."""
        self.warnings.append(without_secrets(warning))


def run_job(job: Job, feedback: Any = None) -> Record:
    """Assess one job, and write its result.

    Args:
        job: The job, with its result's path and its fingerprint.
        feedback: The batch's QgsProcessingFeedback, whose Cancel is to stop this job too.

    Returns:
        The job's record. If the job failed, the record says why, and no file has been written.

    Raises:
        CancelledError: The user pressed Cancel.
    """
    result = Path(job.result)
    collector = _WarningCollector()
    if feedback is not None:
        feedback.canceled.connect(collector.cancel, Qt.ConnectionType.DirectConnection)
    draft = None
    try:
        draft = Draft(result)
        record = _assess(job, draft.path, collector)
        _store_record(draft.path, record)
        draft.check_room()
        draft.publish()
    except QgsProcessingException as error:
        message = without_secrets(str(error).strip())
        if draft:  # The user knows the result's path, and not the draft's.
            message = message.replace(str(draft.path), str(result))
        return Record(message=message)
    except WRITE_ERRORS as error:
        return Record(message=str(cannot_write("OUTPUT_FOLDER", result, reason_of(error))))
    finally:
        if draft:
            draft.discard()
    return record


def _assess(job: Job, output: Path, collector: _WarningCollector) -> Record:
    """Run a job's assessment into the file `output`, and return its record."""
    values = {name: as_parameter_value(value) for name, value in job.values.items()}
    values["OUTPUT"] = str(output)
    with on_one_core():  # Then WORKERS says how much of a shared machine a batch takes.
        outputs = run_algorithm(Assess(), values, collector)
    if not outputs:
        raise CancelledError
    return Record(
        message=" ".join(collector.warnings),
        totals={name: outputs[name] for name in TOTALS},
        fingerprint=job.fingerprint,
    )


def stored_record(path: Path) -> Record | None:
    """Return the record that is stored in a job's result.

    Returns:
        The record; or None if there is no file that GDAL can open. A file that holds anything but
        one batch result gives an empty record, without a fingerprint, and must not be overwritten.
    """
    dataset = open_dataset(path) if path.exists() else None
    if dataset is None:
        return None
    with suppress(TypeError, ValueError, KeyError):  # The record is missing or malformed.
        stored = json.loads(dataset.GetMetadataItem(_METADATA_KEY))
        tables = {dataset.GetLayer(index).GetName() for index in range(dataset.GetLayerCount())}
        if len(tables - {"layer_styles"}) == 1:
            return Record(
                message=stored["message"],
                totals=stored["totals"],
                fingerprint=stored["fingerprint"],
            )
    return Record()


def _store_record(result: Path, record: Record) -> None:
    """Store a record in a GeoPackage, and raise OSError unless it can be read back."""
    text = json.dumps({"format": _RECORD_FORMAT, **asdict(record)})
    dataset = open_dataset(result, gdal.OF_VECTOR | gdal.OF_UPDATE)
    with quiet_gdal(), suppress(RuntimeError, AttributeError):  # Any failure is found below.
        dataset.SetMetadataItem(_METADATA_KEY, text)
    del dataset  # This closes the file.
    if stored_record(result) != record:
        raise OSError(tr("Verification failed: the job's record could not be read back."))
