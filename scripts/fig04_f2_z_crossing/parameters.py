"""The keys and their defaults, what `optimal` and `auto` mean, and the warnings."""

import cmath
import math

from hyperstokes.kit.parameters import Angles, Keys, NonZero, Order, Positive, Resolution, exponentials


class Parameters(Keys):
    """Figure 4. F2 across the same line. Keep the singulants well apart in argument."""

    sigma0 = NonZero("i*sqrt(2)", "First singulant")
    N0 = Order("30.3", "First order, less one; optimal is abs(sigma0 z)")
    sigma1 = NonZero("i - 1", "Second singulant")
    N1 = Order("29", "Second order, less one; optimal is abs(sigma1 z)")
    abs_z = Positive("20", "Modulus of z")
    theta = Angles("auto", "arg z")


def settle(figure: Resolution) -> None:
    first = exponentials.exponential(figure, 0)
    n1 = figure.order("N1", abs(figure.number("sigma1")) * figure.real("abs_z"))
    window = exponentials.across_one_line(figure, first)
    exponentials.require_convergence(figure)
    figure.mark_line(math.pi - cmath.phase(figure.number("sigma1")), exponentials.line_label(r"\sigma_1"), window)
    # The inner F1 only cancels from the ratio if its own Stokes line and saddle are out of the way.
    width = 2 * math.sqrt(1 / max(figure.real("N0"), 1) + 1 / max(n1.real, 1))
    if n1 and abs(cmath.phase(exponentials.saddle_ratio(figure))) < min(width, 0.7):
        figure.warn(
            "(4.4) breaks down at this sigma1",
            "sigma0 N1 / (sigma1 N0) is near the positive axis, so the error will not be small; figures 7 and 15 show "
            "that case",
            {"sigma1": exponentials.sigma1_at(figure, math.pi / 4), **figure.optimal_truncations()},
        )
    figure.seconds = 0.001 * figure.points("theta")
