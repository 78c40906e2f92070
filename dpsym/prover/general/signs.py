"""The signs that a value can take, as far as the positive sums and the known orders tell."""

from functools import partial
from typing import TypeAlias

from dpsym.errors import Undecided
from dpsym.proof.all_n.anchored import terms_tex
from dpsym.proof.obligations import By
from dpsym.prover.general.quantities import Quantities, Value
from dpsym.prover.general.regions import Linear
from dpsym.search.identities import prove_vanishing
from dpsym.search.rewriting import rewritings
from dpsym.theory.equations import DP

Signs: TypeAlias = frozenset[int]
ZERO, POSITIVE, NEGATIVE = frozenset([0]), frozenset([1]), frozenset([-1])
_ANY = ZERO | POSITIVE | NEGATIVE
_POSITIVE_SUMS = By(
    "w-positive", "the sums, and $W$ too, are positive at the indices from $0$ to $n$", DP
)


def signs(q: Quantities, value: Value) -> Signs:
    """It holds each sign that the value has anywhere in the region. A complex value has all."""
    possible = frozenset([_sign(value.coefficient)])
    for factor, exponent in q.factors(value):
        if not q.is_real(factor):
            return _ANY
        own = _of_factor(q, factor) - (ZERO if exponent < 0 else frozenset())
        possible = frozenset(a * b ** abs(exponent) for a in possible for b in own)
    return possible


def _sign(number: int) -> int:
    return int(number > 0) - int(number < 0)


def _as_order(q: Quantities, value: Value) -> Linear | None:
    """A linear form with the sign of the value, for indices and for a gap in a chain."""
    parts = q.linear_parts(value) or {}
    ends = [q.meanings[name] for name in sorted(parts, key=parts.__getitem__) if name]
    if len(parts) == len(ends) == 2 and sum(parts.values()) == 0:
        left, right = ends
        if left.chain and left.chain == right.chain:
            return right.place - left.place
    return q.as_index(value)


def _of_symbol(q: Quantities, name: str) -> Signs:
    meaning = q.meanings[name]
    if name in q.sums:
        q.debts.use(_POSITIVE_SUMS)
    if meaning.lowest is not None:
        return POSITIVE if q.region.within(meaning.lowest, meaning.place) else ZERO
    if meaning.is_index:
        return frozenset([q.region.sign(meaning.place)])
    return POSITIVE if meaning.is_positive else _ANY


def _of_factor(q: Quantities, factor: Value) -> Signs:
    if (form := _as_order(q, factor)) is not None:
        return frozenset([q.region.sign(form)])
    anchor, terms = q.anchor_of(factor), list(factor.numerator().terms())
    if anchor is not None and (found := q.as_quadratic(factor)):
        sign, quadratic = found
        q.debts.use(_POSITIVE_SUMS)
        return frozenset([sign * q.region.within(0, anchor + quadratic.offset)])
    if len({_sign(c) for _, c in terms}) > 1:
        return _ANY if anchor is None else _of_equal_product(q, factor, anchor)
    symbols = {name: _of_symbol(q, name) for name in factor.variables}
    of_terms = []
    for powers, _ in terms:
        own = POSITIVE
        for name, exponent in zip(q.field.names, powers):
            if exponent:
                own = frozenset(a * b ** int(exponent) for a in own for b in symbols[name])
        of_terms.append(own)
    if any(-1 in own for own in of_terms):
        return of_terms[0] if len(terms) == 1 else _ANY
    return POSITIVE if POSITIVE in of_terms else frozenset().union(*of_terms)


def _of_equal_product(q: Quantities, factor: Value, anchor: Linear) -> Signs:
    """By an identity that makes the factor a single product of sums, if the search finds one."""
    try:
        found = next(each for each in rewritings(q.terms(factor), [], (1, 0)) if len(each) == 1)
    except (StopIteration, Undecided):
        return _ANY
    ((monomial, c),) = found.items()
    equal = q.of_terms([(c.numerator, monomial)], anchor) / c.denominator
    if factor.powers.keys() & equal.factored().powers.keys():
        return _ANY
    sides = (
        [(c.denominator * own, sums) for own, sums in q.terms(factor)],
        [(c.numerator, monomial)],
    )
    label = "The identity ${} = {}$".format(*map(terms_tex, sides))
    q.debts.proofs[label, q.region.size] = partial(prove_vanishing, label, factor - equal, q.sums)
    return signs(q, equal)
