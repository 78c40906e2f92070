"""Trying a typed statement at exact points, for a counterexample or a witness of its meaning."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import sympy

from dpsym.algebra.allowance import AllowanceExceeded, allowance, spend
from dpsym.errors import Undecided
from dpsym.language import tree
from dpsym.language.builders import systems_in
from dpsym.language.calculus import NoValue
from dpsym.language.meaning import OutOfRange, Vanishes
from dpsym.language.points import ELAPSED, Point
from dpsym.proof.elementary.decision import Identity, Trial, ZeroDenominator
from dpsym.proof.verdict import Refuted, Transcript
from dpsym.prover.from_text.readings import Case, Reading, Statement, read

# Points of the coordinates, and at each of them values of the other variables, such as z.
_ATTEMPTS, _TRIALS = 3, 3
_WIDE_TRIALS = 40
_NO_POINT = "no point was found where both sides are defined"
_ALWAYS_ZERO = "a denominator is zero at every point that was tried"
# The term products in a step, and the seconds, for showing that it is identically zero.
_ALLOWANCE_FOR_ZERO = 100_000, 3


class _AlwaysZero(Exception):
    """At each point of a case, some denominator was zero."""


class Witness(NamedTuple):
    """The statement has a meaning in a case. `may_be_vacuous` if 0 == 0 was all that was seen."""

    may_be_vacuous: bool


class Search:
    """The cases of one statement share their points, and all that is computed at them."""

    def __init__(self, statement: Statement, transcript: Transcript) -> None:
        self._statement = statement
        self._transcript = transcript
        self._order = max(map(tree.derivative_order, statement.trees))
        self._points: dict[tuple[int, int], Point] = {}
        self.symbolic = cache(statement.symbolic)
        self._why_not: Exception = Undecided(_NO_POINT)
        self._is_brief = True
        self.has_meaning = False

    def require_meaning(self) -> None:
        """Raise the reason why the last case had no meaning, if none has had one."""
        if not self.has_meaning:
            raise self._why_not

    def over(
        self, cases: Iterable[Case], points: int = 1, symbolic: bool = True
    ) -> dict[Case, Witness]:
        """The cases that have a meaning. Raises `Refuted`, with its case as the scope.

        Where the points tell nothing, `symbolic` has the statement written out to find why.
        With no points, it is always written out, and searched more widely.
        """
        found = {}
        for case in cases:
            try:
                witness = self._witness(case, points, symbolic)
            except (OutOfRange, ZeroDenominator) as error:
                self._why_not, witness = error, None
            except Refuted:
                self._transcript.scope = case.scope
                raise
            if witness is not None:
                found[case], self.has_meaning = witness, True
        return found

    def _witness(self, case: Case, points: int, symbolic: bool) -> Witness | None:
        if not points:
            return self._written_out(case, _WIDE_TRIALS)
        try:
            witness = self._at_points(case, points)
        except _AlwaysZero:
            return self._written_out_briefly(case) if symbolic and self._is_brief else None
        return self._written_out(case, _TRIALS) if witness is None and symbolic else witness

    def _written_out_briefly(self, case: Case) -> Witness | None:
        """Leaving a case out needs no proof, since the scope then says so."""
        try:
            with allowance(*_ALLOWANCE_FOR_ZERO):
                return self._written_out(case, _TRIALS)
        except AllowanceExceeded:
            spend(0)  # It may have been the caller's time that ran out.
            self._why_not, self._is_brief = Undecided(_ALWAYS_ZERO), False
            return None

    def _at_points(self, case: Case, wanted: int) -> Witness | None:
        witnesses, zeros = [], 0
        for attempt in range(_ATTEMPTS):
            try:
                witnesses.append(self._at_point(case, self._point(case.n, attempt)))
            except (Vanishes, NoValue, ZeroDenominator):
                zeros += 1
            except Undecided:
                self._why_not = Undecided(_NO_POINT)
            if len(witnesses) == wanted:
                break
        if zeros == _ATTEMPTS:
            raise _AlwaysZero
        return witnesses[-1] if witnesses else None

    def _point(self, n: int, attempt: int) -> Point:
        if (n, attempt) not in self._points:
            kind, equation = self._statement.kind, self._statement.equation
            self._points[n, attempt] = Point(kind, n, equation, self._order, attempt)
        return self._points[n, attempt]

    def _at_point(self, case: Case, point: Point) -> Witness:
        identity, reader = reading = read(self._statement, case, point)
        now = {ELAPSED: sympy.S.Zero}
        identity = identity._replace(divisors=()).mapped(
            lambda values: reader.calculus.substituted(values, now)
        )
        try:
            return _tried(identity._replace(divisors=reader.calculus.divisors), reading)
        except Refuted as error:
            if systems_in(self._statement.trees):
                error.counterexample["point"] = point.description() | error.counterexample["point"]
            raise

    def _written_out(self, case: Case, trials: int) -> Witness:
        reading = read(self._statement, case, self.symbolic(case.n))
        return _tried(reading.explicit(), reading, trials)


def _tried(identity: Identity, reading: Reading, trials: int = _TRIALS) -> Witness:
    Trial(identity).search(trials)
    return Witness(reading.reader.met_zero and identity.is_vacuous())
