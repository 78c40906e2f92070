from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import dpsym
from dpsym import limits
from dpsym.cli import options as o
from dpsym.cli.output import note, print_json
from dpsym.errors import InputError

if TYPE_CHECKING:
    from dpsym.prover.discover import Discovery


def command(
    expression: Annotated[str, Argument(help="Such as 'ddt(U(k+1))*U(k) - U(k+1)*ddt(U(k))'.")],
    equation: o.EquationName = None,
    format: Annotated[
        str,
        Option("--format", metavar="F", help="text (the default) or latex.", show_default=False),
    ] = "text",
    timeout: o.Timeout = None,
    memory: o.Memory = None,
    as_json: o.Json = False,
) -> int:
    """Find other expressions that equal yours for every n, and prove them."""
    is_latex = format.lower() in ("latex", "tex")
    if not is_latex and format.lower() != "text":
        raise InputError(f"the format must be text or latex, not {limits.shortened(format)}")
    if is_latex and as_json:
        raise InputError("give --json or --format, but not both")
    found = dpsym.discover(
        expression,
        equation=equation or "dp",
        timeout=o.optional_real("timeout", timeout),
        memory=o.optional_real("memory", memory),
    )
    if as_json:
        print_json([each.as_dict() for each in found])
    elif is_latex:
        print("".join(map(_latex, found)), end="")
    else:
        print(found)
    if found:
        note("each identity is proved for every n")
    elif as_json or is_latex:
        note(str(found))
    return o.DONE if found else o.UNDECIDED


def _latex(found: "Discovery") -> str:
    from dpsym.export.tex.typed import identity_tex
    from dpsym.prover.from_text.statements import statement_of

    return identity_tex(statement_of(found.identity).relation)
