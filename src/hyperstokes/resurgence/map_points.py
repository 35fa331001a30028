"""The special points of a map: turning points, virtual turning points, and crossing points of Stokes lines.

Each is found in doubles, as an isolated zero of a function of the marks and exponents, and then sharpened in balls.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement, pairwise
from typing import Any, NamedTuple

import numpy as np
from flint import acb

from hyperstokes.numerics.gaps import ARRIVED, DOUBTFUL, Gaps
from hyperstokes.numerics.plane_zeros import rough_zero
from hyperstokes.numerics.polylines import Segments, crossings
from hyperstokes.numerics.zero_curves import Evaluate, Found, Grid, Reals, Roots, Test, chosen_from, matched

SAME = 1e-4  # of a cell: two rough points that are one
BallSample = list[list[acb]]


@dataclass(frozen=True)
class InPhase:
    """The test for a Stokes line, between two marks whose sheets are so many turns apart, either way."""

    heading: complex
    turns: tuple[int, ...] = ()

    def __call__(self, values: Roots) -> Reals:
        return self.gap(values).imag * self.reversed().gap(values).imag if self.turns else self.gap(values).imag

    def reversed(self) -> "InPhase":
        return InPhase(self.heading, tuple(-turn for turn in self.turns))

    def gap(self, values: Roots) -> Roots:
        """The second exponent less the first, times the heading of z."""
        shift = values[..., 1:, 0] @ np.array(self.turns) if self.turns else 0
        return (values[..., 0, 1] - values[..., 0, 0] - shift) * self.heading

    def gap_on_line(self, values: Roots) -> Roots:
        """With the turns taken the way that makes it real."""
        one, other = self.gap(values), self.reversed().gap(values)
        return np.where(abs(one.imag) <= abs(other.imag), one, other)


class Line(NamedTuple):
    """In the window's points."""

    part: str
    test: Test
    found: list[Found]

    @property
    def points(self) -> Roots:
        return np.array([found.point for found in self.found])


class Pair(NamedTuple):
    """Two marks, near one point of their Stokes line."""

    marks: Roots
    test: InPhase

    def gap(self, samples: Roots) -> Roots:
        return self.test.gap(chosen_from(samples, self.marks)[..., 1:, :])

    def ball_gap(self, sample: BallSample, heading: acb) -> acb:
        marks, exponents, *periods = sample
        first, second = map(int, matched(self.marks, np.array(list(map(complex, marks)))))
        shift = sum((turn * row[0] for turn, row in zip(self.test.turns, periods, strict=False)), acb(0))
        return (exponents[second] - exponents[first] - shift) * heading


class Special(NamedTuple):
    part: str  # virtual_turning_point, where the pair's gap is 0; or crossing, where the gaps of both pairs are real
    point: complex
    pairs: tuple[Pair, ...]

    def vanishing(self, gaps: Sequence[Any]) -> Any:
        """What is zero here, from the pairs' gaps in doubles or in balls."""
        if len(gaps) == 1:
            return gaps[0]
        return acb(gaps[0].imag, gaps[1].imag) if isinstance(gaps[0], acb) else gaps[0].imag + 1j * gaps[1].imag


def discriminant(samples: Roots) -> Roots:
    marks = samples[..., 0, :]
    gaps = [(marks[..., a] - marks[..., b]) ** 2 for a, b in combinations(range(marks.shape[-1]), 2)]
    return np.prod(gaps, axis=0) if gaps else np.ones(marks.shape[:-1], complex)


def turning_points(grid: Grid, caustics: Segments, step: float) -> list[complex]:
    """The isolated zeros of the discriminant, from its least values on the grid, and cells that it winds round."""
    values, found = discriminant(grid.samples), list[complex]()
    around = np.lib.stride_tricks.sliding_window_view(np.nan_to_num(abs(values), nan=np.inf), (3, 3))
    is_least = (abs(values[1:-1, 1:-1]) == around.min((2, 3))) & (around.min((2, 3)) < around.max((2, 3)))
    corners = values[:-1, :-1], values[1:, :-1], values[1:, 1:], values[:-1, 1:], values[:-1, :-1]
    winds = abs(np.sum([np.angle(b * a.conj()) for a, b in pairwise(corners)], axis=0)) > np.pi
    seeds = np.concatenate([grid.points[1:-1, 1:-1][is_least], grid.points[:-1, :-1][winds] + step * (0.5 + 0.5j)])
    for seed in seeds[caustics.distances(seeds) > DOUBTFUL * step].tolist():
        zero = rough_zero(lambda points: discriminant(grid.evaluate(points)), seed, step)
        if zero is not None and Segments.of([other] for other in found).distances(zero) > SAME * 10 * step:
            found += [zero] if caustics.distances(zero) > ARRIVED * step else []
    return found


def special_points(lines: Sequence[Line], gaps: Gaps) -> list[Special]:
    """Those on these Stokes lines. Where one is both, it counts as a virtual turning point."""
    found: list[Special] = []
    for seed in (*_virtual_seeds(lines, gaps.evaluate), *_crossing_seeds(lines, gaps.evaluate)):

        def function(points: Roots, seed: Special = seed) -> Any:
            samples = gaps.evaluate(points)
            return seed.vanishing([pair.gap(samples) for pair in seed.pairs])

        if gaps.meetings.distances(seed.point) < 2 * ARRIVED * gaps.step:
            continue
        zero = rough_zero(function, seed.point, gaps.step)
        if zero is None or gaps.meetings.distances(zero) < 2 * ARRIVED * gaps.step:
            continue
        sample = gaps.evaluate(zero)
        pairs = tuple(pair._replace(marks=chosen_from(sample, pair.marks)[0]) for pair in seed.pairs)
        here = [other for other in found if abs(other.point - zero) < SAME * gaps.step]
        own = set(matched(pairs[0].marks, sample[0]))
        is_new = all(seed.part != "crossing" and set(matched(o.pairs[0].marks, sample[0])) != own for o in here)
        if is_new and len(own) == 2:
            found.append(Special(seed.part, here[0].point if here else zero, pairs))
    return found


def _pair(line: Line, index: int, evaluate: Evaluate) -> Pair:
    found, test = line.found[index], line.test
    assert isinstance(test, InPhase)
    values = chosen_from(evaluate(found.point), found.roots)[1:]
    return Pair(found.roots, min(test, test.reversed(), key=lambda way: abs(way.gap(values).imag)))


def _virtual_seeds(lines: Sequence[Line], evaluate: Evaluate) -> Iterator[Special]:
    """Two exponents are equal only on their own Stokes line, at a place where their gap is least."""
    for line in lines:
        assert isinstance(line.test, InPhase)
        values = chosen_from(evaluate(line.points), np.array([found.roots for found in line.found]))
        sizes = abs(line.test.gap_on_line(values[:, 1:]))
        for index in np.flatnonzero((sizes[1:-1] <= sizes[:-2]) & (sizes[1:-1] < sizes[2:])).tolist():
            yield Special("virtual_turning_point", line.found[index + 1].point, (_pair(line, index + 1, evaluate),))


def _crossing_seeds(lines: Sequence[Line], evaluate: Evaluate) -> Iterator[Special]:
    """Only lines that share a mark count: three exponents are then in phase."""
    for first, second, i, j, point in meetings_of(lines, evaluate, shared=1):
        yield Special("crossing", point, (_pair(first, i, evaluate), _pair(second, j, evaluate)))


def meetings_of(
    lines: Sequence[Line], evaluate: Evaluate, shared: int
) -> Iterator[tuple[Line, Line, int, int, complex]]:
    """Two lines that cross and have so many marks in common, the places of their two segments, and the point."""
    for (first, a), (second, b) in combinations_with_replacement([(line, line.points) for line in lines], 2):
        for i, j, point in crossings(a, b):
            if first is not second or i + 1 < j:
                marks = evaluate(point)[0]
                own, other = (set(matched(found.roots, marks)) for found in (first.found[i], second.found[j]))
                if len(own & other) == shared:
                    yield first, second, i, j, point
