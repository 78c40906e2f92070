"""The mutation tool, and a seeded sample of its mutants."""

import ast
import os
import subprocess
import sys

import pytest

from tests.tools import ROOT
from tools import mutants
from tools.mutate import unlisted

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="the tool forks")


def mutate(*arguments):
    command = [sys.executable, "-m", "tools.mutate", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


@needs_fork
def test_verify_kills_a_seeded_sample():
    run = mutate("--sample", "25", "--seed", "1")
    assert (run.returncode, "25 mutants" in run.stdout) == (0, True), run.stdout + run.stderr


@needs_fork
def test_survivors_are_reported():
    # This claim builds the Liouville map, but says nothing of the masses of the ordinary string.
    chosen = ["--match", "=> 3 / (1 - y ** 2)", "=> 9 / (1 - y ** 2) ** 2", "green_branches: -"]
    run = mutate("dpsym/theory/strings.py", *chosen, "--claims", "liouville", "--all-n")
    assert run.returncode == 1
    assert "survived  strings  _stretch: 2 / (1 - y ** 2) => 3 / (1 - y ** 2)\n" in run.stdout
    assert "not executed  strings  green_branches" in run.stdout
    assert "1 killed" in run.stdout


def test_every_listed_mutant_exists():
    paths = sorted(mutants.THEORY.rglob("*.py"))
    assert {p.stem for p in mutants.EQUIVALENT.glob("*.txt")} <= {*map(mutants.module_name, paths)}
    remaining, listed = unlisted(paths)
    assert 0 < listed < len(remaining) / 5


def test_a_listed_mutant_needs_a_reason(tmp_path, monkeypatch):
    monkeypatch.setattr(mutants, "EQUIVALENT", tmp_path)
    (tmp_path / "strings.txt").write_text("jump: a => b\n")
    with pytest.raises(SystemExit, match="gives no reason"):
        mutants.equivalent_keys(mutants.THEORY / "strings.py")


def test_mutants_differ_and_their_keys_outlive_other_edits(tmp_path):
    source = "def f(x: list[1], k):\n    return g(x[k], 2) - -k if k < 1 else k\n"
    (tmp_path / "a.py").write_text(source)
    (tmp_path / "b.py").write_text("import os\n\n\n" + source)
    found, moved = (list(mutants.mutants_of(tmp_path / name)) for name in ("a.py", "b.py"))
    assert [m.key for m in found] == [m.key for m in moved]
    assert {ast.unparse(m.mutated()).split("return ")[1] for m in found} == {
        "g(x[k], 2) + -k if k < 1 else k",
        "g(x[k], 3) - -k if k < 1 else k",
        "g(x[k], 2) - -k if k <= 1 else k",
        "g(x[k], 2) - -k if k < 2 else k",
        "g(x[k], 2) - -k if k < 0 else k",
        "g(x[k], 2) - k if k < 1 else k",
        "g(x[k - 1], 2) - -k if k < 1 else k",
        "g(2, x[k]) - -k if k < 1 else k",
    }
