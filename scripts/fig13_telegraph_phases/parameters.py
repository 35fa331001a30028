"""The keys and their defaults, what `optimal` and `auto` mean, and the warnings."""

import math

from hyperstokes.kit.parameters import Angles, Keys, Real, Resolution, examples


class Parameters(Keys):
    """Figure 13. The two arguments that reach pi together there."""

    t = Real("10", "Time", examples.MODEST)
    abs_x = Real("50", "Modulus of x; more than t/2", examples.MODEST)
    theta = Angles("auto", "arg x, between -pi and pi")


def settle(figure: Resolution) -> None:
    examples.telegraph_beta(figure)
    figure.require_half_turn(*figure.across_line("theta", 0.0, math.pi / 3))
