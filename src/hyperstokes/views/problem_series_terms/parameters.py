"""The keys are those of a block under `problems:`."""

from hyperstokes.kit.parameters import ProblemKeys, Resolution, settle_coefficients

VIEW = "terms"
NEEDS = "coefficients"


class Parameters(ProblemKeys):
    """The late terms of a list of coefficients, over their fitted law."""


def settle(figure: Resolution) -> None:
    settle_coefficients(figure)
    figure.seconds = 2
