"""F1 of (3.2) from the power series of the incomplete gamma function, on every sheet.

With w = sigma z and N = a - 1,  F1 = Gamma(a) exp(a pi i) sigma^(-N) exp(w) E_a(w), where (DLMF 8.19.8 and 8.19.10)

    E_a(w) = w^N Gamma(-N) - sum over k of (-w)^k / (k! (k - N)).

For whole N the term k = N and the pole of Gamma combine into a logarithm. log w is passed in, so no cut is ever met.
The sum is taken in integers, since a ball costs several times as much; docs/error-bounds.md bounds its error.
"""

import math
from functools import lru_cache
from itertools import count, islice, repeat
from operator import floordiv, mul
from typing import Any, NamedTuple

from flint import acb, arb, ctx, fmpz
from gmpy2 import mpz

from hyperstokes.special.balls import LN2, Key, pi_i, unknown
from hyperstokes.special.goertzel import LANES, Goertzel
from hyperstokes.special.surface import Point
from hyperstokes.special.work import spend

LONGEST_SERIES = 400  # in |w|; past it the trapezoid rule is quicker, except at high precision
BEARABLE_LOSS = 16
LOG2_E = 1.4427  # rounded up
_ONE, _BALL_ONE = mpz(1), acb(1)


def moment(order: acb, sigma: Point) -> acb:
    """The integral of exp(sigma tau) tau^(a-1) along the ray: the leading coefficient of (3.3)."""
    return order.gamma() * ((pi_i() - sigma.log) * order).exp()


def by_series(z: Point, order: acb, sigma: Point) -> acb | None:
    """F1, or None where the series is long or cancels more digits than the arguments carry."""
    key, precision = Key(order), ctx.prec
    if (needs := needs_at(complex(z.value * sigma.value), key, precision)) is None:
        return None
    cancels, balls = needs.loss > BEARABLE_LOSS, (z.value, sigma.value, order)
    if cancels and needs.loss + precision - BEARABLE_LOSS > min(map(acb.rel_accuracy_bits, balls)):
        return None
    ctx.prec = needs.layout.bits
    try:
        w, log_w = z.value * sigma.value, z.log + sigma.log
        log_w = Point(w, log_w).sharpened().log if cancels else log_w
        return series_of_order(key, needs.layout)(w, log_w, pi_i() - sigma.log, needs)
    finally:
        ctx.prec = precision


class Layout:
    """What all orders share, for |w| <= 2^scale. Balls have `bits` bits, and the sum has `places` binary places."""

    def __init__(self, scale: int, bits: int, places: int, terms: int, gap_bits: int) -> None:
        self.scale, self.bits, self.places, self.terms, self.gap_bits = scale, bits, places, terms, gap_bits
        self.goertzel = Goertzel(terms, places, int(LOG2_E * (1 << scale)) + 1 + gap_bits)
        with ctx.workprec(bits):
            self.unit, self.minus_pi = acb(arb((-1, -places))), -acb.pi()


_layout = lru_cache(maxsize=32)(Layout)


class Needs(NamedTuple):
    """Of a w, in bits: what its series cancels, and bounds on exp|w| and on the tail but for its divisors k - N."""

    layout: Layout
    loss: int
    growth: float
    tail: float


def needs_at(rough_w: complex, order: Key, precision: int) -> Needs | None:
    size, a = math.hypot(rough_w.real, rough_w.imag), order.rough
    if not size + abs(a.imag) < max(LONGEST_SERIES, precision):
        return None
    # Every |k - N| that is summed is at least 2^-gap_bits.
    nearest = round(a.real)
    if (gap := abs(a - nearest)) > 0.01:
        gap_bits = 2 if gap > 0.26 else 2 - math.frexp(gap)[1]
    elif not order.ball.contains_integer():
        gap_bits = max(2, 1 - math.floor(float((order.ball - nearest).abs_lower().log()) / LN2))
    elif order.ball.is_exact():
        gap_bits = 2
    else:
        return None
    order_bits = int(size + abs(a)).bit_length()
    needs = _needs(int(8.001 * size) + 1, int(rough_w.real), precision, gap_bits, order_bits, a.real < 2 * size)
    if needs.layout.bits > 500:
        spend(needs.layout.terms, "the series")
    return needs


@lru_cache(maxsize=1024)
def _needs(eighths: int, real: int, precision: int, gap_bits: int, order_bits: int, is_order_passed: bool) -> Needs:
    """Each number is rounded up, so that nearby z share their coefficients."""
    size = eighths / 8
    loss = int((size + real) * LOG2_E) + gap_bits - 2
    # The result is about exp(-w) / (w + N). The omitted terms are divided by k - N, which helps once k is past N.
    depth = precision - 16 + order_bits + real * LOG2_E
    goal, terms = LN2 * (depth - 6 if is_order_passed else depth + gap_bits), 2 * int(0.625 * size) + 4
    while (lacking := goal + terms * math.log(size) - math.lgamma(terms + 1)) > 0:
        terms += 2 + 2 * int(lacking / (2 * math.log(terms / size + 1) + 2))
    step = LANES << max(0, terms.bit_length() - 7)
    terms = step * -(-terms // step)
    tail = (terms * math.log(size) - math.lgamma(terms + 1) - math.log(1 - size / terms)) / LN2
    bits, places = (
        (precision + order_bits + loss + 2 * gap_bits + 27) & -32,
        (int(depth) + terms.bit_length() + 23) & -16,
    )
    layout = _layout(((eighths - 1) >> 3).bit_length(), bits, max(32, places), terms, gap_bits)
    return Needs(layout, loss, size * LOG2_E, tail)


class _Series:
    """Everything that depends on the order. It is made and called at its layout's precision."""

    def __init__(self, key: Key, layout: Layout) -> None:
        order, terms, gap_bits, self.layout = key.ball, layout.terms, layout.gap_bits, layout
        self.n, self.whole, nearest = order - _BALL_ONE, order.contains_integer(), round(key.rough.real) - 1
        self.weight = order.gamma() * layout.unit
        # For whole N the term k = N is left out, and the logarithm takes its place.
        self.sign, self.constant = (
            (-1) ** (nearest % 2),
            order.digamma() if self.whole else layout.minus_pi / order.sin_pi(),
        )
        self.tail_gain = -math.log2(terms - nearest - 1) if nearest < terms - 1 else gap_bits
        # A divisor costs less if it has no more words than the order needs.
        real, imag = order.real.mid().man_exp(), None if order.imag.is_zero() else order.imag.mid().man_exp()
        needed = max(-int(real[1]), -int(imag[1]) if imag else 0, gap_bits + 8)
        shift = min((needed + 7 | 63) - 7, layout.bits + 2 * gap_bits)
        self.order_error = max(_log2_radius(order), 1 - shift if shift < needed else -math.inf) + gap_bits
        # In powers of -w the coefficients have the sign of N - k, which changes once.
        tops, unit = _scaled_powers(layout.scale, layout.places + shift, terms), _ONE << shift
        n = _fixed(*real, shift) - unit
        split = min(max(int(n >> shift) + 1, 0), terms)
        before, after, rows = count(n, -unit), count(split * unit - n, unit), layout.goertzel.rows
        if twist := imag and _fixed(*imag, shift):
            gaps = [*islice(before, split), *islice(after, terms - split)]
            norms = [gap * gap + twist * twist for gap in gaps]
            along, across = (list(map(floordiv, map(mul, tops, by), norms)) for by in (gaps, repeat(abs(twist))))
            self.real, self.imag = (
                rows(along[:split], along[split:]),
                rows([], across) if twist > 0 else rows(across, []),
            )
        else:
            left_out = self.whole and 0 <= nearest < split
            added = list(map(floordiv, tops[: split - left_out], before)) + [0] * left_out
            self.real, self.imag = rows(added, list(map(floordiv, tops[split:], after))), []

    def __call__(self, w: acb, log_w: acb, log_ray: acb, needs: Needs) -> acb:
        """`log_ray` is pi i - log sigma."""
        layout, goertzel = self.layout, self.layout.goertzel
        places = goertzel.places - layout.scale
        if (moved := max(self.order_error, _log2_radius(w), 2 - places) + 3 + layout.gap_bits) > -2:
            return unknown()
        x, y = -_fixed(*w.real.mid().man_exp(), places), -_fixed(*w.imag.mid().man_exp(), places)
        real, imag = goertzel.value(self.real, x, y)
        if self.imag:
            other = goertzel.value(self.imag, x, y)
            real, imag = real - other[1], imag + other[0]
        # As powers of two: the tail, and the errors from the radii of N and w and from rounding, which count 16-fold.
        error = max(
            max(needs.tail + self.tail_gain, moved + needs.growth + 4) + layout.places, layout.terms.bit_length() + 8
        )
        regular = self.weight * (acb(int(real), int(imag)) + _square(math.ceil(error + 0.2)))
        factor = self.sign * (log_w - self.constant) if self.whole else self.constant
        return (w + self.n * log_ray).exp() * ((self.n * log_w).exp() * factor + regular)


series_of_order = lru_cache(maxsize=256)(_Series)


def _fixed(mantissa: fmpz, exponent: fmpz, places: int) -> Any:
    """The number times 2^places, rounded down."""
    shift = int(exponent) + places
    return mpz(int(mantissa)) << shift if shift >= 0 else mpz(int(mantissa)) >> min(-shift, 1 << 30)


def _log2_radius(ball: acb) -> float:
    """An upper bound."""
    mantissa, exponent = ball.rad().man_exp()
    return int(exponent) + mantissa.bit_length() if mantissa else -math.inf


@lru_cache(maxsize=1024)
def _square(exponent: int) -> acb:
    return acb(arb(0, (1, exponent)), arb(0, (1, exponent)))


@lru_cache(maxsize=32)
def _scaled_powers(scale: int, places: int, terms: int) -> list[Any]:
    """(2^scale)^k / k!, each within two units of its last binary place."""
    spare = int(LOG2_E * (1 << scale)) + 32
    term, powers = _ONE << (places + spare), []
    for k in range(1, terms + 1):
        powers.append(term >> spare)
        term = (term << scale) // k
    return powers
