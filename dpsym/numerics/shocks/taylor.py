"""One validated Taylor step.

The coefficients c_0, ..., c_p come from recurrences, in O(n p^2) operations. Then the last one is
widened to a ball R such that y(t) lies in c_0 + ... + c_(p-1) t^(p-1) + R t^p throughout the step.
The proof is that Picard's map takes the functions of that form to functions of that form: it then
has a fixed point among them, by Schauder's theorem, and that is the solution.
"""

import math
from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

from flint import arb, arb_poly

from dpsym.algebra.balls import Ball
from dpsym.numerics.shocks.bodies import Bodies
from dpsym.numerics.shocks.tape import Operation, Tape, tape_of

# The order for each bit of accuracy. A step then spans a fixed share of the radius of convergence.
_ORDER_PER_BIT = 0.36
# A remainder may exceed the estimate on which the step was chosen by this factor.
_ALLOWANCE = 256
_WIDENINGS = 4
_HALVINGS = 64


class Step(NamedTuple):
    """Ball polynomials in t that enclose the variables for 0 <= t <= span."""

    polynomials: Sequence[arb_poly]
    span: Ball


def taylor_step(state: Bodies, bits: int, longest: Ball) -> Step | None:
    """A step that adds a relative error of about 2^-bits, or None if the balls are too wide."""
    tape, order = tape_of(state.kinds), math.ceil(_ORDER_PER_BIT * bits) + 2
    series = coefficients(tape, state.vector, order)
    tolerances = [scale * arb(2) ** -bits for scale in state.scales]
    span = _estimated_span(series[: len(tolerances)], tolerances).min(longest).lower()
    for _ in range(_HALVINGS):
        if not span > 0:
            return None
        polynomials = Enclosure(tape, series, span).polynomials()
        reach = span**order / _ALLOWANCE
        if polynomials and all(
            polynomial[order].rad() * reach < tolerance
            for polynomial, tolerance in zip(polynomials, tolerances)
        ):
            return Step(polynomials, span)
        span /= 2
    return None


def coefficients(tape: Tape, start: Sequence[Ball], order: int) -> list[list[Ball]]:
    """The Taylor coefficients of every value on the tape; for the variables, up to this order."""
    zero, powers_of_two = arb(0), {1: arb(2), -1: arb(0.5)}
    variables = [[value] for value in start]
    constants = [[zero] * order, [arb(1), *[zero] * order]]
    values = [*variables, *constants, *([] for _ in tape.instructions)]
    program = [
        (operation, values[first], second, result)
        for (operation, first, second), result in zip(tape.instructions, values[len(start) + 2 :])
    ]
    # The coefficients of minus the derivative of each gap.
    closing: dict[int, list[Ball]] = {}
    for k in range(order):
        for number, (operation, a, second, result) in enumerate(program):
            if operation is Operation.ADD:
                result.append(a[k] + values[second][k])
            elif operation is Operation.SUBTRACT:
                result.append(a[k] - values[second][k])
            elif operation is Operation.MULTIPLY:
                result.append(sum(map(mul, a, reversed(values[second])), zero))
            elif operation is Operation.SCALE:
                result.append(a[k] * powers_of_two[second])
            elif operation is Operation.INVERT:
                result.append((int(k == 0) - sum(map(mul, a[1:], reversed(result)), zero)) / a[0])
            elif k == 0:
                closing[number] = []
                result.append((-a[0]).exp())
            else:  # The decay E of a gap g obeys E' = -g' E.
                closing[number].append(a[k] * -k)
                result.append(sum(map(mul, closing[number], reversed(result)), zero) / k)
        following = [values[rate][k] / (k + 1) for rate in tape.rates]
        for variable, coefficient in zip(variables, following):
            variable.append(coefficient)
    return values


def _estimated_span(series: Sequence[Sequence[Ball]], tolerances: Sequence[Ball]) -> Ball:
    """The span at which the last two terms of some variable reach its tolerance."""
    order = len(series[0]) - 1
    span: Ball = arb.pos_inf()
    for k in (order - 1, order):
        worst = max((abs(terms[k]) / bound).upper() for terms, bound in zip(series, tolerances))
        if not worst.is_zero():
            span = span.min((1 / worst).root(k).lower())
    return span


class Enclosure:
    """Arithmetic on polynomials of one order, whose last coefficient holds all higher terms."""

    def __init__(self, tape: Tape, series: Sequence[Sequence[Ball]], span: Ball) -> None:
        self._tape = tape
        self._series = series
        self._order = len(series[0]) - 1
        self._span = span
        self._times = arb(0).union(span)

    def polynomials(self) -> list[arb_poly] | None:
        """Polynomials that enclose the variables, if any are found."""
        series = self._series[: len(self._tape.rates)]
        heads = [terms[:-1] for terms in series]
        lasts = [terms[-1] for terms in series]
        # A first guess at how far each last coefficient must widen.
        margins = [abs(terms[-1]) + abs(terms[-2]) / (4 * self._span) for terms in series]
        for _ in range(_WIDENINGS):
            margins = [margin.upper() for margin in margins]
            guess = [
                arb_poly([*head, last + arb(0, margin)])
                for head, last, margin in zip(heads, lasts, margins)
            ]
            # Integrating t^p F(t) gives t^p times t F / (p + 1).
            weight = self._times / (self._order + 1)
            changes = [rate[self._order] * weight for rate in self._rates(guess)]
            if not all(change.is_finite() for change in changes):
                return None
            if all(abs(change) <= margin for change, margin in zip(changes, margins)):
                return [arb_poly([*h, last + c]) for h, last, c in zip(heads, lasts, changes)]
            margins = [margin.max(4 * abs(change)) for margin, change in zip(margins, changes)]
        return None

    def _rates(self, variables: Sequence[arb_poly]) -> list[arb_poly]:
        values = [*variables, arb_poly(), arb_poly([1])]
        for operation, first, second in self._tape.instructions:
            if operation is Operation.ADD:
                values.append(values[first] + values[second])
            elif operation is Operation.SUBTRACT:
                values.append(values[first] - values[second])
            elif operation is Operation.MULTIPLY:
                values.append(self.folded(values[first] * values[second]))
            elif operation is Operation.SCALE:
                values.append(values[first] * arb(2) ** second)
            else:
                function = self._decay if operation is Operation.DECAY else self._inverse
                values.append(function(values[first], arb_poly(self._series[len(values)])))
        return [values[rate] for rate in self._tape.rates]

    def folded(self, polynomial: arb_poly) -> arb_poly:
        head = polynomial.truncate(self._order)
        head[self._order] = polynomial.right_shift(self._order)(self._times)
        return head

    def _inverse(self, value: arb_poly, taylor: arb_poly) -> arb_poly:
        """The Taylor polynomial Q of 1/a has a Q = 1 + t^p d(t), so 1/a = Q - t^p d/a."""
        defect = (value * taylor).right_shift(self._order)(self._times)
        taylor[self._order] = -defect / value(self._times)
        return taylor

    def _decay(self, gap: arb_poly, taylor: arb_poly) -> arb_poly:
        """exp(-gap), for gap = G + r t^p with G a polynomial.

        The Taylor polynomial Q of exp(-G) has Q' + G' Q = t^(p-1) d(t). So exp(-G) - Q is minus
        the integral of exp(G(s) - G(t)) s^(p-1) d(s) over 0 < s < t.
        """
        order, times = self._order, self._times
        slope = gap.truncate(order).derivative()
        defect = (slope * taylor).right_shift(order - 1)(times)
        growth = ((-slope(times)).upper().max(0) * self._span).exp()
        taylor[order] = -defect * growth.union(0) / order
        # exp(-r t^p) = 1 - r t^p exp(-theta r t^p), for some theta between 0 and 1.
        excess = -gap[order] * (-gap[order] * (self._span**order).union(0)).exp()
        taylor[order] += taylor(times) * excess
        return taylor
