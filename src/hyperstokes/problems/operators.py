"""Linear differential operators with polynomial coefficients, and their power series solutions.

Only the midpoints of the results mean anything: their errors are estimated by computing twice.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from operator import mul

from flint import acb, acb_poly, arb, ctx, fmpz_poly

from hyperstokes.errors import AccuracyError
from hyperstokes.special.work import spend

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

    def series(self, centre: acb, step: acb, first: Sequence[acb], ratio: float) -> acb_poly:
        """The solution about a point, in u = (x - centre) / step, which converges about like ratio^n.

        Its first coefficients are given: as many as the order, or one fewer where the leading coefficient vanishes.
        """
        scaled = [c(acb_poly([centre, step])) * step ** (self.order - k) for k, c in enumerate(self.coefficients)]
        top, terms = len(first), list(first)
        # Coefficient n of the solution comes from the equation's coefficient n - top.
        recurrence = [
            sum(
                (acb_poly(falling(k, -back)) * c[k - top + back] for k, c in enumerate(scaled) if k >= top - back),
                acb_poly([]),
            )
            for back in range(top + self.degree + 1)
        ]
        while len(recurrence) > 2 and recurrence[-1].degree() < 0:
            recurrence.pop()
        count, depth = int(ctx.prec / -math.log2(ratio)) + 4, len(recurrence) - 1
        while True:
            spend((count - len(terms)) * depth * 2, "the Taylor series of the equation")
            indices = _whole_numbers(count)[len(terms) :]
            for leading, *row in zip(*(polynomial.evaluate(indices, "iter") for polynomial in recurrence), strict=True):
                terms.append(-sum(map(mul, row, reversed(terms)), _ZERO) / leading)
            if has_converged(terms, depth):
                return acb_poly([term.mid() for term in terms])
            count += count // 4

    def advanced(self, centre: acb, step: acb, derivatives: Sequence[acb], ratio: float) -> tuple[acb_poly, list[acb]]:
        """One step: the solution as a polynomial on [0, 1], and its derivatives at the end."""
        first = [value * step**k / math.factorial(k) for k, value in enumerate(derivatives)]
        polynomial = self.series(centre, step, first, ratio)
        return polynomial, derivatives_at(polynomial, acb(1), step, self.order)


def has_converged(terms: Sequence[acb], depth: int) -> bool:
    if len(terms) > MOST_TERMS * ctx.prec:
        raise AccuracyError("a power series does not settle; the equation's coefficients may be too large")
    sample = max(abs(term.mid()).mid() for term in (*terms[: depth + 1], *terms[:: depth + 6]))
    return all(not abs(term.mid()) > sample * arb(2) ** (8 - ctx.prec) for term in terms[-depth - 1 :])


def derivatives_at(polynomial: acb_poly, u: acb, step: acb, count: int, exponent: acb | int = 0) -> list[acb]:
    """Of u^exponent times the polynomial, with respect to step times u; the factor u^exponent is left out."""
    values, scale = [], acb(1)
    for k in range(count):
        values.append((polynomial(u) * scale).mid())
        if isinstance(exponent, int):
            polynomial, scale = polynomial.derivative(), scale / step
        else:
            polynomial, scale = polynomial * (exponent - k) + polynomial.derivative().left_shift(1), scale / (step * u)
    return values


_ZERO = acb(0)


@cache
def _all_whole_numbers(count: int) -> list[acb]:
    return list(map(acb, range(count)))


def _whole_numbers(count: int) -> list[acb]:
    return _all_whole_numbers(1 << count.bit_length())[:count]
