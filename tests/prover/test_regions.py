"""Regions of n and k, against enumeration."""

from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from dpsym.prover.general.regions import Linear, Region

N, K = Linear.named("n"), Linear.named("k")
WHOLE = Region({"n": N, "k": K}, frozenset([N - 1, K, N + 1 - K]))
forms = st.builds(
    lambda a, b, c: N * a + K * b + c, st.integers(-2, 2), st.integers(-3, 3), st.integers(-6, 6)
)


def points(region):
    """The pairs (n, k) with n up to 12."""

    def value(form, n, k):
        return form.constant + form["n"] * n + form["k"] * k

    found = {
        tuple(value(region.indices[name], *free) for name in "nk")
        for free in product(range(-1, 16), repeat=2)
        if all(value(fact, *free) >= 0 for fact in region.facts)
    }
    return {(n, k) for n, k in found if n <= 12}


@settings(max_examples=60)
@given(first=forms, second=forms)
def test_a_split_keeps_every_point_and_an_implication_is_true(first, second):
    region = WHOLE.given(first)
    parts = [points(part) for part in region.split(second)]
    assert set().union(*parts) == points(region)
    assert sum(map(len, parts)) == len(points(region))
    assert not region.implies(second) or not points(region.given(-second - 1))


def test_a_region_shows_only_the_conditions_that_it_needs():
    assert [part.tex for part in WHOLE.given(K - 1).split(N - K)] == [
        r"$1 \le k$ and $k \le n$",
        r"$k = n+1$ and $1 \le n$",
    ]
