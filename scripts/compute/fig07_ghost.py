"""Figure 7: the ghost, which F2 shows where both of its Stokes phenomena happen together."""

from hyperstokes.pipeline.job import Job, Quantity, run
from hyperstokes.pipeline.sweeps import Row
from hyperstokes.special.balls import pi_i


def compute(job: Job) -> None:
    def prepare() -> Row[float]:
        pair = job.pair_as_written()
        return lambda theta: [pair.scaled_f2(job.polar("abs_z", theta)) / (2 * pi_i())]

    job.sweep(
        "theta",
        job.variable("theta", "arg z"),
        prepare,
        Quantity("exact", "exp(-(sigma0+sigma1) z) z^(-N0-N1) F2 / (2 pi i), with F2 of (3.7) as written"),
    )


if __name__ == "__main__":
    run(compute)
