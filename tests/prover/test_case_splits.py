"""The cases of a proof for every n, against plain loops over n and k."""

import operator
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from dpsym.errors import Undecided
from dpsym.language.syntax import parse
from dpsym.proof.verdict import Transcript
from dpsym.prover.from_text.every_size import prove_every_size
from dpsym.theory.equations import DP

RELATIONS = {"==": operator.eq, "<": operator.lt, ">=": operator.ge}
CASES = [(n, k) for n in range(1, 19) for k in range(1, n + 1)]
forms = st.tuples(st.integers(-3, 3), st.integers(-2, 2), st.integers(-6, 6))
relations = st.sampled_from(list(RELATIONS))


def text(form):
    return "({}*k + {}*n + {})".format(*form)


def value(form, n, k):
    return form[0] * k + form[1] * n + form[2]


def covered(statement, *hypotheses):
    """The pairs (n, k) for which it was proved, with no search for a counterexample."""
    regions = []
    with suppress(Undecided):
        assumed = [*map(parse, hypotheses)]
        regions = prove_every_size(parse(statement), DP, Transcript(), False, assumed)
    return [(n, k) for n, k in CASES if any(r.contains({"n": n, "k": k}) for r in regions)]


@settings(max_examples=60)
@given(forms, forms, relations)
def test_the_cases_are_those_with_indices_in_range_that_meet_the_hypothesis(index, form, relation):
    expected = [
        (n, k)
        for n, k in CASES
        if 1 <= value(index, n, k) <= n and RELATIONS[relation](value(form, n, k), 0)
    ]
    assert covered(f"b{text(index)} > 0", f"{text(form)} {relation} 0") == expected


@settings(max_examples=60)
@given(forms, forms, forms, relations)
def test_what_is_proved_of_a_sum_with_moving_bounds_is_true(low, high, middle, relation):
    total = f"sum(sign(j - {text(middle)}), j, {text(low)}, {text(high)})"
    count = f"{text(high)} - {text(low)} + 1"
    for n, k in covered(f"{total} {relation} {count}", f"{text(low)} > {text(middle)}"):
        terms = range(value(low, n, k), value(high, n, k) + 1)
        signs = sum((j > value(middle, n, k)) - (j < value(middle, n, k)) for j in terms)
        assert RELATIONS[relation](signs, terms.stop - terms.start)
