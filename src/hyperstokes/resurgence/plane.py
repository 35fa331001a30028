"""The Borel plane: its singularities, their cuts and Stokes lines, and the paths that keep clear of them.

A solution is the integral of exp(-z omega) B(omega), so the singularities lie at omega = -lambda. Seen from one,
each other has a radial cut. The ray of the integral, in the direction -arg z, lies on that cut when z is on its Stokes
line. Between two neighbouring lines is a wedge of arg z, in which the sum is one analytic function.
"""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.numerics.balls import chopped
from hyperstokes.numerics.surface import TURN, Point
from hyperstokes.numerics.taylor import towards
from hyperstokes.numerics.work import spend

CLOSEST = 1e-9  # of two exponents, over the widest distance; paths are laid out in floats
RESOLUTION = 1e-14  # a step any nearer to a singularity, over its distance from the origin, is lost in rounding
HEADING_STEP = 0.5  # nearby z share a contour
HEIGHTS = (0.3, -0.3, 0.5, -0.5)  # of the triangles that a route may follow, over their base; positive to the left
CLEAR = 1e-6  # of a triangle's base: anything nearer to the triangle counts as inside it


class Wedge(NamedTuple):
    """The arg z between two neighbouring Stokes lines."""

    low: float
    high: float

    def distance(self, angle: float) -> float:
        """How far this arg z lies outside, up to pi."""
        return min(max(self.low - angle, angle - self.high, 0.0), math.pi)


class Ray(NamedTuple):
    """A contour for a Laplace integral: its direction, and the singularities that it passes on their left."""

    angle: float
    left: tuple[bool, ...]
    wedge: Wedge


def stokes_line(singulant: acb) -> arb:
    """The arg z, from 0 to before 2 pi, at which singulant times z is negative."""
    if singulant.imag.is_zero() and singulant.real < 0:
        return arb(0)
    return arb.pi() - Point.principal(singulant).log.imag


def turns_above(line: arb, angle: arb, slack: arb) -> int:
    """The m for which line + 2 pi m is next above this arg z. Up to `slack` past a line, z counts as below it."""
    beyond = angle - line
    nearest = round(float(beyond) / TURN)
    return nearest + 1 if beyond - 2 * nearest * arb.pi() > slack else nearest


def wedge_about(lines: Iterable[arb], angle: arb, slack: arb) -> Wedge:
    above = [float(line) + TURN * turns_above(line, angle, slack) for line in lines]
    return Wedge(max(above, default=-math.inf) - TURN, min(above, default=math.inf))


class Obstacle(NamedTuple):
    place: complex
    radius: float  # of the detour; no two discs meet
    passed_on_left: bool


def waypoints(heading: complex, start: float, stop: float, obstacles: Sequence[Obstacle]) -> list[complex]:
    """Along a ray from `start` to `stop`, and round each disc in the way. An infinite end is left out."""
    points = [complex(start)]
    for place, radius, left in sorted(obstacles, key=lambda obstacle: (obstacle.place / heading).real):
        centre = place / heading
        if abs(centre.imag) < radius and start < centre.real < stop:
            entry = math.asin(-centre.imag / radius)
            first, last = (math.pi if left else -math.pi) - entry, entry
            points += [centre + cmath.rect(radius, first + (last - first) * k / 4) for k in range(5)]
    return [point * heading for point in ([*points, complex(stop)] if stop < math.inf else points)]


def steps(
    route: Sequence[complex], heading: complex | None, places: Sequence[complex], ratio: float, longest: float
) -> Iterator[complex]:
    """Points along a route, and on for ever if it has a heading, each step a share of the way to the nearest place."""

    def length(here: complex) -> float:
        spend(len(places) + 1, "laying out a path")
        nearest = min((abs(here - place) for place in places), default=math.inf)
        if nearest < RESOLUTION * abs(here):
            raise AccuracyError(f"a path must pass between singular points that differ by under {RESOLUTION:g} of them")
        return min(longest, ratio * nearest)

    here = route[0]
    for corner in route:
        while here != corner:
            here = towards(here, corner, length(here))
            yield here
    while heading is not None:
        here += heading * length(here)
        yield here


class Plane:
    """The exponents must be known so well that what cannot be told from zero is zero."""

    def __init__(self, exponents: Sequence[acb], closest: float = CLOSEST) -> None:
        self.count, self.precision = len(exponents), ctx.prec
        self.differences = [[chopped(b - a) for b in exponents] for a in exponents]
        self.offsets = [[-complex(difference) for difference in row] for row in self.differences]
        self.clearance = [min((abs(offset) for offset in row if offset), default=math.inf) for row in self.offsets]
        widest = max(abs(offset) for row in self.offsets for offset in row)
        if min(self.clearance) < closest * widest:
            raise RefusalError(
                f"two exponents are within {min(self.clearance):.1e} of each other, which is all but a caustic; "
                f"they must differ by {closest:g} of the largest difference"
            )
        self.singulant, self.line = cache(self._singulant), cache(self._line)

    def others(self, k: int) -> list[int]:
        return [j for j, offset in enumerate(self.offsets[k]) if offset]

    def _singulant(self, k: int, j: int) -> Point:
        """lambda_jk of (2.6), with its principal argument."""
        with ctx.workprec(self.precision):
            return Point.principal(self.differences[k][j])

    def _line(self, k: int, j: int) -> arb:
        with ctx.workprec(self.precision):
            return stokes_line(self.differences[k][j])

    def turn(self, first: acb, second: acb) -> int:
        """The sign of the angle from the first to the second; 0 if they are in line."""
        with ctx.workprec(self.precision):
            cross = (second * first.conjugate()).imag
        return 0 if cross.contains(0) else 1 if cross > 0 else -1

    def between(self, k: int, j: int) -> list[int]:
        """The exponents on the open segment from k to j."""
        row, offsets = self.differences[k], self.offsets[k]
        inside = (m for m in self.others(k) if self.offsets[m][j] and 0 < (offsets[m] / offsets[j]).real < 1)
        return [m for m in inside if not self.turn(row[j], row[m])]

    def obstacles(self, k: int, left: Sequence[bool]) -> list[Obstacle]:
        places = {self.offsets[k][m]: m for m in self.others(k)}
        return [Obstacle(place, self.clearance[m] / 3, left[m]) for place, m in places.items()]

    def route(self, k: int, j: int, share: float) -> list[complex]:
        """From near k to near j, as offsets from k. It passes to the left of anything that is exactly in the way."""
        row, offset = self.differences[k], self.offsets[k][j]
        left = [self.turn(row[j], difference) <= 0 for difference in row]
        ends = share * self.clearance[k], abs(offset) - share * self.clearance[j]
        return waypoints(offset / abs(offset), *ends, [o for o in self.obstacles(k, left) if o.place != offset])

    def fewest_steps(self, k: int, j: int, share: float, ratio: float) -> list[complex]:
        """The points of a path that is equivalent to `route`; only one, if the discs about k and j meet.

        That route hugs what is in its way, where steps are short. The other two sides of a triangle keep further off.
        """
        end, first, last = self.offsets[k][j], share * self.clearance[k], share * self.clearance[j]
        if first + last >= abs(end):
            return [end * first / (first + last)]
        routes = [self.route(k, j, share)]
        for height in HEIGHTS:
            apex = end * complex(0.5, height)
            if abs(apex) > max(first, last) and self._is_empty(k, j, height):
                routes.append([first * apex / abs(apex), apex, end + last * (apex - end) / abs(apex - end)])
        return min(([route[0], *steps(route, None, self.offsets[k], ratio, math.inf)] for route in routes), key=len)

    def _is_empty(self, k: int, j: int, height: float) -> bool:
        """Whether this triangle on the segment from k to j has no singularity. One on the segment is to its right."""
        for m in set(self.others(k)) & set(self.others(j)):
            place = self.offsets[k][m] / self.offsets[k][j]
            is_left = self.turn(self.differences[k][j], self.differences[k][m]) > 0
            if is_left == (height > 0) and abs(place.imag) < abs(height) * (1 - abs(2 * place.real - 1)) + CLEAR:
                return False
        return True

    def less(self, angle: arb, slack: arb) -> arb:
        """The arg z that needs no slack to be on the same side of each Stokes line."""
        with ctx.workprec(self.precision):
            return angle - slack

    def crossings(self, k: int, j: int, angle: arb, slack: arb) -> int:
        """How many of the lines arg(lambda_jk z) = pi + 2 pi m lie below arg z, less those under m = 0."""
        with ctx.workprec(self.precision):
            return turns_above(self.line(k, j), angle, slack)

    def wedge(self, k: int, angle: arb, slack: arb) -> Wedge:
        with ctx.workprec(self.precision):
            return wedge_about((self.line(k, j) for j in self.others(k)), angle, slack)

    def ray(self, k: int, angle: arb, slack: arb) -> Ray:
        """For the Borel sum at arg z = angle. On a Stokes line it is the limit from smaller arg z."""
        wedge, left = self.wedge(k, angle, slack), [True] * self.count
        for j in self.others(k):
            left[j] = self.crossings(k, j, angle, slack) == round(float(angle - self.line(k, j)) / TURN)
        shared = HEADING_STEP * round(float(angle) / HEADING_STEP)
        return Ray(-min(max(shared, wedge.low), wedge.high), tuple(left), wedge)
