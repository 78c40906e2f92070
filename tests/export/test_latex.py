"""What the LaTeX says, read back and compared with the numbers."""

import re

import mpmath
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import dpsym
from dpsym import Spectrum
from dpsym.catalogue.registry import CLAIMS
from dpsym.export.code.identifiers import named_atoms
from dpsym.export.sheet import Remark
from dpsym.export.sheets.claims import claim_sheet
from tests.export.tex_reader import Reader
from tests.reference import EQUATIONS, closed_form
from tests.strategies import a, b, c, rational_functions

EIGENVALUES, RESIDUES = [1, 2, 4, 7, 8, 11, 13, 17, 19], [3, 1, 2, 5, 4, 9, 7, 6, 8]


def assert_says(tex, n, expected):
    known = {"t": mpmath.mpf("0.75")}
    for k, (value, residue) in enumerate(zip(EIGENVALUES, RESIDUES), 1):
        known |= {rf"\lambda_{k}": mpmath.mpf(value), f"b_{k}(0)": mpmath.mpf(residue)}
    with mpmath.workdps(50):
        reader = Reader(tex, known)
        for letter, values in zip("xm", expected):
            assert len(values) == n
            for k, value in enumerate(values, 1):
                assert abs(reader[f"{letter}_{k}"] - value) < 1e-30


@pytest.mark.parametrize("width", [None, 170])
@pytest.mark.parametrize(
    ("n", "depth"), [*((n, "pieces") for n in (1, 2, 3, 5, 9)), (2, "expanded"), (3, "expanded")]
)
def test_the_formula_has_the_values_of_2_49(n, depth, width):
    expected = closed_form(EIGENVALUES[:n], RESIDUES[:n], 0.75)
    assert_says(dpsym.solution(n).latex(depth=depth, width=width), n, expected)


@pytest.mark.parametrize("depth", ["pieces", "expanded"])
@pytest.mark.parametrize("equation", EQUATIONS)
def test_each_equation_with_and_without_numbers(equation, depth):
    spectrum = Spectrum(EIGENVALUES[:3], RESIDUES[:3], equation)
    expected = spectrum.evolve(0.75, digits=40)
    assert_says(dpsym.solution(3, equation).latex(depth=depth, width=240), 3, expected)
    with_numbers = spectrum.solution().latex(depth=depth, width=240)
    assert_says(with_numbers, 3, expected)
    assert "lambda" not in with_numbers


def test_the_reader_notices_a_wrong_formula():
    tex = dpsym.solution(2).latex().replace(r"\frac{4", r"\frac{2")
    with pytest.raises(AssertionError):
        assert_says(tex, 2, closed_form(EIGENVALUES[:2], RESIDUES[:2], 0.75))


@given(st.lists(rational_functions, min_size=3, max_size=3), st.sampled_from([150, 345]))
def test_any_formula_survives_line_breaking(parts, width):
    f, g, h = parts
    value = (f - 10**60 * g) ** 3 / (h**2 + (f + 1) ** 2 + 1) - sympy.exp(g / (1 + g**2)) * h
    tex = dpsym.render(sympy.Eq(sympy.Symbol("f"), value, evaluate=False), "latex", width=width)
    with mpmath.workdps(300):
        read = Reader(tex, {"a": mpmath.mpf(101), "b": mpmath.mpf(-37), "c": mpmath.mpf(59)})["f"]
        assert abs(read - value.subs({a: 101, b: -37, c: 59}).evalf(300)) < 1e-20


def test_it_reads_like_example_2_24():
    tex = " ".join(dpsym.solution(3).latex().split())
    assert r"x_1 &= \log \frac{U_3}{V_2}" in tex
    assert r"m_3 &= \frac{U_1^2}{W_1}" in tex
    assert r"U_2 &= \frac{(\lambda_1 - \lambda_2)^2}{\lambda_1 + \lambda_2} b_1 b_2 + " in tex
    assert not re.search(r"[UVW]_0|U_4|\\left", tex)


def test_the_general_formula_is_2_49():
    tex = dpsym.solution(1).latex(depth="general")
    assert r"x_{n+1-k} &= \log \frac{U_k}{V_{k-1}}" in tex
    assert r"\sum_{|I|=k} \frac{\Delta_I^2}{\Gamma_I} b_I" in tex


def test_long_formulas_come_in_short_blocks_and_lines():
    tex = dpsym.solution(7).latex()
    assert max(map(len, tex.splitlines())) <= 120
    assert max(block.count("\\\\") for block in tex.split(r"\begin{align*}")) < 100


def test_html_keeps_text_as_text():
    result = dpsym.prove(sympy.Symbol("<script>"), 1)
    assert "&lt;script&gt;" in result._repr_html_()
    assert dpsym.verify(n=1)._repr_html_().count("<tr>") == 11


def test_factors_that_do_not_commute_keep_their_order():
    first, second = sympy.symbols("Q P", commutative=False)
    assert " Q P" in dpsym.render(2 * first * second, "latex")


@pytest.mark.parametrize("options", [{"format": "markdown"}, {"format": "tex", "label": "a"}])
def test_markdown_and_numbered_formulas_say_the_same(options):
    expected = closed_form(EIGENVALUES[:4], RESIDUES[:4], 0.75)
    assert_says(dpsym.solution(4).export(**options), 4, expected)


@pytest.mark.parametrize("depth", ["general", "compact", "pieces", "expanded"])
def test_each_formula_ends_with_a_comma_and_the_last_with_a_full_stop(depth):
    texts = dpsym.solution(3).latex(depth=depth, label="a").split(r"\label")[:-1]
    assert "".join(text.rstrip()[-1] for text in texts) == "," * (len(texts) - 1) + "."


@pytest.mark.parametrize("width", [170, 229, 345])
@pytest.mark.parametrize("equation", EQUATIONS)
def test_no_line_breaks_inside_a_monomial(equation, width):
    tex = " ".join(dpsym.solution(4, equation).latex(width=width).split())
    before_breaks = re.findall(r"(\S+) \\\\ &\\quad \{\} \\times (?:b|\\lambda)_", tex)
    assert before_breaks or width == 345
    assert not [word for word in before_breaks if re.fullmatch(r"(b|\\lambda)_\d(\^\d)?", word)]
    assert not re.search(
        r"\\frac\{[^{}]*\\lambda_\d\}\{[^{}]*\)\} \\\\ &\\quad \{\} \\times b", tex
    )


def test_an_upper_index_does_not_look_like_a_power():
    tex = dpsym.render("E(1,2)^2", "latex", n=2)
    assert "(E_1^{[2]})^2" in tex
    assert not re.search(r"E_.\^[0-9]", dpsym.solution(3, "ch").latex())


def test_no_bracket_opens_with_a_sign():
    assert "A = 1 - (m_1 + m_2) z" in dpsym.render("A", "latex", n=2).replace("&", "")
    assert not any("(-m" in dpsym.render(name) for name in "ABC")
    assert dpsym.render(c / (-a - b) ** 3) == "-c/(a + b)^3\n"


@pytest.mark.parametrize(
    ("name", "tex"),
    [
        ("x_{k+1}", "x_{k+1}"),
        (r"\lambda_{n}", r"\lambda_n"),
        ("x_k^{(1)}", "x_k^{(1)}"),
        (r"\def", r"\text{\texttt{\char92}def}"),
        ("x_{%}", r"\text{x\texttt{\char95}\texttt{\char123}\%\texttt{\char125}}"),
    ],
)
def test_names_with_braces(name, tex):
    assert f"&{tex}." in dpsym.render(sympy.Symbol(name), "latex")


def test_every_symbol_is_defined():
    tex = " ".join(dpsym.render("T(k)*ddt(U(k)) + z", "latex").split())
    for definition in ("$T_k$ is", "$U_k = ", r"$\lambda_k$ are", "a dot", "$z$ is"):
        assert definition in tex
    assert "V_k" not in tex


@pytest.mark.parametrize("claim", [claim.id for claim in dpsym.claims()])
def test_a_shown_claim_speaks_of_each_of_its_symbols(claim):
    sheet = claim_sheet(CLAIMS[claim], 1, None)
    words = " ".join(item.text for item in sheet.items if isinstance(item, Remark))
    assert not set(words) & set("\\$")
    for atom in named_atoms(sheet.lines):
        assert re.search(rf"(?<![A-Za-z]){atom.name.split('_')[0].lstrip('d')}(?![a-z])", words), (
            atom
        )
