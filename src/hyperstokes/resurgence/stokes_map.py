"""The Stokes geometry in the complex plane of one parameter: turning points, Stokes lines and higher-order ones.

The curves are found in doubles. Whether each stretch is active is decided by the multipliers at its middle.
"""

import cmath
import math
from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import combinations, groupby, permutations
from typing import NamedTuple

import numpy as np
from flint import acb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.numerics.gaps import Extensions, Gaps
from hyperstokes.numerics.zero_curves import Found, Grid, Reals, Roots, carried, matched
from hyperstokes.progress import with_progress
from hyperstokes.resurgence.definition import marks_of
from hyperstokes.resurgence.family import Family
from hyperstokes.resurgence.solver import Solver

OFF_AXES = 0.137 + 0.291j  # in cells; lines of symmetry then miss the grid's nodes
UNDECIDED = -1
MATTERS = 2  # beside 0 and 1, for inactive and active: a line that changes the contributions to an integral
ROUGH_BITS = 32  # enough to tell whether a multiplier is zero


class MapCurve(NamedTuple):
    part: str  # turning_point, stokes_line or higher_order_line; region, which is an outline, or a point inside one
    points: list[complex]
    errors: list[float]
    active: int = 1
    series: tuple[int, ...] = ()  # of a Stokes line, the larger exponential first; of a higher-order one, in line
    matters: bool = False
    contributions: str = ""  # of a region
    found: Sequence[Found] = ()  # a line's points


class StokesMap:
    def __init__(self, problem: Solver, name: str, arg_z: float) -> None:
        self.problem, self.name, self.heading = problem, name, cmath.rect(1, arg_z)
        with ctx.workprec(128):
            self._others = dict(problem.parameters())
        self.here = complex(self._others[name])
        self.count, self.rows = problem.family.presentation.mapped, 2  # of a sample
        self.longest_unseen = math.inf  # points of a line between two at which its activity is looked at
        self.remarks: list[str] = []

    def marks(self, family: Family) -> Roots:
        return np.array(marks_of(family)[: family.presentation.mapped])

    def _sample(self, parameters: Mapping[str, acb]) -> Roots:
        return np.array(self.problem.definition.sample(parameters, self.problem.family), dtype=complex)

    def problem_at(self, value: complex) -> Solver:
        return Solver(
            self.problem.definition, lambda: {**self.problem.parameters(), self.name: acb(value)}, checks_zeros=False
        )

    def sample(self, value: complex) -> Roots:
        """The series' marks, and their exponents. NaN where the problem degenerates."""
        try:
            with ctx.workprec(128):
                sample = self._sample(self._others | {self.name: acb(value)})
            if sample.shape == (self.rows, self.count):
                return sample
        except ValueError:
            pass
        return np.full((self.rows, self.count), np.nan, dtype=complex)

    def radius_for(self, centre: complex) -> float:
        """Enough to take in the parameter's own value, and the turning points within 200 times its distance."""
        unit = abs(self.here - centre) or 1.0
        turns = {}
        for radius in (unit * 1.41**step for step in range(-8, 16)):
            values = _discriminant(
                np.array([self.sample(centre + cmath.rect(radius, k * math.tau / 96 + 0.01)) for k in range(97)])
            )
            turns[radius] = round(float(np.nansum(np.angle(values[1:] / values[:-1]))) / math.tau)
        enclosing = min(radius for radius, count in turns.items() if count == list(turns.values())[-1])
        least = unit if enclosing == min(turns) else abs(self.here - centre)
        return float(f"{1.7 * max(enclosing, least):.2g}")

    def strokes(self, centre: complex, radius: float, cells: int) -> Iterator[MapCurve]:
        step, places = 2 * radius / cells, np.arange(-1, cells + 1) - cells / 2
        points = centre + step * (places[:, None] + 1j * places[None, :] + OFF_AXES)
        samples = np.array(
            [[self.sample(point) for point in row] for row in with_progress(list(points), "the map's grid")]
        )
        turning = list(self._turning_points(points, samples, step))
        yield from turning
        gaps = Gaps(self.sample, [curve.points[0] for curve in turning], centre, radius, step)
        yield from self._curves(Grid(self.sample, points, samples), gaps)

    def _curves(self, grid: Grid, gaps: Gaps) -> Iterator[MapCurve]:
        higher, ordinary = gaps.cut(grid.curves(3, _area)), gaps.cut(grid.curves(2, self._phase))
        # A multiplier changes only across a higher-order line, so each stretch between two of those is all one way.
        counts = Counter(found.cell for curve in higher for found in curve)
        shared = {cell for cell, count in counts.items() if count > 1}
        yield from self._lines("higher_order_line", higher, gaps.closing(higher, _area), shared)
        crossed = self._switching_cells(ordinary).union(counts)
        yield from self._lines("stokes_line", ordinary, gaps.closing(ordinary, self._phase), crossed)

    def _switching_cells(self, ordinary: list[list[Found]]) -> set[object]:
        """Those in which a Stokes line may change, though no higher-order line crosses it."""
        return set()

    def _lines(
        self, part: str, curves: list[list[Found]], extensions: list[Extensions], crossed: Container[object]
    ) -> Iterator[MapCurve]:
        """`crossed` has the cells that another, higher-order, line runs through."""
        for curve, (before, after) in with_progress(list(zip(curves, extensions, strict=True)), "the map's lines"):
            for state, stretch in self._stretches(curve, [found.cell in crossed for found in curve]):
                series = self._series_at(stretch[len(stretch) // 2])
                # Too near a turning point for multipliers, a line is taken to go on as it came.
                head = before[::-1] if stretch[0] is curve[0] else []
                whole = [*head, *stretch, *(after if stretch[-1] is curve[-1] else [])]
                points, errors = [found.point for found in whole], [found.error for found in whole]
                yield MapCurve(part, points, errors, min(state, 1), series, state == MATTERS, found=whole)

    def _phase(self, values: Roots) -> Reals:
        """Zero on a Stokes line."""
        return ((values[..., 0, 1] - values[..., 0, 0]) * self.heading).imag

    def _series_at(self, found: Found) -> tuple[int, ...]:
        """Numbered as at the parameter's own value, and continued from there."""
        marks = carried(self.sample, self.marks(self.problem.family), self.here, found.point)
        if not np.isfinite(marks).all():
            return ()
        sample = self.sample(found.point)
        exponents, own = sample[1, matched(marks, sample[0])], matched(found.roots, marks).tolist()
        if len(own) == 2:
            return tuple(sorted(own, key=lambda k: -(exponents[k] * self.heading).real))
        return max(permutations(sorted(own)), key=lambda order: abs(exponents[order[0]] - exponents[order[2]]))

    def _stretches(self, curve: list[Found], is_crossed: list[bool]) -> Iterator[tuple[int, list[Found]]]:
        states: list[int] = []
        for crossed, group in groupby(range(len(curve)), is_crossed.__getitem__):
            run = list(group)
            # Where it runs beside a higher-order line, every point is looked at.
            states += [self._activity(curve[k]) for k in run] if crossed else self._bisected(curve, run[0], run[-1])
        for active, group in groupby(range(len(curve)), states.__getitem__):
            run = list(group)
            if len(stretch := curve[run[0] : run[-1] + 2]) > 1:
                yield active, stretch

    def _bisected(self, curve: list[Found], first: int, last: int) -> list[int]:
        """Both ends are looked at, since an exponent can also pass the other where no higher-order line is drawn."""

        def after(low: int, start: int, high: int, end: int) -> list[int]:
            """The states from just after `low` to `high`, which has the state `end`."""
            if high - low <= 1 or (start == end and high - low <= self.longest_unseen):
                return [end] * (high - low)
            state = self._activity(curve[middle := (low + high) // 2])
            return after(low, start, middle, state) + after(middle, state, high, end)

        start = self._activity(curve[first])
        return [start, *after(first, start, last, self._activity(curve[last]) if last > first else start)]

    def _activity(self, found: Found) -> int:
        try:
            with ctx.workprec(ROUGH_BITS):
                return self._judged(self.problem_at(found.point), found)
        except (ValueError, AccuracyError):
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

    def _turning_points(self, points: Roots, samples: Roots, step: float) -> Iterator[MapCurve]:
        """Zeros of the discriminant, by Newton's method from where it is least, with its multiplicity estimated."""
        sizes, found = np.abs(_discriminant(samples)), list[complex]()
        for i, j in zip(*np.nonzero(np.isfinite(sizes[1:-1, 1:-1])), strict=True):
            if sizes[i + 1, j + 1] > np.nanmin(sizes[i : i + 3, j : j + 3]):
                continue
            point, change = complex(points[i + 1, j + 1]), step
            for _ in range(40):
                h = max(change / 1000, 1e-7 * step)
                before, here, after = _discriminant(np.array([self.sample(point + shift) for shift in (-h, 0, h)]))
                slope, bend = (after - before) / (2 * h), (after - 2 * here + before) / h**2
                if not (here and np.isfinite(bend) and slope * slope != here * bend) or change < 1e-9 * step:
                    break
                move = here * slope / (slope * slope - here * bend)
                point, change = point - move, abs(move)
            is_zero = abs(here) < 1e-6 * sizes[i + 1, j + 1] and abs(point - points[i + 1, j + 1]) < 2 * step
            if is_zero and all(abs(point - other) > 1e-3 * step for other in found):
                found.append(complex(point))
                yield MapCurve("turning_point", [found[-1]], [max(change, 1e-7 * step)])


def map_of(problem: Solver, name: str, arg_z: float) -> StokesMap:
    """In the plane of the parameter with this name."""
    return (problem.definition.special_map(problem.family) or StokesMap)(problem, name, arg_z)


def _discriminant(samples: Roots) -> Roots:
    roots = samples[..., 0, :]
    gaps = [(roots[..., a] - roots[..., b]) ** 2 for a, b in combinations(range(roots.shape[-1]), 2)]
    return np.prod(gaps, axis=0) if gaps else np.ones(roots.shape[:-1], complex)


def _area(values: Roots) -> Reals:
    """Of the triangle of three exponents: zero on a higher-order Stokes line."""
    first, second, third = (values[..., 0, n] for n in range(3))
    return ((second - first).conjugate() * (third - first)).imag


Stroke = MapCurve  # as the scripts of version 0.2.0 know it
