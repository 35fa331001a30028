"""Section 5: the gamma function and its reciprocal, and what is left of them after Stirling's series."""

from functools import cached_property

from flint import acb, acb_poly, arb

from hyperstokes.special.balls import pi_i, total
from hyperstokes.special.hyperterminants.function import f1, f1_run, f2
from hyperstokes.special.surface import Point, guarded


def stirling_coefficients(count: int) -> list[arb]:
    """gamma_0, gamma_1, ... of (5.1): the exponential of minus Stirling's series for the logarithm."""
    slopes = [-arb.bernoulli(k + 1) / (k + 1) for k in range(1, count, 2)]
    gammas = [arb(1)]
    for n in range(1, count):
        gammas.append(sum((slope * before for slope, before in zip(slopes, gammas[::-2], strict=False)), arb(0)) / n)
    return gammas[:count]


def singulant(multiple: int) -> Point:
    """2 pi i times a whole number."""
    with guarded():
        return Point.principal(2 * multiple * pi_i())


class Remainders:
    """The remainders after N terms. Each method gives a pair: that of Gamma, and that of its reciprocal."""

    def __init__(self, n: int) -> None:
        self.n = n
        self._gammas = stirling_coefficients(n)
        self._series = acb_poly(self._gammas)
        self._terminants = [f1(acb(n), singulant(sign)) for sign in (1, -1)]

    def level0(self, z: Point) -> tuple[acb, acb]:
        """R^(1) and R^(2) of (5.1)."""
        scaled = (z.value + (0.5 - z.value) * z.log).exp() * z.value.gamma() / (2 * arb.pi()).sqrt()
        return scaled - self._series(-1 / z.value), 1 / scaled - self._series(1 / z.value)

    def level1(self, z: Point) -> tuple[acb, acb]:
        """R^(3) and R^(4) of (5.2), with floor(N/2) terms in each re-expansion."""
        upper, lower = (f1_run(z, terminant, self.n // 2) for terminant in self._terminants)
        terms = [gamma * (up - down) for gamma, up, down in zip(self._gammas, upper, lower, strict=False)]
        even, odd, factor = total(terms[::2]), total(terms[1::2]), z.power(1 - self.n) / (2 * pi_i())
        gamma, reciprocal = self.level0(z)
        return gamma - factor * (even - odd), reciprocal + factor * (even + odd)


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
