"""Assessing in the background, on copies of the layers, so that the window never waits."""

from __future__ import annotations

import threading
import traceback
from dataclasses import dataclass, field
from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QObject, Qt, pyqtSignal

from ...processing_algorithms.algorithm import FAULTS, explained
from ...processing_algorithms.assess import Assess, assessed
from ...processing_algorithms.parameters.inputs import Inputs
from ...processing_algorithms.reading.features import NAME_FIELDS
from ...processing_algorithms.results.outcome import Outcome
from ...processing_algorithms.runtime.compat.versions import new_field
from ...processing_algorithms.runtime.messages import CancelledError, tr
from .findings import Item, items_of
from .overlay import OverlayRows, rows_of


@dataclass
class Answer:
    """Either an `error`, or the rest. `ids` are the drains' own, row by row."""

    ids: list[int]
    error: str = ""
    outcome: Outcome | None = None
    rows: OverlayRows | None = None
    items: list[Item] = field(default_factory=list)


class _Quiet(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__(False)


class Calculator(QObject):
    """One run at a time. A run that is overtaken is cancelled, and its answer is dropped."""

    answered = pyqtSignal(object)
    _ended = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self._thread: threading.Thread | None = None
        self._feedback = _Quiet()
        self._waiting: dict[str, Any] | None = None
        self._copies: dict[str, Any] = {}  # the running thread's, which this one must delete
        self._ended.connect(self._finish, Qt.ConnectionType.QueuedConnection)

    @property
    def is_busy(self) -> bool:
        return self._thread is not None

    def start(self, parameters: dict[str, Any]) -> None:
        self.cancel()
        if self.is_busy:
            self._waiting = parameters
            return
        request = QgsFeatureRequest().setNoAttributes().setFlags(QgsFeatureRequest.Flag.NoGeometry)
        ids = [feature.id() for feature in parameters["INPUT"].getFeatures(request)]
        self._copies = {name: _copy_of(value) for name, value in parameters.items()}
        _name_by_ids(self._copies["INPUT"], ids)
        self._feedback, context = _Quiet(), QgsProcessingContext()
        context.setTransformContext(QgsProject.instance().transformContext())
        inputs = Inputs(Assess().create(), self._copies, context, self._feedback)
        inputs.take_layers()
        self._thread = threading.Thread(target=self._run, args=(Answer(ids), inputs), daemon=True)
        self._thread.start()

    def cancel(self) -> None:
        self._waiting = None
        self._feedback.cancel()

    def close(self) -> None:
        self.cancel()
        if self._thread is not None:
            self._thread.join()

    def _run(self, answer: Answer, inputs: Inputs) -> None:
        try:
            outcome = assessed(inputs)
            outcome.log()
            answer.rows, answer.items, answer.outcome = rows_of(outcome), items_of(outcome), outcome
        except CancelledError:
            pass
        except (*FAULTS, QgsProcessingException) as error:
            answer.error = explained(error, inputs)
        except Exception:  # a thread that died unheard would leave the panel waiting for ever
            answer.error = f"{tr('The calculation failed.')} {traceback.format_exc(-1)}"
        self._ended.emit(answer)

    def _finish(self, answer: Answer) -> None:
        if self._thread is not None:
            self._thread.join()
        self._thread, waiting = None, self._waiting
        if waiting is not None:
            self.start(waiting)
        elif not self._feedback.isCanceled():
            self.answered.emit(answer)


def _copy_of(value: Any) -> Any:
    """A layer as it is now, with its unsaved edits, which nothing else can change or remove."""
    if isinstance(value, QgsVectorLayer):
        return value.materialize(QgsFeatureRequest())
    return value.clone() if isinstance(value, QgsRasterLayer) else value


def _name_by_ids(copy: Any, ids: list[int]) -> None:
    """A drain without a name is called by its id, and the copy has other ones."""
    spare = [name for name in NAME_FIELDS if copy.fields().lookupField(name) < 0][-1:]
    if spare and copy.dataProvider().addAttributes([new_field(spare[0], str)]):
        copy.updateFields()
        last, rows = len(copy.fields()) - 1, zip(sorted(copy.allFeatureIds()), ids)
        copy.dataProvider().changeAttributeValues({new: {last: f"#{old}"} for new, old in rows})
