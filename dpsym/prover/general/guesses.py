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
from dpsym.proof.all_n.anchored import FIRST, AnchoredSum
from dpsym.proof.all_n.certificates import goals_in
from dpsym.prover.general import texts
from dpsym.prover.general.quantities import Debts, Value, not_covered
from dpsym.prover.general.regions import Linear, NoMeaning, Region, Unsettled
from dpsym.prover.general.signs import as_quadratic
from dpsym.prover.general.translation import Translation
from dpsym.search.elimination import seems_zero
from dpsym.search.rewriting import REACHES, Combination, rewritings
from dpsym.theory.equations import Equation

# The search takes k and n - k to be at least this.
_FAR = 10_000
_MOST_DENOMINATORS = 8
_FAMILIAR_IN_K = ("m(k)", "exp_x(k)", "m(n+1-k)", "exp_x(n+1-k)")
_FAMILIAR = (
    "M(1)",
    "sum(1/lambda(j), j, 1, n)",
    "sum(m(j), j, 1, n)",
    "sum(m(j)*exp_x(j), j, 1, n)",
    "sum(m(j)/exp_x(j), j, 1, n)",
)


def _sum_text(each: AnchoredSum) -> str:
    offset = f"{each.offset:+d}" * (each.offset != 0)
    index = each.offset if each.anchor == FIRST else each.anchor + offset
    return texts.sum_text(each.family, index, each.order)


class Guesses:
    """`reach` is the widest of `REACHES` that the search has covered, once it has run."""

    def __init__(self, expression: tree.Node, equation: Equation) -> None:
        n, k = Linear.named("n"), Linear.named("k")
        region = Region({"n": n, "k": k}, frozenset([k - _FAR, n - k - _FAR]))
        self._translation = Translation(expression, equation, region, Debts())
        self._q = self._translation.quantities
        self._expression = expression
        self._value = self._read(expression)
        self.reach: tuple[int, int] | None = None

    def _read(self, node: tree.Node) -> Value:
        try:
            value = self._q.without_squares(self._translation.value(node))
            return self._translation.peakons.written_out(value)
        except (Unsettled, NoMeaning, ZeroDivisionError):
            raise not_covered("an expression with no single form for large n and k") from None

    def shortest_first(self) -> list[str]:
        found = {self._text(self._value), *self._familiar()}
        for numerator, denominator in self._parts():
            rest = self._value * denominator / numerator
            found.update(self._text(rest, new) for new in self._rewritten(numerator, denominator))
        return sorted(filter(self._is_news, found), key=lambda text: (len(text), text))

    def _is_news(self, text: str) -> bool:
        """Not if it only rearranges the same builders."""

        def builders(node: tree.Node) -> set[tree.Node]:
            return {part for part in node.walk() if isinstance(part, tree.Builder)}

        node = parse(text)
        is_known = builders(node) == builders(self._expression)
        return not (is_known and (self._read(node) - self._value).is_zero)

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
        with suppress(Undecided):
            for reach in REACHES if numerator.powers else ():
                yield from rewritings(q.terms(numerator), divisors, reach)
                self.reach = max(self.reach or reach, reach)

    def _text(self, rest: Value, polynomial: Combination | None = None) -> str:
        """Of their product."""
        number, factors = Fraction(str(rest.coefficient)), Counter[str]()
        for factor, exponent in self._q.factors(rest):
            sign, quadratic = as_quadratic(self._q, factor) or (1, None)
            if quadratic and quadratic.family in texts.FAMILIES.values():
                number *= sign ** abs(exponent)
                factors[_sum_text(quadratic)] += exponent
            else:
                factors.update({text: exponent for text, _ in texts.factor_texts(factor)})
        terms = [
            (c, Counter(map(_sum_text, monomial)))
            for monomial, c in ({(): Fraction(1)} if polynomial is None else polynomial).items()
        ]
        if len(terms) > 1 and factors:
            inside = texts.total_text(texts.product_text(c, own.items()) for c, own in terms)
            terms = [(Fraction(1), Counter([f"({inside})"]))]
        for _, own in terms:
            own.update(factors)
        text = texts.total_text(texts.product_text(number * c, own.items()) for c, own in terms)
        return as_text(parse(text))
