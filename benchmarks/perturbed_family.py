"""Seeded equations F'(eps d/dx) y = x y, whose solutions are the integrals of exp(-z (F(t) - x t)).

Whether one saddle is adjacent to another is found by tracing paths in t, which shares nothing with the Stokes graph.
"""

import cmath
import random
from collections import Counter
from itertools import pairwise, permutations
from typing import Any, NamedTuple

import numpy as np

from hyperstokes import perturbed_ode, saddle_integral
from hyperstokes.kinds.perturbed.graph import GraphLine, StokesGraph

SHARES = (0.15, 0.5, 0.85)  # of a stretch, at which its verdict is tried
RIM_POINTS = 240
IN_LINE = 1e-3  # radians; by a symmetry, several triples of exponents may share a line


class Member(NamedTuple):
    slope: list[complex]  # the coefficients of F', from t^0 on
    arg_z: float

    def graph(self, radius: float | None = None) -> StokesGraph:
        terms = (f"({_text(c)}) eps^{k} y{chr(39) * k}" for k, c in enumerate(self.slope) if c)
        return perturbed_ode(" + ".join(terms) + " = x y").stokes_graph(self.arg_z, radius)

    def integral(self, x: complex) -> Any:
        terms = (f"({_text(c)}) t^{k}/{k}" for k, c in enumerate(self.slope, 1) if c)
        return saddle_integral(" + ".join(terms) + " - x t", x=x)

    def exponents(self, x: complex) -> Any:
        slope = np.polynomial.Polynomial(self.slope) - x
        return -slope.integ()(slope.roots())


def _text(c: complex) -> str:
    return f"{c.real:g} + {c.imag:g} i".replace("+ -", "- ")


def member(seed: int) -> Member:
    """Of order 3 for an even seed, and 4 for an odd one."""
    chance, order = random.Random(seed), 3 + seed % 2
    middle = [complex(chance.randint(-20, 20), chance.randint(-20, 20)) / 10 for _ in range(order - 1)]
    return Member([0, *middle, 1], chance.uniform(-3, 3))


def is_active(equation: Member, line: GraphLine, n: int) -> bool:
    """By the integral, at a point of a line."""
    problem = equation.integral(line.points[n])
    exponents = [complex(series.exponent) for series in problem.series]
    if line.kind == "stokes":
        pairs = permutations(range(len(exponents)), 2)
        walks: list[Any] = [min(pairs, key=lambda ij: abs(exponents[ij[0]] - exponents[ij[1]] - line.singulants[n]))]
    else:
        triples = permutations(range(len(exponents)), 3)
        bends = {walk: abs(cmath.phase(np.divide(*np.diff([exponents[k] for k in walk])))) for walk in triples}
        walks = [walk for walk, bend in bends.items() if bend < min(bends.values()) + IN_LINE]
    return any(all(problem.stokes_multiplier(i, j) != 0 for i, j in pairwise(walk)) for walk in walks)


def missing_lines(equation: Member, graph: StokesGraph) -> int:
    """How many of the integral's active lines cross a circle in the window away from every line of the graph."""
    rim, missing = 0.9 * graph.radius * np.exp(2j * np.pi * np.arange(RIM_POINTS + 1) / RIM_POINTS), 0
    drawn = np.concatenate([line.points for line in graph.lines if line.kind == "stokes" and line.active is not False])
    for start, stop in pairwise(rim):
        before, after = (equation.exponents(x) * cmath.rect(1, equation.arg_z) for x in (start, stop))
        after = np.array([after[np.abs(after - each).argmin()] for each in before])
        for i, j in permutations(range(len(before)), 2):
            low, high = before[i] - before[j], after[i] - after[j]
            if low.imag * high.imag < 0 < low.real and np.abs(drawn - start).min() > graph.radius / 20:
                missing += (
                    1
                    if is_active(equation, GraphLine("stokes", [start], None, [low / cmath.rect(1, equation.arg_z)]), 0)
                    else 0
                )
    return missing


def judged(equation: Member, graph: StokesGraph) -> Counter[str]:
    """How many stretches of each kind agree with the integral, contradict it, and are undecided."""
    counts = Counter[str]()
    for line in graph.lines:
        places = {max(1, min(int(share * len(line.points)), len(line.points) - 2)) for share in SHARES}
        if line.active is None:
            counts[f"{line.kind} undecided"] += 1
        elif len(line.points) > 2:
            agrees = all(is_active(equation, line, n) == line.active for n in places)
            counts[f"{line.kind} {'agree' if agrees else 'contradict'}"] += 1
    return counts + Counter({"stokes missing": missing_lines(equation, graph)})
