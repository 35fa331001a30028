"""A nonlinear equation's first series in mpmath, from the equation as typed.

Its sum is Borel-Pade's, and its multipliers to the nearest exponentials are fitted to the late terms (2.5).
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import combinations, zip_longest
from typing import NamedTuple

from mpmath import mp

from hyperstokes.notation.trees import Reading
from hyperstokes.second_opinion.formal_series import FormalSeries, Perturbed, as_number, cancelled, substituted
from hyperstokes.second_opinion.polynomials import at, derivative_of
from hyperstokes.second_opinion.problem_reference import Mp, ProblemReference

TERMS_A_DIGIT = 4  # of the Borel transform
MOST_LATE_TERMS = 9  # for each digit; a multiplier that needs more has no second opinion
SPARE_DIGITS = 4
SPARE_TERMS = 6
NARROWEST_WEDGE = 1.0  # in radians; Pade's poles can join two closer cuts into one, across the ray between them
SAME = 1e-12


class Outline(NamedTuple):
    """Which series is meant, and the order of the others. Every number that is reported is found again."""

    rank: Fraction
    power: Fraction
    first_terms: Sequence[Mp]  # enough for Newton's method to start from
    lag: int  # a step of it takes n right terms to 2 n - lag
    cancelled: int  # leading terms of the equation
    exponents: Sequence[complex]  # of each listed series
    singles: Sequence[int]  # the places of those with one exponential


class NonlinearReference(ProblemReference):
    """It covers the first series, and its multipliers to the nearest exponentials."""

    def __init__(self, reading: Reading, parameters: Mapping[str, Mp], outline: Outline, digits: int) -> None:
        """The parameters and first terms have the present precision, which must be over `working_digits(digits)`."""
        self.reading, self.parameters, self.outline, self.digits = reading, parameters, outline, digits
        self._working, self._terms = mp.dps, list(outline.first_terms)
        self._slopes = self._equation(len(self._series(len(self._terms) + SPARE_TERMS))).slopes
        top = max(slope.power + k for k, slope in enumerate(self._slopes) if slope.terms)
        characteristic = [slope.at(top - k) for k, slope in enumerate(self._slopes)]
        self.exponents = [
            _root_near(characteristic, rough) if k in outline.singles else mp.mpmathify(rough)
            for k, rough in enumerate(outline.exponents)
        ]
        singles = {j: outline.exponents[j] for j in outline.singles}
        distance = min(map(abs, singles.values()))
        self._nearest = [j for j in singles if abs(singles[j]) < distance * (1 + SAME)]
        # The late terms err like ratio^-r, from a farther singularity or from the adjacent series' own divergence.
        farther = [abs(singles[j]) for j in singles if j not in self._nearest]
        onward = [distance + abs(singles[j] - singles[k]) for k in self._nearest for j in singles if j != k]
        self._ratio = min([2 * distance, *farther, *onward]) / distance

    def covers(self, k: int, j: int | None = None) -> bool:
        if j is None:
            pairs = combinations((self.outline.exponents[each] for each in self.outline.singles), 2)
            return k == 0 and not any(SAME < abs(cmath.phase(a / b)) < NARROWEST_WEDGE for a, b in pairs)
        return k == 0 and j in self._nearest and MOST_LATE_TERMS * math.log10(self._ratio) > 1

    def power(self, k: int) -> Mp:
        """Of the first series, or of one exponential: the power at which the linearisation loses a second term."""
        if k not in self.outline.singles:
            return as_number(self.outline.power) if k == 0 else mp.nan
        with mp.workdps(self._working):
            at_zero, at_one = (_applied(self._slopes, self.exponents[k], power, 2)[1] for power in (0, 1))
            return at_zero / (at_zero - at_one)

    def borel_sum(self, k: int, log_z: Mp) -> Mp:
        with mp.workdps(self._working):
            terms = self._series(TERMS_A_DIGIT * self.digits)
            fraction = _continued_fraction([term / terms[0] / mp.factorial(r) for r, term in enumerate(terms)])
        lines = [mp.pi - mp.arg(self.exponents[j]) for j in self.outline.singles]
        above = [(line - mp.im(log_z) + SAME) % (2 * mp.pi) for line in lines]
        turn = (min(mp.pi / 2, *above) + max(-mp.pi / 2, max(above) - 2 * mp.pi)) / 2
        ray, z = mp.expj(-turn), mp.exp(log_z)

        def integrand(s: Mp) -> Mp:
            xi, value = s * ray / z, mp.zero
            for coefficient, power in reversed(fraction):
                value = coefficient * xi**power / (1 + value)
            return ray * mp.exp(-s * ray) * value

        end = (self.digits + SPARE_DIGITS) * mp.ln10 / mp.cos(turn)
        with mp.workdps(self.digits):
            return mp.quad(integrand, [0, *(end / 2**n for n in range(5, -1, -1))], method="gauss-legendre")

    def multiplier(self, k: int, j: int) -> Mp:
        with mp.workdps(self._working):
            late = math.ceil((self.digits + 2 * SPARE_DIGITS) / math.log10(self._ratio))
            terms, orders = self._series(late + len(self._nearest)), range(late, late + len(self._nearest))
            kept = math.ceil(late * (1 - 1 / self._ratio))
            slopes, rows = self._equation(kept + 1).slopes, []
            for each in self._nearest:
                exponent, power = mp.chop(self.exponents[each], mp.eps**0.7), self.power(each)
                early, gap = _mode(slopes, exponent, power, kept), power - self.power(0)
                log = mp.pi * mp.j - mp.log(exponent)
                rows.append([_late_term(early, r + gap, log) / mp.factorial(r) for r in orders])
            seen = [2j * mp.pi * terms[r] / terms[0] / mp.factorial(r) for r in orders]
            size = mp.mnorm(rows, 1)
            found = mp.lu_solve(mp.matrix(rows).T / size, mp.matrix(seen) / size)
            value = found[self._nearest.index(j)]
            return value if abs(value) > mp.norm(found) / 10**self.digits else mp.zero

    def _equation(self, count: int) -> Perturbed:
        series = FormalSeries(self.outline.power, self._terms, count + self.outline.cancelled + SPARE_TERMS)
        return substituted(self.reading, self.parameters, self.outline.rank, series)

    def _series(self, count: int) -> list[Mp]:
        """By Newton's method. Each step may correct every term, also those that it was given."""
        if len(self._terms) < count:
            if (earlier := (count + self.outline.lag + 1) // 2) < count:
                self._series(earlier)
            equation = self._equation(count)
            slopes = [slope for slope in equation.slopes if slope.terms]
            top = max(slope.power for slope in slopes)
            rest = [equation.value.at(top + self.outline.power - r) for r in range(count)]
            self._terms += [mp.zero] * (count - len(self._terms))
            for r in range(count):
                if rest[r]:
                    column = _applied(equation.slopes, 0, as_number(self.outline.power - r), count - r)
                    change = -rest[r] / column[0] if column[0] else mp.zero  # a free coefficient stays 0
                    self._terms[r] += change
                    rest[r:] = [cancelled(a, change * b) for a, b in zip(rest[r:], column, strict=True)]
        return self._terms[:count]


def working_digits(digits: int) -> int:
    """Enough for what the continued fraction cancels."""
    return (2 + TERMS_A_DIGIT) * digits


def _applied(slopes: Sequence[FormalSeries], exponent: Mp, power: Mp, count: int) -> list[Mp]:
    """The linearisation on exp(exponent z) z^power: so many terms, from the highest that any power could give."""
    rise = 1 if exponent else 0
    top = max(slope.power + k * rise for k, slope in enumerate(slopes) if slope.terms)
    column, derivative = [mp.zero] * count, [mp.one]  # (z d/dz)^k of that function, over it, in powers of z
    for slope in slopes:
        for degree, factor in enumerate(derivative):
            if factor and slope.terms:
                start = int(top - slope.power - degree)
                for r, term in zip(range(start, count), slope.terms, strict=False):
                    column[r] = cancelled(column[r], factor * term)
        pairs = enumerate(zip([*derivative, 0], [0, *derivative], strict=True))
        derivative = [(power + degree) * same + exponent * lower for degree, (same, lower) in pairs]
    return column


def _mode(slopes: Sequence[FormalSeries], exponent: Mp, power: Mp, count: int) -> list[Mp]:
    """The T_r of one exponential."""
    terms, rest = [mp.one], _applied(slopes, exponent, power, count + 1)
    for r in range(1, count):
        column = _applied(slopes, exponent, power - r, count + 1 - r)
        terms.append(-rest[r + 1] / column[1])
        rest[r:] = [a + terms[r] * b for a, b in zip(rest[r:], column, strict=True)]
    return terms


def _late_term(early: Sequence[Mp], order: Mp, log: Mp) -> Mp:
    return mp.fsum(term * mp.gamma(order - s) * mp.exp((order - s) * log) for s, term in enumerate(early))


def _root_near(polynomial: Sequence[Mp], rough: complex) -> Mp:
    root = mp.mpmathify(rough if rough.imag else rough.real)
    for _ in range(mp.prec.bit_length()):
        root -= at(polynomial, root) / at(derivative_of(polynomial), root)
    return root


def _continued_fraction(series: Sequence[Mp]) -> list[tuple[Mp, int]]:
    """The c and n of c0 x^n0 / (1 + c1 x^n1 / (1 + ...)), by Viskovatov's rule. It ends for a rational function."""
    fraction, over, under = [], list(series), [mp.one]
    while (power := next((r for r, term in enumerate(over) if term), None)) is not None:
        fraction.append((over[power], power))
        scaled = [term / over[power] for term in over[power:]]
        pairs = zip_longest(under[: len(scaled)], scaled, fillvalue=mp.zero)
        over, under = [cancelled(a, -b) for a, b in pairs], scaled
    return fraction
