"""Which fits of the late terms to make, and the best amplitude that they give each law."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress

from flint import ctx

from hyperstokes.kinds.coefficients.late_terms import Amplitude, LateLaw, LateTerms, Samples
from hyperstokes.kinds.coefficients.survey import Candidate, Survey

EXACT_LENGTHS = (200, 60)  # of a series that obeys a recurrence: long for the nearest law, short for farther ones
PREDICTED_TERMS = 100
SHARP_POWER = 1e-3
NEARLY_THE_GOAL = 1e8
STEADY_POWER = 1e-9  # fits that agree to this leave no room for a drift


class AmplitudeFits:
    """The nearest laws are fitted alone, and with the others, whose multipliers may prove to be 0."""

    def __init__(self, survey: Survey, sharpest: Candidate, nearest: list[LateLaw], others: list[LateLaw]) -> None:
        self.survey, self.laws = survey, nearest + others
        self.amplitudes: list[Amplitude | None] = [None] * len(self.laws)
        self._checks: dict[int, tuple[float, LateTerms, int]] = {}
        self._distances = [float(abs(law.place)) for law in nearest]
        series, first = survey.series, list(range(len(nearest)))
        sharp = [j for j in range(len(nearest), len(self.laws)) if self.laws[j].power_error < SHARP_POWER]
        choices = {len(each): each for each in (first, first + sharp[: len(first)], first + sharp) if each}
        choices = choices if sharp else choices | {len(self.laws): list(range(len(self.laws)))}
        with ctx.workprec(4 * survey.goal_bits + 700):
            given = Samples(series.values(), series.values(1), series.terms.is_exact)
        for samples in self._continued(sharpest, given):
            for chosen in choices.values() if survey.exact_fits else [first]:
                self._fit(samples, chosen, is_given=False)
        for chosen in choices.values():
            self._fit(given, chosen, is_given=True)
        self._drifts: dict[int, float] = {}
        if any(law.power_error > STEADY_POWER for law in nearest):
            with suppress(ZeroDivisionError):
                self._drifts = dict(enumerate(LateTerms(series, given, nearest, survey.goal_bits).drifts()))

    def checked(self, j: int) -> LateLaw:
        """With errors that also cover what the late terms themselves say of the exponent and the power."""
        law, drift = self.laws[j], self._drifts.get(j, 0.0)
        law = law._replace(
            error=max(law.error, drift / len(self.survey.series)),
            power_error=max(law.power_error, 2 * math.sqrt(drift)),
        )
        if j not in self._checks:
            return law
        _, fit, position = self._checks[j]
        try:
            place, power = fit.corrections(position)
        except ZeroDivisionError:
            return law
        amplitude = self.amplitudes[j]
        is_confirmed = law.log_width is not None or (amplitude is not None and amplitude.error < SHARP_POWER)
        if is_confirmed and law.power_error < STEADY_POWER and power > SHARP_POWER:
            return law  # the given terms are too early for their law, as when the series has a large parameter
        return law._replace(error=max(law.error, 2 * place), power_error=max(law.power_error, 2 * power))

    def _fit(self, samples: Samples, chosen: list[int], is_given: bool) -> None:
        goal = NEARLY_THE_GOAL * self.survey.floor
        if all((known := self.amplitudes[j]) is not None and known.error < goal for j in chosen):
            return
        fit = LateTerms(self.survey.series, samples, [self.laws[j] for j in chosen], self.survey.goal_bits)
        for position, (j, amplitude) in enumerate(zip(chosen, fit.amplitudes(), strict=True)):
            if amplitude is None:
                continue
            if (known := self.amplitudes[j]) is None or amplitude.error < known.error:
                self.amplitudes[j] = amplitude
            if is_given and (j not in self._checks or amplitude.error < self._checks[j][0]):
                self._checks[j] = amplitude.error, fit, position

    def _continued(self, sharpest: Candidate, given: Samples) -> Iterator[Samples]:
        """The terms that two of the recurrences predict. Far out they show the recurrences' own multipliers."""
        if (exact := self.survey.exact_fits) is not None:
            with ctx.workprec(exact.whole.precision):
                first, second = (fit.extended(given.whole, max(EXACT_LENGTHS)) for fit in exact)
            yield from (Samples(first[:count], second[:count], is_exact=True) for count in EXACT_LENGTHS)
            return
        reach = 0.97 * min(
            [sharpest.distance, *self._distances]
        )  # a zero nearer than this would take over the prediction
        wholes = [each.fits.whole for each in sharpest.witnesses if min(map(abs, each.fits.whole.rough_zeros)) > reach]
        shaken = [
            each.fits.shaken for each in sharpest.witnesses if min(map(abs, each.fits.shaken.rough_zeros)) > reach
        ]
        if wholes and shaken:
            count = len(given.whole) + PREDICTED_TERMS
            with ctx.workprec(2 * wholes[0].precision):
                first = wholes[0].extended(given.whole, count)
                second = shaken[-1].extended(given.shaken[: -self.survey.dropped], count)
            yield Samples(first, second, is_exact=True)
