"""The names that are read through other names, each by the claim that allows it."""

from collections.abc import Iterator
from typing import NamedTuple

from dpsym.algebra.convert import Bridge
from dpsym.language import tree
from dpsym.language.meaning import OutOfRange
from dpsym.language.syntax import parse
from dpsym.proof.all_n.ties import LARGEST_TIED, Comparison, tie
from dpsym.proof.verdict import Transcript
from dpsym.prover.readings import Case, Statement, read
from dpsym.theory.equations import Equation


class Definition(NamedTuple):
    """`name` equals `formula`, both in the language. Without a `claim` that is its definition."""

    name: str
    formula: str
    claim: str | None = None

    @property
    def text(self) -> str:
        return f"{self.name} = {self.formula}"

    def tie(self, equation: Equation, transcript: Transcript) -> None:
        tie(rf"{self.text} for $n \le {LARGEST_TIED}$", self._comparisons(equation), transcript)

    def _comparisons(self, equation: Equation) -> Iterator[Comparison]:
        """The functions of x are only ever read at the peakons."""
        at_peakons = (text.replace("(x)", "(x(k))").replace("(x -", "(x(k) -") for text in self[:2])
        relation = parse(" == ".join(at_peakons))
        assert isinstance(relation, tree.Relation)
        statement = Statement(relation, equation)
        for n in range(1, LARGEST_TIED + 1):
            coordinates, bridge = statement.symbolic(n), Bridge()
            for k in range(n + 2):
                try:
                    identity = read(statement, Case(n, k), coordinates).explicit()
                except OutOfRange:
                    continue
                built, described = map(bridge.to_field, (*identity.lhs, *identity.rhs))
                yield f"n = {n}, k = {k}", described, built


DEFINITIONS = {
    "Ut": Definition("Ut(k)", "U(k) + V(k-1)", "tilde-functions"),
    "Vt": Definition("Vt(k)", "V(k)", "tilde-functions"),
    "Wt": Definition("Wt(k)", "W(k)", "tilde-functions"),
    "Wexp": Definition("Wexp(k)", "W(k)", "w-expansion"),
    "D": Definition("D(k)", "Ut(k)^2/2^k", "determinant-d"),
    "Dp": Definition("Dp(k)", "Ut(k)*Ut(k-1)/2^(k-1)", "determinant-dp"),
    "Dpp": Definition("Dpp(k)", "Ut(k)*Vt(k-1)/2^(k-1)", "determinant-dpp"),
    "Pf": Definition("Pf(k)", "U(k)", "pfaffian"),
    "beta": Definition("beta(k)", "F(1,k) + 0^k"),
    "u": Definition("u(x)", "sum(m(j)*exp(-abs(x - x(j))), j, 1, n)"),
    "u_x": Definition("u_x(x)", "-sum(sign(x - x(j))*m(j)*exp(-abs(x - x(j))), j, 1, n)"),
}
