"""The keys and their defaults, what `optimal` and `auto` mean, and the warnings."""

import cmath
import math

from hyperstokes.kit.parameters import (
    Angles,
    Keys,
    NonZero,
    Order,
    Positive,
    Resolution,
    gaussian_decay,
    half_width,
    judge_truncation,
)


class Parameters(Keys):
    """F1 as z = abs_z exp(i theta) crosses its Stokes line."""

    sigma = NonZero("1", "The singulant")
    N = Order("optimal", "The order, less one; optimal is abs(sigma z)")
    abs_z = Positive("20", "Modulus of z")
    theta = Angles("auto", "arg z")


def settle(figure: Resolution) -> None:
    modulus = abs(figure.number("sigma")) * figure.real("abs_z")
    n = figure.order("N", optimal=modulus)
    judge_truncation(figure, "N", n, modulus, larger=figure.defaults("sigma", "abs_z"))
    line = math.pi - cmath.phase(figure.number("sigma"))
    window = figure.across_line("theta", line, half_width([gaussian_decay(n, modulus)]))
    figure.mark_line(line, r"$\arg(\sigma z)=\pi$", window)
