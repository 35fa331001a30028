"""The paper's approximations to the hyperterminants, as functions of mpmath numbers.

Arguments follow the paper: N0 and N1, not the orders N + 1, with positive real parts. Each function returns the
*formula*, right to `mp.dps`; how close the formula is to the hyperterminant is the theorem's matter.

All of them describe the neighbourhood of the line arg(sigma0 z) = +pi, so a plain z is put on the sheet
0 <= arg(sigma0 z) <= 2 pi (except in `f2_sigma_crossing`); compare them with `hyperterminant` at `polar` z.
"""

import math
from collections.abc import Callable
from typing import Any

from flint import acb

from hyperstokes.errors import RefusalError
from hyperstokes.library.evaluation import as_list, evaluate
from hyperstokes.library.laws import checked_sides, variances
from hyperstokes.library.lines import on_intended_sheet, to_singulant, turns_between
from hyperstokes.library.numbers import Number, Polar, echoed, to_ball, to_point
from hyperstokes.numerics.balls import pi_i
from hyperstokes.numerics.surface import UNDER_PI, Point
from hyperstokes.special.laws import corrections, random_walk
from hyperstokes.special.laws.smoothing import Exponential, Pair

__all__ = [
    "corollary_9_1",
    "f1_stokes",
    "f2_sigma_crossing",
    "f2_z_crossing",
    "smoothing_law",
    "theorem_9_1",
    "theorem_9_2",
    "theorem_9_3",
    "theorem_9_4",
]
TIE_BREAK = 1e-12  # so that rounding does not choose between arg(sigma z) = 0 and 2 pi


def f1_stokes(z: Number, N0: Number, sigma0: Number) -> Number:
    """(3.6): F1(z; N0+1; sigma0) ~ pi i exp(sigma0 z) z^N0 erfc(alpha0 sqrt(N0/2)).

    >>> from mpmath import mp, nstr
    >>> nstr(f1_stokes(-30, 30, 1) / (mp.exp(-30) * 30**30 * mp.pi), 8)
    '(0.0 + 1.0j)'
    """
    return _of_one(z, N0, sigma0, lambda first, z: first(z) * first.multiplier(z))


def theorem_9_1(z: Number, N0: Number, sigma0: Number, additional: bool = True) -> Number:
    """(9.5): exp(-sigma0 z) z^(-N0) F1(z; N0+1; sigma0), with the term in g0 unless `additional` is false.

    >>> from mpmath import nstr
    >>> nstr(theorem_9_1(-30, 30, 1), 8)
    '(-0.15254854 + 3.1415927j)'
    """
    return _of_one(z, N0, sigma0, lambda first, z: first.multiplier(z, additional))


def f2_z_crossing(z: Number, N0: Number, sigma0: Number, N1: Number, sigma1: Number, side: int | None = None) -> Number:
    """(4.4): F2 as z crosses its Stokes line. It fails as sigma0 N1 / (sigma1 N0) nears the positive axis.

    >>> from mpmath import nstr
    >>> nstr(f2_z_crossing(-30, 30, 1, 30, 1j), 6)
    '(-2.63202e+62 + 2.63333e+62j)'
    """

    def compute() -> acb:
        pair = _pair(N0, sigma0, N1, sigma1, side)
        point = _near_line(z, pair.first.sigma)
        return pair.first(point) * pair.first.multiplier(point) * pair.switched_f1(point)

    return evaluate(compute)


def f2_sigma_crossing(z: Number, N0: Number, sigma0: Number, N1: Number, sigma1: Number) -> Number:
    """(4.5): F2 on side +1 as arg sigma0 crosses arg sigma1. z must stay away from its own Stokes line.

    >>> from mpmath import nstr
    >>> nstr(f2_sigma_crossing(30, 30, 1, 30, 1), 6)
    '(0.0 + 1.88165e+62j)'
    """

    def compute() -> acb:
        pair = _collinear_pair(N0, sigma0, N1, sigma1, 1)
        point = on_intended_sheet(to_point(z, "z"), pair.first.sigma, z, sigma0)
        return -pi_i() * pair.sigma_erfc() * pair.joint.terminant(point)

    return evaluate(compute)


def theorem_9_2(beta: Number, N0: Number, N1: Number, additional: bool = True) -> Number:
    """(9.12): the integral I(beta) of (9.11), continued from Im beta > 0; `additional` is the term in g(0, beta).

    >>> from mpmath import nstr
    >>> nstr(theorem_9_2(1, 30, 30) * 2**61, 8)
    '(0.0 + 3.1415927j)'
    """

    def compute() -> acb:
        point = to_singulant(beta, "beta")
        if (point.value + 1).is_zero():
            raise RefusalError("beta must not be -1, where gamma is singular")
        return corrections.theorem_9_2(point.log, _truncation(N0, "N0"), _truncation(N1, "N1"), additional)

    return evaluate(compute)


def theorem_9_3(
    z: Number, N0: Number, sigma0: Number, N1: Number, sigma1: Number, side: int | None = None, additional: bool = True
) -> Number:
    """Theorem 9.3: exp(-(sigma0 + sigma1) z) z^(-N0-N1) F2, uniformly near both Stokes lines.

    Without `additional` it is (4.6); with it, R1 is added as corrected in docs/errata.md. The two arguments must be
    close on the logarithm's surface: use `polar` for singulants on opposite sides of the negative axis.

    >>> from mpmath import nstr
    >>> nstr(theorem_9_3(-30, 30, 1, 30, 1, additional=False), 8)
    '(4.9348022 + 0.33884511j)'
    """

    def compute() -> acb:
        pair = _collinear_pair(N0, sigma0, N1, sigma1, side)
        point = _near_line(z, pair.first.sigma)
        value = pair.f1_term(point) + pair.erfc_term(point)
        return value + corrections.additional_9_3(pair, point) if additional else value

    return evaluate(compute)


def theorem_9_4(z: Number, N0: Number, sigma0: Number, N1: Number, additional: bool = True) -> Number:
    """Theorem 9.4: the quantity of `theorem_9_3` on side +1 at sigma1 = sigma0 N1 / N0; R1 is as corrected.

    Without `additional`, the stated error holds only near the centre, log(z / zeta0) = O(N^(-1/2)).

    >>> from mpmath import nstr
    >>> nstr(theorem_9_4(-30, 30, 1, 30), 8)
    '(4.9464377 - 0.14036772j)'
    """

    def compute() -> acb:
        n0, n1, sigma = _truncation(N0, "N0"), _truncation(N1, "N1"), to_singulant(sigma0, "sigma0")
        pair = Pair(n0, sigma, n1, Point.from_log(sigma.log + n1.log() - n0.log()), 1)
        return corrections.theorem_9_4(pair, _near_line(z, sigma), additional)

    return evaluate(compute)


def corollary_9_1(N0: Number, N1: Number, additional: bool = True) -> Number:
    """Corollary 9.1: the quantity of `theorem_9_4` at its centre. Without `additional` it is (4.8).

    >>> from mpmath import mp, nstr
    >>> nstr(corollary_9_1(30, 30, additional=False) / mp.pi**2, 8)
    '(0.5 + 0.0j)'
    """
    return evaluate(lambda: corrections.corollary_9_1(_truncation(N0, "N0"), _truncation(N1, "N1"), additional))


def smoothing_law(
    z: Number, N: Any, singulants: Any, sides: Any = (), uniform: bool = False, corrected: bool = False
) -> Number:
    """F^(n)(z; N_j + 1; sigma_j) as (2 pi i)^n exp(z sum sigma_j) z^(sum N_j) times `hyperstokes.smoothing_law`.

    This is a theorem of this project (docs/smoothing-law.md, not peer reviewed), for z within a relative distance
    O(N^(-1/2)) of every centre -N_j / sigma_j. The multiplier's error is O(N^(-1/2)), and O(1/N) if `corrected`.
    `uniform` puts the paper's -alpha_j in place of theta_j, which is measured to hold further out. It is uncorrected.

    >>> from mpmath import mp, nstr
    >>> nstr(smoothing_law(-30, [30] * 3, [1] * 3, [1, 1]) / ((2j * mp.pi) ** 3 * mp.exp(-90) * 30**90), 8)
    '(0.0625 + 0.0j)'
    """
    ns, sigmas = as_list(N, "N"), as_list(singulants, "singulants")
    signs = checked_sides(sides, len(ns), len(sigmas), "singulants")
    if uniform and corrected:
        raise RefusalError("choose `uniform` or `corrected`: the correction is for theta_j, and is wrong for -alpha_j")

    def compute() -> acb:
        points = [to_singulant(sigma, f"singulants[{j}]") for j, sigma in enumerate(sigmas)]
        if any(abs(point.arg - points[0].arg) > UNDER_PI for point in points):
            raise RefusalError(
                "the singulants must be less than pi from the first in argument; `polar` can put them there"
            )
        point, orders = _near_line(z, points[0]), variances(ns)
        law = random_walk.law(orders, random_walk.offsets(point, orders, points, uniform), signs, corrected)
        return law * random_walk.switched_term(point, orders, points)

    return evaluate(compute)


def _truncation(value: Number, name: str) -> acb:
    ball = to_ball(value, name)
    if not ball.real > 0:
        raise RefusalError(f"{name} must have a positive real part, but is {echoed(value)}")
    return ball


def _near_line(z: Number, sigma: Point) -> Point:
    point = to_point(z, "z")
    return point if isinstance(z, Polar) else point.nearest_to(math.pi - sigma.arg - TIE_BREAK)


def _of_one(z: Number, N0: Number, sigma0: Number, formula: Callable[[Exponential, Point], acb]) -> Number:
    def compute() -> acb:
        first = Exponential(_truncation(N0, "N0"), to_singulant(sigma0, "sigma0"))
        return formula(first, _near_line(z, first.sigma))

    return evaluate(compute)


def _collinear_pair(N0: Number, sigma0: Number, N1: Number, sigma1: Number, side: int | None) -> Pair:
    pair = _pair(N0, sigma0, N1, sigma1, side)
    if not abs(float(pair.log_beta.imag)) < UNDER_PI:
        raise RefusalError("sigma1 must be less than pi from sigma0 in argument; `polar` can put it on that sheet")
    return pair


def _pair(N0: Number, sigma0: Number, N1: Number, sigma1: Number, side: int | None) -> Pair:
    first, second = to_singulant(sigma0, "sigma0"), to_singulant(sigma1, "sigma1")
    if side is None:
        turns = turns_between(first, second, sigma0, sigma1)
        if turns not in (0, -1):
            raise RefusalError("sigma1 must be within one turn of sigma0")
        side = 1 if turns else -1
    elif side not in (1, -1):
        raise RefusalError(f"side must be +1, -1 or None, not {echoed(side)}")
    return Pair(_truncation(N0, "N0"), first, _truncation(N1, "N1"), second, side)
