"""The user's choices for typeset output."""

import re
from typing import NamedTuple

from dpsym import limits
from dpsym.errors import InputError

# The text width of LaTeX's article class at 10 pt.
DEFAULT_WIDTH = 345.0
_UNITS = {"": 1.0, "pt": 1.0, "mm": 2.84527, "cm": 28.4527, "in": 72.27}


class Layout(NamedTuple):
    """`label` is the first part of each equation's label."""

    standalone: bool = False
    width: float = DEFAULT_WIDTH
    numbered: bool = False
    label: str | None = None


def layout_of(standalone: bool, width: object, numbered: bool, label: object) -> Layout:
    if label is not None and not (
        isinstance(label, str) and re.fullmatch(r"[A-Za-z0-9:._-]{1,40}", label)
    ):
        raise InputError(
            "a label has up to 40 letters, digits and the signs : . _ -, as in eq:dp; "
            f"it cannot be {limits.shortened(label)}"
        )
    chosen = DEFAULT_WIDTH if width is None else points(width)
    return Layout(standalone, chosen, numbered or label is not None, label)


def points(width: object) -> float:
    """A line width, given in points or with a unit, such as "8.5cm"."""
    match = re.fullmatch(r"([0-9]{1,6}(?:\.[0-9]*)?) *(pt|mm|cm|in|)", str(width).strip())
    if match is None:
        raise InputError(
            f"the width must be like 240, 240pt or 8.5cm, not {limits.shortened(width)}"
        )
    value = float(match.group(1)) * _UNITS[match.group(2)]
    if not limits.NARROWEST <= value <= limits.WIDEST:
        raise InputError(
            f"the width must be from {limits.NARROWEST} to {limits.WIDEST} pt, not {value:g} pt"
        )
    return value
