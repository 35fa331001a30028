"""The integral along a path: its contributions at a given z, and their sum."""

from __future__ import annotations

import cmath
import logging
import math
from collections.abc import Hashable, Mapping
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.describing import rough_text
from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.kinds.integral.clusters import Cluster, clusters_of, joined, unseen_at
from hyperstokes.kinds.integral.critical import CriticalPoints
from hyperstokes.kinds.integral.deformation import Deformation, Weights, over_all_sheets, require_convergence
from hyperstokes.kinds.integral.descents import MOST_KEPT, Bearing, Descents
from hyperstokes.kinds.integral.direct import SMALL, along_path, check_weights
from hyperstokes.kinds.integral.doubles import within_doubles
from hyperstokes.kinds.integral.landscape import Key, Lift, Weight, added, is_same, rounded_weight, settled
from hyperstokes.kinds.integral.layout import LaidPath
from hyperstokes.kinds.integral.local_series import OnAPole, parts_of
from hyperstokes.numerics.balls import LN2, log_size, total, widen
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.work import spend
from hyperstokes.resurgence.solver import EXACT, Solver

logger = logging.getLogger(__name__)

UNSEEN = 8  # the log of how many contributions are allowed for beyond an unfinished path of ascent
MOST_REPEATS = 1000  # sheets on which `contributions` looks at a repeated lift
VISIBLE = math.log(100)  # a term further below the largest of its mark does not show in a picture
MOST_CANCELLED_BITS = 500  # beyond what the size of z explains; a sum that cancels further is not pursued
TINY = 1e-6  # |z| times the range of f, under which the paths of descent are far longer than the path itself
DOUBLE_BITS = 53  # what a table needs
ON_THE_LINE_BITS = 190  # arg_z has 60 digits, so this near to a Stokes line or a valley's edge it is on it


class Summed(NamedTuple):
    value: acb
    weights: Weights
    integrals: dict[int, list[acb]]  # of each mark's parts, without the exponential
    parts: dict[int, acb]  # each mark's share of the value, from all its sheets


class WholeIntegral:
    """It belongs to its family's precision, and keeps the deformations that it has checked."""

    def __init__(self, family: CriticalPoints, layout: LaidPath, is_continued: bool = False) -> None:
        """If `is_continued`, an integral that diverges at a logarithm stands for its analytic continuation."""
        self.family, self.layout, self.landscape, self.is_continued = family, layout, layout.landscape, is_continued
        self.descents = family.descents[0]
        if self.landscape is not family.landscape:  # it has clusters
            parts = {n: own for n, mark in enumerate(self.landscape.marks) if (own := parts_of(self.landscape, mark))}
            self.descents = Descents(self.landscape, parts)
        self._known: dict[Hashable, Deformation] = {}
        self._joined: dict[Hashable, WholeIntegral] = {}

    @cached_property
    def _clusters(self) -> list[Cluster]:
        return clusters_of(self.landscape)

    def as_seen_at(self, z: Point) -> WholeIntegral:
        """The same integral, in which points that this z does not tell apart are one. It has no `contributions`."""
        if not (clusters := unseen_at(self._clusters, float(abs(z.value)))):
            return self
        if (key := tuple(cluster.members for cluster in clusters)) not in self._joined:
            logger.debug("the marks %s are taken as clusters", key)
            with ctx.workprec(self.landscape.precision):
                self._joined[key] = WholeIntegral(self.family, joined(self.layout, clusters))
        return self._joined[key]

    def bearing(self, z: Point, slack: arb) -> Bearing:
        """Within `slack` of a Stokes line, z is on it, and that is taken from smaller arg z."""
        with ctx.workprec(self.family.precision):
            return self.descents.bearing(z.log.imag - slack)

    @within_doubles()
    def deformation(self, z: Point, slack: arb, is_checked: bool = True) -> Deformation:
        if not self.is_continued:
            self.require_convergence(z, slack)
        bearing = self.bearing(z, slack)
        if (found := self._known.get(bearing.key)) is None:
            found = Deformation(self.layout, self.descents.parts, bearing.angle)
            if not is_checked:
                return found
            check_weights(found, self.descents, bearing)
            if len(self._known) >= MOST_KEPT:
                del self._known[next(iter(self._known))]
            self._known[bearing.key] = found
        return found

    def require_convergence(self, z: Point, slack: arb) -> None:
        require_convergence(self.layout, z.value, slack)

    def converges(self, z: Point, slack: arb) -> bool:
        try:
            self.require_convergence(z, slack)
        except RefusalError:
            return False
        return True

    def value(self, z: Point, slack: arb, has_cancelled: bool) -> acb:
        """At a small |z| the contributions may cancel, or lie on many sheets, and then the path itself is quicker."""
        deformation = self.deformation(z, slack)
        is_hard = has_cancelled or deformation.weights().depth < math.inf
        if float(abs(z.value)) * deformation.spread < (SMALL if is_hard else TINY):
            logger.debug("quadrature along the path itself, at %d bits", ctx.prec)
            return along_path(deformation, z.value, ctx.prec)
        return self.summed(z, slack).value

    def vanishes_identically(self, z: Point, slack: arb) -> bool:
        """Whether it cancels also at that |z| on the same ray at which nothing is exponentially large or small."""
        deformation = self.deformation(z, slack)
        moderate = acb(cmath.rect(SMALL / deformation.spread, deformation.angle))
        return bool(along_path(deformation, moderate, MOST_CANCELLED_BITS).contains(0))

    def explained_bits(self, z: Point, slack: arb) -> float:
        """How many may cancel only because |z| is small or large.

        At a small z the parts and their sum go like powers of z, which the orders of f' and g bound. At a large z the
        larger contributions may cancel, and leave the smallest.
        """
        deformation = self.deformation(z, slack)
        smallness = max(0, -math.log(float(abs(z.value)) * deformation.spread))
        weights = self.landscape.merged(deformation.weights().once, z.value)
        levels = [float((-z.value * self.landscape.height_of(lift)).real) for lift in weights]
        if deformation.weights().depth < math.inf:  # a mark far below the path may not have been found yet
            levels += [
                self._highest(deformation, z),
                *(float((-z.value * m.height).real) for m in self.landscape.marks),
            ]
        return (2 * self.family.depth * smallness + max(levels, default=0) - min(levels, default=0)) / LN2

    @within_doubles()
    def summed(self, z: Point, slack: arb, is_each_wanted: bool = False) -> Summed:
        """To about the working precision, less what cancels. If each part is wanted, that holds for the least too."""
        deformation, bearing, bits = self.deformation(z, slack), self.bearing(z, slack), ctx.prec
        modulus, depth = float(abs(z.value)), 0.0
        while True:
            try:
                weights = deformation.weights(depth)
            except BaseException:
                self._known.pop(bearing.key, None)  # an interrupt can leave a path half extended
                raise
            with ctx.workprec(32 * (bits // 32 + 2)):  # in steps, so that nearby precisions share their nodes
                summed = self._sum(weights, z.value, bearing, bits)
            logger.debug("summed the contributions of %d marks at %d bits", len(summed.parts), bits)
            if weights.depth == math.inf:
                return summed
            if any(not exponent.imag.is_zero() for exponent in self.landscape.integrand.exponents.values()):
                raise AccuracyError(
                    f"at z = {rough_text(z.value)} contributions lie on endless sheets of f, and a power in g whose "
                    "exponent is not real may grow from each to the next; move arg z, or put that power into f"
                )
            # A contribution that is not yet found lies under the path's highest point by more than the depth followed.
            sizes = (log_size(own.amplitude * z.power(own.power)) for own in chain(*self.family.leading.values()))
            top = self._highest(deformation, z) + max(sizes) + UNSEEN
            wanted = [summed.value, *(summed.parts.values() if is_each_wanted else ())]
            sought = min((log_size(value) for value in wanted if not value.is_zero()), default=top)
            if (needed := (top - sought + bits * LN2) / modulus) <= weights.depth:
                unseen = arb(top - modulus * weights.depth).exp()
                parts = {mark: widen(part, unseen) for mark, part in summed.parts.items()}
                return summed._replace(value=widen(summed.value, unseen), parts=parts)
            depth = needed

    def _highest(self, deformation: Deformation, z: Point) -> float:
        """The largest log |exp(-z f)| at a corner of the path."""
        spend(3 * len(deformation.heights), "following the path")
        return max(float((-z.value * height).real) for height in deformation.heights)

    def _sum(self, weights: Weights, z: acb, bearing: Bearing, bits: int) -> Summed:
        groups = [(acb(1), weights.once)]
        groups += [(over_all_sheets(self.landscape, turns, z), loop) for turns, loop in weights.repeated]
        factors: dict[tuple[int, int], acb] = {}
        for factor, group in groups:
            spend(40 * len(group), "the sum of the contributions")
            for lift, weight in self.landscape.merged(group, z).items():
                term = weight * factor * (-z * self.landscape.height_of(lift)).exp()
                factors[lift.mark, lift.part] = factors.get((lift.mark, lift.part), acb(0)) + term
        integrals = {mark: self.descents.integrals(mark, z, bearing, bits) for mark in {mark for mark, _ in factors}}
        parts = dict.fromkeys(integrals, acb(0))
        for (mark, part), factor in factors.items():
            parts[mark] += factor * integrals[mark][part]
        return Summed(total(parts.values()), weights, integrals, parts)

    def weight_of(self, mark: int, weights: Weights) -> complex:
        """The sum for all its series and sheets, but those that repeat without end. It is an int if it is whole."""
        with ctx.workprec(self.landscape.precision):
            return rounded_weight(settled(sum(weight for lift, weight in weights.once.items() if lift.mark == mark)))

    def jumped(self, before: Weights, after: Weights, z: acb) -> set[int]:
        """The marks whose share of the value changes visibly, at this z, from one set of weights to the other."""
        old, new = (
            {
                (turns, lift): weight
                for turns, group in [((), own.once), *own.repeated]
                for lift, weight in group.items()
            }
            for own in (before, after)
        )
        levels = {lift: float((-z * self.landscape.height_of(lift)).real) for _, lift in (*old, *new)}
        changed = {lift for _, lift in differences(old, new)}
        return {
            lift.mark
            for lift in changed
            if all(level < levels[lift] + VISIBLE for other, level in levels.items() if other.mark == lift.mark)
        }

    @within_doubles()
    def contributions(self, z: Point, slack: arb) -> dict[int, Weight]:
        """By the series' numbers. Those on sheets that are not listed must be below the working precision."""
        numbers, weights = self.family.numbers, self.deformation(z, slack).weights()
        if weights.depth == math.inf and not weights.repeated and all(lift in numbers for lift in weights.once):
            return {numbers[lift]: weights.once[lift] for lift in sorted(weights.once, key=numbers.__getitem__)}
        summed = self.summed(z, slack)
        least = log_size(summed.value) - ctx.prec * LN2

        # Below this, a path of ascent that was cut short may have left a crossing without its partner.
        lowest = self._highest(self.deformation(z, slack), z) - float(abs(z.value)) * summed.weights.depth

        def level(lift: Lift) -> float:
            return float((-z.value * self.landscape.height_of(lift)).real)

        def matters(lift: Lift) -> bool:
            own = summed.integrals.get(lift.mark)  # there is none if its lifts cancel exactly
            return own is not None and level(lift) + log_size(own[lift.part]) > least

        counts = dict(summed.weights.once)
        for turns, loop in summed.weights.repeated:
            for lift, weight in loop.items():
                for times in range(MOST_REPEATS):
                    spend(30, "the sum of the contributions")
                    further = self.landscape.lift(lift.mark, added(lift.turns, turns, times), lift.part)
                    if further not in numbers and not matters(further):
                        break
                    self.landscape.add(counts, further, weight, self.landscape.phase(tuple(times * n for n in turns)))
        if any(lift not in numbers and matters(lift) for lift in counts):
            raise RefusalError(
                f"at z = {rough_text(z.value)} the contributions reach beyond the sheets that are listed, and may be "
                "infinitely many; `value` sums them all. Take a larger |z|, another arg z or fewer digits"
            )
        kept = sorted((lift for lift in counts if lift in numbers), key=numbers.__getitem__)
        return {numbers[lift]: counts[lift] for lift in kept if level(lift) > lowest + 1 or matters(lift)}


def differences(old: Mapping[Key, Weight], new: Mapping[Key, Weight]) -> set[Key]:
    return {key for key in (*old, *new) if not is_same(old.get(key, 0), new.get(key, 0))}


class PathFamily(CriticalPoints):
    def __init__(self, layout: LaidPath) -> None:
        super().__init__(layout.landscape, layout)
        self.whole = WholeIntegral(self, layout)
        if self.landscape.crowded:  # there must be values at least
            joined(layout, unseen_at(clusters_of(self.landscape), 0)).landscape.require_resolved(RefusalError)

    def contributing(self, z: Point) -> set[int]:
        return set(self.whole.contributions(z, EXACT))


def whole_of(solver: Solver) -> WholeIntegral:
    """At the present precision."""
    family = solver.family
    assert isinstance(family, PathFamily)
    return family.whole


def point_at(modulus: arb | None, angle: arb) -> tuple[Point, arb]:
    """A block's z, and how far rounding may have moved its argument."""
    assert modulus is not None, "auto has been settled"
    with ctx.workprec(2 * max(ctx.prec, ON_THE_LINE_BITS)):
        return Point.polar(modulus, angle), arb(2) ** -ON_THE_LINE_BITS


@within_doubles()
def value_at(solver: Solver, z: Point, slack: arb, wanted_bits: int = DOUBLE_BITS) -> acb:
    """The integral. The caller raises the precision if too much has cancelled."""
    extra_bits = ctx.prec - wanted_bits
    has_cancelled = extra_bits > DOUBLE_BITS  # no guard is so large
    try:
        value, whole = _value(solver, z, slack, has_cancelled), whole_of(solver).as_seen_at(z)
        may_be_zero = value.contains(0) and not value.is_zero() and extra_bits > MOST_CANCELLED_BITS
        vanishes = may_be_zero and whole.vanishes_identically(z, slack)
    except AccuracyError as error:
        if not has_cancelled:
            raise
        raise AccuracyError(
            f"at z = {rough_text(z.value)} the contributions cancel so far that over {ctx.prec} bits are needed, which "
            "would take too long; take a |z| nearer to 1, or a path on which the integrand is smaller"
        ) from error
    if may_be_zero:
        bound = abs(value).upper().str(1, radius=False)
        if vanishes:
            raise AccuracyError(
                f"the contributions cancel to under {bound}, and they cancel at another z too; the integral may be "
                "exactly 0, as by a symmetry"
            )
        if extra_bits > MOST_CANCELLED_BITS + whole.explained_bits(z, slack):
            raise AccuracyError(
                f"the contributions cancel to under {bound}; the integral may be exactly 0 at this z, though it is not "
                "at every z"
            )
    return value


def _value(solver: Solver, z: Point, slack: arb, has_cancelled: bool) -> acb:
    """Where single contributions have a pole in z, their sum is taken from just beside it, on both sides."""
    try:
        return whole_of(solver).as_seen_at(z).value(z, slack, has_cancelled)
    except OnAPole:
        shift = arb(2) ** -ctx.prec
    with ctx.workprec(2 * ctx.prec + 32):
        beside = (Point(z.value * (1 + step), z.log + (1 + step).log()) for step in (shift, -shift))
        above, below = (whole_of(solver).as_seen_at(z).value(point, slack, has_cancelled) for point in beside)
        return widen((above + below) / 2, abs(above - below))
