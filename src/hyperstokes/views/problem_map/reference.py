"""Points of lines, crossings and virtual turning points, by a step of Newton's method on exponents from mpmath.

Whether a line is active is not checked, and nor are the turning points, where the reference has no series.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

from hyperstokes.kit.problems import map_of, parameter_name, reference_of
from hyperstokes.kit.reference import StoredTable, Values, mp

from .parameters import Parameters

CHECKED = ("stokes_line", "higher_order_line", "crossing", "virtual_turning_point")
NEAR = 1e-6  # of the window's radius: the step of the differences, and how near a line must pass to count
Slopes = tuple[Any, Any, Any]  # a function's value, and its derivatives across and up


def rows(table: StoredTable) -> list[int]:
    """Of each part, the farthest from where series meet. A point at 0 has no digits to agree on."""
    parts, points = table.columns["part"], table.values("point")
    meetings = [point for part, point in zip(parts, points, strict=True) if part in ("turning_point", "caustic")]

    def clearance(row: int) -> float:
        return min((abs(points[row] - other) for other in meetings), default=0.0)

    own = ([row for row, part in enumerate(parts) if part == name and points[row]] for name in CHECKED)
    return sorted(max(found, key=clearance) for found in own if found)


def reference(p: Values, row: Values) -> Values:
    keys, window = Parameters(p), row["metadata"]["window"]
    names, point = list(map(parameter_name, window["names"])), complex(row["point_re"], row["point_im"])
    problem, h = map_of(keys.problem, names, 0).problem_at(point), NEAR * mp.mpf(min(window["radii"]))
    exponents = []
    for shift in (0, h, -h, 1j * h, -1j * h):
        at = mp.mpc(point) + shift
        moved = dict(zip(names, (at.real, at.imag) if len(names) == 2 else (at,), strict=True))
        if (other := reference_of(problem, moved)) is None:
            return {"point": None}
        exponents.append([exponent * mp.expj(mp.mpf(p["arg_z"])) for exponent in other.exponents])

    def slopes(values: list[Any]) -> Slopes:
        return values[0], (values[1] - values[2]) / (2 * h), (values[3] - values[4]) / (2 * h)

    gaps = [slopes([own[j] - own[k] for own in exponents]) for k, j in combinations(range(len(exponents[0])), 2)]
    if row["part"] == "higher_order_line":
        triples = combinations(range(problem.family.presentation.mapped), 3)
        gaps = [slopes([(own[m] - own[k]) * mp.conj(own[j] - own[k]) for own in exponents]) for k, m, j in triples]
    return {"point": lambda: point - min(_offsets(row["part"], gaps, h), key=abs, default=mp.nan)}


def _offsets(part: str, gaps: list[Slopes], near: Any) -> Iterator[Any]:
    """Of the stored point from each zero that it might stand for."""
    phases = [tuple(value.imag for value in gap) for gap in gaps]
    # A phase that vanishes everywhere has no line.
    phases = [own for own, gap in zip(phases, gaps, strict=True) if mp.hypot(*own[1:]) > NEAR * max(map(abs, gap[1:]))]
    if part.endswith("line"):
        return (value / mp.mpc(across, -up) for value, across, up in phases)
    if part == "crossing":
        both = combinations([own for own in phases if abs(own[0]) < near * mp.hypot(*own[1:])], 2)
        gaps = [tuple(map(mp.mpc, first, second)) for first, second in both]
    return (
        mp.mpc((mp.conj(value) * up).imag, (mp.conj(across) * value).imag) / turn
        for value, across, up in gaps
        if abs(turn := (mp.conj(across) * up).imag) > NEAR * (abs(across) ** 2 + abs(up) ** 2)
    )
