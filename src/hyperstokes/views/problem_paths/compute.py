"""The path and the steepest paths in the t-plane, and a grid of heights for the valleys."""

import numpy as np

from hyperstokes.kit.compute import Quantity, Table
from hyperstokes.kit.integrals import Portrait, Sketched, point_at, store_weights, whole_of
from hyperstokes.kit.problems import record_problem

from .parameters import Parameters

GRID = 140  # points across the window; an even number keeps them off its lines of symmetry
ROUNDING = 1e-9  # allowed for in a height, which is only drawn


def compute(p: Parameters, table: Table) -> None:
    record_problem(p, table)
    portrait = Portrait(whole_of(p.problem), *point_at(p.abs_z, p.arg_z))
    centre, half, across = portrait.centre, portrait.half_diagonal, np.linspace(-1, 1, GRID)
    table.metadata["variable"] = portrait.landscape.variable
    table.metadata["window"] = [centre.real - half.real, centre.real + half.real]
    table.metadata["window"] += [centre.imag - half.imag, centre.imag + half.imag]
    grid = (centre + half.real * across[None, :] + 1j * half.imag * across[:, None]).ravel().tolist()
    strokes = [*portrait.strokes(), Sketched("grid", grid, [0.0] * len(grid))]
    rows = [(index, stroke) for index, stroke in enumerate(strokes) for _ in stroke.points]
    cells = [cell for stroke in strokes for cell in zip(stroke.points, stroke.errors, strict=True)]
    table.column("stroke", "Rows with the same number form one marker or line, in order", [n for n, _ in rows])
    table.column(
        "part",
        "path, descent, ascent, cut, saddle, endpoint, pole, branch, singular (a singular point of f) or grid",
        [stroke.part for _, stroke in rows],
    )
    table.column("series", "The number of its series; -1 if it has none", [stroke.series for _, stroke in rows])
    store_weights(table, "Its series' weight in the integral; 0 if it does not contribute", [s.weight for _, s in rows])
    table.store(Quantity("t", "The variable of integration", error="estimated"), cells)
    heights = portrait.heights(np.array([t for t, _ in cells]))
    heights[~np.isfinite(heights)] = 0
    typical = float(np.median(np.abs(heights)))
    table.store(
        Quantity("height", "Re(z f) / |z| with principal logarithms; 0 where f is singular", True, "estimated"),
        [(height, ROUNDING * (abs(height) + typical)) for height in heights.tolist()],
    )
