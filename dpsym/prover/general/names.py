"""The names that are read through other names, each by the claim that allows it."""

from collections.abc import Iterator
from typing import NamedTuple

from dpsym.algebra.convert import Bridge
from dpsym.language import tree
from dpsym.language.meaning import OutOfRange
from dpsym.language.syntax import parse
from dpsym.proof.all_n.ties import LARGEST_TIED, Comparison, tie
from dpsym.proof.verdict import Transcript
from dpsym.prover.from_text.readings import Case, Statement, read
from dpsym.theory.equations import Equation


class Definition(NamedTuple):
    """`name` equals `formula`, both in the language. Without a `claim` that is its definition."""

    name: str
    formula: str
    tex: str
    claim: str | None = None

    def tie(self, equation: Equation, transcript: Transcript) -> None:
        tie(rf"${self.tex}$ for $n \le {LARGEST_TIED}$", self._comparisons(equation), transcript)

    def _comparisons(self, equation: Equation) -> Iterator[Comparison]:
        """The functions of x are only ever read at the peakons."""
        at_peakons = (
            text.replace("(x)", "(x(k))").replace("(x -", "(x(k) -")
            for text in (self.name, self.formula)
        )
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


_U, _V, _W = (rf"\widetilde{{{letter}}}" for letter in "UVW")
_PEAK = "m(j)*exp(-abs(x - x(j)))"
DEFINITIONS = {
    definition.name.partition("(")[0]: definition
    for definition in (
        Definition("Ut(k)", "U(k) + V(k-1)", f"{_U}_k = U_k + V_{{k-1}}", "tilde-functions"),
        Definition("Vt(k)", "V(k)", f"{_V}_k = V_k", "tilde-functions"),
        Definition("Wt(k)", "W(k)", f"{_W}_k = W_k", "tilde-functions"),
        Definition("Wexp(k)", "W(k)", r"\text{(2.46)} = W_k", "w-expansion"),
        Definition("D(k)", "Ut(k)^2/2^k", f"D_k = {_U}_k^2 / 2^k", "determinant-d"),
        Definition(
            "Dp(k)",
            "Ut(k)*Ut(k-1)/2^(k-1)",
            f"D'_k = {_U}_k {_U}_{{k-1}} / 2^{{k-1}}",
            "determinant-dp",
        ),
        Definition(
            "Dpp(k)",
            "Ut(k)*Vt(k-1)/2^(k-1)",
            f"D''_k = {_U}_k {_V}_{{k-1}} / 2^{{k-1}}",
            "determinant-dpp",
        ),
        Definition("Pf(k)", "U(k)", r"\mathrm{Pf}_k = U_k", "pfaffian"),
        Definition("beta(k)", "F(1,k) + 0^k", r"\beta_k = F^{[k]}_1 + 0^k"),
        Definition("u(x)", f"sum({_PEAK}, j, 1, n)", r"u = \sum_j m_j e^{-|x - x_j|}"),
        Definition(
            "u_x(x)",
            f"-sum(sign(x - x(j))*{_PEAK}, j, 1, n)",
            r"u_x = -\sum_j \mathrm{sgn}(x - x_j) m_j e^{-|x - x_j|}",
        ),
    )
}
