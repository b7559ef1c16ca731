"""The package that pip installs: the core without QGIS, and the subdrain command."""

import json
import os
import random
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from pytest import approx

from subdrain.processing_algorithms.assess import OUTPUT
from subdrain.processing_algorithms.parameters.shared import DEPTH, METHOD
from support.layers import rows_of, run
from support.outside import SCRATCH, call, installed, pairs, subdrain


@pytest.mark.parametrize("source", ["git", "wheel"])
def test_the_command_assesses_the_example(farm, tmp_path, source):
    home = tmp_path / "home"
    home.mkdir()
    done = subdrain(
        "assess",
        *pairs(farm),
        f"OUTPUT={tmp_path / 'out.gpkg'}",
        "--json",
        source=source,
        HOME=str(home),
    )
    assert json.loads(done.stdout)["TOTAL_FLOW"] == approx(run("assess", farm)["TOTAL_FLOW"])
    assert "100%" in done.stderr
    assert not list(home.glob("**/QGIS*"))


def test_the_core_solves_without_qgis():
    code = (
        "import sys; sys.modules.update(qgis=None, osgeo=None, PyQt5=None);"
        "from subdrain.hydraulics import *;"
        "d = Drains.of([[(0, 0, 9.2), (100, 0, 9)]], spacing=20);"
        "print(assess(d, Terrain(), Settings(rate=1e-7)).flow[0])"
    )
    done = call(sys.executable, "-c", code, PYTHONPATH=str(installed()))
    assert float(done.stdout) == approx(2e-4)


def test_a_python_without_qgis_borrows_the_systems():
    code = (
        "import sys; sys.argv[1:] = ['--version']; from subdrain.plugin.command import main; main()"
    )
    done = call(sys.executable, "-S", "-c", code, PYTHONPATH=str(installed()))
    assert done.stdout.startswith("subdrain 1.")


ON_WINDOWS = """
import os, sys, types
from subdrain.processing_algorithms.runtime.compat import systems
systems.sys = types.SimpleNamespace(platform="win32", exit=sys.exit)
os.execv = lambda *_: os._exit(0)  # there it returns to the shell at once
from subdrain.plugin.command import main
main()
"""


def test_on_windows_it_waits_for_the_launcher_of_an_ltr_install(farm, tmp_path):
    launcher = tmp_path / "Program Files" / "QGIS 3.40.4" / "bin" / "python-qgis-ltr.bat"
    launcher.parent.mkdir(parents=True)
    # cmd.exe would act on these signs, wherever they stood in its arguments.
    launcher.write_text('#!/bin/sh\ncase "$*" in *[%\\&]*) exit 9;; esac\nexec python3 "$@"\n')
    launcher.chmod(0o755)
    output = tmp_path / "north & south 100%.gpkg"
    command = (sys.executable, "-S", "-c", ON_WINDOWS, "assess", *pairs(farm), f"OUTPUT={output}")
    place = {"PYTHONPATH": str(installed()), "PROGRAMFILES": str(launcher.parents[2])}
    call(*command, **place)
    assert len(rows_of(output)) == len(rows_of(farm["INPUT"]))
    assert call(*command, "DEPHT=1", check=False, **place).returncode == 2


def test_help_and_exit_codes(farm, tmp_path):
    assert "MIN_GRADE=0.001" in subdrain("grade", "--help").stdout
    good = ["assess", *pairs(farm), f"OUTPUT={tmp_path / 'out.gpkg'}"]
    for arguments, code, text in (
        ([*good, "DEPHT=1"], 2, '"DEPHT=1" does not name a parameter. Write DEPTH='),
        (
            good[:-1],
            2,
            f"Error: {OUTPUT.caption} (OUTPUT): This parameter is required. Add OUTPUT=",
        ),
        ([*good, "depth"], 2, f"Error: {DEPTH.caption} (DEPTH): This parameter has no value"),
        ([*good, "DEPTH=deep"], 2, f'Error: {DEPTH.caption} (DEPTH): "deep" is not a number'),
        ([*good, "METHOD=K"], 2, f'Error: {METHOD.caption} (METHOD): "K" is not'),
        ([*good, "DEPTH=150,5"], 1, "150.5 m is not possible"),
        ([*good, "INPUT=nowhere.gpkg"], 1, "nowhere.gpkg"),
    ):
        done = subdrain(*arguments, check=False)
        assert done.returncode == code
        assert text in done.stderr
        assert "Traceback" not in done.stderr


@pytest.fixture
def jobs(farm, tmp_path):
    """Return a batch's arguments, and the flows that each of its result files must hold."""
    values = [round(0.2 + n / 20, 2) for n in range(10)]
    (tmp_path / "jobs.csv").write_text("name,K\n" + "".join(f"job{k},{k}\n" for k in values))
    paths = {
        "JOBS": tmp_path / "jobs.csv",
        "OUTPUT_FOLDER": tmp_path / "out",
        "SUMMARY": tmp_path / "all.gpkg",
    }
    flows = {
        f"job{k}.gpkg": run("assess", farm, K=k, K_FIELD=None).column("sd_q_ls") for k in values
    }
    return ["batch", *pairs(farm | paths)], flows


def results(folder):
    """Return the flows in each file of a folder, by name."""
    return {path.name: [row["sd_q_ls"] for row in rows_of(path)] for path in folder.iterdir()}


def wait_for_a_result(folder):
    deadline = time.time() + 120
    while not list(folder.glob("*.gpkg")):
        assert time.time() < deadline
        time.sleep(0.005)


@pytest.mark.parametrize("seed, workers", [(0, 1), (1, 2)])
def test_a_killed_batch_ends_like_an_unbroken_one(jobs, tmp_path, seed, workers):
    arguments, flows = jobs
    command = [installed() / "bin" / "subdrain", *arguments, f"WORKERS={workers}"]
    environment = os.environ | {"PYTHONPATH": str(installed())}
    with subprocess.Popen(command, env=environment, cwd=SCRATCH, start_new_session=True) as batch:
        wait_for_a_result(tmp_path / "out")
        time.sleep(random.Random(seed).uniform(0, 0.2))
        os.killpg(batch.pid, signal.SIGKILL)
    assert "Already up to date: 0" not in subdrain(*arguments).stderr
    assert results(tmp_path / "out") == flows


def test_a_full_disk_fails_the_jobs_and_leaves_nothing(jobs, tmp_path):
    """A limit on file size stands in for the disk, as it needs no privileges."""
    limited = (
        "bash",
        "-c",
        'trap "" XFSZ; ulimit -f 100; exec "$@"',
        "-",
        installed() / "bin" / "subdrain",
    )
    done = call(
        *limited,
        *jobs[0],
        f"SUMMARY={tmp_path / 'all.csv'}",
        check=False,
        PYTHONPATH=str(installed()),
    )
    assert done.returncode == 3
    assert all("cannot write" in row["message"] for row in rows_of(tmp_path / "all.csv"))
    assert not list((tmp_path / "out").iterdir())


def empty_cluster():
    """Return a Dask cluster on this machine that has no workers yet."""
    from distributed import LocalCluster

    return LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address=None, processes=False, protocol="tcp://"
    )


def test_a_dask_cluster_gives_the_same_results_though_it_loses_a_worker(jobs, tmp_path):
    arguments, flows = jobs
    environment = os.environ | {"PYTHONPATH": str(installed())}
    with empty_cluster() as cluster, ThreadPoolExecutor() as pool:
        address = cluster.scheduler_address
        start = [
            sys.executable,
            "-m",
            "distributed.cli.dask_worker",
            address,
            "--host=127.0.0.1",
            "--nthreads=1",
            "--no-nanny",
            "--no-dashboard",
        ]
        workers = [
            subprocess.Popen(start, env=environment, cwd=SCRATCH, start_new_session=True)
            for _ in range(2)
        ]
        try:
            cluster.wait_for_workers(2, timeout=120)
            batch = pool.submit(subdrain, *arguments, "--scheduler", address)
            wait_for_a_result(tmp_path / "out")
            os.killpg(workers[0].pid, signal.SIGKILL)
            batch.result()
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert results(tmp_path / "out") == flows


def test_a_batch_says_that_it_waits_and_refuses_a_worker_of_another_version(jobs, tmp_path):
    other = shutil.copytree(installed(), tmp_path / "other")
    metadata = other / "subdrain" / "metadata.txt"
    metadata.write_text(metadata.read_text().replace("version=", "version=9"))
    with empty_cluster() as cluster:
        address = cluster.scheduler_address
        command = [installed() / "bin" / "subdrain", *jobs[0], "--scheduler", address]
        environment = os.environ | {"PYTHONPATH": str(installed())}
        with subprocess.Popen(
            command, env=environment, cwd=SCRATCH, stderr=subprocess.PIPE, text=True
        ) as batch:
            assert any("Waiting for workers" in line for line in batch.stderr)
            start = [
                sys.executable,
                "-m",
                "distributed.cli.dask_worker",
                address,
                "--host=127.0.0.1",
                "--no-nanny",
                "--no-dashboard",
            ]
            worker = subprocess.Popen(
                start, env=os.environ | {"PYTHONPATH": str(other)}, cwd=SCRATCH
            )
            log = batch.stderr.read()
        worker.kill()
        worker.wait()
    assert (batch.returncode, log.count("another version of Subdrain")) == (3, 10)


def test_a_lost_scheduler_stops_the_batch_and_keeps_the_earlier_results(jobs, tmp_path):
    arguments, flows = jobs
    subdrain(*arguments)
    with empty_cluster() as cluster:
        # Another value makes every job run again.
        command = [installed() / "bin" / "subdrain", *arguments, "SNAP=0.3"]
        command += ["--scheduler", cluster.scheduler_address]
        environment = os.environ | {"PYTHONPATH": str(installed())}
        batch = subprocess.Popen(
            command, env=environment, cwd=SCRATCH, stderr=subprocess.PIPE, text=True
        )
        assert any("Waiting for workers" in line for line in batch.stderr)
    _, log = batch.communicate()
    assert batch.returncode == 1
    assert "was lost. Start the scheduler again" in log
    assert "Traceback" not in log
    assert results(tmp_path / "out") == flows
