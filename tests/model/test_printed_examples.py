"""The formulas that the paper prints, typed from the paper."""

import sympy
from sympy import exp, log

import dpsym
from dpsym import Peakons, Spectrum, t, z
from tests.reference import assert_same

spectrum, peakons = Spectrum.symbolic(3), Peakons.symbolic(3)
l1, l2, l3 = spectrum.eigenvalues
b1, b2, b3 = spectrum.residues
x1, x2, x3 = peakons.x
m1, m2, m3 = peakons.m
moving = {b: b * exp(t / value) for value, b in zip((l1, l2, l3), (b1, b2, b3))}

U1 = b1 + b2 + b3
V1 = l1 * b1 + l2 * b2 + l3 * b3
U2 = (
    (l1 - l2) ** 2 / (l1 + l2) * b1 * b2
    + (l1 - l3) ** 2 / (l1 + l3) * b1 * b3
    + (l2 - l3) ** 2 / (l2 + l3) * b2 * b3
)
V2 = (
    (l1 - l2) ** 2 / (l1 + l2) * l1 * l2 * b1 * b2
    + (l1 - l3) ** 2 / (l1 + l3) * l1 * l3 * b1 * b3
    + (l2 - l3) ** 2 / (l2 + l3) * l2 * l3 * b2 * b3
)
GAMMA = (l1 + l2) * (l1 + l3) * (l2 + l3)
U3 = (l1 - l2) ** 2 * (l1 - l3) ** 2 * (l2 - l3) ** 2 / GAMMA * b1 * b2 * b3
V3 = (l1 - l2) ** 2 * (l1 - l3) ** 2 * (l2 - l3) ** 2 / GAMMA * l1 * l2 * l3 * b1 * b2 * b3
W1 = (
    l1 * b1**2
    + l2 * b2**2
    + l3 * b3**2
    + 4 * l1 * l2 / (l1 + l2) * b1 * b2
    + 4 * l1 * l3 / (l1 + l3) * b1 * b3
    + 4 * l2 * l3 / (l2 + l3) * b2 * b3
)
W2 = (
    (l1 - l2) ** 4 / (l1 + l2) ** 2 * l1 * l2 * (b1 * b2) ** 2
    + (l1 - l3) ** 4 / (l1 + l3) ** 2 * l1 * l3 * (b1 * b3) ** 2
    + (l2 - l3) ** 4 / (l2 + l3) ** 2 * l2 * l3 * (b2 * b3) ** 2
    + 4
    * l1
    * l2
    * l3
    * b1
    * b2
    * b3
    / GAMMA
    * (
        (l1 - l2) ** 2 * (l1 - l3) ** 2 * b1
        + (l2 - l1) ** 2 * (l2 - l3) ** 2 * b2
        + (l3 - l1) ** 2 * (l3 - l2) ** 2 * b3
    )
)


def assert_solution(n, x, m):
    solution = dpsym.solution(n)
    assert len(solution.x) == len(solution.m) == n
    for built, printed in zip((*map(exp, solution.x), *solution.m), (*map(exp, x), *m)):
        assert_same(built, sympy.S(printed).xreplace(moving))


def test_one_peakon_2_6():
    assert_solution(1, [log(b1)], [b1**2 / (l1 * b1**2)])


def test_two_peakons_2_7():
    w = l1 * b1**2 + l2 * b2**2 + 4 * l1 * l2 / (l1 + l2) * b1 * b2
    assert_solution(
        2,
        [log((l1 - l2) ** 2 / (l1 + l2) * b1 * b2 / (l1 * b1 + l2 * b2)), log(b1 + b2)],
        [(l1 * b1 + l2 * b2) ** 2 / (l1 * l2 * w), (b1 + b2) ** 2 / w],
    )


def test_the_pieces_of_example_2_24():
    assert_same([spectrum.U(k) for k in (1, 2, 3)], [U1, U2, U3])
    assert_same([spectrum.V(k) for k in (1, 2, 3)], [V1, V2, V3])
    assert_same([spectrum.W(1), spectrum.W(2)], [W1, W2])
    assert_same([spectrum.W_expanded(1), spectrum.W_expanded(2)], [W1, W2])


def test_the_solution_of_example_2_24():
    solution = dpsym.solution(3)
    x = [log(U3 / V2), log(U2 / V1), log(U1)]
    m = [U3 * V2**2 / (V3 * W2), U2**2 * V1**2 / (W2 * W1), U1**2 / W1]
    printed = [value.xreplace(moving) for value in (*x, *m)]
    assert dpsym.prove([*solution.x, *solution.m], printed).verdict == "proved"
    point = {l1: 1, l2: 3, l3: 7, b1: 2, b2: 5, b3: 11, t: sympy.Rational(3, 2)}
    for built, value in zip((*solution.x, *solution.m), printed):
        assert abs(built.evalf(40, subs=point) - value.evalf(40, subs=point)) < 1e-35


S12, S13, S23 = ((1 - exp(a - b)) ** 2 for a, b in ((x1, x2), (x1, x3), (x2, x3)))


def test_example_2_7():
    for by in ("product", "subsets"):
        assert_same(
            peakons.coefficients(1, by), [1 - m1 * z, 2 * m1 * exp(x1) * z, -m1 * exp(2 * x1) * z]
        )
        assert_same(
            peakons.coefficients(2, by),
            [
                1 - (m1 + m2) * z + m1 * m2 * S12 * z**2,
                2 * (m1 * exp(x1) + m2 * exp(x2)) * z - 2 * m1 * m2 * S12 * exp(x2) * z**2,
                -(m1 * exp(2 * x1) + m2 * exp(2 * x2)) * z + m1 * m2 * S12 * exp(2 * x2) * z**2,
            ],
        )
    assert_same(
        peakons.A,
        1
        - (m1 + m2 + m3) * z
        + (m1 * m2 * S12 + m1 * m3 * S13 + m2 * m3 * S23) * z**2
        - m1 * m2 * m3 * S12 * S23 * z**3,
    )


def test_example_2_11():
    assert_same(
        [peakons.M(p) for p in (1, 2, 3)],
        [m1 + m2 + m3, m1 * m2 * S12 + m1 * m3 * S13 + m2 * m3 * S23, m1 * m2 * m3 * S12 * S23],
    )
