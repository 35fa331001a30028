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
from typing import Any

from flint import acb, arb, ctx
from gmpy2 import mpz

from hyperstokes.special.balls import Key, pi_i
from hyperstokes.special.hyperterminants.series_layout import LOG2_E, Layout, needs_at
from hyperstokes.special.surface import Point

BEARABLE_LOSS = 16
_ONE, _BALL_ONE = mpz(1), acb(1)


def moment(order: acb, sigma: Point) -> acb:
    """The integral of exp(sigma tau) tau^(a-1) along the ray: the leading coefficient of (3.3)."""
    return order.gamma() * ((pi_i() - sigma.log) * order).exp()


class Order(Key):
    """A real and exact one comes with its mantissa and exponent, since divisions by short numbers are quicker."""

    def __init__(self, ball: acb, rough: complex, binary: tuple[Any, int] | None) -> None:
        self.ball, self.rough, self.binary = ball, rough, binary

    def __hash__(self) -> int:
        return hash(self.binary or self.rough)

    @classmethod
    def of(cls, ball: acb) -> "Order":
        if not (ball.is_exact() and ball.imag.is_zero()):
            return cls(ball, complex(ball), None)
        mantissa, exponent = ball.real.man_exp()
        return cls(ball, complex(ball), (mpz(int(mantissa)), int(exponent)))


def by_series(z: Point, order: acb, sigma: Point) -> acb | None:
    """F1, or None where the series is long or cancels more digits than the arguments carry."""
    key, precision = Order.of(order), ctx.prec
    if (needs := needs_at(complex(z.value * sigma.value), key, precision)) is None:
        return None
    cancels, balls = needs.loss > BEARABLE_LOSS, (z.value, sigma.value, order)
    if cancels and needs.loss + precision - BEARABLE_LOSS > min(map(acb.rel_accuracy_bits, balls)):
        return None
    with ctx.workprec(needs.layout.bits):
        w, log_w = z.value * sigma.value, z.log + sigma.log
        log_w = Point(w, log_w).sharpened().log if cancels else log_w
        if not (error := needs.error(_log2_radius(order), _log2_radius(w))).is_finite():
            return error
        x, y = _fixed(w.real, needs.layout.w_places), _fixed(w.imag, needs.layout.w_places)
        return series_of_order(key, needs.layout)(x, y, w, log_w, pi_i() - sigma.log, error)


class _Series:
    """Everything that depends on the order. It is made and called at its layout's precision."""

    def __init__(self, key: Order, layout: Layout) -> None:
        order, self.layout = key.ball, layout
        self.n, self.whole, self.weight = order - _BALL_ONE, order.contains_integer(), order.gamma() * layout.unit
        self.constant = order.digamma() if self.whole else layout.minus_pi / order.sin_pi()
        if key.binary and key.binary[1] > -layout.order_places:
            shift = max(-key.binary[1], layout.gap_bits + 1) | 7  # rounded up, for `_scaled_powers` to be shared
            real, twist = key.binary[0] << key.binary[1] + shift, 0
        else:
            shift = layout.order_places
            real, twist = _fixed(order.real, shift), _fixed(order.imag, shift)
        # The coefficient of (-w)^k has the sign of k - N, which changes once.
        tops, unit = _scaled_powers(layout.scale, layout.places + shift, layout.terms), _ONE << shift
        n, split, rows = real - unit, int(real >> shift) if real > 0 else 0, layout.goertzel.rows
        self.sign = 1 if split % 2 else -1  # (-1)^N, for whole N
        before, after = count(n, -unit), count(split * unit - n, unit)
        if twist:
            gaps = [*islice(before, min(split, layout.terms)), *islice(after, max(0, layout.terms - split))]
            norms = [gap * gap + twist * twist for gap in gaps]
            along, across = (list(map(floordiv, map(mul, tops, by), norms)) for by in (gaps, repeat(abs(twist))))
            self.real = rows(along[:split], along[split:])
            self.imag = rows([], across) if twist > 0 else rows(across, [])
        else:
            # For whole N the term k = N is left out, and the logarithm takes its place.
            left_out = self.whole and 0 < split <= layout.terms
            taken = list(map(floordiv, tops[: split - left_out], before)) + [0] * left_out
            self.real, self.imag = rows(taken, list(map(floordiv, tops[split:], after))), []

    def __call__(self, x: Any, y: Any, w: acb, log_w: acb, log_ray: acb, error: acb) -> acb:
        """x + iy is w with the layout's `w_places`, `log_ray` is pi i - log sigma, and `error` is that of the sum."""
        goertzel, x, y = self.layout.goertzel, -x, -y
        real, imag = goertzel.value(self.real, x, y)
        if self.imag:
            other = goertzel.value(self.imag, x, y)
            real, imag = real - other[1], imag + other[0]
        regular = self.weight * (acb(int(real), int(imag)) + error)
        factor = self.sign * (log_w - self.constant) if self.whole else self.constant
        return (w + self.n * log_ray).exp() * ((self.n * log_w).exp() * factor + regular)


series_of_order = lru_cache(maxsize=64)(_Series)


def _fixed(part: arb, places: int) -> Any:
    """The midpoint times 2^places, rounded down."""
    mantissa, exponent = part.mid().man_exp()
    shift = int(exponent) + places
    return mpz(int(mantissa)) << shift if shift >= 0 else mpz(int(mantissa)) >> min(-shift, 1 << 30)


def _log2_radius(ball: acb) -> float:
    """An upper bound."""
    mantissa, exponent = ball.rad().man_exp()
    return int(exponent) + mantissa.bit_length() if mantissa else -math.inf


@lru_cache(maxsize=32)
def _scaled_powers(scale: int, places: int, terms: int) -> list[Any]:
    """(2^scale)^k / k!, each within two units of its last binary place."""
    spare = int(LOG2_E * (1 << scale)) + 32
    term, powers = _ONE << (places + spare), []
    for k in range(1, terms + 1):
        powers.append(term >> spare)
        term = (term << scale) // k
    return powers
