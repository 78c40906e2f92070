"""Caches that are safe with threads and forks."""

from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class cached_property(Generic[Value]):
    """As in `functools`, without the lock that it has up to Python 3.11.

    That lock is shared by all instances. A forked child would wait for it for ever, and it could
    deadlock with the lock on FLINT's precision. Here two threads may both compute the value, and
    both get the one that was stored first.
    """

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> Value:
        if instance is None:
            return self  # type: ignore[return-value]
        value: Value = vars(instance).setdefault(self._compute.__name__, self._compute(instance))
        return value


class Recent(Generic[Value]):
    """Remembers the values that were stored last. Threads may share it, with no lock."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._values: dict[Hashable, Value] = {}

    def get(self, key: Hashable) -> Value | None:
        return self._values.get(key)

    def store(self, key: Hashable, value: Value) -> None:
        self._values[key] = value
        if len(self._values) > 2 * self._most:
            self._values = dict(list(self._values.copy().items())[-self._most :])
