"""Where replications run: in this process or in a pool of processes."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager
from dataclasses import dataclass
from multiprocessing import resource_tracker
from typing import Any

import loky

from bwcore.errors import DataError
from bwcore.study.results import Results


class WorkersFailed(DataError, ChildProcessError):
    """The workers cannot go on. `simulate` leaves the samples that did finish in `results`."""

    results: Results | None = None


@dataclass(frozen=True)
class Workers:
    """Something to hand work to, and how many pieces keep it busy."""

    submit: Callable[..., Future[Any]]
    capacity: Callable[[], int]


def core_count() -> int:
    """The cores that this process may use, which in a container is fewer than the machine has."""
    return int(loky.cpu_count())


@contextmanager
def this_process() -> Iterator[Workers]:
    def submit(function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(function(*arguments))
        return future

    yield Workers(submit, lambda: 1)


@contextmanager
def processes(count: int, *, niceness: int = 0) -> Iterator[Workers]:
    # Unlike multiprocessing, loky does not run the main script again in each worker.
    # Under Streamlit that script is the app, and in a user's script it may lack a guard.
    pool = loky.ProcessPoolExecutor(
        count, initializer=_prepare, initargs=(os.getpid(), niceness), env={"OPENBLAS_NUM_THREADS": "1"}
    )

    def submit(*work: Any) -> Future[Any]:
        with _interrupts_held():  # workers start here
            future: Future[Any] = pool.submit(*work)
        return future

    try:
        yield Workers(submit, lambda: 2 * count)
    except BrokenExecutor as error:
        raise WorkersFailed("A worker process died, perhaps for lack of memory.") from error
    finally:
        pool.shutdown(kill_workers=True)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A process started meanwhile inherits the mask, so Ctrl-C cannot catch it in its imports."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # its own start would lift the mask
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _prepare(parent: int, niceness: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    if sys.platform != "win32":
        os.nice(niceness)
        threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()


def _exit_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)
