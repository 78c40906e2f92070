import sys

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from dpsym import Peakons, plot
from tests.numerics.shocks.reference import CASES as SHOCK_CASES
from tests.numerics.shocks.reference import solution_of
from tests.reference import TRAJECTORIES, states

CASE = TRAJECTORIES["three-generic"]
PEAKONS, (T, X, M) = Peakons(CASE["x"], CASE["m"]), states(CASE)


@pytest.fixture
def ax():
    return Figure().subplots()


def test_a_profile_is_the_wave_and_holds_the_peaks(ax):
    assert plot.profile(PEAKONS, T[2], ax) is ax
    grid, u = ax.lines[0].get_data()
    assert u == pytest.approx(np.exp(-np.abs(np.subtract.outer(grid, X[2]))) @ M[2])
    assert np.abs(np.subtract.outer(grid, X[2])).min(axis=0).max() < 1e-12


def test_the_spacetime_diagram(ax):
    plot.spacetime(PEAKONS, T, ax, characteristics=[-1])
    curve, *paths = (line.get_xdata() for line in ax.lines[:4])
    assert np.transpose(paths) == pytest.approx(X)
    assert ((X[:, 0] < curve) & (curve < X[:, 1])).all()
    assert len(ax.lines) == 4 + 6
    assert ax.texts[-1].get_text().count("speed") == 3


def test_the_masses(ax):
    plot.masses(PEAKONS, T, ax)
    assert np.transpose([line.get_ydata() for line in ax.lines]) == pytest.approx(M)


@pytest.mark.parametrize(
    "options",
    [
        "--x -8,0,3 --m 3,2,1",
        "--x -5,5 --m 2,-1",
        "--x -5,5 --m 1,-1",
        "--x -2,2 --m 2,-1 --equation ch --characteristics 5",
        "--eigenvalues 1,2 --residues 1,1 --equation novikov --kind spacetime --characteristics 5",
        "--x 0 --m 1 --t 0 --kind profile",
        "--x -5,5 --m 1,-1 --characteristics 10 --kind spacetime",
        "--x -2,2 --m 1.5,-1 --equation novikov",
        "--x -6,-2,2,6 --m 2,1,-1,-2 --shocks",
        "--x -1,0,2 --m 2,0,-1 --s 0,-1,1 --t 0,1,4",
    ],
)
def test_the_command(options, cli, tmp_path):
    assert cli(f"plot {options} -o picture.png") == (0, "", "")
    assert np.asarray(Image.open(tmp_path / "picture.png")).std() > 10


def test_a_shock_is_drawn_as_a_jump(ax):
    plot.profile(Peakons([1], [0.5], s=[1]), 1, ax)
    (grid, u), (places, ends) = (line.get_data() for line in ax.lines)
    assert grid[np.isnan(u)].tolist() == [1.5]
    assert (places[:2], ends[:2]) == (pytest.approx([1.5, 1.5]), pytest.approx([1, 0], abs=1e-8))


def test_paths_run_into_their_collisions(ax):
    case = SHOCK_CASES["five-peakons-four-collisions"]
    plot.spacetime(solution_of(case["name"]), np.linspace(0, 5, 21), ax)
    *paths, stars = (line.get_xydata() for line in ax.lines)
    events = np.array([[event["x"], event["t"]] for event in case["events"]], dtype=float)
    assert stars == pytest.approx(events)
    assert np.array([path[-1] for path in paths[:5]]) == pytest.approx(events[[1, 1, 0, 0, 3]])
    assert len(paths) == 9


def test_an_animation_goes_on_with_shocks(cli, tmp_path):
    assert cli("plot --x -5,5 --m 2,-1 --t 0:6:7 --shocks -o wave.gif").status == 0
    assert Image.open(tmp_path / "wave.gif").n_frames == 7


def test_characteristics_with_shocks_are_refused(cli, tmp_path):
    status, _, err = cli("plot --x -5,5 --m 2,-1 --shocks --characteristics 3 -o a.png")
    assert (status, "no formula with shocks" in err, list(tmp_path.iterdir())) == (2, True, [])


def test_an_animation_stops_at_the_collision(cli, tmp_path):
    assert cli("plot --x -5,5 --m 2,-1 --t 0:6:7 -o wave.gif").status == 3
    assert Image.open(tmp_path / "wave.gif").n_frames == 4


def test_without_matplotlib(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    status, _, err = cli("plot --x 0 --m 1 -o picture.png")
    assert (status, "pip install" in err, list(tmp_path.iterdir())) == (2, True, [])
