"""Section 7: the telegraph equation."""

from typing import Any

from mpmath import mp

from hyperstokes.paper.claims.ledger import Measurement, Section, at_most, equal, order
from hyperstokes.second_opinion import example_reference, level2_reference
from hyperstokes.second_opinion.example_reference import Telegraph, telegraph_solution

SECTION = Section("7")


def v(x: Any, t: Any) -> Any:
    return mp.exp(-x - t / 2) + telegraph_solution(x, t)


def at(radius: Any, theta: Any, t: Any = 10) -> Telegraph:
    return Telegraph(mp.mpf(t), mp.mpc(mp.log(radius), theta))


def pole_terms(theta: Any, scale: int = 1) -> dict[str, Any]:
    """The quantities of figure 12, with x and t times `scale`."""
    z = 5 * mp.sqrt(10) * scale
    inner = (mp.sqrt(10) - 1) ** 2 / mp.sqrt(10) * z
    log_x = level2_reference.log_of(50 * scale, theta)
    return level2_reference.pole_terms(mp.mpf(10 * scale), log_x, int(4 * z + inner), int(inner))


def residual(theta: Any, scale: int = 1) -> Any:
    with mp.workdps(20 + 50 * scale):
        return pole_terms(theta, scale)["residual"]()


def contour(integrand: Any) -> Any:
    """The integral round |p| = 2, which encloses both singularities, over 2 pi i."""
    return mp.fsum(p * integrand(p) for p in (2 * root_of_one for root_of_one in mp.unitroots(400))) / 400


@SECTION.claim("section 7", "The solution satisfies 2 v_xt = v.")
def equation() -> Measurement:
    return equal(2 * mp.diff(v, (mp.mpc(3, 1), 2), (1, 1)), v(mp.mpc(3, 1), mp.mpf(2)))


@SECTION.claim("section 7", "The solution has the initial and boundary values exp(-x) and 1.")
def data() -> Measurement:
    return equal([v(mp.mpf(3), mp.mpf(0)), v(mp.mpf(0), mp.mpf(3))], [mp.exp(-3), 1])


@SECTION.claim("(7.1)", "The solution as a Laplace inversion.")
def laplace() -> Measurement:
    return equal(
        contour(lambda p: mp.exp(2 * p + mp.mpc(3, 1) / (2 * p)) / (p * (1 + 2 * p))),
        telegraph_solution(mp.mpc(3, 1), mp.mpf(2)),
    )


@SECTION.claim("(7.2)", "The same integral in the variables z and beta.")
def scaled_integral() -> Measurement:
    s = at(4, 0.5, 2)
    return equal(contour(lambda p: mp.exp(s.z * (p + 1 / p)) / (p * (1 + s.beta * p))), telegraph_solution(s.x, s.t))


@SECTION.claim("after (7.2)", "The solution as a series of Bessel functions.")
def bessel() -> Measurement:
    s = at(15, 0)
    return equal(-mp.fsum(mp.besseli(n, 2 * s.z) / (-s.beta) ** n for n in range(1, 90)), telegraph_solution(s.x, s.t))


@SECTION.claim("figure 11", "v0 = I+ + I- on both sides of Im x = 0, once the path through -1 is reversed there.")
def paths() -> Measurement:
    with mp.workdps(45):
        sides = [at(15, sign * mp.pi / 5) for sign in (-1, 1)]
        return equal(
            [s.path_integral(-1) for s in sides], [telegraph_solution(s.x, s.t) - s.path_integral(1) for s in sides]
        )


def saddle_error(saddle: int) -> Measurement:
    def error(scale: int) -> Any:
        s = at(15 * scale, -0.6, 10 * scale)
        return s.saddle_sum(4, saddle) / s.path_integral(saddle) - 1

    return order(error, 4)


@SECTION.claim("before (7.3)", "T_r^+ are the coefficients of the expansion of I+.")
def dominant_coefficients() -> Measurement:
    return saddle_error(1)


@SECTION.claim("before (7.3)", "T_r^- are the coefficients of the expansion of I-, for Im beta < 0.")
def subdominant_coefficients() -> Measurement:
    return saddle_error(-1)


@SECTION.claim("before (7.3)", "At level 0 the least term is near N0 = |4z|.")
def optimal_level0() -> Measurement:
    s = at(50, -0.3)
    return equal(
        min(range(30, 100), key=lambda r: abs(example_reference.saddle_coefficient(r, s.beta, 1) / s.z**r)),
        abs(4 * s.z),
        0.05,
    )


@SECTION.claim("(7.4)", "The rule gives the truncations 86 and 23 of figure 12.")
def optimal_level1() -> Measurement:
    s = at(50, 0)
    inner = abs((s.beta - 2 + 1 / s.beta) * s.z)
    return equal([mp.floor(abs(4 * s.z) + inner), mp.floor(inner)], [86, 23])


@SECTION.claim("(7.3), (7.5)", "What the three sums of (7.3) leave of the solution is T, with F2 from side -1.")
def expansion() -> Measurement:
    return equal(
        [residual(theta) for theta in (-0.25, 0.125)], [pole_terms(theta)["total"]() for theta in (-0.25, 0.125)], 1e-9
    )


@SECTION.too_wide(
    "after (7.4)",
    "That F2 is the dominant term at level 2, so T accounts for the solution, for any beta > 1.",
    "it holds for beta < 3 + 2 sqrt 2; past that the other saddle is nearer than the pole",
)
def dominant_term(outside: bool) -> Measurement:
    abs_x, n_plus, n_minus = (64, 81, 49) if outside else (16, 25, 9)  # beta = 8 or 4, truncated by (7.4)
    with mp.workdps(70):
        terms = level2_reference.pole_terms(mp.mpf(2), level2_reference.log_of(abs_x, 0), n_plus, n_minus)
        solution = terms["residual"]()
    with mp.workdps(15):
        return equal(solution, terms["total"](), 0.01)


@SECTION.claim("figure 12", "Away from the line, on either side, the pole's contribution is absent from v0.")
def ghost_vanishes() -> Measurement:
    return at_most(max(abs(residual(theta)) for theta in (-0.8, 0.8)), 1e-6)


@SECTION.claim("after (7.5)", "On the line the ghost's multiplier is -arctan(2 sqrt(beta) / |beta - 1|) / pi.")
def ghost_multiplier() -> Measurement:
    beta = mp.sqrt(10)
    return order(lambda scale: residual(0, scale) + mp.atan(2 * mp.sqrt(beta) / (beta - 1)) / mp.pi, 0.5, (1, 4))


@SECTION.claim("after (7.5)", "For beta > 1 the net multiplier is (2/pi) arctan sqrt(beta).")
def net_multiplier() -> Measurement:
    betas = [mp.mpf(1.25), mp.mpf(7)]
    return equal(
        [1 - mp.atan(2 * mp.sqrt(b) / (b - 1)) / mp.pi for b in betas], [2 / mp.pi * mp.atan(mp.sqrt(b)) for b in betas]
    )


@SECTION.claim("(7.6)", "Theorem 9.3 for this F2, on side -1.")
def uniform() -> Measurement:
    def error(scale: int) -> Any:
        with mp.workdps(15):
            terms = pole_terms(0.1 / mp.sqrt(scale), scale)
            return terms["f2_term"]() - terms["approx_f1"]() - terms["approx_erfc"]()

    return order(error, 0.5, (1, 4, 16))


@SECTION.claim("figure 13", "arg(sigma0 z) and arg(sigma1 z) cross pi together, at arg x = 0.")
def phases() -> Measurement:
    def crossing(sigma: Any) -> Any:
        return mp.findroot(lambda theta: mp.im(sigma(at(50, theta).beta) * at(50, theta).z), 0.2)

    return at_most(max(abs(crossing(sigma)) for sigma in (lambda beta: -4, lambda beta: 2 - beta - 1 / beta)), 1e-24)
