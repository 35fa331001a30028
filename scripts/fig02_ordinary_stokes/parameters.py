"""The keys and their defaults, what `optimal` and `auto` mean, and the warnings."""

from hyperstokes.kit.parameters import Angles, Keys, NonZero, Order, Positive, Resolution, exponentials


class Parameters(Keys):
    """Figure 2. F1 as z = abs_z exp(i theta) crosses arg(sigma0 z) = pi."""

    sigma0 = NonZero("i*sqrt(2)", "First singulant")
    N0 = Order("30.3", "First order, less one; optimal is abs(sigma0 z)")
    abs_z = Positive("20", "Modulus of z")
    theta = Angles("auto", "arg z")


def settle(figure: Resolution) -> None:
    exponentials.across_one_line(figure, exponentials.exponential(figure, 0))
    figure.seconds = 0.0006 * figure.points("theta")
