"""One series at one goal of accuracy: its singularities and its sums, each found when it is first asked for.

`Analysis(terms_of(values, errors=errors))` is the way in, for terms that were computed as well as for those read.
"""

from __future__ import annotations

import cmath
import logging
import math
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb, ctx
from numpy.linalg import LinAlgError

from hyperstokes.kinds.coefficients.approximants import DifferentialApproximants
from hyperstokes.kinds.coefficients.borel_terms import BorelTerms
from hyperstokes.kinds.coefficients.refusals import CONVERGENT, FEWEST_NONZERO, check_count, check_growth
from hyperstokes.kinds.coefficients.singularities import (
    EQUALLY_NEAR,
    FittedSingularity,
    Measured,
    dominant,
    exponents,
    ordered,
    singularities,
)
from hyperstokes.kinds.coefficients.summation import MOST_SUMMED, Continuation, summed
from hyperstokes.kinds.coefficients.terms import IRREGULAR_START, GivenTerms

LEAST_GOAL_BITS = 140
# The singularities.
LOCATED = 0.01  # a dominant singularity known to this proves growth like r!, and will do for a cut
SHORTER_LISTS = (100, 40)  # terms; in later ones a farther singularity may lie below the working precision
RESOLUTION = 4  # a pair a relative gap g apart moves the fits by about (g / this)^2 at least
COARSE = 1e-4  # a relative gap that is worth a warning, if it might go unseen
# The cuts, and the paths between them.
STAGES_FOR_CUTS = 5  # of the approximants; a cut need not start exactly at its singularity
MOST_CUTS = 6
STEADY_RATIO = 1.3  # ratios of terms that stay within this factor are not on their way to a change of sign
TILT = 0.25  # radians between a path and the cuts beside it
ON_THE_LINE = 1e-14  # radians, since z may be a float
NEAR_THE_LINE = 3  # errors of an exponent, within which the sum's error includes the jump
WIDEST_MARGIN = 0.3  # radians, for that
# The continuations.
MOST_LEADING_ZEROS = 2  # more make the transform a high power of t, which no approximant follows far enough
EARLY_PEAK = 100  # early terms of the transform so much higher than the late ones show that it grows like a power
POOR_SUM = 1e-3  # a relative error that is worth the time of summing predicted terms
# The smoothing.
TYPICAL_ORDER = 15  # abs(lambda z)
SPARE_DIGITS = 3  # of the terms, for the remainder

log = logging.getLogger(__name__)


class RadialCut(NamedTuple):
    tip: acb
    angle: float
    angle_error: float
    margin: float  # so far to its side there may be a singularity that the terms do not tell from it
    is_dominant: bool


class Analysis:
    """Refuses, with what to do, terms that are too few or do not grow like r!.

    >>> from hyperstokes.kinds.coefficients.terms import terms_of
    >>> euler = Analysis(terms_of([(-1) ** r * math.factorial(r) for r in range(20)], errors=[1e-9] * 20))
    >>> round(float(euler.singularities[0].exponent.value.real), 6)
    1.0
    """

    def __init__(self, terms: GivenTerms, goal_bits: int = LEAST_GOAL_BITS) -> None:
        check_count(terms)
        self.terms, self.goal_bits = terms, goal_bits
        self.series = BorelTerms(terms)
        self.approximants = DifferentialApproximants(self.series, goal_bits)
        self._candidates, self._dominant = self.approximants.candidates(STAGES_FOR_CUTS), dominant(self.approximants)
        if not any(each.error < LOCATED for each in self._dominant):
            self._candidates, self._dominant = self.approximants.candidates(), dominant(self.approximants)
        # The growth of a few irregular terms is hard to judge, so there even a rough singularity outweighs it.
        is_plausible = self._dominant and abs(self.series.growth.rate - 1) < 1 - CONVERGENT
        if not is_plausible and not any(each.error < LOCATED for each in self._dominant):
            check_growth(self.series)

    @cached_property
    def singularities(self) -> list[FittedSingularity]:
        found, terms = singularities(self.approximants), self.terms
        if not found or self.approximants.exact is not None:
            return found
        with ctx.workprec(4 * self.goal_bits):
            if not found[0].exponent.error < abs(found[0].exponent.value) * 1e3 * self.approximants.floor:
                return found
            for count in SHORTER_LISTS:
                shorter = GivenTerms(terms.given[: self.series.start - terms.first + count], terms.first)
                if count < 0.7 * (terms.end - self.series.start) and len(shorter.nonzero) >= 2 * FEWEST_NONZERO:
                    log.debug("looking for farther singularities in the first %d terms", count)
                    found = _merged(found, singularities(DifferentialApproximants(BorelTerms(shorter), self.goal_bits)))
        return found

    @property
    def notes(self) -> list[str]:
        """Those that a run warns of."""
        return self.notes_down_to(COARSE)

    def notes_down_to(self, least_gap: float) -> list[str]:
        """What is undetermined, and whether a pair of singularities with a larger relative gap could pass for one."""
        if not (found := self.singularities):
            return [
                "No singularity stands out of these terms. More terms or digits may show one, if the series diverges."
            ]
        if not found[0].power.error.is_finite():
            return [
                "The late terms show no single power, and so no multiplier: there may be two singularities too close "
                "to tell apart, the terms may be too few, or they may have a factor such as exp(c sqrt(r))."
            ]
        if not found[0].multiplier.error.is_finite():
            return [
                "The multiplier is undetermined: the terms or their digits are too few, two singularities are too "
                "close to tell apart, or the late terms have a factor log r."
            ]
        exponent, error = found[0].exponent
        gap = RESOLUTION * (error * abs(exponent)).sqrt()
        if self.approximants.exact is None and gap > least_gap * abs(exponent):
            return [
                "The errors hold if each singularity is a single one. The nearest may be two, up to "
                f"{gap.str(1, radius=False)} apart: these terms would show such a pair as one."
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
        if not self._dominant:
            with ctx.workprec(2 * self.goal_bits):
                return self._cuts_by_sign()
        sharpest, found = min(self._dominant, key=lambda each: each.error), list[RadialCut]()
        with ctx.workprec(2 * self.goal_bits):
            for each in self._candidates:
                is_dominant = each.distance < sharpest.distance * (1 + EQUALLY_NEAR + 2 * each.error)
                for exponent in exponents(self.series, each.place, each.error + self.approximants.floor):
                    tip = -exponent.value
                    error = 0.0 if self.terms.is_real and tip.imag == 0 else each.error
                    cut = RadialCut(tip, float(tip.arg()), error, NEAR_THE_LINE * each.error, is_dominant)
                    if all(abs(_turn(cut.angle - old.angle)) > error + old.angle_error + 1e-12 for old in found):
                        found.append(cut)
        return found

    def _cuts_by_sign(self) -> list[RadialCut]:
        """Real terms that keep their sign, or alternate, are singular on that axis, by Pringsheim's theorem."""
        log.debug("no singularity is placed, so only the signs of the terms can give a cut")
        late = self.series.values()[len(self.series) // 3 :]
        if not self.terms.is_real or any(value == 0 for value in late):
            return []
        ratios = [(a / b).real.mid() for a, b in pairwise(late)]
        if not all(1 / STEADY_RATIO < ratio / ratios[-1] < STEADY_RATIO for ratio in ratios):
            return []
        tips = [-each.value for each in exponents(self.series, acb(ratios[-1]), self.approximants.floor)]
        return [RadialCut(tip, float(tip.arg()), angle_error=0.0, margin=0.0, is_dominant=True) for tip in tips]

    @cached_property
    def continuations(self) -> list[Continuation]:
        return self._continuations(self.series)

    @cached_property
    def _of_extended(self) -> list[Continuation]:
        """Of the series as a recurrence carries it on, if its exact terms obey one."""
        if self.approximants.exact is None or (longer := self.approximants.extended()) is self.series:
            return []
        return self._continuations(longer)

    def _continuations(self, series: BorelTerms) -> list[Continuation]:
        terms = series.terms
        nearest = [cut.tip for cut in self.cuts if cut.is_dominant]
        every = [cut.tip for cut in self.cuts[: max(MOST_CUTS, len(nearest))]]
        least = max(0, terms.nonzero[0] - MOST_LEADING_ZEROS)
        found, divided = [], []
        for tips in {len(tips): tips for tips in (every, nearest) if tips}.values():
            with suppress(ArithmeticError, LinAlgError):
                found.append(Continuation(terms, least, tips, self.radius, self.goal_bits))
        for shift in _past_the_peak(series, self.radius):
            with suppress(ArithmeticError, LinAlgError):
                divided.append(Continuation(terms, shift, every, self.radius, self.goal_bits, power=shift - least))
        shifts = sorted({least, least + 1, terms.nonzero[0]})
        return found + [Continuation(terms, shift, [], self.radius, self.goal_bits) for shift in shifts] + divided

    def borel_sum(self, z: acb, side: int | None) -> Measured:
        """On a Stokes line, side +1 is the limit from smaller arg z, -1 that from larger, and 0 their mean."""
        with ctx.workprec(2 * self.goal_bits):
            ray = -float(z.arg())
            line = next(
                (cut for cut in self.cuts if abs(_turn(ray - cut.angle)) <= cut.angle_error + ON_THE_LINE), None
            )
            if line is None:
                found = self._real_if_so(self.beside(z, ray, 0), z)
                for cut in self.cuts:
                    if abs(turn := _turn(ray - cut.angle)) < min(cut.margin, WIDEST_MARGIN):
                        across = self.beside(z, cut.angle, -1 if turn > 0 else 1)
                        found = found._replace(error=found.error + abs(across.value - found.value))
                return found
            is_sure = line.angle_error < ON_THE_LINE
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
        clearance = min(TILT, (high - low) / 2)
        tilt = min(max(0.0, low + clearance), high - clearance)
        with ctx.workprec(2 * self.goal_bits):
            is_own_ray = not tilt and not side
            direction = (abs(z) / z).mid() if is_own_ray else acb(cmath.exp(1j * (angle + tilt)))
            found = summed(self.continuations, z, direction, self.radius)
            is_poor = not found.error < POOR_SUM * abs(found.value)
            if is_poor and self._of_extended:
                log.debug("the sum is poor, so the terms that their recurrence predicts are summed too")
                longer = summed(self._of_extended, z, direction, self.radius)
                return longer if longer.error < found.error else found
            return found

    def _real_if_so(self, found: Measured, z: acb) -> Measured:
        """Unless the imaginary part is beyond the error, which shows a Stokes line that no cut marks."""
        if not (self.terms.is_real and z.imag == 0):
            return found
        return Measured(acb(found.value.real), found.error + abs(found.value.imag))


def _past_the_peak(series: BorelTerms, radius: arb) -> list[int]:
    """Indices from which to continue a transform whose early terms tower over the late ones.

    It then grows like t^a, where a lies between the index of the highest term and twice that.
    """
    nonzero, log_radius = series.terms.nonzero[:MOST_SUMMED], float(radius.log())
    heights = {r: size + r * log_radius for r, size in series.log_sizes.items() if r <= nonzero[-1]}
    heights = dict(list(heights.items())[IRREGULAR_START - 1 :])
    top = max(heights, key=heights.__getitem__)
    if heights[top] < max(list(heights.values())[-3:]) + math.log(EARLY_PEAK):
        return []
    places = {round(share * (nonzero.index(top) + 1)) for share in (1, 1.5, 2)}
    return [nonzero[k] for k in sorted(places) if k + FEWEST_NONZERO <= len(nonzero)]


def _turn(angle: float) -> float:
    return math.remainder(angle, 2 * math.pi)


def _merged(found: list[FittedSingularity], more: list[FittedSingularity]) -> list[FittedSingularity]:
    """With those of `more` that lie farther out than any of `found`."""
    farthest = max(abs(each.exponent.value).mid() for each in found)
    return ordered(found + [each for each in more if abs(each.exponent.value) > 1.05 * farthest + each.exponent.error])
