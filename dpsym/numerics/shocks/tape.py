"""The shockpeakon equations as a list of single operations, recorded by running `theory`."""

from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple, cast

from dpsym.numerics.shocks.bodies import Bodies, Kind
from dpsym.theory.shocks.motion import Body, age_rate, body_rates, incoming


class Operation(Enum):
    ADD = auto()
    SUBTRACT = auto()
    MULTIPLY = auto()
    SCALE = auto()  # By a power of two, whose exponent is the second operand.
    DECAY = auto()  # exp(-a)
    INVERT = auto()


class Instruction(NamedTuple):
    """The operands number earlier values: the variables, 0, 1, and each result in turn."""

    operation: Operation
    first: int
    second: int


class Tape(NamedTuple):
    """`rates` numbers the value that is the rate of each variable."""

    instructions: Sequence[Instruction]
    rates: Sequence[int]


class _Recorder:
    """Numbers each distinct operation once."""

    def __init__(self, variables: int) -> None:
        self.zero, self.one = variables, variables + 1
        self.numbers: dict[Instruction, int] = {}

    def constant(self, value: int) -> int:
        return {0: self.zero, 1: self.one}[value]

    def record(self, operation: Operation, first: int, second: int = 0) -> "_Value":
        following = self.one + 1 + len(self.numbers)
        return _Value(
            self, self.numbers.setdefault(Instruction(operation, first, second), following)
        )


class _Value:
    """A number whose arithmetic is recorded. The only constants in the equations are 0, 1 and 2."""

    def __init__(self, recorder: _Recorder, number: int) -> None:
        self._recorder = recorder
        self.number = number

    def __add__(self, other: "_Value | int") -> "_Value":
        if isinstance(other, int):
            assert other == 0
            return self
        return self._recorder.record(Operation.ADD, self.number, other.number)

    def __sub__(self, other: "_Value | int") -> "_Value":
        if isinstance(other, int):
            return self + other
        return self._recorder.record(Operation.SUBTRACT, self.number, other.number)

    def __rsub__(self, other: int) -> "_Value":
        return self._recorder.record(
            Operation.SUBTRACT, self._recorder.constant(other), self.number
        )

    def __rtruediv__(self, other: int) -> "_Value":
        assert other == 1
        return self._recorder.record(Operation.INVERT, self.number)

    def __mul__(self, other: "_Value | int") -> "_Value | int":
        if isinstance(other, int):
            assert other in (0, 2)
            return self._recorder.record(Operation.SCALE, self.number, 1) if other else 0
        return self._recorder.record(Operation.MULTIPLY, self.number, other.number)

    def __truediv__(self, other: int) -> "_Value":
        assert other == 2
        return self._recorder.record(Operation.SCALE, self.number, -1)

    __radd__, __rmul__ = __add__, __mul__

    def decay(self) -> "_Value":
        return self._recorder.record(Operation.DECAY, self.number)


@lru_cache(maxsize=256)
def tape_of(kinds: tuple[Kind, ...]) -> Tape:
    """The rates of `Bodies.vector`, for bodies of these kinds."""
    count = sum(kind.size + 2 for kind in kinds)
    recorder = _Recorder(count)
    variables: list[Any] = [_Value(recorder, number) for number in range(count)]
    state = Bodies.of_vector(kinds, variables)
    decays: list[Any] = [cast(_Value, gap).decay() for gap in state.gaps]
    bodies, between = [], []
    for index, (kind, mass, strength) in state.numbered():
        inner = decays[index] if kind.size == 2 else None
        bodies.append(Body(mass, 0 if kind is Kind.PEAKON else strength, inner))
        between += [decays[index - 1]] if index else []
    speeds: list[Any] = []
    heights: list[Any] = []
    ages = variables[len(decays) + 2 :: 2]
    for kind, body, age, waves in zip(kinds, bodies, ages, incoming(bodies, between)):
        change = body_rates(body, *waves)
        speeds += change.speeds
        heights += [change.mass, age_rate(age, *waves) if kind is Kind.SHOCK else change.strength]
    values = [speeds[0], *(right - left for left, right in pairwise(speeds)), *heights]
    numbers = [recorder.constant(v) if isinstance(v, int) else v.number for v in values]
    return Tape(list(recorder.numbers), numbers)
