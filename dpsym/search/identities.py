"""The obligation for any rational identity in the sums: search for a certificate, then check it."""

from collections.abc import Mapping
from typing import NamedTuple

from dpsym.algebra.field import Field, RationalFunction
from dpsym.algebra.generic import Element
from dpsym.errors import Undecided
from dpsym.proof.all_n.anchored import FIRST, LAST, AnchoredSum, Goal
from dpsym.proof.all_n.certificates import Certificate, accept, goals_in
from dpsym.proof.all_n.ties import tie_sums
from dpsym.proof.obligations import EXACT
from dpsym.proof.verdict import Transcript
from dpsym.search.elimination import NoCertificate, find_certificate
from dpsym.theory.pieces import NamedSums


def prove_vanishing(
    label: str, value: RationalFunction, sums: Mapping[str, AnchoredSum], transcript: Transcript
) -> None:
    """Prove that the value is zero wherever its denominator is not, or raise `Undecided`."""
    if value.is_zero:
        transcript.methods.append(EXACT)
        transcript.steps.append(f"{label}: the two sides expand to the same.")
        return
    failure: Undecided = NoCertificate()
    for goal in goals_in(value, sums):
        try:
            certificate = find_certificate(goal)
        except Undecided as error:
            failure = error if isinstance(failure, NoCertificate) else failure
        else:
            accept(label, goal, certificate, transcript)
            return
    raise type(failure)(f"{label}: {failure}")


class SumsEqual(NamedTuple):
    """Two rational functions of named sums, their derivatives and free symbols are equal.

    This holds for all n and all k at which no denominator is zero. If `named` has a size, its
    indices must count from k = n.
    """

    label: str
    lhs: Element
    rhs: Element
    named: NamedSums

    def check(self, field: Field, transcript: Transcript) -> None:
        sums = self._sums()
        tie_sums(((each.family, each.order) for each in sums.values()), transcript)
        prove_vanishing(self.label, field.convert(self.lhs - self.rhs), sums, transcript)

    def certificate(self, field: Field) -> Certificate:
        """For the whole numerator of lhs - rhs."""
        sums, numerator = self._sums(), field.convert(self.lhs - self.rhs).numerator()
        return find_certificate(
            Goal(tuple(sums.get(name, name) for name in field.names), numerator)
        )

    def _sums(self) -> dict[str, AnchoredSum]:
        named = self.named
        anchors = {(True, None): "k", (False, None): FIRST, (True, 0): LAST}
        if named.name_quadratics or (named.relative, named.n) not in anchors:
            raise Undecided(f"{self.label}: the sums must be linear ones, for any n")
        return {
            piece.name: AnchoredSum(
                piece.family, piece.index, piece.order, anchors[named.relative, named.n]
            )
            for piece in named.pieces.values()
        }
