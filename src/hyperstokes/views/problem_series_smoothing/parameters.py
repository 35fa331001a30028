"""The keys are those of a block under `problems:`."""

import math

from hyperstokes.kit.parameters import (
    ProblemKeys,
    Refusal,
    Resolution,
    checks,
    gaussian_decay,
    half_width,
    settle_coefficients,
)

VIEW = "smoothing"
NEEDS = "coefficients"
LEAST_ORDER = 3


class Parameters(ProblemKeys):
    """The smoothing across the nearest Stokes line of a list of coefficients."""


def settle(figure: Resolution) -> None:
    analysis = settle_coefficients(figure, "abs_z", "theta")
    distance = float(analysis.radius)
    if figure.values["abs_z"] == "auto":
        figure.values["abs_z"] = checks.positive(f"{max(analysis.affordable_order, LEAST_ORDER) / distance:.2g}")
    order = figure.real("abs_z") * distance
    if order > analysis.terms.end:
        reason = f"the least term would be number {order:.0f}, past the last that is given"
        raise Refusal("abs_z", reason, {"abs_z": "auto"})
    size = max(order, LEAST_ORDER)
    widest = min(math.pi / 3, max(0.8 * analysis.room, math.pi / 12))
    low, high = figure.across_line("theta", 0.0, half_width([gaussian_decay(size, size)], widest, enough=7))
    if max(-low, high) > math.pi / 2:
        raise Refusal("theta", "must stay within pi/2 of the Stokes line", {"theta": "auto"})
    if max(-low, high) > analysis.room:
        figure.warn("theta crosses another Stokes line", "The sum jumps there too", {"theta": "auto"})
    figure.seconds = 2 + 0.025 * figure.points("theta")
