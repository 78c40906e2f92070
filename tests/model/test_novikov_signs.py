"""Novikov peakons with masses of either sign, by every route from the data to the masses."""

import numpy as np
import pytest
import sympy

import dpsym
from dpsym import InputError, Peakons, Spectrum
from tests.reference import assert_state, integrate

# The ODEs, integrated round each pole in complex time.
MIXED = Peakons([-2, 2], [1.5, -1], "novikov")
AT_12 = [13.639333210197, 25.465954546728], [-1.0233236905124, 1.4655659747447]


def test_the_peakons_pass_through_their_collision():
    f = MIXED.lambdify()
    assert f.collision() == (pytest.approx(2.50402574642), (1, 2))
    assert_state(f(12), AT_12)
    assert_state(f(2), integrate("novikov", [-2, 2], [1.5, -1], 2), 1e-10)


def test_complex_eigenvalues_give_collisions_without_end():
    peakons = Peakons([-0.25, 0.25], [1, -1.125], "novikov")
    times = np.add.outer([2.2530674961, 6.318654684968, 10.38424187384], [-1e-6, 1e-6])
    first_mass = peakons.evolve(times)[1][..., 0]
    assert (first_mass[:, 0] * first_mass[:, 1] < -1e10).all()
    with pytest.raises(InputError, match="no asymptotes"):
        peakons.spectrum().asymptotes()


def test_negating_every_mass_is_a_symmetry():
    (x, m), (same, negated) = (Peakons([0, 1], [2 * c, c], "novikov").evolve(3) for c in (1, -1))
    assert_state((same, negated), (x, -m))


@pytest.mark.parametrize(
    "data",
    [([4], [-1]), ([1, 4], [1, -2]), ([1, 4], [sympy.sqrt(2), -2]), ([1, 2, 4], [1, -2, 3])],
)
def test_formulas_and_source_code_keep_the_signs(data):
    spectrum, n = Spectrum(*data, "novikov"), len(data[0])
    start, later = spectrum.evolve([0, 3])[1]
    assert [*map(float, spectrum.peakons().m)] == pytest.approx(start)
    assert [float(m.subs(dpsym.t, 3)) for m in spectrum.solution().m] == pytest.approx(later)
    namespace = {}
    exec(dpsym.solution(n, "novikov").export("python"), namespace)
    assert namespace["peakons"](3, *data)[1] == pytest.approx(later)


@pytest.mark.parametrize("depth", ["pieces", "expanded"])
def test_the_printed_formula_keeps_the_sign(depth):
    values = {"t": 0, "lambda1": 4, "binit1": -1}
    _, body = dpsym.solution(1, "novikov").export("maple", depth=depth).split("\n", 1)
    for statement in body.split(":\n")[:-1]:
        name, text = statement.split(" := ")
        values[name] = sympy.sympify(text).subs(values)
    assert values["m1"] == sympy.Rational(-1, 2)
