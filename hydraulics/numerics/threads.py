"""Sharing independent tasks with a second thread.

numpy releases Python's global lock while it works, so two threads can use two cores. Each task is a
generator that yields between its steps. That lets the calling thread report progress, and lets both
threads stop soon after the user cancels.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event
from typing import Any, TypeVar

from .progress import Progress

Result = TypeVar("Result")
# A generator that does some work, and yields wherever it may be stopped.
BackgroundTask = Iterator[None]

_POLL_INTERVAL = 0.05  # s between reports of progress, while only the second thread has work left
_SECOND_THREAD_ALLOWED = ContextVar("second_thread_allowed", default=True)


@contextmanager
def on_one_core() -> Iterator[None]:
    """Forbid a second thread for whatever the calling thread runs inside the `with` block."""
    token = _SECOND_THREAD_ALLOWED.set(False)
    try:
        yield
    finally:
        _SECOND_THREAD_ALLOWED.reset(token)


def may_use_second_thread() -> bool:
    """Return whether the calling thread may start a second one. See `on_one_core`."""
    return _SECOND_THREAD_ALLOWED.get()


def run_tasks(tasks: Sequence[BackgroundTask], progress: Progress, helped: bool) -> None:
    """Run every task to its end. An error on either thread is raised to the caller.

    Args:
        tasks: Tasks that do not depend on each other. They are started in this order.
        progress: Receives the share of the tasks that have finished. Only the calling thread calls
            it. If it raises an exception, both threads stop.
        helped: Whether a second thread should take some of the tasks, if one is allowed.
    """
    waiting = deque(tasks)
    finished: list[BackgroundTask] = []
    stop = Event()

    def report_progress() -> None:
        progress(len(finished) / len(tasks))

    def work(between_steps: Callable[[], None]) -> None:
        while True:
            task = _take_next(waiting)
            if task is None:
                return
            for _ in task:
                between_steps()
                if stop.is_set():
                    return
            finished.append(task)

    if not (helped and may_use_second_thread()):
        work(report_progress)
        return
    with ThreadPoolExecutor(max_workers=1) as executor:
        try:
            second_thread = executor.submit(work, lambda: None)
            work(report_progress)
            wait_for(second_thread, report_progress)
            second_thread.result()  # raises any error that the second thread met
        finally:
            stop.set()


class _AbandonedError(Exception):
    """Stops the work of a second thread whose result is no longer wanted."""


@contextmanager
def beside(
    work: Callable[[Progress], Result], check: Callable[[], None]
) -> Iterator[Callable[[Progress], Result]]:
    """Do one long piece of work on a second thread, while the `with` block does something else.

    Args:
        work: A function that takes a progress function, and calls it often.
        check: A function that may raise to cancel the work. The second thread calls it.

    Yields:
        A function that waits for the work and returns its result. It reports the progress to the
        function that it is given. If no second thread is allowed, it does the work itself.
    """
    if not may_use_second_thread():
        yield work
        return
    is_abandoned = Event()
    share_done = 0.0

    def note_progress(share: float) -> None:
        nonlocal share_done
        share_done = share
        check()
        if is_abandoned.is_set():
            raise _AbandonedError

    def result(progress: Progress) -> Result:
        wait_for(future, lambda: progress(share_done))
        return future.result()

    with ThreadPoolExecutor(max_workers=1) as executor:
        future = executor.submit(work, note_progress)
        try:
            yield result
        finally:
            is_abandoned.set()


def wait_for(future: Future[Any], meanwhile: Callable[[], None]) -> None:
    """Wait until the work of another thread has ended.

    Args:
        future: The work to wait for.
        meanwhile: A function that is called often during the wait. It may raise to give up.
    """
    while wait([future], _POLL_INTERVAL).not_done:
        meanwhile()


def _take_next(waiting: deque[BackgroundTask]) -> BackgroundTask | None:
    """Remove and return the next task, or return None if none is left."""
    # Checking the length first would let the other thread take the last task in between.
    try:
        return waiting.popleft()
    except IndexError:
        return None
