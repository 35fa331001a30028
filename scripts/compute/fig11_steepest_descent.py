"""Figure 11: the steepest descent paths of (7.2), with their saddles and the pole."""

import math

from flint import acb

from hyperstokes.applications.steepest_descent import Path
from hyperstokes.applications.telegraph import variables
from hyperstokes.pipeline.job import Job, Quantity, exact, run
from hyperstokes.pipeline.sweeps import Row
from hyperstokes.special.surface import Point

HALF_PATH_POINTS = 400
SADDLES = {"plus": 1, "minus": -1}
Place = tuple[int, str, float]


def compute(job: Job) -> None:
    def panels() -> list[tuple[Point, Point]]:
        return [variables(job.number("t"), Point.principal(exact(x))) for x in job.parameters["x"]]

    places: list[Place] = []
    for panel, (z, beta) in enumerate(panels()):
        # Equal steps in log|p|, roughly, from deep in the essential singularity to well past the pole.
        reach, scale = 5 + abs(float(beta.log.real)), 2 * math.sqrt(float(abs(z.value)))
        steps = [
            scale * math.sinh(reach * k / HALF_PATH_POINTS / 2) for k in range(-HALF_PATH_POINTS, HALF_PATH_POINTS + 1)
        ]
        for name in SADDLES:
            places += [(panel, f"path_{name}", s) for s in steps] + [(panel, f"saddle_{name}", 0.0)]
        places.append((panel, "pole", 0.0))

    def prepare() -> Row[Place]:
        paths = [{name: Path(z, beta, saddle) for name, saddle in SADDLES.items()} for z, beta in panels()]

        def row(place: Place) -> list[acb]:
            panel, part, s = place
            return [
                -1 / paths[panel]["plus"].beta if part == "pole" else paths[panel][part.partition("_")[2]].point(acb(s))
            ]

        return row

    job.column("panel", "Index of x in the config, from 0", [panel for panel, _, _ in places])
    job.column("part", "path_plus, path_minus, saddle_plus, saddle_minus or pole", [part for _, part, _ in places])
    job.column(
        "s",
        "On a path z (p + 1/p) = +-2z - s^2, and s grows in the direction of integration",
        [s for _, _, s in places],
    )
    job.sweep("(panel, part, s)", places, prepare, Quantity("p", "The variable of integration in (7.2)"))


if __name__ == "__main__":
    run(compute)
