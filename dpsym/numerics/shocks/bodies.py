"""The state of the wave at one time, as balls: nodes, and the pairs that they form."""

from collections.abc import Collection, Iterator, Sequence
from enum import Enum, auto
from itertools import accumulate, chain, pairwise
from typing import NamedTuple, cast

from flint import arb

from dpsym.algebra.balls import Ball
from dpsym.algebra.generic import Vector
from dpsym.numerics.profile.nodes import BallNodes
from dpsym.theory.shocks.motion import pair_masses, pair_variables


class Kind(Enum):
    """No ball can show that a strength is zero, so each body says what it is."""

    PEAKON = auto()
    SHOCK = auto()
    # A peakon with an antipeakon on its right: the only two peakons that can meet.
    PAIR = auto()
    # The antipeakon and the peakon that leave an upward jump.
    OPENING = auto()

    @property
    def size(self) -> int:
        """The number of nodes."""
        return 2 if self in (Kind.PAIR, Kind.OPENING) else 1


class Part(NamedTuple):
    """One body."""

    kind: Kind
    mass: Ball
    strength: Ball

    @property
    def amplitude(self) -> Ball:
        """A bound on the height of its own wave."""
        return abs(self.mass) + abs(self.strength)


class Bodies(NamedTuple):
    """The first position, the gaps between all the nodes, and the bodies from left to right."""

    start: Ball
    gaps: Sequence[Ball]
    parts: Sequence[Part]

    @classmethod
    def of_vector(cls, kinds: Sequence[Kind], vector: Sequence[Ball]) -> "Bodies":
        n = len(vector) - 2 * len(kinds)
        strengths = map(_as_variable, kinds, vector[n + 1 :: 2])
        return cls(vector[0], vector[1:n], [*map(Part, kinds, vector[n::2], strengths)])

    @property
    def vector(self) -> list[Ball]:
        """The variables of the differential equations."""
        heights = ((mass, _as_variable(kind, strength)) for kind, mass, strength in self.parts)
        return [self.start, *self.gaps, *chain.from_iterable(heights)]

    @property
    def kinds(self) -> tuple[Kind, ...]:
        return tuple(part.kind for part in self.parts)

    @property
    def scales(self) -> list[Ball]:
        """For each variable, the size against which its error counts."""
        scales = [1 + abs(length) for length in (self.start, *self.gaps)]
        for part in self.parts:
            strength = abs(_as_variable(part.kind, part.strength))
            scales += [part.amplitude, part.amplitude if part.kind is Kind.PEAKON else strength]
        return [scale.mid() for scale in scales]

    @property
    def amplitude(self) -> Ball:
        """A bound on |u|."""
        return sum((part.amplitude for part in self.parts), arb(0)).upper()

    def numbered(self) -> Iterator[tuple[int, Part]]:
        """Each body with the index of its first node, which is that of the gap after that node."""
        return zip(accumulate((part.kind.size for part in self.parts), initial=0), self.parts)

    def nodes(self) -> BallNodes:
        singles = self.split(range(len(self.gaps))).parts
        x = list(accumulate(self.gaps, initial=self.start))
        s = [arb(0) if part.kind is Kind.PEAKON else part.strength for part in singles]
        return BallNodes(x, [part.mass for part in singles], s)

    def split(self, gaps: Collection[int]) -> "Bodies":
        """With the two peakons on their own, for each pair that holds one of these gaps."""
        parts = []
        for index, part in self.numbered():
            if part.kind.size == 2 and index in gaps:
                masses = pair_masses(part.mass, part.strength, _opening(self.gaps[index]))
                parts += [Part(Kind.PEAKON, mass, arb(0)) for mass in as_balls(masses)]
            else:
                parts.append(part)
        return self._replace(parts=parts)

    def paired(self) -> "Bodies":
        """With each peakon joined to an antipeakon that stands next on its right."""
        parts = [self.parts[0]]
        for (index, left), (_, right) in pairwise(self.numbered()):
            if left.kind is right.kind is Kind.PEAKON and left.mass > 0 > right.mass:
                variables = pair_variables(left.mass, right.mass, _opening(self.gaps[index]))
                parts[-1] = Part(Kind.PAIR, *as_balls(variables))
            else:
                parts.append(right)
        return self._replace(parts=parts)

    def opened(self) -> "Bodies":
        """Once the peakons of an upward jump are apart, each may pair with its other neighbour."""
        gaps = [index for index, part in self.numbered() if part.kind is Kind.OPENING]
        return self.split(gaps).paired() if gaps else self

    def merged(self, closed: Collection[int]) -> "Bodies":
        """With a shock where these gaps were. A closed gap may lie inside a pair, not beside one.

        The wave is continuous in time, so masses add, and so do strengths.
        """
        parts: list[Part] = []
        for index, part in self.numbered():
            if index - 1 in closed:
                _, mass, strength = parts[-1]
                parts[-1] = Part(Kind.SHOCK, mass + part.mass, strength + part.strength)
            else:
                parts.append(part._replace(kind=Kind.SHOCK) if index in closed else part)
        gaps = [gap for index, gap in enumerate(self.gaps) if index not in closed]
        return Bodies(self.start, gaps, parts)


def as_balls(values: Vector) -> Sequence[Ball]:
    """The formulas of `theory` give balls when they are given balls."""
    return cast(Sequence[Ball], values)


def _as_variable(kind: Kind, strength: Ball) -> Ball:
    """A shock's variable is 1/s. Balls for s itself would widen like t^3, and need short steps."""
    return 1 / strength if kind is Kind.SHOCK else strength


def _opening(gap: Ball) -> Ball:
    return -(-gap).expm1()


def bodies_of(nodes: BallNodes, signs: Sequence[int]) -> Bodies:
    """`signs` holds the exact sign of each strength."""
    kinds = [{0: Kind.PEAKON, 1: Kind.SHOCK, -1: Kind.OPENING}[sign] for sign in signs]
    gaps = []
    for kind, position, following in zip(kinds, nodes.x, [*nodes.x[1:], None]):
        gaps += [arb(0)] if kind is Kind.OPENING else []
        gaps += [] if following is None else [following - position]
    return Bodies(nodes.x[0], gaps, [*map(Part, kinds, nodes.m, nodes.s)]).paired()
