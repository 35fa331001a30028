"""F1 of (3.2) from the power series of the incomplete gamma function, on every sheet.

With w = sigma z and N = a - 1,  F1 = Gamma(a) exp(a pi i) sigma^(-N) exp(w) E_a(w), where (DLMF 8.19.8 and 8.19.10)

    E_a(w) = w^N Gamma(-N) - sum over k of (-w)^k / (k! (k - N)).

For whole N the term k = N and the pole of Gamma combine into a logarithm. log w is passed in, so no cut is ever met.
"""

import math
from functools import lru_cache
from itertools import accumulate
from operator import truediv

from flint import acb, acb_poly, arb, ctx

from hyperstokes.special.balls import LN2, Key, pi_i, widen
from hyperstokes.special.surface import Point

LONGEST_SERIES = 400  # in |w|; past it the trapezoid rule is quicker, except at high precision
BEARABLE_LOSS = 16


def moment(order: acb, sigma: Point) -> acb:
    """The integral of exp(sigma tau) tau^(a-1) along the ray: the leading coefficient of (3.3)."""
    return order.gamma() * ((pi_i() - sigma.log) * order).exp()


def by_series(z: Point, order: acb, sigma: Point) -> acb | None:
    """F1, or None where the series is long or cancels more digits than the arguments carry."""
    rough_w, rough_order, precision = complex(z.value * sigma.value), complex(order), ctx.prec
    size = abs(rough_w.real) + abs(rough_w.imag)  # not the modulus: a rectangular ball grows by this factor
    if not abs(rough_w) + abs(rough_order.imag) < max(LONGEST_SERIES, precision):
        return None
    loss = int((size + rough_w.real) / LN2)
    if order.contains_integer():
        if not order.is_exact():
            return None
    elif abs(rough_order - round(rough_order.real)) < 0.01:
        loss -= int(float((order - round(rough_order.real)).abs_lower().log()) / LN2)
    carried = min(z.value.rel_accuracy_bits(), sigma.value.rel_accuracy_bits(), order.rel_accuracy_bits())
    if loss > max(carried - precision, 0) + BEARABLE_LOSS:
        return None
    # Lengths and precisions are rounded up, so that nearby z share one polynomial.
    terms = _length(abs(rough_w), (precision - 12) * LN2 + rough_w.real)
    ctx.prec = -(-(precision + loss - 12) // 64) * 64
    try:
        return series_of_order(Key(order), terms, ctx.prec)(z, sigma)
    finally:
        ctx.prec = precision


def _length(modulus: float, goal: float) -> int:
    """A multiple of 16 terms past which modulus^k / k! is under exp(-goal), and falling."""
    terms, log = 16 * (int(1.2 * modulus) // 16 + 1), math.log(modulus + 1e-300)
    while math.lgamma(terms + 1) - terms * log < goal:
        terms += 16
    return terms


class _Series:
    """Everything that depends on the order alone."""

    def __init__(self, order: acb, terms: int) -> None:
        self.n, self.terms, self.whole = order - 1, terms, order.contains_integer()
        self.prefactor = order.gamma() * order.exp_pi_i()
        self.constant = order.digamma() if self.whole else (-self.n).gamma() * self.prefactor
        n, nearest = self.n.real if self.n.imag.is_zero() else self.n, round(float(self.n.real))
        *factors, last = _signed_inverse_factorials(terms, ctx.prec)
        omitted = nearest if self.whole else -1
        self.polynomial = acb_poly([0 if k == omitted else factor / (n - k) for k, factor in enumerate(factors)])
        self.tail = abs(last) / (1 if self.whole else (self.n - max(terms, nearest)).abs_lower().min(arb(0.4)))

    def __call__(self, z: Point, sigma: Point) -> acb:
        w, log_w = z.value * sigma.value, z.log + sigma.log
        # For whole N the prefactor is -(-1)^N N!, which takes (-w)^N / N! to -w^N.
        singular = (self.n * log_w).exp() * (log_w - self.constant if self.whole else self.constant)
        modulus = w.abs_upper()
        regular = widen(self.polynomial(w), self.tail * modulus**self.terms / (1 - modulus / self.terms))
        return (w - self.n * sigma.log).exp() * (singular + self.prefactor * regular)


@lru_cache(maxsize=64)
def _signed_inverse_factorials(last: int, precision: int) -> list[arb]:
    return list(accumulate(range(-1, -last - 1, -1), truediv, initial=arb(1)))


@lru_cache(maxsize=64)
def series_of_order(order: Key, terms: int, precision: int) -> _Series:
    return _Series(order.ball, terms)
