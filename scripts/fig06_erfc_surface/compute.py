"""Figure 6: the convolved erfc (4.7) on a grid, and along two lines."""

from functools import partial

from hyperstokes.kit.compute import Quantity, Rows, Table, acb, grid, once_per_precision

from .parameters import Parameters

CURVE_POINTS = 401


def compute(p: Parameters, table: Table) -> None:
    parts = {
        "surface": (p.x, p.y),
        "slice_y": (curve(p, "x"), [float(p.slice_y)]),
        "slice_x": ([float(p.slice_x)], curve(p, "y")),
    }
    places = [(part, x, y) for part, (xs, ys) in parts.items() for y in ys for x in xs]
    table.column("x", "First argument", [x for _, x, _ in places])
    table.column("y", "Second argument", [y for _, _, y in places])
    table.column("part", "surface; slice_x, where x is fixed; or slice_y, where y is", [part for part, _, _ in places])
    # A whole row of x comes from one integration, so the cells are computed by rows and then stored together.
    rows = [
        row
        for part, (xs, ys) in parts.items()
        for row in table.cells(f"y ({part})", ys, partial(along_x, p, tuple(xs)))
    ]
    value = Quantity("value", "Erfc(x; y; lambda) of (4.7)", real=p.lam.imag.is_zero())
    table.store(value, [cell for row in rows for cell in row])


def curve(p: Parameters, key: str) -> list[float]:
    """The same range as the surface's, in finer steps."""
    sweep = p.settled[key]
    return grid(sweep if isinstance(sweep, list) else sweep | {"points": max(CURVE_POINTS, sweep["points"])})


def along_x(p: Parameters, xs: tuple[float, ...], y: float) -> list[acb]:
    return steps(p, xs)(acb(y))


@once_per_precision
def steps(p: Parameters, xs: tuple[float, ...]) -> Rows:
    return Rows([acb(x) for x in xs], p.lam)
