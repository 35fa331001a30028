"""Equations with a small parameter: the Stokes graph against the map of an integral, and the coefficients' cost."""

import sys
import time
from collections import Counter
from collections.abc import Callable
from functools import partial

from mpmath import mp
from perturbed_family import judged, member

from hyperstokes import perturbed_ode, saddle_integral
from hyperstokes.resurgence.stokes_map import map_of

BNR = "eps^3 y''' + 3 eps y' + i x y = 0"
RADIUS, CELLS = 6, 80  # the map's default grid
COUNTS = (40, 100, 200, 400)
EQUATIONS = {BNR: 0.3, "eps^2 y'' + y = 1/(1 + x^2)": None, "eps y' + y + eps y^2 = 1/(1 + x^2)": None}
MOST_NONLINEAR = 200  # its cost grows like the fourth power


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def graph_against_map() -> None:
    integral = saddle_integral("i (t^4/4 + 3 t^2/2) - x t", x="1 + i")
    geometry = map_of(integral.core, "x", 0)
    mapped = seconds(lambda: list(geometry.features(geometry.window_for(0, [RADIUS]), CELLS)))
    graph = seconds(lambda: perturbed_ode(BNR).stokes_graph(radius=RADIUS))
    print(f"The graph of {BNR} takes {graph / mapped:.2g} times as long as the map of its integral.\n")


def coefficients() -> None:
    mp.dps = 30
    print("| Cost over that of 40 terms |", " | ".join(map(str, COUNTS[1:])), "|\n|---|---|---|---|")
    for text, leading in EQUATIONS.items():
        problem = perturbed_ode(text)
        counts = [count for count in COUNTS if problem.core.is_linear or count <= MOST_NONLINEAR]
        first, *others = (seconds(partial(problem.coefficients, "1 + i", count, leading)) for count in counts)
        print(f"| `{text}` ({first:.2g} s) |", " | ".join(f"{cost / first:.0f}" for cost in others), "|")


def family(count: int) -> None:
    counts = sum((judged(equation, equation.graph()) for equation in map(member, range(count))), Counter[str]())
    print(f"\nStretches in {count} seeded graphs, against their integrals:", dict(sorted(counts.items())))


if __name__ == "__main__":
    graph_against_map()
    coefficients()
    family(int(sys.argv[1]) if sys.argv[1:] else 8)
