"""`discover`, from Python and from the command line."""

import json

import pytest

import dpsym
from dpsym.export.tex.typed import identity_tex
from dpsym.language.syntax import parse
from dpsym.prover.general.guesses import Guesses
from dpsym.theory.equations import DP
from tests.tools import need, output_of

HIROTA = "ddt(U(k+1))*U(k) - U(k+1)*ddt(U(k))"


@pytest.mark.parametrize(
    ("expression", "answer"),
    [
        ("Z(k)*W(k) - Z(k+1)*W(k-1)", "U(k)^4"),
        ("E(k,0)*E(k,2) - E(k,1)^2", "E(k+1,0)*E(k-1,2)"),
        ("ddt(V(1))", "U(1)"),
        ("V(n)*T(n)", "U(n)^2"),
        ("U(k)*V(k) - U(k+1)*V(k-1)", "W(k)"),
        ("ddt(M(k))", "0"),
    ],
)
def test_the_simplest_answer_comes_first(expression, answer):
    found = dpsym.discover(expression)
    assert found[0].identity == f"{expression} == {answer}"
    assert {(each.verdict, each.scope) for each in found} == {("proved", "all n")}


@pytest.mark.parametrize(
    ("expression", "answer"),
    [
        ("sum(m(j), j, 1, n)", "sum(1/lambda(j), j, 1, n)"),
        ("sum(m(j)*exp_x(j), j, 1, n-k)", "(T(k+1)*V(k) - T(k+2)*V(k-1))/W(k)"),
        ("(Z(k)*W(k) - Z(k+1)*W(k-1))/(3*U(k))*z", "U(k)^3*z/3"),
        ("D(k)", "(U(k) + V(k-1))^2/2^k"),
    ],
)
def test_guesses_reach_peakons_quotients_and_determinants(expression, answer):
    assert answer in Guesses(parse(expression), DP).shortest_first()


def test_a_guess_that_is_not_proved_is_not_shown():
    """For k = 0 the sum is empty, and the guess for large k is wrong."""
    found = dpsym.discover("sum(U(j) - U(j-1), j, 2, k)")
    assert found == []
    assert "not proved: 2" in found.searched


def test_the_command_prints_text_json_and_latex(cli):
    identity = f"{HIROTA} == T(k+1)*V(k) - T(k+2)*V(k-1)"
    assert cli(f"discover '{HIROTA}'")[:2] == (0, identity + "\n")
    (result,) = json.loads(cli(f"discover '{HIROTA}' --json").out)
    assert (result["identity"], result["verdict"]) == (identity, "proved")
    assert cli(f"prove '{identity}' --all-n").status == 0
    assert r"&= T_{k+1} V_k - T_{k+2} V_{k-1}" in cli(f"discover '{HIROTA}' --format latex").out


def test_finding_nothing_says_where_it_looked(cli):
    status, out, _ = cli("discover U(k)+V(k)")
    assert status == 3
    assert out.startswith("Nothing was found.") and "within 2 of the expression's" in out
    finished = cli("discover y(k) --json")
    assert json.loads(finished.out) == [] and "does not cover y" in finished.err


@pytest.mark.parametrize(
    "arguments",
    ["U(k)==V(k)", "U(k", "Uu(k)", "U(1/2)", "1/0", "U(k) --format c", "U(k) --equation kdv"],
)
def test_bad_input_gets_one_message(cli, arguments):
    status, out, err = cli(f"discover {arguments}")
    assert (status, out) == (2, "") and err.startswith("dpsym: ")


TYPED = {
    "ddt(ddt(E(k,-1)))^2 == -(1 - 2^k)*3/W(n-k)": (
        r"\left(\ddot{E}_k^{[-1]}\right)^{2}",
        r"\frac{-\left(1 - 2^{k}\right) \cdot 3}{W_{n-k}}",
    ),
    "sum(m(j)*exp_x(j), j, 1, n)*2 == ddt(Ut(k)*lambda(1)) - (-A(z+1))": (
        r"\left(\sum_{j=1}^{n} m_j e^{x_{j}}\right) \cdot 2",
        r"\partial_t\left(\widetilde{U}_k \lambda_1\right) - \left(-A_n\left(z + 1\right)\right)",
    ),
}


@pytest.mark.parametrize("text", TYPED)
def test_latex_keeps_the_identity_as_it_was_typed(text):
    tex = identity_tex(parse(text))
    assert all(part in tex for part in TYPED[text]), tex


def test_the_latex_compiles(tmp_path):
    need("pdflatex")
    body = "".join(identity_tex(parse(text)) for text in TYPED)
    source = (
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    )
    (tmp_path / "a.tex").write_text(source)
    assert "Overfull" not in output_of("pdflatex", "-halt-on-error", "a.tex", cwd=tmp_path)
