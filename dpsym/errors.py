"""The exceptions that dpsym raises."""

from typing import Any


class DpsymError(Exception):
    """The base of every exception that dpsym raises on purpose."""


class InputError(DpsymError, ValueError):
    """The input has no meaning. The message names the offending value."""


class LimitError(InputError):
    """The input is past a stated limit on size or precision."""


class CollisionError(DpsymError):
    """A time at or beyond a collision was asked for."""

    time: float
    """The time of the collision."""
    pair: tuple[int, int]
    """The two peakons, numbered from the left, from 1."""

    def __init__(self, time: float, pair: tuple[int, int]) -> None:
        super().__init__(
            f"peakons {pair[0]} and {pair[1]} collide at t = {time:.15g}, where their "
            "masses blow up"
        )
        self.time = time
        self.pair = pair

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.time, self.pair)


class Undecided(Exception):
    """An obligation did not close. It never reaches the user: the verdict is "undecided"."""
