"""A long real polynomial at a complex point, in scaled integers: Python's cost for a ball outweighs its arithmetic."""

from functools import cached_property
from typing import Any

from gmpy2 import mpz, pack, unpack

LANES = 6
WIDE_BITS = 500  # past it the multiplications outweigh Python, and lanes only make them longer


class Goertzel:
    """For `terms` coefficients with `bits` binary places, whose moduli add up to less than 2^largest.

    Goertzel's recurrence evaluates them at a point of the unit disc in real arithmetic. The coefficients are dealt
    into lanes, each a polynomial in a power of the point, and one long integer carries all the lanes.
    The error is under 8 units of the last place for each term, of which there must be a multiple of LANES.
    """

    def __init__(self, terms: int, bits: int, largest: int) -> None:
        self.lanes = lanes = LANES if bits + largest < WIDE_BITS else 1
        top = bits + largest + terms.bit_length() + 2  # no value of the recurrence reaches 2^top
        self.terms, self.places = terms, top + 4
        self.width = width = top + self.places + 2
        # What makes one lane positive, and a row of them; and a mask for the bits shifted in from above.
        self.offset = offset = mpz(1) << top
        self.bias, self.mask = pack([offset] * lanes, width), pack([2 * offset - 1] * lanes, width)

    @cached_property
    def every_bias(self) -> Any:
        return pack([self.offset] * self.terms, self.width)

    def rows(self, added: list[Any], taken: list[Any]) -> list[Any]:
        """The polynomial whose coefficients are those `added`, and then the negatives of those `taken`."""
        width = self.width
        packed = self.every_bias + pack(added, width) - (pack(taken, width) << width * len(added))
        return unpack(packed << self.places, self.lanes * width)  # type: ignore[no-any-return]

    def value(self, rows: list[Any], x: Any, y: Any) -> tuple[Any, Any]:
        """At x + iy, which has `places` binary places."""
        places, bias, mask, p, q = self.places, self.bias, self.mask, x, y
        if self.lanes > 1:  # p + iq is the sixth power
            p, q = (x * x - y * y) >> places, (x * y) >> (places - 1)
            p, q = (p * x - q * y) >> places, (p * y + q * x) >> places
            p, q = (p * p - q * q) >> places, (p * q) >> (places - 1)
        trace, norm, b, c = 2 * p, (p * p + q * q) >> places, 0, 0
        for row in reversed(rows):
            b, c = (((trace * b - norm * c + row) >> places) & mask) - bias, b
        offset, real, imag = self.offset, 0, 0
        firsts, seconds = unpack(b + bias, self.width), unpack(c + bias, self.width)
        while firsts:
            second = seconds.pop() - offset
            real, imag = (
                ((real * x - imag * y - p * second) >> places) + firsts.pop() - offset,
                (real * y + imag * x + q * second) >> places,
            )
        return real, imag
