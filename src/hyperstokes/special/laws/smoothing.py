"""The paper's approximations to F1 and F2 near their Stokes lines (sections 3, 4 and 9), in leading order."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from flint import acb, arb

from hyperstokes.numerics.balls import IMAG, erfc, pi_i
from hyperstokes.numerics.surface import Point
from hyperstokes.special.convolved.function import convolved_erfc
from hyperstokes.special.hyperterminants import level1
from hyperstokes.special.hyperterminants.chain import turns_as_written
from hyperstokes.special.hyperterminants.function import Hyperterminant, f1, f2
from hyperstokes.special.laws import maps

COLLINEAR = 2.0**-190  # the rounding in a settled parameter, with a margin


class Exponential:
    """exp(sigma z) z^N, and what section 9.1 attaches to it."""

    def __init__(self, n: acb, sigma: Point) -> None:
        self.n, self.sigma = n, sigma

    def __call__(self, z: Point) -> acb:
        """Its value on the sheet that z names."""
        return (self.sigma.value * z.value + self.n * z.log).exp()

    @cached_property
    def zeta(self) -> Point:
        """The centre of the transition, (9.1)."""
        return maps.zeta(self.n, self.sigma)

    @cached_property
    def terminant(self) -> Hyperterminant:
        """F1(z; N + 1; sigma), which switches this exponential on."""
        return f1(self.n + 1, self.sigma)

    def u(self, z: Point) -> acb:
        """log(z / zeta)."""
        return z.log - self.zeta.log

    def alpha(self, z: Point) -> acb:
        """alpha of (9.2)."""
        return maps.alpha(self.u(z))

    def erfc(self, z: Point) -> acb:
        """erfc(alpha sqrt(N/2)) of (3.6)."""
        return erfc(self.alpha(z) * (self.n / 2).sqrt())

    def gaussian(self, z: Point) -> acb:
        """exp(-N alpha^2 / 2)."""
        u = self.u(z)
        return (self.n * (u.expm1() - u)).exp()

    def multiplier(self, z: Point, additional: bool = False) -> acb:
        """The right side of (9.5), with or without its second term."""
        value = pi_i() * self.erfc(z)
        if additional:
            value += IMAG * (2 * arb.pi() / self.n).sqrt() * maps.g(self.u(z)) * self.gaussian(z)
        return value


class ErfcArguments(NamedTuple):
    x: acb
    y: acb
    lam: acb


class Pair:
    """The two exponentials of F2(z; N0+1, N1+1; sigma0, sigma1) on one side, and their product."""

    def __init__(self, n0: acb, sigma0: Point, n1: acb, sigma1: Point, side: int) -> None:
        self.first, self.second, self.side = Exponential(n0, sigma0), Exponential(n1, sigma1), side
        self.n0, self.n1, self.n2 = n0, n1, n0 + n1

    @classmethod
    def as_written(cls, n0: acb, sigma0: Point, n1: acb, sigma1: Point) -> Pair:
        """On the side where F2 is the integral (3.7) as written; +1 if collinear to about 60 digits."""
        return cls(n0, sigma0, n1, sigma1, 1 if turns_as_written(sigma0, sigma1, COLLINEAR) < 0 else -1)

    @cached_property
    def joint(self) -> Exponential:
        """The product of the two exponentials."""
        return Exponential(self.n2, self.first.sigma.plus(self.second.sigma))

    @cached_property
    def terminant(self) -> Hyperterminant:
        """F2 of (3.7) on this side."""
        return f2(self.n0 + 1, self.first.sigma, self.n1 + 1, self.second.sigma, self.side)

    def scaled_f2(self, z: Point) -> acb:
        """The left side of Theorem 9.3."""
        return self.terminant(z) / (self.first(z) * self.second(z))

    def switched_f1(self, z: Point) -> acb:
        """The F1(z; N1+1; sigma1) of (4.1) and (4.4): principal where arg(sigma0 z) = pi, and continued."""
        return self.second.terminant(z.turned(-1 if self.side > 0 else 0))

    @property
    def log_beta(self) -> acb:
        """log(sigma1 / sigma0)."""
        return self.second.sigma.log - self.first.sigma.log

    @cached_property
    def gamma(self) -> acb:
        """gamma(sigma1 / sigma0) of (9.13)."""
        s_star = self.n1 / self.n0
        return maps.gamma(self.log_beta - Point.principal(s_star).log, s_star)

    def sigma_erfc(self) -> acb:
        """erfc(gamma sqrt(N1/2)) of (4.5)."""
        return erfc(self.gamma * (self.n1 / 2).sqrt())

    @cached_property
    def hypergeometric_factor(self) -> acb:
        """The 2F1 of (A.2) with its prefactor. It is a ratio of moments, which follows the side by itself."""
        return -self.terminant.moment() / level1.moment(self.n2 + 1, self.joint.sigma)

    def f1_term(self, z: Point) -> acb:
        """The first term of Theorem 9.3."""
        return -self.hypergeometric_factor * self.joint.terminant(z) / self.joint(z)

    @cached_property
    def d1(self) -> acb:
        """d_1 of (9.4)."""
        return maps.d1(self.first.u(self.second.zeta))

    def erfc_arguments(self, z: Point) -> ErfcArguments:
        """Those of the convolved erfc in Theorem 9.3."""
        scale = self.d1 * (self.n1 / 2).sqrt()
        lam = (self.n0 / 2).sqrt() / scale
        return ErfcArguments(scale * self.first.alpha(z), scale * self.first.alpha(self.second.zeta), lam)

    def erfc_term(self, z: Point) -> acb:
        """The second term of Theorem 9.3."""
        return -(arb.pi() ** 2) * convolved_erfc(*self.erfc_arguments(z))

    def error_scale(self, z: Point, erfc_term: acb) -> arb:
        """|Erfc| of (9.18), given the second term of Theorem 9.3."""
        gaussians = abs(self.first.gaussian(z) * self.second.gaussian(z)) / abs(self.n2).sqrt()
        return abs(erfc_term) / arb.pi() ** 2 + abs(self.joint.erfc(z)) + gaussians
