"""Each bound is tried where it matters: with so few bits that it is far above rounding."""

import operator

import numpy as np
import pytest
from flint import arb, arb_poly
from hypothesis import given
from hypothesis import strategies as st

from dpsym.algebra.balls import precision, to_rational
from dpsym.numerics.float_balls import FloatBalls
from dpsym.numerics.profile.nodes import BallNodes
from dpsym.numerics.shocks.bodies import bodies_of
from dpsym.numerics.shocks.collisions import ending_of
from dpsym.numerics.shocks.data import Conserved
from dpsym.numerics.shocks.history import History, Moment
from dpsym.numerics.shocks.pieces import Scattered
from dpsym.numerics.shocks.tape import Instruction, Operation, Tape
from dpsym.numerics.shocks.taylor import Enclosure, Step, coefficients, taylor_step


@pytest.fixture(autouse=True)
def _precise():
    with precision(160):
        yield


def bodies(x, m, s):
    return bodies_of(BallNodes(*([*map(arb, c)] for c in (x, m, s))), np.sign(s).tolist())


def precise_nodes(state, time):
    """The same method with 150 bits, which the reference cases check."""
    mass = to_rational(sum(part.mass for part in state.parts))
    history = History(Moment(arb(0), state), Conserved(mass, None), least_bits=60)
    leg = history.legs_until(time)[-1]
    return leg.piece.nodes(time - leg.start)


def assert_encloses(wide, narrow):
    for outer, inner in zip(wide, narrow, strict=True):
        assert all(a.contains(b) for a, b in zip(outer, inner, strict=True))


@pytest.mark.parametrize("order", [1, 5])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("operation", "integral"),
    [
        (Operation.DECAY, lambda y, c: -(-y).exp() / c),
        (Operation.INVERT, lambda y, c: y.log() / c),
        (Operation.MULTIPLY, lambda y, c: y**3 / (3 * c)),
    ],
)
def test_the_remainder_of_each_operation(operation, integral, sign, order):
    """The variables are y, its constant rate c, and the integral of the operation on y."""
    tape = Tape([Instruction(operation, 0, 0)], rates=[1, 3, 5])
    start, rate, time = arb(1), arb(sign), arb(0.25)
    series = coefficients(tape, [start, rate, arb(0)], order)
    found = Enclosure(tape, series, time).polynomials()[2](time * 0.99)
    assert found.overlaps(integral(start + rate * time * 0.99, rate) - integral(start, rate))
    assert found.rad() < 1


def test_the_last_coefficient_holds_all_higher_terms():
    folded = Enclosure(Tape([], []), [[1, 1]], arb(0.5)).folded(arb_poly([1, 1, 1, -8]))
    assert folded.degree() == 1
    assert all(folded[1].contains(1 + t - 8 * t * t) for t in (0, 0.0625, 0.49))


@pytest.mark.parametrize("bits", [6, 20])
@pytest.mark.parametrize(
    "data",
    [
        ([-2, 0, 1, 3], [1, 2, -1, -0.5], [0.5, 0, 0, 1]),
        ([0, 30, 31], [3, -1, 1], [0, 0.25, 0]),
        ([0, 40], [-1, 2], [1, 0.001]),
        ([0, 1], [1, 0.5], [-1, 2]),
    ],
)
def test_a_step_encloses_the_solution(data, bits):
    state = bodies(*data)
    step = taylor_step(state, bits, arb(100))
    span = ending_of(step, state.kinds, odd=False).span.lower() * 0.99
    for time in (span.mid(), (span / 2).mid()):
        found = state.of_vector(state.kinds, [p(time) for p in step.polynomials]).nodes()
        assert_encloses(found, precise_nodes(state, time))


def test_the_bound_on_nodes_that_have_parted():
    state = bodies([0, 12, 25], [-1, 0.5, 2], [0.5, 0, 1])
    piece = Scattered.of(state, 2)
    for time in map(arb, (1, 10)):
        found, exact = piece.nodes(time), precise_nodes(state, time)
        assert_encloses(found, exact)
        assert abs(found.m[0].mid() - exact.m[0]) > 1e-7
    assert Scattered.of(state, 30) is None
    assert Scattered.of(bodies([0, 500], [1, 0.5], [1, 1]), 2) is None


@pytest.mark.parametrize(
    "data",
    [
        ([-1e-6, 0, 1.1e-6, 1], [1, 0.5, -2, 1], [0, 1, 0, 0]),
        ([0, 1e-6, 2, 2 + 1.5e-6], [1, 0.5, -2, 1], [1, 1, 1, 2]),
    ],
)
def test_the_state_after_a_tie_holds_whatever_the_order(data):
    state = bodies(*data)
    polynomials, span = taylor_step(state, 100, arb(1))
    # Blurred gaps hide the order of the two collisions.
    blurred = [p + arb_poly([arb(0, 3e-7 if 0 < k < 4 else 0)]) for k, p in enumerate(polynomials)]
    ending = ending_of(Step(blurred, span), state.kinds, odd=False)
    assert len(ending.closed) == 2
    assert_encloses(ending.state.nodes(), precise_nodes(state, ending.span + ending.delay))


numbers = st.floats(-30, 30).filter(lambda value: abs(value) > 1e-3)


@given(numbers, numbers, st.sampled_from([0, 1e-16, 1e-4]), st.sampled_from([-1, 1]))
def test_floats_carry_their_errors(a, b, error, side):
    first, second = (FloatBalls(np.array([v]), np.array([error])) for v in (a, b))
    true = arb(a) + side * arb(error), arb(b) - side * arb(error)
    operations = [operator.add, operator.sub, operator.mul, operator.truediv]
    operations += [lambda p, q: (p * q / 7).exp(), lambda p, q: (p / 9).expm1()]
    for operation in [*operations, lambda p, q: 1 - (q * q).log()]:
        found = operation(first, second)
        assert abs(arb(found.value[0]) - operation(*true)) <= found.error[0] * (1 + 1e-9)
