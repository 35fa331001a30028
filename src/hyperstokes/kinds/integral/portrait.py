"""The t-plane of a whole integral, in doubles: its path, its steepest paths, and the height of f."""

import cmath
import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
from flint import acb, arb, ctx
from numpy.typing import NDArray

from hyperstokes.kinds.integral.deformation import Crossing
from hyperstokes.kinds.integral.doubles import within_doubles
from hyperstokes.kinds.integral.landscape import Lift, Weight, added, rounded_weight
from hyperstokes.kinds.integral.sampling import values_of
from hyperstokes.kinds.integral.tracing import FOR_A_PICTURE, Trace, rays
from hyperstokes.kinds.integral.whole import WholeIntegral
from hyperstokes.numerics.surface import Point

MARGIN = 1.45  # the window's half-width, over that of what it must show
LONGEST = 1500  # corners of a path that spirals
ARRIVED = 1e-4  # of the window: a step so short ends a path that runs into a singular point
MOST_COPIES = 12  # periods on each side
ROUNDING = 1e-14


class Sketched(NamedTuple):
    """A marker or a line. A path of descent runs in the direction of integration if it contributes."""

    part: str  # path, descent, ascent, cut, saddle, endpoint, pole, branch or singular
    points: list[complex]
    errors: list[float]
    series: int = -1
    weight: complex = 0  # of that series; an int wherever it is whole


class Contributing(NamedTuple):
    """One copy of a mark."""

    series: dict[Lift, Weight]  # those that contribute, in order
    valleys: dict[int, Weight]  # of its paths of descent, outwards


class Portrait:
    @within_doubles()
    def __init__(self, whole: WholeIntegral, z: Point, slack: arb) -> None:
        self.whole, self.family, self.landscape, self.angle = whole, whole.family, whole.landscape, z.arg
        self.deformation, chart = whole.deformation(z, slack), whole.landscape.integrand.chart
        self.heading = self.landscape.heading(whole.bearing(z, slack).angle)
        self.frequency = 0j if chart.frequency is None else complex(chart.frequency)
        self.period = math.tau * 1j / self.frequency if self.frequency else 0j
        self.origin = None if chart.origin is None else complex(chart.origin)
        self.shift = complex(chart.shift)
        assert whole.layout.corners is not None
        self.corners = whole.layout.corners
        self.copies = self._contributing_copies()
        self.centre, self.half_diagonal = self._window()

    @property
    def reach(self) -> complex:
        """As the scripts of version 0.3.0 know it."""
        return self.half_diagonal

    def _contributing_copies(self) -> dict[tuple[int, int], Contributing]:
        """By mark and period of t."""
        deformation, landscape, leading = self.deformation, self.landscape, self.family.leading
        valleys, parts = dict[Lift, dict[int, Weight]](), dict[Lift, dict[int, Weight]]()

        def add(own: Lift, valley: int, sign: int) -> None:
            mark, phase = landscape.marks[own.mark], landscape.phase(own.turns)
            # The sheets of a power are one copy, on which they differ by a phase.
            copy = Lift(own.mark, tuple(0 if n in landscape.base_roots else turn for n, turn in enumerate(own.turns)))
            with ctx.workprec(landscape.precision):
                for n, part in enumerate(leading[own.mark]):
                    landscape.add(parts.setdefault(copy, {}), n, sign, phase, part.in_valley(valley))
                turns, valley = divmod(valley, mark.order)
                landscape.add(valleys.setdefault(copy, {}), valley, sign, phase, (2 * turns * mark.power).exp_pi_i())

        crossings = list(deformation.crossed(deformation.strand))
        for (way, loop, turns), times in product(deformation.repeated, range(MOST_COPIES)):
            for lift, hill, sign in deformation.crossed(loop):
                crossings.append(Crossing(lift._replace(turns=added(lift.turns, turns, times)), hill, way * sign))
        for lift, hill, sign in crossings:
            add(lift, hill + 1, sign)
            add(lift, hill, -sign)
        for end in self.whole.layout.ends:
            if end.lift:
                first = self._place(end.lift.mark)
                copy = round(((complex(end.t) - first) / self.period).real) if self._repeats(first) else 0
                lift = end.lift._replace(turns=(copy, *end.lift.turns[1:])) if self.period else end.lift
                add(lift, deformation.valley_of(end), end.sign)
        weights, numbers, found = deformation.weights(), self.family.numbers, dict[tuple[int, int], Contributing]()
        for raw, own in parts.items():
            lifts = {landscape.lift(raw.mark, raw.turns, n): own[n] for n in sorted(own)}
            series = {
                lift: lifts[lift] for lift in lifts if lift in numbers and (weights.repeated or lift in weights.once)
            }
            key, new = (raw.mark, raw.turns[0] if self.period else 0), Contributing(series, valleys[raw])
            if series and (key not in found or self._first(new) < self._first(found[key])):
                found[key] = new
        return found

    def _first(self, copy: Contributing) -> int:
        return min(self.family.numbers[lift] for lift in copy.series)

    def _repeats(self, t: complex) -> bool:
        return bool(self.period) and cmath.isfinite(t)

    def _place(self, mark: int) -> complex:
        return complex(self.landscape.t_at(self.landscape.marks[mark].x))

    def _singular_places(self) -> list[complex]:
        return [complex(self.landscape.t_at(point.point)) for point in self.landscape.singular]

    def _window(self) -> tuple[complex, complex]:
        """Its centre, and the step from there to a corner. It holds the corners, and a copy of each special point."""
        shown = list(map(complex, self.corners.points))
        middle = sum(shown) / len(shown)
        for t in filter(
            cmath.isfinite, [*map(self._place, range(len(self.landscape.marks))), *self._singular_places()]
        ):
            shown.append(t + self.period * round(((middle - t) / self.period).real) if self.period else t)
        first = sorted(self.copies.items(), key=lambda item: self._first(item[1]))[:4]
        shown += filter(cmath.isfinite, (self._place(mark) + copy * self.period for (mark, copy), _ in first))
        low, high = (complex(pick(t.real for t in shown), pick(t.imag for t in shown)) for pick in (min, max))
        half = (high - low) / 2
        size = max(half.real, half.imag, abs(self.period) / 4) or 1.0
        return (low + high) / 2, MARGIN * complex(max(half.real, 1.15 * size), max(half.imag, 0.8 * size))

    def _is_near(self, t: complex, share: float = 1) -> bool:
        offset = t - self.centre
        return abs(offset.real) < share * self.half_diagonal.real and abs(offset.imag) < share * self.half_diagonal.imag

    def _shifts(self) -> range:
        middle = round((self.centre / self.period).real) if self.period else 0
        return range(middle - MOST_COPIES, middle + MOST_COPIES + 1) if self.period else range(1)

    def strokes(self) -> Iterator[Sketched]:
        yield _exact("path", self.corners.line(4 * abs(self.half_diagonal)))
        for t, copy in product(self._singular_places(), self._shifts()):
            if self._is_near(t + copy * self.period):
                yield _exact("singular", [t + copy * self.period])
        for index in self.family.leading:
            yield from self._of_mark(index)

    def _of_mark(self, index: int) -> Iterator[Sketched]:
        landscape, mark, place = self.landscape, self.landscape.marks[index], self._place(index)
        lines = []
        with ctx.workprec(landscape.precision):
            directions = {"descent": (self.heading, -self.angle), "ascent": (-self.heading, math.pi - self.angle)}
        # A pole has no paths of its own, and a plain end point none of ascent.
        for part in ("descent", "ascent")[: 2 if mark.order > 1 else int(mark.kind != "pole")]:
            traces = rays(landscape, mark, *directions[part], FOR_A_PICTURE)
            lines += [(part, valley, self._followed(trace)) for valley, trace in enumerate(traces)]
        for copy in self._shifts() if self._repeats(place) else range(1):
            turns, shift = tuple(0 if n else copy for n in range(len(mark.angles))), copy * self.period
            weights, valleys = self.copies.get((index, copy), Contributing({}, {}))
            if not weights and (mark.kind == "endpoint" or not self._is_near(place + shift, 1.5)):
                continue
            markers = list(self._markers(landscape.lift(index, turns), weights, place + shift))
            series, weight = markers[0].series, markers[0].weight
            if cmath.isfinite(place):
                yield from markers
            for part, valley, (points, errors) in lines:
                points, is_idle = [t + shift for t in points], part == "descent" and valley not in valleys
                if part == "descent" and not valley and mark.power.unique_fmpz() is None:
                    yield Sketched("cut", points, errors, series)
                way = -1 if part == "descent" and acb(valleys.get(valley, 0)).real < 0 else 1
                yield Sketched(part, points[::way], errors[::way], series, 0 if is_idle else weight)

    def _markers(self, own: Lift, weights: dict[Lift, Weight], place: complex) -> Iterator[Sketched]:
        """One for each series that contributes, or else for the first; and last, for a pole that lies on a saddle."""
        mark, parts = self.landscape.marks[own.mark], self.family.leading[own.mark]

        def marker(kind: str, lift: Lift) -> Sketched:
            series, weight = self.family.numbers.get(lift, -1), rounded_weight(weights.get(lift, 0))
            return _exact(kind, [place])._replace(series=series, weight=weight)

        has_pole = mark.kind == "saddle" and mark.power.real < 0
        pole = next(iter(weights), own)._replace(part=len(parts) - 1) if has_pole and parts[-1].residue else None
        for lift in [lift for lift in weights if lift != pole] or [own]:
            yield marker(mark.kind, lift)
        if has_pole:
            yield _exact("pole", [place]) if pole is None else marker("pole", pole)

    def _t(self, x: complex, angle: float) -> complex:
        u = x if self.origin is None else self.origin + (1 / x if x else math.inf)
        if not self.frequency:
            return u + self.shift
        return complex(math.log(abs(u)), angle) / self.frequency if 0 < abs(u) < math.inf else complex(math.inf)

    @within_doubles()
    def _followed(self, trace: Trace) -> tuple[list[complex], list[float]]:
        """Its corners, and how far each is from the true path."""

        def t(n: int) -> complex:
            return self._t(trace.corners[n], trace.angles[n][0] if self.frequency else 0)

        size = abs(self.half_diagonal) + abs(self.period)
        while len(trace.corners) < LONGEST:
            trace.advance()
            if trace.is_settled() and (abs(t(-1) - self.centre) > 2 * size or abs(t(-1) - t(-2)) < ARRIVED * size):
                break
        points, errors = [], []
        for n in (n for n in range(len(trace.corners)) if cmath.isfinite(t(n))):
            points.append(t(n))
            stray = abs(trace.rises[n].imag / self.landscape.slope(trace.corners[n])) if n else 0
            stretch = abs(values_of(self.landscape.integrand.stretch, np.array(trace.corners[n])))
            errors.append(2 * float(stray * stretch) + ROUNDING * (abs(t(n)) + size))
        return points, errors

    def heights(self, t: NDArray[np.complex128]) -> NDArray[np.float64]:
        """Re(z f) / |z|, with principal logarithms."""
        integrand = self.landscape.integrand
        with np.errstate(all="ignore"):
            u = np.exp(self.frequency * t) if self.frequency else t - self.shift
            x = u if self.origin is None else 1 / (u - self.origin)
            f = values_of(integrand.rational, x)
            for n, ((coefficient, _), argument) in enumerate(zip(integrand.logarithms, integrand.typed, strict=True)):
                if n in integrand.exponents:
                    continue
                log = self.frequency * t if self.frequency and n == 0 else np.log(values_of(argument, x))
                f = f + complex(coefficient) * log
            return (f * cmath.rect(1, self.angle)).real


def _exact(part: str, points: list[complex]) -> Sketched:
    return Sketched(part, points, [ROUNDING * abs(t) for t in points])
