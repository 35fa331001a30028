"""Figure 11: the steepest descent paths of (7.2), with their saddles and the pole."""

import math

from hyperstokes.kit.compute import AccuracyError, Point, Quantity, Table, acb, once_per_precision
from hyperstokes.paper.applications.descent_paths import Path
from hyperstokes.paper.applications.telegraph import bessel_series, variables

from .parameters import Parameters

HALF_PATH_POINTS = 400
SADDLES = {"plus": 1, "minus": -1}
Place = tuple[int, str, float]


def compute(p: Parameters, table: Table) -> None:
    places: list[Place] = []
    for panel, x in enumerate(p.x):
        # Equal steps in log|p|, roughly, from deep in the essential singularity to well past the pole.
        z, beta = variables(acb(p.t), Point.principal(x))
        reach, scale = 5 + abs(float(beta.log.real)), 2 * math.sqrt(float(abs(z.value)))
        steps = [
            scale * math.sinh(reach * k / HALF_PATH_POINTS / 2) for k in range(-HALF_PATH_POINTS, HALF_PATH_POINTS + 1)
        ]
        for name in SADDLES:
            places += [(panel, f"path_{name}", s) for s in steps] + [(panel, f"saddle_{name}", 0.0)]
        places.append((panel, "pole", 0.0))
    panels, parts, steps = map(list, zip(*places, strict=True))
    table.column("panel", "Index of x in the config, from 0", panels)
    table.column("part", "path_plus, path_minus, saddle_plus, saddle_minus or pole", parts)
    table.column("s", "On a path z (p + 1/p) = +-2z - s^2, and s grows in the direction of integration", steps)
    table.evaluate("(panel, part, s)", places, point, Quantity("p", "The variable of integration in (7.2)"))


def point(p: Parameters, place: Place) -> dict[str, acb]:
    panel, part, s = place
    if part == "pole":
        return {"p": -1 / path(p, panel, 1).beta}
    return {"p": path(p, panel, SADDLES[part.partition("_")[2]]).point(acb(s))}


@once_per_precision
def path(p: Parameters, panel: int, saddle: int) -> Path:
    return Path(*variables(acb(p.t), Point.principal(p.x[panel])), saddle)


def telegraph_integrals(p: Parameters, table: Table) -> None:
    """I+ and I-, integrated along the paths on both sides of Im x = 0, beside the Bessel series."""
    given = [complex(x) for x in p.x]
    table.evaluate(
        "x",
        list(dict.fromkeys(given + [x.conjugate() for x in given])),
        integrals,
        Quantity("x", "Figure 11's values of x, then any mirror images that they lack"),
        Quantity("I_plus", "The integral of (7.2) along the path through p = +1"),
        Quantity("I_minus", "The integral of (7.2) along the path through p = -1"),
        Quantity("bessel_series", "v0 from the series of Bessel functions after (7.2); it equals I_plus + I_minus"),
    )


def integrals(p: Parameters, x: complex) -> dict[str, acb]:
    z, beta = variables(acb(p.t), Point.principal(acb(x)))
    plus, minus, series = Path(z, beta, 1).integral(), Path(z, beta, -1).integral(), bessel_series(z, beta)
    if not series.overlaps(plus + minus):
        raise AccuracyError("the integrals along the paths do not add up to the Bessel series")
    return {"x": acb(x), "I_plus": plus, "I_minus": minus, "bessel_series": series}
