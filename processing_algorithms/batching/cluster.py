"""Running a batch's jobs on a Dask cluster.

Every machine of the cluster must have QGIS, the same version of Subdrain, and the same paths to the
data and the results. Only small dictionaries travel through Dask: a Job one way, and the Record of
how it ended the other way.

Machines with other versions of Subdrain call `run_on_worker` too. So its name, its module, its
arguments and the keys of those dictionaries must never change.
"""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import asdict
from typing import Any

from ..runtime.credentials import without_secrets
from ..runtime.messages import InputError, language, tr
from ..runtime.version import VERSION
from .jobs import Job
from .results import Record
from .workers import Worker, record_of_dead_worker

_CONNECTION_TIMEOUT = 15  # s
_ANSWER_TIMEOUT = 30  # s. A scheduler that is silent for this long is taken to be lost.
_POLL_INTERVAL = 0.3  # s. Cancel is noticed at least this often.

# These logs would report a lost scheduler with pages of tracebacks, which bury the explanation.
# Which of them does depends on the moment of the loss, so all are silenced during a batch.
_DASK_LOGS = ("distributed", "distributed.client", "tornado.application")


def run_on_worker(job: dict[str, Any], spoken: str, version: str) -> dict[str, Any] | None:
    """Run one job on this machine of the cluster.

    QGIS cannot run in one of Dask's threads, so the job gets a process of its own.

    Args:
        job: The fields of a Job.
        spoken: The code of the language for the job's messages.
        version: The version of Subdrain that sent the job.

    Returns:
        The fields of the job's Record. If this machine has another version of Subdrain, whose
        numbers could differ, the job is not run and None is returned.
    """
    if version != VERSION:
        return None
    try:
        worker = Worker(spoken)
    except InputError as error:
        return asdict(Record(message=str(error)))
    record = worker.run(Job(**job))
    worker.stop()
    return asdict(record or record_of_dead_worker())


def run_on_cluster(
    jobs: list[Job],
    address: str,
    while_waiting: Callable[[], None],
    inform: Callable[[str], None],
) -> Iterator[tuple[Job, Record]]:
    """Run jobs on a Dask cluster. If a worker is lost, Dask gives its jobs to another.

    Args:
        jobs: The jobs to run.
        address: The address of the cluster's scheduler.
        while_waiting: A function that is called often, and may raise an exception to stop.
        inform: A function that writes a line to the log.

    Yields:
        Each job with its record, in the order in which they end.

    Raises:
        InputError: Dask is not installed, or the scheduler does not answer or is lost.
    """
    client = _connect(address)
    usual_levels = {log: log.level for log in map(logging.getLogger, _DASK_LOGS)}
    for log in usual_levels:
        log.setLevel(logging.CRITICAL)
    try:
        with client.as_current():
            jobs_by_future = {}
            for job in jobs:
                with _needing_the_scheduler(address):
                    future = client.submit(
                        _remote_function(), asdict(job), language(), VERSION, pure=False
                    )
                jobs_by_future[future] = job

            had_workers = True
            while jobs_by_future:
                while_waiting()
                has_workers = _has_workers(client, address)
                if had_workers and not has_workers:
                    text = tr(
                        'Waiting for workers: the scheduler at "{address}" has none.',
                        address=address,
                    )
                    inform(text)
                had_workers = has_workers
                for future in _wait_for_finished(list(jobs_by_future)):
                    yield jobs_by_future.pop(future), _record_of(future, client, address)
    finally:
        with suppress(OSError, TimeoutError, asyncio.TimeoutError):  # The scheduler may be lost.
            client.close(timeout=_CONNECTION_TIMEOUT)
        for log, level in usual_levels.items():
            log.setLevel(level)


def _lost_scheduler_error(address: str) -> InputError:
    """Return the error for a scheduler that has stopped, or has forgotten the batch's jobs."""
    text = tr(
        'The connection to the Dask scheduler at "{address}" was lost. Start the scheduler again, '
        "and repeat the batch. The jobs that have finished are kept, and are not run again.",
        address=address,
    )
    return InputError("--scheduler", text)


@contextmanager
def _needing_the_scheduler(address: str) -> Iterator[None]:
    """Explain a failure within a `with` block that does nothing but talk to the scheduler."""
    try:
        yield
    except Exception:  # What Dask raises depends on its version, and on the moment of the loss.
        raise _lost_scheduler_error(address) from None


def _has_workers(client: Any, address: str) -> bool:
    """Return whether the scheduler has any workers, and raise InputError if it does not answer."""
    with _needing_the_scheduler(address):
        return bool(client.nthreads(callback_timeout=_ANSWER_TIMEOUT))


def _connect(address: str) -> Any:
    """Return a Dask client that is connected to the scheduler at this address."""
    try:
        from distributed import Client
    except ImportError:
        text = tr('Dask is not installed. Install Subdrain with its "cluster" extra.')
        raise InputError("--scheduler", text) from None
    try:
        return Client(address, timeout=_CONNECTION_TIMEOUT, set_as_default=False)
    except (OSError, ValueError):
        text = tr('No Dask scheduler answers at "{address}". Check the address.', address=address)
        raise InputError("--scheduler", text) from None


def _remote_function() -> Callable[..., Any]:
    """Return the function that Dask runs for each job.

    Dask sends a nested function as code, and not by name. So this one can also answer on a machine
    whose Subdrain is too old to have `run_on_worker`.
    """

    def call(*arguments: Any) -> Any:
        from importlib import import_module

        module = import_module("subdrain.processing_algorithms.batching.cluster")
        return module.run_on_worker(*arguments) if hasattr(module, "run_on_worker") else None

    return call


def _wait_for_finished(futures: list[Any]) -> list[Any]:
    """Wait briefly for any of these Dask futures, and return those that have finished."""
    from distributed import wait

    with suppress(TimeoutError, asyncio.TimeoutError, CancelledError):
        wait(futures, timeout=_POLL_INTERVAL, return_when="FIRST_COMPLETED")
    return [future for future in futures if future.done()]


def _record_of(future: Any, client: Any, address: str) -> Record:
    """Return the record of a job whose Dask future has finished.

    Raises:
        InputError: The scheduler is lost. That is no fault of the job, whose old result stays.
    """
    try:
        answer = future.result()
        if answer:
            return Record(**answer)
    except Exception as error:  # Whatever the cluster raises must fail only this job.
        if future.cancelled():  # Dask cancels all jobs when it loses the scheduler.
            raise _lost_scheduler_error(address) from None
        _has_workers(client, address)  # This raises the error if the scheduler is gone.
        return Record(message=without_secrets(f"{type(error).__name__}: {error}"))
    text = tr(
        "A worker has another version of Subdrain. Install {version} on all of them.",
        version=VERSION,
    )
    return Record(message=text)
