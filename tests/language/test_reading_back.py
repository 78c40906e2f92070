"""Every line that `formula` and `show` print is accepted by `prove`, and is true."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dpsym
from dpsym import InputError, LimitError, limits, prove, render
from dpsym.language.builders import BUILDERS
from dpsym.prover.from_text import statements
from dpsym.prover.from_text.drafts import statements_in
from dpsym.prover.from_text.every_size import prove_every_size
from tests.reference import EQUATIONS


def displayed(printed):
    """The formulas of a sheet, each with its continuation lines, and without the remarks."""
    items = re.split(r"\n(?! )", printed.strip())
    return [item for item in items if not re.match(r"(where|and|with|for|Here)\b", item)]


def check(line, n, equation):
    assert prove(line, n=n, equation=equation).verdict == "proved", line


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize(("n", "depth"), [(1, "pieces"), (3, "pieces"), (2, "expanded")])
def test_the_solution(n, depth, equation):
    printed = dpsym.solution(n, equation).export("text", depth=depth, characteristics=True)
    lines = displayed(printed)
    assert len(lines) > 4 * n
    for line in lines:
        check(line, n, equation)
        assert prove(f"1 + {line}", n=n, equation=equation).verdict == "refuted"


@pytest.mark.parametrize("equation", EQUATIONS)
def test_the_solution_in_sum_notation(equation):
    printed = dpsym.solution(1, equation).export("text", depth="general", characteristics=True)
    lines = displayed(printed)
    assert len(lines) > 9
    assert len(statements_in(printed)) == len(lines)
    for line in lines:
        check(line, 3, equation)
        assert prove(f"2*{line}", n=3, equation=equation).verdict == "refuted"


def check_shown(text, n, equation, expanded=False):
    try:
        first, *definitions = displayed(render(text, n=n, equation=equation, expanded=expanded))
    except InputError as error:
        assert equation != "dp"
        assert "no third" in str(error) or "none for novikov" in str(error)
        return
    check(f"{text} == {first.split(' = ')[-1]}", n, equation)
    for line in [first] * (" = " in first) + definitions:
        check(line, n, equation)


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize("name", BUILDERS)
def test_every_builder(name, equation):
    count = len(BUILDERS[name].ranges)
    check_shown(f"{name}({', '.join('21'[:count])})" if count else name, 2, equation)


@pytest.mark.parametrize(
    "text",
    [
        *("F(1,2)", "F(2,-2)", "E(1,-1)", "Delta(1,2)", "ddt(ddt(W(1)))", "ddt(1)", "abs(2)"),
        *("sqrt(-1)*e*pi", "A(lambda1)", "u(x1)", "psi(x)", "phi(y)", "U_1(0)", "ddt(abs(b1-b2))"),
        *("sum(m(j), j, 1, n)", "prod(z - lambda(j), j, 1, n)", "diff(A, z)", "coeff(B, z, 2)"),
        *("ddt(U(k+1))*W(k)", "Ut(k)", "diff(W(1), lambda1)"),
    ],
)
def test_expressions(text):
    check_shown(text, 2, "dp")


@settings(max_examples=25)
@given(
    st.sampled_from([name for name, builder in BUILDERS.items() if len(builder.ranges) == 1]),
    st.sampled_from(["{}", "ddt({})", "-2*{}/3"]),
    st.integers(1, 2),
    st.sampled_from(EQUATIONS),
    st.booleans(),
)
def test_any_builder_in_any_form(name, form, n, equation, expanded):
    check_shown(form.format(f"{name}(1)"), n, equation, expanded)


LONG = "ddt(ddt(ddt(u(x1))))"


def test_a_long_printout_with_its_abbreviations():
    printed = render(LONG, n=2)
    assert "h_1 = " in printed
    check(f"{LONG} == {printed}", 2, "dp")
    assert prove(f"{LONG} == {printed} + 1", n=2).verdict == "refuted"


def test_a_draft_may_use_the_entries_of_a_printed_matrix():
    printed = "entry_(1,1) = 1\nentry_(1,2) = h_1\nwith\nh_1 = m_1\n    + m_2\n"
    draft = f"Matrix([[M(0), M(1)]]) == Matrix([[entry_(1,1), entry_(1,2)]])\n{printed}"
    (statement,) = statements_in(draft).values()
    check(statement, 2, "dp")
    with pytest.raises(InputError, match="h_1 a second time, in line 7"):
        statements_in(f"{draft}h_1 = 0")
    with pytest.raises(InputError, match="only definitions"):
        statements_in(printed)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("h_1 == 1", "unknown name 'h_1'; define it"),
        ("h_1 == 1 with", "expected a definition"),
        ("h_1 == 1 with h_1 = 1, h_1 = 2", "defined twice"),
        ("2 h_1 == 3 with h_1 = 1} + {1", "closes nothing"),
        ("h_1 == 1 with h_1 = 1/m(4)", "not 4, at character 25"),
    ],
)
def test_bad_abbreviations(text, message):
    with pytest.raises(InputError, match=message):
        prove(text)


def test_abbreviations_cannot_grow_without_bound():
    with pytest.raises(LimitError):
        prove("h_1 == 1 with h_1 = h_2 + h_2 and h_2 = h_1")


def test_an_abbreviation_is_never_an_argument():
    check("U(1)h_1 == 2*U(1) with h_1 = 2", 2, "dp")


def test_a_formula_in_k_that_needs_n_is_shown_for_each_k():
    assert render("sum(b(j), j, 1, k)", n=2) == "for k = 1:\nb_1\nfor k = 2:\nb_1 + b_2\n"
    assert render("b(k) < b(k+1)", n=2) == "for k = 1:\nb_1 < b_2\n"


def test_a_formula_longer_than_a_line_may_be():
    (line,) = statements_in(render("V(4)", n=8)).values()
    assert len(line) > limits.EXPRESSION_LENGTH
    check(line, 8, "dp")
    assert prove(line.replace("b_8", "b_7", 1), n=8).verdict == "refuted"
    with pytest.raises(LimitError, match="on one line"):
        prove(" ".join(line.split()), n=8)
    with pytest.raises(LimitError, match="at most 1000000 characters"):
        prove("1 +\n" * 250_000 + "1 == 0")


def test_no_proof_for_every_n_is_sought_for_the_formula_of_one_size(monkeypatch):
    sought = []

    def recorded(relation, *arguments, **options):
        sought.append(relation)
        return prove_every_size(relation, *arguments, **options)

    monkeypatch.setattr(statements, "prove_every_size", recorded)
    check(render("U(2)", n=5), 5, "dp")
    assert not sought
    check("ddt(V(1))*U(5) == U(1)*U(5)", 5, "dp")
    assert sought
