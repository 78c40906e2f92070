"""Indices that are linear in n and k, and the regions of (n, k) into which a proof is split."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import gcd

from dpsym.errors import Undecided

# A region that leaves an index at most this many values is taken one value at a time.
_NARROW = 3


@dataclass(frozen=True)
class Linear:
    """A whole number plus whole multiples of named indices."""

    constant: int = 0
    terms: tuple[tuple[str, int], ...] = ()

    @classmethod
    def named(cls, name: str) -> Linear:
        return cls(0, ((name, 1),))

    @property
    def names(self) -> frozenset[str]:
        return frozenset(name for name, _ in self.terms)

    def __getitem__(self, name: str) -> int:
        return dict(self.terms).get(name, 0)

    def __add__(self, other: Linear | int) -> Linear:
        if isinstance(other, int):
            return Linear(self.constant + other, self.terms)
        multiples = Counter(dict(self.terms))
        multiples.update(dict(other.terms))
        terms = tuple(sorted((name, c) for name, c in multiples.items() if c))
        return Linear(self.constant + other.constant, terms)

    def __mul__(self, factor: int) -> Linear:
        terms = tuple((name, c * factor) for name, c in self.terms if factor)
        return Linear(self.constant * factor, terms)

    def __neg__(self) -> Linear:
        return self * -1

    def __sub__(self, other: Linear | int) -> Linear:
        return self + -other

    def at(self, values: Mapping[str, int]) -> int:
        return self.constant + sum(c * values[name] for name, c in self.terms)

    def with_value(self, name: str, value: Linear) -> Linear:
        return self + (value - Linear.named(name)) * self[name]

    def solved_for(self, name: str) -> Linear:
        """The value of an index with the multiple 1 or -1 that makes this zero."""
        return Linear.named(name) - self * self[name]

    def __str__(self) -> str:
        ordered = sorted(self.terms, key=lambda term: term[1] < 0)
        parts = [f"{c:+d}"[: 1 if abs(c) == 1 else None] + name for name, c in ordered]
        parts += [f"{self.constant:+d}"] if self.constant or not parts else []
        return "".join(parts).removeprefix("+")


class Unsettled(Exception):
    """Whether `form` >= 0 varies over the region, which must be split to go on."""

    def __init__(self, form: Linear) -> None:
        self.form = form


class NoMeaning(Exception):
    """Throughout the region an index is out of its range, or a divisor is zero."""


def _tightened(fact: Linear) -> Linear:
    divisor = gcd(*(c for _, c in fact.terms)) or 1
    return Linear(fact.constant // divisor, tuple((name, c // divisor) for name, c in fact.terms))


@lru_cache(maxsize=4096)
def _contradict(facts: frozenset[Linear]) -> bool:
    """Fourier-Motzkin elimination. True only if no integers make every form at least 0."""
    if any(not fact.terms and fact.constant < 0 for fact in facts):
        return True
    name = min((name for fact in facts for name in fact.names), default=None)
    if name is None:
        return False
    lower, upper = ([fact for fact in facts if side * fact[name] > 0] for side in (1, -1))
    combined = (_tightened(a * -b[name] + b * a[name]) for a in lower for b in upper)
    return _contradict(frozenset([*(fact for fact in facts if not fact[name]), *combined]))


@dataclass(frozen=True)
class Region:
    """The integers at which each of the `facts` is at least 0. `indices` gives n and k there."""

    indices: Mapping[str, Linear]
    facts: frozenset[Linear]

    @property
    def size(self) -> Linear:
        return self.indices["n"]

    def contains(self, values: Mapping[str, int]) -> bool:
        agree = (index.at(values) == values[name] for name, index in self.indices.items())
        return all(agree) and all(fact.at(values) >= 0 for fact in self.facts)

    def given(self, *facts: Linear) -> Region:
        return Region(self.indices, self.facts | {*map(_tightened, facts)})

    def implies(self, form: Linear) -> bool:
        return _contradict(self.given(-form - 1).facts)

    def holds(self, form: Linear) -> bool:
        """Whether the form is at least 0. Raises `Unsettled` if that varies."""
        if self.implies(form):
            return True
        if self.implies(-form - 1):
            return False
        raise Unsettled(form)

    def sign(self, form: Linear) -> int:
        return int(self.holds(form - 1)) if self.holds(form) else -1

    def within(self, lowest: int, index: Linear) -> bool:
        """Whether the index is from `lowest` to n."""
        return self.holds(index - lowest) and self.holds(self.size - index)

    def split(self, form: Linear) -> list[Region]:
        """Regions that cover this one, in each of which the form is settled."""
        if not form.names <= {"n", "k"}:
            raise Undecided("a case of the proof for all n depends on the index of a sum")
        return [part for side in (form, -form - 1) for part in self.given(side)._pinned()]

    def _pinned(self) -> Iterator[Region]:
        """The same points, with a value put in for an index that has only a few."""
        if _contradict(self.facts):
            return
        for fact in sorted(self.facts, key=lambda fact: (len(fact.terms), str(fact))):
            name = next((name for name in "kn" if abs(fact[name]) == 1), None)
            if name and self.implies(-fact + (_NARROW - 1)):
                for value in range(_NARROW):
                    yield from self._with_value(name, (fact - value).solved_for(name))._pinned()
                return
        yield self

    def _with_value(self, name: str, value: Linear) -> Region:
        indices = {key: index.with_value(name, value) for key, index in self.indices.items()}
        return Region(indices, frozenset(fact.with_value(name, value) for fact in self.facts))

    @property
    def tex(self) -> str:
        """Its conditions, without those that follow from the others."""
        needed = set(self.facts)
        for fact in sorted(self.facts, key=str):
            if Region(self.indices, frozenset(needed - {fact})).implies(fact):
                needed.remove(fact)
        conditions = [
            f"{key} = {index}" for key, index in self.indices.items() if str(index) != key
        ]
        for fact in sorted(needed, key=str):
            larger = Linear(0, tuple((name, c) for name, c in fact.terms if c > 0))
            conditions.append(rf"{larger - fact} \le {larger}")
        return " and ".join(f"${condition}$" for condition in conditions)
