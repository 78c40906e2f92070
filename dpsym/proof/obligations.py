"""The elementary things that a claim can ask of the exact engine."""

import operator
import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from flint import fmpq

from dpsym.algebra.convert import SYMBOLIC
from dpsym.algebra.field import Field, RationalFunction
from dpsym.algebra.generic import Element
from dpsym.algebra.names import name_key
from dpsym.algebra.polynomial import Polynomial
from dpsym.errors import Undecided
from dpsym.proof.verdict import Refuted, Transcript
from dpsym.theory.equations import Equation

EXACT = "exact rational-function arithmetic"
IN_WORDS = "reasoning in words (marked in the steps)"


class Obligation(Protocol):
    @property
    def label(self) -> str: ...

    def check(self, field: Field, transcript: Transcript) -> None:
        """Return if the obligation holds, and otherwise raise `Refuted` or `Undecided`."""


def discharge(obligations: Iterable[Obligation], field: Field, transcript: Transcript) -> None:
    for obligation in obligations:
        obligation.check(field, transcript)
    if not transcript.methods and isinstance(transcript, Conditional) and transcript.owed:
        transcript.methods.append("deduction from other claims")
    if not transcript.methods:
        raise Undecided("there is nothing to check at this size")


def scalar_pairs(lhs: Any, rhs: Any, place: str = "") -> Iterator[tuple[str, Element, Element]]:
    """Matching scalars of nested lists and polynomials. A 0 stands for zeros of any shape."""
    if isinstance(lhs, list | tuple):
        others = [0] * len(lhs) if isinstance(rhs, int) and rhs == 0 else rhs
        for i, (a, b) in enumerate(zip(lhs, others, strict=True), 1):
            yield from scalar_pairs(a, b, f"{place}, entry {i}")
    else:
        yield place, lhs, rhs


def _points(names: list[str]) -> Iterator[dict[str, Any]]:
    """Small points first. Positions and eigenvalues increase; those of a string are in (-1, 1)."""
    generator = random.Random(0)
    for trial in range(200):
        point, reached = {}, dict.fromkeys(("lambda", "X", "x", "y"), 0)
        for name in sorted(names, key=name_key):
            stem, step = (
                name.split("_")[0],
                generator.randint(1, 1 + min(trial, 2) + (trial > 30) * trial**2),
            )
            if stem in reached:
                step = reached[stem] = reached[stem] + step
            point[name] = 1 - fmpq(2, step + 1) if stem in ("y", "s") else fmpq(step)
        yield point


def _refute(
    label: str, lhs: RationalFunction, rhs: RationalFunction, fails: Callable[[Any, Any], bool]
) -> None:
    for point in _points(list({*lhs.variables, *rhs.variables})):
        try:
            left, right = lhs.at(point), rhs.at(point)
        except ZeroDivisionError:
            continue
        if fails(left, right):
            shown = {name.replace("X_", "exp_x_"): str(value) for name, value in point.items()}
            raise Refuted(f"{label} fails", {"point": shown, "lhs": str(left), "rhs": str(right)})
    raise Undecided(f"{label}: neither a certificate nor a counterexample was found")


class Equal(NamedTuple):
    """Two scalars, polynomials in z, vectors or matrices are equal."""

    label: str
    lhs: Any
    rhs: Any

    def check(self, field: Field, transcript: Transcript) -> None:
        for place, left, right in scalar_pairs(self.lhs, self.rhs):
            difference = Polynomial.of(left) - Polynomial.of(right)
            if not all(field.convert(c).is_zero for c in difference.coefficients):
                a, b = (field.convert(Polynomial.of(s)(field.symbol("z"))) for s in (left, right))
                _refute(self.label + place, a, b, fails=operator.ne)
        transcript.methods.append(EXACT)
        transcript.steps.append(f"{self.label}: exact.")


class Tied(Equal):
    """The description that a general proof works with equals what the builders give."""

    def check(self, field: Field, transcript: Transcript) -> None:
        Equal(f"Tie to the builders: {self.label}", self.lhs, self.rhs).check(field, transcript)


def certified_sign(function: RationalFunction) -> int | None:
    """The sign for all positive values of the variables, if each factor's coefficients show it."""
    if not all(SYMBOLIC.symbol(name).is_positive for name in function.variables):
        return None
    if any(min(factor.poly.coeffs()) < 0 for factor in function.powers):
        function = function.factored()
    # Every factor has a positive leading coefficient.
    if any(min(factor.poly.coeffs()) < 0 for factor in function.powers):
        return None
    return int(function.coefficient > 0) - int(function.coefficient < 0)


class Positive(NamedTuple):
    """Each value is positive, or with `or_zero` nonnegative, when all variables are positive."""

    label: str
    values: Any
    or_zero: bool = False

    def check(self, field: Field, transcript: Transcript) -> None:
        for place, value, _ in scalar_pairs(self.values, 0):
            if certified_sign(field.convert(value)) not in (1, 0 if self.or_zero else 1):
                _refute(
                    self.label + place,
                    field.convert(value),
                    field.zero,
                    fails=lambda a, _: a < 0 or (a == 0 and not self.or_zero),
                )
        transcript.methods.append("positive coefficients in positive variables")
        transcript.steps.append(f"{self.label}: every coefficient is positive.")


class NonZero(NamedTuple):
    """No value vanishes identically."""

    label: str
    values: Any

    def check(self, field: Field, transcript: Transcript) -> None:
        for place, value, _ in scalar_pairs(self.values, 0):
            if field.convert(value).is_zero:
                _refute(self.label + place, field.zero, field.zero, fails=operator.eq)
        transcript.methods.append(EXACT)
        transcript.steps.append(f"{self.label}: not identically zero.")


class Uses(NamedTuple):
    """A step that is not computed: a classical theorem by name, or with None a short inference."""

    theorem: str | None
    label: str

    @property
    def step(self) -> str:
        return f"By {self.theorem}: {self.label}." if self.theorem else f"In words: {self.label}."

    def check(self, field: Field, transcript: Transcript) -> None:
        transcript.theorems.append(self.theorem or IN_WORDS)
        transcript.steps += [] if self.step in transcript.steps else [self.step]


class Notation(NamedTuple):
    """A sentence that gives names to things, and asserts nothing."""

    label: str

    @property
    def step(self) -> str:
        return f"{self.label}."

    def check(self, field: Field, transcript: Transcript) -> None:
        transcript.steps.append(self.step)


BY_INDUCTION = Uses("induction on the number of peakons", "that step gives every $n$")
TERM_BY_TERM = Uses(None, "These terms are generic, so the same holds for any number of them")


class By(NamedTuple):
    """Another claim, which the checker proves too. `label` says what it gives here.

    It is taken for the equation and the size at hand, unless others are named. `given` lists those
    of its assumptions that hold here, and `since` says why; the rest become the result's own.
    """

    claim: str
    label: str
    equation: Equation | None = None
    given: tuple[str, ...] = ()
    since: str = ""
    n: int | None = None

    @property
    def step(self) -> str:
        reason = f" Its assumptions hold, since {self.since}." if self.since else ""
        return f"By the claim {self.claim}: {self.label}.{reason}"

    def check(self, field: Field, transcript: Transcript) -> None:
        if not isinstance(transcript, Conditional):
            raise Undecided(f"the claim {self.claim} is used where nothing would prove it")
        if self.given and not self.since:
            raise Undecided(f"no step says why the assumptions of the claim {self.claim} hold")
        transcript.owed.append(self)
        transcript.steps.append(self.step)


@dataclass
class Conditional(Transcript):
    """The transcript of a proof that stands only once the claims in `owed` are proved."""

    owed: list[By] = field(default_factory=list)
