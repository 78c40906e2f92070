"""The spectral theory of peakons for every n, carried over from that of strings.

Degasperis-Procesi peakons are a cubic string, and Camassa-Holm peakons an ordinary one, by the
Liouville map. Novikov peakons are a cubic string whose first length is infinite.
"""

from collections.abc import Iterator

from dpsym.algebra.generic import Element, Vector, apply, product, total, transpose
from dpsym.algebra.polynomial import Polynomial
from dpsym.catalogue.arguments.atoms import string_measure
from dpsym.catalogue.arguments.recovery import (
    hankel_recovery,
    inverse_on_both_sides,
    length_and_mass,
)
from dpsym.catalogue.arguments.transfer import (
    TIED_AT,
    first_state,
    forward_step,
    from_coefficients,
    interlacing_from,
)
from dpsym.catalogue.assumptions import ORDERED, POSITIVE_STRING, PURE, SPECTRAL_DATA
from dpsym.proof.all_n.orders import Order
from dpsym.proof.claim import Case
from dpsym.proof.obligations import BY_INDUCTION, By, Equal, Obligation, Positive, Tied, Uses
from dpsym.search.identities import SumsEqual
from dpsym.theory import waves
from dpsym.theory.equations import CH, DP, NOVIKOV, Site
from dpsym.theory.pieces import NamedSums, SumsWithAtom
from dpsym.theory.strings import CUBIC, ORDINARY, inverse_liouville, liouville
from dpsym.theory.sums import hankel

CLOSED_FORMS_ARE_PURE = By(
    "peakon-ode", "the closed forms are defined for all such data, and are ordered and positive"
)
_POSITIVE_DATA = "the data are those of peakons, by the claim positive-spectrum"
_ANY_PEAKONS = "it is applied only to ordered peakons of positive mass"
_LIMIT = Uses(
    "the implicit function theorem",
    r"simple zeros and their residues are continuous in $1/l_0$, so that also holds for "
    r"$l_0 = \infty$, where the atom at $0$ has the weight $0$",
)


def _of_strings(claim: str, label: str) -> By:
    return By(
        claim,
        label,
        equation=DP,
        given=POSITIVE_STRING,
        since="the string of such peakons has positive lengths and masses",
    )


def _novikov_state(wave: Vector, position: Element, z: Element) -> list[Element]:
    """Phi just before the next mass, given exp(2x) of the last peakon."""
    a, b, c = wave
    return [a, -z * b, -z * (a * position + z * c) / 2]


def _novikov_string(site: Site, gap: Element) -> list[Element]:
    """The length after a peakon, and the mass before it, given the rise of exp(2x)."""
    return [2 * site.weight / site.position, gap / 2]


def _novikov_as_a_string(case: Case) -> Iterator[Obligation]:
    wave, (previous, gap, weight, z) = case.symbols("A B C"), case.symbols("P w M z")
    site = Site(previous + gap, weight)
    length, mass = _novikov_string(site, gap)
    yield Equal(
        r"With $\Phi = (A, -z B, -z (A e^{2x_k} + z C)/2)$, $S_k$ becomes $L_k G_k$, for "
        r"$l_k = 2 m_k e^{-x_k}$ and $g_k = (e^{2x_k} - e^{2x_{k-1}})/2$",
        _novikov_state(NOVIKOV.step(wave, site, z), site.position, z),
        apply(forward_step(CUBIC, mass, length, z), _novikov_state(wave, previous, z)),
    )
    yield Positive("That length and that mass", [length, mass])
    scaled = [2 * weight**2 * entry for entry in first_state(CUBIC, 1 / weight)]
    yield Equal(
        r"With $e^{2x_0} = 0$, the start is the limit of $2 \Phi(y_1-)/l_0^2$ as $l_0 \to \infty$",
        _novikov_state([1, 0, 0], 0 * z, z),
        [case.ring.at_zero(entry, [weight]) for entry in scaled],
    )
    yield BY_INDUCTION


def _as_a_string(case: Case) -> Iterator[Obligation]:
    if case.equation is NOVIKOV:
        yield from _novikov_as_a_string(case)
        return
    e, gap, m = case.symbols("X w m")
    (y, g), (further, _) = (liouville(case.equation.components, x, m) for x in (e, e + gap))
    name = "discrete-liouville" if case.equation is DP else "ch-string"
    yield By(
        name,
        r"$\Phi(1)$ is a linear image of the wavefunction",
        given=ORDERED,
        since="these peakons are ordered",
    )
    yield Positive("The lengths and the masses of that string", [1 + y, further - y, 1 - y, g])


def _end(case: Case, wave: Vector, z: Element) -> list[Element]:
    if case.equation is NOVIKOV:
        return _novikov_state(wave, case.ring.symbol("P"), z)
    return apply(from_coefficients(len(wave), case.ring.one), wave)


def _same_spectral_data(case: Case) -> Iterator[Obligation]:
    """At a generic zero of A, where its derivative is S, and R is the sum in (2.36)."""
    equation, (value, b, coupled, slope, z) = case.equation, case.symbols("lambda b R S z")
    wave = case.symbols("A B C")[: equation.components]
    scale = 1 if equation is NOVIKOV else 2
    yield Equal(rf"$\phi(1)$ is ${scale}$ times $A$", _end(case, wave, z)[0], scale * wave[0])
    residues = equation.wave_residues(value, b, coupled)
    at_zero = [0 * z, *(value**equation.weyl_shift * slope * residue for residue in residues)]
    near = [Polynomial([-slope * value, slope]), Polynomial([at_zero[1]])]
    of_string = {DP: [b, b + value * coupled], CH: [b / 2], NOVIKOV: [b, value * coupled]}
    yield Equal(
        "At a zero of $A$, the residues (2.33) of the peakons correspond to those of the string"
        + (", which are half as large" if equation is CH else ""),
        [
            waves.residue_at(equation, near, value),
            [entry / (value * scale * slope) for entry in _end(case, at_zero, value)[1:]],
        ],
        [b, of_string[equation]],
    )


def positive_spectrum_for_every_n(case: Case) -> Iterator[Obligation]:
    yield from _as_a_string(case)
    if case.equation is NOVIKOV:
        yield interlacing_from(case, [1, 0, 0])
    else:
        name = "string-spectrum" if case.equation is DP else "ordinary-spectrum"
        yield _of_strings(
            name, "its eigenvalues are simple and of one sign, with positive residues"
        )
    yield from _same_spectral_data(case)


def _closed_forms_of_ch(case: Case) -> Iterator[Obligation]:
    yield _of_strings("ordinary-inverse", "Hankel determinants give back the string")
    yield By("heine", "they are sums over the atoms", equation=DP)
    (value,), pair = case.symbols("lambda_j"), hankel(0).pair
    yield Equal(
        r"The atom at $0$ has the pair weight $\lambda_j^2$ with another",
        pair.at(0 * value, value),
        value**2,
    )
    yield Uses(
        None,
        r"The atoms have the weights $1/2$ and $b_j/2$, and a subset that holds the one at $0$ "
        r"counts only for $i = 0$. So $2^k \Delta^i_k$ is $E^i_k$, plus $E^2_{k-1}$ for $i = 0$",
    )
    small, orders = case.at(TIED_AT), [(i, k) for i in range(3) for k in range(TIED_AT + 2)]
    halved = string_measure(small, case.ring.one / 2).sums
    yield Tied(
        "these are the sums of that measure",
        [SumsWithAtom(small.sums)(hankel(i), k) for i, k in orders],
        [halved(hankel(i), k) * 2**k for i, k in orders],
    )
    f = NamedSums(case.ring, None, relative=True)
    tilde, (power,) = SumsWithAtom(f), case.symbols("K")
    # K is 2^k.
    tail, _, g = hankel_recovery(
        lambda i, k: tilde(hankel(i), k) / (power * (2 * case.ring.one) ** k), 0
    )
    site = CH.closed_form(f, 0)
    yield Equal(
        "The Liouville map takes that string to the closed forms",
        inverse_liouville(ORDINARY, 1 - tail, g),
        [site.position, CH.speed(site)],
    )


def _closed_forms_of_novikov(case: Case) -> Iterator[Obligation]:
    yield _of_strings(
        "string-round-trip", "the sums give back each length and mass, if $l_0$ is finite"
    )
    yield By("w-positive", "no denominator there is $0$", given=SPECTRAL_DATA, since=_POSITIVE_DATA)
    yield _LIMIT
    f = NamedSums(case.ring, None, relative=True)
    site, further, gap = NOVIKOV.closed_form(f, 0), NOVIKOV.closed_form(f, 1), NOVIKOV.gap(f, 0)
    yield SumsEqual(
        "The rise of $e^{2x}$ in the closed forms", site.position - further.position, gap, f
    )
    yield Equal(
        "The closed forms have those lengths and masses, and $e^{2x_0} = 0$",
        [_novikov_string(site, gap), NamedSums(case.ring, 0, relative=True)(NOVIKOV.numerator, 1)],
        [length_and_mass(f, 0), 0],
    )


def peakon_round_trip_for_every_n(case: Case) -> Iterator[Obligation]:
    yield By("positive-spectrum", "the peakons have spectral data")
    yield from _as_a_string(case)
    yield from _same_spectral_data(case)
    if case.equation is DP:
        yield _of_strings("string-round-trip", "(4.42) gives back the string")
        yield By(
            "string-formulas",
            "the Liouville map takes (4.42) to (2.49)",
            given=SPECTRAL_DATA,
            since=_POSITIVE_DATA,
        )
    else:
        yield from (_closed_forms_of_ch if case.equation is CH else _closed_forms_of_novikov)(case)


def _wave_from_its_poles(case: Case) -> Iterator[Obligation]:
    """The wavefunction of any peakons is the one that their spectral data give."""
    equation, (e, m, z) = case.equation, case.symbols("X m z")
    shift, site = equation.weyl_shift, equation.site(e, m)
    a, *rest = case.symbols("A B C")[: equation.components]
    first, *others = equation.step([a, *(entry * z ** (shift - 1) for entry in rest)], site, z)
    yield Order(
        "A peakon raises each degree by at most one",
        [first, *(entry * z ** (1 - shift) for entry in others)],
        z / site.position**3,  # A constant factor, which clears the denominators.
        [z],
    )
    first, *others = equation.step([a, *(entry * z**shift for entry in rest)], site, z)
    yield Equal(
        "It keeps $A(0) = 1$" + (", and the other entries $0$ at $z = 0$" if shift else ""),
        [case.ring.at_zero(entry, [z]) for entry in (first - a, *others * shift)],
        0,
    )
    yield BY_INDUCTION
    yield from _as_a_string(case)
    if equation is not CH:
        yield _of_strings("weyl-functions", "the residues of $Z(z)/z$ are (2.36)")
    if equation is NOVIKOV:
        yield _LIMIT
    yield from _same_spectral_data(case)
    yield Uses("partial fractions", "the zeros of $A$ and the residues there give the wavefunction")
    yield _built_from_poles(case.at(TIED_AT), z)


def _built_from_poles(case: Case, z: Element) -> Obligation:
    equation, f = case.equation, case.sums
    data = list(zip(f.eigenvalues, f.residues))
    rows = [equation.wave_residues(x, b, b * total(c / (x + y) for y, c in data)) for x, b in data]
    a = product(1 - z / value for value in f.eigenvalues)
    poles = [total(r / (z - x) for r, x in zip(part, f.eigenvalues)) for part in transpose(rows)]
    return Tied(
        "the wavefunction of spectral data is that sum over the poles",
        [a, *(a * z**equation.weyl_shift * part for part in poles)],
        [entry(z) for entry in waves.wave_from_spectrum(equation, f.eigenvalues, f.residues)],
    )


def spectral_round_trip_for_every_n(case: Case) -> Iterator[Obligation]:
    yield By(
        "positive-spectrum",
        "all ordered peakons of positive mass have spectral data",
        given=PURE,
        since=_ANY_PEAKONS,
    )
    yield from _wave_from_its_poles(case)
    yield By(
        "peakon-round-trip",
        "the closed forms are a left inverse of the spectral map",
        given=PURE,
        since=_ANY_PEAKONS,
    )
    yield from inverse_on_both_sides("peakons")
    yield By("w-positive", "no denominator is $0$")
    yield CLOSED_FORMS_ARE_PURE
