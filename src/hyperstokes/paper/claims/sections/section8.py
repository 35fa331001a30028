"""Section 8: the late terms."""

from typing import Any

from mpmath import mp

from hyperstokes.library.hyperterminants import hyperterminant
from hyperstokes.paper.applications.setting import point
from hyperstokes.paper.claims.ledger import Measurement, Section, equal, order
from hyperstokes.second_opinion.example_reference import late_erfc, late_multiplier, late_pole, saddle_coefficient

SECTION = Section("8")


def late(scale: int, theta: Any) -> tuple[Any, int, int]:
    """beta, r and the optimal S."""
    return mp.sqrt(10) * mp.expj(theta), 100 * scale, 27 * scale


def f2_at_zero(beta: Any, r: int, s: int) -> Any:
    return hyperterminant(0, [r - s + 2, s + 0.5], [-4, point(1j * mp.pi + mp.log(beta - 2 + 1 / beta))], side=1)


def error_of_8_3(factor: bool, indices: bool) -> Measurement:
    """(8.3) with k the saddle +1, k1 the saddle -1 and k* the pole, with or without each repair.

    Then K_(k1 k) = 2, K_(k* k1) = K_(k* k) = 1, mu_(k* k) = mu_(k* k1) = 1/2 and lambda_(k k*) = beta + 2 + 1/beta.
    """

    def error(scale: int) -> Any:
        beta, r, s = late(scale, -0.1 / mp.sqrt(scale))
        singulant = beta + 2 + 1 / beta
        power = singulant ** (r + 0.5) if indices else (-singulant) ** (r - 0.5)
        term = -late_erfc(beta, r, s) / 2 * mp.gamma(r + 0.5) / power * (2 / (2j * mp.pi) if factor else 1)
        return term / ((late_multiplier(beta, r, s) - 1) * late_pole(beta, r)) - 1

    return order(error, 0.5, (1, 4))


@SECTION.claim("before (8.2)", "F1 at z = 0 is a gamma function.")
def f1_at_zero() -> Measurement:
    m, sigma = mp.mpf(6.25), mp.mpc(1, 2)
    return equal(hyperterminant(mp.mpf(10) ** -28, [m + 1], [sigma]), -mp.expjpi(m) * sigma**-m * mp.gamma(m))


@SECTION.claim("after (8.2)", "F2 at z = 0 is a 2F1.")
def f2_closed_form() -> Measurement:
    n0, n1, first, second = mp.mpf(10.5), mp.mpf(7.25), mp.mpc(1, 0.5), mp.mpc(0.25, 2)
    factor = (
        mp.expjpi(n0 + n1 + 1) * mp.gamma(n0 + 1) * mp.gamma(n1 + 1) / (first ** (n0 + 1) * second**n1 * (n0 + n1 + 1))
    )
    return equal(
        hyperterminant(0, [n0 + 2, n1 + 1], [first, second]),
        factor * mp.hyp2f1(1, n0 + 1, n0 + n1 + 2, 1 + second / first),
    )


@SECTION.claim("after (8.2)", "F2 at z = 0 follows an error function of gamma.")
def f2_smoothing() -> Measurement:
    def error(scale: int) -> Any:
        beta, r, s = late(scale, 0.1 / mp.sqrt(scale))
        return f2_at_zero(beta, r, s) / (-2 * mp.pi**2 * late_pole(beta, r) * late_erfc(beta, r, s)) - 1

    return order(error, 0.5)


@SECTION.too_wide(
    "(8.2), and after (8.3)",
    "At the optimal S, T_r^+ is its late-term sum, an F2 at z = 0, and the pole's term.",
    "it holds for beta < 3 + 2 sqrt 2; past that a term from the other saddle is larger than the last two",
)
def late_terms(outside: bool) -> Measurement:
    beta, r, s = (8 * mp.expj(0.1), 100, 60) if outside else late(1, 0.1)
    return equal(
        late_multiplier(beta, r, s), 1 - 2 / (2j * mp.pi) ** 2 * f2_at_zero(beta, r, s) / late_pole(beta, r), 1e-9
    )


@SECTION.misprint(
    "(8.3)",
    "The term that the error function switches on in the late coefficients.",
    "both of the next two repairs are needed",
)
def switched_term(printed: bool) -> Measurement:
    return error_of_8_3(not printed, not printed)


@SECTION.misprint(
    "(8.3)", "The constant in front of that term, with its indices repaired.", "it lacks the factor K_(k1 k) / (2 pi i)"
)
def switched_term_factor(printed: bool) -> Measurement:
    return error_of_8_3(not printed, True)


@SECTION.misprint(
    "(8.3)",
    "The power in that term, with its constant repaired.",
    "the denominator is lambda_(k k*)^(r + mu_(k* k)), not lambda_(k* k)^(r + mu_(k k*))",
)
def switched_term_indices(printed: bool) -> Measurement:
    return error_of_8_3(True, not printed)


@SECTION.claim("before (8.4)", "The least term of the sum is near S = r |(beta - 1)/(beta + 1)|^2.")
def optimal_s() -> Measurement:
    beta, r, _ = late(2, 0)
    best = min(range(20, 100), key=lambda s: abs(saddle_coefficient(s, beta, -1) * mp.gamma(r - s) * 4**s))
    return equal(best, r * abs((beta - 1) / (beta + 1)) ** 2, 0.05)


@SECTION.claim("before (8.4)", "The pole's term enters with the sign of Im beta.")
def naive_signs() -> Measurement:
    return equal([late_multiplier(*late(1, theta)) for theta in (0.8, -0.8)], [1, -1], 1e-8)


@SECTION.claim("before (8.4)", "On the real axis the pole's term is absent.")
def absent_on_axis() -> Measurement:
    return order(lambda scale: late_multiplier(*late(scale, 0)), 0.5, (1, 4))


@SECTION.claim("(8.4), figure 14", "Q follows 1 - erfc.")
def multiplier() -> Measurement:
    def error(scale: int) -> Any:
        arguments = late(scale, 0.1 / mp.sqrt(scale))
        return late_multiplier(*arguments) - 1 + late_erfc(*arguments)

    return order(error, 0.5, (1, 4))
