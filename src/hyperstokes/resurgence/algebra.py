"""Trees as linear differential expressions with rational coefficients.

Everything is at a precision so high that a ball which contains zero is taken for zero.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from flint import acb, acb_poly, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.notation.numbers import applied, ball_of
from hyperstokes.notation.refusals import NonlinearTerm, shortened
from hyperstokes.notation.trees import HIGHEST_ORDER, UNKNOWN, VARIABLE, Tree

HIGHEST_DEGREE = 40
FREE = -1  # the key of the part without the unknown
ONE = acb_poly([1])
NONLINEAR = "it has a nonlinear term, and linear_ode needs an equation that is linear in the unknown; use nonlinear_ode"


def chopped(value: acb) -> acb:
    return acb(*(0 if part.contains(0) else part for part in (value.real, value.imag)))


def trimmed(polynomial: acb_poly) -> acb_poly:
    if polynomial.degree() > 2 * HIGHEST_DEGREE:
        raise RefusalError(f"a polynomial of degree {polynomial.degree()} arises, and the limit is {HIGHEST_DEGREE}")
    return acb_poly([0 if c.contains(0) else c for c in polynomial.coeffs()])


class UndecidedFactor(RefusalError):
    """Euclid's algorithm has lost so many digits that a remainder could be taken for zero by mistake."""


def gcd(a: acb_poly, b: acb_poly) -> acb_poly:
    while b.degree() > 0:
        if b[b.degree()].rel_accuracy_bits() < ctx.prec // 4:
            raise UndecidedFactor("its polynomials have too high a degree for their common factors to be found")
        b = b * (1 / b[b.degree()])
        a, b = b, trimmed(divmod(a, b)[1])
    return ONE if b.degree() == 0 else a * (1 / a[a.degree()])


def _cancellable(a: acb_poly, b: acb_poly) -> acb_poly:
    """A fraction is right whether or not it is in lowest terms, so a doubtful factor is left in it."""
    try:
        return gcd(a, b)
    except UndecidedFactor:
        return ONE


def quotient(a: acb_poly, b: acb_poly) -> acb_poly:
    return trimmed(divmod(a, b)[0])


def roots_of(polynomial: acb_poly, bits: int) -> list[acb]:
    """Of a polynomial without repeated roots."""
    if polynomial.degree() < 2:
        return [chopped(-polynomial[0] / polynomial[1])] if polynomial.degree() == 1 else []
    scale = polynomial.root_bound().mid()
    found = polynomial(acb_poly([0, scale])).roots(tol=arb(2) ** -(bits * 3 // 4), maxprec=4 * bits)
    return [chopped(root * scale) for root in found]


class Linear(NamedTuple):
    """(sum over k of parts[k] w^(k), plus parts[FREE]) / under."""

    parts: dict[int, acb_poly]
    under: acb_poly = ONE

    @classmethod
    def of(cls, parts: Mapping[int, acb_poly], under: acb_poly = ONE) -> Linear:
        """In lowest terms."""
        kept = {k: clean for k, part in parts.items() if (clean := trimmed(part)).degree() >= 0}
        if max(kept, default=0) > HIGHEST_ORDER:
            raise RefusalError(f"its order is over {HIGHEST_ORDER}, the limit")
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
        return self.parts.get(FREE, acb_poly([]))

    def constant(self) -> acb | None:
        is_constant = not self.has_unknown and self.free.degree() < 1 and self.under.degree() < 1
        return self.free[0] / self.under[0] if is_constant else None

    def plus(self, other: Linear, sign: int) -> Linear:
        common, none = _cancellable(self.under, other.under), acb_poly([])
        mine, theirs = (quotient(u, common) if common.degree() else u for u in (other.under, self.under))
        orders = {*self.parts, *other.parts}
        parts = {k: self.parts.get(k, none) * mine + other.parts.get(k, none) * theirs * sign for k in orders}
        return Linear.of(parts, self.under * mine)

    def times(self, other: Linear) -> Linear:
        if self.has_unknown and other.has_unknown:
            raise NonlinearTerm(NONLINEAR)
        linear, factor = (self, other) if self.has_unknown else (other, self)
        return Linear.of({k: part * factor.free for k, part in linear.parts.items()}, self.under * other.under)

    def inverse(self) -> Linear:
        if self.has_unknown:
            raise NonlinearTerm(NONLINEAR)
        if self.free.degree() < 0:
            raise RefusalError("it divides by zero")
        return Linear({FREE: self.under}, self.free)

    def derivative(self) -> Linear:
        parts = {k: part.derivative() * self.under - part * self.under.derivative() for k, part in self.parts.items()}
        for k, part in self.parts.items():
            if k > FREE:
                parts[k + 1] = parts.get(k + 1, acb_poly([])) + part * self.under
        return Linear.of(parts, self.under * self.under)


def number(value: acb) -> Linear:
    return Linear({} if value.is_zero() else {FREE: acb_poly([value])})


def evaluated(tree: Tree, parameters: Mapping[str, acb]) -> Linear:
    return _fixed(tree, ctx.prec) or _evaluated(tree, parameters)


@lru_cache(maxsize=512)
def _fixed(tree: Tree, precision: int) -> Linear | None:
    """A part with no parameter in it, which a map would otherwise work out again at every point."""
    return None if _has_parameter(tree) else _evaluated(tree, {})


def _has_parameter(tree: Tree) -> bool:
    return tree.text.startswith("_=") or any(map(_has_parameter, tree.parts))


def _evaluated(tree: Tree, parameters: Mapping[str, acb]) -> Linear:
    if tree.kind == "name" and tree.text in (VARIABLE, UNKNOWN):
        return Linear({FREE: acb_poly([0, 1])} if tree.text == VARIABLE else {0: ONE})
    if tree.kind in ("name", "number"):
        return number(parameters[tree.text[2:]] if tree.text.startswith("_=") else ball_of(tree))
    value, *others = (evaluated(part, parameters) for part in tree.parts)
    if tree.kind == "prime":
        return value.derivative()
    if tree.kind == "call":
        return number(applied(tree.text, _constant(value, f"{tree.text} of the variable")))
    if tree.kind == "^":
        return _power(value, _constant(others[0], "the variable in an exponent"))
    for operator, other in zip(tree.text[1:], others, strict=True):
        if operator in "+-":
            value = value.plus(other, 1 if operator == "+" else -1)
        else:
            value = value.times(other.inverse() if operator == "/" else other)
    return value.times(number(acb(-1))) if tree.kind == "negative" else value


def _constant(value: Linear, what: str) -> acb:
    if value.has_unknown:
        raise NonlinearTerm(NONLINEAR)
    if (constant := value.constant()) is None:
        supported = "only sums, products, quotients and whole powers of the variable are supported"
        raise RefusalError(f"it has {what}; {supported}")
    return constant


def _power(base: Linear, exponent: acb) -> Linear:
    whole = chopped(exponent).unique_fmpz()
    if whole is None or base.constant() is not None:
        return number(_bounded(_constant(base, "a fractional power of the variable") ** exponent))
    if base.has_unknown and whole not in (0, 1):
        raise NonlinearTerm(NONLINEAR)
    if abs(whole) > HIGHEST_DEGREE:
        raise RefusalError(f"it has the power {shortened(str(whole))}, and the limit is {HIGHEST_DEGREE}")
    value, factor = number(acb(1)), base.inverse() if whole < 0 else base
    for _ in range(abs(int(whole))):
        value = value.times(factor)
    return value


def _bounded(value: acb) -> acb:
    if not value.is_finite() or not abs(value) < 1e100 or 0 < abs(value) < 1e-100:
        raise RefusalError("part of it is undefined, or outside the range from 1e-100 to 1e100")
    return chopped(value)
