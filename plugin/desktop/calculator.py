"""Assessing in the background, on snapshots of the layers, so that the window never waits."""

from __future__ import annotations

import threading
import traceback
from dataclasses import dataclass, field
from typing import Any

from qgis.core import (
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
from ...processing_algorithms.results.outcome import Outcome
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
        self._inputs: Inputs | None = None  # the running thread's, which this one must delete
        self._ended.connect(self._finish, Qt.ConnectionType.QueuedConnection)

    @property
    def is_busy(self) -> bool:
        return self._thread is not None

    def start(self, parameters: dict[str, Any]) -> None:
        self.cancel()
        if self.is_busy:
            self._waiting = parameters
            return
        self._feedback = _Quiet()
        inputs = _inputs_as_they_are_now(parameters, self._feedback)
        self._inputs = inputs
        drains = inputs.layers.vectors.get("INPUT")
        ids = [feature.id() for feature in drains.features()] if drains else []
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
        if self._inputs is not None:
            self._inputs.layers.release()
        self._thread, waiting = None, self._waiting
        if waiting is not None:
            self.start(waiting)
        elif not self._feedback.isCanceled():
            self.answered.emit(answer)


def _inputs_as_they_are_now(parameters: dict[str, Any], feedback: Any) -> Inputs:
    """Return a run's inputs with their unsaved edits, which nothing else can change or remove.

    The features are not copied to a layer in memory, because QGIS would silently drop those that
    do not fit its fields, such as a drain that has just been drawn on a GeoPackage.
    """
    context = QgsProcessingContext()
    context.setTransformContext(QgsProject.instance().transformContext())
    values = {
        name: value.clone() if isinstance(value, QgsRasterLayer) else value
        for name, value in parameters.items()
    }
    inputs = Inputs(Assess().create(), values, context, feedback)
    for snapshot in inputs.take_layers().vectors.values():
        snapshot.hold_features()
    # The other thread must not touch the project's layers, so it gets only their names.
    for name, value in parameters.items():
        if isinstance(value, QgsVectorLayer):
            values[name] = value.name() or value.id()
    return inputs
