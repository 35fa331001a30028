"""Turning points, Stokes lines and higher-order Stokes lines in the complex plane of one parameter."""

from hyperstokes.kit.compute import Quantity, Table
from hyperstokes.kit.problems import UNDECIDED, MapCurve, map_of, parameter_name, record_problem

from .parameters import Parameters


def compute(p: Parameters, table: Table) -> None:
    record_problem(p, table)
    geometry, centre = map_of(p.problem, parameter_name(p.map), float(p.arg_z)), complex(p.centre)
    radius = table.metadata["radius"] = geometry.radius_for(centre) if p.radius is None else float(p.radius)
    strokes = [
        MapCurve("value", [geometry.here], [2.0**-52 * abs(geometry.here)]),
        *geometry.strokes(centre, radius, p.cells),
    ]
    table.metadata["remarks"] = [*table.metadata["remarks"], *geometry.remarks]
    if all(stroke.part in ("value", "region", "inside") for stroke in strokes):
        table.warn(
            "the map has no lines",
            f"In this window {p.map} moves no exponent across one; try another `map` or `radius`",
        )
    for what, is_region in (("lines", False), ("regions", True)):
        if any(stroke.active == UNDECIDED and bool(stroke.contributions) == is_region for stroke in strokes):
            table.warn(f"some {what} are undecided", "The problem is degenerate there, or all but so; they are in grey")
    rows = [
        (index, stroke, cell)
        for index, stroke in enumerate(strokes)
        for cell in zip(stroke.points, stroke.errors, strict=True)
    ]
    table.column(
        "stroke", "Rows with the same number form one marker or line, in order", [index for index, _, _ in rows]
    )
    table.column(
        "part",
        "value, turning_point, stokes_line, higher_order_line; region (an outline) or inside (a point of it)",
        [stroke.part for _, stroke, _ in rows],
    )
    table.column(
        "active", "1 if the line is active, 0 if not, -1 if undecided", [stroke.active for _, stroke, _ in rows]
    )
    table.column(
        "series",
        "Whose line it is, as k,j with the larger exponential first, or as three in line; inside a region, those that "
        "contribute. Numbered as at the value",
        [",".join(map(str, stroke.series)) for _, stroke, _ in rows],
    )
    if any(stroke.contributions for stroke in strokes):
        matters = [1 if stroke.matters else 0 for _, stroke, _ in rows]
        table.column("matters", "1 if the line changes the contributions to this integral", matters)
        contributions = [stroke.contributions for _, stroke, _ in rows]
        table.column("contributions", "Of a region: how many of each kind; none, diverges or undecided", contributions)
    table.store(Quantity("point", "The parameter's value", error="estimated"), [cell for _, _, cell in rows])
