"""A path laid out in the x-plane, in steps so short that each passes every singular point as the path itself does."""

from __future__ import annotations

import cmath
import logging
import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.describing import rough_text
from hyperstokes.errors import RefusalError
from hyperstokes.kinds.integral.doubles import arg
from hyperstokes.kinds.integral.forms import Integrand, tidy
from hyperstokes.kinds.integral.landscape import RESOLUTION, Angles, Landscape, Lift, Singular, at, turns_between
from hyperstokes.kinds.integral.paths import Corners
from hyperstokes.numerics.balls import chopped
from hyperstokes.numerics.surface import TURN
from hyperstokes.numerics.work import spend

logger = logging.getLogger(__name__)

STEP = 0.25  # of the distance to the nearest singular point, and of a radian of exp(frequency t): no turn is missed
# Inner corners are moved by this share of a step, so that none lies exactly on a saddle or on a line of symmetry.
NUDGE = 1e-3
GOLDEN_ANGLE = 2.4  # between one nudge and the next, so that no two are in line
# A ray is followed until, seen from its singular point, it is within this angle of its direction. Before that it may
# yet pass among the poles, though it starts far outside them.
ALIGNED = 0.05
# A path goes through a singular point if it misses it by RESOLUTION of their size; or, at 0, by this of its length.
NEAREST_TO_ZERO = 1e-120
MOST_STEPS = 20_000  # a second's work
LARGEST_EXPONENT = 200  # of exp(frequency t), which must fit a double


class Strand(NamedTuple):
    corners: list[complex]
    angles: list[Angles]

    def reversed(self) -> Strand:
        return Strand(self.corners[::-1], self.angles[::-1])

    def then(self, other: Strand) -> Strand:
        """The other starts where this one stops."""
        return Strand(self.corners + other.corners[1:], self.angles + other.angles[1:])

    def heights(self, landscape: Landscape) -> list[acb]:
        """f at each corner."""
        spend(20 * len(self.corners), "following the path")
        with ctx.workprec(landscape.precision):
            return [landscape.height(acb(x), angles) for x, angles in zip(self.corners, self.angles, strict=True)]


class End(NamedTuple):
    """One of `lift`, `singular` and `loop` says what kind it is."""

    sign: int  # 1 at the start, and -1 at the finish
    t: acb  # not finite for a ray
    lift: Lift | None = None  # with its own turns, which tell the sheet of g
    singular: Singular | None = None
    loop: Strand | None = None  # one period of a ray that goes round and round in x, outwards
    direction: acb | None = None  # of y as it goes into the singular point; None if it spirals
    rate: acb | None = None  # log y falls in this direction

    @property
    def side(self) -> int:
        """Its index among the corners."""
        return 0 if self.sign > 0 else -1


class LaidPath(NamedTuple):
    landscape: Landscape
    strand: Strand
    ends: list[End]  # none if it is closed
    corners: Corners | None = None  # as typed
    starts_on_a_cut: bool = False  # of a logarithm or a power, which then has the argument +pi

    def clear_distance(self) -> float:
        """How far along a ray one must go to have passed every saddle, pole and singular point."""
        assert self.corners is not None
        landscape = self.landscape
        xs = [*(mark.x for mark in landscape.marks), *(point.point for point in landscape.singular)]
        places = [t for t in map(landscape.t_at, xs) if t.is_finite()]
        return 1 + 1.5 * max((float(abs(t - self.corners.points[end])) for t in places for end in (0, -1)), default=0)


class _Terminus(NamedTuple):
    """An end as it was typed."""

    t: acb  # the end itself, or where its ray starts
    ray: acb | None
    x: acb | None  # not finite for x = infinity; None if it goes round and round
    is_singular: bool  # f is infinite there

    @property
    def regular_x(self) -> acb | None:
        """Only if it is an end point, with a series."""
        return None if self.is_singular else self.x


def _terminus(integrand: Integrand, t: acb, ray: acb | None) -> _Terminus:
    chart = integrand.chart
    if ray is None:
        x = chart.x_at(t)
    else:
        growth = arb(1) if chart.frequency is None else chopped(chart.frequency * ray).real
        if growth.is_zero():
            return _Terminus(t, ray, None, False)
        at_infinity, at_zero = (acb(math.inf), acb(0)) if chart.origin is None else (acb(0), -1 / chart.origin)
        x = at_infinity if growth > 0 else at_zero
    return _Terminus(t, ray, tidy(x), not (x.is_finite() and at(integrand.slope, x).is_finite()))


def _termini(integrand: Integrand, corners: Corners) -> list[_Terminus]:
    return [
        _terminus(integrand, corners.points[0], corners.before),
        _terminus(integrand, corners.points[-1], corners.after),
    ]


def end_points(integrand: Integrand, corners: Corners) -> list[acb]:
    """The x of the ends at which f is regular, and only once if the two are the same."""
    points = [end.regular_x for end in _termini(integrand, corners) if end.regular_x is not None]
    return points[:1] if len(points) == 2 and points[0].overlaps(points[1]) else points


def laid_out(landscape: Landscape, corners: Corners) -> LaidPath:
    """The landscape has the path's `end_points`. It is made again without them if the path is closed."""
    termini = _termini(landscape.integrand, corners)
    walk, ends = _Walk(landscape, corners, termini), [mark for mark in landscape.marks if mark.kind == "endpoint"]
    if len(ends) == 1 and not ends[0].is_singular and all(end.regular_x is not None for end in termini):
        strand = walk.strand(is_closed=True)
        turns = turns_between(strand.angles[-1], strand.angles[0])
        if landscape.period(turns).is_zero() and landscape.phase(turns) == 1:
            return LaidPath(
                Landscape(landscape.integrand, landscape.variable), strand, [], corners, walk.starts_on_a_cut()
            )
    strand = walk.strand(is_closed=False)
    return LaidPath(landscape, strand, [walk.end(side, strand) for side in (0, -1)], corners, walk.starts_on_a_cut())


class _Walk:
    """It follows the typed path in the t-plane, where that is straight, and gives its corners in x.

    Its doubles are values of t less the chart's shift.
    """

    def __init__(self, landscape: Landscape, corners: Corners, termini: list[_Terminus]) -> None:
        self.landscape, self.termini, self.chart = landscape, termini, landscape.integrand.chart
        self.frequency = 0j if self.chart.frequency is None else complex(self.chart.frequency)
        functions = (landscape.slope, landscape.weight)
        self.avoided = [root for function in functions for root, order in function.roots if order < 0]
        self.avoided += [root for argument in landscape.arguments for root, _ in argument.roots]
        balls = [root for root, order in (*landscape.slope_roots, *landscape.weight_roots) if order < 0]
        places = [landscape.t_at(x) for x in (*balls, *landscape.branch_points, None)]
        self.places = [self._rough(t) for t in places if t.is_finite()]
        exact = list(corners.points)
        if len(exact) == 1:
            exact = [exact[0] if end.ray is None else exact[0] + end.ray for end in termini]
            if all(end.ray is not None for end in termini):
                exact.insert(1, corners.points[0])
        self.neighbours = exact[1], exact[-2]
        # The inner points: a singular end is replaced by a point on the way to it.
        self.points = list(map(self._rough, exact))
        for side in (0, -1):
            if termini[side].ray is None and self._is_approached(termini[side]):
                self.points[side] = self._rough((2 * exact[side] + self.neighbours[side]) / 3)
        self.steps = 0

    def _rough(self, t: acb) -> complex:
        return complex(t - self.chart.shift)

    def _is_approached(self, end: _Terminus) -> bool:
        """Whether the path only gets near to this end, since f or g is singular there."""
        return end.is_singular or (end.x is not None and self.landscape.is_base_root(end.x))

    def _x(self, t: complex) -> complex:
        if abs((self.frequency * t).real) > LARGEST_EXPONENT:
            raise RefusalError(
                f"the exponentials are too large at {self.landscape.variable} = {rough_text(t)}; use inf for "
                "a far end, or shift the variable towards a far saddle"
            ).blaming("path")
        u = cmath.exp(self.frequency * t) if self.frequency else t
        return u if self.chart.origin is None else 1 / (u - complex(self.chart.origin))

    def _nearest(self, t: complex) -> complex:
        period = TURN * 1j / self.frequency if self.frequency else 0
        copies = (place + period * round(((t - place) / period).real) if period else place for place in self.places)
        return min(copies, key=lambda place: abs(t - place), default=complex(math.inf))

    def _step(self, t: complex, scale: float, across: float = 0) -> float:
        """The length of the next. `across` is the size of the numbers whose rounding moves the path sideways."""
        self.steps += 1
        if self.steps > MOST_STEPS:
            raise RefusalError(
                f"the path is too long: it takes over {MOST_STEPS} steps between its singular points"
            ).blaming("path")
        place = self._nearest(t)
        is_plain = not self.frequency and self.chart.origin is None  # otherwise t = 0 is no finer in x than any other
        size = abs(t) if t or is_plain else scale
        if abs(t - place) <= RESOLUTION * max(size, across) or abs(t - place) < scale * NEAREST_TO_ZERO:
            typed = rough_text(place + complex(self.chart.shift))
            raise RefusalError(
                f"the path goes through the singular point {self.landscape.variable} = {typed}, or too near it to "
                "tell on which side; add corners that take it round on one side"
            ).blaming("path")
        return STEP * min(abs(t - place), 1 / abs(self.frequency) if self.frequency else abs(t) + scale)

    def _along(self, start: complex, stop: complex) -> Iterator[complex]:
        """Nudged points from the start on, but not the last. Each is measured from the one before."""
        t, length = start, abs(stop - start)
        first, last = (_size_across(end, (stop - start) / length) for end in (start, stop))
        while True:
            step = self._step(t, length, (first * abs(stop - t) + last * abs(t - start)) / length)
            yield self._nudged(t, min(step, length))
            if abs(stop - t) <= step:
                return
            t += (stop - t) / abs(stop - t) * step

    def _along_ray(self, start: complex, direction: complex) -> Iterator[complex]:
        t = start
        while True:
            step = self._step(t, 1.0, _size_across(start, direction))
            yield self._nudged(t, min(step, 1.0))
            t += direction * step

    def _nudged(self, t: complex, step: float) -> complex:
        return t + cmath.rect(NUDGE * step, GOLDEN_ANGLE * self.steps)

    def _between(self, start: complex, stop: complex) -> list[complex]:
        return [] if start == stop else list(self._along(start, stop))

    def _singular(self, end: _Terminus) -> Singular:
        assert end.x is not None
        points = self.landscape.singular if end.x.is_finite() else []
        finite = (point for point in points if point.point is not None and end.x.overlaps(point.point))
        return next(finite, self.landscape.singular[-1])

    def _spirals(self, end: _Terminus) -> bool:
        frequency = self.chart.frequency
        return end.ray is not None and frequency is not None and not chopped(frequency * end.ray).imag.is_zero()

    def _limit(self, side: int) -> acb:
        """The x of a point of the path that is all but at its end."""
        end, far = self.termini[side], arb(2) ** (ctx.prec // 3)
        if end.ray is None:
            return self.chart.x_at(end.t + (self.neighbours[side] - end.t) / far)
        return self.chart.x_at(end.t + end.ray * (far if not self.frequency else far.log() / abs(self.frequency)))

    def _direction(self, side: int) -> acb:
        end, x = self.termini[side], self._limit(side)
        y = x - end.x if end.x is not None and end.x.is_finite() else 1 / x
        return y / abs(y)

    def _leg(self, side: int) -> list[complex]:
        """From the outermost inner point to near a singular or an infinite end."""
        end, start = self.termini[side], self.points[side]
        if end.x is None or (end.ray is None and not self._is_approached(end)):
            return []
        goal, found = complex(end.x), []
        if end.is_singular:
            local, radius = self._singular(end).local, self._singular(end).trap / 2
        else:
            others = [abs(goal - x) for x in self.avoided if x != goal]
            local, radius = (lambda x: x - goal), STEP * min(others, default=1.0)
        direction = None if self._spirals(end) else complex(self._direction(side))
        stop = self._rough(end.t)
        for t in self._along(start, stop) if end.ray is None else self._along_ray(start, complex(end.ray)):
            found.append(t)
            y = local(self._x(t))
            # With periods, the path may first pass other copies of its end.
            is_last = end.ray is not None or abs(self._nearest(t) - stop) < abs(t - stop) / 2
            if is_last and abs(y) < radius and (direction is None or abs(arg(y / direction)) < ALIGNED):
                break
        return found

    def strand(self, is_closed: bool) -> Strand:
        inner = [t for a, b in pairwise(self.points) for t in self._between(a, b)]
        last = self.points[-1]
        inner.append(last + cmath.rect(NUDGE * self._step(last, 1.0), 1))
        way = [*self._leg(0)[::-1], *inner, *self._leg(-1)]
        logger.debug("laid out %s path in %d steps", "a closed" if is_closed else "an open", len(way))
        corners, (first, final) = list(map(self._x, way)), self.termini
        angles = self._first_angles(way[0])
        if is_closed:
            corners.append(corners[0])
        else:
            if first.regular_x is not None:
                corners.insert(0, complex(first.regular_x))
                angles = self.landscape.moved(angles, corners[1], corners[0])
            if final.regular_x is not None:
                corners.append(complex(final.regular_x))
        return continued(self.landscape, corners, angles)

    def _where_principal(self) -> tuple[acb, acb]:
        """For the logarithms, the start; or just after it, if one may be infinite there. For the powers, just after it.

        If there is no limit at the start, they are principal at the first corner.
        """
        start = self.termini[0]
        if start.x is None or self._spirals(start):
            return self.chart.x_at(start.t), self.chart.x_at(start.t)
        inside = self._limit(0)
        return inside if start.is_singular or (start.ray is not None and not self.frequency) else start.x, inside

    def starts_on_a_cut(self) -> bool:
        landscape, (x, inside) = self.landscape, self._where_principal()
        values = [
            landscape.base_lead(n, inside) if n in landscape.base_roots else tidy(at(argument, x))
            for n, argument in enumerate(landscape.integrand.typed)
        ]
        return any(value.imag.is_zero() and value.real < 0 for value in (values[1:] if self.frequency else values))

    def _first_angles(self, first: complex) -> Angles:
        """At the first point laid out, if the logarithms and the powers are principal at the path's start."""
        landscape, start, x = self.landscape, self.termini[0], self._x(first)
        of_logarithms, of_powers = map(landscape.principal, self._where_principal())
        limits = tuple(of_powers[n] if n in landscape.base_roots else angle for n, angle in enumerate(of_logarithms))
        if start.x is None or self._spirals(start):
            way = [self._x(t) for t in (complex(start.t), *self._leg(0))] + [x]
            angles = continued(landscape, way, limits).angles[-1]
        else:
            here = landscape.principal(acb(x))
            angles = tuple(angle + TURN * n for angle, n in zip(here, turns_between(limits, here), strict=True))
        return ((self.frequency * first).imag, *angles[1:]) if self.frequency else angles

    def end(self, side: int, strand: Strand) -> End:
        terminus, sign, frequency = self.termini[side], 1 if side == 0 else -1, self.chart.frequency
        end = End(sign, terminus.t if terminus.ray is None else acb(math.inf))
        if terminus.x is None:
            assert terminus.ray is not None
            way = complex(terminus.ray) * TURN / abs(self.frequency)
            around = [self._x(t) for t in self._between(self.points[side], self.points[side] + way)]
            corner = strand.corners[side]
            return end._replace(loop=continued(self.landscape, [corner, *around[1:], corner], strand.angles[side]))
        if not terminus.is_singular:
            marks = self.landscape.marks
            index = next(n for n, mark in enumerate(marks) if mark.kind == "endpoint" and mark.x.overlaps(terminus.x))
            turns = turns_between(strand.angles[side], marks[index].angles)
            return end._replace(lift=Lift(index, turns))
        end = end._replace(singular=self._singular(terminus))
        if not self._spirals(terminus):
            return end._replace(direction=self._direction(side), rate=acb(1))
        assert frequency is not None and terminus.ray is not None
        rate = frequency * terminus.ray
        return end._replace(rate=rate if rate.real > 0 else -rate)


def _size_across(point: complex, direction: complex) -> float:
    """How much of the point's parts lies across a line. A slanted one can miss 0 by their rounding alone."""
    return abs(point.real * direction.imag) + abs(point.imag * direction.real)


def continued(landscape: Landscape, corners: list[complex], first: Angles) -> Strand:
    angles = [first]
    for start, stop in pairwise(corners):
        angles.append(landscape.moved(angles[-1], start, stop))
    return Strand(corners, angles)
