"""Small inputs on which general algebra tools go wrong."""

import re
import threading
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy
from flint import fmpq

import dpsym
from dpsym import CubicString, InputError, Peakons, Spectrum, t
from dpsym.algebra.field import Field
from tests.reference import EQUATIONS, assert_state, closed_form

# Overfull boxes are in export/test_typesetting.py, and stopping FLINT in proof/test_runner.py.


def test_the_total_mass_of_four_peakons():
    s = dpsym.solution(4)
    assert dpsym.prove(sum(s.m), sum(1 / value for value in s.eigenvalues), timeout=60)


@pytest.mark.parametrize("equation", EQUATIONS)
def test_the_ordering_is_a_hypothesis_and_is_used(equation):
    s = dpsym.solution(2, equation)
    p = s.peakons()
    change = [[value.diff(t) for value in part] for part in (s.x, s.m)]
    result = dpsym.prove(change, p.rates(), assuming=p.ordering, timeout=60)
    assert (result.verdict, "hypotheses" in result.scope) == ("proved", True)


def test_the_other_ordering_gives_other_equations():
    p = Peakons.symbolic(2)
    (x1, x2), (m1, m2) = p.x, p.m
    claim = p.rates()[0][0], m1 + m2 * sympy.exp(x1 - x2)
    assert dpsym.prove(*claim, assuming=p.ordering).verdict == "proved"
    assert dpsym.prove(*claim, assuming=[x2 < x1]).verdict == "refuted"
    assert dpsym.prove(*claim).verdict == "refuted"


def test_a_symbolic_cauchy_determinant():
    x = sympy.symbols("lambda_1:5", positive=True)
    matrix = sympy.Matrix(4, 4, lambda i, j: 1 / (x[i] + x[j]))
    closed = (dpsym.Delta(x) / dpsym.Gamma(x)) ** 2 / sympy.prod(x) / 16
    assert dpsym.prove(sympy.Determinant(matrix), closed, timeout=60)
    assert dpsym.prove("D(4) == Ut(4)^2/16", n=4, timeout=60)


@pytest.mark.parametrize("count", [1, 20])
@pytest.mark.parametrize(
    ("eigenvalues", "time", "masses"),
    [([1, 2], 355, [0.5, 1]), ([1, 2, 3], -319, [1, 1 / 2, 1 / 3])],
)
def test_late_times(eigenvalues, time, masses, count):
    f = dpsym.solution(len(masses)).lambdify(eigenvalues=eigenvalues, residues=[1] * len(masses))
    assert f([time] * count)[1][0] == pytest.approx(masses, rel=1e-15)


def test_one_peakon_on_an_array_of_times():
    x, m = dpsym.solution(1).lambdify(eigenvalues=[2], residues=[1])(np.arange(20))
    assert_state((x, m), (np.arange(20)[:, None] / 2, np.full((20, 1), 0.5)))


def test_a_solution_with_thousands_of_terms():
    data = range(1, 13), [1] * 12
    assert_state(dpsym.solution(12).lambdify(*data)(2), closed_form(*data, 2, digits=40))


def test_digits_do_not_depend_on_the_global_precision():
    with mpmath.workdps(5):
        x, _ = Spectrum([1, 2], [1, 1]).evolve(1, digits=50)
        assert mpmath.mp.dps == 5
    with mpmath.workdps(70):
        assert abs(x[1] - mpmath.log(mpmath.e + mpmath.sqrt(mpmath.e))) < 1e-50


def test_numpy_integers_do_not_wrap():
    assert Spectrum(np.array([1, 11]), np.array([1, 1])).beta(20) == 1 + 11**20


def test_equal_eigenvalues_are_named():
    with pytest.raises(InputError, match="eigenvalues 1 and 2 are equal: both are 1"):
        dpsym.solution(2).lambdify(eigenvalues=[1, 1], residues=[1, 1])


def test_substitution_matches_by_name():
    s = dpsym.solution(1)
    assert s.subs({sympy.Symbol("b_1"): 1, "lambda_1": 4}).x == (t / 4,)
    with pytest.raises(InputError, match="unknown name 'b_2'"):
        s.subs({"b_2": 1})
    assert dpsym.prove(Spectrum.symbolic(1).U(1), sympy.Symbol("b_1"))


def test_decimals_are_exact():
    tenths = sympy.Rational(1, 10), sympy.Rational(3, 10)
    for given in (["0.1", "0.3"], [0.1, 0.3]):
        s = Spectrum(given, [1, 1])
        assert s.eigenvalues == tenths
        assert sum(s.peakons().m) == sympy.Rational(40, 3)
    assert dpsym.prove("0.1 + 0.2 == 0.3")
    with pytest.raises(InputError, match="float"):
        dpsym.prove(sympy.Float(0.1) * t, t / 10)


def test_lambda_and_gamma_can_be_typed():
    assert dpsym.prove("lambda1 + lambda(2) == lambda_1 + lambda2")
    assert dpsym.prove("gamma(0) == beta(0)^2/2")
    with pytest.raises(InputError, match=r"lambda takes 1 index.*character 5"):
        dpsym.prove("1 + lambda == 2")


@pytest.mark.parametrize("format", ["text", "latex", "mathematica", "maple", "python", "c"])
def test_indices_are_in_numeric_order(format):
    printed = dpsym.render("U(1)", format, n=11)
    indices = [int(index) for index in re.findall(r"\bb_?\{?([0-9]+)", printed)]
    assert indices[:11] == indices[-11:] == list(range(1, 12))


def test_names_and_numbers_for_other_systems():
    value = sympy.sign(t) * sympy.Symbol("lambda_1") / 10**20
    printed = dpsym.render(value, "mathematica")
    assert "lambda1*Sign[t]" in printed
    assert str(10**20) in printed
    reserved = dpsym.render(sympy.Symbol("D") + sympy.Symbol("gamma"), "maple")
    assert not {"D", "gamma"} & set(re.findall(r"\w+", reserved))


@pytest.mark.parametrize("format", ["text", "latex", "mathematica", "maple"])
def test_a_coefficient_of_5000_digits_prints(format):
    printed = dpsym.render(t * 7 * (10**5000 - 1) / 9, format)
    assert printed.count("7") == 5000


def test_threads_at_different_precisions():
    before, results = flint.ctx.prec, {}

    def work(digits):
        f = Spectrum([1, 2, 3], [1, 1, 1]).lambdify(digits)
        results[digits] = f(range(1, 150))[1][-1]

    threads = [threading.Thread(target=work, args=[digits]) for digits in (5, 300)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert flint.ctx.prec == before
    with mpmath.workdps(400):
        expected = closed_form([1, 2, 3], [1, 1, 1], 149)[1]
        for digits in (5, 300):
            assert max(abs(results[digits] / expected - 1)) < mpmath.mpf(10) ** -digits


def test_long_series_are_not_cut():
    string = CubicString([Fraction(k, 21) for k in range(20)], range(1, 21))
    assert CubicString.from_weyl(string.W) == string


def test_every_kind_of_rational_is_the_same():
    kinds = fmpq(1, 3), Fraction(1, 3), "1/3", sympy.Rational(1, 3)
    assert len({Spectrum([third], [1]) for third in kinds}) == 1
    assert dpsym.prove(*kinds[:2])


def test_division_keeps_its_remainder():
    field = Field()
    a, b = field.symbol("a"), field.symbol("b")
    quotient = (a * a + b * b) / (a + b)
    assert quotient.at({"a": 1, "b": 2}) == fmpq(5, 3)


def test_eigenvalues_that_doubles_merge():
    peakons = Peakons([0, 100], [1, 1])
    first, second = peakons.lambdify(digits=40).spectral_data()[0]
    with mpmath.workdps(60):
        assert second - first == pytest.approx(
            2 * mpmath.sqrt(2) * mpmath.exp(-50), rel=1e-15, abs=0
        )
    assert_state(peakons.evolve([5] * 20), ([[5, 105]] * 20, [[1, 1]] * 20))
