"""Where Stokes lines start: from each special point, and from infinity if a singulant has a limit there.

Near a source everything is a power of a local variable w, which is 0 there. It is x - x_0 at a point, 1 / x at
infinity, and exp(frequency x) at either end of a periodic strip. Places are given by log w.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise, permutations
from typing import NamedTuple

from flint import acb

from hyperstokes.kinds.perturbed.points import SpecialPoint, SpecialPoints
from hyperstokes.kinds.perturbed.roots import BASE, STEP_SHARE, Lost, Sheet, Singulant, Surface

CIRCLE = 0.05  # lines are sought on a circle in w, at this share of the way to the next special point
CIRCLE_STEP = math.tau / 72
FIRST_ANGLE = -math.pi + 0.013  # off the axes, and just past the usual cut
INWARD_STEPS = (
    64  # of STEP_SHARE in log w, to a millionth of the circle; inside that a singulant is taken to be a power
)
LEAST_EXPONENT = 0.02  # of that power; a singulant with less diverges at the source, and has no line from it
VANISHING = 1.1  # a singulant with more has a slope that vanishes at the point
INFINITY = SpecialPoint(acb(math.inf), is_turning=False, is_singular=True, moves_roots=True)


class Source(NamedTuple):
    point: SpecialPoint
    first: complex  # log w where the circle starts
    angle: float = math.tau  # through which it runs
    frequency: acb | None = None

    @property
    def is_finite(self) -> bool:
        return self.point is not INFINITY

    def x_at(self, log: acb) -> acb:
        if self.frequency is not None:
            return log / self.frequency
        return self.point.place + log.exp() if self.is_finite else (-log).exp()

    def log_at(self, x: acb) -> acb:
        if self.frequency is not None:
            return x * self.frequency
        return (x - self.point.place).log() if self.is_finite else -x.log()

    def stretch(self, x: acb) -> acb:
        """dx / d(log w)."""
        if self.frequency is not None:
            return 1 / self.frequency
        return x - self.point.place if self.is_finite else -x


def at_infinity(points: SpecialPoints, places: list[complex], centre: complex, outermost: float) -> Iterator[Source]:
    """`places` are the special points, and lines are traced as far as `outermost` from the centre."""
    if not points.knows_infinity:
        return
    if points.frequency is None:
        radius = max([abs(centre) + outermost / 4, *(abs(place) / CIRCLE for place in places)])
        yield Source(INFINITY, complex(-math.log(radius), FIRST_ANGLE))
        return
    for frequency in (points.frequency, -points.frequency):
        middle, half = complex(frequency) * centre, abs(complex(frequency)) * outermost
        depths = ((complex(frequency) * place).real + math.log(CIRCLE) for place in places)
        yield Source(INFINITY, complex(min(depths, default=middle.real), middle.imag - half), 2 * half, frequency)


class Start(NamedTuple):
    singulant: Singulant
    sheet: Sheet
    is_bystander: bool  # the coefficients are regular at the source, and other solutions meet there


def starts(surface: Surface, source: Source, heading: complex) -> Iterator[Start]:
    """Each singulant that vanishes at the source is carried round the circle, to where chi z is positive."""
    logs = [source.first + 1j * n * CIRCLE_STEP for n in range(round(source.angle / CIRCLE_STEP) + 1)]
    while len(logs) > 1:  # a cut of a typed function breaks it into arcs
        longest = 1
        for first in surface.sheets_over(complex(source.x_at(acb(logs[0])))):
            arc = _path(surface, source, first, logs[1:])
            longest = max(longest, len(arc))
            for singulant, is_bystander in _vanishing(surface, source, first, logs[0]).items():
                for before, after in pairwise(arc):
                    low, high = singulant(before) * heading, singulant(after) * heading
                    if (low.imag < 0) != (high.imag < 0) and (low + high).real > 0:
                        yield Start(singulant, before, is_bystander)
        logs = logs[longest:] if longest > 1 else logs[len(logs) // 8 + 1 :]


def _path(surface: Surface, source: Source, first: Sheet, logs: list[complex]) -> list[Sheet]:
    """As far as the roots can be followed: to a cut, or to where two are the same to a double."""
    sheets = [first]
    with suppress(Lost):
        for log in logs:
            sheets.append(surface.moved(sheets[-1], complex(source.x_at(acb(log)))))
    return sheets


def _vanishing(surface: Surface, source: Source, sheet: Sheet, log: complex) -> dict[Singulant, bool]:
    """Those that are 0 at the source, and that a series can have there; each with whether it is a bystander."""
    inner = _path(surface, source, sheet, [log - STEP_SHARE * n for n in range(1, INWARD_STEPS)])
    if len(inner) < 3:
        return {}
    found = {}
    for i, j in permutations([*range(surface.order), *(BASE for _ in surface.base)], 2):
        pair = Singulant(i, j, 0)
        before, last = (pair.slope(each) * complex(source.stretch(acb(each.x))) for each in (inner[-3], inner[-1]))
        exponent = cmath.log(before / last) / (2 * STEP_SHARE)
        if j != BASE and exponent.real > LEAST_EXPONENT:
            found[Singulant(i, j, last / exponent - pair(inner[-1]))] = exponent.real
    # With regular coefficients only solutions that meet are singular. If y_0 is one, all its singulants count.
    meeting = [singulant for singulant, exponent in found.items() if exponent > VANISHING]
    has_y0 = any(singulant.i == BASE for singulant in meeting)
    own = list(found) if source.point.is_singular else meeting
    return {each: each not in own for each in found if each in own or (has_y0 and each.i == BASE)}
