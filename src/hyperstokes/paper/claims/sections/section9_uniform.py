"""Section 9.5: both Stokes phenomena at once."""

from typing import Any

from mpmath import mp

from hyperstokes import approximations
from hyperstokes.paper.applications import convergence
from hyperstokes.paper.applications.convergence import AWAY, near
from hyperstokes.paper.applications.setting import TheoremSetting, root
from hyperstokes.paper.claims.ledger import Measurement, Section, digits, order
from hyperstokes.second_opinion import definitions

SECTION = Section("9")
CORRECTED = (
    "as printed it leaves O(N^(-1/2)) a fixed distance from the centre; the form in docs/errata.md leaves O(1/N)"
)


@SECTION.claim(
    "Theorem 9.3", "The two leading terms leave O(N^(-1/2)) of the scale (9.18), at nu = 0 and away from the centre."
)
def theorem_9_3_leading() -> Measurement:
    return order(lambda scale: convergence.theorem_9_3(scale, "leading"), 0.5)


@SECTION.too_wide(
    "Theorem 9.3",
    "That error bound is uniform in nu.",
    "it holds for nu = O(N^(-1/2)); at nu = 0.3i the error grows with N",
)
def theorem_9_3_uniformity(outside: bool) -> Measurement:
    return order(
        lambda scale: convergence.theorem_9_3(scale, "leading", near(scale), 0.3j if outside else near(scale, 1j)),
        0.5,
        (1, 4, 16, 64),
    )


@SECTION.misprint("Theorem 9.3", "The additional term R1 leaves O(1/N).", CORRECTED)
def theorem_9_3_additional(printed: bool) -> Measurement:
    return order(lambda scale: convergence.theorem_9_3(scale, "printed" if printed else "corrected"), 1, (1, 16, 64))


@SECTION.claim("Theorem 9.3", "The printed R1 does leave O(1/N) while log(z/zeta0) and nu are both O(N^(-1/2)).")
def theorem_9_3_additional_at_centre() -> Measurement:
    return order(lambda scale: convergence.theorem_9_3(scale, "printed", near(scale), near(scale, 0.6 - 0.2j)), 1)


@SECTION.claim(
    "Theorem 9.3", "The corrected R1 also leaves O(1/N) away from the centre when nu = O(N^(-1/2)) is not 0."
)
def theorem_9_3_corrected_off_axis() -> Measurement:
    return order(lambda scale: convergence.theorem_9_3(scale, "corrected", 0.1 + 0.6j, near(scale, 0.6 - 0.2j)), 1)


@SECTION.claim("figure 15", "Its parameters give nu = 0.01 + 0.037i.")
def figure_nu() -> Measurement:
    return digits(
        -1j
        * mp.log(mp.mpf("0.9") * mp.expj("0.51") / (mp.mpf("1.1") * mp.expj("0.5")) * mp.mpf("44.4") / mp.mpf("37.7")),
        "0.01",
        "0.037",
    )


@SECTION.too_wide(
    "Theorem 9.4",
    "The two leading terms leave O(N^(-1/2)) of the scale.",
    "it holds for log(z/zeta0) = O(N^(-1/2)); at 0.1 - 0.6i the error is as large as the scale",
)
def theorem_9_4_leading(outside: bool) -> Measurement:
    return order(
        lambda scale: convergence.theorem_9_4(scale, "leading", AWAY if outside else near(scale)), 0.5, (1, 4, 16, 64)
    )


@SECTION.misprint(
    "Theorem 9.4",
    "The additional term R1 leaves O(1/N).",
    "as printed it does not, a fixed distance from the centre; the form in docs/errata.md does",
)
def theorem_9_4_additional(printed: bool) -> Measurement:
    return order(lambda scale: convergence.theorem_9_4(scale, "printed" if printed else "corrected"), 1, (1, 16, 64))


@SECTION.claim("Corollary 9.1", "The multiplier at the centre, with its second term, to within O(1/N).")
def corollary() -> Measurement:
    def error(scale: int) -> Any:
        s = TheoremSetting(scale, 0)
        return s.scaled_f2 - approximations.corollary_9_1(s.n0, s.n1)

    return order(error, 1)


def lemma_error(scale: int, form: str) -> Any:
    s = TheoremSetting(scale, AWAY)
    return s.error(s.lemma_9_1(form))


@SECTION.claim("Lemma 9.1", "The two leading terms leave O(N^(-1/2)) of the scale, at nu = 0.")
def lemma_9_1_leading() -> Measurement:
    return order(lambda scale: lemma_error(scale, "leading"), 0.5)


@SECTION.misprint("Lemma 9.1", "The additional term R1 leaves O(1/N).", CORRECTED)
def lemma_9_1_additional(printed: bool) -> Measurement:
    return order(lambda scale: lemma_error(scale, "printed" if printed else "corrected"), 1, (1, 16, 64))


@SECTION.claim("Lemma 9.2", "The 2F1 with its prefactor, for nu = O(1/N), to within O(1/N).")
def lemma_9_2() -> Measurement:
    def error(scale: int) -> Any:
        nu = mp.mpc(0.03, 0.01) / scale
        s = TheoremSetting(scale, 0, nu)
        left = convergence.integral_9_11(s) * mp.exp((s.n2 + 1) * s.log_sigma[2] - s.n1 * s.log_beta)
        return left - (
            1j * mp.pi - 1j * root(s.n0 * s.n1 / s.n2) * nu + (s.n0 - s.n1) / 3 * root(1 / (s.n0 * s.n1 * s.n2))
        )

    return order(error, 1)


@SECTION.claim("proof of Lemma 9.2", "The first two terms of gamma in nu.")
def gamma_expansion() -> Measurement:
    def error(scale: int) -> Any:
        s, nu = TheoremSetting(1, 0), mp.mpc(0.25, 0.125) / scale
        two_terms = mp.sqrt(s.n0 / s.n2) * (nu + (s.n0 - s.n1) / s.n2 * 1j * nu**2 / 6)
        return definitions.gamma(s.log_beta + 1j * nu, s.n1 / s.n0) - two_terms

    return order(error, 3)


@SECTION.claim("proof of Lemma 9.1", "r(z) vanishes to third order at zeta_1.")
def r_is_cubic() -> Measurement:
    def r(scale: int) -> Any:
        s = TheoremSetting(1, mp.mpc(0.25, 0.25) / scale - 0.5j, 0.5)
        return s.alpha(1) ** 2 - (s.d1 * (s.alpha(0) - s.alpha(0, s.log_zeta[1]))) ** 2

    return order(r, 3)
