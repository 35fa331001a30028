"""Two inner loops in scaled integers, where Python's cost for each ball would outweigh the arithmetic."""

from collections.abc import Sequence
from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple

from flint import acb, acb_poly, arb, arb_poly, ctx, fmpz_poly
from gmpy2 import mpz, pack, unpack

from hyperstokes.special.balls import unknown

LANES = 6
WIDE_BITS = 500  # past it the multiplications outweigh Python, and lanes only make them longer


class FixedPolynomial:
    """Real coefficients with `bits` binary places, whose moduli add up to less than 2^largest.

    It is evaluated at a point of the unit disc by Goertzel's recurrence, in real arithmetic. The coefficients are dealt
    into lanes, each a polynomial in a power of the point, and one long integer carries all the lanes.
    The error is under 8 units of the last place for each term, of which there must be a multiple of LANES.
    """

    def __init__(self, added: list[Any], taken: list[Any], bits: int, largest: int) -> None:
        """The coefficients are those `added`, and then the negatives of those `taken`."""
        terms, self.lanes = len(added) + len(taken), LANES if bits + largest < WIDE_BITS else 1
        self.top = bits + largest + 2 * terms.bit_length() + 2  # no value of the recurrence reaches 2^top
        self.places = self.top + 4
        self.width = width = self.top + self.places + 2
        self.offset, self.bias, self.mask, every_bias = _lane_constants(self.top, width, self.lanes, terms)
        packed = every_bias + pack(added, width) - (pack(taken, width) << width * len(added))
        self.rows = unpack(packed << self.places, self.lanes * width)[::-1]

    def __call__(self, x: Any, y: Any) -> tuple[Any, Any]:
        """At x + iy, which has `places` binary places."""
        places, bias, mask, p, q = self.places, self.bias, self.mask, x, y
        if self.lanes > 1:  # p + iq is the sixth power
            p, q = (x * x - y * y) >> places, (x * y) >> (places - 1)
            p, q = (p * x - q * y) >> places, (p * y + q * x) >> places
            p, q = (p * p - q * q) >> places, (p * q) >> (places - 1)
        trace, norm, b, c = 2 * p, (p * p + q * q) >> places, 0, 0
        for row in self.rows:
            b, c = (((trace * b - norm * c + row) >> places) & mask) - bias, b
        offset, real, imag = self.offset, 0, 0
        for first, second in zip(unpack(b + bias, self.width)[::-1], unpack(c + bias, self.width)[::-1], strict=True):
            second -= offset
            real, imag = (
                ((real * x - imag * y - p * second) >> places) + first - offset,
                (real * y + imag * x + q * second) >> places,
            )
        return real, imag


@lru_cache(maxsize=32)
def _lane_constants(top: int, width: int, lanes: int, terms: int) -> tuple[Any, Any, Any, Any]:
    """What makes one lane positive, and a row of them; a mask for bits shifted in; what makes all lanes positive."""
    offset = mpz(1) << top
    return offset, pack([offset] * lanes, width), pack([2 * offset - 1] * lanes, width), pack([offset] * terms, width)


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
    This keeps an absolute accuracy, of the working precision and `spare_bits` more.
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
        with ctx.workprec(self.bits + 16):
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
    with ctx.workprec(bits + 16):
        scaled = list(map(acb.mid, map(acb(arb((1, places))).__mul__, entries)))
        real, imag = (
            arb_poly(list(map(arb.floor, map(attrgetter(part), scaled)))).unique_fmpz_poly()
            for part in ("real", "imag")
        )
    return _Scaled(real, imag, arb((1, -places)), moduli, radii)
