"""Figure 13: the arguments of sigma0 z and sigma1 z in the telegraph equation, which reach pi together."""

from flint import acb

from hyperstokes.applications import telegraph
from hyperstokes.pipeline.job import Job, Quantity, run


def compute(job: Job) -> None:
    def row(theta: float) -> list[acb]:
        z, beta = telegraph.variables(job.number("t"), job.polar("abs_x", theta))
        return [acb((sigma.log + z.log).imag) for sigma in telegraph.singulants(beta)]

    job.sweep(
        "theta",
        job.variable("theta", "arg x"),
        lambda: row,
        Quantity("arg_sigma0_z", "arg(sigma0 z), unwrapped, for the F2 of (7.6)", real=True),
        Quantity("arg_sigma1_z", "arg(sigma1 z), unwrapped, for the F2 of (7.6)", real=True),
    )


if __name__ == "__main__":
    run(compute)
