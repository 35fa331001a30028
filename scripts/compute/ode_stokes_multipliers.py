"""The Stokes multipliers of the nonlinear ODE (6.1), solved from its late coefficients."""

from flint import ctx

from hyperstokes.applications.ode_transseries import LOWEST_LATE_ORDER, multipliers
from hyperstokes.pipeline.job import Job, Quantity, run
from hyperstokes.pipeline.sweeps import rounded


def compute(job: Job) -> None:
    values = multipliers()
    job.table.metadata["parameters"] = {"lowest_order": LOWEST_LATE_ORDER}
    job.column("name", "Which multiplier of section 6", [name.upper() for name in values._fields])
    with ctx.workprec(256):
        job.store(Quantity("value", "The multiplier of (6.4)", error="estimated"), [rounded(k) for k in values])
        job.column("digits", "The same in decimals, with its estimated error", [k.str(60) for k in values])


if __name__ == "__main__":
    run(compute)
