"""The Borel sums at one z that a smoothing needs, each found once, and only as accurately as its size calls for."""

import math
from collections.abc import Hashable
from functools import cache

from flint import acb, arb, ctx

from hyperstokes.numerics.balls import LN2, log_size
from hyperstokes.numerics.surface import Point
from hyperstokes.resurgence.solver import Solver

BITS_APART = 64  # between the precisions that sums are found at, since each has its own set-up
DIVISOR_BITS = 80  # a double's, with room for the rounding of a large exponent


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

    def rough_term(self, j: int) -> acb:
        """The same for a divisor, which needs less than the working precision, but rises with it."""
        with ctx.workprec(min(ctx.prec, max(DIVISOR_BITS, ctx.prec // 2))):
            return self.exponential(j) * self.problem.borel_sum(j, self.z)

    def weights(self, start: arb, among: set[int]) -> dict[int, acb]:
        """Of the terms, in series k as summed at arg z = start."""
        return self.problem.continuation.weights_among(among, self.k, start, self.z.log.imag)

    def continued(self, start: arb) -> acb:
        """Series k as summed at arg z = start, and continued to z."""
        if (key := start.mid().man_exp()) not in self._continued:
            self._continued[key] = self.problem.continuation.sum_from(self, start)
        return self._continued[key]

    def switched_on(self, j: int, line: arb) -> acb:
        """The term of j that the Stokes line at this arg z switches on."""
        return self.problem.continuation.switched_on(self, j, line)
