"""The keys are those of a block under `problems:`."""

from hyperstokes.kit.parameters import ProblemKeys, Resolution, settle_graph

VIEW = "map"
NEEDS = "graph map"


class Parameters(ProblemKeys):
    """The Stokes graph of an equation with a small parameter."""


def settle(figure: Resolution) -> None:
    settle_graph(figure)
