"""The cubics c_j of the smoothing law's first correction, which weights the walk by 1 + sum c_j(Y_j).

docs/smoothing-law.md derives them, and `random_walk.py` their part in the bound on the computed value.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, arb

from hyperstokes.numerics.balls import IMAG


class StepCorrection(NamedTuple):
    """c(Y) = i ((Y^3 - (N theta)^3) / (6 N^2) + (delta - 1/2) Y / N - delta theta)."""

    n: arb
    theta: acb
    delta: float

    def mean(self, drift: acb) -> acb:
        """The mean of c(Y) for a normal Y of mean N drift and variance N."""
        square = drift * (drift + self.theta) + self.theta * self.theta
        return IMAG * (drift - self.theta) * (self.n * square / 6 + self.delta)

    def size(self, drift: arb) -> arb:
        """A K with |c(N drift + y sqrt N)| <= K exp|y|: the sum of the moduli of the derivatives at y = 0."""
        root, linear = self.n.sqrt(), self.delta - 0.5
        square = drift * drift
        value = self.n * (square * drift - self.theta * self.theta * self.theta) / 6 + linear * drift
        derivatives = value - self.delta * self.theta, root * square / 2 + linear / root, drift, 1 / root
        return sum((derivative.abs_upper() for derivative in derivatives), arb(0))


def step_corrections(ns: Sequence[arb], thetas: Sequence[acb]) -> list[StepCorrection]:
    """delta is 1/2 for the innermost step, and 0 for the others."""
    deltas = [0.0] * (len(ns) - 1) + [0.5]
    return list(map(StepCorrection, ns, thetas, deltas))


def level_1_correction(n: arb, theta: acb) -> acb:
    """The mean of c(Y) over Y > 0, which at level 1 is elementary."""
    square = n * theta * theta
    return IMAG * (2 + square) / 6 * (-square / 2).exp() / (2 * arb.pi() * n).sqrt()
