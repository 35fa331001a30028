"""An integral's Stokes multipliers and Borel sums, by tracing the two roots of f(t) = f(t_k) + s as s moves."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from flint import acb, acb_poly, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.kinds.integral.saddles import Integral
from hyperstokes.numerics.balls import LN2
from hyperstokes.numerics.legendre import gauss_legendre
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.work import spend
from hyperstokes.resurgence.definition import Method
from hyperstokes.resurgence.plane import Ray, steps, waypoints

# A root is univalent in s as far as the nearest critical value. By Koebe's theorem, a step of this share of that
# distance lands its prediction some twenty times nearer to that root than to any other.
RATIOS = (1 / 8, 1 / 9)
NEAR_SADDLE = 1 / 400
TRACING_BITS = 160
LONGEST_DECAY = 10  # of exp(-z s) over one chord of the quadrature


class Thimbles(Method):
    def __init__(self, integral: Integral, run: int) -> None:
        self.integral, self.plane, self.ratio = integral, integral.plane, RATIOS[run]
        self._rules: dict[tuple[int, Ray, float], list[tuple[acb, acb]]] = {}
        # About each saddle, so that nothing cancels near it: f(t_k + x) - f(t_k).
        with ctx.workprec(integral.precision):
            self.rises = [acb_poly([0, 0, *integral.f(acb_poly([t, 1])).coeffs()[2:]]) for t in integral.saddles]

    def multiplier(self, k: int, j: int) -> acb:
        """j is adjacent if one half of k's path runs into it, and that half's way in gives the sign."""
        integral, direction, crossings = self.integral, self.plane.singulant(k, j).arg - math.pi, 0
        route = self.plane.route(k, j, NEAR_SADDLE)
        with ctx.workprec(TRACING_BITS):
            near = complex(route[-1] + self.plane.differences[k][j])
            arrivals = {half: self._leave(j, near, direction + math.pi, half) for half in (1, -1)}
            for half in (1, -1):
                *_, (_, end) = self._trace(k, route, direction, half, None, math.inf)
                end += integral.saddles[k] - integral.saddles[j]
                crossings += sum(half * way for way, x in arrivals.items() if abs((end - x).mid()) < abs(x) / 100)
        return crossings * integral.amplitudes[j] / integral.amplitudes[k] if crossings else acb(0)

    def borel_sum(self, k: int, z: Point, ray: Ray) -> acb:
        size = 1.5 ** math.ceil(math.log(float(abs(z.value)), 1.5))
        if (k, ray, size) not in self._rules:
            self._rules[k, ray, size] = self._rule(k, ray, size)
        rule, minus_z = self._rules[k, ray, size], -z.value
        spend(2 * len(rule), "the quadrature along the path")
        value = sum([weight * (minus_z * height).exp() for height, weight in rule], acb(0))
        return value / (self.integral.amplitudes[k] * z.power(self.integral.powers[k]))

    def _rule(self, k: int, ray: Ray, size: float) -> list[tuple[acb, acb]]:
        """Gauss-Legendre nodes on chords of the path. The integrand is entire, so the chords need only stay near it."""
        heading, saddle, g = cmath.rect(1, ray.angle), self.integral.saddles[k], self.integral.g
        start = min(NEAR_SADDLE * self.plane.clearance[k], 1 / size)
        route = waypoints(heading, start, math.inf, self.plane.obstacles(k, ray.left))
        end = 1.6 * (ctx.prec * LN2 + 4 * g.degree()) / size  # |z| and its angle may take a third off the decay
        nodes, rule = gauss_legendre(ctx.prec // 6 + 12 + g.degree() // 2), []
        for half in (1, -1):
            corners, last = [acb(0)], 0j
            with ctx.workprec(TRACING_BITS):
                for s, x in self._trace(k, route, ray.angle, half, heading, LONGEST_DECAY / size):
                    # Short at first, where the path may bend, and long where the integrand has fallen.
                    if abs(s - last) > max(2 / size, min(abs(last), LONGEST_DECAY / size), abs(last) / 3):
                        corners.append(x)
                        if (last := s) and (s / heading).real > end:
                            break
            spend(8 * len(corners) * len(nodes), "the quadrature along the path")
            for a, b in pairwise(corners):
                places = [(a + b + (b - a) * u) / 2 for u, _ in nodes]
                weights = (
                    half * (b - a) / 2 * weight * g(saddle + x) for x, (_, weight) in zip(places, nodes, strict=True)
                )
                rule += [(self.rises[k](x).mid(), weight.mid()) for x, weight in zip(places, weights, strict=True)]
        return rule

    def _leave(self, k: int, s: complex, angle: float, half: int) -> acb:
        """t - t_k for a small s, whose argument is near `angle`."""
        root = cmath.rect(math.sqrt(abs(s)), (angle + cmath.phase(s * cmath.rect(1, -angle))) / 2)
        return self._corrected(k, half * self.integral.widths[k] * root, s)

    def _trace(
        self, k: int, route: Sequence[complex], angle: float, half: int, heading: complex | None, longest: float
    ) -> Iterator[tuple[complex, acb]]:
        slope = self.rises[k].derivative()
        curvature, here, x = slope.derivative(), route[0], self._leave(k, route[0], angle, half)
        for s in steps(route, heading, self.plane.offsets[k], self.ratio, longest):
            spend(30, "tracing a path")
            move = (acb(s) - here) / slope(x)
            x, here = self._corrected(k, x + move - curvature(x) / slope(x) * move * move / 2, s), s
            yield s, x

    def _corrected(self, k: int, x: acb, s: complex) -> acb:
        rise, first = self.rises[k], None
        slope, x = rise.derivative(), x.mid()
        for _ in range(12):
            change = ((rise(x) - s) / slope(x)).mid()
            x, first = (x - change).mid(), first or abs(change).mid()
            if not abs(change) > first / 1000 + abs(x) * 2.0**-100:
                return x
        raise AccuracyError("a steepest descent path was lost; two saddles may be too close together")
