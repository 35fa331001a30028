"""The keys are those of a block under `problems:`."""

from hyperstokes.kit.parameters import ProblemKeys, Resolution, settle_problem

VIEW = "terms"


class Parameters(ProblemKeys):
    """The terms of the expansion and its true error, level by level."""


def settle(figure: Resolution) -> None:
    problem = settle_problem(figure, "series", "abs_z", "arg_z", "levels")
    figure.seconds = 0.5 + 0.05 * max(1, len(problem.shown) - 1) ** figure.values["levels"]
