"""The Borel plane: where the singularities are, and paths that keep clear of them.

A solution is the integral of exp(-z omega) B(omega), so the singularities lie at omega = -lambda.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.numerics.balls import chopped
from hyperstokes.numerics.surface import TURN, Point

CLOSEST = 1e-9  # of two exponents, over the widest distance; paths are laid out in floats
HEADING_STEP = 0.5  # nearby z share a contour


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

    def reach(here: complex) -> float:
        return min(longest, ratio * min((abs(here - place) for place in places), default=math.inf))

    here = route[0]
    for _, end in pairwise(route):
        while here != end:
            here = end if abs(end - here) <= reach(here) else here + (end - here) / abs(end - here) * reach(here)
            yield here
    while heading is not None:
        here += heading * reach(here)
        yield here


class Ray(NamedTuple):
    """A contour for a Laplace integral: its direction, and the singularities that it passes on their left."""

    angle: float
    left: tuple[bool, ...]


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
        self.singulant = cache(self._singulant)

    def others(self, k: int) -> list[int]:
        return [j for j, offset in enumerate(self.offsets[k]) if offset]

    def _singulant(self, k: int, j: int) -> Point:
        """lambda_jk of (2.6), with its principal argument."""
        with ctx.workprec(self.precision):
            return Point.principal(self.differences[k][j])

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

    def crossings(self, k: int, j: int, angle: arb, slack: arb) -> int:
        """How many of the lines arg(lambda_jk z) = pi + 2 pi m lie below arg z, less those under m = 0."""
        with ctx.workprec(self.precision):
            beyond = angle + self.singulant(k, j).log.imag - arb.pi()
            nearest = round(float(beyond) / TURN)
            return nearest + 1 if beyond - 2 * nearest * arb.pi() > slack else nearest

    def ray(self, k: int, angle: arb, slack: arb) -> Ray:
        """For the Borel sum at arg z = angle. On a Stokes line it is the limit from smaller arg z."""
        heading, left = HEADING_STEP * round(-float(angle) / HEADING_STEP), [True] * self.count
        for j, direction, is_left in self._directions(k, angle, slack):
            left[j] = is_left
            heading = max(heading, direction) if is_left else min(heading, direction)
        return Ray(heading, tuple(left))

    def sector(self, k: int, angle: arb, slack: arb) -> tuple[float, float]:
        """The singular directions on either side of that ray."""
        below = [direction if left else direction - TURN for _, direction, left in self._directions(k, angle, slack)]
        return max(below), min(below) + TURN

    def _directions(self, k: int, angle: arb, slack: arb) -> Iterator[tuple[int, float, bool]]:
        """Each singularity, its direction within pi of -angle, and whether the ray passes on its left."""
        for j in self.others(k):
            argument = self.singulant(k, j).arg
            turns = round((argument - math.pi + float(angle)) / TURN)
            yield j, argument - math.pi - TURN * turns, self.crossings(k, j, angle, slack) == turns
