"""The notation of section 9.1 in mpmath, and the additional terms of section 9.5 exactly as printed."""

from functools import cached_property
from typing import Any

from mpmath import mp

from hyperstokes import approximations
from hyperstokes.library.convolved import convolved_erfc
from hyperstokes.library.hyperterminants import hyperterminant
from hyperstokes.library.numbers import polar
from hyperstokes.second_opinion import definitions

Mp = Any
BASE = ("30.3", "19.6")  # N0 and N1 at scale 1
AT_CENTRE = 1e-15  # nearer to zeta0 than this, a quotient takes its limit


def point(log: Mp) -> Any:
    return polar(mp.exp(mp.re(log)), mp.im(log))


def root(x: Mp) -> Mp:
    return mp.sqrt(2 * mp.pi * x)


class TheoremSetting:
    """sigma0 = 1, sigma1 = (N1/N0) exp(i nu) and z = zeta0 exp(u), with F2 on side +1."""

    def __init__(self, scale: int, u: Mp, nu: Mp = 0) -> None:
        self.n0, self.n1 = (mp.mpf(n) * scale for n in BASE)
        self.n2, self.u = self.n0 + self.n1, mp.mpc(u)
        self.n = (self.n0, self.n1, self.n2)
        self.log_beta = mp.log(self.n1 / self.n0) + 1j * mp.mpc(nu)
        self.log_sigma = (mp.mpc(0), self.log_beta, mp.log(1 + mp.exp(self.log_beta)))
        self.log_zeta = [1j * mp.pi + mp.log(n) - log for n, log in zip(self.n, self.log_sigma, strict=True)]
        self.log_z = self.log_zeta[0] + self.u
        self.z, self.sigma2 = mp.exp(self.log_z), 1 + mp.exp(self.log_beta)
        self.arguments = (point(self.log_z), self.n0, 1, self.n1, point(self.log_beta))

    def exponential(self, j: int) -> Mp:
        return mp.exp(mp.exp(self.log_sigma[j]) * self.z + self.n[j] * self.log_z)

    def f1(self, j: int, turns: int = 0) -> Mp:
        return hyperterminant(point(self.log_z + 2j * mp.pi * turns), [self.n[j] + 1], [point(self.log_sigma[j])])

    @cached_property
    def f2(self) -> Mp:
        return hyperterminant(point(self.log_z), [self.n0 + 1, self.n1 + 1], [1, point(self.log_beta)], side=1)

    @property
    def scaled_f2(self) -> Mp:
        return self.f2 / self.exponential(2)

    def alpha(self, j: int, log_z: Mp = None) -> Mp:
        return definitions.alpha((self.log_z if log_z is None else log_z) - self.log_zeta[j])

    def gaussian(self, j: int) -> Mp:
        return mp.exp(-self.n[j] * self.alpha(j) ** 2 / 2)

    def erfc(self, j: int) -> Mp:
        return mp.erfc(self.alpha(j) * mp.sqrt(self.n[j] / 2))

    def g0(self, log_z: Mp) -> Mp:
        u = log_z - self.log_zeta[0]
        return 1 / (1j * mp.expm1(u)) - 1 / definitions.alpha(u) if abs(u) > AT_CENTRE else mp.j / 3

    def z_alpha0_prime(self, log_z: Mp) -> Mp:
        u = log_z - self.log_zeta[0]
        return -mp.expm1(u) / definitions.alpha(u) if abs(u) > AT_CENTRE else mp.j

    @property
    def d1(self) -> Mp:
        return 1j / self.z_alpha0_prime(self.log_zeta[1])

    @property
    def d2(self) -> Mp:
        r = (self.alpha(1) ** 2 - (self.d1 * (self.alpha(0) - self.alpha(0, self.log_zeta[1]))) ** 2) / 2
        slopes = self.z_alpha0_prime(self.log_z) / self.z_alpha0_prime(self.log_zeta[1])
        return 1j * (slopes * mp.exp(self.n1 * r) - 1) / mp.expm1(self.log_z - self.log_zeta[1])

    @cached_property
    def convolved(self) -> Mp:
        scale = self.d1 * mp.sqrt(self.n1 / 2)
        return convolved_erfc(
            scale * self.alpha(0), scale * self.alpha(0, self.log_zeta[1]), mp.sqrt(self.n0 / 2) / scale
        )

    def error(self, approximation: Mp) -> Mp:
        """The distance from the scaled F2, over the scale (9.18)."""
        size = abs(self.convolved) + abs(self.erfc(2)) + abs(self.gaussian(0) * self.gaussian(1)) / mp.sqrt(self.n2)
        return abs(self.scaled_f2 - approximation) / size

    def theorem_9_3(self, form: str) -> Mp:
        """`leading`, or with the additional term as `printed` or `corrected`."""
        value = approximations.theorem_9_3(*self.arguments, side=1, additional=form == "corrected")
        if form != "printed":
            return value
        zeta2, gaussians = mp.exp(self.log_zeta[2]), self.gaussian(0) * self.gaussian(1)
        weight = (
            self.d2 * self.z_alpha0_prime(self.log_zeta[2]) / (zeta2 * self.sigma2) * root(self.n0 * self.n2 / self.n1)
        )
        weight += 1j * self.g0(self.log_zeta[2]) * root(self.n1 / (self.n0 * self.n2))
        value -= self.d2 * mp.pi * root(1 / self.n1) * self.gaussian(1) * self.erfc(0)
        value += weight * gaussians / self.gaussian(2) * self.f1(2) / self.exponential(2)
        return value + 2j * mp.pi * mp.sqrt(self.n1 / self.n0) * self._g0_quotient * gaussians

    def theorem_9_4(self, form: str) -> Mp:
        value = approximations.theorem_9_4(*self.arguments[:4], additional=form == "corrected")
        if form != "printed":
            return value
        g0 = self.g0(self.log_z)
        value += (mp.j / 3 - g0) * mp.pi * root(self.n0 / (self.n1 * self.n2)) * self.erfc(2)
        value -= g0 * mp.pi * root(1 / self.n1) * self.gaussian(1) * self.erfc(0)
        bracket = 2j * mp.pi * mp.sqrt(self.n1 / self.n0) * self._g0_quotient + mp.pi * g0 * root(1 / self.n2)
        return value + bracket * self.gaussian(2)

    def lemma_9_1(self, form: str) -> Mp:
        """Its corrected additional term is that of Theorem 9.3; the two differ by factors 1 + O(1/N)."""
        n0, n1, n2, zeta2 = *self.n, mp.exp(self.log_zeta[2])
        stirling = mp.gamma(n1) * mp.exp(n1) / n1 ** (n1 - 0.5) / root(1)
        value = (
            self.theorem_9_3("corrected" if form == "corrected" else "leading")
            + mp.pi**2 * (1 - stirling) * self.convolved
        )
        if form != "printed":
            return value
        powers, stirling0 = mp.exp(n2 * self.log_sigma[2] - n1 * self.log_beta), root(1) * n0**n0 * mp.exp(-n0)
        weight = (
            self.d2
            * self.z_alpha0_prime(self.log_zeta[2])
            / (zeta2 * self.sigma2)
            * stirling0
            * mp.sqrt(n0)
            * mp.gamma(n1)
            / mp.gamma(n2)
        )
        weight += 1j * self.g0(self.log_zeta[2]) * mp.gamma(n0) * mp.gamma(n1 + 1) / mp.gamma(n2 + 1)
        inverse1 = mp.exp(n1 * (1j * mp.pi - self.log_beta))
        value -= self.d2 * mp.pi * mp.gamma(n1) * inverse1 / self.exponential(1) * self.erfc(0)
        last = 1j * stirling0 / mp.sqrt(n0) * mp.gamma(n1 + 1) * mp.expjpi(n0) * inverse1 * self._g0_quotient
        return value + (weight * powers * self.f1(2) - last) / self.exponential(2)

    @property
    def _g0_quotient(self) -> Mp:
        return (self.g0(self.log_z) - self.g0(self.log_zeta[2])) / (self.sigma2 * (self.z - mp.exp(self.log_zeta[2])))
