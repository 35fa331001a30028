"""The smoothing along a path of a problem's parameters, at a fixed z: which line to show, and where lines are crossed.

Series are numbered as at the problem's own values. A place is the number of a corner, or lies between two such.
"""

import cmath
import logging
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from itertools import chain, pairwise, permutations
from typing import NamedTuple

import numpy as np
from flint import acb, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.numerics.surface import TURN, Point
from hyperstokes.resurgence.following import (
    Reals,
    Station,
    UnsolvedError,
    arrived,
    between,
    first_station,
    followed,
    values_of,
)
from hyperstokes.resurgence.smoothing import BEFORE, Line, contributing
from hyperstokes.resurgence.solver import Parameters, Solver
from hyperstokes.resurgence.sums_at import SumsAt
from hyperstokes.resurgence.switching import (
    ROUGH_BITS,
    STRAIGHT,
    WIDEST_BEND,
    Bearings,
    Switching,
    Transition,
    Walk,
    is_step,
)

logger = logging.getLogger(__name__)

NEAR = 3.0  # in units of N^(-1/2), the width of a smoothing: a line so near is felt
MOST_BEFORE = 0.2  # radians by which the sum is taken before its first line
ASIDE = 2.0**-20  # of the way to the next point: no picture shows it, and doubles resolve it
NOT_MET = 3  # the first rank of a line that the path does not cross
SECANT_STEPS = 6
LEAST_ORDER = 0.5  # of a hyperterminant, below which its law has no meaning


class Passage(NamedTuple):
    """Where the path meets a line."""

    series: Walk  # of a Stokes line, the larger exponential first; of a higher-order one, the three in a row
    place: float
    values: dict[str, complex]
    is_active: bool


class PathSmoothing:
    def __init__(
        self, stations: dict[float, Station], modulus: float, arg_z: float, k: int | None, target: int | None
    ) -> None:
        self.modulus, self.arg_z = modulus, arg_z
        self.places, self.stations = list(stations), list(stations.values())
        self.corners = {int(place): index for index, place in enumerate(self.places) if place.is_integer()}
        self.series = sorted({*self.stations[0].needed, *(j for j in (k, target) if j is not None)})
        self._angles = np.array([station.angles for station in self.stations])
        self._exponents = np.array([station.traits.exponents for station in self.stations])
        self._is_step = cache(lambda index, a, b, levels=1: _is_step_at(self.stations[index], a, b, levels))
        with ctx.workprec(ROUGH_BITS):
            self.line, self.anchor = self._chosen(k, target)

    # The geometry, in doubles, at every station

    def _angle(self, walk: Walk) -> Reals:
        return _angle(self._angles, walk, self.arg_z)

    def _length(self, a: int, b: int) -> Reals:
        return self.modulus * np.abs(self._exponents[:, b] - self._exponents[:, a])

    def _widths(self, a: int, b: int) -> Reals:
        """How many widths of its smoothing z is from a Stokes line."""
        return np.abs(_reduced(self._angle((a, b)))) * np.sqrt(self._length(a, b))

    def _continued(self, walk: Walk) -> Reals:
        """On the sheet that is nearest to 0 at the anchor."""
        angles = self._angle(walk)
        return angles - TURN * round(angles[self.anchor] / TURN)  # type: ignore[no-any-return]

    def _is_walk(self, index: int, walk: Walk) -> bool:
        station = self.stations[index]
        has_levels = station.problem.family.adjacency.levels(*station.own(walk[0])).highest >= len(walk) - 1
        return has_levels and all(self._is_step(index, a, b) for a, b in pairwise(walk))

    # The line

    def _chosen(self, k: int | None, target: int | None) -> tuple[Line | None, int]:
        """With the station at which the path is nearest to it. Of the lines that are met, those of a series that
        contributes to the problem's integral come first.
        """
        walks = [
            walk
            for size in (2, 3)
            for walk in permutations(self.series, size)
            if k in (None, walk[0]) and target in (None, walk[-1])
            if all(self._length(a, b).any() for a, b in permutations(walk, 2))
        ]
        candidates = sorted(candidate for walk in walks for candidate in self._merits(walk))
        held = cache(lambda at: contributing(self.stations[at].problem, Point.polar(arb(self.modulus), self.arg_z)))
        met = ((walk, at) for rank, *_, walk, at in candidates if k is None and rank < NOT_MET)
        preferred = ((walk, at) for walk, at in met if self.stations[at].numbers[walk[0]] in held(at))
        ordered = chain(preferred, ((walk, at) for *_, walk, at in candidates))
        return next(((Line(*walk), at) for walk, at in ordered if self._is_walk(at, walk)), (None, 0))

    def _merits(self, walk: Walk) -> Iterator[tuple[int, float, float, Walk, int]]:
        """To be sorted. First come three series near their crossing point; then an ordinary line that is crossed; then
        a higher-order one; and last whatever is nearest.
        """
        steps = list(pairwise(walk))
        widths = np.sqrt(sum(self._widths(*step) ** 2 for step in steps))
        nearest, crossed = int(widths.argmin()), [first for first, _ in _crossings(self._angle(walk))]

        def merit(rank: int, at: int) -> tuple[int, float, float, Walk, int]:
            return rank, walk[0], float(sum(self._length(*step)[at] for step in steps)), walk, at

        if len(walk) == 2:
            yield from (merit(1, at) for at in crossed)
            yield NOT_MET, float(widths[nearest]), 0.0, walk, nearest
            return
        lines = bool(crossed) + sum(bool(_crossings(self._angle(pair))) for pair in (*steps, walk[::2]))
        is_straight = abs(_reduced(self._angle(walk))[nearest]) <= WIDEST_BEND
        is_met = np.abs(_reduced(self._angle(walk[::2])))[nearest] < math.pi / 2
        if is_straight and is_met and lines >= (1 if widths[nearest] < NEAR else 2):
            yield merit(0, nearest)
        yield from (merit(2, at) for at in crossed)
        yield NOT_MET + 1, float(widths[nearest]), 0.0, walk, nearest

    @property
    def walks(self) -> list[Walk]:
        """To the nearer exponential, and to the one beyond it if there is one."""
        if self.line is None:
            return []
        return [self.line[:2]] if self.line.far is None else [self.line[:2], (*self.line[:2], self.line.far)]

    @property
    def switches_a_terminant(self) -> bool:
        """Whether the path crosses the line's higher-order line, and keeps clear of the first series' Stokes lines."""
        if len(self.walks) < 2 or not _crossings(self._angle(walk := self.walks[1])):
            return False
        return all(
            self._widths(walk[0], j).min() > NEAR / 2 and not _crossings(self._angle((walk[0], j))) for j in walk[1:]
        )

    @cached_property
    def starts(self) -> Reals:
        """At each station, an arg z at which the sum is one analytic function all along the path.

        It lies before the Stokes lines of the walk. A further line of the first series that the path carries
        over it would make the sum jump, so it goes before that one too.
        """
        k, *others = self.walks[-1]
        lead = np.max([self._continued((k, j)) for j in others], axis=0)
        for _ in self.series:
            with ctx.workprec(ROUGH_BITS):
                overtaking = next(self._overtaking(k, lead), None)
            if overtaking is None:
                return np.array([self._before(station, k, at) for station, at in zip(self.stations, lead, strict=True)])
            lead = np.maximum(lead, overtaking)
        raise RefusalError(f"the Stokes lines of series {k} wind round each other on this path; shorten it")

    def _before(self, station: Station, k: int, lead: float) -> float:
        """Half way back to the line before, since paths that start close to a line are slow to leave it."""
        offsets = station.problem.family.plane.offsets[station.numbers[k]]
        gaps = [(cmath.phase(offset) + self.arg_z - lead - BEFORE) % TURN for offset in offsets if offset]
        return self.arg_z - lead - BEFORE - min(MOST_BEFORE, min(gaps) / 2)

    def _overtaking(self, k: int, lead: Reals) -> Iterator[Reals]:
        for j in (j for j in self.series if self._length(k, j).all()):
            ahead = self._angle((k, j)) - lead - BEFORE
            for first, second in _crossings(ahead):
                turns = round(ahead[first] / TURN)
                if self._is_step(first if ahead[first] > ahead[second] else second, k, j, 2):
                    yield self._angle((k, j)) - TURN * turns

    # The values

    def switching(self, corner: int, walk: Walk) -> Switching:
        station = self.stations[self.corners[corner]]
        return Switching(station.problem, station.own(*walk), self.modulus)

    def fault(self, corner: int) -> str:
        """Why there is no multiplier at this corner; nothing if there is one."""
        if corner not in self.corners:
            return "the problem itself is refused"
        index = self.corners[corner]
        with ctx.workprec(ROUGH_BITS):
            if any(self.switching(corner, walk).least_order < LEAST_ORDER for walk in self.walks):
                return "two exponents are so close that no term is kept"
            if not self._met and not self._is_walk(index, self.walks[-1]):
                return "a multiplier on the way to the target is 0"
        return ""

    def transitions(self, corner: int, z: Point) -> list[Transition]:
        """For each of the walks, and then for the terminant if one is switched on."""
        index, found = self.corners[corner], []
        station, start = self.stations[index], arb(float(self.starts[index]))
        sums = SumsAt(station.problem, station.own(*self.walks[0])[0], z)
        for walk in self.walks:
            switching, thetas = self.switching(corner, walk), [self._continued(step)[index] for step in pairwise(walk)]
            bearings = Bearings(start, thetas, {station.own(*met): angles[index] for met, angles in self._met.items()})
            found.append(switching(sums, bearings))
        return [*found, switching.of_terminant(sums, start)] if self.switches_a_terminant else found

    @cached_property
    def _met(self) -> dict[Walk, Reals]:
        """The bend of each walk (a, m, b) whose m comes onto a step (a, b) of the line."""
        met: dict[Walk, Reals] = {}
        for a, b in pairwise(self.walks[-1]):
            for m in (m for m in self.series if self._length(a, m).all() and self._length(m, b).all()):
                if _crossings(angles := self._angle((a, m, b))):
                    met[a, m, b] = angles - TURN * math.floor((angles[self.anchor] + STRAIGHT) / TURN)
        return met

    # The places where lines are crossed

    def passages(self) -> list[Passage]:
        """Of the lines between the walk's own series, and of any other that switches one of them on, or changes how."""
        if self.line is None:
            return []
        k, *ends = self.walks[-1]
        own = {*pairwise(self.walks[-1]), (k, ends[-1]), self.walks[-1]}
        others = {(m, end) for end in ends for m in self.series} | {(k, m, end) for end in ends for m in self.series}
        found = []
        for walk in sorted(walk for walk in own | others if len(set(walk)) == len(walk)):
            for first, second in _crossings(self._angle(walk)):
                with ctx.workprec(ROUGH_BITS):
                    if walk in own or self._is_felt(first, walk):
                        found.append(self._passage(walk, first, second))
        return sorted((each for each in found if each.is_active or each.series in own), key=lambda each: each.place)

    def _is_felt(self, index: int, walk: Walk) -> bool:
        """A Stokes line of another series matters only if the sum holds that series."""
        if walk[0] == self.walks[0][0]:
            return self._is_walk(index, walk)
        station, z = self.stations[index], Point.polar(arb(self.modulus), self.arg_z)
        among = station.own(*self.walks[-1], *walk)
        weights = SumsAt(station.problem, among[0], z).weights(arb(float(self.starts[index])), set(among))
        return not weights.get(station.own(*walk)[0], acb(0)).contains(0) and self._is_walk(index, walk)

    def _passage(self, walk: Walk, first: int, second: int) -> Passage:
        low, high = self.stations[first], self.stations[second]
        place, station = self.places[(first + second) // 2], self.stations[(first + second) // 2]
        values, found = station.values, {0.0: low, 1.0: high}

        @cache
        def angle_at(share: float) -> float:
            """A problem that is refused so near to the line is refused on it, as where a pole crosses the path."""
            try:
                if share not in found:
                    found[share] = arrived(low, between(low.problem.parameters, high.problem.parameters, share))
            except RefusalError:
                return 0.0
            return float(_reduced(_angle(found[share].angles, walk, self.arg_z)))

        if second == first + 1:  # otherwise a station is on the line
            angle_at(share := _zero(angle_at))
            station, place = found.get(share, low), place + share * (self.places[second] - place)
            values = values_of(between(low.problem.parameters, high.problem.parameters, share))
        steps = list(pairwise(walk))
        is_active = all(_is_step_at(station, a, b, 2) for a, b in steps)
        if second > first + 1:  # at that one station, a multiplier may only be passing through 0
            is_active = is_active or all(self._is_step(at, a, b, 2) for at in (first, second) for a, b in steps)
        return Passage(walk, place, values, is_active)


def stations_along(problem: Solver, corners: Sequence[Parameters]) -> dict[float, Station]:
    """By place. They go from the problem's own values to the nearest corner, and from there both ways, so that the
    path's direction changes nothing. A corner at which the problem is refused is passed over, or moved a little.
    """
    home, found = first_station(problem), {}
    ends = list(map(values_of, corners))
    middle = min(range(len(ends)), key=lambda n: sum(abs(ends[n][name] - at) for name, at in home.values.items()))
    try:
        share, centre = _way(home, corners, middle)[-1]
    except RefusalError as refusal:
        raise RefusalError(
            f"the series are followed straight to the path from the parameter's own value, and on that way {refusal}. "
            "Or give the parameter a value on the path"
        ) from None
    if share == 1:
        found[float(middle)] = centre
    for onward, last in ((1, len(corners) - 1), (-1, 0)):
        station = centre
        for corner in range(middle, last, onward):
            steps = _way(station, corners, corner + onward)
            found |= {corner + onward * share: each for share, each in steps[1:]}
            station = steps[-1][1]
    return dict(sorted(found.items()))


def _aside(corners: Sequence[Parameters], corner: int) -> Parameters:
    """For a corner at which a pole lies on the path of integration. The series feel nothing of that."""
    return between(corners[corner], corners[corner - 1 if corner else min(1, len(corners) - 1)], ASIDE)


def _way(station: Station, corners: Sequence[Parameters], corner: int) -> list[tuple[float, Station]]:
    for goal in (corners[corner], _aside(corners, corner)):
        steps = [(0.0, station)]
        try:
            for step in followed(station, goal):
                steps.append(step)
        except UnsolvedError as refusal:
            logger.debug("a point is refused: %s", refusal)
            if refusal.argument == "path":
                continue
        break
    return steps


def _is_step_at(station: Station, a: int, b: int, levels: int) -> bool:
    k, j = station.own(a, b)
    return is_step(station.problem, k, j, levels)


def _angle(angles: Reals, walk: Walk, arg_z: float) -> Reals:
    """Of one step, arg(lambda z) - pi; of two, their bend. It is a multiple of 2 pi on the walk's line."""
    if len(walk) == 2:
        return angles[..., walk[0], walk[1]] + arg_z - math.pi
    return angles[..., walk[1], walk[2]] - angles[..., walk[0], walk[1]]


def _reduced(angles: Reals) -> Reals:
    return angles - TURN * np.round(angles / TURN)


def _crossings(angles: Reals) -> list[tuple[int, int]]:
    """The stations on either side of each place where it passes a multiple of 2 pi, or the one at which it ends on one.

    An angle that jumps belongs to two exponents that pass through each other, where there is no line.
    """
    off, sides = np.flatnonzero(np.abs(_reduced(angles)) > STRAIGHT).tolist(), np.floor(angles / TURN)
    if not off:
        return []
    found = [(a, b) for a, b in pairwise(off) if sides[a] != sides[b] and abs(angles[a] - angles[b]) < math.pi / 2]
    return found + [(end, end) for end in (off[0] - 1, off[-1] + 1) if 0 <= end < len(angles)]


def _zero(function: Callable[[float], float]) -> float:
    """Between 0 and 1, where it is nearly straight and changes sign; by the secant method."""
    old, new = 0.0, 1.0
    for _ in range(SECANT_STEPS):
        if abs(function(new)) < STRAIGHT**1.5 or function(new) == function(old):
            break
        old, new = new, min(max(new - function(new) * (new - old) / (function(new) - function(old)), 0.0), 1.0)
    return new
