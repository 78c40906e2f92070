"""What a claim is to the checker, and which of its proofs runs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from dpsym.algebra.field import Field
from dpsym.algebra.generic import Element, Ring, symbols, total
from dpsym.errors import Undecided
from dpsym.proof.obligations import Obligation, discharge
from dpsym.proof.verdict import Refuted, Transcript
from dpsym.theory.equations import DP, Equation, Site
from dpsym.theory.strings import CUBIC, String
from dpsym.theory.sums import ExplicitSums

# Where a general proof does not close, these sizes are searched for a counterexample.
_SEARCHED = range(1, 4)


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


def run_proof(proof: Proof, n: int, equation: Equation, transcript: Transcript) -> None:
    field = Field()
    discharge(proof(Case(field, n, equation)), field, transcript)


class Proofs(NamedTuple):
    """`direct` covers one size up to `largest`, or its fixed `scope`; `general` covers all."""

    direct: Proof | None
    general: Proof | None
    largest: int
    size: str
    scope: str | None

    @property
    def reach(self) -> str:
        return f"all {self.size}" if self.general else self.scope or f"{self.size}<={self.largest}"

    def check(self, n: int | None, equation: Equation, transcript: Transcript) -> None:
        """At size n, or with None for every size."""
        if self.direct and (self.scope or (n is not None and n <= self.largest)):
            run_proof(self.direct, n or 0, equation, transcript)
            return
        if self.general is None:
            raise Undecided(
                f"there is no proof for all n, and the direct one is limited to n = {self.largest}"
            )
        try:
            run_proof(self.general, 0, equation, transcript)
        except (Undecided, Refuted) as error:
            if self.direct is None:
                raise
            # A step that fails is no counterexample to the claim itself.
            for size in _SEARCHED if n is None else ():
                transcript.scope = f"{self.size}={size}"
                run_proof(self.direct, size, equation, transcript)
            transcript.scope = None
            raise Undecided(str(error)) from None
