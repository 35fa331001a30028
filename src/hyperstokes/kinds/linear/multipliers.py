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
from hyperstokes.kinds.linear.routes import REACH, shortest_route, walk
from hyperstokes.numerics.balls import pi_i
from hyperstokes.numerics.operators import RecurrentSequence, borel_series, derivatives_at
from hyperstokes.numerics.surface import Point

RATIOS = (0.5, 0.46)  # a step over the distance to the nearest singularity, in each run
PLACES_IN_GAP = (0.45, 0.55)  # of the shift, in each run


class LocalSolution:
    """The sum of c_r t^(first + r - 1) / Gamma(first + r), for |t| up to the radius, from the recurrence of the c_r."""

    def __init__(self, recurrence: list[acb_poly], first: acb, radius: float) -> None:
        sequence = RecurrentSequence(recurrence, [acb(1)])
        self.power, self.radius = first - 1, acb(radius)
        self.polynomial = borel_series(sequence.terms, self.radius, first, REACH, sequence.depth)

    def derivatives(self, t: acb, angle: float, count: int) -> list[acb]:
        """At a point whose argument is near `angle`."""
        of_series = derivatives_at(self.polynomial, t / self.radius, self.radius, count)
        of_power = [Point.principal(t).nearest_to(angle).power(self.power)]
        for n in range(count - 1):
            of_power.append(of_power[-1] * (self.power - n) / t)
        return [
            sum((math.comb(n, m) * of_power[m] * of_series[n - m] for m in range(n + 1)), acb(0)).mid()
            for n in range(count)
        ]


class Wronskians:
    """One run, at one precision."""

    def __init__(self, equation: Equation, run: int) -> None:
        self.equation, self.plane, self.ratio = equation, equation.plane, RATIOS[run]
        self.shift = _shift(equation, PLACES_IN_GAP[run])
        self.dual = equation.operator(self.shift).dual()
        self._transform, self._adjoint = cache(self._transform_at), cache(self._adjoint_at)

    def between(self, k: int, j: int) -> acb:
        equation, order = self.equation, self.dual.order
        route, origin = shortest_route(self.plane, k, j, self.ratio), -equation.exponents[k]
        direction, end = self.plane.singulant(k, j).arg - math.pi, origin + route[-1]
        transform = self._transform(k).derivatives(acb(route[0]), direction, order)
        transform = walk(self.dual, origin, route, transform, self.plane.offsets[k], self.ratio, math.inf)
        backwards = self._adjoint(j).derivatives(-end - equation.exponents[j], direction, order)
        adjoint = [(-1) ** n * value for n, value in enumerate(backwards)]
        slope = equation.owners[j].images[0].derivative()(equation.powers[j])
        return 2 * pi_i() * self.dual.concomitant(end, transform, adjoint) / slope

    def _transform_at(self, k: int) -> LocalSolution:
        """B_k, in xi."""
        exponent, power = self.equation.owners[k], self.equation.powers[k]
        return LocalSolution(exponent.recurrence(power), -power - self.shift, REACH * self.plane.clearance[k])

    def _adjoint_at(self, j: int) -> LocalSolution:
        """V_j, in -xi."""
        exponent, power = self.equation.owners[j], self.equation.powers[j]
        first = power + self.shift + self.dual.order - exponent.multiplicity + 1
        return LocalSolution(exponent.adjoint_recurrence(power), first, REACH * self.plane.clearance[j])


def _shift(equation: Equation, place: float) -> acb:
    """It keeps every nu off the whole numbers, in the widest gap between them, and makes their mean small."""
    powers = [float(power.real) for power in equation.powers]
    parts = sorted(-power % 1 for power in powers)
    low, high = max(zip(parts, [*parts[1:], parts[0] + 1], strict=True), key=lambda gap: gap[1] - gap[0])
    return acb(low + (high - low) * place) - round(fmean(powers) + len(equation.euler) / 2)
