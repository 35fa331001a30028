"""The exact form of docs/smoothing-law.md: a hyperterminant as a walk with gamma-function steps and logistic edges.

It shares nothing with `special`. The steps come from mpmath, and the trapezoid rule's sums are convolutions in doubles.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from mpmath import mp
from numpy.typing import NDArray

from hyperstokes.errors import RefusalError
from hyperstokes.second_opinion.definitions import Mp

SPACING = 0.08  # the edges have poles at +-i/2, so the rule's error is about exp(-pi / SPACING) = 1e-17
LEAST_N = 1  # a step's poles are N from the axis, and must not come before those
NEGLIGIBLE = 1e-18  # of a step's largest value
DIGITS = 22  # a double's, and those that the logarithm of the gamma function loses


def gamma_step(n: Mp, theta: Mp, delta: float, y: Mp) -> Mp:
    """p_j(Y)."""
    log_x, w = mp.log(n) + 1j * theta, n + delta + 1j * y
    return mp.exp(mp.exp(log_x) - w * log_x + mp.loggamma(w)) / (2 * mp.pi)


def normal_step(n: Mp, theta: Mp, y: Mp) -> Mp:
    """g_j(Y)."""
    return mp.exp(-((y - n * theta) ** 2) / (2 * n)) / mp.sqrt(2 * mp.pi * n)


class _Samples(NamedTuple):
    first: int  # the values are at first SPACING, (first + 1) SPACING, ...
    values: NDArray[Any]

    @property
    def places(self) -> NDArray[Any]:
        return SPACING * (self.first + np.arange(len(self.values)))


class ExactWalk:
    """The steps for these N_j and theta_j, which all choices of sides share."""

    def __init__(self, ns: Sequence[Mp], thetas: Sequence[Mp]) -> None:
        self.ns, self.thetas = list(map(mp.mpf, ns)), list(map(mp.mpc, thetas))
        if min(self.ns) < LEAST_N or max(abs(theta.real) for theta in self.thetas) >= mp.pi / 2:
            raise RefusalError(f"the exact form is summed only for N_j >= {LEAST_N} and abs(Re theta_j) < pi/2")
        deltas = [0.0] * (len(ns) - 1) + [0.5]
        with mp.workdps(DIGITS):
            self.steps = list(map(_sampled, self.ns, self.thetas, deltas))

    def multiplier(self, sides: Sequence[int]) -> complex:
        """F^(n) over (2 pi i)^n exp(z sum sigma_j) z^(sum N_j). The rounding is absolute: 1e-16 prod ||p_j||."""
        signs, walk = [1, *(-side for side in sides)], _Samples(0, np.ones(1))
        for sign, step in zip(reversed(signs), reversed(self.steps), strict=True):
            moved = _Samples(walk.first + step.first, SPACING * np.convolve(walk.values, step.values))
            walk = _Samples(moved.first, moved.values * (1 + np.tanh(np.pi * sign * moved.places)) / 2)
        return math.prod(signs) * complex(walk.values.sum())

    def bound(self) -> float:
        """The bound of step 3 on the law's error, with the norms e_j by the trapezoid rule."""
        norms, distances = [], []
        for n, theta, step in zip(map(float, self.ns), map(complex, self.thetas), self.steps, strict=True):
            normal = np.exp(-((step.places - n * theta) ** 2) / (2 * n)) / math.sqrt(2 * math.pi * n)
            norms.append(math.exp(n * theta.imag**2 / 2))
            unsampled = max(0.0, norms[-1] - SPACING * abs(normal).sum())
            distances.append(SPACING * abs(step.values - normal).sum() + unsampled)
        variances = np.cumsum([float(n) for n in reversed(self.ns)])
        edges = math.log(2) / math.pi * np.sum((2 * np.pi * variances) ** -0.5)
        return float(np.prod(np.add(norms, distances)) - np.prod(norms) + np.prod(norms) * edges)


def _sampled(n: Mp, theta: Mp, delta: float) -> _Samples:
    """Outwards from 0 on each side, until the step is negligible."""
    values, peak = {}, 0.0
    for index, direction in ((0, 1), (-1, -1)):
        while True:
            value = values[index] = complex(gamma_step(n, theta, delta, index * mp.mpf(SPACING)))
            peak = max(peak, abs(value))
            if abs(value) <= NEGLIGIBLE * peak:
                break
            index += direction
    return _Samples(min(values), np.array([values[index] for index in sorted(values)]))
