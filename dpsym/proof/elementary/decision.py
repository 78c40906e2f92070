"""Deciding an identity between SymPy expressions."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import sympy

from dpsym import limits
from dpsym.algebra.convert import subexpressions
from dpsym.algebra.numbers import rational_text
from dpsym.errors import InputError, LimitError, Undecided
from dpsym.proof.elementary import samples
from dpsym.proof.elementary.rewriting import Hypotheses, with_determinants_expanded
from dpsym.proof.elementary.zero_test import is_zero
from dpsym.proof.obligations import EXACT
from dpsym.proof.verdict import Refuted, Transcript


class ZeroDenominator(InputError):
    pass


class Identity(NamedTuple):
    """Matching lists of entries. `divisors` may hold denominators that have cancelled."""

    lhs: Sequence[sympy.Expr]
    rhs: Sequence[sympy.Expr]
    hypotheses: Hypotheses = ()
    divisors: Sequence[sympy.Expr] = ()

    def mapped(self, function: Callable[[list[sympy.Expr]], Sequence[sympy.Expr]]) -> "Identity":
        bounds = [side for pair in self.hypotheses for side in pair]
        parts = (self.lhs, self.rhs, bounds, self.divisors)
        results = iter(function([expression for part in parts for expression in part]))
        lhs, rhs, bounds, divisors = (list(islice(results, len(part))) for part in parts)
        return Identity(lhs, rhs, list(zip(bounds[::2], bounds[1::2])), divisors)


def _check_degrees(nodes: list[sympy.Expr]) -> None:
    """Nested powers would make even the value at one point too large to compute."""
    degrees: dict[sympy.Expr, int] = {}
    for node in nodes:
        parts = [degrees[argument] for argument in node.args]
        if node.is_Pow and node.exp.is_Rational:
            degrees[node] = parts[0] * abs(node.exp.p)
        else:
            degrees[node] = sum(parts) if node.is_Mul else max(parts, default=1)
        if degrees[node] > limits.TOTAL_DEGREE:
            raise LimitError(
                f"the degree of the expression is beyond the limit of {limits.TOTAL_DEGREE}"
            )


class Trial:
    """Looks for a counterexample, and for a witness that both sides are defined somewhere."""

    def __init__(self, identity: Identity) -> None:
        self.identity = identity = identity.mapped(
            lambda values: [*map(with_determinants_expanded, values)]
        )
        bounds = [side for pair in identity.hypotheses for side in pair]
        everything = [*identity.lhs, *identity.rhs, *identity.divisors, *bounds]
        nodes = subexpressions(*everything)
        _check_degrees(nodes)
        self._divisors = [
            *identity.divisors,
            *(n.base for n in nodes if n.is_Pow and n.exp.is_Rational and n.exp < 0),
        ]
        self._divisors += [node.args[0] for node in nodes if isinstance(node, sympy.log)]
        self._rational = samples.is_rational(*everything)
        self._values = self._where_defined([node for node in nodes if node.is_Symbol])
        self._witnessed = False

    def _where_defined(self, symbols: list[sympy.Symbol]) -> Iterator[samples.Values]:
        lhs, rhs, hypotheses, _ = self.identity
        for point in samples.points(symbols, hypotheses):
            values = samples.Values(point, self._rational)
            if (
                values.satisfy(hypotheses)
                and all(values.differ(d, sympy.S.Zero) for d in self._divisors)
                and all(values(side) is not None for side in (*lhs, *rhs))
            ):
                yield values

    def search(self, count: int | None) -> None:
        """Try this many more points, or all that are left."""
        lhs, rhs, _, _ = self.identity
        for values in islice(self._values, count):
            self._witnessed = True
            for i, (left, right) in enumerate(zip(lhs, rhs), 1):
                if values.differ(left, right):
                    point = {
                        symbol.name: rational_text(value) for symbol, value in values.point.items()
                    }
                    found = {"point": point, **dict(zip(("lhs", "rhs"), values.texts(left, right)))}
                    raise Refuted("the sides differ" + f" in entry {i}" * (len(lhs) > 1), found)
        if not self._witnessed:
            self._explain_no_witness()

    def _explain_no_witness(self) -> None:
        for divisor in sorted(self._divisors, key=lambda d: len(subexpressions(d))):
            if is_zero(divisor, self.identity.hypotheses):
                raise ZeroDenominator(
                    "a denominator, or the argument of a logarithm, is identically zero"
                )
        raise Undecided(
            "no rational point was found where the hypotheses hold and both sides are defined"
        )


def difference(lhs: sympy.Expr, rhs: sympy.Expr) -> sympy.Expr:
    return sympy.Add(lhs, sympy.Mul(-1, rhs, evaluate=False), evaluate=False)


def decide(
    identity: Identity, transcript: Transcript, shortcut: Callable[[], bool] | None = None
) -> None:
    """`shortcut` is a faster exact proof, for identities of a special form."""
    trial = Trial(identity)
    trial.search(2)
    lhs, rhs, hypotheses, _ = trial.identity
    if shortcut is not None and shortcut():
        return
    if not all(is_zero(difference(*sides), hypotheses) for sides in zip(lhs, rhs)):
        trial.search(None)
        raise Undecided("the difference does not reduce to zero, and no counterexample was found")
    transcript.methods.append(EXACT)
    if not samples.is_rational(*lhs, *rhs):
        transcript.methods.append("the laws of exp, log and roots")
