"""Figure 4: F2 as z crosses its Stokes line, beside the error function of (4.4)."""

from flint import acb

from hyperstokes.pipeline.job import Job, Quantity, run
from hyperstokes.pipeline.sweeps import Row
from hyperstokes.special.balls import pi_i


def compute(job: Job) -> None:
    def prepare() -> Row[float]:
        pair = job.pair_as_written()

        def row(theta: float) -> list[acb]:
            z = job.polar("abs_z", theta)
            return [pair.terminant(z) / (2 * pi_i() * pair.first(z) * pair.switched_f1(z)), pair.first.erfc(z) / 2]

        return row

    job.sweep(
        "theta",
        job.variable("theta", "arg z"),
        prepare,
        Quantity("exact", "F2 of (3.7), over the term 2 pi i exp(sigma0 z) z^N0 F1(z; N1+1; sigma1) of (4.1)"),
        Quantity("approx", "erfc(alpha0 sqrt(N0/2)) / 2, of (4.4)"),
    )


if __name__ == "__main__":
    run(compute)
