"""Beyond the paper: the formulas by which the spectral data of peakons are computed."""

from collections.abc import Iterator, Sequence

from dpsym.algebra.generic import (
    Element,
    Rows,
    Vector,
    determinant,
    identity_matrix,
    multiply,
    transpose,
)
from dpsym.catalogue.assumptions import ORDERED
from dpsym.catalogue.claims.shocks import BEYOND
from dpsym.catalogue.registry import claim
from dpsym.proof.claim import Case
from dpsym.proof.obligations import BY_INDUCTION, Equal, Notation, Obligation, Uses
from dpsym.theory.chains import (
    Piece,
    chain_equation,
    chain_wave,
    over_coupling,
    over_weight,
    pieces_of,
    residue_product,
)
from dpsym.theory.equations import CH, EQUATIONS, Equation, Site, Wave
from dpsym.theory.waves import transfer_matrix, wave_by_product


def pieces_at(equation: Equation, exp_x: Vector, masses: Vector) -> list[Piece]:
    """Of peakons given from the right."""
    decays = [here / right for here, right in zip(exp_x, [1, *exp_x])]
    return pieces_of(equation, decays, masses)


def _own_wave(equation: Equation, wave: Wave, exp_x: Element, z: Element) -> Wave:
    """The equation's (A, B, C) from the chain's, where the last peakon is at x."""
    if equation.power == 1:
        return wave
    a, b, c = wave
    return [a, b / (2 * z), -(c / z + exp_x**2 * a) / z]


def _chain_for_every_n(case: Case) -> Iterator[Obligation]:
    equation, (z,) = case.equation, case.symbols("z")
    exp_x, masses = (case.at(4).numbered(stem) for stem in "Xm")
    pieces, sites = pieces_at(equation, exp_x, masses), [*map(equation.site, exp_x, masses)]

    def closed(wave: Wave, k: int) -> Wave:
        """The (A, B, C) of the peakons up to k, from the chain's wave just after its weight."""
        if equation.power == 2:
            return _own_wave(equation, over_coupling(wave, exp_x[k] / masses[k]), exp_x[k], z)
        length = 1 - exp_x[k] / exp_x[k - 1] if k else 1
        return over_coupling([entry / length**i for i, entry in enumerate(wave)], exp_x[k])

    start = [case.ring.one * entry for entry in identity_matrix(equation.components)[0]]
    generic = case.symbols("A B C")[: equation.components]
    yield Uses(
        None,
        "Piece $k$ involves only peakon $k$ and its neighbours, so four peakons show every case "
        "but $n \\le 3$, which the tie covers",
    )
    yield Notation("Let closing a wave be the substitution that ends the chain after a weight")
    yield Equal(
        "Closing the wave of the leftmost weight gives $(A, B, C)$ of that peakon",
        closed(over_weight(start, pieces[-1].weight, z), 3),
        equation.step(start, sites[-1], z),
    )
    for k in range(3):
        onward = over_weight(over_coupling(generic, pieces[k + 1].coupling), pieces[k].weight, z)
        yield Equal(
            f"For any wave, piece {k + 1} acts as the peakon's own step does",
            closed(onward, k),
            equation.step(closed(generic, k + 1), sites[k], z),
        )
    yield Equal(
        "At the right end, closing is the last coupling",
        closed(generic, 0),
        _own_wave(equation, over_coupling(generic, pieces[0].coupling), exp_x[0], z),
    )
    yield BY_INDUCTION


@claim(
    "chain-wave",
    BEYOND,
    "Peakons as a chain",
    r"Number the peakons from the right. Let $E_1 = e^{x_1}$, $l_0 = l_1 = 1$, and further on "
    r"$E_k = e^{x_k - x_{k-1}}$ and $l_k = 1 - E_k$. Their chain has the weights $m_k l_k^2$, or "
    r"$m_k l_k$ for Camassa--Holm, each with the coupling $E_k l_{k-1} / l_k$ on its right. For "
    r"Novikov these are $m_k^2 (1 - E_{k+1}^2)$ and $E_k m_{k-1} / m_k$, with $E_{n+1} = 0$ and "
    r"$m_0 = 1$. The chain's wave has the $A(z)$ and the residues $b_k$ of the peakons.",
    assumes=ORDERED,
    largest=3,
    general=_chain_for_every_n,
    equations=EQUATIONS,
)
def chain_has_the_wave(case: Case) -> Iterator[Obligation]:
    equation, (z,) = case.equation, case.symbols("z")
    exp_x, masses = case.numbered("X")[::-1], case.numbered("m")[::-1]
    wave, own = (
        chain_wave(equation, pieces_at(equation, exp_x, masses), z),
        chain_equation(equation),
    )
    expected = wave_by_product(equation, case.sites, z)
    yield Equal(
        "The two waves have the same $A$ and the same Weyl function",
        [wave[0], wave[1] / (own.weyl_scale * z**own.weyl_shift)],
        [expected[0], expected[1] / (equation.weyl_scale * z**equation.weyl_shift)],
    )


def _mirrored(equation: Equation, exp_x: Vector, masses: Vector) -> list[Site]:
    return [equation.site(1 / place, mass) for place, mass in zip(exp_x[::-1], masses[::-1])]


def _product_of_numerators(equation: Equation, z: Element, opposite: Element) -> Element:
    """What B times that of the mirror image is at a zero z of A, if `residue_product` is right."""
    slope = z + 2 * opposite  # Any value will do: it cancels.
    scale = equation.weyl_scale * z**equation.weyl_shift * slope
    return residue_product(equation, z, slope, opposite) * scale**2


def _diagonal(entries: Sequence[Element | int]) -> Rows:
    size = len(entries)
    return [[entry * unit for unit in row] for entry, row in zip(entries, identity_matrix(size))]


def _turn(equation: Equation, z: Element) -> list[Element]:
    """The diagonal of the matrix P that relates the mirror image to the transpose."""
    one = z**0
    if equation.power == 2:
        return [-z, one / 2, 1 / z]
    return [-one, one] if equation is CH else [-one, 2 * one, -one]


def _mirror_for_every_n(case: Case) -> Iterator[Obligation]:
    equation, (z, exp_x, mass) = case.equation, case.symbols("z X m")
    size, turn = equation.components, _turn(equation, z)
    site = equation.site(exp_x, mass)
    step = transfer_matrix(equation, site, z)
    image = transfer_matrix(equation, _mirrored(equation, [exp_x], [mass])[0], z)
    yield Equal(
        "For a diagonal $P$, the mirror image of a peakon has the matrix $P S^T P^{-1}$",
        multiply(image, _diagonal(turn)),
        multiply(_diagonal(turn), transpose(step)),
    )
    yield Equal("$S$ has determinant 1", determinant(step), 1)
    if size == 3:
        form = _diagonal([-1, turn[1], -1])[::-1]
        reflected = transpose(transfer_matrix(equation, site, -z))
        yield Equal(
            "For an antidiagonal $Q$, $S(z) Q S(-z)^T = Q$", multiply(step, form, reflected), form
        )
    yield Uses(
        None,
        "So all this holds for the product $S$ over the peakons. Where $A = S_{11}$ is zero, "
        "$-S_{12} S_{21}$ is the leading minor of order 2. That is 1 for a matrix of order 2, and "
        "otherwise $(S^{-1})_{33} = A(-z)$",
    )
    (opposite,) = case.symbols("A")
    yield Equal(
        "$B = S_{21}$ and its mirror image $P_2 S_{12} / P_1$ give the product of the residues",
        -(opposite if size == 3 else 1) * turn[1] / turn[0],
        _product_of_numerators(equation, z, opposite),
    )


@claim(
    "mirror-residues",
    BEYOND,
    "The residues of the mirror image",
    r"Let $\tilde b$ be the residue at a simple eigenvalue $\lambda$ for the peakons at $-x_k$. "
    r"Then $b \tilde b \, \lambda^2 A'(\lambda)^2$ is $A(-\lambda)/2$ for Degasperis-Procesi, 1 "
    r"for Camassa-Holm and $\lambda A(-\lambda)/2$ for Novikov.",
    assumes=ORDERED,
    largest=3,
    general=_mirror_for_every_n,
    equations=EQUATIONS,
)
def mirror_residues(case: Case) -> Iterator[Obligation]:
    equation, (z,) = case.equation, case.symbols("z")
    exp_x, masses = case.numbered("X"), case.numbered("m")
    a, b = wave_by_product(equation, case.sites, z)[:2]
    image = wave_by_product(equation, _mirrored(equation, exp_x, masses), z)
    opposite = wave_by_product(equation, case.sites, -z)[0]
    steps = (transfer_matrix(equation, site, z) for site in reversed(case.sites))
    whole = multiply(*steps)
    yield Equal("The mirror image has the same $A$", image[0], a)
    turn = _turn(equation, z)
    yield Equal(
        "The product of the two $B$ is the stated one, up to a multiple of $A$",
        b * image[1] - turn[1] / turn[0] * whole[1][1] * a,
        _product_of_numerators(equation, z, opposite),
    )
