import pytest

from dpsym.numerics.shocks import history


@pytest.fixture
def steps(monkeypatch):
    """A list that gains an entry for each Taylor step."""
    taken, step = [], history.taylor_step
    monkeypatch.setattr(history, "taylor_step", lambda *args: taken.append(args) or step(*args))
    return taken
