"""Polynomials in y, theta y, theta^2 y, ..., with theta = x d/dx, whose coefficients are sums of powers of x.

Everything is at a precision so high that a ball which contains zero is taken for zero.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from flint import acb

from hyperstokes.errors import RefusalError
from hyperstokes.numerics.balls import chopped, fraction_ball

HIGHEST_ORDER = 4
HIGHEST_DEGREE = 12
MOST_TERMS = 3000

Orders = tuple[int, ...]  # in rising order: (0, 0, 2) is y^2 theta^2 y


def without(orders: Orders, order: int) -> Orders:
    place = orders.index(order)
    return orders[:place] + orders[place + 1 :]


class Monomial(NamedTuple):
    power: Fraction  # of x
    orders: Orders = ()


class JetPolynomial:
    def __init__(self, terms: Iterable[tuple[Monomial, acb]] = ()) -> None:
        sums: dict[Monomial, acb] = {}
        for monomial, value in terms:
            sums[monomial] = sums[monomial] + value if monomial in sums else value
        self.terms = {monomial: chopped(value) for monomial, value in sums.items() if not value.contains(0)}
        if len(self.terms) > MOST_TERMS:
            raise RefusalError(f"multiplied out, it has over {MOST_TERMS} terms, the limit")

    @classmethod
    def single(cls, value: acb | int = 1, power: Fraction | int = 0, orders: Orders = ()) -> JetPolynomial:
        return cls([(Monomial(Fraction(power), orders), acb(value))])

    @property
    def order(self) -> int:
        """Of the highest derivative; -1 without the unknown."""
        return max((order for monomial in self.terms for order in monomial.orders), default=-1)

    @property
    def degree(self) -> int:
        return max((len(monomial.orders) for monomial in self.terms), default=0)

    def __add__(self, other: JetPolynomial) -> JetPolynomial:
        return JetPolynomial([*self.terms.items(), *other.terms.items()])

    def __neg__(self) -> JetPolynomial:
        return JetPolynomial((monomial, -value) for monomial, value in self.terms.items())

    def __mul__(self, other: JetPolynomial) -> JetPolynomial:
        if self.degree + other.degree > HIGHEST_DEGREE:
            raise RefusalError(f"its degree in the unknown is over {HIGHEST_DEGREE}, the limit")
        if len(self.terms) * len(other.terms) > 10 * MOST_TERMS:
            raise RefusalError(f"multiplied out, it has over {MOST_TERMS} terms, the limit")
        return JetPolynomial(
            (Monomial(first.power + second.power, tuple(sorted(first.orders + second.orders))), a * b)
            for first, a in self.terms.items()
            for second, b in other.terms.items()
        )

    def derivative(self) -> JetPolynomial:
        """d/dx, which is theta / x."""
        if self.order >= HIGHEST_ORDER:
            raise RefusalError(f"its order is over {HIGHEST_ORDER}, the limit for a nonlinear equation")
        terms = []
        for (power, orders), value in self.terms.items():
            terms.append((Monomial(power - 1, orders), value * fraction_ball(power)))
            for order in orders:
                terms.append((Monomial(power - 1, tuple(sorted((*without(orders, order), order + 1)))), value))
        return JetPolynomial(terms)

    def shifted(self, amplitude: acb, power: Fraction) -> JetPolynomial:
        """With amplitude x^power + y in place of y."""
        jet = [amplitude * fraction_ball(power**order) for order in range(self.order + 1)]
        expanded: dict[Orders, dict[Orders, acb]] = {}
        terms = []
        for monomial, value in self.terms.items():
            if monomial.orders not in expanded:
                expanded[monomial.orders] = _binomials(monomial.orders, jet)
            for kept, factor in expanded[monomial.orders].items():
                replaced = len(monomial.orders) - len(kept)
                terms.append((Monomial(monomial.power + replaced * power, kept), value * factor))
        return JetPolynomial(terms)

    def in_power(self, rank: Fraction) -> JetPolynomial:
        """In the variable z = x^rank."""
        return JetPolynomial(
            (Monomial(power / rank, orders), value * fraction_ball(rank ** sum(orders)))
            for (power, orders), value in self.terms.items()
        )


def _binomials(orders: Orders, jet: list[acb]) -> dict[Orders, acb]:
    """The product of jet[k] + theta^k y over k in `orders`, by the factors of y that a term keeps."""
    product: dict[Orders, acb] = {(): acb(1)}
    for order in orders:
        before, product = product, {kept: value * jet[order] for kept, value in product.items()}
        for kept, value in before.items():
            product[*kept, order] = product.get((*kept, order), acb(0)) + value
    return product
