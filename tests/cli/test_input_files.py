"""Files as people save them."""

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
    "json": '{"x": [-1.5, 1e-3], "m": [2, "1/4"]}',
    "json records": '[{"x": -1.5, "m": 2}, {"M": 0.25, "X": 0.001}]'.encode("utf-16"),
}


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
        ("1,2\n3,4\n", "no header"),
        ("x,m\n", "no rows"),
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
