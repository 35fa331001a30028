"""Figure 6: the convolved erfc (4.7) on a grid, and along two lines."""

from flint import acb

from hyperstokes.pipeline.job import Job, Quantity, run
from hyperstokes.pipeline.sweeps import Row, grid
from hyperstokes.special.erfc_steps import Rows

CURVE_POINTS = 401


def curve(sweep: dict[str, float] | list[float]) -> list[float]:
    return grid(sweep if isinstance(sweep, list) else sweep | {"points": max(CURVE_POINTS, sweep["points"])})


def compute(job: Job) -> None:
    x, y = job.parameters["x"], job.parameters["y"]
    parts = {
        "surface": (grid(x), grid(y)),
        "slice_y": (curve(x), [float(job.parameters["slice_y"])]),
        "slice_x": ([float(job.parameters["slice_x"])], curve(y)),
    }
    places, cells = [], []
    for part, (xs, ys) in parts.items():
        places += [(part, x, y) for y in ys for x in xs]

        def prepare(xs: list[float] = xs) -> Row[float]:
            rows = Rows([acb(x) for x in xs], job.number("lambda"))
            return lambda height: rows(acb(height))

        cells += [cell for line in job.cells(f"y ({part})", ys, prepare) for cell in line]
    job.column("x", "First argument", [x for _, x, _ in places])
    job.column("y", "Second argument", [y for _, _, y in places])
    job.column("part", "surface; slice_x, where x is fixed; or slice_y, where y is", [part for part, _, _ in places])
    job.store(Quantity("value", "Erfc(x; y; lambda) of (4.7)", real=job.number("lambda").imag.is_zero()), cells)


if __name__ == "__main__":
    run(compute)
