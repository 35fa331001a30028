"""The multiplier that a problem's own remainder shows across a Stokes line, beside (3.6) and Theorem 9.3."""

from hyperstokes.kit.compute import Quantity, Table, acb, arb, once_per_precision
from hyperstokes.kit.problems import Crossing, Line, bend, chosen_line, record_problem, warn_of_gap, why_no_far

from .parameters import Parameters

QUANTITIES = (
    Quantity("borel_sum", "T^(k)(z) of (2.4), continued from below the line", error="estimated"),
    Quantity("exact", "That less all larger terms of (3.1), over the term that is switched on", error="estimated"),
    Quantity(
        "approx", "Half the erfc of (3.6); or Theorem 9.3 with the erfc of the direct multiplier", error="estimated"
    ),
)


def compute(p: Parameters, table: Table) -> None:
    record_problem(p, table)
    line = chosen_line(p.problem, p.series, p.target, p.abs_z)
    lines = [] if line is None else list(dict.fromkeys([line._replace(far=None), line]))
    if not lines:
        cause = "Every multiplier from the chosen series is 0"
        if p.target is not None:
            cause = "The `series` reaches the `target` neither in one step nor in two that are nearly in line"
        table.warn("there is no Stokes phenomenon to show", cause)
    elif min(crossing(p, each).least_order for each in lines) < 3:
        table.warn("abs_z is small", "An order is under 3, and the laws are for large ones; write a larger `abs_z`")
        lines = [each for each in lines if crossing(p, each).least_order > 0]
    rows = [(part_of(each), n) for each in lines for n in range(len(p.theta))]
    table.metadata["line"] = line and line._asdict()
    if line and line.far is None:
        table.metadata["left_out"] = why_no_far(p.problem, line)
    elif line and line.far is not None:
        table.metadata["left_out"] = "" if line in lines else "abs_z leaves no term of the second series"
        table.metadata["bend"] = bend(p.problem.family.plane, line.k, line.near, line.far)
    table.metadata["truncations"] = {part_of(each): crossing(p, each).truncations for each in lines}
    table.column("part", "erfc for the nearer exponential; convolved for one beyond it", [part for part, _ in rows])
    table.column("theta", "arg(lambda z) - pi", [p.theta[n] for _, n in rows])
    cells = table.cells("theta", p.theta if lines else [], lambda theta: values(p, lines, theta))
    firsts = [len(QUANTITIES) * n for n in range(len(lines))]
    for index, quantity in enumerate(QUANTITIES):
        table.store(quantity, [cells[n][first + index] for first in firsts for n in range(len(cells))])
    warn_of_gap(table)


def part_of(line: Line) -> str:
    return "erfc" if line.far is None else "convolved"


def values(p: Parameters, lines: list[Line], theta: float) -> list[acb]:
    """Of each line in turn. They share their sums."""
    sums = crossing(p, lines[0]).sums_at(theta)
    return [ball for line in lines for ball in crossing(p, line).measured(sums, theta)]


@once_per_precision
def crossing(p: Parameters, line: Line) -> Crossing:
    return Crossing(p.problem, line, p.abs_z or arb(1))
