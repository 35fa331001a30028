"""A problem's exponents and Stokes multipliers: a row for each ordered pair of series."""

from hyperstokes.kit.compute import AccuracyError, Quantity, Table, acb, rounded, widen
from hyperstokes.kit.problems import record_problem

from .parameters import Parameters


def compute(p: Parameters, table: Table) -> None:
    record_problem(p, table)
    problem = p.problem
    pairs = [(k, j) for k in range(problem.count) for j in sorted({k, *problem.listed(k)})]
    multipliers = {}
    for pair in pairs:
        try:
            multipliers[pair] = multiplier_cell(p, table, *pair)
        except AccuracyError as error:
            table.warn(f"K from {pair[0]} to {pair[1]} is left out", str(error))
    table.metadata["has_all_multipliers"] = problem.has_all_multipliers and len(multipliers) == len(pairs)
    pairs, plane = list(multipliers), problem.family.plane
    table.metadata["shown"] = problem.shown
    table.column("k", "The series that switches another on", [k for k, _ in pairs])
    table.column("j", "The series that is switched on", [j for _, j in pairs])
    table.evaluate(
        "(k, j)", pairs, values, Quantity("exponent", "lambda_k of (2.3)"), Quantity("power", "mu_k of (2.3)")
    )
    table.store(
        Quantity("multiplier", "K_kj of (2.5); 0 if j is not adjacent to k", error="estimated"),
        list(multipliers.values()),
    )
    between = [len(plane.between(k, j)) if j in plane.others(k) else 0 for k, j in pairs]
    table.column("between", "How many exponents lie on the way; K_kj is that of a path on their left", between)


def values(p: Parameters, pair: tuple[int, int]) -> dict[str, acb]:
    family = p.problem.family
    return {"exponent": family.exponents[pair[0]], "power": family.powers[pair[0]]}


def multiplier_cell(p: Parameters, table: Table, k: int, j: int) -> tuple[complex, float]:
    """A multiplier that only cannot be told from 0 has the bound on it for its error."""
    if k == j:
        return 0j, 0.0
    ((cell,),) = table.cells("(k, j)", [(k, j)], lambda pair: [p.problem.multiplier(*pair)])
    if any(cell):
        return cell
    return 0j, rounded(widen(acb(0), p.problem.zero(k, j).bound))[1]
