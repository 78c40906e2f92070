"""The dominant terms of the sums at a generic index k, as t -> oo.

Number the eigenvalues so that b_1 >> b_2 >> ... Then each sum of index j is its term in
b_1 ... b_j, times 1 + O(b_(j+1) / b_j). Here every O is a variable that stands for a bounded
function, and a limit is found by setting the two ratios beside k to zero.
"""

from collections.abc import Callable
from typing import NamedTuple

from dpsym.algebra.field import Field
from dpsym.algebra.generic import Element, Ring, product, symbols
from dpsym.errors import Undecided
from dpsym.proof.obligations import Equal
from dpsym.proof.verdict import Transcript
from dpsym.theory.sums import ExplicitSums, Family, Sums
from dpsym.theory.weights import Pair

# With three eigenvalues, k is once first, once last, and once neither.
_TIED_SIZE = 3


class Scales(NamedTuple):
    """All that the dominant terms near k are made of."""

    term: Element  # The term in b_1 ... b_(k-1), without powers of lambda.
    earlier: Element  # The product of lambda_i over i < k,
    weights: Element  # and that of the pair weights of lambda_i and lambda_k.
    eigenvalue: Element
    residue: Element
    before: Element  # b_k / b_(k-1)
    after: Element  # b_(k+1) / b_k

    @classmethod
    def generic(cls, ring: Ring) -> "Scales":
        return cls(*map(ring.symbol, ("G", "L", "P", "lambda_k", "b_k", "p", "q")))

    def describe(self, power: int, offset: int) -> tuple[Element, Element]:
        """The sum of index k + offset is the first value, plus the second times a bounded one."""
        previous = self.term * self.earlier**power
        current = previous * self.residue * self.eigenvalue**power * self.weights
        described = {
            -2: (0 * previous, previous * self.before / self.residue),
            -1: (previous, previous * self.before),
            0: (current, current * self.after),
            1: (0 * current, current * self.residue * self.after),
        }
        if offset not in described:
            raise Undecided("dominant terms: only the indices k - 2 to k + 1 are described")
        return described[offset]


class _Described(Sums):
    """The sums of one pair weight, by their dominant terms. Indices count from k."""

    def __init__(self, ring: Ring, pair: Pair) -> None:
        super().__init__()
        self.scales = Scales.generic(ring)
        self.used: list[tuple[Family, int]] = []
        self._ring = ring
        self._pair = pair

    def linear(self, family: Family, k: int) -> Element:
        if family.pair != self._pair:
            raise Undecided("dominant terms: the sums have different pair weights")
        self.used.append((family, k))
        main, error = self.scales.describe(family.power, k)
        return main + error * self._ring.symbol(f"bounded_{len(self.used)}")


class Tends(NamedTuple):
    """`function` of the sums is `limit` + O(b_k / b_(k-1)) + O(b_(k+1) / b_k), for every n and k.

    The limit, and the function besides the sums, may hold the variables of `Scales.generic`.
    """

    label: str
    function: Callable[[Sums], Element]
    limit: Element
    pair: Pair

    def check(self, field: Field, transcript: Transcript) -> None:
        f = _Described(field, self.pair)
        value, scales = field.convert(self.function(f)), f.scales
        if field.variables_in(scales.term, scales.residue) & set(value.variables):
            raise Undecided(f"{self.label}: the powers of the residues do not cancel")
        small = [field.convert(scales.before), field.convert(scales.after)]
        denominator = field.at_zero(value.denominator(), small)
        constants = field.variables_in(scales.earlier, scales.weights, scales.eigenvalue)
        is_monomial = all(len(factor.poly) == 1 for factor in denominator.powers)
        if denominator.is_zero or not (is_monomial and constants >= set(denominator.variables)):
            raise Undecided(f"{self.label}: a denominator may tend to zero")
        label = f"{self.label}, by the dominant terms of the sums"
        Equal(label, field.at_zero(value, small), self.limit).check(field, transcript)
        _tie(self.pair, f.used)
        transcript.methods.append("dominant terms at a generic k")
        transcript.steps.append(
            "Tie to the builders: each of these sums has the dominant term and the remainder "
            f"that were used, for $n = {_TIED_SIZE}$ and every $k$."
        )


def _tie(pair: Pair, used: list[tuple[Family, int]]) -> None:
    """In the real sums, each remainder over its scale must be a polynomial in the ratios."""
    field = Field()
    values, ratios = symbols(field, "lambda", _TIED_SIZE), symbols(field, "q", _TIED_SIZE + 1, 0)
    residues = [product([field.symbol("b"), *ratios[1 : k + 1]]) for k in range(_TIED_SIZE)]
    f = ExplicitSums(values, residues)
    for k in range(_TIED_SIZE):
        scales = Scales(
            f.term(Family(pair, 0), range(k)),
            product(values[:k], field.one),
            product((pair.at(value, values[k]) for value in values[:k]), field.one),
            values[k],
            residues[k],
            *ratios[k : k + 2],
        )
        for family, offset in used:
            main, error = scales.describe(family.power, offset)
            rest = field.convert((f(family, k + 1 + offset) - main) / error)
            poles = field.variables_in(rest.denominator())
            if "b" in rest.variables or not poles <= field.variables_in(*values):
                raise Undecided(f"the sums {family.stem} do not have the dominant terms described")
