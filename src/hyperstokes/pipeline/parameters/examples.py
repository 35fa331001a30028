"""Settling what the figures of one example share: Stirling's series (section 5), and the telegraph equation (7, 8)."""

import math
from fractions import Fraction

from hyperstokes.pipeline.parameters.checks import Range
from hyperstokes.pipeline.parameters.resolution import CURVE_POINTS, LARGEST_LOG, Refusal, Remedy, Resolution
from hyperstokes.pipeline.parameters.transitions import gaussian_decay, half_width, judge_truncation

MODEST = (0.01, 2000)  # the limits on z, x and t in the examples
POINTS_AT_POLE = 20  # beside the usual ones; of a given number of points, at most one in 20 goes there
UPTURN, CLOSEST = 0.8, 0.08  # abs(z) (pi - theta) where the poles of Gamma start to show, and at the last point
WIDEST_UPTURN, FARTHEST_END = 0.5, 0.05  # the same two as pi - theta, for a small abs(z)
POLE_ROOM = 30  # the log of how much the poles may add to the values
CAUSTIC_WIDTH = 1e-6
LARGEST_TIME = 400.0  # so that x = 5t is within MODEST


def settle_stirling(figure: Resolution, level: int) -> None:
    """The keys N, abs_z and theta, for the remainder after `level` re-expansions."""
    abs_z = figure.real("abs_z")
    modulus = 2 * (level + 1) * math.pi * abs_z
    n = figure.terms("N", modulus)
    figure.singulants = {f"{2 * k}πi": 2j * math.pi * k for k in range(-level - 1, level + 2) if k}
    judge_truncation(figure, "N", n, modulus, {"abs_z": figure.keys["abs_z"].default})
    decay, sweep = gaussian_decay(n, modulus), figure.values["theta"]
    figure.require_double("N abs_z", -decay(0))
    if isinstance(sweep, Range) and sweep.start is None and modulus < LARGEST_LOG - POLE_ROOM:
        figure.values["theta"], figure.stokes_line = _half_turn(sweep.points, abs_z), math.pi / 2
        window = 0.0, math.pi
    else:
        window = figure.across_line("theta", math.pi / 2, half_width([decay], math.pi / 3))
        figure.require_half_turn(*window)
    figure.mark_line(math.pi / 2, r"$\arg\,z=\pi/2$", window)
    figure.mark_line(-math.pi / 2, r"$\arg\,z={-}\pi/2$", window)


def _half_turn(points: int | None, abs_z: float) -> list[float]:
    """From 0 to just short of pi, closer together where the poles of Gamma turn the curve up."""
    count = points or CURVE_POINTS + POINTS_AT_POLE
    steps = count - (min(POINTS_AT_POLE, points // POINTS_AT_POLE) if points else POINTS_AT_POLE)
    near, last = min(UPTURN / abs_z, WIDEST_UPTURN), min(CLOSEST / abs_z, FARTHEST_END)
    middle = round((steps - 1) * math.pi / 2 / (math.pi - near)) or 1
    values = [math.pi / 2 * (k / middle) for k in range(steps)]
    extra, near = count - steps, math.pi - values[-1]
    values += [math.pi - near * (last / near) ** (k / extra) for k in range(1, extra + 1)] if near > last else []
    return [value for value in values if value < math.pi - last / 2]


def telegraph_beta(figure: Resolution) -> float:
    """abs(beta), from the keys abs_x and t."""
    square = 2 * Fraction(figure.values["abs_x"].real) / Fraction(figure.values["t"].real)
    refuse_small_beta("abs_x t", square, moderate_beta(figure), ", and beta^2 = 2x/t")
    figure.singulants = telegraph_singulants(math.sqrt(square))
    return math.sqrt(square)


def telegraph_singulants(beta: float) -> dict[str, complex]:
    return {"sigma0": -4, "sigma1 at θ = 0": -((beta - 1) ** 2) / beta}


def moderate_beta(figure: Resolution) -> Remedy:
    """The remedy that gives beta^2 = 10 at about the same z."""
    t = min(LARGEST_TIME, max(MODEST[0], math.sqrt(figure.real("abs_x") * figure.real("t") / 5)))
    return {"t": f"{t:.3g}", "abs_x": f"{5 * t:.4g}", **figure.optimal_truncations()}


def refuse_small_beta(keys: str, size: Fraction, remedy: Remedy, remark: str = "") -> None:
    if abs(size - 1) < CAUSTIC_WIDTH:
        message = "abs(beta) = 1 is the caustic, where the pole meets a saddle and the expansions fail"
        raise Refusal(keys, message + remark, remedy)
    if size < 1:
        message = "for abs(beta) < 1 the pole is on the other side of the saddle and (7.3) changes form"
        raise Refusal(keys, message + remark, remedy)


def judge_hidden_pole(figure: Resolution, beta: float, terms: int, keys: str, effect: str, remedy: Remedy) -> None:
    """The subdominant saddle sees the pole at distance (beta - 1)^2 / beta, and the other saddle at distance 4."""
    log_ratio = terms * math.log((beta - 1) ** 2 / (4 * beta))
    scope = "the paper's expansion is for abs(beta) well below 3 + 2 sqrt 2 = 5.83"
    if log_ratio > LARGEST_LOG:
        raise Refusal(keys, f"what the expansion leaves out would be past the range of a double; {scope}", remedy)
    if log_ratio > -1:
        reason = (
            "The late terms of the subdominant saddle come from the other saddle as much as from the pole, "
            f"so {effect}; {scope}"
        )
        figure.warn(f"abs(beta) = {beta:.3g} is too large for the expansion", reason, remedy)
