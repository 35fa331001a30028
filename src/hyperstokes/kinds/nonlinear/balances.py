"""The first terms of an equation's power series at infinity, by Newton's polygon.

With y = a x^nu, a term x^m y^d has the power m + d nu. The terms of highest power must cancel, which gives nu and a;
then y - a x^nu is the new unknown. That is repeated until the rest is governed by the equation's linear part.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from flint import acb, acb_poly, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.nonlinear.jets import JetPolynomial
from hyperstokes.numerics.balls import fraction_ball
from hyperstokes.numerics.polynomials import roots_of, trimmed, without_repeats
from hyperstokes.resurgence.family import in_order

MOST_STEPS = 16
ROUNDED = 2e-3  # a coefficient of `leading` may be off by this share, so that it can be typed as a decimal


class PowerTerm(NamedTuple):
    coefficient: acb
    power: Fraction


class Start(NamedTuple):
    """The first terms of a series, and the equation for the rest of it."""

    terms: tuple[PowerTerm, ...]
    rest: JetPolynomial

    def followed_by(self, term: PowerTerm) -> Start:
        return Start((*self.terms, term), self.rest.shifted(*term))

    @property
    def is_exact(self) -> bool:
        return all(monomial.orders for monomial in self.rest.terms)

    def linear_part(self) -> dict[int, PowerTerm]:
        """The leading term of the coefficient of each theta^k y."""
        linear = (item for item in self.rest.terms.items() if len(item[0].orders) == 1)
        return {orders[0]: PowerTerm(c, power) for (power, orders), c in sorted(linear, key=lambda item: item[0])}

    def next_terms(self) -> list[PowerTerm]:
        """Each way to go on. A coefficient that the equation leaves free is not among them, and so stays 0."""
        tops = _highest_powers(self.rest)
        ties = {(tops[a] - tops[b]) / (b - a) for a, b in combinations(tops, 2)}
        powers = sorted((nu for nu in ties if not self.terms or nu < self.terms[-1].power), reverse=True)
        return [PowerTerm(root, nu) for nu in powers for root in _roots_but_zero(_balance(self.rest, nu))]

    def margin(self, power: Fraction) -> Fraction | None:
        """How far a rest of this power leaves its nonlinear terms below every linear one that matters."""
        top = self.linear_part().get(self.rest.order)
        changes = [m + (d - 1) * power for d, m in _highest_powers(self.rest).items() if d > 1]
        return None if top is None else top.power - max(changes, default=top.power - 1)


def started(polynomial: JetPolynomial, leading: Mapping[Fraction, acb]) -> Start | None:
    """None if no series begins with these terms."""
    start = Start((), polynomial)
    for power, coefficient in sorted(leading.items(), reverse=True):
        balance = _balance(start.rest, power)
        if not balance(coefficient).contains(0):
            near = [root for root in _roots_but_zero(balance) if abs(root - coefficient) < ROUNDED * abs(root)]
            if len(near) != 1:
                return None
            coefficient = near[0]
        start = start.followed_by(PowerTerm(coefficient, power))
    return start


def developed(start: Start) -> Iterator[Start]:
    """Every series that begins so, each as far as its linear part needs, or as far as it goes without a logarithm."""
    options = start.next_terms()
    if start.terms and (start.is_exact or not options):
        yield start
    if len(start.terms) >= MOST_STEPS:
        raise RefusalError(f"the first {MOST_STEPS} terms of its series do not settle its exponentials, the limit")
    if start.terms and len(options) == 1 and not start.is_exact and (start.margin(options[0].power) or 0) > 0:
        yield start
        return
    for term in options:
        yield from developed(start.followed_by(term))


def _highest_powers(polynomial: JetPolynomial) -> dict[int, Fraction]:
    """Of x, for each degree in the unknown."""
    return {len(orders): power for power, orders in sorted(polynomial.terms)}


def _balance(polynomial: JetPolynomial, nu: Fraction) -> acb_poly:
    """The terms of highest power at y = a x^nu, as a polynomial in a."""
    tops = _highest_powers(polynomial)
    highest = max(power + degree * nu for degree, power in tops.items())
    wanted = {degree: power for degree, power in tops.items() if power + degree * nu == highest}
    coefficients = [acb(0)] * (max(tops) + 1)
    for (power, orders), value in polynomial.terms.items():
        if wanted.get(len(orders)) == power:
            coefficients[len(orders)] += value * fraction_ball(nu ** sum(orders))
    return trimmed(acb_poly(coefficients))


def _roots_but_zero(polynomial: acb_poly) -> list[acb]:
    while polynomial.degree() > 0 and polynomial[0].is_zero():
        polynomial = polynomial.right_shift(1)
    if polynomial.degree() > 1:
        polynomial = without_repeats(polynomial)
    roots = roots_of(polynomial, ctx.prec)
    return [roots[k] for k in reversed(in_order(roots, roots))]
