"""Expressions that seem to equal a given one for large n and k. None of this is trusted."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice, product

from dpsym.errors import Undecided
from dpsym.language import tree
from dpsym.language.spelling import as_text
from dpsym.language.syntax import parse
from dpsym.proof.all_n.certificates import goals_in
from dpsym.prover.general.quantities import Debts, Value, not_covered
from dpsym.prover.general.regions import Linear, NoMeaning, Region, Unsettled
from dpsym.prover.general.texts import anchored_text, product_text, total_text
from dpsym.prover.general.translation import Translation
from dpsym.search.elimination import seems_zero
from dpsym.search.rewriting import REACHES, Combination, rewritings
from dpsym.theory.equations import Equation

# The search takes k and n - k to be at least this.
_FAR = 10_000
_MOST_DENOMINATORS = 8
# An answer may have this many characters more than twice those of the shortest.
_SLACK = 20
_ONE: Combination = {(): Fraction(1)}
_FAMILIAR_IN_K = ("m(k)", "exp_x(k)", "m(n+1-k)", "exp_x(n+1-k)")
_FAMILIAR = (
    "M(1)",
    "sum(1/lambda(j), j, 1, n)",
    "sum(m(j), j, 1, n)",
    "sum(m(j)*exp_x(j), j, 1, n)",
    "sum(m(j)/exp_x(j), j, 1, n)",
)


class Guesses:
    """`reaches` has, for each part that was searched, the last of `REACHES` that it got through."""

    def __init__(self, expression: tree.Node, equation: Equation) -> None:
        n, k = Linear.named("n"), Linear.named("k")
        region = Region({"n": n, "k": k}, frozenset([k - _FAR, n - k - _FAR]))
        self._translation = Translation(expression, equation, region, Debts())
        self._q = self._translation.quantities
        self._expression = expression
        self._value = self._read(expression)
        self.reaches: list[tuple[int, int] | None] = []

    def _read(self, node: tree.Node) -> Value:
        try:
            value = self._q.without_squares(self._translation.value(node))
            return self._translation.peakons.written_out(value)
        except (Unsettled, NoMeaning, ZeroDivisionError):
            raise not_covered("an expression with no single form for large n and k") from None

    def shortest_first(self) -> list[str]:
        """Without those that only rearrange an earlier one, or are far longer than the first."""
        found = {self._text(self._value, _ONE), *self._familiar()}
        for numerator, denominator in self._parts():
            rest = self._value * denominator / numerator
            found.update(self._text(rest, new) for new in self._rewritten(numerator, denominator))
        kept, known = list[str](), [(_builders(self._expression), self._value)]
        for text in sorted(found, key=lambda text: (len(text), text)):
            if kept and len(text) > 2 * len(kept[0]) + _SLACK:
                break
            builders, value = _builders(node := parse(text)), self._read(node)
            if not any(builders == names and (value - other).is_zero for names, other in known):
                kept.append(text)
                known.append((builders, value))
        return kept

    def _familiar(self) -> Iterator[str]:
        for text in _FAMILIAR_IN_K if "k" in tree.free_indices(self._expression) else _FAMILIAR:
            with suppress(Undecided):
                difference = self._read(parse(text)) - self._value
                if difference.is_zero or any(map(seems_zero, goals_in(difference, self._q.sums))):
                    yield text

    def _parts(self) -> Iterator[tuple[Value, Value]]:
        """Quotients to write as polynomials: all that is above the bar over some of what is below.

        Then each long factor on its own, which reaches products too long to be searched whole.
        """
        q = self._q
        factors = [(f, e) for f, e in q.factors(self._value) if set(f.variables) <= set(q.sums)]
        above = q.field.product(factor**e for factor, e in factors if e > 0)
        choices = product(*([f**i for i in range(-e, -1, -1)] for f, e in factors if e < 0))
        denominators = [
            q.field.product(chosen) for chosen in islice(choices, _MOST_DENOMINATORS - 1)
        ]
        if factors:
            yield from ((above, below) for below in denominators if below.powers)
            yield above, q.field.one
        long = (
            f for f, e in factors if e > 0 and len(f.numerator()) > 1 and f.powers != above.powers
        )
        yield from ((factor, q.field.one) for factor in long)

    def _rewritten(self, numerator: Value, denominator: Value) -> Iterator[Combination]:
        q = self._q
        divisors = [q.terms(factor) for factor, e in q.factors(denominator) for _ in range(e)]
        self.reaches.append(None)
        with suppress(Undecided):
            for reach in REACHES if numerator.powers else ():
                yield from rewritings(q.terms(numerator), divisors, reach)
                self.reaches[-1] = reach

    def _text(self, rest: Value, polynomial: Combination) -> str:
        """Of their product."""
        number, factors = self._q.spelt(rest)
        terms = [(number * c, Counter(map(anchored_text, m))) for m, c in polynomial.items()]
        if len(terms) > 1 and factors:
            number = min(abs(c) for c, _ in terms)
            inside = total_text(product_text(c / number, own.items()) for c, own in terms)
            terms = [(number, Counter([f"({inside})"]))]
        for _, own in terms:
            own.update(factors)
        return as_text(parse(total_text(product_text(c, own.items()) for c, own in terms)))


def _builders(node: tree.Node) -> set[tree.Node]:
    return {part for part in node.walk() if isinstance(part, tree.Builder)}
