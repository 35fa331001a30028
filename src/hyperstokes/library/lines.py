"""Which side of a line a caller's number is on, given that its argument may carry rounding.

The rules are in docs/conventions.md. A number that misses a line by no more than its own rounding is on it. A ball that
lies across a line is refused; but unless the result is to be `proved`, a very narrow one is also taken to be on it.
"""

import math
import numbers
from typing import Any

from flint import acb, arb, ctx
from mpmath import mp

from hyperstokes.errors import RefusalError
from hyperstokes.library.numbers import Number, Polar, inexact_parts, to_ball, to_point
from hyperstokes.numerics.surface import TURN, Point, guarded
from hyperstokes.special.hyperterminants.chain import nearest_collinear

ROUNDING_ULPS_LOG2 = 4
# Rounding leaves about one unit in the last place of the modulus. A part this many bits smaller still was meant.
DELIBERATE = 8
BALL_BITS = 48  # what counts as very narrow
NEAR_PI = 3  # no rounding takes a smaller argument to the negative axis


def own_bits(value: Number, made_at: int | None = None) -> float:
    """The precision to which the caller could state the number; infinite for an exact type."""
    if isinstance(value, Polar):
        return own_bits(value.theta, value.made_at)
    if isinstance(value, float | complex):
        return 53
    if isinstance(value, mp.mpf | mp.mpc | mp.constant):
        parts = value._mpc_ if isinstance(value, mp.mpc) else [value._mpf_]
        return max(made_at or int(mp.prec), *(int(part[3]) for part in parts))
    if getattr(getattr(value, "dtype", None), "kind", "") in ("f", "c"):
        import numpy as np

        return int(np.finfo(value.dtype).nmant) + 1
    if isinstance(value, numbers.Complex) and hasattr(value, "precision"):  # gmpy2
        precision: Any = value.precision
        return int(min(precision) if isinstance(precision, tuple) else precision)
    return math.inf


def _ulps(value: Number) -> arb:
    bits = own_bits(value)
    return arb(0) if bits == math.inf else arb(2) ** (ROUNDING_ULPS_LOG2 - int(bits))


def slack(value: Number) -> arb:
    """How far rounding can have moved the number's argument."""
    ulps = _ulps(value)
    if isinstance(value, Polar):
        return ulps * abs(to_ball(value.theta, "theta"))
    ball = to_ball(value, "the number")
    if ulps.is_zero() or ball.is_zero():
        return arb(0)
    offset = abs(ball.real).min(abs(ball.imag)) / abs(ball)
    # The sine of a rounded pi is as small as the error in that pi happens to be.
    bits = int(own_bits(value))
    with ctx.workprec(2 * bits + 64):
        least = (ulps / 2 ** (ROUNDING_ULPS_LOG2 + DELIBERATE)).min(abs(arb.pi() - arb(mp.pi(prec=bits))) / 16)
    return ulps * offset if offset < least else ulps


def to_singulant(value: Number, name: str, proved: bool = False) -> Point:
    """A plain number that is negative to within its rounding has the argument +pi."""
    point = to_point(value, name)
    if isinstance(value, Polar) or abs(point.arg) < NEAR_PI or _is_below(point.value, [value], name, proved):
        return point
    return point.nearest_to(math.pi)


def on_intended_sheet(point: Point, sigma: Point, z: Number, given_sigma: Number, proved: bool = False) -> Point:
    """A `polar` z as it is; a plain one where -pi < arg(sigma z) <= pi, with the line taken up to rounding."""
    if isinstance(z, Polar):
        return point
    if abs(math.remainder(point.arg + sigma.arg, TURN)) < NEAR_PI:
        return point.nearest_to(-sigma.arg)
    with guarded():
        below = _is_below(point.value * sigma.value, [z, given_sigma], "sigma z", proved)
    return point.nearest_to((-math.pi if below else math.pi) - sigma.arg)


def _is_below(value: acb, factors: list[Number], name: str, proved: bool) -> bool:
    """Whether the product of the factors is under the negative axis by more than their rounding."""
    if value.imag >= 0:
        return False
    line = -sum(map(slack, factors), arb(0)) * abs(value)
    if not (value.imag < line or value.imag >= line) and _has_width(factors, proved):
        raise RefusalError(
            f"the ball of {name} is too wide: it lies across the negative axis, where the value jumps; "
            "`polar` says which sheet is meant"
        )
    return bool(value.imag < line)


def turns_between(outer: Point, inner: Point, given_outer: Number, given_inner: Number, proved: bool = False) -> int:
    """The turns that give the integral as written, with side +1 for singulants that are collinear within rounding."""
    allowed, angles = arb(0), []
    for given in (given_outer, given_inner):
        if isinstance(given, Polar):
            angles.append(given.theta)
            if slack(given) > 0:
                allowed = allowed.max(slack(given)).max(_ulps(given))
        elif not (ball := to_ball(given, "a singulant")).real.is_zero() and not ball.imag.is_zero():
            angles.append(given)  # on an axis, the angle is exact
            allowed = allowed.max(_ulps(given))
    turns, offset = nearest_collinear(outer, inner)
    if not (offset < -allowed or offset >= -allowed) and _has_width(angles, proved):
        raise RefusalError(
            "the ball of a singulant is too wide: it lies across the direction of its neighbour, where the value "
            "jumps; `side` says which value is meant"
        )
    return -turns if offset < -allowed else -turns - 1


def _has_width(values: list[Number], proved: bool) -> bool:
    return any(proved or ball.rel_accuracy_bits() < BALL_BITS for ball in inexact_parts(values))
