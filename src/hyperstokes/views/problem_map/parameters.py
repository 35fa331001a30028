"""The keys are those of a block under `problems:`."""

from hyperstokes.kit.parameters import (
    ProblemKeys,
    Refusal,
    Resolution,
    canonical_key,
    settle_problem,
)

VIEW = "map"
NEEDS = "map"


class Parameters(ProblemKeys):
    """The Stokes geometry in a parameter's complex plane."""


def settle(figure: Resolution) -> None:
    problem, given = settle_problem(figure, "map", "arg_z", "centre", "radius", "cells"), figure.values["parameters"]
    if canonical_key(figure.values["map"]) not in given:
        remedy = {"map": next(iter(given))} if given else None
        raise Refusal("map", "must name one of the `parameters`", remedy, advise=bool(given))
    figure.values["map"] = canonical_key(figure.values["map"])
    presentation = problem.family.presentation
    lines = 0.02 * presentation.mapped**4 + 4 * presentation.seconds_per_sum
    figure.seconds = (0.0006 * figure.values["cells"] ** 2 + lines) * (2.5 if "path" in figure.values else 1)
