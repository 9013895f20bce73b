"""A study that runs in the background of the app, within limits that keep the app quick for everyone."""

import threading
from dataclasses import replace

from bwcore.errors import DataError
from bwcore.selectors.as_text import parse_selector
from bwcore.study.results import Results
from bwcore.study.runner import Progress, advance, check
from bwcore.study.settings import Study
from bwcore.study.workers import core_count, processes

MAX_BANDWIDTHS = 150_000
MAX_N = 10_000
MAX_RESAMPLES = 200
MAX_SECONDS = 30 * 60
MAX_WORKERS = 2
MAX_JOBS = 3
NICENESS = 5

_slots = threading.BoundedSemaphore(MAX_JOBS)


def within_cap(study: Study) -> Study:
    """The study with as many of its replications as the app allows."""
    return replace(study, replications=min(study.replications, _most_replications(study)))


def worker_count() -> int:
    return min(MAX_WORKERS, core_count())


def _most_replications(study: Study) -> int:
    return MAX_BANDWIDTHS // (len(study.densities) * len(study.sizes) * len(study.selectors))


def too_big(study: Study) -> str | None:
    """Why the app will not run this study, if it will not."""
    if max(study.sizes) > MAX_N:
        return f"The app draws samples of up to {MAX_N:,} values."
    if study.replications > _most_replications(study):
        asked = study.samples * len(study.selectors)
        return f"This study selects {asked:,} bandwidths, and the app stops at {MAX_BANDWIDTHS:,}."
    options = [] if study.paper else [parse_selector(selector)[1] for selector in study.selectors]
    if any(isinstance(count := one.get("resamples"), int) and count > MAX_RESAMPLES for one in options):
        return f"The app takes up to {MAX_RESAMPLES} resamples of each sample."
    return None


class Job:
    """Fills in `results` from a thread, on worker processes of its own that stopping ends at once."""

    def __init__(self, results: Results) -> None:
        self.results = results
        self.progress = Progress(len(results), results.study.samples, None)
        self.waiting = False  # for other visitors' studies to finish
        self.problem: str | None = None
        self._stop = threading.Event()
        self._thread: threading.Thread | None = None

    @property
    def running(self) -> bool:
        return self._thread is not None and self._thread.is_alive()

    def start(self) -> None:
        """Begin, or go on after a stop."""
        study = self.results.study
        if reason := too_big(study):
            raise DataError(reason)
        check(study)
        if not (self.running or self.results.complete):
            self.problem = None
            self._stop.clear()
            self._thread = threading.Thread(target=self._run, name="study", daemon=True)
            self._thread.start()

    def stop(self) -> None:
        """Ask the job to end. What has finished is kept."""
        self._stop.set()

    def wait(self, seconds: float) -> None:
        if self._thread:
            self._thread.join(seconds)

    def _run(self) -> None:
        while not _slots.acquire(timeout=0.2):
            self.waiting = True
            if self._stop.is_set() or self.results.complete:
                self.waiting = False
                return
        self.waiting = False
        limit = threading.Timer(MAX_SECONDS, self._time_is_up)
        limit.daemon = True
        limit.start()
        try:
            with processes(worker_count(), niceness=NICENESS) as workers:
                for _, progress in advance(self.results, workers):
                    self.progress = progress
                    if self._stop.is_set():
                        break
        except Exception as error:  # nobody else would hear of it from this thread
            self.problem = str(error) or type(error).__name__
        finally:
            limit.cancel()
            _slots.release()

    def _time_is_up(self) -> None:
        self.problem = f"The app runs a study for {MAX_SECONDS // 60} minutes at a time."
        self.stop()
