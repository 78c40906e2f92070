"""Sums over the ways to split N variables into two sets, and the induction that compares them."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from dpsym.algebra.field import Field
from dpsym.algebra.generic import Element, Vector, product, symbols, total
from dpsym.errors import Undecided
from dpsym.proof.all_n.ties import Comparison, tie
from dpsym.proof.verdict import Transcript
from dpsym.theory.weights import Nodes, Pair, splits

# Expanding a sum over eight variables takes minutes.
LARGEST_EXPANDED = 7
_LARGEST_TIED = 5
INDUCTION = "induction by symmetry, a degree bound and reduction at x_1 = x_2"


class SplitSum(NamedTuple):
    """A sum over the splits of x_1, ..., x_N into A and B with |A| - |B| = excess, of

        constant ratio^(N // 2) x_A^p x_B^q inside(A) inside(B) across(A, B) (R_A - R_B)^hirota.

    Here (p, q) = powers, `inside` and `across` are products over pairs, and R sums 1/x over a set.
    """

    constant: Fraction
    excess: int
    powers: tuple[int, int]
    inside: Pair
    across: Pair = Pair()
    ratio: Fraction = Fraction(1)
    hirota: int = 0

    def at(self, x: Vector, one: Element) -> Element:
        """The sum itself, for these variables."""
        size, odd = divmod(len(x) + self.excess, 2)
        nodes, scale = Nodes(x), self.constant * self.ratio ** (len(x) // 2)
        terms = []
        for a, b in () if odd else splits(range(len(x)), size):
            factors = nodes.powers(self.powers[0], a) + nodes.powers(self.powers[1], b)
            factors += nodes.inside(self.inside, a) + nodes.inside(self.inside, b)
            factors += nodes.across(self.across, a, b)
            if self.hirota:
                difference = total(nodes.powers(-1, a)) - total(nodes.powers(-1, b))
                factors.append(difference**self.hirota)
            terms.append(product([one * scale.numerator / scale.denominator, *factors]))
        return total(terms, 0 * one)

    def __str__(self) -> str:
        """As TeX, with its sign."""
        parts = [
            "-" if self.constant < 0 else "+",
            str(abs(self.constant)) * (abs(self.constant) != 1),
        ]
        parts.append(rf"{bracketed(self.ratio)}^{{\lfloor N/2 \rfloor}}" * (self.ratio != 1))
        parts.append(rf"\sum_{{|A|-|B|={self.excess}}}")
        parts += [raised(f"x_{name}", power) for name, power in zip("AB", self.powers)]
        for pair, sets in ((self.inside, "A"), (self.inside, "B"), (self.across, "{A,B}")):
            parts += [raised(rf"\{name}_{sets}", p) for name, p in zip(("Delta", "Gamma"), pair)]
        return " ".join(filter(None, [*parts, raised("(R_A - R_B)", self.hirota)]))


def raised(base: str, power: int) -> str:
    return "" if power == 0 else base if power == 1 else f"{base}^{{{power}}}"


def bracketed(number: Fraction) -> str:
    """As a factor or a base."""
    return str(number) if number.denominator == 1 and number >= 0 else f"({number})"


def vanishes_at(terms: Sequence[SplitSum], size: int) -> bool:
    """Whether the terms add up to zero for this many variables, by expansion."""
    if size > LARGEST_EXPANDED and any(abs(term.excess) <= size for term in terms):
        raise Undecided(f"the case of {size} variables is too large to expand")
    field = Field()
    x = symbols(field, "x", size)
    return field.total(term.at(x, field.one) for term in terms).is_zero


def prove_zero(terms: Sequence[SplitSum]) -> list[str]:
    """Prove that the terms add up to zero for every N, or raise `Undecided`. Returns the steps.

    With denominators cleared, the total is a symmetric polynomial. If it vanishes at x_1 = x_2,
    Delta^2 divides it; if also its degree in x_1 is below 2(N - 1), it is zero.
    """
    # Each term is a formula of its own, so that a line can break between them.
    shown = "$ $".join(map(str, terms)).removeprefix("+ ")
    steps = [f"We show that, for $N$ variables, ${shown} = 0$."]
    steps.append(_symmetry(terms))
    steps.append(_reduction(terms))
    first_inductive, bound = _degree_bound(terms)
    sizes = list(range(terms[0].excess % 2, first_inductive, 2))
    for size in sizes:
        if not vanishes_at(terms, size):
            raise Undecided(f"base case: the sum is not zero for N = {size} variables")
    return [
        *steps,
        bound,
        f"Base cases: it expands to zero for $N = {', '.join(map(str, sizes))}$.",
    ]


def _symmetry(terms: Sequence[SplitSum]) -> str:
    if any(pair.difference % 2 for term in terms for pair in (term.inside, term.across)):
        raise Undecided("symmetry: a pair weight changes sign when its variables are swapped")
    if len({term.excess % 2 for term in terms}) > 1:
        raise Undecided("symmetry: the sums do not range over the same numbers of variables")
    if any(term.hirota < 0 for term in terms):
        raise Undecided("symmetry: R_A - R_B is in a denominator")
    return "Symmetry: every pair weight is symmetric, and all splits are summed."


def _reduction(terms: Sequence[SplitSum]) -> str:
    if any(term.inside.difference <= 0 or term.across.difference for term in terms):
        raise Undecided(
            "reduction: at x_1 = x_2, exactly the terms with both in one set must vanish"
        )
    field = Field()
    c, y = field.symbol("c"), field.symbol("y")

    def factors(term: SplitSum) -> tuple[Element, Element]:
        # Any other variable y shares its set with one of the two, and is across from the other.
        spectator = term.inside.at(c, y) * term.across.at(c, y)
        own = 2 * c ** sum(term.powers) * (2 * c) ** term.across.total
        return spectator, own * term.ratio.numerator / term.ratio.denominator

    first = terms[0]
    for term in terms:
        for name, a, b in zip(("another variable", "the pair"), factors(first), factors(term)):
            if not field.convert(a - b).is_zero:
                raise Undecided(f"reduction: at x_1 = x_2, {name} gives the sums different factors")
    spectator, scale = (
        first.inside.times(first.across),
        2 * first.ratio * Fraction(2) ** first.across.total,
    )
    own = bracketed(scale) + raised("c", sum(first.powers) + first.across.total)
    others = f"{raised('(c - y)', spectator.difference)} {raised('(c + y)', spectator.total)}"
    return (
        f"Reduction: at $x_1 = x_2 = c$, each sum is its case $N - 2$ times ${own}$, "
        f"and times ${others}$ for every other variable $y$."
    )


def _degree_bound(terms: Sequence[SplitSum]) -> tuple[int, str]:
    """The least N >= 2 from which on the degree in x_1 is below that of Delta^2."""
    x_power = max(term.hirota - min(term.powers) for term in terms)
    gamma_power = max(-pair.total for term in terms for pair in (term.inside, term.across))
    # After the reduction check, this slope is the same for every term.
    slope = Fraction(terms[0].inside.degree + terms[0].across.degree, 2) + gamma_power
    intercept = max(
        power + x_power - gamma_power - term.inside.degree
        + Fraction(side * term.excess * (term.inside.degree - term.across.degree), 2)
        for term in terms
        for side, power in zip((1, -1), term.powers)
    )  # fmt: skip
    bound = f"{bracketed(slope) * (slope != 1)}N"
    bound += f" {'-' if intercept < 0 else '+'} {abs(intercept)}" * (intercept != 0)
    if slope > 2 or (slope == 2 and intercept >= -2):
        raise Undecided(f"degree bound: {bound} does not stay below 2(N-1), the degree of Delta^2")
    first = next(
        n for n in count(2 + terms[0].excess % 2, 2) if slope * n + intercept < 2 * (n - 1)
    )
    cleared = raised(r"(x_1 \cdots x_N)", x_power) + raised(r"\Gamma", gamma_power)
    subject = f"times ${cleared}$ it" if cleared else "it"
    return first, (
        f"Degree: {subject} is a polynomial of degree at most ${bound}$ in $x_1$, "
        rf"which is below $2(N - 1)$ for $N \ge {first}$."
    )


class SplitsEqual(NamedTuple):
    """For any number of variables. `builder` gives both sides for some variables, by `theory`."""

    label: str
    lhs: Sequence[SplitSum]
    rhs: Sequence[SplitSum]
    builder: Callable[[Vector], Vector]

    def check(self, field: Field, transcript: Transcript) -> None:
        # The tie is this obligation's own, so no earlier one may stand in for it.
        tied = Transcript()
        tie(rf"each side is as described for $N \le {_LARGEST_TIED}$", self._comparisons(), tied)
        negated = (term._replace(constant=-term.constant) for term in self.rhs)
        transcript.add_steps(self.label, tied.steps + prove_zero([*self.lhs, *negated]))
        transcript.methods.append(INDUCTION)

    def _comparisons(self) -> Iterator[Comparison]:
        field = Field()
        for size in range(2 + self.lhs[0].excess % 2, _LARGEST_TIED + 1, 2):
            x = symbols(field, "x", size)
            for terms, built in zip((self.lhs, self.rhs), self.builder(x), strict=True):
                yield f"N = {size}", total(term.at(x, field.one) for term in terms), built
