"""Hyperterminants of low order from those of high order, on which the trapezoid rule converges quickly.

Write F_j for the hyperterminant of entries 0..j, G_ij for the moment of entries i..j, and a + e_k for the orders
with entry k raised by one. Splitting z = (z - tau_0) + ... + (tau_(k-1) - tau_k) + tau_k generalises (3.3):

    z F_j(a) = F_j(a + e_k) + sum over p <= k of F_(p-1)(a) G_pj(a),        F_(-1) = 1,

and scaling all the variables at once gives the like for G. Where an integral diverges at the origin, these
recurrences continue it analytically in the orders.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import accumulate, compress, repeat
from operator import add, mul

from flint import acb, ctx

from hyperstokes.numerics.balls import total
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.work import spend
from hyperstokes.special.hyperterminants import level1
from hyperstokes.special.hyperterminants.chain import Chain
from hyperstokes.special.hyperterminants.ladder_plan import LadderPlan
from hyperstokes.special.hyperterminants.rays import Rays
from hyperstokes.special.hyperterminants.segments import Moments, Segments, SingleSegment
from hyperstokes.special.hyperterminants.trapezoid import RuleCache, Trapezoid

GUARD_BITS = 16  # for the rounding in the rungs
Histories = dict[tuple[int, int], list[acb]]


class Ladder:
    """The integral as written, for any orders, through the trapezoid rule at higher ones.

    Each F and G is kept as a list: its value at the top, and after each rung down.
    """

    def __init__(self, chain: Chain, plan: LadderPlan) -> None:
        self.chain, self.precision = chain, ctx.prec + plan.lost_bits + GUARD_BITS
        # The orders come down in a straight line, as the plan assumes.
        marks = sorted(((rung + 0.5) / rise, k) for k, rise in enumerate(plan.rises) for rung in range(rise))
        self.rungs = [k for _, k in marks]
        with ctx.workprec(self.precision):
            orders = tuple(order + rise for order, rise in zip(chain.orders, plan.rises, strict=True))
            self.top = Chain(orders, tuple(sigma.sharpened() for sigma in chain.singulants))
        self.first = Trapezoid(self.top.part(0, 1), plan.top_bits if chain.level == 1 else self.precision)
        make: Callable[[Chain, Rays], SingleSegment | Segments] = SingleSegment if chain.level == 2 else Segments
        self.rules = RuleCache(self.top, make, plan.top_bits)

    def prefixes_at(self, z: Point) -> list[acb]:
        """F_0, F_1, ... at z."""
        with ctx.workprec(self.precision):
            later: list[acb] = []
            if self.chain.level > 1:
                with self.rules.serving(z) as rule:
                    later = rule.later_prefixes_at(z.value)
            order, sigma = self.top.orders[0], self.top.singulants[0]
            # Arb's series is the quicker while |sigma z| is under half the precision.
            is_short = float(z.log.real + sigma.log.real) < math.log(self.precision / 2)
            first = level1.by_expint(z, order, sigma) if is_short else None
            tops = [self.first.at(z) if first is None else first, *later]
            return self._lowered_prefixes(tops, z.value)

    def _lowered_prefixes(self, tops: list[acb], z: acb) -> list[acb]:
        """The recurrence for F, summed in powers of z: dividing at each rung would widen the balls."""
        moments, prefixes = self._moments, list[list[acb]]()
        ups, downs = (_powers(base, len(self.rungs)) for base in (z, 1 / z))
        for j, top in enumerate(tops):
            addends = moments[0, j][1:]
            for p in range(j):
                for rung, k in enumerate(self.rungs):
                    if p < k <= j:
                        addends[rung] += prefixes[p][rung + 1] * moments[p + 1, j][rung + 1]
            own = [k <= j for k in self.rungs]
            sums = accumulate(map(mul, compress(addends, own), ups), initial=top)
            prefixes.append(_after_each_rung(list(map(mul, sums, downs)), own))
        return [values[-1] for values in prefixes]

    def moment(self, i: int, j: int) -> acb:
        """G_ij at the chain's own orders."""
        return self._moments[i, j][-1]

    @cached_property
    def _moments(self) -> Histories:
        with ctx.workprec(self.precision):
            spend(len(self.rungs) * self.chain.level**3 * 3, "the recurrence in the orders")
            tops = {(j, j): level1.moment(*entry) for j, entry in enumerate(zip(*self.top, strict=True))}
            if self.chain.level > 1:
                with self.rules.serving(None) as rule:
                    tops |= rule.moments()
            found: Histories = {}
            for i, j in sorted(tops, key=lambda run: run[1] - run[0]):
                found[i, j] = self._lowered_moment(tops[i, j], i, j, found)
        return found

    def _lowered_moment(self, top: acb, i: int, j: int, shorter: Histories) -> list[acb]:
        """G_ij after each rung, as by `lower_moments`."""
        sigmas, own = [sigma.value for sigma in self.top.singulants], [i <= k <= j for k in self.rungs]
        rungs = list(compress(self.rungs, own))
        # A complex factor at each rung would widen the ball by up to sqrt 2, so the phase is kept apart.
        sigma, divisor = total(sigmas[i : j + 1]), j - i - total(self.top.orders[i : j + 1])
        phase = acb(1) if sigma.contains(0) else sigma.mid().sgn()
        modulus, phases, one = sigma / phase, _powers(phase, len(rungs))[1:], acb(1)
        addends: Iterable[acb] = repeat(acb(0))
        for p in range(i + 1, j + 1):
            weights = {k: _weight(sigmas, i, j, k, p) for k in range(i, j + 1)}
            products = map(mul, compress(shorter[i, p - 1][1:], own), compress(shorter[p, j][1:], own))
            addends = map(add, addends, map(mul, products, map(weights.get, rungs)))
        turned, values = top, [top]
        for addend, turn in zip(addends, phases, strict=False):
            divisor += one
            turned = (turned * modulus + addend * turn.conjugate() if i < j else turned * modulus) / divisor
            values.append(turned * turn)
        return _after_each_rung(values, own)


def _after_each_rung(values: list[acb], own: list[bool]) -> list[acb]:
    """From the values after a run's `own` rungs, the only ones that change them."""
    return [values[taken] for taken in accumulate(own, initial=0)]


def _powers(base: acb, highest: int) -> list[acb]:
    """By doubling, so that no power is at the end of a long chain of complex products."""
    powers = [acb(1), base]
    while len(powers) <= highest:
        powers += map(mul, powers[1 : highest + 2 - len(powers)], repeat(powers[-1]))
    return powers[: highest + 1]


def _weight(sigmas: Sequence[acb], i: int, j: int, k: int, p: int) -> acb:
    """Of G_i(p-1) G_pj, in the rung of entry k for G_ij."""
    return total(sigmas[i:p]) if p <= k else -total(sigmas[p : j + 1])


def lower_moments(above: Moments, orders: Sequence[acb], sigmas: Sequence[acb], k: int) -> Moments:
    """G at `orders`, from G with order k higher by one."""
    moments = dict(above)
    for i in reversed(range(k + 1)):
        for j in range(k, len(orders)):
            value = total(sigmas[i : j + 1]) * above[i, j]
            for p in range(i + 1, j + 1):
                value += _weight(sigmas, i, j, k, p) * moments[i, p - 1] * moments[p, j]
            moments[i, j] = -value / (total(orders[i : j + 1]) - (j - i))
    return moments


def largest_scale(chain: Chain) -> float:
    """log of the largest |sigma_j|."""
    return max(float(sigma.log.real) for sigma in chain.singulants)
