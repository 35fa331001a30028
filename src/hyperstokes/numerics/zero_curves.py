"""Curves in a plane along which a function of some of n roots vanishes, though the roots have no fixed order."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Roots = NDArray[np.complex128]  # along the last axis
Reals = NDArray[np.float64]
Evaluate = Callable[[Any], Roots]  # at each point, a row of the roots, and rows of values that go with them
Test = Callable[[Roots], Any]  # of the rows of values, for the chosen roots; it changes sign across the curve
Node = tuple[int, int]
Edge = tuple[Node, Node]  # in ascending order
Vertex = tuple[Node, Node, tuple[int, ...]]  # an edge of the grid, and which roots, as ordered at its first node

TRIANGLES = (((0, 0), (0, 1), (1, 1)), ((0, 0), (1, 0), (1, 1)))  # of a square
JUMP = 1e-3  # a test that keeps this share of its size where it changes sign has crossed a cut, and not a zero
MOST_ITERATIONS = 30
SETTLED = 1e-11  # of a segment
WIDTHS = (1 / 64, 1 / 8, 1 / 2)  # of a bracket ahead, over the step; in a cusp a wide one holds a second curve
FLAT = 1e-10  # of the values' size
BEND = 0.05
MOST_CARRYING_STEPS = 400


class Found(NamedTuple):
    """A point of a curve, an estimate of its error, and the roots that it belongs to."""

    point: complex
    error: float
    roots: Roots
    edge: Edge | None = None  # of the grid, if the point is on one
    is_zero: bool = True  # not if it is on a cut, or was put at a line's end without a search


def edge_of(first: Node, second: Node) -> Edge:
    return (first, second) if first < second else (second, first)


def matched(known: Roots, new: Roots) -> NDArray[np.intp]:
    """For each known root, the nearest new one."""
    return np.abs(known[..., :, None] - new[..., None, :]).argmin(axis=-1)  # type: ignore[no-any-return]


def chosen_from(samples: Roots, known: Roots) -> Roots:
    """Of each sample, the columns of the roots that are nearest to the known ones."""
    return np.take_along_axis(samples, matched(known, samples[..., 0, :])[..., None, :], -1)


class Grid:
    def __init__(self, evaluate: Evaluate, points: Roots, samples: Roots) -> None:
        self.evaluate, self.points, self.samples = evaluate, points, samples

    def curves(self, size: int, test: Test) -> Iterator[list[Found]]:
        """For every choice of `size` roots. Squares are cut into triangles, which a curve crosses in only one way."""
        links: dict[Vertex, list[Vertex]] = {}
        for a, b in self._crossed_triangles(size, test):
            links.setdefault(a, []).append(b)
            links.setdefault(b, []).append(a)
        located = self._located(list(links), test) if links else {}
        for start in sorted(links, key=lambda vertex: len(links[vertex])):  # the ends of open curves come first
            curve = [start]
            while links[curve[-1]]:
                curve.append(links[curve[-1]].pop())
                links[curve[-1]].remove(curve[-2])
            if len(curve) > 1:
                yield [located[vertex] for vertex in curve]

    def edges_across(self, start: complex, stop: complex) -> Iterator[tuple[Edge, complex]]:
        """Those that a segment crosses, and where."""
        first, last = (
            (end - self.points[0, 0]) / (self.points[1, 0] - self.points[0, 0]).real for end in (start, stop)
        )
        # On an edge in each direction, one of j, i and i - j is whole.
        for (i, j), normal in (((1, 0), -1j), ((0, 1), 1), ((1, 1), 1 + 1j)):
            low, high = (first * normal).real, (last * normal).real
            for level in range(math.floor(min(low, high)) + 1, math.floor(max(low, high)) + 1):
                share = (level - low) / (high - low)
                at = first + share * (last - first)
                row, column = math.floor(at.real), math.floor(at.imag)
                node = {(1, 0): (row, level), (0, 1): (level, column), (1, 1): (row, row - level)}[i, j]
                yield (node, (node[0] + i, node[1] + j)), start + share * (stop - start)

    def _crossed_triangles(self, size: int, test: Test) -> Iterator[list[Vertex]]:
        """The two edges by which a curve enters and leaves each."""
        side, count = self.samples.shape[0] - 1, self.samples.shape[-1]
        for shifts in TRIANGLES:
            a, b, c = (self.samples[i : i + side, j : j + side] for i, j in shifts)
            to_b, to_c = matched(a[:, :, 0], b[:, :, 0]), matched(a[:, :, 0], c[:, :, 0])
            # Round a point where two roots meet, the orders do not close up.
            closes = (np.take_along_axis(matched(b[:, :, 0], c[:, :, 0]), to_b, -1) == to_c).all(-1)
            closes &= np.isfinite(a + b + c).all((-1, -2)) & (np.sort(to_c, -1) == np.arange(count)).all(-1)
            values = [
                a[:, :, 1:],
                *(np.take_along_axis(s[:, :, 1:], to[:, :, None], -1) for s, to in ((b, to_b), (c, to_c))),
            ]
            for chosen in map(list, combinations(range(count), size)):
                tests = np.array([test(corner[..., chosen]) for corner in values])
                # A test that vanishes everywhere, as for two equal values, draws nothing.
                scale = np.abs(a[:, :, 1]).max(-1) ** (size - 1)
                crossed = closes & (tests > 0).any(0) & (tests <= 0).any(0) & (np.abs(tests).max(0) > FLAT * scale)
                for i, j in zip(*np.nonzero(crossed), strict=True):
                    corners, signs = [(int(i) + m, int(j) + n) for m, n in shifts], tests[:, i, j] > 0
                    orders = [chosen, to_b[i, j, chosen].tolist()]
                    yield [
                        (corners[m], corners[n], tuple(sorted(orders[m])))
                        for m, n in combinations(range(3), 2)
                        if signs[m] != signs[n]
                    ]

    def _located(self, vertices: list[Vertex], test: Test) -> dict[Vertex, Found]:
        firsts, seconds, chosen = (np.array(part) for part in zip(*vertices, strict=True))
        first, second = (Brackets(self.points[*nodes.T], self.samples[*nodes.T]) for nodes in (firsts, seconds))
        found = zeros_between(self.evaluate, test, np.take_along_axis(first.samples[:, 0], chosen, -1), first, second)
        return {vertex: own._replace(edge=edge_of(*vertex[:2])) for vertex, own in zip(vertices, found, strict=True)}


class Brackets(NamedTuple):
    """One end of each of some segments that curves cross."""

    points: Roots
    samples: Roots


def zeros_between(evaluate: Evaluate, test: Test, known: Roots, first: Brackets, second: Brackets) -> list[Found]:
    """By the Illinois form of false position. The test is of the roots that are nearest to the known ones."""
    a, b, roots = first.points.copy(), second.points.copy(), chosen_from(first.samples, known)[:, 0]
    at_a, at_b = (test(chosen_from(end.samples, known)[:, 1:]) for end in (first, second))
    lengths, sizes = abs(b - a), np.maximum(abs(at_a), abs(at_b))
    changes, live = lengths.copy(), np.arange(len(a))
    for _ in range(MOST_ITERATIONS):
        live = live[(at_a[live] != at_b[live]) & (changes[live] >= SETTLED * lengths[live]) & (at_b[live] != 0)]
        if not len(live):
            break
        c = b[live] - at_b[live] * (b[live] - a[live]) / (at_b[live] - at_a[live])
        own = chosen_from(evaluate(c), known[live])
        is_finite = np.isfinite(own).all((1, 2))
        live, c, own = live[is_finite], c[is_finite], own[is_finite]
        at_c = test(own[:, 1:])
        is_past = at_c * at_b[live] < 0
        a[live], at_a[live] = np.where(is_past, b[live], a[live]), np.where(is_past, at_b[live], at_a[live] / 2)
        changes[live], b[live], at_b[live], roots[live] = abs(c - b[live]), c, at_c, own[:, 0]
    errors = np.where(at_b == 0, 0, changes) + SETTLED * (lengths + abs(b))
    rows = zip(b.tolist(), errors.tolist(), roots, (abs(at_b) <= JUMP * sizes).tolist(), strict=True)
    return [Found(point, error, own, is_zero=is_zero) for point, error, own, is_zero in rows]


def advanced(evaluate: Evaluate, test: Test, lasts: Sequence[Found], aheads: Roots) -> list[Found | None]:
    """A further point of each curve, off the grid: so far ahead, where the test changes sign across the way."""
    known, starts = np.array([last.roots for last in lasts]), np.array([last.point for last in lasts])
    points = starts + aheads * (1 + 1j * np.multiply.outer([1, -1], WIDTHS))[..., None]  # by side, width and curve
    samples = evaluate(points)
    own = chosen_from(samples, known)
    left, right = test(own[..., 1:, :])
    is_distinct = np.diff(np.sort(matched(known, samples[..., 0, :]))).all((0, -1))
    # Where the test vanishes all around, its sign is that of the rounding.
    least = FLAT * abs(own[0, ..., 1, :] - own[0, ..., 1, :1]).max(-1) ** (known.shape[1] - 1)
    brackets = np.isfinite(samples).all((0, -2, -1)) & is_distinct & (left * right <= 0) & (abs(left - right) > least)
    goes_on = brackets.any(0)
    narrowest = brackets.argmax(0)[goes_on], np.flatnonzero(goes_on)
    sides = (Brackets(points[side][narrowest], samples[side][narrowest]) for side in (0, 1))
    found = dict(
        zip(np.flatnonzero(goes_on).tolist(), zeros_between(evaluate, test, known[goes_on], *sides), strict=True)
    )
    return [found[n] if n in found and found[n].is_zero else None for n in range(len(lasts))]


def carried(evaluate: Evaluate, roots: Roots, start: Any, stop: Any) -> Roots:
    """The roots at `stop`, each in the place of the one that it continues. NaN if they cannot be followed.

    The way bends a little to the left, since a straight one often runs through a point where two roots meet.
    """
    done, step = 0.0, 1 / 16
    for _ in range(MOST_CARRYING_STEPS):
        if done >= 1:
            return roots
        share = min(1.0, done + step)
        new = evaluate(start + (stop - start) * (share + BEND * 1j * share * (1 - share)))[0]
        moved = new[matched(roots, new)]
        gaps = np.abs(roots[:, None] - roots[None, :]) + np.diag(np.full(len(roots), np.inf))
        if (np.abs(moved - roots) < gaps.min(axis=1) / 3).all():
            roots, done, step = moved, share, min(2 * step, 1 / 16)
        else:
            step /= 2
    return np.full_like(roots, np.nan)
