"""Section 5: the gamma function and its reciprocal, and what is left of them after Stirling's series."""

from __future__ import annotations

from functools import cached_property, lru_cache

from flint import acb, arb, arb_poly, ctx

from hyperstokes.numerics.balls import Polynomial, dot, pi_i
from hyperstokes.numerics.surface import Point, guarded
from hyperstokes.special.hyperterminants.function import Hyperterminant, f1, f2

FEWEST_BITS = 88  # for the one F1 of `level1`
BITS_SAVED = 0.68  # by that F1, for each term of the series


def stirling_coefficients(count: int) -> list[arb]:
    """gamma_0, gamma_1, ... of (5.1): the exponential of minus Stirling's series for the logarithm."""
    return _stirling(count, max(ctx.prec, 2 * count + 128))  # enough for all the precisions that a sweep tries


@lru_cache(maxsize=4)
def _stirling(count: int, precision: int) -> list[arb]:
    with ctx.workprec(precision):
        slopes, gammas = [-arb.bernoulli(k + 1) / (k + 1) for k in range(1, count, 2)], [arb(1)]
        for n in range(1, count):
            gammas.append(dot(slopes, gammas[::-2]) / n)
    return gammas[:count]


def singulant(multiple: int) -> Point:
    """2 pi i times a whole number."""
    with guarded():
        return Point.principal(2 * multiple * pi_i())


class Remainders:
    """The remainders after N terms. Each method gives a pair: that of Gamma, and that of its reciprocal."""

    def __init__(self, n: int) -> None:
        self.n, self._gammas = n, stirling_coefficients(n)
        self._series = _Alternating(self._gammas)

    def level0(self, z: Point) -> tuple[acb, acb]:
        """R^(1) and R^(2) of (5.1)."""
        scaled, (minus, plus) = self._scaled_gamma(z), self._series(1 / z.value)
        return scaled - minus, 1 / scaled - plus

    def level1(self, z: Point) -> tuple[acb, acb]:
        """R^(3) and R^(4) of (5.2), with floor(N/2) terms in each re-expansion.

        (3.3) takes every F1 down to the lowest order. What that splits off is a polynomial, which cancels the growing
        half of the series once and for all; and the one F1 that is left is small, so it needs fewer digits.
        """
        lowest, inverse = self.n - self.n // 2 + 1, 1 / z.value
        scaled, (minus, plus) = self._scaled_gamma(z), self._converging(inverse)
        with ctx.workprec(self._fewer_bits):
            upper, lower = (terminant(z) for terminant in self._terminants)
            factor, weights = (upper - lower) * z.power(1 - lowest) / (2 * pi_i()), self._weights(inverse)
        return scaled - minus - factor * weights[0], 1 / scaled - plus + factor * weights[1]

    @staticmethod
    def _scaled_gamma(z: Point) -> acb:
        return (z.value + (0.5 - z.value) * z.log).exp() * z.value.gamma() / (2 * arb.pi()).sqrt()

    @cached_property
    def _converging(self) -> _Alternating:
        count, lowest = self.n // 2, self.n - self.n // 2 + 1
        # The moments of the two singulants cancel at even orders, and are opposite at odd ones.
        moments = [
            (-1) ** (a // 2) * arb(a).gamma() / (2 * arb.pi()) ** a / arb.pi() if a % 2 else arb(0)
            for a in range(lowest, self.n)
        ]
        split = arb_poly(self._gammas[:count]) * arb_poly(moments)
        return _Alternating([gamma + (split[k - lowest] if k >= lowest else 0) for k, gamma in enumerate(self._gammas)])

    @cached_property
    def _weights(self) -> _Alternating:
        return _Alternating(self._gammas[: self.n // 2])

    @cached_property
    def _terminants(self) -> list[Hyperterminant]:
        return [f1(acb(self.n - self.n // 2 + 1), singulant(sign)) for sign in (1, -1)]

    @cached_property
    def _fewer_bits(self) -> int:
        return max(min(ctx.prec, FEWEST_BITS), ctx.prec - int(BITS_SAVED * self.n))


class _Alternating:
    """A polynomial at -x and at x."""

    def __init__(self, coefficients: list[arb]) -> None:
        self._even, self._odd = Polynomial(coefficients[::2]), Polynomial(coefficients[1::2])

    def __call__(self, x: acb) -> tuple[acb, acb]:
        even, odd = self._even(x * x), x * self._odd(x * x)
        return even - odd, even + odd


class Level2Term:
    """z^(2-N) F2(z; N/2, N/2; 2 pi i, 2 pi i) / (2 pi i)^2, from one side."""

    def __init__(self, n: int, side: int) -> None:
        self.n = n
        self._terminant = f2(acb(n) / 2, singulant(1), acb(n) / 2, singulant(1), side)

    def __call__(self, z: Point) -> acb:
        return self._terminant(z) * z.power(2 - self.n) / self._factor

    @cached_property
    def _factor(self) -> acb:
        return (2 * pi_i()) ** 2
