"""The terms of (3.1) at each level, and the distance of the running sum from the Borel sum."""

import math
from itertools import pairwise
from typing import NamedTuple

from hyperstokes.kit.compute import Point, Quantity, Table, acb, arb, ctx, guarded, rounded, with_progress
from hyperstokes.kit.problems import ExpansionTerms, Plan, chosen_series, record_problem

from .parameters import Parameters

SPARE_BITS = 80
MOST_BITS = 1200  # an error below this is past the range of a double
LARGEST_TERM_BITS = 1000  # a double holds 1023
ON_THE_LINE_BITS = 190  # arg_z has 60 digits, so this near to a Stokes line it is on it
QUANTITIES = (
    Quantity("term", "The terms of (3.1) with this stage and r, added over the branches", error="estimated"),
    Quantity("error", "The Borel sum, less this level's terms up to this one", error="estimated"),
    Quantity("borel_sum", "T^(k)(z) of (2.4)", error="estimated"),
)


class Row(NamedTuple):
    stage: int
    r: int
    term: acb
    error: acb
    borel_sum: acb


class Level(NamedTuple):
    plan: Plan
    rows: list[Row]
    estimate: float


def compute(p: Parameters, table: Table) -> None:
    record_problem(p, table)
    family = p.problem.family
    k = table.metadata["series"] = chosen_series(p.problem, p.series)
    numbers = range(min(p.levels, family.adjacency.levels(k).highest) + 1)
    levels: list[Level] = []
    for number in with_progress(numbers, "the levels"):
        with ctx.workprec(SPARE_BITS):
            plan = Plan(p.problem, k, float(modulus(p)), number)
            if number and plan.cancelled_bits() > LARGEST_TERM_BITS:
                reason = (
                    "The singulants are so unequal that the terms pass the range of a double; write a smaller `abs_z`"
                )
                table.warn(f"the levels from {number} are left out", reason)
                break
        levels.append(expanded(p, plan))
    table.metadata["remarks"] = [*table.metadata["remarks"], *no_gain(levels)]
    owners = [level for level in levels for _ in level.rows]
    rows = [row for level in levels for row in level.rows]
    table.column("level", "The level of the expansion, which sets all its truncations", [o.plan.level for o in owners])
    table.column(
        "stage",
        "0 for the series itself, and n for the terms with a hyperterminant of level n",
        [r.stage for r in rows],
    )
    table.column("r", "The index of the coefficient T_r", [row.r for row in rows])
    with ctx.workprec(2 * MOST_BITS):
        for quantity in QUANTITIES:
            table.store(quantity, [rounded(getattr(row, quantity.name)) for row in rows])
    table.column(
        "estimate",
        "The error expected of the whole level from the terms left out, or its true error if that is more",
        [owner.estimate for owner in owners],
    )


def expanded(p: Parameters, plan: Plan) -> Level:
    """At a precision that shows the error which is expected."""
    with ctx.workprec(SPARE_BITS):
        expected = plan.error_estimate(complex(Point.polar(modulus(p), p.arg_z).value))
        small_bits = min(MOST_BITS, -float(expected.log()) / math.log(2)) if 0 < expected < 1 else 0
    with ctx.workprec(SPARE_BITS + plan.cancelled_bits() + int(small_bits)):
        with guarded():
            z = Point.polar(modulus(p), p.arg_z)
        slack = arb(2) ** -ON_THE_LINE_BITS
        terms: dict[tuple[int, int], acb] = {}
        for branch, own in ExpansionTerms(plan).terms(z, z.log.imag, slack):
            for r, term in enumerate(own):
                terms[branch.level, r] = terms.get((branch.level, r), acb(0)) + term
        rows = []
        left = whole = p.problem.borel_sum(plan.k, z, slack)
        for (stage, r), term in sorted(terms.items()):
            left -= term
            rows.append(Row(stage, r, term, left, whole))
        return Level(plan, rows, max(float(expected), float(left.abs_lower())))


def modulus(p: Parameters) -> arb:
    assert p.abs_z is not None, "auto has been settled"
    return p.abs_z


def no_gain(levels: list[Level]) -> list[str]:
    """Which levels are no better than the one before, though they are not exact, and why."""
    stuck: dict[str, list[str]] = {}
    for below, level in pairwise(levels):
        before, after = abs(below.rows[-1].error), abs(level.rows[-1].error)
        if after > before / 2:
            is_chance = before < below.estimate / 10
            reason = "the level below is as near by chance" if is_chance else level.plan.why_no_gain()
            stuck.setdefault(reason, []).append(str(level.plan.level))
    return [f"Little or no gain at level {', '.join(numbers)}: {reason}." for reason, numbers in stuck.items()]
