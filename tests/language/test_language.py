"""The expression language: what it means, and how it fails."""

import contextlib
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dpsym import InputError, LimitError, prove, render


def joined(left, operator, right, space):
    """Text with the fewest brackets, its value, and how tightly it binds."""
    level = 1 if operator in "+-" else 2
    texts = [
        text if binding >= least else f"({text})"
        for (text, _, binding), least in ((left, level), (right, level + 1))
    ]
    a, b = left[1], right[1]
    value = {"+": a + b, "-": a - b, "*": a * b, "/": a / b if b else None}[operator]
    return left if value is None else (f"{space}{operator}{space}".join(texts), value, level)


def raised(base, sign, exponent):
    text, value, binding = base
    text = text if binding == 5 else f"({text})"
    return (f"{text}{sign}{exponent}", value**exponent, 4) if value else base


def negated(part):
    text, value, binding = part
    return ("-" + (text if binding >= 3 else f"({text})"), -value, 3)


arithmetic = st.recursive(
    st.sampled_from(["0", "2", "17", "0.25", ".5", "3e2", "1E-1"]).map(
        lambda n: (n, Fraction(n), 5)
    ),
    lambda parts: st.one_of(
        st.builds(joined, parts, st.sampled_from("+-*/"), parts, st.sampled_from(["", " "])),
        st.builds(raised, parts, st.sampled_from(["^", "**"]), st.integers(-2, 3)),
        st.builds(negated, parts),
    ),
    max_leaves=8,
)


@settings(max_examples=150)
@given(arithmetic)
def test_precedence_is_that_of_mathematics(expression):
    text, value, _ = expression
    assert Fraction(render(text).replace("\n", "").replace(" ", "")) == value


def test_powers_group_to_the_right():
    assert render("2^3^2") == "512\n"


TOKENS = [*"()[],+-*/^= 012kn.", "==", "U", "W(", "m(", "S(1)", "ddt(", "log(", "sqrt(", "b1", "\0"]
TOKENS += [*"_{}|'zeI", "A", "sum(", ",j,1,", "diff(", "subs(", "\\dot", "\\frac", "over"]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(TOKENS), max_size=10).map("".join) | st.text(max_size=12))
def test_any_text_gives_a_verdict_or_an_input_error(text):
    with contextlib.suppress(InputError):
        assert prove(f"{text} == {text}", n=2).verdict != "refuted"


@pytest.mark.parametrize(
    ("text", "message", "rest"),
    [
        ("U(1) + * 2 == 1", "expected a number", "* 2 == 1"),
        ("U(1) 2 == 1", "expected an operator", "2 == 1"),
        ("(U(1) == 1", "expected an operator or ')'", "== 1"),
        ("lamda1 == 1", "did you mean lambda1?", "lamda1 == 1"),
        ("1 == m(4)", "from 1 to 3", "4)"),
        ("U(1/2) == 1", "whole number", "1/2) == 1"),
        ("S(1) == 1", "3 by 3 matrix", "1"),
        ("b1^b2 == 1", "exponent must be a number", "b2 == 1"),
        ("__import__('os') == 1", "expected a number", "__import__('os') == 1"),
        ("U(1).func == 1", "expected an operator", "func == 1"),
    ],
)
def test_an_error_points_at_its_place(text, message, rest):
    with pytest.raises(InputError) as caught:
        prove(text)
    first, shown, caret = str(caught.value).splitlines()
    assert message in first
    assert shown[caret.index("^") :] == rest


@pytest.mark.parametrize(
    "text",
    [
        "9**9**9",
        "((9^1000)^1000)^1000",
        "(U(1)^1000)^1000",
        "(" * 1000 + "1" + ")" * 1000,
        "-" * 1000 + "1",
        "1+" * 20000 + "1",
        "1e99999999",
        "exp(10^999)",
        "ddt(" * 7 + "U(1)" + ")" * 7,
    ],
    ids=range(9),
)
def test_huge_input_is_refused(text):
    with pytest.raises(LimitError):
        prove(f"{text} == 0")


def test_sin_is_undecided():
    assert prove("sin(t)^2 + cos(t)^2 == 1").verdict == "undecided"
