"""Resolution of the figures of the paper's examples (8 to 14)."""

import cmath
import math
from fractions import Fraction

from hyperstokes.config.fields import Range
from hyperstokes.config.resolution import (
    CURVE_POINTS,
    LARGEST_LOG,
    Refusal,
    Resolution,
    gaussian_decay,
    half_width,
    sigma_decay,
)

POINTS_AT_POLE = 20
ROOT2 = math.sqrt(2)


def gamma_level0(figure: Resolution) -> None:
    _gamma(figure, 2 * math.pi * figure.real("abs_z"))


def gamma_level1(figure: Resolution) -> None:
    _gamma(figure, 4 * math.pi * figure.real("abs_z"))
    if figure.values["N"] < 2:
        raise Refusal("N", "must be at least 2, so that the re-expansions have a term")


def _gamma(figure: Resolution, modulus: float) -> None:
    n, abs_z = figure.terms("N", modulus), figure.real("abs_z")
    figure.judge_truncation("N", n, modulus)
    decay, sweep = gaussian_decay(n, modulus), figure.values["theta"]
    figure.require_double("N abs_z", -decay(0))
    if isinstance(sweep, Range) and sweep.start is None and modulus < LARGEST_LOG - 30:
        # The whole half-turn, closer together where the poles of Gamma turn the curve up.
        steps = (sweep.points or CURVE_POINTS + POINTS_AT_POLE) - min(POINTS_AT_POLE, (sweep.points or 999) // 20)
        near, last = min(0.8 / abs_z, 0.5), min(0.08 / abs_z, 0.05)
        middle = round((steps - 1) * math.pi / 2 / (math.pi - near)) or 1
        values = [math.pi / 2 * (k / middle) for k in range(steps)]
        extra, near = (sweep.points or CURVE_POINTS + POINTS_AT_POLE) - steps, math.pi - values[-1]
        values += [math.pi - near * (last / near) ** (k / extra) for k in range(1, extra + 1)] if near > last else []
        figure.values["theta"], figure.stokes_line = (
            [value for value in values if value < math.pi - last / 2],
            math.pi / 2,
        )
    else:
        figure.within_half_turn(*figure.across_line("theta", math.pi / 2, half_width([decay], math.pi / 3)))


def ode_transseries(figure: Resolution) -> None:
    re_z = figure.real("re_z")
    n0, n1, n2 = figure.terms("N0", ROOT2 * re_z), figure.terms("N1", (ROOT2 - 1) * re_z), figure.terms("N2", 2)
    if n1 > n0:
        raise Refusal("N1 N0", f"needs N1 <= N0, or an order in (6.4) is negative; here N0 = {n0} and N1 = {n1}")
    if n2 > n1:
        raise Refusal("N2 N1", f"needs N2 <= N1, or an order in (6.4) is negative; here N1 = {n1} and N2 = {n2}")
    figure.judge_truncation("N0", n0, ROOT2 * re_z)
    figure.judge_truncation("N1", n1, (ROOT2 - 1) * re_z)
    figure.require_double(
        "N0 N1 re_z", -gaussian_decay(max(n0 - n1, 1), re_z)(0) - gaussian_decay(n1, (ROOT2 - 1) * re_z)(0)
    )
    if n2 > max(4, n1 / 3):
        figure.warnings.append("N2 is far from optimal; its sums diverge, so the two sides of (6.4) will drift apart")
    if re_z < 12:
        figure.warnings.append("re_z is small, so the terms in exp(-2z) that (6.4) leaves out will show in the error")
    figure.across_line("t", 0.0, float(round(math.sqrt(40 * re_z))) or 1.0)


def steepest_descent(figure: Resolution) -> None:
    for index, x in enumerate(map(complex, figure.values["x"]), 1):
        if abs(x.imag) < 1e-9 * abs(x):
            raise Refusal(
                "x",
                f"entry {index} is real, so the paths run into the pole or each other; give it an imaginary part",
            )
        figure.require_double("x t", math.sqrt(2 * abs(x) * figure.real("t")))
        if not 0.01 <= abs(x) <= 2000:
            raise Refusal("x", f"entry {index} must be between 0.01 and 2000 in modulus")
        if x.real <= 0:
            figure.warnings.append(
                f"entry {index} of x has Re x <= 0, where (7.2) is only the continuation of the solution"
            )


def telegraph_phases(figure: Resolution) -> None:
    _telegraph_beta(figure)
    figure.within_half_turn(*figure.across_line("theta", 0.0, math.pi / 3))


def telegraph_ghost(figure: Resolution) -> None:
    beta, z = _telegraph_beta(figure), math.sqrt(figure.real("abs_x") * figure.real("t") / 2)
    inner = (beta - 1) ** 2 / beta * z
    n_minus = figure.terms("N0_minus", inner)
    n_plus = figure.terms("N0_plus", max(4 * z + inner, 2))
    if n_plus <= n_minus:
        raise Refusal(
            "N0_plus N0_minus", f"needs N0_plus > N0_minus, which are {n_plus} and {n_minus}; `optimal` follows (7.4)"
        )
    figure.judge_truncation("N0_plus", n_plus - n_minus, 4 * z)
    figure.judge_truncation("N0_minus", n_minus - 0.5, inner)
    _judge_hidden_pole(figure, beta, n_minus, "abs_x t", "`residual` will not land on `total`")
    first = gaussian_decay(n_plus - n_minus, 4 * z)

    def second(theta: float) -> float:
        log_w = math.log(z * beta) + 1j * theta + 2 * cmath.log(1 - cmath.rect(1 / beta, -theta / 2))
        return gaussian_decay(n_minus - 0.5, math.exp(log_w.real))(log_w.imag)

    figure.require_double("N0_plus N0_minus abs_x t", -first(0) - second(0))
    width = half_width([lambda theta: first(theta / 2) + second(theta)], math.pi / 2, enough=22)
    low, high = figure.across_line("theta", 0.0, width)
    figure.within_half_turn(low, high)
    if max(-low, high) > math.pi / 2 + 1e-9:
        figure.warnings.append("theta leaves Re x > 0, where (7.2) is only the continuation of the solution")


def late_terms(figure: Resolution) -> None:
    beta, r = figure.real("abs_beta"), figure.values["r"]
    _refuse_small_beta("abs_beta", Fraction(figure.values["abs_beta"].real), "take abs_beta > 1")
    optimal = r * ((beta - 1) / (beta + 1)) ** 2
    s = figure.terms("S", min(optimal + 0.5, r - 1))
    if s >= r:
        raise Refusal("S r", f"needs S < r, and here S = {s} and r = {r}; write a smaller S, or `optimal`")

    def decay(theta: float) -> float:
        return sigma_decay(
            r - s, s - 0.5, complex(math.log(beta / 4), theta) + 2 * cmath.log(1 - cmath.rect(1 / beta, -theta))
        )

    figure.require_double("S r abs_beta", -decay(0))
    _judge_hidden_pole(figure, beta, s, "abs_beta S r", "Q will not follow the erfc law")
    if decay(0) < -1:
        figure.warnings.append(
            f"S is far from optimal (about {optimal:.0f}), so expect large swings around the Stokes line"
        )
    elif min(s, r - s) < 3:
        figure.warnings.append("S or r - S is small; the erfc law is for large ones, so expect Q to differ from it")
    figure.within_half_turn(*figure.across_line("theta", 0.0, half_width([decay], math.pi / 2)))


def _judge_hidden_pole(figure: Resolution, beta: float, terms: int, keys: str, consequence: str) -> None:
    """The subdominant saddle sees the pole at distance (beta - 1)^2 / beta, and the other saddle at distance 4."""
    log_ratio = terms * math.log((beta - 1) ** 2 / (4 * beta))
    remedy = "the paper's expansion is for abs(beta) well below 3 + 2 sqrt 2 = 5.83"
    if log_ratio > LARGEST_LOG:
        raise Refusal(keys, f"what the expansion leaves out would be past the range of a double; {remedy}")
    if log_ratio > -1:
        figure.warnings.append(
            f"at abs(beta) = {beta:.3g} the late terms of the subdominant saddle come from the other saddle as much as "
            f"from the pole, so {consequence}; {remedy}"
        )


def _telegraph_beta(figure: Resolution) -> float:
    square = 2 * Fraction(figure.values["abs_x"].real) / Fraction(figure.values["t"].real)
    _refuse_small_beta("abs_x t", square, "beta^2 = 2x/t, so take abs_x > t/2")
    return math.sqrt(square)


def _refuse_small_beta(keys: str, size: Fraction, remedy: str) -> None:
    if abs(size - 1) < 1e-6:
        raise Refusal(
            keys, f"abs(beta) = 1 is the caustic, where the pole meets a saddle and the expansions fail; {remedy}"
        )
    if size < 1:
        raise Refusal(
            keys, f"for abs(beta) < 1 the pole is on the other side of the saddle and (7.3) changes form; {remedy}"
        )
