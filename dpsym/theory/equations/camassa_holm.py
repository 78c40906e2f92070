"""The Camassa-Holm equation."""

from dpsym.algebra.generic import Element, Rows
from dpsym.theory.equations.base import Equation, Jet, Site, Wave
from dpsym.theory.sums import Sums, hankel

E0, E1, E2 = hankel(0), hankel(1), hankel(2)


class CamassaHolm(Equation):
    name = "ch"
    title = "Camassa-Holm"
    power = 1
    stretch = 1
    self_adjoint = True
    passes_through = True
    components = 2
    weyl_scale = -1
    weyl_shift = 1
    numerator = E0
    denominator = E2
    families = (E0, E1, E2)

    def weight(self, f: Sums, k: int) -> Element:
        return f(E0, k) ** 2 / f(E1, k) / f(E1, k - 1)

    def gap(self, f: Sums, k: int) -> Element:
        return f(E1, k) ** 2 / f(E2, k) / f(E2, k - 1)

    def right_sum(self, f: Sums, k: int) -> Element:
        return f(hankel(3), k - 1) / f(E1, k)

    def left_sum(self, f: Sums, k: int) -> Element:
        return f(hankel(-1), k + 1) / f(E1, k)

    def step(self, wave: Wave, site: Site, z: Element) -> Wave:
        a, b = wave
        inverse = 1 / site.position
        kick = z * (site.weight * inverse) * (a + b * inverse)
        return [a - kick, b + kick * site.position]

    def last_site(self, wave: Wave, n: int) -> Site:
        a, b = wave
        position = -b[n] / a[n]
        return Site(position, b[n] / (a[n - 1] + b[n - 1] / position))

    def evolution(self, left: Element, right: Element, z: Element) -> Rows:
        return [[0, right], [-left, 1 / z]]

    def lax_space(self, m: Element, z: Element) -> Rows:
        """psi_xx = (1/4 - z m/2) psi."""
        return [[0, 1], [(1 - 2 * z * m) / 4, 0]]

    def lax_time(self, jet: Jet, z: Element) -> Rows:
        """psi_t = (1/z + u_x) psi/2 - (1/z + u) psi_x, and its derivative."""
        u, u_x, m = jet
        return [
            [(1 / z + u_x) / 2, -1 / z - u],
            [(u - 1 / z + 2 * z * m * u) / 4, (1 / z - u_x) / 2],
        ]

    def free_waves(self, root: Element, z: Element) -> Rows:
        return [[root, 1 / root], [root / 2, -1 / root / 2]]
