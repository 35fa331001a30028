"""A recurrence with polynomial coefficients, fitted to b_r = T_r / r!: a differential approximant.

    sum over k <= order and i <= degree of  p[i][k] r^(degree - i) b_(r-k) = 0,    Q_i(t) = sum over k of p[i][k] t^k.

Its solutions grow like r^(mu - 1) / chi^r, where chi is a zero of Q_0. Putting that into the recurrence gives mu:
at an m-fold zero, the sum over l <= m of binomial(mu - 1, l) (-chi)^l Q_(m-l)^(l)(chi) is 0.
"""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from flint import acb, acb_mat, acb_poly, arb, arb_mat, ctx

HIGHEST_MULTIPLICITY = 4
CLUSTER = 0.03  # zeros closer than this, relative to their size, may be one multiple zero
IRREGULAR = 1e-3  # at a multiple zero, the lower terms of the equation for mu must vanish to this
NEWTON_STEPS = 12


class Shape(NamedTuple):
    order: int
    degree: int

    @property
    def unknowns(self) -> int:
        return (self.order + 1) * (self.degree + 1) - 1


class LeadingZero(NamedTuple):
    """A zero of Q_0, or the middle of a cluster of them."""

    place: acb
    powers: tuple[acb, ...]  # mu, the largest first; none if the solutions there are not powers of r
    multiplicity: int
    width: float  # of the cluster, relative


def solved(rows: list[list[acb]], right: list[acb], is_real: bool) -> list[acb]:
    """The solution of a linear system, by least squares if it has rows to spare. Only midpoints are used."""
    matrix, column = acb_mat(rows), acb_mat(len(right), 1, right)
    a, b = (matrix.real, column.real) if is_real else (matrix, column)
    if a.nrows() > a.ncols():
        adjoint = a.transpose() if isinstance(a, arb_mat) else a.transpose().conjugate()
        a, b = adjoint * a, adjoint * b
    return [acb(x).mid() for x in a.solve(b, algorithm="approx").entries()]  # type: ignore[arg-type]


def chosen_rows(low: int, end: int, unknowns: int, is_exact: bool) -> list[int]:
    """The last rows for exact terms. Rounded ones are fitted over a long range, which amplifies rounding far less."""
    start = end - unknowns if is_exact else max(low, min(end - unknowns, end // 3))
    if end - start <= 2 * unknowns + 20:
        return list(range(start, end))
    return sorted(random.Random(end).sample(range(start, end), 2 * unknowns + 20))  # even steps would alias


class Recurrence:
    """Fitted to `terms`, of which number n is b_r with r = n + offset. Raises ZeroDivisionError if none fits."""

    def __init__(self, terms: Sequence[acb], offset: float, shape: Shape, is_exact: bool, is_real: bool) -> None:
        self.shape, self.offset, self.precision = shape, offset, ctx.prec
        rows = []
        for n in chosen_rows(shape.order, len(terms), shape.unknowns, is_exact):
            row = [terms[n - k] for k in range(shape.order + 1)]
            if not is_exact:
                size = max(abs(term).mid() for term in row)
                row = [term / size for term in row]
            block, inverse = row, 1 / acb(n + offset)
            for _ in range(shape.degree):
                block = [term * inverse for term in block]
                row = row + block
            rows.append(row)
        p = [acb(1), *solved([row[1:] for row in rows], [-row[0] for row in rows], is_real)]
        self.q = [acb_poly(p[start : start + shape.order + 1]) for start in range(0, len(p), shape.order + 1)]
        rough = np.array([complex(c) for c in p[shape.order :: -1]])
        self.rough_zeros = [complex(t) for t in np.roots(rough)] if np.isfinite(rough).all() else []

    def extended(self, terms: Sequence[acb], count: int, shift: float = 0.0) -> list[acb]:
        """The terms, continued until there are `count` by the recurrence, taken at r + shift."""
        found, order = list(terms), self.shape.order
        in_inverse_r = [acb_poly([q[k] for q in self.q]) for k in range(order + 1)]
        for n in range(len(terms), count):
            inverse = 1 / (acb(n + self.offset) + shift)
            earlier = sum((in_inverse_r[k](inverse) * found[n - k] for k in range(1, order + 1)), acb(0))
            found.append((-earlier / in_inverse_r[0](inverse)).mid())
        return found

    def misfit(self, terms: Sequence[acb], n: int) -> arb:
        """Of row n, relative to its last three terms. Unlike a prediction, it needs no division by 0."""
        inverse, order = 1 / acb(n + self.offset), self.shape.order
        row = sum((acb_poly([q[k] for q in self.q])(inverse) * terms[n - k] for k in range(order + 1)), acb(0))
        return abs(row) / sum(map(abs, terms[n - 2 : n + 1]), arb(0))

    @cached_property
    def singular_rows(self) -> list[acb]:
        """The n, whole or not, at which the coefficient of the newest term is 0."""
        with ctx.workprec(self.precision):
            return [r - self.offset for r in _zeros(acb_poly([q[0] for q in reversed(self.q)]))]

    def onset(self, radius: float) -> float:
        """The r beyond which Q_0 outweighs the other Q_i on abs(t) = radius. No law of the late terms holds before."""
        sizes = [sum((abs(c) * arb(radius) ** k for k, c in enumerate(q.coeffs())), arb(0)) for q in self.q]
        return max(math.pow(float(size / sizes[0]), 1 / i) for i, size in enumerate(sizes) if i)

    def zero_near(self, guess: complex, multiplicity: int) -> LeadingZero | None:
        cluster = sorted(self.rough_zeros, key=lambda t: abs(t - guess))[:multiplicity]
        middle = sum(cluster) / multiplicity
        if len(cluster) < multiplicity or not middle:
            return None
        if max(abs(t - middle) for t in cluster) > CLUSTER * abs(middle):
            return None
        place = _newton(_derivative(self.q[0], multiplicity - 1), acb(middle))
        if not place.is_finite():
            return None
        q = [*self.q, *[acb_poly()] * multiplicity]
        # terms[i][l] = (-chi)^l Q_i^(l)(chi) / l!
        terms = [
            [(_derivative(q[i], n)(place) * (-place) ** n / math.factorial(n)).mid() for n in range(left + 1)]
            for i, left in enumerate(range(multiplicity, -1, -1))
        ]
        leading = terms[0][multiplicity]
        if not abs(leading) > 0:
            return None
        sizes = [[float(abs(term / leading)) for term in row[:-1]] for row in terms]
        width = max((sizes[0][n] ** (1 / (multiplicity - n)) for n in range(multiplicity - 1)), default=0.0)
        is_regular = all(size < IRREGULAR for row in sizes[1:] for size in row)
        powers = _powers([row[-1] / leading for row in reversed(terms)]) if is_regular else ()
        return LeadingZero(place, powers, multiplicity, width)


def _derivative(polynomial: acb_poly, times: int) -> acb_poly:
    for _ in range(times):
        polynomial = polynomial.derivative()
    return polynomial


def _newton(polynomial: acb_poly, place: acb) -> acb:
    """Not finite if the zero is not simple, for then the steps shrink too slowly."""
    slope, enough = polynomial.derivative(), arb((1, -ctx.prec // 2))
    for _ in range(NEWTON_STEPS):
        step = (polynomial(place).mid() / slope(place).mid()).mid()
        place = (place - step).mid()
        if not abs(step) > enough * abs(place):
            return place
    return acb("nan")


def _powers(weights: list[acb]) -> tuple[acb, ...]:
    """The zeros in mu of the sum of weights[l] (mu - 1)(mu - 2)...(mu - l), the largest first."""
    polynomial = sum((acb_poly.from_roots(range(1, n + 1)) * weight for n, weight in enumerate(weights)), acb_poly())
    if len(weights) == 2:
        return ((-polynomial[0] / polynomial[1]).mid(),)
    if len(weights) == 3:  # Newton's method is slow at the double zero that a logarithm makes
        middle = -polynomial[1] / 2
        half = (middle**2 - polynomial[0]).mid().sqrt()
        return (middle + half).mid(), (middle - half).mid()
    return tuple(sorted(_zeros(polynomial), key=lambda mu: -mu.real.mid()))


def _zeros(polynomial: acb_poly) -> list[acb]:
    """To the working precision, even in a cluster, which floats would split alike in every fit."""
    degree = polynomial.degree()
    if degree < 1 or not all(c.is_finite() for c in polynomial.coeffs()):
        return []
    centre = (-polynomial[degree - 1] / polynomial[degree] / degree).mid()
    about = [(c / polynomial[degree]).mid() for c in polynomial(acb_poly([centre, 1])).coeffs()]
    size = max((abs(about[k]).root(degree - k).mid() for k in range(degree - 1) if about[k] != 0), default=arb(0))
    if not size > 0:
        return [centre] * degree
    left = list(np.roots([complex(about[k] / size ** (degree - k)) for k in range(degree, -1, -1)]))
    guesses = []
    while left:
        cluster = [x for x in left if abs(x - left[0]) < CLUSTER]
        left = [x for x in left if abs(x - left[0]) >= CLUSTER]
        rough = [(centre + size * acb(complex(x))).mid() for x in cluster]
        if len(cluster) > 1 and (middle := _newton(_derivative(polynomial, len(cluster) - 1), rough[0])).is_finite():
            magnified = polynomial(acb_poly([middle, 1])).truncate(len(cluster) + 1)
            rough = [(middle + x).mid() for x in _zeros(magnified)]
        guesses += rough
    return [mu if (mu := _newton(polynomial, guess)).is_finite() else guess for guess in guesses]
