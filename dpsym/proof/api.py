"""`verify`, `prove` and `errata`."""

import difflib
import re
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from typing import Any, NamedTuple

import sympy

from dpsym import limits
from dpsym.algebra.convert import inserted, subexpressions
from dpsym.algebra.numbers import exact
from dpsym.errors import InputError, LimitError
from dpsym.proof.catalogue import CLAIMS, Claim
from dpsym.proof.errata import MISPRINTS
from dpsym.proof.identity import Identity
from dpsym.proof.result import Result, Results, result_of
from dpsym.proof.runner import Settings, run
from dpsym.proof.tasks import ClaimTask, IdentityTask, MisprintTask, TextTask
from dpsym.proof.typed import sides_of
from dpsym.theory.equations import DP, equation_named

_NUMBERED = re.compile(
    r"(?:(th|lem|cor|prop|rem|def|ex|sec|eq)[a-z]*\.?[ -]*)?(\()?([1-4ab]\.[0-9]+)\)?"
)


def claims() -> list[Claim]:
    """The catalogue, in the order of the paper."""
    return list(CLAIMS.values())


def _printed_numbers(text: str) -> list[tuple[str, str]]:
    return [
        (kind or ("eq" if bracket else ""), number)
        for kind, bracket, number in _NUMBERED.findall(text.lower())
    ]


def select(name: object) -> list[Claim]:
    """By id, or by a printed number. A bare number selects equations and theorems alike."""
    if not isinstance(name, str):
        raise InputError(f"a claim is named by text, not by {limits.shortened(name)}")
    wanted = name.strip().lower()
    if wanted in CLAIMS:
        return [CLAIMS[wanted]]
    for kind, number in _printed_numbers(wanted) if _NUMBERED.fullmatch(wanted) else ():
        found = [
            (k, c)
            for c in CLAIMS.values()
            for k, other in _printed_numbers(c.reference)
            if other == number
        ]
        chosen = [claim for k, claim in found if kind in (k, "")]
        if chosen:
            return chosen
    close = difflib.get_close_matches(wanted[:60], CLAIMS, 1)
    hint = f"did you mean {close[0]}?" if close else "`dpsym list` shows the catalogue"
    raise InputError(f"there is no claim {limits.shortened(name)}; {hint}")


def verify(
    claims: str | Iterable[str] | None = None,
    n: int | None = None,
    *,
    all_n: bool = False,
    equation: str | None = None,
    timeout: float | None = None,
    jobs: int = 1,
    memory: float | None = None,
    executor: Executor | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> list[Result]:
    """Prove claims of the catalogue, all of them by default, at size n (3 by default).

    With `all_n`, prove them for every size; the default is then those that have such a proof.
    `timeout` is in seconds for the whole call, and `memory` in GB for each worker. `progress` is
    called with the number of claims finished and their total.

    >>> [(r.verdict, r.scope) for r in verify("peakon-ode", n=4)]
    [('proved', 'n=4')]
    """
    settings = Settings(timeout, jobs, memory, executor, progress)
    size = _size(n, all_n, limits.CLAIM_SIZE)
    name = None if equation is None else equation_named(equation).name
    if claims is None:
        chosen = [
            c for c in CLAIMS.values() if (c.all_n or not all_n) and name in (None, *c.equations)
        ]
    else:
        names = claims if isinstance(claims, Iterable) and not isinstance(claims, str) else [claims]
        chosen = list(
            {c.id: c for each in names for c in for_equation(select(each), name)}.values()
        )
    tasks = [ClaimTask(claim.id, size, name or claim.equations[0]) for claim in chosen]
    results = Results()
    for claim, task, outcome in zip(chosen, tasks, run(tasks, settings)):
        other = equation_named(task.equation)
        reference = claim.reference + (
            f", for {other.title}" if other is not DP and len(claim.equations) > 1 else ""
        )
        is_general = size is None or claim._direct is None
        scope = claim._scope or (f"all {claim._size}" if is_general else f"{claim._size}={size}")
        results.append(result_of(claim.id, reference, scope, outcome))
    return results


def for_equation(found: list[Claim], equation: str | None) -> list[Claim]:
    fitting = [claim for claim in found if equation in (None, *claim.equations)]
    if not fitting:
        raise InputError(
            f"{found[0].id} is a claim about {' and '.join(found[0].equations)}, not "
            f"about {equation}"
        )
    return fitting


def _size(n: int | None, all_n: bool, largest: int) -> int | None:
    if all_n and n is not None:
        raise InputError("give a size n or ask for all n, but not both")
    return None if all_n else limits.whole_number("n", 3 if n is None else n, 1, largest)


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
        size = _size(n, all_n, limits.SYMBOLIC_SIZE)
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
        identity = _identity(lhs, rhs, assuming)
        (outcome,) = run([IdentityTask(identity)], settings)
    except RecursionError:
        raise LimitError("the expression is nested too deeply") from None
    scope = "all values of the symbols" + " that meet the hypotheses" * bool(identity.hypotheses)
    return result_of("identity", "lhs == rhs", scope, outcome)


def _entries(side: Any, name: str) -> tuple[tuple[int, ...], list[sympy.Expr]]:
    if isinstance(side, sympy.MatrixBase | list | tuple):
        parts = [_entries(entry, name) for entry in side]
        shape = (
            side.shape
            if isinstance(side, sympy.MatrixBase)
            else (len(parts), *(d for s, _ in parts[:1] for d in s))
        )
        return shape, [entry for _, entries in parts for entry in entries]
    value = side.as_expr() if isinstance(side, sympy.Poly) else side
    nodes = subexpressions(value) if isinstance(value, sympy.Expr) else []
    if isinstance(value, float | complex) or any(node.is_Float for node in nodes):
        raise InputError(
            f"{name} holds a float, which is not exact; use sympy.Rational, or text such as '0.1'"
        )
    if any(node in (sympy.zoo, sympy.nan, sympy.oo, -sympy.oo) for node in nodes if not node.args):
        raise InputError(f"{name} is not finite: it has a zero denominator, an infinity or a NaN")
    return (), [value if nodes else exact(value, name)]


def _identity(lhs: Any, rhs: Any, assuming: Any) -> Identity:
    (shape, left), (other, right) = _entries(lhs, "the left side"), _entries(rhs, "the right side")
    if (shape != other or len(left) != len(right)) or not left:
        raise InputError(
            f"the sides must have one shape and not be empty, but have shapes {shape} and {other}"
        )
    hypotheses = []
    for relation in (
        assuming if isinstance(assuming, Iterable) and not isinstance(assuming, str) else [assuming]
    ):
        if isinstance(relation, sympy.StrictLessThan | sympy.StrictGreaterThan):
            hypotheses.append(tuple(_entries([relation.lts, relation.gts], "a hypothesis")[1]))
        elif relation is not sympy.true and relation is not True:
            raise InputError(
                f"a hypothesis must be a strict inequality, not {limits.shortened(relation)}"
            )
    return Identity(left, right, hypotheses).mapped(_matched_by_name)


def _matched_by_name(values: list[sympy.Expr]) -> list[sympy.Expr]:
    """A plain Symbol("b_1") is the same as dpsym's positive b_1."""
    symbols = [node for node in subexpressions(*values) if type(node) is sympy.Symbol]
    chosen: dict[str, sympy.Symbol] = {}
    for symbol in sorted(symbols, key=lambda s: -len(s.assumptions0)):
        if (
            not symbol.assumptions0.items()
            <= chosen.setdefault(symbol.name, symbol).assumptions0.items()
        ):
            raise InputError(
                f"two symbols named {limits.shortened(symbol.name)} have conflicting assumptions"
            )
    changes = {symbol: chosen[symbol.name] for symbol in symbols if symbol != chosen[symbol.name]}
    return inserted(values, changes) if changes else values


class Erratum(NamedTuple):
    """A statement of the paper, with the verdicts on it as printed and as corrected."""

    id: str
    reference: str
    printed: str
    corrected: str
    as_printed: Result
    as_corrected: Result


def errata() -> list[Erratum]:
    """The paper's misprinted formulas and false asides."""
    outcomes = iter(
        run(
            [MisprintTask(name, printed) for name in MISPRINTS for printed in (True, False)],
            Settings(),
        )
    )
    return [
        Erratum(
            m.id,
            m.reference,
            m.printed,
            m.corrected,
            *(result_of(m.id, m.reference, s, next(outcomes)) for s in m.scopes),
        )
        for m in MISPRINTS.values()
    ]
