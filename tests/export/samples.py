"""Results and statements that several tests print."""

from functools import cache

import dpsym
from dpsym.language.builders import BUILDERS

_LONG = " + ".join(f"U({k})*V({k})" for k in range(12))
STATEMENTS = [
    *(
        f"ddt({name}{'(' + ', '.join('k1'[: len(b.ranges)]) + ')' if b.ranges else ''})^2 >= 0"
        for name, b in BUILDERS.items()
    ),
    "coeff(A*B, z, k+1) < diff(U(2), lambda1) + subs(A/B, z, 2)^2 + b_1(0)",
    "U(k) == sum over |I| = k of b_I*product over i < j in I of (lambda_i - lambda_j)",
    "det(Matrix([[1, z], [x, abs(y)]])) <= sign(x)*sqrt(pi)*u(x1)",
    f"({_LONG})/({_LONG})^2 == sqrt({_LONG}) - abs({_LONG})",
    f"{'*'.join(['W(k+1)'] * 30)} == {10**200}/3",
]


@cache
def every_result():
    """The whole catalogue for every n, and typed statements with each verdict."""
    return [
        *dpsym.verify(all_n=True),
        dpsym.prove("sum(m(j), j, 1, n) == sum(1/lambda(j), j, 1, n)", all_n=True),
        dpsym.prove("U(1)^2 == U(2)", n=2),
    ]
