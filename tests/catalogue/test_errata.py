"""Each misprint is refuted as printed, and proved as corrected."""

from fractions import Fraction

import pytest
import sympy

import dpsym
from dpsym.catalogue.errata import MISPRINTS
from dpsym.prover.verify import MisprintTask
from dpsym.theory.moments import positive_part
from tests.faults import plant


def test_errata():
    errata = {erratum.id: erratum for erratum in dpsym.errata()}
    assert len(errata) == 16
    for erratum in errata.values():
        assert (erratum.as_printed.verdict, erratum.as_corrected.verdict) == ("refuted", "proved")
        found = erratum.as_printed.counterexample
        assert Fraction(found["lhs"]) != Fraction(found["rhs"])
    discriminant = sympy.discriminant(dpsym.Peakons([0, sympy.log(2), sympy.log(4)], [-1, 2, -1]).A)
    assert errata["mixed-spectrum"].as_printed.counterexample["lhs"] == str(discriminant)
    assert discriminant < 0


def common_denominators(order):
    """The Q of degree at most 3 for which both functions of Remark 4.6 are P/Q + O(z^-order)."""
    z, unknowns = sympy.Symbol("z"), sympy.symbols("q:4")
    q, conditions = sum(c * z**i for i, c in enumerate(unknowns)), []
    for sign in (1, -1):
        top, bottom = sympy.fraction(sympy.together(sum(1 / (z - sign * j) for j in range(1, 5))))
        # f Q - P is this remainder over a quartic, so it must have a degree of at most 7 - order.
        remainder = sympy.Poly(sympy.rem(sympy.expand(top * q), sympy.expand(bottom), z), z)
        conditions += [remainder.nth(power) for power in range(8 - order, 4)]
    return sympy.linear_eq_to_matrix(conditions, unknowns)[0].nullspace()


def test_a_cubic_denominator_reaches_the_fifth_order_and_not_the_sixth():
    assert any(q[3] != 0 for q in common_denominators(5))
    assert common_denominators(6) == []
    outcome = MisprintTask("hermite-pade", printed=False)()
    assert outcome.verdict == "proved"
    assert any("O(z^-5)" in step for step in outcome.transcript.steps)


@pytest.mark.parametrize(
    ("function", "right", "wrong"),
    [
        (MISPRINTS["hermite-pade"].check, "z ** (-2)", "z ** (-3)"),
        (MISPRINTS["hermite-pade"].check, "-series[3]", "series[3]"),
        (MISPRINTS["hermite-pade"].check, "(1, -1)", "(1, 1)"),
        (positive_part, "q[m:]", "q[m - 1:]"),
    ],
)
def test_the_correction_of_remark_4_6_can_fail(function, right, wrong, monkeypatch):
    plant(monkeypatch, function, right, wrong)
    assert MisprintTask("hermite-pade", printed=False)().verdict != "proved"
