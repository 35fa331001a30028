"""Sections 9.1 to 9.4: the notation, and each Stokes phenomenon on its own."""

from typing import Any

from mpmath import mp

from hyperstokes import approximations
from hyperstokes.library.hyperterminants import hyperterminant
from hyperstokes.paper.applications import convergence
from hyperstokes.paper.applications.setting import TheoremSetting, point, root
from hyperstokes.paper.claims.ledger import Measurement, Section, at_most, equal, order
from hyperstokes.second_opinion import definitions

SECTION = Section("9")


def d1_squared(v: Any) -> Any:
    return -2 * (1 - v + mp.log(v)) / (1 - v) ** 2


@SECTION.claim("(9.3)", "Near the centre, a_0 = alpha_0 - i alpha_0^2 / 3 + O(alpha_0^3).")
def alpha_branch() -> Measurement:
    def error(scale: int) -> Any:
        u = mp.mpc(0.25, 0.5) / scale
        return 1j * mp.expm1(u) - definitions.alpha(u) + 1j * definitions.alpha(u) ** 2 / 3

    return order(error, 3)


@SECTION.claim("(9.21)", "alpha alpha' = 1/z + sigma/N.")
def alpha_derivative() -> Measurement:
    s = TheoremSetting(1, 0.25 + 0.5j)
    return equal(s.alpha(0) * mp.diff(lambda log: s.alpha(0, log), s.log_z) / s.z, 1 / s.z + 1 / s.n0)


@SECTION.claim("after (9.4)", "d_1^2 in closed form, and as an integral.")
def d1_forms() -> Measurement:
    s, v = TheoremSetting(1, 0, 0.75 + 0.25j), mp.expj(-0.75 - 0.25j)
    return equal([d1_squared(v), 2 * mp.quad(lambda t: 1 / ((t + v) * (t + 1) ** 2), [0, 1, mp.inf])], [s.d1**2] * 2)


@SECTION.claim("after (9.4)", "|arg d_1^2| is at most |arg v|.")
def d1_argument() -> Measurement:
    grid = [(mp.mpf(2) ** k, mp.mpf(angle) / 10) for k in range(-8, 9) for angle in range(1, 32, 2)]
    return at_most(max(abs(mp.arg(d1_squared(size * mp.expj(angle)))) / angle for size, angle in grid), 1)


@SECTION.claim("section 9.2", "F1 is an incomplete gamma function.")
def incomplete_gamma() -> Measurement:
    arguments = mp.mpc(1.5, 1), mp.mpf(12.5), mp.mpc(0.25, 0.75)
    return equal(
        definitions.f1_closed_form(*arguments), definitions.nested(arguments[0], [arguments[1]], [arguments[2]])
    )


@SECTION.claim("Theorem 9.1, (9.5), (9.6)", "With the term in g_0, the error is O(N^(-3/2)) times the Gaussian.")
def theorem_9_1() -> Measurement:
    return order(lambda scale: convergence.theorem_9_1(scale, "printed"), 1.5)


@SECTION.claim("Theorem 9.1", "It still holds far past the Stokes line, and for complex N.")
def theorem_9_1_range() -> Measurement:
    def error(scale: int) -> Any:
        n, u = mp.mpc(10, 4) * scale, mp.mpc(0.125, 4)
        log_z = mp.log(n) + 1j * mp.pi + u
        exact = hyperterminant(point(log_z), [n + 1], [1]) / mp.exp(mp.exp(log_z) + n * log_z)
        return (exact - approximations.theorem_9_1(point(log_z), n, 1)) / mp.exp(n * (mp.expm1(u) - u))

    with mp.workdps(200):  # the Gaussian is far smaller there than the terms that cancel
        return order(error, 1.5, (2, 8))


@SECTION.claim("(9.7)", "F1 away from the Stokes line.")
def f1_off_line() -> Measurement:
    def error(scale: int) -> Any:
        s = TheoremSetting(scale, 0.25 - 2j)
        return -root(1 / s.n0) * s.gaussian(0) / (1 + s.z / s.n0) * s.exponential(0) / s.f1(0) - 1

    return order(error, 1)


@SECTION.claim("(9.8)", "F2 away from both Stokes lines.")
def f2_off_lines() -> Measurement:
    def error(scale: int) -> Any:
        s = TheoremSetting(scale, 0.25 - 2j, 1.5)
        return (
            2
            * mp.pi
            / mp.sqrt(s.n0 * s.n1)
            * s.gaussian(0)
            * s.gaussian(1)
            / ((1 + s.z / s.n0) * (1 - mp.expj(1.5)))
            / s.scaled_f2
            - 1
        )

    return order(error, 1)


def error_of_9_9(scale: int, simplified: bool) -> Any:
    s = TheoremSetting(scale, convergence.near(scale), 1.5)
    inner = s.f1(1, turns=-1)
    value = approximations.theorem_9_1(*s.arguments[:3]) * s.exponential(0) * inner
    if simplified:
        return (value + root(1 / s.n0) * s.gaussian(0) * s.exponential(0) * inner / (1 - mp.expj(-1.5))) / s.f2 - 1
    flipped = hyperterminant(point(s.log_z - 2j * mp.pi), [s.n1 + 1, s.n0 + 1], [point(s.log_beta), 1])
    return (value - flipped) / s.f2 - 1


@SECTION.claim("(9.9)", "F2 across arg(sigma0 z) = pi, from (4.3) and Theorem 9.1.")
def z_crossing() -> Measurement:
    return order(lambda scale: error_of_9_9(scale, False), 1.5)


@SECTION.claim("after (9.9)", "The same in terms of F1 alone.")
def z_crossing_simplified() -> Measurement:
    return order(lambda scale: error_of_9_9(scale, True), 1)


@SECTION.claim("(9.11)", "I(beta) is the integral of s^N1 (1+s)^(-N0-N1-1) / (s - beta).")
def hypergeometric_integral() -> Measurement:
    n0, n1, beta = mp.mpf(6.5), mp.mpf(4), mp.mpc(0.5, 1)
    integral = mp.quad(lambda s: s**n1 * (1 + s) ** (-n0 - n1 - 1) / (s - beta), [0, 1, 4, mp.inf])
    return equal(integral, definitions.hypergeometric_integral(mp.log(beta), n0, n1, 1))


@SECTION.claim("Theorem 9.2, (9.12) to (9.16)", "With the term in g(0, beta), what is left is smaller by 1/N.")
def theorem_9_2() -> Measurement:
    return order(lambda scale: convergence.theorem_9_2(scale, "printed"), 1.5)


@SECTION.claim("after (9.16)", "The limit of g(0, beta) at gamma = 0.")
def g_limit() -> Measurement:
    with mp.workdps(90):
        s_star, ratio = mp.mpf(0.625), 1 + mp.mpf(10) ** -27
        g = 1 / (mp.sqrt(1 + s_star) * (1 - ratio)) - 1j / (
            (1 + s_star * ratio) * definitions.gamma(mp.log(s_star * ratio), s_star)
        )
        return equal(g, (1 - s_star) / (3 * (1 + s_star) ** 1.5))


@SECTION.claim("(9.17)", "F2 across arg sigma0 = arg sigma1, with its second term.")
def sigma_crossing() -> Measurement:
    def error(scale: int) -> Any:
        s = TheoremSetting(scale, 0.25 - 2j, convergence.near(scale))
        s_star, beta = s.n1 / s.n0, mp.exp(s.log_beta)
        gamma = definitions.gamma(s.log_beta, s_star)
        g = 1 / (mp.sqrt(1 + s_star) * (1 - beta / s_star)) - 1j / ((1 + beta) * gamma)
        powers = (s.sigma2 / s.n2) ** s.n2 * s.n0**s.n0 / (beta / s.n1) ** s.n1
        second = root(1 / s.n0) * powers * (g * (1 + beta) / mp.sqrt(s_star) + mp.sqrt(s.n1 / s.n2) / (1 + s.z / s.n0))
        return s.f2 / s.f1(2) + 1j * mp.pi * mp.erfc(gamma * mp.sqrt(s.n1 / 2)) + second

    return order(error, 1)
