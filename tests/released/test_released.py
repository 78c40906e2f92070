"""What version 0.1.0 offered still works, and the files that it wrote still open."""

import json
import pickle
from pathlib import Path

import pytest

import dpsym
from tests.released import surface

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "surface.json").read_text())


def test_names_and_parameters():
    current = surface.python_names()
    assert set(RELEASED["python"]) <= set(current)
    for name, old in RELEASED["python"].items():
        if old is None:
            continue
        new = {parameter: (kind, default) for parameter, kind, default in current[name]}
        by_place = [parameter for parameter, kind, _ in old if kind == "POSITIONAL_OR_KEYWORD"]
        assert list(new)[: len(by_place)] == by_place, name
        for parameter, kind, default in old:
            new_kind, new_default = new.pop(parameter)
            assert new_kind in (kind, "POSITIONAL_OR_KEYWORD"), (name, parameter)
            assert default in (None, new_default), (name, parameter)
        assert all(default or kind.startswith("VAR") for kind, default in new.values()), name


def test_flags():
    current = surface.flags()
    for command, flags in RELEASED["flags"].items():
        assert flags.items() <= current[command].items()


@pytest.mark.parametrize("line", RELEASED["json"])
def test_json_keys(line):
    assert set(RELEASED["json"][line]) <= set(surface.json_keys(line))


def test_claims():
    current = {claim.id: set(claim.equations) for claim in dpsym.claims()}
    for claim, equations in RELEASED["claims"].items():
        assert set(equations) <= current[claim]


@pytest.mark.parametrize(
    ("file", "x", "m"),
    [
        ("spectrum.json", [0, 1, 3], [2, 1, 0.5]),
        ("spectrum-ch.json", [0, 1, 3], [2, -1, 0.5]),
        ("spectrum-complex.json", [0, 0.7, 1.4], [1, -2, 1]),
    ],
)
def test_stored_spectra_give_back_their_peakons(file, x, m, cli):
    status, out, err = cli(f"solve --input '{HERE / file}' --t 0 --json")
    assert (status, err) == (0, "")
    found = json.loads(out)
    assert found["x"][0] + found["m"][0] == pytest.approx(x + m, abs=1e-12)


def test_stored_pickles():
    stored = pickle.loads((HERE / "objects.pickle").read_bytes())
    peakons = dpsym.Peakons([0, 1, 3], [2, 1, "1/2"])
    assert stored["peakons"] == peakons
    assert stored["spectrum"] == peakons.spectrum()
    assert stored["string"] == dpsym.CubicString([0], [1])
    assert stored["measure"] == dpsym.Measure([1], [2])
    assert stored["solution"].m == dpsym.solution(2).m
    assert stored["asymptotes"] == [pytest.approx(a) for a in peakons.lambdify().asymptotes()]
    assert str(stored["results"][0]).startswith("proved (all n)")
    assert stored["erratum"].as_printed.as_dict()["verdict"] == "refuted"
