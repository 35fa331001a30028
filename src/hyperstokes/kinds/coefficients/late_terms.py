"""The multipliers, from a linear fit of the late terms to their law (2.5) with the exponents and powers given:

    T_r ~ sum over j and s < depth of  A_js Gamma(r + mu_j - s) / chi_j^r.

As in Richardson's extrapolation, the sum over s is fitted as a polynomial in 1 / (r + mu_j - 1), which converges
faster, and rearranged afterwards. The fit is repeated at many depths. Its error is taken from the neighbouring
depths, from a fit to fewer terms perturbed by their errors, and from one with the exponents and powers moved by their
errors.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from flint import acb, arb, ctx, fmpz

from hyperstokes.kinds.coefficients.approximants import DROPPED, SAFETY
from hyperstokes.kinds.coefficients.borel_terms import BorelTerms
from hyperstokes.kinds.coefficients.recurrence import chosen_rows, solved

DEPTHS = (1, 2, 3, 4, 6, 8, 11, 15, 20, 26, 33, 42)
MOST_UNKNOWNS = 66  # in one fit, whose time goes as their cube
BITS_FOR_EACH_DEPTH = 14  # that a fit loses to its conditioning
LEAST_ADJACENT = 4  # terms of an adjacent series
DEEPEST_FOR_A_CURVATURE = 8


class LateLaw(NamedTuple):
    """One j of the sum, for the u_n of `BorelTerms`."""

    place: acb
    error: float  # relative
    power: acb
    power_error: float
    is_reported: bool = True  # or it only stands for a logarithm, or for part of another law's series
    log_width: float | None = None  # if its leading term has a logarithm: how far the powers that make it lie apart

    def moved(self) -> LateLaw:
        """By its errors, in the directions in which their effects on the multiplier add up."""
        return self._replace(place=(self.place * (1 - arb(self.error))).mid(), power=self.power + self.power_error)


class Amplitude(NamedTuple):
    series: list[acb]  # A_j0, A_j1, ...
    perturbed: list[acb]  # the same from fewer terms
    error: float  # of A_j0, relative


class Curvature(NamedTuple):
    size: float
    error: float


class Samples(NamedTuple):
    """The u_n, twice: as given, and as they might be within their errors."""

    full: Sequence[acb]
    perturbed: Sequence[acb]
    is_exact: bool


class LateTerms:
    def __init__(self, series: BorelTerms, samples: Samples, laws: list[LateLaw], goal_bits: int) -> None:
        self.series, self.samples, self.laws, self.goal_bits = series, samples, laws, goal_bits
        self.end = len(samples.full)
        self.shorter = self.end - max(1, round(DROPPED * self.end))
        self.is_real = series.terms.is_real and all(law.place.imag == 0 and law.power.imag == 0 for law in laws)
        self._leading: dict[tuple[bool, int, int], acb] = {}
        with ctx.workprec(self._precision(0)):
            self._moved = [law.moved() for law in laws]

    def amplitudes(self) -> list[Amplitude | None]:
        """For each law, from the depth that suits it best."""
        fits: list[list[Amplitude]] = []
        for depth in self._depths():
            try:
                fits.append(self._at_depth(depth))
            except ZeroDivisionError:
                break
            errors = [[fit[j].error for fit in fits] for j in range(len(self.laws))]
            floor = 2.0 ** -min(self.goal_bits, 1000)
            if len(fits) > 1 and all(e[-2] < 1e3 * floor or _has_stalled(e) for e in errors):
                break
        if len(fits) < 2:
            return [None] * len(self.laws)
        chosen = [_best([fit[j] for fit in fits]) for j in range(len(self.laws))]
        with ctx.workprec(self._precision(DEPTHS[-1])):
            # A pole is fitted best with no corrections. Those of a deeper fit then show how small they are.
            deeper = fits[min(len(fits), LEAST_ADJACENT) - 1]
            return [
                Amplitude(_joined(fit.series, more.series), _joined(fit.perturbed, more.perturbed), fit.error)
                for fit, more in zip(chosen, deeper, strict=True)
            ]

    def curvatures(self, in_log: bool) -> list[Curvature]:
        """Of the terms over each law, against log r or against r. A true law leaves none.

        A factor log r, or two powers too close to tell apart, looks like one power that drifts with log r, so slowly
        that fits to more and to fewer terms agree. It is then about the square root of that rate away from its limit.
        Two singularities a relative gap g apart look like one between them, times 1 + c (g r)^2.
        """
        count = len(self.laws)
        deepest = min(DEEPEST_FOR_A_CURVATURE, (self.shorter - self._lowest_row) // count - 3)
        by_depth = []
        for depth in range(1, deepest + 1):
            with ctx.workprec(self._precision(depth + 3)):
                ends = (self.samples.full, self.end), (self.samples.perturbed, self.shorter)
                by_depth.append([self._curvatures(values, end, depth, in_log) for values, end in ends])
        found = []
        for j in range(count):
            rates = [(full[j], perturbed[j]) for full, perturbed in by_depth]
            estimates = [
                Curvature(abs(rate), max(abs(rate - other) for other in (perturbed, before, after)))
                for (before, _), (rate, perturbed), (after, _) in zip(rates, rates[1:], rates[2:], strict=False)
            ]
            found.append(min(estimates, key=lambda each: each.error, default=Curvature(0.0, 0.0)))
        return found

    def _curvatures(self, values: Sequence[acb], end: int, depth: int, in_log: bool) -> list[complex]:
        """Twice the coefficient of log(r)^2 or r^2 in each law, when its place and its power are free too."""
        width, rows, right = depth + 3, [], []
        for n in reversed(chosen_rows(self._lowest_row, end, width * len(self.laws), self.samples.is_exact)):
            r, row = self.series.start + self.series.stride * n, []
            leading = [self._leading_term(False, j, n) for j in range(len(self.laws))]
            size = max(abs(term).mid() for term in leading)
            for law, term in zip(self.laws, leading, strict=True):
                x = (law.power + (r - 1)) / (law.power + self.series.terms.end)
                factors = [*(x**-s for s in range(depth)), x - 1, x.log(), (x.log() if in_log else x) ** 2 / 2]
                row += [term / size * factor for factor in factors]
            rows.append(row)
            right.append(values[n] / size)
        fit = solved(rows, right, self.is_real)
        return [complex(fit[k + width - 1] / sum(fit[k : k + depth], acb(0))) for k in range(0, len(fit), width)]

    def _depths(self) -> Iterator[int]:
        for depth in DEPTHS:
            unknowns = depth * len(self.laws)
            if unknowns <= MOST_UNKNOWNS and self._lowest_row + unknowns <= self.shorter:
                yield depth

    @cached_property
    def _lowest_row(self) -> int:
        """Gamma(r + mu - 1) must stay clear of its poles."""
        lowest_r = 2 - min(float(law.power.real) for law in self.laws)
        return max(0, math.ceil((lowest_r - self.series.start) / self.series.stride))

    def _precision(self, depth: int) -> int:
        """Farther laws are fitted beneath the nearest, and two laws at one place nearly cancel."""
        sizes = [float(abs(law.place).log()) / math.log(2) for law in self.laws]
        hidden = min(self.end * (max(sizes) - min(sizes)), 2 * self.goal_bits)
        return int(2 * self.goal_bits + hidden + BITS_FOR_EACH_DEPTH * depth + 64)

    def _at_depth(self, depth: int) -> list[Amplitude]:
        with ctx.workprec(self._precision(depth)):
            full = self._fit(self.samples.full, self.end, depth)
            perturbed = self._fit(self.samples.perturbed, self.shorter, depth)
            moved = self._fit(self.samples.full, self.end, depth, is_moved=True)
            return [
                Amplitude(
                    full[k : k + depth],
                    perturbed[k : k + depth],
                    SAFETY * _apart(full[k], perturbed[k]) + _apart(full[k], moved[k]),
                )
                for k in range(0, len(full), depth)
            ]

    def _fit(self, values: Sequence[acb], end: int, depth: int, is_moved: bool = False) -> list[acb]:
        """The A_js."""
        laws, rows, right = self._moved if is_moved else self.laws, [], []
        for n in reversed(chosen_rows(self._lowest_row, end, depth * len(laws), self.samples.is_exact)):
            r, row = self.series.start + self.series.stride * n, []
            leading = [self._leading_term(is_moved, j, n) for j in range(len(laws))]
            size = max(abs(term).mid() for term in leading)
            for law, term in zip(laws, leading, strict=True):
                row.append(term / size)
                inverse = 1 / (law.power + (r - 1))
                for _ in range(1, depth):
                    row.append(row[-1] * inverse)
            rows.append(row)
            right.append(values[n] / size)
        return solved(rows, right, self.is_real)

    def _leading_term(self, is_moved: bool, j: int, n: int) -> acb:
        if (is_moved, j, n) not in self._leading:
            law, r = (self._moved if is_moved else self.laws)[j], self.series.start + self.series.stride * n
            with ctx.workprec(self._precision(DEPTHS[-1] if self.samples.is_exact else 20)):
                if (later := self._leading.get((is_moved, j, n + 1))) is None:
                    term = (law.power + r).gamma() / arb.fac_ui(r) / law.place**n
                else:
                    steps = self.series.stride
                    term = later * law.place * arb(r + 1).rising(steps) / (law.power + r).rising(steps)
            self._leading[is_moved, j, n] = term.mid()
        return self._leading[is_moved, j, n]


def _rearranged(by_power: list[acb]) -> list[acb]:
    """From powers of 1 / y to 1 / (y (y - 1) ... (y - s + 1)), by Stirling's numbers of the first kind."""
    return by_power[:1] + [
        sum((by_power[k] * fmpz.stirling_s1(s - 1, k - 1) for k in range(1, s + 1)), acb(0))
        for s in range(1, len(by_power))
    ]


def _joined(by_power: list[acb], deeper: list[acb]) -> list[acb]:
    return _rearranged(by_power) + _rearranged(deeper)[len(by_power) :]


def _has_stalled(errors: list[float]) -> bool:
    return len(errors) > 4 and min(errors[-2:]) > min(errors[:-2]) / 2


def _apart(a: acb, b: acb) -> float:
    """Relative to the smaller, so that a change by a large factor counts in full."""
    gap = float(abs(a - b) / abs(a).min(abs(b)))
    return gap if math.isfinite(gap) else math.inf


def _best(by_depth: list[Amplitude]) -> Amplitude:
    """A depth is trusted only as far as one of its neighbours agrees with it."""
    found = []
    for k, fit in enumerate(by_depth):
        neighbours = by_depth[max(0, k - 1) : k] + by_depth[k + 1 : k + 2]
        with ctx.workprec(64):
            gap = min(_apart(fit.series[0], other.series[0]) for other in neighbours)
        found.append(fit._replace(error=fit.error + 2 * gap))
    return min(found, key=lambda fit: fit.error)
