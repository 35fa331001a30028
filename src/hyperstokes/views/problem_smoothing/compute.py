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
    line = chosen_line(p.problem, p.series, p.target)
    lines = [] if line is None else list(dict.fromkeys([line._replace(far=None), line]))
    if not lines:
        cause = "Every multiplier from the chosen series is 0"
        if p.target is not None:
            cause = "The `series` reaches the `target` neither in one step nor in two that are nearly in line"
        table.warn("there is no Stokes phenomenon to show", cause)
    elif min(crossing(p, each).least_order for each in lines) < 3:
        table.warn("abs_z is small", "An order is under 3, and the laws are for large ones; write a larger `abs_z`")
        lines = [each for each in lines if crossing(p, each).least_order > 0]
    places = [(each, theta) for each in lines for theta in p.theta]
    table.metadata["line"] = line and line._asdict()
    if line and line.far is None:
        table.metadata["left_out"] = why_no_far(p.problem, line)
    elif line and line.far is not None:
        table.metadata["left_out"] = "" if line in lines else "abs_z leaves no term of the second series"
        table.metadata["bend"] = bend(p.problem.family.plane, line.k, line.near, line.far)
    table.metadata["truncations"] = {part_of(each): crossing(p, each).truncations for each in lines}
    parts = [part_of(each) for each, _ in places]
    table.column("part", "erfc for the nearer exponential; convolved for one beyond it", parts)
    table.column("theta", "arg(lambda z) - pi", [theta for _, theta in places])
    table.evaluate("(line, theta)", places, values, *QUANTITIES)
    warn_of_gap(table)


def part_of(line: Line) -> str:
    return "erfc" if line.far is None else "convolved"


def values(p: Parameters, place: tuple[Line, float]) -> dict[str, acb]:
    line, theta = place
    return crossing(p, line)(theta)._asdict()


@once_per_precision
def crossing(p: Parameters, line: Line) -> Crossing:
    return Crossing(p.problem, line, p.abs_z or arb(1))
