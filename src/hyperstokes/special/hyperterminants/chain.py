"""The parameters of a hyperterminant, and the bookkeeping of its sides.

A chain stands for the iterated integral whose j-th ray has the direction pi - arg(sigma_j). It is that integral
as written while every *lead* arg(sigma_(j-1)) - arg(sigma_j) lies in [0, 2 pi], and its analytic continuation
elsewhere. This is side -1 of each pair; side +1 is the same function with the inner singulants turned once,
times a phase.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, arb

from hyperstokes.numerics.balls import pi_i, total
from hyperstokes.numerics.surface import TURN, Point, guarded

# Angles this close to a Stokes line count as on it. The function is analytic there, so the choice is harmless.
ON_LINE = 1e-9


class Chain(NamedTuple):
    orders: tuple[acb, ...]
    singulants: tuple[Point, ...]

    @classmethod
    def with_turns(cls, orders: Sequence[acb], singulants: Sequence[Point], turns: Sequence[int]) -> tuple[acb, Chain]:
        """(phase, chain) for a hyperterminant with `turns[j]` between pair j: -1 for side +1, and 0 for side -1."""
        phase, chain = acb(1), cls(tuple(orders), tuple(singulants))
        for start, turn in enumerate(turns, 1):
            factor, chain = chain.turned_from(start, turn)
            phase *= factor
        return phase, chain

    @property
    def level(self) -> int:
        return len(self.orders)

    def part(self, start: int, stop: int | None = None) -> Chain:
        return Chain(self.orders[start:stop], self.singulants[start:stop])

    def leads(self) -> list[float]:
        pairs = zip(self.singulants, self.singulants[1:], strict=False)
        return [float(outer.log.imag - inner.log.imag) for outer, inner in pairs]

    def lead_over(self, z: Point) -> float:
        """The angle from z to the first ray; in [0, 2 pi] on the principal sheet."""
        return math.pi - float(z.log.imag + self.singulants[0].log.imag)

    def turned_from(self, start: int, turns: int) -> tuple[acb, Chain]:
        """(phase, chain) for this chain with its inner function, from `start` on, taken at tau exp(2 pi i turns)."""
        if not turns:
            return acb(1), self
        inner = tuple(sigma.turned(turns) for sigma in self.singulants[start:])
        phase = (2 * turns * pi_i() * total(self.orders[start:])).exp()
        return phase, Chain(self.orders, self.singulants[:start] + inner)

    def merged_at(self, inner: int) -> Chain:
        """The residue of (4.2): entries inner - 1 and inner become one."""
        orders, sigmas = self
        return Chain(
            (*orders[: inner - 1], orders[inner - 1] + orders[inner] - 1, *orders[inner + 1 :]),
            (*sigmas[: inner - 1], sigmas[inner - 1].plus(sigmas[inner]), *sigmas[inner + 1 :]),
        )

    def as_written(self) -> list[tuple[acb, Chain]]:
        """Weights and chains, all integrals as written, that sum to this one: (4.2), outermost pair first."""
        for inner, lead in enumerate(self.leads(), 1):
            if -ON_LINE <= lead <= TURN + ON_LINE:
                continue
            phase, turned = self.turned_from(inner, -1 if lead < 0 else 1)
            residue = (2 * pi_i(), self) if lead < 0 else (-2 * pi_i() * phase, turned)
            terms = [(phase, turned), (residue[0], residue[1].merged_at(inner))]
            return [(weight * factor, part) for weight, chain in terms for factor, part in chain.as_written()]
        return [(acb(1), self)]


def turns_of_side(side: int) -> int:
    return -1 if side > 0 else 0


def nearest_collinear(outer: Point, inner: Point) -> tuple[int, arb]:
    """The angle from the outer singulant to the inner one, as whole turns and what is left over."""
    with guarded():
        gap = (inner.log - outer.log).imag
        turns = round(float(gap) / TURN)
        offset = gap - 2 * turns * arb.pi()
        if offset.contains(0):  # the logarithms are rounded, but the sign of a product of exact numbers is known
            offset = min(offset, (inner.value * outer.value.conjugate(exact=True)).arg(), key=arb.rad)
    return turns, offset


def turns_as_written(outer: Point, inner: Point, rounding: arb | float) -> int:
    """The turns that give the integral as written. Singulants collinear to within that angle take side +1."""
    turns, offset = nearest_collinear(outer, inner)
    return -turns if offset < -rounding else -turns - 1
