"""The one private part of SymPy in use must keep doing what its public constructor does."""

import pytest
import sympy

from dpsym.export.arrange import as_written

x, y = sympy.symbols("x y")
p, q = sympy.symbols("p q", commutative=False)


@pytest.mark.parametrize("factors", [(), (y,), (y, sympy.S(2), x, y), (x, q, p)])
def test_a_product_as_written(factors):
    public = sympy.Mul(*factors, evaluate=False)
    found = as_written(factors, public.is_commutative)
    assert (found, found.is_commutative) == (public, public.is_commutative)
    assert len(factors) < 2 or found.args == factors
