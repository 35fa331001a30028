"""The convolved erfc at moderate arguments, from the Maclaurin series of appendix B.

The paper's recurrence for a_n is used in first-order form, as two coupled series, which also lets it start from
any point. The tail is bounded by Cauchy's estimate.
"""

import math

from flint import acb, arb, ctx

from hyperstokes.special.balls import LN2, widen


def segment(start: acb, length: acb, y: acb, lam: acb) -> acb:
    """The integral (4.7) from `start` to `start + length`."""
    offset, scaled = start - y, lam * start
    gauss = (-offset * offset).exp()
    integral = _unit_integral(length, offset, lam * length, scaled, scaled.erfc())
    return 2 / arb.pi().sqrt() * length * gauss * integral


def at_origin(y: acb, lam: acb) -> acb:
    """Erfc(0; y; lambda), by the integral that precedes the double series in appendix B."""
    root = (1 + lam * lam).sqrt()
    end = y / root
    # The integral of exp(-lambda^2 t^2) erf(t): start the series from erfc(0) - 1.
    integral = -end * _unit_integral(lam * end, acb(0), end, acb(0), acb(0))
    return 1 - 2 * lam.atan() / arb.pi() + y.erf() - (lam * end).erf() - 2 * lam / arb.pi().sqrt() * integral


def growth(length: complex, offset: complex, lam: complex, start: complex) -> float:
    """The log of how far the terms of `segment` can rise above the integrand's value at `start`."""
    return abs(length) ** 2 * (1 + abs(lam) ** 2) + 2 * abs(length) * (abs(offset) + abs(lam) ** 2 * abs(start))


def _unit_integral(p: acb, q: acb, r: acb, s: acb, initial: acb) -> acb:
    """The integral over [0, 1] of f(t) = exp(-p^2 t^2 - 2 p q t) (initial + erfc(s + r t) - erfc(s)).

    f' = -2 p (p t + q) f + g, where g is a multiple of a Gaussian.
    """
    if p.is_zero() and r.is_zero():
        return initial
    f0, f1 = -2 * p * q, -2 * p * p
    g0, g1 = f0 - 2 * r * s, f1 - 2 * r * r
    f, g = initial, -2 * r / arb.pi().sqrt() * (-s * s).exp()
    linear, square = abs(f0) + 2 * abs(r * s), abs(p) ** 2 + abs(r) ** 2
    terms, radius = _length(float(linear), float(square))
    # On |t| = radius, |f| is at most the bound below: integrate |g/gaussian| along the radius.
    largest = (abs(f) + abs(g) * radius) * (linear * radius + square * radius * radius).exp()
    value, f_before, g_before = f, acb(0), acb(0)
    for n in range(1, terms):
        f_before, f = f, (f0 * f + f1 * f_before + g) / n
        g_before, g = g, (g0 * g + g1 * g_before) / n
        value += f / (n + 1)
    return widen(value, largest * arb(radius) ** (1 - terms) / (arb(radius) - 1) / terms)


def _length(linear: float, square: float) -> tuple[int, float]:
    """The number of terms, and the radius for Cauchy's estimate, that bring the tail below the working precision."""
    goal, terms = (ctx.prec - 8) * LN2, 8
    while True:
        radius = min(1e100, max(1.5, 2 * terms / (linear + math.sqrt(linear * linear + 8 * square * terms) + 1e-100)))
        lacking = goal + radius * (linear + square * radius) - terms * math.log(radius)
        if lacking < 0:
            return terms, radius
        terms += 1 + int(lacking / (1.5 + math.log(radius)))
