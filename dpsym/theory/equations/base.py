"""What the three peakon equations have in common, and what each must supply."""

from abc import ABC, abstractmethod
from typing import Any, NamedTuple

from dpsym.algebra.generic import Element, Rows, Vector
from dpsym.theory.sums import Family, Sums

# (A, B, C), in the type of z: numbers, or the polynomials of any library.
Wave = list[Any]


class Site(NamedTuple):
    """One peakon in coordinates that keep every formula rational."""

    position: Element  # exp(power * x)
    weight: Element  # m * exp(x)


class Jet(NamedTuple):
    """The values at one point on which a Lax pair depends."""

    u: Element
    u_x: Element
    m: Element


class Equation(ABC):
    """An equation whose peakons obey dx/dt = u^power and dm/dt = -stretch m u^(power-1) <u_x>.

    In the closed forms, k counts peakons from the right.
    """

    name: str
    title: str
    power: int
    stretch: int
    # Then the spectrum is real for masses of any signs.
    self_adjoint = False
    # Then solutions continue through collisions, with no shock.
    passes_through = False
    # The number of coefficients (A, B, C) of the wavefunction.
    components: int
    # The Weyl function sum b_k/(z - lambda_k) is B / (weyl_scale z^weyl_shift A).
    weyl_scale: int
    weyl_shift: int
    numerator: Family
    denominator: Family
    families: tuple[Family, ...]

    def __repr__(self) -> str:
        return self.name

    def site(self, exp_x: Element, mass: Element) -> Site:
        return Site(exp_x**self.power, mass * exp_x)

    def exp_2x(self, position: Element) -> Element:
        return position if self.power == 2 else position * position

    def speed(self, site: Site) -> Element:
        """m ** power: the speed of the peakon on its own."""
        return site.weight**self.power / site.position

    def closed_form(self, f: Sums, k: int) -> Site:
        return Site(f(self.numerator, k) / f(self.denominator, k - 1), self.weight(f, k))

    def characteristic(self, f: Sums, k: int, theta: Element) -> Element:
        """exp(power * x) on a characteristic curve with k peakons to its right."""
        top = f(self.numerator, k + 1) + theta * f(self.numerator, k)
        return top / (f(self.denominator, k) + theta * f(self.denominator, k - 1))

    def pde(self, jet: Jet, m_x: Element) -> Element:
        """m_t according to the equation, where m = u - u_xx."""
        return -(jet.u ** (self.power - 1)) * (
            jet.u * m_x + (self.stretch + self.power) * jet.u_x * jet.m
        )

    def wave_residues(self, eigenvalue: Element, residue: Element, coupled: Element) -> Vector:
        """The residues of (B, C) / (z^weyl_shift A), given b_k sum_j b_j/(lambda_j + lambda_k)."""
        return [self.weyl_scale * residue]

    @abstractmethod
    def weight(self, f: Sums, k: int) -> Element:
        """m exp(x) in closed form."""

    @abstractmethod
    def gap(self, f: Sums, k: int) -> Element:
        """Position k less position k + 1, in a form that is plainly positive."""

    @abstractmethod
    def right_sum(self, f: Sums, k: int) -> Element:
        """The sum of m exp(-x) over the k peakons furthest right."""

    @abstractmethod
    def left_sum(self, f: Sums, k: int) -> Element:
        """The sum of m exp(x) over all but the k peakons furthest right."""

    @abstractmethod
    def step(self, wave: Wave, site: Site, z: Element) -> Wave:
        """Carry the wavefunction's coefficients across a peakon. The opposite weight undoes it."""

    @abstractmethod
    def last_site(self, wave: Wave, n: int) -> Site:
        """The rightmost of n peakons, from the leading coefficients of the wavefunction."""

    @abstractmethod
    def evolution(self, left: Element, right: Element, z: Element) -> Rows:
        """The matrix of d/dt on the coefficients, where u = left exp(-x) + right exp(x)."""

    @abstractmethod
    def lax_space(self, m: Element, z: Element) -> Rows:
        """The x part of the Lax pair, as a first-order system."""

    @abstractmethod
    def lax_time(self, jet: Jet, z: Element) -> Rows:
        """The t part of the Lax pair, as a first-order system."""

    @abstractmethod
    def free_waves(self, root: Element, z: Element) -> Rows:
        """Solutions of the x part with m = 0, one per coefficient, where root = exp(x/2)."""
