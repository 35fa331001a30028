"""The keys and their defaults, what `optimal` and `auto` mean, and the warnings."""

from hyperstokes.kit.parameters import Angles, Keys, NonZero, Order, Positive, Resolution, across_all_lines

GROUP = "laws"


class Parameters(Keys):
    """The smoothing law: F3 through its triple line, on each choice of sides."""

    sigma0 = NonZero("1", "First singulant")
    N0 = Order("optimal", "First order, less one; optimal is abs(sigma0 z)")
    sigma1 = NonZero("0.7", "Second singulant")
    N1 = Order("optimal", "Second order, less one; optimal is abs(sigma1 z)")
    sigma2 = NonZero("1.6", "Third singulant")
    N2 = Order("optimal", "Third order, less one; optimal is abs(sigma2 z)")
    abs_z = Positive("60", "Modulus of z")
    theta = Angles({"points": 161}, "arg(sigma0 z) - pi")


def settle(figure: Resolution) -> None:
    across_all_lines(figure, 3)
    figure.seconds = 0.03 * figure.points("theta")
