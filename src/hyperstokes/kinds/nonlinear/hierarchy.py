"""The equations of the sectors of a transseries, near one point.

The solution is the sum over n of sigma^n exp(n.lambda z) z^(power + n.beta) f_n. The equation for f_0 is the
nonlinear one, and is solved by Newton's method. Each other f_n satisfies its linearisation, forced by lower sectors.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import product
from typing import NamedTuple

from flint import acb

from hyperstokes.kinds.nonlinear.jets import Orders, without
from hyperstokes.kinds.nonlinear.laurent import ONE, ZERO, Laurent, SeriesOperator, added

Index = tuple[int, ...]  # how many times a sector holds each exponential


def below(index: Index) -> Iterator[Index]:
    """Every index that is nowhere larger, each after those below it; the last is the index itself."""
    return product(*(range(count + 1) for count in index))


def minus(first: Index, second: Index) -> Index:
    return tuple(a - b for a, b in zip(first, second, strict=True))


class Chart(NamedTuple):
    """A local variable t: z itself as a series in it, and z d/dz = rate t d/dt."""

    z: Laurent
    rate: Laurent
    terms: Mapping[Orders, Laurent]  # those of the normal form


class Prefactor(NamedTuple):
    """exp(exponent z) z^power."""

    exponent: acb
    power: acb


class Hierarchy:
    """Each sector is put in by `add`, after all those below it."""

    def __init__(self, chart: Chart, order: int, factor_of: Callable[[Index], Prefactor]) -> None:
        self.chart, self.order, self.factor_of = chart, order, factor_of
        self._jets: dict[Index, list[Laurent]] = {}
        self._products: dict[tuple[Orders, Index], Laurent] = {}

    def add(self, index: Index, series: Laurent) -> None:
        drift, jet = self._drift(self.factor_of(index)), [series]
        for _ in range(self.order):
            jet.append((drift * jet[-1] + self.chart.rate * jet[-1].theta()).stripped())
        self._jets[index] = jet
        self._products = {key: value for key, value in self._products.items() if key[1] != index}

    def residual(self, index: Index) -> Laurent:
        """The part of the equation with sigma^index. If that sector is not yet added, it is what forces it."""
        return added(part * self._product(orders, index) for orders, part in self.chart.terms.items())

    def operator(self, factor: Prefactor) -> SeriesOperator:
        """The linearisation about f_0, for a series that stands behind this factor."""
        first, drift, rate = min(self._jets), self._drift(factor), self.chart.rate
        parts, derivative = [ZERO] * (self.order + 1), [ONE]  # derivative: (z d/dz)^k, in powers of theta
        for k in range(self.order + 1):
            slope = added(
                part.scaled(orders.count(k)) * self._product(without(orders, k), first)
                for orders, part in self.chart.terms.items()
                if k in orders
            ).stripped()
            for j, coefficient in enumerate(derivative):
                parts[j] += slope * coefficient
            pairs = zip([*derivative, ZERO], [ZERO, *derivative], strict=True)
            derivative = [drift * same + rate * (same.theta() + lower) for same, lower in pairs]
        return SeriesOperator(parts)

    def _drift(self, factor: Prefactor) -> Laurent:
        """z d/dz of the factor's logarithm."""
        drift = ONE.scaled(factor.power)
        return drift if factor.exponent.is_zero() else drift + self.chart.z.scaled(factor.exponent)

    def _product(self, orders: Orders, index: Index) -> Laurent:
        if not orders:
            return ZERO if any(index) else ONE
        if len(orders) == 1:
            return self._jets[index][orders[0]] if index in self._jets else ZERO
        if (orders, index) not in self._products:
            self._products[orders, index] = added(
                self._product(orders[:-1], minus(index, part)) * self._product(orders[-1:], part)
                for part in below(index)
            )
        return self._products[orders, index]


def newton(hierarchy: Hierarchy, first: Index, series: Laurent, count: int, lag: int, spare: int) -> Laurent:
    """f_0 to `count` terms. A step takes n right terms to 2 n - lag, and works with `spare` more for what cancels."""
    goals = [count]
    while (earlier := (goals[-1] + lag + 1) // 2) > series.high and earlier < goals[-1]:
        goals.append(earlier)
    for goal in reversed(goals):
        if (known := series.high) < goal:
            hierarchy.add(first, series.until(goal + spare))
            operator = hierarchy.operator(hierarchy.factor_of(first))
            correction = operator.solved(hierarchy.residual(first).scaled(-1), known, goal - known)
            assert correction.high == goal
            series = series.until(goal) + correction
    return series
