"""Paths on which f moves along a straight line: those of steepest descent, and of steepest ascent.

Each corner is placed in doubles, and f is then evaluated there in balls, so errors do not build up. A path that heads
for a mark goes round it, on a side that is decided from the exact values of f. If it would hit the mark, it passes on
the left: that is the limit from smaller arg z.
"""

import cmath
import math
from typing import NamedTuple

from flint import acb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.kinds.integral.doubles import arg
from hyperstokes.kinds.integral.landscape import Angles, Landscape, Lift, Mark, Singular, turns_between
from hyperstokes.numerics.surface import TURN
from hyperstokes.numerics.work import spend

RATIOS = (0.25, 0.21, 0.06)  # of a step to the distance from what is nearest: in the two runs, and for a picture
FOR_A_PICTURE = 2
STRAY = 0.1  # a step that misses its rise by this share has left the path
HEAD_ON = 0.4  # a path goes round a mark if it would miss it by less than this share of the way still to go
DETOUR_STEPS = 12  # for half a turn of f round a mark, so that each is about as short as an ordinary step
IN_VALLEY = 0.7  # the cosine of the angle between f and its rise; while it is negative, a path may leave a trap again
MOST_CORNERS = 100_000  # it bounds the memory
LOST = (
    "a steepest descent path was lost: z is too small, or saddles and singular points too close, for doubles. Take a "
    "larger |z|, or shift the variable so that the singular point of f that the path runs into is 0"
)


class Passage(NamedTuple):
    """A path's way round a mark."""

    lift: Lift  # with its own turns: sheets with equal f are still apart
    arrival: complex  # x less the mark's, on the way in


class Trace:
    """From a mark on its principal sheet, with f rising in the direction `heading`. It is extended on demand.

    It leaves into the valley whose direction has the argument `way`.
    """

    def __init__(self, landscape: Landscape, start: Mark, heading: acb, way: float, run: int = 0) -> None:
        landscape.require_resolved()
        self.landscape, self.start, self.ratio = landscape, start, RATIOS[run]
        self.heading, self.direction, self.way = heading, complex(heading), way
        self.corners, self.angles = [start.at], [start.angles]
        self.rises = [0j]  # of f, over the heading: real, but for detours
        self.passages: list[Passage] = []
        self.trapped: Singular | None = None
        self._rise, self._bits = acb(0), landscape.tracing_bits()
        with ctx.workprec(self._bits):
            x = start.at + cmath.rect(2 * self.ratio * start.radius, way)
            self._land(x, landscape.leaving(start, x, way))

    @property
    def length(self) -> float:
        return self.rises[-1].real

    def advance(self) -> None:
        """By one step, or round one mark."""
        if len(self.corners) > MOST_CORNERS:
            raise AccuracyError("a steepest descent path spirals too slowly; move arg z a little, or raise |z|")
        x, nearest = self.corners[-1], math.inf
        with ctx.workprec(self._bits):
            for index, mark in enumerate(self.landscape.marks):
                distance = abs(x - mark.at)
                if distance < 4 * self.ratio * mark.radius and self._went_round(index, mark):
                    return
                nearest = min(nearest, distance)
            self._move(None, min(nearest, abs(x - self.start.at)))
        x = self.corners[-1]
        self.trapped = next((point for point in self.landscape.singular if abs(point.local(x)) < point.trap / 2), None)

    def _move(self, change: complex | None, clearance: float = math.inf) -> None:
        """Change the rise by this much, or else go as far along the line as is safe, by Taylor's series for x(f)."""
        # (log f')', its derivative, and a bound on that which no symmetry makes small.
        x, first, second, bound = self.corners[-1], 0j, 0j, 0.0
        try:
            for root, order in self.landscape.slope.roots:
                inverse = 1 / (x - root)
                first, second = first + order * inverse, second - order * inverse * inverse
                bound += abs(order * inverse * inverse)
            slope = self.landscape.slope(x) / self.direction
            if change is None:
                length = self.ratio / max(abs(first), math.sqrt(bound), 1 / clearance)
                change = complex(length * abs(slope), -self.rises[-1].imag)
            step = change / slope
        except (ZeroDivisionError, OverflowError):
            raise AccuracyError(LOST) from None
        before = self._rise
        self._land(x + step * (1 - first * step / 2 + (first * first / 3 - second / 6) * step * step))
        if not abs(complex(self._rise - before) - change) < STRAY * abs(change):
            for known in (self.corners, self.angles, self.rises):
                known.pop()
            self._rise = before
            raise AccuracyError(LOST)

    def _land(self, x: complex, angles: Angles | None = None) -> None:
        spend(30 + 10 * len(self.landscape.arguments) + len(self.landscape.marks), "tracing a path")
        angles = angles or self.landscape.moved(self.angles[-1], self.corners[-1], x)
        self._rise = (self.landscape.height(acb(x), angles) - self.start.height) / self.heading.mid()
        self.corners.append(x)
        self.angles.append(angles)
        self.rises.append(complex(self._rise))

    def _went_round(self, index: int, mark: Mark) -> bool:
        landscape, x = self.landscape, self.corners[-1]
        lift = Lift(index, turns_between(landscape.moved(self.angles[-1], x, mark.at), mark.angles))
        with ctx.workprec(landscape.precision):
            gap = (landscape.height_of(lift) - self.start.height) / self.heading
        here = complex(self._rise - gap.mid())
        if not abs(here.imag) < -HEAD_ON * here.real:
            return False
        self.passages.append(Passage(lift, x - mark.at))
        side = -1 if gap.imag > 0 else 1
        first = side * math.pi + arg(-here)
        last = -math.asin(max(-HEAD_ON, min(HEAD_ON, float(gap.imag) / abs(here))))
        for step in range(1, DETOUR_STEPS + 1):
            target = cmath.rect(abs(here), first + (last - first) * step / DETOUR_STEPS)
            self._move(target - complex(self._rise - gap.mid()))
        return True

    def is_settled(self) -> bool:
        """Whether it is on its way into a singular point, down the middle of a valley or hill if f has a pole there."""
        if (point := self.trapped) is None:
            return False
        if point.order == 1:
            return True
        return math.cos(point.phase(point.local(self.corners[-1])) - arg(self.direction)) > IN_VALLEY


def rays(landscape: Landscape, mark: Mark, heading: acb, angle: float, run: int = 0) -> list[Trace]:
    """The paths that leave a mark, anticlockwise. `angle` is an argument of the heading, and says which is first."""
    return [Trace(landscape, mark, heading, mark.way(angle + TURN * valley), run) for valley in range(mark.order)]
