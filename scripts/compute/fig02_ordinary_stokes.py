"""Figure 2: F1 across its Stokes line, beside the error function of (3.6)."""

from flint import acb

from hyperstokes.pipeline.job import Job, Quantity, run
from hyperstokes.pipeline.sweeps import Row
from hyperstokes.special.balls import pi_i
from hyperstokes.special.smoothing import Exponential


def compute(job: Job) -> None:
    def prepare() -> Row[float]:
        first = Exponential(job.number("N0"), job.point("sigma0"))

        def row(theta: float) -> list[acb]:
            z = job.polar("abs_z", theta)
            return [first.terminant(z) / (2 * pi_i() * first(z)), first.erfc(z) / 2]

        return row

    job.sweep(
        "theta",
        job.variable("theta", "arg z"),
        prepare,
        Quantity("exact", "exp(-sigma0 z) z^(-N0) F1(z; N0+1; sigma0) / (2 pi i), with F1 of (3.2)"),
        Quantity("approx", "erfc(alpha0 sqrt(N0/2)) / 2, of (3.6)"),
    )


if __name__ == "__main__":
    run(compute)
