"""One series at one goal of accuracy: its singularities and its sums, each found when it is first asked for."""

from __future__ import annotations

import cmath
import math
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.kinds.coefficients.borel_terms import BorelTerms
from hyperstokes.kinds.coefficients.refusals import FEWEST_NONZERO, check_count, check_growth
from hyperstokes.kinds.coefficients.singularities import (
    SHARP,
    FittedSingularity,
    Measured,
    dominant,
    exponents,
    ordered,
    singularities,
)
from hyperstokes.kinds.coefficients.summation import MOST_SUMMED, Continuation, summed
from hyperstokes.kinds.coefficients.survey import Survey
from hyperstokes.kinds.coefficients.terms import IRREGULAR_START, GivenTerms

LEAST_GOAL_BITS = 140
RUNGS_FOR_A_SUM = 5  # a cut need not start exactly at its singularity
SHORTER_LOOKS = (100, 40)  # terms; in later ones a farther singularity may lie below the working precision
TILT = 0.25  # radians between a path and the cuts beside it
MOST_CUTS = 6
MOST_LEADING_ZEROS = 2
HUMP = 100  # early terms of the transform so much higher than the late ones show that it grows like a power
POOR_SUM = 1e-3  # a relative error that is worth the time of predicting more terms
PROLONGED_TERMS = 100  # enough to pass a hump as wide as that of a Bessel function of order 30
STEADY_RATIO = 1.3  # ratios of terms that stay within this factor are not on their way to a change of sign
TYPICAL_ORDER = 15
SPARE_DIGITS = 3
BLUR = 3  # errors of an exponent
WIDEST_BLUR = 0.3  # radians
ON_THE_LINE = 1e-14  # radians, since z may be a float


class RadialCut(NamedTuple):
    tip: acb
    angle: float
    doubt: float  # in the angle
    blur: float  # so far to its side there may be a singularity that the terms do not tell from it
    is_dominant: bool


class Analysis:
    """Raises ValueError, with what to do, for terms that are too few or do not grow like r!."""

    def __init__(self, terms: GivenTerms, goal_bits: int) -> None:
        check_count(terms)
        self.terms, self.goal_bits = terms, goal_bits
        self.series = BorelTerms(terms)
        self.survey = Survey(self.series, goal_bits)
        self._rough = self.survey.candidates(RUNGS_FOR_A_SUM)
        if not any(each.error < 0.01 for each in dominant(self.series, self._rough)):
            self._rough = self.survey.candidates()
            sharpest = min((each.error for each in dominant(self.series, self._rough)), default=math.inf)
            # The growth of a few irregular terms is hard to judge, so there a rough singularity outweighs it.
            is_plausible = sharpest < 0.01 or (sharpest < math.inf and 0.3 < self.series.growth.rate < 1.7)
            if not is_plausible and not (sharpest == math.inf and self.singularities):
                check_growth(self.series)

    @cached_property
    def singularities(self) -> list[FittedSingularity]:
        found, length = singularities(self.survey), self.terms.end - self.series.start
        with ctx.workprec(4 * self.goal_bits):
            for count in SHORTER_LOOKS:
                is_sharp = found and found[0].exponent.error < abs(found[0].exponent.value) * 1e3 * self.survey.floor
                if is_sharp and self.survey.exact_fits is None and count < 0.7 * length:
                    shorter = GivenTerms(
                        self.terms.given[: self.series.start - self.terms.first + count], self.terms.first
                    )
                    if len(shorter.nonzero) >= 2 * FEWEST_NONZERO:
                        found = _merged(found, singularities(Survey(BorelTerms(shorter), self.goal_bits)))
        return found

    @property
    def notes(self) -> list[str]:
        found = self.singularities
        if not found:
            return [
                "No singularity stands out of these terms. More terms or digits may show one, if the series diverges."
            ]
        if not found[0].power.error.is_finite():
            return ["The late terms have a factor such as exp(c sqrt(r)), so there is no power and no multiplier."]
        if not found[0].multiplier.error.is_finite():
            return [
                "The multiplier is undetermined: the terms or their digits are too few, two singularities are too "
                "close to tell apart, or the late terms have a factor log r."
            ]
        return []

    @cached_property
    def radius(self) -> arb:
        """Of the Borel transform's disc of convergence, roughly."""
        tips = [abs(cut.tip).mid() for cut in self.cuts if cut.is_dominant]
        return min(tips, default=(arb(2) ** (self.series.log2_scale / self.series.stride)).mid())

    @property
    def affordable_order(self) -> float:
        """An abs(lambda z) at which the nearest exponential is still well above the sum's error."""
        terms = self.terms
        return min(TYPICAL_ORDER, (terms.end - terms.nonzero[0]) / 3, math.log(10) * (terms.digits - SPARE_DIGITS) / 2)

    @property
    def room(self) -> float:
        """The least angle from one of the nearest Stokes lines to any other."""
        pairs = ((cut, other) for cut in self.cuts for other in self.cuts if cut.is_dominant and other is not cut)
        return min((abs(_turn(cut.angle - other.angle)) for cut, other in pairs), default=math.pi)

    @cached_property
    def cuts(self) -> list[RadialCut]:
        """The nearest candidate in each direction. A cut that is not needed only slows the convergence."""
        leading = dominant(self.series, self._rough) or [each for each in self._rough if each.error < SHARP][:1]
        sharpest = min(leading, key=lambda each: each.error, default=None)
        found: list[RadialCut] = []
        with ctx.workprec(2 * self.goal_bits):
            for each in self._rough:
                if sharpest is None:
                    break
                if each.error > SHARP and each.distance < sharpest.distance * (0.98 - 2 * each.error):
                    continue
                is_dominant = each.distance < sharpest.distance * (1.02 + 2 * each.error)
                for exponent in exponents(self.series, each.place, each.error + self.survey.floor):
                    tip = -exponent.value
                    doubt = 0.0 if self.terms.is_real and tip.imag == 0 else each.error
                    cut = RadialCut(tip, float(tip.arg()), doubt, BLUR * each.error, is_dominant)
                    if all(abs(_turn(cut.angle - old.angle)) > cut.doubt + old.doubt + 1e-12 for old in found):
                        found.append(cut)
            return found or self._cuts_by_sign()

    def _cuts_by_sign(self) -> list[RadialCut]:
        """Real terms that keep their sign, or alternate, are singular on that axis, by Pringsheim's theorem."""
        late = self.series.values()[len(self.series) // 3 :]
        if not self.terms.is_real or any(value == 0 for value in late):
            return []
        ratios = [(a / b).real.mid() for a, b in pairwise(late)]
        if not all(1 / STEADY_RATIO < ratio / ratios[-1] < STEADY_RATIO for ratio in ratios):
            return []
        tips = [-each.value for each in exponents(self.series, acb(ratios[-1]), self.survey.floor)]
        return [RadialCut(tip, float(tip.arg()), doubt=0.0, blur=0.0, is_dominant=True) for tip in tips]

    @cached_property
    def continuations(self) -> list[Continuation]:
        return self._continuations(self.series)

    @cached_property
    def _prolonged(self) -> list[Continuation]:
        """Of the series as a recurrence carries it on, if its exact terms obey one."""
        if self.survey.exact_fits is None or len(self.series) >= PROLONGED_TERMS:
            return []
        with ctx.workprec(self.survey.exact_fits.whole.precision):
            first, second = (fit.extended(self.series.values(), PROLONGED_TERMS) for fit in self.survey.exact_fits)
            return self._continuations(BorelTerms(self.series.prolonged(first, second)))

    def _continuations(self, series: BorelTerms) -> list[Continuation]:
        terms = series.terms
        nearest = [cut.tip for cut in self.cuts if cut.is_dominant]
        every = [cut.tip for cut in self.cuts[: max(MOST_CUTS, len(nearest))]]
        # Zeros in front make the transform a high power of t, which no approximant follows far enough.
        least = max(0, terms.nonzero[0] - MOST_LEADING_ZEROS)
        found, tamed = [], []
        for tips in {len(tips): tips for tips in (every, nearest) if tips}.values():
            with suppress(ArithmeticError, ValueError):
                found.append(Continuation(terms, least, tips, self.radius, self.goal_bits))
        for shift in _past_the_hump(series, self.radius):
            with suppress(ArithmeticError, ValueError):
                tamed.append(Continuation(terms, shift, every, self.radius, self.goal_bits, power=shift - least))
        shifts = sorted({least, least + 1, terms.nonzero[0]})
        return found + [Continuation(terms, shift, [], self.radius, self.goal_bits) for shift in shifts] + tamed

    def borel_sum(self, z: acb, side: int | None) -> Measured:
        """On a Stokes line, side +1 is the limit from smaller arg z, -1 that from larger, and 0 their mean."""
        with ctx.workprec(2 * self.goal_bits):
            ray = -float(z.arg())
            line = next((cut for cut in self.cuts if abs(_turn(ray - cut.angle)) <= cut.doubt + ON_THE_LINE), None)
            if line is None:
                found = self._real_if_so(self.beside(z, ray, 0), z)
                for cut in self.cuts:
                    if abs(turn := _turn(ray - cut.angle)) < min(cut.blur, WIDEST_BLUR):
                        across = self.beside(z, cut.angle, -1 if turn > 0 else 1)
                        found = found._replace(error=found.error + abs(across.value - found.value))
                return found
            is_sure = line.doubt < ON_THE_LINE
            if side or (side is None and is_sure):
                return self.beside(z, line.angle, side or 1)
            above = self.beside(z, line.angle, 1)
            is_mirrored = self.terms.is_real and z.imag == 0
            below = above._replace(value=above.value.conjugate()) if is_mirrored else self.beside(z, line.angle, -1)
            error = above.error.max(below.error)
            if side is None:  # the terms do not say on which side of the line z lies
                return Measured(above.value, error + abs(above.value - below.value))
            return Measured((above.value + below.value) / 2, error)

    def beside(self, z: acb, angle: float, side: int) -> Measured:
        """The Laplace integral along a ray near arg t = angle: on that side of a cut there, and clear of all cuts."""
        turns = [_turn(cut.angle - angle) for cut in self.cuts if not side or cut.angle != angle]
        low = 0.0 if side > 0 else max((turn for turn in turns if turn < 0), default=-math.pi)
        high = 0.0 if side < 0 else min((turn for turn in turns if turn > 0), default=math.pi)
        margin = min(TILT, (high - low) / 2)
        tilt = min(max(0.0, low + margin), high - margin)
        with ctx.workprec(2 * self.goal_bits):
            is_own_ray = not tilt and not side
            direction = (abs(z) / z).mid() if is_own_ray else acb(cmath.exp(1j * (angle + tilt)))
            found = summed(self.continuations, z, direction, self.radius)
            is_poor = not found.error < POOR_SUM * abs(found.value)
            if is_poor and self._prolonged:
                longer = summed(self._prolonged, z, direction, self.radius)
                return longer if longer.error < found.error else found
            return found

    def _real_if_so(self, found: Measured, z: acb) -> Measured:
        """Unless the imaginary part is beyond the error, which shows a Stokes line that the survey missed."""
        if not (self.terms.is_real and z.imag == 0):
            return found
        return Measured(acb(found.value.real), found.error + abs(found.value.imag))


def _past_the_hump(series: BorelTerms, radius: arb) -> list[int]:
    """Indices from which to continue a transform whose early terms tower over the late ones.

    It then grows like t^a, where a lies between the index of the highest term and twice that.
    """
    nonzero, log_radius = series.terms.nonzero[:MOST_SUMMED], float(radius.log())
    heights = {r: size + r * log_radius for r, size in series.log_sizes.items() if r <= nonzero[-1]}
    heights = dict(list(heights.items())[IRREGULAR_START - 1 :])
    top = max(heights, key=heights.__getitem__)
    if heights[top] < max(list(heights.values())[-3:]) + math.log(HUMP):
        return []
    places = {round(share * (nonzero.index(top) + 1)) for share in (1, 1.5, 2)}
    return [nonzero[k] for k in sorted(places) if k + FEWEST_NONZERO <= len(nonzero)]


def _turn(angle: float) -> float:
    return math.remainder(angle, 2 * math.pi)


def _merged(found: list[FittedSingularity], more: list[FittedSingularity]) -> list[FittedSingularity]:
    """With those of `more` that lie farther out than any of `found`."""
    reach = max(abs(each.exponent.value).mid() for each in found)
    return ordered(found + [each for each in more if abs(each.exponent.value) > 1.05 * reach + each.exponent.error])
