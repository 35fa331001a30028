"""The Taylor method: a solution of a differential equation, carried along a polygon from one series to the next.

An equation says how its solution expands about a point, given the first few coefficients there, its jet. The series
is summed a step further on, and gives the next jet. Terms fall like (step / radius of convergence)^n, so a step that is
a fixed share of the radius takes a number of terms in proportion to the precision. Points are doubles, counted from an
origin that the equation keeps, so every step is exact.

Only midpoints are carried. A caller estimates the error by going twice, with other steps and another precision.

>>> class Growth(Stepper):  # y' = y
...     order = 1
...
...     def expanded(self, here, jets, wanted):
...         series = [acb_poly([jets[0][0] / math.factorial(n) for n in range(16)])]
...         return series, trusted_radius(series, 16, bits=53, longest=1)
>>> half_turn = HalfLine(Growth(), 0j, 1j, [acb_poly([1])]).jets_at(acb(0, math.pi))
>>> round(complex(half_turn[0][0]).real, 12)
-1.0
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from flint import acb, acb_poly

from hyperstokes.numerics.balls import LN2, log_size

Jets = Sequence[acb_poly]  # the first Taylor coefficients of each unknown

LAST_TERMS = 4  # that set a step; one or two may vanish by symmetry
SLOPE_STEP = 0.05  # near a zero, the change over this step stands for the size of the solution
FAR = 1e100  # the end of a half-line


class Patch(NamedTuple):
    """The series of each unknown, in x - start. They hold as far as the end."""

    start: complex
    end: complex
    series: Sequence[acb_poly]
    last_jets: Jets


class Stepper(ABC):
    order: int  # how many coefficients a jet has

    @abstractmethod
    def expanded(self, here: complex, jets: Jets, wanted: float) -> tuple[Sequence[acb_poly], float]:
        """The series about this point, and the radius within which they hold. It may fall short of the wanted one."""

    def patches(self, route: Iterable[complex], jets: Jets) -> Iterator[Patch]:
        """From the jets at the first corner of the route."""
        corners = iter(route)
        here = next(corners)
        for corner in corners:
            while here != corner:
                series, radius = self.expanded(here, jets, abs(corner - here))
                end = towards(here, corner, radius)
                jets = jets_of(series, acb(end) - here, self.order)
                yield Patch(here, end, series, jets)
                here = end

    def carried(self, route: Sequence[complex], jets: Jets, point: acb) -> Jets:
        """The jets at a point that is one more step past the route.

        Often that is only the rounding of its end. The step then has few terms to multiply by a long number.
        """
        for patch in self.patches(route, jets):
            jets = patch.last_jets
        if rest := abs(complex(point - route[-1])):
            series, _ = self.expanded(route[-1], jets, rest)
            return jets_of(series, point - route[-1], self.order)
        return jets


class HalfLine:
    """A solution that is followed in one direction, as far as it is asked for."""

    def __init__(self, stepper: Stepper, start: complex, direction: complex, jets: Jets) -> None:
        self.stepper, self.direction = stepper, direction
        self._patches = [self._patch_from(start, jets)]

    def _patch_from(self, here: complex, jets: Jets) -> Patch:
        return next(self.stepper.patches((here, here + FAR * self.direction), jets))

    @property
    def corners(self) -> list[complex]:
        """Where its steps so far have started."""
        return [patch.start for patch in self._patches]

    def jets_at(self, point: acb) -> Jets:
        """At a point of the line, or within the rounding of a double from it."""

        def reaches(patch: Patch) -> bool:
            return ((complex(point) - patch.end) / self.direction).real <= 0

        while not reaches(last := self._patches[-1]):
            self._patches.append(self._patch_from(last.end, last.last_jets))
        patch = next(filter(reaches, self._patches))
        return jets_of(patch.series, point - patch.start, self.stepper.order)


def towards(here: complex, goal: complex, length: float) -> complex:
    """One step, which ends at the goal if that is near enough."""
    distance = abs(goal - here)
    return goal if distance <= length else here + (goal - here) / distance * length


def jets_of(all_series: Iterable[acb_poly], offset: acb, count: int) -> Jets:
    """So many Taylor coefficients of each about another point."""
    jets, offset = [], offset.mid()
    for series in all_series:
        values = [series(offset).mid()]
        for k in range(1, count):
            series = series.derivative()
            values.append((series(offset) / math.factorial(k)).mid())
        jets.append(acb_poly(values))
    return jets


def trusted_radius(all_series: Iterable[acb_poly], count: int, bits: int, longest: float) -> float:
    """Where the last of `count` terms are so many bits below the solution. For singularities that are not known."""
    logs = [math.log(longest)]
    for series in all_series:
        allowed = max(log_size(series[0]), log_size(series[1] * SLOPE_STEP)) - bits * LN2
        last = range(count - LAST_TERMS, count)
        logs += [(allowed - log_size(series[r])) / r for r in last if not series[r].is_zero()]
    return math.exp(min(logs))
