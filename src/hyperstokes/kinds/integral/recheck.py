"""A check of a deformation that uses no path of ascent.

The weights depend on arg z alone. So take |z| so small that no contribution is exponentially smaller than another,
and compare their sum, to a few digits, with quadrature along the path itself.
"""

import cmath
import math
from itertools import pairwise

import numpy as np
from flint import acb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.kinds.integral.deformation import Deformation
from hyperstokes.kinds.integral.descents import Bearing, Descents
from hyperstokes.kinds.integral.landscape import Landscape
from hyperstokes.kinds.integral.layout import Strand
from hyperstokes.kinds.integral.local_series import tail
from hyperstokes.kinds.integral.quadrature import Descent, Polyline
from hyperstokes.kinds.integral.tracing import Trace
from hyperstokes.numerics.balls import total

WORKING_BITS = 96
WANTED_BITS = 34
AGREEMENT = 1e-8  # of the largest part
SMALL = 0.83  # |z| times the range of f; no simple fraction, at which a loop could sum to infinity
HIDDEN = 35  # what lies beyond an unfinished path of ascent is made this many times e smaller
SHORTEST_STEP = 1e-6  # of the way from a piece's start, so that it keeps ten digits


def heights(landscape: Landscape, strand: Strand) -> list[acb]:
    with ctx.workprec(landscape.precision):
        return [landscape.height(acb(x), angles) for x, angles in zip(*strand, strict=True)]


def recheck(deformation: Deformation, descents: Descents, bearing: Bearing) -> None:
    landscape, weights = deformation.landscape, deformation.weights()
    levels = heights(landscape, deformation.strand)
    base = levels[len(levels) // 2]
    with ctx.workprec(landscape.precision):
        lifts = [*weights.once, *(lift for _, loop in weights.repeated for lift in loop)]
        levels += [landscape.height_of(lift) for lift in lifts if weights.reached == math.inf]
        spread = max(abs(complex(level - base)) for level in levels)
    z = acb(cmath.rect(max(SMALL / spread, HIDDEN / weights.reached), deformation.angle))
    with ctx.workprec(WORKING_BITS):
        parts = _along_path(deformation, bearing, z, base)
        groups = [(acb(1), weights.once)]
        groups += [(1 / (1 - (-z * landscape.period(turns)).exp()), loop) for turns, loop in weights.repeated]
        sums = {mark: descents.integral(mark, z, bearing, WANTED_BITS) for mark in {lift.mark for lift in lifts}}
        for factor, group in groups:
            for lift, weight in group.items():
                parts.append(-weight * factor * (z * (base - landscape.height_of(lift))).exp() * sums[lift.mark])
        if abs(total(parts)) > AGREEMENT * max(abs(part).upper() for part in parts):
            raise AccuracyError(
                f"the steepest descent paths at arg z = {deformation.angle:.6g} do not add up to the path, so its "
                "contributions cannot be decided; move z or the path's corners a little"
            )


def _along_path(deformation: Deformation, bearing: Bearing, z: acb, base: acb) -> list[acb]:
    landscape, strand = deformation.landscape, deformation.strand
    parts = [_along(landscape, strand, z, base)]
    for sign, loop, turns in deformation.repeated:
        parts.append(sign * _along(landscape, loop, z, base) / (1 - (-z * landscape.period(turns)).exp()))
    for end in deformation.layout.ends:
        if end.singular and not any(part.sign == -end.sign for part in deformation.repeated):
            side = 0 if end.sign > 0 else -1
            start = landscape.start_at(strand.corners[side], strand.angles[side])
            if end.singular.order == 1:
                rest = tail(landscape, end.singular, start.x, z, WANTED_BITS)
            else:
                rest = Descent(Trace(landscape, start, landscape.heading(bearing.angle))).integral(z, WANTED_BITS)
            parts.append(-end.sign * rest * (z * (base - start.height)).exp())
    return parts


def _along(landscape: Landscape, strand: Strand, z: acb, base: acb) -> acb:
    """In pieces, since corners are measured from a piece's first, and near 0 a step can be lost in that rounding."""
    corners, cuts = strand.corners, [0]
    for n in range(1, len(corners) - 1):
        if abs(corners[n + 1] - corners[n]) < SHORTEST_STEP * abs(corners[n] - corners[cuts[-1]]):
            cuts.append(n)
    pieces = (slice(first, last + 1) for first, last in pairwise([*cuts, len(corners) - 1]))
    return total(_along_piece(landscape, Strand(corners[own], strand.angles[own]), z, base) for own in pieces)


def _along_piece(landscape: Landscape, strand: Strand, z: acb, base: acb) -> acb:
    origin = landscape.start_at(strand.corners[0], strand.angles[0])._replace(height=base)
    line = Polyline(landscape, origin, *strand)
    line.measure([complex(level - base) for level in heights(landscape, strand)])
    return line.integral(z, float(np.max(line.sizes(complex(z)))), WANTED_BITS, len(strand.corners) - 1)
