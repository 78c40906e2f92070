from typing import Annotated

from typer import Argument

import dpsym
from dpsym.cli import options as o
from dpsym.cli.output import destination


def command(
    expression: Annotated[
        str, Argument(help="Such as 'W(2)', 'ddt(U(k)) == U(k)', or a claim's id.")
    ],
    n: o.Size = None,
    format: o.Format = None,
    expanded: o.Expanded = False,
    equation: o.EquationName = None,
    standalone: o.Standalone = False,
    width: o.Width = None,
    output: o.Output = None,
) -> None:
    """Print a builder, an expression in the builders, or a claim."""
    size = o.whole("n", "3" if n is None else n)
    with destination(output) as stream:
        text = dpsym.render(
            expression.strip(),
            o.chosen_format(format, standalone, output),
            n=size,
            equation=equation,
            expanded=expanded,
            standalone=standalone,
            width=width,
        )
        stream.write(text)
