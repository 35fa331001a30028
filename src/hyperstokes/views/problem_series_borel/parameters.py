"""The keys are those of a block under `problems:`."""

from hyperstokes.kit.parameters import ProblemKeys, Resolution, settle_coefficients

VIEW = "borel"
NEEDS = "coefficients"


class Parameters(ProblemKeys):
    """The Borel plane of a list of coefficients, with the errors."""


def settle(figure: Resolution) -> None:
    settle_coefficients(figure)
    figure.seconds = 2
