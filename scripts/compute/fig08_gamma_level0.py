"""Figure 8: the remainders of Stirling's series (5.1) for the gamma function and its reciprocal."""

from flint import acb

from hyperstokes.applications.gamma_function import Remainders
from hyperstokes.pipeline.job import Job, Quantity, run
from hyperstokes.pipeline.sweeps import Row
from hyperstokes.special.balls import pi_i


def compute(job: Job) -> None:
    def prepare() -> Row[float]:
        remainders = Remainders(job.parameters["N"])

        def row(theta: float) -> list[acb]:
            z = job.polar("abs_z", theta)
            return [(-2 * pi_i() * z.value).exp() * remainder for remainder in remainders.level0(z)]

        return row

    job.sweep(
        "theta",
        job.variable("theta", "arg z"),
        prepare,
        Quantity("gamma", "exp(-2 pi i z) R^(1), of (5.1)"),
        Quantity("reciprocal", "exp(-2 pi i z) R^(2), of (5.1)"),
    )


if __name__ == "__main__":
    run(compute)
