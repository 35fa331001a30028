"""Section 5: the gamma function."""

from typing import Any

from mpmath import mp

from hyperstokes import approximations
from hyperstokes.library.hyperterminants import hyperterminant
from hyperstokes.library.numbers import polar
from hyperstokes.paper.claims.ledger import Measurement, Section, at_most, equal
from hyperstokes.second_opinion import example_reference

SECTION = Section("5")


def scaled_remainder(radius: int, theta: Any, reciprocal: bool, level: int) -> Any:
    """The quantity of figure 8 or 9, at the optimal N."""
    with mp.extradps(12 * radius):
        log_z, n = mp.mpc(mp.log(radius), theta), 2 * int(mp.pi * (level + 1) * radius)
        remainder = example_reference.gamma_remainder(log_z, n, reciprocal, level)
        return mp.exp(-2j * mp.pi * (level + 1) * mp.exp(log_z)) * remainder


def limit(side: int) -> Any:
    return hyperterminant(polar(3, 1.5), [18.5, 18.5], [2j * mp.pi] * 2, side=side)


def on_line(reciprocal: bool, level: int, expected: float) -> Measurement:
    return equal(mp.re(scaled_remainder(10, mp.pi / 2, reciprocal, level)), expected, 0.02)


@SECTION.claim("after (5.1)", "The first five Stirling coefficients.")
def stirling() -> Measurement:
    printed = [mp.mpf(a) / b for a, b in ((1, 1), (-1, 12), (1, 288), (139, 51840), (-571, 2488320))]
    return equal(example_reference.stirling_coefficients(5), printed)


@SECTION.claim("(5.1)", "The least remainder is near N = 2 pi |z|.")
def optimal_level0() -> Measurement:
    with mp.workdps(60):
        best = min(
            range(40, 90), key=lambda n: abs(example_reference.gamma_remainder(mp.mpc(mp.log(10), 1), n, False, 0))
        )
    return equal(best, 20 * mp.pi, 0.05)


@SECTION.claim("(5.2)", "With N near 4 pi |z|, the level 1 remainders are at most of size exp(-4 pi |z|).")
def level1_size() -> Measurement:
    sizes = (abs(scaled_remainder(5, 1, reciprocal, 1)) for reciprocal in (False, True))
    return at_most(max(sizes) * mp.exp(20 * mp.pi * (1 - mp.sin(1))), 1)


@SECTION.claim("figure 8", "On the Stokes line the remainder for Gamma is near 1/2.")
def half_gamma() -> Measurement:
    return on_line(False, 0, 1 / 2)


@SECTION.claim("figure 8", "On the Stokes line the remainder for 1/Gamma is near 1/2 in modulus.")
def half_reciprocal() -> Measurement:
    return on_line(True, 0, -1 / 2)


@SECTION.claim("figure 9", "On the Stokes line the level 1 remainder for Gamma is near 3/8.")
def three_eighths() -> Measurement:
    return on_line(False, 1, 3 / 8)


@SECTION.claim("figure 9", "On the Stokes line the level 1 remainder for 1/Gamma is near 1/8 in modulus.")
def one_eighth() -> Measurement:
    return on_line(True, 1, -1 / 8)


@SECTION.claim("figure 9", "Past the line, exp(4 pi i z) is present in Gamma and absent from 1/Gamma.")
def switched_on() -> Measurement:
    return at_most(abs(scaled_remainder(5, 2.6, True, 1) / scaled_remainder(5, 2.6, False, 1)), 1e-6)


@SECTION.claim("(5.3)", "The two limits of F2 at equal singulants, in terms of F1.")
def limits() -> Measurement:
    square, jump = (
        hyperterminant(polar(3, 1.5), [18.5], [2j * mp.pi]) ** 2,
        hyperterminant(polar(3, 1.5), [36], [4j * mp.pi]),
    )
    return equal([limit(-1), limit(1)], [(square + sign * 2j * mp.pi * jump) / 2 for sign in (1, -1)])


@SECTION.claim("after (5.3)", "Formula (4.8) gives the multiplier -1/8 here.")
def arctan_multiplier() -> Measurement:
    return equal(approximations.corollary_9_1(7, 7, additional=False) / (2j * mp.pi) ** 2, -0.125)


@SECTION.misprint(
    "display after (5.3)",
    "The difference of the two limits is an F1.",
    "it is -2 pi i F1(z; N-1; 4 pi i), not 2 pi i F1(z; N; 4 pi i)",
)
def difference_of_limits(printed: bool) -> Measurement:
    sign, a = (1, 37) if printed else (-1, 36)
    right, left = (
        hyperterminant(polar(3, 1.5), [18.5, 18.5], [2j * mp.pi + shift, 2j * mp.pi]) for shift in (1e-26, -1e-26)
    )
    return equal(right - left, sign * 2j * mp.pi * hyperterminant(polar(3, 1.5), [a], [4j * mp.pi]), 1e-22)
