"""The keys and their defaults, what `optimal` and `auto` mean, and the warnings."""

import cmath
import math

from hyperstokes.kit.parameters import Angles, Keys, NonZero, Order, Positive, Resolution, exponentials


class Parameters(Keys):
    """Figure 7. The ghost. It needs arg sigma1 equal to, or just above, arg sigma0."""

    sigma0 = NonZero("1.5i + 0.000001", "First singulant")
    N0 = Order("30.3", "First order, less one; optimal is abs(sigma0 z)")
    sigma1 = NonZero("i*sqrt(2)", "Second singulant")
    N1 = Order("29", "Second order, less one; optimal is abs(sigma1 z)")
    abs_z = Positive("20", "Modulus of z")
    theta = Angles("auto", "arg z")


def settle(figure: Resolution) -> None:
    exponentials.across_both_lines(figure, math.pi - cmath.phase(figure.number("sigma0")), needs_alpha=False)
    gap, collinear = exponentials.singulant_gap(figure), {"sigma1": exponentials.sigma1_at(figure, 0)}
    if gap < 0:
        reason = "On that side F2 switches the exponential on for good: expect a step, not a ghost"
        figure.warn("arg sigma1 is below arg sigma0", reason, collinear)
    elif gap > 2 / math.sqrt(max(min(figure.real("N0"), figure.real("N1")), 1)):
        reason = "The two Stokes lines are apart, and the ghost fades"
        figure.warn("the singulants are far from collinear", reason, collinear)
    figure.seconds = 0.001 * figure.points("theta")
