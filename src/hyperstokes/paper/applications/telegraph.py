"""Sections 7 and 8: the telegraph equation's solution, its saddle expansions, and their late terms."""

import math

from flint import acb, acb_poly, arb, ctx

from hyperstokes.numerics.balls import IMAG, LN2, pi_i, total, widen
from hyperstokes.numerics.surface import Point, guarded
from hyperstokes.special.hyperterminants.function import f1, f1_run
from hyperstokes.special.laws import maps
from hyperstokes.special.laws.smoothing import Pair


def variables(t: acb, x: Point) -> tuple[Point, Point]:
    """z = sqrt(x t / 2) and beta = sqrt(2 x / t) of (7.2)."""
    with guarded():
        half_t = (t / 2).log()
        return Point.from_log((x.log + half_t) / 2), Point.from_log((x.log - half_t) / 2)


def singulants(beta: Point) -> tuple[Point, Point]:
    """sigma0 = 4 exp(pi i) and sigma1 = exp(pi i) (beta - 1)^2 / beta, for |beta| > 1."""
    with guarded():
        return Point.principal(acb(-4)), Point.from_log(pi_i() + beta.log + 2 * (-1 / beta.value).log1p())


def pole_contribution(z: Point, beta: Point) -> acb:
    return (-(beta.value + 1 / beta.value) * z.value).exp()


def bessel_series(z: Point, beta: Point) -> acb:
    """v0 = -sum over n >= 1 of (-beta)^(-n) I_n(2z), with its tail bounded."""
    size, ratio = abs(z.value), abs(z.value / beta.value)
    rough_size, rough_ratio = float(size), float(ratio)
    goal, last = 2 * float(z.value.real) - ctx.prec * LN2, 2 * math.ceil(rough_ratio) + 2
    while last * math.log(rough_ratio) - math.lgamma(last + 1) + rough_size**2 / (last + 1) > goal:
        last += 1 + last // 16
    inverse, step = 1 / z.value, -1 / beta.value
    above, here, value = (2 * z.value).bessel_i(last + 1), (2 * z.value).bessel_i(last), acb(0)
    for n in range(last, 0, -1):
        value = (value + here) * step
        above, here = here, above + n * inverse * here
    # |I_n(2z)| <= |z|^n exp(|z|^2 / (n+1)) / n!, and the terms of that bound at least halve from here on.
    return widen(-value, ratio**last * (size**2 / (last + 1)).exp() / arb.fac_ui(last))


def saddle_coefficients(beta: acb, count: int, saddle: int) -> list[acb]:
    """T_r^+ (saddle = +1) or T_r^- (saddle = -1).

    The paper's polynomials cost r terms each. Here  (d/dz + beta + 1/beta) v0 = I_0(2z)/beta + I_1(2z)  gives a
    recurrence, driven by the coefficients of the two Bessel functions' expansions.
    """
    b = saddle * beta
    weight, inverse = 1 / (b + 2 + 1 / b), 1 / b
    bessel0 = bessel1 = 1 / (2 * arb.pi().sqrt())
    value, phase, coefficients = acb(0), acb(1) if saddle > 0 else IMAG, []
    for r in range(count):
        value = ((r - 0.5) * value + bessel0 * inverse + bessel1) * weight
        coefficients.append(value * phase)
        odd = (2 * r + 1) ** 2
        bessel0, bessel1, phase = bessel0 * odd / (16 * r + 16), bessel1 * (odd - 4) / (16 * r + 16), phase * saddle
    return coefficients


def ghost_pair(beta: Point, n_plus: int, n_minus: int) -> Pair:
    """The F2 of (7.5). It is on side -1: the other side has no ghost."""
    sigma0, sigma1 = singulants(beta)
    return Pair(acb(n_plus - n_minus), sigma0, acb(n_minus - 0.5), sigma1, -1)


def pole_terms(z: Point, pair: Pair) -> tuple[acb, acb, acb]:
    """The three terms of (7.5), over the pole contribution."""
    dominant, subdominant = (-part.terminant(z) / (2 * pi_i() * part(z)) for part in (pair.joint, pair.second))
    return ghost_scale() * pair.scaled_f2(z), dominant, subdominant


def ghost_scale() -> arb:
    """What takes the terms of Theorem 9.3 to those of (7.6)."""
    return -1 / (2 * arb.pi() ** 2)


def residual(z: Point, beta: Point, n_plus: int, n_minus: int) -> acb:
    """v0 minus the three sums of (7.3), over the pole contribution."""
    plus, minus = saddle_coefficients(beta.value, n_plus, 1), saddle_coefficients(beta.value, n_minus, -1)
    run = f1_run(z, f1(acb(n_plus), singulants(beta)[0]), n_minus)
    re_expansion = total(a * b for a, b in zip(minus, run, strict=True)) * z.power(1 - n_plus) / pi_i()
    growth, inverse = (2 * z.value).exp(), 1 / z.value
    sums = growth * (acb_poly(plus)(inverse) + re_expansion) - acb_poly(minus)(inverse) / growth
    return (bessel_series(z, beta) - sums * z.power(acb(-0.5))) / pole_contribution(z, beta)


def late_term_multiplier(beta: Point, r: int, s: int) -> acb:
    """Q of (8.4)."""
    factor, terms = arb(r).gamma() / arb(4) ** r, []
    for index, coefficient in enumerate(saddle_coefficients(beta.value, s, -1)):
        terms.append(coefficient * factor)
        factor = factor * 4 / (r - index - 1)
    remainder = 2 * pi_i() * saddle_coefficients(beta.value, r + 1, 1)[-1] - 2 * total(terms)
    return remainder * ((r + 0.5) * (beta.log + 2 * (1 / beta.value).log1p())).exp() / arb(r + 0.5).gamma()


def late_term_law(beta: Point, r: int, s: int) -> acb:
    """1 - erfc(gamma sqrt((S - 1/2) / 2)), which Q follows."""
    sigma0, sigma1 = singulants(beta)
    s_star = acb(s - 0.5) / (r - s)
    return (maps.gamma(sigma1.log - sigma0.log - s_star.log(), s_star) * arb((s - 0.5) / 2).sqrt()).erf()
