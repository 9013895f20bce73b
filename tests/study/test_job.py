import threading
import time

import pytest

from bwcore import DataError
from bwcore.study import PAPERS, Results, Study, job, simulate, to_csv
from bwcore.study.job import Job, too_big, within_cap


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_stopped_job_keeps_its_results_and_can_go_on():
    study = Study(["normal"], [50], ["sj"], 500)
    running = Job(Results(study))
    running.start()
    until(lambda: len(running.results))
    running.stop()
    running.wait(60)
    assert not running.running and 0 < len(running.results) < study.samples
    running.start()
    running.wait(120)
    assert to_csv(running.results) == to_csv(simulate(study, workers=1))


def test_a_job_waits_for_a_free_place_and_can_be_stopped_there(monkeypatch):
    monkeypatch.setattr(job, "_slots", threading.Semaphore(0))
    waiting = Job(Results(Study()))
    waiting.start()
    until(lambda: waiting.waiting)
    waiting.stop()
    waiting.wait(60)
    assert not (waiting.running or waiting.waiting or len(waiting.results))


def test_a_job_that_runs_too_long_ends_and_says_so(monkeypatch):
    monkeypatch.setattr(job, "MAX_SECONDS", 0)
    slow = Job(Results(Study(replications=2000)))
    slow.start()
    slow.wait(60)
    assert "minutes at a time" in slow.problem and not slow.results.complete


@pytest.mark.parametrize(
    ("study", "cause"),
    [
        (Study(sizes=[20_000]), "up to 10,000 values"),
        (Study(replications=100_000), "stops at 150,000"),
        (Study(selectors=["fj:loss=l1,resamples=9999"]), "200 resamples"),
    ],
)
def test_the_cap(study, cause):
    with pytest.raises(DataError, match=cause):
        Job(Results(study)).start()


def test_all_papers_but_one_fit_the_app_at_full_size():
    assert [name for name, paper in PAPERS.items() if too_big(paper.study())] == ["chacon-tenreiro-table-1"]
    assert too_big(within_cap(PAPERS["chacon-tenreiro-table-1"].study())) is None
