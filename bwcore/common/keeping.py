"""Results that are computed once, kept while their subject lives, and so must not be changed."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, NoReturn, TypeVar, cast
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Function = TypeVar("Function", bound=Callable[..., Any])


def kept(function: Function) -> Function:
    """Keep each result for as long as the first argument lives.

    Further arguments must have few values, since nothing is evicted. The result must not refer to the first
    argument, or neither is ever freed.
    """
    results: WeakKeyDictionary[Any, dict[tuple[Any, ...], Any]] = WeakKeyDictionary()

    @wraps(function)
    def lookup(subject: Any, *key: Any) -> Any:
        known = results.setdefault(subject, {})
        if key not in known:
            known[key] = function(subject, *key)
        return known[key]

    return cast(Function, lookup)


class Recent:
    """The results that were last asked for, up to a number. Threads may share it."""

    def __init__(self, most: int) -> None:
        self._most, self._lock = most, threading.Lock()
        self._results: OrderedDict[Hashable, Any] = OrderedDict()

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Nobody waits for another's `compute`. If two threads do the same work, both get the first's."""
        with self._lock:
            if key in self._results:
                self._results.move_to_end(key)
                return cast(T, self._results[key])
        result = compute()
        with self._lock:
            result = self._results.setdefault(key, result)
            if len(self._results) > self._most:
                self._results.popitem(last=False)
        return result


def lock(*arrays: NDArray[np.generic] | None) -> None:
    for array in arrays:
        if array is not None:
            array.setflags(write=False)


class LockedDict(dict[Any, Any]):
    """Unlike a mapping proxy, it can be pickled and written as JSON. Any dict within is locked too."""

    def __init__(self, items: Any) -> None:
        pairs = dict(items).items()  # `dataclasses.asdict` passes pairs, as it would to any dict.
        super().__init__({key: LockedDict(at) if type(at) is dict else at for key, at in pairs})

    def __reduce__(self) -> tuple[Any, ...]:
        return LockedDict, (dict(self),)

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("This result is kept with its sample, so it is read-only. Change a copy: dict(...).")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse
