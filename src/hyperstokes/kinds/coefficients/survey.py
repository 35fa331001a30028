"""Where the Borel transform is singular: the zeros on which recurrences of many shapes agree.

Each shape is fitted twice: to all the terms, and to fewer terms moved by their rounding. A zero counts only if the two
fits share it. The three shapes whose two fits agree best give its value, and the spread of all six fits its error.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.kinds.coefficients.borel_terms import BorelTerms, jittered
from hyperstokes.kinds.coefficients.recurrence import CLUSTER, HIGHEST_MULTIPLICITY, LeadingZero, Recurrence, Shape

DROPPED = 0.12  # the share of the terms that the second fit goes without
SAFETY = 4  # an error is this many spreads; benchmarks/coefficients.py measures what that covers
WITNESSES = 3
MATCH = 0.06  # zeros farther apart than this, relative to their size, are not the same zero
FARTHEST = 12  # times the distance of the nearest singularity, as the size of the terms shows it
BITS_FOR_EACH_UNKNOWN = 5
RUNGS_FOR_FARTHER_ONES = 6
EARLY_TERM = 16
LEAST_SEPARATION = 1e-6  # of two simple zeros that floats can tell apart
RUNGS: tuple[tuple[tuple[int, int], ...], ...] = (  # (order, degree), in groups of about one size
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


class Fits(NamedTuple):
    whole: Recurrence
    shaken: Recurrence


class Sighting(NamedTuple):
    """One zero, as the two fits of one shape have it."""

    fits: Fits
    whole: LeadingZero
    shaken: LeadingZero
    rough: complex
    doubt: float


class Candidate(NamedTuple):
    """A singularity of the u_n, if its multiplier proves not to be 0."""

    place: acb
    error: float  # relative
    powers: tuple[acb, ...]
    power_errors: tuple[float, ...]
    witnesses: tuple[Sighting, ...]
    spread: float  # the error, but for the width of a cluster

    @property
    def distance(self) -> float:
        return float(abs(self.place))


class Survey:
    def __init__(self, series: BorelTerms, goal_bits: int) -> None:
        self.series, self.goal_bits, self.floor = series, goal_bits, 2.0 ** -min(goal_bits, 1000)
        self.dropped = max(1, round(DROPPED * len(series)))
        self.sightings: list[Sighting] = []
        self.exact_fits: Fits | None = None  # of a recurrence that exact terms obey
        self._rungs_done, self._stalled = 0, 0
        self._candidates: list[Candidate] = []

    def candidates(self, rungs: int = len(RUNGS)) -> list[Candidate]:
        """Nearest first, from the first so many rungs of shapes. Fewer are used if more would not help."""
        while self._rungs_done < rungs and not self._is_finished():
            before = self._candidates
            for shape in map(Shape._make, RUNGS[self._rungs_done]):
                if shape.unknowns + shape.order + self.dropped <= len(self.series):
                    self._fit(shape)
            self._candidates = self._agreed()
            self._rungs_done += 1
            self._stalled = 0 if _has_improved(before, self._candidates) else self._stalled + 1
        return self._candidates

    def _is_finished(self) -> bool:
        if not self._candidates:
            return False
        if self.series.terms.is_exact:
            is_sharp = any(candidate.error < self.floor for candidate in self._candidates)
            return self.exact_fits is not None or (is_sharp and self._rungs_done >= RUNGS_FOR_FARTHER_ONES)
        return self._stalled >= 2

    def _fit(self, shape: Shape) -> None:
        series, terms = self.series, self.series.terms
        # Least squares, and a double zero, each need twice the bits; rows far out are more nearly parallel.
        bits = min(self.goal_bits, 4 * max(0, terms.digits) + 30)
        lost = shape.unknowns * (BITS_FOR_EACH_UNKNOWN + max(0.0, math.log2(len(series) / shape.unknowns)))
        with ctx.workprec(int(2 * bits + 64 + lost)):
            used = shape.unknowns + shape.order if terms.is_exact else 0
            whole = jittered(series.values(), 0, used)
            shaken = jittered(series.values(1 + sum(shape) % 3)[: -self.dropped], 1, used)
            if not terms.is_exact:
                whole, shaken = jittered(whole, 0, len(whole)), jittered(shaken, 1, len(shaken))
            try:
                fits = Fits(
                    *(Recurrence(u, series.offset, shape, terms.is_exact, terms.is_real) for u in (whole, shaken))
                )
            except ZeroDivisionError:
                return
            self.sightings += (sightings := list(self._sightings(fits)))
            if terms.is_exact and self.exact_fits is None and sightings and all(map(self._predicts, fits)):
                self.exact_fits = fits

    def _predicts(self, recurrence: Recurrence) -> bool:
        """Whether it gives the last term and an early one, as no approximation could."""
        terms = self.series.values()
        allowed = arb((1, -3 * self.goal_bits // 2 - 32))
        return all(
            abs(recurrence.extended(terms[:n], n + 1)[n] - terms[n]) < allowed * sum(map(abs, terms[n - 2 : n + 1]))
            for n in (len(terms) - 1, min(len(terms) - 1, EARLY_TERM))
        )

    def _sightings(self, fits: Fits) -> Iterator[Sighting]:
        for guess in fits.whole.rough_zeros:
            gap = min((abs(guess - other) for other in fits.shaken.rough_zeros), default=math.inf)
            if gap > MATCH * abs(guess) or not 2**-self.series.stride / 8 < abs(guess) < FARTHEST**self.series.stride:
                continue
            crowd = sum(abs(other - guess) < 2 * CLUSTER * abs(guess) for other in fits.whole.rough_zeros)
            for multiplicity in range(1, min(crowd, HIGHEST_MULTIPLICITY) + 1):
                whole, shaken = (fit.zero_near(guess, multiplicity) for fit in fits)
                if whole is None or shaken is None or len(whole.powers) != len(shaken.powers):
                    continue
                is_resolved = whole.width > LEAST_SEPARATION and abs(shaken.width / whole.width - 1) < 0.05
                moved = float(abs(shaken.place / whole.place - 1))
                doubt = moved + sum(map(_gap, whole.powers[:1], shaken.powers[:1])) / len(self.series)
                if not is_resolved and doubt < MATCH:
                    yield Sighting(fits, whole, shaken, complex(whole.place), doubt)

    def _agreed(self) -> list[Candidate]:
        found, left = [], sorted(self.sightings, key=lambda sighting: sighting.doubt)
        while left:
            best = left[0]
            same = [other for other in left if _is_same(best, other)]
            left = [other for other in left if not _is_same(best, other)]
            by_shape = {other.fits.whole.shape: other for other in reversed(same)}
            witnesses = sorted(by_shape.values(), key=lambda sighting: sighting.doubt)[:WITNESSES]
            if self.exact_fits is not None:
                found += [self._candidate([each]) for each in same if each.fits is self.exact_fits][:1]
            elif len(witnesses) >= 2:
                found.append(self._candidate([w for w in witnesses if w.doubt < self.floor] or witnesses))
        kept: list[Candidate] = []
        for candidate in sorted(found, key=lambda each: each.spread):
            if candidate.error < 3 * MATCH and not any(_overlap(candidate, other) for other in kept):
                kept.append(candidate)
        return sorted(kept, key=lambda each: each.distance)

    def _candidate(self, witnesses: list[Sighting]) -> Candidate:
        with ctx.workprec(max(each.fits.whole.precision for each in witnesses)):
            zeros = [zero for each in witnesses for zero in (each.whole, each.shaken)]
            middle = min(zeros[::2], key=lambda a: sum(_gap(a.place, b.place) for b in zeros[::2]))
            spread = SAFETY * max(float(abs(zero.place / middle.place - 1)) for zero in zeros)
            width = max(zero.width for zero in zeros)  # the terms cannot tell a multiple zero from a cluster
            power_errors = tuple(
                SAFETY * max(_gap(power, zero.powers[k]) for zero in zeros) + width * len(self.series)
                for k, power in enumerate(middle.powers)
            )
        return Candidate(middle.place, spread + width, middle.powers, power_errors, tuple(witnesses), spread)


def _gap(a: acb, b: acb) -> float:
    gap = float(abs(a - b))
    return gap if math.isfinite(gap) else math.inf


def _is_same(best: Sighting, other: Sighting) -> bool:
    reach = min(MATCH, 1e-12 + 30 * (best.doubt + other.doubt))
    is_alike = (best.whole.multiplicity, len(best.whole.powers)) == (other.whole.multiplicity, len(other.whole.powers))
    return is_alike and abs(other.rough - best.rough) <= reach * abs(best.rough)


def _overlap(worse: Candidate, better: Candidate) -> bool:
    """Close to a better candidate, one must be far sharper than the gap between them to count as another."""
    gap = abs(complex(worse.place) / complex(better.place) - 1)
    return gap < 1e-12 + (100 if gap < 2 * MATCH else 3) * (worse.error + better.error)


def _has_improved(before: Sequence[Candidate], after: Sequence[Candidate]) -> bool:
    return len(before) != len(after) or any(new.error < old.error / 3 for old, new in zip(before, after, strict=True))
