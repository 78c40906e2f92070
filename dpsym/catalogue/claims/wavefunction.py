"""Sections 2.5 and 2.6: the peakon wavefunction and its evolution."""

from collections.abc import Iterator

from dpsym.algebra.generic import (
    Element,
    Rows,
    apply,
    determinant,
    identity_matrix,
    multiply,
    subtract,
    total,
    transpose,
)
from dpsym.algebra.polynomial import Z
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import BY_INDUCTION, Equal, NonZero, Obligation
from dpsym.theory import waves
from dpsym.theory.equations import DP, EQUATIONS, Jet, Site
from dpsym.theory.motion import peakon_flow, rates


def _changed(case: Case, matrix: Rows, flow: dict[Element, Element]) -> Rows:
    return [[case.ring.derivative(entry, flow) for entry in row] for row in matrix]


@claim(
    "transfer-matrix",
    "(2.20), (2.21), (2.22), (2.23), (2.31)",
    "The matrix S_k carries the wavefunction across a peakon",
    r"Between the peakons the wavefunction is a combination of free waves, and $S_k(z)$ gives it "
    r"the jump that the Lax pair requires. It has determinant $1$, and the opposite "
    r"mass inverts it.",
    equations=EQUATIONS,
)
def transfer_matrix(case: Case) -> Iterator[Obligation]:
    equation, (root, m, z) = case.equation, case.symbols("r m z")
    free, empty = equation.free_waves(root, z), equation.lax_space(0, z)
    yield Equal(
        "free waves solve the x part", _changed(case, free, {root: root / 2}), multiply(empty, free)
    )
    site = equation.site(root**2, m)
    step = waves.transfer_matrix(equation, site, z)
    after = multiply(free, step)
    mean_twice = [[m * (a + b) for a, b in zip(*rows)] for rows in zip(after, free)]
    yield Equal(
        "the jump",
        subtract(after, free),
        multiply(subtract(equation.lax_space(1, z), empty), mean_twice),
    )
    inverse = waves.transfer_matrix(equation, Site(site.position, -site.weight), z)
    yield Equal("the inverse", multiply(inverse, step), identity_matrix(equation.components))
    yield Equal("the determinant", determinant(step), 1)
    if equation is DP:
        e, (psi, slope, _) = root**2, free
        limits = [[e * p for p in psi], [a + b for a, b in zip(slope, psi)]]
        at_left = [[case.ring.at_zero(value, [root]) for value in row] for row in limits]
        yield Equal(
            "the conditions (2.31) on the left read C, and then B", at_left, [[0, 0, 1], [0, 1, 0]]
        )


def _expansion_step(case: Case) -> Iterator[Obligation]:
    here, last, m, z = case.symbols("X_k X_j m_k z")

    def added(vector: list[Element]) -> list[Element]:
        return [new - old for new, old in zip(DP.step(vector, DP.site(here, m), z), vector)]

    new = [-z * m * entry for entry in waves.chain_column(here)]
    yield Equal("S_k adds the subset {k} to the empty one", added([1, 0, 0]), new)
    extended = [waves.chain_link(last, here) * entry for entry in new]
    yield Equal(
        "S_k extends by k a subset that ends in j", added(waves.chain_column(last)), extended
    )
    yield BY_INDUCTION


@claim(
    "wave-expansion",
    "(2.25), (2.26)",
    "A, B and C as sums over subsets",
    r"$S_n(z) \cdots S_1(z) (1, 0, 0)^t$ is $(1, 0, 0)^t$ plus the sum over nonempty subsets "
    r"$i_1 < \dots < i_p$ of $(-z)^p \prod_j m_{i_j}$ "
    r"$\prod_{j<p} (1 - e^{x_{i_j} - x_{i_{j+1}}})^2$ $(1, -2 e^{x_{i_p}}, e^{2 x_{i_p}})^t$.",
    largest=6,
    general=_expansion_step,
)
def wave_expansion(case: Case) -> Iterator[Obligation]:
    wave = waves.wave_by_product(DP, case.sites)
    yield Equal("(A, B, C)", wave, waves.wave_by_subsets(case.numbered("X"), case.numbered("m")))
    yield NonZero("the coefficients of z^n", [entry[case.n] for entry in wave])


def _evolution_step(case: Case) -> Iterator[Obligation]:
    equation, (e, m, left, right, z) = case.equation, case.symbols("X_k m_k P Q z")
    site = equation.site(e, m)
    velocity, growth = rates(equation, site.position, left + m * e / 2, right + m / e / 2)
    step = waves.transfer_matrix(equation, site, z)
    before, after = (
        equation.evolution(left, right + m / e, z),
        equation.evolution(left + m * e, right, z),
    )
    change = _changed(case, step, {e: e * velocity, m: m * growth})
    yield Equal(
        "dS_k/dt = E_k S_k - S_k E_(k-1)",
        change,
        subtract(multiply(after, step), multiply(step, before)),
    )
    yield Equal(
        "E_0 leaves (1, 0, 0) at rest", transpose(equation.evolution(0 * left, right, z))[0], 0
    )
    yield Equal("E_n leaves A at rest", equation.evolution(left, 0 * right, z)[0], 0)
    yield BY_INDUCTION


@claim(
    "wave-evolution",
    "Proposition 2.9, (2.28)",
    "The time evolution of A, B and C",
    r"Along the peakon flow, $(A, B, C)$ obeys the $t$ part of the Lax pair in the last interval. "
    r"For Degasperis--Procesi, $A_t = 0$, $B_t = B/z - 2 A M_+$ and $C_t = -B M_+$, where "
    r"$M_+ = \sum m_i e^{x_i}$.",
    largest=4,
    general=_evolution_step,
    equations=EQUATIONS,
)
def wave_evolution(case: Case) -> Iterator[Obligation]:
    equation, (z,) = case.equation, case.symbols("z")
    flow = peakon_flow(equation, case.numbered("X"), case.numbered("m"))
    wave = waves.wave_by_product(equation, case.sites, z)
    matrix = equation.evolution(total(site.weight for site in case.sites), 0 * z, z)
    yield Equal("d(A, B, C)/dt", _changed(case, [wave], flow)[0], apply(matrix, wave))


@claim(
    "interval-evolution",
    "Section 2.6",
    "The t part of the Lax pair between the peakons",
    r"Where $u = P e^{-x} + Q e^x$, the $t$ part of the Lax pair acts on the coefficients of the "
    r"free waves by a matrix that does not depend on $x$.",
    equations=EQUATIONS,
)
def interval_evolution(case: Case) -> Iterator[Obligation]:
    equation, (root, left, right, z) = case.equation, case.symbols("r P Q z")
    jet = Jet(left / root**2 + right * root**2, right * root**2 - left / root**2, 0)
    free = equation.free_waves(root, z)
    yield Equal(
        "T F = F E",
        multiply(equation.lax_time(jet, z), free),
        multiply(free, equation.evolution(left, right, z)),
    )


@claim(
    "constants-of-motion",
    "Theorem 2.10, (2.29), (2.30)",
    "The coefficients M_p of A are constants of motion",
    r"The coefficients $M_p$ of $A(z) = \sum_p M_p (-z)^p$, which for Degasperis--Procesi are the "
    r"subset sums (2.30), are constant along the peakon flow.",
    largest=5,
    general=lambda case: [
        *(_expansion_step(case) if case.equation is DP else ()),
        *_evolution_step(case),
    ],
    equations=EQUATIONS,
)
def constants_of_motion(case: Case) -> Iterator[Obligation]:
    exp_x, m = case.numbered("X"), case.numbered("m")
    a = waves.wave_by_product(case.equation, case.sites, Z)[0]
    constants = [(-1) ** p * a[p] for p in case.indices]
    if case.equation is DP:
        sums = [waves.constant_of_motion(exp_x, m, p) for p in case.indices]
        yield Equal("M_p is a coefficient of A", sums, constants)
    flow = peakon_flow(case.equation, exp_x, m)
    yield Equal("dM_p/dt", _changed(case, [constants], flow)[0], 0)


@claim(
    "independent-constants",
    "Theorem 2.10",
    "The constants of motion are independent",
    r"The Jacobian determinant of $M_1, \dots, M_n$ in $m_1, \dots, m_n$ is not identically zero.",
    largest=10,
)
def independent_constants(case: Case) -> Iterator[Obligation]:
    m, (q,) = case.numbered("m"), case.symbols("q")
    exp_x = [q**-k for k in case.indices]
    constants = [waves.constant_of_motion(exp_x, m, p) for p in case.indices]
    jacobian = [
        [case.ring.at_zero(case.ring.derivative(c, {v: 1}), [q]) for v in m] for c in constants
    ]
    yield NonZero("the Jacobian for peakons far apart", determinant(jacobian))
