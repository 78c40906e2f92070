"""The integrals of the wave over the line that smooth solutions conserve, in O(n) operations.

Each is named by its degree in u:

    Degasperis-Procesi   H_1: u    H_2: u^2 - 3 u (4 - d^2/dx^2)^-1 u    H_3: u^3
    Camassa-Holm         H_1: u    H_2: u^2 + u_x^2                      H_3: u^3 + u u_x^2
    Novikov                        H_2: u^2 + u_x^2        H_4: u^4 + 2 u^2 u_x^2 - u_x^4/3

`decays` holds exp(x_k - x_(k+1)), and `s` the strengths of the shocks, or zeros.
"""

from dpsym.algebra.generic import Element, Vector, total
from dpsym.theory.equations import CH, DP, Equation
from dpsym.theory.shocks.motion import Body, incoming, rates


def integrals(equation: Equation, decays: Vector, m: Vector, s: Vector) -> dict[str, Element]:
    intervals = _Intervals(decays, m, s)
    if equation is DP:
        cubic = intervals.pure(3) + 3 * intervals.mixed(3)
        return {"H_1": 2 * total(m), "H_2": _quadratic(decays, m, s), "H_3": cubic}
    energy = 2 * intervals.pure(2)
    if equation is CH:
        cubic = 2 * (intervals.pure(3) + intervals.mixed(3))
        return {"H_1": 2 * total(m), "H_2": energy, "H_3": cubic}
    return {"H_2": energy, "H_4": 8 * (intervals.pure(4) + 2 * intervals.mixed(4)) / 3}


def losses(decays: Vector, m: Vector, s: Vector) -> dict[str, Element]:
    """The rates at which shocks change the Degasperis-Procesi integrals."""
    speeds = [change.speeds[0] for change in rates([*map(Body, m, s)], decays)]
    return {
        "H_1": 0,
        "H_2": -4 * total(strength**3 for strength in s) / 3,
        "H_3": -4 * total(speed * strength**3 for speed, strength in zip(speeds, s)),
    }


class _Intervals:
    """Between nodes u = p + r, where p falls from a at the left end, and r rises to b at the right.

    An interval that reaches infinity has decay 0.
    """

    def __init__(self, decays: Vector, m: Vector, s: Vector) -> None:
        bodies = [*map(Body, m, s)]
        leaving = [
            (body.outgoing()[0] + right, body.outgoing()[1] + left)
            for body, (left, right) in zip(bodies, incoming(bodies, decays))
        ]
        leftward, rightward = zip(*leaving)
        self._each: list[Vector] = [*zip([0, *rightward], [*leftward, 0], [0, *decays, 0])]

    def pure(self, degree: int) -> Element:
        """The integral of p^degree + r^degree."""
        return total((a**degree + b**degree) * (1 - e**degree) for a, b, e in self._each) / degree

    def mixed(self, degree: int) -> Element:
        """The integral of p r (p^(degree - 2) + r^(degree - 2))."""
        k = degree - 2
        return total(a * b * e * (a**k + b**k) * (1 - e**k) for a, b, e in self._each) / k


def _quadratic(decays: Vector, m: Vector, s: Vector) -> Element:
    """A term for each node, and for each two nodes one in their decay and one in its square."""
    doubled = [2 * strength for strength in s]
    near = incoming([*map(Body, m, s)], decays)
    far = incoming([*map(Body, m, doubled)], [decay * decay for decay in decays])
    terms = (
        mass**2 + 2 * strength**2 + 4 * left * (mass + strength) - 2 * faint * (mass + 2 * strength)
        for mass, strength, (left, _), (faint, _) in zip(m, s, near, far)
    )
    return total(terms) / 3
