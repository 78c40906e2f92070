"""A module for each command."""

from collections.abc import Callable

from dpsym.cli.commands import (
    catalogue,
    compare,
    discover,
    errata,
    formula,
    plot,
    prove,
    show,
    solve,
    spectrum,
    verify,
)

COMMANDS: dict[str, Callable[..., int | None]] = {
    "formula": formula.command,
    "show": show.command,
    "list": catalogue.command,
    "verify": verify.command,
    "errata": errata.command,
    "prove": prove.command,
    "discover": discover.command,
    "solve": solve.command,
    "spectrum": spectrum.command,
    "plot": plot.command,
    "compare": compare.command,
}
