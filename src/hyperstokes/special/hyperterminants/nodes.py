"""The trapezoid rule's nodes and weights on one ray, and the kernel between two rays. Sweeps reuse them."""

import math
from collections.abc import Callable
from functools import lru_cache
from operator import mul
from typing import Any, TypeVar

from flint import acb, arb, ctx

from hyperstokes.special.balls import LN2, Key
from hyperstokes.special.fixed_point import BallKernel, FixedKernel

LONG_KERNEL = 600
BLOCK = 64
Ball = TypeVar("Ball")
Window = tuple[int, int]
Kernel = BallKernel | FixedKernel


def kernel_between(ratio: acb, step: float, outer: Window, inner: Window, lopsided: int) -> Kernel:
    """Its middle product is, for each k in `outer`, the sum over m in `inner` of weight / (1 - ratio e^((m - k) step)).

    Where it counts, the kernel is about 2^-lopsided.
    """
    inverse, radii = 1 / ratio, powers(step, inner[0] - outer[1], inner[1] - outer[0], ctx.prec)
    entries = [inverse / (inverse - radius) for radius in reversed(radii)]
    is_long = len(entries) > LONG_KERNEL and lopsided < 2 * ctx.prec
    return FixedKernel(entries, lopsided + 8) if is_long else BallKernel(entries)


def _cached_unless_long(make: Callable[..., list[Ball]]) -> Callable[..., list[Ball]]:
    """For functions whose arguments end in first, last and precision. Long lists would pile up in memory."""
    cached = lru_cache(maxsize=32)(make)

    def either(*arguments: Any) -> list[Ball]:
        first, last, precision = arguments[-3:]
        return (cached if (last - first) * precision < 2e6 else make)(*arguments)

    either.cache_clear = cached.cache_clear  # type: ignore[attr-defined]
    return either


@_cached_unless_long
def weights_of(exponent: Key, tilt: float, step: float, first: int, last: int, precision: int) -> list[acb]:
    """x^a exp(-x) at x = exp(k step + i tilt). It is free of sigma, so a sweep in sigma reuses it."""
    order, turn = exponent.ball, acb(0, tilt).exp()
    slope, offset = order * step, order * acb(0, tilt)
    radii = powers(step, first, last, precision)
    weights, b = [], max(1.0, float(order.real) - 1)
    for start in range(0, len(radii), BLOCK):
        # Far out towards 0 the weights are so small that they need fewer digits.
        fallen = b * (math.log(b) - 1 - step * (first + start + BLOCK)) / LN2 if len(radii) > LONG_KERNEL else 0
        with ctx.workprec(max(64, precision - max(0, int(fallen) - 32))):
            block = enumerate(radii[start : start + BLOCK], first + start)
            weights += [(slope * k + offset - turn * radius).exp() for k, radius in block]
    return weights


@_cached_unless_long
def powers(step: float, first: int, last: int, precision: int) -> list[arb]:
    with ctx.workprec(precision + (last - first).bit_length()):
        ratio, powers = arb(step).exp(), [(arb(step) * first).exp()]
        for _ in range(last - first):
            powers.append(powers[-1] * ratio)
    return powers


@_cached_unless_long
def raised_weights_of(exponent: Key, tilt: float, step: float, first: int, last: int, precision: int) -> list[acb]:
    """The same times |x|, which costs a tenth of making them afresh."""
    return list(
        map(mul, weights_of(exponent, tilt, step, first, last, precision), powers(step, first, last, precision))
    )
