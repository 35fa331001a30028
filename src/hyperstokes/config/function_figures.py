"""Resolution of the sketches, and of the figures of the special functions themselves (1 to 7, and 15)."""

import cmath
import math
from fractions import Fraction
from itertools import combinations

from hyperstokes.config.expressions import Exact
from hyperstokes.config.resolution import Decay, Refusal, Resolution, gaussian_decay, half_width, peak, sigma_decay

SURFACE_POINTS = 81


def borel_plane(figure: Resolution) -> None:
    turn = cmath.rect(1, -figure.real("direction"))
    points = [complex(point) * turn for point in figure.values["singularities"]]
    for (i, a), (j, b) in combinations(enumerate(points), 2):
        if a == b:
            raise Refusal("singularities", f"entries {i + 1} and {j + 1} coincide, which is a caustic; move one")
        if i == 0 and abs((a - b).imag) < 1e-3 * abs(a - b):
            raise Refusal(
                "direction singularities",
                f"entries 1 and {j + 1} lie on one cut, which is a Stokes line; turn the cuts",
            )


def three_cases(figure: Resolution) -> None:
    """The sketch has no parameters."""


def ordinary_stokes(figure: Resolution) -> None:
    decay = _exponential(figure, "N0", abs(figure.number("sigma0")) * figure.real("abs_z"))
    _sweep_z(figure, math.pi - cmath.phase(figure.number("sigma0")), [decay], "N0 abs_z sigma0")


def f2_z_crossing(figure: Resolution) -> None:
    ordinary_stokes(figure)
    n1 = figure.order("N1", abs(figure.number("sigma1")) * figure.real("abs_z"))
    _require_convergence(figure)
    # The inner F1 only cancels from the ratio if its own Stokes line and saddle are out of the way.
    width = 2 * math.sqrt(1 / max(figure.real("N0"), 1) + 1 / max(n1.real, 1))
    if n1 and abs(cmath.phase(_saddle_ratio(figure))) < min(width, 0.7):
        figure.warnings.append(
            "sigma0 N1 / (sigma1 N0) is near the positive axis, where (4.4) breaks down, so the error will not be "
            "small; figures 7 and 15 show that case"
        )


def f2_sigma_crossing(figure: Resolution) -> None:
    z, sigma1, abs_sigma0 = figure.number("z"), figure.number("sigma1"), figure.real("abs_sigma0")
    n0, n1 = figure.order("N0", abs_sigma0 * abs(z)), figure.order("N1", abs(sigma1 * z))
    _require_convergence(figure)
    _require_maps(figure)
    line, log_ratio = cmath.phase(sigma1), math.log(abs(sigma1) / abs_sigma0)

    def decay(offset: float) -> float:
        return sigma_decay(n0, n1, complex(log_ratio, -offset))

    low, high = figure.across_line("theta", line, half_width([decay]))
    if (reach := max(line - low, high - line)) >= math.pi - 1e-9:
        if abs(log_ratio) < 1e-12:
            raise Refusal("theta", "reaches sigma0 + sigma1 = 0, a branch point; keep it within pi of arg sigma1")
        figure.warnings.append("theta goes more than pi from arg sigma1, outside the range of Theorem 9.2")
    elif reach < 3:
        figure.require_double("N0 N1 abs_sigma0 sigma1", peak(decay, low - line, high - line))
    if decay(0) < -1:
        figure.warnings.append(
            f"N1/N0 is far from optimal, abs(sigma1/sigma0) = {math.exp(log_ratio):.3g}, so expect a hump on the line"
        )
    if min(n0.real, n1.real) < 3:
        figure.warnings.append("N0 or N1 is small; (4.5) is for large N, so expect the curves to differ from it")
    if math.pi - abs(cmath.phase(sigma1 * z)) < min(1.0, 3 / math.sqrt(abs(n0))):
        figure.warnings.append(
            "sigma1 z is near the negative axis, so z crosses its own Stokes line as well and (4.5) does not hold; "
            "figure 15 shows that case"
        )


def erfc_surface(figure: Resolution) -> None:
    lam = figure.values["lambda"]
    if not lam.real and abs(lam.imag) >= 1:
        raise Refusal("lambda", "is on a cut, which run from i and -i along the imaginary axis; move it off")
    slice_x, slice_y = figure.real("slice_x"), figure.real("slice_y")
    x = figure.sweep("x", min(slice_x, -5), max(slice_x, 5), SURFACE_POINTS)
    y = figure.sweep("y", min(slice_y, x[0] - 4, -5), max(slice_y, 5), SURFACE_POINTS)
    if lam.imag:
        figure.warnings.append("lambda is complex, so the picture shows only the real part")
    if not (x[0] <= slice_x <= x[1] and y[0] <= slice_y <= y[1]):
        figure.warnings.append("a slice lies outside the surface; `auto` for x and y takes both in")


def ghost(figure: Resolution) -> None:
    decays = _two_exponentials(figure, needs_alpha=False)
    _sweep_z(figure, math.pi - cmath.phase(figure.number("sigma0")), decays, "N0 N1 abs_z sigma0 sigma1")
    gap = _gap(figure.values["sigma0"], figure.values["sigma1"])
    if gap < 0:
        figure.warnings.append(
            "arg sigma1 is below arg sigma0, and on that side F2 switches the exponential on for good: "
            "expect a step, not a ghost"
        )
    elif gap > 2 / math.sqrt(max(min(figure.real("N0"), figure.real("N1")), 1)):
        figure.warnings.append(
            "the singulants are far from collinear, so the two Stokes lines are apart and the ghost fades"
        )


def uniform_approximation(figure: Resolution) -> None:
    decays = _two_exponentials(figure, needs_alpha=True)
    _require_maps(figure)
    _sweep_z(figure, 0.0, decays, "N0 N1 abs_z sigma0 sigma1")
    if abs(_gap(figure.values["sigma0"], figure.values["sigma1"])) > math.pi - 0.01:
        raise Refusal(
            "sigma1 sigma0", "the singulants are opposite, where Theorem 9.3 has a cut; make them nearly collinear"
        )
    nu = abs(cmath.log(_saddle_ratio(figure)))
    if nu > 1.5 / math.sqrt(max(abs(figure.number("N0")), 1)):
        figure.warnings.append(
            f"abs(nu) = {nu:.2g} is well above 1/sqrt(N0), where the error of Theorem 9.3 is not uniform; "
            "bring sigma1/sigma0 nearer to N1/N0 to see it hold"
        )


def _exponential(figure: Resolution, key: str, modulus: float, needs_alpha: bool = True) -> Decay:
    n = figure.order(key, modulus)
    if needs_alpha and not n:
        raise Refusal(key, "must not be 0, where alpha is undefined; write a positive N, or `optimal`")
    figure.judge_truncation(key, n, modulus)
    return gaussian_decay(n, modulus)


def _two_exponentials(figure: Resolution, needs_alpha: bool) -> list[Decay]:
    moduli = (abs(figure.number(sigma)) * figure.real("abs_z") for sigma in ("sigma0", "sigma1"))
    first, second = (
        _exponential(figure, key, modulus, needs_alpha) for key, modulus in zip(("N0", "N1"), moduli, strict=True)
    )
    _require_convergence(figure)
    gap = _gap(figure.values["sigma0"], figure.values["sigma1"])
    return [first, lambda offset: second(offset + gap)]


def _sweep_z(figure: Resolution, line: float, decays: list[Decay], keys: str) -> None:
    low, high = figure.across_line("theta", line, half_width(decays))
    figure.require_double(keys, peak(lambda offset: sum(decay(offset) for decay in decays), low - line, high - line))
    if max(line - low, high - line) >= 1.5 * math.pi:
        figure.warnings.append(
            "theta goes far enough from this Stokes line to meet others, which the approximation omits"
        )


def _require_convergence(figure: Resolution) -> None:
    if figure.real("N0") + figure.real("N1") <= -1:
        raise Refusal("N1 N0", "needs Re(N0 + N1) > -1, or the integral (3.7) diverges; write a larger N")


def _require_maps(figure: Resolution) -> None:
    n0, n1 = figure.number("N0"), figure.number("N1")
    if not n0 or not n1 or (n1 / n0).real < 0 == (n1 / n0).imag:
        raise Refusal(
            "N1 N0" if n0 else "N0", "N1/N0 must not be 0, infinite or negative, where the approximation is undefined"
        )


def _saddle_ratio(figure: Resolution) -> complex:
    return figure.number("sigma0") * figure.number("N1") / (figure.number("sigma1") * figure.number("N0"))


def _gap(sigma0: Exact, sigma1: Exact) -> float:
    """arg(sigma1 / sigma0), with the right sign however small it is, and 0 within the parameters' rounding."""
    (a, b), (c, d) = ([Fraction(part) for part in sigma] for sigma in (sigma0, sigma1))
    gap = math.atan2(a * d - b * c, a * c + b * d)
    return 0.0 if abs(gap) < 2.0**-190 else gap
