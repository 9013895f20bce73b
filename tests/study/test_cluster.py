"""Studies on a Dask cluster of this test's own, on loopback. The last test ends the scheduler."""

import re
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import pytest

from bwcore import DataError
from bwcore.cli import main
from bwcore.study import Study, cluster, load, simulate, to_csv
from bwcore.study.runner import Progress

pytestmark = pytest.mark.xdist_group("dask")
STUDY = Study(["claw", "cauchy"], [100], ["cv", "sj", "csm"], 150, seed=5)


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    from distributed import Client

    folder = tmp_path_factory.mktemp("dask")
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    address = f"tcp://127.0.0.1:{port}"

    with ExitStack() as stack:

        def start(role, *arguments):
            command = [sys.executable, "-m", "distributed.cli.dask_" + role, *loopback, *arguments]
            process = subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        scheduler = start("scheduler", "--port", str(port))
        options = [address, "--nthreads", "1", "--no-nanny", "--local-directory", str(folder), "--name"]
        doomed = start("worker", *options, "doomed")
        start("worker", *options, "survivor")
        client = stack.enter_context(Client(address, timeout=120, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        yield SimpleNamespace(address=address, client=client, scheduler=scheduler, doomed=doomed)


@contextmanager
def without_bwcore(run):
    """Make bwcore fail to import wherever `run` executes code."""
    hide = "sys.hidden = {n: sys.modules.pop(n) for n in list(sys.modules) if n.startswith('bwcore')}"
    run(exec, f"import sys; {hide}; sys.modules['bwcore'] = None", {})
    try:
        yield
    finally:
        run(exec, "import sys; del sys.modules['bwcore']; sys.modules.update(sys.hidden)", {})


def test_a_scheduler_that_does_not_answer(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(DataError, match="No Dask scheduler answers"):
            simulate(STUDY, scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")


def test_a_cluster_with_no_workers_is_no_silent_wait():
    assert "0 of 10 samples, waiting for a worker" in str(Progress(0, 10, None, has_workers=False))


def test_dask_gives_the_local_results_though_a_worker_is_killed_midway(dask):
    workers = dask.client.scheduler_info()["workers"]
    (doomed,) = (address for address, worker in workers.items() if worker["name"] == "doomed")
    killed_at = []

    def kill_one(progress):
        if progress.done >= 50 and not killed_at and dask.client.processing()[doomed]:
            dask.doomed.kill()
            killed_at.append(progress.done)

    results = simulate(STUDY, scheduler=dask.address, progress=kill_one)
    assert 50 <= killed_at[0] < STUDY.samples
    assert to_csv(results) == to_csv(simulate(STUDY, workers=1))


def test_a_worker_without_bwcore_is_named_and_lives_on(dask):
    workers = dask.client.nthreads()
    with without_bwcore(dask.client.run), pytest.raises(DataError, match="cannot load bwcore") as caught:
        simulate(STUDY, scheduler=dask.address)
    assert any(address in str(caught.value) for address in workers)
    assert dask.client.nthreads() == workers


def test_a_scheduler_without_bwcore_is_named(dask):
    with without_bwcore(dask.client.run_on_scheduler), pytest.raises(DataError, match="not have bwcore"):
        simulate(STUDY, scheduler=dask.address)


def test_a_lost_scheduler_costs_no_finished_sample(dask, monkeypatch, capsys, tmp_path):
    dask.client.close()
    seen = [0]

    def kill_it(_, progress):
        seen.append(progress.done)
        if progress.done:
            dask.scheduler.kill()

    monkeypatch.setattr("bwcore.cli.simulate._Meter.show", kill_it)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert main(["simulate", "--scheduler", dask.address]) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert f"scheduler at {dask.address} was lost" in message
    assert len(load(re.search(r"are in (.*\.csv)", message)[1])) == seen[-1] > 0
