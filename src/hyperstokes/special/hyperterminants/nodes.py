"""The trapezoid rule's nodes and weights on one ray, and the kernel between two rays. Sweeps reuse them."""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate, repeat
from operator import mul
from typing import Any

from flint import acb, ctx

from hyperstokes.numerics.balls import LN2, BallKey
from hyperstokes.numerics.fixed_point import BallKernel, FixedKernel
from hyperstokes.numerics.work import ORDINARY_BITS

LONG_KERNEL = 1.3e5  # entries times bits; past it a product is quicker in integers
LONGEST_KEPT = 2e6  # entries times bits
LONG_RAY = 600  # nodes; on a longer ray, each block of them has its own precision
BLOCK = 64
FEWEST_BITS = 64  # fewer are no quicker
SPARE_BITS = 32  # for the roughness of a block's estimated size
Window = tuple[int, int]
Kernel = BallKernel | FixedKernel


def kernel_between(ratio: acb, step: float, outer: Window, inner: Window, lopsided: int) -> Kernel:
    """Its middle product is, for each k in `outer`, the sum over m in `inner` of weight / (ratio - e^((m - k) step)).

    Where it counts, the kernel is about 2^-lopsided of its largest.
    """
    radii = powers(step, inner[0] - outer[1], inner[1] - outer[0], ctx.prec)
    minus_one = acb(-1)
    entries = [(ratio - radius) ** minus_one for radius in reversed(radii)]  # quicker than dividing
    is_long = len(entries) * max(ORDINARY_BITS, ctx.prec) > LONG_KERNEL and lopsided < 2 * ctx.prec
    return FixedKernel(entries, lopsided + 8) if is_long else BallKernel(entries)


def _cached_unless_long(make: Callable[..., list[acb]]) -> Callable[..., list[acb]]:
    """For functions whose arguments end in first, last and precision. Long lists would pile up in memory."""
    cached = lru_cache(maxsize=32)(make)

    def either(*arguments: Any) -> list[acb]:
        first, last, precision = arguments[-3:]
        return (cached if (last - first) * precision < LONGEST_KEPT else make)(*arguments)

    either.cache_clear = cached.cache_clear  # type: ignore[attr-defined]
    return either


@_cached_unless_long
def weights_of(exponent: BallKey, tilt: float, step: float, first: int, last: int, precision: int) -> list[acb]:
    """x^a exp(-x) at x = exp(k step + i tilt). It is free of sigma, so a sweep in sigma reuses it."""
    order, turn = exponent.ball, acb(0, tilt).exp()
    slope, offset = order * step, order * acb(0, tilt)
    radii = powers(step, first, last, precision)
    weights, b = [], max(1.0, float(order.real) - 1)
    for start in range(0, len(radii), BLOCK):
        # Far out towards 0 the weights are so small that they need fewer digits.
        fallen = b * (math.log(b) - 1 - step * (first + start + BLOCK)) / LN2 if len(radii) > LONG_RAY else 0
        with ctx.workprec(max(FEWEST_BITS, precision - max(0, int(fallen) - SPARE_BITS))):
            block = enumerate(radii[start : start + BLOCK], first + start)
            weights += [(slope * k + offset - turn * radius).exp() for k, radius in block]
    return weights


@_cached_unless_long
def powers(step: float, first: int, last: int, precision: int) -> list[acb]:
    """exp(k step). They are real, but would be made complex again at each use."""
    with ctx.workprec(precision + (last - first).bit_length()):
        return list(accumulate(repeat(acb(step).exp(), last - first), mul, initial=(acb(step) * first).exp()))


@_cached_unless_long
def raised_weights_of(exponent: BallKey, tilt: float, step: float, first: int, last: int, precision: int) -> list[acb]:
    """The same times |x|, which costs a tenth of making them afresh."""
    return list(
        map(mul, weights_of(exponent, tilt, step, first, last, precision), powers(step, first, last, precision))
    )
