"""The keys are those of a block under `problems:`."""

import math

from hyperstokes.kit.parameters import ProblemKeys, Refusal, Resolution, gaussian_decay, half_width, settle_problem

VIEW = "smoothing"


class Parameters(ProblemKeys):
    """The smoothing across a Stokes line."""


def settle(figure: Resolution) -> None:
    problem = settle_problem(figure, "series", "target", "abs_z", "theta")
    size = min(max(figure.real("abs_z") * min(problem.family.plane.clearance), 3), 1000)
    low, high = figure.across_line("theta", 0.0, half_width([gaussian_decay(size, size)], math.pi / 3, enough=7))
    if max(-low, high) > math.pi / 2:
        raise Refusal("theta", "must stay within pi/2 of the Stokes line", {"theta": "auto"})
    figure.seconds = problem.family.presentation.seconds_per_sum * figure.points("theta")
