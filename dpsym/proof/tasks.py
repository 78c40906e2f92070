"""Units of work. Each is plain data, so that it can be sent to another process."""

from dataclasses import dataclass
from typing import Any

import sympy

import dpsym.proof.claims  # noqa: F401
from dpsym.algebra.convert import subexpressions
from dpsym.algebra.field import Field
from dpsym.errors import Undecided
from dpsym.proof.catalogue import CLAIMS, Case, Proof
from dpsym.proof.errata import CORRECTED_AT, MISPRINTS
from dpsym.proof.identity import Identity, decide
from dpsym.proof.obligations import discharge
from dpsym.proof.outcome import Outcome, Refuted, Transcript, attempt
from dpsym.proof.typed import decide_text
from dpsym.theory.equations import equation_named

# Where a general proof does not close, these sizes are searched for a counterexample.
_SEARCHED = range(1, 4)


def _run(proof: Proof, n: int, equation: str, transcript: Transcript) -> None:
    field = Field()
    discharge(proof(Case(field, n, equation_named(equation))), field, transcript)


@dataclass(frozen=True)
class ClaimTask:
    """`n` is None for the general proof."""

    id: str
    n: int | None
    equation: str

    def __call__(self) -> Outcome:
        return attempt(self._prove)

    def _prove(self, transcript: Transcript) -> None:
        claim, n = CLAIMS[self.id], self.n
        if claim._direct and (claim._scope or (n is not None and n <= claim._largest)):
            _run(claim._direct, n or 0, self.equation, transcript)
            return
        if claim._general is None:
            raise Undecided(
                "there is no proof for all n, and the direct one is limited to n = "
                f"{claim._largest}"
            )
        try:
            _run(claim._general, 0, self.equation, transcript)
        except (Undecided, Refuted) as error:
            if claim._direct is None:
                raise
            # A step that fails is no counterexample to the claim itself.
            for size in _SEARCHED if n is None else ():
                transcript.scope = f"{claim._size}={size}"
                _run(claim._direct, size, self.equation, transcript)
            transcript.scope = None
            raise Undecided(str(error)) from None


@dataclass(frozen=True)
class MisprintTask:
    id: str
    printed: bool

    def __call__(self) -> Outcome:
        misprint = MISPRINTS[self.id]
        n = misprint.fails_at if self.printed else CORRECTED_AT
        return attempt(
            lambda log: _run(lambda case: misprint.check(case, self.printed), n, "dp", log)
        )


@dataclass(frozen=True)
class TextTask:
    text: str
    n: int | None
    equation: str

    def __call__(self) -> Outcome:
        return attempt(
            lambda log: decide_text(self.text, equation_named(self.equation), self.n, log)
        )


@dataclass(frozen=True)
class IdentityTask:
    identity: Identity

    def __call__(self) -> Outcome:
        return attempt(lambda log: decide(self.identity, log))

    def __reduce__(self) -> tuple[Any, ...]:
        """As a flat list of nodes: SymPy's own pickles recurse, and simplify again on loading."""
        places: dict[sympy.Basic, int] = {}
        nodes: list[tuple[Any, list[int] | None]] = []

        def numbered(values: list[sympy.Expr]) -> list[int]:
            for node in subexpressions(*values):
                plain = (
                    node.is_Add or node.is_Mul or node.is_Pow or isinstance(node, sympy.Function)
                )
                places[node] = len(nodes)
                nodes.append(
                    (node.func, [places[a] for a in node.args])
                    if plain and not node.is_Matrix
                    else (node, None)
                )
            return [places[value] for value in values]

        return _unpacked, (self.identity.mapped(numbered), nodes)


def _unpacked(numbered: Identity, nodes: list[tuple[Any, list[int] | None]]) -> IdentityTask:
    built: list[sympy.Basic] = []
    for head, places in nodes:
        built.append(head if places is None else head(*(built[i] for i in places), evaluate=False))
    return IdentityTask(numbered.mapped(lambda places: [built[i] for i in places]))
