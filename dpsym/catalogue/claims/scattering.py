"""Section 2.9: asymptotics and phase shifts."""

from collections.abc import Iterator

from dpsym.algebra.generic import Element, Ring, Vector, product
from dpsym.catalogue.assumptions import PURE
from dpsym.catalogue.registry import claim
from dpsym.proof.all_n.dominant import Scales, Tends
from dpsym.proof.claim import Case
from dpsym.proof.obligations import (
    By,
    Equal,
    Notation,
    Obligation,
    Positive,
    Uses,
)
from dpsym.theory.equations import CH, DP, EQUATIONS, NOVIKOV, Equation
from dpsym.theory.motion import asymptotes
from dpsym.theory.sums import DominantSums, ExplicitSums, Family, Sums

_BY_EVERY_SOLUTION = By(
    "every-solution", r"the peakons have the closed forms, with $b_k = b_k(0) e^{t/\lambda_k}$"
)
_FREE_IN_THE_END = (
    By("ordered-odes", "each other peakon adds $m_i e^{-|x_i - x_k|}$ to $u(x_k)$"),
    Uses(
        None,
        r"The lines have different slopes, so the gaps tend to $\infty$. The masses are bounded, "
        r"so $\dot x_k$ has the limit of the peakon's own speed",
    ),
)
_BY_ASYMPTOTICS = By("asymptotics", "the peakons approach the lines (2.51)")


def _pair_factor(equation: Equation, other: Element, own: Element) -> Element:
    """exp(s_i): the factor of (2.51), or of Remark 2.29, for one other eigenvalue."""
    return (other - own) ** 2 / (other * (other if equation is CH else other + own))


def _passing(equation: Equation, values: Vector, k: int, others: range) -> Element:
    factors = (_pair_factor(equation, values[i], values[k]) for i in others)
    return product(factors, values[k] ** 0) ** equation.power


def _alone(equation: Equation, eigenvalue: Element, residue: Element) -> Element:
    """exp(power * x) of a single peakon."""
    return residue**2 / eigenvalue if equation is NOVIKOV else residue


class _Limits(Sums):
    """Each sum over the scale of its dominant term, with some of the ratios q_j set to zero."""

    def __init__(self, ring: Ring, f: Sums, scales: Vector, zeros: Vector) -> None:
        super().__init__()
        self._f = f
        self._ring = ring
        self._scales = scales
        self._zeros = zeros

    def _limit(self, value: Element, k: int, power: int) -> Element:
        return self._ring.at_zero(value / product(self._scales[:k]) ** power, self._zeros)

    def linear(self, family: Family, k: int) -> Element:
        return self._limit(self._f(family, k), k, 1)

    def quadratic(self, family: Family, k: int) -> Element:
        return self._limit(self._f(family, k), k, 2)


def _separated(case: Case, direction: int) -> tuple[ExplicitSums, Vector, Vector]:
    """The sums in which each residue is q_j times the one before, with the scales and the q_j."""
    ratios = case.numbered("q")[:-1]
    scales = [product(ratios[:i], case.ring.one) for i in range(case.n)]
    values, residues = case.sums.eigenvalues[::direction], case.sums.residues[::direction]
    return ExplicitSums(values, [b * scale for b, scale in zip(residues, scales)]), scales, ratios


def _limits(case: Case, direction: int) -> Iterator[tuple[int, Element, Element]]:
    """For each k, the limits of exp(power (x - t/lambda_k)) and of m^power.

    Each ratio q_j of successive b's decays like exp(-|t| |1/lambda_j - 1/lambda_(j+1)|). The mass
    has only the two ratios beside k set to zero, which gives the rate delta_k of (2.53).
    """
    ring, equation, (f, scales, ratios) = case.ring, case.equation, _separated(case, direction)
    for i, k in enumerate(range(case.n)[::direction]):
        whole, near = (
            _Limits(ring, f, scales, zeros) for zeros in (ratios, ratios[max(i - 1, 0) : i + 1])
        )
        yield (
            k,
            equation.closed_form(whole, i + 1).position,
            equation.speed(equation.closed_form(near, i + 1)),
        )


def _asymptotics_at_generic_index(case: Case) -> Iterator[Obligation]:
    equation, scales = case.equation, Scales.generic(case.ring)
    pair, value, (other,) = equation.numerator.pair, scales.eigenvalue, case.symbols("lambda_i")
    yield _BY_EVERY_SOLUTION
    yield Uses(
        None,
        r"As $t \to +\infty$, both $b_k / b_{k-1}$ and $b_{k+1} / b_k$ are $O(e^{-t \delta_k})$",
    )
    yield Notation(
        r"Let $L$ be the product of the $\lambda_i$ with $i < k$, and $P$ that of their pair "
        r"weights with $\lambda_k$"
    )
    limit = "P / L" + "^2" * (pair.degree == 2)
    yield Tends(
        rf"For the $k$th peakon from the right, $e^x$ over that of a single peakon with "
        rf"$\lambda_k$ and $b_k$ tends to ${limit}$",
        lambda f: equation.closed_form(f, 0).position / _alone(equation, value, scales.residue),
        (scales.weights / scales.earlier**pair.degree) ** equation.power,
        pair,
    )
    yield Equal(
        rf"Each $i < k$ gives ${limit}$ the factor $e^{{s_i}}$",
        pair.at(other, value) / other**pair.degree,
        _pair_factor(equation, other, value),
    )
    yield Tends(
        r"Its own speed is $1 / \lambda_k + O(e^{-t \delta_k})$",
        lambda f: equation.speed(equation.closed_form(f, 0)),
        1 / value,
        pair,
    )
    yield Uses(
        None,
        r"The sums are symmetric, so $t \to -\infty$ is the same with the eigenvalues numbered "
        "from the other end",
    )
    yield from _FREE_IN_THE_END


@claim(
    "asymptotics",
    "Theorem 2.25, (2.51), (2.52), (2.53), Theorem 2.4, Remark 2.13",
    "The asymptotic lines and masses",
    r"As $t \to +\infty$, the $k$th of any pure peakons from the right approaches the line "
    r"$t/\lambda_k + \log b_k(0) + \sum_{i<k} s_i$, with $s_i$ as in the phase shifts; Novikov has "
    r"$b_k(0) / \sqrt{\lambda_k}$ there. As $t \to -\infty$, the $k$th from the left does, with "
    r"$\sum_{i>k} s_i$. Its own speed, $m$ or for Novikov $m^2$, is "
    r"$1/\lambda_k + O(e^{-|t| \delta_k})$, with $\delta_k$ of (2.53). The gaps tend to "
    r"$\infty$, and that peakon's $\dot{x}$ to $1/\lambda_k$.",
    assumes=PURE,
    largest=3,
    general=_asymptotics_at_generic_index,
    equations=EQUATIONS,
)
def asymptotics(case: Case) -> Iterator[Obligation]:
    equation, (values, residues) = case.equation, (case.sums.eigenvalues, case.sums.residues)
    yield _BY_EVERY_SOLUTION
    limits, dominant = _Limits(case.ring, *_separated(case, 1)), DominantSums(values, residues)
    indices = [(family, k) for family in equation.families for k in range(-1, case.n + 2)]
    yield Equal(
        r"The dominant terms of the sums as $t \to +\infty$, where $q_j$ is the scale of "
        r"$b_{j+1} / b_j$",
        [limits(*each) for each in indices],
        [dominant(*each) for each in indices],
    )
    for direction, built in zip((-1, 1), asymptotes(equation, values, residues)):
        for k, position, speed in _limits(case, direction):
            others = range(k) if direction > 0 else range(k + 1, case.n)
            alone = _alone(equation, values[k], residues[k])
            printed = alone * _passing(equation, values, k, others)
            yield Equal(
                rf"The line and the speed for $\lambda_{k + 1}$ as "
                rf"$t \to {'+' if direction > 0 else '-'}\infty$",
                [position, position, speed],
                [printed, built[k], 1 / values[k]],
            )
    yield from _FREE_IN_THE_END


def _shift_from_lines(case: Case) -> Iterator[Obligation]:
    yield _BY_ASYMPTOTICS
    yield Uses(
        None,
        r"The two lines of slope $1/\lambda_k$ differ only in their sums of $s_i$, over $i < k$ "
        r"and over $i > k$",
    )


@claim(
    "phase-shifts",
    "Corollary 2.26, (2.54)",
    "The phase shifts are sums over pairs",
    r"The peakon with speed $1/\lambda_k$ is shifted by $\sum_{i<k} s_i - \sum_{i>k} s_i$, where "
    r"$e^{s_i} = (\lambda_i - \lambda_k)^2 / ((\lambda_i + \lambda_k) \lambda_i)$.",
    assumes=PURE,
    largest=3,
    general=_shift_from_lines,
    equations=(DP, NOVIKOV),
)
def phase_shifts(case: Case) -> Iterator[Obligation]:
    equation, values = case.equation, case.sums.eigenvalues
    yield _BY_ASYMPTOTICS
    before, after = ({k: position for k, position, _ in _limits(case, side)} for side in (-1, 1))
    for k in range(case.n):
        gained, lost = (_passing(equation, values, k, r) for r in (range(k), range(k + 1, case.n)))
        yield Equal(rf"The shift for $\lambda_{k + 1}$", after[k] / before[k], gained / lost)


claim(
    "ch-phase-shifts",
    "Remark 2.29",
    "The phase shifts of Camassa-Holm peakons",
    r"The Camassa--Holm peakon with speed $1/\lambda_k$ is shifted by "
    r"$\sum_{i<k} s_i - \sum_{i>k} s_i$, "
    r"where $e^{s_i} = (\lambda_i - \lambda_k)^2 / \lambda_i^2$.",
    assumes=PURE,
    largest=3,
    general=_shift_from_lines,
    equations=(CH,),
)(phase_shifts)


@claim(
    "pair-shifts",
    "Remark 2.28",
    "The signs of the shifts when one peakon overtakes another",
    r"For speeds $c_f > c_s$, the faster peakon is always shifted forward, and the slower one "
    r"exactly when $c_f > 3 c_s$.",
    assumes=PURE,
    scope="n=2",
)
def pair_shifts(case: Case) -> Iterator[Obligation]:
    slow, excess, b1, b2 = case.symbols("c_s w b_1 b_2")
    fast = slow + excess
    yield _BY_ASYMPTOTICS._replace(n=2)
    before, after = asymptotes(DP, [1 / fast, 1 / slow], [b1, b2])
    shifts = [a / b for a, b in zip(after, before)]
    yield Equal(
        "The exponentials of the two shifts, where $w = c_f - c_s$",
        shifts,
        [(fast + slow) * fast / excess**2, excess**2 / ((fast + slow) * slow)],
    )
    yield Positive(
        "Each less $1$, and the second over $c_f - 3 c_s$",
        [shifts[0] - 1, (shifts[1] - 1) / (fast - 3 * slow)],
    )
