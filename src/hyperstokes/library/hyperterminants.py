"""`hyperterminant` and `hyperterminant_ball`."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from flint import acb, arb

from hyperstokes.library.arrays import evaluate_all, is_array
from hyperstokes.library.numbers import (
    Number,
    Polar,
    own_bits,
    to_ball,
    to_mpmath,
    to_point,
    to_point_or_zero,
    wanted_bits,
)
from hyperstokes.special.balls import total
from hyperstokes.special.hyperterminants.chain import turns_as_written, turns_of_side
from hyperstokes.special.hyperterminants.function import Hyperterminant
from hyperstokes.special.surface import TURN, Point, guarded

Side = int | Sequence[int | None] | None
HIGHEST_LEVEL = 8
LARGEST_ORDER = 10**7
MOST_TURNS_BETWEEN = 8  # each turn between two singulants adds a hyperterminant to the sum
ROUNDING_ULPS_LOG2 = 4


def hyperterminant(z: Any, orders: Sequence[Number], singulants: Sequence[Number], side: Side = None) -> Any:
    r"""The hyperterminant F(z; a_0, ..., a_l; sigma_0, ..., sigma_l), right to `mp.dps` in relative terms.

    It is the integral of  prod_j exp(sigma_j t_j) t_j^(a_j - 1) / ((z - t_0) (t_0 - t_1) ... (t_(l-1) - t_l)),
    each t_j running from 0 to infinity in the direction pi - arg sigma_j: (3.2) at level 1, (3.7) at level 2.

    z: a number, for the integral itself, -pi < arg(sigma_0 z) <= pi; `polar(r, theta)`, for its continuation to
        arg(sigma_0 z) = theta + arg sigma_0; or a sequence or array of either, which gives an array of objects.
    orders: the a_j, with Re a_j > 0. The paper's N_j is a_j - 1.
    singulants: the sigma_j; a plain number has its principal argument.
    side: +1 continues from 0 < arg sigma_(j+1) - arg sigma_j < 2 pi, and -1 from -2 pi < ... < 0. None is the
        integral as written, and +1 for collinear singulants. A list gives a side to each neighbouring pair.

    >>> from mpmath import mp, nstr
    >>> from hyperstokes import polar
    >>> nstr(hyperterminant(3 + 4j, [7.5], [1 + 1j]), 12)
    '(5.73553206664 - 19.6183437074j)'
    >>> nstr(hyperterminant(polar(10, mp.pi / 2), [62.5, 62.5], [2j * mp.pi] * 2, side=-1), 8)
    '(7.0504349e+68 + 3.9251705e+69j)'

    Pitfalls: a plain z jumps at the Stokes line, so sweep with `polar`. Arguments are taken exactly as given, and
    the Python float 30.3 is not `mpf("30.3")`. The accuracy is relative to the modulus, not to each part.

    Raises ValueError outside the domain, and AccuracyError if the accuracy cannot be reached.
    """
    return _evaluate(z, orders, singulants, side, to_mpmath)


def hyperterminant_ball(z: Any, orders: Sequence[Number], singulants: Sequence[Number], side: Side = None) -> Any:
    """As `hyperterminant`, but the result is a `flint.acb` ball that is proved to contain the value.

    >>> hyperterminant_ball(0, [3], [1]).contains(-1)
    True
    """
    return _evaluate(z, orders, singulants, side, lambda ball: ball)


def _evaluate(
    z: Any, orders: Sequence[Number], sigmas: Sequence[Number], side: Side, finish: Callable[[acb], Any]
) -> Any:
    for name, values in (("orders", orders), ("singulants", sigmas)):
        if not is_array(values):
            raise TypeError(f"{name} must be a list, with an entry for each level, not {values!r}")
    if len(orders) != len(sigmas):
        raise ValueError(f"orders and singulants must have the same length, not {len(orders)} and {len(sigmas)}")
    if not 1 <= len(orders) <= HIGHEST_LEVEL:
        raise ValueError(f"orders must have between 1 and {HIGHEST_LEVEL} entries, not {len(orders)}")
    sides = _sides(side, len(orders) - 1)

    def compute(points: list[tuple[Number, ...]]) -> list[acb]:
        function = _function(orders, sigmas, sides)
        return [_value(function, point, sigmas[0]) for (point,) in points]

    # The tilted rays of the trapezoid rule may cancel an eighth of the digits.
    return evaluate_all(compute, finish, 20 if len(orders) == 1 else 34 + wanted_bits() // 7, z=z)


def _sides(side: Any, pairs: int) -> list[int | None]:
    if side is None:
        return [None] * pairs
    sides = list(side) if is_array(side) else [side] * pairs
    if len(sides) != pairs:
        raise ValueError(f"side must have an entry for each of the {pairs} neighbouring pairs, not {len(sides)}")
    for entry in sides if is_array(side) else [side]:
        if entry not in (1, -1, None):
            raise ValueError(f"side must be +1, -1 or None, not {entry!r}")
    return sides


def _function(orders: Sequence[Number], sigmas: Sequence[Number], sides: list[int | None]) -> Hyperterminant:
    balls = [to_ball(order, f"orders[{j}]") for j, order in enumerate(orders)]
    for j, ball in enumerate(balls):
        if not ball.real > 0:
            raise ValueError(f"orders[{j}] must have a positive real part, but is {orders[j]!r}")
        if not abs(ball) <= LARGEST_ORDER:
            raise ValueError(f"orders[{j}] must be at most {LARGEST_ORDER} in modulus, but is {orders[j]!r}")
    points = [to_point(sigma, f"singulants[{j}]") for j, sigma in enumerate(sigmas)]
    if not sides:
        return Hyperterminant(balls, points)
    _refuse_poles(balls, "orders")
    turns = []
    for j, (side, (outer, inner)) in enumerate(zip(sides, pairwise(points), strict=True)):
        if side is None:
            turns.append(turns_as_written(outer, inner, rounding(sigmas[j], sigmas[j + 1])))
        elif abs(inner.arg - outer.arg) > MOST_TURNS_BETWEEN * TURN:
            raise ValueError(f"singulants: with a side, neighbours must be within {MOST_TURNS_BETWEEN} turns")
        else:
            turns.append(turns_of_side(side))
    return Hyperterminant(balls, points, turns)


def rounding(*values: Number) -> int:
    """log2 of the error that rounding can have left in the numbers' arguments."""
    return ROUNDING_ULPS_LOG2 - min(map(own_bits, values))


def _refuse_poles(orders: Sequence[acb], name: str) -> None:
    for first in range(len(orders)):
        for last in range(first + 1, len(orders)):
            with guarded():
                degree = total(orders[first : last + 1]) - (last - first)
            if degree.real < 0.5 and degree.contains_integer():
                raise ValueError(f"{name}: entries {first} to {last} add up to a pole of the hyperterminant")


def _value(function: Hyperterminant, z: Number, sigma: Number) -> acb:
    if (point := to_point_or_zero(z, "z")) is not None:
        return function(on_intended_sheet(point, function.singulants[0], z, sigma))
    if not function.orders[0].real > 1:
        raise ValueError("z = 0 needs Re orders[0] > 1; the integral diverges otherwise")
    _refuse_poles([function.orders[0] - 1, *function.orders[1:]], "orders, at z = 0")
    return function.at_zero()


def on_intended_sheet(point: Point, sigma: Point, z: Number, given_sigma: Number) -> Point:
    """A `polar` z as it is; a plain one where -pi < arg(sigma z) <= pi, with the line taken up to rounding."""
    if isinstance(z, Polar):
        return point
    if abs(math.remainder(point.arg + sigma.arg, TURN)) < 3:
        return point.nearest_to(-sigma.arg)
    parts = point.value.real * sigma.value.imag, point.value.imag * sigma.value.real
    below = parts[0] + parts[1] < -(arb(2) ** rounding(z, given_sigma)) * (abs(parts[0]) + abs(parts[1]))
    return point.nearest_to((-math.pi if below else math.pi) - sigma.arg)
