"""The multiplier of one exponential in a continued Borel sum, at any z and with the exponents anywhere.

The sum at arg z = start, continued to z, is the sum of w_j exp(lambda_jk z) z^mu_jk T^(j)(z) over the series that the
Stokes lines on the way switch on. Each T^(j) that can switch on the target is expanded by (3.1) down to the target's
size, and the others are subtracted whole. What is left, over the target's own term, is the multiplier. Where a w_j
jumps, a remainder jumps the other way, so the multiplier is continuous. Its law is put together in the same way, from
(3.6) for each step to the target, and Theorem 9.3 for each pair of steps that are nearly in line.
"""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import acb, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.numerics.balls import log_size, pi_i, total
from hyperstokes.numerics.surface import TURN, Point, guarded
from hyperstokes.resurgence.expansion import ExpansionTerms
from hyperstokes.resurgence.plane import Plane
from hyperstokes.resurgence.remainders import RemainderSizes
from hyperstokes.resurgence.solver import EXACT, Solver
from hyperstokes.resurgence.sums_at import SumsAt
from hyperstokes.resurgence.truncation import NEGLIGIBLE, Plan
from hyperstokes.special.laws.smoothing import Exponential, Pair

Walk = tuple[int, ...]
WIDEST_BEND = 1.0  # radians between two steps. Past it their Stokes lines are apart, and each has its own erfc
OF_THE_LINE = math.pi / 2  # further from its Stokes line, an exponential is larger than what switches it on
STRAIGHT = 1e-9  # a bend that doubles cannot be trusted to sign
ROUGH_BITS = 32  # enough to tell whether a multiplier is zero, and how large
LARGER = 2  # a term up to so many times the target's leaves no more in the multiplier than the law's own error


class Transition(NamedTuple):
    borel_sum: acb  # continued from the line
    exact: acb  # the multiplier that the remainder shows
    approx: acb  # the law


class Bearings(NamedTuple):
    """What the sum and the walk's multipliers remember of the way by which the parameters came."""

    start: arb  # the arg z from which the sum is continued
    thetas: Sequence[float]  # arg(lambda z) - pi for each step, continued
    bends: Mapping[Walk, float] = {}  # of each (a, m, b) whose m has met the step (a, b); from 0 to 2 pi at first


class Step(NamedTuple):
    """A singulant on one sheet, with the multiplier that goes with it there."""

    sigma: Point
    multiplier: acb
    theta: float
    is_past: bool  # z has crossed its Stokes line


def bend(plane: Plane, k: int, m: int, j: int) -> float:
    """The angle by which the walk from k through m to j turns to the left."""
    first, second = plane.offsets[k][m], plane.offsets[m][j]
    return cmath.phase(second / first) if first and second else math.pi


def turns_right(plane: Plane, k: int, m: int, j: int) -> bool:
    return plane.turn(plane.differences[k][m], plane.differences[m][j]) < 0


def is_step(problem: Solver, k: int, j: int, levels: int = 1) -> bool:
    """Whether so many levels of the expansion of k can reach j, and K_kj is not 0."""
    adjacency = problem.family.adjacency
    is_near = abs(problem.family.plane.offsets[k][j]) < adjacency.nearest_unexpanded(k, levels)
    return is_near and not adjacency.refusal(k, j) and problem.is_adjacent(k, j)


def convolved_law(pair: Pair, z: Point) -> acb:
    """Theorem 9.3, as the multiplier of the pair's joint exponential."""
    return (pair.f1_term(z) + pair.erfc_term(z)) / (2 * pi_i()) ** 2


def plan_down_to(problem: Solver, walk: Walk, modulus: float, reach: float) -> Plan:
    """The truncations of the walk's first series that take out every term larger than that of its last.

    The paper's rule sees only the exponents. A branch that its powers of z or its multipliers make larger than the
    target, such as one that turns back, is given more terms. Those on the way to the target keep the law's own.
    """
    (root, *_, target), plane = walk, problem.family.plane
    rule = Plan(problem, root, modulus, problem.family.adjacency.levels(root).highest, reach)
    targets = {j for j, offset in enumerate(plane.offsets[target]) if not offset}
    kept = {branch: count for branch, count in rule.kept.items() if targets.isdisjoint(branch)}

    def deepen(branch: Walk, size: float) -> None:
        """`size` is the log of the target's term, over the factors of this branch's steps."""
        k, count, levels = branch[-1], kept[branch], rule.level - (len(branch) - 1)
        for j in (j for j in (problem.adjacent(k, levels) if levels else []) if j not in targets):
            longer, onward = (*branch, j), kept.get((*branch, j), 0)
            is_on_the_way = len(branch) == 1 and abs(bend(plane, k, j, target)) <= WIDEST_BEND
            if not is_on_the_way and not any(each[:-1] == longer for each in kept):
                # By Stirling's formula, a term of one step or of two is so many times the remainder that holds it.
                stirling = math.sqrt(TURN * reach) if len(branch) == 1 and not onward else math.pi * reach
                allowed, left = size + math.log(LARGER / stirling), sizes.choices(k, j, count, 1)
                if onward >= len(left) or left[onward] <= allowed:
                    continue
                onward += int(np.argmax(left[onward:] <= max(left[onward:].min(), allowed - NEGLIGIBLE)))
            if onward:
                kept[longer] = onward
                deepen(longer, size - sizes.link(k, j, count, onward))

    with ctx.workprec(ROUGH_BITS):
        sizes = RemainderSizes(problem, modulus, max(kept.values()) + 1)
        factors = sum(_log_factor(problem, a, b, modulus) for a, b in pairwise(walk))
        if factors > -math.inf:
            deepen((root,), factors - reach + kept[root,] * math.log(modulus))
    return Plan(problem, root, modulus, rule.level, kept=kept)


def _log_factor(problem: Solver, a: int, b: int, modulus: float) -> float:
    """log |K_ab z^mu_ba| on the step's Stokes line."""
    family = problem.family
    if family.adjacency.refusal(a, b):
        return -math.inf
    log_z = complex(math.log(modulus), math.pi - family.plane.singulant(a, b).arg)
    return log_size(problem.multiplier(a, b)) + (complex(family.powers[b] - family.powers[a]) * log_z).real


class Switching:
    """Of the last series of a walk of one or two steps, by the first. It belongs to one precision."""

    def __init__(self, problem: Solver, walk: Walk, modulus: float) -> None:
        self.problem, self.walk, self.modulus = problem, walk, modulus
        self.family, self.plane = problem.family, problem.family.plane
        self.k, self.target = walk[0], walk[-1]
        # Series that share an exponent are switched on together.
        self.targets = [j for j, offset in enumerate(self.plane.offsets[self.target]) if not offset]
        self._expansion = cache(self._expansion_of)
        self._pairs: dict[tuple[Walk, float, float], Pair] = {}  # each has a moment to work out, which all z share

    @property
    def truncations(self) -> list[int]:
        """N0, and for two steps N1."""
        return [max(1, round(self._reach(j))) for j in self.walk[:-1]]

    @property
    def least_order(self) -> float:
        """Of the hyperterminants that the law stands for."""
        lengths = (self._length(a, b) + self._rise(a, b).real - 1 for a, b in pairwise(self.walk))
        return min(self._reach(self.k) + self._rise(self.k, self.target).real - 1, *map(float, lengths))

    def __call__(self, sums: SumsAt, bearings: Bearings) -> Transition:
        z = sums.z
        visited = {j for walk in self._expansion(self.k).plan.kept for j in walk}
        weights = sums.weights(bearings.start, {*visited, *self.walk, *self.targets})
        switched = total(weights[j] * sums.term(j) for j in self.targets if j in weights)
        exact, approx = switched, switched
        for j, weight in weights.items():
            if j not in self.targets and (j == self.k or self._is_switching(j, z)):
                exact += weight * sums.exponential(j) * self._remainder(j, sums)
                approx += weight * total(law * sums.term(end) for end, law in self._laws(j, z))
        unit = self._unit(z, bearings)
        size = total(multiplier * sums.term(j) for j, multiplier in unit.items())
        return Transition(sums.continued(bearings.start), exact / size, approx / size)

    def of_terminant(self, sums: SumsAt, start: arb) -> Transition:
        """Away from Stokes lines two steps switch on an F1, by (4.5). This is the first remainder over that F1."""
        (k, near, far), z, kept = self.walk, sums.z, self._expansion(self.k).plan.kept
        direct = self._step(k, far, z, about=-math.pi)
        first, second = (self._step(a, b, z, direct.theta) for a, b in pairwise(self.walk))
        product, joint = first.multiplier * second.multiplier, self._exponential((k, far), direct)
        if product.is_zero():
            raise RefusalError(f"series {k}, {near} and {far} are no longer adjacent; shorten the path")
        terminant = joint.terminant(z) / (2 * pi_i() * z.value ** (kept[k,] - 1))
        law = direct.multiplier / product
        if self._is_nearly_straight(k, near, far) and (pair := self._pair(self.walk, first, second)):
            law += (1 if turns_right(self.plane, *self.walk) else 0) - pair.sigma_erfc() / 2
        return Transition(sums.continued(start), self._remainder(k, sums) / (product * terminant), law)

    # The remainders

    def _length(self, a: int, b: int) -> float:
        return self.modulus * abs(self.plane.offsets[a][b])

    def _rise(self, a: int, b: int) -> complex:
        return complex(self.family.powers[b] - self.family.powers[a])

    def _is_nearly_straight(self, k: int, m: int, j: int) -> bool:
        return abs(bend(self.plane, k, m, j)) <= WIDEST_BEND

    def _reach(self, j: int) -> float:
        """The paper's N0 for series j: |z| times the length of its walk to the target."""
        if j == self.k and len(self.walk) > 2 and self._is_nearly_straight(*self.walk):
            return sum(self._length(a, b) for a, b in pairwise(self.walk))
        return self._length(j, self.target)

    def _expansion_of(self, j: int) -> ExpansionTerms:
        walk = self.walk if j == self.k else (j, self.target)
        return ExpansionTerms(plan_down_to(self.problem, walk, self.modulus, self._reach(j)))

    def _remainder(self, j: int, sums: SumsAt) -> acb:
        return sums.sum(j) - self._expansion(j)(sums.z, sums.z.log.imag)

    def _is_switching(self, j: int, z: Point) -> bool:
        theta = math.remainder(self.plane.singulant(j, self.target).arg + z.arg - math.pi, TURN)
        return abs(theta) < OF_THE_LINE and any(is_step(self.problem, j, end) for end in self.targets)

    # The laws

    def _step(self, a: int, b: int, z: Point, about: float = 0.0) -> Step:
        """On the sheet where arg(lambda z) - pi is nearest to `about`."""
        sigma = self.plane.singulant(a, b)
        turns = round((about + math.pi - z.arg - sigma.arg) / TURN)
        phase = (2 * turns * pi_i() * (self.family.powers[b] - self.family.powers[a])).exp()
        multiplier = acb(0) if self.family.adjacency.refusal(a, b) else self.problem.multiplier(a, b)
        is_past = self.plane.crossings(a, b, z.log.imag, EXACT) > -turns
        return Step(sigma.turned(turns), multiplier * phase, sigma.arg + TURN * turns + z.arg - math.pi, is_past)

    def _exponential(self, walk: Walk, step: Step) -> Exponential:
        (j, end), powers = walk, self.family.powers
        with guarded():
            return Exponential(self._expansion(j).plan.kept[j,] + powers[end] - powers[j] - 1, step.sigma)

    def _pair(self, walk: Walk, first: Step, second: Step) -> Pair | None:
        """None if an order is too low for the theorem to mean anything."""
        (j, m, end), powers, kept = walk, self.family.powers, self._expansion(walk[0]).plan.kept
        inner = kept.get((j, m), 0)
        with guarded():
            n0, n1 = kept[j,] - inner + powers[m] - powers[j], inner + powers[end] - powers[m] - 1
        if not (n0.real > 0 and n1.real > 0):
            return None
        pair = Pair(n0, first.sigma, n1, second.sigma, side=1)
        return self._pairs.setdefault((walk, first.sigma.arg, second.sigma.arg), pair)

    def _laws(self, j: int, z: Point) -> Iterator[tuple[int, acb]]:
        """For each walk from j to a target, what it leaves in the remainder of j, over the target's term."""
        middles = [walk[1] for walk in self._expansion(j).plan.kept if len(walk) == 2]
        for end in self.targets:
            direct = self._step(j, end, z)
            joint = self._exponential((j, end), direct)
            if not joint.n.real > 0:
                continue
            if not direct.multiplier.is_zero():
                yield end, direct.multiplier * _as_written(joint, direct, z)
            for m in middles if abs(direct.theta) < OF_THE_LINE else []:
                if self._is_nearly_straight(j, m, end) and is_step(self.problem, m, end):
                    yield end, self._two_steps((j, m, end), direct, z)

    def _two_steps(self, walk: Walk, direct: Step, z: Point) -> acb:
        """The theorem is continued from before both lines, on side +1; (4.1) and (4.2) take it to F2 as written."""
        first, second = (self._step(a, b, z, direct.theta) for a, b in pairwise(walk))
        if (pair := self._pair(walk, first, second)) is None:
            return acb(0)
        law, is_right = convolved_law(pair, z), turns_right(self.plane, *walk)
        if is_right:
            law += pair.joint.erfc(z) / 2
        if first.is_past:
            law -= _as_written(pair.second, second, z) + (1 if is_right and second.is_past else 0)
        return first.multiplier * second.multiplier * law

    def _unit(self, z: Point, bearings: Bearings) -> dict[int, acb]:
        """For each target, the product of the walk's multipliers, each continued over the higher-order lines."""
        unit = {}
        for end in self.targets:
            steps = zip(pairwise((*self.walk[:-1], end)), bearings.thetas, strict=True)
            unit[end] = math.prod((self._continued(a, b, z, theta, bearings) for (a, b), theta in steps), start=acb(1))
        if unit[self.target].contains(0):
            raise RefusalError("a multiplier of the walk to the target has become 0; shorten the path")
        return {end: product for end, product in unit.items() if not product.is_zero()}

    def _continued(self, a: int, b: int, z: Point, theta: float, bearings: Bearings) -> acb:
        """K_ab gains K_am K_mb as the walk through m comes to turn left."""
        multiplier = self._step(a, b, z, theta).multiplier
        for (start, m, end), angle in bearings.bends.items():
            passes = math.floor(angle / TURN)
            if abs(math.remainder(angle, TURN)) < STRAIGHT:
                passes = round(angle / TURN) - (1 if turns_right(self.plane, start, m, end) else 0)
            if (start, end) == (a, b) and passes:
                multiplier -= passes * self._step(a, m, z, theta).multiplier * self._step(m, b, z, theta).multiplier
        return multiplier


def _as_written(exponential: Exponential, step: Step, z: Point) -> acb:
    """(3.6) for F1 on its principal sheet."""
    return exponential.erfc(z) / 2 - (1 if step.is_past else 0)
