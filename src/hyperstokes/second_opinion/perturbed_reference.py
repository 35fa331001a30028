"""A Borel sum of an equation with a small parameter, held to the equation as it was typed, in mpmath.

The table has the sums of the series and of its derivatives' series at one point. Here the sum itself is thrown away,
and found again from the equation and the derivatives. `mp.odefun` then continues it. So a wrong term of the series, a
wrong sum and a wrong Taylor step would each show.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from mpmath import mp

from hyperstokes.notation.folding import Ring
from hyperstokes.notation.trees import Derivative, Leaf, Reading, Tree, nodes
from hyperstokes.second_opinion.coefficient_reference import RoughOpinion
from hyperstokes.second_opinion.formulas import value_of
from hyperstokes.second_opinion.problem_reference import Mp

DIGITS = 40
STEPPING_DIGITS = 22
MOST_DOUBT = 100  # times the table's error; a wider allowance would let anything pass

Function = Callable[[Mp], Mp]


class TypedEquation:
    """`values` has the small parameter too. With a `z`, the sums are those of y'/(z y)."""

    def __init__(self, reading: Reading, values: Mapping[str, Mp], z: Mp | None) -> None:
        self.reading, self.values, self.z = reading, values, z

    def residual(self, x: Mp, derivatives: Sequence[Mp]) -> Mp:
        """Left less right, for the polynomial y that has these derivatives at x."""
        coefficients = [each / mp.factorial(k) for k, each in enumerate(derivatives)]

        def y(t: Mp) -> Mp:
            return mp.fsum(c * (t - x) ** k for k, c in enumerate(coefficients))

        def value(tree: Tree, t: Mp) -> Mp:
            return _AtPoint(self.values, t, y).fold(tree)

        left, *right = self.reading.trees
        return value(left, x) - sum(value(tree, x) for tree in right)

    def _derivatives(self, sums: Sequence[Mp]) -> list[Mp]:
        """Of y, from the sum's Taylor coefficients. For y'/(z y) they are those of the y that is 1 there."""
        coefficients = list(sums)
        if self.z is not None:
            coefficients = [mp.one]
            for n in range(len(sums)):
                coefficients.append(self.z * mp.fdot(sums, coefficients[::-1]) / (n + 1))
        return [each * mp.factorial(k) for k, each in enumerate(coefficients)]

    def _solved(self, x: Mp, sums: Sequence[Mp]) -> Mp:
        """The sum that the equation asks for, given the others."""
        guesses = sums[0], sums[0] * (1 + mp.sqrt(mp.eps)) + mp.sqrt(mp.eps)
        return mp.findroot(lambda first: self.residual(x, self._derivatives([first, *sums[1:]])), guesses, verify=False)

    def continued(self, stored: Sequence[Sequence[str]], route: Sequence[complex], error: float) -> RoughOpinion:
        """From each Taylor coefficient, with its error, at the route's start. `error` is the table's at its end."""
        sums, errors = [mp.mpc(real, imag) for real, imag, _ in stored], [mp.mpf(each[2]) for each in stored]
        start = mp.mpc(route[0])
        first = self._solved(start, sums)
        moved = ([*sums[:k], sums[k] + errors[k], *sums[k + 1 :]] for k in range(1, len(sums)))
        doubt = sum(abs(self._solved(start, each) - first) for each in moved)
        derivatives = self._derivatives([first, *sums[1:]])[:-1]
        with mp.workdps(STEPPING_DIGITS):
            for here, there in pairwise(map(mp.mpc, route)):
                derivatives = self._stepped(here, there - here, derivatives)
        value = derivatives[0] if self.z is None else derivatives[1] / derivatives[0] / self.z
        # Its own error at the start grows as the table's does.
        return RoughOpinion(value, error * float(min(doubt / errors[0], MOST_DOUBT)))

    def _stepped(self, start: Mp, way: Mp, derivatives: list[Mp]) -> list[Mp]:
        def rates(t: Mp, lower: list[Mp]) -> list[Mp]:
            without, with_one = (self.residual(start + t * way, [*lower, highest]) for highest in (0, 1))
            return [way * each for each in (*lower[1:], without / (without - with_one))]

        return list(mp.odefun(rates, 0, derivatives)(1))


class _AtPoint(Ring[Mp]):
    """A prime is mpmath's numerical derivative."""

    def __init__(self, values: Mapping[str, Mp], x: Mp, y: Function) -> None:
        self.values, self.x, self.y = values, x, y

    def fold(self, tree: Tree) -> Mp:
        if isinstance(tree, Derivative):
            return mp.diff(lambda t: _AtPoint(self.values, t, self.y).fold(tree.operand), self.x, tree.order)
        if not any(isinstance(node, Derivative) for node in nodes(tree)):
            return value_of(tree, self.values, self.x, self.y(self.x))
        return super().fold(tree)

    def leaf(self, leaf: Leaf) -> Mp:
        raise NotImplementedError  # `fold` takes every tree without a prime

    def call(self, function: str, argument: Mp) -> Mp:
        return getattr(mp, function)(argument)
