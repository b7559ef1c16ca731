"""A large run shares its work with a second thread, and nothing but its time may show that."""

import threading
from dataclasses import asdict
from itertools import count

import numpy as np
import pytest

from subdrain.hydraulics.network import cells, solver
from subdrain.hydraulics.numerics import blas
from subdrain.hydraulics.numerics.progress import no_progress
from subdrain.hydraulics.numerics.threads import (
    beside,
    may_use_second_thread,
    on_one_core,
    run_tasks,
)
from support.networks import KINDS, Network, random_network


@pytest.mark.parametrize("kind", KINDS)
def test_two_threads_give_the_results_of_one(kind, monkeypatch):
    field = random_network(3, kind)
    places = np.array([(0, 2000.0 * number) for number in range(8)])
    district = Network(
        [line + place for place in places for line in field.lines],
        {name: np.tile(values, len(places)) for name, values in field.values.items()},
        lambda x, y: field.ground(x, (y + 500) % 2000 - 500),
        lambda x, y: field.water(x, (y + 500) % 2000 - 500),
        field.settings | {"outlets": places},
    )
    monkeypatch.setattr(cells, "_BLOCK", 100)
    alone = district.results()
    monkeypatch.setattr(solver, "NODES_FOR_TWO_THREADS", 0)
    assert np.isfinite(alone.flow).all()
    np.testing.assert_equal(asdict(district.results()), asdict(alone))


def one_on_each_thread(on_the_helper):
    """Two jobs that wait for each other. The caller's then ends."""
    meeting, caller = threading.Barrier(2, timeout=30), threading.current_thread()

    def job():
        meeting.wait()
        if threading.current_thread() is not caller:
            yield from on_the_helper()

    return [job(), job()]


def test_cancel_stops_a_job_that_the_helper_has_taken():
    ticked_on, before = [], threading.active_count()

    def progress(_share):
        ticked_on.append(threading.current_thread())
        if len(ticked_on) == 2:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        run_tasks(one_on_each_thread(count), progress, helped=True)
    assert ticked_on == [threading.current_thread()] * 2
    assert threading.active_count() == before


def test_an_error_on_the_helper_reaches_the_caller():
    def fail():
        raise MemoryError

    with pytest.raises(MemoryError):
        run_tasks(one_on_each_thread(fail), no_progress, helped=True)


def test_on_one_core_the_caller_runs_every_job():
    threads = []

    def job():
        threads.append(threading.active_count())
        yield

    with on_one_core():
        run_tasks([job(), job()], no_progress, helped=True)
    assert threads == [threading.active_count()] * 2
    assert may_use_second_thread()


def test_work_beside_gives_its_result_on_either_thread():
    def work(progress):
        progress(0.5)
        return threading.current_thread()

    with beside(work, lambda: None) as result:
        assert result(lambda share: None) is not threading.current_thread()
    with on_one_core(), beside(work, lambda: None) as result:
        assert result(lambda share: None) is threading.current_thread()


def test_work_beside_stops_when_the_block_fails():
    def endless(progress):
        while True:
            progress(0)

    before = threading.active_count()
    with pytest.raises(KeyError), beside(endless, lambda: None):
        raise KeyError
    assert threading.active_count() == before


def test_the_threads_of_openblas_are_given_back():
    library = blas._openblas()
    if library is None:
        pytest.skip("scipy does not use OpenBLAS here")
    before = library.openblas_get_num_threads()
    with blas.one_blas_thread():
        with blas.one_blas_thread():
            pass
        assert library.openblas_get_num_threads() == 1
    assert library.openblas_get_num_threads() == before
