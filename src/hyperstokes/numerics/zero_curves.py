"""Curves in a plane along which a function of some of n roots vanishes, though the roots have no fixed order."""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Roots = NDArray[np.complex128]  # along the last axis
Reals = NDArray[np.float64]
Evaluate = Callable[[complex], Roots]  # a row of the roots that give the order, and rows of values that go with them
Test = Callable[[Roots], Any]  # of the rows of values, for the chosen roots; it changes sign across the curve
Node = tuple[int, int]
Edge = tuple[Node, Node]  # in ascending order
Vertex = tuple[Node, Node, tuple[int, ...]]  # an edge of the grid, and which roots, as ordered at its first node

TRIANGLES = (((0, 0), (0, 1), (1, 1)), ((0, 0), (1, 0), (1, 1)))  # of a square
JUMP = 1e-3  # a test that keeps this share of its size where it changes sign has crossed a cut, and not a zero
BEND = 0.05
MOST_CARRYING_STEPS = 400


class Found(NamedTuple):
    """A point of a curve, an estimate of its error, and the roots that it belongs to."""

    point: complex
    error: float
    roots: Roots
    cell: tuple[Node, ...]  # the triangle that the curve enters next
    edge: Edge | None = None  # of the grid, if the point is on one
    is_zero: bool = True


def edge_of(first: Node, second: Node) -> Edge:
    return (first, second) if first < second else (second, first)


def matched(known: Roots, new: Roots) -> NDArray[np.intp]:
    """For each known root, the nearest new one."""
    return np.abs(known[..., :, None] - new[..., None, :]).argmin(axis=-1)  # type: ignore[no-any-return]


class Grid:
    def __init__(self, evaluate: Evaluate, points: Roots, samples: Roots) -> None:
        self.evaluate, self.points, self.samples = evaluate, points, samples

    def curves(self, size: int, test: Test) -> Iterator[list[Found]]:
        """For every choice of `size` roots. Squares are cut into triangles, which a curve crosses in only one way."""
        links: dict[Vertex, list[tuple[Vertex, tuple[Node, ...]]]] = {}
        for corners, orders, chosen in self._crossed_triangles(size, test):
            signs = [
                test(self.samples[node][1:, order[chosen]]) > 0 for node, order in zip(corners, orders, strict=True)
            ]
            a, b = (
                (corners[m], corners[n], tuple(sorted(orders[m][chosen].tolist())))
                for m, n in combinations(range(3), 2)
                if signs[m] != signs[n]
            )
            links.setdefault(a, []).append((b, corners))
            links.setdefault(b, []).append((a, corners))
        for start in sorted(links, key=lambda vertex: len(links[vertex])):  # the ends of open curves come first
            here, curve = start, []
            while links[here]:
                onward, cell = links[here].pop()
                links[onward].remove((here, cell))
                curve.append(self._located(here, test, cell))
                here = onward
            if curve:
                yield [*curve, self._located(here, test, ())]

    def _crossed_triangles(self, size: int, test: Test) -> Iterator[tuple[tuple[Node, ...], list[Any], list[int]]]:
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
                crossed = closes & (tests > 0).any(0) & (tests <= 0).any(0) & (np.abs(tests).max(0) > 1e-10 * scale)
                for i, j in zip(*np.nonzero(crossed), strict=True):
                    corners = tuple((int(i) + m, int(j) + n) for m, n in shifts)
                    yield corners, [np.arange(count), to_b[i, j], to_c[i, j]], chosen

    def _located(self, vertex: Vertex, test: Test, cell: tuple[Node, ...]) -> Found:
        first, second, chosen = vertex
        known = self.samples[first][0, list(chosen)]
        ends = (Bracket(complex(self.points[node]), self.samples[node]) for node in (first, second))
        return zero_between(self.evaluate, test, known, *ends)._replace(cell=cell, edge=edge_of(first, second))


class Bracket(NamedTuple):
    """One end of a segment that a curve crosses."""

    point: complex
    sample: Roots


def zero_between(evaluate: Evaluate, test: Test, known: Roots, first: Bracket, second: Bracket) -> Found:
    """By the Illinois form of false position. The test is of the roots that are nearest to the known ones."""

    def at(sample: Roots) -> tuple[float, Roots]:
        own = sample[:, matched(known, sample[0])]
        return float(test(own[1:])), own[0]

    a, b = first.point, second.point
    (at_a, roots), (at_b, _), length = at(first.sample), at(second.sample), abs(b - a)
    change, size = length, max(abs(at_a), abs(at_b))
    for _ in range(30):
        if at_a == at_b or change < 1e-11 * length or not at_b:
            break
        c = b - at_b * (b - a) / (at_b - at_a)
        if not np.isfinite(sample := evaluate(c)).all():
            break
        at_c, roots = at(sample)
        a, at_a = (b, at_b) if at_c * at_b < 0 else (a, at_a / 2)
        change, b, at_b = abs(c - b), c, at_c
    return Found(b, change + 1e-11 * (length + abs(b)), roots, (), is_zero=abs(at_b) <= JUMP * size)


def followed(
    evaluate: Evaluate, test: Test, before: Found, last: Found, length: Callable[[complex], float]
) -> Iterator[Found]:
    """Further points of a curve, off the grid: each is `length` ahead, where the test changes sign across the way."""
    while True:
        ahead = length(last.point) * (last.point - before.point) / abs(last.point - before.point)
        sides = [
            Bracket(point, evaluate(point)) for point in (last.point + ahead * (1 + turn) for turn in (0.5j, -0.5j))
        ]
        if not all(np.isfinite(side.sample).all() for side in sides):
            return
        orders = [matched(last.roots, side.sample[0]) for side in sides]
        left, right = (test(side.sample[1:, order]) for side, order in zip(sides, orders, strict=True))
        if left * right > 0 or any(len(set(order.tolist())) < len(order) for order in orders):
            return
        before, last = last, zero_between(evaluate, test, last.roots, *sides)
        if not last.is_zero:
            return
        yield last


def carried(evaluate: Evaluate, roots: Roots, start: complex, stop: complex) -> Roots:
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
