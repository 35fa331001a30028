"""Linear differential operators with polynomial coefficients, and their power series solutions.

Only the midpoints of the results mean anything: their errors are estimated by computing twice.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import accumulate, chain, count
from operator import mul, truediv

from flint import acb, acb_mat, acb_poly, arb, ctx, fmpz_poly

from hyperstokes.errors import AccuracyError
from hyperstokes.numerics.balls import LN2, chopped, log_size
from hyperstokes.numerics.taylor import Jets, Stepper
from hyperstokes.numerics.work import spend

MOST_TERMS = 40  # times the precision in bits
BLOCK = 96  # terms that are found at one precision
FIRST_BLOCK = 24  # it shows how fast they fall
ROUNDING_BITS = 8  # lost to rounding anyway, so a series does not aim at them
LEAST_BITS = 64  # fewer are no quicker
TABLE_BITS = 400  # up to here, a Laplace integral's series in z costs no more than ten of its values


@cache
def falling(count: int, offset: int = 0) -> fmpz_poly:
    """(x + offset)(x + offset - 1)..., with `count` factors."""
    return math.prod((fmpz_poly([offset - k, 1]) for k in range(count)), start=fmpz_poly([1]))


class Operator(Stepper):
    """The sum over k of coefficients[k](x) times the k-th derivative.

    Its steps must keep well inside the distance to the nearest zero of the last coefficient.

    >>> airy = Operator([acb_poly([0, -1]), acb_poly([]), acb_poly([1])])
    >>> (value,) = airy.carried([0j, 1 + 0j], [acb_poly(list(acb(0).airy()[:2]))], acb(1))
    >>> abs(value[0] - acb(1).airy_ai()) < 1e-13
    True
    """

    def __init__(self, coefficients: Sequence[acb_poly]) -> None:
        self.coefficients, self.order = list(coefficients), len(coefficients) - 1
        self.degree = max(c.degree() for c in coefficients)

    def behind(self, exponent: acb) -> Operator:
        """What u satisfies, if this annihilates exp(exponent x) u."""
        parts = [acb_poly([]) for _ in self.coefficients]
        for m, coefficient in enumerate(self.coefficients):
            for k in range(m + 1):
                parts[k] += coefficient * (math.comb(m, k) * exponent ** (m - k))
        return Operator(parts)

    def dual(self) -> Operator:
        """What B satisfies, if this annihilates the integral of exp(-x omega) B(omega)."""
        parts = [acb_poly([]) for _ in range(self.degree + 1)]
        for m in range(self.degree + 1):
            factor = acb_poly([(-1) ** k * c[m] for k, c in enumerate(self.coefficients)])
            for taken in range(m + 1):
                parts[m - taken] += factor * math.comb(m, taken)
                factor = factor.derivative()
        return Operator(parts)

    def expanded(self, here: complex, jets: Jets, wanted: float) -> tuple[list[acb_poly], float]:
        """Differentiated n times, by Leibniz's rule, the equation is a recurrence for the derivatives here."""
        recurrence = [acb_poly([]) for _ in range(self.order + self.degree + 1)]
        for k, coefficient in enumerate(self.coefficients):
            for m, c in enumerate(coefficient(acb_poly([here, 1])).coeffs()):
                recurrence[self.order - k + m] += acb_poly(falling(m, -self.order)) * c
        derivatives = [jets[0][k] * math.factorial(k) for k in range(self.order)]
        return [borel_series(recurrence, derivatives, acb(1), wanted, self.order)], wanted

    def concomitant(self, point: acb, solution: acb_poly, adjoint: acb_poly) -> acb:
        """Lagrange's, of a solution B and a solution V of the adjoint equation, from their jets at a point.

        It is the sum over m < k of (-1)^m (coefficients[k] V)^(m) B^(k-1-m), and is the same at every point.
        """
        total = acb(0)
        for k, coefficient in enumerate(self.coefficients):
            product = coefficient(acb_poly([point, 1])) * adjoint
            for m in range(k):
                total += (-1) ** m * math.factorial(m) * math.factorial(k - 1 - m) * product[m] * solution[k - 1 - m]
        return total


def borel_series(
    recurrence: Sequence[acb_poly], given: Sequence[acb], first: acb, radius: float, order: int, rate: float = math.inf
) -> acb_poly:
    """The sum of c_r t^r / Gamma(first + r) for |t| up to the radius, where the sum of recurrence[i](r) c_(r-i) is 0.

    It has enough terms for jets of so many coefficients as `order`.

    A term that lies n bits below the largest is found with n bits fewer, which halves the cost at high precision.
    That leaves a residual in the differential equation no larger than rounding does. About a singular point a small
    residual is not enough, since terms can fall only to rise again; there they are taken to fall by no more than
    `rate` bits each, and only once first + r is well past 0.

    >>> exponential = borel_series([acb_poly([1]), acb_poly([-1])], [acb(1)], acb(1), 2.0, 1)
    >>> abs(exponential(acb(2)) - acb(2).exp()) < 1e-13
    True
    """
    sequence, weights = _RecurrentSequence(recurrence, given), _inverse_gammas(first)
    terms = list(map(mul, given, weights))
    bits, dip = ctx.prec, max(0.0, -float(first.real)) / (1 - 2**-rate)

    def last_size() -> float:
        """In bits, with the factor that the last coefficient of a jet gives it. Some terms may be 0."""
        last = range(max(0, len(terms) - max(sequence.depth, order) - 1), len(terms))
        with ctx.workprec(LEAST_BITS):
            size = max(log_size(terms[r]) + r * math.log(radius) for r in last)
        return size / LN2 + math.log2(math.comb(max(len(terms), order) - 1, order - 1))

    largest, fallen = last_size(), 0.0
    while (lacking := bits - ROUNDING_BITS - fallen) > 0:
        if len(terms) > MOST_TERMS * bits:
            raise AccuracyError(
                f"the solution changes too fast for {len(terms)} terms of its series: the equation has a very large "
                "parameter or a very far singular point, or z is close to an irregular singular point"
            )
        foreseen = len(terms) * lacking / fallen if fallen > 1 else len(terms) + FIRST_BLOCK
        length = min(BLOCK, sequence.depth + math.ceil(foreseen))
        with ctx.workprec(min(bits, LEAST_BITS + int(lacking))):
            terms += map(mul, sequence.extended(length), weights)
        largest = max(largest, size := last_size())
        fallen = min(largest - size if size > -math.inf else math.inf, rate * max(len(terms) - dip, 1 / 2))
    return acb_poly(terms)


class _RecurrentSequence:
    def __init__(self, polynomials: Sequence[acb_poly], given: Sequence[acb]) -> None:
        self.depth = max(1, *(i for i, polynomial in enumerate(polynomials) if polynomial.degree() >= 0))
        scale = -1 / polynomials[0].coeffs()[-1]
        self._others = [p * scale for p in [*polynomials, acb_poly([])][1 : self.depth + 1]]
        self._divisor = acb_poly([*(chopped(-c * scale) for c in polynomials[0].coeffs()[:-1]), 1])
        self._known = list(given)

    def extended(self, length: int) -> list[acb]:
        """So many more terms. This loop is where the time goes."""
        known, start = self._known, len(self._known)
        spend(2 * length * (self.depth + 1), "the Taylor series of the equation")
        indices = _whole_numbers(start, length)
        rows = zip(*(p.evaluate(indices, "iter") for p in self._others), strict=True)
        # The radii grow far faster than the errors, and a division drops the bits that they cover.
        if self._divisor.degree() == 0:
            for row in rows:
                products = map(mul, row, reversed(known))
                known.append(sum(products, next(products)).mid())
        else:
            for row, divisor in zip(rows, self._divisor.evaluate(indices, "iter"), strict=True):
                products = map(mul, row, reversed(known))
                total = sum(products, next(products)).mid()
                known.append(total if total.is_zero() else total / divisor)  # a term that is left free is 0
        return known[start:]


class LaplaceIntegral:
    """That of exp(-z t) series(t) from 0 to the step, for any z up to the given modulus.

    By parts, the integral of exp(z (step - t)) t^n / n! is the sum over k of z^k step^(n+k+1) / (n+k+1)!. For all n at
    once, those are the coefficients of the quotient of exp(step x) by x - z. Summed over n first, they give a series in
    z, which makes each further z cheap; but that takes a product of polynomials, which is slow at high precision.

    >>> integral = LaplaceIntegral(acb_poly([0, 1]), acb(3), 1)
    >>> abs(integral(acb(1)) - (1 - 4 * acb(-3).exp())) < 1e-13
    True
    """

    def __init__(self, series: acb_poly, step: acb, modulus: float) -> None:
        length, largest = series.length() + 2, modulus * abs(complex(step))
        while length < largest or length * math.log(largest) - math.lgamma(length + 1) > -ctx.prec * LN2:
            length += length // 8 + 1
        spend(4 * length, "the Laplace integral")
        indices = _whole_numbers(1, length)
        factorials = accumulate(indices, mul, initial=acb(1))
        derivatives = list(map(mul, series.coeffs(), factorials))
        exponential = acb_poly(list(accumulate(indices, partial(_next_term, step), initial=acb(1))))

        def by_division(z: acb) -> acb:
            # Arb drops the bits that the radii cover, and those grow by up to half a bit a term until the terms peak.
            with ctx.extraprec(int(largest / 2)):
                moments = (exponential // acb_poly([-z, 1])).coeffs()[: len(derivatives)]
                return (acb_mat([derivatives]) * acb_mat(len(moments), 1, moments))[0, 0]

        self.step, self._length = step, length
        self._scaled: Callable[[acb], acb] = by_division
        if ctx.prec <= TABLE_BITS:
            self._scaled = (acb_poly(derivatives[::-1]) * exponential).right_shift(len(derivatives))

    def __call__(self, z: acb) -> acb:
        spend(self._length / 4, "the Laplace integral")
        return self._scaled(z.mid()).mid() * (-z * self.step).exp()


def _next_term(step: acb, term: acb, n: acb) -> acb:
    """Of the series of exp(step)."""
    return (term * step / n).mid()


def _inverse_gammas(first: acb) -> Iterator[acb | arb]:
    """1 / Gamma(first + r) for r = 0, 1, ..., each at the precision at which it is drawn, or more."""
    if first == 1:
        bits = ctx.prec
        return chain.from_iterable(_inverse_factorials(start, bits) for start in count(0, BLOCK))
    return accumulate((first + r for r in count()), truediv, initial=first.rgamma())


@lru_cache(maxsize=512)
def _inverse_factorials(start: int, bits: int) -> list[arb]:
    with ctx.workprec(bits):
        return list(accumulate(range(start + 1, start + BLOCK), truediv, initial=1 / arb.fac_ui(start)))


@lru_cache(maxsize=512)
def _whole_numbers(start: int, length: int) -> list[acb]:
    return list(map(acb, range(start, start + length)))
