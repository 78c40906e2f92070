"""An insertion keeps a chain positive: each stage of it, on free positive values."""

from collections.abc import Iterator

from dpsym.algebra.generic import Element
from dpsym.proof.claim import Case
from dpsym.proof.obligations import Notation, Obligation, Positive
from dpsym.theory import insertion
from dpsym.theory.insertion import EXACT, Blend, Link, Probe, Probed


def _free(case: Case, kind: type[Link | Probe | Probed | Blend]) -> list[Element]:
    return case.symbols(" ".join(f"{kind.__name__}_{name}" for name in kind._fields))


def _cubic_stages(case: Case, link: Link, probe: Probe, blend: Blend) -> Iterator[Obligation]:
    (p, q, growth, w), probed = case.symbols("p q G w"), Probed(*_free(case, Probed))
    yield Positive(
        "All that the probe, the echo and the blend give, if it is not the last",
        [
            insertion.probe_cubic(link, probe, p, q),
            insertion.echo(probed, w),
            insertion.blend_cubic(probed, growth, w, blend, EXACT),
        ],
    )
    probed, _ = insertion.probe_cubic(insertion.last_link(link.g, EXACT), probe, p, q)
    new, blend = insertion.blend_cubic(probed, w**0, 0 * w, blend, EXACT)
    yield Positive(
        "If it is the last, its echo and the two links that replace it",
        [insertion.echo(probed, 0 * w), new, blend.omega],
    )


def _ordinary_stages(case: Case, link: Link, probe: Probe, blend: Blend) -> Iterator[Obligation]:
    p, q = case.symbols("p q")
    new, after, blended = insertion.step_ordinary(link, probe, blend, p, q, EXACT)
    yield Positive(
        "All that a step gives, if it is not the last",
        [new, after.a, after.a_excess, blended],
    )
    last = insertion.last_link(link.g, EXACT)
    new, _, blended = insertion.step_ordinary(last, probe, blend, p, q, EXACT)
    yield Positive("If it is the last, the two links that replace it", [new, blended.omega])


def stays_positive(case: Case) -> Iterator[Obligation]:
    """The eigenvalues go in largest first, so that p and q are positive."""
    total, residue, growth = case.symbols("epsilon b G")
    yield Positive("The first blend", insertion.first_blend(total, residue, growth, EXACT))
    link, blend = Link(*_free(case, Link)), Blend(*_free(case, Blend))
    stages = _cubic_stages if case.equation.components == 3 else _ordinary_stages
    for place, probe in (
        ("the first link, where the probe starts", Probe.first(0 * total)),
        ("a later link, with any positive probe", Probe(*_free(case, Probe))),
    ):
        yield Notation(f"Take {place}")
        yield from stages(case, link, probe, blend)
