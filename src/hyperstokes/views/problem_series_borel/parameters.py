"""The keys are those of a block under `problems:`."""

from hyperstokes.kit.parameters import ProblemKeys, Resolution, settle_terms

VIEW = "borel"
NEEDS = "terms"


class Parameters(ProblemKeys):
    """The Borel plane of one series, with the errors."""


def settle(figure: Resolution) -> None:
    settle_terms(figure)
