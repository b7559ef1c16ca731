"""Jobs in other processes. Each worker reads jobs and writes records, one JSON line each."""

from __future__ import annotations

import json
import os
import queue
import subprocess  # nosec B404: it starts our own code, with no shell
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import asdict

from qgis.core import QgsApplication

from ..runtime.compat.systems import own_pythons
from ..runtime.headless import leave, start_qgis
from ..runtime.messages import InputError, language, tr
from ..runtime.version import ROOT
from .jobs import Job
from .results import Record, run_job

_READY = "ready\n"
# The plugin's folder can have any name, and need not be on the path.
_BOOT = (
    "import importlib.util as u, sys;"
    "s = u.spec_from_file_location('subdrain', sys.argv[1]);"
    "sys.modules['subdrain'] = m = u.module_from_spec(s); s.loader.exec_module(m);"
    "from subdrain.processing_algorithms.batching.workers import serve; serve(sys.argv[2])"
)


def serve(spoken: str) -> None:
    """A worker's life. It ends when its parent closes the pipe, or dies."""
    answers = os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(2, 1)  # whatever a library prints must not pass for a record
    start_qgis(spoken)
    with suppress(BrokenPipeError):
        answers.write(_READY)
        for line in sys.stdin:
            answers.write(json.dumps(asdict(run_job(Job(**json.loads(line))))) + "\n")
    leave(0)


class Worker:
    """A process that has started QGIS."""

    def __init__(self, spoken: str) -> None:
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        environment |= {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
        if QgsApplication.instance():
            environment["QGIS_PREFIX_PATH"] = QgsApplication.prefixPath()
        for python in own_pythons():
            self._process = subprocess.Popen(  # nosec B603
                [python, "-c", _BOOT, str(ROOT / "__init__.py"), spoken],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=environment,
                text=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            if self._ask("") == _READY:
                return
            self.stop()
        raise InputError(
            "WORKERS", tr("no Python was found that can start QGIS. Set WORKERS to 1.")
        )

    def _ask(self, line: str) -> str:
        asks, answers = self._process.stdin, self._process.stdout
        with suppress(OSError, ValueError):
            if asks and answers:
                asks.write(line)
                asks.flush()
                return str(answers.readline())
        return ""

    def run(self, job: Job) -> Record | None:
        """None if the process died."""
        answer = self._ask(json.dumps(asdict(job)) + "\n")
        return Record(**json.loads(answer)) if answer.endswith("\n") else None

    def kill(self) -> None:
        self._process.kill()

    def stop(self) -> None:
        with suppress(OSError, ValueError):
            self._process.communicate()


def lost() -> Record:
    return Record(tr("The process that ran this job died. Run it alone to see why."))


def run_in_processes(
    jobs: list[Job], count: int, pause: Callable[[], None]
) -> Iterator[tuple[Job, Record]]:
    """Records as the jobs end. `pause` is called while waiting, and may raise to stop."""
    todo, spoken, stopping = iter(jobs), language(), threading.Event()
    ended: queue.Queue[tuple[Job, Record] | Exception] = queue.Queue()
    workers: list[Worker] = []

    def attend() -> None:
        worker: Worker | None = None
        try:
            for job in todo:
                if worker is None:
                    workers.append(worker := Worker(spoken))
                if stopping.is_set():
                    break
                if (record := worker.run(job)) is None:
                    worker.stop()
                    worker = None
                ended.put((job, record or lost()))
        except (InputError, OSError) as error:
            ended.put(error)
        if worker:
            worker.stop()

    threads = [threading.Thread(target=attend, daemon=True) for _ in jobs[:count]]
    for thread in threads:
        thread.start()
    left = len(jobs)
    try:
        while left:
            pause()
            with suppress(queue.Empty):
                if isinstance(item := ended.get(timeout=0.1), Exception):
                    raise item
                left -= 1
                yield item
    finally:
        stopping.set()
        list(todo)  # leaves the threads nothing more to take
        if left:
            for worker in workers:
                worker.kill()
        for thread in threads:
            thread.join()
