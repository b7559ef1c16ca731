"""Jobs on a Dask cluster whose machines have Subdrain, QGIS and the same paths."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from ..messages import InputError, language, tr
from .jobs import Job
from .results import Record
from .workers import Worker, lost

_CONNECTING = 15  # s


def run_remote(job: dict[str, Any], spoken: str) -> dict[str, Any]:
    """QGIS does not belong in Dask's threads, so each job gets a process of its own."""
    try:
        worker = Worker(spoken)
    except InputError as error:
        return asdict(Record(str(error)))
    record = worker.run(Job(**job))
    worker.stop()
    return asdict(record or lost())


def run_on_cluster(
    jobs: list[Job], address: str, pause: Callable[[], None]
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
            client.submit(run_remote, asdict(job), language(), pure=False): job for job in jobs
        }
        while waiting:
            pause()
            with suppress(TimeoutError, asyncio.TimeoutError):
                wait(list(waiting), timeout=0.3, return_when="FIRST_COMPLETED")
            for future in [future for future in waiting if future.done()]:
                try:
                    record = Record(**future.result())
                except Exception as error:  # whatever the cluster raises fails this job alone
                    record = Record(f"{type(error).__name__}: {error}")
                yield waiting.pop(future), record
