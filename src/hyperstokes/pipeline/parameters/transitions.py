"""How wide and how tall a transition is, from the Gaussians of section 9, and whether a truncation hides it."""

import cmath
import math
import sys
from collections.abc import Callable, Sequence

from hyperstokes.pipeline.parameters.resolution import Remedy, Resolution, magnitude

Decay = Callable[[float], float]  # -log of the size of what is left of a transition, at an offset from its centre
FULL_DECAY = 13.5  # about six digits
LEAST_ORDER = 3  # below it nothing is asymptotic
PEAK_STEPS = 64  # a decay is a smooth function with one hump in a turn
HALF_WIDTHS = [math.pi / n for n in (512, 384, 256, 192, 128, 96, 64, 48, 32, 24, 16, 12, 8, 6, 4, 3, 2, 1.5)]


def judge_truncation(figure: Resolution, key: str, n: complex, optimal: float, larger: Remedy) -> None:
    """Warn if the order n, which the key gives, hides the transition. `larger` is the remedy for a small optimum."""
    remedy = {**(larger if optimal < LEAST_ORDER + 1 else {}), **figure.optimal_truncations()}
    if n.real < LEAST_ORDER:
        figure.warn(
            f"{key} is small", "The smoothing laws are for large N, so the curves will differ from them", remedy
        )
    elif (excess := -gaussian_decay(n, optimal)(0)) > 1:
        reason = f"The remainder is about {magnitude(excess)} times its least size, so expect a hump on the line"
        figure.warn(f"{key} is far from optimal", reason, remedy)


def gaussian_decay(n: complex, modulus: float) -> Decay:
    """Re(N alpha^2 / 2) at arg(sigma z) = pi + offset, where |sigma z| = modulus."""
    if not n:
        return lambda offset: -modulus * math.cos(offset)
    return lambda offset: (
        (n * (1 + complex(math.log(modulus), offset) - cmath.log(n)) - cmath.rect(modulus, offset)).real
    )


def sigma_decay(n0: complex, n1: complex, log_beta: complex) -> float:
    """Re(N1 gamma^2 / 2), from (9.13)."""
    s_star = n1 / n0
    return (
        (n0 + n1) * cmath.log((1 + s_star) / (1 + cmath.exp(log_beta) + sys.float_info.min))
        + n1 * (log_beta - cmath.log(s_star))
    ).real


def half_width(decays: Sequence[Decay], widest: float = math.pi, enough: float = FULL_DECAY) -> float:
    """The least round angle at which every decay, on both sides, has run its course from the centre."""
    options = [width for width in HALF_WIDTHS if width <= widest]
    for width in options:
        if all(min(decay(width), decay(-width)) >= enough + min(decay(0), 0) for decay in decays):
            return width
    return options[-1]


def peak(decay: Decay, low: float, high: float) -> float:
    """The log of the largest size over a range of offsets."""
    return max(-decay(low + (high - low) * k / PEAK_STEPS) for k in range(PEAK_STEPS + 1))
