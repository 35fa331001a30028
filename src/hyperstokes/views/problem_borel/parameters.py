"""The keys are those of a block under `problems:`."""

from hyperstokes.kit.parameters import ProblemKeys, Resolution, settle_problem

VIEW = "borel"


class Parameters(ProblemKeys):
    """The Borel plane, with the Stokes multipliers."""


def settle(figure: Resolution) -> None:
    figure.seconds = 0.5 + 0.002 * len(settle_problem(figure).shown) ** 4
