"""Figure 5: F2, on side +1, as sigma0 turns through sigma1, beside the error function of (4.5)."""

import math

from flint import acb

from hyperstokes.pipeline.job import Job, Quantity, run
from hyperstokes.pipeline.sweeps import Row
from hyperstokes.special.balls import pi_i
from hyperstokes.special.smoothing import Pair


def compute(job: Job) -> None:
    def prepare() -> Row[float]:
        n0, n1, sigma1 = job.number("N0"), job.number("N1"), job.point("sigma1")
        # z is on the principal sheet where the singulants meet, with its own Stokes line taken as +pi.
        z = job.point("z").nearest_to(math.ulp(1e3) - sigma1.arg)

        def row(theta: float) -> list[acb]:
            pair = Pair(n0, job.polar("abs_sigma0", theta), n1, sigma1, side=1)
            return [pair.terminant(z) / (2 * pi_i() * pair.joint.terminant(z)), -pair.sigma_erfc() / 2]

        return row

    job.sweep(
        "theta",
        job.variable("theta", "arg sigma0"),
        prepare,
        Quantity("exact", "F2 of (3.7) on side +1, over the term 2 pi i F1(z; N0+N1+1; sigma0+sigma1) of (4.2)"),
        Quantity("approx", "-erfc(gamma sqrt(N1/2)) / 2, of (4.5)"),
    )


if __name__ == "__main__":
    run(compute)
