"""I+ and I-, integrated along the paths of figure 11 on both sides of Im x = 0, beside the Bessel series."""

from flint import acb

from hyperstokes.applications.steepest_descent import Path
from hyperstokes.applications.telegraph import bessel_series, variables
from hyperstokes.errors import AccuracyError
from hyperstokes.pipeline.job import Job, Quantity, run
from hyperstokes.special.surface import Point


def compute(job: Job) -> None:
    job.name = job.table.metadata["figure"] = "telegraph_integrals"  # the parameters are those of figure 11
    given = [complex(x) for x in job.parameters["x"]]
    xs = list(dict.fromkeys(given + [x.conjugate() for x in given]))

    def row(x: complex) -> list[acb]:
        z, beta = variables(job.number("t"), Point.principal(acb(x)))
        plus, minus, series = Path(z, beta, 1).integral(), Path(z, beta, -1).integral(), bessel_series(z, beta)
        if not series.overlaps(plus + minus):
            raise AccuracyError("the integrals along the paths do not add up to the Bessel series")
        return [acb(x), plus, minus, series]

    job.sweep(
        "x",
        xs,
        lambda: row,
        Quantity("x", "Figure 11's values of x, then any mirror images that they lack"),
        Quantity("I_plus", "The integral of (7.2) along the path through p = +1"),
        Quantity("I_minus", "The integral of (7.2) along the path through p = -1"),
        Quantity("bessel_series", "v0 from the series of Bessel functions after (7.2); it equals I_plus + I_minus"),
    )


if __name__ == "__main__":
    run(compute)
