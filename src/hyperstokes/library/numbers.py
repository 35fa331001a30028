"""Callers' numbers to Arb balls, exactly, and back."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from flint import acb, arb, fmpq
from mpmath import mp
from mpmath.libmp import MPZ, finf, fnan, fninf, from_man_exp, fzero

from hyperstokes.special.balls import accurately
from hyperstokes.special.surface import TURN, Point, guarded

Number: TypeAlias = Any  # a Python, numpy or mpmath number; mpmath has no type stubs
DOUBLE_BITS = 53
MOST_TURNS = 1000
SPARE_BITS = 4
_PLAIN = (int, float, complex, acb, arb)


@dataclass(frozen=True)
class Polar:
    """r exp(i theta) on the Riemann surface of the logarithm. Make one with `polar`."""

    r: Number
    theta: Number

    def __complex__(self) -> complex:
        return complex(mp.convert(self.r) * mp.expj(self.theta))


def polar(r: Number, theta: Number) -> Polar:
    """The point r exp(i theta), keeping theta: it says which sheet of the logarithm is meant.

    >>> polar(2, 7)
    Polar(r=2, theta=7)

    theta is taken as given: `math.pi` is a double, which is not pi to 30 digits. Use `mp.pi`.
    """
    for name, value in (("r", r), ("theta", theta)):
        if not to_ball(value, name).imag.is_zero():
            raise ValueError(f"{name} must be real, not {value!r}")
    if r < 0:
        raise ValueError(f"r must not be negative, but is {r!r}; add pi to theta instead")
    if abs(theta) > MOST_TURNS * TURN:
        raise ValueError(f"theta must be within {MOST_TURNS} turns of 0, but is {theta!r}")
    return Polar(_frozen(r), _frozen(theta))


def _frozen(value: Number) -> Number:
    """A constant such as mp.pi, at the caller's present precision."""
    return +value if isinstance(value, mp.constant) else value


def to_ball(value: Number, name: str) -> acb:
    """The number as a ball: exact, unless it is a fraction or a `polar` point."""
    if isinstance(value, _PLAIN):
        ball = acb(value)
    elif hasattr(value, "_mpc_") or hasattr(value, "_mpf_"):
        parts = value._mpc_ if hasattr(value, "_mpc_") else [value._mpf_]
        ball = acb(arb.nan() if fnan in parts or finf in parts or fninf in parts else value)
    elif isinstance(value, Polar):
        ball = acb(0) if value.r == 0 else to_point(value, name).value
    elif isinstance(value, Decimal | numbers.Rational):
        if isinstance(value, Decimal) and not value.is_finite():
            raise ValueError(f"{name} must be finite, not {value!r}")
        exact = Fraction(value)
        with guarded():
            ball = acb(fmpq(int(exact.numerator), int(exact.denominator)))
    elif isinstance(value, numbers.Complex):
        ball = acb(complex(value))
    else:
        raise TypeError(f"{name} must be a number, not {value!r}")
    if not ball.is_finite():
        raise ValueError(f"{name} must be finite, not {value!r}")
    return ball


def to_point(value: Number, name: str) -> Point:
    """A `polar` number on its own sheet; any other with its principal argument."""
    point = to_point_or_zero(value, name)
    if point is None:
        raise ValueError(f"{name} must not be zero")
    return point


def to_point_or_zero(value: Number, name: str) -> Point | None:
    ball = to_ball(value.r if isinstance(value, Polar) else value, name)
    if ball.is_zero():
        return None
    return (
        Point.polar(ball.real, to_ball(value.theta, name).real) if isinstance(value, Polar) else Point.principal(ball)
    )


def own_bits(value: Number) -> int:
    """The precision to which the caller could state the number."""
    part = value.theta if isinstance(value, Polar) else value
    is_double = isinstance(part, numbers.Complex) and not isinstance(part, numbers.Rational)
    return DOUBLE_BITS if is_double and not hasattr(part, "context") else int(mp.prec)


def to_mpmath(ball: acb) -> Number:
    """The midpoint, rounded to the caller's precision. A part that the ball cannot tell from zero is zero."""
    return mp.make_mpc((_raw(ball.real), _raw(ball.imag)))


def _raw(part: arb) -> Any:
    if part.contains(0):
        return fzero
    mantissa, exponent = part.mid().man_exp()
    return from_man_exp(MPZ(int(mantissa)), int(exponent), mp.prec, "n")


def wanted_bits() -> int:
    return int(mp.prec) + SPARE_BITS


def evaluate(compute: Callable[[], acb]) -> Number:
    """One value, right to the caller's precision."""
    return to_mpmath(accurately(lambda: [compute()], wanted_bits())[0])
