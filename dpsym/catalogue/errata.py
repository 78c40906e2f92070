"""The paper's misprinted formulas and false asides, each as printed and as corrected."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from dpsym.algebra.generic import Element, apply, determinant, product, solve, symbols, total
from dpsym.algebra.polynomial import Polynomial, Z, laurent
from dpsym.catalogue.arguments.transfer import undone
from dpsym.catalogue.claims.antipeakons import mixed_two_peakons
from dpsym.catalogue.claims.signed_masses import mixed_discriminant
from dpsym.proof.all_n.orders import Order
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, NonZero, Obligation, Positive
from dpsym.theory import strings, waves
from dpsym.theory.equations import DP
from dpsym.theory.identities import identity_sides
from dpsym.theory.moments import positive_part
from dpsym.theory.strings import CUBIC, ORDINARY, continued_fraction
from dpsym.theory.sums import U, V
from dpsym.theory.weights import DELTA, DELTA_SQUARED, GAMMA, Nodes, splits

Check = Callable[[Case, bool], Iterable[Obligation]]


class Misprint(NamedTuple):
    """`check(case, printed)` states the formula as printed, or as corrected."""

    id: str
    reference: str
    printed: str
    corrected: str
    check: Check
    # The size at which the printed form fails, and the scope of the correction's proof.
    fails_at: int
    scopes: tuple[str, str]


MISPRINTS: dict[str, Misprint] = {}
CORRECTED_AT = 3


def _misprint(
    identifier: str,
    reference: str,
    printed: str,
    corrected: str,
    fails_at: int = 1,
    scopes: tuple[str, str] | None = None,
) -> Callable[[Check], Check]:
    def register(check: Check) -> Check:
        covered = scopes or (f"n={fails_at}", f"n={CORRECTED_AT}")
        MISPRINTS[identifier] = Misprint(
            identifier, reference, printed, corrected, check, fails_at, covered
        )
        return check

    return register


@_misprint(
    "a-coefficients", "(2.29)", "A(z) = 1 - M_1 z + M_2 z - ...", "the third term is M_2 z^2", 2
)
def _a_coefficients(case: Case, printed: bool) -> Iterator[Obligation]:
    (z,), exp_x, m = case.symbols("z"), case.numbered("X"), case.numbered("m")
    terms = (
        (-1) ** p * waves.constant_of_motion(exp_x, m, p) * z ** (1 if printed and p == 2 else p)
        for p in case.indices
    )
    yield Equal("A(z)", waves.wave_by_product(DP, case.sites, z)[0], 1 + total(terms))


@_misprint(
    "mixed-spectrum",
    "Section 2.10",
    "the conjecture that the spectrum stays real and simple with antipeakons",
    "it holds for one peakon and one antipeakon; for n = 3 the discriminant of A can be negative",
    3,
    ("n=3, exp(x)=(1,2,4), m=(-1,2,-1)", "n=2"),
)
def _mixed_spectrum(case: Case, printed: bool) -> Iterator[Obligation]:
    if printed:
        yield Positive("discriminant of A > 0", mixed_discriminant(case))
    else:
        yield from mixed_two_peakons(case)


@_misprint(
    "first-interval",
    "after (3.8)",
    "phi(y; z) = (1 + y)^2/2 for -1 <= y <= 1",
    "for -1 <= y <= y_1",
)
def _first_interval(case: Case, printed: bool) -> Iterator[Obligation]:
    string, (y,) = case.unit_string(), case.symbols("y")
    if printed:
        yield Equal("phi(1; z)", string.end[0], 2)
    else:
        yield Equal(
            "phi(y; z)",
            apply(strings.propagator(CUBIC, y + 1), string.after(0))[0],
            (1 + y) ** 2 / 2,
        )


@_misprint(
    "phi-product",
    "after (3.22)",
    "phi(y; z) = 2 prod_j (1 - z/lambda_k)",
    "phi(1; z) = 2 prod_j (1 - z/lambda_j)",
    2,
)
def _phi_product(case: Case, printed: bool) -> Iterator[Obligation]:
    f = case.sums
    values = [f.eigenvalues[0]] * case.n if printed else f.eigenvalues
    yield Equal(
        "phi(1; z)",
        strings.String.of_spectrum(f, case.n).end[0],
        2 * waves.characteristic_polynomial(values),
    )


@_misprint(
    "initial-condition",
    "after (3.22)",
    "the initial condition phi_yy(1; z) = 1",
    "phi_yy(-1; z) = 1",
)
def _initial_condition(case: Case, printed: bool) -> Iterator[Obligation]:
    string = case.unit_string()
    state = string.end if printed else undone(string, string.end, Z)
    yield Equal("phi_yy", state[2], 1)


@_misprint(
    "hermite-pade",
    "Remark 4.6",
    "a common denominator of degree k - 1 approximates two functions to O(z^-2(k-1))",
    "in general to O(z^-(k + floor((k-1)/2))), and no further",
    4,
    ("k=4, for the sums of 1/(z-j) and of 1/(z+j) over j=1..4", "k=4"),
)
def _hermite_pade(case: Case, printed: bool) -> Iterator[Obligation]:
    # Each further order is one more linear condition, for each function, on Q's four coefficients.
    given = [
        [case.ring.one * sum((s * j) ** p for j in range(1, 5)) for p in range(5)] for s in (1, -1)
    ]
    blocked = determinant([moments[shift : shift + 4] for moments in given for shift in (0, 1)])
    if printed:
        yield Equal("determinant of the conditions for O(z^-6) = 0", blocked, 0)
        return
    # Any two series in 1/z, of which the last coefficients stand for bounded remainders.
    (z,), both = case.symbols("z"), [symbols(case.ring, stem, 5, 0) for stem in "fg"]
    square = [series[:2] for series in both]
    monic = [*solve(square, [-series[3] for series in both]), 0, 1]
    q = [coefficient * determinant(square) for coefficient in monic]
    errors = [
        (Polynomial(series)(1 / z) * Polynomial(q)(z) - positive_part(series, q)(z)) / z
        for series in both
    ]
    yield NonZero("the coefficient of z^3 in Q", q[3])
    yield Order("f Q - P = O(z^-2), so f - P/Q = O(z^-5), for both", errors, z**-2, [z])
    yield NonZero("the determinant for O(z^-6)", blocked)


@_misprint(
    "first-column",
    "Remark 4.9",
    "the numerator a_21 + a_22 q/p + a_13 r/p",
    "its last term is a_23 r/p",
)
def _first_column(case: Case, printed: bool) -> Iterator[Obligation]:
    string, (z,) = case.unit_string(), case.symbols("z")
    for k in case.indices:
        a = string.partial_product(2 * k)
        top, bottom = apply(
            [[*a[1][:2], a[0 if printed else 1][2]], a[0]], string.before(case.n + 1 - k)
        )
        yield Equal("W", string.end[1](z) / string.end[0](z), top(z) / bottom(z))


@_misprint("v-zero", "Remark 4.17", "V_0 = U_(n+1) = 0", "V_(-1) = U_(n+1) = 0")
def _v_zero(case: Case, printed: bool) -> Iterator[Obligation]:
    yield Equal("V and U_(n+1)", [case.sums(V, 0 if printed else -1), case.sums(U, case.n + 1)], 0)


@_misprint(
    "jump-sign", "(A.2)", "G_k(z) has the lower left entry -z g_k", "+z g_k, as (A.1) requires"
)
def _jump_sign(case: Case, printed: bool) -> Iterator[Obligation]:
    string = case.unit_string(ORDINARY)
    y, g = string.positions, string.masses
    # Integrating (A.1) twice gives phi without any matrix.
    values: list[Element] = []
    for place in [*y, 1]:
        values.append(
            Polynomial([1 + place])
            + total(Z * v * (m * (place - at)) for v, m, at in zip(values, g, y))
        )
    by_matrices = strings.String.at(ORDINARY, y, [-mass if printed else mass for mass in g])
    yield Equal("phi(1; z)", by_matrices.end[0], values[-1])


def _ratio(pair: Iterable[Polynomial], z: Element) -> Element:
    top, bottom = pair
    return top(z) / bottom(z)


@_misprint("last-convergent", "(A.5)", "W = P_(n+1)/Q_(n+1)", "W = P_(2n+1)/Q_(2n+1)")
def _last_convergent(case: Case, printed: bool) -> Iterator[Obligation]:
    string, (z,) = case.unit_string(ORDINARY), case.symbols("z")
    yield Equal(
        "W",
        _ratio(string.end[::-1], z),
        _ratio(string.convergent((1 if printed else 2) * case.n + 1), z),
    )


@_misprint(
    "remainders",
    "(A.6)",
    "(q_k, p_k) = (phi(y_k'), phi_y(y_k'-))",
    "(q_k, p_k) = (phi(y_k), phi_y(y_k+))",
)
def _remainders(case: Case, printed: bool) -> Iterator[Obligation]:
    string, (z,) = case.unit_string(ORDINARY), case.symbols("z")
    terms = string.continued_fraction_terms(z)
    states = [
        string.before(case.n + 1 - k) if printed else string.after(k) for k in case.indices
    ] + [string.end]
    for k, (state, following) in enumerate(pairwise(states), 1):
        yield Equal(f"R_{2 * k - 1}", continued_fraction(terms[-2 * k :]), _ratio(state, z))
        yield Equal(
            f"R_{2 * k}",
            continued_fraction(terms[-2 * k - 1 :]),
            _ratio([state[1], following[0]], z),
        )


@_misprint(
    "truncation", "after (A.6)", "setting R_j = 0 gives P_j/Q_j", "it gives P_(2n-j)/Q_(2n-j)"
)
def _truncation(case: Case, printed: bool) -> Iterator[Obligation]:
    string, (z,) = case.unit_string(ORDINARY), case.symbols("z")
    for j in range(2 * case.n):
        cut = continued_fraction(string.continued_fraction_terms(z)[: -j - 1])
        p, q = string.convergent(j if printed else 2 * case.n - j)
        yield Equal(f"the fraction with R_{j} = 0", cut, case.ring.one * p(z) / q(z))


@_misprint("moment-index", "(A.8)", "A_j = sum_k (-lambda_k)^j a_j", "the weight is a_k")
def _moment_index(case: Case, printed: bool) -> Iterator[Obligation]:
    one, points = case.ring.one, [-value for value in case.numbered("lambda")]
    weights = [one / 2, *case.numbered("a")]
    bottom = waves.characteristic_polynomial(points)
    top = bottom * weights[0] + total(
        Z * c * a for c, a in zip(waves.cofactors(points), weights[1:])
    )
    for j, coefficient in enumerate(laurent(top, bottom, case.n, case.n + 1)):
        moment = total(
            (-x) ** j * weights[j if printed else k] for k, x in enumerate([0 * one, *points])
        )
        yield Equal(f"A_{j}", (-1) ** j * coefficient, moment)


@_misprint("even-degree", "Appendix A", "deg P_2k = k - 1", "deg P_2k = k, with P_2k(0) = 0")
def _even_degree(case: Case, printed: bool) -> Iterator[Obligation]:
    for k in case.indices:
        p, _ = case.unit_string(ORDINARY).convergent(2 * k)
        yield Equal(
            "the higher powers, and the value at 0",
            [p.right_shift(k if printed else k + 1), p[0]],
            0,
        )
        yield NonZero("the coefficient of z^k", p[k])


@_misprint(
    "odd-leading",
    "Appendix A",
    "Q_(2k-1) has the leading coefficient g_n l_n ... g_k'",
    "its last factor is l_k'",
)
def _odd_leading(case: Case, printed: bool) -> Iterator[Obligation]:
    string = case.unit_string(ORDINARY)
    for k in case.indices:
        first = case.n + 1 - k
        last = string.masses[first - 1] if printed else string.lengths[first]
        expected = product([last, *string.masses[first:], *string.lengths[first + 1 :]])
        yield Equal("the leading coefficient", string.convergent(2 * k - 1)[1][k - 1], expected)


@_misprint(
    "reduction-display",
    "Lemma B.1, in its proof",
    "Delta_{2},J' and Delta_{1},J'' are not squared, and the second sum has Gamma_J'",
    "square both, and write Gamma_J''",
    2,
    ("k=2", "k=3"),
)
def _reduction_display(case: Case, printed: bool) -> Iterator[Obligation]:
    x = case.symbols(" ".join(f"x_{i}" for i in (2, *range(2, 2 * case.n + 1))))
    nodes, both = Nodes(x), DELTA_SQUARED.times(GAMMA)
    beside_j = DELTA.times(GAMMA) if printed else both
    terms = (
        product(
            nodes.across(both, [0], i)
            + nodes.across(beside_j, [1], j)
            + nodes.inside(both, i)
            + nodes.inside(both, j)
            + nodes.powers(1, [0, *i])
        )
        for i, j in splits(range(2, len(x)), case.n - 1)
    )
    yield Equal(
        "the left side of (B.1) at x_1 = x_2", identity_sides("B.1", x)[0], 2 * total(terms)
    )
