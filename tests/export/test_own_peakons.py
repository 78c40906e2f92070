"""`formula` for given peakons, and the habits of its users."""

import re

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import dpsym
from dpsym import CubicString, Peakons, Spectrum
from dpsym.export.code.algebra_systems import comment_text
from tests.export.tex_reader import Reader
from tests.reference import EQUATIONS, TRAJECTORIES, states


def state_in(tex, n, time):
    with mpmath.workdps(120):
        reader = Reader(tex, {"t": mpmath.mpf(time)})
        return [reader[f"{letter}_{k}"] for letter in "xm" for k in range(1, n + 1)]


@pytest.mark.parametrize("name", [name for name in TRAJECTORIES if name != "mixed-resonant"])
def test_the_formula_follows_the_integrated_trajectory(name, cli):
    case = TRAJECTORIES[name]
    x, m = (",".join(map(str, case[key])) for key in "xm")
    tex = cli(f"formula --x {x} --m {m} --equation {case['equation']} --format tex --digits 25").out
    for time, x, m in zip(*states(case)):
        expected = [float(value) for value in (*x, *m)]
        found = [*map(complex, state_in(tex, len(x), str(time)))]
        assert found == pytest.approx(expected, rel=1e-14, abs=1e-14)


@settings(max_examples=25)
@given(
    st.lists(st.sampled_from([-3, -1.5, -0.5, 0.7, 1, 2]), min_size=1, max_size=3, unique=True),
    st.sampled_from(EQUATIONS),
    st.sampled_from(["pieces", "expanded"]),
)
def test_masses_of_any_signs_come_back_at_the_start(m, equation, depth):
    x = [0, 0.5, 1.25][: len(m)]
    solution = Peakons(x, m, equation).spectrum().solution()
    tex = solution.latex(depth=depth, digits=30, width=2000)
    assert [*map(complex, state_in(tex, len(m), 0))] == pytest.approx(x + m, abs=1e-13)


def test_two_peakons_are_exact_and_three_have_the_digits_asked_for(cli):
    assert "lambda_1 = (3 - sqrt(" in cli("formula --x 0,1 --m 2,1").out
    printed = cli("formula --x 0,1,2 --m 3,2,1 --digits 40").out
    speeds = [1 / sympy.Rational(text) for text in re.findall(r"lambda_. ~ (\S+)", printed)]
    assert 0 < abs(sum(speeds) - 6) < 1e-38  # The sum of the masses.


def test_digits_that_cancel_are_added(cli):
    printed = cli("formula --x 0,100 --m 1,1").out
    assert len(set(re.findall(r"lambda_. ~ (\S+)", printed))) == 2
    assert "Here 38 digits" in printed
    assert (
        "lambda_2 = 1000000001/1000000000"
        in cli("formula --eigenvalues 1,1.000000001 --residues 1,1").out
    )


@pytest.mark.parametrize("format", ["text", "latex", "markdown", "mathematica", "maple", "c"])
def test_a_collision_is_named(format, cli):
    printed = " ".join(cli(f"formula --x 0,1 --m 2,-1 --format {format}").out.split())
    assert re.search(r"only before the collision at \$?t = 0.5454457", printed)


def test_a_file_gives_the_same_and_is_not_overwritten(cli, tmp_path):
    (tmp_path / "a.csv").write_text("2,0\n1,1\n")
    assert cli("formula --input a.csv --columns m,x").out == cli("formula --x 0,1 --m 2,1").out
    assert cli("formula --input a.csv --columns m,x -o a.csv").status == 2
    assert "s_1 = 2/(1 + 2*t)" in cli("formula --x 0 --m 1 --s 2").out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--x 0,1 --m 1,-1", "formula --shocks"),
        ("--x 0,0.7,1.4 --m 1,-2,1 --format c", "complex"),
        ("3 --x 0,1 --m 1,1", "needs 3 positions"),
        ("--x 0,1", "go together"),
        (f"--x {','.join(map(str, range(13)))} --m {','.join('1' * 13)}", "limit of 12"),
        ("--x 0,1e5 --m 1,1", "digits"),
        ("--x 0,1 --m 2,1 --digits 0", "at least 1"),
        ("2 -n 3", "once"),
        ("2 --compact --expanded", "not both"),
        ("2 --compact -o a.py", "sum notation"),
        ("2 --label 'a}b'", "a label has"),
        ("2 --label a --format md", "only LaTeX has labels"),
        ("2 --numbered --format text", "equation numbers"),
    ],
)
def test_what_is_refused(options, message, cli, tmp_path):
    status, out, err = cli(f"formula {options}")
    assert (status, out, message in err, [*tmp_path.iterdir()]) == (2, "", True, []), err


SUFFIXES = "c:c F90:fortran py:python jl:julia m:matlab wl:mathematica mpl:maple md:markdown o:text"


@pytest.mark.parametrize(("suffix", "format"), [pair.split(":") for pair in SUFFIXES.split()])
def test_the_suffix_chooses_the_format(suffix, format, cli, tmp_path):
    assert cli(f"formula -n 2 -o a.{suffix}").status == cli(f"show U_1 -o b.{suffix}").status == 0
    assert (tmp_path / f"a.{suffix}").read_text() == dpsym.solution(2).export(format)
    assert (tmp_path / f"b.{suffix}").read_text() == dpsym.render("U_1", format)


def test_the_flag_overrides_the_suffix(cli, tmp_path):
    cli("formula 2 --format tex -o a.c")
    assert (tmp_path / "a.c").read_text() == dpsym.solution(2).latex()


@pytest.mark.parametrize("text", ["2.49", "(2.49)"])
def test_a_number_of_the_paper_gets_a_hint(text, cli):
    status, out, err = cli(f"show '{text}'")
    assert (status, out, "dpsym formula n" in err) == (0, "249/100\n", True)
    assert cli("show 7.5").err == ""
    assert "dpsym show positive-spectrum" in cli("show 'Theorem 2.12'").err


@pytest.mark.parametrize(
    "value",
    [
        Peakons(x=[0, "1/3"], m=[1, 1]),
        Peakons(range(20), [0.1] * 20, "ch"),
        Peakons([sympy.exp(sympy.Rational(1, 3))], [10**70]),
        Spectrum([1, 2], [1, "1/3"]).peakons(),
        Spectrum([1 + 2j, 1 - 2j], ["1/7", "1/7"]),
        CubicString(y=[0, "1/2"], g=[1, 2]),
    ],
)
def test_a_repr_evaluates_to_the_value(value):
    assert eval(repr(value), vars(sympy) | {type(value).__name__: type(value)}) == value


def test_solutions_are_values():
    assert len({dpsym.solution(2), dpsym.solution(2)}) == 1
    assert dpsym.solution(2) not in (dpsym.solution(3), dpsym.solution(2, "ch"), 2)


def test_no_option_is_passed_over_in_silence(cli, tmp_path):
    assert "--digits is for the spectral data" in cli("formula 2 --digits 5").err
    assert "so the file holds text" in cli(f"formula 1 -o {tmp_path / 'formula.pdf'}").err
    assert cli(f"formula 1 -o {tmp_path / 'formula.txt'}").err == ""


def test_the_letter_e_is_left_to_the_sums(cli):
    assert "Z_1 = exp(1)*" in cli("formula --x 1/2 --m 2 --equation novikov").out


def test_a_comment_keeps_its_formula_and_cannot_end_early():
    assert "// U(1)/V(1)^2, for n = 2" in dpsym.render("U(1)/V(1)^2", "c", n=2)
    assert comment_text("(*)a*)") == "( * )a* )"
