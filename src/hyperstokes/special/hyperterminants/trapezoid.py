"""A hyperterminant of any level, as written, by the trapezoid rule in log(tau) on tilted rays.

Contract: every Re(order) >= 4, every lead in [0, 2 pi], z on the principal sheet. The balls contain the integral.

Method: all rays share one step, so the kernel 1/(tau_j - tau_(j+1)) depends only on the difference of the node
indices and each level is one product of polynomials. The nodes do not depend on z, so a further z costs one sum.
"""

from functools import cached_property, lru_cache

from flint import acb, acb_poly, arb, ctx

from hyperstokes.special.balls import Key, pi_i, total, widen
from hyperstokes.special.hyperterminants.chain import Chain
from hyperstokes.special.hyperterminants.quadrature_bound import ANGLE_MARGIN, error_bound, kernel_bound
from hyperstokes.special.hyperterminants.rays import Rays, choose_rays, clearance
from hyperstokes.special.surface import Point

LOWEST_ORDER = 4


class Trapezoid:
    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self._rules: list[_Rule] = []

    def at(self, z: Point) -> acb:
        lead = self.chain.lead_over(z)
        rule = next((rule for rule in self._rules if rule.clears(lead)), None) or self._new_rule(lead)
        return rule.at(z.value)

    def moment(self) -> acb:
        """The integral without the factor 1/(z - tau_0)."""
        return (self._rules[0] if self._rules else self._new_rule(3.0)).moment()

    def _new_rule(self, z_lead: float) -> "_Rule":
        orders = [complex(order) for order in self.chain.orders]
        self._rules.append(_Rule(self.chain, choose_rays(orders, z_lead, self.chain.leads(), ctx.prec)))
        return self._rules[-1]


class _Rule:
    """The nodes on the first ray, and weights that hold all the inner integrals."""

    def __init__(self, chain: Chain, rays: Rays) -> None:
        self.chain, self.rays = chain, rays
        self.scale = acb(1)
        inner: tuple[acb, list[acb], int] | None = None
        for j in reversed(range(chain.level)):
            order, sigma, (first, last) = chain.orders[j], chain.singulants[j], rays.windows[j]
            direction = -acb(0, rays.tilts[j]).exp() / sigma.value
            self.scale *= ((pi_i() - sigma.log) * order).exp() * rays.step
            exponent = Key(order if inner is None else order - 1)
            weights = _weights(exponent, rays.tilts[j], rays.step, first, last, ctx.prec)
            if inner is not None:
                # 1/(tau - tau') = (1/tau) / (1 - tau'/tau); the 1/tau went into the exponent above.
                self.scale *= -sigma.value
                sums = _convolve(inner[1], inner[2], inner[0] / direction, rays.step, first, last)
                weights = [weight * value for weight, value in zip(weights, sums, strict=True)]
            inner = direction, weights, first
        self.direction, self.weights = direction, weights
        self.radii = _powers(rays.step, first, last, ctx.prec)

    def clears(self, z_lead: float) -> bool:
        return clearance(z_lead + self.rays.tilts[0]) >= self.rays.separation * (1 - ANGLE_MARGIN / 2)

    def at(self, z: acb) -> acb:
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


def _convolve(weights: list[acb], start: int, ratio: acb, step: float, first: int, last: int) -> list[acb]:
    """For k from first to last, the sum over m of weights[m - start] / (1 - ratio exp((m - k) step))."""
    stop = start + len(weights) - 1
    inverse = 1 / ratio
    kernel = [inverse / (inverse - power) for power in reversed(_powers(step, start - last, stop - first, ctx.prec))]
    product = acb_poly(weights) * acb_poly(kernel)
    return [product[index] for index in range(len(weights) - 1, len(kernel))]


@lru_cache(maxsize=16)
def _weights(exponent: Key, tilt: float, step: float, first: int, last: int, precision: int) -> list[acb]:
    """x^a exp(-x) at x = exp(k step + i tilt). It is free of sigma, so a sweep in sigma reuses it."""
    order, turn = exponent.ball, acb(0, tilt).exp()
    slope, offset = order * step, order * acb(0, tilt)
    radii = _powers(step, first, last, precision)
    return [(slope * k + offset - turn * radius).exp() for k, radius in enumerate(radii, first)]


@lru_cache(maxsize=32)
def _powers(step: float, first: int, last: int, precision: int) -> list[arb]:
    with ctx.workprec(precision + (last - first).bit_length()):
        ratio, powers = arb(step).exp(), [(arb(step) * first).exp()]
        for _ in range(last - first):
            powers.append(powers[-1] * ratio)
    return powers
