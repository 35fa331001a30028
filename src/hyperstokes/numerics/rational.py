"""Rational functions of x, and linear differential expressions that have them for coefficients."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from flint import acb, acb_poly

from hyperstokes.errors import RefusalError
from hyperstokes.numerics.polynomials import ONE, UndecidedFactor, gcd, quotient, trimmed

FREE = -1  # the key of the part without the unknown
_ZERO = acb_poly([])


@dataclass(frozen=True)
class Linear:
    """(parts[FREE] + the sum over k of parts[k] w^(k)) / under. Without the unknown w it is a rational function.

    >>> value = (X * W).derivative() / X  # w / x + w'
    >>> value.parts[0].degree(), value.parts[1].degree(), value.under.degree()
    (0, 1, 1)
    """

    parts: dict[int, acb_poly]
    under: acb_poly

    @classmethod
    def of(cls, parts: Mapping[int, acb_poly], under: acb_poly = ONE) -> Linear:
        """In lowest terms."""
        kept = {k: clean for k, part in parts.items() if (clean := trimmed(part)).degree() >= 0}
        common = under = trimmed(under)
        for part in kept.values():
            common = _cancellable(part, common) if common.degree() > 0 else common
        if common.degree() > 0:
            kept, under = {k: quotient(part, common) for k, part in kept.items()}, quotient(under, common)
        return cls(kept, under)

    @property
    def has_unknown(self) -> bool:
        return max(self.parts, default=FREE) > FREE

    @property
    def free(self) -> acb_poly:
        return self.parts.get(FREE, _ZERO)

    def constant(self) -> acb | None:
        is_constant = not self.has_unknown and self.free.degree() < 1 and self.under.degree() < 1
        return self.free[0] / self.under[0] if is_constant else None

    def __add__(self, other: Linear) -> Linear:
        common = _cancellable(self.under, other.under)
        mine, theirs = (quotient(u, common) if common.degree() else u for u in (other.under, self.under))
        orders = {*self.parts, *other.parts}
        parts = {k: self.parts.get(k, _ZERO) * mine + other.parts.get(k, _ZERO) * theirs for k in orders}
        return Linear.of(parts, self.under * mine)

    def __neg__(self) -> Linear:
        return Linear({k: -part for k, part in self.parts.items()}, self.under)

    def __sub__(self, other: Linear) -> Linear:
        return self + -other

    def __mul__(self, other: Linear) -> Linear:
        linear, factor = (self, other) if self.has_unknown else (other, self)
        assert not factor.has_unknown
        return Linear.of({k: part * factor.free for k, part in linear.parts.items()}, self.under * other.under)

    def __truediv__(self, other: Linear) -> Linear:
        return self * other.inverse()

    def __pow__(self, exponent: int) -> Linear:
        value, factor = number(acb(1)), self.inverse() if exponent < 0 else self
        for _ in range(abs(exponent)):
            value *= factor
        return value

    def inverse(self) -> Linear:
        assert not self.has_unknown
        if self.free.degree() < 0:
            raise RefusalError("it divides by zero")
        return Linear({FREE: self.under}, self.free)

    def derivative(self) -> Linear:
        """By the quotient rule; and each w^(k) also gives a w^(k + 1)."""
        parts = {k: part.derivative() * self.under - part * self.under.derivative() for k, part in self.parts.items()}
        for k, part in self.parts.items():
            if k > FREE:
                parts[k + 1] = parts.get(k + 1, _ZERO) + part * self.under
        return Linear.of(parts, self.under * self.under)


X = Linear({FREE: acb_poly([0, 1])}, ONE)
W = Linear({0: ONE}, ONE)


def number(value: acb) -> Linear:
    return Linear({} if value.is_zero() else {FREE: acb_poly([value])}, ONE)


def _cancellable(a: acb_poly, b: acb_poly) -> acb_poly:
    """A fraction is right whether or not it is in lowest terms, so a doubtful factor is left in it."""
    try:
        return gcd(a, b)
    except UndecidedFactor:
        return ONE
