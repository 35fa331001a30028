"""The multiplier that the solution's own remainder shows at each Stokes line on a path in x, beside (3.6)."""

from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from hyperstokes.kit.compute import Quantity, Table, arb, ctx, rounded, with_progress
from hyperstokes.kit.perturbed import IS_HIDDEN, Passage, RefusalError, Route, Switching, posed_of, record_equation
from hyperstokes.kit.problems import parameter_name

from .parameters import Parameters

TYPICAL_ORDER = 15  # abs(chi z) on the line with the least singulant, when abs_z is `auto`
MOST_MEASURED = 3  # lines
WIDE_GAP = 0.15  # of the step
BITS = 512
QUANTITIES = (
    Quantity("borel_sum", "The Borel sum just before the line, continued along the path", error="estimated"),
    Quantity(
        "exact", "That less N terms of the series, over its difference from the sum past the line", error="estimated"
    ),
    Quantity("approx", "Half the erfc of (3.6), or 1 less that if arg(chi z) falls", error="estimated"),
)


def compute(p: Parameters, table: Table) -> None:
    posed = posed_of(p.settled)
    assert p.along is not None
    letters = {name: text for name, text in p.parameters.items() if parameter_name(name) != posed.variable}
    record_equation(posed, letters, table)
    with ctx.workprec(64):
        route = Route(posed, p.along.points)
        passages = route.passages(float(p.arg_z))
    if sizes := [abs(passage.chi) for passage in passages if passage.is_active is not False]:
        table.metadata["abs_z"] = p.settled["abs_z"] if p.abs_z else f"{float(f'{TYPICAL_ORDER / min(sizes):.2g}'):g}"
    switchings = measured(p, route, passages, table)
    distances = list(accumulate((abs(stop - start) for start, stop in pairwise(route.path)), initial=0.0))
    table.metadata["path"] = [[x.real, x.imag] for x in route.path]
    table.metadata["crossed"] = [described(passage, distances, switchings.get(n)) for n, passage in enumerate(passages)]
    rows = [(line, n, each.measured[n]) for line, each in switchings.items() for n in sorted(each.measured)]
    table.column("line", "Which of the lines that the path crosses is measured, from 0", [line for line, _, _ in rows])
    table.store(
        Quantity("point", "The variable's value, which is this double"), [(route.path[n], 0.0) for _, n, _ in rows]
    )
    table.column("distance", "Along the path, from its first point", [distances[n] for _, n, _ in rows])
    table.column("N", "The number of terms kept", [row.kept for _, _, row in rows])
    table.column(
        "left_out", "The larger of the next two terms, over the exponential", [row.left_out for _, _, row in rows]
    )
    with ctx.workprec(BITS):
        for quantity in QUANTITIES:
            table.store(quantity, [rounded(getattr(row, quantity.name)) for _, _, row in rows])
    if any(abs(row.exact - row.approx) > WIDE_GAP for _, _, row in rows):
        reason = (
            "Another singularity is about as near as the line's own, or `abs_z` is small; move the path, or raise it"
        )
        table.warn("the law does not hold throughout", reason)


def measured(p: Parameters, route: Route, passages: list[Passage], table: Table) -> dict[int, Switching]:
    """By their places among the passages, with a warning of each line that may be active and is not measured."""
    candidates, found = [n for n, each in enumerate(passages) if each.is_active is not False], dict[int, Switching]()
    if not candidates:
        table.warn(
            "the path crosses no active line", "Nothing is switched on; the view `map` shows where the lines lie"
        )
    table.metadata["unmeasured"] = []
    with ctx.workprec(BITS):
        for n in with_progress(sorted(candidates, key=lambda n: abs(passages[n].chi)), table.name):
            try:
                if len(found) == MOST_MEASURED:
                    raise RefusalError(f"one path shows only the {MOST_MEASURED} lines with the least singulants")
                found[n] = Switching(route, passages[n], passages, arb(table.metadata["abs_z"]), p.arg_z)
            except RefusalError as refusal:
                table.metadata["unmeasured"].append({"line": n, "cause": str(refusal)})
    # Behind a line that is measured there are often hidden ones. The title names them, and nothing would show them.
    if faults := [each for each in table.metadata["unmeasured"] if each["cause"] != IS_HIDDEN or not found]:
        count = "a line is" if len(faults) == 1 else f"{len(faults)} lines are"
        causes = (f"At {route.named(passages[each['line']].sheet.x)}, {each['cause']}" for each in faults)
        reasons = list(dict.fromkeys(causes))[:MOST_MEASURED]
        if found or all("`abs_z`" in reason for reason in reasons):  # those have their own advice
            table.warn(f"{count} not measured", ". ".join(reasons))
        else:
            advice = "Cross a line nearer to where it starts; the view `map` shows where that is"
            table.warn(f"{count} not measured; move the path", ". ".join([*reasons, advice]))
        table.metadata["omissions"] = table.metadata["warnings"][-1:]
    return dict(sorted(found.items()))


def described(passage: Passage, distances: list[float], switching: Switching | None) -> dict[str, Any]:
    """For the picture; and for `verify`, the Taylor coefficients of the sum on the line, each with its error."""
    x, chi = passage.sheet.x, passage.chi
    line = {
        "part": "stokes_line",
        "active": passage.is_active,
        "point": [x.real, x.imag],
        "distance": float(np.interp(passage.place, range(len(distances)), distances)),
        "singulant": [chi.real, chi.imag],
        "origins": [[origin.real, origin.imag] for origin in passage.origins],
    }
    if switching is None:
        return line
    sums = [
        [part.mid().str(BITS // 8, radius=False) for part in (value.real, value.imag, error)]
        for value, error in switching.before
    ]
    return line | {"sums": sums, "ends": list(dict.fromkeys(switching.ends.values()))}
