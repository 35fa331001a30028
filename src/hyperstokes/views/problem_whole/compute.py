"""The integral and each point's contribution, at the block's own z and round the circle |z| = abs_z."""

import math
from typing import NamedTuple

from hyperstokes.kit.compute import Quantity, Table, acb, arb, once_per_precision
from hyperstokes.kit.integrals import point_at, store_weights, value_at, whole_of
from hyperstokes.kit.problems import record_problem

from .parameters import Parameters

STEPS = 120  # round the circle
LARGEST_LOG = 600  # a double holds exp of this


class Row(NamedTuple):
    part: str
    theta: float
    series: int = -1
    weight: complex = 0
    shift: int = 0
    jump: int = 0


def compute(p: Parameters, table: Table) -> None:
    record_problem(p, table)
    whole = whole_of(p.problem)
    # Half a step off the axes, where paths may circle a logarithm for a long time.
    angles = [math.tau * (step + 0.5) / STEPS - math.pi for step in range(STEPS)]
    rows = [Row("own", float(p.arg_z), shift=shift_of(value_at(p.problem, *point_at(p.abs_z, p.arg_z))))]
    before = None
    for theta in angles:
        z, slack = point_at(p.abs_z, arb(theta))
        if not whole.converges(z, slack):
            before = None
            continue
        summed = whole.summed(z, slack)
        jumped = whole.jumped(before, summed.weights, z.value) if before else set[int]()
        rows.append(Row("value", theta, shift=shift_of(value_at(p.problem, z, slack))))
        before = summed.weights
        for mark, value in sorted(summed.parts.items()):
            k = whole.family.first_series(mark)
            weight = whole.weight_of(mark, summed.weights)
            if not value.contains(0):
                rows.append(Row(whole.family.kind(k), theta, k, weight, shift_of(value), 1 if mark in jumped else 0))
    table.column(
        "part",
        "own (the integral at arg_z), value (at theta), saddle, endpoint, pole or branch",
        [r.part for r in rows],
    )
    table.column("theta", "arg z", [row.theta for row in rows])
    table.column("series", "Of a contribution: its point's first series; otherwise -1", [row.series for row in rows])
    store_weights(table, "Of a contribution: the sum of its series' weights on all sheets", [r.weight for r in rows])
    table.column("shift", "0, unless a double could not hold the value", [row.shift for row in rows])
    table.column("jump", "Of a contribution: 1 if it has jumped since the last theta", [row.jump for row in rows])
    quantity = Quantity("value", "The integral, or one point's contribution, over exp(shift)", error="estimated")
    table.evaluate("(part, theta, series)", rows, values, quantity)


def shift_of(value: acb) -> int:
    size = 0 if value.contains(0) else float(abs(value).log())
    return round(size) if abs(size) > LARGEST_LOG else 0


@once_per_precision
def contributions(p: Parameters, theta: float) -> dict[int, acb]:
    whole = whole_of(p.problem)
    parts = whole.summed(*point_at(p.abs_z, arb(theta)), is_each_wanted=True).parts
    return {whole.family.first_series(mark): value for mark, value in parts.items()}


def values(p: Parameters, row: Row) -> dict[str, acb]:
    if row.series >= 0:
        value = contributions(p, row.theta)[row.series]
    else:
        value = value_at(p.problem, *point_at(p.abs_z, p.arg_z if row.part == "own" else arb(row.theta)))
    return {"value": value * arb(-row.shift).exp()}
