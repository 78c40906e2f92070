"""The words in which a result lists what it takes for granted."""

from collections.abc import Sequence

import sympy

from dpsym import limits
from dpsym.algebra.convert import subexpressions
from dpsym.algebra.names import name_key
from dpsym.proof.elementary.hypotheses import Hypotheses

# In each table the first fact that holds is the strongest, and is the one that is listed.
_SIGNS = {
    "zero": "= 0",
    "positive": "> 0",
    "negative": "< 0",
    "nonnegative": ">= 0",
    "nonpositive": "<= 0",
}
_KINDS = ("prime", "even", "odd", "integer", "rational", "irrational", "imaginary")
# A hypothesis with more distinct parts than this is named by its place, and not written out.
_LONGEST = 30


def assumptions_of(expressions: Sequence[sympy.Expr], hypotheses: Hypotheses = ()) -> list[str]:
    """What the symbols declare about themselves, and then the hypotheses."""
    nodes = subexpressions(*expressions, *(side for pair in hypotheses for side in pair))
    symbols = sorted((node for node in nodes if node.is_Symbol), key=lambda s: name_key(s.name))
    declared = [f"{symbol.name} {fact}" for symbol in symbols for fact in _declared(symbol)]
    return declared + [_ordered(place, *pair) for place, pair in enumerate(hypotheses, 1)]


def _declared(symbol: sympy.Symbol) -> list[str]:
    facts = symbol.assumptions0
    sign = [text for fact, text in _SIGNS.items() if facts.get(fact)][:1]
    if facts.get("zero"):
        return sign
    kind = [f"is {fact}" for fact in _KINDS if facts.get(fact)][:1]
    if not (sign or kind) and "real" in facts:
        kind = ["is real" if facts["real"] else "is not real"]
    is_nonzero = facts.get("zero") is False and not (facts.get("positive") or facts.get("negative"))
    return sign + kind + (["!= 0"] if is_nonzero else [])


def _ordered(place: int, small: sympy.Expr, large: sympy.Expr) -> str:
    if len(subexpressions(small, large)) > _LONGEST:
        return f"hypothesis {place} as given"
    if small.is_Rational and not large.is_Rational:
        return f"{limits.shortened(large)} > {limits.shortened(small)}"
    return f"{limits.shortened(small)} < {limits.shortened(large)}"
