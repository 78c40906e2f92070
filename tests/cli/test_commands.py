import json
import subprocess
import sys

import numpy as np
import pytest

import dpsym
from tests.reference import EQUATIONS, TRAJECTORIES, assert_state, states
from tests.tools import DPSYM, output_of

KEYS = {"id", "reference", "verdict", "scope", "method", "seconds", "assumptions"}


def test_help_does_not_import_the_mathematics():
    log = subprocess.run(
        [sys.executable, "-X", "importtime", *DPSYM[1:], "--help"], capture_output=True, text=True
    )
    assert "verify" in log.stdout
    assert "typer" in log.stderr
    assert not any(name in log.stderr for name in ("sympy", "numpy", "flint"))


@pytest.mark.parametrize("case", TRAJECTORIES.values(), ids=TRAJECTORIES)
def test_solve(case, cli):
    t, x, m = states(case)
    line = (
        f"solve --x {','.join(case['x'])} --m {','.join(case['m'])} --equation {case['equation']}"
    )
    line += f" --t {','.join(map(str, t))}"
    found = json.loads(cli(f"{line} --json").out)
    assert found["t"] == t.tolist()
    assert_state((found["x"], found["m"]), (x, m))
    rows = np.loadtxt(cli(line).out.splitlines(), delimiter=",", skiprows=1, ndmin=2)
    assert rows.tolist() == np.column_stack([t, found["x"], found["m"]]).tolist()


def test_digits_are_strings(cli):
    found = json.loads(cli("solve --x -13.792,-4 --m 2,1 --t 8 --digits 30 --json").out)
    assert found["x"] == [TRAJECTORIES["two-overtaking"]["states"][1]["x"]]


def test_a_grid_and_spectral_data(cli):
    lines = cli("solve --eigenvalues 2 --residues 1 --t 0:10:101").out.splitlines()
    assert (len(lines), lines[0], lines[4], lines[-1]) == (
        102,
        "t,x1,m1",
        "0.3,0.15,0.5",
        "10.0,5.0,0.5",
    )


def test_solve_stops_at_a_collision(cli):
    status, out, err = cli("solve --x -5,5 --m 2,-1 --t 0:10:11")
    assert (status, [line[:3] for line in out.splitlines()[1:]]) == (
        3,
        ["0.0", "1.0", "2.0", "3.0"],
    )
    assert "peakons 1 and 2 collide at t = 3.36277112630763" in err
    status, out, _ = cli("solve --x -5,5 --m 2,-1 --t 1,9 --json")
    assert (status, json.loads(out)["t"]) == (3, [1])


def test_long_output_streams():
    command = [*DPSYM, "solve", "--x", "0,1", "--m", "2,1", "--t", "0:1:100000000"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"t,x1,x2,m1,m2\n"
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize("equation", EQUATIONS)
def test_the_spectrum_can_be_fed_back(equation, cli, tmp_path):
    out = cli(f"spectrum --x 0,1 --m 2,1 --equation {equation} --json --digits 25").out
    assert json.loads(out)["collision_time"] is None
    (tmp_path / "data.json").write_text(out)
    found = json.loads(cli("solve --input data.json --t 0 --json").out)
    assert_state((found["x"], found["m"]), ([[0, 1]], [[2, 1]]))


def test_the_spectrum_of_mixed_signs(cli):
    found = json.loads(cli("spectrum --x -5,5 --m 2,-1 --json").out)
    assert found["collision_time"] == pytest.approx(3.362771126308, abs=1e-12)
    assert sum(1 / value for value in found["eigenvalues"]) == pytest.approx(1)
    assert "j" in cli("spectrum --x 0,0.7,1.4 --m 1,-2,1").out


def test_verify(cli):
    status, out, _ = cli("verify peakon-ode 2.46 -n 4 --json")
    assert (status, [set(result) - {"rests_on"} for result in json.loads(out)]) == (0, [KEYS, KEYS])
    assert [(r["id"], r["scope"]) for r in json.loads(out)] == [
        ("peakon-ode", "n=4"),
        ("w-expansion", "n=4"),
    ]
    assert json.loads(cli("verify peakon-ode --all-n --json").out)[0]["scope"] == "all n"
    assert cli("verify heine -n 50 --timeout 0.001").status == 3


def test_prove(cli):
    assert cli("prove 'ddt(V(1)) == U(1)' -n 4")[:2] == (
        0,
        cli("prove '-U(1) == -ddt(V(1))' -n 4").out,
    )
    status, out, _ = cli("prove 'U(1) == V(1)' -n 1 --json")
    found = json.loads(out)["counterexample"]
    b, value = (int(found["point"][name]) for name in ("b_1", "lambda_1"))
    assert (status, found["lhs"], found["rhs"]) == (1, str(b), str(b * value))
    assert cli("prove 'sin(t) == 0'").status == 3


def test_list_and_errata(cli):
    assert [row["id"] for row in json.loads(cli("list --json").out)] == [
        c.id for c in dpsym.claims()
    ]
    assert "identity-b1" in cli("list").out
    status, out, _ = cli("errata --json")
    assert (status, {e["as_printed"]["verdict"] for e in json.loads(out)}) == (0, {"refuted"})
    assert cli("errata").out.count("proved") == 16


def test_formula_and_show(cli, tmp_path):
    assert "x_2 = log(U_1)" in cli("formula 2").out
    assert (
        "x_2 = log(exp(t) + exp(t/2))"
        in cli("formula --eigenvalues 1,2 --residues 1,1 --expanded").out
    )
    assert cli("formula 3 -o three.tex")[:2] == (0, "")
    assert (tmp_path / "three.tex").read_text() == dpsym.solution(3).latex()
    assert cli("show 'U(1)' -n 2").out == "U_1 = b_1 + b_2\n"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("formula 0", "at least 1"),
        ("formula -3", "at least 1"),
        ("formula 2.5", "'2.5'"),
        ("formula 99", "limit of 12"),
        ("formula 2 --format word", "'word'"),
        ("formula 2 --format c --standalone", "only LaTeX"),
        ("formula 2 --format latex --width 3cm", "from 150"),
        ("formula 3 --eigenvalues 1,2 --residues 1,1", "needs 3 eigenvalues"),
        ("formula 2 -o missing/out.tex", "cannot write missing/out.tex"),
        ("formula 2 -o .", "directory"),
        ("verify nonsense", "no claim 'nonsense'"),
        ("verify --jobs 0", "jobs must be at least 1"),
        ("verify --timeout soon", "soon"),
        ("prove 'U(1)'", "two sides"),
        ("solve --x 0,1 --m 1 --t 1", "x has 2 entries but m has 1"),
        ("solve --x 0,1 --t 1", "go together"),
        ("solve --t 1", "exactly one of"),
        ("solve --x 0 --m 1", "give the times"),
        ("solve --x 0 --m nan --t 1", "'nan'"),
        ("solve --x 0 --m 1 --t 0:10", "start:stop:count"),
        ("solve --x 0 --m 1 --t 0:1:999999999999", "at most"),
        ("solve --input absent.csv --t 1", "absent.csv: cannot be read"),
        ("plot --x 0 --m 1 -o picture.doc", "must end in"),
        ("plot --x 0 --m 1", "--output"),
        ("frobnicate", "frobnicate"),
    ],
)
def test_bad_input_gets_one_message(line, cause, cli, tmp_path):
    status, out, err = cli(line)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert cause in err
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "line",
    [
        "formula 9 --format c -o",
        "show 'U(' -o",
        "verify nonsense --report",
        "solve --t 1 --input kept -o",
    ],
)
def test_a_failure_leaves_the_file_alone(line, cli, tmp_path):
    (tmp_path / "kept").write_text("x,m\n0,1\n")
    assert cli(f"{line} kept").status == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["x,m\n0,1\n"]


def test_standard_input():
    out = output_of(*DPSYM, "solve", "--input", "-", "--t", "2", input="x,m\n1,3\n")
    assert out == "t,x1,m1\n2.0,7.0,3.0\n"


def test_no_time_before_the_collision_leaves_the_file_alone(cli, tmp_path):
    (tmp_path / "old.csv").write_text("old")
    assert cli(f"solve --x 0,1 --m 1,-2 --t 9 -o {tmp_path / 'old.csv'}").status == 3
    assert (tmp_path / "old.csv").read_text() == "old"
