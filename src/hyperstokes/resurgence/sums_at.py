"""The Borel sums at one z that a smoothing needs, each found once, and only as accurately as its size calls for."""

import math
from collections.abc import Hashable
from contextlib import AbstractContextManager
from functools import cache
from itertools import permutations

from flint import acb, arb, ctx

from hyperstokes.numerics.balls import LN2, log_size, total
from hyperstokes.numerics.surface import Point
from hyperstokes.resurgence.continuation import lines_between, weights_beyond
from hyperstokes.resurgence.solver import Solver

BITS_APART = 64  # between the precisions that sums are found at, since each has its own set-up
LAW_BITS = 88  # a double's, and enough for what cancels in the tail of a ghost


def uncancelled(least_bits: int = LAW_BITS) -> AbstractContextManager[None]:
    """The working precision is high for the remainder. A law or a divisor needs less, but rising with it."""
    return ctx.workprec(min(ctx.prec, max(least_bits, ctx.prec // 2)))


class SumsAt:
    """Of series k, and of those that it switches on. It belongs to one precision."""

    def __init__(self, problem: Solver, k: int, z: Point) -> None:
        self.problem, self.k, self.z = problem, k, z
        self.sum, self.exponential = cache(self._sum), cache(lambda j: problem.exponential(k, j, z))
        self._continued: dict[Hashable, acb] = {}

    def _sum(self, j: int) -> acb:
        """Beside series k, a small exponential hides the last bits of its sum."""
        hidden = min(max(-log_size(self.exponential(j)) / LN2, 0), ctx.prec - BITS_APART)
        with ctx.workprec(ctx.prec - BITS_APART * max(0, math.floor(hidden / BITS_APART))):
            return self.problem.borel_sum(j, self.z)

    def term(self, j: int) -> acb:
        """exp(lambda_jk z) z^mu_jk T^(j)(z)."""
        return self.exponential(j) * self.sum(j)

    def weights(self, start: arb, among: set[int]) -> dict[int, acb]:
        """Of the terms, in series k as summed at arg z = start. Of infinitely many series, only these are followed."""
        problem, family, stop = self.problem, self.problem.family, self.z.log.imag
        if family.adjacency.is_finite:
            return problem.weights(self.k, start, stop)
        pairs = (pair for pair in permutations(among, 2) if family.adjacency.may_be_adjacent(*pair))
        lines = lines_between(family, (pair for pair in pairs if not family.adjacency.refusal(*pair)), start, stop)
        return weights_beyond(family, problem.multiplier, self.k, lines, upwards=not stop < start)

    def continued(self, start: arb) -> acb:
        """Series k as summed at arg z = start, and continued to z."""
        if self.problem.family.adjacency.is_finite:
            return self.switched_on(self.k, start)
        if (key := start.mid().man_exp()) not in self._continued:
            self._continued[key] = self.problem.continued(self.k, self.z, start)
        return self._continued[key]

    def switched_on(self, j: int, line: arb) -> acb:
        """The term of j, continued from arg z = line. With infinitely many series that can have poles, and is not."""
        if not self.problem.family.adjacency.is_finite:
            with uncancelled(BITS_APART):
                return self.exponential(j) * self.problem.borel_sum(j, self.z)
        return total(weight * self.term(m) for m, weight in self.problem.weights(j, line, self.z.log.imag).items())
