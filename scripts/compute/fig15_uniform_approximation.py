"""Figure 15: F2 beside the two terms of Theorem 9.3, and the error that they leave."""

from flint import acb

from hyperstokes.pipeline.job import Job, Quantity, run
from hyperstokes.pipeline.sweeps import Row
from hyperstokes.special.balls import pi_i
from hyperstokes.special.surface import guarded


def compute(job: Job) -> None:
    def prepare() -> Row[float]:
        # The theorem wants the two arguments close, also when the negative axis lies between the singulants.
        sigma0 = job.point("sigma0")
        pair = job.pair_as_written(job.point("sigma1").nearest_to(sigma0.arg))

        def row(theta: float) -> list[acb]:
            with guarded():
                z = job.polar("abs_z", (pi_i() - sigma0.log).imag + theta)
            exact, f1_term, erfc_term = pair.scaled_f2(z), pair.f1_term(z), pair.erfc_term(z)
            error = abs(exact - f1_term - erfc_term) * abs(pair.n1).sqrt() / pair.error_scale(z, erfc_term)
            return [exact, f1_term, erfc_term, acb(error)]

        return row

    job.sweep(
        "theta",
        job.variable("theta", "arg(sigma0 z) - pi"),
        prepare,
        Quantity("exact", "exp(-(sigma0+sigma1) z) z^(-N0-N1) F2, with F2 of (3.7) as written"),
        Quantity("approx_f1", "The term of Theorem 9.3, or (4.6), with 2F1 and F1"),
        Quantity("approx_erfc", "The term of Theorem 9.3, or (4.6), with the convolved erfc"),
        Quantity("scaled_error", "|exact - approx_f1 - approx_erfc| sqrt|N1|, over the scale (9.18)", real=True),
    )


if __name__ == "__main__":
    run(compute)
