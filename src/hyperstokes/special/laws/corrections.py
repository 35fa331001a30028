"""Theorems 9.2 to 9.4 and Corollary 9.1 with their additional terms, in the corrected form of docs/errata.md."""

from collections.abc import Callable

from flint import acb, arb, ctx

from hyperstokes.numerics.balls import IMAG, pi_i, widen
from hyperstokes.numerics.surface import Point
from hyperstokes.special.convolved.function import convolved_erfc
from hyperstokes.special.laws import maps
from hyperstokes.special.laws.smoothing import Pair

SAFETY = 2**16  # on the estimated error of a mean across a removable singularity


def theorem_9_2(log_beta: acb, n0: acb, n1: acb, additional: bool) -> acb:
    """The right side of (9.12)."""
    n2, s_star = n0 + n1, n1 / n0
    v = log_beta - Point.principal(s_star).log
    power = (n1 * log_beta - (n2 + 1) * maps.log_one_plus(log_beta)).exp()
    value = power * pi_i() * (maps.gamma(v, s_star) * (n1 / 2).sqrt()).erfc()
    if additional:
        value += g_of_beta(v, s_star) * n0**n0 * n1**n1 / n2**n2 * _root(1 / n1)
    return value


def g_of_beta(v: acb, s_star: acb) -> acb:
    """g(0, beta) of (9.14), at v = log(beta / s*)."""

    def formula(v: acb) -> acb:
        return -1 / ((1 + s_star).sqrt() * v.expm1()) - IMAG / ((1 + s_star * v.exp()) * maps.gamma(v, s_star))

    return _removable(formula, v, acb(0), share=4)


def d2(pair: Pair, z: Point) -> acb:
    """d_2 of (9.4)."""
    first, zeta1 = pair.first, pair.second.zeta

    def formula(log_z: acb) -> acb:
        z = Point.from_log(log_z)
        r = (pair.second.alpha(z) ** 2 - (pair.d1 * (first.alpha(z) - first.alpha(zeta1))) ** 2) / 2
        slopes = maps.z_alpha_prime(first.u(z)) / maps.z_alpha_prime(first.u(zeta1))
        return IMAG * (slopes * (pair.n1 * r).exp() - 1) / pair.second.u(z).expm1()

    return _removable(formula, z.log, zeta1.log, share=4)


def over_distance(pair: Pair, function: Callable[[Point], acb], z: Point) -> acb:
    """(function(z) - function(zeta_2)) / (sigma_2 (z - zeta_2))."""
    zeta2 = pair.joint.zeta
    at_centre = function(zeta2)

    def formula(log_z: acb) -> acb:
        return (at_centre - function(Point.from_log(log_z))) / (pair.n2 * (log_z - zeta2.log).expm1())

    return _removable(formula, z.log, zeta2.log, share=6)  # its formula may hold another such mean


def additional_9_3(pair: Pair, z: Point) -> acb:
    """R1 of Theorem 9.3."""
    first, second, joint = pair.first, pair.second, pair.joint
    n0, n1, n2 = pair.n0, pair.n1, pair.n2

    def g0(z: Point) -> acb:
        return maps.g(first.u(z))

    def d2_slope(z: Point) -> acb:
        return d2(pair, z) * maps.z_alpha_prime(first.u(z))

    gaussians, ratio = first.gaussian(z) * second.gaussian(z), (n0 / n1).sqrt()
    weight = (IMAG * g0(joint.zeta) / ratio - d2_slope(joint.zeta) * ratio) * _root(1 / n2)
    return (
        -d2(pair, z) * arb.pi() * _root(1 / n1) * second.gaussian(z) * first.erfc(z)
        + weight * gaussians / joint.gaussian(z) * joint.terminant(z) / joint(z)
        + 2
        * arb.pi()
        * gaussians
        * (ratio * over_distance(pair, d2_slope, z) - IMAG / ratio * over_distance(pair, g0, z))
    )


def theorem_9_4(pair: Pair, z: Point, additional: bool) -> acb:
    """The right side of Theorem 9.4, for sigma1 / sigma0 = N1 / N0."""
    first, n0, n1, n2 = pair.first, pair.n0, pair.n1, pair.n2
    alpha, ratio = first.alpha(z), (n0 / n1).sqrt()
    value = arb.pi() ** 2 * (pair.joint.erfc(z) - convolved_erfc(alpha * (n1 / 2).sqrt(), acb(0), ratio))
    if not additional:
        return value

    def bracket(z: Point) -> acb:
        u = first.u(z)
        return maps.g(u) * (-IMAG * ratio * maps.z_alpha_prime(u) - 1 / ratio)

    g0, gaussian = maps.g(first.u(z)), pair.joint.gaussian(z)
    value += arb.pi() * g0 * (_root(1 / n2) * gaussian - _root(1 / n1) * pair.second.gaussian(z) * first.erfc(z))
    return value + 2 * pi_i() * over_distance(pair, bracket, z) * gaussian


def corollary_9_1(n0: acb, n1: acb, additional: bool) -> acb:
    """The multiplier at the centre of the double Stokes phenomenon; its first term is (4.8)."""
    value = 2 * arb.pi() * (n0 / n1).sqrt().atan()
    if additional:
        value -= pi_i() / 3 * _root(1 / n1) * (1 - (1 + n0 / n1).rsqrt())
    return value


def _root(x: acb) -> acb:
    return (2 * arb.pi() * x).sqrt()


def _removable(formula: Callable[[acb], acb], at: acb, singular: acb, share: int) -> acb:
    """formula(at); on top of its removable singularity, the mean of two neighbours 2^(-precision/share) away.

    The mean's error is estimated, not bounded, which is why the additional terms are never called certified.
    """
    nudge = arb(2) ** -(ctx.prec // share)
    if not abs(at - singular) < nudge / 2:
        return formula(at)
    above, below = formula(at + nudge), formula(at - nudge)
    return widen((above + below) / 2, nudge * (abs(above - below) + nudge * abs(above)) * SAFETY)
