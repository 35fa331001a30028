"""The solution u_(0,0) of the nonlinear ODE (6.1) on a vertical line, by Taylor steps.

Far down the line the optimally truncated series (6.2) is accurate to the working precision. Upwards from there the
homogeneous solutions keep their size, so errors do not grow. The error is estimated, by integrating twice.
"""

import math

from flint import acb, acb_poly, arb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.numerics.balls import LN2, dot, widen
from hyperstokes.numerics.taylor import HalfLine, Jets, Stepper, trusted_radius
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


class _Integration(Stepper):
    """Its points are counted from re_z."""

    order = 2

    def __init__(self, re_z: arb, bits: int) -> None:
        self.re_z, self.bits = re_z, bits
        far = bits * LN2 + 8
        self.start = -float(math.ceil(math.sqrt(max(far**2 - float(re_z) ** 2, (far / 2) ** 2))))
        with ctx.workprec(bits * 3 // 2):
            self.series = acb_poly([0, *base_coefficients(math.ceil(far))])
        with ctx.workprec(bits + GUARD_BITS):
            self.line = HalfLine(self, 1j * self.start, 1j, [self._asymptotic(self.start)])

    def __call__(self, t: float, derivative: bool) -> acb:
        with ctx.workprec(self.bits + GUARD_BITS):
            jet = self._asymptotic(t) if t < self.start else self.line.jets_at(acb(0, t))[0]
        return jet[1] if derivative else jet[0]

    def _asymptotic(self, t: float) -> acb_poly:
        w = 1 / acb(self.re_z, t)
        return acb_poly([self.series(w).mid(), (-w * w * self.series.derivative()(w)).mid()])

    def expanded(self, here: complex, jets: Jets, wanted: float) -> tuple[list[acb_poly], float]:
        count = self.bits // 3 + 8
        series = [acb_poly(_taylor(self.re_z + acb(here), jets[0][0], jets[0][1], count))]
        if (radius := trusted_radius(series, count, self.bits, wanted)) < SHORTEST_STEP:
            raise AccuracyError(f"the ODE's solution has a singularity near t = {here.imag:.4g}; take a larger re_z")
        return series, radius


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
