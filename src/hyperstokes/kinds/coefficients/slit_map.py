"""The conformal map from the unit disc onto the Borel plane, cut radially outwards from each singularity.

    t(w) = C w times the product over k of (1 - w / omega_k)^(-alpha_k),

where alpha_k pi is the angle between cuts k and k + 1, and omega_k is the point of the circle that goes to infinity
between them. Any C and omega_k give a valid change of variable; the right ones only make the sum converge fastest.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

import numpy as np
from flint import acb, acb_poly, arb

NEWTON_STEPS = 40


class SlitMap:
    """With no cuts it is t = radius w. Raises ArithmeticError if the cuts are too crowded to find the map."""

    def __init__(self, tips: Sequence[acb], radius: arb) -> None:
        self.corners: list[tuple[acb, arb]] = []  # 1 / omega_k and alpha_k
        self.factor = acb(radius)
        if not tips:
            return
        nearest = min(tips, key=lambda tip: abs(tip).mid())
        ratios = sorted((complex(tip / nearest) for tip in tips if tip is not nearest), key=_angle)
        turns = [0.0, *map(_angle, ratios), 2 * math.pi]
        alphas = np.diff(turns) / math.pi
        corners, tip = _corners(alphas, np.log(np.abs([1, *ratios])))
        # The nearest tip goes to w = 1, and exactly so for one cut and for two opposite ones.
        angles = [round((corner - tip) / math.pi, 14) for corner in corners]
        self.corners = [(acb(-a).exp_pi_i().mid(), arb(alpha)) for a, alpha in zip(angles, alphas, strict=True)]
        self.factor = acb(1)
        self.factor = (nearest / self(acb(1))[0]).mid()

    def __call__(self, w: acb) -> tuple[acb, acb]:
        """t and dt/dw."""
        ratio, log_slope = self.factor, acb(1)
        for inverse, alpha in self.corners:
            rest = 1 - w * inverse
            ratio *= rest**-alpha
            log_slope += alpha * (1 - rest) / rest
        return ratio * w, ratio * log_slope

    def followed(self, points: Sequence[acb]) -> list[acb]:
        """The w of each t, for points that lead outwards from near 0 in small steps."""
        found, w, t = [], acb(0), acb(0)
        for point in points:
            for goal in ((3 * t + point) / 4, (t + point) / 2, (t + 3 * point) / 4, point, point):
                value, slope = self(w)
                step = (goal - value) / slope
                while abs(w + step) >= 1 and self.corners:
                    step /= 2
                w = (w + step).mid()
            found.append(w)
            t = point
        return found

    def composed(self, coefficients: Sequence[acb]) -> acb_poly:
        """The Taylor series in w of the function with these coefficients in t."""
        count = len(coefficients)
        if not self.corners:
            return acb_poly([c * self.factor**n for n, c in enumerate(coefficients)])
        inner = acb_poly([self.factor])
        for inverse, alpha in self.corners:
            binomial = [acb(1)]
            for n in range(1, count):
                binomial.append(binomial[-1] * inverse * (alpha + n - 1) / n)
            inner = (inner * acb_poly(binomial)).truncate(count)
        total = acb_poly()
        for kept, coefficient in enumerate(reversed(coefficients)):  # Horner's rule
            total = (total * inner.truncate(kept)).truncate(kept).left_shift(1) + coefficient
        return total


def _angle(point: complex) -> float:
    return cmath.phase(point) % (2 * math.pi)


def _corners(alphas: np.ndarray, log_lengths: np.ndarray) -> tuple[list[float], float]:
    """The arguments of the omega_k, and of the first tip's w: on each arc, abs(t) must fall to that cut's start."""
    corners = math.pi * (np.cumsum(alphas) - alphas / 2)
    for _ in range(NEWTON_STEPS):
        before = np.append(corners[-1] - 2 * math.pi, corners[:-1])
        low, high = before, corners
        for _ in range(52):  # log abs(t) is convex on an arc
            tips = (low + high) / 2
            pulls = alphas / np.tan((tips[:, None] - corners) / 2) / 2
            is_falling = pulls.sum(axis=1) > 0
            low, high = np.where(is_falling, tips, low), np.where(is_falling, high, tips)
        misses = -np.log(abs(2 * np.sin((tips[:, None] - corners) / 2))) @ alphas - log_lengths
        if np.ptp(misses) < 1e-13:
            return list(corners), float(tips[0])
        # The unknowns are log C and every corner but the first, which fixes the rotation.
        step = np.linalg.solve(np.column_stack([np.ones(len(alphas)), pulls[:, 1:]]), -misses)
        step[0] = 0
        shrinking = (np.roll(step, 1) - step) / (corners - before)
        corners = corners + step / max(1, 2 * shrinking.max())
    raise ArithmeticError("the cuts are too crowded")
