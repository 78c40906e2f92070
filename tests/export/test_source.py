"""The exported programs are run, and compared with the reference trajectories."""

import contextlib
import ctypes
import sys

import numpy as np
import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

import dpsym
from dpsym import Peakons, Spectrum
from tests.reference import EQUATIONS, TRAJECTORIES, assert_state, closed_form, states
from tests.tools import need, output_of

# These have eigenvalues that are complex, opposite, or equal in double precision.
NOT_IN_DOUBLES = ("mixed-complex-spectrum", "mixed-resonant", "equal-masses-far-apart")


def in_python(source, arguments, sizes, folder):
    namespace = {}
    exec(source, namespace)
    return (namespace.get("peakons") or namespace["expression"])(*arguments)


def compiled(compiler, suffix, flags):
    def run(source, arguments, sizes, folder):
        need(compiler)
        path = folder / f"{abs(hash(source))}.{suffix}"
        library = path.with_suffix(".so")
        if not library.exists():
            path.write_text(source)
            output_of(compiler, *flags, "-Werror", "-shared", "-fPIC", "-o", library, path, "-lm")
        name = ("peakons" if "peakons(" in source else "expression") + "_" * (suffix == "f90")
        arrays = [np.array(value, dtype=float) for value in arguments] + [*map(np.zeros, sizes)]
        getattr(ctypes.CDLL(library), name)(
            *(
                ctypes.c_double(a)
                if suffix == "c" and not a.ndim
                else ctypes.c_void_p(a.ctypes.data)
                for a in arrays
            )
        )
        return arrays[len(arguments) :] if len(sizes) > 1 else arrays[-1]

    return run


def in_octave(source, arguments, sizes, folder):
    need("octave")
    name = "peakons" if "peakons(" in source else "expression"
    (folder / f"{name}.m").write_text(source)
    results = ", ".join(f"r{i}" for i in range(len(sizes)))
    listed = ", ".join(str(np.array(value, dtype=float).tolist()) for value in arguments)
    script = f"[{results}] = {name}({listed}); printf('%.17g ', {results})"
    numbers = np.array(output_of("octave", "-qf", "--eval", script, cwd=folder).split(), float)
    return np.split(numbers, np.cumsum(sizes)[:-1]) if len(sizes) > 1 else numbers


RUNNERS = {
    "python": in_python,
    "c": compiled("cc", "c", ["-std=c99", "-pedantic"]),
    "fortran": compiled("gfortran", "f90", ["-std=f2008"]),
    "octave": in_octave,
}


@pytest.fixture(params=RUNNERS)
def language(request):
    return request.param


@pytest.mark.parametrize("name", [name for name in TRAJECTORIES if name not in NOT_IN_DOUBLES])
def test_reference_trajectories(name, language, tmp_path):
    case = TRAJECTORIES[name]
    n, equation = len(case["x"]), case["equation"]
    data = Peakons(case["x"], case["m"], equation).lambdify().spectral_data()
    source = dpsym.solution(n, equation).export(language)
    for time, *expected in zip(*states(case)):
        assert_state(RUNNERS[language](source, [time, *data], [n, n], tmp_path), expected, 1e-11)


@pytest.mark.parametrize("time", [355, -319, 1e6, -1e9])
def test_nothing_overflows(time, language, tmp_path):
    data = [1, 2, 3], [1, 5, 0.5]
    found = RUNNERS[language](Spectrum(*data).solution().export(language), [time], [3, 3], tmp_path)
    assert_state(found, closed_form(*data, time))


@pytest.mark.parametrize("equation", EQUATIONS)
def test_characteristics(equation, language, tmp_path):
    solution = Spectrum([1, 3], [2, 1], equation).solution()
    source = solution.export(language, characteristics=True)
    for time in (2, 2000):
        *_, curves = RUNNERS[language](source, [time, 5], [2, 2, 3], tmp_path)
        exact = [
            solution.characteristic(j, 5).evalf(30, subs={dpsym.t: time}, maxn=3000)
            for j in range(3)
        ]
        assert curves == pytest.approx([*map(float, exact)], rel=1e-12)


def test_a_builder(language, tmp_path):
    source = dpsym.render("W(2)/3 + sqrt(2) + 1/2", language, n=3)
    (value,) = RUNNERS[language](source, [1, 2, 4, 3, 1, 2], [1], tmp_path)
    assert value == pytest.approx(float(Spectrum([1, 2, 4], [3, 1, 2]).W(2)) / 3 + 2**0.5 + 0.5)


def test_julia_by_reading_it_as_python():
    """Only the layout and the spelling of operators differ."""
    scalar, *_ = dpsym.solution(3).export("julia").split("\nend\n")
    body = "\n".join(line for line in scalar.splitlines() if line.startswith("    "))
    for julia, python in ((".^", "**"), ("^", "**"), (".*", "*"), ("./", "/")):
        body = body.replace(julia, python)
    source = f"from math import exp, log\ndef peakons(t, lam, b):\n{body}"
    found = in_python(source, [2, [None, 1, 2, 4], [None, 3, 1, 2]], None, None)
    assert_state(found, closed_form([1, 2, 4], [3, 1, 2], 2))


@pytest.mark.parametrize(
    ("format", "assigns", "ends", "read"),
    [("mathematica", " = ", ";\n", parse_mathematica), ("maple", " := ", ":\n", sympy.sympify)],
)
def test_other_algebra_systems_by_sympys_parsers(format, assigns, ends, read):
    values = {
        "t": 2,
        "lambda1": 1,
        "lambda2": 2,
        "lambda3": 4,
        "binit1": 3,
        "binit2": 1,
        "binit3": 2,
    }
    _, body = dpsym.solution(3).export(format).split("\n", 1)
    for statement in body.split(ends)[:-1]:
        name, text = " ".join(statement.split()).split(assigns)
        values[name] = read(text).subs(values).evalf(30)
    found = [[values[f"{letter}{k}"] for k in (1, 2, 3)] for letter in "xm"]
    assert_state(found, closed_form([1, 2, 4], [3, 1, 2], 2))


def test_constants_and_functions(language, tmp_path):
    t = dpsym.t
    value = sympy.pi * sympy.E / 3 + sympy.sign(t) * abs(t) ** sympy.Rational(1, 3) + sympy.log(2)
    (found,) = RUNNERS[language](dpsym.render(value, language), [-2], [1], tmp_path)
    assert found == pytest.approx(float(value.subs(t, -2)), rel=1e-14)


@pytest.mark.parametrize("time", [1e6, -1e6, 3])
def test_eigenvalues_of_very_different_sizes(time, language, tmp_path):
    data = [1e-8, 1, 1e8], [1, 1, 1]
    found = RUNNERS[language](dpsym.solution(3).export(language), [time, *data], [3, 3], tmp_path)
    assert np.array(found) == pytest.approx(np.array(Spectrum(*data).evolve(time)), rel=1e-13)


def test_built_in_data_may_be_equal_in_double_precision(language, tmp_path):
    case = TRAJECTORIES["equal-masses-far-apart"]
    source = Peakons(case["x"], case["m"]).spectrum().solution().export(language)
    for time, *expected in zip(*states(case)):
        assert_state(RUNNERS[language](source, [time], [2, 2], tmp_path), expected, 1e-11)


TIMES = [0, 1, 2.5]
WITH_TIMES = {
    "one peakon": (dpsym.solution(1), [[2], [1]], Spectrum([2], [1])),
    "two peakons": (dpsym.solution(2), [[1, 2], [1, 1]], Spectrum([1, 2], [1, 1])),
    "a shock": (dpsym.ShockSolution(1), [[0], [1], [2]], Peakons([0], [1], s=[2])),
}


@pytest.mark.parametrize("name", WITH_TIMES)
def test_arrays_of_times(name, tmp_path):
    solution, data, source = WITH_TIMES[name]
    expected = np.array([source.lambdify()(time)[:2] for time in TIMES]).swapaxes(0, 1)
    python, matlab = (solution.export(f).replace("shockpe", "pe") for f in ("python", "matlab"))
    for times in (TIMES, np.array(TIMES), np.array([TIMES, TIMES])):
        found = np.array(in_python(python, [times, *data], None, None)[:2])
        assert found.shape == (2, *np.shape(times), solution.n)
        assert found.reshape(2, -1, 3, solution.n)[:, -1] == pytest.approx(expected)
    # Octave prints a matrix column by column.
    found = in_octave(matlab, [TIMES, *data], [3 * solution.n] * 2, tmp_path)
    assert np.reshape(found, (2, solution.n, 3)).swapaxes(1, 2) == pytest.approx(expected)


def test_python_needs_no_numpy_for_one_time():
    text = dpsym.solution(1).export("python") + "print(peakons(3, [2], [1]))"
    assert output_of(sys.executable, "-S", "-c", text) == "([1.5], [0.5])\n"


def test_julia_has_a_row_for_each_time():
    """Its method for arrays is two comprehensions over the method for one time."""
    *_, method, _ = dpsym.solution(2).export("julia").split("\nend\n")
    assert method.splitlines()[2:] == [
        "function peakons(t::AbstractArray, lam, b)",
        "    rows = [peakons(t, lam, b) for t in vec(t)]",
        "    return [row[1][k] for row in rows, k in 1:2], [row[2][k] for row in rows, k in 1:2]",
    ]


def test_known_numbers_are_no_arguments(language, tmp_path):
    value = Peakons(x=[0, 1], m=[2, 1]).spectrum().U(1) * dpsym.t
    source = dpsym.render(value, language)
    # U_1 is exp(x_2).
    assert list(RUNNERS[language](source, [3], [1], tmp_path)) == pytest.approx([3 * np.e])


def test_any_function_is_right_or_refused(language, tmp_path):
    x = sympy.Symbol("x")
    names = "sin cos tan asin acos atan sinh cosh tanh asinh atanh erf erfc gamma floor ceiling cot"
    values = [getattr(sympy, name)(x) for name in names.split()]
    values += [sympy.Max(x, 1), sympy.Min(x, 2, x**2), sympy.atan2(x, 2), (x - 1) ** -3, 2**x]
    values += [1 / (2 + sympy.sign(x)), sympy.sin(1) * sympy.sqrt(3), sympy.Function("f")(x)]
    values += [1 / sympy.Piecewise((2, x < 0), (3, True), evaluate=False) ** x]
    written = []
    for value in values:
        with contextlib.suppress(dpsym.InputError):
            written += [value] * bool(dpsym.render(value, language))
    assert 20 < len(written) < len(values)
    found = RUNNERS[language](dpsym.render(written, language), [0.5], [len(written)], tmp_path)
    assert list(found) == pytest.approx([float(value.subs(x, 0.5)) for value in written])


AWKWARD_NAMES = "dble new class this merge max sign numpy rows shape size blank end tanh x X result"


def test_any_name_compiles(language, tmp_path):
    symbols = sympy.symbols(AWKWARD_NAMES)
    source = dpsym.render(sympy.Max(sympy.tanh(sum(symbols)), sympy.sign(symbols[0]) / 2), language)
    found = RUNNERS[language](source, [0.1] * len(symbols), [1], tmp_path)
    assert list(found) == pytest.approx([np.tanh(0.1 * len(symbols))])


def test_the_c_is_also_cpp(tmp_path):
    need("g++")
    parts = sum(sympy.symbols(AWKWARD_NAMES)), dpsym.solution(2), dpsym.ShockSolution(2)
    (tmp_path / "all.cpp").write_text("".join(dpsym.render(part, "c") for part in parts))
    output_of("g++", "-std=c++20", "-Werror", "-fsyntax-only", tmp_path / "all.cpp")


def test_entries_of_an_indexed_base_are_symbols(language, tmp_path):
    b = sympy.IndexedBase("b")
    value = sympy.expand((b[1] + b[2]) ** 2)
    assert list(RUNNERS[language](dpsym.render(value, language), [2, 3], [1], tmp_path)) == [25]
    for format in ("text", "latex", "maple"):
        assert dpsym.render(value, format) == dpsym.render(sympy.expand("(b_1 + b_2)**2"), format)
