"""The integral that belongs to each mark, along its paths of steepest descent."""

import cmath
import math
from collections.abc import Hashable, Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np
from flint import acb, arb, ctx

from hyperstokes.kinds.integral.landscape import Landscape
from hyperstokes.kinds.integral.local_series import Part
from hyperstokes.kinds.integral.quadrature import Descent
from hyperstokes.kinds.integral.tracing import rays
from hyperstokes.numerics.balls import chopped, total

CELL = 0.4  # z whose arguments round to the same multiple of this may share their paths
HALVINGS = 5  # of a cell, to fit it between the Stokes lines of a function with sheets
CLEARLY = 1e-9  # an angle that doubles can tell from zero
MOST_KEPT = 256  # sets of paths; it bounds the memory


class Bearing(NamedTuple):
    """An argument of z. Those with the same key have no Stokes line between them, and are close."""

    angle: arb
    key: Hashable


class Descents:
    def __init__(self, landscape: Landscape, parts: Mapping[int, list[Part]], run: int = 0) -> None:
        self.landscape, self.parts, self.run = landscape, parts, run
        with ctx.workprec(landscape.precision):
            gaps = [chopped(a.height - b.height) for a, b in combinations(landscape.marks, 2)]
            self._gaps = [gap / abs(gap) for gap in gaps if not gap.is_zero()]
        self._rough_gaps = np.array(list(map(complex, self._gaps)), dtype=complex)
        self._known: dict[tuple[int, Hashable], list[Descent]] = {}

    def bearing(self, angle: arb) -> Bearing:
        if self.landscape.has_sheets:
            return Bearing(angle, angle.mid().man_exp())
        turned = self._rough_gaps * np.exp(1j * float(angle))
        sides = turned.imag > 0
        for n in np.flatnonzero(np.abs(turned.imag) < CLEARLY):
            with ctx.workprec(self.landscape.precision):
                exact = self._gaps[n] / self.landscape.heading(angle)
            sides[n] = exact.real < 0 if exact.imag.contains(0) else exact.imag > 0
        return Bearing(angle, (round(float(angle) / CELL), sides.tobytes()))

    def shared_angle(self, mark: int, angle: arb) -> arb:
        """The middle of a cell about this arg z in which the mark has no Stokes line, so that nearby z share paths.

        It is for sheets with one period P. The rises of f to another mark are then gap + n P. As z turns, one of them
        times z becomes real where Im(P z) is 0, or where the monotonic Im(gap z) / Im(P z) passes a whole number.
        """
        marks, logarithms = self.landscape.marks, self.landscape.integrand.logarithms
        periods = [math.tau * 1j * complex(log.coefficient) for log in logarithms if not log.coefficient.is_zero()]
        if len(periods) != 1:
            return angle
        with ctx.workprec(self.landscape.precision):
            gaps = [complex(other.height - marks[mark].height) for n, other in enumerate(marks) if n != mark]

        def sides(edge: float) -> tuple[bool, list[int]]:
            z = cmath.rect(1, edge)
            across = (periods[0] * z).imag or math.ulp(abs(periods[0]))
            return across > 0, [math.floor((gap * z).imag / across) for gap in gaps]

        for width in (CELL / 2**n for n in range(HALVINGS)):
            low = width * math.floor(float(angle) / width)
            if sides(low - CLEARLY) == sides(low + width + CLEARLY):
                return arb(low + width / 2)
        return angle

    def paths(self, mark: int, bearing: Bearing) -> list[Descent]:
        landscape, key = self.landscape, (mark, bearing.key)
        if key not in self._known:
            if len(self._known) >= MOST_KEPT:
                del self._known[next(iter(self._known))]
            heading = landscape.heading(bearing.angle)
            traces = rays(landscape, landscape.marks[mark], heading, -float(bearing.angle), self.run)
            self._known[key] = list(map(Descent, traces))
        return self._known[key]

    def integrals(self, mark: int, z: acb, bearing: Bearing, bits: int) -> list[acb]:
        """amplitude z^power T(z) for each of the mark's parts: the exponential is left out."""
        parts = self.parts[mark]
        circle = parts[-1].circle(z)
        if parts[0].residue:
            return [circle]
        try:
            valleys = [descent.integral(z, bits) for descent in self.paths(mark, bearing)]
        except BaseException:
            self._known.pop((mark, bearing.key), None)  # an interrupt can leave a path half extended
            raise
        valleys = [value - circle * n / len(valleys) for n, value in enumerate(valleys)]
        return [
            circle if part.residue else total(part.share(n) * value for n, value in enumerate(valleys))
            for part in parts
        ]
