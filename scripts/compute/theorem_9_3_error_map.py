"""Beyond the paper: the error of Theorem 9.3's two leading terms over z and nu, at the N of figure 15."""

from functools import cache

from flint import acb

from hyperstokes.pipeline.job import Job, Quantity, run
from hyperstokes.pipeline.sweeps import Row, grid
from hyperstokes.special.smoothing import Pair
from hyperstokes.special.surface import Point, guarded

PARAMETERS = {"N0": "44.4", "N1": "37.7"}
STEPS = grid({"from": -1, "to": 1, "points": 41})
# Each panel moves u = log(z / zeta0) along one axis and nu along another.
PANELS = {"arg z, Re nu": (1j, 1), "arg z, Im nu": (1j, 1j), "log|z|, Im nu": (1, 1j)}
REACH = 0.8
Place = tuple[complex, complex]


def compute(job: Job) -> None:
    job.parameters = job.table.metadata["parameters"] = PARAMETERS
    rows = [
        (panel, REACH * a * complex(u), REACH * b * complex(nu))
        for panel, (u, nu) in PANELS.items()
        for b in STEPS
        for a in STEPS
    ]

    def prepare() -> Row[Place]:
        n0, n1 = job.number("N0"), job.number("N1")

        @cache
        def pair_at(nu: complex) -> Pair:
            with guarded():
                return Pair(n0, Point.principal(acb(1)), n1, Point.from_log((n1 / n0).log() + acb(1j * nu)), side=1)

        def row(place: Place) -> list[acb]:
            pair = pair_at(place[1])
            z = Point.from_log(pair.first.zeta.log + place[0])
            erfc_term = pair.erfc_term(z)
            return [acb(abs(pair.scaled_f2(z) - pair.f1_term(z) - erfc_term) / pair.error_scale(z, erfc_term))]

        return row

    job.column("panel", "Which parts of u and nu vary", [panel for panel, _, _ in rows])
    job.store(Quantity("u", "log(z / zeta0), with sigma0 = 1"), [(u, 0.0) for _, u, _ in rows])
    job.store(Quantity("nu", "sigma1 / sigma0 = (N1/N0) exp(i nu), on side +1"), [(nu, 0.0) for _, _, nu in rows])
    error = Quantity("error", "|R1| of Theorem 9.3, over the scale (9.18)", real=True)
    job.sweep("(u, nu)", [(u, nu) for _, u, nu in rows], prepare, error)


if __name__ == "__main__":
    run(compute)
