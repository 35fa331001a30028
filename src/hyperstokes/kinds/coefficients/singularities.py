"""Which zeros of the differential approximants are singularities of the series, and with what multipliers.

A zero is one if the law of the late terms gives it a multiplier other than 0; an apparent singularity gets 0. Where no
such law holds, as with a logarithm, a zero is listed without a multiplier if the terms grow at its rate.
"""

from __future__ import annotations

import logging
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import acb, arb, ctx

from hyperstokes.kinds.coefficients.approximants import SAFETY, SHARP, Candidate, DifferentialApproximants
from hyperstokes.kinds.coefficients.borel_terms import BorelTerms
from hyperstokes.kinds.coefficients.late_terms import Amplitude, LateLaw
from hyperstokes.kinds.coefficients.multipliers import BEYOND_CHANCE, AmplitudeFits

DOMINANT = 0.15  # the terms grow at a dominant singularity's rate to within this, in the logarithm of their ratio
AS_DOMINANT = 0.03  # and to within this of the rate that fits best
EQUALLY_NEAR = 0.02  # relative
MOST_LAWS = 8  # that are fitted together
NONZERO = 0.3  # a multiplier whose relative error is under this is not 0
UNDETERMINED = 0.7  # one whose whole relative error is over this is not given
UNCONFIRMED = 2.5  # errors are so much wider where no multiplier bears the approximants out

log = logging.getLogger(__name__)


class Measured(NamedTuple):
    """A value with its absolute error, which is infinite if the terms do not determine it."""

    value: acb
    error: arb


class FittedSingularity(NamedTuple):
    exponent: Measured
    power: Measured
    multiplier: Measured
    adjacent: list[Measured]  # the first terms of the series that is switched on; the first is 1


def undetermined() -> Measured:
    return Measured(acb(0), arb.pos_inf())


def singularities(approximants: DifferentialApproximants) -> list[FittedSingularity]:
    """Nearest first."""
    series, candidates = approximants.series, approximants.candidates()
    leading, sharp = dominant(approximants), [each for each in candidates if each.error < SHARP]
    if not (leading or sharp):
        return []
    sharpest = min(leading, key=lambda each: each.error) if leading else sharp[0]
    # Of two exact zeros, the sharper may be the apparent one; only the multipliers can choose.
    leading = [
        each
        for each in leading
        if each.error < BEYOND_CHANCE or abs(each.distance / sharpest.distance - 1) < EQUALLY_NEAR + 2 * each.error
    ]
    # A singularity with a small multiplier may be about as near, and must be fitted with these.
    beside = [each for each in sharp if -DOMINANT < each.distance / sharpest.distance - 1 < EQUALLY_NEAR]
    nearest = [each for each in beside if each not in leading] + leading
    with ctx.workprec(4 * approximants.goal_bits):
        laws = {each: _laws(series, each, approximants.goal_bits) for each in candidates}
        first = [law for each in nearest for law in laws[each]]
        others = [law for each in candidates if each not in nearest for law in laws[each] if law.power_error < 1]
        fits = AmplitudeFits(approximants, sharpest, first, others[: max(0, MOST_LAWS - len(first))])
        confirmed = [
            j
            for j, (law, amplitude) in enumerate(zip(fits.laws, fits.amplitudes, strict=True))
            if law.is_reported and law.log_width is None and amplitude is not None and amplitude.error < NONZERO
        ]
        found = [each for j in confirmed for each in _with_multiplier(series, *fits.result(j), approximants.floor)]
        unconfirmed = [each for each in leading if _has_no_multiplier(each, laws[each])]
        # If something accounts for the growth of the terms, the other zeros that might are only apparent.
        radius = (1 + DOMINANT) * max(each.distance for each in [sharpest, *leading])
        is_explained = any(abs(fits.laws[j].place) < radius for j in confirmed)
        if not is_explained and not any(each.error < SHARP for each in unconfirmed):
            unconfirmed = leading
        for each in unconfirmed:
            highest = fits.widened(first.index(laws[each][0])) if laws[each] else None
            found += _without_multiplier(approximants, each, highest)
        log.debug("%d zeros have a multiplier, and %d only the growth of the terms", len(confirmed), len(unconfirmed))
        return ordered(found)


def _has_no_multiplier(candidate: Candidate, laws: list[LateLaw]) -> bool:
    """By its nature: it is logarithmic, or surely irregular."""
    return laws[0].log_width is not None if laws else candidate.error < BEYOND_CHANCE


def dominant(approximants: DifferentialApproximants) -> list[Candidate]:
    """Those of its candidates so far that the size of the late terms bears out."""
    series = approximants.extended()
    allowance = _oscillation(series)
    misfits = {each: _growth_misfit(series, each) for each in approximants.found}
    limit = min(DOMINANT, min(misfits.values(), default=0.0) + AS_DOMINANT) + allowance
    found = [each for each, misfit in misfits.items() if misfit < limit]
    return found if found or approximants.exact is None else _dominant_far_out(approximants)


def _dominant_far_out(approximants: DifferentialApproximants) -> list[Candidate]:
    """With a large parameter, only the far terms of an exact recurrence grow at a singularity's rate."""
    terms, _ = approximants.far_terms(approximants.settled_length)
    end, step = len(terms), len(terms) // 4
    # The largest of a few neighbours, since they may oscillate.
    earlier, later = (max(abs(term).mid() for term in terms[n - 3 : n]) for n in (end - step, end))
    log_ratio = float((later / earlier).log()) / step
    return [each for each in approximants.found if abs(log_ratio + math.log(each.distance)) < DOMINANT]


def _growth_misfit(series: BorelTerms, candidate: Candidate) -> float:
    """How far the late terms are from growing at its rate, in the logarithm of their ratio."""
    late, power = series.late_peaks, float(candidate.powers[0].real) if candidate.powers else 1.0
    sizes = [series.log_sizes[r] + math.lgamma(r + 1) - math.lgamma(max(r + power, 1)) for r in late]
    log_distance = (math.log(candidate.distance) + series.log2_scale * math.log(2)) / series.stride
    misfit = abs(float(np.polyfit(late, sizes, 1)[0]) + log_distance)
    return misfit if candidate.powers else max(0.0, misfit - 1 / math.sqrt(late[-1]))  # for a factor exp(c sqrt(r))


def _oscillation(series: BorelTerms) -> float:
    """The misfit that an oscillation of the terms may cause."""
    return 2 / (series.late_peaks[-1] - series.late_peaks[0])


def ordered(found: list[FittedSingularity]) -> list[FittedSingularity]:
    """By distance; those that the errors leave equally far, by argument and then by falling power."""
    groups: list[list[FittedSingularity]] = []
    for each in sorted(found, key=lambda each: abs(each.exponent.value).mid()):
        last = groups[-1][0].exponent if groups else None
        if last is None or abs(each.exponent.value) - abs(last.value) > each.exponent.error + last.error:
            groups.append([])
        groups[-1].append(each)

    def place(each: FittedSingularity) -> tuple[float, float]:
        return round(float(each.exponent.value.arg()), 9), -float(each.power.value.real)

    return [each for group in groups for each in sorted(group, key=place)]


def _laws(series: BorelTerms, candidate: Candidate, goal_bits: int) -> list[LateLaw]:
    """One for each of its powers. Two that coincide make a logarithm."""
    place = _snapped(candidate.place, candidate.error * candidate.distance) if series.terms.is_real else candidate.place
    laws: list[LateLaw] = []
    for power, error in zip(candidate.powers, candidate.power_errors, strict=True):
        if series.terms.is_real and place.imag == 0:
            power = _snapped(power, error)
        # Powers a whole number apart would repeat a column. Slightly off, the second stands for a logarithm.
        nudge, is_reported = arb((1, -goal_bits)) * len(laws), True
        for k, higher in enumerate(laws):
            gap = higher.power - power
            steps = round(float(gap.real))
            if abs(gap - steps) > error + higher.power_error + 4 * nudge:
                continue
            is_reported = False
            if not steps:
                laws[k] = higher._replace(log_width=max(float(abs(gap)), higher.log_width or 0.0))
        laws.append(LateLaw(place, candidate.error, (power - nudge).mid(), error, is_reported))
    return laws


def _snapped(value: acb, error: arb | float) -> acb:
    """Without an imaginary part that is within the error: on the negative axis it would decide the branch."""
    return acb(value.real) if abs(value.imag) <= error else value


def exponents(series: BorelTerms, place: acb, error: float) -> list[Measured]:
    """lambda = -chi, for each of the singularities that one of the u_n stands for."""
    return [Measured(_snapped(-chi, abs(chi) * error), abs(chi) * error) for chi in series.singular_points(place)]


def _with_multiplier(
    series: BorelTerms, law: LateLaw, amplitude: Amplitude, floor: float
) -> Iterator[FittedSingularity]:
    for exponent in exponents(series, law.place, law.error + floor):
        chi, log_chi = -exponent.value, exponent.value.log() - acb(0, arb.pi())
        weight = amplitude.series[0] * chi**series.start / series.stride
        multiplier = acb(0, 2 * arb.pi()) * weight * (law.power * log_chi).exp()
        error = (
            amplitude.error + 100 * floor + law.power_error * abs(log_chi) + law.error * (abs(law.power) + series.start)
        )
        full, perturbed = ([a / fit[0] / chi**s for s, a in enumerate(fit)] for fit in amplitude[:2])
        adjacent = [
            Measured(a.mid(), SAFETY * abs(a - b) + (error * abs(a) if s else 0))
            for s, (a, b) in enumerate(zip(full, perturbed, strict=True))
        ]
        power = Measured(law.power, arb(law.power_error + 4 * floor))
        if error < UNDETERMINED:
            yield FittedSingularity(exponent, power, Measured(multiplier.mid(), error * abs(multiplier)), adjacent)
        else:
            yield FittedSingularity(exponent, power, undetermined(), [])


def _without_multiplier(
    approximants: DifferentialApproximants, candidate: Candidate, law: LateLaw | None
) -> Iterator[FittedSingularity]:
    """The terms do grow at this rate, but are too few for the multiplier, or follow another law."""
    series, extended, floor = approximants.series, approximants.extended(), approximants.floor
    misfit = _growth_misfit(extended, candidate)
    if candidate.error < BEYOND_CHANCE or misfit < AS_DOMINANT + _oscillation(extended):
        misfit = 0.0  # or else the approximants may agree on a zero that is only near the singularity
    error, power = UNCONFIRMED * candidate.error + misfit, undetermined()
    if law is not None:
        power_error = max(UNCONFIRMED * sum(candidate.power_errors), law.power_error) + (law.log_width or 0.0)
        power_error += misfit * series.terms.end
        error, power = max(error, law.error), Measured(law.power, arb(power_error + floor))
    for exponent in exponents(series, candidate.place, error + floor):
        yield FittedSingularity(exponent, power, undetermined(), [])
