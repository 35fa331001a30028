"""Appendix C: fronts of Fisher's equation and of its pseudo-parabolic form."""

from typing import Any

from mpmath import mp

from hyperstokes.paper.applications import pseudo_parabolic as pde
from hyperstokes.paper.claims.ledger import Measurement, Section, at_most, equal, order

SECTION = Section("C")
MU, LAM, AT = mp.mpf(0.75), mp.mpf(0.625), (mp.mpf(3), mp.mpf(2))


def slopes(f: Any) -> tuple[Any, Any]:
    """f_x and f_t."""
    return mp.diff(f, AT, (1, 0)), mp.diff(f, AT, (0, 1))


def eikonal(f_x: Any, f_t: Any, mu: Any) -> Any:
    return abs(f_t + f_x**2 - mu**2 * f_x**2 * f_t + 1)


def frequency(k: Any) -> Any:
    """exp(k x + frequency t) solves the linearised (C.8)."""
    return (k**2 + 1) / (1 - (MU * k) ** 2)


def limit(which: int, large: bool, expected: float) -> Measurement:
    def error(scale: int) -> Any:
        xi = mp.mpf(100 * scale) ** (1 if large else -1)
        return pde.branch(xi, MU, which) - (pde.branch_at_infinity if large else pde.branch_near_zero)(xi, MU, which)

    return order(error, expected)


@SECTION.claim("(C.6), (C.7)", "The two exponents solve the eikonal equation of Fisher's equation.")
def fisher_exponents() -> Measurement:
    exponents = (lambda x, t: LAM * x - (LAM**2 + 1) * t, lambda x, t: x**2 / (4 * t) - t)
    return at_most(max(eikonal(*slopes(f), 0) for f in exponents), 1e-24)


@SECTION.claim("(C.6)", "Any a(x/t)/sqrt(t) solves the amplitude equation of the singular solution.")
def fisher_amplitude() -> Measurement:
    (x, t), (a_x, a_t) = AT, slopes(lambda x, t: mp.cos(x / t) / mp.sqrt(t))
    return equal(a_t + x / t * a_x, -mp.cos(x / t) / mp.sqrt(t) / (2 * t))


@SECTION.claim(
    "(C.3), (C.4)", "The exponents vanish at the speeds 2 and lambda + 1/lambda, which are the limits as mu -> 0."
)
def fisher_speeds() -> Measurement:
    with mp.workdps(90):
        speeds = [pde.wave_speed(mp.mpf(10) ** -14), mp.findroot(lambda xi: pde.general_solution(xi, LAM, 0), 1)]
    return equal(speeds, [2, LAM + 1 / LAM])


@SECTION.claim("(C.9)", "The general solution of the pseudo-parabolic eikonal equation.")
def general_solution() -> Measurement:
    return at_most(eikonal(*slopes(lambda x, t: t * pde.general_solution(x / t, LAM, MU)), MU), 1e-24)


@SECTION.claim("(C.10)", "The singular solution solves it on both branches.")
def singular_solution() -> Measurement:
    return at_most(max(eikonal(*slopes(lambda x, t, k=k: t * pde.branch(x / t, MU, k)), MU) for k in (1, 2)), 1e-24)


@SECTION.claim("(C.11)", "Branch I for small xi; the next term is in xi^4.")
def first_branch_small() -> Measurement:
    return limit(1, False, 4)


@SECTION.claim("(C.11)", "Branch II for small xi; the next term is in xi^(4/3).")
def second_branch_small() -> Measurement:
    return limit(2, False, 4 / 3)


@SECTION.claim("(C.11)", "Branch I for large xi; what is left stays bounded.")
def first_branch_large() -> Measurement:
    return limit(1, True, 0)


@SECTION.claim("(C.11)", "Branch II for large xi; what is left stays bounded.")
def second_branch_large() -> Measurement:
    return limit(2, True, 0)


@SECTION.claim("after (C.11)", "Branch II is subdominant to branch I for every positive xi.")
def subdominance() -> Measurement:
    return at_most(max(pde.branch(mp.mpf(4) ** k, MU, 1) - pde.branch(mp.mpf(4) ** k, MU, 2) for k in range(-6, 7)), 0)


@SECTION.claim("(C.12)", "c* is the least speed of any exponential front, and it is reached at P*.")
def wave_speed() -> Measurement:
    slope = mp.findroot(lambda p: mp.diff(lambda k: frequency(k) / k, p), 0.6)
    return equal([pde.critical_slope(MU), pde.wave_speed(MU)], [slope, frequency(slope) / slope])


@SECTION.claim("after (C.12)", "P* is less than 1/mu.")
def critical_slope() -> Measurement:
    return at_most(max(mu * pde.critical_slope(mu) for mu in (mp.mpf(2) ** k for k in range(-8, 9))), 1)


@SECTION.claim("after (C.12)", "The speed of the rays of the general solution.")
def ray_speed() -> Measurement:
    return equal(mp.diff(frequency, LAM), 2 * (1 + MU**2) * LAM / (1 - (MU * LAM) ** 2) ** 2)


@SECTION.claim("after (C.12)", "The equation for W in the moving frame, tried on a plane wave.")
def moving_frame() -> Measurement:
    q, gap = mp.mpc(0.25, 0.5), 1 - (MU * LAM) ** 2
    speed = 2 * (1 + MU**2) * LAM / gap**2
    rate = frequency(q - LAM) - frequency(LAM) + speed * q
    diffusion = (1 + MU**2) * (1 + 3 * (MU * LAM) ** 2) / gap**2
    return equal(gap * rate, diffusion * q**2 - MU**2 * (2 * LAM * q * rate + speed * q**3 - q**2 * rate))


@SECTION.claim("(C.13)", "The equation for v, tried on a plane wave.")
def rescaled_equation() -> Measurement:
    q, eps = mp.mpc(0.25, 0.5), mp.mpf(0.125)
    rate = eps * frequency(eps * q - 1 / MU)
    return equal(2 * MU * q * rate - (1 + MU**2) / MU**2, eps * (MU**2 * q**2 * rate - 2 * q / MU) + (eps * q) ** 2)


@SECTION.claim("after (C.13)", "The singular and general solutions of the telegraph equation's eikonal equation.")
def telegraph_exponents() -> Measurement:
    exponents = (lambda x, t: t * mp.sqrt(2 * x / t), lambda x, t: LAM * x + t / (2 * LAM))
    return equal([2 * mp.fprod(slopes(f)) for f in exponents], [1, 1])


@SECTION.claim("before (C.14)", "For nu = 1 the Stokes line is the parabola (Im xi)^2 = 1 - 2 Re xi.")
def stokes_parabola() -> Measurement:
    points = [mp.mpc((1 - mp.mpf(height) ** 2) / 2, height) for height in (0.5, 3)]
    return equal([mp.im(mp.sqrt(2 * xi)) for xi in points], [mp.im(xi) for xi in points])


@SECTION.misprint(
    "(C.14)",
    "The characteristic velocity in terms of f_x.",
    "it is f_x^(-2) / 2, not f_x^2 / 2; the value 1/2 at nu = 1 stands",
)
def characteristic_velocity(printed: bool) -> Measurement:
    return equal(-mp.diff(lambda f_x: 1 / (2 * f_x), LAM), LAM ** (2 if printed else -2) / 2)
