"""The integral that belongs to each mark, along its paths of steepest descent."""

from collections.abc import Hashable
from itertools import combinations
from typing import NamedTuple

import numpy as np
from flint import acb, acb_poly, arb, ctx

from hyperstokes.kinds.integral.landscape import Landscape
from hyperstokes.kinds.integral.local_series import residue_terms
from hyperstokes.kinds.integral.quadrature import Descent
from hyperstokes.kinds.integral.tracing import halves
from hyperstokes.numerics.balls import chopped, total

CELL = 0.4  # z whose arguments round to the same multiple of this may share their paths
CLEARLY = 1e-9  # an angle that doubles can tell from zero
MOST_KEPT = 256  # sets of paths; it bounds the memory


class Bearing(NamedTuple):
    """An argument of z. Those with the same key have no Stokes line between them, and are close."""

    angle: arb
    key: Hashable


class Descents:
    def __init__(self, landscape: Landscape, run: int = 0) -> None:
        self.landscape, self.run = landscape, run
        with ctx.workprec(landscape.precision):
            gaps = [chopped(a.height - b.height) for a, b in combinations(landscape.marks, 2)]
            self._gaps = [gap / abs(gap) for gap in gaps if not gap.is_zero()]
            self._residues = {
                n: acb_poly(residue_terms(landscape, mark)[::-1])
                for n, mark in enumerate(landscape.marks)
                if mark.kind == "pole"
            }
        self._rough_gaps = np.array(list(map(complex, self._gaps)), dtype=complex)
        self._known: dict[tuple[int, Hashable], list[tuple[int, Descent]]] = {}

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

    def paths(self, mark: int, bearing: Bearing) -> list[tuple[int, Descent]]:
        landscape, key = self.landscape, (mark, bearing.key)
        if key not in self._known:
            if len(self._known) >= MOST_KEPT:
                del self._known[next(iter(self._known))]
            heading = landscape.heading(bearing.angle)
            traces = halves(landscape, landscape.marks[mark], heading, -float(bearing.angle), self.run)
            self._known[key] = [(sign, Descent(trace)) for sign, trace in traces]
        return self._known[key]

    def integral(self, mark: int, z: acb, bearing: Bearing, bits: int) -> acb:
        """amplitude z^power T(z), for any of the mark's series: the exponential is left out."""
        if mark in self._residues:
            return self._residues[mark](z)
        try:
            return total(sign * descent.integral(z, bits) for sign, descent in self.paths(mark, bearing))
        except BaseException:
            self._known.pop((mark, bearing.key), None)  # an interrupt can leave a path half extended
            raise
