"""Pages are computed one at a time: in the order of the clicks, but quick ones before those with new data.

Python runs one thread at a time anyway. Thirty that interleave all finish last, and lose time in switching.
"""

import heapq
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# A slower page goes on, but no longer holds up the next. The first is processor time, so that a busy machine
# keeps its queue; the second is for a page that waits on something else.
TURN_SECONDS, IDLE_TURN_SECONDS = 0.4, 2.0
YIELD_SECONDS = 10.0  # A page that gives way is passed only by clicks made within this time.


class Turns:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._waiting: list[tuple[float, int]] = []  # a heap of each thread's place in time, and its id
        self._holder: int | None = None
        self._began = 0.0, 0.0
        self._gave_way = False

    @contextmanager
    def take(self) -> Iterator[None]:
        self._wait(giving_way=False)
        try:
            yield
        finally:
            self._release()

    def give_way(self) -> None:
        """Before slow work: let the pages that are waiting go first. Only a page's first call counts."""
        if not self._gave_way and self._release():
            self._wait(giving_way=True)

    def _wait(self, *, giving_way: bool) -> None:
        ticket = time.monotonic() + YIELD_SECONDS * giving_way, threading.get_ident()
        with self._changed:
            heapq.heappush(self._waiting, ticket)
            while (behind := self._waiting[0] != ticket) or self._left() > 0:
                self._changed.wait(None if behind else max(self._left(), 0.01))
            _, self._holder = heapq.heappop(self._waiting)
            self._began, self._gave_way = (time.process_time(), time.monotonic()), giving_way
            self._changed.notify_all()

    def _left(self) -> float:
        if self._holder is None:
            return 0.0
        worked, waited = time.process_time() - self._began[0], time.monotonic() - self._began[1]
        return min(TURN_SECONDS - worked, IDLE_TURN_SECONDS - waited)

    def _release(self) -> bool:
        """False if the turn was not this thread's, or has passed to another."""
        with self._changed:
            if self._holder != threading.get_ident():
                return False
            self._holder = None
            self._changed.notify_all()
            return True


TURNS = Turns()
