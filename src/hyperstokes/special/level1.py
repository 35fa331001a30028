"""F1 of (3.2) from the power series of the incomplete gamma function, on every sheet.

With w = sigma z and N = a - 1,  F1 = Gamma(a) exp(a pi i) sigma^(-N) exp(w) E_a(w), where E_a is the generalised
exponential integral (DLMF 8.19). Its logarithm is passed in, so no branch cut is ever met.
"""

import math

from flint import acb, arb, ctx

from hyperstokes.special.balls import LN2, pi_i
from hyperstokes.special.surface import Point

LONGEST_SERIES = 400  # in |w| or N; past it the trapezoid rule is quicker, except at high precision
BEARABLE_LOSS = 16


def moment(order: acb, sigma: Point) -> acb:
    """The integral of exp(sigma tau) tau^(a-1) along the ray: the leading coefficient of (3.3)."""
    return order.gamma() * ((pi_i() - sigma.log) * order).exp()


def by_series(z: Point, order: acb, sigma: Point) -> acb | None:
    """F1, or None where the series is long or cancels more digits than the arguments carry."""
    rough_w, rough_order = complex(z.value * sigma.value), complex(order)
    longest = max(LONGEST_SERIES, ctx.prec)
    if not abs(rough_w) + abs(rough_order.imag) < longest or not rough_order.real < longest:
        return None
    loss = int((abs(rough_w) + rough_w.real + math.pi * abs(rough_order.imag)) / LN2)
    whole = order.is_exact() and order.contains_integer()
    if not whole:
        if order.contains_integer():
            return None
        loss -= min(0, int(float((order - round(rough_order.real)).abs_lower().log()) / LN2))
    carried = min(z.value.rel_accuracy_bits(), sigma.value.rel_accuracy_bits(), order.rel_accuracy_bits())
    if loss > max(carried - ctx.prec, 0) + BEARABLE_LOSS:
        return None
    with ctx.extraprec(loss):
        w, log_w, n = z.value * sigma.value, z.log + sigma.log, order - 1
        if whole:
            scaled = _whole_order(w, log_w, round(rough_order.real) - 1)
        else:
            scaled = w.exp() * ((n * log_w).exp() * (-n).gamma() + (-w).hypgeom([-n], [1 - n]) / n)
    return moment(order, sigma) * sigma.value * scaled


def _whole_order(w: acb, log_w: acb, n: int) -> acb:
    """exp(w) E_(n+1)(w), from E_1 and the recurrence in the order."""
    with ctx.extraprec(n // 2):  # the radius of a rectangular ball grows by up to sqrt(2) a step
        value = w.exp() * (w * (-w).hypgeom([1, 1], [2, 2]) - log_w - arb.const_euler())
        for k in range(1, n + 1):
            value = (1 - w * value) / k
    return value
