"""Sharing independent jobs with a second thread. numpy lets go of Python's lock while it works."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event
from typing import Any

from .progress import Progress

BackgroundTask = Iterator[None]  # a generator that yields wherever it may be stopped
_PATIENCE = 0.05  # s between ticks, while only the helper has work left
_MAY_BE_HELPED = ContextVar("may_be_helped", default=True)


@contextmanager
def on_one_core() -> Iterator[None]:
    """Inside it, what this thread runs does without a second thread."""
    before = _MAY_BE_HELPED.set(False)
    try:
        yield
    finally:
        _MAY_BE_HELPED.reset(before)


def may_use_second_thread() -> bool:
    return _MAY_BE_HELPED.get()


def run_tasks(jobs: Sequence[BackgroundTask], progress: Progress, helped: bool) -> None:
    """Run each job to its end. Only the caller's thread calls `progress`, which may stop both."""
    waiting, stopped = deque(jobs), Event()
    finished: list[BackgroundTask] = []

    def report() -> None:
        progress(len(finished) / len(jobs))

    def work(between_steps: Callable[[], None]) -> None:
        while job := _next_of(waiting):
            for _ in job:
                between_steps()
                if stopped.is_set():
                    return
            finished.append(job)

    if not (helped and may_use_second_thread()):
        work(report)
        return
    with ThreadPoolExecutor(1) as thread:
        try:
            helper = thread.submit(work, lambda: None)
            work(report)
            wait_for(helper, report)
            helper.result()
        finally:
            stopped.set()


def wait_for(helper: Future[Any], meanwhile: Callable[[], None]) -> None:
    """Return once the helper has ended. `meanwhile` is called often, and may raise to give up."""
    while wait([helper], _PATIENCE).not_done:
        meanwhile()


def _next_of(waiting: deque[BackgroundTask]) -> BackgroundTask | None:
    """To look first and take after would let the other thread come between."""
    try:
        return waiting.popleft()
    except IndexError:
        return None
