"""The keys and their defaults, what `optimal` and `auto` mean, and the warnings."""

from hyperstokes.kit.parameters import Angles, Keys, Real, Resolution, Terms, examples


class Parameters(Keys):
    """Figure 8. Gamma and 1/Gamma after N terms of Stirling's series."""

    N = Terms("62", "Terms of Stirling's series; optimal is 2 pi abs(z)")
    abs_z = Real("10", "Modulus of z", examples.MODEST)
    theta = Angles("auto", "arg z, between -pi and pi")


def settle(figure: Resolution) -> None:
    examples.settle_stirling(figure, level=0)
    size = figure.values["N"] / 620
    figure.seconds = 0.5 * size**3 + figure.points("theta") * (0.0004 + 0.002 * size**2)
