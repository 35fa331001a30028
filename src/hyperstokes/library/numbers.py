"""Callers' numbers to Arb balls, exactly, and back."""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, TypeAlias

from flint import acb, arb, fmpq, fmpz
from mpmath import mp
from mpmath.libmp import MPZ, from_man_exp, fzero

from hyperstokes.errors import RefusalError
from hyperstokes.notation.refusals import shortened
from hyperstokes.numerics.balls import exclusively
from hyperstokes.numerics.surface import TURN, Point, guarded

Number: TypeAlias = Any  # a Python, numpy or mpmath number; mpmath has no type stubs
Numbers: TypeAlias = Any  # an mpmath number, or for an array of points an array of them
Balls: TypeAlias = Any  # likewise an acb, or an array of them
MOST_TURNS = 1000  # each turn adds a residue
LARGEST_ORDER = 10**7
SPARE_BITS = 4  # beyond the caller's, for the last rounding
_PLAIN = (int, float, complex, acb, arb, fmpz, mp.mpf, mp.mpc, mp.constant)


@dataclass(frozen=True)
class Polar:
    """r exp(i theta) on the Riemann surface of the logarithm. Make one with `polar`."""

    r: Number
    theta: Number
    made_at: int = field(default_factory=lambda: int(mp.prec), repr=False, compare=False)

    def __complex__(self) -> complex:
        with exclusively():
            return complex(to_ball(self, "the point"))

    def __reduce__(self) -> tuple[Any, ...]:
        """mpmath rounds a number that it loads, which can take theta across a line. Balls have no pickle."""
        return _loaded_polar, (_stored(self.r), _stored(self.theta), self.made_at)


def _stored(value: Number) -> tuple[str, Any]:
    if isinstance(value, mp.mpf):
        sign, mantissa, exponent, _ = value._mpf_
        return "mpf", (int(-mantissa if sign else mantissa), int(exponent))
    if isinstance(value, arb):
        return "arb", [tuple(map(int, part.man_exp())) for part in (value.mid(), value.rad())]
    return "as given", value


def _loaded(kind: str, data: Any) -> Number:
    if kind == "mpf":
        return mp.make_mpf(from_man_exp(MPZ(data[0]), data[1]))
    return arb(*data) if kind == "arb" else data


def _loaded_polar(r: tuple[str, Any], theta: tuple[str, Any], made_at: int) -> Polar:
    return Polar(_loaded(*r), _loaded(*theta), made_at)


def polar(r: Number, theta: Number) -> Polar:
    """The point r exp(i theta), keeping theta: it says which sheet of the logarithm is meant.

    >>> polar(2, 7)
    Polar(r=2, theta=7)

    theta is taken as given: `math.pi` is a double, which is not pi to 30 digits. Use `mp.pi`.
    A pickle or a copy keeps every digit, whatever the precision at which it is loaded.
    """
    with exclusively():
        radius, angle = to_ball(r, "r"), to_ball(theta, "theta")
        for name, value, ball in (("r", r, radius), ("theta", theta, angle)):
            if not ball.imag.is_zero():
                raise RefusalError(f"{name} must be real, not {echoed(value)}")
        if not radius.real >= 0:
            raise RefusalError(f"r must not be negative, but is {echoed(r)}; add pi to theta instead")
        if abs(angle.real) > MOST_TURNS * TURN:
            raise RefusalError(f"theta must be within {MOST_TURNS} turns of 0, but is {echoed(theta)}")
    return Polar(_frozen(r), _frozen(theta))


def _frozen(value: Number) -> Number:
    """A real number; a constant such as mp.pi at the caller's present precision."""
    if _is_boxed(value):
        return _frozen(value[()])
    real: Number = getattr(value, "real", value)
    return mp.make_mpf(real._mpf_) if type(real).__module__.startswith("mpmath") else real


def _is_boxed(value: Number) -> bool:
    """A numpy array of no dimensions."""
    return not isinstance(value, numbers.Number) and getattr(value, "ndim", None) == 0 and value[()] is not value


def inexact_parts(values: Iterable[Number]) -> list[acb | arb]:
    """The balls of positive radius among the numbers, and inside those that are `polar`."""
    parts = (part for value in values for part in ((value.r, value.theta) if isinstance(value, Polar) else (value,)))
    return [part for part in parts if isinstance(part, acb | arb) and part.is_finite() and not part.is_exact()]


def to_ball(value: Number, name: str) -> acb:
    """The number as a ball: exact, unless it is a fraction, a `polar` point, or a ball already."""
    if isinstance(value, _PLAIN):
        ball = acb(value)
    elif isinstance(value, Polar):
        point = to_point_or_zero(value, name)
        ball = acb(0) if point is None else point.value
    elif _is_boxed(value):
        ball = to_ball(value[()], name)
    elif isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        ball = acb(_real_ball(value.real, name), _real_ball(value.imag, name))
    else:
        ball = acb(_real_ball(value, name))
    if not ball.is_finite():
        raise RefusalError(f"{name} must be finite, not {echoed(value)}")
    return ball


def _real_ball(value: Number, name: str) -> arb:
    with guarded():
        if isinstance(value, Decimal):
            return arb(format(value, "e")) if value.is_finite() else arb.nan()
        if isinstance(value, numbers.Rational | fmpq):
            return arb(fmpq(int(value.numerator), int(value.denominator)))
        if hasattr(value, "as_integer_ratio"):  # the floats of numpy and gmpy2, of any width
            try:
                top, bottom = map(int, value.as_integer_ratio())
            except (OverflowError, ValueError):
                return arb.nan()
            return arb((top, 1 - bottom.bit_length()))
        if hasattr(value, "_mpf_"):
            return to_ball(mp.make_mpf(value._mpf_), name).real
        if isinstance(value, numbers.Real):
            return arb(float(value))
        if getattr(getattr(value, "dtype", None), "kind", "") == "b":  # numpy's booleans, like Python's
            return arb(int(value))
    raise TypeError(f"{name} must be a number, not {echoed(value)}")


def to_point(value: Number, name: str) -> Point:
    """A `polar` number on its own sheet; any other with its principal argument."""
    point = to_point_or_zero(value, name)
    if point is None:
        raise RefusalError(f"{name} must not be zero")
    return point


def to_point_or_zero(value: Number, name: str) -> Point | None:
    ball = to_ball(value.r if isinstance(value, Polar) else value, name)
    if ball.is_zero():
        return None
    if ball.contains(0):
        raise RefusalError(f"the ball of {name} is too wide: it holds 0, where every sheet meets")
    return (
        Point.polar(ball.real, to_ball(value.theta, name).real) if isinstance(value, Polar) else Point.principal(ball)
    )


def to_mpmath(ball: acb) -> Number:
    """The midpoint, rounded to the caller's precision. A part that the ball cannot tell from zero is zero."""
    return mp.make_mpc((_raw(ball.real), _raw(ball.imag)))


def to_mpf_if_real(ball: acb) -> Number:
    value = to_mpmath(ball)
    return value.real if ball.imag.is_zero() else value


def _raw(part: arb) -> Any:
    if part.rel_accuracy_bits() < 2 and part.contains(0):  # the first test is the quicker
        return fzero
    mantissa, exponent = part.mid().man_exp()
    return from_man_exp(MPZ(int(mantissa)), int(exponent), mp.prec, "n")


def echoed(value: object) -> str:
    """A caller's value, short enough for a message."""
    return shortened(repr(value))


def wanted_bits() -> int:
    return int(mp.prec) + SPARE_BITS
