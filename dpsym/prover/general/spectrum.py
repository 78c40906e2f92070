"""Eigenvalues and residues one at a time, and their symmetric functions for any n."""

from dpsym.proof.all_n.anchored import FIRST
from dpsym.proof.all_n.ties import sum_tex
from dpsym.prover.general.quantities import Meaning, Quantities, Value, not_covered
from dpsym.prover.general.regions import Linear
from dpsym.theory.pieces import Piece
from dpsym.theory.sums import ExplicitSums, Family
from dpsym.theory.waves import characteristic_polynomial
from dpsym.theory.weights import Pair

# Larger ones would make the formulas that are written out too long.
_LARGEST_WRITTEN_OUT = 5
_HIGHEST_POWER_SUM = 12


class SpectralData:
    """`pair` is the weight of the sums that stand in for the simplest symmetric functions."""

    def __init__(self, quantities: Quantities, pair: Pair) -> None:
        self._q = quantities
        self._pair = pair
        # For each symbol of an eigenvalue or a residue, its powers of lambda and of b.
        self.singles: dict[str, tuple[int, int]] = {}

    def eigenvalue(self, index: Linear) -> Value:
        self.singles[name := f"lambda({index})"] = (1, 0)
        return self._q.symbol(name, Meaning(index, is_positive=True, chain="lambda"))

    def residue(self, index: Linear) -> Value:
        def rate() -> Value:
            return self._q.quotient(self.residue(index), self.eigenvalue(index))

        self.singles[name := f"b({index})"] = (0, 1)
        # The tie of any derivative checks the flow of the residues.
        self._q.owe_tie(Family(self._pair, 0), 1)
        return self._q.symbol(name, Meaning(index, rate, is_positive=True))

    def explicit(self) -> ExplicitSums | None:
        """The builder of the sums, in a region with just one n."""
        size = self._q.known_size
        if size is None:
            return None
        if size > _LARGEST_WRITTEN_OUT:
            raise not_covered(f"a statement that needs n = {size} as a case of its own")
        indices = [Linear(i) for i in range(1, size + 1)]
        return ExplicitSums([*map(self.eigenvalue, indices)], [*map(self.residue, indices)])

    def written_out(self, value: Value) -> Value:
        """In a region with just one n, with each sum in the eigenvalues and residues."""
        q = self._q
        data = self.explicit() if value.powers else None
        for name in value.variables:
            if data and name in q.sums and q.sums[name].anchor == FIRST:
                explicit = Piece(*q.sums[name][:3]).explicit(data, q.field)
                value = q.field.substitute(value, q.field.symbol(name), explicit)
        return value

    def _whole(self, power: int, order: int = 0) -> Value:
        low, high, rate = (
            sum_tex(Family(self._pair, a), "n", r) for a, r in ((0, 0), (1, 0), (0, 1))
        )
        self._q.debts.explain(
            rf"A sum of index $n$ has one term, so $\sum 1/\lambda_i = {rate} / {low}$ and "
            rf"$\prod \lambda_i = {high} / {low}$."
        )
        return self._q.sum(Family(self._pair, power), self._q.region.size, order)

    def product_of_eigenvalues(self) -> Value:
        return self._q.quotient(self._whole(1), self._whole(0))

    def elementary(self, p: Linear) -> Value:
        """The elementary symmetric function of this degree in the 1/lambda_i, for p >= 0."""
        q, data = self._q, self.explicit()
        beyond = p - q.region.size
        if data and not p.terms:
            polynomial = characteristic_polynomial(data.eigenvalues)
            return q.field.convert((-1) ** p.constant * polynomial[p.constant])
        if not beyond.terms and beyond.constant >= 0:
            return q.field.zero if beyond.constant else self.product_of_eigenvalues() ** -1
        if p in (Linear(0), Linear(1)):
            return q.quotient(self._whole(0, p.constant), self._whole(0))
        return q.symbol(f"M({p})", Meaning(p, lowest=0))

    def characteristic(self, z: Value) -> Value:
        """The product of 1 - z/lambda_i."""
        q, data = self._q, self.explicit()
        if data:
            return q.field.convert(characteristic_polynomial(data.eigenvalues, z))
        if z.is_zero:
            return q.field.one
        eigenvalues = (name for name in z.variables if self.singles.get(name) == (1, 0))
        if any((z - q.field.symbol(name)).is_zero for name in eigenvalues):
            return q.field.zero

        def rate() -> Value:
            if not q.ddt(z).is_zero:
                raise not_covered("the derivative of A at a moving point")
            return q.field.zero

        return q.function_of("A(n, {})", z, Meaning(rate=rate, is_real=q.is_real(z)))

    def power_sum(self, a: int, p: int) -> Value:
        """The sum of lambda_i^a b_i^p over all i."""
        q = self._q
        if p == 1:
            return q.sum(Family(self._pair, a), Linear(1))
        if p == 0 and -_HIGHEST_POWER_SUM <= a < 0:
            return self._by_newton(-a)
        meaning = Meaning(rate=lambda: p * self.power_sum(a - 1, p), is_positive=True)
        return q.symbol(
            f"sum(lambda(j)^({a})*b(j)^({p}), j, 1, n)",
            meaning if p else meaning._replace(rate=None),
        )

    def _by_newton(self, degree: int) -> Value:
        sums: list[Value] = []
        for i in range(1, degree + 1):
            others = [*reversed(sums), i]
            terms = (
                (-1) ** j * self.elementary(Linear(j + 1)) * other for j, other in enumerate(others)
            )
            sums.append(self._q.field.total(terms))
        return sums[-1]
