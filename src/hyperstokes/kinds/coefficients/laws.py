"""What the singularities say of the series: the law of its late terms, and the smoothing across a Stokes line."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from flint import acb, arb

from hyperstokes.kinds.coefficients.analysis import Analysis
from hyperstokes.kinds.coefficients.singularities import EQUALLY_NEAR, FittedSingularity, Measured
from hyperstokes.numerics.balls import pi_i, total, widen
from hyperstokes.numerics.surface import Point
from hyperstokes.special.laws.smoothing import Exponential


def nearest_of(found: Sequence[FittedSingularity]) -> list[FittedSingularity]:
    """Those with a multiplier that are as near as any."""
    radius = (1 + EQUALLY_NEAR) * abs(found[0].exponent.value) if found else 0
    return [each for each in found if abs(each.exponent.value) < radius and each.multiplier.error.is_finite()]


def late_term(found: FittedSingularity, r: int, corrections: int = 0) -> acb:
    """Its part of T_r by (2.5), with so many terms after the first. The ball covers the errors of lambda, mu and K."""

    def law(number: Callable[[Measured], acb]) -> acb:
        exponent, power, multiplier = map(number, found[:3])
        log_inverse = pi_i() - found.exponent.value.log() - (exponent / found.exponent.value).log()
        parts = (
            number(coefficient) * ((power + r - s).lgamma() + (power + r - s) * log_inverse).exp()
            for s, coefficient in enumerate(found.adjacent[: corrections + 1])
        )
        return multiplier / (2 * pi_i()) * total(parts)

    # The middle of a wide ball is not the law as it was fitted.
    fitted = law(lambda each: each.value).mid()
    return widen(fitted, abs(law(lambda each: widen(*each)) - fitted).upper())


def usable_corrections(found: Sequence[FittedSingularity], most: int) -> int:
    """How many terms after the first are known, in each adjacent series, to a tenth of their natural size."""

    def is_known(each: FittedSingularity, s: int) -> bool:
        if s >= len(each.adjacent):
            return False
        return bool(each.adjacent[s].error < abs(each.adjacent[s].value).max(abs(each.exponent.value) ** -s / 100) / 10)

    count = next((s - 1 for s in range(1, most + 1) if not all(is_known(each, s) for each in found)), most)
    shown = (s for s in range(1, count + 1) for each in found if abs(each.adjacent[s].value) > each.adjacent[s].error)
    return max(shown, default=0)  # a pole has none


class MeasuredCrossing:
    """The remainder of the optimally truncated series, over the exponential that its nearest Stokes line switches on.

    `sums` may aim at fewer digits than `analysis`.
    """

    def __init__(self, analysis: Analysis, sums: Analysis, modulus: arb) -> None:
        self.sums, self.modulus = sums, modulus
        nearest = nearest_of(analysis.singularities)
        self.found = max(nearest, key=lambda each: (round(float(each.power.value.real), 3), each is nearest[0]))
        exponent = self.found.exponent.value
        self.together = [each for each in nearest if abs(each.exponent.value - exponent) <= 2 * each.exponent.error]
        self.others = len(nearest) - len(self.together)
        power, self.angle = self.found.power.value, arb.pi() - exponent.arg()
        self.kept = min(max(0, round(float(abs(exponent) * modulus + 0.5 - power.real))), analysis.terms.end)
        self.law = Exponential(self.kept + power - 1, Point.principal(exponent))

    def __call__(self, theta: float) -> tuple[acb, acb, acb]:
        """At arg(lambda z) = pi + theta: the Borel sum, the measured multiplier, and half the erfc of (3.6)."""
        z, terms = Point.polar(self.modulus, self.angle + theta), self.sums.terms
        whole = self.sums.borel_sum(z.value.mid(), 1 if theta <= 0 else -1)
        kept = range(terms.first, self.kept)
        head = total(value * z.value**-r for r, value in zip(kept, terms.values(kept), strict=True))
        rounding = sum((terms.term(r).error / self.modulus**r for r in kept), arb(0))
        switched = total(_exponential(each, z) for each in self.together)
        share = widen(whole.value - head, whole.error + rounding) / switched
        # Past the line the Borel sum has jumped by one whole exponential, which the continued function keeps.
        return widen(*whole), share + 1 if theta > 0 else share, self.law.erfc(z) / 2


def _exponential(found: FittedSingularity, z: Point) -> acb:
    """K exp(lambda z) z^mu times the adjacent series, as far as its terms are known and still fall."""
    exponent, power, multiplier = (widen(*each) for each in found[:3])
    terms = [
        Measured(value * z.value**-s, error * abs(z.value) ** -s) for s, (value, error) in enumerate(found.adjacent)
    ]
    sizes = [(abs(value) + error).mid() for value, error in terms]
    # A single small term may be an accident, so the first two that are left out give the error.
    tails = [2 * sum(sizes[count : count + 2], arb(0)) for count in range(1, len(terms))] or [
        1 / abs(exponent * z.value)
    ]
    count = min(range(len(tails)), key=lambda k: tails[k].mid()) + 1
    series = widen(total(widen(*term) for term in terms[:count]), tails[count - 1])
    return multiplier * (exponent * z.value + power * z.log).exp() * series
