"""Series in one variable t, known up to a stated power, and linear differential equations for them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

from flint import acb, acb_poly

from hyperstokes.errors import RefusalError
from hyperstokes.numerics.work import spend

ALL = 1 << 40  # the `high` of a polynomial
BLOCK = 24  # coefficients that are found one by one, between products of polynomials


class Logarithm(RefusalError):
    """A series meets a solution of its own linear equation, with something left over."""


@dataclass(frozen=True)
class Laurent:
    """t^low polynomial(t) + O(t^high)."""

    low: int
    polynomial: acb_poly
    high: int = ALL

    @classmethod
    def exact(cls, coefficients: Mapping[int, acb]) -> Laurent:
        low = min(coefficients)
        return cls(low, acb_poly([coefficients.get(r, 0) for r in range(low, max(coefficients) + 1)]))

    def __getitem__(self, r: int) -> acb:
        assert r < self.high
        return self.polynomial[r - self.low] if r >= self.low else acb(0)

    def __add__(self, other: Laurent) -> Laurent:
        low, high = min(self.low, other.low), min(self.high, other.high)
        return Laurent(low, self.between(low, high) + other.between(low, high), high)

    def __mul__(self, other: Laurent) -> Laurent:
        low, high = self.low + other.low, min(self.low + other.high, other.low + self.high)
        first, second = (_cut(factor.polynomial, high - low) for factor in (self, other))
        spend(min(first.length(), second.length(), 8) * max(first.length(), second.length()) / 2, "the series")
        return Laurent(low, _cut(first * second, high - low), high)

    def scaled(self, factor: acb | int) -> Laurent:
        return Laurent(self.low, self.polynomial * factor, self.high)

    def theta(self) -> Laurent:
        """t d/dt."""
        return Laurent(self.low, self.polynomial.derivative().left_shift(1) + self.polynomial * self.low, self.high)

    def until(self, high: int) -> Laurent:
        """With the terms from t^high on left out, and any unknown ones before it taken as 0."""
        return Laurent(self.low, _cut(self.polynomial, high - self.low), high)

    def between(self, low: int, high: int) -> acb_poly:
        """The coefficients from t^low to before t^high."""
        if low >= high or self.low >= high or not self.polynomial.length():
            return acb_poly([])
        kept = _cut(self.polynomial, high - self.low)
        return kept.right_shift(low - self.low) if low > self.low else kept.left_shift(self.low - low)

    def valuation(self) -> int:
        """The first power whose coefficient can be told from zero, or `high`."""
        places = range(self.polynomial.length())
        return next((self.low + r for r in places if not self.polynomial[r].contains(0)), self.high)

    def stripped(self) -> Laurent:
        low = self.valuation()
        return Laurent(low, self.between(low, self.high), self.high)


ZERO = Laurent(ALL, acb_poly([]), ALL)
ONE = Laurent(0, acb_poly([1]))


def added(parts: Iterable[Laurent]) -> Laurent:
    return reduce(Laurent.__add__, parts, ZERO)


def _cut(polynomial: acb_poly, length: int) -> acb_poly:
    return polynomial if polynomial.length() <= length else polynomial.truncate(max(length, 0))


class SeriesOperator:
    """The sum of parts[j] theta^j, with theta = t d/dt. It takes t^s to indicial(s) t^(s + shift) + ...."""

    def __init__(self, parts: Sequence[Laurent]) -> None:
        self.shift = min(part.valuation() for part in parts)
        self.length = min(part.high for part in parts) - self.shift
        self.parts = [part.between(self.shift, self.shift + self.length) for part in parts]
        self.indicial = acb_poly([0 if part[0].contains(0) else part[0] for part in self.parts])

    def solved(self, right: Laurent, low: int, count: int, given: Sequence[acb] = ()) -> Laurent:
        """At most `count` terms from t^low on, of which the first may be given. One that is left free is 0."""
        count = min(count, self.length, right.high - low - self.shift)
        found = list(given[:count])
        self._solve(right.between(low + self.shift, low + self.shift + count), low, 0, count, found)
        return Laurent(low, acb_poly(found), low + count)

    def _solve(self, right: acb_poly, low: int, start: int, stop: int, found: list[acb]) -> None:
        """Terms `start` to `stop`, by halves: what the first half leaves for the second is a product of polynomials."""
        parts = [_cut(part, stop - start) for part in self.parts]
        spend(6 * len(parts) * (stop - start), "the series")
        if stop - start > BLOCK:
            middle = (start + stop) // 2
            self._solve(_cut(right, middle - start), low, start, middle, found)
            half = Laurent(low + start, acb_poly(found[start:middle]))
            for part in parts:
                right, half = right - part * half.polynomial, half.theta()
            self._solve(_cut(right, stop - start).right_shift(middle - start), low, middle, stop, found)
            return
        for r in range(start, stop):
            if r == len(found):
                found.append(self._next(right[0], low + r))
            if not found[r].is_zero():
                column = acb_poly([])
                for part in reversed(parts):
                    column = column * (low + r) + part
                right -= _cut(column, stop - r) * found[r]
            right = right.right_shift(1)

    def _next(self, right: acb, power: int) -> acb:
        if not (pivot := self.indicial(acb(power))).contains(0):
            return right / pivot
        if not right.contains(0):
            raise Logarithm("a logarithm enters the series; supported are series in powers alone")
        return acb(0)
