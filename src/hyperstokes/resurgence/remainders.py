"""How large the remainder of (3.1) is, from the real sizes of the terms. All sizes are logarithms, in doubles.

Cut after N terms, series k leaves about |T_N| / |z|^N. If (2.5) expands that remainder again, and each adjacent series
j is cut after M terms, then |T_N| gives way to the sum over j of

    |K_kj| / (2 pi)  |Gamma(N - M + mu_jk) (exp(pi i) / lambda_jk)^(N - M + mu_jk)|  times what series j leaves,

and to growth^N, the part of an equation's finite singular points, which (2.5) does not hold.
"""

import math
from functools import cache

import numpy as np
from flint import acb
from numpy.typing import NDArray

from hyperstokes.numerics.balls import log_size
from hyperstokes.resurgence.solver import Solver

Sizes = NDArray[np.float64]  # for each number of terms, from 0
Kept = dict[tuple[int, ...], int]  # for each walk between adjacent exponents, the terms kept at its end


class RemainderSizes:
    """For cuts after fewer than `count` terms, at |z| = modulus."""

    def __init__(self, problem: Solver, modulus: float, count: int) -> None:
        self.problem, self.family, self.modulus, self.count = problem, problem.family, modulus, count
        self.growth = self.family.growth
        self.omitted, self.least = cache(self._omitted), cache(self._least)
        self._link = cache(self._link_sizes)

    def _gap(self, k: int, j: int) -> complex:
        return complex(self.family.powers[j] - self.family.powers[k])

    def _omitted(self, k: int) -> Sizes:
        """|T_N|, raised where it is zero or small by accident, or where a large parameter makes the next terms grow."""
        coefficients = self.family.coefficients(k, self.count + self.family.depth + 1)
        sizes = np.array(list(map(log_size, coefficients)))
        lead = max([0.0, *(self._gap(k, j).real for j in self.family.plane.others(k))])
        for n in range(len(sizes) - 1, 0, -1):
            late_ratio = (n + lead) / self.family.plane.clearance[k]
            sizes[n - 1] = max(sizes[n - 1], sizes[n] - math.log(max(self.modulus, self.growth, late_ratio)))
        return sizes[: self.count]

    def _link_sizes(self, k: int, j: int) -> Sizes:
        """The factor of the step from k to j, for each N - M from -count. An order under 1 counts as the first over."""
        gap, lowest = self._gap(k, j), self.lowest(k, j)
        orders = np.arange(lowest, max(self.count, lowest + 1)) + gap
        gammas = float(acb(orders[0]).lgamma().real) + np.cumsum(np.log(np.abs(np.r_[1, orders[:-1]])))
        power = (orders * (math.pi * 1j - complex(self.family.plane.singulant(k, j).log))).real
        sizes = gammas + power + log_size(self.problem.multiplier(k, j)) - math.log(math.tau)
        return sizes[np.maximum(np.arange(-self.count, self.count) - lowest, 0)]  # type: ignore[no-any-return]

    def lowest(self, k: int, j: int) -> int:
        """The least N - M whose order is 1 or more. Below it the integrals of (2.5) diverge."""
        return math.ceil(1 - self._gap(k, j).real - 1e-9)

    def link(self, k: int, j: int, kept: int, onward: int) -> float:
        return float(self._link(k, j)[self.count + kept - onward])

    def choices(self, k: int, j: int, kept: int, level: int) -> Sizes:
        """What the step from k to j leaves, for each M that may be kept there; M = 0 drops the branch."""
        most = min(max(kept - self.lowest(k, j), 0), self.count - 1)
        links = self._link(k, j)[self.count + kept - most : self.count + kept + 1][::-1]
        return links + self.least(j, level - 1)[: most + 1]

    def _beyond(self, k: int, kept: int, steps: int) -> float:
        """The part of T_N that no listed series holds: that of finite singular points, and of unlisted exponents."""
        singular = kept * math.log(self.growth) if self.growth else -math.inf
        adjacency = self.family.adjacency
        if (distance := min(adjacency.nearest_unlisted(k), adjacency.nearest_unexpanded(k, steps))) == math.inf:
            return singular
        return max(singular, math.lgamma(max(kept, 1)) - kept * math.log(distance))

    def _least(self, k: int, level: int) -> Sizes:
        """The least that series k can leave with up to `level` further levels, times |z|^N."""
        omitted = self.omitted(k)
        if not level or not (adjacent := self.problem.adjacent(k, level)):
            return omitted
        expanded = np.array([self._beyond(k, n, level) for n in range(self.count)])
        for j in adjacent:
            expanded = np.logaddexp(expanded, [self.choices(k, j, n, level).min() for n in range(self.count)])
        expanded[0] = omitted[0]  # a dropped branch has no branches
        least: Sizes = np.minimum(omitted, expanded)
        return least

    def errors(self, k: int, level: int) -> Sizes:
        """The least error of the whole expansion, for each N0. At least one term is kept."""
        errors = self.least(k, level) - np.arange(self.count) * math.log(self.modulus)
        errors[0] = math.inf
        return errors

    def left_by(self, kept: Kept, z: complex | None = None) -> float:
        """What these truncations leave. With z, each integral is also taken at its peak, to see the Stokes lines."""
        (root,) = (walk for walk in kept if len(walk) == 1)
        return self._left(kept, root, z) - kept[root] * math.log(self.modulus)

    def _left(self, kept: Kept, walk: tuple[int, ...], here: complex | None) -> float:
        k, count, plane = walk[-1], kept.get(walk, 0), self.family.plane
        if not any((*walk, j) in kept for j in plane.others(k)):
            nearest = (j for j in plane.others(k) if count and abs(plane.offsets[k][j]) < 1.001 * plane.clearance[k])
            kernels = (_kernel(here, count, plane.offsets[k][j]) for j in nearest)
            return float(self.omitted(k)[count]) + max(kernels, default=0.0)
        steps = max(len(longer) for longer in kept if longer[: len(walk)] == walk) - len(walk)
        parts = [self._beyond(k, count, steps)]
        for j in sorted({*self.problem.adjacent(k, steps), *(j for j in plane.others(k) if (*walk, j) in kept)}):
            onward, offset = kept.get((*walk, j), 0), plane.offsets[k][j]
            order = max(count - onward + self._gap(k, j).real, 1)
            beyond = self._left(kept, (*walk, j), None if here is None else order / offset)
            parts.append(self.link(k, j, count, onward) + _kernel(here, order, offset) + beyond)
        return float(np.logaddexp.reduce(parts))


def _kernel(here: complex | None, order: float, offset: complex) -> float:
    """|z / (z - t)| at the peak of exp(-offset t) t^order, kept finite by that peak's width."""
    if here is None:
        return 0.0
    peak = order / offset
    return math.log(abs(here) / math.hypot(abs(here - peak), abs(peak) / math.sqrt(2 * order)))
