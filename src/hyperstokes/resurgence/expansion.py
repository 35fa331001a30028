"""The hyperasymptotic expansion (3.1): the terms of each branch."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache
from itertools import combinations_with_replacement, pairwise

from flint import acb, arb, ctx

from hyperstokes.numerics.balls import pi_i, total
from hyperstokes.numerics.surface import Point, guarded
from hyperstokes.numerics.work import spend
from hyperstokes.resurgence.solver import EXACT
from hyperstokes.resurgence.truncation import Branch, Plan
from hyperstokes.special.hyperterminants.chain import turns_as_written
from hyperstokes.special.hyperterminants.function import Hyperterminant
from hyperstokes.special.hyperterminants.ladder import lower_moments
from hyperstokes.special.hyperterminants.segments import Moments


class ExpansionTerms:
    """A plan's terms as functions of z. It belongs to the precision at which it was made."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.problem, self.family = plan, plan.problem, plan.problem.family
        self._terminant, self._moment, self._descent = cache(self._make), cache(self._make_moment), cache(self._descend)

    def terms(self, z: Point, start: arb, slack: arb = EXACT) -> Iterator[tuple[Branch, list[acb]]]:
        """Continued to z from the integrals as they are written at arg z = start."""
        outer: dict[tuple[tuple[int, ...], tuple[int, ...]], acb] = {}
        for branch in self.plan.branches:
            walk, kept = branch
            coefficients, inverse = self.family.coefficients(walk[-1], kept[-1]), 1 / z.value
            if not branch.level:
                yield branch, [coefficient * inverse**r for r, coefficient in enumerate(coefficients)]
                continue
            point = z.turned(-self.family.plane.crossings(walk[0], walk[1], start, slack))
            gaps = self._gaps(branch)
            for depth in range(1, branch.level):
                if (key := (walk[: depth + 1], gaps[:depth])) not in outer:
                    outer[key] = self._terminant(*key)(point)
            before = [acb(1), *(outer[walk[: depth + 1], gaps[:depth]] for depth in range(1, branch.level))]
            # Upwards from the lowest order, where the recurrence of special/hyperterminants/ladder.py is stable.
            values = [self._terminant(walk, (*gaps[:-1], gaps[-1] - kept[-1] + 1))(point)]
            for moments in reversed(self._descent(branch)):
                values.append(values[-1] * z.value - total(map(acb.__mul__, before, moments)))
            values.reverse()
            if walk in self.plan.halved:
                values[-1] /= 2
            factor = math.prod(
                (self.problem.multiplier(a, b) / (2 * pi_i()) for a, b in pairwise(walk)),
                start=inverse ** (kept[0] - 1),
            )
            yield (
                branch,
                [factor * coefficient * value for coefficient, value in zip(coefficients, values, strict=True)],
            )

    def __call__(self, z: Point, start: arb, slack: arb = EXACT) -> acb:
        return total(term for _, terms in self.terms(z, start, slack) for term in terms)

    @staticmethod
    def _gaps(branch: Branch) -> tuple[int, ...]:
        """The whole parts of the orders of its first term."""
        kept = branch.truncations
        return (*(a - b + 1 for a, b in pairwise(kept[:-1])), kept[-2])

    def _make(self, walk: tuple[int, ...], gaps: tuple[int, ...]) -> Hyperterminant:
        powers, plane = self.problem.family.powers, self.problem.family.plane
        with guarded():
            orders = [gap + powers[b] - powers[a] for gap, (a, b) in zip(gaps, pairwise(walk), strict=True)]
        orders = [order if (whole := order.unique_fmpz()) is None else acb(whole) for order in orders]
        singulants = [plane.singulant(a, b) for a, b in pairwise(walk)]
        with ctx.workprec(plane.precision):
            turns = [turns_as_written(first, second, 0) for first, second in pairwise(singulants)]
        return Hyperterminant(orders, singulants, turns)

    def _make_moment(self, walk: tuple[int, ...], gaps: tuple[int, ...], precision: int) -> acb:
        return self._make(walk, gaps).moment()

    def _descend(self, branch: Branch) -> list[list[acb]]:
        """After each step down in the last order, the moments of the entries from each one to the last."""
        walk, gaps, last = branch.walk, self._gaps(branch), branch.level - 1
        if branch.truncations[-1] < 2:
            return []
        # Each step loses the ratio of the largest singulant to the last.
        sizes = [abs(self.family.plane.offsets[a][b]) for a, b in pairwise(walk)]
        lost = branch.truncations[-1] * math.log2(max(sizes) / sizes[-1])
        with ctx.workprec(ctx.prec + 32 * math.ceil(lost / 32 - 0.2)):
            spend(branch.truncations[-1] * branch.level**2 * 10, "the recurrence in the orders")
            top, pairs = self._make(walk, gaps), combinations_with_replacement(range(branch.level), 2)
            moments: Moments = {(i, j): self._moment(walk[i : j + 2], gaps[i : j + 1], ctx.prec) for i, j in pairs}
            orders, sigmas, found = list(top.orders), [sigma.value for sigma in top.singulants], []
            for _ in range(branch.truncations[-1] - 1):
                orders[last] -= 1
                moments = lower_moments(moments, orders, sigmas, last)
                found.append([moments[i, last] for i in range(last + 1)])
        return found


Expansion = ExpansionTerms  # as the scripts of version 0.2.0 know it
