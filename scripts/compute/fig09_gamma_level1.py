"""Figure 9: the remainders of the level 1 expansions (5.2), and the two limits of the F2 that describes them."""

from collections.abc import Callable, Iterable

from flint import acb

from hyperstokes.applications.gamma_function import Level2Term, Remainders
from hyperstokes.pipeline.job import Job, Quantity, run
from hyperstokes.pipeline.sweeps import Row
from hyperstokes.special.balls import pi_i
from hyperstokes.special.surface import Point


def compute(job: Job) -> None:
    n, thetas = job.parameters["N"], job.variable("theta", "arg z")

    def scaled(values: Callable[[Point], Iterable[acb]]) -> Row[float]:
        def row(theta: float) -> list[acb]:
            z = job.polar("abs_z", theta)
            return [(-4 * pi_i() * z.value).exp() * value for value in values(z)]

        return row

    def limits() -> Row[float]:
        terms = [Level2Term(n, side) for side in (1, -1)]
        return scaled(lambda z: [term(z) for term in terms])

    job.sweep(
        "theta",
        thetas,
        lambda: scaled(Remainders(n).level1),
        Quantity("gamma", "exp(-4 pi i z) R^(3), of (5.2)"),
        Quantity("reciprocal", "exp(-4 pi i z) R^(4), of (5.2)"),
    )
    f2 = "exp(-4 pi i z) z^(2-N) F2(z; N/2, N/2; 2 pi i, 2 pi i) / (2 pi i)^2, of (5.3), on side"
    job.sweep("theta", thetas, limits, Quantity("f2_plus", f"{f2} +1"), Quantity("f2_minus", f"{f2} -1"))


if __name__ == "__main__":
    run(compute)
