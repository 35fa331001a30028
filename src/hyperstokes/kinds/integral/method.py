"""Multipliers and Borel sums, from paths traced in the x-plane."""

import cmath
import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import lru_cache

from flint import acb, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.integral.critical import CriticalPoints
from hyperstokes.kinds.integral.deformation import arc
from hyperstokes.kinds.integral.doubles import arg, within_doubles
from hyperstokes.kinds.integral.landscape import Lift, Mark, Weight, turns_between
from hyperstokes.kinds.integral.layout import End, LaidPath, Strand, continued
from hyperstokes.kinds.integral.local_series import Part
from hyperstokes.kinds.integral.median import Median
from hyperstokes.kinds.integral.tracing import Trace
from hyperstokes.kinds.integral.whole import WholeIntegral
from hyperstokes.numerics.balls import total
from hyperstokes.numerics.surface import Point
from hyperstokes.resurgence.definition import Method, Sides

SPARE_BITS = 16  # of a quadrature, for rounding
LONGEST_SPIRAL = 3000  # corners
SHORTEST_ORBIT = 64  # corners, after which a path is first asked whether it has closed up
BESIDE = (0.15, 0.4, 0.65, 0.9)  # shares of the angle from one valley to the next, none of which is on the hill
CLOSED = 1e-15  # radians; a spiral with less pitch is an orbit
WIDEST_TURN = 1.1  # radians from the arg z of a path, within which exp(-z f) decays along it nearly half as fast
LEAST_DECAY = 4  # of |z| times a singulant; a path that circles a logarithm is then over in a few turns


class SteepestDescents(Method):
    def __init__(self, family: CriticalPoints, run: int) -> None:
        self.family, self.run = family, run

    @within_doubles()
    def multiplier(self, k: int, j: int) -> acb:
        family = self.family
        if family.adjacency.is_apart(k, j):
            return acb(0)
        count = family.connections.count(family.lifts[k], family.lifts[j], self.run)
        return count * family.amplitudes[j] / family.amplitudes[k] if count != 0 else acb(0)

    @within_doubles()
    def borel_sum(self, k: int, z: Point, slack: arb) -> acb:
        angle = self.family.plane.less(z.log.imag, slack)
        if self._decays_quickly(k, z):
            angle = self.family.descents[self.run].shared_angle(self.family.lifts[k].mark, angle)
        return self._on_paths_for(angle, k, z)

    def _decays_quickly(self, k: int, z: Point) -> bool:
        """Along the paths for a nearby arg z, on every sheet: a power in g may grow from each to the next."""
        is_real = all(exponent.imag.is_zero() for exponent in self.family.landscape.integrand.exponents.values())
        return is_real and float(abs(z.value)) * self.family.plane.clearance[k] > LEAST_DECAY

    def _on_paths_for(self, angle: arb, k: int, z: Point) -> acb:
        """The sum at arg z = angle, continued to z: its integral converges, and is analytic, within pi/2 of there."""
        family, descents, lift = self.family, self.family.descents[self.run], self.family.lifts[k]
        value = descents.integrals(lift.mark, z.value, descents.bearing(angle), ctx.prec - SPARE_BITS)[lift.part]
        return value / (family.amplitudes[k] * z.power(family.powers[k]))

    @within_doubles()
    def continued(self, k: int, z: Point, start: arb, slack: arb) -> acb:
        """The steepest descent path for arg z = start is a path like any other, once its ends have followed z."""
        family, lift, start = self.family, self.family.lifts[k], self.family.plane.less(start, slack)
        if abs(z.arg - float(start)) < WIDEST_TURN and self._decays_quickly(k, z):
            return self._on_paths_for(start, k, z)
        mark, parts = family.landscape.marks[lift.mark], family.leading[lift.mark]
        value = circle = parts[-1].circle(z.value)
        if not family.part(k).residue:
            value = acb(0)
            for valley, share in enumerate(_shares(mark, family.part(k))):
                whole = _continuation(family, lift.mark, valley, _Start(start.mid().man_exp(), start), z.arg)
                value += share * (whole.summed(z, arb(0)).value * (z.value * mark.height).exp() - circle / mark.order)
        return value / (family.amplitudes[k] * z.power(family.powers[k]))

    @within_doubles()
    def median(self, k: int, z: Point, start: arb, sides: Sides) -> acb:
        family, descents = self.family, self.family.descents[self.run]
        below, above = (family.plane.less(start, slack) for slack in sides)
        weights, is_continued = (
            Median(family, below, above, self.run).weights(family.lifts[k], z),
            z.arg != float(start),
        )
        if len(weights) == 1:
            return self.continued(k, z, start, sides.below) if is_continued else self.borel_sum(k, z, sides.below)
        if is_continued:
            raise RefusalError(
                "the median of an integral with sheets is not continued off its Stokes line; give z as a plain number, "
                "or take side +1 or -1"
            )
        marks, bearing = {lift.mark for lift in weights}, descents.bearing(above)
        integrals = {mark: descents.integrals(mark, z.value, bearing, ctx.prec - SPARE_BITS) for mark in marks}
        value = total(weight * integrals[lift.mark][lift.part] for lift, weight in weights.items())
        return value / (family.amplitudes[k] * z.power(family.powers[k]))


@dataclass(frozen=True)
class _Start:
    """An argument of z as a key, which a ball cannot be."""

    digits: Hashable
    angle: arb = field(compare=False)


def _shares(mark: Mark, part: Part) -> list[Weight]:
    """Of the paths of `turned_descent` in a series.

    R_l is R_0 and the paths over the hills before it. Once round a branch point multiplies R_0 by a phase, which gives
    R_0 itself; at any other mark the shares of R_0 cancel.
    """
    shares = [part.share(valley) for valley in range(mark.order)]
    if mark.kind == "endpoint":
        return shares
    onward = [sum(shares[hill + 1 :]) for hill in range(mark.order)]
    if mark.kind != "branch":
        return onward[:-1]
    return [share + sum(shares) / ((2 * mark.power).exp_pi_i() - 1) for share in onward]


@lru_cache(maxsize=8)
def _continuation(family: CriticalPoints, index: int, valley: int, start: _Start, stop: float) -> WholeIntegral:
    """Both runs, and a mark's series on all sheets, share it: it checks its own weights."""
    return WholeIntegral(family, turned_descent(family, index, valley, start.angle, stop), is_continued=True)


def turned_descent(family: CriticalPoints, index: int, valley: int, start: arb, stop: float) -> LaidPath:
    """A path for arg z = start, with each end carried round with its valley to arg z = stop.

    From an end point it goes into this valley; past any other mark, from this valley into the next.
    """
    landscape, mark, turn = family.landscape, family.landscape.marks[index], stop - float(start)
    first, second = (mark.way(math.tau * n - float(start)) for n in (valley, valley + 1))
    if mark.kind == "endpoint":
        strand, end = _to_its_end(Trace(landscape, mark, landscape.heading(start), first), -1, turn)
        strand.angles[0] = landscape.moved(strand.angles[1], strand.corners[1], mark.at)
        return LaidPath(
            landscape, strand, [End(1, mark.x, Lift(index, turns_between(strand.angles[0], mark.angles))), end]
        )
    inwards, entrance = _to_its_end(Trace(landscape, mark, landscape.heading(start), first), 1, turn)
    outwards, finish = _to_its_end(Trace(landscape, mark, landscape.heading(start), second), -1, turn)
    # The path must not go through the mark itself, where its paths of ascent start.
    inwards, outwards = (Strand(own.corners[1:], own.angles[1:]) for own in (inwards, outwards))
    beside = [mark.at + cmath.rect(mark.radius / 4, first + (second - first) * share) for share in BESIDE]
    between = continued(landscape, [inwards.corners[0], *beside, outwards.corners[0]], inwards.angles[0])
    return LaidPath(landscape, inwards.reversed().then(between).then(outwards), [entrance, finish])


def _to_its_end(trace: Trace, sign: int, turn: float) -> tuple[Strand, End]:
    """The path, with its end in a valley turned as arg z turns; or as far as an orbit that it then stays on."""
    next_look = SHORTEST_ORBIT
    while not trace.is_settled():
        if len(trace.corners) > next_look:
            if orbit := _to_its_orbit(trace, sign):
                return orbit
            next_look *= 2
        if len(trace.corners) > LONGEST_SPIRAL:
            raise RefusalError(
                f"at arg z = {-arg(trace.direction):.6g} the steepest descent path circles a logarithm without "
                "end, so its sum is not continued from there; give z as a plain number"
            )
        trace.advance()
    point, strand = trace.trapped, Strand(trace.corners, trace.angles)
    assert point is not None
    if point.order > 1:
        strand = strand.then(
            arc(trace.landscape, point, strand.corners[-1], strand.angles[-1], turn / (point.order - 1))
        )
    y = point.local(strand.corners[-1])
    return strand, End(sign, acb(math.inf), singular=point, direction=acb(y / abs(y)), rate=acb(1))


def _to_its_orbit(trace: Trace, sign: int) -> tuple[Strand, End] | None:
    """A path closes up if one turn adds to f just what rises in the path's own direction."""
    landscape, corners, first = trace.landscape, trace.corners, len(trace.corners) // 2
    for last in range(first + 2, len(corners)):
        if abs(corners[last] - corners[first]) < abs(corners[last] - corners[last - 1]):
            loop = continued(landscape, [*corners[first:last], corners[first]], trace.angles[first])
            rise = complex(landscape.period(turns_between(loop.angles[-1], loop.angles[0]))) / trace.direction
            if abs(rise.imag) < CLOSED * rise.real:
                return Strand(corners[: first + 1], trace.angles[: first + 1]), End(sign, acb(math.inf), loop=loop)
    return None
