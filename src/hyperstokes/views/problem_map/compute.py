"""Turning points, Stokes lines, higher-order Stokes lines and their crossings, as one parameter moves, or two."""

from hyperstokes.kit.compute import Table
from hyperstokes.kit.maps import UNDECIDED, MapCurve, key_of, selected, store_map
from hyperstokes.kit.problems import map_of, parameter_name, record_problem

from .parameters import Parameters


def compute(p: Parameters, table: Table) -> None:
    record_problem(p, table)
    names = [p.map] if isinstance(p.map, str) else p.map
    geometry = map_of(p.problem, list(map(parameter_name, names)), p.arg_z)
    given = [("value", [geometry.here])]
    if "along" in p.settled and p.along:
        if on_map := geometry.path_of(parameter_name(p.along.name), p.along.points):
            given.append(("along", on_map))
        else:
            table.warn("the path of along is not drawn", "It leaves the plane of the two real parameters")
    radii = [] if p.radius is None else p.radius if isinstance(p.radius, list) else [p.radius]
    window = geometry.window_for(complex(p.centre), list(map(float, radii)), given[-1][1])
    curves = selected(geometry.features(window, p.cells), p.pairs, p.triples)
    table.metadata["remarks"] = [*table.metadata["remarks"], *geometry.remarks]
    if all(curve.contributions for curve in curves):
        advice = "another `map` or `radius`" if p.pairs is None else "`pairs: all`"
        reason = f"In this window {' or '.join(names)} moves no exponent across one; try {advice}"
        table.warn("the map has no lines", reason)
    for what, is_region in (("lines", False), ("regions", True)):
        if any(curve.active == UNDECIDED and bool(curve.contributions) == is_region for curve in curves):
            table.warn(f"some {what} are undecided", "The problem is degenerate there, or all but so; they are in grey")
    own = [MapCurve(part, points, [2.0**-52 * abs(point) for point in points]) for part, points in given]
    store_map(table, [own[0], *curves, *own[1:]], names, window, key_of(geometry))
