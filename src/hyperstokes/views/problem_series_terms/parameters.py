"""The keys are those of a block under `problems:`."""

from hyperstokes.kit.parameters import ProblemKeys, Resolution, settle_terms

VIEW = "terms"
NEEDS = "terms"


class Parameters(ProblemKeys):
    """The late terms of one series, over their fitted law."""


def settle(figure: Resolution) -> None:
    settle_terms(figure)
