"""Jobs on a Dask cluster whose machines have Subdrain, QGIS and the same paths."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from ..runtime.messages import InputError, language, tr
from ..runtime.version import VERSION
from .jobs import Job
from .results import Record
from .workers import Worker, lost

_CONNECTING = 15  # s


def run_on_worker(job: dict[str, Any], spoken: str, version: str) -> dict[str, Any] | None:
    """None if this machine has another version, whose numbers could differ.

    QGIS does not belong in Dask's threads, so each job gets a process of its own.
    """
    if version != VERSION:
        return None
    try:
        worker = Worker(spoken)
    except InputError as error:
        return asdict(Record(str(error)))
    record = worker.run(Job(**job))
    worker.stop()
    return asdict(record or lost())


def _call_there() -> Callable[..., Any]:
    """Dask sends a nested function whole, so it also runs where Subdrain is too old to answer."""

    def call(*arguments: Any) -> Any:
        from importlib import import_module

        module = import_module("subdrain.processing_algorithms.batching.cluster")
        return module.run_on_worker(*arguments) if hasattr(module, "run_on_worker") else None

    return call


def _refusal() -> Record:
    return Record(
        tr(
            "A worker has another version of Subdrain. Install {version} on all of them.",
            version=VERSION,
        )
    )


def run_on_cluster(
    jobs: list[Job], address: str, pause: Callable[[], None], inform: Callable[[str], None]
) -> Iterator[tuple[Job, Record]]:
    """Records as the jobs end. Dask gives the jobs of a lost worker to another."""
    try:
        from distributed import Client, wait
    except ImportError:
        text = tr('Dask is not installed. Install Subdrain with its "cluster" extra.')
        raise InputError("--scheduler", text) from None
    try:
        client = Client(address, timeout=_CONNECTING, set_as_default=False)
    except (OSError, ValueError):
        text = tr('no Dask scheduler answers at "{address}". Check the address.', address=address)
        raise InputError("--scheduler", text) from None
    with client, client.as_current():
        waiting = {
            client.submit(_call_there(), asdict(job), language(), VERSION, pure=False): job
            for job in jobs
        }
        was_idle = False
        while waiting:
            pause()
            is_idle = not client.nthreads()
            if is_idle and not was_idle:
                inform(
                    tr(
                        'Waiting for workers: the scheduler at "{address}" has none.',
                        address=address,
                    )
                )
            was_idle = is_idle
            with suppress(TimeoutError, asyncio.TimeoutError):
                wait(list(waiting), timeout=0.3, return_when="FIRST_COMPLETED")
            for future in [future for future in waiting if future.done()]:
                try:
                    record = Record(**answer) if (answer := future.result()) else _refusal()
                except Exception as error:  # whatever the cluster raises fails this job alone
                    record = Record(f"{type(error).__name__}: {error}")
                yield waiting.pop(future), record
