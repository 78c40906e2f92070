"""Outputs with a planted error, whose norms and order are known."""

import json
import math

import numpy as np
import pytest

import dpsym
from dpsym import InputError, Peakons
from tests.tools import need, output_of

ONE = "--x 0 --m 1 --t 2"


def planted(cells, averages):
    """One peakon at t = 2 on [-2, 6], with the error h^2 everywhere."""
    edges = np.linspace(-2, 6, cells + 1)
    error = (8 / cells) ** 2
    if not averages:
        return edges, np.exp(-abs(edges - 2)) + error
    antiderivative = np.sign(edges - 2) * (1 - np.exp(-abs(edges - 2)))
    return (edges[1:] + edges[:-1]) / 2, np.diff(antiderivative) / np.diff(edges) + error


def check(rows):
    for row, h in zip(rows, (0.8, 0.4, 0.1), strict=True):
        found = [row[key] for key in ("h", "l1", "l2", "max")]
        assert found == pytest.approx([h, 8 * h**2, math.sqrt(8) * h**2, h**2], 1e-6)
    orders = [[row[f"{norm}_order"] for norm in ("l1", "l2", "max")] for row in rows]
    assert orders == [[None] * 3, pytest.approx([2] * 3, 1e-6), pytest.approx([2] * 3, 1e-6)]


WRITERS = {
    "txt": lambda path, x, u: np.savetxt(path, np.column_stack([x, u])),
    "rows": lambda path, x, u: np.savetxt(path, [x, u]),
    "csv": lambda path, x, u: np.savetxt(path, np.c_[u, x], "%.12g", ",", header="u,x"),
    "dat": lambda path, x, u: path.write_text(
        "".join(f" {a:.15E} {b:.15E}\r\n" for a, b in zip(x, u)).replace("E", "D")
    ),
    "npy": lambda path, x, u: np.save(path, np.column_stack([x, u])),
    "rows.npy": lambda path, x, u: np.save(path, [x, u]),
    "npz": lambda path, x, u: np.savez(path, u=u, x=x, t=2),
    "spaced": lambda path, x, u: np.savetxt(path, np.c_[u, x], delimiter=",", header="u x"),
    "titled": lambda path, x, u: np.savetxt(path, np.c_[x, u], header="time 2.0", comments=""),
    "matrices.npz": lambda path, x, u: np.savez(path, x=x[:, None], u=u[None]),
    "json": lambda path, x, u: path.write_text(json.dumps({"x": [*x], "u": [*u]})),
}


@pytest.mark.parametrize("averages", [False, True])
@pytest.mark.parametrize("suffix", WRITERS)
def test_files(suffix, averages, cli, tmp_path):
    for cells in (10, 20, 80):
        WRITERS[suffix](tmp_path / f"{cells}.{suffix}", *planted(cells, averages))
    files = " ".join(f"{cells}.{suffix}" for cells in (80, 10, 20))
    status, out, _ = cli(f"compare {ONE} {files} --json" + " --averages" * averages)
    assert status == 0
    check(json.loads(out)["rows"])


def test_arrays_and_edges():
    outputs = [(np.linspace(-2, 6, n + 1), planted(n, True)[1]) for n in (10, 20, 80)]
    check(dpsym.compare(Peakons([0], [1]), 2, outputs, averages=True).as_dict()["rows"])
    assert len(dpsym.compare(Peakons([0], [1]), 2, planted(10, False)).rows) == 1


@pytest.mark.parametrize("options", ["", "--averages", "--averages --json", "--json"])
@pytest.mark.parametrize("data", ["--shocks", "--equation ch", "--equation novikov"])
def test_the_output_of_solve_has_no_error(data, options, cli):
    common = f"--x -1,1 --m 2,-1 --t 3 {data}"
    assert cli(f"solve {common} --grid -4,-1:2:14,5 {options} -o exact").status == 0
    status, out, err = cli(f"compare {common} exact {options.replace('--json', '')} --json")
    assert (status, err) == (0, "")
    assert json.loads(out)["rows"][0]["max"] < 1e-14


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("x,u\n0,1\n1,nan\n", "", "out: u at line 3 is NaN"),
        ("0 1\n# note\n2 1\n1 1\n", "", "out: the grid is not sorted: x at line 4"),
        ("0 1\n0 1\n1 1\n", "", "not sorted: x at line 2"),
        ("x,u\n0,1\n1,*****\n", "", "u at line 3 is '*****'"),
        ("x,u\n0,1\n1,1e999\n", "", "u at line 3 is inf"),
        ("x,u\n0,1\n1,1\n3,1\n4,1\n", "--averages", "not evenly spaced, as at line 4"),
        ("left,right,u\n0,1,1\n2,3,1\n", "--averages", "line 2 is empty, or does not meet"),
        ("left,right,u\n0,1,1\n", "", "ask for averages"),
        ("t,x,u\n2,0,1\n2,1,1\n3,0,1\n", "", "second time, from line 4"),
        ("1 2 3\n4 5 6\n7 8 9\n", "", "--columns _,x,u"),
        ("x,u\n0,1\n", "", "at least two points"),
        ("x,u\n0,1\n1,1\n", "-o out", "overwrite the input"),
        ("x,u\n0,1\n1,1\n", "--plot a.gif", "must end in"),
    ],
)
def test_a_bad_file_is_named_with_its_row(content, options, cause, cli, tmp_path):
    (tmp_path / "out").write_text(content)
    status, out, err = cli(f"compare {ONE} out {options}")
    assert (status, out) == (2, "")
    assert cause in err
    assert [path.read_text() for path in tmp_path.iterdir()] == [content]


def test_bad_arrays(tmp_path):
    np.save(tmp_path / "objects.npy", np.array([{}, {}]))
    np.save(tmp_path / "nan.npy", [[0, 1], [1, 2], [2, np.nan]])
    for output, cause in [
        (tmp_path / "objects.npy", "Python objects"),
        (tmp_path / "nan.npy", "nan.npy: u at row 3 is NaN"),
        ([([0, 1], [1j, 1])], "u at entry 1 is not a real"),
        ([([0, 1, 2], [1, 1])], "ask for averages"),
        ([], "no output"),
        (5, "a file or a pair"),
    ]:
        with pytest.raises(InputError, match=cause):
            dpsym.compare(Peakons([0], [1]), 2, output)


def test_a_collision_needs_shocks(cli, tmp_path):
    (tmp_path / "out").write_text("x,u\n0,1\n1,1\n")
    status, out, err = cli("compare --x -1,1 --m 2,-1 --t 3 out")
    assert (status, out) == (3, "")
    assert "--shocks" in err


def test_the_table_compiles_and_the_picture_is_drawn(cli, tmp_path):
    need("pdflatex")
    for name, cells in (("a_1&.txt", 10), ("[b]%.txt", 10), ("c.txt", 20)):
        WRITERS["txt"](tmp_path / name, *planted(cells, False))
    assert cli(f"compare {ONE} 'a_1&.txt' [b]%.txt c.txt -o table.tex --plot e.png").status == 0
    table = (tmp_path / "table.tex").read_text()
    assert r"$5.12 \cdot 10^{0}$" in table
    assert "$2.00$" in table
    document = r"\documentclass{article}\begin{document}\noindent\input{table}\end{document}"
    (tmp_path / "paper.tex").write_text(document)
    output_of("pdflatex", "-halt-on-error", "paper.tex", cwd=tmp_path)
    assert (tmp_path / "e.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("x u0 u1\n0 1 2\n1 1 2\n", "either could be u"),
        ("x,u_0,u_final\n0,1,2\n1,1,2\n", "either could be u"),
        ("MATLAB 5.0 MAT-file\0\0", "is a MAT or HDF5 file"),
    ],
)
def test_a_file_with_no_one_reading_is_refused(content, said, cli, tmp_path):
    (tmp_path / "u").write_text(content)
    status, out, err = cli(f"compare {ONE} {tmp_path / 'u'}")
    assert (status, out) == (2, "")
    assert said in err


def test_the_table_and_the_picture_need_two_files(cli, tmp_path):
    np.savetxt(tmp_path / "u", np.column_stack(planted(10, False)))
    both = tmp_path / "errors.png"
    assert "the same file" in cli(f"compare {ONE} {tmp_path / 'u'} -o {both} --plot {both}").err
    assert not both.exists()
