"""The Markdown is set by KaTeX in strict mode, and the Mathematica text is run in Mathics3."""

import json
import re
import shutil
from pathlib import Path

import pytest
import sympy

import dpsym
from dpsym import Peakons, Result, ShockSolution, Spectrum
from tests.export.samples import STATEMENTS, every_result
from tests.reference import EQUATIONS, closed_form
from tests.tools import need, output_of

_SET_ALL = """
const katex = require(process.argv[1]);
for (const [tex, displayMode] of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
  try { katex.renderToString(tex, {displayMode, strict: "error"}); }
  catch (error) { console.log(error.message); }
}
"""


def katex_errors(*pages):
    need("katex")
    package = Path(shutil.which("katex")).resolve().parent
    found = re.findall(r"(?s)\$\$(.*?)\$\$|\$(.*?)\$", "\n".join(pages))
    formulas = sorted({(shown or inline, bool(shown)) for shown, inline in found})
    assert formulas
    return output_of("node", "-e", _SET_ALL, package, input=json.dumps(formulas)).splitlines()


def test_katex_notices_what_is_not_for_the_web():
    assert len(katex_errors(r"$\allowdisplaybreaks x$", "$\u00e9$")) == 2


def test_markdown_and_notebooks_in_katex():
    given = Peakons([0, 1, 2], [1, -2, 1]).spectrum()
    solutions = [*(dpsym.solution(3, equation) for equation in EQUATIONS), given.solution()]
    pages = [
        solution.export("markdown", depth=depth, characteristics=True, numbered=depth == "compact")
        for solution in solutions
        for depth in ("general", "compact", "pieces", "expanded")
    ]
    typed = [Result("identity", text, "undecided", "n=3", "none", 0) for text in STATEMENTS]
    odd = sympy.Symbol("x_{k+1}") + sympy.Symbol("a%b_&")
    printed = [dpsym.solution(5), ShockSolution(2), every_result(), typed, "S(1)", "psi(x)", odd]
    pages += [dpsym.render(what, "markdown") for what in printed]
    pages += [dpsym.render(claim, "markdown", n=1) for claim in dpsym.claims()]
    shown = [*solutions, dpsym.solution(12), ShockSolution(2), given, Spectrum.symbolic(9)]
    assert katex_errors(*pages, *(what._repr_latex_() for what in shown)) == []


def test_the_mathematica_text_in_mathics(tmp_path):
    need("mathics3")
    generic = "lambda1 = 1; lambda2 = 2; lambda3 = 4; binit1 = 3; binit2 = 1; binit3 = 2; t = 2."
    cases = [(dpsym.solution(3), generic, closed_form([1, 2, 4], [3, 1, 2], 2))]
    for x, m, equation in (([0, 1], [2, 1], "dp"), ([0, 1, 3], [2, -1, "1e-6"], "ch")):
        solution = Peakons(x, m, equation).spectrum().solution()
        cases.append((solution, "t = 0.", [x, m]))
    cases.append(
        (
            ShockSolution(2),
            "xinit1 = 0.; xinit2 = 1.; minit1 = 2.; minit2 = -1.; t = 0.",
            [[0, 1], [2, -1]],
        )
    )
    script = []
    # Mathics3 is slow on symbols, so their values come first.
    for solution, values, _ in cases:
        names = ", ".join(f"{letter}{k + 1}" for letter in "xm" for k in range(solution.n))
        script += [values, solution.export("mathematica"), f"Print[InputForm[N[{{{names}}}]]]"]
    (tmp_path / "all.wl").write_text("\n".join(script) + "\n")
    printed = output_of("mathics3", "--quiet", "--file", tmp_path / "all.wl")
    rows = re.findall(r"\{(.*)\}", printed.replace("*^", "e"))
    assert len(rows) == len(cases), printed
    for row, (*_, (x, m)) in zip(rows, cases):
        assert [*map(complex, sympy.sympify(row))] == pytest.approx(
            [*map(float, [*x, *m])], abs=1e-9
        )
