"""The keys are those of a block under `problems:`."""

from hyperstokes.kit.parameters import ProblemKeys, Resolution, settle_path

VIEW = "whole"
NEEDS = "path"


class Parameters(ProblemKeys):
    """The integral and its contributions as arg z varies."""


def settle(figure: Resolution) -> None:
    problem = settle_path(figure)
    figure.seconds = 2 + 8 * problem.family.presentation.seconds_per_sum
