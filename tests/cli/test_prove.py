"""`prove --file`, and the statuses of a program that fails."""

import io
import json
import os
import subprocess
from pathlib import Path

import pytest

import dpsym
from dpsym import limits
from dpsym.cli.commands import COMMANDS
from dpsym.proof.verdict import Outcome, Transcript
from dpsym.prover.from_text import drafts
from dpsym.running.runner import Settings, run
from tests.tools import DPSYM

TRUE, FALSE, OPEN, BAD = "ddt(V(1)) == U(1)", "U(1) == V(1)", "sin(x) == sin(x)", "U(1) + * 2 == 1"
DRAFT = f"# Section 2\n\n{TRUE}  # Theorem 2.15\n% as in TeX\n  {FALSE}\n{OPEN}\n"


def verdicts(finished):
    return [(result["line"], result["verdict"]) for result in json.loads(finished.out)]


@pytest.mark.parametrize(
    "data",
    [
        DRAFT.encode(),
        DRAFT.replace("\n", "\r\n").encode("utf-8-sig"),
        DRAFT.replace("\n", "\r").encode("utf-16"),
        DRAFT.replace("Section", "\u00a7\x0c").encode("cp1252"),
    ],
)
def test_each_line_gets_a_verdict(cli, data):
    Path("draft.txt").write_bytes(data)
    finished = cli("prove --file draft.txt --json")
    assert verdicts(finished) == [(3, "proved"), (5, "refuted"), (6, "undecided")]
    assert (finished.status, finished.err) == (1, "1 proved, 1 refuted, 1 undecided\n")


@pytest.mark.parametrize(
    ("lines", "status"), [([TRUE], 0), ([OPEN, FALSE], 1), ([FALSE, BAD], 2), ([TRUE, OPEN], 3)]
)
def test_the_status_of_a_draft(cli, monkeypatch, lines, status):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("\n".join(lines).encode())))
    finished = cli("prove --file -")
    assert (finished.status, len(finished.out.splitlines())) == (status, len(lines))


@pytest.mark.parametrize("options", ["", "--timeout 100"])
def test_a_bad_line_is_named_and_the_others_go_on(cli, options):
    Path("draft.txt").write_text(f"{BAD}\nm(9) == 1\n{TRUE}\n")
    finished = cli(f"prove --file draft.txt --json --report report.txt {options}")
    assert verdicts(finished) == [(1, "undecided"), (2, "undecided"), (3, "proved")]
    first, second = finished.err.split("dpsym: draft.txt, ")[1:]
    assert first.startswith("line 1: ") and first.endswith(f"  {BAD}\n{' ' * 9}^\n")
    assert second.startswith("line 2: ")
    assert f"line 3: {TRUE}" in Path("report.txt").read_text()


def test_a_statement_may_be_folded():
    draft = "a = b\n  + c/\n  # why\n  (d)\nwhere\n  -a = b\n  a\n  = b\n+ c\n"
    assert drafts.statements_in(draft) == {
        1: "a = b\n+ c/\n(d)",
        6: "  -a = b",
        7: "  a\n= b",
        9: "+ c",
    }


def test_printed_formulas_are_a_draft(cli):
    assert cli("formula 3 -o draft.txt").status == 0
    finished = cli("prove --file draft.txt")
    assert (finished.status, finished.err) == (0, "17 proved\n")


def test_the_options_reach_each_line(cli):
    Path("draft.txt").write_text("U(3) == 0\n")
    statuses = [cli(f"prove --file draft.txt {o}").status for o in ("-n 2", "-n 3", "--all-n")]
    assert statuses == [0, 1, 1]
    Path("draft.txt").write_text("x(1) == log(b1)\n")
    statuses = [
        cli(f"prove --file draft.txt -n 1 --equation {e}").status for e in ("dp", "novikov")
    ]
    assert statuses == [0, 1]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("prove", "--file"),
        ("prove '1 == 1' --file draft.txt", "--file"),
        ("prove --file missing.txt", "missing.txt: cannot be read"),
        ("prove --file comments.txt", "no statements"),
        ("prove --file long.txt", "at most"),
        ("prove --file draft.txt --report ./draft.txt", "overwritten"),
        ("prove --file draft.txt --equation nonsense", "nonsense"),
        ("prove --file draft.txt -n 2 --all-n", "not both"),
        ("prove '1 == 1' --width nonsense", "nonsense"),
        ("prove '1 == 1' --equation ''", "equation"),
    ],
)
def test_bad_input(cli, line, message):
    Path("draft.txt").write_text(DRAFT)
    Path("comments.txt").write_text("# nothing yet\n")
    Path("long.txt").write_text("1 == 1\n" * (limits.STATEMENTS + 1))
    status, out, err = cli(line)
    assert (status, out, message in err, err.count("\n")) == (2, "", True, 1)
    assert Path("draft.txt").read_text() == DRAFT


def test_an_option_with_no_effect_is_mentioned(cli):
    assert "--width has no effect" in cli("prove '1 == 1' --width 200pt").err


@pytest.mark.parametrize("name", COMMANDS)
@pytest.mark.parametrize("error", [OverflowError("too\nlarge"), EOFError(), MemoryError()])
def test_a_crash_in_any_command_is_one_line(cli, monkeypatch, name, error):
    def crash():
        raise error

    (registered,) = (c for c in dpsym.cli.app.app.registered_commands if c.name == name)
    monkeypatch.setattr(registered, "callback", crash)
    status, _, err = cli(name)
    assert (status, err.strip().startswith("dpsym: "), "\n" in err.strip()) == (3, True, False)


def crashing_task():
    return 1 // 0


def proving_task():
    return Outcome("proved", Transcript())


@pytest.mark.parametrize("settings", [Settings(), Settings(timeout=100)], ids=["here", "worker"])
def test_a_task_that_crashes_is_undecided_and_the_others_go_on(settings):
    crashed, proved = run([crashing_task, proving_task], settings)
    assert (crashed.verdict, proved.verdict) == ("undecided", "proved")
    assert crashed.reason.startswith("internal error: ZeroDivisionError")


@pytest.mark.parametrize("buffered", ["", "1"])
def test_a_reader_that_has_gone_is_no_refutation(buffered):
    reader, writer = os.pipe()
    os.close(reader)
    environment = os.environ | {"PYTHONUNBUFFERED": buffered}
    finished = subprocess.run(
        [*DPSYM, "prove", "1 == 1"], stdout=writer, stderr=subprocess.PIPE, env=environment
    )
    os.close(writer)
    assert (finished.returncode, finished.stderr) == (3, b"")
