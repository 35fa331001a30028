"""The convolved erfc along rows of x, with the work shared between the points of a row and between rows.

From a value in the right-hand tail, each step leftwards adds the integral (4.7) over one cell, by a Gauss-Legendre
rule. Its values of erfc(lambda tau) serve every y.

Map the cell to [-1, 1]. If the integrand is at most M in the ellipse with the foci +-1 whose semi-axes add up to rho,
the error of n points is at most (64/15) M rho^(2-2n) / (rho^2 - 1). With rho = 2R - 1 that ellipse lies in the disc of
radius R, so M is the M(R) of `series.py`, taken about the cell's centre.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

from flint import acb, arb

from hyperstokes.numerics.balls import erfc, total, widen
from hyperstokes.numerics.legendre import gauss_legendre
from hyperstokes.special.convolved.function import convolved_erfc
from hyperstokes.special.convolved.series import cauchy_plan

LONGEST_STEP = 12  # as the log of the integrand's change over half a cell
NODES_UNIT = 4  # counts of nodes are multiples of it, so that rows share their rules


class Rows:
    """`Rows(xs, lam)(y)` is the list of Erfc(x; y; lambda) at these x. It belongs to the precision of its making."""

    def __init__(self, xs: Sequence[acb], lam: acb) -> None:
        self.xs, self.lam = xs, lam
        self.order = sorted(range(len(xs)), key=lambda index: -float(xs[index].real))
        self.cells = [None, *(_Cell(xs[left], xs[right], lam) for right, left in pairwise(self.order))]

    def __call__(self, y: acb) -> list[acb]:
        """The row at this y."""
        values, value = [acb(0)] * len(self.xs), acb(0)
        for index, cell in zip(self.order, self.cells, strict=False):
            step = None if cell is None else cell.integral(y)
            values[index] = value = convolved_erfc(self.xs[index], y, self.lam) if step is None else value + step
        return values


class _Cell:
    def __init__(self, start: acb, end: acb, lam: acb) -> None:
        self.centre, self.half, self.lam = (start + end) / 2, (end - start) / 2, lam
        self.square = abs(self.half) ** 2 * (1 + abs(lam) ** 2)
        self.drift = 2 * abs(self.half * lam * lam * self.centre)
        self._rules: dict[int, tuple[list[tuple[acb, acb]], arb]] = {}

    def integral(self, y: acb) -> acb | None:
        """None if the cell is too long to be worth a step."""
        offset = self.centre - y
        linear = self.drift + 2 * abs(self.half * offset)
        if not linear + self.square < LONGEST_STEP:
            return None
        ceiling = int(float(linear.upper())) + 1
        if ceiling not in self._rules:
            self._rules[ceiling] = self._rule(ceiling)
        nodes, error = self._rules[ceiling]
        value = total([weight * (slope * offset).exp() for slope, weight in nodes])
        return widen(value, error) * (-offset * offset).exp()

    def _rule(self, linear: int) -> tuple[list[tuple[acb, acb]], arb]:
        terms, radius = cauchy_plan(linear, float(self.square))
        ellipse, scaled = arb(2 * radius - 1), self.lam * self.centre
        count = NODES_UNIT * math.ceil((terms * math.log(radius) / (2 * math.log(2 * radius - 1)) + 1) / NODES_UNIT)
        factor = 2 / arb.pi().sqrt() * self.half
        slope = abs(factor * self.lam * (-scaled * scaled).exp())
        largest = (abs(erfc(scaled)) + slope * radius) * ((linear + self.square * radius) * radius).exp()
        error = abs(factor) * 64 / 15 * largest * ellipse ** (2 - 2 * count) / (ellipse**2 - 1)
        return self._nodes(count, factor), error

    def _nodes(self, count: int, factor: acb) -> list[tuple[acb, acb]]:
        known = next((nodes for nodes, _ in self._rules.values() if len(nodes) == count), None)
        offsets = ((self.half * t, weight) for t, weight in gauss_legendre(count))
        return known or [
            (-2 * s, factor * weight * (-s * s).exp() * erfc(self.lam * (self.centre + s))) for s, weight in offsets
        ]
