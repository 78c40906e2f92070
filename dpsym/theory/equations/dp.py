"""The Degasperis-Procesi equation."""

from dpsym.algebra.generic import Element, Rows, Vector
from dpsym.theory.equations.base import Equation, Jet, Site, Wave
from dpsym.theory.sums import Sums, T, U, V, W

_S = V.linear(1)


class DegasperisProcesi(Equation):
    name = "dp"
    title = "Degasperis-Procesi"
    power = 1
    stretch = 2
    components = 3
    weyl_scale = -2
    weyl_shift = 1
    numerator = U
    denominator = V
    families = (U, V, W)

    def weight(self, f: Sums, k: int) -> Element:
        """(2.49)."""
        return f(U, k) ** 2 / f(W, k) * (f(U, k) * f(V, k - 1) / f(W, k - 1))

    def gap(self, f: Sums, k: int) -> Element:
        return f(W, k) / f(V, k) / f(V, k - 1)

    def right_sum(self, f: Sums, k: int) -> Element:
        return (f(U, k) * f(_S, k - 1) - f(U, k + 1) * f(_S, k - 2)) / f(W, k)

    def left_sum(self, f: Sums, k: int) -> Element:
        return (f(T, k + 1) * f(V, k) - f(T, k + 2) * f(V, k - 1)) / f(W, k)

    def wave_residues(self, eigenvalue: Element, residue: Element, coupled: Element) -> Vector:
        """(2.33) and (2.36)."""
        return [-2 * residue, 2 * eigenvalue * coupled]

    def step(self, wave: Wave, site: Site, z: Element) -> Wave:
        """(2.23)."""
        a, b, c = wave
        inverse = 1 / site.position
        kick = z * (site.weight * inverse) * (a + (b + c * inverse) * inverse)
        return [a - kick, b + kick * (2 * site.position), c - kick * site.position**2]

    def last_site(self, wave: Wave, n: int) -> Site:
        a, b, c = wave
        position = -b[n] / a[n] / 2
        return Site(position, b[n] / 2 / (a[n - 1] + (b[n - 1] + c[n - 1] / position) / position))

    def evolution(self, left: Element, right: Element, z: Element) -> Rows:
        """(2.28), in any interval."""
        return [[0, right, 0], [-2 * left, 1 / z, 2 * right], [0, -left, 0]]

    def lax_space(self, m: Element, z: Element) -> Rows:
        """(2.15a) on (psi, psi_x, psi_xx)."""
        return [[0, 1, 0], [0, 0, 1], [-z * m, 1, 0]]

    def lax_time(self, jet: Jet, z: Element) -> Rows:
        """(2.15b) and its first two derivatives."""
        u, u_x, m = jet
        return [[1 / z + u_x, -u, -1 / z], [u, 0, -u], [u_x + z * m * u, 0, -u_x]]

    def free_waves(self, root: Element, z: Element) -> Rows:
        """(2.20)."""
        up, down = root**2, root**-2
        return [[up, 1, down], [up, 0, -down], [up, 0, down]]
