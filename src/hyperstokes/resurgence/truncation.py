"""Where to cut each series of the hyperasymptotic expansion (3.1)."""

import math
from functools import cache, cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np
from flint import arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.numerics.balls import LN2, log_size
from hyperstokes.resurgence.remainders import Kept, RemainderSizes
from hyperstokes.resurgence.solver import Solver

MOST_TERMS = 3000
MOST_BRANCHES = 1500
NEARLY_BEST = math.log(3)  # the paper's rule stands unless other truncations leave three times less
NEGLIGIBLE = math.log(30)  # a branch that leaves so much less than the whole is not expanded
ROUNDING = 1e-6  # in a sum of logarithms
HALVING_GAIN = 0.5  # a last term is halved only if that should leave a quarter of the remainder, or less
NEARLY_WHOLE = 1e-3  # powers this close to a whole number apart have multipliers a thousand times the usual
SPARE_TERMS = 20  # of the search, beyond the paper's rule


class Branch(NamedTuple):
    """A walk between adjacent exponents, with the number of terms kept at each."""

    walk: tuple[int, ...]
    truncations: tuple[int, ...]

    @property
    def level(self) -> int:
        return len(self.walk) - 1


class Plan:
    """The optimal truncations; or those of the paper's rule from the `reach`; or `kept`.

    The reach is N0 before rounding: |z| times the length of a walk between exponents.
    """

    def __init__(
        self, problem: Solver, k: int, modulus: float, level: int, reach: float | None = None, kept: Kept | None = None
    ) -> None:
        self.problem, self.k, self.modulus, self.level = problem, k, modulus, level
        self.halved: set[tuple[int, ...]] = set()
        if kept is not None:
            self.kept = kept
        elif reach is not None:
            self.kept = self._by_rule(reach)
        else:
            self.kept = self._optimal()
            self.halved = set(filter(self._ends_on_half_a_term, self.kept))

    @cached_property
    def branches(self) -> list[Branch]:
        """Each comes before those that continue it."""
        return [Branch(walk, tuple(self.kept[walk[: n + 1]] for n in range(len(walk)))) for walk in self.kept]

    def _optimal(self) -> Kept:
        """The paper's rule sees only the exponents. Large powers, parameters or singular points can make it poor."""
        reach = self._rule_length()
        rule = self._by_rule(reach)
        powers = [float(power.real) for power in self.problem.family.powers]
        count = int(1.2 * max(rule.values()) + max(powers) - min(powers)) + SPARE_TERMS
        enough = -ctx.prec * LN2
        while True:
            remainders = RemainderSizes(self.problem, self.modulus, count)
            errors = remainders.errors(self.k, self.level)
            best = int(errors.argmin())
            # An expansion that ends or converges has no least error, and is taken to the working precision.
            is_endless = errors[best] == -math.inf or errors[-SPARE_TERMS // 4 :].min() < errors[best] + NEARLY_BEST
            if is_endless and errors[best] < enough:
                best = int(np.argmax(errors <= enough))
            elif is_endless and count <= MOST_TERMS:
                count = min(2 * count, MOST_TERMS + 1)
                continue
            goal = max(errors[best], enough) if is_endless else errors[best]
            allowed = goal + NEARLY_BEST
            if self.level:  # but never worse than the level below
                allowed = min(allowed, max(goal + ROUNDING, remainders.errors(self.k, self.level - 1).min()))
            if remainders.left_by(rule) <= allowed:
                return rule
            kept: Kept = {}
            self._choose(remainders, kept, (self.k,), best, goal + best * math.log(self.modulus) - NEGLIGIBLE)
            return kept

    def _choose(
        self, remainders: RemainderSizes, kept: Kept, walk: tuple[int, ...], count: int, ignored: float
    ) -> None:
        """Follow the least remainder down from this walk. One under `ignored` is left as it is."""
        self._keep(kept, walk, count)
        k, levels_left = walk[-1], self.level - (len(walk) - 1)
        if remainders.omitted(k)[count] <= max(ignored, remainders.least(k, levels_left)[count]):
            return
        for j in self.problem.adjacent(k, levels_left):
            choices = remainders.choices(k, j, count, levels_left)
            if onward := int(np.argmax(choices <= max(choices.min(), ignored))):
                self._choose(remainders, kept, (*walk, j), onward, ignored - remainders.link(k, j, count, onward))

    def _rule_length(self) -> float:
        """N0 of the paper's rule: |z| times the shortest walk of level + 1 steps, or the longest if all end sooner."""
        problem, family = self.problem, self.problem.family

        @cache
        def lengths(start: int, steps: int) -> tuple[float, float]:
            """The shortest walk of so many steps, and the longest of at most so many."""
            if not steps:
                return 0.0, 0.0
            if steps == 1 and (last_step := family.adjacency.shortest_step(start)) is not None:
                return last_step, 0.0
            adjacent = problem.adjacent(start, max(steps - 1, 1))
            onward = [(abs(family.plane.offsets[start][j]), lengths(j, steps - 1)) for j in adjacent]
            return (
                min((step + shortest for step, (shortest, _) in onward), default=math.inf),
                max((step + longest for step, (_, longest) in onward), default=0.0),
            )

        shortest, longest = lengths(self.k, self.level + 1)
        return self.modulus * shortest if shortest < math.inf else self.modulus * longest + 1

    def _by_rule(self, reach: float) -> Kept:
        """Each step takes |z lambda| off what is left of N0, and a branch is dropped when nothing is."""
        if reach > MOST_TERMS:
            raise RefusalError(
                f"level {self.level} takes {reach:.0f} terms, and the limit is {MOST_TERMS}; take a smaller z or level"
            )
        family, kept = self.problem.family, Kept()

        def grow(walk: tuple[int, ...], count: int, left: float) -> None:
            self._keep(kept, walk, count)
            k, levels_left = walk[-1], self.level - (len(walk) - 1)
            for j in self.problem.adjacent(k, levels_left) if levels_left else []:
                rest = left - self.modulus * abs(family.plane.offsets[k][j])
                # No order may fall below 1, where the integrals of (2.5) would diverge.
                most = count + math.floor(float((family.powers[j] - family.powers[k]).real) + 1e-9)
                if (onward := min(round(rest), most)) > 0:
                    grow((*walk, j), onward, rest)

        grow((self.k,), max(1, round(reach)), reach)
        return kept

    def _keep(self, kept: Kept, walk: tuple[int, ...], count: int) -> None:
        kept[walk] = count
        if len(kept) > MOST_BRANCHES:
            raise RefusalError(f"level {self.level} has over {MOST_BRANCHES} branches, the limit; take a lower level")

    def _ends_on_half_a_term(self, walk: tuple[int, ...]) -> bool:
        """Stieltjes's rule, at level 1, for a step k -> j that leads back to k's exponent with a higher power of z.

        The level would miss its usual accuracy by that power. But the way back makes the branch's terms alternate,
        so that its remainder is about half a term. At higher levels other walks leave as much, and it gains nothing.
        """
        count, family, plane = self.kept[walk], self.problem.family, self.problem.family.plane
        if self.level != 1 or len(walk) < 2:
            return False
        k, j = walk
        if not any(
            not plane.offsets[k][m]
            and (family.powers[m] - family.powers[k]).real > 0
            and not family.adjacency.is_apart(j, m)
            for m in plane.others(j)
        ):
            return False
        last, omitted = family.coefficients(j, count + 1)[-2:]
        order = self.kept[k,] - count + family.powers[j] - family.powers[k]
        ratio = -plane.differences[k][j] * omitted / (last * order)  # of the first omitted term to the last one kept
        # Halving changes the remainder by the factor (1 + ratio) / (2 ratio).
        return bool(abs(1 + ratio) < abs(ratio) * HALVING_GAIN)

    def cancelled_bits(self) -> int:
        """The series is taken past its least term, and the higher levels cancel what grows again."""
        coefficients = self.problem.family.coefficients(self.k, self.kept[self.k,])
        return int(max(log_size(c) - r * math.log(self.modulus) for r, c in enumerate(coefficients)) / LN2)

    def error_estimate(self, z: complex) -> arb:
        """What the sizes of the omitted terms lead one to expect. It is no bound."""
        size = RemainderSizes(self.problem, self.modulus, max(self.kept.values()) + SPARE_TERMS).left_by(self.kept, z)
        return arb(size).exp().mid() if size > -math.inf else arb(0)

    def why_no_gain(self) -> str:
        """For a level that is no better than the one below it."""
        growth = self.problem.family.growth
        if not self.problem.adjacent(self.k, self.level):
            return "no series is adjacent to this one, so there is nothing to expand its remainder in"
        if self.modulus / 10 < growth:
            return (
                f"the equation has a singular point at |z| = {growth:.4g}, whose part of the sum falls only like "
                f"({growth:.4g} / |z|)^N and is in no hyperterminant"
            )
        if self._is_nearly_resonant():
            return (
                "two adjacent series share an exponent, and their powers differ by nearly a whole number, so that "
                "their multipliers are large and nearly cancel; move the parameter further, or take a larger |z|"
            )
        return "|z| is too small beside the problem's parameters for the terms of the adjacent series to fall"

    def _is_nearly_resonant(self) -> bool:
        family = self.problem.family
        for j, m in combinations(self.problem.adjacent(self.k, self.level), 2):
            gap = complex(family.powers[j] - family.powers[m])
            if not family.plane.offsets[j][m] and 0 < abs(gap - round(gap.real)) < NEARLY_WHOLE:
                return True
        return False
