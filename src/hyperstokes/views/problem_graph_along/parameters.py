"""The keys are those of a block under `problems:`."""

from hyperstokes.kit.parameters import ProblemKeys, Resolution, settle_route

VIEW = "along"
NEEDS = "graph along"


class Parameters(ProblemKeys):
    """The smoothing along a path of the variable, for an equation with a small parameter."""


def settle(figure: Resolution) -> None:
    settle_route(figure)
