"""Settling a figure in which the Stokes lines of three or more singulants meet. Its theta is arg(sigma0 z) - pi."""

import cmath
import math

from hyperstokes.pipeline.parameters import exponentials
from hyperstokes.pipeline.parameters.resolution import Refusal, Resolution
from hyperstokes.pipeline.parameters.transitions import half_width, peak


def across_all_lines(figure: Resolution, level: int) -> None:
    """The keys are sigma0, N0, sigma1, N1, ..., abs_z and theta."""
    decays, first = [exponentials.exponential(figure, j) for j in range(level)], figure.number("sigma0")
    for key in (f"N{j}" for j in range(level)):
        if figure.number(key).imag or figure.real(key) <= 0:
            raise Refusal(key, "is a variance in the law, so it must be real and positive", {key: "optimal"})
    gaps = [cmath.phase(figure.number(f"sigma{j}") / first) for j in range(level)]
    aligned = {
        f"sigma{j}": f"{abs(figure.number(f'sigma{j}')):.4g}"
        for j in range(level)
        if figure.number(f"sigma{j}").imag or figure.real(f"sigma{j}") < 0
    }
    if max(map(abs, gaps)) > math.pi / 2:
        raise Refusal(" ".join(aligned), "the singulants must be within pi/2 of sigma0 in argument", aligned)
    width = half_width(decays, math.pi / 2, enough=3)
    low, high = figure.across_line("theta", 0.0, width + max(gaps), width - min(gaps))
    for j, gap in enumerate(gaps):
        figure.mark_line(-gap, exponentials.line_label(rf"\sigma_{j}"), (low, high))
    size = peak(lambda theta: sum(decay(theta + gap) for decay, gap in zip(decays, gaps, strict=True)), low, high)
    figure.require_double(" ".join(figure.keys), size)
    if max(abs(gap) * math.sqrt(figure.real(f"N{j}")) for j, gap in enumerate(gaps)) > 2:
        figure.warn("the singulants are far from collinear", "The law is for gaps of order N^(-1/2)", aligned)
