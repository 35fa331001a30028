"""F1 of (3.2) on its principal sheet, from Arb's exponential integral.

With w = sigma z and -pi < arg w <= pi,  F1 = Gamma(a) (exp(pi i) / sigma)^a sigma exp(w) E_a(w)  (DLMF 8.19).
Arb bounds the error of E_a. The constants here only choose its precision, and when to leave F1 to the trapezoid rule:
that is where |w| is over twice the bits of precision and |a| is of like size, or the ball of w lies across the cut.
"""

import cmath
import math

from flint import acb, ctx

from hyperstokes.numerics.balls import LN2, pi_i
from hyperstokes.numerics.surface import TURN, Point, guarded

BEARABLE_LOSS = 24  # in bits; a ball that has lost more is not returned
LONGEST_SERIES = 2  # |w| for each bit of precision; past it the trapezoid rule is quicker


def moment(order: acb, sigma: Point) -> acb:
    """The integral of exp(sigma tau) tau^(a-1) along the ray: the leading coefficient of (3.3)."""
    return order.gamma() * ((pi_i() - sigma.log) * order).exp()


def turns_to_principal(z: Point, sigma: Point) -> int:
    """How often z must be turned for -pi < arg(sigma z) <= pi."""
    with guarded():
        w = z.value * sigma.value
    return round((float(w.mid().arg()) - z.arg - sigma.arg) / TURN)


def by_expint(z: Point, order: acb, sigma: Point) -> acb | None:
    """F1; or None off the principal sheet, and where Arb would be slow or its ball is too wide."""
    rough = complex(z.value * sigma.value)
    if not cmath.isfinite(rough) or (cancelled := _cancelled_bits(rough, complex(order))) is None:
        return None
    known = min(ball.rel_accuracy_bits() for ball in (z.value, sigma.value, order))
    wanted = min(ctx.prec, known) - BEARABLE_LOSS
    if known - cancelled < wanted:
        return None
    precision = ctx.prec + cancelled
    for bits in (precision, 2 * precision):  # an order near a whole number cancels more
        with ctx.workprec(bits):
            w = z.value * sigma.value
            if abs(cmath.phase(complex(w)) - z.arg - sigma.arg) > math.pi or _is_across_cut(w):
                return None
            value = moment(order, sigma) * sigma.value * w.exp() * w.expint(order)
        if value.is_finite() and value.rel_accuracy_bits() >= wanted:
            return value
    return None


def _is_across_cut(w: acb) -> bool:
    return not (w.imag >= 0 or w.imag < 0 or w.real > 0)


def _cancelled_bits(w: complex, order: complex) -> int | None:
    """Roughly what Arb will lose; None if neither of its expansions is short."""
    size = math.hypot(w.real, w.imag)
    if size > 0.8 * ctx.prec + 3 * abs(order):  # the least term of the asymptotic series is then under 2^-precision
        return math.frexp(size)[1]  # exp(w) magnifies the rounding of w
    if size < LONGEST_SERIES * ctx.prec:
        return int((size + w.real) / LN2)  # terms of size exp|w| add up to about exp(-w)
    return None
