"""Beyond the paper: inserting one eigenvalue at a time gives the closed forms.

The general proof follows one insertion along the chain. It describes all that is carried between
two links by a few free variables, and gives a matrix there that takes the new chain's wave to the
old one's. One step of the real code keeps the description, and commutes with the matrix.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from dpsym.algebra.generic import Element, Rows, apply, total, transpose
from dpsym.catalogue.arguments.chain_signs import stays_positive
from dpsym.catalogue.assumptions import ORDERED, PURE, SPECTRAL_DATA
from dpsym.catalogue.claims.chains import pieces_at
from dpsym.catalogue.claims.shocks import BEYOND
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import By, Equal, Notation, Obligation, Positive, Uses
from dpsym.theory import insertion
from dpsym.theory.chains import Piece, chain_equation, chain_wave, over_coupling, over_weight
from dpsym.theory.equations import EQUATIONS, Equation, Wave
from dpsym.theory.insertion import EXACT, Blend, Chain, Link, Probe
from dpsym.theory.motion import closed_form

_Entries = Sequence[Element | int]


class _Wave(NamedTuple):
    """The wave (1, a, d) at an eigenvalue. In the ordinary chain, d is a."""

    a: Element
    d: Element

    def link(self, g: Element, r: Element) -> Link:
        """The link with this g and r that remembers the wave."""
        c = 1 - g * self.d
        return Link(g, r * c, c, r)

    def across(self, link: Link, is_cubic: bool) -> "_Wave":
        a = 1 + link.r * self.a
        return _Wave(a, a + link.r * (self.a + link.epsilon * self.d) if is_cubic else a)


class _Between(NamedTuple):
    """All that an insertion carries between two links, through free variables."""

    is_cubic: bool
    at_tau: _Wave
    at_s: _Wave
    nu: Element  # The growth of the wave at -s, less 1. It is 0 in the ordinary chain.
    v: Element
    chi: Element

    @property
    def u(self) -> Element:
        return 1 - self.v * self.at_s.a * (1 + self.at_s.a * self.nu)

    @property
    def norm(self) -> Element:
        (a, d), u, v, nu = self.at_s, self.u, self.v, self.nu
        return u**2 + v * (a**2 - d) * (2 * u * nu + v * (1 + a * nu) ** 2)

    @property
    def slant(self) -> Element:
        a, d = self.at_s
        return self.v * (2 * a**2 + a * d * self.nu - d)

    @property
    def probe(self) -> Probe:
        a, d = self.at_s
        return Probe(a, d, self.at_tau.a - a, self.at_tau.d - d, a**2 - d)

    @property
    def blend(self) -> Blend:
        omega = self.chi**2 * self.norm / self.u**2 if self.is_cubic else self.chi
        return Blend(self.u, self.v, self.u / self.chi, self.chi, omega)

    @property
    def new_wave(self) -> _Wave:
        """That of the new chain at s."""
        (a, d), chi = self.at_s, self.chi
        if not self.is_cubic:
            return _Wave(a / chi, a / chi)
        return _Wave(a / chi, self.u * (d - a * self.slant) / (self.norm * chi**2))

    def darboux(self, z: Element) -> Rows:
        """A triangular matrix, and a pole of rank one at z = 1 and, if cubic, at z = -1."""
        (a, d), u, v, nu = self.at_s, self.u, self.v, self.nu
        constant: list[_Entries]
        poles: list[tuple[Element, _Entries, _Entries]]
        if self.is_cubic:
            scale = u / self.norm
            shift = scale * self.slant
            constant = [[1, 0, 0], [shift, scale, 0], [shift**2, 2 * shift * scale, scale**2]]
            at_one: _Entries = [1, -a, self.new_wave.d * self.chi**2]
            at_minus_one = [nu + (1 + a * nu) * v, u, u * scale * (self.slant - 2 * a - d * nu)]
            poles = [
                (z / (z - 1) * v * scale, at_one, [2 * a + d * nu, 2, -nu]),
                (z / (z + 1) * v / self.norm, at_minus_one, [d, 2 * a, 1]),
            ]
        else:
            constant = [[1, 0], [v * a**2 / u, 1 / u]]
            poles = [(z / (z - 1) * v / u, [1, -a], [a, 1])]
        return [
            [
                (total(size * left[i] * right[j] for size, left, right in poles) + entry)
                / self.chi**i
                for j, entry in enumerate(row)
            ]
            for i, row in enumerate(constant)
        ]

    def to_old(self, wave: Wave, z: Element) -> Wave:
        return apply(transpose(self.darboux(z)), wave)


class _Step(NamedTuple):
    """One step of the real code."""

    before: _Between
    link: Link
    probe: Probe
    blend: Blend


def _step(state: _Between, link: Link, q: Element, nu: Element) -> _Step:
    """`nu` is that on the far side of the link, from which the echo comes."""
    if not state.is_cubic:
        return _Step(
            state, *insertion.step_ordinary(link, state.probe, state.blend, 1 - q, q, EXACT)
        )
    probed, probe = insertion.probe_cubic(link, state.probe, 1 - q, q)
    _, w = insertion.echo(probed, nu / (1 + nu))
    state = state._replace(nu=w / (1 - w))
    new, blend = insertion.blend_cubic(probed, 1 + nu, nu / (1 + nu), state.blend, EXACT)
    return _Step(state, new, probe, blend)


def _over(wave: Wave, weight: Element, coupling: Element, z: Element) -> Wave:
    return over_weight(over_coupling(wave, coupling), weight, z)


def _free_state(case: Case) -> _Between:
    is_cubic = case.equation.components == 3
    a, d, old_a, old_d, v, chi = case.symbols("a d alpha delta v chi")
    waves = (_Wave(old_a, old_d), _Wave(a, d)) if is_cubic else (_Wave(old_a, old_a), _Wave(a, a))
    return _Between(is_cubic, *waves, 0 * v, v, chi)


def _at_the_right_end(case: Case) -> Iterator[Obligation]:
    equation, one, state = case.equation, case.ring.one, _free_state(case)
    coupling, b, z, nu = case.symbols("epsilon b z nu")
    nu = nu if state.is_cubic else 0 * nu
    grown, blend = insertion.first_blend(coupling, b, 1 + nu, EXACT)
    state = _Between(state.is_cubic, _Wave(one, one), _Wave(one, one), nu, blend.new, one)
    yield Equal(
        "The description holds at the right end",
        [Probe.first(0 * one), blend],
        [state.probe, state.blend],
    )
    yield Equal("There the new wave starts at 1", state.new_wave, [1, 1])
    wave = case.symbols("A B C")[: equation.components]
    new, old = over_coupling(wave, grown), over_coupling(state.to_old(wave, z), coupling)
    yield Equal(
        "There the matrix adds the pole $b/(z - s)$ to the Weyl function",
        new[:2],
        [old[0], old[1] + chain_equation(equation).weyl_scale * z * b / (z - 1) * old[0]],
    )


def _along_the_chain(case: Case) -> Iterator[Obligation]:
    state, size = _free_state(case), case.equation.components
    g, r, q, z, nu = case.symbols("g r q z nu")
    link, nu = state.at_tau.link(g, r), nu if state.is_cubic else 0 * nu
    before, new, probe, blend = _step(state, link, q, nu)
    if state.is_cubic:
        probed = insertion.probe_cubic(link, state.probe, 1 - q, q)[0]
        growth, w = insertion.echo(probed, nu / (1 + nu))
        yield Equal(
            r"The echo gives the growth $1 + \nu$ with $w = \nu/(1 + \nu)$", growth, 1 / (1 - w)
        )
    at_s = _Wave(probe.a, probe.d if state.is_cubic else probe.a)
    at_tau = state.at_tau.across(link, state.is_cubic)
    after = _Between(state.is_cubic, at_tau, at_s, nu, blend.new, blend.chi)
    carried = slice(None) if state.is_cubic else slice(0, 3, 2)  # The ordinary chain has no d.
    yield Equal(
        "A step keeps the description", [probe[carried], blend], [after.probe[carried], after.blend]
    )
    yield Equal(
        "The new link remembers the new wave at $s$",
        [new, after.new_wave],
        [before.new_wave.link(new.g, new.r), before.new_wave.across(new, state.is_cubic)],
    )
    wave = case.symbols("A B C")[:size]
    yield Equal(
        "The matrix takes the new link to the old one",
        before.to_old(_over(wave, new.g, new.epsilon, z), z),
        _over(after.to_old(wave, z), q * g, link.epsilon, z),
    )


def _at_the_left_end(case: Case) -> Iterator[Obligation]:
    state, (q, z) = _free_state(case), case.symbols("q z")
    link = insertion.last_link(1 / state.at_tau.d, EXACT)
    before, new, _, blend = _step(state, link, q, 0 * q)
    last = before.new_wave.across(new, state.is_cubic)
    yield Equal(
        "At the left end, the last two links remember the new wave at $s$, which ends there",
        [new, blend.omega * last.d],
        [before.new_wave.link(new.g, new.r), 1],
    )
    start = chain_wave(case.equation, [], z)
    grown = _over(over_weight(start, blend.omega, z), new.g, new.epsilon, z)
    yield Equal(
        "There the new link multiplies the wave by $1 - z/s$",
        before.to_old(grown, z),
        [(1 - z) * entry for entry in over_weight(start, q * link.g, z)],
    )


def _one_eigenvalue(case: Case) -> Iterator[Obligation]:
    equation, (b, z) = case.equation, case.symbols("b z")
    coupling, (link,) = insertion.chain_of(equation, [b], [])
    yield Equal(
        "The chain of one eigenvalue remembers its wave, and has the right $A$ and residue",
        [link, chain_wave(equation, [Piece(link.g, coupling)], z)[:2]],
        [
            _Wave(z**0, z**0).link(z**0, 0 * z),
            [1 - z, -chain_equation(equation).weyl_scale * z * b],
        ],
    )


def _read(equation: Equation, pieces: list[Piece]) -> list[insertion.Reading]:
    zero = 0 * pieces[0].weight
    couplings = [piece.coupling for piece in pieces[1:]] + [zero]
    links = [Link(piece.weight, coupling, zero, zero) for piece, coupling in zip(pieces, couplings)]
    return insertion.read_chain(equation, Chain(pieces[0].coupling, links), zero + 1)


def _peakons_of_the_chain(case: Case) -> Iterator[Obligation]:
    equation, four = case.equation, case.at(4)
    readings = _read(equation, [*map(Piece, four.numbered("g"), four.numbered("l"))])
    yield Positive(
        "The peakons read from a positive chain are pure and in order",
        [[reading.position, reading.speed] for reading in readings]
        + [here.position - left.position for here, left in pairwise(readings)],
    )
    exp_x, masses, power = four.numbered("X"), four.numbered("m"), equation.power
    yield Equal(
        "Reading the chain of any peakons gives them back",
        [reading[:2] for reading in _read(equation, pieces_at(equation, exp_x, masses))],
        [(place**power, mass**power) for place, mass in zip(exp_x, masses)],
    )
    yield Uses(
        None,
        "Four links show every case of these recurrences between neighbours. Both maps are "
        "rational in $2n$ variables, or in their squares, so each is the inverse of the other",
    )


def _for_every_n(case: Case) -> Iterator[Obligation]:
    yield Notation(
        r"Measure $z$ in units of the new eigenvalue $s$. A link remembers a wave $(1, a, d)$ if "
        r"$c = 1 - g d$ and $\epsilon = r c$; the old chain remembers its wave at $\tau$. What an "
        r"insertion carries between two links is described by free variables, with a matrix that "
        r"takes the new chain's wave to the old one's"
    )
    yield from _one_eigenvalue(case)
    yield from _at_the_right_end(case)
    yield from _along_the_chain(case)
    yield from _at_the_left_end(case)
    yield from stays_positive(case)
    yield Uses(
        "induction on the links and on the eigenvalues",
        r"the chain is positive, and has $A = \prod_k (1 - z/\lambda_k)$ and the residues $b_k$",
    )
    yield from _peakons_of_the_chain(case)
    yield By(
        "chain-wave",
        "those peakons have the spectral data of the chain",
        given=ORDERED,
        since="they are in order",
    )
    yield By("peakon-round-trip", "so they are the closed forms", given=PURE, since="they are pure")


@claim(
    "insertion",
    BEYOND,
    "The closed forms without subtraction",
    r"Inserting the eigenvalues into a chain one at a time, largest first, and reading the peakons "
    r"off that chain, gives the closed forms in $O(n^2)$ operations.",
    assumes=SPECTRAL_DATA,
    largest=3,
    general=_for_every_n,
    equations=EQUATIONS,
)
def insertion_gives_the_closed_forms(case: Case) -> Iterator[Obligation]:
    equation, f = case.equation, case.sums
    if case.n == 3:  # Such a chain has no link with others on both sides, so try a generic one.
        yield from _along_the_chain(case)
    values, residues = f.eigenvalues[::-1], f.residues[::-1]
    chain = insertion.chain_of(equation, residues, insertion.spacings(values))
    readings = insertion.read_chain(equation, chain, 1 / values[-1])[::-1]
    sites = closed_form(equation, f, case.n)
    lefts = [0, *(site.position for site in sites)]
    yield Equal(
        "The positions, the masses and the gaps of the chain are the closed forms",
        readings,
        [
            (site.position, equation.speed(site), left / (site.position - left))
            for site, left in zip(sites, lefts)
        ],
    )
