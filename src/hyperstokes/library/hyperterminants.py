"""`hyperterminant` and `hyperterminant_ball`."""

import numbers
from collections.abc import Callable, Sequence
from itertools import combinations_with_replacement, pairwise
from typing import Any

from flint import acb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.library.evaluation import as_list, evaluate_all, is_array
from hyperstokes.library.lines import on_intended_sheet, to_singulant, turns_between
from hyperstokes.library.numbers import (
    LARGEST_ORDER,
    Balls,
    Number,
    Numbers,
    echoed,
    to_ball,
    to_mpmath,
    to_point_or_zero,
    wanted_bits,
)
from hyperstokes.numerics.balls import total
from hyperstokes.numerics.surface import TURN
from hyperstokes.special.hyperterminants.chain import turns_of_side
from hyperstokes.special.hyperterminants.function import Hyperterminant
from hyperstokes.special.hyperterminants.ladder_plan import BITS_PER_ORDER
from hyperstokes.special.hyperterminants.rays import ROUNDING_BITS

Side = int | Sequence[int | None] | None
HIGHEST_LEVEL = 8
MOST_TURNS_BETWEEN = 8  # each turn between two singulants adds a hyperterminant to the sum
GUARD_BITS = 20
POLE_BITS = 20000  # orders that come this close to a pole are on it


def hyperterminant(z: Any, orders: Sequence[Number], singulants: Sequence[Number], side: Side = None) -> Numbers:
    r"""The hyperterminant F(z; a_0, ..., a_l; sigma_0, ..., sigma_l), right to `mp.dps` in relative terms.

    It is the integral of  prod_j exp(sigma_j t_j) t_j^(a_j - 1) / ((z - t_0) (t_0 - t_1) ... (t_(l-1) - t_l)),
    each t_j running from 0 to infinity in the direction pi - arg sigma_j: (3.2) at level 1, (3.7) at level 2.

    z: a number, for the integral itself, -pi < arg(sigma_0 z) <= pi; `polar(r, theta)`, for its continuation to
        arg(sigma_0 z) = theta + arg sigma_0; or a sequence or array of either, which gives an array of objects.
    orders: the a_j, which are the paper's N_j + 1. Where the integral diverges at 0, it is continued in them.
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

    Raises RefusalError outside the domain, and AccuracyError if the accuracy cannot be reached.
    """
    return _evaluate(z, orders, singulants, side, to_mpmath)


def hyperterminant_ball(z: Any, orders: Sequence[Number], singulants: Sequence[Number], side: Side = None) -> Balls:
    """As `hyperterminant`, but the result is a `flint.acb` ball that is proved to contain the value.

    With balls as arguments it contains the value at each of their points; a ball across a jump is refused.

    >>> hyperterminant_ball(0, [3], [1]).contains(-1)
    True
    """
    return _evaluate(z, orders, singulants, side, None)


def _evaluate(z: Any, orders: Any, sigmas: Any, side: Side, finish: Callable[[acb], Any] | None) -> Any:
    orders, sigmas = as_list(orders, "orders"), as_list(sigmas, "singulants")
    if len(orders) != len(sigmas):
        raise RefusalError(f"orders and singulants must have the same length, not {len(orders)} and {len(sigmas)}")
    if not 1 <= len(orders) <= HIGHEST_LEVEL:
        raise RefusalError(f"orders must have between 1 and {HIGHEST_LEVEL} entries, not {len(orders)}")
    sides, proved = sides_of(side, len(orders) - 1), finish is None

    def compute(points: list[tuple[Number, ...]], orders: list[Number], sigmas: list[Number]) -> list[acb]:
        function = _function(orders, sigmas, sides, proved)
        return [_value(function, point, orders, sigmas[0], proved) for (point,) in points]

    return evaluate_all(compute, finish, _guard_bits(orders), orders, sigmas, z=z)


def _guard_bits(orders: Sequence[Any]) -> int:
    """Level 1 and the ladder add the bits that they lose. At high orders, tilted rays may cancel an eighth of them."""
    bits = wanted_bits()
    if len(orders) == 1 or any(isinstance(a, numbers.Complex) and abs(a) < bits / BITS_PER_ORDER for a in orders):  # type: ignore[operator]
        return GUARD_BITS
    return GUARD_BITS + ROUNDING_BITS + bits // 7


def sides_of(side: Any, pairs: int) -> list[int | None]:
    if side is None:
        return [None] * pairs
    sides = as_list(side, "side") if is_array(side) else [side] * pairs
    if len(sides) != pairs:
        raise RefusalError(f"side must have an entry for each of the {pairs} neighbouring pairs, not {len(sides)}")
    for entry in sides if is_array(side) else [side]:
        if entry not in (1, -1, None):
            raise RefusalError(f"side must be +1, -1 or None, not {echoed(entry)}")
    return sides


def _function(
    orders: Sequence[Number], sigmas: Sequence[Number], sides: list[int | None], proved: bool
) -> Hyperterminant:
    balls = [to_ball(order, f"orders[{j}]") for j, order in enumerate(orders)]
    for j, ball in enumerate(balls):
        if not abs(ball) <= LARGEST_ORDER:
            raise RefusalError(f"orders[{j}] must be at most {LARGEST_ORDER} in modulus, but is {echoed(orders[j])}")
    points = [to_singulant(sigma, f"singulants[{j}]", proved) for j, sigma in enumerate(sigmas)]
    if not all(ball.real > 1 for ball in balls):
        _refuse_poles(orders, at_zero=False)
    turns = []
    for j, (side, (outer, inner)) in enumerate(zip(sides, pairwise(points), strict=True)):
        if side is None:
            turns.append(turns_between(outer, inner, sigmas[j], sigmas[j + 1], proved))
        elif abs(inner.arg - outer.arg) > MOST_TURNS_BETWEEN * TURN:
            raise RefusalError(f"singulants: with a side, neighbours must be within {MOST_TURNS_BETWEEN} turns")
        else:
            turns.append(turns_of_side(side))
    return Hyperterminant(balls, points, turns)


def _refuse_poles(orders: Sequence[Number], at_zero: bool) -> None:
    """Neighbouring variables that are small together give a pole where their powers add up to 0, -1, -2, ..."""

    def highest_pole(first: int, last: int) -> int:
        """The number of kernels among these entries; at z = 0 the kernel that holds z is one of them."""
        return last - first + 1 if at_zero and first == 0 else last - first

    def is_pole(first: int, last: int) -> bool:
        degree = total(to_ball(order, "an order") for order in orders[first : last + 1]) - highest_pole(first, last)
        return degree.real < 0.5 and degree.contains_integer()

    for first, last in combinations_with_replacement(range(len(orders)), 2):
        if is_pole(first, last):
            with ctx.workprec(POLE_BITS):
                if not is_pole(first, last):
                    continue
            if first == last:
                raise RefusalError(
                    f"orders[{first}] is {echoed(orders[first])}, a pole: so is every whole number from 0 down"
                )
            raise RefusalError(
                f"orders{', at z = 0' if at_zero else ''}: entries {first} to {last} add up to a pole of the "
                f"hyperterminant, as they do at every whole number from {highest_pole(first, last)} down"
            )


def _value(function: Hyperterminant, z: Number, orders: Sequence[Number], sigma: Number, proved: bool) -> acb:
    if (point := to_point_or_zero(z, "z")) is not None:
        return function(on_intended_sheet(point, function.singulants[0], z, sigma, proved))
    if not function.orders[0].real > 1:
        raise RefusalError("z = 0 needs Re orders[0] > 1; the integral diverges otherwise")
    _refuse_poles(orders, at_zero=True)
    return function.at_zero()
