"""The formulas with a shock are run or read back, and compared with the reference solutions."""

import re

import numpy as np
import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

from dpsym import InputError, Peakons, ShockSolution
from tests.export.test_source import RUNNERS
from tests.numerics.shocks.reference import CASES, assert_nodes
from tests.tools import need, output_of

PAIRS = ("symmetric-pair", "asymmetric-pair")


def run(language, solution, arguments, folder):
    """The nodes that exist."""
    source = solution.export(language).replace("shockpeakons", "peakons")
    nodes = np.array(RUNNERS[language](source, arguments, [solution.n] * 3, folder))
    return nodes[:, nodes[1:].any(axis=0)]


@pytest.mark.parametrize("language", RUNNERS)
@pytest.mark.parametrize("name", ["one-shockpeakon", "asymmetric-pair"])
def test_source_code(name, language, tmp_path):
    case = CASES[name]
    n = len(case["x"])
    data = [[*map(float, case[key])] for key in ("xms" if n == 1 else "xm")]
    for state in case["states"][:2]:
        found = run(language, ShockSolution(n), [float(state["t"]), *data], tmp_path)
        assert_nodes(found, [state[key] for key in "xms"])


def test_source_code_with_the_data_built_in_neither_overflows_nor_fails_at_the_collision():
    solution = ShockSolution(Peakons([0, 2000], [1, -1]))
    assert_nodes(run("python", solution, [-1e9], None), [[-1e9, 1e9 + 2000], [1, -1], [0, 0]])
    assert_nodes(run("python", solution, [1000], None), [[1000], [0], [1]])
    assert_nodes(run("python", solution, [1999], None), [[1000], [0], [1e-3]])


@pytest.mark.parametrize("depth", ["pieces", "expanded"])
@pytest.mark.parametrize("name", PAIRS)
@pytest.mark.parametrize(
    ("format", "assigns", "ends", "read"),
    [("mathematica", " = ", ";\n", parse_mathematica), ("maple", " := ", ":\n", sympy.sympify)],
)
def test_algebra_systems(format, assigns, ends, read, name, depth):
    case = CASES[name]
    _, body = (
        ShockSolution(Peakons(case["x"], case["m"])).export(format, depth=depth).split("\n", 1)
    )
    formulas = [" ".join(line.split()).split(assigns) for line in body.split(ends)[:-1]]
    formulas = [(symbol, read(text)) for symbol, text in formulas]
    for state, names in zip(case["states"], ("x1 x2 m1 m2", "xs ms s")):
        values = {"t": sympy.Float(state["t"], 30)}
        for symbol, formula in formulas:
            values[symbol] = formula.subs(values).evalf(30)
        expected = [float(value) for key in "xms" for value in state[key]]
        found = [float(values[symbol]) for symbol in names.split()]
        assert found == pytest.approx(expected[: len(found)], rel=1e-14, abs=1e-20)


def test_the_command_and_its_latex(cli, tmp_path):
    assert "s_1 = s_1(0)/(1 + s_1(0)*t)" in cli("formula 1 --shocks").out
    assert cli("formula 2 --shocks --standalone -o two.tex").status == 0
    need("pdflatex")
    log = output_of("pdflatex", "-interaction=nonstopmode", "two.tex", cwd=tmp_path)
    assert not re.search("Overfull|Warning", log)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("3", "only for one shockpeakon and for two peakons"),
        ("n", "N = 1 and N = 2 only"),
        ("2 --equation ch", "Camassa-Holm peakons pass through"),
        ("--eigenvalues 1,2 --residues 1,1", "never collide"),
        ("2 --format c --expanded", "names its pieces"),
    ],
)
def test_what_has_no_formula(options, message, cli):
    status, out, err = cli(f"formula {options} --shocks")
    assert (status, out, message in err) == (2, "", True)


def test_given_shocks_that_have_no_formula():
    with pytest.raises(InputError, match="opens into two peakons"):
        ShockSolution(Peakons([0], [1], s=[-1]))
    with pytest.raises(InputError, match="beside another node"):
        ShockSolution(Peakons([0, 1], [1, -1], s=[1, 0]))
