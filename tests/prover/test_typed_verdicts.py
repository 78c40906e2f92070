"""Typed statements on which a verdict could be wrong, or could hide what it assumes."""

import json

import pytest
import sympy

import dpsym
from dpsym import InputError, prove
from dpsym.prover.from_text.drafts import statements_in

y = sympy.Symbol("y", real=True)


@pytest.mark.parametrize(
    "assuming", [[y > 0], y > 0, "y > 0", ["0 < x < y"], [sympy.Symbol("y") > 1]]
)
def test_hypotheses_reach_text(assuming):
    result = prove("abs(y) == y", assuming=assuming)
    assert result.verdict == "proved"
    assert any("y" in text for text in result.assumptions)


def test_a_counterexample_meets_the_hypotheses():
    assert prove("abs(y) == y").verdict == "refuted"
    point = prove("abs(y) == y", assuming="y < -1000").counterexample["point"]
    assert sympy.Rational(point["y"]) < -1000


@pytest.mark.parametrize("assuming", ["y == 0", "y", "nonsense > 0", y >= 0, False, 3])
def test_a_hypothesis_that_cannot_be_used_is_refused(assuming):
    with pytest.raises(InputError):
        prove("y == y", assuming=assuming)


def test_no_rule_is_used_outside_its_domain(cli):
    assert cli("prove 'ddt(abs(exp(sqrt(-1)*t))) == 0' -n 1").status in (0, 3)


@pytest.mark.parametrize(
    "line",
    [
        "'1/(x^2-10^20*y^2) == 1/(x-10^10*y)/(x+10^10*y)'",
        "'ddt(after(1)) == 0' -n 2",
        "'abs(x1-x2) == x2-x1' -n 2",
        "'abs(lambda1 - lambda3) == lambda3 - lambda1'",
        "'abs(y(1)*y(2) - 1) == 1 - y(1)*y(2)' -n 2",
        "'ddt(x(k)) == sum(m(j)*exp(-abs(x(k) - x(j))), j, 1, n)'",
        "'ddt(m(k)) == 2*sum(m(k)*m(j)*sign(x(k) - x(j))*exp(-abs(x(k) - x(j))), j, 1, n)'",
        "'W(2) > 0'",
        "'x(1) < x(2)' -n 2",
        "'-U(1)<0'",
    ],
)
def test_true_statements(cli, line):
    assert cli(f"prove {line}").status == 0


@pytest.mark.parametrize(
    "rest", [r"\sum_{j=1}^n m_j", "sum over |I| = 1 of b_I", "product over i < j in I of b_i"]
)
def test_a_line_that_goes_on_with_a_sum_is_not_cut_short(rest):
    assert statements_in(f"M_1 == M_1\n  + {rest}") == {1: f"M_1 == M_1\n+ {rest}"}
    assert len(statements_in(f"M_1 == M_1\n  - {rest} < 0")) == 2


def test_the_equations_of_motion_as_papers_print_them():
    rate = r"\frac{d}{dt} m_k = 2 m_k \sum_{j \ne k} m_j \operatorname{sgn}(x_k-x_j) e^{-|x_k-x_j|}"
    assert prove(rate).verdict == "proved"
    assert prove(r"\frac{d}{dt} x_k = \sum_j m_j e^{-|x_k-x_j|}").verdict == "proved"
    assert prove(r"\frac{d}{dt} x_k = \sum_{j \ne k} m_j e^{-|x_k-x_j|}").verdict == "refuted"


def test_signs_that_were_used_are_listed(cli):
    result = json.loads(cli("prove 'sqrt(m1^2) == m1' -n 1 --json").out)
    assert result["verdict"] == "proved"
    assert any("m" in text and "> 0" in text for text in result["assumptions"])
    assert any("<" in text for text in prove("abs(x1-x2) == x2-x1", n=2).assumptions)


def test_a_vacuous_proof_says_so(cli):
    status, out, _ = cli("prove 'W(4) == 17*U(4)*V(4)'")
    assert (status, "both sides are 0" in out) == (0, True)
    assert "both sides" not in cli("prove 'W(3) == U(3)*V(3)'").out


def test_a_list_of_results_is_true_only_if_all_are_proved():
    stopped = dpsym.verify("peakon-ode", n=50, timeout=0.01)
    assert (len(stopped), bool(stopped)) == (1, False)
    assert "undecided" in dpsym.render(stopped)
    assert (bool(dpsym.verify("heine", n=2)), bool(dpsym.verify([]))) == (True, False)
