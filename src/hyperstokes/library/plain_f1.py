"""The commonest call, F1 of ordinary numbers, for which the general route would cost more than the mathematics.

Conversions to and from balls are the dearest steps, so sigma z is formed in integers.
"""

from functools import lru_cache
from math import ldexp
from operator import attrgetter
from typing import Any

from flint import acb, ctx
from mpmath import mp
from mpmath.libmp import from_float, from_int, fzero

from hyperstokes.library.numbers import LARGEST_ORDER, wanted_bits
from hyperstokes.special.balls import exclusively, lock, pi_i, power_of_two
from hyperstokes.special.hyperterminants.level1 import Order, series_of_order
from hyperstokes.special.hyperterminants.series_layout import needs_at

GUARD_BITS = 20
MOST_BITS = 1000  # a longer mantissa overflows a double, and the route no longer matters
Exact = tuple[Any, Any, int, complex]  # whole real and imaginary parts, their binary exponent, and the nearest double
_RAW: dict[type, Any] = {
    int: lambda value: (from_int(value), fzero),
    float: lambda value: (from_float(value), fzero),
    complex: lambda value: (from_float(value.real), from_float(value.imag)),
    mp.mpf: lambda value: (value._mpf_, fzero),
    mp.mpc: attrgetter("_mpc_"),
}


def plain_f1(z: Any, orders: Any, sigmas: Any) -> acb | None:
    """None sends the call the general way."""
    if not (type(orders) is type(sigmas) is list and len(orders) == len(sigmas) == 1):
        return None
    (a,), (sigma,), bits = orders, sigmas, wanted_bits()
    if not (bits < MOST_BITS and type(z) in _RAW and type(a) in _RAW and type(sigma) in _RAW):
        return None
    point, order = _exact(*_RAW[type(z)](z)), _order(_RAW[type(a)](a))
    if not (point and order and (singulant := _singulant(_RAW[type(sigma)](sigma), bits))):
        return None
    (x, y, exponent, rough), ((u, v, shift, rough_sigma), log_ray) = point, singulant
    if not _is_clear(rough := rough * rough_sigma, bits):
        return None
    real, imag, exponent = x * u - y * v, x * v + y * u, exponent + shift
    with lock():
        if (needs := needs_at(rough, order, bits + GUARD_BITS)) is None:
            return None
        layout, precision = needs.layout, ctx.prec
        try:
            ctx.prec, shift = layout.bits, exponent + layout.w_places
            w = acb(int(real), int(imag)) * power_of_two(exponent)
            x, y = (real << shift, imag << shift) if shift > 0 else (real >> -shift, imag >> -shift)
            ball = series_of_order(order, layout)(x, y, w, w.log(), log_ray, needs.exact_error)
        finally:
            ctx.prec = precision
    return ball if ball.rel_accuracy_bits() >= bits and ball.is_finite() else None


def _exact(real: Any, imag: Any) -> Exact | None:
    """From mpmath's tuples. None unless the parts are finite, and a double can hold their mantissas and sizes."""
    (x_sign, x, x_exponent, x_bits), (y_sign, y, y_exponent, y_bits) = real, imag
    if not (0 <= x_bits < MOST_BITS > y_bits >= 0 and -400 < x_exponent + x_bits < 400 > y_exponent + y_bits > -400):
        return None
    x, y, gap = -x if x_sign else x, -y if y_sign else y, x_exponent - y_exponent
    rough = complex(ldexp(x, x_exponent), ldexp(y, y_exponent))
    return (x << gap, y, y_exponent, rough) if gap > 0 else (x, y << -gap, x_exponent, rough)


@lru_cache(maxsize=256)
def _singulant(raw: Any, bits: int) -> tuple[Exact, acb] | None:
    """With pi i - log sigma."""
    if (exact := _exact(*raw)) is None or not _is_clear(exact[3], bits):
        return None
    with exclusively():
        ctx.prec = bits + 64
        return exact, pi_i() - acb(mp.make_mpc(raw)).log()


@lru_cache(maxsize=64)
def _order(raw: Any) -> Order | None:
    """None unless its real part is positive and of ordinary size."""
    (sign, mantissa, exponent, bits), imag = raw
    if sign or not (0 < bits < MOST_BITS and -400 < exponent + bits < LARGEST_ORDER.bit_length()):
        return None
    if imag == fzero:
        return Order(acb(mp.make_mpf(raw[0])), ldexp(mantissa, exponent), (mantissa, exponent))
    return Order.of(acb(mp.make_mpc(raw))) if _exact(*raw) else None


def _is_clear(value: complex, bits: int) -> bool:
    """Near a cut the side depends on the rounding of the arguments."""
    size = abs(value.real) + abs(value.imag)
    return 1e-100 < size < 1e100 and (value.real > 0 or abs(value.imag) > size * (1e-9 if bits > 50 else 1))
