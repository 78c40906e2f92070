"""Generic atoms of a spectral measure, on which a sum over pairs is checked term by term."""

from typing import NamedTuple

from dpsym.algebra.generic import Element
from dpsym.proof.claim import Case
from dpsym.theory.moments import Atoms, Moments


class AtomPair(NamedTuple):
    """Two atoms, which may be the same one, with x/(x + y) and y/(x + y) as (4.22) reads them."""

    x: Element
    y: Element
    share: Element
    other_share: Element
    weight: Element


def generic_atoms(case: Case) -> Atoms:
    """An atom at 0 and two others, all of any weight."""
    return Atoms(
        [0 * case.ring.one, *case.symbols("lambda_1 lambda_2")], case.symbols("b_0 b_1 b_2")
    )


def pairs_of(atoms: Atoms) -> list[AtomPair]:
    data = list(enumerate(zip(atoms.points, atoms.weights)))
    return [
        AtomPair(x, y, atoms.share(i, j), atoms.share(j, i), first * second)
        for i, (x, first) in data
        for j, (y, second) in data
    ]


def string_measure(case: Case, scale: Element = 1) -> Atoms:
    """The measure of a string on (-1, 1) with the case's spectral data, times a factor."""
    atoms = Atoms.of_string(case.sums.eigenvalues, case.sums.residues)
    return Atoms(atoms.points, [weight * scale for weight in atoms.weights])


def moments_of(atoms: Atoms, count: int) -> Moments:
    return Moments([*map(atoms.beta, range(count))], [*map(atoms.gamma, range(count))])
