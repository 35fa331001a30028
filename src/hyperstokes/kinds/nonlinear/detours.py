"""A sum between two close Stokes lines, in terms of sums outside them.

In a narrow wedge the approximants of `laplace` converge slowly. But by (2.7), a sum below a line is that above it plus
K exp(lambda z) z^mu times the sum above it of each sector on the cut, and at a large |z| a few of those count.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from flint import acb, acb_poly, arb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.kinds.nonlinear.cuts import SAME, Cut
from hyperstokes.kinds.nonlinear.hierarchy import Index
from hyperstokes.kinds.nonlinear.laplace import LEAST_BITS
from hyperstokes.kinds.nonlinear.laurent import ONE, Laurent
from hyperstokes.kinds.nonlinear.multipliers import Multipliers
from hyperstokes.kinds.nonlinear.sectors import Sectors
from hyperstokes.kinds.nonlinear.stepping import exponential_series
from hyperstokes.numerics.balls import LN2, log_size, whole_bits
from hyperstokes.numerics.surface import TURN, Point
from hyperstokes.resurgence.plane import Wedge

# Past any of these four, a start further out is cheaper than the search for a detour.
FARTHEST_LINE = 1.0  # in radians from z
MOST_PIECES = 24
MOST_STEPS = 10  # along one cut, in units of the shortest
MOST_NESTED = 4  # lines that are crossed on the way to one piece
ROOM_BITS = 16  # for the size of a sector's sum


class Crossed(NamedTuple):
    """The step from one sector to another, at the line that is `turns` turns above the principal one."""

    source: Index
    target: Index
    turns: int
    sign: int


class Piece(NamedTuple):
    """One sector's Laplace integral, and the steps that lead to it."""

    steps: tuple[Crossed, ...]
    sector: Index
    wedge: Wedge
    bits: int
    terms: int


class Detour:
    """At one z, with at most `most` terms in each integral. It crosses lines upwards if `sign` is 1, down if -1."""

    def __init__(self, multipliers: Multipliers, modulus: float, angle: float, most: int, sign: int) -> None:
        self.multipliers, self.family, self.laplace = multipliers, multipliers.family, multipliers.laplace
        self.modulus, self.angle, self.most, self.sign = modulus, angle, most, sign

    def pieces(self, index: Index, wedge: Wedge, bits: int, steps: tuple[Crossed, ...] = ()) -> list[Piece] | None:
        """None if there is no such way."""
        if terms := self.laplace(index).terms(self.modulus, self.angle, wedge, bits * LN2, self.most):
            return [Piece(steps, index, wedge, bits, terms)]
        edge = wedge.high if self.sign > 0 else wedge.low
        if abs(edge - self.angle) > FARTHEST_LINE or len(steps) > MOST_NESTED:
            return None
        family, plane = self.family, self.family.borel_plane(index)
        cut = min(plane.cuts, key=lambda cut: abs(math.remainder(float(cut.line) - edge, TURN)))
        turns, decay = round((edge - float(cut.line)) / TURN), self.modulus * math.cos(edge - self.angle)
        if bits * LN2 > (MOST_STEPS - 2) * decay * cut.steps[0].length:
            return None
        with ctx.workprec(family.precision):
            line = cut.line + 2 * turns * arb.pi()
        found = self.pieces(index, plane.wedge(line, plane.above if self.sign > 0 else arb(0)), bits, steps)
        if not found or (switched := self._switched(index, cut, turns, bits, decay)) is None:
            return None
        for other, needed in switched.items():
            crossed = Crossed(index, other, turns, self.sign)
            more = self.pieces(other, family.borel_plane(other).wedge(line, plane.above), needed, (*steps, crossed))
            if not more or len(found := found + more) > MOST_PIECES:
                return None
        return found

    def _switched(self, index: Index, cut: Cut, turns: int, bits: int, decay: float) -> dict[Index, int] | None:
        """The sectors on a cut that count, with the bits that each needs. None if they are too many or not known.

        Multipliers and powers can outweigh several exponentials, so the sectors are taken until they are seen to
        be negligible over the length of a whole step.
        """
        sectors, length = self.family.sectors, cut.steps[0].length
        found: dict[Index, int] = {}
        enough = max(bits * LN2 / decay, length * (1 + SAME))
        for other, distance in self.family.borel_plane(index).sectors_on(cut, MOST_STEPS * length).items():
            if distance > enough:
                break
            if sectors.has_logarithm(other) or len(found) > MOST_PIECES:
                return None
            if sectors.is_absent(other):
                continue
            with ctx.workprec(LEAST_BITS):
                z = Point.from_log(acb(math.log(self.modulus), self.angle)).turned(-turns)
                try:
                    size = self.multipliers.between(index, other) * sectors.exponential(index, other, z)
                except AccuracyError:
                    return None
            if (needed := bits + ROOM_BITS + log_size(size) / LN2) > 0:
                found[other] = whole_bits(max(needed, LEAST_BITS))
                enough = max(enough, distance + length * (1 + SAME))
        return found if enough < (MOST_STEPS + 0.5) * length else None


def assembled(multipliers: Multipliers, pieces: list[Piece], z: Point, count: int) -> acb_poly:
    """So many Taylor coefficients of T(z exp(tau))."""
    total, sectors = acb_poly([]), multipliers.family.sharp_sectors(ctx.prec)
    for steps, index, wedge, bits, _ in sorted(pieces, key=lambda piece: -piece.bits):
        with ctx.workprec(bits):
            series = Laurent(0, acb_poly(multipliers.laplace(index).derivatives(z.value, z.arg, wedge, count)), count)
            for source, target, turns, sign in steps:
                factor = exponential_jet(sectors, source, target, z.turned(-turns), count)
                series *= factor.scaled(sign * multipliers.between(source, target))
        total += series.between(0, count)
    return total


def exponential_jet(sectors: Sectors, source: Index, target: Index, z: Point, count: int) -> Laurent:
    """`sectors.exponential` at z exp(tau). Its logarithm changes by lambda z (exp(tau) - 1) + mu tau."""
    exponential = exponential_series(acb(1), count)
    change = (exponential + ONE.scaled(-1)).scaled(sectors.singulant(source, target) * z.value)
    change += Laurent(1, acb_poly([sectors.power(target) - sectors.power(source)]))
    return Laurent(0, exponential.polynomial(change.between(0, count)) * sectors.exponential(source, target, z), count)
