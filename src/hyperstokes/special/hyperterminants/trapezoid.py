"""A hyperterminant of any level, as written, by the trapezoid rule in log(tau) on tilted rays.

Contract: every Re(order) >= 4, every lead in [0, 2 pi], z on the principal sheet. The balls contain the integral.

Method: all rays share one step, so the kernel 1/(tau_j - tau_(j+1)) depends only on the difference of the node
indices and each level is one product of polynomials. The nodes do not depend on z, so a further z costs one sum.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from operator import mul
from typing import Generic, TypeVar

from flint import acb, ctx

from hyperstokes.numerics.balls import LN2, BallKey, log_size, pi_i, total, widen
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.work import spend
from hyperstokes.special.hyperterminants.chain import Chain
from hyperstokes.special.hyperterminants.nodes import Kernel, kernel_between, powers, raised_weights_of, weights_of
from hyperstokes.special.hyperterminants.quadrature_bound import ANGLE_MARGIN, QuadratureBound
from hyperstokes.special.hyperterminants.rays import Rays, choose_rays, clearance

LOWEST_ORDER = 4  # the error bound lowers an order by up to 2, and needs 2 to be left
CLEAR_LEAD = 3.0  # a moment has no z, so one is imagined nearly opposite the first ray
# The work of making a rule, in operations.
FOR_A_RULE, FOR_A_WEIGHT, FOR_A_PRODUCT = 2000, 8, 16
Made = TypeVar("Made")


class RuleCache(Generic[Made]):
    """A chain's rules, made as they are needed. One serves every z that keeps clear of its first ray."""

    def __init__(self, chain: Chain, make: Callable[[Chain, Rays], Made], bits: int | None) -> None:
        """A ladder gives the `bits` that it needs. Without them, tilts and rounding draw on the working precision."""
        self.chain, self.make, self.bits = chain, make, bits
        self._made: list[tuple[Rays, Made]] = []

    @contextmanager
    def serving(self, z: Point | None) -> Iterator[Made]:
        """A rule, at the precision that its tilts need."""
        rays, rule = self._find(z)
        with ctx.workprec(rays.precision):
            yield rule

    def _find(self, z: Point | None) -> tuple[Rays, Made]:
        lead = CLEAR_LEAD if z is None else self.chain.lead_over(z)
        for rays, rule in self._made:
            if z is None or clearance(lead + rays.tilts[0]) >= rays.separation * (1 - ANGLE_MARGIN / 2):
                return rays, rule
        orders = [complex(order) for order in self.chain.orders]
        sizes = [float(sigma.log.real) for sigma in self.chain.singulants] if self.bits else []
        rays = choose_rays(orders, lead, self.chain.leads(), self.bits or ctx.prec, sizes)
        with ctx.workprec(rays.precision):
            for_a_node = FOR_A_WEIGHT if self.chain.level == 1 else FOR_A_WEIGHT + FOR_A_PRODUCT
            spend(FOR_A_RULE + rays.nodes * for_a_node, "the quadrature")
            self._made.append((rays, self.make(self.chain, rays)))
        return self._made[-1]


class Trapezoid:
    def __init__(self, chain: Chain, bits: int | None = None) -> None:
        self._rules = RuleCache(chain, TrapezoidRule, bits)

    def at(self, z: Point) -> acb:
        with self._rules.serving(z) as rule:
            return rule.at(z.value)

    def moment(self) -> acb:
        """The integral without the kernel that holds z."""
        with self._rules.serving(None) as rule:
            return rule.moment()


class TrapezoidRule:
    """Nodes on the first ray, `direction` times `radii`; `scale` times `weights` holds all the inner integrals.

    Where this chain starts with the entries and rays of a `shorter` one, it takes over that one's kernels.
    """

    def __init__(self, chain: Chain, rays: Rays, shorter: "TrapezoidRule | None" = None) -> None:
        self.chain, self.rays, self.error = chain, rays, QuadratureBound(chain, rays)
        order, sigma, turn = chain.orders[0], chain.singulants[0], acb(0, rays.tilts[0]).exp()
        self.direction = -turn / sigma.value
        self.scale: acb = ((pi_i() - sigma.log) * order).exp() * rays.step
        nodes = BallKey(order - 1), rays.tilts[0], rays.step, *rays.windows[0], ctx.prec
        if chain.level == 1:
            self.weights, self.scale = raised_weights_of(*nodes), self.scale * turn
            return
        shared = shorter if shorter and shorter.chain.level > 1 else None
        self.inner: TrapezoidRule = TrapezoidRule(chain.part(1), rays.part(1), shared.inner if shared else None)
        self.kernel: Kernel = shared.kernel if shared else self.kernel_from(self.inner)
        self.scale *= turn * self.inner.scale / self.inner.direction  # the kernel's radius is in the weights' exponent
        self.weights = list(map(mul, weights_of(*nodes), self.kernel.middle_product(self.inner.weights)))

    def kernel_from(self, other: "TrapezoidRule") -> Kernel:
        """1 / (tau - tau'), on this rule's first ray and the other's, times tau's radius and the other's direction."""
        ratio = self.direction / other.direction
        mine, theirs = (float(rule.chain.orders[0].real.log()) for rule in (self, other))
        lopsided = int(max(0.0, theirs - mine - log_size(ratio)) / LN2)
        return kernel_between(ratio, self.rays.step, self.rays.windows[0], other.rays.windows[0], lopsided)

    @cached_property
    def radii(self) -> list[acb]:
        return powers(self.rays.step, *self.rays.windows[0], self.rays.precision)

    def sum_at(self, z: acb) -> acb:
        """The rule's value, without its error."""
        spend(len(self.weights), "the quadrature")
        along = z / self.direction
        value = total([weight / (along - radius) for weight, radius in zip(self.weights, self.radii, strict=True)])
        return value * self.scale / self.direction

    def at(self, z: acb) -> acb:
        return widen(self.sum_at(z), self.error.at(z))

    def moment(self) -> acb:
        return widen(total(self.weights) * self.scale, self.error.of_moment)
