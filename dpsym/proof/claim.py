"""What a claim is to the checker, and which of its proofs runs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from dpsym.algebra.field import Field
from dpsym.algebra.generic import Element, Ring, symbols, total
from dpsym.errors import Undecided
from dpsym.proof.obligations import Conditional, Obligation, discharge
from dpsym.proof.verdict import Outcome, Refuted, Transcript, attempt
from dpsym.theory.equations import DP, Equation, Site
from dpsym.theory.strings import CUBIC, String
from dpsym.theory.sums import ExplicitSums


@dataclass
class Case:
    """One size of a claim, with the variables that claims commonly need."""

    ring: Ring
    n: int
    equation: Equation = DP

    def at(self, n: int) -> "Case":
        """Another size, with the same variables."""
        return Case(self.ring, n, self.equation)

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
    """`direct` covers one size up to `largest`, or its fixed `scope`; `general` covers all.

    A general proof works with a description of the objects. So whenever it is used, the direct
    proof runs too, on the builders themselves, at each size up to `tied_up_to`.
    """

    direct: Proof | None
    general: Proof | None
    largest: int
    tied_up_to: int
    size: str
    scope: str | None
    equations: tuple[str, ...]
    assumptions: tuple[str, ...]

    @property
    def reach(self) -> str:
        return f"all {self.size}" if self.general else self.scope or f"{self.size}<={self.largest}"

    def proved_at(self, n: int | None) -> int | None:
        """The size whose proof covers n. None stands for every size, or for the fixed scope."""
        if self.scope or (self.general and n is not None and n > self.largest):
            return None
        return n

    def check(self, n: int | None, equation: Equation) -> Outcome:
        """The claim's own obligations. If they hold, the transcript is `Conditional`."""
        proved = Conditional(assumptions=list(self.assumptions))

        def proof(on_failure: Transcript) -> None:
            if equation.name not in self.equations:
                raise Undecided(f"it is not a claim about {equation.title}")
            if self.direct and (self.scope or (n is not None and n <= self.largest)):
                run_proof(self.direct, n or 0, equation, proved)
            else:
                self._for_every_size(equation, proved, on_failure)

        outcome = attempt(proof)
        return outcome._replace(transcript=proved) if outcome.verdict == "proved" else outcome

    def _for_every_size(
        self, equation: Equation, proved: Conditional, on_failure: Transcript
    ) -> None:
        if self.general is None:
            raise Undecided(
                f"there is no proof for all n, and the direct one is limited to n = {self.largest}"
            )
        if self.direct is None:
            run_proof(self.general, 0, equation, proved)
            return
        sizes = range(1, self.tied_up_to + 1)
        for size in sizes:
            try:
                run_proof(self.direct, size, equation, Conditional())
            except Refuted:
                on_failure.scope = f"{self.size}={size}"
                raise
        try:
            run_proof(self.general, 0, equation, proved)
        except Refuted as error:
            # A step that fails is no counterexample to the claim itself.
            raise Undecided(str(error)) from None
        proved.steps.append(
            "Tie to the builders: the direct proof, which calls them, holds for "
            f"${self.size} = {', '.join(map(str, sizes))}$."
        )
