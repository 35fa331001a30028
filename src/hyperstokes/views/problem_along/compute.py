"""The multiplier that a problem's own remainder shows along a path of one parameter, beside the paper's laws."""

from itertools import accumulate, pairwise

import numpy as np

from hyperstokes.kit.compute import Point, Quantity, Table, acb, arb, ctx, rounded, widen
from hyperstokes.kit.problems import PathSmoothing, parameter_name, record_problem, stations_along, warn_of_gap

from .parameters import Parameters

QUANTITIES = (
    Quantity("borel_sum", "T^(k)(z) of (2.4) before its Stokes lines, continued along the path", error="estimated"),
    Quantity("exact", "That less all larger terms of (3.1), over the term that is switched on", error="estimated"),
    Quantity("approx", "Half the erfc of (3.6); Theorem 9.3 with the direct multiplier's; or (4.5)", error="estimated"),
)
PARTS = ("erfc", "convolved", "terminant")
SMALL_ORDER = 3
TINY = 1e-30  # a smaller multiplier gets the absolute error of this one: it may be a difference that is exactly 0


def compute(p: Parameters, table: Table) -> None:
    record_problem(p, table)
    assert p.along is not None and p.abs_z is not None
    corners = p.along.parameters(p.problem.parameters)
    stations = stations_along(p.problem, corners)
    path = PathSmoothing(stations, float(p.abs_z), float(p.arg_z), p.series, p.target)
    usable, walks = usable_points(p, path, table), path.walks
    parts = dict(zip(PARTS, [*walks, walks[1]] if path.switches_a_terminant else walks, strict=False))
    rows = [(part, n) for part in parts for n in usable]
    with ctx.workprec(128):
        # One may have been moved a little, off a pole on the path of integration.
        taken = [stations[n].problem.parameters if n in stations else corner for n, corner in enumerate(corners)]
        points = [rounded(parameters()[parameter_name(p.along.name)]) for parameters in taken]
        kept = [[*path.switching(n, parts[part]).truncations, 0] for part, n in rows]
    distances = list(accumulate((abs(b - a) for (a, _), (b, _) in pairwise(points)), initial=0.0))
    record_lines(parameter_name(p.along.name), path, distances, table)
    table.metadata["sums"] = [
        {"point": n, "series": path.stations[index].own(walks[0][0])[0], "arg_z": float(path.starts[index])}
        for n, index in path.corners.items()
        if n in usable
    ]
    table.column(
        "part",
        "erfc for the nearer exponential; convolved for one beyond it; terminant for that one's F1",
        [part for part, _ in rows],
    )
    table.store(Quantity("point", "The parameter's value"), [points[n] for _, n in rows])
    table.column("distance", "Along the path, from its first point", [distances[n] for _, n in rows])
    table.column("N0", "The number of terms kept of the first series", [counts[0] for counts in kept])
    table.column("N1", "And of the second; 0 for the nearer exponential", [counts[1] for counts in kept])
    found = {}

    def values(n: int) -> list[acb]:
        found[n] = path.transitions(n, Point.polar(p.abs_z or arb(1), p.arg_z))
        multipliers = [ball for each in found[n] for ball in (each.exact, each.approx)]
        return [found[n][0].borel_sum, *(widen(acb(TINY), m.rad()) if abs(m) < TINY else m for m in multipliers)]

    table.cells("the path's point", usable, values)
    with ctx.workprec(128):
        for quantity in QUANTITIES:
            table.store(quantity, [rounded(getattr(found[n][PARTS.index(part)], quantity.name)) for part, n in rows])
    warn_of_gap(table)


def usable_points(p: Parameters, path: PathSmoothing, table: Table) -> list[int]:
    """Those that have a multiplier, with a warning of the others."""
    if p.along is None or path.line is None:
        table.warn("there is no Stokes phenomenon to show", "No multiplier leads from the `series` to the `target`")
        return []
    places = [f"{p.along.name} = {point.real:.5g}{point.imag:+.5g}i" for point in p.along.points]
    faults = [path.fault(n) for n in range(p.along.count)]
    for fault in filter(None, dict.fromkeys(faults)):
        count, first = faults.count(fault), places[faults.index(fault)]
        table.warn(f"{count} of the points {'is' if count == 1 else 'are'} left out", f"At {first}, {fault}")
        table.metadata.setdefault("omissions", []).append(table.metadata["warnings"][-1])
    usable = [n for n, fault in enumerate(faults) if not fault]
    with ctx.workprec(64):
        order, at = min(((path.switching(n, w).least_order, n) for n in usable for w in path.walks), default=(0, None))
    if at is not None and order < SMALL_ORDER:
        reason = f"An order is {order:.1f} at {places[at]}, and the laws are for large ones; write a larger `abs_z`"
        table.warn("abs_z is small on part of the path", reason)
    return usable


def record_lines(name: str, path: PathSmoothing, distances: list[float], table: Table) -> None:
    """Which line is shown, and where the path crosses lines."""
    passages = path.passages()
    table.metadata["line"] = path.line and path.line._asdict()
    table.metadata["crossed"] = [
        {
            "part": "stokes_line" if len(passage.series) == 2 else "higher_order_line",
            "series": list(passage.series),
            "active": passage.is_active,
            "distance": float(np.interp(passage.place, range(len(distances)), distances)),
            "point": [passage.values[name].real, passage.values[name].imag],
        }
        for passage in passages
    ]
    if path.line and not any(passage.is_active for passage in passages):
        table.warn("the path crosses no active line", "The nearest is shown; the view `map` shows where they lie")
