"""The keys are those of a block under `problems:`."""

from hyperstokes.kit.parameters import ProblemKeys, Resolution, settle_path

VIEW = "paths"
NEEDS = "path"


class Parameters(ProblemKeys):
    """The t-plane: the path, the valleys, and the steepest descent paths that contribute."""


def settle(figure: Resolution) -> None:
    settle_path(figure)
    figure.seconds = 0.5
