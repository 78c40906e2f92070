"""Expressions as plain trees, which can be written for SymPy or as text, and evaluated by mpmath.

A tree is a Fraction, a variable's name, "I", or a tuple of an operation and its arguments.
"""

from fractions import Fraction

import mpmath
import sympy

# Each has the same meaning in the expression language.
SYMBOLS = {
    "x": sympy.Symbol("x", real=True),
    "t": sympy.Symbol("t", real=True),
    "theta": sympy.Symbol("theta", positive=True),
    "lambda_1": sympy.Symbol("lambda_1", positive=True),
    "z": sympy.Symbol("z"),
}
_SYMPY = {"+": sympy.Add, "*": sympy.Mul, "^": sympy.Pow, "abs": sympy.Abs, "log_to": sympy.log}


def as_sympy(tree, evaluate):
    if isinstance(tree, Fraction):
        return sympy.Rational(tree)
    if isinstance(tree, str):
        return SYMBOLS.get(tree, sympy.I)
    head, *parts = tree
    arguments = [as_sympy(part, evaluate) for part in parts]
    if head == "ddt":
        return sympy.Derivative(*arguments, SYMBOLS["t"])
    return (_SYMPY.get(head) or getattr(sympy, head))(*arguments, evaluate=evaluate)


def as_text(tree):
    if isinstance(tree, Fraction):
        return f"({tree})"
    if isinstance(tree, str):
        return "sqrt(-1)" if tree == "I" else tree
    head, *parts = tree
    texts = [*map(as_text, parts)]
    if head == "log_to":
        return "(log({})/log({}))".format(*texts)
    return f"({head.join(texts)})" if head in "+*^" else f"{head}({texts[0]})"


class Abstain(Exception):
    """The value is undefined, or too near a pole, a cut or an overflow for floats to judge."""


class Oracle:
    """Principal values at one point, in floating point. `scale` is the largest value met."""

    def __init__(self, point):
        self.mp = mpmath.mp.clone()
        self.mp.dps = 400
        self.noise = self.mp.mpf(10) ** -300
        self.scale = 1
        self._point = {
            name: self.mp.mpc(*map(self._number, parts)) for name, parts in point.items()
        }

    def _number(self, fraction):
        return self.mp.mpf(fraction.numerator) / fraction.denominator

    def __call__(self, tree):
        if isinstance(tree, Fraction):
            value = self._number(tree)
        elif isinstance(tree, str):
            value = self._point.get(tree, self.mp.j)
        elif tree[0] == "ddt":
            value = self._slope(tree[1])
        else:
            value = self._apply(tree[0], *map(self, tree[1:]))
        self.scale = max(self.scale, abs(value))
        if self.scale > 1e150:
            raise Abstain
        return value

    def _apply(self, head, first, *rest):
        if head in "+*":
            return (self.mp.fsum if head == "+" else self.mp.fprod)([first, *rest])
        if head == "^":
            (power,) = rest
            if power > 0 and first == 0:
                return first
            if self.mp.isint(power):
                return (first if power > 0 else self._nonzero(first)) ** int(power)
            return self.mp.exp(power * self._log(first))
        if head == "log_to":
            return self._log(first) / self._nonzero(self._log(*rest))
        if head == "log":
            return self._log(first)
        if head == "abs":
            return abs(first)
        if head == "sign":
            return first and first / abs(self._nonzero(first))
        if abs(first) > 300:
            raise Abstain
        return self.mp.exp(first)

    def _nonzero(self, value):
        if abs(value) < 1e-100:
            raise Abstain
        return value

    def _log(self, value):
        if value.real < 0 and 0 < abs(value.imag) < self.noise * self.scale:
            raise Abstain
        return self.mp.log(self._nonzero(value))

    def _slope(self, tree):
        """By differences on both sides, which must agree."""
        step, here, values = self.mp.mpf(10) ** -130, self._point["t"], []
        for shift in (-step, 0, step):
            self._point["t"] = here + shift
            values.append(self(tree))
        self._point["t"] = here
        before, middle, after = values
        self.noise = max(self.noise, self.mp.mpf(10) ** -180)
        if abs(before - 2 * middle + after) > step * 1e-60:
            raise Abstain
        return (after - before) / (2 * step)

    def compare(self, lhs, rhs):
        """One of <, = and >, or != for unequal values that are not both real."""
        left, right = self(lhs), self(rhs)
        tolerance = self.noise * self.scale
        if abs(left - right) <= tolerance:
            return "="
        if max(abs(left.imag), abs(right.imag)) > tolerance:
            return "!="
        return "<" if left.real < right.real else ">"
