"""The Novikov equation."""

from dpsym.algebra.generic import Element, Rows, Vector
from dpsym.theory.equations.base import Equation, Jet, Site, Wave
from dpsym.theory.sums import Sums, T, U, V, W, Z


class Novikov(Equation):
    name = "novikov"
    title = "Novikov"
    power = 2
    stretch = 1
    passes_through = True
    components = 3
    weyl_scale = -1
    weyl_shift = 0
    numerator = Z
    denominator = W
    families = (U, W, Z)

    def weight(self, f: Sums, k: int) -> Element:
        return f(Z, k) / f(U, k) / f(U, k - 1)

    def gap(self, f: Sums, k: int) -> Element:
        return f(U, k) ** 4 / f(W, k) / f(W, k - 1)

    def right_sum(self, f: Sums, k: int) -> Element:
        return f(V, k - 1) / f(U, k)

    def left_sum(self, f: Sums, k: int) -> Element:
        return f(T, k + 1) / f(U, k)

    def wave_residues(self, eigenvalue: Element, residue: Element, coupled: Element) -> Vector:
        return [-residue, -2 * coupled]

    def step(self, wave: Wave, site: Site, z: Element) -> Wave:
        a, b, c = wave
        scaled = z * (site.weight / site.position)
        kick = a * site.weight + b * 2 + scaled * c
        return [a - scaled * kick, kick - b, c + kick * site.weight]

    def last_site(self, wave: Wave, n: int) -> Site:
        a, b, c = wave
        return Site(-c[n - 1] / a[n], c[n - 1] / b[n - 1])

    def evolution(self, left: Element, right: Element, z: Element) -> Rows:
        return [
            [-2 * left * right, 2 * right, 2 * z * right**2],
            [-left / z, 1 / z, right],
            [-2 * left**2 / z, 2 * left / z, 2 * left * right],
        ]

    def lax_space(self, m: Element, z: Element) -> Rows:
        return [[0, -z * m, 1], [0, 0, m], [1, 0, 0]]

    def lax_time(self, jet: Jet, z: Element) -> Rows:
        u, u_x, m = jet
        return [
            [-u * u_x, u_x + z * u**2 * m, u_x**2],
            [-u / z, 1 / z, u_x / z - u**2 * m],
            [-(u**2), u, u * u_x],
        ]

    def free_waves(self, root: Element, z: Element) -> Rows:
        up, down = root**2, z / root**2
        return [[up, 0, -down], [0, 2, 0], [up, 0, down]]
