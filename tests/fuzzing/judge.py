"""Each verdict of `prove`, held against the oracle."""

import contextlib
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from unittest import mock

import sympy

from dpsym import InputError, LimitError, prove
from dpsym.proof.elementary.decision import Trial
from dpsym.proof.verdict import Refuted
from dpsym.running.runner import TIME_LIMIT
from tests.fuzzing.statements import Maker
from tests.fuzzing.trees import SYMBOLS, Abstain, Oracle, as_sympy, as_text

# Sample points catch most false statements before an unsound rule could prove them. The last
# route hides what they find.
ROUTES = ("evaluated", "unevaluated", "text", "blindfolded")
_HOLDS = {"==": {"="}, ">": {">"}, ">=": {">", "="}, "<": {"<"}}
_POINTS = 25


def _search_in_vain(trial, count, search=Trial.search):
    with contextlib.suppress(Refuted):
        search(trial, 1)


def _result(statement, route, **options):
    """None if SymPy cannot build the statement."""
    lhs, relation, rhs, hypotheses, _ = statement
    if route == "blindfolded":
        with mock.patch.object(Trial, "search", _search_in_vain):
            return _result(statement, "unevaluated", **options)
    if route == "text":
        assuming = [f"{as_text(small)} < {as_text(large)}" for small, large in hypotheses]
        return prove(f"{as_text(lhs)} {relation} {as_text(rhs)}", n=1, assuming=assuming, **options)

    def built(left, operator, right):
        sides = (as_sympy(side, route == "evaluated") for side in (left, right))
        return sympy.Rel(*sides, operator, evaluate=False)

    try:
        assuming = [built(small, "<", large) for small, large in hypotheses]
        stated = built(lhs, relation, rhs)
    except (TypeError, ValueError, OverflowError):
        return None
    return prove(stated, assuming=assuming, **options)


def _holds_at(statement, point):
    """Raises Abstain where the oracle cannot tell, and gives None outside the statement's scope."""
    oracle = Oracle(point)
    if any(oracle.compare(*pair) != "<" for pair in statement.hypotheses):
        return None
    found = oracle.compare(statement.lhs, statement.rhs)
    if statement.relation != "==" and found == "!=":
        return None
    if found == "=" and oracle(statement.lhs) != oracle(statement.rhs) and oracle.scale > 1e60:
        raise Abstain
    return found in _HOLDS[statement.relation]


def _confirm_proof(statement, maker):
    confirmed = False
    for point in (maker.point() for _ in range(_POINTS)):
        with contextlib.suppress(Abstain):
            holds = _holds_at(statement, point)
            assert holds is not False, f"proved, but false at {point}"
            confirmed |= bool(holds)
    return confirmed


def _confirm_counterexample(statement, maker, found):
    given = {}
    for name in SYMBOLS.keys() & found["point"].keys():
        value = sympy.S(found["point"][name])
        assert all(getattr(value, f"is_{f}") == v for f, v in SYMBOLS[name].assumptions0.items())
        given[name] = tuple(Fraction(part.p, part.q) for part in value.as_real_imag())
    # A variable that has cancelled is not in the point, and any value of it will do.
    with contextlib.suppress(Abstain):
        assert _holds_at(statement, maker.point() | given) is False, f"refuted, but not at {given}"
        return True
    return False


def judge(seed, route):
    """What became of one statement. A wrong verdict or a crash fails an assertion."""
    maker = Maker(seed)
    statement = maker.statement()
    try:
        # On an executor, small proofs stay in this process and the time limit still holds.
        with ThreadPoolExecutor(1) as executor:
            result = _result(statement, route, executor=executor, timeout=10)
    except InputError as error:
        assert isinstance(error, LimitError) or "zero" in str(error) or route == "text", error
        result = None
    if result is None:
        return "refused"
    if result.reason == TIME_LIMIT:
        return "out of time"
    if result.verdict == "undecided":
        assert not any(word in result.reason for word in ("internal", "worker")), result.reason
        excused = (None, "refuted") if route == "blindfolded" else (None,)
        assert statement.planted in excused or "no rational point" in result.reason, result.reason
        return "undecided"
    assert statement.planted in (None, result.verdict)
    confirmed = (
        _confirm_proof(statement, maker)
        if result
        else _confirm_counterexample(statement, maker, result.counterexample)
    )
    return result.verdict if confirmed else f"{result.verdict}, with no word from the oracle"
