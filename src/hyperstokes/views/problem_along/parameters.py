"""The keys are those of a block under `problems:`."""

from hyperstokes.kit.parameters import ProblemKeys, Resolution, settle_along

VIEW = "along"
NEEDS = "along"


class Parameters(ProblemKeys):
    """The smoothing along a path of one parameter."""


def settle(figure: Resolution) -> None:
    settle_along(figure)
