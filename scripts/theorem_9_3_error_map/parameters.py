"""The keys and their defaults."""

from hyperstokes.kit.parameters import Keys, Real, Resolution

GROUP = "extra"


class Parameters(Keys):
    """Beyond the paper: the error of Theorem 9.3 over z and nu."""

    N0 = Real("44.4", "First order, less one", (4, 1000))
    N1 = Real("37.7", "Second order, less one", (4, 1000))


def settle(figure: Resolution) -> None:
    figure.seconds = 8
