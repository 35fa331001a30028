"""A linear equation's polynomial coefficients, in its own variable, from its tree and in mpmath."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce

from mpmath import mp

from hyperstokes.notation.trees import Reading
from hyperstokes.second_opinion.formulas import value_of
from hyperstokes.second_opinion.polynomials import Polynomial, common_factor, derivative_of, divided, product, summed
from hyperstokes.second_opinion.problem_reference import Mp

FREE = -1  # the key of the part without the unknown
OFF_TIES = 0.0137  # added before a power is rounded down, so that no simple fraction is on the edge of a step


class Expression:
    """(parts[FREE] x^power + the sum of parts[k] w^(k)) / under, in lowest terms. The power is 0 or is not whole."""

    def __init__(self, parts: Mapping[int, Polynomial], under: Polynomial = (1,), power: Mp = 0) -> None:
        kept = {k: part for k, part in parts.items() if any(part)}
        # The whole part goes into the polynomials, so that terms which can be added have the same power.
        whole = int(mp.floor(mp.re(power) + OFF_TIES)) if FREE in kept else 0
        self.power = mp.chop(power - whole, mp.sqrt(mp.eps)) if FREE in kept else 0
        if whole:
            kept[FREE], under = [0] * whole + list(kept[FREE]), [0] * -whole + list(under)
        factor = reduce(common_factor, kept.values(), under)
        self.parts = {k: divided(part, factor)[0] for k, part in kept.items()}
        self.under = divided(under, factor)[0]

    def __add__(self, other: Expression | Mp) -> Expression:
        other = _expression(other)
        parts = {
            k: summed(product(self.parts.get(k, []), other.under), product(other.parts.get(k, []), self.under))
            for k in {*self.parts, *other.parts}
        }
        return Expression(parts, product(self.under, other.under), self.power or other.power)

    def __mul__(self, other: Expression | Mp) -> Expression:
        other = _expression(other)
        linear, factor = (other, self) if set(self.parts) <= {FREE} else (self, other)
        parts = {k: product(part, factor.parts.get(FREE, [])) for k, part in linear.parts.items()}
        return Expression(parts, product(self.under, other.under), self.power + other.power)

    def __pow__(self, exponent: Mp) -> Expression:
        count = int(mp.nint(mp.re(exponent)))
        if not mp.almosteq(exponent, count):  # of one term c x^n
            (n, top), (m, under) = (_highest(part) for part in (self.parts[FREE], self.under))
            return Expression({FREE: [(top / under) ** exponent]}, power=(n - m + self.power) * exponent)
        base = self if count >= 0 else Expression({FREE: self.under}, self.parts[FREE], -self.power)
        return reduce(Expression.__mul__, [base] * abs(count), _expression(1))

    def __neg__(self) -> Expression:
        return self * -1

    def __sub__(self, other: Expression | Mp) -> Expression:
        return self + -_expression(other)

    def __rsub__(self, other: Mp) -> Expression:
        return _expression(other) - self

    def __truediv__(self, other: Expression | Mp) -> Expression:
        return self * _expression(other) ** -1

    def __rtruediv__(self, other: Mp) -> Expression:
        return _expression(other) / self

    __radd__, __rmul__ = __add__, __mul__


def _highest(polynomial: Polynomial) -> tuple[int, Mp]:
    return [(n, mp.mpmathify(c)) for n, c in enumerate(polynomial) if c][-1]


def _expression(value: Expression | Mp) -> Expression:
    return value if isinstance(value, Expression) else Expression({FREE: [mp.mpmathify(value)]})


def _derivative(value: Expression | Mp) -> Expression:
    """By the quotient rule."""
    value = _expression(value)
    of_parts = Expression({k: derivative_of(part) for k, part in value.parts.items()}, value.under, value.power)
    of_power = Expression({FREE: value.parts.get(FREE, [])}, [0, *value.under], value.power) * value.power
    of_unknown = Expression({k + 1: part for k, part in value.parts.items() if k != FREE}, value.under)
    return of_parts + of_power + of_unknown - value * Expression({FREE: derivative_of(value.under)}, value.under)


def coefficients_of(reading: Reading, parameters: Mapping[str, Mp]) -> list[Polynomial]:
    """Of w, w', ..., with no common factor. A term without w is divided out and differentiated away."""
    variable, unknown = Expression({FREE: [mp.zero, mp.one]}), Expression({0: [mp.one]})
    left, *right = (_expression(value_of(tree, parameters, variable, unknown, _derivative)) for tree in reading.trees)
    equation = left - right[0] if right else left
    parts = equation.parts
    if FREE in parts:
        ratio = Expression({k: part for k, part in parts.items() if k != FREE}, parts[FREE])
        parts = (_derivative(ratio) - ratio * equation.power / variable).parts
    parts = Expression(parts, parts[max(parts)]).parts
    return [parts.get(k, []) for k in range(max(parts) + 1)]
