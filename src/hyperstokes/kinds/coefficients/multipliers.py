"""Which fits of the late terms to make, the best amplitude that they give each law, and whether that law holds."""

from __future__ import annotations

import logging
import math
from collections.abc import Iterator
from contextlib import suppress

from flint import ctx

from hyperstokes.kinds.coefficients.approximants import FAR_TERMS, Approximant, Candidate, DifferentialApproximants
from hyperstokes.kinds.coefficients.late_terms import Amplitude, Curvature, LateLaw, LateTerms, Samples

EXACT_LENGTHS = (200, 60)  # of a series that obeys a recurrence: long for the nearest law, short for farther ones
LONGER = 10  # times as many terms are predicted, if the corrections to a law are still large
PREDICTED_TERMS = 100  # by an approximate recurrence
NEARER = 0.97  # a zero of that recurrence within this share of the radius would take over its prediction
SHARP_LAW = 1e-3  # the error of a power that spoils no other law's fit, and of an amplitude that is no accident
NEARLY_THE_GOAL = 1e8  # an amplitude within this factor of it needs no further fit
BEYOND_CHANCE = 1e-9  # approximants that agree to this outweigh what terms that may be early seem to show
CROWDED = 0.03  # a law sets in only for r well beyond 1 / (the relative gap to the next singularity)
PAIR_WIDTH = 4  # the gap of a pair is at most about this, times the root of the curvature, over the number of terms
PAIR_BIAS = 10  # a curvature of more than so many errors of the power is only that of early terms

log = logging.getLogger(__name__)


class AmplitudeFits:
    """The nearest laws are fitted alone, and with the others, whose multipliers may prove to be 0."""

    def __init__(
        self, approximants: DifferentialApproximants, sharpest: Candidate, nearest: list[LateLaw], others: list[LateLaw]
    ) -> None:
        self.approximants, self.series = approximants, approximants.series
        self.nearest, self.laws = nearest, nearest + others
        self.amplitudes: list[Amplitude | None] = [None] * len(self.laws)
        series, first, rest = self.series, list(range(len(nearest))), list(range(len(nearest), len(self.laws)))
        companions = [j for j in rest if self.laws[j].power_error < SHARP_LAW] or rest
        choices = [chosen for chosen in (first, first + companions if companions else []) if chosen]
        with ctx.workprec(4 * approximants.goal_bits + 700):
            given = Samples(series.values(), series.values(1), series.terms.is_exact)
        for samples in self._predicted(sharpest, given):
            for chosen in choices if approximants.exact else [first]:
                self._fit(samples, chosen)
        # Early terms alone could lend an apparent singularity a multiplier.
        if approximants.exact is None or len(series) > min(EXACT_LENGTHS):
            for chosen in choices:
                self._fit(given, chosen)
        if approximants.exact is not None and first:
            self._fit_far_out(first)
        self._curvatures: list[tuple[Curvature, Curvature]] = []
        if any(law.power_error > BEYOND_CHANCE for law in nearest):
            late = LateTerms(series, given, nearest, approximants.goal_bits)
            with suppress(ZeroDivisionError):
                self._curvatures = list(zip(late.curvatures(in_log=True), late.curvatures(in_log=False), strict=True))

    def widened(self, j: int) -> LateLaw:
        """With errors that cover a logarithm or a close pair of singularities, if the late terms show one."""
        law, count = self.laws[j], len(self.series)
        if j >= len(self._curvatures):
            return law
        in_log, in_r = self._curvatures[j]
        if in_log.size > 2 * in_log.error:
            log.debug("the power of law %d drifts by %.1g with log r", j, in_log.size)
            power_error = max(law.power_error, 2 * math.sqrt(in_log.size))
            law = law._replace(error=max(law.error, in_log.size / count), power_error=power_error)
        fits_better = in_r.size * in_log.error > in_log.size * in_r.error
        if fits_better and 3 * in_r.error < in_r.size < PAIR_BIAS * self.laws[j].power_error:
            log.debug("law %d has a factor 1 + c r^2, as a close pair of singularities gives", j)
            law = law._replace(error=max(law.error, PAIR_WIDTH * math.sqrt(in_r.size) / count), power_error=math.inf)
        return law

    def result(self, j: int) -> tuple[LateLaw, Amplitude]:
        """The widened law. The error of its amplitude's fit covered only the errors that the law had then."""
        law, widened, amplitude = self.laws[j], self.widened(j), self.amplitudes[j]
        assert amplitude is not None
        more = (widened.power_error - law.power_error) * math.log(self.series.terms.end)
        more += (widened.error - law.error) * len(self.series)
        gaps = (float(abs(other.place / law.place - 1)) for other in self.nearest)
        if amplitude.error > SHARP_LAW and any(2 * law.error < gap < CROWDED for gap in gaps):
            more = math.inf
        return widened, amplitude._replace(error=amplitude.error + more)

    def _fit_far_out(self, nearest: list[int]) -> None:
        """Before its onset a law may seem to hold with a wrong amplitude, so there only a perfect fit counts."""
        approximants, count = self.approximants, self.approximants.settled_length
        wanted = [j for j in nearest if self.laws[j].is_reported and self.laws[j].log_width is None]
        if count > max(*EXACT_LENGTHS, len(self.series)):
            for j in wanted:
                if (known := self.amplitudes[j]) is not None and known.error > NEARLY_THE_GOAL * approximants.floor:
                    self.amplitudes[j] = known._replace(error=math.inf)
        else:
            count *= LONGER
        while wanted and count <= FAR_TERMS[1] and not any(self._is_within(j, BEYOND_CHANCE) for j in wanted):
            log.debug("the corrections to the nearest law are large, so it is fitted to %d predicted terms", count)
            first, second = approximants.far_terms(count)
            if len(first) < count:
                return
            self._fit(Samples(first, second, is_exact=True), nearest)
            count = max(count + 1, min(LONGER * count, FAR_TERMS[1]))

    def _is_within(self, j: int, error: float) -> bool:
        return (known := self.amplitudes[j]) is not None and known.error < error

    def _fit(self, samples: Samples, chosen: list[int]) -> None:
        if all(self._is_within(j, NEARLY_THE_GOAL * self.approximants.floor) for j in chosen):
            return
        fit = LateTerms(self.series, samples, [self.laws[j] for j in chosen], self.approximants.goal_bits)
        for j, amplitude in zip(chosen, fit.amplitudes(), strict=True):
            if amplitude is not None and ((known := self.amplitudes[j]) is None or amplitude.error < known.error):
                self.amplitudes[j] = amplitude

    def _predicted(self, sharpest: Candidate, given: Samples) -> Iterator[Samples]:
        """The terms that two of the recurrences predict. Far out they show the recurrences' own multipliers."""
        if (exact := self.approximants.exact) is not None:
            with ctx.workprec(exact.full.precision):
                first, second = exact.predictions(given.full, given.full, max(EXACT_LENGTHS))
            yield from (Samples(first[:count], second[:count], is_exact=True) for count in EXACT_LENGTHS)
            return
        radius = NEARER * min([sharpest.distance, *(float(abs(law.place)) for law in self.nearest)])
        fits = [each.approximant for each in sharpest.estimates]
        full = [each.full for each in fits if min(map(abs, each.full.rough_zeros)) > radius]
        perturbed = [each.perturbed for each in fits if min(map(abs, each.perturbed.rough_zeros)) > radius]
        if full and perturbed:
            count = len(given.full) + PREDICTED_TERMS
            with ctx.workprec(2 * full[0].precision):
                fewer = given.perturbed[: -self.approximants.dropped]
                first, second = Approximant(full[0], perturbed[-1]).predictions(given.full, fewer, count)
            yield Samples(first, second, is_exact=True)
