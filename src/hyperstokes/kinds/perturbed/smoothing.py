"""The smoothing of a Stokes line along a path in x, measured from the solution's own remainder.

On the line the series has two Borel sums, u from the side where the path starts and v from the other. Both solve the
equation, so Taylor steps continue them along the path, and u - v is the exponential that is switched on, with its whole
prefactor. With T the optimally truncated series, the multiplier (u - T) / (u - v) rises from 0 to 1.

The steps start from the sums of the derivatives' series. Their errors excite every other solution, so each error is
carried along the path by a run of its own, with shorter series, which shows the error of the steps as well.
"""

from __future__ import annotations

import cmath
import logging
import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.coefficients.analysis import LEAST_GOAL_BITS, TILT, Analysis
from hyperstokes.kinds.coefficients.singularities import EQUALLY_NEAR, Measured
from hyperstokes.kinds.coefficients.terms import terms_of
from hyperstokes.kinds.perturbed.lines import SAME
from hyperstokes.kinds.perturbed.local import BITS_A_TERM, term_counts
from hyperstokes.kinds.perturbed.passages import Passage, Route
from hyperstokes.kinds.perturbed.roots import Sheet
from hyperstokes.kinds.perturbed.series import coefficients
from hyperstokes.kinds.perturbed.stepping import EquationStepper, jet_length
from hyperstokes.numerics.balls import LN2, log_size, total, widen
from hyperstokes.numerics.surface import Point
from hyperstokes.special.laws.smoothing import Exponential

log = logging.getLogger(__name__)

LEAST_ORDER, MOST_ORDER = 3, 60  # of |chi z| on the line
MOST_KEPT = 150  # terms of the truncated series
NEGLIGIBLE = 3  # an exponential is so beside one that is e^3 times as large
HIDDEN = 0.5  # of the exponential: a larger first term left out would pass for the multiplier
EQUALLY_NEAR_ONES = 4  # so many singularities may add to that term as much as the line's own does
WANTED_ERROR = 1e-8  # of the sums on the line, over their difference
UNSEEN = 1e-4  # with a larger error anywhere, the sums are taken again from more terms
MOST_TRIES = 4  # of the counts of terms
VAGUE = 0.02  # a multiplier with a larger error is not measured
CHI_ERROR = 1e-6  # relative, of a singulant that was followed in doubles
ERRORS = 3  # a singularity of the late terms within so many errors of chi is taken for it
SPARE_BITS = 16  # of a step beyond the sums' digits, and of a finite difference beyond the terms'

IS_HIDDEN = "the exponential is smaller than the error of the optimal truncation"
IS_SWAMPED = "a growing solution has swamped the digits of the sums"
HAS_RIVAL = "another exponential, which is not much smaller, is switched on too"


class Measurement(NamedTuple):
    kept: int  # terms of T
    left_out: float  # the larger of the next two terms, over the exponential
    borel_sum: acb  # u
    exact: acb  # the multiplier
    approx: acb  # half the erfc of (3.6)


class Switching:
    """Across one of the `passages`, at the z of this modulus and argument. The working precision is its own.

    `measured` is by the index of the path's points, as far each way as the multiplier has a meaning, and `ends` says
    why it stops, by the first index that is left out. Raises RefusalError, with the cause, if it has none on the line.
    """

    def __init__(self, route: Route, passage: Passage, passages: Sequence[Passage], modulus: arb, angle: arb) -> None:
        self.route, self.passage, self.equation = route, passage, route.equation
        self._others = [each for each in passages if each is not passage and each.is_active is not False]
        order = abs(passage.chi) * float(modulus)
        beside = (
            each
            for each in self._others
            if each.is_active and abs(each.sheet.x - passage.sheet.x) < SAME * route.window.radius
        )
        if any(abs(each.chi) * float(modulus) < order - NEGLIGIBLE for each in beside):
            raise RefusalError(IS_HIDDEN)
        if not LEAST_ORDER <= order <= MOST_ORDER:
            fault, size = (
                (f"under {LEAST_ORDER}", "larger") if order < LEAST_ORDER else (f"over {MOST_ORDER}", "smaller")
            )
            raise RefusalError(f"abs(chi z) is {fault}; write a {size} `abs_z`")
        self._goal_bits = LEAST_GOAL_BITS + int(order / LN2)
        self.measured: dict[int, Measurement] = {}
        self.ends: dict[int, str] = {}
        with ctx.workprec(2 * self._goal_bits):
            self.z = Point.polar(modulus, angle).value.mid()
            if self._has_near_singularity(passage.sheet, passage.place):
                raise RefusalError(HAS_RIVAL)
            first = math.ceil(passage.place)
            for sums in self._on_the_line(order):
                self.power, self.before, self.after = sums
                self.measured, self.ends = {}, {}
                for indices in (range(first - 1, -1, -1), range(first, len(route.path))):
                    self._follow(indices)
                if IS_SWAMPED not in self.ends.values() and all(
                    each.exact.rad() < UNSEEN for each in self.measured.values()
                ):
                    break
        if not self.measured:
            raise RefusalError(f"at the points beside it, {next(iter(self.ends.values()))}; take more `points`")

    # On the line

    def _on_the_line(self, order: float) -> Iterator[tuple[Measured, list[Measured], list[Measured]]]:
        """The power of (2.5), and the first Taylor coefficients of u and v, from more and more terms."""
        side, counts = 1 if self.passage.is_rising else -1, term_counts(self.equation)[:MOST_TRIES]
        has_sums = False
        for count in [count for count in counts if count > 2 * order] or counts[-1:]:
            first, *others = self._taylor_terms(count)
            analysis = Analysis(terms_of(first), self._goal_bits)
            if (power := self._power(analysis)) is None:
                continue
            before, after = ([self._sum(analysis, way)] for way in (side, -side))
            error = (before[0].error + after[0].error) / abs(before[0].value - after[0].value)
            log.debug("%d terms give the jump across the line to %s", count, error.str(2, radius=False))
            if error < WANTED_ERROR or (count == counts[-1] and error < VAGUE):
                for analysis in (Analysis(terms_of(terms), self._goal_bits) for terms in others):
                    before.append(self._sum(analysis, side))
                    after.append(self._sum(analysis, -side))
                has_sums = True
                yield power, before, after
        if has_sums:
            return
        if power is None:
            raise RefusalError(f"{count} terms do not show the power of its exponential, which the erfc needs")
        raise RefusalError(f"{count} terms do not give the sums to the exponential's size; write a smaller `abs_z`")

    def _taylor_terms(self, count: int) -> list[list[acb]]:
        """For each k, the series of the k-th Taylor coefficient in x, by Cauchy's formula on a tiny circle.

        There is one more than the steps need, with which the second opinion holds the sums to the equation.
        """
        sheet, length = self.passage.sheet, jet_length(self.equation) + 1
        bits, scale = self._goal_bits + BITS_A_TERM * count, arb(self.route.window.step(sheet))
        halvings = bits // length + SPARE_BITS
        radius, fine = scale * arb(2) ** -halvings, bits + halvings * length

        def node(n: int) -> acb:
            return sheet.x + radius * acb(arb(2 * n) / length).exp_pi_i()

        leading = self.route.leading(sheet)
        around = [coefficients(self.equation, partial(node, n), leading, count, fine) for n in range(length)]
        with ctx.workprec(fine):
            means = [acb.dft(list(values)) for values in zip(*around, strict=True)]
            return [
                [widen(own[k] / radius**k, abs(own[0]) / scale**k / 2**bits) / length for own in means]
                for k in range(length)
            ]

    def _power(self, analysis: Analysis) -> Measured | None:
        chi, own = self.passage.chi, []
        for exponent, power, *_ in analysis.singularities:
            if abs(exponent.value + chi) < ERRORS * exponent.error + SAME * abs(chi):
                own += [power] if power.error < VAGUE else []
            elif (abs(chi) - abs(exponent.value) - exponent.error) * abs(self.z) > NEGLIGIBLE:
                raise RefusalError(IS_HIDDEN)
        return max(own, key=lambda power: float(power.value.real), default=None)

    def _sum(self, analysis: Analysis, side: int) -> Measured:
        """Along a ray on that side of the singulant."""
        ray = cmath.phase(self.passage.chi)
        own = (cut.angle for cut in analysis.cuts if abs(math.remainder(cut.angle - ray, math.tau)) < cut.margin + SAME)
        return analysis.beside(self.z, next(own, ray), side)

    # Along the path

    def _has_near_singularity(self, sheet: Sheet, place: float) -> bool:
        """An exponential is in u - T once its line is crossed, and in u - v if its singulant is between their rays."""
        passage, z = self.passage, complex(self.z)
        low, high = sorted((place, passage.place))
        for other in self._others:
            ratio = other.singulant(passage.sheet) / passage.chi
            is_own = other.singulant.j == passage.singulant.j and abs(ratio - 1) < SAME
            is_between_rays = abs(cmath.phase(ratio)) < TILT and abs(ratio) > 1 - EQUALLY_NEAR and not is_own
            is_large = ((other.singulant(sheet) - passage.singulant(sheet)) * z).real < NEGLIGIBLE
            if is_large and (is_between_rays or low <= other.place <= high):
                return True
        return False

    def _solutions(self, indices: range) -> Iterator[tuple[acb, acb]]:
        """u and v at these points."""
        corners = [self.passage.sheet.x, *(self.route.path[n] for n in indices)]
        before, after = ([each.value.mid() for each in sums] for sums in (self.before, self.after))
        errors = [one.error.max(other.error).mid() for one, other in zip(self.before, self.after, strict=True)]
        bits = min(int((log_size(before[0]) - log_size(acb(errors[0]))) / LN2), self._goal_bits) + SPARE_BITS
        fine, rough = (EquationStepper(self.equation, self.z, bits + more) for more in (SPARE_BITS, 0))
        runs = [fine.continued(before, corners), fine.continued(after, corners)]
        for k in range(jet_length(self.equation)):
            runs.append(rough.continued([*before[:k], before[k] + errors[k], *before[k + 1 :]], corners))
        for u, v, *moved in zip(*runs, strict=True):
            error = 2 * sum((abs(each - u) for each in moved), arb(0))  # twice, since v is not quite as u
            yield widen(u, error), widen(v, error)

    def _follow(self, indices: range) -> None:
        solutions = self._solutions(indices)
        for n in indices:
            try:
                self.measured[n] = self._measured(n, solutions)
            except RefusalError as refusal:
                self.ends[n] = str(refusal)
                return

    def _measured(self, index: int, solutions: Iterator[tuple[acb, acb]]) -> Measurement:
        sheet, z = self.route.sheets[index], self.z
        exponent = self.passage.singulant(sheet) * complex(z)
        kept = max(0, math.floor(abs(exponent) * (1 + CHI_ERROR) + 1 - float(self.power.value.real)))
        if exponent.real < LEAST_ORDER / 2 or not kept + self.power.value.real > 1:
            raise RefusalError("the exponential is no longer small")
        if kept > MOST_KEPT:
            raise RefusalError(f"the optimal truncation has over {MOST_KEPT} terms")
        if self._has_near_singularity(sheet, index):
            raise RefusalError(HAS_RIVAL)
        u, v = next(solutions)
        series = coefficients(self.equation, partial(acb, sheet.x), self.route.leading(sheet), kept + 2, ctx.prec // 2)
        terms = [term / z**r for r, term in enumerate(series)]
        exact = (u - total(terms[:kept])) / (u - v)
        if not exact.rad() < VAGUE:
            raise RefusalError(IS_SWAMPED)
        if (left_out := max(float(abs(term / (u - v))) for term in terms[kept:])) > HIDDEN:
            raise RefusalError(IS_HIDDEN)
        # By (2.5) and Stirling's formula, this is what the line's own singularity gives that term.
        own = math.exp(exponent.real - abs(exponent)) / math.sqrt(math.tau * abs(exponent))
        if left_out > EQUALLY_NEAR_ONES * own + VAGUE:
            raise RefusalError("the remainder is that of a nearer singularity")
        # (3.6) depends on lambda z alone, whose argument is pi on the line.
        product = widen(acb(exponent), arb(CHI_ERROR * abs(exponent))).log() + acb(0, arb.pi())
        law = Exponential(kept + widen(*self.power) - 1, Point.principal(acb(1))).erfc(Point.from_log(product)) / 2
        return Measurement(kept, left_out, u, exact, law if self.passage.is_rising else 1 - law)
