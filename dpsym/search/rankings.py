"""Orders on the sums. Elimination writes each sum through lower ones, and ends at free ones."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from statistics import median_low
from typing import NamedTuple, TypeAlias

from dpsym.proof.all_n.anchored import FIRST, LAST, AnchoredSum
from dpsym.theory.weights import Pair

# Sums of different anchors, or of different pair weights, share no lemma.
Lattice: TypeAlias = tuple[str, Pair]


def lattice_of(each: AnchoredSum) -> Lattice:
    return each.anchor, each.family.pair


def _distance(place: int, centre: int) -> int:
    """The centre comes first, then the place above it, then the one below, and so on."""
    return abs(4 * (place - centre) - 1)


class Ranking(NamedTuple):
    """Derivatives rank highest, and then the sums furthest from a centre.

    By levels, the index counts before the power. With `cross`, the rows are the powers and the
    columns are index + power, and the two rows and two columns at the centre rank lowest.
    """

    power: int
    column: int
    cross: bool

    def rank(self, each: AnchoredSum) -> tuple[int, int, int]:
        row = _distance(each.family.power, self.power)
        column = _distance(each.offset + self.cross * each.family.power, self.column)
        return each.order, column + row * (self.cross and not each.order), row


Rankings: TypeAlias = dict[Lattice, Ranking]


def centred(sums: Iterable[AnchoredSum]) -> Ranking:
    """For sums of one lattice.

    With Gamma in the weight, the relations without derivatives tie the 3 by 3 blocks of rows and
    columns together. Without it they tie three levels together.
    """
    members = list(sums)
    cross = members[0].family.pair.total != 0
    power = median_low(each.family.power for each in members)
    column = median_low(each.offset + cross * each.family.power for each in members)
    return Ranking(power, column, cross)


def _middle(sums: Iterable[AnchoredSum]) -> Rankings:
    lattices = defaultdict(list)
    for each in sums:
        lattices[lattice_of(each)].append(each)
    return {lattice: centred(members) for lattice, members in lattices.items()}


def about_the_middle(sums: Iterable[AnchoredSum]) -> Iterator[Rankings]:
    """A few choices. They keep the rules near the sums, but make no use of the ends."""
    middle = _middle(sums)
    for down, left in ((0, 0), (0, 1), (1, 0), (1, 1)):
        yield {at: Ranking(r.power - down, r.column - left, r.cross) for at, r in middle.items()}


def from_the_ends(sums: Iterable[AnchoredSum]) -> Rankings:
    """By levels from the index 0 up and from n down, so that what holds only there is used."""
    ends = {FIRST: 0, LAST: 1}
    return {
        (anchor, pair): Ranking(middle.power, ends[anchor], False) if anchor in ends else middle
        for (anchor, pair), middle in _middle(sums).items()
    }
