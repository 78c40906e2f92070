"""Whole documents go through pdflatex, and no box may be overfull."""

import re

import pytest
import sympy

import dpsym
from dpsym import Result, Spectrum
from tests.export.samples import STATEMENTS, every_result
from tests.reference import EQUATIONS
from tests.tools import need, output_of


@pytest.fixture
def overfull(tmp_path):
    need("pdflatex")

    def compiled(document):
        (tmp_path / "page.tex").write_text(document)
        flags = "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"
        log = output_of("pdflatex", *flags, "page.tex", cwd=tmp_path, errors="replace")
        assert (tmp_path / "page.pdf").stat().st_size
        return re.findall(r"Overfull .*", log)

    return compiled


def test_an_overfull_box_is_noticed(overfull):
    tex = dpsym.solution(3).latex(standalone=True)
    assert overfull(tex.replace("345.00pt", "200pt"))


@pytest.mark.parametrize("n", range(1, 8))
def test_the_solution(n, overfull):
    assert overfull(dpsym.solution(n).latex(standalone=True)) == []


@pytest.mark.parametrize("width", [150, "8.5cm", 500])
@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize(("n", "depth"), [(1, "general"), (4, "pieces"), (3, "expanded")])
def test_other_widths_depths_and_equations(n, depth, equation, width, overfull):
    options = {"depth": depth, "width": width, "characteristics": True, "standalone": True}
    assert overfull(dpsym.solution(n, equation).latex(**options)) == []


@pytest.mark.parametrize("width", [None, 240])
@pytest.mark.parametrize(
    "build",
    [
        lambda: Spectrum([1, 2, "7/3", 10**40], [1, 1, "1/3", 5]).solution(),
        lambda: dpsym.Peakons([0, 1, 3], [2, 1, 1]).spectrum().solution(),
        lambda: Spectrum.symbolic(4).asymptotes(),
        lambda: [getattr(Spectrum.symbolic(3), name)(2) for name in ("D", "Dp", "Dpp")],
        lambda: [
            sympy.Eq(*dpsym.identity(name, 2), evaluate=False)
            for name in ("B.1", "B.2", "B.3", "2.47")
        ],
        lambda: dpsym.CubicString.symbolic(3).a(6),
        lambda: "ddt(m(2)*U(1)) == B",
    ],
    ids=[
        "numbers",
        "named numbers",
        "asymptotics",
        "determinants",
        "appendix b",
        "matrix",
        "typed",
    ],
)
def test_builders(build, width, overfull):
    assert overfull(dpsym.render(build(), "latex", standalone=True, width=width)) == []


@pytest.mark.parametrize("equation", EQUATIONS)
def test_every_claim(equation, overfull):
    claims = [claim for claim in dpsym.claims() if equation in claim.equations]
    bodies = [dpsym.render(claim, "latex", n=2, equation=equation) for claim in claims]
    head = r"\documentclass{article}\usepackage{amsmath}\begin{document}\raggedright"
    assert overfull("\n\n".join([head, *bodies, r"\end{document}"])) == []


@pytest.mark.parametrize("width", [None, 150])
def test_the_report(width, overfull):
    report = dpsym.render(every_result(), "latex", standalone=True, width=width)
    assert "Base cases" in report
    assert overfull(report) == []


def test_the_report_for_one_size(cli, tmp_path, overfull):
    assert cli("verify -n 2 --report report.tex").status == 0
    assert overfull((tmp_path / "report.tex").read_text()) == []


@pytest.mark.parametrize("width", [150, 345])
def test_typed_statements_of_any_form(width, overfull):
    results = [Result("identity", text, "undecided", "n=3", "none", 0) for text in STATEMENTS]
    assert overfull(dpsym.render(results, "latex", standalone=True, width=width)) == []


@pytest.mark.parametrize("width", [170, 345])
def test_numbers_and_labels(width, overfull, tmp_path):
    solution = dpsym.Peakons([0, 1, 3], [2, 1, 1]).spectrum().solution()
    tex = solution.latex(standalone=True, width=width, label="eq:dp", digits=60)
    assert overfull(tex) == []
    numbers = dict(re.findall(r"newlabel\{(.*?)\}\{\{(\d+)", (tmp_path / "page.aux").read_text()))
    assert (numbers["eq:dp:x1"], numbers["eq:dp:m3"], numbers["eq:dp:b3init"]) == ("1", "6", "23")
    assert sorted(map(int, numbers.values())) == list(range(1, 24))


@pytest.mark.parametrize(("n", "pages"), [(5, 1), (12, 2)])
def test_the_compact_form_is_short(n, pages, overfull, tmp_path):
    assert overfull(dpsym.solution(n).latex(depth="compact", standalone=True)) == []
    assert f"({pages} page" in (tmp_path / "page.log").read_text(errors="replace")


def test_users_text_stays_text(overfull):
    odd = sympy.Symbol(r"\input{x}$%&#_^~" + "\u03bb\u4e2d")
    results = [dpsym.prove(odd, 1), dpsym.prove("lambda_1^2 == b_1" + "+1" * 300)]
    for document in (dpsym.render(what, "latex", standalone=True) for what in (results, odd**2)):
        assert r"\input" not in document
        assert overfull(document) == []
