"""`solve` through collisions, against the reference solutions."""

import json

import pytest

from tests.tools import ROOT

CASES = json.loads((ROOT / "tests" / "shocks.json").read_text())


def numbers(texts):
    return pytest.approx([float(text) for text in texts], rel=1e-11, abs=1e-12)


def data_of(case):
    return " ".join(f"--{key} {','.join(case[key])}" for key in "xms")


@pytest.mark.parametrize("case", CASES[::3], ids=lambda case: case["name"])
def test_json(case, cli):
    times = ",".join(state["t"] for state in case["states"])
    found = json.loads(cli(f"solve {data_of(case)} --t {times} --json").out)
    for key in "xms":
        assert found[key] == [numbers(state[key]) for state in case["states"]]
    assert [event["t"] for event in found["events"]] == numbers(e["t"] for e in case["events"])
    assert [event["pair"] for event in found["events"]] == [e["pair"] for e in case["events"]]
    assert set(found["method"]) <= {"closed form", "Taylor steps"}
    for wave in case["u"] if isinstance(case["u"], list) else [case["u"]]:
        line = f"solve {data_of(case)} --t {wave['t']} --grid {','.join(wave['x'])} --json"
        found = json.loads(cli(line).out)
        assert (found["grid"], found["u"]) == (numbers(wave["x"]), [numbers(wave["u"])])


def test_csv_leaves_the_cells_of_merged_nodes_empty_and_reads_back(cli, tmp_path):
    status, out, err = cli("solve --x -5,5 --m 2,-1 --shocks --t 4 --digits 20")
    header, row = out.splitlines()
    assert (status, header) == (0, "t,x1,x2,m1,m2,s1,s2")
    assert row.split(",")[2::2] == [""] * 3
    assert "nodes 1 and 2 merge at t = 3.36277112630763" in err
    assert "closed form" in err
    (tmp_path / "at4.csv").write_text(out)
    restarted = json.loads(cli("solve --input at4.csv --t 1 --json").out)
    direct = json.loads(cli("solve --x -5,5 --m 2,-1 --shocks --t 5 --json").out)
    assert all(restarted[key] == [pytest.approx(direct[key][0])] for key in "xms")


def test_a_column_s_gives_the_lone_shock(cli, tmp_path):
    (tmp_path / "data.csv").write_text("x,m,s\n0,0,1\n")
    assert cli("solve --input data.csv --t 3").out == "t,x1,m1,s1\n3.0,0.0,0.0,0.25\n"
    sides = cli("solve --input data.csv --t 3 --grid 0 --side right --slope").out
    assert sides == "t,x,u,u_x\n3.0,0.0,-0.25,0.25\n"


def test_integrals(cli):
    found = json.loads(cli("solve --x 0 --m 3 --t 0,1 --integrals --equation ch --json").out)
    assert found == {"t": [0, 1], "H_1": [6, 6], "H_2": [18, 18], "H_3": [36, 36]}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--averages", "go with --grid"),
        ("--grid 0,1 --averages --slope", "do not go with --averages"),
        ("--grid 0,1 --integrals", "not both"),
        ("--grid 1,0 --averages", "must rise"),
        ("--grid 0:1:99999999", "at most"),
        ("--columns x,m", "the file in --input"),
    ],
)
def test_no_option_is_ignored(options, cause, cli):
    status, out, err = cli(f"solve --x 0 --m 1 --t 1 {options}")
    assert (status, out) == (2, "")
    assert cause in err
