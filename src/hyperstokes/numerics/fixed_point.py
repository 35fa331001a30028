"""The middle product of two polynomials of balls, which is a convolution. Long ones go through scaled integers."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from flint import acb, acb_poly, arb, arb_poly, ctx, fmpz_poly

from hyperstokes.numerics.balls import unknown

EXACT_BITS = 16  # beyond those of the integers, so that scaling them does not round


class BallKernel:
    """A polynomial to multiply shorter ones by, with Arb's own product."""

    def __init__(self, entries: Sequence[acb]) -> None:
        self.length, self.polynomial = len(entries), acb_poly(list(entries))

    def middle_product(self, short: Sequence[acb]) -> list[acb]:
        """The coefficients of the product to which every entry of the short polynomial contributes."""
        product = acb_poly(list(short)) * self.polynomial
        return [product[index] for index in range(len(short) - 1, self.length)]


class FixedKernel:
    """The same for a long polynomial.

    Arb's own product keeps each coefficient's relative accuracy, which is slow when they range over many sizes.
    This keeps an absolute accuracy, of the working precision and `spare_bits` more. With dp and dq the radii plus
    two units of the last place, each coefficient is off by at most sum(|p| + dp) max(dq) + sum(dp) max|q|.
    """

    def __init__(self, entries: Sequence[acb], spare_bits: int) -> None:
        self.length, self.bits = len(entries), ctx.prec + spare_bits
        self.scaled = _scaled(entries, self.bits)

    def middle_product(self, short: Sequence[acb]) -> list[acb]:
        first, second, stop = _scaled(short, self.bits), self.scaled, self.length
        if first is None or second is None:
            return [unknown()] * (stop - len(short) + 1)
        # Gauss's three products; the last is trivial if the short polynomial is real.
        both = (first.real + first.imag).mul_low(second.real, stop)
        imag = both + first.real.mul_low(second.imag - second.real, stop)
        real = both - first.imag.mul_low(second.real + second.imag, stop)
        with ctx.workprec(self.bits + EXACT_BITS):
            first_off = sum(first.radii, 2 * len(short) * first.unit)
            second_off = max(second.radii) + 2 * second.unit
            size = sum(first.moduli, first_off)
            radius = arb(0, (size * second_off + first_off * second.unit * 2**self.bits).upper())
            unit, error = acb(first.unit * second.unit), acb(radius, radius)
            return [acb(real[k], imag[k]) * unit + error for k in range(len(short) - 1, stop)]


class _Scaled(NamedTuple):
    """In units that bring every modulus under 2^bits. Each entry is off by its radius and by under two units."""

    real: fmpz_poly
    imag: fmpz_poly
    unit: arb
    moduli: list[arb]
    radii: list[arb]


def _scaled(entries: Sequence[acb], bits: int) -> _Scaled | None:
    if not all(map(acb.is_finite, entries)):
        return None
    with ctx.workprec(30):
        moduli, radii = list(map(acb.abs_upper, entries)), list(map(acb.rad, entries))
    mantissa, exponent = max(moduli).man_exp()
    places = bits - int(exponent) - mantissa.bit_length()
    with ctx.workprec(bits + EXACT_BITS):
        factor = acb(arb((1, places)))
        scaled = [(entry * factor).mid() for entry in entries]
        real, imag = _floors(entry.real for entry in scaled), _floors(entry.imag for entry in scaled)
    return _Scaled(real, imag, arb((1, -places)), moduli, radii)


def _floors(midpoints: Iterable[arb]) -> Any:
    return arb_poly(list(map(arb.floor, midpoints))).unique_fmpz_poly()
