"""Simple positive eigenvalues and positive residues, by adding one mass at a time.

Call a vector v(z) of polynomials of degree at most d *interlacing* if v_0 has d simple positive
zeros, v_0(0) > 0, and each v_i/(z v_0) has a positive residue at each of them and a residue >= 0
at 0. The proof that a step keeps this is in docs/all-n.md.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dpsym.algebra.field import Field
from dpsym.algebra.generic import (
    Element,
    Rows,
    Vector,
    apply,
    determinant,
    dot,
    multiply,
    symbols,
    transpose,
)
from dpsym.algebra.polynomial import Polynomial
from dpsym.errors import Undecided
from dpsym.proof.obligations import Equal, Obligation, Positive, Uses
from dpsym.proof.verdict import Transcript

INTERLACING = "induction on the masses, with interlacing zeros"


class Interlacing(NamedTuple):
    """The vector M_n(z) ... M_1(z) start is interlacing of degree n, for every n.

    Each M_j is `step` with its own positive values of the variables. A vector of length r needs
    r - 2 `forms`: matrices J with v(z)^t J v(-z) = 0 all along.
    """

    label: str
    start: Vector
    step: Rows
    forms: Sequence[Rows] = ()

    def check(self, field: Field, transcript: Transcript) -> None:
        if len(self.forms) != len(self.start) - 2:
            raise Undecided(f"{self.label}: the forms do not fix the vector at a new zero")
        in_step = [c for row in self._entries for entry in row for c in entry.coefficients]
        if field.variables_in(*self.start) & field.variables_in(*in_step):
            raise Undecided(f"{self.label}: the step shares a variable with the start")
        own = Transcript()
        for obligation in (*self._new_zeros(), *self._kept_forms(), *self._new_residues(field)):
            obligation.check(field, own)
        transcript.steps += [f"{self.label}:", *(f"  {step}" for step in own.steps)]
        transcript.theorems += own.theorems
        transcript.methods.append(INTERLACING)

    @property
    def _entries(self) -> list[list[Polynomial]]:
        return [[Polynomial.of(entry) for entry in row] for row in self.step]

    def _new_zeros(self) -> Iterator[Obligation]:
        step = self._entries
        constant = [[entry[0] for entry in row] for row in step]
        yield Equal(
            "A step is $M(z) = M(0) - z c e^t$, where $c$ is a column and $e$ the first unit "
            "vector",
            [[entry.right_shift(1 if j else 2) for j, entry in enumerate(row)] for row in step],
            0,
        )
        yield Positive(
            "The column $c$, the first row of $M(0)$, and the first entry of the start",
            [[-row[0][1] for row in step], constant[0], self.start[0]],
        )
        yield Positive("The rest of $M(0)$ and of the start", [constant, self.start], or_zero=True)
        yield Uses(
            "the intermediate value theorem",
            "with $u = M v$, the function $u_0/(z v_0)$ falls between its poles, and tends to "
            "$-c_0$, so $u_0$ has one simple zero after each of them",
        )

    def _kept_forms(self) -> Iterator[Obligation]:
        mirrored = [[entry.reflected() for entry in row] for row in self._entries]
        for form in self.forms:
            yield Equal(
                "The form $v(z)^t J v(-z)$ is $0$ at the start, and a step keeps it",
                [
                    dot(self.start, apply(form, self.start)),
                    multiply(transpose(self.step), form, mirrored),
                ],
                [0, form],
            )

    def _new_residues(self, field: Field) -> Iterator[Obligation]:
        # Names that no variable of the step can have, so that these values are free of it.
        zero, *positive = symbols(field, f"mu{len(field.names)}", len(self.start) + 1, 0)
        step = [[entry(zero) for entry in row] for row in self._entries]
        for when, mirrored in (("in the first step", self.start), ("in a later step", positive)):
            conditions = [step[0], *(apply(form, mirrored) for form in self.forms)]
            old = _kernel(conditions)
            yield Positive(
                rf"At a zero $\mu$ of $u_0$ {when}, $v(\mu)$ is fixed up to a factor, and "
                r"$-u_i(\mu)/v_0(\mu)$ has the sign of the new residue",
                [old[0] ** 2, [-entry * old[0] for entry in apply(step, old)[1:]]],
            )


def _kernel(rows: Rows) -> list[Element]:
    """The signed maximal minors, for a matrix with one more column than it has rows."""
    return [
        determinant([[*row[:j], *row[j + 1 :]] for row in rows]) * (-1) ** j
        for j in range(len(rows) + 1)
    ]
