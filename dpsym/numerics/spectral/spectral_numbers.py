"""Eigenvalues and residues that have no closed form, as exact SymPy numbers."""

from typing import Any

import sympy
from flint import acb, ctx

from dpsym.algebra.balls import Ball, precision
from dpsym.numerics.certify import to_mpmath
from dpsym.numerics.spectral.forward_map import InitialData
from dpsym.theory.equations import equation_named


class SpectralNumber(sympy.AtomicExpr):  # type: ignore[misc]
    """One eigenvalue (part 0) or residue (part 1) of given peakons. It prints as its name.

    `float`, `complex` and `evalf` give certified values to any precision.
    """

    __slots__ = ("_data", "_place")
    is_number = True
    is_commutative = True
    _data: InitialData
    _place: tuple[int, int]

    def __new__(cls, data: InitialData, part: int, index: int) -> "SpectralNumber":
        number: SpectralNumber = sympy.AtomicExpr.__new__(cls)
        number._data, number._place = data, (part, index)
        return number

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return type(self), (self._data, *self._place)

    def _hashable_content(self) -> tuple[Any, ...]:
        data = self._data
        return (*self._place, data.equation.name, data.identity)

    @property
    def name(self) -> str:
        part, index = self._place
        return f"b_{index + 1}(0)" if part else f"lambda_{index + 1}"

    def ball(self) -> Ball:
        part, index = self._place
        for accuracy in (ctx.prec, ctx.prec + self._data.zero_bits):
            spectrum = self._data.simple_spectrum(accuracy)
            value = (spectrum.residues if part else spectrum.eigenvalues)[index]
            # Only the smaller residue of two opposite eigenvalues can fall short.
            if value.rel_accuracy_bits() >= ctx.prec - 2:
                break
        return value

    def _rough(self) -> Ball:
        with precision(64):
            return self.ball()

    def _eval_evalf(self, bits: int) -> sympy.Expr:
        with precision(bits + 16):
            value = self.ball()
        real, imaginary = (to_mpmath(part, bits + 16) for part in (value.real, value.imag))
        return sympy.Float(real, precision=bits) + sympy.I * sympy.Float(imaginary, precision=bits)

    def _eval_is_extended_real(self) -> bool | None:
        return None if isinstance(self._rough(), acb) else True

    def _eval_is_finite(self) -> bool:
        return True

    def _eval_is_extended_positive(self) -> bool | None:
        return self._compared(1)

    def _eval_is_extended_negative(self) -> bool | None:
        return self._compared(-1)

    def _compared(self, sign: int) -> bool | None:
        value = self._rough()
        return None if isinstance(value, acb) or value.contains(0) else bool(sign * value > 0)

    def _sympystr(self, printer: Any) -> str:
        return self.name

    _sympyrepr = _sympystr

    def _latex(self, printer: Any) -> str:
        part, index = self._place
        return f"b_{{{index + 1}}}(0)" if part else rf"\lambda_{{{index + 1}}}"


def of_peakons(equation: str, x: Any, m: Any, part: int, index: int) -> SpectralNumber:
    """The form in which 0.1.0 pickled these."""
    return SpectralNumber(InitialData(equation_named(equation), x, m), part, index)
