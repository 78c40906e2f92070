from typing import Annotated

from typer import Argument

import dpsym
from dpsym.cli import options as o
from dpsym.cli.output import print_json
from dpsym.cli.progress import progress_bar
from dpsym.cli.verdicts import reported, status


def command(
    identity: Annotated[str, Argument(help="Such as 'ddt(V(1)) == U(1)'.")],
    n: o.Size = None,
    all_n: o.AllSizes = False,
    equation: o.EquationName = None,
    timeout: o.Timeout = None,
    memory: o.Memory = None,
    report: o.Report = None,
    width: o.Width = None,
    as_json: o.Json = False,
) -> int:
    """Prove or refute your own identity."""
    size = o.optional_whole("n", n)
    with reported(report, width) as results, progress_bar("proving"):
        result = dpsym.prove(
            identity.strip(),
            n=size,
            all_n=all_n,
            equation=equation or "dp",
            timeout=o.optional_real("timeout", timeout),
            memory=o.optional_real("memory", memory),
        )
        results.append(result)
    if as_json:
        print_json(result.as_dict())
    else:
        print(result)
    return status(results)
