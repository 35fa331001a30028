"""Linear differential operators with polynomial coefficients, and their power series solutions.

Only the midpoints of the results mean anything: their errors are estimated by computing twice.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache
from operator import mul

from flint import acb, acb_poly, arb, ctx, fmpz_poly

from hyperstokes.errors import AccuracyError
from hyperstokes.numerics.work import spend

MOST_TERMS = 40  # times the precision in bits


@cache
def falling(count: int, offset: int = 0) -> fmpz_poly:
    """(x + offset)(x + offset - 1)..., with `count` factors."""
    return math.prod((fmpz_poly([offset - k, 1]) for k in range(count)), start=fmpz_poly([1]))


class Operator:
    """The sum over k of coefficients[k](x) times the k-th derivative."""

    def __init__(self, coefficients: Sequence[acb_poly]) -> None:
        self.coefficients, self.order = list(coefficients), len(coefficients) - 1
        self.degree = max(c.degree() for c in coefficients)

    def dual(self) -> Operator:
        """What B satisfies, if this annihilates the integral of exp(-x omega) B(omega)."""
        parts = [acb_poly([]) for _ in range(self.degree + 1)]
        for m in range(self.degree + 1):
            factor = acb_poly([(-1) ** k * c[m] for k, c in enumerate(self.coefficients)])
            for taken in range(m + 1):
                parts[m - taken] += factor * math.comb(m, taken)
                factor = factor.derivative()
        return Operator(parts)

    def advanced(self, centre: acb, step: acb, derivatives: Sequence[acb], ratio: float) -> tuple[acb_poly, list[acb]]:
        """One step from a regular point: the solution as a polynomial on [0, 1], and its derivatives at the end.

        Differentiated n times, by Leibniz's rule, the equation is a recurrence for the derivatives at the centre.
        """
        recurrence = [acb_poly([]) for _ in range(self.order + self.degree + 1)]
        for k, coefficient in enumerate(self.coefficients):
            for m, c in enumerate(coefficient(acb_poly([centre, 1])).coeffs()):
                recurrence[self.order - k + m] += acb_poly(falling(m, -self.order)) * c
        sequence = RecurrentSequence(recurrence, derivatives)
        polynomial = borel_series(sequence.terms, step, acb(1), ratio, sequence.depth)
        return polynomial, derivatives_at(polynomial, acb(1), step, self.order)

    def concomitant(self, point: acb, solution: Sequence[acb], adjoint: Sequence[acb]) -> acb:
        """Lagrange's, of a solution B and a solution V of the adjoint equation, from their derivatives at a point.

        It is the sum over m < k of (-1)^m (coefficients[k] V)^(m) B^(k-1-m), and is the same at every point.
        """
        taylor, total = acb_poly([value / math.factorial(m) for m, value in enumerate(adjoint)]), acb(0)
        for k, coefficient in enumerate(self.coefficients):
            product = coefficient(acb_poly([point, 1])) * taylor
            for m in range(k):
                total += (-1) ** m * math.factorial(m) * product[m] * solution[k - 1 - m]
        return total


class RecurrentSequence:
    """The sequence that starts with `first`, and goes on so that the sum of polynomials[i](n) c_(n-i) is 0."""

    def __init__(self, polynomials: Sequence[acb_poly], first: Sequence[acb]) -> None:
        self.depth = max(i for i, polynomial in enumerate(polynomials) if polynomial.degree() >= 0)
        self._polynomials, self._known = [-polynomials[0], *polynomials[1 : self.depth + 1]], list(first)

    def terms(self, count: int) -> list[acb]:
        known = self._known
        indices = _whole_numbers(count)[len(known) :]
        spend(len(indices) * self.depth * 2, "the Taylor series of the equation")
        for leading, *row in zip(*(p.evaluate(indices, "iter") for p in self._polynomials), strict=True):
            # The radii grow far faster than the errors, and a division drops the bits that they cover.
            total = sum(map(mul, row, reversed(known)), _ZERO).mid()
            known.append(total if total.is_zero() else total / leading)  # a term that is left free is 0
        return known[:count]


def borel_series(coefficients: Callable[[int], list[acb]], step: acb, first: acb, ratio: float, depth: int) -> acb_poly:
    """The sum of c_r (step u)^r / Gamma(first + r), which converges about like ratio^r at u = 1.

    `coefficients` gives so many of the c_r, of which `depth` in a row may be zero.
    """
    terms: list[acb] = []
    # While first + r is negative the terms may fall, only to rise again.
    count = int(ctx.prec / -math.log2(ratio) + max(0, -float(first.real)) / (1 - ratio)) + depth + 4
    factor = first.rgamma()
    while not terms or not has_converged(terms, depth):
        for r, coefficient in enumerate(coefficients(count)[len(terms) :], len(terms)):
            terms.append((coefficient * factor).mid())
            factor = factor * step / (first + r)
        count += count // 8 + 1
    return acb_poly(terms)


def has_converged(terms: Sequence[acb], depth: int) -> bool:
    if len(terms) > MOST_TERMS * ctx.prec:
        raise AccuracyError("a power series does not settle; the equation's coefficients may be too large")
    sample = max(abs(term.mid()).mid() for term in (*terms[: depth + 1], *terms[:: depth + 6]))
    return all(not abs(term.mid()) > sample * arb(2) ** (8 - ctx.prec) for term in terms[-depth - 1 :])


def derivatives_at(polynomial: acb_poly, u: acb, step: acb, count: int) -> list[acb]:
    """With respect to step times u."""
    values, scale = [], acb(1)
    for _ in range(count):
        values.append((polynomial(u) * scale).mid())
        polynomial, scale = polynomial.derivative(), scale / step
    return values


_ZERO = acb(0)


@cache
def _all_whole_numbers(count: int) -> list[acb]:
    return list(map(acb, range(count)))


def _whole_numbers(count: int) -> list[acb]:
    return _all_whole_numbers(1 << count.bit_length())[:count]
