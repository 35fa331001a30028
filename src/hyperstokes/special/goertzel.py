"""A long real polynomial at a complex point, in scaled integers: Python's cost for a ball outweighs its arithmetic."""

from itertools import repeat
from operator import neg, sub
from typing import Any

from gmpy2 import mpz, pack, unpack

LANES = 6
WIDE_BITS = 500  # past it the multiplications outweigh Python, and lanes only make them longer


class Goertzel:
    """For `terms` coefficients with `bits` binary places, whose moduli add up to less than 2^largest.

    Goertzel's recurrence divides by the real quadratic that vanishes at a point of the unit disc, and the remainder
    has the same value there. Short numbers are first divided by that of the point's sixth power, with six coefficients
    as the lanes of one long integer. The error is under 8 units of the last place for each term, of 6 or more.
    """

    def __init__(self, terms: int, bits: int, largest: int) -> None:
        top = bits + largest + terms.bit_length() + 2  # no value of the recurrence reaches 2^top
        self.places, self.in_lanes = top + 4, bits + largest < WIDE_BITS
        self.width = width = top + self.places + 2
        # What makes one lane positive, and a row of them; and a mask for the bits shifted in from above.
        self.offset = offset = mpz(1) << top
        self.bias, self.mask = pack([offset] * LANES, width), pack([2 * offset - 1] * LANES, width)

    def rows(self, taken: list[Any], added: list[Any]) -> list[Any]:
        """The polynomial whose coefficients are the negatives of those `taken`, and then those `added`."""
        if not self.in_lanes:
            return [*map(neg, taken), *added]
        width = self.width
        low = unpack(pack(taken, width), LANES * width)
        rows: list[Any] = unpack(pack(added, width) << width * len(taken), LANES * width)
        rows += [0] * (len(low) + 1 - len(rows))  # zeros at the top are not unpacked, and the recurrence needs two rows
        rows[: len(low)] = map(sub, rows, low)
        return rows

    def value(self, rows: list[Any], x: Any, y: Any) -> tuple[Any, Any]:
        """At x + iy, which has `places` binary places."""
        places = self.places
        trace, norm = x + x, (x * x + y * y) >> places
        coefficients = reversed(self._remainder(rows, trace, norm) if self.in_lanes else rows)
        b, c = next(coefficients), 0
        for coefficient in coefficients:
            b, c = ((trace * b - norm * c) >> places) + coefficient, b
        return b - (x * c >> places), y * c >> places

    def _remainder(self, rows: list[Any], trace: Any, norm: Any) -> list[Any]:
        places, bias, mask = self.places, self.bias, self.mask
        # Those of the cube, and then of its square.
        trace, norm = trace * ((trace * trace >> places) - 3 * norm) >> places, norm * norm * norm >> 2 * places
        trace, norm = (trace * trace >> places) - norm - norm, norm * norm >> places
        # b and c carry the bias, and `lift` keeps it the same.
        lift, b, c = (bias << places) + (norm - trace) * bias, bias + rows[-1], bias
        for row in rows[-2:0:-1]:
            b, c = (((trace * b - norm * c + lift) >> places) & mask) + row, b
        low = (((trace * bias - norm * c + lift) >> places) & mask) + rows[0]
        return list(map(sub, unpack(pack([low, b], LANES * self.width), self.width), repeat(self.offset)))
