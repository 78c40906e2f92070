"""The symmetric polynomial identities of Appendix B and of Lemma 2.20."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from dpsym.algebra.generic import product, symbols
from dpsym.catalogue.registry import claim
from dpsym.proof.all_n.splits import SplitsEqual, SplitSum
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Equal, Obligation, Tied
from dpsym.theory.identities import EXTRA_VARIABLES, identity_sides
from dpsym.theory.sums import ExpandedSums
from dpsym.theory.weights import DELTA_SQUARED, GAMMA

_ONE, _HALF = Fraction(1), Fraction(1, 2)
_INSIDE = DELTA_SQUARED.times(GAMMA)


def _across(constant: Fraction, excess: int, power: int, ratio: Fraction) -> SplitSum:
    return SplitSum(constant, excess, (power, 0), DELTA_SQUARED, GAMMA, ratio)


DESCRIPTIONS = {
    "B.1": ([SplitSum(_ONE, 0, (1, 0), _INSIDE)], [_across(_ONE, 0, 0, _HALF)]),
    "B.2": ([SplitSum(_ONE, -1, (1, 0), _INSIDE)], [_across(_ONE, -1, 0, _HALF)]),
    "B.3": ([SplitSum(_ONE, -1, (2, 0), _INSIDE)], [_across(_ONE, -1, 1, _HALF)]),
    "2.47": (
        [_across(_ONE, 0, 1, _ONE), _across(-_ONE, -2, 1, _ONE)],
        [SplitSum(_ONE, 0, (1, 1), _INSIDE, ratio=Fraction(2))],
    ),
}


def _expanded(name: str, case: Case) -> Iterator[Obligation]:
    k, extra = case.n, EXTRA_VARIABLES[name]
    x = symbols(case.ring, "x", 2 * k + extra, 1 - extra)
    lhs, rhs = identity_sides(name, x)
    yield Equal(f"({name})", lhs, rhs)
    yield Tied("the number of variables", 2 * k - DESCRIPTIONS[name][0][0].excess, len(x))
    if name == "2.47":
        sums, everything = ExpandedSums(x, x), range(len(x))
        yield Tied(
            r"the right side is $\lambda_J \Gamma_J$ times what (2.46) has for the splits of $J$",
            rhs,
            product([*x, *sums.nodes.inside(GAMMA, everything), *sums.split_factors(everything)]),
        )


def _by_induction(name: str, case: Case) -> Iterator[Obligation]:
    yield SplitsEqual(f"({name})", *DESCRIPTIONS[name], partial(identity_sides, name))


_LEFT, _RIGHT = (
    r"\sum \Delta_I^2 \Delta_J^2 \Gamma_I \Gamma_J",
    r"\sum \Delta_I^2 \Delta_J^2 \Gamma_{I,J}",
)
_UNEVEN = r"Over the splits of $2k + 1$ variables with $|I| = k$,"
for _id, _reference, _name, _statement in (
    (
        "b1",
        "Lemma B.1",
        "B.1",
        rf"Over the splits of $2k$ variables into halves, ${_LEFT} x_I = 2^{{-k}} {_RIGHT}$.",
    ),
    ("b2", "Lemma B.1", "B.2", rf"{_UNEVEN} ${_LEFT} x_I = 2^{{-k}} {_RIGHT}$."),
    ("b3", "Lemma B.1", "B.3", rf"{_UNEVEN} ${_LEFT} x_I^2 = 2^{{-k}} {_RIGHT} x_I$."),
    (
        "w",
        "Lemma 2.20",
        "2.47",
        rf"For $2k$ variables, ${_RIGHT} x_I$ over $|I| = k$, less the same over $|I| = k - 1$, is "
        rf"$2^k x_1 \cdots x_{{2k}} {_LEFT}$ over $|I| = k$.",
    ),
):
    claim(
        f"identity-{_id}",
        f"{_reference}, ({_name})",
        f"The symmetric polynomial identity ({_name})",
        _statement,
        largest=3,
        general=partial(_by_induction, _name),
        size="k",
    )(partial(_expanded, _name))
