"""The Stokes geometry in the complex plane of one parameter, or in the plane of two real ones.

The curves are found in doubles. A line is cut at the special points on it, and the multipliers at points of each piece
decide whether that is active.
"""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import combinations, groupby, pairwise, permutations
from typing import NamedTuple

import numpy as np
from flint import acb, acb_poly, arb, ctx

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.numerics.balls import widen
from hyperstokes.numerics.gaps import ARRIVED, Gaps
from hyperstokes.numerics.plane_zeros import sharp_zero, zero_curves
from hyperstokes.numerics.polylines import Segments
from hyperstokes.numerics.polynomials import discriminant_of, roots_of
from hyperstokes.numerics.zero_curves import Found, Grid, Reals, Roots, Test, advanced, carried, chosen_from, matched
from hyperstokes.progress import with_progress
from hyperstokes.resurgence.definition import marks_of
from hyperstokes.resurgence.family import Family
from hyperstokes.resurgence.map_points import (
    SAME,
    BallSample,
    InPhase,
    Line,
    Special,
    discriminant,
    meetings_of,
    special_points,
    turning_points,
)
from hyperstokes.resurgence.map_samples import FORMULA_BITS, Coefficients, Sampler, Window, roots_of_rows
from hyperstokes.resurgence.solver import Solver

OFF_AXES = 0.137 + 0.291j  # in cells; lines of symmetry then miss the grid's nodes
UNDECIDED = -1
MATTERS = 2  # beside 0 and 1, for inactive and active: a line that changes the contributions to an integral
ROUGH_BITS = 32  # enough to tell whether a multiplier is zero
POINT_BITS = 150  # of a special point, for the 40 digits of a table
RELEASED_PARTS = ("turning_point", "stokes_line", "higher_order_line", "region", "inside")
EQUAL = 1e-8  # two exponents that differ by this share of their usual spread are equal, and three so near a line in it
BESIDE = 1e-8  # of a cell, or ten errors: how far to step off a line, to be on a known side of another along it
KEPT_PROBLEMS = 256  # lines that coincide ask at the same points


class MapCurve(NamedTuple):
    part: str  # as in the table: docs/maps.md
    points: list[complex]
    errors: list[float]
    active: int = 1
    series: tuple[int, ...] = ()  # of a Stokes line or crossing, the larger exponential first; else three in line
    matters: bool = False
    contributions: str = ""  # of a region
    found: Sequence[Found] = ()  # a line's points
    ball: acb | None = None  # a special point, to all the digits that are known


class Stretch(NamedTuple):
    line: Line
    state: int
    found: list[Found]


class StokesMap:
    """For marks that are the exponents. Other kinds override how a sample is made, and how a line is judged."""

    def __init__(self, problem: Solver, name: str | Sequence[str], arg_z: float | arb) -> None:
        self.problem, self.names = problem, [name] if isinstance(name, str) else list(name)
        self._angle, self.arg_z, self.heading = arb(arg_z), float(arg_z), cmath.rect(1, float(arg_z))
        self.is_real = len(self.names) == 2
        with ctx.workprec(FORMULA_BITS):
            own = [problem.parameters()[name] for name in self.names]
        if self.is_real and not all(value.imag.contains(0) for value in own):
            raise RefusalError("in the plane of two parameters both must have real values")
        self.here = complex(*(float(value.real) for value in own)) if self.is_real else complex(own[0])
        self.longest_unseen = math.inf  # points of a line between two at which its activity is looked at
        self._fixed: dict[int, Mapping[str, acb]] = {}
        self._look_at(Window(self.here, (abs(self.here) or 1.0,) * 2, self.is_real))

    @property
    def remarks(self) -> list[str]:
        """For the picture's title."""
        own = "The parameter's own value is a turning point, so the lines have no numbers."
        return [] if self._has_numbers else [own]

    @property
    def _has_numbers(self) -> bool:
        return len(self.marks(self.problem.family)) == self._count

    def _look_at(self, window: Window) -> None:
        self.window = window
        self.sample = Sampler(lambda values: self._coefficients(self._parameters(values)), self._samples, window)
        self._problem_at = lru_cache(KEPT_PROBLEMS)(self.problem_at)

    def _parameters(self, values: Sequence[acb]) -> dict[str, acb]:
        if ctx.prec not in self._fixed:
            self._fixed[ctx.prec] = self.problem.parameters()
        return {**self._fixed[ctx.prec], **dict(zip(self.names, values, strict=True))}

    def _parameters_at(self, value: acb) -> dict[str, acb]:
        return self._parameters([acb(value.real), acb(value.imag)] if self.is_real else [value])

    def problem_at(self, point: complex) -> Solver:
        value = acb(self.window.value(point))
        return Solver(self.problem.definition, lambda: self._parameters_at(value), checks_zeros=False)

    # How a sample is made.

    def marks(self, family: Family) -> Roots:
        return np.array(marks_of(family)[: family.presentation.mapped])

    def numbered(self) -> list[int]:
        """The series whose numbers the lines may bear."""
        count = len(self.marks(self.problem.family))
        return sorted(number for mark in range(count) for number in self._series_of([mark]))

    def _coefficients(self, parameters: Mapping[str, acb]) -> Coefficients:
        return [self.problem.definition.characteristic(parameters, self.problem.family).coeffs()]

    def _samples(self, coefficients: list[Roots]) -> Roots:
        return np.stack([roots_of_rows(coefficients[0])] * 2, axis=1)

    def _ball_sample(self, parameters: Mapping[str, acb]) -> BallSample:
        return [roots_of(self._mark_polynomial(parameters), ctx.prec)] * 2

    def _mark_polynomial(self, parameters: Mapping[str, acb]) -> acb_poly:
        return acb_poly(self._coefficients(parameters)[0])

    # The window.

    def radius_for(self, centre: complex, shown: Sequence[complex] = ()) -> float:
        """Enough for the parameter's own value and those `shown`, and turning points within 200 times its distance."""
        unit = abs(self.here - centre) or 1.0
        self._look_at(Window(centre, (unit, unit)))
        circle, turns = np.exp(1j * (np.linspace(0, math.tau, 97) + 0.01)), {}
        for radius in (unit * 1.41**step for step in range(-8, 16)):
            values = discriminant(self.sample(centre + radius * circle))
            with np.errstate(all="ignore"):
                turns[radius] = round(float(np.nansum(np.angle(values[1:] / values[:-1]))) / math.tau)
        enclosing = min(radius for radius, count in turns.items() if count == list(turns.values())[-1])
        least = unit if enclosing == min(turns) else abs(self.here - centre)
        return float(f"{max([1.7 * enclosing, 1.7 * least, *(1.2 * abs(value - centre) for value in shown)]):.2g}")

    def window_for(self, centre: complex, radii: Sequence[float], shown: Sequence[complex] = ()) -> Window:
        """With no radii, each real parameter gets three times its own distance from the centre."""
        if not radii and self.is_real:
            offsets = np.array([3 * (self.here - centre), *(1.2 * (value - centre) for value in shown)])
            extents = [abs(offsets.real).max(), abs(offsets.imag).max()]
            radii = [float(f"{extent or max(extents) or 1:.2g}") for extent in extents]
        radii = radii or [self.radius_for(centre, shown)]
        return Window(centre, (radii[0], radii[-1]), self.is_real)

    def path_of(self, name: str, values: list[complex]) -> list[complex]:
        """Where the map has these values of one of its parameters; nothing, if they are not in its plane."""
        if not self.is_real:
            return values
        if any(value.imag for value in values):
            return []
        is_across = name == self.names[0]
        return [complex(v.real, self.here.imag) if is_across else complex(self.here.real, v.real) for v in values]

    # What is in it.

    def strokes(self, centre: complex, radius: float, cells: int) -> Iterator[MapCurve]:
        """Only those parts that the scripts of released projects can draw."""
        return (c for c in self.features(self.window_for(centre, [radius]), cells) if c.part in RELEASED_PARTS)

    def features(self, window: Window, cells: int, bits: int = POINT_BITS, is_shaded: bool = True) -> list[MapCurve]:
        """In the parameters' values. The special points are right to about so many bits of a cell."""
        self._look_at(window)
        self.step, self._bits = 2 * window.radii[0] / cells, bits
        centre, places = window.point(window.centre), np.arange(-1, cells + 1) - cells / 2
        points = centre + self.step * (places[:, None] + 1j * places[None, :] + OFF_AXES)
        grid = Grid(self.sample, points, self.sample(points))
        caustics = self._caustics(grid) if self.is_real else []
        rough = turning_points(grid, Segments.of(curve.points for curve in caustics), self.step)
        turning = [self._sharpened("turning_point", point, None) for point in rough]
        meetings = Segments.of(curve.points for curve in (*turning, *caustics))
        gaps = Gaps(self.sample, meetings, centre, window.radii[0], self.step)
        lines = [line._replace(found=self._with_errors(line)) for line in self._lines(grid, gaps)]
        special = special_points([line for line in lines if line.part == "stokes_line"], gaps)
        stretches = self._all_stretches(lines, special)
        drawn = [*caustics, *map(self._curve, stretches)]
        marked = [self._marked(point, stretches) for point in special]
        shaded = list(self._regions(grid, drawn)) if is_shaded else []
        return list(map(self._in_values, [*turning, *drawn, *shaded, *marked]))

    def _in_values(self, curve: MapCurve) -> MapCurve:
        if curve.ball is not None:
            value = complex(curve.ball)
            with ctx.workprec(self._bits + 64):
                error = math.nextafter(float((curve.ball - value).abs_upper()), math.inf)
            return curve._replace(points=[value], errors=[error])
        errors = [error / min(1, self.window.stretch) for error in curve.errors]
        return curve._replace(points=list(map(self.window.value, curve.points)), errors=errors)

    def _caustics(self, grid: Grid) -> list[MapCurve]:
        found = zero_curves(lambda at: discriminant(self.sample(at)), grid.points, abs(discriminant(grid.samples)))
        return [MapCurve("caustic", points, errors) for points, errors in found]

    def _regions(self, grid: Grid, lines: list[MapCurve]) -> Iterator[MapCurve]:
        return iter(())

    def _tests(self) -> Iterator[tuple[str, int, Test]]:
        """Each kind of line, how many marks it has, and what is zero on it."""
        yield "higher_order_line", 3, _area
        yield "stokes_line", 2, InPhase(self.heading)

    def _lines(self, grid: Grid, gaps: Gaps) -> Iterator[Line]:
        # Of two real parameters, exponents may be equal along a curve. They are then in phase for every arg z.
        maxwell: list[tuple[str, int, Test]] = (
            [("maxwell_set", 2, InPhase(self.heading * OFF_AXES))] if self.is_real else []
        )
        exponents = grid.samples[..., 1, :]
        equal = EQUAL * float(np.nanmedian(abs(exponents - exponents[..., :1]).max(-1)))
        for part, size, test in (*self._tests(), *maxwell):
            curves = list(grid.curves(size, test))
            for curve in curves if self.is_real else ():
                own = self._own(curve)[:, 1]
                least = np.min([abs(own[:, a] - own[:, b]) for a, b in combinations(range(size), 2)], axis=0)
                for index in np.flatnonzero((least < equal) != (part == "maxwell_set")):
                    curve[index] = curve[index]._replace(is_zero=False)
            yield from (Line(part, test, curve) for curve in gaps.mended(curves, test))

    def _own(self, found: Sequence[Found], shift: complex = 0, is_perturbed: bool = False) -> Roots:
        """The sample at each point, of its own marks only."""
        samples = self.sample(np.array([own.point for own in found]) + shift, is_perturbed)
        return chosen_from(samples, np.array([own.roots for own in found]))

    def _misses(self, test: Test, found: Sequence[Found]) -> Reals:
        """How far each point may be from the curve: the test and its error, over its slope."""
        h = 1e-5 * self.step
        here, right, above = (test(self._own(found, shift)[:, 1:]) for shift in (0, h, 1j * h))
        noise = abs(test(self._own(found, is_perturbed=True)[:, 1:]) - here)
        with np.errstate(all="ignore"):
            return (2 * abs(here) + 8 * noise) * h / np.hypot(right - here, above - here)  # type: ignore[no-any-return]

    def _with_errors(self, line: Line) -> list[Found]:
        misses = np.fmin(self._misses(line.test, line.found), self.step).tolist()
        pairs = zip(line.found, misses, strict=True)
        return [found._replace(error=found.error + miss) if found.is_zero else found for found, miss in pairs]

    # Special points.

    def _sharpened(self, part: str, point: complex, special: Special | None) -> MapCurve:
        def vanishing(value: acb) -> acb:
            parameters = self._parameters_at(value)
            if special is None:
                polynomial = self._mark_polynomial(parameters)
                if polynomial.degree() != self._count:
                    raise RefusalError("marks that are so near were taken for one")
                return discriminant_of(polynomial)
            sample, heading = self._ball_sample(parameters), acb(0, self._angle.mid()).exp()
            return special.vanishing([pair.ball_gap(sample, heading) for pair in special.pairs])  # type: ignore[no-any-return]

        value, cell = self.window.value(point), self.step / min(1, self.window.stretch)
        if (ball := sharp_zero(vanishing, value, cell, self._bits)) is None:
            ball = widen(acb(value), arb(ARRIVED * cell))
        return MapCurve(part, [self.window.point(complex(ball))], [], ball=ball)

    @cached_property
    def _count(self) -> int:
        """Of the marks, at almost every point."""
        return int(self.sample(self.window.point(self.window.centre)).shape[-1])

    def _marked(self, special: Special, stretches: list[Stretch]) -> MapCurve:
        """A crossing is active if a line from k to m and one from m to j are, so that the one from k to j changes."""
        curve, sample = self._sharpened(special.part, special.point, special), self.sample(special.point)
        if special.part != "crossing":
            return curve._replace(series=tuple(sorted(self._numbers(special.pairs[0].marks, special.point))))
        steps: dict[tuple[int, int], int] = {}  # from the larger exponential to the smaller
        for line, state, own in stretches:
            for found in own:
                if found.point == special.point and isinstance(line.test, InPhase):
                    a, b = matched(found.roots, sample[0]).tolist()
                    step = (b, a) if line.test.gap_on_line(sample[1:, [a, b]]).real > 0 else (a, b)
                    steps[step] = max(steps.get(step, 0), min(state, 1), key=[0, UNDECIDED, 1].index)
        walks = [steps[a] * steps[b] and min(steps[a], steps[b]) for a, b in permutations(steps, 2) if a[1] == b[0]]
        order = sorted({mark for step in steps for mark in step}, key=lambda mark: sum(b == mark for _, b in steps))
        active = max(walks, key=[0, UNDECIDED, 1].index, default=0)
        return curve._replace(active=active, series=self._numbers(sample[0, order], special.point))

    # Whose a line is.

    def _curve(self, stretch: Stretch) -> MapCurve:
        found = stretch.found
        inner = [own for own in found if own.edge] or found[1:-1]
        middle = inner[len(inner) // 2] if inner else self._between(stretch.line.test, *found) or found[0]
        series = self._series_at(stretch.line, middle)
        points, errors = [own.point for own in found], [own.error for own in found]
        return MapCurve(
            stretch.line.part, points, errors, min(stretch.state, 1), series, stretch.state == MATTERS, found=found
        )

    def _series_at(self, line: Line, found: Found) -> tuple[int, ...]:
        numbers, values = self._numbers(found.roots, found.point), self._own([found])[0, 1:]
        if not numbers or line.part == "maxwell_set":
            return tuple(sorted(numbers))
        if isinstance(line.test, InPhase):
            return numbers[::-1] if line.test.gap_on_line(values).real > 0 else numbers
        order = max(permutations(range(3)), key=lambda order: abs(values[0, order[0]] - values[0, order[2]]))
        in_line = tuple(numbers[n] for n in order)
        return min(in_line, in_line[::-1])

    def _numbers(self, marks: Roots, point: complex) -> tuple[int, ...]:
        """The series of these marks, numbered as at the parameter's own value and continued from there."""
        start, ends = self.marks(self.problem.family), self.window.coordinates([self.here, self.window.value(point)])
        if not self._has_numbers or not np.isfinite(continued := carried(self.sample.at, start, *ends)).all():
            return ()
        return self._series_of(matched(marks, continued).tolist())

    def _series_of(self, marks: list[int]) -> tuple[int, ...]:
        return tuple(marks)

    # Where a line is active.

    def _all_stretches(self, lines: list[Line], special: list[Special]) -> list[Stretch]:
        """A multiplier changes only where another exponent passes between its two, or they pass each other."""
        higher = [line for line in lines if line.part == "higher_order_line"]
        cuts = set[complex]()
        for first, second, i, j, _ in meetings_of(higher, self.sample, shared=2):
            cuts |= {found.point for found in (first.found[i + 1], second.found[j + 1]) if found.edge}
        stretches = []
        for line in with_progress(lines, "the map's lines"):
            if line.part == "maxwell_set":
                stretches.append(Stretch(line, 1, line.found))
            else:
                own = [point for point in special if line.part == "stokes_line" or point.part != "crossing"]
                stretches += self._stretches(line, cuts | {point.point for point in own}, self._insert(line, own))
        return stretches

    def _insert(self, line: Line, special: list[Special]) -> set[complex]:
        """Put into the line those points that are on it. Returns those at which two of its own exponents swap."""
        swaps = set()
        for point in special:
            segments = Segments.of([line.points])
            if segments.distances(point.point) > self.step / 2:
                continue
            index, _ = segments.nearest(point.point)
            sample = self.sample(point.point)
            own = matched(line.found[index].roots, sample[0])
            found = Found(point.point, SAME * self.step, sample[0, own])
            miss = float(self._misses(line.test, [found])[0])
            is_own = point.part != "crossing" and set(matched(point.pairs[0].marks, sample[0])) <= set(own)
            if is_own or miss < SAME * self.step:
                error = line.found[index].error + miss if miss < SAME * self.step else found.error
                if point.point not in line.points:
                    line.found.insert(index + 1, found._replace(error=error))
                swaps |= {point.point} if is_own else set()
        return swaps

    def _stretches(self, line: Line, cuts: set[complex], swaps: set[complex]) -> Iterator[Stretch]:
        curve, states = line.found, list[int]()  # of each segment
        ends = [0, *(n for n in range(1, len(curve) - 1) if curve[n].point in cuts), len(curve) - 1]
        for first, last in pairwise(ends):
            states += self._states(line.test, curve[first : last + 1])
        passed = np.cumsum([found.point in swaps for found in curve])
        for (state, _), group in groupby(range(len(states)), lambda n: (states[n], passed[n])):
            run = list(group)
            yield Stretch(line, state, curve[run[0] : run[-1] + 2])

    def _states(self, test: Test, piece: list[Found]) -> list[int]:
        """Of its segments. Both ends are looked at, since a pole, say, may cross the path where no line is drawn."""

        def look(index: int) -> int:
            return self._activity(piece[index], piece[index + 1].point - piece[index - 1].point)

        def after(low: int, start: int, high: int, end: int) -> list[int]:
            """The states from just after `low` to `high`, which has the state `end`."""
            if high - low <= 1 or (start == end and high - low <= self.longest_unseen):
                return [end] * (high - low)
            state = look(middle := (low + high) // 2)
            return after(low, start, middle, state) + after(middle, state, high, end)

        if len(piece) == 2:
            middle = self._between(test, *piece)
            return [self._activity(middle, piece[1].point - piece[0].point) if middle else UNDECIDED]
        # Too near a turning point for multipliers, a line is taken to go on as it came.
        clear = [n for n in range(1, len(piece) - 1) if piece[n].edge] or [len(piece) // 2]
        first, last = (clear[0], clear[-1]) if len(clear) > 3 else (clear[len(clear) // 2],) * 2
        start = look(first)
        states = [start] * (first + 1) + after(first, start, last, look(last) if last > first else start)
        return states + states[-1:] * (len(piece) - 1 - len(states))

    def _between(self, test: Test, first: Found, second: Found) -> Found | None:
        return advanced(self.sample, test, [first], np.array([(second.point - first.point) / 2]))[0]

    def _activity(self, found: Found, way: complex) -> int:
        """Along a higher-order line a multiplier has two values, and a line is active if it is so with either."""
        if not self._is_obstructed(found):
            return self._state_at(found.point, found)
        aside = 1j * cmath.rect(BESIDE * self.step + 10 * found.error, cmath.phase(way))
        if (state := self._state_at(found.point + aside, found)) > 0:
            return state
        return self._state_at(found.point - aside, found) or state

    def _is_obstructed(self, found: Found) -> bool:
        """Whether another exponent lies between two of its own."""
        sample = self.sample(found.point)
        own = matched(found.roots, sample[0])
        others = np.delete(sample[1], own)
        with np.errstate(all="ignore"):
            shares = np.array([(others - a) / (b - a) for a, b in combinations(sample[1, own], 2)])
        return bool(((abs(shares.imag) < EQUAL) & (shares.real > 0) & (shares.real < 1)).any())

    def _state_at(self, point: complex, found: Found) -> int:
        grain = 2.0 ** math.floor(math.log2(BESIDE * self.step / 8))
        try:
            with ctx.workprec(ROUGH_BITS):
                problem = self._problem_at(grain * complex(round(point.real / grain), round(point.imag / grain)))
                return self._judged(problem, found)
        except (RefusalError, AccuracyError):
            return UNDECIDED

    def _judged(self, problem: Solver, found: Found) -> int:
        """Whether the larger exponential switches the smaller on; of a higher-order line, whether a K changes."""
        own = matched(found.roots, self.marks(problem.family)).tolist()
        if len(own) == 3:
            return self._changes_a_multiplier(problem, own)
        k, j = own if (problem.family.plane.offsets[own[0]][own[1]] * self.heading).real > 0 else own[::-1]
        return 1 if problem.seems_adjacent(k, j) else 0

    def _changes_a_multiplier(self, problem: Solver, in_line: list[int]) -> int:
        offsets = problem.family.plane.offsets
        k, m, j = max(permutations(in_line), key=lambda order: abs(offsets[order[0]][order[2]]))
        walks = ((k, j), (j, k))
        return 1 if any(problem.seems_adjacent(a, m) and problem.seems_adjacent(m, b) for a, b in walks) else 0


def map_of(problem: Solver, name: str | Sequence[str], arg_z: float | arb) -> StokesMap:
    """In the complex plane of the parameter with this name, or in the plane of two real ones."""
    return (problem.definition.special_map(problem.family) or StokesMap)(problem, name, arg_z)


def _area(values: Roots) -> Reals:
    """Of the triangle of three exponents: zero on a higher-order Stokes line."""
    first, second, third = (values[..., 0, n] for n in range(3))
    return ((second - first).conjugate() * (third - first)).imag


Stroke = MapCurve  # as the scripts of version 0.2.0 know it
