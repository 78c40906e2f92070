"""Files as people save them."""

import io

import numpy as np
import pytest

CLEAN = "x,m\n-1.5,2\n0.001,0.25\n"
SAME = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "windows": ("Donn\xe9es\r\n" + CLEAN.replace("\n", "\r\n")).encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r"),
    "decimal commas": "x;m\n-1,5;2\n0,001;0,25\n",
    "quoted decimal commas": 'x,m\n"-1,5",2\n"0,001","0,25"\n',
    "spaces": "# x m\n  -1.5   2\n 0.001  0.25\n",
    "header case and spaces": " M , X \n2, -1.5\n0.25 , 0.001",
    "a title and blank rows": "Two peakons, x and m\n\nx,m\n\n-1.5,2\n,\n0.001,0.25\n\n",
    "other columns": "name,mass,position,\na,2,-1.5,\nb,0.25,0.001,\n",
    "spellings": "x,m\n1e-3,1/4\n\u22121.50,+2\n",
    "comments": "# x m\n-1.5 2\n# 7 7\n0.001 0.25\n# the end\n",
    "numbered rows": "#,x,m\n#1,-1.5,2\n#2,0.001,0.25\n",
    "a code fence": f"```csv\n{CLEAN}```\n",
    "initial values": "x0,m0\n-1.5,2\n0.001,0.25\n",
    "a percent header": "% x m\n-1.5 2\n% 7 7\n0.001 0.25\n",
    "markdown": "| x | m |\n|---|---|\n| -1.5 | 2 |\n| 0.001 | 0.25 |\n",
    "labelled rows": "x,-1.5,0.001\nm,2,0.25\n",
    "fortran": "x m\n-0.15D+01 2d0\n0.1-002 2.5D-01\n",
    "mathematica numbers": "x,m\n-1.5`20.,2\n1*^-3,2.5*^-1\n",
    "mathematica with a header": '{{"x", "m"}, {-3/2, 2}, {1.*^-3, 1/4}}',
    "pandas": '{"x":{"0":-1.5,"1":0.001},"m":{"1":0.25,"0":2}}',
    "pandas by index": '{"0":{"x":-1.5,"m":2},"1":{"x":0.001,"m":0.25}}',
    "pandas split": '{"columns":["m","x"],"index":[0,1],"data":[[2,-1.5],[0.25,0.001]]}',
    "json lines": '{"x":-1.5,"m":2}\n{"x":0.001,"m":0.25}\n',
    "r csv": '"","x","m"\n"1",-1.5,2\n"2",0.001,0.25\n',
    "other names beside": "q,p,x,m,x0\n7,7,-1.5,2,7\n8,8,0.001,0.25,8\n",
    "commas below a header with spaces": "# m x\n2,-1.5\n0.25,0.001\n",
    "spaces below a header with commas": "# m, x\n2 -1.5\n0.25 0.001\n",
    "a comma after each number": "x,m\n-1.5, 2,\n0.001, 0.25,\n",
    "quotes in a comment": '# "x"\t"m"\t"x0"\n-1.5\t2\t7\n0.001\t0.25\t8\n',
    "units after spaces": "m [kg]  x (m)\n2 -1.5\n0.25 0.001\n",
    "a fortran comment": "! m x\n2 -1.5\n0.25 0.001\n",
    "complex savetxt": "# x m\n (-1.5+0j)  (2+0j)\n (1e-03+0j)  (0.25+0j)\n",
    "mathematica's export": '(* Created *)\n{{"x", "m"}, {-3/2, 2}, {0.001, 1/4}}',
    "the equation in full": "x,m,equation\n-1.5,2,Degasperis-Procesi\n0.001,0.25,DP\n",
    "octave's variables": (
        "# Created by Octave\n# name: m\n# type: matrix\n# rows: 1\n# columns: 2\n 2 0.25\n\n\n"
        "# name: work\n# type: matrix\n# rows: 2\n# columns: 2\n 7 7\n 8 8\n\n\n"
        "# name: x\n# type: matrix\n# rows: 2\n# columns: 1\n -1.5\n 0.001\n\n\n"
    ),
    "json": '{"x": [-1.5, 1e-3], "m": [2, "1/4"]}',
    "json records": '[{"x": -1.5, "m": 2}, {"M": 0.25, "X": 0.001}]'.encode("utf-16"),
}


def saved(save, *arrays, **options):
    stream = io.BytesIO()
    save(stream, *arrays, **options)
    return stream.getvalue()


MATRIX = np.array([[-1.5, 2], [0.001, 0.25]])
ASSUMED = {
    "savetxt": (saved(np.savetxt, MATRIX, fmt="%.6e"), "first column as x"),
    "csvwrite": ("-1.5,2\n0.001,0.25\n", "first column as x"),
    "a comment and no header": ("# two peakons\n-1.5 2\n0.001 0.25\n", "first column as x"),
    "npy": (saved(np.save, MATRIX), "first column as x"),
    "mathematica": ("{{-3/2, 2},\n {1.*^-3, 2.5*^-1}}", "first column as x"),
    "json rows": ("[[-1.5, 2], [0.001, 0.25]]", "first column as x"),
    "hamiltonian": ("p,q\n2,-1.5\n0.25,0.001\n", "p as m and q as x"),
    "r table": ('"x" "m"\n"1" -1.5 2\n"2" 0.001 0.25\n', "row names"),
    "a row commented out": ("k,x,m\n1,-1.5,2\n#2,-9,7\n3,0.001,0.25\n", "line 3"),
    "totals": ("k,x,m\n1,-1.5,2\n2,0.001,0.25\nTotal,-1.499,2.25\n", "line 4, which holds totals"),
    "one time": ("t,x1,x2,m1,m2\n4.0,-1.5,0.001,2,0.25\n", "t = 4.0"),
    "one time in json": ('{"t": [4], "x": [[-1.5, 0.001]], "m": [[2, 0.25]]}', "t = 4"),
    "a count of the rows": ("  2\n -1.5 2\n 0.001 0.25\n", "line 1 as the number of rows"),
    "pandas' print": ("   x  m\n0 -1.5 2\n1 0.001 0.25\n", "row names"),
    "a spaced comment": ("k,x,m\n1,-1.5,2\n% 2,-9,7\n3,0.001,0.25\n", "line 3"),
    "numbered equations": ("x,m,equation\n-1.5,2,1\n0.001,0.25,2\n", "ignored the column eq"),
    "a row for each time": ("t,x,m\n0,-1.5,2\n1,0.001,0.25\n", "ignored the column t"),
    "labels under s": ("x,m,s\n-1.5,2,left\n0.001,0.25,right\n", "ignored the column s"),
}


@pytest.mark.parametrize("first", ["NA 1", "***** 1", "-Log[2] 1", "3"])
def test_a_damaged_first_row_is_no_title(first, cli, tmp_path):
    status, out, err = solved(f"{first}\n-1.5 2\n0.001 0.25\n", cli, tmp_path)
    assert (status, out) == (2, "")
    assert "line 1 is neither a title nor a row" in err


@pytest.mark.parametrize(
    "content", [",0,1\n0,-1.5,2\n1,0.001,0.25\n", '"V1" "V2"\n"1" -1.5 2\n"2" 0.001 0.25\n']
)
def test_default_headings_are_no_peakon(content, cli, tmp_path):
    assert "name them with --columns" in solved(content, cli, tmp_path).err
    named = cli(f"solve --input {tmp_path / 'data'} --columns _,x,m --t 1")
    assert named.out == cli("solve --x -3/2,1/1000 --m 2,1/4 --t 1").out


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("0,1\n1.5,2.0\n2.5,1.0\n", "if it is pandas' header"),
        ("x,m,s\n0,1,1\n", "read the column s as strengths"),
        (
            "# name: x\n# type: double_range\n# base, limit, increment\n0 1 0.5\n"
            "# name: m\n# type: matrix\n1 2 3\n",
            "holds x as a range",
        ),
    ],
)
def test_what_could_be_misread_is_named(content, said, cli, tmp_path):
    assert said in solved(content, cli, tmp_path).err


@pytest.mark.parametrize(("content", "said"), ASSUMED.values(), ids=ASSUMED)
def test_an_assumed_reading_is_said(content, said, cli, tmp_path):
    expected = cli("solve --x -3/2,1/1000 --m 2,1/4 --t 0,1 --digits 30")
    status, out, err = solved(content, cli, tmp_path)
    assert (status, out) == (0, expected.out)
    assert err.startswith("dpsym: note: data: ")
    assert said in err


@pytest.mark.parametrize(
    ("content", "option", "meant"),
    [
        ("0,1\n2,3\n", "--rows x,m", "--x 0,1 --m 2,3"),
        ("0,1,2\n3,4,5\n", "", "--x 0,1,2 --m 3,4,5"),
        ("1,2,3\n2,4,5\n", "--columns _,m,x", "--x 3,5 --m 2,4"),
        ("a,b\n1,2\n3,4\n", "--columns lambda,b", "--eigenvalues 1,3 --residues 2,4"),
        ("x,m\n1,2\n3,4\n", "--columns m,x", "--x 2,4 --m 1,3"),
        ("x,m,equation\n0,2,CH\n1,1,\n", "", "--x 0,1 --m 2,1 --equation ch"),
    ],
)
def test_the_layout_and_the_equation(content, option, meant, cli, tmp_path):
    (tmp_path / "data").write_text(content)
    assert cli(f"solve --input data {option} --t 1").out == cli(f"solve {meant} --t 1").out != ""


def test_a_grid_in_matlabs_order_gets_a_note(cli):
    _, out, err = cli("solve --x 0 --m 1 --t 0:0.5:2")
    assert [line.split(",")[0] for line in out.splitlines()] == ["t", "0.0", "0.5"]
    assert "write 0:2:5" in err
    assert cli("solve --x 0 --m 1 --t 0:10:101").err == ""


def solved(content, cli, folder):
    (folder / "data").write_bytes(content if isinstance(content, bytes) else content.encode())
    return cli("solve --input data --t 0,1 --digits 30")


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_the_result_is_that_of_the_numbers(content, cli, tmp_path):
    expected = cli("solve --x -3/2,1/1000 --m 2,1/4 --t 0,1 --digits 30")
    assert solved(content, cli, tmp_path) == (0, expected.out, "")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("1,2,3\n3,4,5\n5,6,7\n", "no header, and 3 by 3 numbers"),
        ("time,height\n1,2\n", "but has 'time, height'"),
        ("# mass where\n1 2\n", "name them with --columns"),
        ("0,2\n1,oops\n", "m at line 2 is 'oops'"),
        ("0,oops\n1,2\n3,4\n", "line 1 is neither"),
        ("x,m\n1,5,2\n2,5,1\n", "2 cells, but line 2 has 3"),
        ("t,x1,m1\n0,0,1\n1,1,1\n", "at 2 times"),
        ('{"t": [0, 1], "x": [[0], [1]], "m": [[1], [1]]}', "at 2 times"),
        ("x,m,equation\n0,1,ch\n1,1,dp\n", "more than one equation"),
        ('{"x": {"a": 0, "b": 1}, "m": {"a": 1, "c": 1}}', "list of numbers"),
        ("[[0, 1], [2]]", "row 2 has 1"),
        (b"\x93NUMPY\x01", "damaged"),
        ("x,m\n", "no rows"),
        ("x,m\n(1.5),2\n", "'(1.5)'"),
        ("x,m\n1,5,2,5\n", "2 cells, but line 2 has 4"),
        ("x,m\n1,2\n3\n", "line 3 has 1"),
        ("x,m\n1,2\n#DIV/0!,3\n", "x at line 3 is '#DIV/0!'"),
        ('// peakons\n{"x": [0], "m": [1]}', "not valid JSON"),
        ("x,m\n1,2\n3,heavy\n", "m at line 3 is 'heavy'"),
        ("x\tm\n1,234\t2\n", "could be a decimal mark or group thousands"),
        ("x;m\n1.234,5;2\n", "mixes decimal marks"),
        ("x,m,x\n1,2,3\n", "two columns for x"),
        ("x,m,eigenvalues,residues\n1,2,3,4\n", "keep one pair"),
        ("1,2\nx,m\n3,4\n", "numbers above the header"),
        ('{"x": [0], "m": [1]', "not valid JSON"),
        ('{"x": [0], "m": [null]}', "list of numbers"),
        ('{"x": [0, 1], "m": [1]}', "x has 2 entries but m has 1"),
        ('{"x": [0], "m": [NaN]}', "'NaN'"),
        ("[" * 100000, "nested too deeply"),
        (b"PK\x03\x04", "save it as CSV"),
        ("x,m\n" + "1,1\n" * 1001, "at most 1000"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_a_doubtful_file_is_refused(content, cause, cli, tmp_path):
    status, out, err = solved(content, cli, tmp_path)
    assert (status, out) == (2, "")
    assert cause in err
