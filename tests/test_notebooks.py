import nbformat
import pytest
from nbclient import NotebookClient

from tests.tools import ROOT


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_it_runs_and_is_stored_with_its_output(path, tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    notebook = nbformat.read(path, as_version=4)
    stored = [output.output_type for output in outputs(notebook) if "data" in output]
    NotebookClient(notebook, timeout=200, resources={"metadata": {"path": tmp_path}}).execute()
    assert stored
    assert stored == [output.output_type for output in outputs(notebook) if "data" in output]
