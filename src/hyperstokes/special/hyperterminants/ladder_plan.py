"""How far the ladder raises each order, and at what precision. A heuristic in floats: the balls have the last word.

Higher orders need fewer nodes and more rungs. On the way down, each rung divides an error in a prefix F_j by z, and
multiplies one in a moment G_ij by its summed singulant over its summed order. Beside the values themselves, that loses
digits or gains them. With orders in proportion to the |sigma_k| no moment loses any, nor does F until they pass
e |sigma_k z|.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, combinations
from operator import add, sub
from typing import NamedTuple

from flint import ctx

from hyperstokes.numerics.balls import LN2, log_size, total
from hyperstokes.numerics.work import operation_cost, spend
from hyperstokes.special.hyperterminants.chain import Chain
from hyperstokes.special.hyperterminants.trapezoid import LOWEST_ORDER

BITS_PER_ORDER = 20  # an order under the precision over this is low: raising it is cheaper than more nodes
FEWEST_BITS = 40  # that a quadrature is asked for
MARGIN_BITS = 3  # for each level; a second attempt costs far more than these do
STRIDES = (0.6, 0.2)  # by what share of itself the search raises an order: coarsely, and then finely
DEEPEST_CANCELLATION = 20  # a sum of singulants is taken to be at least exp(-20) of the least of them


class LadderPlan(NamedTuple):
    rises: tuple[int, ...]  # of each order
    lost_bits: int  # on the way down
    top_bits: int  # for the quadrature, which needs fewer than the result if the rungs gain some


def has_low_order(chain: Chain) -> bool:
    return min(float(order.real) for order in chain.orders) < max(LOWEST_ORDER, ctx.prec / BITS_PER_ORDER)


def plan_for(chain: Chain, log_z: float) -> LadderPlan:
    """The cheapest that a greedy search finds, for this log|z| and any larger. Infinity asks for the moments alone."""
    model, entries = _Model(chain, log_z), range(chain.level)
    spend(sum(model.depths) * chain.level**2 * 10, "the recurrence in the orders")
    rises = [max(0, math.ceil(LOWEST_ORDER - order.real)) for order in model.orders]
    least = model.cost(rises)
    for share in STRIDES:
        before = math.inf
        while least < before:
            before = least
            for moved in (entries, *([k] for k in entries if chain.level > 1)):
                tried = list(rises)
                for k in moved:
                    tried[k] += math.ceil(share * (model.orders[k].real + rises[k]))
                if (cost := model.cost(tried)) < least:
                    rises, least = tried, cost
    lost, lost_by_first = map(math.ceil, model.lost_bits(rises))
    return LadderPlan(
        tuple(map(add, rises, model.depths)), max(lost, lost_by_first, 0), max(FEWEST_BITS, ctx.prec + lost)
    )


class _Run(NamedTuple):
    """The entries first to last of a chain, as the moment G of `ladder.py` sums them."""

    first: int
    last: int
    log_singulant: float
    order: complex


class _Model:
    """Sizes are natural logarithms. Rungs below 0 are left out: there the values grow as fast as their errors."""

    def __init__(self, chain: Chain, log_z: float) -> None:
        self.depths, self.log_z = [max(0, math.ceil(0.5 - float(order.real))) for order in chain.orders], log_z
        self.orders = [complex(order + depth) for order, depth in zip(chain.orders, self.depths, strict=True)]
        self.scales = [float(sigma.log.real) for sigma in chain.singulants]
        self.bottoms = list(map(_log_gamma, self.orders))
        sizes = [math.log(max(1.0, abs(a))) - scale for a, scale in zip(self.orders, self.scales, strict=True)]
        self.links = list(map(max, sizes, sizes[1:]))  # a kernel is about the inverse of the larger of its variables
        self.spread = max(sizes) - min(*sizes, log_z)  # what the terms of one rung may cancel
        self.runs = []
        for i, j in combinations(range(chain.level), 2):
            scale = log_size(total(sigma.value for sigma in chain.singulants[i : j + 1]))
            order = sum(self.orders[i : j + 1]) - (j - i)
            self.runs.append(_Run(i, j, max(scale, min(self.scales) - DEEPEST_CANCELLATION), order))

    def lost_bits(self, rises: Sequence[int]) -> tuple[float, float]:
        """By the quadrature's values, and by F_0. Sizes are convex along a straight ladder, so only its ends count."""
        entries = list(zip(self.orders, rises, self.scales, self.bottoms, strict=True))
        sizes = [math.log(a.real + n) - scale for a, n, scale, _ in entries]
        # Running sums: of the rungs, of how much larger each integrand is at the top, and each kernel smaller.
        rungs = [0, *accumulate(rises)]
        grown = [0.0, *accumulate([_log_gamma(a.real + n) - bottom - n * scale for a, n, scale, bottom in entries])]
        links = [0.0, *accumulate(map(sub, map(max, sizes, sizes[1:]), self.links))]
        losses = []
        for i, j, scale, order in self.runs:
            n, top = rungs[j + 1] - rungs[i], grown[j + 1] - grown[i] - links[j] + links[i]
            losses.append(top + n * scale - _log_gamma(order + n) + _log_gamma(order) + self.spread)
        prefixes = [grown[j] - links[j - 1] - rungs[j] * self.log_z for j in range(1, len(rungs))]
        first, *later = prefixes if self.log_z < math.inf else [0.0]
        margin = MARGIN_BITS * (len(rises) + 1)
        return max(losses + later, default=first) / LN2 + margin, first / LN2 + margin

    def cost(self, rises: Sequence[int]) -> float:
        """Roughly in microseconds. The numbers are fitted to timings, and decide nothing but the speed."""
        level, lost = len(rises), self.lost_bits(rises)[0]
        bits = max(FEWEST_BITS, ctx.prec + lost)
        goal, tops = LN2 * bits, [a.real + n for a, n in zip(self.orders, rises, strict=True)]
        widths = sum([goal / (top - 0.3) + min(3, 2.5 * math.sqrt(goal / top)) for top in tops])
        nodes = widths * (goal + 0.7 * min(max(tops), math.sqrt(goal * max(tops)))) / 5
        products = 0 if level == 1 else 1 + (level - 1) * (level - 2) / 2
        node = (4 + 16 * products / level) * (0.35 + 0.65 * (bits / 400) ** 1.3)
        rung = (level**2 + 1) * operation_cost(max(bits, ctx.prec))
        return float(nodes * node + sum(rises) * rung)


def _log_gamma(order: complex) -> float:
    """log|Gamma| but for a constant, smoothed over the poles."""
    x, y = order.real - 0.5, abs(order.imag)
    return x * (math.log(math.hypot(x, y) + 1e-9) - 1) - y * math.atan2(y, x)
