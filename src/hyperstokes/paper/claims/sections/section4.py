"""Section 4: the summary of the main results."""

from typing import Any

from mpmath import mp

from hyperstokes import approximations
from hyperstokes.library.convolved import convolved_erfc
from hyperstokes.library.hyperterminants import hyperterminant
from hyperstokes.paper.applications import convergence
from hyperstokes.paper.applications.setting import TheoremSetting, point
from hyperstokes.paper.claims.ledger import Measurement, Section, at_most, equal, order
from hyperstokes.second_opinion import definitions

SECTION = Section("4")
A0, A1 = mp.mpf(9.25), mp.mpf(6.5)


@SECTION.claim("(4.1)", "Across arg(sigma0 z) = pi, F2 jumps by 2 pi i exp(sigma0 z) z^N0 F1.")
def z_connection() -> Measurement:
    above, below = (hyperterminant(mp.mpc(-8, sign * 1e-40), [A0, A1], [1, 1j]) for sign in (1, -1))
    return equal(above - below, 2j * mp.pi * mp.exp(-8) * mp.mpc(-8) ** (A0 - 1) * hyperterminant(-8, [A1], [1j]))


@SECTION.claim("(4.2)", "Across arg sigma0 = arg sigma1, F2 jumps by 2 pi i F1 of the summed singulant.")
def sigma_connection() -> Measurement:
    logs = mp.log(5), A0, mp.mpc(0), A1, mp.mpc(0.25, -0.25)
    with mp.workdps(22):
        jump = definitions.f2_over_f1(*logs, -1) - definitions.f2_over_f1(*logs, 1)
    return equal(jump, 2j * mp.pi * hyperterminant(5, [A0 + A1 - 1], [1 + mp.exp(logs[4])]), 1e-18)


@SECTION.claim("(4.3)", "The two orderings of F2 add up to the product of two F1.")
def flip() -> Measurement:
    z, first, second = mp.mpc(3, 4), mp.mpc(1, 1), mp.mpc(-1, 0.5)
    both = hyperterminant(z, [A0, A1], [first, second]) + hyperterminant(z, [A1, A0], [second, first])
    return equal(both, hyperterminant(z, [A0], [first]) * hyperterminant(z, [A1], [second]))


@SECTION.claim("(4.4)", "Across arg(sigma0 z) = pi, the F1 of (4.1) is switched on by an error function.")
def z_smoothing() -> Measurement:
    def error(scale: int) -> Any:
        s = TheoremSetting(scale, convergence.near(scale), 1)
        return approximations.f2_z_crossing(*s.arguments) / s.f2 - 1

    return order(error, 0.5)


@SECTION.claim("(4.5)", "Across arg sigma0 = arg sigma1, the F1 of (4.2) is switched on by an error function.")
def sigma_smoothing() -> Measurement:
    def error(scale: int) -> Any:
        s = TheoremSetting(scale, -2j, convergence.near(scale))
        return approximations.f2_sigma_crossing(*s.arguments) / s.f2 - 1

    return order(error, 0.5)


@SECTION.claim("(4.6)", "Where both lines meet, F2 follows the convolved erfc and an F1.")
def uniform() -> Measurement:
    def error(scale: int) -> Any:
        s = TheoremSetting(scale, convergence.near(scale), convergence.near(scale, 0.6 - 0.2j))
        return s.theorem_9_3("leading") / s.scaled_f2 - 1

    return order(error, 0.5)


@SECTION.claim("(4.7)", "The library's convolved erfc is the defining integral.")
def erfc_integral() -> Measurement:
    arguments = mp.mpc(0.25, 0.75), mp.mpc(-0.5, 1), mp.mpc(1.25, 0.5)
    return equal(convolved_erfc(*arguments), definitions.convolved_erfc(*arguments))


@SECTION.claim("after (4.7)", "At fixed x the convolved erfc falls off exponentially as y goes to either infinity.")
def erfc_decay() -> Measurement:
    return at_most(max(convolved_erfc(-1, y, 1.2) for y in (-12, 12)), float(mp.exp(-12)))


@SECTION.claim("(4.8)", "On the line the ghost's multiplier is 2 pi arctan sqrt(N0/N1), to within O(z^(-1/2)).")
def ghost_multiplier() -> Measurement:
    def error(scale: int) -> Any:
        s = TheoremSetting(scale, 0)
        return s.scaled_f2 - 2 * mp.pi * mp.atan(mp.sqrt(s.n0 / s.n1))

    return order(error, 0.5)


@SECTION.claim("figure 7", "The ghost vanishes on both sides of the line.")
def ghost_vanishes() -> Measurement:
    return at_most(
        max(abs(TheoremSetting(4, 1j * offset).scaled_f2 / TheoremSetting(4, 0).scaled_f2) for offset in (-0.8, 0.8)),
        1e-8,
    )


@SECTION.claim("after figure 7", "For equal singulants and orders, F2 follows the square of an error function.")
def equal_singulants() -> Measurement:
    def error(scale: int) -> Any:
        s = TheoremSetting(scale, convergence.near(scale))
        z, n = point(s.log_z), s.n0
        law = -((mp.pi * s.erfc(0) * s.exponential(0)) ** 2) / 2 - 1j * mp.pi * hyperterminant(z, [2 * n + 1], [2])
        return law / hyperterminant(z, [n + 1] * 2, [1, 1]) - 1

    return order(error, 0.5)


@SECTION.claim("end of section 4.4", "From the other side there is no ghost: the exponential is simply switched on.")
def other_side() -> Measurement:
    s = TheoremSetting(4, 0.8j)
    value = hyperterminant(point(s.log_z), [s.n0 + 1, s.n1 + 1], [1, s.n1 / s.n0], side=-1)
    return equal(value / s.exponential(2), (2j * mp.pi) ** 2, 1e-8)
