"""Section 3: the first two hyperterminants."""

from typing import Any

from mpmath import mp

from hyperstokes import approximations
from hyperstokes.library.hyperterminants import hyperterminant
from hyperstokes.library.numbers import polar
from hyperstokes.paper.applications import convergence
from hyperstokes.paper.applications.setting import TheoremSetting, root
from hyperstokes.paper.claims.ledger import Measurement, Section, at_most, equal, order
from hyperstokes.second_opinion import definitions

SECTION = Section("3")
Z, A, SIGMA = mp.mpc(3, 4), mp.mpc(7.5, 0.5), mp.mpc(1, 1)


@SECTION.claim("(3.1)", "Each re-expansion in hyperterminants gains digits; shown on exp(z) sqrt(2z/pi) K_0(z).")
def expansion() -> Measurement:
    z, errors = mp.mpc(5, 1), []
    a = [mp.rf(0.5, n) ** 2 / (mp.factorial(n) * (-2) ** n) for n in range(30)]
    for n0, n1, n2 in ((10, 0, 0), (20, 10, 0), (30, 20, 10)):
        level1 = mp.fsum((-1) ** s * a[s] * hyperterminant(z, [n0 - s], [2]) for s in range(n1))
        level2 = mp.fsum(a[s] * hyperterminant(z, [n0 - n1 + 1, n1 - s], [2, -2]) for s in range(n2))
        value = mp.fsum(a[n] / z**n for n in range(n0)) + z ** (1 - n0) * (level1 / mp.pi + level2 / mp.pi**2)
        errors.append(abs(value - mp.exp(z) * mp.sqrt(2 * z / mp.pi) * mp.besselk(0, z)))
    return at_most(max(errors[1] / errors[0], errors[2] / errors[1]), 1e-3)


@SECTION.claim("(3.2)", "The library's F1 is the defining integral.")
def f1_integral() -> Measurement:
    return equal(hyperterminant(Z, [A], [SIGMA]), definitions.nested(mp.log(Z), [A], [mp.log(SIGMA)]))


def term(n: int, z: Any, a: Any, sigma: Any) -> Any:
    return mp.exp((a + n) * (1j * mp.pi - mp.log(sigma))) * mp.gamma(a + n) / z ** (n + 1)


@SECTION.claim("(3.3)", "F1 is its truncated series plus an F1 of higher order.")
def f1_series() -> Measurement:
    series = mp.fsum(term(n, Z, A, SIGMA) for n in range(6))
    return equal(series + hyperterminant(Z, [A + 6], [SIGMA]) / Z**6, hyperterminant(Z, [A], [SIGMA]))


@SECTION.claim("after (3.3)", "The least term of the series is near n = |sigma0 z|.")
def least_term() -> Measurement:
    return equal(min(range(600), key=lambda n: abs(term(n, 100 * Z, 2, 0.6j))), 300, 0.01)


@SECTION.misprint("(3.4)", "The size of the least term.", "the power of -sigma0 is i Im(a) + 1/2, not i Im(a) + 1")
def least_term_size(printed: bool) -> Measurement:
    def error(scale: int) -> Any:
        z, sigma = 10 * Z * scale, mp.mpc(0, 4)
        power = mp.exp((1j * A.imag + (1 if printed else 0.5)) * (mp.log(sigma) - 1j * mp.pi))
        size = root(1) / abs(power) * mp.exp(-abs(sigma * z)) * abs(z) ** (A.real - 1.5)
        return abs(term(200 * scale, z, A, sigma)) / size - 1

    return order(error, 1)


@SECTION.claim("(3.5)", "Once round the origin, F1 changes by 2 pi i exp(sigma0 z) z^(a-1).")
def connection() -> Measurement:
    above, below = (hyperterminant(polar(5, 3 + 2 * mp.pi * k), [A], [SIGMA]) for k in (0, -1))
    log_z = mp.mpc(mp.log(5), 3)
    return equal(above - below, 2j * mp.pi * mp.exp(SIGMA * mp.exp(log_z) + (A - 1) * log_z))


@SECTION.claim("(3.6)", "Across the Stokes line F1 follows an error function, to within O(z^(-1/2)).")
def smoothing() -> Measurement:
    def error(scale: int) -> Any:
        s = TheoremSetting(scale, convergence.near(scale))
        return (s.f1(0) - approximations.f1_stokes(*s.arguments[:3])) / s.exponential(0)

    return order(error, 0.5)


@SECTION.claim("(3.7)", "The library's F2 is the defining double integral.")
def f2_integral() -> Measurement:
    expected = definitions.nested(mp.log(Z), [A + 10, 15], [mp.log(SIGMA), mp.log(2j)], [1])
    return equal(hyperterminant(Z, [A + 10, 15], [SIGMA, 2j]), expected)
