"""The commonest call, F1 of ordinary numbers, for which the general route would cost more than the mathematics."""

from functools import lru_cache
from typing import Any

from flint import acb, ctx
from mpmath import mp

from hyperstokes.library.numbers import Number, wanted_bits
from hyperstokes.special.balls import Key, exclusively, pi_i
from hyperstokes.special.hyperterminants import level1

LARGEST_ORDER = 10**7
GUARD_BITS = 20
_ORDINARY = {int, float, complex, mp.mpf, mp.mpc}
_CONVERTED: dict[Any, Key] = {}


def plain_f1(z: Any, orders: Any, sigmas: Any) -> acb | None:
    """None sends the call the general way."""
    if not (type(orders) is type(sigmas) is list and len(orders) == len(sigmas) == 1):
        return None
    if not {type(z), type(orders[0]), type(sigmas[0])} <= _ORDINARY:
        return None
    bits, point, order, sigma = wanted_bits(), acb(z), _converted(orders[0]), _converted(sigmas[0])
    rough_w = complex(point) * sigma.rough
    # Near a cut the side depends on the rounding of the arguments.
    if not (0 < order.rough.real < LARGEST_ORDER and _is_clear(rough_w, bits) and _is_clear(sigma.rough, bits)):
        return None
    with exclusively():
        if (needs := level1.needs_at(rough_w, order, bits + GUARD_BITS)) is None:
            return None
        ctx.prec = needs.layout.bits
        w = point * sigma.ball
        ball = level1.series_of_order(order, needs.layout)(w, w.log(), _log_ray(sigma, needs.layout.bits), needs)
    return ball if ball.rel_accuracy_bits() >= bits and ball.is_finite() else None


def _converted(value: Number) -> Key:
    """Orders and singulants recur from call to call. mpmath's own hash would cost as much as converting."""
    raw = getattr(value, "_mpc_", None) or getattr(value, "_mpf_", value)
    if (known := _CONVERTED.get(raw)) is None:
        if len(_CONVERTED) > 256:
            _CONVERTED.clear()
        known = _CONVERTED[raw] = Key(acb(value))
    return known


@lru_cache(maxsize=256)
def _log_ray(sigma: Key, precision: int) -> acb:
    return pi_i() - sigma.ball.log()


def _is_clear(value: complex, bits: int) -> bool:
    size = abs(value.real) + abs(value.imag)
    return 1e-100 < size < 1e100 and (value.real > 0 or abs(value.imag) > size * (1e-9 if bits > 50 else 1))
