"""The checker for every size: its descriptions are right, and it proves nothing false."""

from fractions import Fraction
from itertools import product

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import dpsym
from dpsym.algebra.convert import from_fmpq
from dpsym.catalogue.claims.appendix_b import DESCRIPTIONS
from dpsym.catalogue.claims.determinants import descriptions
from dpsym.catalogue.claims.symmetric_functions import expansion_of
from dpsym.errors import Undecided
from dpsym.proof.all_n.double_sums import DoubleSum, prove_double_sums
from dpsym.proof.all_n.splits import SplitSum, prove_zero
from dpsym.theory import moments
from dpsym.theory.identities import EXTRA_VARIABLES
from dpsym.theory.sums import U, V, W, Z
from dpsym.theory.weights import DELTA_SQUARED, GAMMA, PSI, Pair

X = [fmpq(value) for value in (2, 3, 7, 13, 29, 53, 101, 211, 401, 809)]
B = [fmpq(value) for value in (5, 1, 11, 4, 17, 6, 19)]
ONE = Fraction(1)
DETERMINANTS = {"D": (moments.D, U), "Dp": (moments.D_PRIME, U), "Dpp": (moments.D_DOUBLE_PRIME, V)}


def difference(lhs, rhs):
    return [*lhs, *(term._replace(constant=-term.constant) for term in rhs)]


def split_value(terms, size):
    return sum(term.at(X[:size], fmpq(1)) for term in terms)


def double_value(terms, k, n):
    return sum(term.at(k, X[:n], B[:n]) for term in terms)


def is_proved(prove, *arguments):
    try:
        return bool(prove(*arguments))
    except Undecided:
        return False


def splits_vanish(terms):
    return all(split_value(terms, size) == 0 for size in range(9))


def doubles_vanish(terms, n=5):
    return all(double_value(terms, k, n) == 0 for k in range(-2, n + 3))


@pytest.mark.parametrize("k", [1, 2, 3, 4])
@pytest.mark.parametrize("name", DESCRIPTIONS)
def test_split_descriptions_are_the_printed_identities(name, k):
    size = 2 * k + EXTRA_VARIABLES[name]
    described = [from_fmpq(split_value(side, size)) for side in DESCRIPTIONS[name]]
    assert described == list(dpsym.identity(name, k, X[:size]))


@pytest.mark.parametrize("name", DETERMINANTS)
def test_determinant_descriptions_are_the_determinants(name):
    measure = dpsym.Measure(X[:5], B[:5])
    for k, side in product(range(1, 7), descriptions(*DETERMINANTS[name])):
        assert from_fmpq(double_value(side, k, 5)) == getattr(measure, name)(k)


def test_expansion_descriptions_are_w_and_z():
    s = dpsym.Spectrum(X[:5], B[:5])
    for k in range(7):
        assert {from_fmpq(double_value(side, k, 5)) for side in expansion_of(W)} == {
            s.W_expanded(k)
        }
        assert {from_fmpq(double_value(side, k, 5)) for side in expansion_of(Z)} == {s.Z(k)}


def neighbours(value):
    if isinstance(value, Fraction):
        return [value * 2, -value, value * Fraction(10**9 + 1, 10**9)]
    if isinstance(value, int):
        return [value + step for step in (-2, -1, 1, 2)]
    make = Pair._make if isinstance(value, Pair) else tuple
    return [make((a, value[1])) for a in neighbours(value[0])] + [
        make((value[0], b)) for b in neighbours(value[1])
    ]


def mutants(terms):
    """One field changed: in one term, or in the same way in all of them."""
    for name in terms[0]._fields:
        options = [[t._replace(**{name: v}) for v in neighbours(getattr(t, name))] for t in terms]
        for i, changed in enumerate(options):
            yield from ([*terms[:i], term, *terms[i + 1 :]] for term in changed)
        yield from map(list, zip(*options))


@pytest.mark.parametrize("name", DESCRIPTIONS)
def test_no_false_mutant_of_a_split_identity_is_proved(name):
    terms = difference(*DESCRIPTIONS[name])
    assert prove_zero(terms)
    verdicts = [(is_proved(prove_zero, mutant), mutant) for mutant in mutants(terms)]
    assert sum(not proved for proved, _ in verdicts) > 90
    assert [mutant for proved, mutant in verdicts if proved and not splits_vanish(mutant)] == []


BALANCE = [
    DoubleSum(sign * side * ONE, offsets, (0, 1), PSI, orders=orders)
    for side, offsets in ((1, (0, 0)), (-1, (1, -1)))
    for sign, orders in ((1, (1, 0)), (-1, (0, 1)))
]
DOUBLE_IDENTITIES = {
    "W": difference(*expansion_of(W)),
    "balance": BALANCE,
    **{name: difference(*descriptions(*parts)) for name, parts in DETERMINANTS.items()},
}


@pytest.mark.parametrize("n", [None, 4])
@pytest.mark.parametrize("name", DOUBLE_IDENTITIES)
def test_no_false_mutant_of_a_bilinear_identity_is_proved(name, n):
    terms = DOUBLE_IDENTITIES[name]
    assert prove_double_sums(terms, n)
    valid = [m for m in mutants(terms) if all(min(term.orders) >= 0 for term in m)]
    proved = [mutant for mutant in valid if is_proved(prove_double_sums, mutant, n)]
    assert len(valid) - len(proved) > 90
    assert [mutant for mutant in proved if not doubles_vanish(mutant, n or 5)] == []


INSIDE = DELTA_SQUARED.times(GAMMA)
LATE_FAILURES = {
    "reduction": [SplitSum(ONE, 0, (1, 0), INSIDE), SplitSum(-ONE, 0, (1, 0), DELTA_SQUARED)],
    "base case": [*difference(*DESCRIPTIONS["B.1"]), SplitSum(ONE, 4, (1, 0), INSIDE)],
    "degree bound": [
        term._replace(inside=term.inside.times(Pair(2, 0)))
        for term in difference(*DESCRIPTIONS["B.1"])
    ],
    "symmetry": [SplitSum(ONE, 0, (1, 0), Pair(1, 1)), SplitSum(-ONE, 0, (1, 0), INSIDE)],
}


@pytest.mark.parametrize("obligation", LATE_FAILURES)
def test_identities_that_hold_at_the_first_sizes_only(obligation):
    terms = LATE_FAILURES[obligation]
    assert split_value(terms, 0) == split_value(terms, 2) == 0
    assert not splits_vanish(terms)
    with pytest.raises(Undecided, match=obligation):
        prove_zero(terms)


@settings(max_examples=150)
@given(
    name=st.sampled_from(sorted(DESCRIPTIONS)),
    excess=st.integers(-3, 3),
    shift=st.integers(-2, 2),
    hirota=st.integers(0, 2),
    inside=st.sampled_from([Pair(), Pair(2, 0), Pair(0, 1), Pair(0, -1)]),
    both=st.integers(-2, 1),
)
def test_changes_that_keep_the_reduction_intact(name, excess, shift, hirota, inside, both):
    """Here only the degree bound and the base cases stand between a falsehood and a proof."""
    terms = [
        term._replace(
            excess=term.excess + excess,
            powers=(term.powers[0] + shift, term.powers[1] - shift),
            hirota=hirota,
            inside=term.inside.times(inside).times(Pair(0, both)),
            across=term.across.times(Pair(0, both)),
        )
        for term in difference(*DESCRIPTIONS[name])
    ]
    assert not is_proved(prove_zero, terms) or splits_vanish(terms)
