"""Deciding an identity or an inequality between SymPy expressions."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Literal, NamedTuple

import sympy

from dpsym.algebra.convert import subexpressions
from dpsym.algebra.signs import NONNEGATIVE, POSITIVE, ZERO, Form
from dpsym.errors import InputError, Undecided
from dpsym.proof.elementary import samples
from dpsym.proof.elementary.hypotheses import Assuming, Hypotheses
from dpsym.proof.elementary.nodes import check_degrees, check_known, divisors_among, is_arithmetic
from dpsym.proof.elementary.rewriting import difference
from dpsym.proof.elementary.values import Values
from dpsym.proof.elementary.zero_test import is_zero
from dpsym.proof.obligations import EXACT
from dpsym.proof.verdict import Refuted, Transcript

Relation = Literal["==", "<", "<=", ">", ">="]


class ZeroDenominator(InputError):
    pass


class Identity(NamedTuple):
    """Each entry of `lhs` stands in the relation to that of `rhs`, where the hypotheses hold.

    `divisors` may hold denominators that have cancelled.
    """

    lhs: Sequence[sympy.Expr]
    rhs: Sequence[sympy.Expr]
    hypotheses: Hypotheses = ()
    divisors: Sequence[sympy.Expr] = ()
    relation: Relation = "=="

    def expressions(self) -> list[sympy.Expr]:
        bounds = (side for pair in self.hypotheses for side in pair)
        return [*self.lhs, *self.rhs, *bounds, *self.divisors]

    def mapped(self, function: Callable[[list[sympy.Expr]], Sequence[sympy.Expr]]) -> "Identity":
        results = iter(function(self.expressions()))
        lhs, rhs = ([next(results) for _ in side] for side in (self.lhs, self.rhs))
        hypotheses = [(next(results), next(results)) for _ in self.hypotheses]
        return Identity(lhs, rhs, hypotheses, list(results), self.relation)

    def entries(self) -> list[tuple[sympy.Expr, sympy.Expr]]:
        """Matching entries. For an inequality, the one that should be smaller comes first."""
        sides = (self.rhs, self.lhs) if self.relation in (">", ">=") else (self.lhs, self.rhs)
        return list(zip(*sides, strict=True))

    @property
    def is_strict(self) -> bool:
        return self.relation in ("<", ">")

    def is_vacuous(self) -> bool:
        """Both sides are zero by their form alone, with no cancellation between terms."""
        zeros = {sympy.S.Zero}
        for node in subexpressions(*self.lhs, *self.rhs):
            found = [argument in zeros for argument in node.args]
            is_power = node.is_Pow and node.exp.is_Rational and node.exp > 0
            if (node.is_Add and all(found)) or ((node.is_Mul or is_power) and any(found)):
                zeros.add(node)
        return zeros.issuperset([*self.lhs, *self.rhs])


class Trial:
    """Looks for a counterexample, and for a witness that the statement has a meaning somewhere."""

    def __init__(self, identity: Identity) -> None:
        self.identity = identity
        nodes = subexpressions(*identity.expressions())
        for node in reversed(nodes):
            check_known(node)
        check_degrees(nodes)
        self._divisors = [*identity.divisors, *divisors_among(nodes)]
        symbols = [node for node in nodes if node.is_Symbol]
        numbers = [node for node in nodes if node.is_Rational]
        points = samples.points(symbols, identity.hypotheses, numbers)
        self._values: Iterator[Values] = filter(self._has_meaning, map(Values, points))
        self._witnessed = False

    def _has_meaning(self, values: Values) -> bool:
        identity = self.identity
        value_of = values if identity.relation == "==" else values.real
        return (
            all(values.are_ordered(*pair) for pair in identity.hypotheses)
            and all(values.differ(divisor, sympy.S.Zero) for divisor in self._divisors)
            and all(value_of(side) is not None for side in (*identity.lhs, *identity.rhs))
        )

    def search(self, count: int | None) -> None:
        """Try this many more points, or all that are left."""
        for values in islice(self._values, count):
            self._witnessed = True
            for index, (small, large) in enumerate(self.identity.entries()):
                if (
                    values.differ(small, large)
                    if self.identity.relation == "=="
                    else values.are_ordered(large, small, or_equal=self.identity.is_strict)
                ):
                    raise self._refuted(values, index)
        if not self._witnessed:
            self._explain_no_witness()

    def _refuted(self, values: Values, index: int) -> Refuted:
        identity = self.identity
        lhs, rhs = values.texts(identity.lhs[index], identity.rhs[index])
        reason = "the sides differ" if identity.relation == "==" else "the inequality fails"
        place = f" in entry {index + 1}" if len(identity.lhs) > 1 else ""
        return Refuted(reason + place, {"point": values.coordinates(), "lhs": lhs, "rhs": rhs})

    def _explain_no_witness(self) -> None:
        form = Assuming(self.identity.hypotheses)
        for divisor in sorted(self._divisors, key=lambda d: len(subexpressions(d))):
            if is_zero(divisor, form):
                raise ZeroDenominator(
                    "a denominator, or the argument of a logarithm, is identically zero"
                )
        kind = "defined" if self.identity.relation == "==" else "real"
        raise Undecided(
            f"no rational point was found where the hypotheses hold and both sides are {kind}"
        )


def decide(
    identity: Identity, transcript: Transcript, shortcut: Callable[[], bool] | None = None
) -> None:
    """Return only if the statement is proved. `shortcut` is a faster exact proof of an equation."""
    trial = Trial(identity)
    # The witness also shows that the hypotheses do not contradict each other.
    trial.search(2)
    form = Assuming(identity.hypotheses)
    if identity.relation != "==":
        _by_signs(trial, form, transcript)
    elif shortcut is None or not shortcut():
        _by_reduction(trial, form, transcript)


def _by_reduction(trial: Trial, form: Form, transcript: Transcript) -> None:
    identity = trial.identity
    for gap in (difference(*sides) for sides in identity.entries()):
        if not is_zero(gap, form):
            trial.search(None)
            # Comparing squares shows some zeros with roots that reduction misses.
            if form.best_signs(gap) != ZERO:
                raise Undecided(
                    "the difference does not reduce to zero, and no counterexample was found"
                )
    transcript.methods.append(EXACT)
    _note_laws(identity, transcript)


def _by_signs(trial: Trial, form: Form, transcript: Transcript) -> None:
    identity = trial.identity
    # A certificate can be dear, and a false inequality often holds at the first points.
    trial.search(20)
    for small, large in identity.entries():
        if not (form.is_real(small) and form.is_real(large)):
            trial.search(None)
            raise Undecided(
                "a side of the inequality is not known to be real; a plain symbol is complex"
            )
        signs = form.best_signs(large if small == 0 else difference(large, small))
        if not signs <= (POSITIVE if identity.is_strict else NONNEGATIVE):
            trial.search(None)
            raise Undecided(
                "the weak inequality holds, but the sides may be equal somewhere"
                if signs <= NONNEGATIVE
                else "neither a positivity certificate nor a counterexample was found"
            )
    transcript.methods.append("a positivity certificate")
    _note_laws(identity, transcript)


def _note_laws(identity: Identity, transcript: Transcript) -> None:
    if not all(map(is_arithmetic, subexpressions(*identity.lhs, *identity.rhs))):
        transcript.methods.append("the laws of exp, log and roots")
