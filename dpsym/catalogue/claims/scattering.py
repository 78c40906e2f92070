"""Sections 2.9 and 2.10: asymptotics, phase shifts and antipeakons."""

from collections.abc import Iterator

from dpsym.algebra.generic import Element, Ring, Vector, product
from dpsym.algebra.polynomial import taylor
from dpsym.catalogue.claims.dynamics import pairwise_rates
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, Obligation, Positive
from dpsym.theory.equations import CH, DP, EQUATIONS, NOVIKOV, Equation
from dpsym.theory.motion import asymptotes, closed_form
from dpsym.theory.strings import hankel_determinant
from dpsym.theory.sums import ExplicitSums, Family, Sums
from dpsym.theory.waves import wave_by_product


def _passing(equation: Equation, values: Vector, k: int, others: range) -> Element:
    """The product in (2.51), or in Remark 2.29, over the other indices."""
    below = [values[i] * (values[i] + (0 if equation is CH else values[k])) for i in others]
    return (
        product((values[i] - values[k]) ** 2 / d for i, d in zip(others, below)) ** equation.power
    )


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
        f, low, high = self._f, family.linear(0), family.linear(1)
        return self._limit(f(low, k) * f(high, k), k, 2) - self._limit(
            f(low, k + 1) * f(high, k - 1), k, 2
        )


def _limits(case: Case, direction: int) -> Iterator[tuple[int, Element, Element]]:
    """For each k, the limits of exp(power (x - t/lambda_k)) and of the speed m^power.

    Each ratio q_j of successive b's decays like exp(-|t| |1/lambda_j - 1/lambda_(j+1)|). The speed
    has only the two ratios beside k set to zero, which gives the rate delta_k of (2.53).
    """
    ring, equation, ratios = case.ring, case.equation, case.numbered("q")[:-1]
    scales = [product(ratios[:i], ring.one) for i in range(case.n)]
    values, residues = case.sums.eigenvalues[::direction], case.sums.residues[::direction]
    f = ExplicitSums(values, [b * scale for b, scale in zip(residues, scales)])
    for i, k in enumerate(range(case.n)[::direction]):
        whole, near = (
            _Limits(ring, f, scales, zeros) for zeros in (ratios, ratios[max(i - 1, 0) : i + 1])
        )
        yield (
            k,
            equation.closed_form(whole, i + 1).position,
            equation.speed(equation.closed_form(near, i + 1)),
        )


@claim(
    "asymptotics",
    "Theorem 2.25, (2.51), (2.52), (2.53), Theorem 2.4, Remark 2.13",
    "The asymptotic lines and masses",
    r"As $t \to \pm\infty$, the peakons approach lines $t/\lambda_k + \text{const}$ in opposite "
    r"orders, with the constants (2.51). Their speeds approach $1/\lambda_k$ at the rate "
    r"$\delta_k$ of (2.53).",
    largest=5,
    equations=EQUATIONS,
)
def asymptotics(case: Case) -> Iterator[Obligation]:
    equation, (values, residues) = case.equation, (case.sums.eigenvalues, case.sums.residues)
    for direction, built in zip((-1, 1), asymptotes(equation, values, residues)):
        for k, position, speed in _limits(case, direction):
            others = range(k) if direction > 0 else range(k + 1, case.n)
            alone = residues[k] ** 2 / values[k] if equation is NOVIKOV else residues[k]
            printed = alone * _passing(equation, values, k, others)
            end = f"peakon {k + 1} as t -> {'+' if direction > 0 else '-'}oo"
            yield Equal(
                f"the line and speed of {end}",
                [position, position, speed],
                [printed, built[k], 1 / values[k]],
            )


@claim(
    "phase-shifts",
    "Corollary 2.26, (2.54)",
    "The phase shifts are sums over pairs",
    r"The peakon with speed $1/\lambda_k$ is shifted by $\sum_{i<k} s_i - \sum_{i>k} s_i$, where "
    r"$e^{s_i} = (\lambda_i - \lambda_k)^2 / ((\lambda_i + \lambda_k) \lambda_i)$.",
    largest=5,
    equations=(DP, NOVIKOV),
)
def phase_shifts(case: Case) -> Iterator[Obligation]:
    equation, values = case.equation, case.sums.eigenvalues
    before, after = ({k: position for k, position, _ in _limits(case, side)} for side in (-1, 1))
    for k in range(case.n):
        gained, lost = (_passing(equation, values, k, r) for r in (range(k), range(k + 1, case.n)))
        yield Equal(
            f"the shift of peakon {k + 1}", after[k] / before[k], case.ring.one * gained / lost
        )


claim(
    "ch-phase-shifts",
    "Remark 2.29",
    "The phase shifts of Camassa-Holm peakons",
    r"The Camassa--Holm peakon with speed $1/\lambda_k$ is shifted by "
    r"$\sum_{i<k} s_i - \sum_{i>k} s_i$, "
    r"where $e^{s_i} = (\lambda_i - \lambda_k)^2 / \lambda_i^2$.",
    largest=5,
    equations=(CH,),
)(phase_shifts)


@claim(
    "pair-shifts",
    "Remark 2.28",
    "The signs of the shifts when one peakon overtakes another",
    r"For speeds $c_f > c_s$, the faster peakon is always shifted forward, and the slower one "
    r"exactly when $c_f > 3 c_s$.",
    scope="n=2",
)
def pair_shifts(case: Case) -> Iterator[Obligation]:
    slow, excess, b1, b2 = case.symbols("c_s w b_1 b_2")
    fast = slow + excess
    before, after = asymptotes(DP, [1 / fast, 1 / slow], [b1, b2])
    shifts = [a / b for a, b in zip(after, before)]
    yield Equal(
        "the shifts", shifts, [(fast + slow) * fast / excess**2, excess**2 / ((fast + slow) * slow)]
    )
    yield Positive(
        "the faster shift, and the slower over c_f - 3 c_s",
        [shifts[0] - 1, (shifts[1] - 1) / (fast - 3 * slow)],
    )


@claim(
    "antipeakons",
    "Proposition 2.30, (2.55)",
    "The peakon-antipeakon symmetry",
    r"If $x_k$, $m_k$ solve (2.5), so do $x_{n+1-k}(-t)$, $-m_{n+1-k}(-t)$. In the closed forms "
    r"this is $\lambda_k \to -\lambda_k$.",
    largest=4,
    equations=(DP, CH),
)
def antipeakons(case: Case) -> Iterator[Obligation]:
    equation, exp_x, m, f = case.equation, case.numbered("X"), case.numbered("m"), case.sums
    starred = pairwise_rates(equation, exp_x[::-1], [-mass for mass in m[::-1]], case.indices[::-1])
    reversed_time = [
        [-velocity, growth] for velocity, growth in pairwise_rates(equation, exp_x, m, case.indices)
    ]
    yield Equal("the starred equations", starred, reversed_time[::-1])
    mirrored = closed_form(equation, ExplicitSums([-v for v in f.eigenvalues], f.residues), case.n)
    yield Equal(
        "the closed forms", mirrored, [[p, -w] for p, w in closed_form(equation, f, case.n)]
    )


@claim(
    "mixed-two-peakons",
    "Section 2.10",
    "A peakon and an antipeakon have real eigenvalues of both signs, and may have a "
    "negative residue",
    r"For $n = 2$ and masses of opposite signs, the eigenvalues are real and of opposite signs. "
    r"For $e^x = (1, 2)$ and $m = (1, -2)$, one residue is negative.",
    scope="n=2",
)
def mixed_two_peakons(case: Case) -> Iterator[Obligation]:
    e, w, m1, m2 = case.symbols("X_1 w m_1 m_2")
    for sign in (1, -1):
        a = wave_by_product(DP, [DP.site(e, sign * m1), DP.site(e + w, -sign * m2)])[0]
        yield Positive("minus the product of the speeds", -a[2])
    one = case.ring.one
    a, b, _ = wave_by_product(DP, [DP.site(one, one), DP.site(2 * one, -2 * one)])
    # The moments are 2 sum b_k lambda_k^-(j+1), so this minor is b_1 b_2 times a square.
    minor = hankel_determinant(taylor(b.right_shift(1), a, 4), 1, 2)
    yield Positive("minus b_1 b_2, up to a square", -minor)
