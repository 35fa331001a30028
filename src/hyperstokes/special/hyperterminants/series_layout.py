"""How many terms and bits F1's series needs at a given w, and what it can share with other w and other orders."""

import math
from functools import lru_cache

from flint import acb, arb, ctx

from hyperstokes.special.balls import LN2, Key, power_of_two, unknown
from hyperstokes.special.goertzel import Goertzel
from hyperstokes.special.work import spend

LONGEST_SERIES = 400  # in |w|; past it the trapezoid rule is quicker, except at high precision
PASSED = 1.25  # the omitted terms come after k = PASSED |w|, and so after an order below that
LOG2_E = 1.4427  # rounded up


class Layout:
    """What all orders share, for |w| <= 2^scale. Balls have `bits` bits, and the sum has `places` binary places.

    Every |k - N| that is summed is at least 2^-gap_bits.
    """

    def __init__(self, scale: int, bits: int, places: int, terms: int, gap_bits: int) -> None:
        self.scale, self.bits, self.places, self.terms, self.gap_bits = scale, bits, places, terms, gap_bits
        self.goertzel = Goertzel(terms, places, int(LOG2_E * (1 << scale)) + 1 + gap_bits)
        self.w_places, self.order_places = self.goertzel.places - scale, bits + 2 * gap_bits
        with ctx.workprec(bits):
            self.unit, self.minus_pi = power_of_two(-places), -acb.pi()


_layout = lru_cache(maxsize=32)(Layout)


class Needs:
    """For w of about one size. `loss` is the bits that cancel, and `tail` the binary logarithm of its bound."""

    def __init__(self, layout: Layout, size: float, loss: int, tail: float) -> None:
        self.layout, self.size, self.loss, self.tail = layout, size, loss, tail
        self.exact_error = self.error(-math.inf, layout.scale + 1 - layout.bits)  # w is one rounded product

    def error(self, order_radius: float, w_radius: float) -> acb:
        """Of the sum, in units of its last place, from the binary logarithms of the radii."""
        layout = self.layout
        moved = max(max(order_radius, 1 - layout.order_places) + layout.gap_bits, w_radius, 2 - layout.w_places)
        if (moved := moved + 3 + layout.gap_bits) > -2:
            return unknown()
        # The errors from the radii and from rounding count 16-fold, so the largest of the three nearly covers all.
        largest = max(self.tail, moved + self.size * LOG2_E + 4) + layout.places
        side = arb(0, (1, math.ceil(max(largest, layout.terms.bit_length() + 8) + 0.2)))
        return acb(side, side)


def needs_at(rough_w: complex, order: Key, precision: int) -> Needs | None:
    """None if another method is better."""
    size, a = math.hypot(rough_w.real, rough_w.imag), order.rough
    longest = precision if precision > LONGEST_SERIES else LONGEST_SERIES
    if not size + abs(a.imag) < longest:
        return None
    nearest = round(a.real) if a.real > 1 else 1
    if (gap := abs(a - nearest)) > 0.01:
        gap_bits = 2 if gap > 0.26 else 2 - math.frexp(gap)[1]
    elif (least := (order.ball - nearest).abs_lower()) > arb((1, -longest)):
        gap_bits = max(2, 1 - math.floor(float(least.log()) / LN2))
    elif order.ball.is_exact() and order.ball.contains_integer():
        gap_bits = 2
    else:
        return None
    order_bits = int(size + abs(a)).bit_length()
    needs = _needs(int(8.001 * size) + 1, int(rough_w.real), precision, gap_bits, order_bits, a.real < PASSED * size)
    if needs.layout.bits > 500:
        spend(needs.layout.terms, "the series")
    return needs


@lru_cache(maxsize=1024)
def _needs(eighths: int, real: int, precision: int, gap_bits: int, order_bits: int, is_order_passed: bool) -> Needs:
    """Each number is rounded up, so that nearby z share their coefficients."""
    size = eighths / 8
    loss = int((size + real) * LOG2_E) + gap_bits - 2
    depth = precision - 16 + order_bits + real * LOG2_E  # the result is about exp(-w) / (w + N)

    def tail(terms: int) -> float:
        divisor = math.log2(terms - PASSED * size) if is_order_passed else -gap_bits
        return (terms * math.log(size) - math.lgamma(terms + 1) - math.log(1 - size / terms)) / LN2 - divisor

    terms = int(PASSED * size) + 6
    while (lacking := depth + tail(terms)) > 0:
        terms += 1 + int(lacking / (math.log2(terms / size + 1) + 1.5))
    step = 6 << max(0, terms.bit_length() - 7)
    terms = step * -(-terms // step)
    bits = (precision + order_bits + loss + 2 * gap_bits + 27) & -32
    places = max(32, (int(depth) + terms.bit_length() + 15) & -8)
    layout = _layout(((eighths - 1) >> 3).bit_length(), bits, places, terms, gap_bits)
    return Needs(layout, size, loss, tail(terms))
