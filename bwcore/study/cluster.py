"""Replications on a Dask cluster, and what to say when the cluster cannot run them."""

import logging
import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from typing import Any

from bwcore.errors import DataError
from bwcore.study.workers import Workers, WorkersFailed

CONNECT_SECONDS = 10
SILENT_SECONDS = 30  # a scheduler whose machine has gone closes no connection

_DASK_LOGS = [logging.getLogger(f"distributed.{name}") for name in ("client", "batched")]
_INSTALL = "Install the same release on the scheduler and on every worker."


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    """The workers of a running Dask scheduler, which reruns the work of any that it loses."""
    try:
        import distributed
    except ImportError:
        raise DataError('A scheduler needs Dask. In the checkout, run: pip install ".[dask]"') from None
    dask: Any = distributed  # its signatures are only partly typed
    try:
        client = dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise DataError(f"No Dask scheduler answers at {address}: {error}") from error
    executor, unseal = client.get_executor(pure=False), _unsealer()
    lost = f"The Dask scheduler at {address} was lost or restarted."

    def ask(question: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        try:
            return question(*arguments, **options)
        except Exception as error:
            # What Dask raises depends on the moment at which the connection broke.
            if isinstance(error, OSError | CancelledError) or client.status != "running":
                raise WorkersFailed(lost) from error
            raise

    def submit(*work: Any) -> Future[Any]:
        future: Future[Any] = ask(executor.submit, unseal, pickle.dumps(work))
        return future

    def capacity() -> int:
        return 3 * int(sum(ask(client.nthreads, callback_timeout=SILENT_SECONDS).values()))

    def worth_logging(record: logging.LogRecord) -> bool:
        """Dask would add tracebacks of its own to the one message about a lost scheduler."""
        return record.name == "distributed.client" and client.status == "running"

    for log in _DASK_LOGS:
        log.addFilter(worth_logging)
    try:
        if not ask(client.run_on_scheduler, _finder(), callback_timeout=SILENT_SECONDS):
            raise WorkersFailed(f"The Dask scheduler at {address} does not have bwcore. {_INSTALL}")
        yield Workers(submit, capacity)
    except ImportError as error:
        raise WorkersFailed(f"{error} {_INSTALL}") from error
    except CancelledError as error:
        raise WorkersFailed(lost) from error
    except dask.KilledWorker as error:
        raise WorkersFailed("One batch of samples took down several Dask workers in turn.") from error
    finally:
        with suppress(OSError):
            client.close(timeout=2)
        for log in _DASK_LOGS:
            log.removeFilter(worth_logging)


# The two inner functions below travel as code and not by name, so they run where bwcore is missing.


def _finder() -> Callable[[], bool]:
    def has_bwcore() -> bool:
        from importlib.util import find_spec

        return find_spec("bwcore") is not None

    return has_bwcore


def _unsealer() -> Callable[[bytes], Any]:
    """A worker shuts down if Dask cannot unpickle its task, so the task unpickles itself."""

    def replications(sealed: bytes) -> Any:
        from distributed import get_worker

        try:
            function, *arguments = pickle.loads(sealed)
        except (ImportError, AttributeError) as error:
            worker = get_worker().address
            raise ImportError(f"The Dask worker at {worker} cannot load bwcore ({error}).") from None
        return function(*arguments)

    return replications
