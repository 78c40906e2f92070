"""Bounds on the work that the exact engine may do.

A single FLINT call cannot be interrupted, so the engine announces the size of each one first.
A caller that must stay responsive sets an allowance, and moves the job elsewhere if it runs out.
"""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_bounds: ContextVar[tuple[float, float]] = ContextVar("bounds", default=(math.inf, math.inf))


class AllowanceExceeded(Exception):
    """The next operation is larger, or later, than the caller allowed."""


@contextmanager
def allowance(work: float, seconds: float = math.inf) -> Iterator[None]:
    """Allow operations of up to `work` term products each, for `seconds` in all."""
    outer_work, outer_deadline = _bounds.get()
    token = _bounds.set((min(work, outer_work), min(time.monotonic() + seconds, outer_deadline)))
    try:
        yield
    finally:
        _bounds.reset(token)


def spend(work: int) -> None:
    """Announce an operation of about this many term products."""
    most, deadline = _bounds.get()
    if work > most or time.monotonic() > deadline:
        raise AllowanceExceeded
