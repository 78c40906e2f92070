"""`prove`: the user's own statements."""

from concurrent.futures import Executor
from typing import Any

import sympy

from dpsym import limits
from dpsym.errors import InputError, LimitError
from dpsym.prover.results import Result, result_of
from dpsym.prover.sympy_statements import IdentityTask, identity_of
from dpsym.prover.text_statements import TextTask, sides_of
from dpsym.running.runner import Settings, run
from dpsym.theory.equations import equation_named


def prove(
    lhs: Any,
    rhs: Any = None,
    *,
    assuming: Any = (),
    n: int | None = None,
    all_n: bool = False,
    equation: str = "dp",
    timeout: float | None = None,
    memory: float | None = None,
    executor: Executor | None = None,
) -> Result:
    """Prove or refute lhs = rhs, for SymPy expressions or matrices.

    `assuming` lists strict inequalities, such as `Peakons.ordering`. Text is read in the
    expression language instead, for `n` peakons (3 by default) or for `all_n`.

    >>> a, b = sympy.symbols("a b")
    >>> prove((a + b) ** 2, a**2 + b**2).verdict
    'refuted'
    >>> prove("ddt(V(1)) == U(1)", all_n=True).verdict
    'proved'
    """
    settings = Settings(timeout, 1, memory, executor)
    if isinstance(lhs, str) and (rhs is None or isinstance(rhs, str)):
        text = lhs if rhs is None else f"{lhs} == {rhs}"
        size = limits.chosen_size(n, all_n, limits.SYMBOLIC_SIZE)
        sides_of(text)
        (outcome,) = run([TextTask(text, size, equation_named(equation).name)], settings)
        return result_of(
            "identity", " ".join(text.split()), "all n" if size is None else f"n={size}", outcome
        )
    if n is not None or all_n:
        raise InputError("n and all_n are for an identity given as text")
    if rhs is None and isinstance(lhs, sympy.Equality):
        lhs, rhs = lhs.args
    try:
        identity = identity_of(lhs, rhs, assuming)
        (outcome,) = run([IdentityTask(identity)], settings)
    except RecursionError:
        raise LimitError("the expression is nested too deeply") from None
    scope = "all values of the symbols" + " that meet the hypotheses" * bool(identity.hypotheses)
    return result_of("identity", "lhs == rhs", scope, outcome)
