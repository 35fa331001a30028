"""Series in 1/z, and an equation's tree evaluated on them together with its linearisation, in mpmath."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import zip_longest

from mpmath import mp

from hyperstokes.errors import RefusalError
from hyperstokes.notation.trees import Reading
from hyperstokes.second_opinion.formulas import value_of
from hyperstokes.second_opinion.problem_reference import Mp

LARGEST_DENOMINATOR = 1000  # of a power of the variable


class MixedPowers(RefusalError):
    """A sum in the equation, as it is typed, has powers of z that do not differ by whole numbers."""


def as_number(fraction: Fraction) -> Mp:
    return mp.mpf(fraction.numerator) / fraction.denominator


def cancelled(first: Mp, second: Mp) -> Mp:
    """The sum; 0 if three quarters of its digits cancel."""
    value = first + second
    return mp.zero if value and first and mp.mag(value) < mp.mag(first) - 0.75 * mp.prec else value


class FormalSeries:
    """z^power (terms[0] + terms[1] / z + ...), of which `count` terms are kept."""

    def __init__(self, power: Fraction, terms: Sequence[Mp], count: int) -> None:
        zeros = next((r for r, term in enumerate(terms) if term), len(terms))
        self.power, self.terms, self.count = power - zeros, list(terms[zeros : zeros + count]), count

    def at(self, power: Fraction) -> Mp:
        """The coefficient of z^power."""
        place = self.power - power
        return self.terms[int(place)] if place.denominator == 1 and 0 <= place < len(self.terms) else mp.zero

    def __add__(self, other: FormalSeries) -> FormalSeries:
        if not self.terms or not other.terms:
            return self if self.terms else other
        higher, lower = (self, other) if self.power >= other.power else (other, self)
        if (gap := higher.power - lower.power).denominator > 1:
            raise MixedPowers
        pairs = zip_longest(higher.terms, [mp.zero] * int(gap) + lower.terms, fillvalue=mp.zero)
        return FormalSeries(higher.power, [cancelled(*pair) for pair in pairs], self.count)

    def __mul__(self, other: FormalSeries) -> FormalSeries:
        short, long = sorted((self.terms, other.terms), key=len)
        present = [(s, term) for s, term in enumerate(short) if term]
        terms = [
            mp.fdot((term, long[r - s]) for s, term in present if 0 <= r - s < len(long))
            for r in range(min(self.count, len(short) + len(long) - 1))
        ]
        return FormalSeries(self.power + other.power, terms, self.count)

    def times(self, factor: Mp, power: Fraction | int = 0) -> FormalSeries:
        return FormalSeries(self.power + power, [factor * term for term in self.terms], self.count)

    def theta(self) -> FormalSeries:
        """z d/dz."""
        power = as_number(self.power)
        return FormalSeries(self.power, [(power - r) * term for r, term in enumerate(self.terms)], self.count)

    def reciprocal(self) -> FormalSeries:
        first, *others = self.terms
        terms = [1 / first]
        while others and len(terms) < self.count:
            terms.append(-mp.fdot(zip(others, reversed(terms), strict=False)) / first)
        return FormalSeries(-self.power, terms, self.count)


class Perturbed:
    """value + the sum of slopes[k] (z d/dz)^k v, to first order in a change v of the unknown."""

    def __init__(self, value: FormalSeries, slopes: Sequence[FormalSeries] = ()) -> None:
        self.value, self.slopes, self.zero = value, list(slopes), FormalSeries(Fraction(0), [], value.count)

    def lifted(self, other: Perturbed | Mp) -> Perturbed:
        if isinstance(other, Perturbed):
            return other
        return Perturbed(FormalSeries(Fraction(0), [mp.mpmathify(other)], self.value.count))

    def __add__(self, other: Perturbed | Mp) -> Perturbed:
        other = self.lifted(other)
        pairs = zip_longest(self.slopes, other.slopes, fillvalue=self.zero)
        return Perturbed(self.value + other.value, [a + b for a, b in pairs])

    def __mul__(self, other: Perturbed | Mp) -> Perturbed:
        other = self.lifted(other)
        pairs = zip_longest(self.slopes, other.slopes, fillvalue=self.zero)
        return Perturbed(self.value * other.value, [a * other.value + self.value * b for a, b in pairs])

    def __pow__(self, exponent: Mp) -> Perturbed:
        if not self.slopes and len(self.value.terms) == 1:
            fraction = Fraction(float(mp.re(exponent))).limit_denominator(LARGEST_DENOMINATOR)
            term = self.value.terms[0] ** as_number(fraction)
            return Perturbed(FormalSeries(self.value.power * fraction, [term], self.value.count))
        base, count = self, int(mp.nint(mp.re(exponent)))
        if count < 0:
            inverse = self.value.reciprocal()
            factor = (inverse * inverse).times(-1)
            base = Perturbed(inverse, [slope * factor for slope in self.slopes])
        return reduce(Perturbed.__mul__, [base] * abs(count), self.lifted(1))

    def __neg__(self) -> Perturbed:
        return self * -1

    def __sub__(self, other: Perturbed | Mp) -> Perturbed:
        return self + -self.lifted(other)

    def __rsub__(self, other: Mp) -> Perturbed:
        return -self + self.lifted(other)

    def __truediv__(self, other: Perturbed | Mp) -> Perturbed:
        return self * self.lifted(other) ** -1

    def __rtruediv__(self, other: Mp) -> Perturbed:
        return self.lifted(other) / self

    __radd__, __rmul__ = __add__, __mul__

    def theta(self) -> Perturbed:
        pairs = zip([*self.slopes, self.zero], [self.zero, *self.slopes], strict=True)
        return Perturbed(self.value.theta(), [same.theta() + lower for same, lower in pairs] if self.slopes else [])


def substituted(reading: Reading, parameters: Mapping[str, Mp], rank: Fraction, series: FormalSeries) -> Perturbed:
    """The left side less the right, with the series for the unknown and z^(1 / rank) for the variable."""
    variable = Perturbed(FormalSeries(1 / rank, [mp.one], series.count))
    unknown = Perturbed(series, [FormalSeries(Fraction(0), [mp.one], series.count)])

    def derivative(value: Perturbed | Mp) -> Perturbed:
        return unknown.lifted(value).theta() * unknown.lifted(as_number(rank)) / variable

    sides = (value_of(tree, parameters, variable, unknown, derivative) for tree in reading.trees)
    return reduce(Perturbed.__sub__, map(unknown.lifted, sides))
