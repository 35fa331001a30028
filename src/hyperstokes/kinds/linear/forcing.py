"""The term without the unknown: it may have a fractional power of the variable, and is differentiated away."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from flint import acb, acb_poly, fmpq

from hyperstokes.errors import RefusalError
from hyperstokes.notation.folding import Ring
from hyperstokes.notation.trees import Leaf, Tree
from hyperstokes.numerics.balls import chopped
from hyperstokes.numerics.operators import falling
from hyperstokes.numerics.polynomials import gcd, quotient
from hyperstokes.numerics.rational import FREE, Linear, X, number
from hyperstokes.resurgence.algebra import LinearExpressions

WHOLE = acb(0)


class Expression(NamedTuple):
    """A linear expression whose part without the unknown is multiplied by x^power. That is 0, or is not whole."""

    linear: Linear
    power: acb = WHOLE

    @property
    def free(self) -> Linear:
        return Linear.of({FREE: self.linear.free}, self.linear.under)


class ForcedExpressions(Ring[Expression]):
    """A power of c x^n is that which is principal for a positive x."""

    def __init__(self, parameters: Mapping[str, acb]) -> None:
        self.plain = LinearExpressions(parameters)

    def fold(self, tree: Tree) -> Expression:
        """Most trees have no fractional power. Any other cause for a refusal is met again further down."""
        try:
            return Expression(self.plain.fold(tree))
        except RefusalError:
            return super().fold(tree)

    def leaf(self, leaf: Leaf) -> Expression:
        return Expression(self.plain.leaf(leaf))

    def call(self, function: str, argument: Expression) -> Expression:
        if function == "sqrt":
            return self.power(argument, Expression(number(acb(0.5))))
        return Expression(self.plain.call(function, argument.linear if argument.power.is_zero() else X))

    def derivative(self, value: Expression) -> Expression:
        return value._replace(linear=value.linear.derivative() + value.free * number(value.power) / X)

    def negate(self, value: Expression) -> Expression:
        return value._replace(linear=-value.linear)

    def subtract(self, left: Expression, right: Expression) -> Expression:
        return self.add(left, self.negate(right))

    def add(self, left: Expression, right: Expression) -> Expression:
        if FREE not in left.linear.parts or FREE not in right.linear.parts:
            return Expression(left.linear + right.linear, (left if FREE in left.linear.parts else right).power)
        if left.power.overlaps(right.power):
            return _expression(left.linear + right.linear, left.power)
        if not (right.power - left.power).contains_integer():
            raise RefusalError(
                "it adds terms whose powers of the variable do not differ by whole numbers. A fractional power is "
                "supported only as a factor of the whole term without the unknown; solve for each such term alone"
            )
        raised = right.free * self.plain.power(X, number(right.power - left.power))
        return _expression(left.linear + right.linear - right.free + raised, left.power)

    def multiply(self, left: Expression, right: Expression) -> Expression:
        _require_apart(left, right)
        return self._times_power(self.plain.multiply(left.linear, right.linear), left.power + right.power)

    def divide(self, left: Expression, right: Expression) -> Expression:
        _require_apart(left, right)
        return self._times_power(self.plain.divide(left.linear, right.linear), left.power - right.power)

    def power(self, base: Expression, exponent: Expression) -> Expression:
        value, (top, under) = exponent.linear.constant(), (base.linear.free, base.linear.under)
        if value is None or not exponent.power.is_zero():
            return Expression(self.plain.power(base.linear, exponent.linear if value is None else X))  # refuses it
        if value.contains_integer() or base.linear.has_unknown:
            return self._times_power(self.plain.power(base.linear, exponent.linear), base.power * value)
        if any(not c.is_zero() for part in (top, under) for c in part.coeffs()[:-1]):
            raise RefusalError(
                "it has a fractional power of a sum. Only one of the variable itself, or of a multiple, is supported, "
                "in the term without the unknown; shift the variable, or divide that term out and differentiate"
            )
        factor = self.plain.power(number(top[top.degree()] / under[under.degree()]), exponent.linear)
        return self._times_power(factor, (top.degree() - under.degree() + base.power) * value)

    def _times_power(self, linear: Linear, power: acb) -> Expression:
        if power.contains_integer():
            return Expression(linear * self.plain.power(X, number(power)))
        return _expression(linear, chopped(power))


def _require_apart(left: Expression, right: Expression) -> None:
    for one, other in ((left, right), (right, left)):
        if one.linear.has_unknown and not other.linear.has_unknown and not other.power.is_zero():
            raise RefusalError(
                "a fractional power of the variable multiplies the unknown. It is supported only in the term without "
                "the unknown; substitute for the root, or divide by a common factor"
            )


def _expression(linear: Linear, power: acb) -> Expression:
    return Expression(linear, power if FREE in linear.parts else WHOLE)


class Forced:
    """The equation as typed, in x: parts[FREE] x^power plus the sum of parts[k] w^(k) is 0."""

    def __init__(self, equation: Expression) -> None:
        self.parts, self.power = equation.linear.parts, equation.power

    def differentiated(self) -> Linear:
        """The other terms over parts[FREE] are a multiple of x^power, so this is 0."""
        ratio = Linear.of({k: part for k, part in self.parts.items() if k > FREE}, self.parts[FREE])
        return ratio.derivative() if self.power.is_zero() else ratio.derivative() - ratio * number(self.power) / X

    def leading(self) -> acb_poly:
        """Its roots are the singular points. The homogeneous form also has the zeros of parts[FREE], in appearance."""
        return quotient(self.parts[max(self.parts)], reduce(gcd, self.parts.values()))

    def amplitude(self, rank: Fraction, power: acb, coefficients: Callable[[int], list[acb]]) -> acb | None:
        """What makes the sum of T_r x^(rank (power - r)) a solution; None if it solves the equation without that term.

        The derivatives take the series to a constant times the free term, so one power of x shows that constant.
        """
        free, image = self.parts[FREE], acb(0)
        for k, part in self.parts.items():
            for degree, c in enumerate(part.coeffs() if k != FREE else []):
                # The power of x which this term takes to the highest of the free term.
                source = self.power + free.degree() - degree + k
                r = (power - source * acb(fmpq(rank.denominator, rank.numerator))).unique_fmpz()
                if r is not None and r >= 0:
                    image += c * acb_poly(falling(k))(source) * coefficients(int(r) + 1)[-1]
        return None if image.contains(0) else chopped(-free[free.degree()] / image)
