"""Zeros of a complex function of a point in the plane, which need not be analytic: isolated ones, and curves of them.

Near a zero F is about (a dx + b dy)^m. Then m = F_x^2 / (F_x^2 - F F_xx), and F_x dx + F_y dy = m F, which is two real
equations for the offset from the zero. That is Schroeder's form of Newton's method, quadratic at any multiplicity.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from flint import acb, arb, ctx

from hyperstokes.numerics.balls import chopped, fraction_ball, unknown, widen
from hyperstokes.numerics.polylines import Points, Segments

Function = Callable[[Points], Points]
STENCIL = (0, 1, -1, 1j, -1j)
MOST_ITERATIONS = 30
SINGULAR = 1e-6  # the sine of the angle between F_x and F_y, roughly, below which the zero is on a curve of them
FALL = 1e-3  # at a zero F is under this share of what it is a little way off
ASIDE = 7 + 3j  # differences; a function may refuse the zero itself, so it is asked only beside the best estimate
SIMPLE = 10_000  # the largest denominator of a simple fraction
MOST_BITS = 64  # times the wanted ones: a zero of multiplicity m costs about m + 2 times
# In cells.
ON_CURVE = 1e-5  # a double zero can be placed only to the root of the rounding
SHORTEST_STEP = 1 / 200
BY_A_CUSP = 1 / 16  # a step, and the error of a point that needs a shorter one: it may be just past a cusp
TRACED = 1 / 4  # a seed this near to a curve is on it
# Over the length of a step.
STRAIGHT = 0.04  # the most that it may be corrected by
SAGGING = 0.005  # the most that the curve may be off its middle; more, and it has jumped to a cusp's other branch


def _offset(values: Sequence[Any], h: Any) -> tuple[Any, Any] | None:
    """dx and dy, from F on the stencil; in doubles or in balls."""
    here, right, left, above, below = values
    along, across, bend = (right - left) / (2 * h), (above - below) / (2 * h), (right - 2 * here + left) / h**2
    turn = (along.conjugate() * across).imag
    if not abs(turn) > SINGULAR * (abs(along) ** 2 + abs(across) ** 2):
        return None
    target = here * along**2 / (along**2 - here * bend)
    return (target.conjugate() * across).imag / turn, (along.conjugate() * target).imag / turn


def rough_zero(function: Function, start: complex, cell: float) -> complex | None:
    """An isolated zero within two cells, in doubles.

    >>> zero = rough_zero(lambda p: (p.real - 1 + 2j * p.imag) ** 3, 1.2 + 0.1j, 0.5)
    >>> abs(zero - 1) < 1e-6, rough_zero(lambda p: p.real - 1 + 0j, 1.2, 0.5)
    (True, None)
    """
    point, change, tried = start, cell, {}
    with np.errstate(all="ignore"):
        for _ in range(MOST_ITERATIONS):
            h = max(change / 1000, 1e-7 * cell)
            values = function(point + h * np.array(STENCIL))
            if not (offset := _offset(list(values), h)) or not np.isfinite(offset).all():
                break
            tried[point], point, change = abs(values[0]), point - complex(*offset), abs(complex(*offset))
            if change < 1e-9 * cell or abs(point - start) > 2 * cell:
                break
        if not tried:
            return None
        tried[point] = abs(function(np.array([point]))[0])  # not a number, if it is the very zero and is refused
        best = min(tried, key=lambda place: np.nan_to_num(tried[place]))
        around = abs(function(best + cell / 100 * np.array(STENCIL[1:]))).min()
    return best if abs(best - start) <= 2 * cell and np.nan_to_num(tried[best]) < FALL * around else None


def sharp_zero(function: Callable[[acb], acb], start: complex, cell: float, bits: int) -> acb | None:
    """From a rough zero, as a ball whose radius is estimated by the last step, and is about cell / 2^bits
    unless the function fails so near.

    >>> zero = sharp_zero(lambda p: (p * p - 2) ** 2, 1.41421, 0.1, 100)
    >>> zero.real.str(25, radius=False), zero.imag.mid().is_zero()
    ('1.414213562373095048801689', True)
    """
    point, step, precision = acb(start), arb(cell), 4 * bits
    for _ in range(MOST_ITERATIONS):
        with ctx.workprec(precision):
            tolerance = arb(cell) * arb(2) ** -bits
            h = (tolerance / 64).mid()
            point = (point + h * acb(ASIDE)).mid()
            values = [_value(function, (point + h * acb(way)).mid()) for way in STENCIL]
            # The differences must have digits left, however far off the zero still is.
            if not all(value.rad() < abs(values[0]) * arb(2) ** -(2 * bits + 32) for value in values):
                if (precision := 2 * precision) > MOST_BITS * bits:
                    return _short_of(function, point, step, tolerance) if step < FALL * cell else None
                continue
            if not (offset := _offset([value.mid() for value in values], h)):
                return None
            point, step = (point - acb(*offset)).mid(), abs(acb(*offset))
            if not abs(point - start) < cell:
                return None
            if step < tolerance:
                return _chopped(widen(point, tolerance))
    return None


def _value(function: Callable[[acb], acb], point: acb) -> acb:
    try:
        return function(point)
    except ValueError:  # a refusal, or flint's own error for a divisor that starts with a ball about 0
        return unknown()


def _short_of(function: Callable[[acb], acb], point: acb, step: arb, tolerance: arb) -> acb:
    """A formula may refuse to be so near, as x^3 does under 1e-100. The zero is then often a simple fraction."""
    parts = (Fraction(float(part)).limit_denominator(SIMPLE) for part in (point.real, point.imag))
    simple = acb(*(fraction_ball(part).real for part in parts))
    value = _value(function, simple)
    if abs(simple - point) < step and value.contains(0) and value.rad() < arb(2) ** -(ctx.prec // 2):
        return _chopped(widen(simple, tolerance))
    return _chopped(widen(point, step))


def _chopped(ball: acb) -> acb:
    """A part that may be zero gets the midpoint zero, and keeps an error."""
    return widen(chopped(ball).mid(), 2 * ball.rad())


def onto_curve(function: Function, points: Points, ways: Points) -> Points:
    """The zeros on the lines point + s way, for a real s within about 1; NaN where there is none."""
    s, h = np.zeros(len(points)), np.full(len(points), 1 / 16)
    found, live = np.full(len(points), np.nan, complex), np.arange(len(points))
    tolerances = np.full(len(points), ON_CURVE)

    def at(rows: Any, places: Any) -> Points:
        return function(points[rows, None] + ways[rows, None] * places)

    with np.errstate(all="ignore"):
        for _ in range(MOST_ITERATIONS // 2):
            left, here, right = at(live, s[live, None] + h[live, None] * np.array([-1, 0, 1])).T
            slope, bend = (right - left) / (2 * h[live]), (right - 2 * here + left) / h[live] ** 2
            move = np.where(here == 0, 0, here * slope / (slope**2 - here * bend))
            s[live] -= move.real
            # Where F is least between two zeros, or has a pole, the move is small too, but F does not fall.
            has_settled = abs(move) + h[live] < tolerances[live]
            done = live[has_settled]
            around = abs(at(done, s[done, None] + np.array([-0.1, 0.1]))).min(axis=1)
            done = done[abs(here[has_settled]) < FALL * around]
            found[done] = points[done] + s[done] * ways[done]
            h[live] = np.maximum(abs(move) / 16, np.maximum(h[live] / 1000, ON_CURVE / 4))
            if not len(live := live[~has_settled & (abs(s[live]) < 1.5)]):
                break
    return found


def zero_curves(function: Function, grid: Points, sizes: Any) -> Iterator[tuple[list[complex], list[float]]]:
    """Each with its points' errors. `sizes` is |F| on the grid. F need not change sign, so a curve is followed from
    where |F| is least along a row or a column, until it closes, leaves the grid or ends in a cusp.
    """
    cell, seeds = abs(grid[0, 1] - grid[0, 0]), []
    for points, size in ((grid, sizes), (grid.T, sizes.T)):
        starts = points[1:-1][(size[1:-1] <= size[:-2]) & (size[1:-1] < size[2:])]
        way = complex(points[1, 0] - points[0, 0])
        first = onto_curve(function, starts, np.full(len(starts), way))
        first = first[np.isfinite(first)]
        second = onto_curve(function, first + 1j * way / 16, np.full(len(first), way / 8))
        seeds += [(a, b) for a, b in zip(first.tolist(), second.tolist(), strict=True) if np.isfinite(b)]
    while seeds:
        first, second = seeds.pop(len(seeds) // 2)
        onward = _followed(function, first, second, grid)
        back = {} if first in onward else _followed(function, second, first, grid)
        steps = [*reversed(back.items()), (first, cell), (second, cell), *onward.items()]
        curve = [point for point, _ in steps]
        yield curve, [cell * (ON_CURVE if step >= BY_A_CUSP * cell else BY_A_CUSP) for _, step in steps]
        distances = Segments.of([curve]).distances([seed for seed, _ in seeds])
        seeds = [seed for seed, distance in zip(seeds, distances, strict=True) if distance > TRACED * cell]


def _followed(function: Function, before: complex, last: complex, grid: Points) -> dict[complex, float]:
    """Each further point, with the step that led to it."""
    low, high, cell = grid[0, 0], grid[-1, -1], abs(grid[0, 1] - grid[0, 0])
    start, length, found = before, cell / 4, dict[complex, float]()
    while low.real < last.real < high.real and low.imag < last.imag < high.imag and len(found) < grid.size:
        ahead = length * (last - before) / abs(last - before)
        if len(found) > 3 and abs(start - last - ahead / 2) < 0.6 * length:
            return found | {start: length}
        middle, point = onto_curve(function, last + ahead * np.array([0.5, 1]), np.full(2, 1j * ahead / 4)).tolist()
        # The chord behind is off the tangent by an angle that its own length sets, so a shorter step may bend more.
        is_ahead = abs(point - last - ahead) < STRAIGHT * max(length, min(abs(last - before), 4 * length))
        if is_ahead and abs(middle - (last + point) / 2) < SAGGING * length:
            before, last, found[point], length = last, point, length, min(2 * length, cell)
        elif (length := length / 2) < SHORTEST_STEP * cell:
            break
    return found
