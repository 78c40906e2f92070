"""The shockpeakon equations as a list of single operations, recorded by running `theory`."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import lru_cache
from typing import Any, NamedTuple, cast

from dpsym.algebra.generic import Element, Vector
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
    waves = incoming(bodies, between)
    changes = [body_rates(body, *arriving) for body, arriving in zip(bodies, waves)]
    heights: list[Any] = []
    for kind, change, age, arriving in zip(kinds, changes, variables[len(decays) + 2 :: 2], waves):
        fading = age_rate(age, *arriving) if kind is Kind.SHOCK else change.strength
        heights += [change.mass, fading]
    values: list[Any] = [changes[0].speeds[0], *gap_rates(bodies, between, waves), *heights]
    numbers = [recorder.constant(v) if isinstance(v, int) else v.number for v in values]
    return Tape(list(recorder.numbers), numbers)


def gap_rates(
    bodies: Sequence[Body], decays: Vector, waves: Sequence[tuple[Element, Element]]
) -> Iterator[Element]:
    """The differences of neighbouring speeds, from the left.

    The factor 1 - E is taken out of each. Otherwise large masses would cancel across a small gap,
    and the balls would widen much faster.
    """
    for k, (body, (left, right)) in enumerate(zip(bodies, waves)):
        if body.decay is not None:
            yield (1 - body.decay) * (right - left) - 2 * body.strength
        if k < len(decays):
            first, second = body, bodies[k + 1]
            rightward = _without_jump(first).outgoing()[1] + first.passed(left)
            leftward = _without_jump(second).outgoing()[0] + second.passed(waves[k + 1][1])
            jumps = sum(end.strength for end in (first, second) if end.decay is None)
            yield (1 - decays[k]) * (leftward - rightward) - decays[k] * jumps


def _without_jump(body: Body) -> Body:
    return body._replace(strength=0) if body.decay is None else body
