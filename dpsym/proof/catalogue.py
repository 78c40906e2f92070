"""What a claim is, and how one is registered."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

from dpsym.algebra.generic import Element, Ring, symbols, total
from dpsym.proof.obligations import Obligation
from dpsym.theory.equations import DP, Equation, Site
from dpsym.theory.strings import CUBIC, String
from dpsym.theory.sums import ExplicitSums


@dataclass
class Case:
    """One size of a claim, with the variables that claims commonly need."""

    ring: Ring
    n: int
    equation: Equation = DP

    def symbols(self, names: str) -> list[Element]:
        return [self.ring.symbol(name) for name in names.split()]

    def numbered(self, stem: str) -> list[Element]:
        return symbols(self.ring, stem, self.n)

    @property
    def indices(self) -> range:
        return range(1, self.n + 1)

    @cached_property
    def sums(self) -> ExplicitSums:
        return ExplicitSums(self.numbered("lambda"), self.numbered("b"))

    @property
    def sites(self) -> list[Site]:
        """X_k stands for exp(x_k)."""
        return [*map(self.equation.site, self.numbered("X"), self.numbered("m"))]

    def increasing(self, stem: str) -> list[Element]:
        """Any increasing positive values, through their positive increments."""
        return list(accumulate(self.numbered(stem)))

    def string(self, order: int = CUBIC) -> String:
        """A string of any total length."""
        return String(order, symbols(self.ring, "l", self.n + 1, 0), self.numbered("g"))

    def unit_string(self, order: int = CUBIC) -> String:
        """A string on (-1, 1), by its positions."""
        return String.at(order, self.numbered("y"), self.numbered("g"))

    def ordered_string(self, order: int = CUBIC) -> String:
        """Any string on (-1, 1), through positive variables."""
        shares = symbols(self.ring, "w", self.n + 1, 0)
        return String(order, [2 * w / total(shares) for w in shares], self.numbered("g"))


Proof = Callable[[Case], Iterable[Obligation]]


@dataclass(frozen=True)
class Claim:
    """A statement of the catalogue. `all_n` says whether it has a proof for every size."""

    id: str
    reference: str
    title: str
    statement: str = field(repr=False)
    all_n: bool
    equations: tuple[str, ...]
    # The largest size for the direct proof; beyond it the general one is used, if there is one.
    _largest: int = field(repr=False)
    _direct: Proof | None = field(repr=False)
    _general: Proof | None = field(repr=False)
    _size: str = field(repr=False)
    _scope: str | None = field(repr=False)

    @property
    def _reach(self) -> str:
        return (
            f"all {self._size}" if self.all_n else self._scope or f"{self._size}<={self._largest}"
        )


CLAIMS: dict[str, Claim] = {}


def claim(
    identifier: str,
    reference: str,
    title: str,
    statement: str,
    *,
    largest: int = 0,
    general: Proof | None = None,
    equations: Iterable[Equation] = (DP,),
    size: str = "n",
    scope: str | None = None,
) -> Callable[[Proof], Proof]:
    """Register the decorated proof. `statement` is TeX.

    With `largest`, it proves one size up to that. With `scope`, it proves that fixed scope.
    With neither, it holds for every n.
    """

    def register(proof: Proof) -> Proof:
        direct, for_all = (proof, general) if largest or scope else (None, proof)
        names = tuple(equation.name for equation in equations)
        CLAIMS[identifier] = Claim(
            identifier,
            reference,
            title,
            statement,
            for_all is not None,
            names,
            largest,
            direct,
            for_all,
            size,
            scope,
        )
        return proof

    return register
