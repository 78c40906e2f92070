import os
import sys
from typing import TYPE_CHECKING, Annotated, NamedTuple

from typer import Argument, Option

import dpsym
from dpsym import limits
from dpsym.cli import options as o
from dpsym.cli.output import print_json
from dpsym.cli.progress import progress_bar
from dpsym.cli.verdicts import activity, reported, status
from dpsym.errors import InputError
from dpsym.export.text_table import table
from dpsym.reading.text import decoded, name_of, naming, read_bytes

if TYPE_CHECKING:
    from dpsym.prover.from_text.drafts import Line


class _Request(NamedTuple):
    """The options that `dpsym.prove` takes, by its names for them."""

    n: int | None
    all_n: bool
    equation: str
    timeout: float | None
    memory: float | None
    certificate: str | None
    coq: bool


def command(
    identity: Annotated[
        o.Text, Argument(metavar="[STATEMENT]", help="Such as 'ddt(V(1)) == U(1)'.")
    ] = None,
    file: Annotated[
        o.Text,
        Option("--file", metavar="FILE", help="A statement on each line; - is standard input."),
    ] = None,
    n: o.Size = None,
    all_n: o.AllSizes = False,
    equation: o.EquationName = None,
    timeout: o.Timeout = None,
    memory: o.Memory = None,
    certificate: o.Certificate = None,
    coq: o.Coq = False,
    report: o.Report = None,
    width: o.Width = None,
    as_json: o.Json = False,
) -> int:
    """Prove or refute your own identity or inequality, or each one in a file."""
    if (identity is None) == (file is None):
        raise InputError("give one statement, such as 'ddt(V(1)) == U(1)', or else --file FILE")
    request = _Request(
        o.optional_whole("n", n),
        all_n,
        "dp" if equation is None else equation,
        o.optional_real("timeout", timeout),
        o.optional_real("memory", memory),
        certificate,
        coq,
    )
    if file is not None:
        statements = _statements(file, report)
        with reported(report, width) as results:
            lines = _proved_lines(statements, request)
            results += [line.result for line in lines]
        _print_lines(name_of(file), lines, as_json)
        return o.BAD_INPUT if any(line.complaint for line in lines) else status(results)
    with reported(report, width) as results, progress_bar(activity(coq)) as progress:
        result = dpsym.prove((identity or "").strip(), progress=progress, **request._asdict())
        results.append(result)
    if as_json:
        print_json(result.as_dict())
    else:
        print(result)
    return status(results)


def _statements(path: str, report: o.Text) -> dict[int, str]:
    from dpsym.prover.from_text.drafts import statements_in

    with naming(name_of(path)):
        statements = statements_in(decoded(read_bytes(path)))
        if report and path != "-" and os.path.exists(report) and os.path.samefile(path, report):
            raise InputError("would be overwritten by the report")
    return statements


def _proved_lines(statements: dict[int, str], request: _Request) -> list["Line"]:
    from dpsym.prover.certification import Certification
    from dpsym.prover.from_text.drafts import prove_lines
    from dpsym.running.runner import Settings
    from dpsym.theory.equations import equation_named

    equation = equation_named(request.equation).name
    with progress_bar(activity(request.coq)) as progress:
        settings = Settings(request.timeout, memory=request.memory, progress=progress)
        certification = Certification(request.certificate, request.coq, request.n, settings)
        all_n = request.all_n or certification.wanted
        size = limits.chosen_size(request.n, all_n, limits.SYMBOLIC_SIZE)
        lines = prove_lines(statements, size, equation, settings)
        results = certification.of_statements([line.result for line in lines], statements)
    return [line._replace(result=result) for line, result in zip(lines, results)]


def _print_lines(name: str, lines: list["Line"], as_json: bool) -> None:
    from dpsym.prover.results import detail, tally

    results = [line.result for line in lines]
    if as_json:
        print_json([{"line": line.number, **line.result.as_dict()} for line in lines])
    else:
        print(table([(r.id, r.verdict, r.scope, detail(r)) for r in results]))
    sys.stdout.flush()
    for number, _, complaint in lines:
        if complaint:
            print(f"dpsym: {name}, line {number}: {complaint}", file=sys.stderr)
    print(tally(results), file=sys.stderr)
