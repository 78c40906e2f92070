import re
from typing import Annotated

from typer import Argument

import dpsym
from dpsym.cli import export_options as e
from dpsym.cli import options as o
from dpsym.cli.output import destination, note
from dpsym.errors import InputError


def command(
    expression: Annotated[
        str, Argument(help="Such as 'W(2)', 'ddt(U(k)) == U(k)', or a claim's id.")
    ],
    n: o.Size = None,
    format: e.Format = None,
    expanded: o.Expanded = False,
    equation: o.EquationName = None,
    standalone: o.Standalone = False,
    numbered: e.Numbered = False,
    label: e.Label = None,
    width: o.Width = None,
    output: o.Output = None,
) -> None:
    """Print a builder, an expression in the builders, or a claim."""
    size = o.whole("n", "3" if n is None else n)
    expression = expression.strip()
    hint = _hint(expression)
    is_number = re.fullmatch(r"[0-9.()]+", expression)
    if hint and not is_number:
        raise InputError(hint)
    with destination(output) as stream:
        text = dpsym.render(
            expression,
            e.chosen_format(format, output, standalone or numbered or label is not None),
            n=size,
            equation=equation,
            expanded=expanded,
            standalone=standalone,
            width=width,
            numbered=numbered,
            label=label,
        )
        stream.write(text)
    if hint:
        note(f"that is the number; {hint}")


def _hint(text: str) -> str | None:
    """For one of the paper's printed numbers, such as (2.49) or Theorem 2.12."""
    from dpsym.catalogue.lookup import select

    try:
        ids = [claim.id for claim in select(text)]
    except InputError:
        return None
    if text.lower() in ids:
        return None
    commands = [f"`dpsym show {identifier}`" for identifier in ids]
    commands = ["`dpsym formula n`"] * (text.strip("()") == "2.49") + commands
    return f"for {text} of the paper, use {' or '.join(commands)}"
