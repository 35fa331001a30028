"""The smoothing across a problem's Stokes line, measured from its own remainder, beside the paper's laws."""

from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.numerics.balls import pi_i, total
from hyperstokes.numerics.surface import Point, guarded
from hyperstokes.resurgence.expansion import ExpansionTerms
from hyperstokes.resurgence.solver import Solver
from hyperstokes.resurgence.truncation import Plan
from hyperstokes.special.laws.smoothing import Exponential, Pair


class Line(NamedTuple):
    """Series k switches on `near` there, and `far` too if that lies beyond it in line and is adjacent to it."""

    k: int
    near: int
    far: int | None = None


class Transition(NamedTuple):
    borel_sum: acb  # continued from the line
    exact: acb  # the multiplier that the remainder shows
    approx: acb  # the law


def chosen_line(problem: Solver, k: int | None) -> Line | None:
    """One with three exponents in a row if there is one; otherwise that of the nearest adjacent exponent."""
    plane, lines = problem.family.plane, []
    for start in problem.shown if k is None else [k]:
        level = problem.family.adjacency.levels(start).highest
        for near in problem.adjacent(start, 1) if level > 0 else []:
            beyond = [
                far
                for far in (problem.adjacent(near, 1) if level > 1 else [])
                if plane.offsets[start][far] and plane.between(start, far) == [near]
            ]
            lines += [Line(start, near), *(Line(start, near, far) for far in beyond)]
    return min(lines, key=lambda line: (line.far is None, line.k, abs(plane.offsets[line.k][line.near])), default=None)


def chosen_series(problem: Solver, k: int | None) -> int:
    """The series that the pictures show: k if it is given, and otherwise that of the chosen line."""
    if k is not None:
        return k
    line = chosen_line(problem, None)
    return line.k if line else problem.shown[0]


class Crossing:
    """The sum less every term larger than one exponential, over that exponential. It belongs to one precision."""

    def __init__(self, problem: Solver, line: Line, modulus: arb) -> None:
        self.problem, self.line, self.modulus = problem, line, modulus
        (k, near, far), family = line, problem.family
        plane, self.target = family.plane, near if far is None else far
        with ctx.workprec(family.precision):
            self.angle = arb.pi() - plane.singulant(k, near).log.imag
        reach = float(modulus) * abs(plane.offsets[k][self.target])
        self.plan = Plan(problem, k, float(modulus), family.adjacency.levels(k).highest, reach)
        self._expansion = ExpansionTerms(self.plan)
        kept = self.plan.kept
        self.truncations = [kept[k,]] if far is None else [kept[k,], kept.get((k, near), 0)]
        with guarded():
            n0 = kept[k,] + family.powers[near] - family.powers[k]
            self.first = Exponential(n0 - 1, plane.singulant(k, near))
            if far is not None:
                n1 = kept.get((k, near), 0)
                inner = n1 + family.powers[far] - family.powers[near] - 1
                self.pair = Pair(n0 - n1, plane.singulant(k, near), inner, plane.singulant(near, far), side=1)
        self.least_order = float(self.first.n.real if far is None else self.pair.n0.real.min(self.pair.n1.real))

    def __call__(self, theta: float) -> Transition:
        """At arg(lambda z) = pi + theta."""
        problem, (k, near, far) = self.problem, self.line
        with guarded():
            z = Point.polar(self.modulus, self.angle + theta if theta else self.angle)
        whole = problem.continued(k, z, self.angle)
        remainder = whole - self._expansion(z, self.angle)

        def switched(j: int) -> acb:
            return problem.exponential(k, j, z) * problem.continuation.switched_on(j, z, self.angle)

        if far is None:
            offsets = problem.family.plane.offsets[k]
            together = (j for j in problem.adjacent(k, 1) if offsets[j] == offsets[near])
            return Transition(
                whole,
                remainder / total(problem.multiplier(k, j) * switched(j) for j in together),
                self.first.erfc(z) / 2,
            )
        product, pair = problem.multiplier(k, near) * problem.multiplier(near, far), self.pair
        law = (pair.f1_term(z) + pair.erfc_term(z)) / (2 * pi_i()) ** 2
        return Transition(
            whole,
            remainder / (product * switched(far)),
            law + problem.multiplier(k, far) / product * pair.joint.erfc(z) / 2,
        )
