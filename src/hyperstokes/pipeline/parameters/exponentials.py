"""Settling the figures of F1 and F2 themselves, whose keys are sigma0, N0, sigma1, N1, abs_z and theta."""

import cmath
import math
from collections.abc import Sequence
from fractions import Fraction

from hyperstokes.describing import in_words
from hyperstokes.pipeline.parameters.resolution import SLACK, Refusal, Resolution
from hyperstokes.pipeline.parameters.transitions import Decay, gaussian_decay, half_width, judge_truncation, peak

TYPICAL_ORDER = 30  # as in the paper's figures
ROUNDED_GAP = 2.0**-190  # numbers are settled to 60 digits, so singulants this close in argument are collinear
FAR_FROM_LINE = 1.5 * math.pi  # in theta; the next Stokes line of the same singulant is at 2 pi


def line_label(singulant: str) -> str:
    return rf"$\arg({singulant}z)=\pi$"


def exponential(figure: Resolution, j: int, needs_alpha: bool = True) -> Decay:
    """Settle and judge N_j, the order that goes with sigma_j."""
    key, size = f"N{j}", abs(figure.number(f"sigma{j}"))
    modulus = size * figure.real("abs_z")
    n = figure.order(key, modulus)
    if needs_alpha and not n:
        raise Refusal(key, "must not be 0, where alpha is undefined", {key: "optimal"})
    judge_truncation(figure, key, n, modulus, {"abs_z": f"{TYPICAL_ORDER / size:.2g}"})
    return gaussian_decay(n, modulus)


def across_one_line(figure: Resolution, decay: Decay) -> tuple[float, float]:
    """Settle theta = arg z across the line of sigma0."""
    line = math.pi - cmath.phase(figure.number("sigma0"))
    window = figure.across_line("theta", line, half_width([decay]))
    _judge_window(figure, line, window, [decay])
    return window


def across_both_lines(figure: Resolution, line: float, needs_alpha: bool) -> tuple[float, float]:
    """Settle N0, N1 and theta, given where theta meets the line of sigma0. `auto` frames both transitions."""
    first, second, gap = exponential(figure, 0, needs_alpha), exponential(figure, 1, needs_alpha), singulant_gap(figure)
    require_convergence(figure)
    decays = [first, lambda offset: second(offset + gap)]
    below = above = half_width(decays)
    if abs(gap) > below / 2:
        own, other = half_width([first]), half_width([second])
        below, above = max(own, gap + other), max(own, other - gap)
    window = figure.across_line("theta", line, below, above)
    _judge_window(figure, line, window, decays, max(below, above))
    figure.mark_line(line - gap, line_label(r"\sigma_1"), window)
    return window


def _judge_window(
    figure: Resolution, line: float, window: tuple[float, float], decays: Sequence[Decay], automatic: float = 0
) -> None:
    low, high = window[0] - line, window[1] - line
    keys = " ".join(key for key in ("N0", "N1", "abs_z", "sigma0", "sigma1", "theta") if key in figure.keys)
    figure.require_double(keys, peak(lambda offset: sum(decay(offset) for decay in decays), low, high))
    figure.mark_line(line, line_label(r"\sigma_0"), window)
    if max(-low, high) >= max(FAR_FROM_LINE, automatic + SLACK):
        reason = "It meets others, which the approximation omits"
        figure.warn("theta goes far from this Stokes line", reason, {"theta": "auto"})


def require_convergence(figure: Resolution) -> None:
    if figure.real("N0") + figure.real("N1") <= -1:
        message = "needs Re(N0 + N1) > -1, or the integral (3.7) diverges"
        raise Refusal("N1 N0", message, figure.optimal_truncations())


def require_maps(figure: Resolution) -> None:
    n0, n1 = figure.number("N0"), figure.number("N1")
    if not n0 or not n1 or (n1 / n0).real < 0 == (n1 / n0).imag:
        message = "N1/N0 must not be 0, infinite or negative, where the approximation is undefined"
        raise Refusal("N1 N0" if n0 else "N0", message, figure.optimal_truncations())


def saddle_ratio(figure: Resolution) -> complex:
    return figure.number("sigma0") * figure.number("N1") / (figure.number("sigma1") * figure.number("N0"))


def singulant_gap(figure: Resolution) -> float:
    """arg(sigma1 / sigma0), with the right sign however small it is, and 0 within the parameters' rounding."""
    (a, b), (c, d) = ([Fraction(part) for part in figure.values[key]] for key in ("sigma0", "sigma1"))
    gap = math.atan2(a * d - b * c, a * c + b * d)
    return 0.0 if abs(gap) < ROUNDED_GAP else gap


def sigma1_at(figure: Resolution, gap: float) -> str:
    """The text of a sigma1 of its present modulus, whose argument is `gap` above that of sigma0."""
    ratio = abs(figure.number("sigma1") / figure.number("sigma0"))
    sigma0 = figure.number("sigma0")
    if gap or complex(f"{sigma0:.12g}") != sigma0:
        # Rounded upwards, so that collinear singulants stay on side +1.
        angle = math.ceil((cmath.phase(sigma0) + gap) * 1000 + 1e-6) / 1000
        return f"{abs(figure.number('sigma1')):.4g}*exp({angle:g}i)"
    return f"{ratio:.4g}*({in_words(str(figure.values['sigma0']))})"
