"""Beyond the paper: how the three equations differ when the masses have both signs."""

from collections.abc import Iterator

from dpsym.algebra.generic import Element, apply
from dpsym.catalogue.arguments.transfer import built_by_steps
from dpsym.catalogue.assumptions import ORDERED
from dpsym.catalogue.claims.shocks import BEYOND
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import BY_INDUCTION, By, Equal, Obligation, Positive, Uses
from dpsym.search.identities import SumsEqual
from dpsym.theory.equations import EQUATIONS
from dpsym.theory.pieces import NamedSums
from dpsym.theory.strings import ORDINARY, jump, liouville, propagator
from dpsym.theory.waves import wave_by_product

_GAP_POWERS = {"dp": 1, "ch": 2, "novikov": 4}


def mixed_discriminant(case: Case) -> Element:
    """That of A, for e^x = (1, 2, 4) and m = (-1, 2, -1)."""
    one, equation = case.ring.one, case.equation
    sites = [equation.site(e * one, m * one) for e, m in ((1, -1), (2, 2), (4, -1))]
    d, c, b, a = wave_by_product(equation, sites)[0].coefficients
    cubes = b**3 * d + a * c**3
    discriminant: Element = 18 * a * b * c * d + (b * c) ** 2 - 4 * cubes - 27 * (a * d) ** 2
    return discriminant


def _real_by_energy(case: Case) -> Iterator[Obligation]:
    e, gap, m, length, g, z = case.symbols("X w m l g z")
    (y, _), (further, _) = (liouville(ORDINARY, x, m) for x in (e, e + gap))
    yield Equal("The spectral problem has the order $2$", case.equation.components, ORDINARY)
    yield By("ch-string", "the eigenvalues are, up to sign, those of a string with real masses")
    yield Positive("Its lengths", [1 + y, further - y, 1 - y])
    yield built_by_steps(case, ORDINARY)
    # The conjugates of phi, its slope and z are variables of their own.
    state, conjugate, (z_bar,) = case.symbols("p q"), case.symbols("P Q"), case.symbols("z_bar")
    steps = [[propagator(ORDINARY, length)] * 2, [jump(ORDINARY, g, v) for v in (z_bar, z)]]
    yield Equal(
        r"To $\bar\phi \phi_y$, $L_k$ adds $l_k |\phi_y|^2$ and $G_k$ adds $z g_k |\phi|^2$",
        [apply(a, conjugate)[0] * apply(b, state)[1] - conjugate[0] * state[1] for a, b in steps],
        [length * conjugate[1] * state[1], z * g * conjugate[0] * state[0]],
    )
    yield BY_INDUCTION
    yield Uses(
        None,
        r"At an eigenvalue, $\bar\phi \phi_y$ is $0$ at both ends. So $z$ times the real number "
        r"$\sum g_k |\phi|^2$ is $-\sum l_k |\phi_y|^2 \le -l_0$, and $z$ is real",
    )


@claim(
    "signed-spectrum",
    BEYOND,
    "Only Camassa-Holm has a real spectrum for masses of any signs",
    r"For Camassa--Holm, ordered peakons with masses of any signs have real eigenvalues. For the "
    r"other two equations that is false: $e^x = (1, 2, 4)$ and $m = (-1, 2, -1)$ give $A$ a "
    r"negative discriminant.",
    assumes=ORDERED,
    equations=EQUATIONS,
)
def signed_spectrum(case: Case) -> Iterator[Obligation]:
    if case.equation.self_adjoint:
        yield from _real_by_energy(case)
    else:
        yield Positive("Minus that discriminant", -mixed_discriminant(case))


@claim(
    "collision-gaps",
    BEYOND,
    "The closed forms pass through a collision, but for Degasperis-Procesi",
    r"In the closed forms, neighbouring values of $e^x$, or of $e^{2x}$ for Novikov, differ by a "
    r"power of one sum over two of their denominators. For Camassa--Holm and Novikov the power is "
    r"even, so the two peakons keep their order when that sum alone changes sign. For "
    r"Degasperis--Procesi it is odd, so they cross.",
    equations=EQUATIONS,
)
def collision_gaps(case: Case) -> Iterator[Obligation]:
    equation, f = case.equation, NamedSums(case.ring, None, relative=True)
    right, left = (equation.closed_form(f, k).position for k in (0, 1))
    yield SumsEqual("The gap", right - left, equation.gap(f, 0), f)
    named = NamedSums(case.ring, None, relative=True, name_quadratics=True)
    (vanishing,) = set(equation.families) - {equation.numerator, equation.denominator}
    top = equation.gap(named, 0) * named(equation.denominator, 0) * named(equation.denominator, -1)
    variable, sign = named(vanishing, 0), 1 if equation.passes_through else -1
    yield Equal(
        f"Its numerator is a power of one sum, which is {'even' if sign > 0 else 'odd'}",
        [top, case.ring.substitute(top, variable, -variable)],
        [variable ** _GAP_POWERS[equation.name], sign * top],
    )
