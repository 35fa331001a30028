"""The key and its default."""

from hyperstokes.kit.parameters import Keys, Resolution, Whole

GROUP = "laws"


class Parameters(Keys):
    """The smoothing law: its value at the centre of level 3, over all ratios N0 : N1 : N2."""

    steps = Whole("22", "Along each edge of the triangle", (2, 100))


def settle(figure: Resolution) -> None:
    figure.seconds = 0.025 * figure.values["steps"] ** 2
