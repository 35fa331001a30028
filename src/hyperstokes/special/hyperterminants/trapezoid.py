"""A hyperterminant of any level, as written, by the trapezoid rule in log(tau) on tilted rays.

Contract: every Re(order) >= 4, every lead in [0, 2 pi], z on the principal sheet. The balls contain the integral.

Method: all rays share one step, so the kernel 1/(tau_j - tau_(j+1)) depends only on the difference of the node
indices and each level is one product of polynomials. The nodes do not depend on z, so a further z costs one sum.
"""

import math
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from flint import acb, acb_poly, arb, ctx

from hyperstokes.special.balls import LN2, Key, log_size, pi_i, total, widen
from hyperstokes.special.fixed_point import middle_product
from hyperstokes.special.hyperterminants.chain import Chain
from hyperstokes.special.hyperterminants.quadrature_bound import ANGLE_MARGIN, error_bound, kernel_bound
from hyperstokes.special.hyperterminants.rays import Rays, choose_rays, clearance
from hyperstokes.special.surface import Point
from hyperstokes.special.work import spend

LOWEST_ORDER = 4
LONG_KERNEL = 600
BLOCK = 64
Ball = TypeVar("Ball")


def _cached_unless_long(make: Callable[..., list[Ball]]) -> Callable[..., list[Ball]]:
    """For functions whose arguments end in first, last and precision. Long lists would pile up in memory."""
    cached = lru_cache(maxsize=32)(make)

    def either(*arguments: Any) -> list[Ball]:
        first, last, precision = arguments[-3:]
        return (cached if (last - first) * precision < 2e6 else make)(*arguments)

    either.cache_clear = cached.cache_clear  # type: ignore[attr-defined]
    return either


class Trapezoid:
    def __init__(self, chain: Chain, lean: bool = False) -> None:
        self.chain, self.lean = chain, lean
        self._rules: list[_Rule] = []

    def at(self, z: Point) -> acb:
        lead = self.chain.lead_over(z)
        rule = next((rule for rule in self._rules if rule.clears(lead)), None) or self._new_rule(lead)
        return rule.at(z.value)

    def moment(self, start: int = 0) -> acb:
        """The integral over the variables from `start` on, without the kernel that joins them to the one before."""
        rule = self._rules[0] if self._rules else self._new_rule(3.0)
        for _ in range(start):
            rule = rule.inner
        return rule.moment()

    def _new_rule(self, z_lead: float) -> "_Rule":
        orders = [complex(order) for order in self.chain.orders]
        sizes = [float(sigma.log.real) for sigma in self.chain.singulants if self.lean]
        rays = choose_rays(orders, z_lead, self.chain.leads(), ctx.prec, sizes)
        nodes = sum(last - first for first, last in rays.windows)
        spend(2000 + nodes * (8 + 16 * (self.chain.level > 1)), "the quadrature")
        self._rules.append(_Rule(self.chain, rays))
        return self._rules[-1]


class _Rule:
    """The nodes on the first ray, and weights that hold all the inner integrals."""

    def __init__(self, chain: Chain, rays: Rays) -> None:
        self.chain, self.rays = chain, rays
        order, sigma, (first, last) = chain.orders[0], chain.singulants[0], rays.windows[0]
        self.direction = -acb(0, rays.tilts[0]).exp() / sigma.value
        self.scale = ((pi_i() - sigma.log) * order).exp() * rays.step
        self.weights = _weights(Key(order - (chain.level > 1)), rays.tilts[0], rays.step, first, last, ctx.prec)
        if chain.level > 1:
            self.inner = inner = _Rule(chain.part(1), rays._replace(tilts=rays.tilts[1:], windows=rays.windows[1:]))
            # 1/(tau - tau') = (1/tau) / (1 - tau'/tau); the 1/tau went into the exponent above.
            self.scale *= -sigma.value * inner.scale
            ratio = inner.direction / self.direction
            sizes = (float(order.real.log()) for order in chain.orders[:2])
            lopsided = max(0.0, log_size(ratio) - next(sizes) + next(sizes))
            sums = _convolve(inner.weights, rays.windows[1][0], ratio, rays.step, first, last, int(lopsided / LN2))
            self.weights = [weight * value for weight, value in zip(self.weights, sums, strict=True)]

    @cached_property
    def radii(self) -> list[arb]:
        return _powers(self.rays.step, *self.rays.windows[0], ctx.prec)

    def clears(self, z_lead: float) -> bool:
        return clearance(z_lead + self.rays.tilts[0]) >= self.rays.separation * (1 - ANGLE_MARGIN / 2)

    def at(self, z: acb) -> acb:
        spend(len(self.weights), "the quadrature")
        along = z / self.direction
        value = total([weight / (along - radius) for weight, radius in zip(self.weights, self.radii, strict=True)])
        error = (self._free_error / z.abs_lower()).min(self._ray_error) * self._kernel
        return widen(value * self.scale / self.direction, error)

    def moment(self) -> acb:
        return widen(total(self.weights) * self.scale, self._free_error)

    @cached_property
    def _prefactor(self) -> arb:
        exponents = ((pi_i() - sigma.log) * order for order, sigma in zip(*self.chain, strict=True))
        return total(exponents).real.exp()

    @cached_property
    def _free_error(self) -> arb:
        return error_bound(self.chain, self.rays, z_kernel_on_ray=False) * self._prefactor

    @cached_property
    def _ray_error(self) -> arb:
        return error_bound(self.chain, self.rays, z_kernel_on_ray=True) * self._prefactor

    @cached_property
    def _kernel(self) -> arb:
        return kernel_bound(self.rays)


def _convolve(
    weights: list[acb], start: int, ratio: acb, step: float, first: int, last: int, lopsided: int
) -> list[acb]:
    """For k from first to last, the sum over m of weights[m - start] / (1 - ratio exp((m - k) step)).

    Where it counts, the kernel is about 2^-lopsided.
    """
    stop = start + len(weights) - 1
    inverse = 1 / ratio
    kernel = [inverse / (inverse - power) for power in reversed(_powers(step, start - last, stop - first, ctx.prec))]
    if len(kernel) > LONG_KERNEL and lopsided < 2 * ctx.prec:
        return middle_product(weights, kernel, lopsided + 8)
    product = acb_poly(weights) * acb_poly(kernel)
    return [product[index] for index in range(len(weights) - 1, len(kernel))]


@_cached_unless_long
def _weights(exponent: Key, tilt: float, step: float, first: int, last: int, precision: int) -> list[acb]:
    """x^a exp(-x) at x = exp(k step + i tilt). It is free of sigma, so a sweep in sigma reuses it."""
    order, turn = exponent.ball, acb(0, tilt).exp()
    slope, offset = order * step, order * acb(0, tilt)
    radii = _powers(step, first, last, precision)
    weights, b = [], max(1.0, float(order.real) - 1)
    for start in range(0, len(radii), BLOCK):
        # Far out towards 0 the weights are so small that they need fewer digits.
        fallen = b * (math.log(b) - 1 - step * (first + start + BLOCK)) / LN2 if len(radii) > LONG_KERNEL else 0
        with ctx.workprec(max(64, precision - max(0, int(fallen) - 32))):
            block = enumerate(radii[start : start + BLOCK], first + start)
            weights += [(slope * k + offset - turn * radius).exp() for k, radius in block]
    return weights


@_cached_unless_long
def _powers(step: float, first: int, last: int, precision: int) -> list[arb]:
    with ctx.workprec(precision + (last - first).bit_length()):
        ratio, powers = arb(step).exp(), [(arb(step) * first).exp()]
        for _ in range(last - first):
            powers.append(powers[-1] * ratio)
    return powers
