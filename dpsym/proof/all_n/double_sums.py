"""Sums over two subsets that may overlap, such as U_k V_k, and their reduction to splits."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import comb
from typing import NamedTuple

from dpsym.algebra.field import Field
from dpsym.algebra.generic import Element, Vector, product, total
from dpsym.errors import Undecided
from dpsym.proof.all_n.orbits import COEFFICIENTS
from dpsym.proof.all_n.splits import INDUCTION, SplitSum, bracketed, prove_zero, raised, vanishes_at
from dpsym.proof.all_n.ties import LARGEST_TIED, Comparison, small_cases, tie
from dpsym.proof.verdict import Transcript
from dpsym.theory.sums import ExplicitSums
from dpsym.theory.weights import Nodes, Pair, subsets


class DoubleSum(NamedTuple):
    """A sum over subsets A and B of sizes k + offsets, of

        constant base^k b_A b_B x_A^p x_B^q inside(A) inside(B) cross(A, B) R_A^r R_B^s.

    Here (p, q) = powers, and (r, s) = orders count time derivatives. `cross` is a product over
    all i in A and j in B, i = j included, of (x_i + x_j)^cross.
    """

    constant: Fraction
    offsets: tuple[int, int]
    powers: tuple[int, int]
    inside: Pair
    cross: int = 0
    base: Fraction = Fraction(1)
    orders: tuple[int, int] = (0, 0)

    def at(self, k: int, x: Vector, b: Vector) -> Element:
        """The sum itself."""
        nodes, one, scale = Nodes(x), b[0] ** 0, self.constant * self.base**k
        terms = []
        for first in subsets(range(len(x)), k + self.offsets[0]):
            for second in subsets(range(len(x)), k + self.offsets[1]):
                factors = [(x[i] + x[j]) ** self.cross for i in first for j in second]
                for part, power, order in zip((first, second), self.powers, self.orders):
                    factors += nodes.inside(self.inside, part) + nodes.powers(power, part)
                    factors += [b[i] for i in part] + [total(nodes.powers(-1, part)) ** order]
                terms.append(product([one * scale.numerator / scale.denominator, *factors]))
        return total(terms, 0 * one)


class Shared(NamedTuple):
    """All that the coefficient of b_I^2 b_J owes to I, and so is the same for each split of J."""

    degree: int  # 2|I| + |J| - 2k
    scale: Fraction  # Each i in I gives scale * x_i^power,
    power: int
    link: Pair  # this weight with each j in J, and its square with each other i.
    total_order: int  # The power of 2 R_I + R_J.


def by_shared_factor(terms: Sequence[DoubleSum]) -> dict[Shared, list[SplitSum]]:
    """Write A and B as I plus the two parts of J. If every group is zero, so is the whole."""
    constants: dict[Shared, dict[SplitSum, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
    for term in terms:
        if term.inside.difference % 2:
            raise Undecided("symmetry: a pair weight changes sign when its variables are swapped")
        across, degree, (r, s) = Pair(0, term.cross), sum(term.offsets), term.orders
        excess = term.offsets[0] - term.offsets[1]
        # R_A and R_B are half the sum and half the difference of 2 R_I + R_J and R_A - R_B.
        for i, j in ((i, j) for i in range(r + 1) for j in range(s + 1)):
            shared = Shared(
                degree,
                term.base * Fraction(2) ** term.cross,
                sum(term.powers) + term.cross,
                term.inside.times(across),
                r + s - i - j,
            )
            split = SplitSum(
                Fraction(1), excess, term.powers, term.inside, across, term.base, i + j
            )
            weight = Fraction(comb(r, i) * comb(s, j) * (-1) ** j, 2 ** (r + s))
            mirror = split._replace(excess=-excess, powers=term.powers[::-1])
            if mirror == split and split.hirota % 2:
                continue  # Swapping A and B changes its sign, so it is zero.
            if mirror > split:
                split, weight = mirror, weight * (-1) ** split.hirota
            constants[shared][split] += term.constant * weight / term.base ** (degree // 2)
    groups = {
        shared: [split._replace(constant=c) for split, c in group.items() if c]
        for shared, group in constants.items()
    }
    return {shared: group for shared, group in groups.items() if group}


def prove_double_sums(terms: Sequence[DoubleSum], n: int | None) -> list[str]:
    """Prove that the terms add up to zero for every k: for n eigenvalues, or for any number."""
    steps = []
    for shared, group in by_shared_factor(terms).items():
        scale = f"{bracketed(shared.scale)}^{{|I|}}" * (shared.scale != 1)
        powers = raised("x_I", shared.power), raised("(2 R_I + R_J)", shared.total_order)
        common = " ".join(filter(None, [scale, *powers]))
        steps.append(
            f"In the coefficient of $b_I^2 b_J$, take out {f'${common}$ and ' if common else ''}"
            "the pair weights that touch $I$. What is left is a sum over the splits of $J$."
        )
        if n is None:
            steps += prove_zero(group)
            continue
        for size in range(shared.degree % 2, n + 1, 2):
            if not vanishes_at(group, size):
                raise Undecided(f"the coefficient of b_I^2 b_J with |J| = {size} is not zero")
        steps.append(rf"It expands to zero for each $|J| \le {n}$.")
    return steps or ["The terms cancel in pairs."]


class DoubleSumsEqual(NamedTuple):
    """For n eigenvalues, or for any number if n is None.

    `builder` gives both sides for some spectral data and an index k, by `theory`.
    """

    label: str
    lhs: Sequence[DoubleSum]
    rhs: Sequence[DoubleSum]
    builder: Callable[[ExplicitSums, int], Vector]
    n: int | None = None

    def check(self, field: Field, transcript: Transcript) -> None:
        # The tie is this obligation's own, so no earlier one may stand in for it.
        tied = Transcript()
        tie(rf"each side is as described for $n \le {LARGEST_TIED}$", self._comparisons(), tied)
        negated = (term._replace(constant=-term.constant) for term in self.rhs)
        try:
            steps = prove_double_sums([*self.lhs, *negated], self.n)
        except Undecided as error:
            raise Undecided(f"{self.label}: {error}") from None
        transcript.add_steps(self.label, tied.steps + steps)
        transcript.methods.append(INDUCTION if self.n is None else COEFFICIENTS)

    def _comparisons(self) -> Iterator[Comparison]:
        for data in small_cases(Field()):
            for k in range(1, data.n + 1):
                for terms, built in zip((self.lhs, self.rhs), self.builder(data, k), strict=True):
                    described = total(term.at(k, data.eigenvalues, data.residues) for term in terms)
                    yield f"n = {data.n}, k = {k}", described, built
