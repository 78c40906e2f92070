import re

import numpy as np
import pytest
import sympy

import dpsym
from dpsym import CubicString, InputError, LimitError, Measure, Peakons, Spectrum

pair = Peakons([0, 1], [2, 1])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dpsym.solution(0), "n must be at least 1, not 0"),
        (lambda: dpsym.solution(2.7), "whole number, not 2.7"),
        (lambda: dpsym.solution(True), "whole number, not True"),
        (lambda: dpsym.solution(2, "kdv"), "not 'kdv'"),
        (lambda: Peakons([0, 0], [1, 1]), "positions 1 and 2 are equal: both are 0"),
        (lambda: Peakons([0, 1], [1]), "x has 2 entries but m has 1"),
        (lambda: Peakons([], []), "empty"),
        (lambda: Peakons([0, np.nan], [1, 1]), "entry 2 of x is 'nan'"),
        (lambda: Peakons([0, sympy.oo], [1, 1]), "entry 2 of x is oo"),
        (lambda: Peakons([0, 1], [1, 0]), "entry 2 of m is 0"),
        (lambda: Peakons([0, 1j], [1, 1]), "positions must be real"),
        (lambda: Peakons("01", [1, 1]), "list of numbers"),
        (lambda: Peakons([0, "__import__('os')"], [1, 1]), "not a finite number"),
        (lambda: Peakons([0, "1/0"], [1, 1]), "'1/0' divides by zero"),
        (lambda: Spectrum([1, -2], [1, -1], "novikov"), "Novikov eigenvalues are positive"),
        (lambda: Peakons([0, 1], [1, 1], "ch").C, "no C"),
        (lambda: Peakons([0, 1], [1, 1], "novikov").string(), "none for novikov"),
        (lambda: Peakons.symbolic(2).evolve(1), "is a symbol"),
        (lambda: Peakons.symbolic(3).spectrum(), "degree 3"),
        (lambda: Spectrum([1, 0], [1, 1]), "entry 2 of eigenvalues is 0"),
        (lambda: Spectrum([1, -1], [1, 1]), "are 1 and -1"),
        (lambda: Spectrum([1, 2], [1, -1], "ch"), "residues are positive"),
        (lambda: Spectrum([1, 2], [-1, -1]).evolve(0), "describe no peakons"),
        (lambda: Spectrum([1j + 1, 2], [1, 1]).evolve(0), "complex conjugate"),
        (lambda: Spectrum.symbolic(2).U(1.5), "whole number, not 1.5"),
        (lambda: Spectrum.symbolic(2).Delta([1, 1]), "index 1 is given twice"),
        (lambda: CubicString([0, 1], [1, 1]), "entry 2 of y is 1"),
        (lambda: CubicString(["-3/2"], [1]), "inside (-1, 1)"),
        (lambda: Measure([1, 1], [1, 2]), "points 1 and 2 are equal"),
        (lambda: dpsym.identity("B.4", 1), "not 'B.4'"),
        (lambda: dpsym.solution(2).lambdify([1], [1]), "needs 2 eigenvalues, not 1"),
        (lambda: dpsym.solution(2).lambdify(), "is a symbol"),
        (lambda: pair.evolve([0, np.inf]), "t is inf"),
        (lambda: pair.evolve([[0, 1], [2]]), "rectangular"),
        (lambda: pair.evolve(1j), "not a real number"),
        (lambda: pair.evolve(1, digits=0), "digits must be at least 1"),
        (lambda: pair.lambdify().u([0, 1], [0, 1, 2]), "do not broadcast"),
        (lambda: dpsym.verify("peakon-od"), "did you mean peakon-ode?"),
        (lambda: dpsym.verify("peakon-ode", 3, all_n=True), "not both"),
        (lambda: dpsym.verify("heine", equation="ch"), "not about ch"),
        (lambda: dpsym.verify("heine", timeout=-1), "timeout must be a positive number"),
        (lambda: dpsym.render("U(1)", "pdf"), "not 'pdf'"),
    ],
)
def test_the_message_names_the_cause(call, message):
    with pytest.raises(InputError, match=re.escape(message)):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: dpsym.solution(13),
        lambda: dpsym.solution(10**100),
        lambda: dpsym.solution(6).latex(depth="expanded"),
        lambda: dpsym.solution(9).export("c"),
        lambda: Spectrum(range(1, 101), [1] * 100).U(50),
        lambda: Spectrum(range(1, 101), [1] * 100).peakons(),
        lambda: Peakons(range(10**9), range(10**9)),
        lambda: Peakons([0, "1e999999999"], [1, 1]),
        lambda: Peakons([0, 1e7], [1, 1]).evolve(1),
        lambda: pair.evolve(1, digits=10**6),
        lambda: pair.evolve(range(10**12)),
        lambda: dpsym.verify("peakon-ode", 10**6),
        lambda: dpsym.identity("B.1", 50),
    ],
)
def test_sizes_past_a_limit_are_refused(call):
    with pytest.raises(LimitError):
        call()
