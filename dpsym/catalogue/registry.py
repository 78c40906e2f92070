"""What a claim is, how one is registered, and how one is proved in this process."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from dpsym.proof.claim import Proof, Proofs
from dpsym.proof.deduction import Deduction, Goal
from dpsym.proof.obligations import By
from dpsym.proof.verdict import Outcome, Transcript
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
    assumes: tuple[str, ...] = (),
    largest: int = 0,
    tied_up_to: int = 3,
    general: Proof | None = None,
    equations: Iterable[Equation] = (DP,),
    size: str = "n",
    scope: str | None = None,
) -> Callable[[Proof], Proof]:
    """Register the decorated proof. `statement` is TeX, and `assumes` lists its hypotheses.

    With `largest`, it proves one size up to that. With `scope`, it proves that fixed scope.
    With neither, it holds for every n. `general` covers every n beyond `largest`, and is checked
    against the decorated proof at the sizes up to `tied_up_to`.
    """

    def register(proof: Proof) -> Proof:
        direct, for_all = (proof, general) if largest or scope else (None, proof)
        names = tuple(equation.name for equation in equations)
        CLAIMS[identifier] = Claim(identifier, reference, title, statement, bool(for_all), names)
        PROOFS[identifier] = Proofs(
            direct, for_all, largest, min(largest, tied_up_to), size, scope, names, assumes
        )
        return proof

    return register


def prove_here(names: Iterable[str], n: int | None, equation: Equation = DP) -> list[Outcome]:
    """Prove these claims and all that they use, at size n or for every n, with no workers."""
    deduction = Deduction(PROOFS)
    return deduction.prove([deduction.goal(name, n, equation.name) for name in names])


def rest_on(uses: Sequence[By], equation: Equation, n: int | None, transcript: Transcript) -> None:
    """Let the proof of a typed statement use these claims, or raise `Undecided`."""
    Deduction(PROOFS).support(Goal("identity", n, equation.name), uses, transcript)
