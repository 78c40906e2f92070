"""The `dpsym` program, and its exit statuses."""

import contextlib
import gc
import io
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
from dpsym.running.crashes import described

# A pipe to a worker may break, and that must not end these commands.
_WITH_WORKERS = (["verify"], ["prove"], ["errata"], ["discover"])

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

    Exit status: 0 done or proved; 1 refuted; 2 bad input; 3 undecided, beyond a collision,
    or a failure of dpsym itself.
    """
    if version or context.invoked_subcommand is None:
        print(f"dpsym {__version__}" if version else context.get_help())
        raise typer.Exit


for _name, _command in COMMANDS.items():
    app.command(_name)(_command)


def _shielded(arguments: Sequence[str]) -> list[str]:
    """A space in front keeps '-U(1) == ...' or '-3' from being read as an option."""
    is_formula = re.compile(r"-(?![no-]|h$).+|-.*(\(|==|<|>).*", re.DOTALL).fullmatch
    takes_one = bool(arguments) and arguments[0] in ("formula", "show", "prove", "discover")
    return [
        f" {a}"
        if takes_one
        and is_formula(a)
        and not re.match(r"--[a-z]+=[^=]", a)
        and before not in ("-o", "--output", "--report", "--file", "--certificate")
        else a
        for before, a in zip(["", *arguments], arguments)
    ]


def run(arguments: Sequence[str]) -> int:
    """The exit status of one command line. Only a refutation gives that of "refuted"."""
    try:
        with signs_of_life():
            status = app(_shielded(arguments), prog_name="dpsym", standalone_mode=False)
        sys.stdout.flush()
    except DpsymError as error:
        return _failed(str(error), UNDECIDED if isinstance(error, CollisionError) else BAD_INPUT)
    except typer.TyperException as error:
        message = error.format_message()
        stop = "" if message.endswith((".", "?", ")")) else "."
        return _failed(f"{message}{stop} See --help.", BAD_INPUT)
    except (BrokenPipeError, SystemExit):
        # The reader has gone. Typer answers that with an exit of its own, whose status is 1.
        return UNDECIDED
    except (OSError, MemoryError) as error:
        return _failed(str(error) or "out of memory", UNDECIDED)
    except Exception as error:
        return _failed(described(error), UNDECIDED)
    return int(status or DONE)


def _failed(message: str, status: int) -> int:
    with contextlib.suppress(OSError, ValueError):
        sys.stdout.flush()
    with contextlib.suppress(OSError, ValueError):
        print(f"dpsym: {message}", file=sys.stderr)
    return status


def main() -> None:
    gc.set_threshold(100_000)  # Importing SymPy and building formulas make much, and free little.
    if hasattr(signal, "SIGPIPE") and sys.argv[1:2] not in _WITH_WORKERS:
        # Stop quietly when a reader such as `head` has had enough.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    # A caller that wants only the status may have closed these.
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = 128 + signal.SIGINT
    for descriptor, stream in enumerate((sys.stdout, sys.stderr), 1):
        try:
            stream.flush()
        except OSError:
            # Python would try again as it exits, and replace the status with its own.
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
    gc.freeze()  # The last collection would only delay the exit.
    sys.exit(status)
