"""How long a paper's study will take on this machine."""

import time
from functools import cache

from bwcore.common.resources import VERSION
from bwcore.study.papers import PAPERS
from bwcore.study.results import Task
from bwcore.study.runner import run_batch

_TRIALS = 6
_START_SECONDS = 2  # For the worker processes to import the package.


def expected_seconds(paper: str, samples: int, workers: int) -> float:
    """From the processor time of a few samples, so for a machine that has nothing else to do."""
    return _START_SECONDS * (workers > 1) + samples * _seconds_each(paper) / workers


@cache
def _seconds_each(paper: str) -> float:
    study = PAPERS[paper].design
    densities, sizes = study.densities, study.sizes
    tasks = [Task(densities[k * len(densities) // _TRIALS], sizes[k % len(sizes)], 1) for k in range(_TRIALS)]
    run_batch(study, tasks, VERSION)  # A case's first sample also pays for its exact MISE.
    start = time.thread_time()
    run_batch(study, tasks, VERSION)
    return (time.thread_time() - start) / _TRIALS
