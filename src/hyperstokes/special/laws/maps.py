"""The changes of variable of section 9: alpha, gamma and their companions.

Each is written in u = log(z / zeta) or v = log(beta / s*), through confluent functions that have no removable
singularity at 0, and with its square root continued from there.
"""

import math
from collections.abc import Callable

from flint import acb, ctx

from hyperstokes.numerics.balls import IMAG, pi_i
from hyperstokes.numerics.surface import Point

NEAR_CENTRE = 0.25  # within it the closed forms cancel, and series take their place
# A root is taken as principal for |Im u|, or |Im v|, up to these, and is then followed in steps.
ALPHA_PRINCIPAL, GAMMA_PRINCIPAL, STEP = 3.0, 1.0, 0.05


def zeta(n: acb, sigma: Point) -> Point:
    """The centre of the transition, exp(pi i) N / sigma of (9.1)."""
    return Point.from_log(pi_i() + Point.principal(n).log - sigma.log)


def alpha(u: acb) -> acb:
    """alpha of (9.2), at u = log(z / zeta)."""
    return IMAG * u * _phi(u)


def z_alpha_prime(u: acb) -> acb:
    """z alpha'(z), by (9.21)."""
    return IMAG * _exp_remainder(u, 1) / _phi(u)


def d1(u: acb) -> acb:
    """d_1 of (9.4), at u = log(zeta_1 / zeta_0)."""
    return _phi(u) / _exp_remainder(u, 1)


def g(u: acb) -> acb:
    """g_j = 1/a_j - 1/alpha_j of (9.4)."""
    first, phi = _exp_remainder(u, 1), _phi(u)
    if not abs(u) < NEAR_CENTRE:
        return (1 / first - 1 / phi) / (IMAG * u)
    return (_exp_remainder(u, 3) / 3 - phi**2 - u * phi**4 / 4) / (IMAG * first * phi * (first + phi))


def gamma(v: acb, s_star: acb) -> acb:
    """gamma of (9.13), at v = log(beta / s*)."""
    share = s_star / (1 + s_star)

    def ratio(v: acb) -> acb:
        """-(1 + s*) gamma^2 / v^2, which is 1 at v = 0."""
        first = _exp_remainder(v, 1)
        if abs(v) < NEAR_CENTRE and abs(share) < 2:
            return (1 + s_star) * (_exp_remainder(v, 2) - share * first**2 * (-share * v * first).hypgeom_2f1(1, 2, 3))
        logarithm = log_one_plus(v + Point.principal(s_star).log) - (1 + s_star).log()
        return 2 * (1 + s_star) * (logarithm / share - v) / (v * v)

    return -IMAG * v * _continued_sqrt(ratio, v, GAMMA_PRINCIPAL) / (1 + s_star).sqrt()


def log_one_plus(log_beta: acb) -> acb:
    """log(1 + beta), continued in arg beta at fixed modulus."""
    if log_beta.real.mid() > 0:
        return log_beta + (-log_beta).exp().log1p()
    return log_beta.exp().log1p()


def _exp_remainder(u: acb, n: int) -> acb:
    """n! (e^u - its first n terms) / u^n, which is 1 at u = 0."""
    if abs(u) < NEAR_CENTRE:
        return u.hypgeom([1], [n + 1])
    value = u.exp()
    for k in range(1, n + 1):
        value = k * (value - 1) / u
    return value


def _phi(u: acb) -> acb:
    return _continued_sqrt(lambda u: _exp_remainder(u, 2), u, ALPHA_PRINCIPAL)


def _continued_sqrt(square: Callable[[acb], acb], u: acb, principal_within: float) -> acb:
    """The root of square(u) that is principal for |Im u| <= principal_within, continued parallel to that axis."""
    value, height = square(u), float(u.imag)
    if abs(height) <= principal_within:
        return value.sqrt()
    steps = math.ceil((abs(height) - principal_within) / STEP)
    start, angle = math.copysign(principal_within, height), 0.0
    with ctx.workprec(64):
        for k in range(steps + 1):
            here = float(square(acb(u.real.mid(), start + (height - start) * k / steps)).mid().arg())
            angle += math.remainder(here - angle, 2 * math.pi)
    return Point.principal(value).nearest_to(angle).power(acb(0.5))
