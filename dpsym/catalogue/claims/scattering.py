"""Sections 2.9 and 2.10: asymptotics, phase shifts and antipeakons."""

from collections.abc import Iterator

from dpsym.algebra.generic import Element, Ring, Vector, product
from dpsym.algebra.polynomial import taylor
from dpsym.catalogue.assumptions import ORDERED, PURE
from dpsym.catalogue.claims.dynamics import BY_ORDERED_ODES, rates_between
from dpsym.catalogue.from_sympy import Lineup
from dpsym.catalogue.registry import claim
from dpsym.proof.all_n.dominant import Scales, Tends
from dpsym.proof.claim import Case
from dpsym.proof.obligations import (
    TERM_BY_TERM,
    By,
    Equal,
    Notation,
    Obligation,
    Positive,
    Tied,
    Uses,
)
from dpsym.theory.equations import CH, DP, EQUATIONS, NOVIKOV, Equation
from dpsym.theory.motion import asymptotes, closed_form
from dpsym.theory.pieces import NamedSums
from dpsym.theory.strings import hankel_determinant
from dpsym.theory.sums import DominantSums, ExplicitSums, Family, Sums
from dpsym.theory.waves import wave_by_product

_BY_EVERY_SOLUTION = By(
    "every-solution", r"the peakons have the closed forms, with $b_k = b_k(0) e^{t/\lambda_k}$"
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


@claim(
    "asymptotics",
    "Theorem 2.25, (2.51), (2.52), (2.53), Theorem 2.4, Remark 2.13",
    "The asymptotic lines and masses",
    r"As $t \to +\infty$, the $k$th of any pure peakons from the right approaches the line "
    r"$t/\lambda_k + \log b_k(0) + \sum_{i<k} s_i$, with $s_i$ as in the phase shifts; Novikov has "
    r"$b_k(0) / \sqrt{\lambda_k}$ there. As $t \to -\infty$, the $k$th from the left does, with "
    r"$\sum_{i>k} s_i$. Its own speed, $m$ or for Novikov $m^2$, is "
    r"$1/\lambda_k + O(e^{-|t| \delta_k})$, with $\delta_k$ of (2.53).",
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


class _AtOppositeEigenvalues(Sums):
    """The sums for -lambda, with indices that count from a k of this remainder modulo 4."""

    def __init__(self, f: Sums, remainder: int) -> None:
        super().__init__()
        self._f = f
        self._remainder = remainder

    def linear(self, family: Family, k: int) -> Element:
        size = self._remainder + k
        degree = family.pair.degree * size * (size - 1) // 2 + family.power * size
        return -self._f(family, k) if degree % 2 else self._f(family, k)


def _antipeakons_by_terms(case: Case) -> Iterator[Obligation]:
    equation, (e, m, left, right, x, y) = case.equation, case.symbols("X_k m_k P Q x y")
    yield BY_ORDERED_ODES
    velocity, gain = rates_between(case, e, m, left, right)
    yield Equal(
        r"Negating every mass, and so $P$ and $Q$, negates $\dot x_k$ and keeps $\dot m_k$, as "
        r"$t \to -t$ requires",
        rates_between(case, e, -m, -left, -right),
        [-velocity, gain],
    )
    yield Uses(None, "The equations (2.5) do not depend on how the peakons are numbered")
    pair, f = equation.numerator.pair, NamedSums(case.ring, None, relative=True)
    yield Equal(
        r"A pair weight is homogeneous in $\lambda$, so $\lambda \to -\lambda$ gives a sum of "
        r"index $j$ a sign that depends on $j$ modulo $4$",
        pair.at(-x, -y),
        (-1) ** pair.degree * pair.at(x, y),
    )
    yield TERM_BY_TERM
    few = case.at(4).sums
    opposite = ExplicitSums([-value for value in few.eigenvalues], few.residues)
    linear = [(family, k) for family in equation.families[:2] for k in range(few.n + 1)]
    yield Tied(
        "these are the signs of the sums, for $n = 4$",
        [_AtOppositeEigenvalues(few, 0)(*each) for each in linear],
        [opposite(*each) for each in linear],
    )
    position, weight = equation.closed_form(f, 0)
    yield Equal(
        r"For each remainder of $k$, these signs keep $e^x$ and negate $m$",
        [equation.closed_form(_AtOppositeEigenvalues(f, remainder), 0) for remainder in range(4)],
        [[position, -weight]] * 4,
    )


@claim(
    "antipeakons",
    "Proposition 2.30, (2.55)",
    "The peakon-antipeakon symmetry",
    r"If $x_k$, $m_k$ solve (2.5), so do $x_{n+1-k}(-t)$, $-m_{n+1-k}(-t)$. In the closed forms, "
    r"$\lambda_k \to -\lambda_k$ keeps the positions and negates the masses.",
    assumes=ORDERED,
    largest=3,
    general=_antipeakons_by_terms,
    equations=(DP, CH),
)
def antipeakons(case: Case) -> Iterator[Obligation]:
    equation, exp_x, m, f = case.equation, case.numbered("X"), case.numbered("m"), case.sums
    yield BY_ORDERED_ODES
    plain = Lineup(case.ring, exp_x, m, case.indices).rates(equation)
    starred = Lineup(case.ring, exp_x[::-1], [-mass for mass in m[::-1]], case.indices[::-1])
    yield Equal(
        "The starred variables obey (2.5)",
        starred.rates(equation),
        [[-velocity, gain] for velocity, gain in plain[::-1]],
    )
    yield Equal(
        r"The closed forms at $-\lambda$",
        closed_form(equation, ExplicitSums([-v for v in f.eigenvalues], f.residues), case.n),
        [[position, -weight] for position, weight in closed_form(equation, f, case.n)],
    )


@claim(
    "mixed-two-peakons",
    "Section 2.10",
    "A peakon and an antipeakon have real eigenvalues of both signs, and may have a "
    "negative residue",
    r"For $n = 2$ and masses of opposite signs, the eigenvalues are real and of opposite signs. "
    r"For $e^x = (1, 2)$ and $m = (1, -2)$, one residue is negative.",
    assumes=("x_1 < x_2", "m_1 m_2 < 0"),
    scope="n=2",
)
def mixed_two_peakons(case: Case) -> Iterator[Obligation]:
    e, w, m1, m2 = case.symbols("X_1 w m_1 m_2")
    for sign in (1, -1):
        a = wave_by_product(DP, [DP.site(e, sign * m1), DP.site(e + w, -sign * m2)])[0]
        yield Positive(r"$-1 / (\lambda_1 \lambda_2)$, where $e^{x_2} = e^{x_1} + w$", -a[2] / a[0])
    one = case.ring.one
    a, b, _ = wave_by_product(DP, [DP.site(one, one), DP.site(2 * one, -2 * one)])
    # The moments are 2 sum b_k lambda_k^-(j+1), so this minor is b_1 b_2 times a square.
    minor = hankel_determinant(taylor(b.right_shift(1), a, 4), 1, 2)
    yield Positive("$-b_1 b_2$, up to a square", -minor)
