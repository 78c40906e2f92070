"""Numbers as Fortran, Mathematica and other languages spell them, rewritten in one way."""

import re
from collections.abc import Sequence

from dpsym import limits
from dpsym.errors import InputError

_LOOKS_NUMERIC = re.compile(
    r"[^\w\s#%]?(?:[0-9.,]*[0-9][0-9.,/eEdDij*^`+\u2212-]*(?:(?<=j)\))?|nan|inf|infinity)",
    re.IGNORECASE,
)
_GROUPED = re.compile(r"[^0-9]?[1-9][0-9]{0,2},[0-9]{3}")
_PRECISION_MARK = re.compile(r"`+[0-9.]*")
_BRACKETED_COMPLEX = re.compile(r"(?m)^\((.*j)\)$")
_EXPONENT = re.compile(r"(?<=[0-9.])(?:[dD]|\*\^)(?=[+-]?[0-9])")
# Fortran drops the letter when an exponent has three digits: 0.25-101.
_BARE_EXPONENT = re.compile(r"(?m)^([+-]?[0-9]?\.[0-9]+)(?=[+-][0-9]{3}$)")


def looks_numeric(cell: str) -> bool:
    return len(cell) > 200 or _LOOKS_NUMERIC.fullmatch(cell) is not None


def respelt(columns: Sequence[Sequence[str]], commas_may_group: bool) -> list[list[str]]:
    """With a decimal point, and e before each exponent."""
    _check_commas([cell for column in columns for cell in column], commas_may_group)
    results = []
    for column in columns:
        # One pass over the whole column is far faster than one for each cell.
        text = "\n".join(cell.replace("\n", " ") for cell in column)
        text = _PRECISION_MARK.sub("", text.replace(",", ".").replace("\u2212", "-"))
        text = _BARE_EXPONENT.sub(r"\1e", _EXPONENT.sub("e", text))
        text = _BRACKETED_COMPLEX.sub(r"\1", text)
        results.append(text.split("\n") if column else [])
    return results


def _check_commas(cells: list[str], may_group: bool) -> None:
    """A comma in a number is a decimal comma, unless it might group thousands."""
    with_comma = [cell for cell in cells if "," in cell]
    if not with_comma:
        return
    shown = limits.shortened(with_comma[0])
    if any("." in cell or cell.count(",") > 1 for cell in cells):
        raise InputError(
            f"mixes decimal marks or groups thousands, as in {shown}; use one mark and no grouping"
        )
    if may_group and all(map(_GROUPED.fullmatch, with_comma)):
        raise InputError(
            f"has {shown}, where the comma could be a decimal mark or group thousands; use a point"
        )
