"""Hyperterminants of low order from those of high order, on which the trapezoid rule converges quickly.

Write F_j for the hyperterminant of entries 0..j, G_ij for the moment of entries i..j, and a + e_k for the orders
with entry k raised by one. Splitting z = (z - tau_0) + ... + (tau_(k-1) - tau_k) + tau_k generalises (3.3):

    z F_j(a) = F_j(a + e_k) + sum over p <= k of F_(p-1)(a) G_pj(a),        F_(-1) = 1,

and scaling all the variables at once gives the like for G. Where an integral diverges at the origin, these
recurrences continue it analytically in the orders.
"""

import math
from collections.abc import Sequence
from functools import cached_property

from flint import acb, ctx

from hyperstokes.special.balls import total
from hyperstokes.special.hyperterminants import level1
from hyperstokes.special.hyperterminants.chain import Chain
from hyperstokes.special.hyperterminants.trapezoid import LOWEST_ORDER, Trapezoid
from hyperstokes.special.surface import Point

Moments = dict[tuple[int, int], acb]


def has_low_order(chain: Chain) -> bool:
    return min(float(order.real) for order in chain.orders) < max(LOWEST_ORDER, ctx.prec / 20)


def height_for(chain: Chain, z: Point | None) -> int:
    """The order to climb to: higher needs fewer nodes, but each rung down costs digits.

    A rung of entry k loses the ratio of the largest singulant to sigma_k in G, and that of the order to |sigma_k z|
    in F. The total is kept to a share of the precision, or raising the precision would never catch up with it.
    """
    scales = [float(sigma.log.real) for sigma in chain.singulants]
    log_z, orders = math.inf if z is None else float(z.log.real), [float(order.real) for order in chain.orders]
    height, loss = LOWEST_ORDER, 0.0
    while height < ctx.prec / 8:
        low = (scale for scale, order in zip(scales, orders, strict=True) if order < height)
        loss += sum(max(scales) - scale + max(0.0, math.log(height) - scale - log_z) for scale in low)
        if loss > ctx.prec / 6:
            break
        height += 1
    return height


class Ladder:
    """The integral as written, for any orders, through the trapezoid rule at orders of at least `height`."""

    def __init__(self, chain: Chain, height: int) -> None:
        self.chain = chain
        rises = [max(0, math.ceil(height - float(order.real))) for order in chain.orders]
        self.rungs = [k for left in range(1, max(rises) + 1) for k, rise in enumerate(rises) if rise >= left]
        top = Chain(tuple(order + rise for order, rise in zip(chain.orders, rises, strict=True)), chain.singulants)
        self.top = top
        self.rules = {(i, j): Trapezoid(top.part(i, j + 1)) for j in range(chain.level) for i in range(j + 1)}

    def prefixes_at(self, z: Point) -> list[acb]:
        """F_0, F_1, ... at z."""
        values = [self.rules[0, j].at(z) for j in range(self.chain.level)]
        for k, moments in zip(self.rungs, self._moments[1:], strict=True):
            for j in range(k, self.chain.level):
                lower = total(values[p - 1] * moments[p, j] for p in range(1, k + 1))
                values[j] = (values[j] + moments[0, j] + lower) / z.value
        return values

    @property
    def moments(self) -> Moments:
        return self._moments[-1]

    @cached_property
    def _moments(self) -> list[Moments]:
        """G at the top, and after each rung down."""
        orders = list(self.top.orders)
        sigmas = [sigma.value for sigma in self.top.singulants]
        at_top = {
            (i, j): level1.moment(orders[i], self.top.singulants[i]) if i == j else rule.moment()
            for (i, j), rule in self.rules.items()
        }
        tables = [at_top]
        for k in self.rungs:
            orders[k] -= 1
            tables.append(lower_moments(tables[-1], orders, sigmas, k))
        return tables


def lower_moments(above: Moments, orders: Sequence[acb], sigmas: Sequence[acb], k: int) -> Moments:
    """G at `orders`, from G with order k higher by one."""
    moments = dict(above)
    for i in reversed(range(k + 1)):
        for j in range(k, len(orders)):
            value = total(sigmas[i : j + 1]) * above[i, j]
            for p in range(i + 1, j + 1):
                weight = total(sigmas[i:p]) if p <= k else -total(sigmas[p : j + 1])
                value += weight * moments[i, p - 1] * moments[p, j]
            moments[i, j] = -value / (total(orders[i : j + 1]) - (j - i))
    return moments


def largest_scale(chain: Chain) -> float:
    """log of the largest |sigma_j|."""
    return max(float(sigma.log.real) for sigma in chain.singulants)
