"""Sums and products over a range that is not empty, given their term at a generic index."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from flint import fmpq_poly

from dpsym.proof.all_n.anchored import Terms, terms_tex
from dpsym.prover.general.functions import indexed_power
from dpsym.prover.general.quantities import Quantities, Value, not_covered
from dpsym.prover.general.regions import Linear
from dpsym.prover.general.spectrum import SpectralData
from dpsym.search.identities import prove_vanishing
from dpsym.search.telescoping import antidifference


class Span(NamedTuple):
    """The index of this name runs from `low` to `high`."""

    name: str
    low: Linear
    high: Linear


class Series:
    def __init__(self, quantities: Quantities, data: SpectralData, span: Span) -> None:
        self._q = quantities
        self._data = data
        self._span = span

    def _varies(self, name: str) -> bool:
        return self._span.name in self._q.indices_in([name])

    def _need_all_eigenvalues(self) -> None:
        if (self._span.low, self._span.high) != (Linear(1), self._q.region.size):
            raise not_covered("a sum or a product over only some of the eigenvalues")

    def product(self, term: Value) -> Value:
        """Of a number times factors that are linear in the eigenvalue."""
        q, count = self._q, self._span.high - self._span.low + 1
        number, factors = q.field.convert(term.coefficient), []
        for factor, exponent in q.factors(term):
            self._need_all_eigenvalues()
            eigenvalue = self._data.eigenvalue(Linear.named(self._span.name))
            constant, *others = q.field.coefficients(factor.numerator(), eigenvalue)
            if len(others) != 1 or any(map(self._varies, constant.variables)) or others[0].powers:
                raise not_covered("a product of anything but factors such as 1 - z/lambda(j)")
            number *= others[0] ** exponent
            whole = self._data.characteristic(-constant / others[0])
            factors.append((whole * self._data.product_of_eigenvalues()) ** exponent)
        return q.field.product([indexed_power(q, number, count), *factors])

    def sum(self, term: Value) -> Value:
        return self._q.field.total(
            coefficient * self._sum_of(single, part)
            for coefficient, single, part in self._separated(self._q.without_squares(term))
        )

    def _separated(self, term: Value) -> Iterator[tuple[Value, dict[str, int], Value]]:
        """Parts of the term: a constant, times powers of single symbols, times varying sums."""
        q, field = self._q, self._q.field
        constants, singles, of_sums, mixed = [term.coefficient], defaultdict(int), [], []
        for factor, exponent in q.factors(term):
            names = factor.variables
            if not any(map(self._varies, names)):
                constants.append(factor**exponent)
            elif all(self._varies(name) and name in q.sums for name in names):
                of_sums.append(factor**exponent)
            elif len(factor.numerator()) == 1:
                singles[names[0]] = exponent
            elif exponent > 0:
                mixed.append(factor**exponent)
            else:
                raise not_covered("a sum whose index is mixed with other symbols in a denominator")
        groups = defaultdict(list)
        for powers, c in field.product(mixed).numerator().terms():
            used = [(name, int(e)) for name, e in zip(field.names, powers) if e]
            varying = [(name, e) for name, e in used if self._varies(name) and name in q.sums]
            others = tuple(item for item in used if item not in varying)
            groups[others].append(c * self._monomial(varying))
        for others, terms in groups.items():
            powers = singles.copy()
            for name, exponent in (item for item in others if self._varies(item[0])):
                powers[name] += exponent
            fixed = self._monomial([item for item in others if not self._varies(item[0])])
            part = field.product([field.total(terms).factored(), *of_sums])
            coefficient = field.product([*constants, fixed, part.coefficient])
            if not part.is_zero:
                yield coefficient, {n: e for n, e in powers.items() if e}, part / part.coefficient

    def _monomial(self, powers: list[tuple[str, int]]) -> Value:
        return self._q.field.product(self._q.field.symbol(name) ** e for name, e in powers)

    def _sum_of(self, singles: dict[str, int], part: Value) -> Value:
        q, (name, low, high) = self._q, self._span
        if part.powers and not singles:
            return self._telescoped(part)
        if not part.powers and set(singles) <= {name} and singles.get(name, 0) >= 0:
            degree = singles.get(name, 0) + 1
            coefficients = (fmpq_poly.bernoulli_poly(degree) / degree).coeffs()
            ends = q.number(high + 1), q.number(low)
            return q.field.total(
                c * (ends[0] ** i - ends[1] ** i) for i, c in enumerate(coefficients)
            )
        is_own = (
            s in self._data.singles and q.meanings[s].place == Linear.named(name) for s in singles
        )
        if part.powers or not all(is_own):
            raise not_covered("this kind of term in a sum")
        self._need_all_eigenvalues()
        a, p = (sum(self._data.singles[s][i] * e for s, e in singles.items()) for i in (0, 1))
        return self._data.power_sum(a, p)

    def _telescoped(self, term: Value) -> Value:
        """The search gives G, and the proof that G(k) - G(k-1) is the term is left as a debt."""
        q, (name, low, high) = self._q, self._span
        anchor = q.anchor_of(term)
        if anchor is None or abs(anchor[name]) != 1:
            raise not_covered("a sum whose term has sums at indices that are far apart")
        below = [self._terms(factor) for factor, e in q.factors(term) for _ in range(-e)]
        found = antidifference(self._terms(term), below)
        if found is None:
            raise not_covered("a sum that does not telescope")

        def divisor(index: Linear) -> Value:
            return q.field.product(q.of_terms(factor, index) for factor in found.denominator)

        def partial_sum(index: Linear) -> Value:
            return q.quotient(q.of_terms(found.numerator, index), found.scale * divisor(index))

        # G may divide only by what the term divides by, so that it is finite along the range.
        allowed = term.denominator().factored().powers.keys()
        if not allowed >= (divisor(anchor) * divisor(anchor - 1)).factored().powers.keys():
            raise not_covered("a sum that does not telescope")
        shown = _quotient_tex(1, self._terms(term), below), _quotient_tex(*found)
        label = "The terms ${}$ telescope, as $G_k - G_{{k-1}}$ for $G_k = {}$".format(*shown)
        remainder = partial_sum(anchor) - partial_sum(anchor - 1) - term
        q.debts.proofs[label] = partial(prove_vanishing, label, remainder, q.sums)
        first, last = (anchor.with_value(name, end) for end in (low, high)[:: anchor[name]])
        return q.field.convert(partial_sum(last) - partial_sum(first - 1))

    def _terms(self, value: Value) -> Terms:
        """Of the numerator, with k for the anchor."""
        terms = self._q.terms(value)
        return [(c, tuple(f._replace(anchor="k") for f in factors)) for c, factors in terms]


def _quotient_tex(scale: int, numerator: Terms, denominator: list[Terms]) -> str:
    def bracketed(terms: Terms) -> str:
        return f"({terms_tex(terms)})" if len(terms) > 1 else terms_tex(terms)

    below = [str(scale)] * (scale != 1) + [*map(bracketed, denominator)]
    if not below:
        return terms_tex(numerator)
    return f"{bracketed(numerator)} / " + (below[0] if len(below) == 1 else f"({' '.join(below)})")
