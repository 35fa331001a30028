"""The weights with which a path is the sum of steepest descent paths and circles round poles.

A mark has a path of steepest ascent on each hill between two of its valleys. Wherever the path crosses one, it gains
the way from one of those valleys to the other: paths of descent never cross paths of ascent, but at their own mark.
The angles at a crossing tell the sheet.
"""

from __future__ import annotations

import cmath
import logging
import math
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial
from itertools import islice
from typing import NamedTuple

import numpy as np
from flint import acb, arb, ctx

from hyperstokes.describing import rough_text
from hyperstokes.errors import RefusalError
from hyperstokes.kinds.integral.doubles import arg
from hyperstokes.kinds.integral.landscape import Angles, Landscape, Lift, Singular, Turns, Weight, turns_between
from hyperstokes.kinds.integral.layout import End, LaidPath, Strand, continued
from hyperstokes.kinds.integral.local_series import OnAPole, Part
from hyperstokes.kinds.integral.tracing import Trace, rays
from hyperstokes.numerics.balls import pi_i, total
from hyperstokes.numerics.surface import TURN
from hyperstokes.numerics.work import spend

logger = logging.getLogger(__name__)

ARC_STEP = 0.25  # radians, as a step of the path itself subtends
SHORTEST_ARC = 0.0125  # one that is shorter is left out, since its corners might be the same in doubles
ALWAYS_TRACED = 500  # corners; only a path that spirals round logarithms takes more to settle
DEPTH_STEP = 1.25  # depths are rounded up to its powers, so that nearby z share their weights
CHUNK = 1000  # steps that are tested for crossings at once; it bounds the memory
PAIRS_PER_OPERATION = 50  # of steps, which numpy tests for a crossing in the time of one operation on balls


class Repeated(NamedTuple):
    """An end of the path that is worth the same loop again and again, each time on the next sheet."""

    sign: int
    loop: Strand
    turns: Turns


class Crossing(NamedTuple):
    lift: Lift  # with its own turns: sheets with equal f are still apart
    hill: int  # it lies between the valley of this number and the next
    sign: int  # 1 if the path goes anticlockwise about the mark


class Weights(NamedTuple):
    once: dict[Lift, Weight]
    repeated: list[tuple[Turns, dict[Lift, Weight]]]  # these stand on every further sheet too
    depth: float  # how far f was followed up the paths of ascent; inf if to their ends


def over_all_sheets(landscape: Landscape, turns: Turns, z: acb) -> acb:
    """The geometric series by which what is repeated after so many turns is multiplied."""
    if (rest := -(-_fall(landscape, turns, z)).expm1()).contains(0):
        raise OnAPole("the contributions on all the sheets are equal at this z, and have no sum; move z a little")
    return 1 / rest


def _fall(landscape: Landscape, turns: Turns, z: acb) -> acb:
    """What so many turns take off the logarithm of the integrand."""
    exponents = landscape.integrand.exponents
    return z * landscape.period(turns) - 2 * pi_i() * total(exponent * turns[n] for n, exponent in exponents.items())


def _tolerance(slack: arb, landscape: Landscape) -> arb:
    """Of an angle at the edge of a valley. The direction in which a path ends is known to a third of the precision."""
    return 2 * slack + arb(2) ** -(landscape.precision // 4)


def require_convergence(layout: LaidPath, z: acb, slack: arb) -> None:
    """On the edge of a valley the integral is the limit from inside."""
    landscape = layout.landscape
    for end in layout.ends:
        with ctx.workprec(landscape.precision):
            decay = _decay(landscape, end, z)
            if decay is not None and (decay.contains(0) or decay.real < -_tolerance(slack, landscape) * abs(decay)):
                where = f"{landscape.variable} = {rough_text(end.t)}"
                raise RefusalError(
                    f"the integral diverges at z = {rough_text(z)}: the integrand does not die away at the "
                    f"{'start' if end.sign > 0 else 'end'} of the path, {where}. " + _advice(end)
                )


def _advice(end: End) -> str:
    if end.singular and end.singular.order > 1:
        return "Turn that part of the path into a valley, where z f grows with a positive real part, or change arg z"
    return "Change z, or that end"


def _decay(landscape: Landscape, end: End, z: acb) -> acb | None:
    """The integral converges at this end if the real part of this is positive."""
    if end.loop:
        return _fall(landscape, turns_between(end.loop.angles[-1], end.loop.angles[0]), z)
    if (point := end.singular) is None:
        return None
    if point.order == 1:
        assert end.rate is not None
        return (1 - point.pole - z * point.lead) * end.rate
    if end.direction is None:
        return acb(-1)  # it spirals over the hills
    return -z * point.lead / end.direction ** (point.order - 1)


class Deformation:
    """For one argument of z, at which the integral converges."""

    def __init__(self, layout: LaidPath, parts: Mapping[int, list[Part]], angle: arb) -> None:
        """It finds the weights of these parts, which are listed by mark."""
        layout.landscape.require_resolved()
        self.parts = parts
        self.layout, self.landscape, self.angle = layout, layout.landscape, float(angle)
        self.heading = self.landscape.heading(angle)
        self.strand, self.repeated = layout.strand, list[Repeated]()
        for end in layout.ends:
            self._close(end)
        corners = [*self.strand.corners, *(x for part in self.repeated for x in part.loop.corners)]
        # A path of ascent that is nearer to a singular point than the whole path is cannot cross it again.
        self._closest = [min(abs(point.local(x)) for x in corners) / 2 for point in self.landscape.singular]
        self.ascents: list[tuple[int, int, Trace]] = []
        with ctx.workprec(self.landscape.precision):
            upwards = -self.heading
        for index, own in parts.items():
            if any(part.is_reached for part in own):
                traces = rays(self.landscape, self.landscape.marks[index], upwards, math.pi - self.angle)
                self.ascents += [(index, hill, trace) for hill, trace in enumerate(traces)]
        self._weights: dict[float, Weights] = {}

    @cached_property
    def heights(self) -> list[acb]:
        """f at each corner of the path, and then of its loops."""
        strands = [self.strand, *(part.loop for part in self.repeated)]
        return [height for strand in strands for height in strand.heights(self.landscape)]

    @property
    def base(self) -> acb:
        """f at the middle of the path."""
        return self.heights[len(self.strand.corners) // 2]

    @cached_property
    def spread(self) -> float:
        """How far f is from that, at most, on the path."""
        with ctx.workprec(self.landscape.precision):
            return max(abs(complex(height - self.base)) for height in self.heights[: len(self.strand.corners)])

    def _close(self, end: End) -> None:
        """Take the end to where no path of ascent can cross what is left of it."""
        side, point = end.side, end.singular
        corner, angles = self.strand.corners[side], self.strand.angles[side]
        loop = end.loop
        if point is not None and point.order > 1:
            assert end.direction is not None
            y, direction = point.local(corner), complex(end.direction)
            turn = arg(direction / y) + math.remainder(point.phase(direction) + self.angle, TURN) / (point.order - 1)
            onward = arc(self.landscape, point, corner, angles, turn)
            self.strand = onward.reversed().then(self.strand) if side == 0 else self.strand.then(onward)
        elif point is not None:
            with ctx.workprec(self.landscape.precision):
                residue = point.lead / self.heading
            if residue.real > 0:
                # exp(-z f) grows here, and only g makes the integral converge. The way in is worth a loop, and the
                # way in on the next sheet.
                loop = arc(self.landscape, point, corner, angles, -TURN if residue.imag > 0 else TURN)
                loop.corners[-1] = corner
        if loop:
            self.repeated.append(Repeated(-end.sign, loop, turns_between(loop.angles[-1], loop.angles[0])))

    def _is_finished(self, trace: Trace) -> bool:
        if trace.trapped is None or not trace.is_settled():
            return False
        pairs = zip(self.landscape.singular, self._closest, strict=True)
        closest = next(distance for point, distance in pairs if point is trace.trapped)
        return abs(trace.trapped.local(trace.corners[-1])) < closest

    def _corners_to(self, trace: Trace, depth: float) -> int:
        """How many corners of a path of ascent this depth takes, however far an earlier call has followed it."""
        while not self._is_finished(trace) and (trace.length < depth or len(trace.corners) <= ALWAYS_TRACED):
            trace.advance()
        deep = (n + 1 for n, rise in islice(enumerate(trace.rises), ALWAYS_TRACED, None) if rise.real >= depth)
        return next(deep, len(trace.corners))

    def weights(self, depth: float = 0) -> Weights:
        """With each path of ascent followed to its end, or, if it spirals, until f has changed by `depth`."""
        if not self.landscape.has_sheets:
            depth = math.inf
        elif depth:
            depth = DEPTH_STEP ** math.ceil(math.log(depth, DEPTH_STEP))
        if depth not in self._weights:
            followed = math.inf
            for _, _, trace in self.ascents:
                count = self._corners_to(trace, depth)
                if count < len(trace.corners) or not self._is_finished(trace):
                    followed = min(followed, trace.rises[count - 1].real)
            once = self._crossings(self.strand, 1, depth)
            for end in self.layout.ends:
                if end.lift:
                    self._add(once, end.lift, end.sign, partial(Part.in_valley, valley=self.valley_of(end)))
            loops = [(part.turns, self._crossings(part.loop, part.sign, depth)) for part in self.repeated]
            logger.debug("%d lifts contribute at arg z = %g, to the depth %g", len(once), self.angle, followed)
            self._weights[depth] = Weights(once, [(turns, found) for turns, found in loops if found], followed)
        return self._weights[depth]

    def valley_of(self, end: End) -> int:
        """That in which the path leaves an end point."""
        assert end.lift is not None
        mark = self.landscape.marks[end.lift.mark]
        return round(mark.valley(self.strand.corners[end.side + end.sign] - mark.at, -self.angle))

    def _add(self, weights: dict[Lift, Weight], own: Lift, sign: int, weight_of: Callable[[Part], Weight]) -> None:
        landscape = self.landscape
        with ctx.workprec(landscape.precision):
            for n, part in enumerate(self.parts.get(own.mark, [])):
                lift = landscape.lift(own.mark, own.turns, n)
                landscape.add(weights, lift, sign, landscape.phase(own.turns), weight_of(part))

    def _crossings(self, strand: Strand, factor: int, depth: float) -> dict[Lift, Weight]:
        weights: dict[Lift, Weight] = {}
        for lift, hill, sign in self.crossed(strand, depth):
            self._add(weights, lift, factor * sign, partial(Part.over_hill, hill=hill))
        return weights

    def crossed(self, strand: Strand, depth: float = 0) -> Iterator[Crossing]:
        landscape = self.landscape
        for index, hill, trace in self.ascents:
            ascent = trace.corners[: self._corners_to(trace, depth if landscape.has_sheets else math.inf)]
            spend(len(strand.corners) * len(ascent) / PAIRS_PER_OPERATION, "crossing the paths of ascent")
            for step, own, way, x in crossings(strand.corners, ascent):
                if not own and ascent[0] in strand.corners[step : step + 2]:
                    continue  # the two only start from the same end point
                spend(30, "crossing the paths of ascent")
                # A branch point has no angles of its own, so they are taken from the other end of its step.
                step, own = max(step, 1), max(own, 1)
                on_path = landscape.moved(strand.angles[step], strand.corners[step], x)
                on_ascent = landscape.moved(trace.angles[own], trace.corners[own], x)
                yield Crossing(Lift(index, turns_between(on_path, on_ascent)), hill, -way)


def arc(landscape: Landscape, point: Singular, corner: complex, angles: Angles, turn: float) -> Strand:
    """From a corner, round a singular point by this angle in y."""
    y, steps = point.local(corner), math.ceil((abs(turn) - SHORTEST_ARC) / ARC_STEP)
    corners = [point.x_at(y * cmath.rect(1, turn * step / steps)) for step in range(1, steps + 1)]
    return continued(landscape, [corner, *corners], angles)


def crossings(first: list[complex], second: list[complex]) -> Iterator[tuple[int, int, int, complex]]:
    """The step of each line, 1 if the second crosses to the first's left, and the point. A corner has one side only."""
    a = np.array(first)[:, None]
    for start in range(0, len(second) - 1, CHUNK):
        b = np.array(second[start : start + CHUNK + 1])[None, :]
        left_of_first = (np.diff(a, axis=0).conj() * (b - a[:-1])).imag
        left_of_second = (np.diff(b, axis=1).conj() * (a - b[:, :-1])).imag > 0
        is_left = left_of_first > 0
        crossed = (is_left[:, 1:] != is_left[:, :-1]) & (left_of_second[1:] != left_of_second[:-1])
        for i, j in zip(*np.nonzero(crossed), strict=True):
            share = left_of_first[i, j] / (left_of_first[i, j] - left_of_first[i, j + 1])
            yield int(i), start + int(j), 1 if is_left[i, j + 1] else -1, b[0, j] + share * (b[0, j + 1] - b[0, j])
