"""What a claim is, and how one is registered."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from dpsym.proof.claim import Proof, Proofs
from dpsym.theory.equations import DP, Equation


@dataclass(frozen=True)
class Claim:
    """A statement of the catalogue. `all_n` says whether it has a proof for every size."""

    id: str
    reference: str
    title: str
    statement: str = field(repr=False)
    all_n: bool
    equations: tuple[str, ...]


CLAIMS: dict[str, Claim] = {}
PROOFS: dict[str, Proofs] = {}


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
        CLAIMS[identifier] = Claim(identifier, reference, title, statement, bool(for_all), names)
        PROOFS[identifier] = Proofs(direct, for_all, largest, size, scope)
        return proof

    return register
