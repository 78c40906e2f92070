"""Statements that are written out for one number of peakons."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dpsym import prove
from dpsym.language.coordinates import SPECTRAL
from dpsym.language.meaning import Reader
from dpsym.language.points import Point
from dpsym.language.syntax import parse
from dpsym.prover.from_text.generalisation import restated_in_n
from dpsym.theory.equations import DP


def written_out(term, indices, operator=" + "):
    return operator.join(term.replace("#", str(i)) for i in indices)


@pytest.mark.parametrize(
    ("text", "restated"),
    [
        ("m1 + m2 + m3 + m4 + m5", "sum(m(j), j, 1, n)"),
        ("m5 + U(1) + m4 + m3", "sum(m(j), j, 3, n) + U(1)"),
        ("m1 + m3 + m4 + m5 + m5", "m1 + sum(m(j), j, 3, n) + m(n)"),
        ("m1 + m2 + m3 + m4 - m5", "sum(m(j), j, 1, n-1) - m(n)"),
        ("5*b3*b4*b5^5*U(5)", "5*b3*b4*b(n)^5*U(n)"),
        ("2*b3*b4*b5", "2*prod(b(j), j, 3, n)"),
        ("S(5)*S(4)*S(3)", "S(n)*S(4)*S(3)"),
        ("S(3)*S(4)*S(1)*S(5)", "S(3)*S(4)*S(1)*S(n)"),
        ("sum(b(j)*(m3 + m4 + m5), j, 1, 5)", "sum(b(j)*sum(m(jj), jj, 3, n), j, 1, n)"),
    ],
)
def test_restating_for_five_peakons(text, restated):
    assert restated_in_n(parse(f"{text} == 0"), 5) == parse(f"{restated} == 0")


TERMS = [
    "b#",
    "b#*lambda4",
    "1/lambda#",
    "(b# + b2 + b3 + b4)",
    "sum(b(j), j, 2, #)",
    "(sum over |I| = 2 of product over j in I of b#)",
]


@st.composite
def runs(draw):
    indices = st.lists(st.integers(1, 4), min_size=1, max_size=6) | st.just([1, 2, 3, 4])
    operator = draw(st.sampled_from([" + ", " - ", " * ", " / "]))
    return written_out(f"({draw(st.sampled_from(TERMS))})", draw(indices), operator)


@settings(max_examples=150)
@given(st.lists(runs(), min_size=1, max_size=3), st.sampled_from([" + ", " * "]))
def test_restating_keeps_the_value_at_that_size(parts, operator):
    relation = parse(f"{operator.join(parts)} == 0")
    sides = [relation.lhs, restated_in_n(relation, 4).lhs]
    given_value, restated_value = Reader(Point(SPECTRAL, 4, DP, 0, 1)).sides(sides)
    assert restated_value == given_value


@pytest.mark.parametrize("n", [5, 8])
def test_the_masses_written_out(n):
    masses, speeds = (written_out(term, range(1, n + 1)) for term in ("m#", "1/lambda#"))
    result = prove(f"{masses} == {speeds}", n=n)
    assert (result.verdict, result.scope) == ("proved", f"n={n}")
    assert f"Write $n$ for the index ${n}$" in result.steps[0]
    assert prove(f"{masses} == {speeds}", n=n + 1).verdict == "refuted"
    assert prove(f"{masses} == {speeds}", all_n=True).verdict == "refuted"
    assert prove(f"{masses} + m{n} == {speeds}", n=n).verdict == "refuted"


def test_the_factors_of_a_written_out():
    assert prove("A == " + written_out("(1 - z/lambda#)", range(1, 6), "*"), n=5)


def test_the_longest_sums_cancel_without_being_expanded():
    """Over one denominator, either side has many millions of terms."""
    pairs = [(i, j) for j in range(1, 13) for i in range(1, j)]
    terms = (f"1/(lambda{i} + lambda{j})" for i, j in pairs)
    general = "sum(sum(1/(lambda(i) + lambda(j)), i, 1, j-1), j, 1, n)"
    assert prove(f"{general} == {' + '.join(terms)}", n=12, memory=1, timeout=60)
