"""Refusing work that does not fit in memory, with a message."""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dpsym.errors import LimitError

_ADVICE = "ask for fewer times or points in each call"
_MPMATH_BYTES = 200  # One mpmath number, without its digits.


def result_array(shape: tuple[int, ...], digits: int | None) -> NDArray[Any]:
    """An empty array for results. The system may promise memory that it lacks, so check first."""
    needed = math.prod(shape) * (8 if digits is None else _MPMATH_BYTES + digits // 2)
    if hasattr(os, "sysconf") and needed > os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE"):
        raise LimitError(f"the result needs {needed / 1e9:.3g} GB of memory; {_ADVICE}")
    return np.empty(shape, dtype=np.float64 if digits is None else object)


@contextmanager
def array_work() -> Iterator[None]:
    """For the public calls: NumPy's error settings do not apply, and lack of memory is a limit."""
    try:
        with np.errstate(all="ignore"):
            yield
    except MemoryError:
        raise LimitError(f"there is not enough memory; {_ADVICE}") from None
