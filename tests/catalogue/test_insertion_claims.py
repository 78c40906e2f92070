"""The general proofs about chains fail, on their own, when the code that they speak of is wrong."""

import pytest

from dpsym.catalogue.arguments.chain_signs import stays_positive
from dpsym.catalogue.registry import PROOFS
from dpsym.errors import Undecided
from dpsym.proof.claim import run_proof
from dpsym.proof.obligations import Conditional
from dpsym.proof.verdict import Refuted
from dpsym.theory import chains, insertion
from dpsym.theory.equations import CH, DP, NOVIKOV
from tests.faults import plant


@pytest.mark.parametrize(
    ("claim", "equation", "function", "right", "wrong"),
    [
        ("insertion", DP, insertion.probe_cubic, "a_excess + a_excess", "a_excess"),
        ("insertion", DP, insertion.probe_cubic, "defect * e * e", "defect * e"),
        ("insertion", DP, insertion.echo, "probed.e * w", "w"),
        ("insertion", DP, insertion.blend_cubic, "cross + cross", "cross"),
        ("insertion", CH, insertion.step_ordinary, "share * gain", "gain"),
        ("insertion", CH, insertion.first_blend, "total + residue", "total"),
        ("insertion", NOVIKOV, insertion.read_chain, "coupling * coupling", "coupling"),
        ("chain-wave", DP, chains.pieces_of, "decay * right / length", "decay / length"),
        ("chain-wave", NOVIKOV, chains.over_coupling, "(b - c) * coupling", "b * coupling"),
        ("mirror-residues", NOVIKOV, chains.residue_product, "equation.power - 3", "-2"),
    ],
)
def test_a_wrong_formula_stops_the_general_proof(
    claim, equation, function, right, wrong, monkeypatch
):
    plant(monkeypatch, function, right, wrong)
    with pytest.raises(Refuted):
        run_proof(PROOFS[claim].general, 0, equation, Conditional())


@pytest.mark.parametrize(
    ("equation", "function", "right", "wrong"),
    [
        (DP, insertion.probe_cubic, "kappa = c + gain", "kappa = 1 - q * load"),
        (DP, insertion.echo, "nu / growth", "1 - growth"),
        (DP, insertion.blend_cubic, "blended = kept +", "blended = kept -"),
        (CH, insertion.step_ordinary, "kappa = c + gain", "kappa = 1 - q * load"),
    ],
)
def test_a_subtraction_stops_the_proof_of_positivity(equation, function, right, wrong, monkeypatch):
    run_proof(stays_positive, 0, equation, Conditional())
    plant(monkeypatch, function, right, wrong)
    with pytest.raises((Refuted, Undecided)):
        run_proof(stays_positive, 0, equation, Conditional())
