"""The keys and their defaults, what `optimal` and `auto` mean, and the warnings."""

import cmath
import math

from hyperstokes.kit.parameters import Angles, Keys, NonZero, Order, Positive, Refusal, Resolution, exponentials


class Parameters(Keys):
    """Figure 15. Theorem 9.3 at arg(sigma0 z) = pi + theta. Keep sigma1/sigma0 near N1/N0."""

    sigma0 = NonZero("1.1*exp(0.5i)", "First singulant")
    N0 = Order("44.4", "First order, less one; optimal is abs(sigma0 z)")
    sigma1 = NonZero("0.9*exp(0.51i)", "Second singulant")
    N1 = Order("37.7", "Second order, less one; optimal is abs(sigma1 z)")
    abs_z = Positive("41", "Modulus of z")
    theta = Angles("auto", "arg(sigma0 z) - pi")


def settle(figure: Resolution) -> None:
    window = exponentials.across_both_lines(figure, 0.0, needs_alpha=True)
    exponentials.require_maps(figure)
    aligned = {"sigma1": exponentials.sigma1_at(figure, 0), **figure.optimal_truncations()}
    if abs(exponentials.singulant_gap(figure)) > math.pi - 0.01:
        raise Refusal("sigma1 sigma0", "the singulants are opposite, where Theorem 9.3 has a cut", aligned)
    joint = -cmath.phase(1 + figure.number("sigma1") / figure.number("sigma0"))
    figure.mark_line(joint, exponentials.line_label(r"\sigma_2"), window)
    nu = abs(cmath.log(exponentials.saddle_ratio(figure)))
    if nu > 1.5 / math.sqrt(max(abs(figure.number("N0")), 1)):
        reason = f"abs(nu) = {nu:.2g} is well above 1/sqrt(N0), where the error of Theorem 9.3 is not uniform"
        figure.warn("sigma1/sigma0 is far from N1/N0", reason, aligned)
    figure.seconds = 0.002 * figure.points("theta")
