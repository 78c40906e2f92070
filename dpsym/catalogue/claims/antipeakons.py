"""Section 2.10: antipeakons."""

from collections.abc import Iterator

from dpsym.algebra.generic import Element
from dpsym.algebra.polynomial import taylor
from dpsym.catalogue.assumptions import ORDERED
from dpsym.catalogue.claims.dynamics import BY_ORDERED_ODES, rates_between
from dpsym.catalogue.from_sympy import Lineup
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import (
    TERM_BY_TERM,
    Equal,
    Obligation,
    Positive,
    Tied,
    Uses,
)
from dpsym.theory.equations import CH, DP
from dpsym.theory.motion import closed_form
from dpsym.theory.pieces import NamedSums
from dpsym.theory.strings import hankel_determinant
from dpsym.theory.sums import ExplicitSums, Family, Sums
from dpsym.theory.waves import wave_by_product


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
