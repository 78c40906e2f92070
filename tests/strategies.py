"""Random SymPy expressions."""

import sympy
from hypothesis import strategies as st

a, b, c = sympy.symbols("a b c")

polynomials = st.recursive(
    st.sampled_from([a, b, c]) | st.integers(-4, 4).map(sympy.Integer),
    lambda parts: st.builds(sympy.Add, parts, parts) | st.builds(sympy.Mul, parts, parts),
    max_leaves=7,
)
nonzero_polynomials = polynomials.filter(lambda p: sympy.expand(p) != 0)
rational_functions = st.builds(
    lambda p, q, r, s: p / q + r / s,
    polynomials,
    nonzero_polynomials,
    polynomials,
    nonzero_polynomials,
)
