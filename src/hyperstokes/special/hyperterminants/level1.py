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

from hyperstokes.special.balls import LN2, Key, pi_i, unknown
from hyperstokes.special.fixed_point import FixedPolynomial
from hyperstokes.special.surface import Point
from hyperstokes.special.work import spend

LONGEST_SERIES = 400  # in |w|; past it the trapezoid rule is quicker, except at high precision
BEARABLE_LOSS = 16
LOG2_E = 1.4427  # rounded up
_ONE = mpz(1)


def moment(order: acb, sigma: Point) -> acb:
    """The integral of exp(sigma tau) tau^(a-1) along the ray: the leading coefficient of (3.3)."""
    return order.gamma() * ((pi_i() - sigma.log) * order).exp()


def by_series(z: Point, order: acb, sigma: Point) -> acb | None:
    """F1, or None where the series is long or cancels more digits than the arguments carry."""
    return from_product(z.value, sigma.value, order, z.log, sigma.log)


def from_product(z: acb, sigma: acb, order: acb, log_z: acb | None = None, log_sigma: acb | None = None) -> acb | None:
    """The same. Without the logarithms, sigma and sigma z have their principal arguments."""
    rough_w, rough_order, precision = complex(z * sigma), complex(order), ctx.prec
    size = math.hypot(rough_w.real, rough_w.imag)
    if not size + abs(rough_order.imag) < max(LONGEST_SERIES, precision):
        return None
    loss = int((size + rough_w.real) * LOG2_E)
    if abs(rough_order - round(rough_order.real)) < 0.01:
        if not order.contains_integer():
            loss -= int(float((order - round(rough_order.real)).abs_lower().log()) / LN2)
        elif not order.is_exact():
            return None
    if loss > BEARABLE_LOSS and loss + precision - BEARABLE_LOSS > min(map(acb.rel_accuracy_bits, (z, sigma, order))):
        return None
    bits = (precision + loss + 41) & -32  # rounded up, so that nearby z share their coefficients
    places = max(32, (precision + loss + 25 - int(size * LOG2_E)) & -16)  # the largest term is about exp(size)
    # The omitted terms are divided by k - N, which is worth a few bits where N is not past them.
    goal = int((precision - (16 if rough_order.real < 2 * size else 6)) * LN2 + rough_w.real) + 1
    terms = _length((int(8 * size) + 1) / 8, goal)
    if bits > 500:
        spend(terms, "the series")
    ctx.prec = bits
    try:
        series, w = series_of_order(Key(order), int(size * 1.0001).bit_length(), bits, places, terms), z * sigma
        if log_z is None or log_sigma is None:
            return series(w, size, w.log(), sigma.log())
        log_w = log_z + log_sigma
        return series(w, size, Point(w, log_w).sharpened().log if loss > BEARABLE_LOSS else log_w, log_sigma)
    finally:
        ctx.prec = precision


@lru_cache(maxsize=4096)
def _length(modulus: float, goal: int) -> int:
    """A number of terms past which modulus^k / k! is under exp(-goal), and falls by a fifth at each step."""
    terms = 2 * int(0.625 * modulus) + 4
    while (lacking := goal + terms * math.log(modulus) - math.lgamma(terms + 1)) > 0:
        terms += 2 + 2 * int(lacking / (2 * math.log(terms / modulus + 1) + 2))
    step = 6 << max(0, terms.bit_length() - 7)  # so that nearby z share their coefficients
    return step * -(-terms // step)


class _Series:
    """Everything that depends on the order alone, for |w| <= 2^scale. Its sum has `places` binary places."""

    def __init__(self, order: acb, scale: int, bits: int, places: int, terms: int) -> None:
        self.scale, self.places, self.terms = scale, places, terms
        self.n, self.whole, phase = order - 1, order.contains_integer(), order.exp_pi_i()
        self.prefactor = order.gamma() * phase
        # For whole N the prefactor is -(-1)^N N!, which takes (-w)^N / N! to -w^N.
        self.constant = order.digamma() if self.whole else phase * arb.pi() / order.sin_pi()
        self.nearest = max(round(float(order.real)) - 1, 0)
        gap = abs(self.n - self.nearest)
        # Every |k - N| that is summed is at least 2^-gap_bits.
        self.gap_bits = 2 if self.whole or gap > 0.25 else 1 - math.floor(float(gap.lower().log()) / LN2)
        shift = bits + 2 * self.gap_bits
        self.order_error = max(_log2_radius(self.n), 1 - shift) + self.gap_bits
        # In powers of -w the coefficients have the sign of N - k, which changes once.
        tops, n, unit = _scaled_powers(scale, places + shift, terms), _fixed(self.n.real, shift), _ONE << shift
        split = min(max(int(n >> shift) + 1, 0), terms)
        before, after = count(n, -unit), count(split * unit - n, unit)
        if imag := 0 if order.imag.is_zero() else _fixed(order.imag, shift):
            gaps = [*islice(before, split), *islice(after, terms - split)]
            norms = [gap * gap + imag * imag for gap in gaps]
            real, across = (list(map(floordiv, map(mul, tops, by), norms)) for by in (gaps, repeat(abs(imag))))
            parts = [([], across) if imag > 0 else (across, []), (real[:split], real[split:])]
        else:
            left_out = self.whole and self.nearest < split
            added = list(map(floordiv, tops[: split - left_out], before)) + [0] * left_out
            parts = [(added, list(map(floordiv, tops[split:], after)))]
        largest = int(LOG2_E * (1 << scale)) + 1 + self.gap_bits  # of the sum of the coefficients' moduli
        self.polynomials = [FixedPolynomial(*part, places, largest) for part in parts]

    def __call__(self, w: acb, size: float, log_w: acb, log_sigma: acb) -> acb:
        terms, places, real, imag = self.terms, self.polynomials[0].places - self.scale, 0, 0
        if (moved := max(self.order_error, _log2_radius(w), 2 - places) + 3 + self.gap_bits) > -2:
            return unknown()
        x, y = -_fixed(w.real, places), -_fixed(w.imag, places)
        for polynomial in self.polynomials:
            value = polynomial(x, y)
            real, imag = value[0] - imag, value[1] + real
        # As powers of two: the tail, and the errors from the radii of N and w and from rounding, which count 16-fold.
        size, least_gap = size * 1.000001 + 1e-300, terms - self.nearest - 1
        tail = (terms * math.log(size) - math.lgamma(terms + 1) - math.log(1 - size / terms)) / LN2
        tail += -math.log2(least_gap) if least_gap > 0 else self.gap_bits
        error = max(tail, moved + size * LOG2_E + 4, terms.bit_length() + 8 - self.places)
        regular = acb(int(real), int(imag)) * _power_of_two(-self.places) + _square(math.ceil(error + 0.2))
        singular = (self.n * log_w).exp() * (log_w - self.constant if self.whole else self.constant)
        return (w - self.n * log_sigma).exp() * (singular + self.prefactor * regular)


def _fixed(part: arb, places: int) -> Any:
    """The midpoint times 2^places, rounded down."""
    mantissa, exponent = part.mid().man_exp()
    shift = int(exponent) + places
    return mpz(int(mantissa)) << shift if shift >= 0 else mpz(int(mantissa)) >> min(-shift, 1 << 30)


def _log2_radius(ball: acb) -> float:
    """An upper bound."""
    mantissa, exponent = ball.rad().man_exp()
    return int(exponent) + mantissa.bit_length() if mantissa else -math.inf


@lru_cache(maxsize=1024)
def _power_of_two(exponent: int) -> arb:
    return arb((1, exponent))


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


@lru_cache(maxsize=256)
def series_of_order(order: Key, scale: int, bits: int, places: int, terms: int) -> _Series:
    return _Series(order.ball, scale, bits, places, terms)
