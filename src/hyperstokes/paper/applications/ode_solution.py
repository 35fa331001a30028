"""The solution u_(0,0) of the nonlinear ODE (6.1) on a vertical line, by Taylor steps.

Far down the line the optimally truncated series (6.2) is accurate to the working precision. Upwards from there the
homogeneous solutions keep their size, so errors do not grow. The error is estimated, by integrating twice.
"""

import math
from bisect import bisect_right

from flint import acb, acb_poly, arb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.numerics.balls import LN2, dot, log_size, widen
from hyperstokes.paper.applications.ode_expansion import base_coefficients

SHORTEST_STEP = 1e-3  # a shorter one means that a singularity is near
FINER_BITS = 24  # of the second integration over the first
GUARD_BITS = 32


class Solution:
    def __init__(self, re_z: arb) -> None:
        self._rough, self._fine = _Integration(re_z, ctx.prec), _Integration(re_z, ctx.prec + FINER_BITS)

    def __call__(self, t: float, derivative: bool = False) -> acb:
        """u, or u', at z = re_z + i t."""
        rough, fine = self._rough(t, derivative), self._fine(t, derivative)
        return widen(fine, abs(fine - rough))


class _Integration:
    """Polynomial patches along the line, added as they are needed."""

    def __init__(self, re_z: arb, bits: int) -> None:
        self.re_z, self.bits = re_z, bits
        reach = bits * LN2 + 8
        self.starts = [-float(math.ceil(math.sqrt(max(reach**2 - float(re_z) ** 2, (reach / 2) ** 2))))]
        self.patches: list[acb_poly] = []
        with ctx.workprec(bits * 3 // 2):
            self.series = acb_poly([0, *base_coefficients(math.ceil(reach))])

    def __call__(self, t: float, derivative: bool) -> acb:
        with ctx.workprec(self.bits + GUARD_BITS):
            while t >= self.starts[-1]:
                self._extend()
            return self._value(bisect_right(self.starts, t) - 1, t, derivative)

    def _value(self, patch: int, t: float, derivative: bool) -> acb:
        if patch < 0:
            w = 1 / acb(self.re_z, t)
            return (-w * w * self.series.derivative()(w) if derivative else self.series(w)).mid()
        polynomial = self.patches[patch].derivative() if derivative else self.patches[patch]
        return polynomial(acb(0, arb(t) - self.starts[patch])).mid()

    def _extend(self) -> None:
        t, last = self.starts[-1], len(self.patches) - 1
        u = _taylor(acb(self.re_z, t), self._value(last, t, False), self._value(last, t, True), self.bits // 3 + 8)
        step = min(math.exp((-(self.bits + 8) * LN2 - log_size(u[k])) / k) for k in range(len(u) - 3, len(u)))
        if step < SHORTEST_STEP:
            raise AccuracyError(f"the ODE's solution has a singularity near t = {t:.4g}; take a larger re_z")
        self.patches.append(acb_poly(u))
        self.starts.append(t + step)


def _taylor(z: acb, value: acb, slope: acb, terms: int) -> list[acb]:
    """The Taylor coefficients about z of the solution with this value and slope."""
    root = arb(2).sqrt()
    u, square, forcing = [value, slope], value * value, 1 / z
    for n in range(terms - 2):
        half = dot(u[: n // 2 + 1], reversed(u))
        square_next = 2 * half + (u[(n + 1) // 2] ** 2 if n % 2 else 0)
        first_order = (n + 1) * ((1 + 3 * root / 4) * square_next - (1 + root) * u[n + 1])
        u.append(((first_order + root * (7 * square / 4 - u[n]) - forcing) / ((n + 1) * (n + 2))).mid())
        square, forcing = square_next, -forcing / z
    return u
