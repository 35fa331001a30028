"""Where a singularity of the Borel transform comes from, and so its singulant to any precision.

For the arg z that makes chi z positive, x lies on the singulant's Stokes line. That line leads back to a turning point
or a singular point, or to a crossing of two lines that do. chi is the sum of the integrals along them.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from flint import acb, acb_poly, ctx

from hyperstokes.kinds.perturbed.equation import PerturbedEquation
from hyperstokes.kinds.perturbed.functions import value_at
from hyperstokes.kinds.perturbed.graph import origins
from hyperstokes.kinds.perturbed.lines import SAME, Line, Window
from hyperstokes.kinds.perturbed.network import Network, between, network_at
from hyperstokes.kinds.perturbed.roots import BASE, Lost, Sheet, Singulant, nearest
from hyperstokes.kinds.perturbed.sources import CIRCLE, Source
from hyperstokes.numerics.balls import pi_i, total, widen
from hyperstokes.numerics.legendre import gauss_legendre

MULTIPLES = (1, 2, 3)  # a Riccati or nonlinear equation has the multiples of a singulant too
BEYOND = 1.2  # the lines are traced to so many times the size sought
ERRORS = 3  # a singulant within so many errors of the measured one is taken for it
BITS_A_NODE = 7  # that Gauss's rule gains on one of a line's steps
MOST_TURNS = 12  # about a point, within which the roots of an equation of order 4 come back to themselves
GUARD_BITS = 24  # between the two runs whose difference is the error


class Origin(NamedTuple):
    points: tuple[complex, ...]
    multiple: int
    singulant: acb | None  # None if its point is a branch point of a typed function


def origin_of(
    equation: PerturbedEquation, window: Window, x: acb, leading: complex, chi: complex, error: float
) -> Origin | None:
    """Of the singulant chi of the series that starts with `leading`, if just one line accounts for it."""
    network = network_at(equation, window, -cmath.phase(chi), BEYOND * abs(chi), measures=False)
    for multiple in MULTIPLES[: 1 if equation.is_linear and not equation.is_homogeneous else None]:
        part, allowed = chi / multiple, (ERRORS * error + SAME * abs(chi)) / multiple
        found = [
            (line, sheet)
            for line in network.stretches
            if (sheet := _sheet_at(network, line, complex(x), abs(part))) and _is_own(equation, line, sheet, leading)
            if abs(line.singulant(sheet) - part) < allowed
        ]
        if not found:
            continue
        (line, sheet), values = found[0], [each.singulant(sheet) for each, sheet in found]
        if any(abs(value - values[0]) > SAME * abs(chi) for value in values):
            return None
        with suppress(Lost):
            rough, fine = (_singulant(network, line, sheet, x, ctx.prec + extra) for extra in (0, GUARD_BITS))
            return Origin(origins(network, line), multiple, multiple * widen(fine.mid(), abs(fine - rough)))
        return Origin(origins(network, line), multiple, None)
    return None


def _sheet_at(network: Network, line: Line, x: complex, size: float) -> Sheet | None:
    own = line.sheets[line.index(size)]
    if abs(own.x - x) < 3 * network.window.step(own):
        with suppress(Lost):
            return network.window.carried(own, x)
    return None


def _is_own(equation: PerturbedEquation, line: Line, sheet: Sheet, leading: complex) -> bool:
    if equation.is_homogeneous:
        return nearest(leading, sheet.qs) == line.singulant.i
    return line.singulant.i == BASE and (not sheet.ys or nearest(leading, sheet.ys) == 0)


def _singulant(network: Network, line: Line, sheet: Sheet, x: acb, bits: int) -> acb:
    """At x, which the sheet is over."""
    with ctx.workprec(bits + GUARD_BITS):
        slope = _Slope(network, line.singulant)
        if line.source:
            start = slope.from_source(line.source, line.anchor, bits)
        else:
            start = total(_singulant(network, *arm, acb(arm.sheet.x), bits) for arm in network.parents[line])
        return start + slope.along(between(line, line.anchor, sheet), x, bits)


class _Slope:
    """chi', from the roots in doubles, refined by Newton's method."""

    def __init__(self, network: Network, singulant: Singulant) -> None:
        equation, self.window, self.singulant = network.equation, network.window, singulant
        self.parameters, self.balance, self.characteristic = (
            equation.parameters(),
            equation.balance,
            equation.characteristic,
        )

    def __call__(self, x: acb, sheet: Sheet) -> acb:
        y, coefficients = acb(0), [acb(0)] * (self.window.surface.order + 1)
        if sheet.ys:
            balance = (self.balance.get(d) for d in range(max(self.balance) + 1))
            y = _refined([value_at(tree, x, self.parameters) if tree else acb(0) for tree in balance], sheet.ys[0])
        for (k, degree), tree in self.characteristic.items():
            coefficients[k] += value_at(tree, x, self.parameters) * y**degree
        first, second = (acb(0) if n == BASE else _refined(coefficients, sheet.qs[n]) for n in self.singulant[:2])
        return first - second

    def along(self, sheets: Sequence[Sheet], end: acb, bits: int) -> acb:
        corners, value = [*(acb(sheet.x) for sheet in sheets[:-1]), end], acb(0)
        for sheet, (start, stop) in zip(sheets, pairwise(corners), strict=False):
            half = (stop - start) / 2
            for place, weight in gauss_legendre(bits // BITS_A_NODE + 1):
                x = start + half * (1 + place)
                value += self(x, self.window.carried(sheet, complex(x))) * weight * half
        return value

    def from_source(self, source: Source, anchor: Sheet, bits: int) -> acb:
        """If the roots come back after m turns, chi' dx/du is a power series in u, where w is u^m times the
        anchor's. Its coefficients come from the circle |u| = 1, which keeps clear of where the roots are close.
        """
        per_turn, first = math.ceil(bits / -math.log2(2 * CIRCLE)) + 2, source.log_at(acb(anchor.x))
        sheet, values = anchor, list[acb]()
        for turns in range(1, MOST_TURNS + 1):
            for n in range(len(values), turns * per_turn):
                here, onward = (source.x_at(first + 2 * pi_i() * m / per_turn) for m in (n, n + 1))
                values.append(self(here, sheet) * source.stretch(here))
                sheet = self.window.carried(sheet, complex(onward))
            if self._is_back(sheet, anchor):
                return turns * total(c / n for n, c in enumerate(acb.dft(values)) if n) / len(values)
        raise Lost

    def _is_back(self, sheet: Sheet, anchor: Sheet) -> bool:
        has_roots = all(n == BASE or nearest(sheet.qs[n], anchor.qs) == n for n in self.singulant[:2])
        return has_roots and (not sheet.ys or nearest(sheet.ys[0], anchor.ys) == 0)


def _refined(coefficients: list[acb], rough: complex) -> acb:
    polynomial, root = acb_poly(coefficients), acb(rough)
    slope = polynomial.derivative()
    for _ in range(math.ceil(math.log2(ctx.prec / 32)) + 1):
        root = (root - polynomial(root) / slope(root)).mid()
    return root
