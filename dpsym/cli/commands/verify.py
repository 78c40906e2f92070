import sys
from typing import Annotated

from typer import Argument, Option

import dpsym
from dpsym.cli import options as o
from dpsym.cli.output import print_json
from dpsym.cli.progress import progress_bar
from dpsym.cli.verdicts import activity, reported, status
from dpsym.export.text_table import table


def command(
    claims: Annotated[
        list[str] | None,
        Argument(metavar="[CLAIM]...", help="Ids, or printed numbers such as 2.46."),
    ] = None,
    n: o.Size = None,
    all_n: o.AllSizes = False,
    equation: o.EquationName = None,
    timeout: o.Timeout = None,
    jobs: Annotated[
        str, Option("--jobs", metavar="J", help="The number of worker processes.")
    ] = "1",
    memory: o.Memory = None,
    certificate: o.Certificate = None,
    coq: o.Coq = False,
    report: o.Report = None,
    width: o.Width = None,
    as_json: o.Json = False,
) -> int:
    """Prove claims of the paper; all of them by default."""
    size = o.optional_whole("n", n)
    with reported(report, width) as results, progress_bar(activity(coq)) as progress:
        results += dpsym.verify(
            claims or None,
            size,
            all_n=all_n,
            equation=equation,
            timeout=o.optional_real("timeout", timeout),
            jobs=o.whole("jobs", jobs),
            memory=o.optional_real("memory", memory),
            progress=progress,
            certificate=certificate,
            coq=coq,
        )
    from dpsym.prover.results import detail, tally

    if as_json:
        print_json([result.as_dict() for result in results])
    else:
        print(table([(r.id, r.verdict, r.scope, f"{r.seconds:.2f} s", detail(r)) for r in results]))
    if len(results) > 1:
        sys.stdout.flush()
        left_out = (
            len(dpsym.claims()) - len(results) if all_n and not claims and not equation else 0
        )
        print(
            tally(results) + f"; {left_out} other claims are about one fixed n" * bool(left_out),
            file=sys.stderr,
        )
    return status(results)
