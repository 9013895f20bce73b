"""Running a study."""

import hashlib
import os
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import AbstractContextManager, ExitStack
from dataclasses import dataclass
from functools import cache
from itertools import islice

import numpy as np
from threadpoolctl import ThreadpoolController

from bwcore.common.arguments import check_kind, check_progress, described
from bwcore.common.arrays import Floats
from bwcore.common.resources import VERSION
from bwcore.errors import DataError
from bwcore.study import saved
from bwcore.study.cluster import cluster
from bwcore.study.corrections import CorrectionWarning, about_corrections
from bwcore.study.papers import paper_of
from bwcore.study.protocol import as_defined, check_options
from bwcore.study.results import Replication, Results, Task
from bwcore.study.settings import Study, check_study, find_density
from bwcore.study.workers import Workers, WorkersFailed, core_count, processes, this_process

BATCH_SECONDS = 0.3  # long enough to hide the cost of sending work, short enough that stopping loses little
PACE_SECONDS = 10
MAX_WORKERS = 1024


@dataclass(frozen=True)
class Progress:
    """How far a run has come. `seconds_left` is None until there is a pace to go by."""

    done: int
    total: int
    seconds_left: float | None
    has_workers: bool = True

    def __str__(self) -> str:
        text = f"{self.done:,} of {self.total:,} samples"
        if not self.has_workers:
            return f"{text}, waiting for a worker to join the scheduler"
        if self.seconds_left is None or self.done == self.total:
            return text
        return f"{text}, {about(self.seconds_left)} left"


def about(seconds: float, step: int = 1) -> str:
    """A rough duration. Under 100 s it is a multiple of `step`."""
    if seconds < 100:
        return f"about {step * max(1, round(seconds / step))} s"
    return f"about {round(seconds / 60)} min" if seconds < 6000 else f"about {round(seconds / 3600)} h"


def simulate(
    study: Study,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    output: str | os.PathLike[str] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Results:
    """Run a study. The numbers do not depend on where, or on how many processes.

    Parameters
    ----------
    study : Study
    workers : int, optional
        How many processes; by default one for each core. With 1 it runs in this process.
    scheduler : str, optional
        The address of a Dask scheduler, to run on its cluster instead.
    output : str or path, optional
        A CSV file to which results are appended as they finish. Those that it holds are not run again.
    progress : callable, optional
        Called now and then with an object that has `done`, `total` and `seconds_left`, and prints readably.

    Returns
    -------
    Results

    Raises
    ------
    DataError
        If the workers or the scheduler lack bwcore or are lost. Its `results` holds the finished samples.

    Warns
    -----
    UserWarning
        If `output` holds results from before one of the study's selectors was corrected.

    Examples
    --------
    >>> from bwcore.study import Study, simulate
    >>> results = simulate(Study(["claw"], [100], ["cv", "sj"], replications=5), workers=1)
    >>> len(results), results.complete
    (5, True)
    """
    check(study)
    check_progress(progress)
    check_kind("output", output, str | os.PathLike | None, "the path of a file")
    where = _workers(workers, scheduler)
    with ExitStack() as stack:
        file = None if output is None else stack.enter_context(saved.output(output, study))
        results = Results(study) if file is None else file.results
        if caution := about_corrections(results):
            warnings.warn(caution, CorrectionWarning, stacklevel=2)
        if results.complete:
            return results
        try:
            with where as running:
                for finished, state in advance(results, running):
                    if file and finished:
                        file.append(finished)
                    if progress:
                        progress(state)
        except WorkersFailed as error:
            error.results = results
            raise
    return results


def check(study: Study) -> None:
    """Refuse a study that cannot run, before any worker starts or any file is opened."""
    check_study(study)
    if paper_of(study) is None:
        check_options(study.selectors)


def _workers(count: int | None, scheduler: str | None) -> AbstractContextManager[Workers]:
    if scheduler is not None:
        check_kind("scheduler", scheduler, str, "an address")
        if count is not None:
            raise DataError(
                "Give a number of workers or a scheduler, not both: a cluster has its own workers."
            )
        return cluster(scheduler)
    count = core_count() if count is None else count
    if not (isinstance(count, int | np.integer) and 1 <= count <= MAX_WORKERS):
        raise DataError(f"The number of workers must be 1 to {MAX_WORKERS}, not {described(count)}.")
    return this_process() if count == 1 else processes(count)


def advance(results: Results, workers: Workers) -> Iterator[tuple[list[Replication], Progress]]:
    """Fill in the missing results, yielding the new ones several times a second. Stop iterating to stop."""
    study, tasks = results.study, results.missing()
    running: set[Future[tuple[list[Replication], float]]] = set()
    batch_size, samples, seconds = 1, 0, 0.0
    history: deque[tuple[float, int]] = deque()
    while not results.complete:
        capacity = workers.capacity()
        for _ in range(capacity - len(running)):
            if batch := list(islice(tasks, batch_size)):
                running.add(workers.submit(run_batch, study, batch, VERSION))
        if not running:  # a cluster with no workers yet
            time.sleep(0.25)
        arrived, running = wait(running, timeout=0.25, return_when=FIRST_COMPLETED)
        finished = []
        for future in arrived:
            if not future.cancelled() and future.exception() is None:
                replications, spent = future.result()
                finished += replications
                samples, seconds = samples + len(replications), seconds + spent
                batch_size = max(1, min(2 * batch_size, int(BATCH_SECONDS * samples / max(seconds, 1e-6))))
        results.add(finished)

        if finished:
            history.append((time.monotonic(), len(results)))
        left = _seconds_left(history, study.samples)
        yield finished, Progress(len(results), study.samples, left, has_workers=capacity > 0)
        for future in arrived:
            future.result()  # a batch's error is raised only once the others' results are safe


def _seconds_left(history: deque[tuple[float, int]], total: int) -> float | None:
    """At the recent pace, which leaves out the workers' slow start. `history` is (time, samples done)."""
    while len(history) > 2 and history[-1][0] - history[1][0] > PACE_SECONDS:
        history.popleft()
    if not history or history[-1][0] - history[0][0] < 1:
        return None
    (start, before), (now, done) = history[0], history[-1]
    return (total - done) * (now - start) / (done - before)


def run_batch(study: Study, tasks: list[Task], version: str) -> tuple[list[Replication], float]:
    """What a worker does. Returns the results and the seconds that they took."""
    if version != VERSION:
        raise DataError(f"A worker runs bwcore {VERSION}, and this is {version}. Install the same on all.")
    start = time.perf_counter()
    # A threaded BLAS adds in an order that depends on the machine.
    with _thread_pools().limit(limits=1):
        finished = [replicate(study, task) for task in tasks]
    return finished, time.perf_counter() - start


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


def draw(study: Study, task: Task) -> tuple[Floats, np.random.SeedSequence]:
    """A task's sample, and the seed for resampling it.

    Both follow from what the sample is, not from its place in the study or who runs it.
    """
    name = f"{study.seed} {task.density} {task.n} {task.replication}"
    entropy = int.from_bytes(hashlib.sha256(name.encode()).digest())
    draws, resamples = np.random.SeedSequence(entropy).spawn(2)
    return find_density(task.density).draw(task.n, draws), resamples


def replicate(study: Study, task: Task) -> Replication:
    """Try every selector on one sample."""
    paper = paper_of(study)
    protocol = as_defined if paper is None else paper.protocol
    values, seed = draw(study, task)
    choices, ise, mise, yardsticks = protocol(find_density(task.density), values, study.selectors, seed)
    h, statuses, notes, solutions, endpoint, covered = zip(*choices, strict=True)
    measures = np.column_stack([h, ise, mise, solutions, endpoint, covered])
    return Replication(task, measures, statuses, notes, tuple(map(float, yardsticks)), VERSION)
