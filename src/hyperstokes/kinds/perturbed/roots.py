"""The roots q of the characteristic polynomial and their integrals, followed along paths in doubles."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from flint import ctx

from hyperstokes.kinds.perturbed.equation import PerturbedEquation
from hyperstokes.kinds.perturbed.functions import DIFFERENCE_STEP, Function, in_doubles
from hyperstokes.kinds.perturbed.points import SpecialPoints
from hyperstokes.notation.trees import Tree

BASE = -1  # the place, among the roots, of the q = 0 that stands for the series of an equation that is not homogeneous
LOBATTO = (((1 - 5**-0.5) / 2, 5 / 12), ((1 + 5**-0.5) / 2, 5 / 12), (1.0, 1 / 12))  # and 1/12 at 0; exact to degree 5
STEP_SHARE = 0.2  # of the distance to the nearest special point; the rule above is then right to about 1e-9
LARGEST_MOVE = 0.3  # of a root in one go, over its distance from the others; beyond it two could swap
SETTLED = 1e-7  # a correction so small, over that distance, leaves only rounding after it
MOST_ITERATIONS = 12
MOST_HALVINGS = 8

Roots = tuple[complex, ...]


class Lost(ArithmeticError):
    """The roots cannot be followed: the path crosses a cut of a typed function, or they are too close."""


class Sheet(NamedTuple):
    """A point of the surface on which the roots are single-valued. Each keeps its place as it is followed."""

    x: complex
    ys: Roots  # the roots y_0, with the series' own first; none if the q do not depend on it
    qs: Roots
    integrals: Roots  # of each q, along the path so far


class Singulant(NamedTuple):
    """Solution i switches on solution j, which is smaller by exp(-chi / eps)."""

    i: int
    j: int
    offset: complex

    def __call__(self, sheet: Sheet) -> complex:
        return self.offset + sheet.integrals[self.i] - sheet.integrals[self.j]

    def slope(self, sheet: Sheet) -> complex:
        return sheet.qs[self.i] - sheet.qs[self.j]

    def reversed(self) -> Singulant:
        return Singulant(self.j, self.i, -self.offset)


class Surface:
    def __init__(self, equation: PerturbedEquation, points: SpecialPoints) -> None:
        self.order, self.base = equation.order, () if equation.is_homogeneous else (0j,)
        with ctx.workprec(128):
            parameters, trees = equation.parameters(), equation.characteristic

            def functions(trees: Mapping[int, Tree]) -> dict[int, Function]:
                return {k: in_doubles(tree, parameters) for k, tree in trees.items()}

            self._characteristic = [(k, degree, in_doubles(tree, parameters)) for (k, degree), tree in trees.items()]
            self._balance = functions(equation.balance) if any(degree for _, degree in trees) else {}
            self._next_order = functions(equation.operator(1))
            self._branches = [in_doubles(tree, parameters) for tree in points.branches]
        self.has_cuts = bool(self._branches)

    def _balance_at(self, x: complex) -> list[complex]:
        return [self._balance[d](x) if d in self._balance else 0j for d in range(max(self._balance) + 1)]

    def _characteristic_at(self, x: complex, ys: Roots) -> list[complex]:
        found = [0j] * (self.order + 1)
        for k, degree, function in self._characteristic:
            found[k] += function(x) * ys[0] ** degree if degree else function(x)
        return found

    def sheets_over(self, x: complex) -> Iterator[Sheet]:
        """One for each y_0."""
        roots = _all_roots(self._balance_at(x)) if self._balance else ()
        for n in range(max(len(roots), 1)):
            ys = roots[n:] + roots[:n]
            qs = _all_roots(self._characteristic_at(x, ys)) + self.base
            yield Sheet(x, ys, qs, (0j,) * len(qs))

    def _roots_near(self, sheet: Sheet, x: complex) -> Sheet:
        """With the old integrals."""
        try:
            ys = _followed(self._balance_at(x), sheet.ys, ()) if self._balance else ()
            qs = _followed(self._characteristic_at(x, ys), sheet.qs[: self.order], self.base) + self.base
        except (ZeroDivisionError, OverflowError, ValueError):  # from cmath, at a singular point or far out
            raise Lost from None
        return Sheet(x, ys, qs, sheet.integrals)

    def moved(self, sheet: Sheet, x: complex, halvings: int = 0) -> Sheet:
        """Along a straight step, no longer than STEP_SHARE allows."""
        if not halvings and any(_crosses_cut(branch(sheet.x), branch(x)) for branch in self._branches):
            raise Lost
        here, step = sheet, x - sheet.x
        integrals = [integral + q * step / 12 for integral, q in zip(sheet.integrals, sheet.qs, strict=True)]
        try:
            for share, weight in LOBATTO:
                here = self._roots_near(here, sheet.x + share * step)
                integrals = [integral + q * step * weight for integral, q in zip(integrals, here.qs, strict=True)]
        except Lost:
            if halvings == MOST_HALVINGS:
                raise
            return self.moved(self.moved(sheet, sheet.x + step / 2, halvings + 1), x, halvings + 1)
        return Sheet(x, here.ys, here.qs, tuple(integrals))

    def first_correction(self, sheet: Sheet, j: int) -> complex:
        """Of a linear equation: p_1 in eps y'/y = q + eps p_1 + ... It is -(P_qq q' / 2 + P_1) / P_q."""
        if j == BASE:
            return 0j
        q, x = sheet.qs[j], sheet.x
        polynomial = np.polynomial.Polynomial(self._characteristic_at(x, ()))
        ahead, behind = (
            np.polynomial.Polynomial(self._characteristic_at(x + h, ())) for h in (DIFFERENCE_STEP, -DIFFERENCE_STEP)
        )
        by_q = polynomial.deriv()(q)
        slope = -(ahead - behind)(q) / (2 * DIFFERENCE_STEP) / by_q
        next_order = sum(function(x) * q**k for k, function in self._next_order.items())
        return complex(-(polynomial.deriv(2)(q) * slope / 2 + next_order) / by_q)

    def level_curve(
        self, sheet: Sheet, level: Callable[[Sheet], tuple[complex, complex]], length: Callable[[Sheet], float]
    ) -> Iterator[Sheet]:
        """The curve on which an analytic function is real and rising. `level` gives it and its derivative.

        Each step goes along the tangent, and Newton's method brings it back. It ends where the roots are lost.
        """
        try:
            while True:
                slope = level(sheet)[1]
                sheet = self.moved(sheet, sheet.x + length(sheet) * abs(slope) / slope)
                value, slope = level(sheet)
                sheet = self.moved(sheet, sheet.x - 1j * value.imag / slope)
                yield sheet
        except (Lost, ZeroDivisionError):
            return


def same_sheet(first: Sheet, second: Sheet) -> bool:
    """Of two over one x: whether they have the same y_0."""
    return not first.ys or nearest(first.ys[0], second.ys) == 0


def nearest(root: complex, roots: Sequence[complex]) -> int:
    return min(range(len(roots)), key=lambda n: abs(roots[n] - root))


def _crosses_cut(before: complex, after: complex) -> bool:
    if (before.imag < 0) == (after.imag < 0):
        return False
    return (before + (after - before) * before.imag / (before.imag - after.imag)).real < 0


def _all_roots(coefficients: list[complex]) -> Roots:
    return tuple(map(complex, np.roots(coefficients[::-1])))


def _followed(coefficients: list[complex], before: Roots, fixed: Roots) -> Roots:
    """Weierstrass's iteration on all the roots at once, from those of a polynomial nearby."""
    roots, lead = list(before), coefficients[-1]
    gaps = [
        min((abs(root - other) for m, other in enumerate(before + fixed) if m != n), default=math.inf)
        for n, root in enumerate(before)
    ]
    for _ in range(MOST_ITERATIONS):
        is_settled = True
        for n, root in enumerate(roots):
            value, product = 0j, lead
            for coefficient in reversed(coefficients):
                value = value * root + coefficient
            for m, other in enumerate(roots):
                if m != n:
                    product *= root - other
            roots[n] = root - value / product
            if not abs(roots[n] - before[n]) < LARGEST_MOVE * gaps[n]:
                raise Lost
            is_settled = is_settled and abs(roots[n] - root) <= SETTLED * gaps[n]
        if is_settled:
            return tuple(roots)
    raise Lost
