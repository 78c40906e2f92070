"""Sections 2.5 and 2.6: the peakon wavefunction and its evolution."""

from collections.abc import Iterator

from dpsym.algebra.generic import (
    Element,
    Rows,
    Vector,
    apply,
    determinant,
    identity_matrix,
    multiply,
    product,
    subtract,
    total,
    transpose,
)
from dpsym.catalogue.assumptions import ORDERED
from dpsym.catalogue.claims.dynamics import BY_ORDERED_ODES, rates_between
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import BY_INDUCTION, By, Equal, NonZero, Obligation, Tied, Uses
from dpsym.theory import waves
from dpsym.theory.equations import DP, EQUATIONS, Jet, Site
from dpsym.theory.motion import peakon_flow
from dpsym.theory.weights import subsets

BY_TRANSFER_MATRIX = By(
    "transfer-matrix", "the product of the $S_k$ gives the wavefunction of the spectral problem"
)
_BY_INTERVAL_EVOLUTION = By(
    "interval-evolution", "just right of $x_k$, the $t$ part of the Lax pair is a matrix $E_k$"
)
_BY_CONSTANTS = By("constants-of-motion", "the sums (2.30) are the constants of motion")


def _changed(case: Case, matrix: Rows, flow: dict[Element, Element]) -> Rows:
    return [[case.ring.derivative(entry, flow) for entry in row] for row in matrix]


def elementary_symmetric(values: Vector) -> list[Element]:
    """e_1, ..., e_n."""
    everything = range(len(values))
    return [
        total(product(values[i] for i in subset) for subset in subsets(everything, p + 1))
        for p in everything
    ]


def _boundary_conditions(case: Case, root: Element) -> Iterator[Obligation]:
    ring, e = case.ring, root**2
    psi, slope, _ = DP.free_waves(root, ring.one)
    at_left = [[e * p for p in psi], [a + b for a, b in zip(slope, psi)]]
    at_right = [[p * e for p in DP.free_waves(1 / root, ring.one)[0]]]
    yield Equal(
        "The three limits in (2.31) are $C_0$, $B_0$ and $A_n$",
        [[ring.at_zero(value, [root]) for value in row] for row in at_left + at_right],
        identity_matrix(DP.components)[::-1],
    )


@claim(
    "transfer-matrix",
    "(2.20), (2.21), (2.22), (2.23), (2.31)",
    "The matrix S_k carries the wavefunction across a peakon",
    r"Between the peakons the wavefunction is a combination of free waves, and $S_k(z)$ gives it "
    r"the jump that the Lax pair requires. It has determinant $1$, and the opposite mass inverts "
    r"it. For Degasperis--Procesi, the conditions (2.31) read $C_0 = B_0 = A_n = 0$.",
    equations=EQUATIONS,
)
def transfer_matrix(case: Case) -> Iterator[Obligation]:
    equation, (root, m, z) = case.equation, case.symbols("r m z")
    free, empty = equation.free_waves(root, z), equation.lax_space(0 * m, z)
    yield Equal(
        r"With $r = e^{x/2}$, the free waves solve the $x$ part of the Lax pair where $m = 0$",
        _changed(case, free, {root: root / 2}),
        multiply(empty, free),
    )
    yield NonZero("Their Wronskian, so they span all solutions", determinant(free))
    site = equation.site(root**2, m)
    step = waves.transfer_matrix(equation, site, z)
    after = multiply(free, step)
    mean_twice = [[m * (a + b) for a, b in zip(*rows)] for rows in zip(after, free)]
    yield Equal(
        r"The jump is that of the measure $2 m_k \delta(x - x_k)$, on the mean of both sides",
        subtract(after, free),
        multiply(subtract(equation.lax_space(case.ring.one, z), empty), mean_twice),
    )
    inverse = waves.transfer_matrix(equation, Site(site.position, -site.weight), z)
    unit = identity_matrix(equation.components)
    yield Equal("The opposite mass gives the inverse", multiply(inverse, step), unit)
    yield Equal(r"$\det S_k = 1$", determinant(step), 1)
    if equation is DP:
        yield from _boundary_conditions(case, root)


def _expansion_step(case: Case) -> Iterator[Obligation]:
    here, last, m, z = case.symbols("X_k X_j m_k z")

    def added(vector: list[Element]) -> list[Element]:
        return [new - old for new, old in zip(DP.step(vector, DP.site(here, m), z), vector)]

    new = [-z * m * entry for entry in waves.chain_column(here)]
    yield Equal(
        "$S_k$ keeps $(1, 0, 0)^t$, and adds the term of the subset that holds only $k$",
        added([case.ring.one, 0 * z, 0 * z]),
        new,
    )
    yield Equal(
        "$S_k$ keeps the term of a subset that ends in $j$, and adds that of its extension by $k$",
        added(waves.chain_column(last)),
        [waves.chain_link(last, here) * entry for entry in new],
    )
    yield BY_INDUCTION


@claim(
    "wave-expansion",
    "(2.25), (2.26)",
    "A, B and C as sums over subsets",
    r"$S_n(z) \cdots S_1(z) (1, 0, 0)^t$ is $(1, 0, 0)^t$ plus the sum over nonempty subsets "
    r"$i_1 < \dots < i_p$ of $(-z)^p \prod_j m_{i_j}$ "
    r"$\prod_{j<p} (1 - e^{x_{i_j} - x_{i_{j+1}}})^2$ $(1, -2 e^{x_{i_p}}, e^{2 x_{i_p}})^t$.",
    largest=4,
    general=_expansion_step,
)
def wave_expansion(case: Case) -> Iterator[Obligation]:
    yield Equal(
        "$(A, B, C)$ by the product and by the subsets",
        waves.wave_by_product(DP, case.sites),
        waves.wave_by_subsets(case.numbered("X"), case.numbered("m")),
    )


def _evolution_step(case: Case) -> Iterator[Obligation]:
    equation, (e, m, left, right, z) = case.equation, case.symbols("X_k m_k P Q z")
    yield BY_ORDERED_ODES
    yield BY_TRANSFER_MATRIX
    yield _BY_INTERVAL_EVOLUTION
    velocity, gain = rates_between(case, e, m, left, right)
    step = waves.transfer_matrix(equation, equation.site(e, m), z)
    before = equation.evolution(left, right + m / e, z)
    after = equation.evolution(left + m * e, right, z)
    yield Equal(
        r"$\dot S_k = E_k S_k - S_k E_{k-1}$",
        _changed(case, step, {e: e * velocity, m: gain}),
        subtract(multiply(after, step), multiply(step, before)),
    )
    yield Equal(
        "$E_0$ leaves the first free wave at rest",
        transpose(equation.evolution(0 * left, right, z))[0],
        0,
    )
    yield BY_INDUCTION


@claim(
    "wave-evolution",
    "Proposition 2.9, (2.28)",
    "The time evolution of A, B and C",
    r"Along the peakon flow, $(A, B, C)$ obeys the $t$ part of the Lax pair in the last interval. "
    r"For Degasperis--Procesi, $A_t = 0$, $B_t = B/z - 2 A M_+$ and $C_t = -B M_+$, where "
    r"$M_+ = \sum m_i e^{x_i}$.",
    assumes=ORDERED,
    largest=3,
    general=_evolution_step,
    equations=EQUATIONS,
)
def wave_evolution(case: Case) -> Iterator[Obligation]:
    equation, (z,) = case.equation, case.symbols("z")
    yield BY_ORDERED_ODES
    yield BY_TRANSFER_MATRIX
    yield _BY_INTERVAL_EVOLUTION
    flow = peakon_flow(equation, case.numbered("X"), case.numbered("m"))
    wave = waves.wave_by_product(equation, case.sites, z)
    matrix = equation.evolution(total(site.weight for site in case.sites), 0 * z, z)
    yield Equal(
        "The time derivative of $(A, B, C)$ is $E_n (A, B, C)^t$",
        _changed(case, [wave], flow)[0],
        apply(matrix, wave),
    )


@claim(
    "interval-evolution",
    "Section 2.6",
    "The t part of the Lax pair between the peakons",
    r"Where $u = P e^{-x} + Q e^x$, the $t$ part of the Lax pair acts on the coefficients of the "
    r"free waves by a matrix $E$ that does not depend on $x$. For $Q = 0$ it leaves $A$ at rest, "
    r"and for Degasperis--Procesi it is then (2.28).",
    equations=EQUATIONS,
)
def interval_evolution(case: Case) -> Iterator[Obligation]:
    equation, (root, left, right, z) = case.equation, case.symbols("r P Q z")
    jet = Jet(left / root**2 + right * root**2, right * root**2 - left / root**2, 0 * z)
    free = equation.free_waves(root, z)
    yield Equal(
        r"$T F = F E$, where $T$ is the $t$ part, $F$ holds the free waves, and $r = e^{x/2}$",
        multiply(equation.lax_time(jet, z), free),
        multiply(free, equation.evolution(left, right, z)),
    )
    last = equation.evolution(left, 0 * right, z)
    yield Equal("For $Q = 0$, the first row of $E$ is zero", last[0], 0)
    if equation is DP:
        a, b, c = case.symbols("A B C")
        yield Equal("(2.28)", apply(last, [a, b, c]), [0, b / z - 2 * a * left, -b * left])


def _constant_coefficients(case: Case) -> Iterator[Obligation]:
    yield By("wave-evolution", "$A_t = 0$ for every $z$, so each coefficient of $A$ is constant")
    if case.equation is DP:
        yield By("wave-expansion", "the coefficient of $(-z)^p$ in $A$ is the sum (2.30)")


@claim(
    "constants-of-motion",
    "Theorem 2.10, (2.29), (2.30)",
    "The coefficients M_p of A are constants of motion",
    r"The coefficients $M_p$ of $A(z) = \sum_p M_p (-z)^p$, which for Degasperis--Procesi are the "
    r"subset sums (2.30), are constant along the peakon flow.",
    assumes=ORDERED,
    largest=4,
    general=_constant_coefficients,
    equations=EQUATIONS,
)
def constants_of_motion(case: Case) -> Iterator[Obligation]:
    exp_x, m = case.numbered("X"), case.numbered("m")
    yield BY_ORDERED_ODES
    yield BY_TRANSFER_MATRIX
    a = waves.wave_by_product(case.equation, case.sites)[0]
    constants = [(-1) ** p * a[p] for p in case.indices]
    if case.equation is DP:
        sums = [waves.constant_of_motion(exp_x, m, p) for p in case.indices]
        yield Equal("The sum (2.30) is the coefficient $M_p$", sums, constants)
    flow = peakon_flow(case.equation, exp_x, m)
    yield Equal(r"$\dot M_p = 0$", _changed(case, [constants], flow)[0], 0)


def _constants_far_apart(case: Case) -> list[Element]:
    """M_1, ..., M_n in the limit in which every gap is infinite."""
    m, (q,) = case.numbered("m"), case.symbols("q")
    exp_x = [q**-k for k in case.indices]
    return [case.ring.at_zero(waves.constant_of_motion(exp_x, m, p), [q]) for p in case.indices]


def _independent_far_apart(case: Case) -> Iterator[Obligation]:
    e, q = case.symbols("X q")
    yield _BY_CONSTANTS
    yield Equal(
        r"As $q = e^{x_i - x_j} \to 0$, each factor of (2.30) but the masses tends to $1$",
        [case.ring.at_zero(waves.chain_link(q * e, e), [q]), waves.chain_column(e)[0]],
        [1, 1],
    )
    yield Uses(
        None,
        "$M_p$ is a polynomial in the masses and these $q$, so it tends to the $p$th elementary "
        "symmetric polynomial of the masses, and so do its derivatives",
    )
    yield Tied(
        "that is the limit of $M_p$, for $n = 3$",
        elementary_symmetric(case.at(3).numbered("m")),
        _constants_far_apart(case.at(3)),
    )
    yield Uses(
        "the Jacobian of the elementary symmetric polynomials",
        r"the determinant tends to $\prod_{i<j} (m_i - m_j)$, so it is not identically zero",
    )


@claim(
    "independent-constants",
    "Theorem 2.10",
    "The constants of motion are independent",
    r"The Jacobian determinant of $M_1, \dots, M_n$ in $m_1, \dots, m_n$ is not identically zero.",
    assumes=ORDERED,
    largest=4,
    general=_independent_far_apart,
)
def independent_constants(case: Case) -> Iterator[Obligation]:
    ring, m = case.ring, case.numbered("m")
    yield _BY_CONSTANTS
    constants = [waves.constant_of_motion(case.numbered("X"), m, p) for p in case.indices]
    jacobian = [[ring.derivative(c, {mass: ring.one}) for mass in m] for c in constants]
    yield NonZero("The Jacobian determinant", determinant(jacobian))
