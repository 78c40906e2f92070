"""The closed forms by inserting one eigenvalue at a time: O(n^2) operations and no subtraction.

Positive eigenvalues go in largest first. Each insertion is a Darboux transformation of a chain
with one link for each peakon, counted from the right. It needs the chain's wave at the new
eigenvalue s. The plain recurrence for that wave subtracts, so each link remembers the wave at the
last eigenvalue tau, and the sweep carries the difference of the two waves, which is positive.
The eigenvalues enter only through p = (tau - s)/tau and q = s/tau.

The chains are those of `chains.py`, and the claim `insertion` proves all this for every n.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple, cast

from dpsym.algebra.generic import Element, Vector
from dpsym.theory.equations import Equation

_ZERO, _ONE = cast(Element, 0), cast(Element, 1)


class Arithmetic(NamedTuple):
    """What floats need, since residues and couplings go far beyond their range and are held wide.

    An exact ring needs none of it.
    """

    zero: Element = _ZERO
    plain: Callable[[Element], Element] = lambda wide: wide
    rescaled: Callable[[Element], Element] = lambda wide: wide
    # From the form of the residues to that of the couplings, which may be plain if they fit.
    as_coupling: Callable[[Element], Element] = lambda wide: wide


EXACT = Arithmetic()


class Link(NamedTuple):
    """Link k. In the last one, all but g are zero."""

    g: Element  # Its weight, times tau.
    epsilon: Element  # Its coupling to link k + 1. Wide.
    c: Element  # The wave at tau is multiplied by this across the link.
    r: Element  # epsilon / c


class Chain(NamedTuple):
    total: Element  # The sum of the residues, which is the coupling epsilon_0. Wide.
    links: Sequence[Link]


class Probe(NamedTuple):
    """The wave at s between two links, scaled to (1, a, d). The ordinary chain has no d."""

    a: Element
    d: Element
    a_excess: Element  # The wave at tau is (1, a + a_excess, d + d_excess).
    d_excess: Element
    defect: Element  # a^2 - d

    @classmethod
    def first(cls, zero: Element) -> "Probe":
        return cls(_ONE, _ONE, zero, zero, zero)


class Probed(NamedTuple):
    """A link of the cubic chain, with what the wave at s found there."""

    g: Element  # Its weight, times s.
    epsilon: Element
    kappa: Element  # The wave at s is multiplied by this across the link.
    e: Element  # epsilon / kappa
    a: Element  # Before the link.
    passed: Element  # e a
    push: Element  # 2 g a / kappa
    defect: Element  # After the weight.


class Blend(NamedTuple):
    """The shares of the old chain and of the new residue in what comes next."""

    old: Element
    new: Element  # Wide.
    ratio: Element  # The last coupling, over its blend. Wide.
    chi: Element  # The last link's factors, which the next one is divided by.
    omega: Element


def probe_cubic(link: Link, probe: Probe, p: Element, q: Element) -> tuple[Probed, Probe]:
    """Carry the wave at s across one link, from the right."""
    g, epsilon, c, r = link
    a, d, a_excess, d_excess, defect = probe
    load = g * d
    gain, rest = p * load + g * d_excess, q * load
    kappa = c + gain
    # This is exactly 1. Dividing by it keeps rounding errors from growing exponentially.
    norm = kappa + rest
    share, e = gain / kappa, r * c / kappa
    g, kappa = g * (q / norm), kappa / norm
    passed, ga, coupling = e * a, g * a, e * kappa
    defect = g * d * d + defect
    probed = Probed(g, epsilon / norm, kappa, e, a, passed, (ga + ga) / kappa, defect)
    a_excess = r * (a_excess + share * a)
    d_excess = r * coupling * (d_excess + share * d) + (a_excess + a_excess)
    a = passed + 1
    return probed, Probe(a, e * coupling * d + passed + a, a_excess, d_excess, defect * e * e)


def echo(probed: Probed, w: Element) -> tuple[Element, Element]:
    """Carry the wave at -s across one link, from the left. Gives its growth, and the next w."""
    nu = probed.e * w + probed.push
    growth = nu + 1
    return growth, nu / growth


def first_blend(
    total: Element, residue: Element, growth: Element, numbers: Arithmetic
) -> tuple[Element, Blend]:
    blended = numbers.rescaled(total + residue)
    ratio, new = numbers.as_coupling(total / blended), numbers.as_coupling(residue / blended)
    return blended, Blend(numbers.plain(ratio), new / growth, ratio, _ONE, _ONE)


def blend_cubic(
    probed: Probed, growth: Element, w: Element, blend: Blend, numbers: Arithmetic
) -> tuple[Link, Blend]:
    """The new link. `growth` and `w` are those that `echo` gave at the link on its left."""
    g, epsilon, kappa, e, a, passed, push, defect = probed
    old, new, ratio, last_chi, last_omega = blend
    v = numbers.plain(new)
    chi, lift, spill = old + v * (push * a * a), passed * w + 1, v * defect
    cross = spill * (e * w)
    omega = chi * (chi + (cross + cross)) + spill * v * lift * lift
    new, kept = numbers.rescaled(new * kappa), epsilon * chi
    blended = kept + new * ((passed + 1) * lift)
    scale, turn = last_omega / omega, last_chi / (chi * kappa)
    link = Link(
        g * scale,
        numbers.rescaled(blended * ratio * scale),
        scale * old / (last_chi * turn),
        numbers.plain(blended) * turn,
    )
    old = numbers.plain(kept / blended)
    return link, Blend(old, new / blended / growth, epsilon / blended, chi, omega)


def step_ordinary(
    link: Link, probe: Probe, blend: Blend, p: Element, q: Element, numbers: Arithmetic
) -> tuple[Link, Probe, Blend]:
    """Probe and blend one link of the ordinary chain, which needs no wave at -s."""
    g, epsilon, c, r = link
    a, excess = probe.a, probe.a_excess
    old, new, ratio, last_chi, _ = blend
    load = g * a
    gain, rest = p * load + g * excess, q * load
    kappa = c + gain
    norm, share = kappa + rest, a / kappa  # The norm is exactly 1, as in `probe_cubic`.
    chi = old + numbers.plain(new) * (rest * a / norm)
    a, excess = r * c * share + 1, r * (excess + share * gain)
    kappa, epsilon = kappa / norm, epsilon / norm
    new, kept = numbers.rescaled(new * (kappa * kappa)), epsilon * chi
    blended = kept + new * a
    scale = last_chi / chi
    link = Link(
        g * scale * (q / norm),
        numbers.rescaled(blended * ratio * (scale * scale)),
        kappa * old / chi,
        numbers.plain(blended) * scale / kappa,
    )
    blend = Blend(numbers.plain(kept / blended), new / blended, epsilon / blended, chi, chi)
    return link, Probe(a, probe.d, excess, probe.d_excess, probe.defect), blend


def last_link(g: Element, numbers: Arithmetic) -> Link:
    return Link(g, numbers.zero, numbers.zero, numbers.zero)


def insert_cubic(
    chain: Chain, residue: Element, p: Element, q: Element, numbers: Arithmetic
) -> Chain:
    probe, probed = Probe.first(numbers.zero), []
    for link in chain.links:
        found, probe = probe_cubic(link, probe, p, q)
        probed.append(found)
    echoes = [(_ONE, numbers.zero)]
    for found in reversed(probed):
        echoes.append(echo(found, echoes[-1][1]))
    total, blend = first_blend(chain.total, residue, echoes.pop()[0], numbers)
    links = []
    for found in probed:
        link, blend = blend_cubic(found, *echoes.pop(), blend, numbers)
        links.append(link)
    return Chain(total, [*links, last_link(blend.omega, numbers)])


def insert_ordinary(
    chain: Chain, residue: Element, p: Element, q: Element, numbers: Arithmetic
) -> Chain:
    total, blend = first_blend(chain.total, residue, _ONE, numbers)
    probe, links = Probe.first(numbers.zero), []
    for link in chain.links:
        link, probe, blend = step_ordinary(link, probe, blend, p, q, numbers)
        links.append(link)
    return Chain(total, [*links, last_link(blend.omega, numbers)])


def spacings(eigenvalues: Vector) -> list[tuple[Element, Element]]:
    """(p, q) for each eigenvalue after the first. This is the only subtraction."""
    return [((tau - s) / tau, s / tau) for tau, s in pairwise(eigenvalues)]


def chain_of(
    equation: Equation,
    residues: Vector,
    steps: Sequence[tuple[Element, Element]],
    numbers: Arithmetic = EXACT,
) -> Chain:
    """The chain with these residues, and these `spacings` of its eigenvalues."""
    insert = insert_cubic if equation.components == 3 else insert_ordinary
    chain = Chain(residues[0], [last_link(_ONE, numbers)])
    for residue, (p, q) in zip(residues[1:], steps):
        chain = insert(chain, residue, p, q, numbers)
    return chain


class Reading(NamedTuple):
    """One peakon."""

    position: Element  # exp(power x). Wide.
    speed: Element  # m^power
    nearness: Element  # The next position on the left, over the difference of the two.


def read_chain(
    equation: Equation, chain: Chain, last_speed: Element, numbers: Arithmetic = EXACT
) -> list[Reading]:
    """The peakons from the right. `last_speed` is 1/lambda of the eigenvalue inserted last."""
    weights = [link.g * last_speed for link in chain.links]
    couplings = [numbers.plain(link.epsilon) for link in chain.links]
    products = [chain.total]
    for link in chain.links[:-1]:
        products.append(numbers.rescaled(products[-1] * link.epsilon))
    readings = []
    if equation.power == 2:
        speed = numbers.zero
        for weight, coupling, product in zip(weights[::-1], couplings[::-1], products[::-1]):
            beyond = coupling * coupling * speed
            speed = weight + beyond
            readings.append(Reading(product * product * speed, speed, beyond / weight))
        return readings[::-1]
    y = _ONE
    for weight, coupling, product in zip(weights, couplings, products):
        readings.append(Reading(product / y, weight * y**equation.stretch, coupling * y))
        y = readings[-1].nearness + 1
    return readings
