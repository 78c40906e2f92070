"""Sums and rational functions of them, written in the expression language."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from dpsym.proof.all_n.anchored import AnchoredSum, Poly
from dpsym.theory.sums import T, U, V, W, Z
from dpsym.theory.weights import DELTA_SQUARED, PSI

FAMILIES = {"T": T, "U": U, "V": V, "W": W, "Z": Z}
WEIGHTS = {"E": DELTA_SQUARED, "F": PSI}
# Texts that can stand in a product as they are, with their exponents.
Powers = Iterable[tuple[str, int]]


def anchored_text(each: AnchoredSum) -> str:
    family, index, order = each.family, each.place, each.order
    short = [f"{name}({index})" for name, other in FAMILIES.items() if other == family]
    long = [f"{name}({index},{family.power})" for name, w in WEIGHTS.items() if w == family.pair]
    return "ddt(" * order + (short or long)[0] + ")" * order


def product_text(number: Fraction, factors: Powers) -> str:
    def power(text: str, exponent: int) -> str:
        base = f"({text})" if "^" in text and not text.endswith(")") else text
        return text if exponent == 1 else f"{base}^{exponent}"

    listed, (top, _, bottom) = list(factors), str(abs(number)).partition("/")
    above = [top] * (top != "1") + [power(text, e) for text, e in listed if e > 0]
    below = [bottom] * (bottom != "") + [power(text, -e) for text, e in listed if e < 0]
    divisor = "*".join(below) if len(below) == 1 else f"({'*'.join(below)})"
    return "-" * bool(number < 0) + ("*".join(above) or "1") + (f"/{divisor}" if below else "")


def total_text(terms: Iterable[str]) -> str:
    """The positive terms come first."""
    first, *others = sorted(terms, key=lambda term: term.startswith("-")) or ["0"]
    return first + "".join(f" - {t[1:]}" if t.startswith("-") else f" + {t}" for t in others)


def polynomial_text(poly: Poly, names: Sequence[str]) -> str:
    """In brackets, if it has several terms."""
    terms = [
        product_text(Fraction(int(c)), zip(names, map(int, powers))) for powers, c in poly.terms()
    ]
    return terms[0] if len(terms) == 1 else f"({total_text(terms)})"
