import socket
import subprocess
import sys
from contextlib import ExitStack
from dataclasses import replace

import numpy as np
import pytest

from bwcore import DataError
from bwcore.study import Study, simulate, to_csv, workers
from bwcore.study.runner import Progress, run_batch

STUDY = Study(["claw", "cauchy"], [30, 200], ["cv", "sj", "csm", "fj:loss=l1,resamples=3"], 6, seed=5)


def test_the_numbers_do_not_depend_on_the_workers():
    assert to_csv(simulate(STUDY, workers=1)) == to_csv(simulate(STUDY, workers=3))


def test_a_sample_does_not_depend_on_the_rest_of_the_study():
    def bandwidths(study):
        return simulate(study, workers=1).runs("cauchy", 200)["sj"].h

    part = Study(["cauchy"], [200], ["sj"], 4, seed=5)
    h = bandwidths(part)
    np.testing.assert_allclose(h, bandwidths(STUDY)[:4], rtol=1e-6)
    assert len({*h, *bandwidths(replace(part, seed=6))}) == 8


def test_progress_rises_to_the_total():
    seen = []
    simulate(Study(["normal"], [20], ["normal"], 40), workers=1, progress=seen.append)
    done = [state.done for state in seen]
    assert done == sorted(done) and (done[0], str(seen[-1])) == (1, "40 of 40 samples")
    assert str(Progress(1200, 90_000, 400)) == "1,200 of 90,000 samples, about 7 min left"


def test_a_worker_of_another_release_is_refused():
    with pytest.raises(DataError, match="Install the same"):
        run_batch(STUDY, [], "0.0.0")


def test_a_scheduler_that_does_not_answer(monkeypatch):
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(DataError, match="No Dask scheduler answers"):
            simulate(STUDY, scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")


def test_dask_gives_the_local_results_though_a_worker_is_killed_midway(tmp_path):
    from distributed import Client

    study = Study(["claw", "cauchy"], [100], ["cv", "sj", "csm"], 150, seed=5)
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    address = f"tcp://127.0.0.1:{port}"

    with ExitStack() as stack:

        def start(role, *arguments):
            command = [sys.executable, "-m", "distributed.cli.dask_" + role, *loopback, *arguments]
            process = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", str(port))
        options = [address, "--nthreads", "1", "--no-nanny", "--local-directory", str(tmp_path), "--name"]
        doomed = start("worker", *options, "doomed")
        start("worker", *options, "survivor")
        client = stack.enter_context(Client(address, timeout=120, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        (doomed_address,) = (
            a for a, w in client.scheduler_info()["workers"].items() if w["name"] == "doomed"
        )
        killed_at = []

        def kill_one(progress):
            if progress.done >= 50 and not killed_at and client.processing()[doomed_address]:
                doomed.kill()
                killed_at.append(progress.done)

        results = simulate(study, scheduler=address, progress=kill_one)

    assert 50 <= killed_at[0] < study.samples
    assert to_csv(results) == to_csv(simulate(study, workers=1))
