"""Positions, masses and constants of motion for any n, through the closed forms."""

from flint import fmpq

from dpsym.catalogue.assumptions import SPECTRAL_DATA
from dpsym.language import tree
from dpsym.language.builders import coordinates_for
from dpsym.language.coordinates import PEAKON
from dpsym.proof.obligations import By
from dpsym.prover.general.functions import log, power
from dpsym.prover.general.quantities import Meaning, Quantities, Value
from dpsym.prover.general.regions import Linear
from dpsym.theory.equations import DP, Equation, Site

_POSITIONS = "x"
_SOLVED = By(
    "peakon-ode", "the closed forms are ordered peakons of positive mass, and solve the ODEs"
)
_ONTO = By("peakon-round-trip", "all ordered peakons of positive mass are given by closed forms")
_SPECTRUM = By(
    "spectral-round-trip",
    r"$A(z)$ is the product of $1 - z/\lambda_i$, so $M_p$ is elementary in the $1/\lambda_i$",
)
_EXPANDED = By("wave-expansion", "the sums over subsets $M_p$ are the coefficients of $A$")
_CONSERVED = By(
    "constants-of-motion",
    r"$A(z)$ does not change with time. So it may be written as a product of $1 - z/\lambda_i$, "
    "for an identity that is rational in its coefficients",
)


def with_spectral_data(use: By, statement: tree.Node) -> By:
    """Free peakons need no assumptions on spectral data, for they have their own."""
    if coordinates_for([statement]) != PEAKON or use in (_ONTO, _CONSERVED, _EXPANDED):
        return use
    return use._replace(given=SPECTRAL_DATA, since="these are the spectral data of pure peakons")


def _is_rational_in_constants(statement: tree.Node) -> bool:
    """An equation in A and M(p) alone, which cannot depend on their signs."""

    def fits(node: tree.Node) -> bool:
        match node:
            case tree.Builder(name):
                return name in ("A", "M")
            case tree.Relation(_, operator, _):
                return operator == "=="
            case tree.Power(_, exponent):
                return not any(
                    isinstance(part, tree.Inverse | tree.Power) for part in exponent.walk()
                )
        return not isinstance(node, tree.Call)

    return all(map(fits, statement.walk()))


class ClosedForms:
    """A statement that names no spectral data speaks of any pure peakons, so it needs more."""

    def __init__(self, quantities: Quantities, equation: Equation, statement: tree.Node) -> None:
        self._q = quantities
        self._equation = equation
        self._are_free = coordinates_for([statement]) == PEAKON
        self._is_about_constants = _is_rational_in_constants(statement)

    def _use(self, *claims: By) -> None:
        for claim in [*[_ONTO] * self._are_free, _SOLVED, *claims]:
            self._q.debts.use(claim)

    def use_spectrum(self) -> None:
        """Allow A and M(p) to be read through the eigenvalues."""
        if self._is_about_constants:
            self._q.debts.use(_CONSERVED)
        else:
            self._use(_SPECTRUM, *[_EXPANDED] * (self._equation is DP))

    def _site(self, index: Linear) -> Site:
        self._use()
        self._q.debts.explain("Write the $k$th peakon as the closed form of index $n + 1 - k$.")
        return self._equation.closed_form(self._q.sums_from(self._q.region.size + 1 - index), 0)

    def exp_x(self, index: Linear) -> Value:
        position = self._q.field.convert(self._site(index).position)
        return power(self._q, position, fmpq(1, self._equation.power))

    def m(self, index: Linear) -> Value:
        return self._q.quotient(self._site(index).weight, self.exp_x(index))

    def x(self, index: Linear) -> Value:
        """A symbol until `written_out`, so that the order of the peakons can be read off."""
        exp_x = self.exp_x(index)
        meaning = Meaning(
            index, lambda: self._q.ddt(exp_x) / exp_x, chain=_POSITIONS, exponential=lambda: exp_x
        )
        return self._q.symbol(f"x({index})", meaning)

    def written_out(self, value: Value) -> Value:
        """With each position as a logarithm."""
        q = self._q
        for name in value.variables:
            if q.meanings[name].chain == _POSITIONS:
                logarithm = log(q, self.exp_x(q.meanings[name].place))
                value = q.field.substitute(value, q.field.symbol(name), logarithm)
        return value
