"""Running a batch's jobs in other processes on this machine.

A worker is a Python process that has started a QGIS of its own, without a window. It reads one job
at a time from its standard input, and answers with the record of how the job ended. Each is one
line of JSON. If a job crashes its worker, only that job fails, and a new worker takes the next one.
"""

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

_READY = "ready\n"  # A worker's first line, which says that QGIS has started.
_POLL_INTERVAL = 0.1  # s. Cancel is noticed at least this often.
_STDOUT = 1  # the file descriptor
_STDERR = 2
# A worker runs this script. It loads Subdrain by its path, because the plugin's folder can have
# any name and need not be on Python's search path.
_START_SCRIPT = (
    "import importlib.util, sys;"
    "spec = importlib.util.spec_from_file_location('subdrain', sys.argv[1]);"
    "sys.modules['subdrain'] = importlib.util.module_from_spec(spec);"
    "spec.loader.exec_module(sys.modules['subdrain']);"
    "from subdrain.processing_algorithms.batching.workers import serve;"
    "serve(sys.argv[2])"
)


def serve(language_code: str) -> None:
    """Act as a worker until the parent process closes the pipe or dies, and then end the process.

    Args:
        language_code: The language of the jobs' messages.
    """
    # The records get the real stdout to themselves. Whatever a library prints goes to stderr, so
    # that it cannot be taken for a record.
    answers = os.fdopen(os.dup(_STDOUT), "w", buffering=1)
    os.dup2(_STDERR, _STDOUT)
    start_qgis(language_code)
    with suppress(BrokenPipeError):
        answers.write(_READY)
        for line in sys.stdin:
            record = run_job(Job(**json.loads(line)))
            answers.write(json.dumps(asdict(record)) + "\n")
    leave(0)


class Worker:
    """The parent's end of one worker process."""

    def __init__(self, language_code: str) -> None:
        """Start a worker whose messages are in this language, and wait until it is ready.

        Raises:
            InputError: No Python could be found that starts QGIS.
        """
        environment = _worker_environment()
        for python in own_pythons():
            self._process = subprocess.Popen(  # nosec B603
                [python, "-c", _START_SCRIPT, str(ROOT / "__init__.py"), language_code],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=environment,
                text=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),  # only on Windows
            )
            if self._send_and_read("") == _READY:
                return
            self.stop()
        text = tr("No Python was found that can start QGIS in another process. Use 1 worker.")
        raise InputError("WORKERS", text)

    def _send_and_read(self, request: str) -> str:
        """Send a text and return the worker's next line, which is incomplete if it has died."""
        requests = self._process.stdin
        answers = self._process.stdout
        with suppress(OSError, ValueError):
            if requests and answers:
                requests.write(request)
                requests.flush()
                return str(answers.readline())
        return ""

    def run(self, job: Job) -> Record | None:
        """Have the worker run a job. Return its record, or None if the process died."""
        answer = self._send_and_read(json.dumps(asdict(job)) + "\n")
        if not answer.endswith("\n"):
            return None
        return Record(**json.loads(answer))

    def kill(self) -> None:
        """End the process at once, even in the middle of a job."""
        self._process.kill()

    def stop(self) -> None:
        """Tell the worker that there are no more jobs, and wait until it has ended."""
        with suppress(OSError, ValueError):
            self._process.communicate()


def _worker_environment() -> dict[str, str]:
    """Return an environment in which a worker finds this QGIS, and takes only one core."""
    environment = dict(os.environ)
    environment["PYTHONPATH"] = os.pathsep.join(folder for folder in sys.path if folder)
    environment["OPENBLAS_NUM_THREADS"] = "1"
    environment["OMP_NUM_THREADS"] = "1"
    if QgsApplication.instance():
        environment["QGIS_PREFIX_PATH"] = QgsApplication.prefixPath()
    return environment


def record_of_dead_worker() -> Record:
    """Return the record of a job whose worker died while running it."""
    return Record(message=tr("The process that ran this job died. Run it alone to see why."))


def run_in_processes(
    jobs: list[Job], worker_count: int, while_waiting: Callable[[], None]
) -> Iterator[tuple[Job, Record]]:
    """Run jobs in several worker processes at once.

    Args:
        jobs: The jobs to run.
        worker_count: The maximum number of processes.
        while_waiting: A function that is called often, and may raise an exception to stop. The
            workers are then killed.

    Yields:
        Each job with its record, in the order in which they end.

    Raises:
        InputError: No worker could be started.
    """
    pool = _WorkerPool(jobs, worker_count)
    unfinished_count = len(jobs)
    try:
        while unfinished_count:
            while_waiting()
            finished = pool.next_finished()
            if finished is not None:
                unfinished_count -= 1
                yield finished
    finally:
        pool.shut_down(kill=unfinished_count > 0)


class _WorkerPool:
    """Worker processes, each with a thread of this process that feeds it jobs."""

    def __init__(self, jobs: list[Job], worker_count: int) -> None:
        """Start the threads, which start their workers."""
        self._waiting_jobs = iter(jobs)  # The threads share this, so each job is taken once.
        self._language_code = language()
        self._is_stopping = threading.Event()
        self._finished: queue.Queue[tuple[Job, Record] | Exception] = queue.Queue()
        self._workers: list[Worker] = []
        thread_count = min(worker_count, len(jobs))
        self._threads = [
            threading.Thread(target=self._feed_worker, daemon=True) for _ in range(thread_count)
        ]
        for thread in self._threads:
            thread.start()

    def _feed_worker(self) -> None:
        """Give waiting jobs to one worker until there are none, and replace it if it dies."""
        worker: Worker | None = None
        try:
            for job in self._waiting_jobs:
                if worker is None:
                    worker = Worker(self._language_code)
                    self._workers.append(worker)
                if self._is_stopping.is_set():
                    break
                record = worker.run(job)
                if record is None:
                    worker.stop()
                    worker = None
                    record = record_of_dead_worker()
                self._finished.put((job, record))
        except (InputError, OSError) as error:
            self._finished.put(error)
        if worker:
            worker.stop()

    def next_finished(self) -> tuple[Job, Record] | None:
        """Return a job that has ended, or None if none ends soon. A thread's error is raised."""
        try:
            finished = self._finished.get(timeout=_POLL_INTERVAL)
        except queue.Empty:
            return None
        if isinstance(finished, Exception):
            raise finished
        return finished

    def shut_down(self, kill: bool) -> None:
        """Wait until all the workers have ended. With `kill`, their jobs are cut short."""
        self._is_stopping.set()
        for _ in self._waiting_jobs:  # This leaves the threads nothing more to take.
            pass
        if kill:
            for worker in self._workers:
                worker.kill()
        for thread in self._threads:
            thread.join()
