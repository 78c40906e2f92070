"""The `dpsym` program, and its exit statuses."""

import gc
import os
import re
import signal
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from dpsym import __version__
from dpsym.cli.commands import COMMANDS
from dpsym.cli.options import BAD_INPUT, DONE, UNDECIDED
from dpsym.cli.progress import signs_of_life
from dpsym.errors import CollisionError, DpsymError

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


@app.callback(invoke_without_command=True)
def _start(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Exact computer algebra for Degasperis-Procesi peakons and the discrete cubic string.

    Exit status: 0 done or proved; 1 refuted; 2 bad input; 3 undecided, or beyond a collision.
    """
    if version or context.invoked_subcommand is None:
        print(f"dpsym {__version__}" if version else context.get_help())
        raise typer.Exit


for _name, _command in COMMANDS.items():
    app.command(_name)(_command)


def _shielded(arguments: Sequence[str]) -> list[str]:
    """A space in front keeps '-U(1) == ...' or '-3' from being read as an option."""
    is_formula = re.compile(r"-(?![no-]|h$).+|-.*(\(|==).*", re.DOTALL).fullmatch
    takes_one = bool(arguments) and arguments[0] in ("formula", "show", "prove")
    return [
        f" {a}"
        if takes_one
        and is_formula(a)
        and not re.match(r"--[a-z]+=[^=]", a)
        and before not in ("-o", "--output", "--report")
        else a
        for before, a in zip(["", *arguments], arguments)
    ]


def run(arguments: Sequence[str]) -> int:
    """The exit status of one command line."""
    try:
        with signs_of_life():
            status = app(_shielded(arguments), prog_name="dpsym", standalone_mode=False)
        sys.stdout.flush()
    except DpsymError as error:
        sys.stdout.flush()
        print(f"dpsym: {error}", file=sys.stderr)
        return UNDECIDED if isinstance(error, CollisionError) else BAD_INPUT
    except typer.TyperException as error:
        message = error.format_message()
        stop = "" if message.endswith((".", "?", ")")) else "."
        print(f"dpsym: {message}{stop} See --help.", file=sys.stderr)
        return BAD_INPUT
    return int(status or DONE)


def main() -> None:
    gc.set_threshold(100_000)  # Importing SymPy and building formulas make much, and free little.
    if hasattr(signal, "SIGPIPE") and sys.argv[1:2] not in (["verify"], ["prove"], ["errata"]):
        # Stop quietly when a reader such as `head` has had enough.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = 128 + signal.SIGINT
    except (OSError, MemoryError) as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            print(f"dpsym: {error or 'out of memory'}", file=sys.stderr)
        status = UNDECIDED
    gc.freeze()  # The last collection would only delay the exit.
    sys.exit(status)
