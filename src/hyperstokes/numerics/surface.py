"""Points on the Riemann surface of the logarithm."""

from __future__ import annotations

import math
from contextlib import AbstractContextManager
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.numerics.balls import pi_i

TURN = 2 * math.pi
UNDER_PI = math.pi - 1e-9  # an angle below it is less than pi, whatever its rounding
GUARD_BITS = 128


def guarded() -> AbstractContextManager[None]:
    """Extra precision for making arguments, so that level 1 can afford a series that cancels."""
    return ctx.extraprec(max(GUARD_BITS, ctx.prec))


class Point(NamedTuple):
    """A non-zero complex number together with the logarithm that says which sheet it is on."""

    value: acb
    log: acb

    @classmethod
    def principal(cls, value: acb) -> Point:
        """The point with -pi < arg <= pi. A ball that straddles the negative axis goes where its midpoint does."""
        with guarded():
            if value.real < 0 and value.imag.contains(0):
                return cls(value, (-value).log() + (-pi_i() if value.imag.mid() < 0 else pi_i()))
            return cls(value, value.log())

    @classmethod
    def polar(cls, modulus: arb, angle: arb | float) -> Point:
        """modulus exp(i angle), on the sheet of that angle."""
        with guarded():
            return cls.from_log(acb(modulus.log(), angle))

    @classmethod
    def from_log(cls, log: acb) -> Point:
        """The point with this logarithm."""
        return cls(log.exp(), log)

    @property
    def arg(self) -> float:
        """The argument, which may be outside (-pi, pi], as a float."""
        return float(self.log.imag)

    def turned(self, turns: int) -> Point:
        """The point times exp(2 pi i turns)."""
        if not turns:
            return self
        with guarded():
            return Point(self.value, self.log + 2 * turns * pi_i())

    def nearest_to(self, angle: float) -> Point:
        """The same number, on the sheet where its argument is within pi of `angle`."""
        return self.turned(round((angle - self.arg) / TURN))

    def sharpened(self) -> Point:
        """With its logarithm at the present precision, if the number itself is known that well."""
        if self.value.rel_accuracy_bits() <= self.log.rel_accuracy_bits() or self.log.rel_accuracy_bits() > ctx.prec:
            return self
        return Point.principal(self.value).nearest_to(self.arg)

    def power(self, exponent: acb | int) -> acb:
        """The power on this point's sheet."""
        return (self.log * exponent).exp()

    def plus(self, other: Point) -> Point:
        """The sum, continued from equal arguments at fixed moduli; its argument lies between the two."""
        with guarded():
            value = self.value + other.value
            if abs(self.arg - other.arg) < UNDER_PI:
                anchor = (self.arg + other.arg) / 2
            elif self.log.real.overlaps(other.log.real):
                raise RefusalError(
                    "side: continuing that far passes through sigma_j + sigma_(j+1) = 0, a branch point; "
                    "take the other side, or none"
                )
            else:
                anchor = self.arg if self.log.real > other.log.real else other.arg
        return Point.principal(value).nearest_to(anchor)
