"""`prove`: the user's own statements."""

import math
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import replace
from os import PathLike
from time import perf_counter

import sympy

from dpsym import limits
from dpsym.algebra.allowance import AllowanceExceeded, allowance
from dpsym.errors import InputError, LimitError, Undecided
from dpsym.proof.verdict import Outcome, stopped
from dpsym.prover.certification import Certification
from dpsym.prover.from_sympy.statements import IdentityTask, identities_of
from dpsym.prover.from_text.statements import TextTask, statement_of
from dpsym.prover.results import Result, result_of
from dpsym.running.runner import TIME_LIMIT, Settings, run
from dpsym.theory.equations import equation_named


def prove(
    lhs: object,
    rhs: object = None,
    *,
    assuming: object = (),
    n: int | None = None,
    all_n: bool = False,
    equation: str = "dp",
    timeout: float | None = None,
    memory: float | None = None,
    executor: Executor | None = None,
    certificate: str | PathLike[str] | None = None,
    coq: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Result:
    """Prove or refute lhs = rhs, for SymPy expressions or matrices.

    A single argument may be an equation, an inequality, a pair of sides, an expression that should
    be zero, or a list of those that should all hold. `assuming` lists strict inequalities, such as
    `Peakons.ordering`. Text is read in the expression language instead, for `n` peakons (3 by
    default) or for `all_n`, and its hypotheses may be text too.

    `certificate` names a directory for the proof as a Coq project, and `coq` has Coq check it.
    Both are for text, and imply `all_n`. `progress` is called with the steps done and their total.

    >>> x, y = sympy.symbols("x y", real=True)
    >>> prove((x + y) ** 2, x**2 + y**2).verdict
    'refuted'
    >>> prove(x**3 < y**3, assuming=[x < y]).assumptions
    ['x is real', 'y is real', 'x < y']
    >>> prove("ddt(V(1)) == U(1)", all_n=True).verdict
    'proved'
    """
    settings = Settings(timeout, 1, memory, executor, progress)
    chosen, hypotheses = equation_named(equation), _listed(assuming)
    if isinstance(lhs, str) and (rhs is None or isinstance(rhs, str)):
        text = lhs if rhs is None else f"{lhs} == {rhs}"
        statement_of(text, chosen, hypotheses)
        certification = Certification(certificate, coq, n, settings)
        size = limits.chosen_size(n, all_n or certification.wanted, limits.SYMBOLIC_SIZE)
        (outcome,) = run([TextTask(text, size, chosen.name, hypotheses)], settings)
        return certification.of_statements([typed_result(text, size, outcome)], {1: text})[0]
    if n is not None or all_n:
        raise InputError("n and all_n are for an identity given as text")
    if coq or certificate is not None:
        raise InputError("certificate and coq are for an identity given as text")
    try:
        return _prove_sympy(lhs, rhs, hypotheses, settings)
    except RecursionError:
        raise LimitError("the expression is nested too deeply") from None


def typed_result(text: str, n: int | None, outcome: Outcome) -> Result:
    scope = "all n" if n is None else f"n={n}"
    return result_of("identity", " ".join(text.split()), scope, outcome)


def _listed(assuming: object) -> tuple[object, ...]:
    """Without those that SymPy has already found true."""
    if isinstance(assuming, sympy.Basic) and type(assuming) is sympy.And:
        return _listed(assuming.args)
    if isinstance(assuming, Iterable) and not isinstance(assuming, str | bytes | sympy.Expr):
        return tuple(hypothesis for part in assuming for hypothesis in _listed(part))
    return () if any(assuming is empty for empty in (None, True, sympy.true)) else (assuming,)


def _prove_sympy(
    lhs: object, rhs: object, hypotheses: tuple[object, ...], settings: Settings
) -> Result:
    scope = "all values of the symbols" + " that meet the hypotheses" * bool(hypotheses)
    start, timeout = perf_counter(), settings.timeout or math.inf
    try:
        with allowance(math.inf, timeout):
            identities = identities_of(lhs, rhs, hypotheses)
    except (Undecided, AllowanceExceeded) as error:
        outcome = stopped(str(error) or TIME_LIMIT, perf_counter() - start)
        return result_of("identity", "lhs == rhs", scope, outcome)
    if settings.timeout is not None:
        settings = replace(settings, timeout=max(timeout - (perf_counter() - start), 1e-9))
    (outcome,) = run([IdentityTask(identities)], settings)
    relations = dict.fromkeys(identity.relation for identity in identities)
    reference = ", ".join(f"lhs {relation} rhs" for relation in relations)
    return result_of("identity", reference, scope, outcome)
