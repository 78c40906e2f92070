"""Finding claims by id, by printed number and by equation."""

import difflib
import re

import dpsym.catalogue.claims  # noqa: F401 (it registers the claims)
from dpsym import limits
from dpsym.catalogue.registry import CLAIMS, Claim
from dpsym.errors import InputError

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


def for_equation(found: list[Claim], equation: str | None) -> list[Claim]:
    fitting = [claim for claim in found if equation in (None, *claim.equations)]
    if not fitting:
        raise InputError(
            f"{found[0].id} is a claim about {' and '.join(found[0].equations)}, not "
            f"about {equation}"
        )
    return fitting
