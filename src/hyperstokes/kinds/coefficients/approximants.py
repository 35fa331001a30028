"""Where the Borel transform may be singular: the zeros on which differential approximants of many shapes agree.

Each shape is fitted twice: to all the terms, and to fewer terms perturbed by their errors. A zero counts only if the
two fits share it. The three shapes whose two fits agree best give its value, and the spread of all six fits its error.
Such a zero may be an apparent singularity, of the recurrence and not of the series; `singularities` tells them apart.
"""

from __future__ import annotations

import logging
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.kinds.coefficients.borel_terms import BorelTerms, jittered
from hyperstokes.kinds.coefficients.recurrence import CLUSTER, HIGHEST_MULTIPLICITY, LeadingZero, Recurrence, Shape

DROPPED = 0.12  # the share of the terms that the second fit goes without
SAFETY = 4  # an error is this many spreads; benchmarks/coefficients.py measures what that covers
SHAPES_COMPARED = 3
MATCH = 0.06  # zeros farther apart than this, relative to their size, are not the same zero
SHARP = 1e-4  # fits do not agree on a zero to this by chance
FARTHEST = 12  # times the distance of the nearest singularity, as the size of the terms shows it
BITS_FOR_EACH_UNKNOWN = 5  # that a fit loses to its conditioning
STAGES_FOR_FARTHER_ONES = 6  # larger shapes than the nearest singularity needs may still show others
EARLY_TERM = 16  # no recurrence that only fits the late terms gives this one exactly
FEWEST_SPARE = 2  # terms beyond those fitted; small integers may give one exactly by chance
LEAST_SEPARATION = 1e-6  # of two simple zeros that floats can tell apart
EXTENDED_TERMS = 100  # enough to pass the large early terms of a Bessel function of order 30
PREDICTED = 1e-3  # a term is known if both fits predict it to this
WHOLE_ROW = 0.01  # a singular row so near a whole number may be one, if the two fits do not tell it from one
RESOLVED = 30  # they do, if it is this many times farther from it than they are from each other
SURELY_WHOLE = 1e-12  # and farther than this, since they may agree by chance
FARTHEST_IF_EXACT = 1e6  # in place of FARTHEST, if a large parameter hides the nearest singularity's rate
PAST_THE_ONSET = 8  # times the index at which a law sets in
FAR_TERMS = (200, 20_000)  # the fewest and the most that an exact recurrence is run for
STAGES: tuple[tuple[tuple[int, int], ...], ...] = (  # (order, degree), in groups of about one size
    ((1, 1), (1, 2), (2, 1), (1, 3), (3, 1), (2, 2)),
    ((1, 4), (4, 1), (2, 3), (3, 2), (1, 6)),
    ((2, 4), (4, 2), (3, 3), (6, 1)),
    ((2, 6), (3, 4), (4, 3), (6, 2), (9, 1)),
    ((3, 6), (4, 4), (4, 5), (6, 3), (12, 1)),
    ((3, 9), (5, 6), (6, 4), (10, 2)),
    ((4, 9), (6, 6), (8, 4)),
    ((5, 10), (7, 7), (9, 5)),
    ((6, 12), (8, 9), (10, 7)),
    ((8, 13), (10, 10), (12, 8)),
)

log = logging.getLogger(__name__)


class Approximant(NamedTuple):
    """The two fits of one shape."""

    full: Recurrence
    perturbed: Recurrence

    def predictions(self, terms: Sequence[acb], perturbed: Sequence[acb], count: int) -> tuple[list[acb], list[acb]]:
        """The terms as each fit carries them on.

        A factor such as n - 20 in the terms makes a later row of their recurrence 0 = 0, and the next term a ratio of
        rounding errors. The row is passed as a limit, by taking the recurrence slightly off the whole numbers. The two
        fits go to opposite sides and start from different terms, so they disagree if there is no such limit.
        """
        if not (gap := self._gap_at_singular_rows(min(len(terms), len(perturbed)), count)):
            return self.full.extended(terms, count), self.perturbed.extended(perturbed, count)
        log.debug("the recurrence is singular at a term yet to come, which is taken as a limit")
        # Start before the row that loses what the singular one needs. For order 1 it gives a term 0.
        order = self.full.shape.order
        starts = [n for n in range(order, len(perturbed) - order + 1) if perturbed[n - 1] != 0][-2:] or [order]
        first = self.full.extended(terms[: starts[-1]], count, math.sqrt(gap))
        second = self.perturbed.extended(perturbed[: starts[0]], count, -math.sqrt(gap))
        return [*terms, *first[len(terms) :]], [*perturbed, *second[len(perturbed) :]]

    def _gap_at_singular_rows(self, start: int, end: int) -> float:
        """By how much the fits miss the whole numbers in this range at which both are singular; 0 if there are none."""
        gaps = [0.0]
        for row in self.full.singular_rows:
            if not start - 1 < row.real < end or not self.perturbed.singular_rows:
                continue
            whole = acb(round(float(row.real)))
            other = min(self.perturbed.singular_rows, key=lambda each: _gap(each, row))
            gap = max(_gap(row, whole), _gap(other, whole))
            if gap < min(WHOLE_ROW, RESOLVED * _gap(row, other) + SURELY_WHOLE):
                gaps.append(gap)
        return max(gaps)


class ZeroEstimate(NamedTuple):
    """One zero, as the two fits of one shape have it."""

    approximant: Approximant
    full: LeadingZero
    perturbed: LeadingZero
    rough: complex
    discrepancy: float  # between the two fits, in the place and the power


@dataclass(frozen=True, eq=False)
class Candidate:
    """A singularity of the u_n, if its multiplier proves not to be 0."""

    place: acb
    error: float  # relative
    powers: tuple[acb, ...]
    power_errors: tuple[float, ...]
    estimates: tuple[ZeroEstimate, ...]
    spread: float  # the error, but for the width of a cluster

    @property
    def distance(self) -> float:
        return float(abs(self.place))


class DifferentialApproximants:
    """Fitted in stages, as far as they are asked for. `floor` is the relative error that is aimed at."""

    def __init__(self, series: BorelTerms, goal_bits: int) -> None:
        self.series, self.goal_bits, self.floor = series, goal_bits, 2.0 ** -min(goal_bits, 1000)
        self.dropped = max(1, round(DROPPED * len(series)))
        self.estimates: list[ZeroEstimate] = []
        self.exact: Approximant | None = None  # of a recurrence that exact terms obey
        self._stages_done, self._stalled = 0, 0
        self.found: list[Candidate] = []  # so far
        self._extended: dict[Approximant, BorelTerms] = {}

    def candidates(self, stages: int = len(STAGES)) -> list[Candidate]:
        """Nearest first, from the first so many stages of shapes. Fewer are used if more would not help."""
        while self._stages_done < stages and not self._is_finished():
            before = self.found
            for shape in map(Shape._make, STAGES[self._stages_done]):
                if shape.unknowns + shape.order + self.dropped <= len(self.series):
                    self._fit(shape)
            self.found = self._agreed()
            self._stages_done += 1
            self._stalled = 0 if _has_improved(before, self.found) else self._stalled + 1
        return self.found

    def extended(self) -> BorelTerms:
        """The series, carried on by its best recurrence for as long as both fits predict the same.

        Early terms may happen to grow at the rate of an apparent singularity; these later ones do not.
        """
        series, sharpest = self.series, min(self.found, key=lambda each: each.error, default=None)
        if sharpest is None or sharpest.error > SHARP or len(series) >= EXTENDED_TERMS:
            return series
        fits = sharpest.estimates[0].approximant
        if fits not in self._extended:
            with ctx.workprec(fits.full.precision):
                self._extended[fits] = series.extended(*self._predicted(fits, EXTENDED_TERMS))
        return self._extended[fits]

    @cached_property
    def settled_length(self) -> int:
        """How many terms of an exact recurrence it takes for the law of the late terms to have set in."""
        assert self.exact is not None
        onset = self.exact.full.onset(min((each.distance for each in self.found), default=1.0))
        return max(FAR_TERMS[0], math.ceil(PAST_THE_ONSET * onset))

    def far_terms(self, count: int) -> tuple[list[acb], list[acb]]:
        """The u_n from both fits of the exact recurrence, up to so many, for as long as they agree."""
        assert self.exact is not None
        with ctx.workprec(self.exact.full.precision):
            first, second = self._predicted(self.exact, min(count, FAR_TERMS[1]))
        return first[:count], second[:count]

    def _predicted(self, fits: Approximant, count: int) -> tuple[list[acb], list[acb]]:
        first, second = fits.predictions(self.series.values(), self.series.values(1), count)
        unknown = (n for n in range(len(self.series), len(first)) if not _agree(first, second, n, PREDICTED))
        end = next(unknown, None)
        return first[:end], second[:end]

    def _is_finished(self) -> bool:
        if not self.found:
            return False
        if self.series.terms.is_exact:
            is_sharp = any(candidate.error < self.floor for candidate in self.found)
            return self.exact is not None or (is_sharp and self._stages_done >= STAGES_FOR_FARTHER_ONES)
        return self._stalled >= 2

    def _fit(self, shape: Shape) -> None:
        series, terms = self.series, self.series.terms
        # Least squares, and a double zero, each need twice the bits; rows far out are more nearly parallel.
        bits = min(self.goal_bits, 4 * max(0, terms.digits) + 30)
        lost = shape.unknowns * (BITS_FOR_EACH_UNKNOWN + max(0.0, math.log2(len(series) / shape.unknowns)))
        with ctx.workprec(int(2 * bits + 64 + lost)):
            used = shape.unknowns + shape.order if terms.is_exact else 0
            end = self._end_of_fit(shape)
            full = jittered(series.values()[:end], 0, used)
            perturbed = jittered(series.values(1 + sum(shape) % 3)[: end - self.dropped], 1, used)
            if not terms.is_exact:
                full, perturbed = jittered(full, 0, len(full)), jittered(perturbed, 1, len(perturbed))
            try:
                fits = Approximant(
                    *(Recurrence(u, series.offset, shape, terms.is_exact, terms.is_real) for u in (full, perturbed))
                )
            except ZeroDivisionError:
                return
            estimates = list(self._shared_zeros(fits, FARTHEST**series.stride, 2**-series.stride / 8))
            if terms.is_exact and self.exact is None and all(map(self._predicts, fits)):
                estimates = estimates or list(self._shared_zeros(fits, FARTHEST_IF_EXACT, 1 / FARTHEST_IF_EXACT))
                if estimates:
                    log.debug("the terms obey a recurrence of order %d and degree %d", *shape)
                    self.exact = fits
            self.estimates += estimates

    def _end_of_fit(self, shape: Shape) -> int:
        """Exact terms are fitted in their last rows, which must stop short of any that says 0 = 0."""
        values, end = self.series.values(), len(self.series)
        rows = range(max(shape.order, end - self.dropped - shape.unknowns), end)
        empty = next((n for n in rows if all(value == 0 for value in values[n - shape.order : n + 1])), end)
        return empty if self.series.terms.is_exact and empty >= shape.unknowns + shape.order + self.dropped else end

    def _is_tested(self, shape: Shape) -> bool:
        """Whether the terms are enough for an exact fit to be believed."""
        return len(self.series) >= shape.unknowns + shape.order + FEWEST_SPARE

    def _predicts(self, recurrence: Recurrence) -> bool:
        """Whether it gives the last term and an early one, as no approximation could."""
        terms = self.series.values()
        allowed = arb((1, -3 * self.goal_bits // 2 - 32))
        checked = len(terms) - 1, min(len(terms) - 1, EARLY_TERM)
        return self._is_tested(recurrence.shape) and all(recurrence.misfit(terms, n) < allowed for n in checked)

    def _shared_zeros(self, fits: Approximant, farthest: float, nearest: float) -> Iterator[ZeroEstimate]:
        for guess in fits.full.rough_zeros:
            gap = min((abs(guess - other) for other in fits.perturbed.rough_zeros), default=math.inf)
            if gap > MATCH * abs(guess) or not nearest < abs(guess) < farthest:
                continue
            nearby = sum(abs(other - guess) < 2 * CLUSTER * abs(guess) for other in fits.full.rough_zeros)
            for multiplicity in range(1, min(nearby, HIGHEST_MULTIPLICITY) + 1):
                full, perturbed = (fit.zero_near(guess, multiplicity) for fit in fits)
                if full is None or perturbed is None or len(full.powers) != len(perturbed.powers):
                    continue
                is_resolved = full.width > LEAST_SEPARATION and abs(perturbed.width / full.width - 1) < 0.05
                moved = float(abs(perturbed.place / full.place - 1))
                discrepancy = moved + sum(map(_gap, full.powers[:1], perturbed.powers[:1])) / len(self.series)
                if not is_resolved and discrepancy < MATCH:
                    yield ZeroEstimate(fits, full, perturbed, complex(full.place), discrepancy)

    def _agreed(self) -> list[Candidate]:
        found, left = [], sorted(self.estimates, key=lambda estimate: estimate.discrepancy)
        while left:
            best = left[0]
            same = [other for other in left if _is_same(best, other)]
            left = [other for other in left if not _is_same(best, other)]
            by_shape = {other.approximant.full.shape: other for other in reversed(same)}
            estimates = sorted(by_shape.values(), key=lambda estimate: estimate.discrepancy)[:SHAPES_COMPARED]
            if self.exact is not None:
                found += [self._candidate([each]) for each in same if each.approximant is self.exact][:1]
            elif len(estimates) >= 2:
                tested = [each for each in estimates if self._is_tested(each.approximant.full.shape)]
                found.append(self._candidate([each for each in tested if each.discrepancy < self.floor] or estimates))
        kept: list[Candidate] = []
        for candidate in sorted(found, key=lambda each: each.spread):
            if candidate.error < 3 * MATCH and not any(_overlap(candidate, other) for other in kept):
                kept.append(candidate)
        return sorted(kept, key=lambda each: each.distance)

    def _candidate(self, estimates: list[ZeroEstimate]) -> Candidate:
        with ctx.workprec(max(each.approximant.full.precision for each in estimates)):
            zeros = [zero for each in estimates for zero in (each.full, each.perturbed)]
            middle = min(zeros[::2], key=lambda a: sum(_gap(a.place, b.place) for b in zeros[::2]))
            spread = SAFETY * max(float(abs(zero.place / middle.place - 1)) for zero in zeros)
            width = max(zero.width for zero in zeros)  # the terms cannot tell a multiple zero from a cluster
            power_errors = tuple(
                SAFETY * max(_gap(power, zero.powers[k]) for zero in zeros) + width * len(self.series)
                for k, power in enumerate(middle.powers)
            )
        return Candidate(middle.place, spread + width, middle.powers, power_errors, tuple(estimates), spread)


def _agree(terms: Sequence[acb], others: Sequence[acb], n: int, tolerance: arb | float) -> bool:
    """In term n, beside the size of its neighbours too, since it may be 0."""
    return bool(abs(terms[n] - others[n]) < tolerance * sum(map(abs, terms[n - 2 : n + 1]), arb(0)))


def _gap(a: acb, b: acb) -> float:
    gap = float(abs(a - b))
    return gap if math.isfinite(gap) else math.inf


def _is_same(best: ZeroEstimate, other: ZeroEstimate) -> bool:
    tolerance = min(MATCH, 1e-12 + 30 * (best.discrepancy + other.discrepancy))
    is_alike = (best.full.multiplicity, len(best.full.powers)) == (other.full.multiplicity, len(other.full.powers))
    return is_alike and abs(other.rough - best.rough) <= tolerance * abs(best.rough)


def _overlap(worse: Candidate, better: Candidate) -> bool:
    """Close to a better candidate, one must be far sharper than the gap between them to count as another."""
    gap = abs(complex(worse.place) / complex(better.place) - 1)
    return gap < 1e-12 + (100 if gap < 2 * MATCH else 3) * (worse.error + better.error)


def _has_improved(before: Sequence[Candidate], after: Sequence[Candidate]) -> bool:
    return len(before) != len(after) or any(new.error < old.error / 3 for old, new in zip(before, after, strict=True))
