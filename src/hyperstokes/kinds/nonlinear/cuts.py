"""Where the Borel transform of a sector can be singular, from the exponents alone.

Across a Stokes line the constant sigma_i of the transseries gains multiples of those sigma^m for which
lambda_i - m.lambda lies along the line. So sector n has a singulant lambda_i - m.lambda for each m up to n, and the
sums of those that lie in one direction. Its transform is analytic off a few radial cuts.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import acb, arb, ctx

from hyperstokes.kinds.nonlinear.hierarchy import Index, below, minus
from hyperstokes.numerics.balls import LN2, chopped, dot
from hyperstokes.resurgence.plane import Wedge, stokes_line, wedge_about

SAME = 1e-12  # distances that differ by less than this share are taken for equal


class Step(NamedTuple):
    """It takes the exponentials `lost` out of a sector, and puts one in."""

    lost: Index
    gained: int
    singulant: acb
    length: float

    def taken_from(self, index: Index) -> Index:
        return tuple(count + 1 if i == self.gained else count for i, count in enumerate(minus(index, self.lost)))


class Cut(NamedTuple):
    line: arb  # arg z on its Stokes line, from 0 to before 2 pi
    steps: list[Step]  # shortest first

    @property
    def tip(self) -> complex:
        return -complex(self.steps[0].singulant)


class Loss(NamedTuple):
    """The most bits by which an error outgrows the sector, by where the error is made."""

    at_the_start: float
    anywhere: float


class BorelPlane:
    """That of one sector."""

    def __init__(self, exponents: Sequence[acb], index: Index) -> None:
        self.index, self.precision = index, ctx.prec
        self.above = -(arb(2) ** -(ctx.prec // 2))  # the slack that puts a z on a Stokes line above it
        self.cuts: list[Cut] = []
        steps = [
            Step(lost, gained, singulant, abs(complex(singulant)))
            for lost in below(index)
            for gained, exponent in enumerate(exponents)
            if not (singulant := chopped(exponent - dot(lost, exponents))).is_zero()
        ]
        for step in sorted(steps, key=lambda step: step.length):
            if cut := self.cut_along(step.singulant):
                cut.steps.append(step)
            else:
                self.cuts.append(Cut(stokes_line(step.singulant), [step]))
        self.tips = tuple(cut.tip for cut in self.cuts)
        self.clearance = abs(self.tips[0])
        self.farthest = max(step.length for step in steps)

    def cut_along(self, singulant: acb) -> Cut | None:
        with ctx.workprec(self.precision):
            line = stokes_line(singulant)
            return next((cut for cut in self.cuts if cut.line.overlaps(line)), None)

    def sectors_on(self, cut: Cut, limit: float) -> dict[Index, float]:
        """The sectors that lie on a cut up to this distance, with their distances, nearest first."""
        found: dict[Index, float] = {}
        waiting, seen = [(self.index, self.index, 0.0)], set[tuple[Index, Index]]()
        while waiting:
            index, left, distance = waiting.pop()
            for step in cut.steps:
                gained = step.taken_from(index)
                state, further = (gained, minus(left, step.lost)), distance + step.length
                if further <= limit * (1 + SAME) and min(state[1]) >= 0 and state not in seen:
                    seen.add(state)
                    found[gained] = further
                    waiting.append((*state, further))
        return dict(sorted(found.items(), key=lambda item: item[1]))

    def bits_lost(self, path: Sequence[complex]) -> Loss:
        """Errors grow along a path of z as the solutions of the linearised equation do."""
        sizes = np.outer([complex(step.singulant) for cut in self.cuts for step in cut.steps], path).real / LN2
        return Loss(float((sizes - sizes[:, :1]).max()), float((sizes - np.minimum.accumulate(sizes, axis=1)).max()))

    def wedge(self, angle: arb, slack: arb) -> Wedge:
        """About this arg z. Up to `slack` above a Stokes line, z counts as below it."""
        with ctx.workprec(self.precision):
            return wedge_about((cut.line for cut in self.cuts), angle, slack)
