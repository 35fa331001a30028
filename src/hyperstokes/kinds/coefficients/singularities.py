"""From the survey's candidates to the singularities that are there: those that the late terms show."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import acb, arb, ctx

from hyperstokes.kinds.coefficients.borel_terms import BorelTerms
from hyperstokes.kinds.coefficients.late_terms import Amplitude, LateLaw
from hyperstokes.kinds.coefficients.multipliers import AmplitudeFits
from hyperstokes.kinds.coefficients.survey import Candidate, Survey

SHOWN = 0.3  # a multiplier whose relative error is under this is not 0
SHOWN_FARTHER = 0.03  # the fit can bend a farther law to mimic what the nearer ones leave over
DOMINANT = 0.15  # the terms grow at a dominant singularity's rate to within this, in the logarithm of their ratio
AS_DOMINANT = 0.03  # and to within this of the rate that fits best
MOST_LAWS = 8
SHARP = 1e-4  # a candidate known to this is tried even if the terms do not yet grow at its rate
BEYOND_CHANCE = 1e-9  # recurrences that agree to this outweigh the size of terms that may be early
UNCONFIRMED = 2.5  # errors are so much wider where the law of the late terms does not bear the recurrences out
CLOSE_POWERS = 0.1  # a fit splits the repeated power of a logarithm, and keeps the parts apart more than it should
DISTINCT = 100  # so powers that close are two only if they are this many errors apart
LATEST = 24  # terms; over more, the error of a rough candidate would blur its phase
IN_PHASE = 0.1  # the share of the latest terms that must turn as a singularity without a multiplier says
VAGUE = 0.7  # a multiplier with a larger relative error is undetermined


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


def snapped(value: acb, error: arb | float) -> acb:
    """Without an imaginary part that is within the error: on the negative axis it would decide the branch."""
    return acb(value.real) if abs(value.imag) <= error else value


def dominant(series: BorelTerms, candidates: list[Candidate]) -> list[Candidate]:
    """Those that the size of the late terms bears out."""
    slack = _slack(series)
    found = [(miss, each) for each in candidates if (miss := _miss(series, each)) < DOMINANT + slack]
    least = min((miss for miss, _ in found), default=0.0)
    return [candidate for miss, candidate in found if miss < least + AS_DOMINANT + slack]


def _miss(series: BorelTerms, candidate: Candidate) -> float:
    """How far the late terms are from growing at its rate, in the logarithm of their ratio."""
    late, power = series.late_crests, float(candidate.powers[0].real) if candidate.powers else 1.0
    sizes = [series.log_sizes[r] + math.lgamma(r + 1) - math.lgamma(max(r + power, 1)) for r in late]
    log_distance = (math.log(candidate.distance) + series.log2_scale * math.log(2)) / series.stride
    miss = abs(np.polyfit(late, sizes, 1)[0] + log_distance) - (0 if candidate.powers else late[-1] ** -0.5)
    return max(0.0, float(miss))


def _slack(series: BorelTerms) -> float:
    """The miss that an oscillation of the terms may cause."""
    return 2 / (series.late_crests[-1] - series.late_crests[0])


def singularities(survey: Survey) -> list[FittedSingularity]:
    """Nearest first."""
    series, candidates = survey.series, survey.candidates()
    leading = dominant(series, candidates)
    sharp = [each for each in candidates if each.error < SHARP]
    if not (leading or sharp):
        return []
    sharpest = min(leading, key=lambda candidate: candidate.error) if leading else sharp[0]
    borne_out = [each for each in leading if abs(each.distance / sharpest.distance - 1) < 0.02 + 2 * each.error]
    nearest = [each for each in sharp if each.distance < 1.02 * sharpest.distance and not _is_among(each, borne_out)]
    nearest += borne_out
    with ctx.workprec(4 * survey.goal_bits):
        laws = {id(each): _laws(series, each, survey.goal_bits) for each in candidates}
        first = [law for each in nearest for law in laws[id(each)]]
        others = [law for each in candidates if not _is_among(each, nearest) for law in laws[id(each)]]
        others = [law for law in others if law.power_error < 1][: max(0, MOST_LAWS - len(first))]
        fitted = AmplitudeFits(survey, sharpest, first, others)
        found: list[FittedSingularity] = []
        for j, (law, amplitude) in enumerate(zip(fitted.laws, fitted.amplitudes, strict=True)):
            is_near = float(abs(law.place)) < 1.1 * sharpest.distance
            has_multiplier = law.is_reported and law.log_width is None
            if has_multiplier and amplitude is not None and amplitude.error < (SHOWN if is_near else SHOWN_FARTHER):
                checked = fitted.checked(j)
                # The fit's own error covers only the errors that the law had then.
                moved = (checked.power_error - law.power_error) * math.log(series.terms.end)
                moved += (checked.error - law.error) * len(series)
                found += _found(series, checked, amplitude._replace(error=amplitude.error + moved), survey.floor)
        is_bare = not any(float(abs(each.exponent.value)) < 1.1 * _distance(series, sharpest) for each in found)
        logarithmic = [each for each in borne_out if any(law.log_width is not None for law in laws[id(each)][:1])]
        if is_bare and not (logarithmic and sharpest.error < SHARP):
            found = []  # no law accounts for the nearest, so a farther one may only mimic it
        positions = {id(law): j for j, law in enumerate(first)}
        for candidate in borne_out if is_bare else logarithmic:
            if _is_in_phase(series, candidate):
                own = laws[id(candidate)]
                top = fitted.checked(positions[id(own[0])]) if own else None
                found += _without_multiplier(survey, candidate, top)
        return ordered(found)


def _is_in_phase(series: BorelTerms, candidate: Candidate) -> bool:
    """Whether the latest terms turn as it says. Their size alone would bear out any zero at the right distance."""
    if not candidate.powers:  # a factor exp(c sqrt(r)) may turn them too
        return True
    count = min(LATEST, len(series) // 2 + 1)
    # A smooth window keeps the other singularities from leaking in.
    parts = [
        value * candidate.place**k * math.sin(math.pi * k / (count + 1)) ** 2
        for k, value in enumerate(series.values()[-count:], 1)
    ]
    return bool(abs(sum(parts, acb(0))) > IN_PHASE * sum(map(abs, parts), arb(0)))


def _is_among(candidate: Candidate, others: list[Candidate]) -> bool:
    return any(candidate is other for other in others)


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
    place = snapped(candidate.place, candidate.error * candidate.distance) if series.terms.is_real else candidate.place
    laws: list[LateLaw] = []
    for power, error in zip(candidate.powers, candidate.power_errors, strict=True):
        if series.terms.is_real and place.imag == 0:
            power = snapped(power, error)
        # Powers a whole number apart would repeat a column. Slightly off, the second stands for a logarithm.
        nudge, is_reported = arb((1, -goal_bits)) * len(laws), True
        for k, higher in enumerate(laws):
            gap, doubt = higher.power - power, error + higher.power_error + 4 * nudge
            steps = round(float(gap.real))
            if abs(gap - steps) > (DISTINCT * doubt).min(arb(CLOSE_POWERS)).max(doubt):
                continue
            is_reported = False
            if not steps:
                laws[k] = higher._replace(log_width=max(float(abs(gap)), higher.log_width or 0.0))
        laws.append(LateLaw(place, candidate.error, (power - nudge).mid(), error, is_reported))
    return laws


def _distance(series: BorelTerms, candidate: Candidate) -> float:
    return float(abs(series.singular_points(candidate.place)[0]))


def exponents(series: BorelTerms, place: acb, error: float) -> list[Measured]:
    """lambda = -chi, for each of the singularities that one of the u_n stands for."""
    return [Measured(snapped(-chi, abs(chi) * error), abs(chi) * error) for chi in series.singular_points(place)]


def _found(series: BorelTerms, law: LateLaw, amplitude: Amplitude, floor: float) -> Iterator[FittedSingularity]:
    for exponent in exponents(series, law.place, law.error + floor):
        chi, log_chi = -exponent.value, exponent.value.log() - acb(0, arb.pi())
        weight = amplitude.series[0] * chi**series.start / series.stride
        multiplier = acb(0, 2 * arb.pi()) * weight * (law.power * log_chi).exp()
        error = (
            amplitude.error + 100 * floor + law.power_error * abs(log_chi) + law.error * (abs(law.power) + series.start)
        )
        whole, shaken = ([a / fit[0] / chi**s for s, a in enumerate(fit)] for fit in amplitude[:2])
        adjacent = [
            Measured(a.mid(), 4 * abs(a - b) + (error * abs(a) if s else 0))
            for s, (a, b) in enumerate(zip(whole, shaken, strict=True))
        ]
        power = Measured(law.power, arb(law.power_error + 4 * floor))
        if error < VAGUE:
            yield FittedSingularity(exponent, power, Measured(multiplier.mid(), error * abs(multiplier)), adjacent)
        else:
            yield FittedSingularity(exponent, power, undetermined(), [])


def _without_multiplier(survey: Survey, candidate: Candidate, law: LateLaw | None) -> Iterator[FittedSingularity]:
    """The terms do grow at this rate, but are too few for the multiplier, or follow another law."""
    series, miss = survey.series, _miss(survey.series, candidate)
    if candidate.error < BEYOND_CHANCE or miss < AS_DOMINANT + _slack(series):
        miss = 0.0  # or else the recurrences may agree on a zero that is only near the singularity
    error, power = UNCONFIRMED * candidate.error + miss, undetermined()
    if law is not None:
        power_error = max(UNCONFIRMED * sum(candidate.power_errors), law.power_error) + (law.log_width or 0.0)
        power_error += miss * series.terms.end
        error, power = max(error, law.error), Measured(law.power, arb(power_error + survey.floor))
    for exponent in exponents(series, candidate.place, error + survey.floor):
        yield FittedSingularity(exponent, power, undetermined(), [])
