"""An equation's Stokes multipliers, each as a Wronskian of two functions in the Borel plane.

With any shift, nu = mu + shift and xi = omega + lambda, x^shift w_k is the integral of exp(-x omega) B_k, where

    B_k = the sum of T_r xi^(r - nu - 1) / Gamma(r - nu).

It satisfies the dual equation, of order d. That equation's adjoint has, at an exponent of multiplicity m, the solution

    V_j = the sum of U_r (-xi)^(r + nu + d - m) / Gamma(r + nu + d - m + 1),

with the U_r and R_m of `formal.Exponent`. Near omega_j, B_k is K_kj B_j / (1 - exp(-2 pi i nu_j)), plus such terms for
the other series with that exponent, plus a regular function. Lagrange's concomitant with V_j is a constant, so it is 0
for all of these but B_j, whose powers of xi alone can cancel those of V_j. The first terms give
[B_j, V_j] = R_m'(mu_j) (1 - exp(-2 pi i nu_j)) / (2 pi i), and so

    K_kj = 2 pi i [B_k, V_j] / R_m'(mu_j).

Two series are thus all that a multiplier needs, whatever d is, and Taylor steps only where they do not meet.
"""

import math
from functools import cache
from statistics import fmean

from flint import acb, acb_poly

from hyperstokes.kinds.linear.equation import Equation
from hyperstokes.numerics.balls import pi_i
from hyperstokes.numerics.operators import borel_series
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.taylor import jets_of
from hyperstokes.resurgence.plane import Plane

DISC = 0.6  # the share of its radius of convergence in which a local series is used: those of near neighbours then meet
RATIOS = (0.5, 0.46)  # a step over the distance to the nearest singularity, in each run
PLACES_IN_GAP = (0.45, 0.55)  # of the shift, in each run


class LocalSolution:
    """The sum of c_r t^(first + r - 1) / Gamma(first + r), about singularity k, from the recurrence of the c_r."""

    def __init__(self, recurrence: list[acb_poly], first: acb, plane: Plane, k: int, order: int) -> None:
        self.power, self.order = first - 1, order
        meetings = (abs(plane.offsets[k][j]) / (plane.clearance[k] + plane.clearance[j]) for j in plane.others(k))
        share = min(DISC, max(meetings))
        self.series = borel_series(recurrence, [acb(1)], first, share * plane.clearance[k], order, -math.log2(share))

    def jet(self, t: acb, angle: float) -> acb_poly:
        """At a point whose argument is near `angle`."""
        of_power = [Point.principal(t).nearest_to(angle).power(self.power)]
        for n in range(1, self.order):
            of_power.append(of_power[-1] * (self.power - n + 1) / (n * t))
        return acb_poly(of_power) * jets_of([self.series], t, self.order)[0]


class Wronskians:
    """One run, at one precision."""

    def __init__(self, equation: Equation, run: int) -> None:
        self.equation, self.plane, self.ratio = equation, equation.plane, RATIOS[run]
        self.shift = _shift(equation, PLACES_IN_GAP[run])
        self.operator = equation.operator(self.shift)
        self.order = self.operator.degree  # of the dual
        self._dual = cache(lambda k: self.operator.behind(equation.exponents[k]).dual())  # in the xi of B_k
        self._transform, self._adjoint = cache(self._transform_at), cache(self._adjoint_at)

    def between(self, k: int, j: int) -> acb:
        equation, plane, dual = self.equation, self.plane, self._dual(k)
        route, direction = plane.fewest_steps(k, j, DISC, self.ratio), plane.singulant(k, j).arg - math.pi
        back = acb(plane.offsets[k][j] - route[-1])
        end = -back - plane.differences[k][j]
        (transform,) = dual.carried(route, [self._transform(k).jet(acb(route[0]), direction)], end)
        backwards = self._adjoint(j).jet(back, direction)
        slope = equation.owners[j].images[0].derivative()(equation.powers[j])
        return 2 * pi_i() * dual.concomitant(end, transform, backwards(acb_poly([0, -1]))) / slope

    def _transform_at(self, k: int) -> LocalSolution:
        """B_k, in xi."""
        exponent, power = self.equation.owners[k], self.equation.powers[k]
        return LocalSolution(exponent.recurrence(power), -power - self.shift, self.plane, k, self.order)

    def _adjoint_at(self, j: int) -> LocalSolution:
        """V_j, in -xi."""
        exponent, power = self.equation.owners[j], self.equation.powers[j]
        first = power + self.shift + self.order - exponent.multiplicity + 1
        return LocalSolution(exponent.adjoint_recurrence(power), first, self.plane, j, self.order)


def _shift(equation: Equation, place: float) -> acb:
    """It keeps every nu off the whole numbers, in the widest gap between them, and makes their mean small."""
    powers = [float(power.real) for power in equation.powers]
    parts = sorted(-power % 1 for power in powers)
    low, high = max(zip(parts, [*parts[1:], parts[0] + 1], strict=True), key=lambda gap: gap[1] - gap[0])
    return acb(low + (high - low) * place) - round(fmean(powers) + len(equation.euler) / 2)
