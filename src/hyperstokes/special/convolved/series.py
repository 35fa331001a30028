"""The convolved erfc at moderate arguments, from the Maclaurin series of appendix B.

The paper's recurrence for a_n is used in first-order form, as two coupled series; the same two give Erfc(0; y; lambda)
from the integral that precedes its double series. They are used while their terms stay under about exp(150), or more
at high precision.

Each integrates f(t) = exp(-p^2 t^2 - 2 p q t) (c - erf(r t)) over [0, 1], term by term. With v = y / sqrt(1 + lambda^2)
the value at x = 0 has (p, q, r, c) = (lambda v, 0, v, 0), and the rest (x, -y, lambda x, 1). Integrating erf' along a
radius shows that on |t| = R > 1

    |f| <= M(R) = (|c| + 2 |r| R / sqrt(pi)) exp(2 |p q| R + (|p|^2 + |r|^2) R^2).

By Cauchy's estimate, the terms from t^K on add at most M(R) R^(1-K) / (K (R - 1)) to the integral.
"""

import math

from flint import acb, arb, ctx

from hyperstokes.numerics.balls import LN2, widen

ROUNDING_BITS = 12  # lost to rounding anyway, so the series does not aim at them
LEAST_RADIUS, HUGE = 1.5, 1e100  # the estimate needs a radius over 1, and finite


def by_series(x: acb, y: acb, lam: acb) -> acb:
    end, factor = y / (1 + lam * lam).sqrt(), 2 / arb.pi().sqrt()
    at_origin = 1 - 2 * lam.atan() / arb.pi() + y.erf() - (lam * end).erf()
    at_origin += factor * lam * end * _unit_integral(lam * end, acb(0), end, acb(0))
    return at_origin - factor * x * (-y * y).exp() * _unit_integral(x, -y, lam * x, acb(1))


def growth(x: acb, y: acb, lam: acb) -> arb:
    """The log of the largest term that the series can have."""
    return (abs(x) ** 2 + abs(y * y / (1 + lam * lam))) * (1 + abs(lam) ** 2) + 2 * abs(x * y)


def cauchy_plan(linear: float, square: float) -> tuple[int, float]:
    """Terms and radius R for which R^(-terms) exp(linear R + square R^2) is below the working precision."""
    goal, terms = (ctx.prec - ROUNDING_BITS) * LN2, 8
    while True:
        best = 2 * terms / (linear + math.sqrt(linear * linear + 8 * square * terms) + 1 / HUGE)
        radius = min(HUGE, max(LEAST_RADIUS, best))
        lacking = goal + radius * (linear + square * radius) - terms * math.log(radius)
        if lacking < 0:
            return terms, radius
        terms += 1 + int(lacking / (1.5 + math.log(radius)))


def _unit_integral(p: acb, q: acb, r: acb, initial: acb) -> acb:
    """The integral over [0, 1] of f(t) = exp(-p^2 t^2 - 2 p q t) (initial - erf(r t)).

    f' = -2 p (p t + q) f + g, where g is a multiple of a Gaussian.
    """
    f0, f1, g1 = -2 * p * q, -2 * p * p, -2 * (p * p + r * r)
    f, g = initial, -2 * r / arb.pi().sqrt()
    linear, square = abs(f0), abs(p) ** 2 + abs(r) ** 2
    terms, radius = cauchy_plan(float(linear), float(square))
    largest = (abs(f) + abs(g) * radius) * ((linear + square * radius) * radius).exp()
    value, f_before, g_before = f, acb(0), acb(0)
    if f0.is_zero() and f.is_zero():  # f is odd, so only every other term is there
        for n in range(1, terms, 2):
            f = (f1 * f + g) / n
            g = g1 * g / (n + 1)
            value += f / (n + 1)
    else:
        for n in range(1, terms):
            f_before, f = f, (f0 * f + f1 * f_before + g) / n
            g_before, g = g, (f0 * g + g1 * g_before) / n
            value += f / (n + 1)
    return widen(value, largest * arb(radius) ** (1 - terms) / (arb(radius) - 1) / terms)
