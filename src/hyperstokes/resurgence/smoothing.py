"""The smoothing across a problem's Stokes line, measured from its own remainder, beside the paper's laws."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.numerics.balls import total
from hyperstokes.numerics.surface import TURN, Point, guarded
from hyperstokes.resurgence.expansion import ExpansionTerms
from hyperstokes.resurgence.solver import Solver
from hyperstokes.resurgence.sums_at import SumsAt
from hyperstokes.resurgence.switching import (
    ROUGH_BITS,
    STRAIGHT,
    WIDEST_BEND,
    Bearings,
    Switching,
    Transition,
    bend,
    convolved_law,
    is_step,
    plan_down_to,
    turns_right,
)
from hyperstokes.special.laws.smoothing import Exponential, Pair

NEARLY_STRAIGHT = 0.35  # radians: the width of the higher-order smoothing at the usual orders, (2 / 15)^(1/2)
BEFORE = 1e-6  # radians by which z is taken before a line: more than any rounding
SHORT_OF = 0.9  # a remainder that has fallen by only this share of a target's exponent is 20 times larger, at N = 30


class Line(NamedTuple):
    """Series k switches on `near` there, and `far` too if that is adjacent to it, and beyond it nearly in line."""

    k: int
    near: int
    far: int | None = None


def contributing(problem: Solver, z: Point) -> set[int]:
    """The series that the integral along the problem's path holds at z; none if there is no such integral."""
    with ctx.workprec(ROUGH_BITS):
        try:
            return problem.family.contributing(z)
        except (RefusalError, AccuracyError):
            return set()


def chosen_line(problem: Solver, k: int | None, target: int | None = None, modulus: arb | None = None) -> Line | None:
    """One with three exponents in a row, or nearly so, if there is one; otherwise that of the nearest adjacent one.

    Unless a target is given, one that the expansion cannot reach is passed over. With a modulus, a series that
    contributes to the problem's integral just before one of its lines comes first.
    """
    plane = problem.family.plane
    lines = [line for start in (problem.shown if k is None else [k]) for line in _lines_from(problem, start)]
    if target is not None:
        lines = [line for line in lines if target == (line.near if line.far is None else line.far)]
        lines += [] if lines or k is None or not is_step(problem, k, target) else [Line(k, target)]
    if k is None and modulus is not None:
        before = {line: math.pi - plane.singulant(line.k, line.near).arg - BEFORE for line in lines}
        held = cache(lambda angle: contributing(problem, Point.polar(modulus, math.remainder(angle, TURN))))
        series = {line.k for line in lines if line.k in held(before[line])}
        lines = [line for line in lines if line.k in series] or lines

    def merit(line: Line) -> tuple[float, ...]:
        angle = 2 * WIDEST_BEND if line.far is None else abs(bend(plane, line.k, line.near, line.far))
        widest = NEARLY_STRAIGHT if target is None else WIDEST_BEND
        distance = abs(plane.offsets[line.k][line.near])
        return angle > widest, angle > STRAIGHT, line.k, distance, line.near, round(angle / STRAIGHT)

    best = min(lines, key=merit, default=None)
    if best is None or target is not None:
        return best
    return next((line for line in sorted(lines, key=merit) if line.k == best.k and _is_in_reach(problem, line)), best)


def _is_in_reach(problem: Solver, line: Line) -> bool:
    """Whether the levels on offer bring the remainder down to the target.

    A walk of one step more than the highest level is not expanded, and leaves about exp(-|z| times its length).
    """
    plane, k = problem.family.plane, line.k
    least_step = min(plane.clearance)

    def has_walk(start: int, steps: int, length: float) -> bool:
        if not steps:
            return True
        rests = {j: length - abs(plane.offsets[start][j]) for j in plane.others(start)}
        onward = (j for j, rest in rests.items() if rest > (steps - 1) * least_step)
        return any(is_step(problem, start, j, steps) and has_walk(j, steps - 1, rests[j]) for j in onward)

    distance = abs(plane.offsets[k][line.near if line.far is None else line.far])
    return not has_walk(k, problem.family.adjacency.levels(k).highest + 1, SHORT_OF * distance)


def _lines_from(problem: Solver, k: int) -> Iterator[Line]:
    plane, level = problem.family.plane, problem.family.adjacency.levels(k).highest
    for near in problem.adjacent(k, 1) if level > 0 else []:
        yield Line(k, near)
        for far in problem.adjacent(near, 1) if level > 1 else []:
            if abs(bend(plane, k, near, far)) <= WIDEST_BEND and not _rivals(problem, k, near, far):
                yield Line(k, near, far)


def _rivals(problem: Solver, k: int, near: int, far: int) -> list[int]:
    """The other exponents that lie as nearly between k and far."""
    plane = problem.family.plane
    widest = abs(bend(plane, k, near, far)) + STRAIGHT
    return [m for m in plane.others(k) if m != near and abs(bend(plane, k, m, far)) <= widest]


def why_no_far(problem: Solver, line: Line) -> str:
    """Why a line has no exponential beyond its near one."""
    (k, near, _), plane = line, problem.family.plane
    highest, cause = problem.family.adjacency.levels(k)
    if highest < 2:
        return cause or f"series {k} has no second level"
    beyond = [far for far in problem.adjacent(near, 1) if plane.offsets[k][far]]
    if not beyond:
        return f"series {near} switches on no third exponential"
    far = min(beyond, key=lambda far: abs(bend(plane, k, near, far)))
    if (angle := abs(bend(plane, k, near, far))) > WIDEST_BEND:
        return f"exponents {k}, {near} and {far} are {angle:.2f} radians out of line, and the limit is {WIDEST_BEND:g}"
    if rivals := _rivals(problem, k, near, far):
        return f"exponent {rivals[0]} lies between {k} and {far} as well as {near}"
    if not _is_in_reach(problem, Line(k, near, far)):
        return f"{highest} levels leave a remainder larger than exponential {far}"
    return f"the target is series {near}; series {far} lies beyond it"


def chosen_series(problem: Solver, k: int | None, target: int | None = None) -> int:
    """The series that the pictures show: k if it is given, and otherwise that of the chosen line."""
    if k is not None:
        return k
    line = chosen_line(problem, None, target)
    return line.k if line else problem.shown[0]


class Crossing:
    """The sum less every term larger than one exponential, over that exponential. It belongs to one precision.

    With the exponents in a row, every term is continued from their one Stokes line. If the row is bent it has three
    lines, and `Switching` crosses them.
    """

    def __init__(self, problem: Solver, line: Line, modulus: arb) -> None:
        self.problem, self.line, self.modulus = problem, line, modulus
        (k, near, far), family = line, problem.family
        plane, self.target = family.plane, near if far is None else far
        with ctx.workprec(family.precision):
            self.angle = arb.pi() - plane.singulant(k, near).log.imag
        self._bent = None
        if far is not None and near not in plane.between(k, far):
            self._bent = Switching(problem, (k, near, far), float(modulus))
            self.truncations, self.least_order = self._bent.truncations, self._bent.least_order
            return
        reach = float(modulus) * abs(plane.offsets[k][self.target])
        self.plan = plan_down_to(problem, (k, near) if far is None else (k, near, far), float(modulus), reach)
        self._expansion = ExpansionTerms(self.plan)
        kept = self.plan.kept
        self.truncations = [kept[k,]] if far is None else [kept[k,], kept.get((k, near), 0)]
        with guarded():
            n0 = kept[k,] + family.powers[near] - family.powers[k]
            self.first = Exponential(n0 - 1, plane.singulant(k, near))
            if far is not None:
                n1 = kept.get((k, near), 0)
                # Series that share an exponent are switched on together.
                ends = (end for end, offset in enumerate(plane.offsets[far]) if not offset)
                inners = {end: n1 + family.powers[end] - family.powers[near] - 1 for end in ends}
                self.pairs = {
                    end: Pair(n0 - n1, plane.singulant(k, near), inner, plane.singulant(near, far), side=1)
                    for end, inner in inners.items()
                    if is_step(problem, near, end) or is_step(problem, k, end, 2)
                }
        orders = [self.first.n] if far is None else [n for pair in self.pairs.values() for n in (pair.n0, pair.n1)]
        self.least_order = min(float(order.real) for order in orders)

    def __call__(self, theta: float) -> Transition:
        """At arg(lambda z) = pi + theta."""
        return self.measured(self.sums_at(theta), theta)

    def sums_at(self, theta: float) -> SumsAt:
        """Lines with the same first step can share them."""
        with guarded():
            z = Point.polar(self.modulus, self.angle + theta if theta else self.angle)
        return SumsAt(self.problem, self.line.k, z)

    def measured(self, sums: SumsAt, theta: float) -> Transition:
        problem, (k, near, far), z = self.problem, self.line, sums.z
        if self._bent:
            return self._bent(sums, self._bearings(self._bent, theta))
        whole = sums.continued(self.angle)
        remainder = whole - self._expansion(z, self.angle)
        if far is None:
            offsets = problem.family.plane.offsets[k]
            together = (j for j in problem.adjacent(k, 1) if offsets[j] == offsets[near])
            switched = total(problem.multiplier(k, j) * sums.switched_on(j, self.angle) for j in together)
            return Transition(whole, remainder / switched, self.first.erfc(z) / 2)
        switched, law = acb(0), acb(0)
        for end, pair in self.pairs.items():
            product = problem.multiplier(k, near) * problem.multiplier(near, end)
            term = sums.switched_on(end, self.angle)
            switched += product * term
            law += (product * convolved_law(pair, z) + problem.multiplier(k, end) * pair.joint.erfc(z) / 2) * term
        return Transition(whole, remainder / switched, law / switched)

    def _bearings(self, switching: Switching, theta: float) -> Bearings:
        """The sum is the one before both lines of the first series."""
        (k, near, far), plane, start = switching.walk, switching.plane, self.angle
        if not turns_right(plane, k, near, far):
            with ctx.workprec(plane.precision):
                start -= (plane.differences[k][far] / plane.differences[k][near]).arg()
        return Bearings(start, [theta, theta + bend(plane, k, near, far)])
