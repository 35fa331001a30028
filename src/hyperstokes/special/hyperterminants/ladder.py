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
from typing import NamedTuple

from flint import acb, ctx

from hyperstokes.special.balls import LN2, total
from hyperstokes.special.hyperterminants import level1
from hyperstokes.special.hyperterminants.chain import Chain
from hyperstokes.special.hyperterminants.segments import Moments, Pair, Segments
from hyperstokes.special.hyperterminants.trapezoid import LOWEST_ORDER, Rules, Trapezoid
from hyperstokes.special.surface import Point
from hyperstokes.special.work import spend


class Plan(NamedTuple):
    rises: tuple[int, ...]
    lost_bits: int


def has_low_order(chain: Chain) -> bool:
    return min(float(order.real) for order in chain.orders) < max(LOWEST_ORDER, ctx.prec / 20)


def plan_for(chain: Chain, z: Point | None) -> Plan:
    """How far to raise each order: higher needs fewer nodes, but each rung down costs digits.

    A rung of entry k loses the ratio of the largest singulant to sigma_k in G, and that of the variables' size to |z|
    in F. What is not unavoidable is kept to a share of the precision, or raising that would never catch up with it.
    """
    scales, orders = (
        [float(sigma.log.real) for sigma in chain.singulants],
        [float(order.real) for order in chain.orders],
    )
    log_z = math.inf if z is None else math.floor(2 * float(z.log.real)) / 2  # so that nearby z share a ladder
    rises = [max(0, math.ceil(LOWEST_ORDER - order)) for order in orders]
    spend(sum(rises) * chain.level**2 * 10, "the recurrence in the orders")

    def loss(k: int, order: float) -> float:
        size = max(math.log(max(1, order if j == k else orders[j])) - scales[j] for j in range(k + 1))
        return (max(scales) - scales[k] + max(0.0, size - log_z)) / LN2

    def cost(bits: float) -> float:
        goal = LN2 * (ctx.prec + bits)
        return float(
            goal**2.5 * sum(goal / (order + rise - 0.3) + 3 for order, rise in zip(orders, rises, strict=True))
        )

    lost = needed = sum(loss(k, orders[k] + rung) for k, rise in enumerate(rises) for rung in range(1, rise + 1))
    rising = [k for k, order in enumerate(orders) if order + rises[k] < ctx.prec / 6]
    while rising:
        for k in list(rising):
            before, rises[k] = cost(lost), rises[k] + 1
            more = loss(k, orders[k] + rises[k])
            if (
                cost(lost + more) < before
                and lost + more - needed < ctx.prec / 2
                and orders[k] + rises[k] < ctx.prec / 5
            ):
                lost += more
            else:
                rises[k] -= 1
                rising.remove(k)
    if chain.level > 2:  # the partial fractions of segments.py cancel where tau_0 is the largest
        first, second = (math.log(orders[k] + rises[k]) - scales[k] for k in (0, 1))
        lost += max(0.0, first - max(second, log_z)) / LN2
    return Plan(tuple(rises), 8 * math.ceil(lost / 8))


class Ladder:
    """The integral as written, for any orders, through the trapezoid rule at higher ones."""

    def __init__(self, chain: Chain, plan: Plan) -> None:
        self.chain, self.precision = chain, ctx.prec + plan.lost_bits
        self.rungs = [k for left in range(1, max(plan.rises) + 1) for k, rise in enumerate(plan.rises) if rise >= left]
        with ctx.workprec(self.precision):
            orders = tuple(order + rise for order, rise in zip(chain.orders, plan.rises, strict=True))
            self.top = Chain(orders, tuple(sigma.sharpened() for sigma in chain.singulants))
        self.first = Trapezoid(self.top.part(0, 1), lean=True)
        self.rules = Rules[Pair | Segments](self.top, Pair if chain.level == 2 else Segments, lean=True)

    def prefixes_at(self, z: Point) -> list[acb]:
        """F_0, F_1, ... at z."""
        with ctx.workprec(self.precision):
            first = level1.by_series(z.sharpened(), self.top.orders[0], self.top.singulants[0])
            values = [self.first.at(z) if first is None else first]
            values += self.rules.serving(z).later_prefixes_at(z.value) if self.chain.level > 1 else []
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
        with ctx.workprec(self.precision):
            spend(len(self.rungs) * self.chain.level**3 * 3, "the recurrence in the orders")
            at_top = {(j, j): level1.moment(*entry) for j, entry in enumerate(zip(*self.top, strict=True))}
            tables = [at_top | (self.rules.serving(None).moments() if self.chain.level > 1 else {})]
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
